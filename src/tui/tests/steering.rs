//! Menus, pins and direct orders on the screen.

use super::*;
use crate::testing::QUOT;

const DIFFERENTIATION: &str = include_str!("../../../examples/differentiation.trs");
const ADD: &str = "(VAR x y)\n(RULES\n  add(0,y) -> y\n  add(s(x),y) -> s(add(x,y))\n)\n";

fn auto(text: &str) -> Explorer {
    Explorer::open(text, Strategy::Auto, (120, 40))
}

impl Explorer {
    /// Pins hold the characters that `keys` takes for the name of a key.
    fn pin(&mut self, text: &str) -> &mut Self {
        self.keys("p")
            .send(Message::Input(vec![Input::Paste(text.into())]))
            .keys("<Enter>")
    }
}

#[test]
fn the_menu_lists_what_applies_and_folds_the_rest() {
    auto(QUOT)
        .keys("Mo")
        .shows("Apply to the whole system")
        .shows("▶ dependency pairs")
        .hides("the step needs a DP problem")
        .keys("G<Enter>")
        .shows("techniques do not apply")
        .shows("the step needs a DP problem")
        .keys("h")
        .hides("the step needs a DP problem");
}

#[test]
fn the_menu_has_one_row_for_each_technique() {
    let mut explorer = auto(PREDECESSOR);
    explorer.size = (120, 70);
    let screen = explorer.keys("Mo<Enter>oG<Enter>").screen();
    for name in [
        "natural matrix",
        "WPO",
        "loop search",
        "bounded increase",
        "rule removal",
    ] {
        assert_eq!(screen.matches(name).count(), 1, "{name} in\n{screen}");
    }
    explorer.size = (80, 24);
    assert_snapshot!("menu", explorer.keys("<Enter>gjjjljj").screen());
}

#[test]
fn the_menu_is_filtered_and_its_parameters_are_edited() {
    let mut explorer = auto(PREDECESSOR);
    explorer
        .keys("Mo<Enter>o/nat mat")
        .shows("▶ natural matrix 2×2")
        .shows("rule removal by natural matrix")
        .hides("subterm criterion")
        .keys("<Right><Down><Down><Right><Down>12")
        .shows("natural matrix 3×3 ▾")
        .shows("entries 0..12")
        .shows("‹ 13 ›")
        .keys("<Up><Left><Down>2<Down>9")
        .shows("edited")
        .keys("<Esc>")
        .shows("subterm criterion")
        .keys("<Enter>")
        .shows("natural matrix 2×2 (yours)")
        .shows(" YES ");
    let request = explorer.app.state.settings.script.requests.last().unwrap();
    let numbers = request.technique.numbers();
    assert_eq!(Vec::from_iter(numbers.iter().map(|it| it.value)), [2, 2, 9]);
    explorer
        .keys("<Backspace>o/reversal")
        .shows("× string reversal")
        .keys("q<Enter>")
        .shows("No technique has such a name");
}

#[test]
fn a_search_that_failed_is_not_offered_twice() {
    let mut explorer = auto(PREDECESSOR);
    explorer
        .keys("Mo<Enter>o<Enter>")
        .shows("LPO (yours)")
        .shows("2 steps of yours");
    explorer
        .keys("o<Up><Enter>")
        .shows("Cannot be applied: tried: no order exists");
    explorer.keys("<Esc>").shows("2 steps of yours");
}

#[test]
fn a_transformation_shows_its_result_before_it_is_accepted() {
    let mut explorer = lpo(PREDECESSOR);
    explorer.keys("O").shows("f#(s(x)) -> f#(x)").shows("MAYBE");
    explorer
        .keys("<Enter>")
        .shows("MAYBE → YES")
        .shows("pair transformation (yours)");
    explorer.keys("<Backspace>").shows("  MAYBE  ");
    explorer
        .keys("<Backspace>")
        .shows("You have made no step to take back");
}

#[test]
fn the_header_says_whether_the_pins_held() {
    auto(DIFFERENTIATION)
        .pin("+ > *, * > D")
        .shows("YES")
        .shows("the pinned order failed");
    auto(DIFFERENTIATION)
        .keys("d")
        .pin("D > +, D > *")
        .shows("YES")
        .shows("the pins held");
    auto(QUOT)
        .pin("pi(quot#) = 2")
        .shows("YES")
        .shows("the pinned order failed on SCC 2");
}

#[test]
fn a_broken_interpretation_shows_the_rule_and_numbers_that_break_it() {
    let mut explorer = auto(ADD);
    explorer
        .keys("d")
        .pin("[add](x,y) = x + y + 1, [s](x) = x + 1, [0] = 0");
    assert_snapshot!("broken_interpretation", explorer.screen());
    explorer
        .pin("[add](x,y) = 2x + y + 1")
        .shows("MAYBE → YES")
        .shows("all 2 decrease");
    explorer
        .pin("[add](x,y) = x + 1")
        .shows("[add] is not monotone");
}

#[test]
fn enter_on_a_failed_direct_order_gives_the_reason() {
    let text = "(VAR x y) (RULES plus(s(x),y) -> s(plus(x,y))  double(x) -> plus(x,x)  plus(s(x),s(x)) -> s(double(x)))";
    let mut explorer = auto(text);
    explorer
        .keys("dg<Down><Enter>")
        .shows("Why the order fails")
        .shows("No LPO makes the rules")
        .shows("which would need plus > double");
    explorer
        .keys("<Esc><Down><Down><Enter>")
        .shows("x occurs more often on the right");
}

#[test]
fn a_dp_problem_whose_only_pair_is_switched_off_is_finite() {
    auto("(VAR x)\n(MINIMAL)\n(PAIRS F(s(x)) -> F(x))\n(RULES a -> a)")
        .keys("2 ")
        .shows("1 rule off")
        .shows(" YES ");
}

#[test]
fn a_pinned_order_that_no_numbers_break_is_undecided() {
    auto("(VAR x) (RULES f(x) -> g(x))")
        .keys("d")
        .pin("[f](x) = x^2 + 2, [g](x) = 2x")
        .shows("the pinned order is undecided")
        .shows("? f(x) -> g(x)")
        .hides("does not decrease");
}

#[test]
fn a_short_argument_says_why_no_lpo_exists() {
    let text = "(VAR x)\n(RULES\nf(x) -> g(x)\ng(s(x)) -> s(f(f(x)))\n)";
    lpo(text)
        .keys("sd")
        .shows("The rule in line 3 forces f > g")
        .shows("No precedence has both.");
}

#[test]
fn manual_mode_withholds_the_verdict_of_another_reading_whenever_it_is_switched_on() {
    let mut explorer = lpo("swap(a,b,x) -> swap(b,a,x)");
    while explorer.app.view().warning().is_none() {
        let message = explorer.messages.recv_timeout(PATIENCE).unwrap();
        explorer.send(message);
    }
    explorer.shows("the answer is NO").keys("M");
    explorer.hides("NO").shows("the rules say something else");
    explorer.keys("M").shows("the answer is NO");
}

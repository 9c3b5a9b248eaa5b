//! Keyboard layouts, keys that are typed ahead, and keys that jump.

use super::*;
use crate::tui::view::NOTICEABLE;

#[test]
fn a_cyrillic_layout_gives_commands_by_place_and_text_by_letter() {
    let mut explorer = lpo(DIV);
    explorer.keys("ы").shows("strict");
    explorer.keys("уяы").shows("яы").keys("<Esc>Д");
    assert_eq!(explorer.keys("в").effects, [Effect::List]);
    lpo(DIV).keys("λ").shows("`λ` is not a command; switch");
}

#[test]
fn keys_wait_for_what_an_earlier_key_opens_and_esc_gives_that_up() {
    let mut explorer = lpo("(VAR x) (RULES f(s(x)) -> f(x))");
    explorer.burst("7<Enter>h").shows("▸ τ(f#(s(x)) ≻ f#(x))");
    let keys = parse_keys("<Esc><Enter>q");
    assert_eq!(explorer.app.handle(Message::Input(keys)), []);
    explorer.app.state.preparing.as_mut().unwrap().1 -= NOTICEABLE;
    explorer.shows("Building the formula… Esc cancels");
    explorer.keys("<Esc>").shows("Cancelled").hides("τ(");
    assert_eq!(explorer.effects, []);
}

#[test]
fn n_goes_to_each_row_that_has_failed() {
    let rules = "(VAR x y) (RULES -(x,0) -> x  -(s(x),s(y)) -> -(x,y)
        ÷(0,s(y)) -> 0  ÷(s(x),s(y)) -> s(÷(-(x,y),s(y))))";
    let mut explorer = Explorer::open(rules, Strategy::Auto, (120, 40));
    explorer.keys("p[÷#](x,y)=x, [-](x,y)=x, [s](x)=x, [-#](x,y)=x<Enter>g");
    for scc in ["1", "2", "1"] {
        let (_, row) = explorer.keys("n").app.view().selected().unwrap();
        assert_eq!((&*row.scc, row.state), (scc, crate::proof::State::Failed));
    }
    lpo(DIV).keys("n").shows("No failure to go to");
}

#[test]
fn the_rows_of_a_large_problem_are_worked_out_while_the_cursor_moves_on() {
    let scc = |i| format!("f{i}(s(x)) -> f{i}(g{i}(x))  g{i}(x) -> x");
    let rules = crate::text::join((0..300).map(scc), "\n");
    let mut explorer = lpo(&format!("(VAR x) (RULES {rules})"));
    explorer.burst("gjjj").hides("Working").shows("│g2(x) -> x");
}

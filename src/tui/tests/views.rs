//! The tree, the mathematics and the room that panes get.

use super::*;
use crate::budget::Stop;
use crate::orders::Template;
use crate::orders::polynomial::PolynomialShape;
use crate::proof::{Attempt, Outcome, Technique};
use crate::testing::QUOT;
use crate::tui::place::Place;
use ratatui::style::Modifier;

fn auto(text: &str) -> Explorer {
    Explorer::open(text, Strategy::Auto, (120, 40))
}

impl Explorer {
    /// Proves again, with more attempts on the last problem than the prover makes.
    fn with_attempts(&mut self, outcomes: &[Outcome], is_finished: bool) -> &mut Self {
        self.app.handle(Message::Input(parse_keys("r")));
        let (generation, analysis) = loop {
            match self.messages.recv_timeout(PATIENCE).unwrap() {
                Message::Analysed(generation, it) if it.is_finished => {
                    break (generation, timeless(&it));
                }
                _ => {}
            }
        };
        let (mut conclusion, mut settings) =
            (analysis.conclusion.clone(), analysis.settings.clone());
        settings.strategy = Strategy::Auto;
        let attempts = outcomes.iter().zip(1..).map(|(outcome, n)| Attempt {
            technique: Technique::by(Template::Polynomial(PolynomialShape::linear(n, (0, n), 9))),
            outcome: outcome.clone(),
            statistics: None,
            time: Duration::from_millis(15 * n as u64),
            cached: false,
            objection: None,
            request: None,
        });
        conclusion
            .proof
            .nodes
            .last_mut()
            .unwrap()
            .attempts
            .extend(attempts);
        let analysis = Analysis::new(conclusion, settings, is_finished);
        self.app
            .handle(Message::Analysed(generation, Arc::new(analysis)));
        self
    }
}

#[test]
fn failed_attempts_fold_into_a_row_that_opens_a_table() {
    let outcomes = [
        Outcome::Failed(crate::techniques::Failure::NotFound),
        Outcome::Stopped(Stop::OutOfWork),
        Outcome::Stopped(Stop::OutOfTime),
    ];
    let mut explorer = lpo(PREDECESSOR);
    explorer.with_attempts(&outcomes, true).keys("G<Enter>j");
    assert_snapshot!("attempts", explorer.screen());
    explorer.size = (70, 24);
    assert_snapshot!("attempts_narrow", explorer.screen());
    explorer
        .keys("j<Enter>")
        .shows("coeff. ≤ 2, const. 0..2")
        .shows("More time might help");
}

#[test]
fn a_turn_that_is_used_up_is_no_time_out_while_the_search_goes_on() {
    let mut explorer = lpo(PREDECESSOR);
    explorer.with_attempts(&[Outcome::Stopped(Stop::OutOfWork)], false);
    explorer.app.handle(Message::Input(parse_keys("G")));
    explorer.shows("● SCC 1").shows("waits its turn").hides("◷");
}

#[test]
fn nodes_fold_and_a_jump_unfolds_them() {
    let mut explorer = auto(PREDECESSOR);
    explorer
        .shows("LPO  no order exists")
        .keys("h")
        .shows("SCC 1  f# ▸")
        .hides("no order exists");
    explorer
        .keys("hh")
        .hides("SCC 1  f#")
        .keys("n")
        .shows("LPO  no order exists");
}

#[test]
fn the_cursor_lands_on_what_is_open_and_a_line_says_so() {
    lpo("(VAR x) (RULES g(s(x)) -> g(x)  f(s(x)) -> f(p(s(x)))  f(c(x)) -> f(x)  p(s(x)) -> x)")
        .shows("why none can be removed")
        .shows("Open: (2) of f#.")
        .shows("a tries all techniques");
}

#[test]
fn the_tree_accounts_for_pairs_that_no_step_removes() {
    lpo(DIV).shows("(4) (6) on no cycle");
}

#[test]
fn a_settled_scc_shows_its_decisive_step() {
    auto(TOYAMA).keys("gj").shows("4 Loop");
    auto("(VAR x y) (RULES h(f(x,y)) -> f(f(a,h(h(y))),x))")
        .keys("gj")
        .shows("of 2 removed");
}

#[test]
fn a_conflict_fits_without_zooming() {
    let rules = "(VAR x y) (RULES
        le(0,y) -> true  le(s(x),0) -> false  le(s(x),s(y)) -> le(x,y)
        plus(0,y) -> y  plus(s(x),y) -> s(plus(x,y))
        times(0,y) -> 0  times(s(x),y) -> plus(y,times(x,y))
        grow(x,s(y)) -> if(le(x,s(y)),x,s(y))  if(false,x,y) -> grow(x,times(s(s(0)),y)))";
    let mut explorer = lpo(rules);
    assert_snapshot!("conflict", explorer.shows("but breaks").screen());
    assert!(!explorer.app.state.viewports[Place::Reason].has_more);
}

#[test]
fn the_formula_is_that_of_the_papers_example() {
    let mut explorer = lpo(QUOT);
    explorer.keys("sG7<Enter>");
    assert_snapshot!("formula", explorer.screen());
    let mut explorer = lpo("(VAR x y) (RULES f(s(x),y) -> f(minus(x,y),y)  minus(x,y) -> x)");
    explorer.size = (140, 400);
    explorer.keys("s7<Enter>");
    for _ in 0..40 {
        explorer.burst("lj");
    }
    explorer
        .shows("τ(s(x) ≻ minus(x,y))")
        .shows("= π(minus) = 1 ∧ list(π(s)) ∧ π(s) ⊒ 1")
        .shows("list(π(s)) ∧ list(π(minus)) ∧ s > minus ∧ (π(minus) ⊒ 1 → list(π(s)) ∧ π(s) ⊒ 1) ∧ ¬(π(minus) ⊒ 2)");
    lpo(DIV)
        .keys("5G7<Enter>")
        .shows("u_ge → τ(ge(s(x),s(y)) ≿ ge(x,y))");
    lpo(PREDECESSOR)
        .keys("7<Enter>")
        .shows("no model to mark")
        .shows("π(f#) ⊒ 1 → u_p");
}

#[test]
fn matrices_are_grids_and_strings_are_words() {
    let mut explorer = Explorer::by(
        "(RULES\n  a a -> a b a,\n  b b -> a\n)",
        &["matrix"],
        (120, 40),
    );
    // Whether the matrices are natural or arctic is up to the plan.
    explorer
        .shows("(1) a# a -> a# b a")
        .shows("[a](x) = ⎡")
        .shows("⎣");
}

#[test]
fn equivalent_symbols_are_one_class() {
    lpo(include_str!("../../../examples/needs-quasi.trs"))
        .keys("G")
        .shows(" ≈ ");
}

#[test]
fn a_file_for_programs_shows_its_rules_until_the_source_is_asked_for() {
    let mut explorer = lpo(include_str!("../../../examples/ackermann.ari"));
    assert_snapshot!("ari", explorer.hides("(fun ").screen());
    explorer.keys("2G ").shows("1 rule off").shows("×3 ack(");
    explorer.keys("v").shows("(fun ").keys("ve").shows("(fun ");
    let line = explorer.app.state.cursors[Place::Rules];
    assert!(
        explorer
            .app
            .state
            .file
            .line(line)
            .starts_with("(rule (ack (s ")
    );
}

#[test]
fn only_a_huge_term_is_cut_short_and_enter_shows_it_whole() {
    let rule = |n: usize| format!("(VAR x) (RULES\nf(c({}x),end) -> f(x,end))", "a,".repeat(n));
    lpo(&rule(60)).hides("›").hides("…");
    lpo(&rule(400))
        .hides("›")
        .shows("…")
        .keys("4<Enter>")
        .shows("x),end)");
}

#[test]
fn the_focused_pane_grows() {
    let rules: String = (0..60)
        .map(|n| format!("f(c{n}(x)) -> f(g(x))  g(c{n}(x)) -> x\n"))
        .collect();
    let mut explorer = lpo(&format!("(VAR x) (RULES {rules})"));
    for (key, pane) in [
        ("4", Place::Pairs),
        ("5", Place::Context),
        ("7", Place::Encoding),
    ] {
        let before = explorer.keys("1").app.state.viewports[pane].area;
        assert!(explorer.keys(key).app.state.viewports[pane].area.height > before.height);
    }
}

#[test]
fn the_selected_row_is_one_even_bar_in_every_theme() {
    for name in ["terminal", "dark", "light", "colourless"] {
        for (keys, pane) in [
            ("g", Place::Proof),
            ("2g", Place::Rules),
            ("4", Place::Pairs),
        ] {
            let mut explorer = lpo(DIV);
            explorer.app.state.theme = Theme::load(name).unwrap();
            explorer.keys(keys);
            let mut terminal = ratatui::Terminal::new(TestBackend::new(120, 40)).unwrap();
            terminal.draw(|frame| explorer.app.draw(frame)).unwrap();
            let row = explorer.app.state.viewports[pane]
                .area
                .rows()
                .next()
                .unwrap();
            let backgrounds: Vec<_> = row
                .positions()
                .map(|at| &terminal.backend().buffer()[at])
                .map(|cell| match cell.modifier.contains(Modifier::REVERSED) {
                    true => (
                        cell.fg,
                        Some(cell.modifier & (Modifier::DIM | Modifier::BOLD)),
                    ),
                    false => (cell.bg, None),
                })
                .collect();
            let plain = (explorer.app.state.theme.text.bg.unwrap_or_default(), None);
            assert!(
                backgrounds
                    .iter()
                    .all(|it| *it == backgrounds[0] && *it != plain),
                "{name} {pane:?}"
            );
        }
    }
}

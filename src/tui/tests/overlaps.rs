//! The view of the critical pairs, and the goals that include confluence.

use super::*;

const AXIOMS: &str = "(x · y) · z -> x · (y · z)\ne · x -> x\nx⁻¹ · x -> e\n";

fn open(text: &str, size: (u16, u16)) -> Explorer {
    Explorer::open(text, Strategy::Auto, size)
}

#[test]
fn the_header_says_what_the_critical_pairs_add_to_termination() {
    open(DIV, (120, 40))
        .shows("  convergent")
        .keys("i")
        .hides("convergent");
    let mut explorer = open(AXIOMS, (120, 40));
    explorer
        .shows("1 critical pair does not join")
        .hides("convergent");
    explorer.keys("2G ").shows("  convergent");
    explorer
        .save_outside("a -> a  a -> b  a -> c")
        .hides("critical pair");
}

#[test]
fn the_view_draws_the_fork_and_follows_each_key() {
    let mut explorer = open(AXIOMS, (80, 24));
    assert_snapshot!("critical_pairs", explorer.keys("9").screen());
    explorer.keys("2Ge<End><Enter>");
    explorer.send(Message::Input(vec![Input::Paste(
        "y⁻¹ · (y · z) -> z".into(),
    )]));
    explorer.hides("z ≠ y⁻¹ · (y · z)").shows(" 4 in ");
    explorer.keys("<Esc><Esc><Esc>").shows("1 Proof");
}

#[test]
fn manual_mode_lists_the_peaks_and_joins_nothing() {
    let mut explorer = open(AXIOMS, (120, 40));
    explorer.keys("M").hides("critical pair");
    explorer.keys("9").shows("3 are for you to rewrite");
    explorer.hides("≠").hides("normal form").hides("confluent");
}

#[test]
fn a_program_has_its_findings_beside_the_pairs() {
    let mut explorer = open(DIV, (120, 40));
    explorer.hides("no rule covers").keys("2e<Esc>");
    explorer.shows("9 shows 4 cases that no rule covers");
    explorer.keys("9").shows("No rule covers minus(0,s(x)).");
    explorer
        .shows("no critical pair")
        .keys("<Enter>")
        .shows("no peak");
}

#[test]
fn the_goal_is_switched_in_the_menu_and_saved_with_the_steps() {
    let mut explorer = open(AXIOMS, (120, 40));
    explorer.keys("o/confl<Enter>").shows(" NO  confluence");
    explorer
        .shows("Fork")
        .hides("infinite")
        .hides("full termination");
    explorer.keys("i").shows("not supported");
    explorer
        .save_outside("f(f(x)) -> f(x)")
        .keys("Mo/knuth<Enter>");
    explorer.shows("termination of 1 rule");
    explorer
        .keys("o/own<Enter>[f](x) = x + 1<Enter>")
        .shows(" YES ");
    explorer.keys("<C-s>");
    let script = std::fs::read_to_string(explorer.path("rules.trs.script")).unwrap();
    assert!(script.contains("goal confluence") && script.contains("  for confluence"));
    Explorer::among(
        "f(f(x)) -> f(x)",
        Settings::default(),
        (120, 40),
        |folder| std::fs::write(folder.join("rules.trs.script"), &script).unwrap(),
    )
    .shows(" YES ")
    .shows("confluence of 1 rule");
}

#[test]
fn the_rules_of_a_fork_are_blamed_in_its_own_words() {
    let mut explorer = open("a -> b\nf(x) -> x\na -> c\n", (120, 40));
    explorer.awaits_diagnosis = true;
    explorer
        .keys("o/confl<Enter>")
        .shows("Lines 1 and 3 are not confluent.");
    explorer
        .hides("terminat")
        .hides("innermost")
        .keys("8<Enter>")
        .shows(" YES ");
}

#[test]
fn an_open_question_names_a_criterion_and_its_pair_and_blames_nothing_unasked() {
    let text = "f(x,y) -> f(y,x)\nf(f(x,y),z) -> f(x,f(y,z))\n";
    let mut explorer = Explorer::by(text, &["orthogonality"], (120, 40));
    explorer
        .keys("o/confl<Enter>")
        .shows(" MAYBE ")
        .shows("the peak");
    explorer
        .keys("8")
        .shows("No fork was found")
        .keys("<Enter>");
    explorer.shows("Why the criterion fails").hides("decrease");
}

#[test]
fn other_kinds_of_rewriting_are_refused_by_name() {
    let mut explorer = open(include_str!("../../../examples/relative.trs"), (120, 40));
    explorer
        .keys("o")
        .hides("ask about")
        .keys("<Esc>9")
        .shows("weak rules");
}

#[test]
fn the_view_and_a_fork_draw_at_every_size() {
    let mut explorer = open(AXIOMS, (80, 24));
    explorer.app.state.ascii = true;
    for keys in ["9", "G<Tab>", "z", "zo", "/confl<Enter>", "<Enter>", "g"] {
        explorer.keys(keys);
        for size in [(0, 0), (2, 9), (9, 2), (20, 9), (64, 15), (250, 70)] {
            explorer.size = size;
            assert!(explorer.screen().is_ascii());
        }
    }
}

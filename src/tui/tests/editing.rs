//! The editor, the prompts and the dialogs. In expected texts `|` is the caret.

use super::*;
use crate::tui::place::Place;
use proptest::prelude::*;

impl Explorer {
    fn with_caret(&self) -> String {
        let mut text = self.app.state.file.text.to_string();
        text.insert(self.app.state.editor.as_ref().unwrap().field.caret(), '|');
        text
    }
}

/// Opens the editor on `text`, at its `|`.
fn editing(text: &str) -> Explorer {
    let mut explorer = lpo(&text.replace('|', ""));
    explorer.keys("e");
    explorer
        .app
        .state
        .editor
        .as_mut()
        .unwrap()
        .field
        .jump(text.find('|').unwrap());
    explorer
}

#[track_caller]
fn check(cases: &[[&str; 3]]) {
    for [before, keys, after] in cases {
        assert_eq!(editing(before).keys(keys).with_caret(), *after, "{keys}");
    }
}

#[test]
fn no_key_deletes_by_surprise() {
    check(&[
        ["|a\nb", "<S-Down><C-v><End>c", "a\nbc|"],
        ["|a\nb", "<S-Down><Tab>", "a\n|b"],
        ["  a|b", "<C-j>", "  a\n  |b"],
        ["a\n|b", "<C-u><C-x><A-h><A-v>", "a\n|b"],
        ["|a\nb", "<S-Down>c<C-z>", "a\n|b"],
    ]);
    let mut explorer = editing("|a\nb");
    explorer
        .keys("<S-Down>")
        .send(Message::Input(vec![Input::Paste(String::new())]));
    assert_eq!(explorer.keys("<C-c>").effects, [Effect::Copy("a\n".into())]);
}

#[test]
fn line_keys_work_in_the_editor_and_in_every_prompt() {
    check(&[
        ["f(x) -> |g(x)", "<C-u><C-e><C-v>", "g(x)f(x) -> |"],
        ["a|b\nc", "<C-k><C-k><C-a>", "|ac"],
        ["f(minus, x|)", "<C-w><A-b><A-d>", "f(|, )"],
        ["|g̃g̃\nabc", "<Right><Down>", "g̃g̃\na|bc"],
        ["g̃g̃|", "<Backspace><Left>", "|g̃"],
        ["abc|\na\nabcd", "<Down><Down>", "abc\na\nabc|d"],
    ]);
    for (opening, label) in [
        ("/", "Search"),
        ("p", "Pin"),
        ("xt", "Write to"),
        ("e<C-f>", "Find"),
    ] {
        lpo(DIV)
            .keys(opening)
            .keys("old<C-u>one two three<C-w><A-b><C-k><C-a>q <C-e><C-y>!")
            .shows(&format!("{label}: q one two !"));
    }
}

#[test]
fn brackets_close_and_typing_runs_over_them() {
    check(&[
        ["|", "f(s(x", "f(s(x|))"],
        ["|", "f(s(x),y) a", "f(s(x),y) a|"],
        ["f|", "(<Backspace>", "f|"],
        ["f(|x)", "s(<Right>)", "f(s(x)|)"],
        ["f|)", "(", "f(|)"],
    ]);
}

#[test]
fn pasted_text_arrives_as_it_is() {
    let text = "(COMMENT :-(\n  a\tb\n  c\n";
    let mut explorer = editing("|");
    explorer.burst(&text.replace('\n', "<Enter><C-j>").replace('\t', "<Tab>"));
    assert_eq!(explorer.with_caret(), format!("{text}|"));
    explorer
        .keys("<C-z>f(")
        .send(Message::Input(vec![Input::Paste("s(x)) -> g(".into())]));
    assert_eq!(explorer.with_caret(), "f(s(x)) -> g(|");
}

#[test]
fn tab_completes_symbols_and_indents() {
    let text = |end| format!("(VAR xs) (RULES minus(xs) -> min(xs)\n{end})");
    for (keys, end) in [
        ("mi<Tab>", "min|"),
        ("mi<Tab><Tab>(x<Tab>", "minus(xs|)"),
        ("mi<BackTab>", "minus|"),
        ("a->mi<Tab><Tab><Tab>", "a->min|"),
        ("<Tab>q<Tab>", "  q|"),
    ] {
        check(&[[&text("|"), keys, &text(end)]]);
    }
}

#[test]
fn find_goes_round_the_text() {
    check(&[
        ["|a Min min", "<C-f>min<Enter>", "a |Min min"],
        ["|a Min min", "<C-f>min<Enter><F(3)>x", "a Min x|min"],
        ["|a Min min", "<C-f>min<Enter><S-F(3)>", "a Min |min"],
        ["|a Min min", "<C-f>min<Enter><F(2)>", "a Min |min"],
        ["|a Min min", "<C-f>min<Esc>x", "x|a Min min"],
    ]);
    editing("|a")
        .keys("<C-f>b<Enter>")
        .shows("No match for `b`");
}

#[test]
fn undo_outlasts_the_editor_a_save_and_a_reload() {
    let mut explorer = editing("(RULES a -> b|)");
    explorer.keys("c<C-s><Esc>").save_outside("(RULES d -> bc)");
    assert_eq!(&*explorer.keys("uu").app.state.file.text, "(RULES a -> b)");
    explorer
        .keys("u")
        .shows("Nothing to undo")
        .keys("U")
        .shows("a -> bc");
}

#[test]
fn far_columns_are_reached_and_leaving_scrolls_back() {
    let padding = " ".repeat(70_000);
    let mut explorer = lpo(&format!("(RULES{padding}f(a) -> )"));
    explorer
        .keys("eb")
        .shows("f(a) -> b)")
        .keys("<Home><C-g>c")
        .shows("f(a) -> bc)");
    explorer.keys("<Esc>").shows("1 (RULES");
    assert_eq!(explorer.app.state.viewports[Place::Rules].left, 0);
}

#[test]
fn text_never_answers_a_dialog() {
    let mut explorer = editing("a|");
    explorer
        .keys("b")
        .save_outside("theirs")
        .keys("tk")
        .shows("changed on disk");
    explorer
        .keys("<C-s>")
        .shows("Not saved")
        .keys("tk")
        .burst("<C-c>d")
        .keys("<C-c>")
        .burst("ds");
    // The dialog is open after each Esc. It gives way to the editor and to a prompt.
    explorer
        .keys("<Esc>")
        .shows("take the file's")
        .keys("et<Esc>/t")
        .save_outside("others")
        .keys("k");
    explorer
        .shows("Search: tk")
        .keys("<Esc>e")
        .burst("<Esc>t")
        .shows("take the file's");
    assert_eq!(
        (explorer.with_caret().as_str(), &explorer.effects[..]),
        ("abtktkddst|", &[][..])
    );
    assert_eq!(
        std::fs::read_to_string(explorer.path("rules.trs")).unwrap(),
        "others"
    );

    let mut explorer = lpo(DIV);
    std::fs::write(explorer.path("rules.proof.txt"), "").unwrap();
    explorer.keys("xt").burst("<Enter>y").shows("overwrite");
}

#[test]
fn an_xml_file_is_saved_as_it_declares() {
    let head = "<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>";
    let mut explorer = editing(&format!("{head}|"));
    explorer
        .keys("é<C-s>")
        .shows("Saved")
        .keys("α<C-s>")
        .shows("which has no α");
    assert_eq!(
        std::fs::read(explorer.path("rules.trs")).unwrap(),
        [head.as_bytes(), b"\xe9"].concat()
    );
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_text_shown_is_the_text_held_and_all_of_it_can_be_undone(
        keys in prop::collection::vec(
            "[a() 漢\u{303}]|<[CA]-[abdehjknpuvwxyz]>|<([CS]-)?(Up|Down|Left|Right|Home|End|Backspace|Delete|Tab|Enter)>",
            1..60,
        )
    ) {
        let original = "(RULES\n  ab(g̃) -> 漢\n)";
        let mut explorer = lpo(original);
        explorer.keys("e");
        for key in &keys {
            let state = &explorer.keys(key).app.state;
            prop_assert_eq!(state.editor.as_ref().unwrap().field.text(), &*state.file.text);
        }
        explorer.burst(&"<C-z>".repeat(keys.len()));
        prop_assert_eq!(&*explorer.app.state.file.text, original);
    }
}

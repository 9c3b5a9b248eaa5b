//! Proofs of the user's own, and the script that keeps them.

use super::{CTRL_S, ESC, LOOPS, Terminal, file};
use std::fs;
use std::path::Path;
use std::process::Command;

const ACKERMANN: &str = "(VAR m n)\n(RULES\n  ack(0,n) -> s(n)\n  ack(s(m),0) -> ack(m,s(0))\n  ack(s(m),s(n)) -> ack(m,ack(s(m),n))\n)\n";
const SCRIPT: &str = include_str!("../released/ackermann.script");

fn enter_order(terminal: &mut Terminal, text: &str) {
    terminal
        .send("o")
        .shows("your own order")
        .send("/own\r")
        .shows("Your order:");
    terminal.send(&format!("\x15{text}\r"));
}

fn check(path: &Path) -> Option<i32> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lpo-tui"));
    command
        .arg("check")
        .arg(path)
        .arg("--deny-warnings")
        .arg("--script");
    command
        .arg(path.with_extension("trs.script"))
        .output()
        .unwrap()
        .status
        .code()
}

#[test]
fn ackermann_is_proved_by_two_interpretations_and_found_again() {
    let (_folder, path) = file(ACKERMANN);
    let mut terminal = Terminal::open(&path, &["--manual"], &[]);
    terminal
        .says("open")
        .send("o")
        .shows("Apply to the whole system")
        .send("\r");
    terminal.shows("0 of 1 SCC proved");
    enter_order(&mut terminal, "[ack#](x,y) = x, [s](x) = x");
    terminal.shows("Nothing decreases strictly");
    // The correction takes the place of the order that failed.
    enter_order(&mut terminal, "[ack♯](x,y) = x, [s](x) = x + 1");
    terminal
        .shows("The solver added nothing")
        .shows("2 steps of yours");
    enter_order(&mut terminal, "[ack#](x,y) = y, [s](x) = x + 1");
    terminal
        .says("YES")
        .shows("3 steps of yours")
        .shows("● unsaved steps");
    terminal
        .send("q")
        .shows("There are unsaved steps")
        .send("s");
    assert!(terminal.child.wait().unwrap().success());

    assert_eq!(
        fs::read_to_string(path.with_extension("trs.script")).unwrap(),
        SCRIPT
    );
    assert_eq!(check(&path), Some(0));
    let mut again = Terminal::open(&path, &[], &[]);
    again
        .says("YES")
        .shows("3 steps of yours")
        .shows("pinned polynomial (yours)")
        .send("q");
    assert!(again.child.wait().unwrap().success());
}

#[test]
fn the_explorer_shows_what_the_solver_added_to_a_pin() {
    let (_folder, path) = file("(VAR x y) (RULES plus(0,y) -> y  plus(s(x),y) -> s(plus(x,y)))");
    let mut terminal = Terminal::open(&path, &["--direct", "--assume", "s > 0"], &[]);
    terminal.says("YES").shows("The solver added: plus > s");
}

#[test]
fn a_loop_that_is_found_by_rewriting_is_a_checked_no() {
    let (_folder, path) = file(LOOPS);
    let mut terminal = Terminal::open(&path, &["--manual"], &[]);
    terminal
        .says("open")
        .send("R")
        .shows("Term")
        .send("f(x)\r")
        .shows("1 redex")
        .send("\r");
    terminal
        .shows("your loop is a checked NO")
        .send(ESC)
        .says("NO");
    terminal.send(CTRL_S).shows("Saved a.trs.script");
    assert_eq!(check(&path), Some(1));
    Terminal::open(&path, &[], &[])
        .says("NO")
        .shows("1 step of yours");
}

#[test]
fn a_step_that_no_longer_applies_is_reported_and_kept() {
    let (_folder, path) = file(super::ENDS);
    let script = path.with_extension("trs.script");
    fs::write(&script, SCRIPT.replace('\n', "\r\n")).unwrap();
    let mut terminal = Terminal::open(&path, &[], &[]);
    terminal
        .shows("a.trs.script:6: the step `own order` matches no problem")
        .shows("2 matching no problem");
    terminal.send("s").send(CTRL_S).shows("Saved a.trs.script");
    let strict = SCRIPT.replace("manual\n", "manual\nprecedence strict\n");
    assert_eq!(
        fs::read_to_string(&script).unwrap(),
        strict.replace('\n', "\r\n")
    );
    fs::write(&path, ACKERMANN).unwrap();
    terminal.says("YES");
}

#[test]
fn a_damaged_script_is_never_overwritten_and_is_loaded_once_it_is_mended() {
    let (_folder, path) = file(ACKERMANN);
    let (script, damaged) = (
        path.with_extension("trs.script"),
        SCRIPT.replace("= x2", "= x2 +"),
    );
    fs::write(&script, &damaged).unwrap();
    let mut terminal = Terminal::open(&path, &[], &[]);
    terminal
        .says("YES")
        .shows("a.trs.script:15:8: expected a number");
    terminal
        .send("pack > s\r")
        .shows("● unsaved steps")
        .send(CTRL_S)
        .shows("a.trs.script.new");
    assert_eq!(fs::read_to_string(&script).unwrap(), damaged);
    let spare = fs::read_to_string(path.with_extension("trs.script.new")).unwrap();
    assert_eq!(spare, "lpo-tui script 1\npin ack > s\n");
    fs::write(&script, SCRIPT).unwrap();
    terminal.shows("3 steps of yours");
}

#[test]
fn a_script_that_changes_under_unsaved_steps_is_left_alone() {
    let (_folder, path) = file(ACKERMANN);
    let script = path.with_extension("trs.script");
    let mut terminal = Terminal::open(&path, &[], &[]);
    terminal
        .says("YES")
        .send("pack > s\r")
        .shows("● unsaved steps");
    fs::write(&script, SCRIPT).unwrap();
    terminal
        .shows("a.trs.script changed on disk")
        .send(CTRL_S)
        .shows("a.trs.script.new");
    assert_eq!(fs::read_to_string(&script).unwrap(), SCRIPT);
}

#[test]
fn in_manual_mode_the_list_of_files_has_no_verdicts() {
    let (folder, _) = file(LOOPS);
    let mut terminal = Terminal::open(folder.path(), &["--manual"], &[]);
    terminal
        .shows("1 system")
        .shows("manual")
        .shows("f(x) -> f(s(x))");
    let screen = terminal.parser.screen().contents();
    assert!(
        ["NO", "proving", "waiting"]
            .iter()
            .all(|word| !screen.contains(word)),
        "{screen}"
    );
    terminal.send("\r").says("open");
}

#[test]
fn a_lemma_is_refuted_corrected_and_saved() {
    let (_folder, path) = file(
        "(VAR x y)\n(STRATEGY INNERMOST)\n(RULES\n  third(0) -> 0\n  third(s(0)) -> 0\n  third(s(s(0))) -> 0\n  third(s(s(s(x)))) -> s(third(x))\n  triple(0) -> 0\n  triple(s(x)) -> s(s(s(triple(x))))\n  f(s(x)) -> f(triple(third(x)))\n)\n",
    );
    let mut terminal = Terminal::open(&path, &["--techniques", "subterm"], &[]);
    let state = |terminal: &mut Terminal, text: &str| {
        terminal
            .send("o")
            .shows("your own lemma")
            .send("/own lemma\r")
            .shows("Your lemma:");
        terminal.send(&format!("\x15{text}\r"));
    };
    state(terminal.says("MAYBE"), "third(n) <= n/4");
    terminal.shows("is false");
    state(&mut terminal, "third(n) <= n/3; triple(n) = 3n");
    terminal
        .says("YES")
        .shows("3·[third(x)] ≤ x")
        .send(CTRL_S)
        .shows("Saved");
    let script = fs::read_to_string(path.with_extension("trs.script")).unwrap();
    assert!(
        script.contains("step own lemma")
            && script.contains("with triple(n) = 3n")
            && !script.contains("n/4")
    );
    assert_eq!(check(&path), Some(0));
}

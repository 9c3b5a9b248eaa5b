//! Kills, aborts and limits, and the text that is offered after them.

use super::{CTRL_S, ENDS, Terminal, file, is_restored, kill, shell};
use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

/// Waits until the draft of `path` is on disk. The screen does not show that.
fn wait_for_draft(path: &Path, part: &str) {
    let (draft, start) = (path.with_added_extension("recovered"), Instant::now());
    while !fs::read_to_string(&draft).is_ok_and(|text| text.contains(part)) {
        assert!(start.elapsed() < super::terminal::PATIENCE, "no draft");
        std::thread::sleep(Duration::from_millis(5));
    }
}

fn names(folder: &Path) -> Vec<String> {
    let files = fs::read_dir(folder).unwrap();
    let mut names = Vec::from_iter(files.map(|it| it.unwrap().file_name().into_string().unwrap()));
    names.sort();
    names
}

#[test]
fn text_typed_before_a_kill_is_offered_at_the_next_start() {
    for name in ["a.trs", "new.trs"] {
        let (folder, _path) = file(ENDS);
        let path = folder.path().join(name);
        let mut first = Terminal::open(&path, &[], &[]);
        first.says("YES").send("ea -> ").shows("unsaved").send("a ");
        wait_for_draft(&path, "a -> a ");

        let mut second = Terminal::open(&path, &[], &[]);
        let screen = second.says("YES").shows("q quit").parser.screen();
        assert!(!screen.contents().contains("restore it"));
        kill("KILL", first.child.process_id().unwrap());
        first.child.wait().unwrap();

        let mut third = Terminal::open(&path, &[], &[]);
        third.shows("restore it").send("r").says("NO");
        third.send(CTRL_S).shows("Saved");
        assert!(fs::read_to_string(&path).unwrap().contains("a -> a "));
        assert!(!names(folder.path()).concat().contains("recovered"));
    }
}

#[test]
fn discarded_text_leaves_no_draft() {
    for keys in ["\x1bq", "\x1bL"] {
        let (folder, path) = file(ENDS);
        let mut terminal = Terminal::open(&path, &[], &[]);
        terminal.says("YES").send("ea -> a ");
        wait_for_draft(&path, "a -> a ");
        terminal.send(keys).shows("discard them").send("dq");
        assert!(terminal.until(is_restored).child.wait().unwrap().success());
        assert_eq!(names(folder.path()), ["a.trs"]);
    }
}

#[test]
fn an_abort_restores_the_terminal_and_keeps_the_text() {
    let (folder, _path) = file(ENDS);
    let mut terminal = shell(folder.path());
    // Unlike the interactive shell, `sh` does not put the terminal's modes right itself.
    let explorer = r#"sh -c "echo \$\$ > pid; exec \"\$LPO\" a.trs""#;
    terminal
        .send(&format!(
            "ulimit -c 0; sh -c 'a=$(stty -g); {explorer}; [ $a = $(stty -g) ]; echo status $?'\r"
        ))
        .says("YES")
        .send("ea -> a ")
        .shows("a -> a f(s(x))");
    wait_for_draft(&folder.path().join("a.trs"), "a -> a ");
    kill(
        "ABRT",
        fs::read_to_string(folder.path().join("pid")).unwrap(),
    );
    terminal
        .shows("The unsaved text will be offered")
        .shows("status 0")
        .until(is_restored);
}

/// A limit on the size of files makes writes fail halfway, as a full disk does.
#[test]
fn a_write_past_a_limit_fails_with_a_message_and_spoils_no_file() {
    let text = format!("{ENDS}(COMMENT {})", "long ".repeat(1000));
    let (folder, path) = file(&text);
    let export = folder.path().join("a.proof.html");
    fs::write(&export, "older").unwrap();
    let mut terminal = shell(folder.path());
    terminal
        .send("ulimit -f 1; sh -c 'echo $$ > pid; exec \"$LPO\" a.trs'\r")
        .says("YES")
        .send("xh\r")
        .shows("overwrite")
        .send("y")
        .shows("Not exported: a.proof.html: File too large");
    terminal
        .send("ea -> a ")
        .shows("A crash would lose the unsaved text")
        .shows("a -> a f(s(x))")
        .send(CTRL_S)
        .shows("Not saved: File too large");
    kill(
        "TERM",
        fs::read_to_string(folder.path().join("pid")).unwrap(),
    );
    terminal.shows("ready>");
    terminal.until(|screen| is_restored(screen) && screen.contents().contains("long long"));
    assert_eq!(names(folder.path()), ["a.proof.html", "a.trs", "pid"]);
    assert_eq!(
        [path, export].map(|path| fs::read_to_string(path).unwrap()),
        [&*text, "older"]
    );
}

#[test]
fn a_burst_of_edits_and_a_huge_search_fit_into_a_small_address_space() {
    let long = "a ".repeat(4_000);
    let words = format!("(RULES\n{long}b -> b {long}a c,\nc b -> b a\n)");
    for (kibibytes, text) in [(400_000, ENDS), (1 << 20, &words)] {
        let (folder, _path) = file(text);
        let mut terminal = shell(folder.path());
        terminal
            .send(&format!(
                "ulimit -v {kibibytes}; \"$LPO\" a.trs; echo status $?\r"
            ))
            .says("YES")
            .send(&format!("e{}", " \x1a".repeat(40)))
            .send("(COMMENT end)")
            .shows("(COMMENT end)")
            .send(CTRL_S)
            .shows("Saved")
            .send("\x1bq")
            .shows("status 0");
    }
}

#[test]
fn a_file_that_is_named_with_a_line_opens_there() {
    let (folder, _path) = file("(RULES\n  a -> b\n  b -> b\n  c -> d\n)\n");
    Terminal::open(&folder.path().join("a.trs:3:3"), &[], &[])
        .says("NO")
        .send(" ")
        .shows("×3")
        .shows("NO → YES");
}

//! The explorer as a user meets it: the real binary, a terminal and real files.

#[path = "explorer/blame.rs"]
mod blame;
#[path = "explorer/ending.rs"]
mod ending;
#[path = "explorer/overlaps.rs"]
mod overlaps;
#[path = "explorer/own.rs"]
mod own;
#[path = "support/picture.rs"]
mod picture;
#[path = "explorer/starting.rs"]
mod starting;
#[path = "explorer/steering.rs"]
mod steering;

#[path = "support/terminal.rs"]
mod terminal;

use portable_pty::CommandBuilder;
use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;
use terminal::Terminal;

const ENDS: &str = "(VAR x)\n(RULES\n  f(s(x)) -> f(x)\n)\n";
const LOOPS: &str = "(VAR x)\n(RULES\n  f(x) -> f(s(x))\n)\n";

const ESC: &str = "\x1b";
const END: &str = "\x1b[F";
const CTRL_C: &str = "\x03";
const CTRL_S: &str = "\x13";
const CTRL_Z: &str = "\x1a";

fn file(text: &str) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.trs");
    fs::write(&path, text).unwrap();
    (folder, path)
}

fn is_restored(screen: &vt100::Screen) -> bool {
    !screen.alternate_screen()
        && !screen.hide_cursor()
        && !screen.bracketed_paste()
        && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
}

fn kill(signal: &str, process: impl std::fmt::Display) {
    let kill = format!("kill -{signal} {process}");
    assert!(
        Command::new("sh")
            .args(["-c", &kill])
            .status()
            .unwrap()
            .success()
    );
}

/// An interactive shell, with job control, in which `$LPO` is the binary.
fn shell(folder: &Path) -> Terminal {
    let mut command = CommandBuilder::new("bash");
    command.args(["--norc", "--noprofile", "--noediting", "-i"]);
    command.cwd(folder);
    let env = [
        ("LPO", env!("CARGO_BIN_EXE_lpo-tui")),
        ("PS1", "ready> "),
        ("HISTFILE", ""),
    ];
    let mut terminal = Terminal::run(command, &env, (120, 40));
    terminal.shows("ready>");
    terminal
}

#[test]
fn follows_every_kind_of_save_and_quits_cleanly() {
    let (folder, path) = file("(RULES f(");
    let mut terminal = Terminal::open(&path, &[], &[]);
    terminal.says("no proof");
    fs::write(&path, ENDS).unwrap();
    terminal.says("YES");

    let temporary = folder.path().join("a.tmp");
    fs::write(&temporary, LOOPS).unwrap();
    fs::rename(&temporary, &path).unwrap();
    terminal.says("NO").shows("YES → NO");

    fs::write(&path, "").unwrap();
    terminal.says("stale: NO").shows("the file is empty");
    fs::remove_file(&path).unwrap();
    terminal.shows("the file is gone");
    fs::write(&path, ENDS).unwrap();
    terminal.says("YES").send("q").until(is_restored);
    assert!(terminal.child.wait().unwrap().success());
}

#[test]
fn ignores_a_complexity_goal_when_asked() {
    let (_folder, path) = file(&format!("(GOAL COMPLEXITY)\n{ENDS}"));
    Terminal::open(&path, &[], &[]).shows("goals other than termination");
    Terminal::open(&path, &["--ignore-goal"], &[]).says("YES");
}

#[test]
fn follows_both_ends_of_a_symlink() {
    let ((_first, target), (_second, other), folder) =
        (file(ENDS), file(ENDS), tempfile::tempdir().unwrap());
    let link = folder.path().join("link.trs");
    symlink(&target, &link).unwrap();
    let mut terminal = Terminal::open(&link, &[], &[]);
    terminal.says("YES");
    fs::write(&target, LOOPS).unwrap();
    terminal.says("NO");
    fs::remove_file(&link)
        .and_then(|()| symlink(&other, &link))
        .unwrap();
    terminal.says("YES");
    fs::write(&other, LOOPS).unwrap();
    terminal.says("NO");
}

#[test]
fn typing_flips_the_verdict_and_undo_flips_it_back() {
    let (_folder, path) = file(ENDS);
    let mut terminal = Terminal::open(&path, &[], &[]);
    terminal
        .says("YES")
        .send("e")
        .send(END)
        .send("\rg(x) -> g(x)")
        .says("NO")
        .shows("unsaved");
    assert_eq!(fs::read_to_string(&path).unwrap(), ENDS);
    terminal
        .send(&CTRL_Z.repeat(3))
        .send("x")
        .says("YES")
        .send(CTRL_S)
        .shows("Saved a.trs");
    assert_eq!(
        fs::read_to_string(&path).unwrap(),
        ENDS.replace("f(x)\n", "f(x)\n  g(x) -> x\n")
    );
}

#[test]
fn a_key_in_one_write_with_esc_follows_it() {
    let (_folder, path) = file(ENDS);
    let mut terminal = Terminal::open(&path, &[], &[]);
    terminal.says("YES");
    for (key, result) in [
        ("4", "┏ 4 "),
        ("\t", "┏ 3 "),
        ("\x1b[6~\x1b[5~", "Space rule off"),
        ("1", "┏ 1 "),
    ] {
        terminal.send("e").shows("Esc stop editing");
        terminal.send(&format!("{ESC}{key}")).shows(result);
    }
    terminal.send("/").shows("Search:").send("\x1bq");
    assert!(terminal.until(is_restored).child.wait().unwrap().success());
}

#[test]
fn f2_and_f3_go_through_the_matches() {
    let (_folder, path) = file("(RULES ab -> ac\nad -> e)");
    let mut terminal = Terminal::open(&path, &[], &[]);
    terminal
        .says("YES")
        .send("2ge\x06a\r\x1bOR\x1bOR\x1bOQz")
        .shows("ab -> zac");
}

#[test]
fn an_outside_change_under_unsaved_edits_asks_and_keeps_both() {
    let (_folder, path) = file(ENDS);
    let mut terminal = Terminal::open(&path, &[], &[]);
    terminal
        .says("YES")
        .send("ea -> b ")
        .shows("a -> b f(s(x))");
    fs::write(&path, LOOPS).unwrap();
    terminal
        .shows("changed on disk")
        .send("t")
        .shows("a -> b tf(s(x))");
    terminal
        .send(ESC)
        .shows("take the file's")
        .send("t")
        .says("NO");
    assert_eq!(
        fs::read_to_string(path.with_extension("trs.recovered")).unwrap(),
        ENDS.replace("  f", "  a -> b tf")
    );
}

#[test]
fn a_failed_save_keeps_the_text_and_says_why() {
    let (_folder, path) = file(ENDS);
    let mut terminal = Terminal::open(&path, &[], &[]);
    terminal.says("YES").send("ea -> a ").says("NO");
    fs::set_permissions(&path, PermissionsExt::from_mode(0o444)).unwrap();
    terminal
        .send(CTRL_S)
        .shows("Not saved: the file is read-only")
        .shows("a -> a f(s(x))");
    terminal.send(CTRL_C).shows("save and quit").send("s");
    terminal
        .until(|screen| !screen.contents().contains("save and quit"))
        .shows("Not saved");
    assert_eq!(fs::read_to_string(&path).unwrap(), ENDS);
    fs::set_permissions(&path, PermissionsExt::from_mode(0o644)).unwrap();
    terminal.send(CTRL_S).shows("Saved a.trs");
}

#[test]
fn a_signal_restores_the_terminal_and_rescues_unsaved_text() {
    for signal in ["TERM", "HUP", "XCPU"] {
        let (_folder, path) = file(ENDS);
        let mut terminal = Terminal::open(&path, &[], &[]);
        terminal
            .says("YES")
            .send("ea -> a ")
            .says("NO")
            .shows("a -> a f(s(x))");
        kill(signal, terminal.child.process_id().unwrap());
        terminal.shows("The unsaved text is in").until(is_restored);
        assert!(!terminal.child.wait().unwrap().success());
        assert_eq!(
            fs::read_to_string(path.with_extension("trs.recovered")).unwrap(),
            ENDS.replace("  f", "  a -> a f")
        );
    }
}

#[test]
fn the_outside_editor_opens_at_the_selected_rule_and_gets_the_keyboard() {
    let (folder, path) = file(ENDS);
    let script = folder.path().join("editor");
    fs::write(
        &script,
        "echo \"editing at $1\"; read rule; echo \"(RULES $rule)\" > \"$2\"",
    )
    .unwrap();
    let mut terminal = Terminal::open(
        &path,
        &[],
        &[("VISUAL", &format!("sh '{}'", script.display()))],
    );
    terminal
        .says("YES")
        .send("E")
        .shows("editing at +3")
        .send("a -> a\r")
        .says("NO");
}

#[test]
fn no_color_and_an_ascii_locale_are_respected() {
    let (_folder, path) = file(ENDS);
    let mut terminal = Terminal::open(&path, &[], &[("NO_COLOR", "1"), ("LC_ALL", "C")]);
    let screen = terminal.says("YES").shows("q quit").parser.screen();
    let cells =
        || (0..40).flat_map(|row| (0..120).filter_map(move |column| screen.cell(row, column)));
    assert!(screen.contents().is_ascii() && cells().any(|cell| cell.inverse()));
    assert!(
        cells().all(|cell| cell.fgcolor() == vt100::Color::Default
            && cell.bgcolor() == vt100::Color::Default)
    );
}

#[test]
fn ctrl_z_stops_the_script_that_started_it() {
    let (folder, _path) = file(ENDS);
    let mut terminal = shell(folder.path());
    terminal
        .send("sh -c '\"$LPO\" a.trs; echo status $?'\r")
        .says("YES");
    for _ in 0..10 {
        terminal.send(CTRL_Z).until(is_restored).shows("Stopped");
        terminal.send("printf '\\033[2J\\033[H'; fg\r").says("YES");
    }
    terminal.send("q").shows("status 0");
}

#[test]
fn ctrl_z_does_nothing_where_no_shell_could_continue_it() {
    let (_folder, path) = file(ENDS);
    let mut terminal = Terminal::open(&path, &[], &[]);
    terminal.says("YES").send(CTRL_Z).send("?").shows("What if");
    terminal.send("?4").shows("┏ 4 ");
}

#[test]
fn keys_work_after_an_outside_stop_and_fg() {
    for signal in ["TSTP", "STOP"] {
        let (folder, _path) = file(ENDS);
        let mut terminal = shell(folder.path());
        terminal
            .send("sh -c 'echo $$ > pid; exec \"$LPO\" a.trs'\r")
            .says("YES");
        kill(
            signal,
            fs::read_to_string(folder.path().join("pid")).unwrap(),
        );
        terminal.shows("Stopped");
        assert_eq!(is_restored(terminal.parser.screen()), signal == "TSTP");
        terminal
            .send("fg\r")
            .until(|screen| !screen.contents().contains("Stopped"));
        terminal
            .says("YES")
            .send("?")
            .shows("What if")
            .send("?q")
            .until(is_restored);
    }
}

#[test]
fn follows_its_working_folder_when_that_is_replaced() {
    let (folder, path) = file(ENDS);
    let mut terminal = shell(folder.path());
    terminal.send("exec \"$LPO\" a.trs\r").says("YES");
    fs::remove_dir_all(&folder).unwrap();
    terminal.shows("the file is gone");
    fs::create_dir(&folder).unwrap();
    fs::write(&path, LOOPS).unwrap();
    terminal
        .says("NO")
        .send("e ")
        .send(CTRL_S)
        .shows("Saved a.trs");
    assert_eq!(fs::read_to_string(&path).unwrap().len(), LOOPS.len() + 1);
}

#[test]
fn a_long_unbracketed_paste_arrives_whole_and_unchanged() {
    let (_folder, path) = file(ENDS);
    let pasted: String = (0..150)
        .map(|n| format!("g{n}(s(x)) -> g{n}(x)\n  "))
        .collect();
    // With all techniques, term size may settle so large a system before its SCCs are counted.
    let mut terminal = Terminal::open(&path, &["--strategy=lpo"], &[]);
    terminal.says("YES").send("e").shows("editing");
    terminal
        .send(&pasted.replace('\n', "\r"))
        .shows("151 of 151 SCCs proved")
        .send(CTRL_S)
        .shows("Saved");
    assert_eq!(
        fs::read_to_string(&path).unwrap(),
        ENDS.replace("  f", &format!("  {pasted}f"))
    );
}

#[test]
fn a_terminal_that_reports_no_size_gets_a_screen() {
    let (_folder, path) = file(ENDS);
    for (columns, width) in [("", 80), ("100", 100)] {
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_lpo-tui"));
        command.arg(&path);
        Terminal::run(command, &[("COLUMNS", columns), ("LINES", "")], (0, 0))
            .says("YES")
            .until(|screen| {
                screen
                    .cell(1, width - 1)
                    .is_some_and(|cell| cell.contents() == "╮")
            });
    }
}

/// Whether this terminates is the Collatz problem, so the search always runs to its limit.
const COLLATZ: &str = "(VAR x) (RULES
  even(0) -> true  even(s(0)) -> false  even(s(s(x))) -> even(x)
  half(0) -> 0  half(s(s(x))) -> s(half(x))
  triple(0) -> 0  triple(s(x)) -> s(s(s(triple(x))))
  f(s(s(x))) -> if(even(x),s(s(x)))
  if(true,x) -> f(half(x))  if(false,x) -> f(s(triple(x))))";

#[test]
fn a_long_search_shows_its_progress_and_its_attempts() {
    let (_folder, path) = file(COLLATZ);
    let mut terminal = Terminal::open(&path, &["--timeout", "600"], &[]);
    terminal
        .shows(" of 600 s")
        .shows("; trying ")
        .shows("3 of 4 SCCs proved")
        // Until its last step, the SCC's row of other attempts comes and goes.
        .until(|screen| {
            let rows = screen.rows(0, 46);
            rows.skip_while(|row| !row.contains("usable rules  keeps"))
                .any(|row| row.contains("│ └ ▸") && row.contains("other attempts"))
        });
    terminal
        .send("/other attempts\r")
        .shows("Tried on SCC")
        .shows("coeff. ≤ 1, const. 0..1");
    assert!(!terminal.parser.screen().contents().contains("out of time"));
    terminal
        .send("\r")
        .shows("┏ 6 Tried on")
        .send("\r")
        .shows("The search was complete");
}

#[test]
fn the_formula_opens_and_unfolds() {
    let (_folder, path) = file(ENDS);
    let mut terminal = Terminal::open(&path, &[], &[]);
    terminal
        .says("YES")
        .send("7\r")
        .shows("▾ τ(f#(s(x)) ≻ f#(x))");
    terminal
        .send("h")
        .shows("▸ τ(f#(s(x)) ≻ f#(x))")
        .send("jl")
        .shows("▾ τ(f#(s(x)) ≿ f#(x))");
}

#[test]
fn an_ari_file_shows_its_rules_and_is_edited_as_source() {
    let (_folder, path) = file("(format TRS)\n(fun f 2)\n(fun s 1)\n(rule (f (s x) y) (f x y))\n");
    let mut terminal = Terminal::open(&path, &[], &[]);
    terminal
        .says("YES")
        .shows("1 f(s(x),y) -> f(x,y)")
        .send("v")
        .shows("2 (fun f 2)");
    terminal
        .send("ve")
        .shows("Rules (editing)")
        .send(END)
        .send(" (rule (s x) (s x))")
        .says("NO");
    terminal.send(ESC).shows("2 s(x) -> s(x)");
}

/// `UPDATE_PICTURE=1 cargo test --test explorer picture` writes the picture of the README.
#[test]
fn the_picture_of_the_readme_is_the_real_screen() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut terminal = Terminal::open(&root.join("examples/div.trs"), &["--theme", "dark"], &[]);
    // The keys are drawn last, so once they have changed, the frame is complete.
    terminal
        .shows("convergent")
        .send("7")
        .shows("formula of the selected");
    terminal.send("1").shows("next failure").shows("q quit");
    let svg = picture::svg(terminal.parser.screen());
    assert!(svg.contains(">minus#<") && svg.contains("fill=\"#8fce7a\""));
    if std::env::var_os("UPDATE_PICTURE").is_some() {
        fs::write(root.join("docs/explorer.svg"), svg).unwrap();
    }
}

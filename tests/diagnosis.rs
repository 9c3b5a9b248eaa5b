//! `shrink`, `repair` and `check`, through the real binary.

#[path = "support/command.rs"]
mod command;

use command::{piping, run};
use std::fs;

const ENDS: &str = "(VAR x)\n(RULES\n  f(g(x)) -> h(x)\n  p(s(x)) -> p(x)\n  h(x) -> k(x)\n)\n";
const LOOPS: &str =
    "(VAR x)\n(RULES\n  f(g(x)) -> h(x)\n  p(s(x)) -> p(x)\n  h(x) -> k(x)\n  k(x) -> f(g(x))\n)\n";
const WARNS: &str = "(VAR x)\n(RULES\n  f(s(x),y) -> f(x,y)\n)\n";

fn verdict(text: &str, options: &[&str]) -> String {
    let proof = piping(text, &[&["prove", "-"], options].concat()).ok();
    proof.lines().next().unwrap().into()
}

#[test]
fn shrink_prints_a_file_that_still_fails() {
    let shrunk = piping(LOOPS, &["shrink", "-"]);
    assert!(
        shrunk
            .err
            .starts_with("NO\nLines 3, 5 and 6 do not terminate.")
    );
    assert_eq!(shrunk.ok(), LOOPS.replace("  p(s(x)) -> p(x)\n", ""));

    let open = run("shrink examples/predecessor.trs --strategy lpo");
    assert!(open.err.starts_with("MAYBE\n"), "{}", open.err);
    assert_eq!(verdict(&open.ok(), &["--strategy", "lpo"]), "MAYBE");

    let proved = piping(ENDS, &["shrink", "-"]);
    assert!(proved.err.starts_with("YES\n"));
    assert_eq!(proved.ok(), "");
}

#[test]
fn repair_lists_changes_and_applies_each_by_its_number() {
    let list = piping(LOOPS, &["repair", "-"]).ok();
    assert!(list.starts_with("NO\n"));
    assert!(
        list.contains(". reverse line 6 (same equations)\n"),
        "{list}"
    );
    let numbers = list.lines().filter_map(|line| line.trim().split_once(". "));
    let numbers = Vec::from_iter(numbers.map(|it| it.0).filter(|it| it.parse::<u8>().is_ok()));
    assert!(numbers.len() >= 4, "{list}");
    for number in numbers {
        let text = piping(LOOPS, &["repair", "-", "--apply", number]).ok();
        assert_eq!(verdict(&text, &[]), "YES", "{text}");
    }
    let beyond = piping(LOOPS, &["repair", "-", "--apply", "99"]);
    assert_eq!((beyond.status, &*beyond.out), (2, ""));
    assert!(piping(ENDS, &["repair", "-"]).ok().starts_with("YES\n"));
}

#[test]
fn a_repair_keeps_the_line_ends_of_its_file() {
    let text = piping(
        &LOOPS.replace('\n', "\r\n"),
        &["repair", "-", "--apply", "1"],
    )
    .ok();
    assert_eq!(text.matches("\r\n").count(), text.matches('\n').count());
}

#[test]
fn check_fails_unless_all_is_proved_and_locates_each_finding() {
    let folder = tempfile::tempdir().unwrap();
    let check = |name: &str, text: &str, options: &[&str]| {
        let path = folder.path().join(name);
        fs::write(&path, text).unwrap();
        let path = path.to_str().unwrap();
        let run = piping("", &[&["check", path], options].concat());
        let located = |line: &str| {
            let mut parts = line.strip_prefix(path).unwrap().splitn(4, ':').skip(1);
            let number: usize = parts.next().unwrap().parse().unwrap();
            format!("{number}{}", parts.next().unwrap())
        };
        (
            run.status,
            Vec::from_iter(run.out.lines().map(located)).join(", "),
        )
    };
    let whole = || run(&format!("check {}", folder.path().display()));
    assert_eq!(whole().status, 2);
    assert_eq!(
        check("a.trs", ENDS, &["--goal", "termination"]),
        (0, "".into())
    );
    assert_eq!(check("b.trs", WARNS, &[]), (0, "3 warning".into()));
    assert_eq!(
        check("b.trs", WARNS, &["--deny-warnings"]),
        (1, "3 error".into())
    );
    assert_eq!(whole().status, 0);

    let (status, findings) = check("c.trs", LOOPS, &[]);
    assert_eq!(status, 1);
    assert!(findings.starts_with("3 error, 5 error, 6 error, ") && findings.contains("6 note"));
    let open = include_str!("../examples/predecessor.trs");
    let (status, findings) = check("d.trs", open, &["--strategy", "lpo"]);
    assert!(status == 1 && findings.contains(" error"));
    assert_eq!(whole().err, "4 files: 3 proved, 1 disproved\n");

    let unsupported = format!("(GOAL COMPLEXITY)\n{ENDS}");
    assert_eq!(check("e.trs", &unsupported, &[]), (3, "1 error".into()));
    assert_eq!(
        check("f.trs", "(RULES\n a -> f(\n", &[]),
        (2, "2 error".into())
    );
    assert_eq!(whole().status, 2);
    assert!(
        run("check missing.trs")
            .out
            .starts_with("missing.trs:1: error: cannot read")
    );
    assert_eq!(run("check examples --goal complexity").status, 2);
}

#[test]
fn check_fails_even_if_nobody_reads_its_findings() {
    let mut child = command::command(&["check", "examples/toyama.trs"])
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn a_loop_names_its_rules_by_line_in_text_and_json() {
    let ari = piping(LOOPS, &["convert", "-", "--to", "ari"]).ok();
    let rules = ari.lines().zip(1..).filter(|it| it.0.starts_with("(rule"));
    let rules: Vec<u64> = rules.map(|it| it.1).collect();
    for (text, lines) in [(LOOPS, [3, 5, 6]), (&ari, [rules[0], rules[2], rules[3]])] {
        let proof = piping(text, &["prove", "-"]).ok();
        let last = proof.lines().find(|it| it.contains("by k"));
        assert!(
            last.unwrap().ends_with(&format!("(line {})", lines[2])),
            "{proof}"
        );
        let json = piping(text, &["prove", "-", "--format", "json"]).ok();
        let found = &serde_json::from_str::<serde_json::Value>(&json).unwrap()["loop"];
        assert_eq!(found["lines"], serde_json::json!(lines));
        let mut steps = found["steps"].as_array().unwrap().iter();
        let first = steps.find(|step| step["rule"] == "f(g(x)) -> h(x)");
        assert_eq!(first.unwrap()["line"], lines[0]);
    }
}

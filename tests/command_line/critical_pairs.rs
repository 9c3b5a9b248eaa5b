//! `lpo-tui critical-pairs`, and scripts for the goals that include confluence.

use super::command::{command, piping};

fn listed(rules: &str) -> String {
    piping(rules, &["critical-pairs", "-"]).ok()
}

#[test]
fn the_manual_shows_the_real_listing() {
    let listing = listed("(x * y) * z -> x * (y * z)\ni(x) * x -> e\n");
    let first = listing.split("\n\n2. ").next().unwrap();
    assert!(
        include_str!("../../docs/usage.md").contains(first),
        "{first}"
    );
}

#[test]
fn words_have_no_variable_and_a_join_without_normal_forms_is_named() {
    let words = listed("(RULES a a -> b)");
    assert!(words.contains("peak    a a a\n"), "{words}");
    let endless = listed("(VAR x) (RULES a -> b  a -> s(b)  b -> s(b))");
    assert!(
        endless.contains("b   (no normal form was found)"),
        "{endless}"
    );
    assert!(endless.contains("join "), "{endless}");
}

#[test]
fn other_kinds_of_rewriting_are_refused_by_name() {
    let arguments = ["critical-pairs", "examples/conditional.trs"];
    let output = command(&arguments).output().unwrap();
    assert_eq!(output.status.code(), Some(3));
    assert!(String::from_utf8_lossy(&output.stderr).contains("has conditions"));
}

#[test]
fn a_script_keeps_its_goal_and_a_fork_is_shrunk() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.script");
    let script =
        "lpo-tui script 1\ngoal confluence\nmanual\nstep weak orthogonality\n  for confluence\n";
    std::fs::write(&path, script).unwrap();
    let proof = piping(
        "(RULES a -> f(a))",
        &["prove", "-", "--script", path.to_str().unwrap()],
    )
    .ok();
    assert!(proof.starts_with("YES\n"), "{proof}");
    let rules = "(RULES\na -> b\nd -> d\na -> c\n)\n";
    let fewer = piping(rules, &["shrink", "-", "--goal", "confluence"]).ok();
    assert_eq!(fewer, "(RULES\na -> b\na -> c\n)\n");
}

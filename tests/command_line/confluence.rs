//! The goals confluence and convergence.

use super::{json_of, piping, run};
use serde_json::json;

#[test]
fn a_fork_is_shown_in_every_format() {
    let line = "prove examples/toyama.trs --goal confluence";
    let proof = json_of(&format!("{line} --format json"));
    assert_eq!([&proof["verdict"], &proof["goal"]], ["NO", "confluence"]);
    assert_eq!(proof["nodes"][0]["state"], "forks");
    assert_eq!(proof["fork"]["method"], "normal forms");
    assert_eq!(proof["loop"], json!(null));
    for format in ["text", "html", "latex", "beamer"] {
        let document = run(&format!("{line} --format {format}")).ok();
        assert!(document.contains("are different normal forms"), "{format}");
    }
    assert!(
        run(&format!("{line} --format cpf"))
            .ok()
            .contains("<property><confluence/>")
    );
}

#[test]
fn convergence_is_both_properties() {
    let verdict = |rules, goal| piping(rules, &["check", "-", "--goal", goal]).status;
    let goals = ["termination", "confluence", "convergence"];
    for (rules, expected) in [
        ("(RULES a -> b)", [0, 0, 0]),
        ("(RULES a -> b  a -> c)", [0, 1, 1]),
        ("(RULES a -> b  b -> a)", [1, 0, 1]),
    ] {
        assert_eq!(goals.map(|goal| verdict(rules, goal)), expected, "{rules}");
    }
    let rows = run("batch examples/groups.trs --goal convergence").ok();
    assert!(
        rows.contains("YES") && rows.contains("Knuth-Bendix"),
        "{rows}"
    );
}

#[test]
fn a_maybe_names_the_pair_on_which_a_criterion_failed() {
    let rules = "(VAR x y) (RULES f(a,y) -> y  f(x,y) -> f(y,x))";
    let args = ["prove", "-", "--goal=confluence", "--techniques=closedness"];
    let proof = piping(rules, &args).ok();
    assert!(proof.starts_with("MAYBE"), "{proof}");
    assert!(
        proof.contains("By rules 1 and 2, the peak f(a,y) rewrites to"),
        "{proof}"
    );
}

#[test]
fn other_kinds_of_rewriting_are_refused_by_name() {
    for (rest, name) in [
        ("relative.trs", "relative rules"),
        ("conditional.trs", "conditional rules"),
        ("equational.trs", "an equational theory"),
        (
            "context-sensitive.trs",
            "a context-sensitive replacement map",
        ),
        ("div.trs --innermost", "the innermost strategy"),
    ] {
        let done = run(&format!("prove --goal confluence examples/{rest}"));
        assert_eq!(done.status, 3);
        assert!(
            done.err.contains(&format!("confluence with {name}")),
            "{}",
            done.err
        );
    }
}

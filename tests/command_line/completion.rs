//! `lpo-tui complete` and `lpo-tui equal`.

use super::command::{piping, run};
use serde_json::{Value, json};

const AXIOMS: &str = "examples/group-axioms.trs";

fn rules_of(equations: &str) -> Value {
    let out = piping(equations, &["complete", "-", "--format=json"]).ok();
    let document: Value = serde_json::from_str(&out).unwrap();
    assert_eq!(document["verdict"], "YES", "{equations}");
    document["rules"].clone()
}

#[test]
fn the_group_axioms_are_completed_in_their_own_notation() {
    let done = run(&format!("complete {AXIOMS}"));
    assert!(!done.err.contains("read as a rule"), "{}", done.err);
    let out = done.ok();
    for part in [
        "YES\n",
        "\n10 rules:\n",
        "(x · y)⁻¹ -> y⁻¹ · x⁻¹\n",
        "x⁻¹ · (x · y) -> y    deduce from rule 3 and rule 2\n",
        "=  (x⁻¹ · x) · y    by rule 3 backwards at the root\n",
    ] {
        assert!(out.contains(part), "{part} is not in {out}");
    }
}

#[test]
fn equations_are_read_wherever_they_stand() {
    for equations in [
        "(VAR x) (RULES x -> f(x)  g(a) -> a)",
        "(VAR x) (EQUATIONS x == f(x)\n g(a) == a)",
        "(VAR x) (EQUATIONS x == f(x)) (RULES g(a) -> a)",
        "(VAR x) (EQUATIONS x == f(x))\ng(a) = a",
    ] {
        assert_eq!(rules_of(equations), json!(["f(x) -> x", "g(a) -> a"]));
    }
    let associative = rules_of("(VAR x) (THEORY (A f)) (RULES g(x) -> x)");
    assert_eq!(associative[1], "f(f(x,y),z) -> f(x,f(y,z))");
    let weak = piping("(VAR x) (RULES a -> b  f(x) ->= x)", &["complete", "-"]);
    assert!(weak.status == 3 && weak.err.contains("completion with relative rules"));
}

#[test]
fn the_output_opens_as_a_convergent_system() {
    let folder = tempfile::tempdir().unwrap();
    let axioms = std::fs::read_to_string(AXIOMS).unwrap();
    for (equations, name, line) in [
        (&axioms[..], "groups.trs", "(x⁻¹)⁻¹ -> x\n"),
        (&axioms, "groups.ari", "(format TRS)\n"),
        ("aa = ε\nbbb = ε\nabab = ε\n", "words.srs", "aa -> ε\n"),
    ] {
        let path = folder.path().join(name);
        let path = path.to_str().unwrap();
        assert_eq!(
            piping(equations, &["complete", "-", "-o", path]).ok(),
            "YES\n"
        );
        let text = std::fs::read_to_string(path).unwrap();
        assert!(text.contains(line), "{text}");
        let proved = piping("", &["prove", path, "--goal=convergence"]).ok();
        assert!(proved.starts_with("YES\n"), "{proved}");
    }
}

#[test]
fn a_failure_says_why() {
    let commutative = piping(
        "x + y = y + x\nx + 0 = x\n",
        &["complete", "-", "--timeout=0.3"],
    )
    .ok();
    assert!(commutative.starts_with("MAYBE\n"), "{commutative}");
    assert!(
        commutative.contains("The equation x + y = y + x cannot be oriented"),
        "{commutative}"
    );
    let braids = piping("aba = bab\n", &["complete", "-", "--timeout=0.3"]).ok();
    assert!(
        braids.contains("still growing") && !braids.contains("cannot be"),
        "{braids}"
    );
}

#[test]
fn equality_has_a_conversion_or_two_normal_forms() {
    let equal = |s, t, format| piping("", &["equal", AXIOMS, s, t, "--format", format]).ok();
    let yes = equal("(x · y⁻¹)⁻¹", "y · x⁻¹", "text");
    assert!(
        yes.starts_with("YES\n") && yes.contains("A conversion of 2 steps"),
        "{yes}"
    );
    let no = equal("x · (y · e)", "y · x", "text");
    assert!(
        no.starts_with("NO\n") && no.contains("normal forms x · y and y · x differ"),
        "{no}"
    );
    for (format, part) in [
        ("json", "\"normal_forms\""),
        ("cpf", "<entailment/>"),
        ("cpf2", "<completionAndNormalization>"),
        ("html", "The terms are not equal"),
        ("latex", "The terms are not equal"),
    ] {
        assert!(equal("x · y", "y · x", format).contains(part), "{format}");
    }
}

//! Questions other than full and innermost termination, through every command.

use crate::command::{command, piping};
use std::fs;

/// Each category, with a system whose answer is the opposite if its kind is overlooked.
const KINDS: [(&str, &str, &str); 7] = [
    ("TRS_Relative", "(RULES a -> b  c ->= c)", "YES\n"),
    ("SRS_Relative", "(RULES a -> , ->= b)", "YES\n"),
    (
        "TRS_Equational",
        "(THEORY (C p)) (RULES p(a,b) -> p(b,a))",
        "NO\n",
    ),
    ("TRS_Conditional", "(RULES a -> a | b -> c)", "YES\n"),
    (
        "TRS Conditional - Operational Termination",
        "(RULES a -> b | a -> c)",
        "NO\n",
    ),
    (
        "TRS_Contextsensitive",
        "(REPLACEMENT-MAP (c)) (RULES a -> c(a))",
        "YES\n",
    ),
    ("TRS_Outermost", OUTERMOST, "YES\n"),
];

const OUTERMOST: &str = "(VAR x) (RULES a -> f(a)  f(x) -> b)";

#[test]
fn each_category_is_answered_and_explained() {
    for (category, system, verdict) in KINDS {
        for name in ["prove", "explain"] {
            let said = piping(system, &[name, "-", "--category", category]).ok();
            assert!(said.starts_with(verdict), "{name} {category}: {said}");
        }
    }
}

#[test]
fn plain_termination_with_conditions_follows_from_operational_termination_only() {
    let (ends, descends) = (KINDS[3].1, KINDS[4].1);
    for name in ["prove", "explain"] {
        let said = |system, format| {
            let category = "--category=TRS_Conditional_-_Termination";
            piping(system, &[name, "-", category, "--format", format]).ok()
        };
        assert!(said(ends, "text").starts_with("YES\n"));
        assert!(said("(RULES a -> a)", "text").starts_with("NO\n"));
        assert!(said(descends, "text").starts_with("MAYBE\n"));
        assert!(said(descends, "json").contains(r#""verdict": "MAYBE""#));
        for format in ["text", "html", "latex"] {
            let document = said(descends, format);
            assert!(document.contains("which that leaves open"), "{document}");
        }
    }
}

#[test]
fn a_saved_problem_says_when_the_question_has_changed() {
    let save = |options: &str| {
        crate::run(&format!(
            "prove examples/toyama.trs --strategy lpo --format pairs {options}"
        ))
    };
    let change =
        "The question was innermost termination, but this DP problem is about full rewriting.";
    let changed = save("--innermost");
    assert!(changed.out.starts_with(&format!("(COMMENT {change}")) && changed.err.contains(change));
    let opened = piping(&changed.out, &["prove", "-"]);
    assert!(opened.out.starts_with("NO\n") && opened.err.is_empty());
    let same = save("");
    assert!(same.out.starts_with("(VAR") && same.err.is_empty());
}

#[test]
fn a_certified_category_gets_a_certificate() {
    let args = ["-", "--category=TRS_Relative_Certified"];
    assert!(piping(KINDS[0].1, &args).ok().starts_with("YES\n<?xml"));
}

#[test]
fn a_question_that_we_do_not_decide_is_refused_by_name() {
    for (system, option, status, cause) in [
        (
            KINDS[3].1,
            "--category=TRS_Conditional_Complexity",
            3,
            "TRS_Conditional_Operational_Termination, TRS_Conditional_Termination or",
        ),
        (
            KINDS[0].1,
            "--innermost",
            3,
            "relative rules together with the innermost",
        ),
        (
            KINDS[2].1,
            "--category=TRS_Outermost",
            3,
            "theory together with the outermost",
        ),
        (
            "(RULES ) (STRATEGY INNERMOST)",
            "--outermost",
            3,
            "innermost strategy together with",
        ),
        (
            OUTERMOST,
            "--outermost --innermost",
            2,
            "cannot be used with",
        ),
        (
            OUTERMOST,
            "--outermost --category=TRS_Innermost",
            2,
            "contradicts the category",
        ),
    ] {
        // A run that stops at its arguments does not read its input.
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, system).unwrap();
        let done = crate::run(&format!("prove {} {option}", file.path().display()));
        assert!(
            done.status == status && done.err.contains(cause),
            "{option}: {}",
            done.err
        );
    }
}

#[test]
fn explain_says_when_there_are_no_pairs_to_explain() {
    let done = piping(
        "(VAR x) (RULES a -> b  x ->= f(x))",
        &["explain", "-", "--strategy=lpo"],
    );
    assert!(
        done.status == 0 && done.err.contains("no dependency pairs"),
        "{}",
        done.err
    );
}

#[test]
fn batch_asks_as_told_and_redoes_what_was_refused() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("a.trs", KINDS[0].1),
        ("b.ari", "(format LCTRS)"),
        ("c.trs", OUTERMOST),
        ("d.trs", "(RULES a -> b)"),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let batch = |line: &str| {
        let args: Vec<&str> = ["batch", "--jobs=1"]
            .into_iter()
            .chain(line.split(' '))
            .collect();
        let output = command(&args).current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    };
    assert!(batch("c.trs").contains("\tNO\t") && batch("c.trs --outermost").contains("\tYES\t"));
    assert!(batch("a.trs --cert").contains("\tYES\t"));

    let results = folder.path().join("out.tsv");
    let kept = "b.ari\tUNSUPPORTED\t0.001\tas it was\nc.trs\tMAYBE\t5.000\tout of time\n";
    let stored =
        format!("file\tverdict\tseconds\tdetail\na.trs\tUNSUPPORTED\t0.001\trelative\n{kept}");
    fs::write(&results, stored).unwrap();
    batch("a.trs b.ari c.trs d.trs -o out.tsv --resume");
    let resumed = fs::read_to_string(results).unwrap();
    let rows: Vec<&str> = resumed.lines().collect();
    assert!(
        rows.len() == 5
            && rows[1].starts_with("a.trs\tYES\t")
            && resumed.contains(kept)
            && rows[4].starts_with("d.trs\tYES\t"),
        "{resumed}"
    );
}

#[test]
fn a_direct_proof_of_another_kind_is_refused_by_name() {
    let refused = piping(KINDS[0].1, &["prove", "-", "--direct"]);
    assert_eq!(refused.status, 2);
    let cause = "not tried for relative termination";
    assert!(refused.err.contains(cause), "{}", refused.err);
}

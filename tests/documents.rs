//! HTML and LaTeX from the real binary.

#[path = "support/command.rs"]
mod command;

use command::{piping, run};

#[test]
fn a_document_comes_without_a_verdict_line() {
    for (command, says) in [
        ("prove", "Termination is proved"),
        ("explain", "Nearest miss"),
    ] {
        for (format, start, end) in [
            ("html", "<!DOCTYPE html>", "</html>\n"),
            ("latex", "% Written by lpo-tui", "\\end{document}\n"),
        ] {
            let document = run(&format!(
                "{command} examples/predecessor.trs --format {format}"
            ))
            .ok();
            assert!(
                document.starts_with(start) && document.ends_with(end) && document.contains(says),
                "{document}"
            );
        }
    }
}

#[test]
fn every_output_names_the_question_and_what_the_rules_do_not_say() {
    for (file, question, particulars) in [
        ("relative", "elative termination", "do not count"),
        (
            "equational",
            "modulo the theory",
            "associative and commutative",
        ),
        (
            "conditional",
            "perational termination",
            "where the conditions",
        ),
        (
            "context-sensitive",
            "sensitive termination",
            "frozen argument",
        ),
        ("outermost", "utermost termination", "no certificate"),
    ] {
        for format in ["text", "html", "latex"] {
            let written =
                |command| run(&format!("{command} examples/{file}.trs --format {format}")).ok();
            let proof = written("prove");
            assert!(
                proof.contains(question) && proof.contains(particulars),
                "{proof}"
            );
            assert!(written("explain").contains(question), "{file} {format}");
        }
    }
}

#[test]
fn explain_shows_the_loop_that_no_order_can_mend() {
    let document = piping(
        "(VAR x) (RULES f(x) -> f(s(x)))",
        &["explain", "-", "--format", "html"],
    )
    .ok();
    assert!(document.contains("cannot decrease strictly") && document.contains("A loop of 1 step"));
    let refused = run("explain examples/div.trs --format dot");
    assert!(refused.status != 0 && refused.err.contains("text, json, html or latex"));
}

#[test]
fn every_document_has_the_evidence_that_a_step_needs() {
    for (arguments, says) in [
        (
            "euclid.trs",
            ["The proofs of the lemmas", "By induction on the evaluation"],
        ),
        (
            "counting-loop.trs --techniques lpo,innermost,bounded-increase",
            [
                "The conditional constraints",
                "By induction on the steps of",
            ],
        ),
        (
            "counting-loop.trs",
            ["The critical pairs", "There are none"],
        ),
        (
            "no-loop.trs",
            ["The steps for every n", "by induction on n"],
        ),
        (
            "match-bound.srs",
            [
                "The conditions on the automaton",
                "the right side, at height 3",
            ],
        ),
        (
            "toyama.trs --techniques innermost",
            ["The overlap that", "does not join"],
        ),
    ] {
        for format in ["text", "html", "latex"] {
            let proof = run(&format!("prove examples/{arguments} --format {format}")).ok();
            assert!(says.iter().all(|part| proof.contains(part)), "{proof}");
        }
    }
}

const DOUBLE: &str =
    "(COMMENT Exercise 3. Show it.) (VAR x y) (RULES plus(0,y) -> y  plus(s(x),y) -> s(plus(x,y))
    double(x) -> plus(x,x)  plus(s(x),s(x)) -> s(double(x)))";

/// The output of `command` on `input`.
fn written(input: &str, command: &str) -> String {
    let (name, options) = command.split_once(' ').unwrap_or((command, ""));
    let args = Vec::from_iter([name, "-"].into_iter().chain(options.split_whitespace()));
    piping(input, &args).ok()
}

#[track_caller]
fn has_in_order(text: &str, parts: &[&str]) {
    let mut rest = text;
    for part in parts {
        rest = rest
            .split_once(part)
            .unwrap_or_else(|| panic!("no `{part}` in its place in\n{text}"))
            .1;
    }
}

#[test]
fn a_solution_leads_with_the_simplest_proof_and_has_failures_only_on_request() {
    let text = written(DOUBLE, "prove --direct");
    has_in_order(
        &text,
        &[
            "YES\nExercise 3\n",
            "3. double(x) -> plus(x,x)",
            "Step 1, direct linear polynomial",
            "natural numbers",
            "[s](x) = x + 1",
            "rule 2  [plus(s(x),y)] = 2·(x + 1) + y",
            "Rule 3 forces double > plus",
            "plus > double",
            "Ties between symbols do not help",
        ],
    );
    assert_eq!(text.matches("double(x) -> plus(x,x)").count(), 1);
    for format in ["text", "html", "latex", "beamer"] {
        let command = format!("prove --direct --format {format}");
        assert!(!written(DOUBLE, &command).contains("Nearest miss"));
        let parts = [
            "Exercise 3",
            "polynomial",
            "Appendix",
            "Step 2, direct LPO",
            "makes rules 3 and 4 decrease",
        ];
        has_in_order(&written(DOUBLE, &format!("{command} --attempts")), &parts);
    }
}

#[test]
fn ties_are_said_to_be_needed_only_where_they_are() {
    let tied = "(VAR x) (RULES f(s(x)) -> g(x)  g(s(x)) -> f(x)  f(g(x)) -> g(f(x))  h(x,x) -> k(x)  k(h(x,a)) -> h(k(x),k(x)))";
    has_in_order(
        &written(tied, "prove --direct"),
        &["≈", "Why an LPO needs ties", "Rule 4 forces h > k"],
    );
    let free = written(
        "(VAR x) (RULES f(s(x)) -> g(x)  g(s(x)) -> s(x))",
        "prove --direct",
    );
    assert!(!free.contains('≈') && !free.contains("ties"), "{free}");
    let pairs = run("prove examples/needs-quasi.trs --strategy lpo --format html").ok();
    assert!(pairs.contains("Ties are needed"), "{pairs}");
}

#[test]
fn a_status_leaves_the_terms_as_they_were_written() {
    let text = written("x + 0 -> x\nx + s(y) -> s(x) + y", "prove --direct");
    let parts = [
        "status(+) = right to left",
        "rule 2  x + s(y) ≻ s(x) + y    lexicographic, right to left",
        "s(y) ≻ y    subterm",
        "without a status",
    ];
    has_in_order(&text, &parts);
}

#[test]
fn the_body_of_latex_has_no_layout_of_its_own() {
    let source = run("prove examples/div.trs --format latex").ok();
    let body = source.split_once(r"\begin{document}").unwrap().1;
    let parts = [
        r"\row{1.}{$\fun{minus}(x,\fun{0}) \to x$}",
        r"\node[pair] (p6)",
        r"(p1) to[out=",
        "(p1);",
    ];
    has_in_order(body, &parts);
    assert!(
        [r"\penalty", r"\hskip", r"\makebox"]
            .iter()
            .all(|it| !body.contains(it)),
        "{body}"
    );
}

#[test]
fn rewrite_steps_make_a_document() {
    let parts = [
        "Exercise 3",
        "4 rules",
        "2 steps",
        "by rule 3 at the root",
        "by rule 1 at the root",
        "is a normal form",
    ];
    for format in ["text", "html", "latex", "beamer"] {
        has_in_order(
            &written(DOUBLE, &format!("rewrite double(0) --format {format}")),
            &parts,
        );
    }
    let refused = piping(DOUBLE, &["rewrite", "-", "0", "--format", "cpf"]);
    assert!(refused.status == 2 && refused.err.contains("text, html, latex or beamer"));
}

#[test]
fn every_format_has_the_warnings_and_keeps_a_title_as_text() {
    let input = r"(COMMENT <b>50% \bye{ & more) (VAR x) (RULES f(s(x),y) -> f(x,y))";
    for format in "text html latex beamer json cpf cpf2 dot dimacs pairs".split(' ') {
        let step = if format == "pairs" { "--step 1" } else { "" };
        let document = written(
            input,
            &format!("prove --strategy lpo --format {format} {step}"),
        );
        assert!(document.contains("1:53: "), "{document}");
        match format {
            "html" => assert!(document.contains("&lt;b&gt;50%") && !document.contains("<b>50")),
            "latex" | "beamer" => {
                assert!(document.contains(r"50\%") && !document.contains(r"\bye"))
            }
            "pairs" => assert!(written(&document, "prove").starts_with("YES")),
            _ => {}
        }
    }
    assert!(written(input, "explain").contains("1:53: "));
    let answer = lpo_tui::prove(input, &Default::default()).unwrap();
    assert!(
        answer
            .render(lpo_tui::Format::Html)
            .unwrap()
            .contains("1:53: ")
    );
    let json = written("x + 0 -> x", "prove --format json");
    has_in_order(
        &json,
        &["\"warnings\": []", "\"notes\": [\n", "taken as variables"],
    );
}

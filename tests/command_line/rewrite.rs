//! `lpo-tui rewrite`.

use super::command::{command, piping, run};
use std::io::Write;

fn rewrite(rules: &str, args: &[&str]) -> String {
    piping(rules, &[&["rewrite", "-"], args].concat()).ok()
}

#[test]
fn each_step_has_a_line_and_the_last_has_the_normal_form() {
    let add = "(VAR x y) (RULES\n add(0,y) -> y\n add(s(x),y) -> s(add(x,y)))";
    let steps = "  1  line 3  s(add(0,s(0)))\n  2  line 2  s(s(0))\n";
    assert_eq!(rewrite(add, &["add(s(0),s(0))"]), steps);
    assert_eq!(rewrite(add, &["(add (s 0) (s 0))", "--steps", "2"]), steps);
    assert_eq!(rewrite(add, &["s(0)"]), "s(0)\n");
    assert_eq!(
        run("rewrite examples/aa-aba.srs aa").ok(),
        "  1  line 3  a b a\n"
    );
}

#[test]
fn the_last_line_says_why_there_is_no_normal_form() {
    let rules = "(VAR x y) (RULES k(x,y) -> x  o -> o  g(x) -> g(s(x))  d(x) -> d(p(x,x)))";
    assert_eq!(
        rewrite(rules, &["k(x,o)", "--outermost"]),
        "  1  line 1:18  x\n"
    );
    for (args, lines, why) in [
        (
            &["k(x,o)", "--innermost"][..],
            1,
            "innermost rewriting never ends",
        ),
        (&["g(x)", "--steps", "3"], 3, "the limit of 3 steps"),
        (&["d(x)"], 12, "the limit of 10000 symbols"),
    ] {
        let out = rewrite(rules, args);
        assert!(
            out.lines().count() == lines && out.lines().last().unwrap().contains(why),
            "{out}"
        );
    }
}

#[test]
fn each_kind_of_file_rewrites_in_its_own_relation() {
    for (file, term, last) in [
        ("outermost", "ones", "3  line 7  full"),
        ("equational", "plus(0,x)", "1  line 6  x"),
        (
            "conditional",
            "insert(s(0),cons(0,nil))",
            "2  line 9   cons(0,cons(s(0),nil))",
        ),
        (
            "context-sensitive",
            "from(0)",
            "a normal form, as every redex is in a frozen argument)",
        ),
        (
            "relative",
            "queue(x,queue(y,z))",
            "(weak; repeats the first term, but by weak steps alone, which do not count)",
        ),
    ] {
        let out = run(&format!("rewrite examples/{file}.trs {term}")).ok();
        assert!(out.trim_end().ends_with(last), "{out}");
    }
    assert_eq!(
        rewrite("(CONDITIONTYPE ORIENTED) (RULES a -> b | a == c)", &["a"]),
        "a   (perhaps not a normal form: a condition of the rule in line 1 could not be decided)\n"
    );
}

#[test]
fn a_rule_with_a_thousand_conditions_is_given_up_and_a_shorter_one_applied() {
    let rewritten = |n: usize| {
        let vars: String = (0..=n).map(|i| format!(" x{i}")).collect();
        let conditions = Vec::from_iter((0..n).map(|i| format!("g(x{i}) -> x{}", i + 1)));
        let rules = format!("f(s(x0)) -> x{n} | {}  g(x) -> x", conditions.join(", "));
        rewrite(&format!("(VAR x{vars}) (RULES {rules})"), &["f(s(x0))"])
    };
    assert!(rewritten(300).ends_with("  x0\n"));
    assert!(rewritten(1000).contains("could not be decided"));
}

#[test]
fn a_bad_term_gets_a_located_error() {
    let run = run("rewrite examples/div.trs div(0,mins(0,0))");
    assert_eq!((run.status, &*run.out), (2, ""));
    assert!(
        run.err.contains("<term>:1:7") && run.err.contains("did you mean `minus`?"),
        "{}",
        run.err
    );
}

#[test]
fn a_long_sum_is_added_up_modulo_the_theory() {
    let sum = format!("{}s(0){}", "plus(s(0),".repeat(99), ")".repeat(99));
    let out = run(&format!("rewrite examples/equational.trs {sum}")).ok();
    let hundred = format!("  {}0{}\n", "s(".repeat(100), ")".repeat(100));
    assert!(out.ends_with(&hundred), "{out}");
}

#[test]
fn the_timeout_ends_a_sequence_that_has_no_other_limit() {
    // The term stays small, and comes back only after 2⁶⁴ steps.
    let counter = "(VAR x) (RULES top(x) -> top(up(x))  up(o(x)) -> i(x)  up(i(x)) -> o(up(x)))";
    let zero = format!("top({}e{})", "o(".repeat(64), ")".repeat(64));
    let args = ["rewrite", "-", &zero, "--steps=1000000000", "--timeout=0.2"];
    let done = piping(counter, &args);
    let last = done.out.lines().last().unwrap_or(&done.err);
    assert!(last.contains("--timeout"), "{last}");
}

#[test]
fn the_timeout_ends_work_that_looks_at_no_budget() {
    // Nothing reads the steps, so the command is stuck in a write once the pipe is full.
    let args = ["rewrite", "-", "g(x)", "--steps=5000", "--timeout=0.2"];
    let mut child = command(&args).spawn().unwrap();
    let rules = b"(VAR x) (RULES g(x) -> g(successor(x)))";
    child.stdin.take().unwrap().write_all(rules).unwrap();
    child.wait().unwrap();
    let output = child.wait_with_output().unwrap();
    let said = [output.stdout, output.stderr].concat();
    assert!(String::from_utf8_lossy(&said).contains("--timeout"));
}

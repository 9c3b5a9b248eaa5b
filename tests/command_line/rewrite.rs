//! `lpo-tui rewrite`.

use super::command::{piping, run};

fn rewrite(rules: &str, args: &[&str]) -> String {
    piping(rules, &[&["rewrite", "-"], args].concat()).ok()
}

#[test]
fn each_step_has_a_line_and_the_last_has_the_normal_form() {
    let add = "(VAR x y) (RULES add(0,y) -> y  add(s(x),y) -> s(add(x,y)))";
    let steps = "  1  rule 2  s(add(0,s(0)))\n  2  rule 1  s(s(0))\n";
    assert_eq!(rewrite(add, &["add(s(0),s(0))"]), steps);
    assert_eq!(rewrite(add, &["(add (s 0) (s 0))", "--steps", "2"]), steps);
    assert_eq!(rewrite(add, &["s(0)"]), "s(0)\n");
    assert_eq!(
        run("rewrite examples/aa-aba.srs aa").ok(),
        "  1  rule 1  a b a\n"
    );
}

#[test]
fn the_last_line_says_why_there_is_no_normal_form() {
    let rules = "(VAR x y) (RULES k(x,y) -> x  o -> o  g(x) -> g(s(x))  d(x) -> d(p(x,x)))";
    assert_eq!(
        rewrite(rules, &["k(x,o)", "--outermost"]),
        "  1  rule 1  x\n"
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
        ("outermost", "ones", "3  rule 2  full"),
        ("equational", "plus(0,x)", "1  rule 1  x"),
        (
            "conditional",
            "insert(s(0),cons(0,nil))",
            "2  rule 4  cons(0,cons(s(0),nil))",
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
        "a   (perhaps not a normal form: a condition of rule 1 could not be decided)\n"
    );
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

//! Files as people mistype them: errors name the cause, and warnings are true.

use super::*;

/// A file with these rules, which start on line 3.
fn wrapped(rules: &str) -> String {
    format!("(VAR x y acc)\n(RULES\n{rules}\n)")
}

fn diagnostics(text: &str, hint: Syntax) -> Vec<Diagnostic> {
    read(text, Some(hint)).map_or_else(|fault| vec![fault], |system| system.warnings)
}

#[test]
fn errors_name_their_cause_on_its_line() {
    let rules = [
        (
            "0 + y -> y",
            3,
            "infix operator, but symbols go before their arguments; write +(0,y)",
        ),
        ("f(x) -> x * s(y) + x", 3, "write *(x,y) for x * y"),
        ("f(x) -> x % the end", 3, "comment"),
        ("/* note */ f(x) -> x", 3, "comment"),
        (
            "f(x) -> x\n(COMMENT note)\ng(x) -> x",
            4,
            "COMMENT stands among the rules",
        ),
        (
            "g(0) -> 0\ng(x) -> s(g(x)",
            4,
            "the `(` after `s` is never closed",
        ),
        ("f(s(x) -> x", 3, "the `(` after `f` is never closed"),
        ("f(x) -> g(x))\ng(x) -> x", 3, "one `)` too many"),
        ("f(x)) -> x", 3, "one `)` too many"),
        ("f(x) ->\ng(x) -> x", 3, "no right side"),
        ("f(x) -> g(x) -> x", 3, "one arrow"),
        ("f x -> x", 3, "arguments go in parentheses"),
        ("1. f(x) -> x", 3, "no numbers"),
    ]
    .map(|(rules, line, cause)| (wrapped(rules), line, cause));
    let files = [
        ("(VAR x\n(RULES f(x) -> x)", 1, "never closed"),
        (
            "(RULES\na -> s(g(a)\n)\n(STRATEGY INNERMOST)",
            2,
            "after `s`",
        ),
        ("VAR x\nRULES\nf(x) -> x", 1, "lacks its parentheses"),
        ("0 + y -> y", 1, "infix"),
        ("(VAR x)\n# f(x) -> f(x)", 1, "no rule outside its comments"),
        (
            "(format TRS)\n(fun f 1)\n(rule (f x) (f x)\n(rule (f x) x)",
            3,
            "never closed",
        ),
        ("(format TRS)\n(fun f 1)\n(rule (f x) -> x)", 3, "no arrow"),
        (
            "(format TRS)\n(fun f 1)\n(rule f(x) x)",
            3,
            "inside the parentheses",
        ),
        ("<!DOCTYPE html><html></html>", 1, "a web page"),
    ]
    .map(|(text, line, cause)| (text.into(), line, cause));
    for (text, line, cause) in rules.into_iter().chain(files) {
        let said = reading(&text);
        assert!(
            said.starts_with(&format!("{line}:")) && said.contains(cause),
            "{text}\n{said}"
        );
        assert_eq!(read(&text, None).unwrap_err().kind, Kind::Error, "{text}");
    }
}

#[test]
fn a_fix_gives_the_file_that_was_meant() {
    let rules = [
        ("minus(s(x)) -> mnius(x)", "minus(s(x)) -> minus(x)"),
        ("plus(s(x)) -> plu(x)", "plus(s(x)) -> plus(x)"),
        ("add(s(x)) -> Add(x)", "add(s(x)) -> add(x)"),
        ("f(nil) -> g(nil,nill)", "f(nil) -> g(nil,nil)"),
        ("f(0,0) -> f(O,1)", "f(0,0) -> f(0,1)"),
        ("f(acc) -> f(ac)", "f(acc) -> f(acc)"),
        ("f(x) -> f(X)", "f(x) -> f(x)"),
        ("d(x+y) -> x", "d(+(x,y)) -> x"),
        ("s(x)+y -> x", "+(s(x),y) -> x"),
        ("f(x) -> g(x : f(x))", "f(x) -> g(:(x,f(x)))"),
        ("f(x) = x", "f(x) -> x"),
        ("f(x) --> x", "f(x) -> x"),
        ("f(x) ->> x", "f(x) -> x"),
        ("f(x) -> g(x);", "f(x) -> g(x)"),
        ("f(x) -> x.", "f(x) -> x"),
        ("f(x) -> g(x))", "f(x) -> g(x)"),
    ]
    .map(|(typed, meant)| (wrapped(typed), wrapped(meant), Syntax::Trs));
    let files = [
        (
            "(VAR x )(RULES f(x,y) -> y)",
            "(VAR x y )(RULES f(x,y) -> y)",
            Syntax::Trs,
        ),
        (
            "(RULES f(x) -> x)",
            "(VAR x)\n(RULES f(x) -> x)",
            Syntax::Trs,
        ),
        ("[x]\nf(x,y) -> y", "[x,y]\nf(x,y) -> y", Syntax::Trs),
        ("f(x,y) -> y", "(VAR x y)\nf(x,y) -> y", Syntax::Trs),
        ("f(n,x) -> n", "(VAR x n)\nf(n,x) -> n", Syntax::Trs),
        ("(VARS x)(RULES )", "(VAR x)(RULES )", Syntax::Trs),
        ("(RULES a b -> bba)", "(RULES a b -> b b a)", Syntax::Srs),
        ("(RULES ab -> c)", "(RULES a b -> c)", Syntax::Srs),
        ("(RULES a b -> ε)", "(RULES a b -> )", Syntax::Srs),
        ("(fun a 0)", "(format TRS)\n(fun a 0)", Syntax::Ari),
        (
            "(format TRS)(fun f 1)(rule (f 0) 0)",
            "(format TRS)(fun f 1)(fun 0 0)\n(rule (f 0) 0)",
            Syntax::Ari,
        ),
        (
            "(format TRS)(fun inc 1)(rule (icn x) x)",
            "(format TRS)(fun inc 1)(rule (inc x) x)",
            Syntax::Ari,
        ),
    ]
    .map(|(typed, meant, hint)| (typed.into(), meant.into(), hint));
    for (mut text, meant, hint) in rules.into_iter().chain(files) {
        let fix = diagnostics(&text, hint)
            .into_iter()
            .find_map(|diagnostic| diagnostic.fix);
        let fix = fix.unwrap_or_else(|| panic!("no fix for {text}"));
        text.replace_range(fix.span, &fix.replacement);
        assert_eq!((diagnostics(&text, hint), text), (Vec::new(), meant));
    }
}

#[test]
fn a_fix_is_shown_as_the_changed_line() {
    let text = wrapped("minus(s(x)) -> mnius(x)");
    let shown = diagnostics(&text, Syntax::Trs)[0].render("a.trs", &text);
    assert!(
        shown.contains("help: did you mean `minus`?")
            && shown.contains("3 + minus(s(x)) -> minus(x)"),
        "{shown}"
    );
}

#[test]
fn what_silently_means_something_else_draws_a_warning() {
    for (text, hint, holds) in [
        (
            wrapped("#f(x) -> f(x)\nf(s(x)) -> x"),
            Syntax::Trs,
            "comment",
        ),
        (wrapped("f([x]) -> x"), Syntax::Trs, "`[x]` is one name"),
        (wrapped("f[x] -> x"), Syntax::Trs, "`f[x]` is one name"),
        (wrapped("f(x) -> x*f(x)"), Syntax::Trs, "infix"),
        (wrapped("f(x) -> a->b"), Syntax::Trs, "one arrow"),
        (
            wrapped("f(s(z)) -> f(z)\nf(z) -> 0"),
            Syntax::Trs,
            "(VAR z)",
        ),
        ("d(x+y) -> 0".into(), Syntax::Trs, "write +(x,y)"),
        (
            "(RULES a -> a) (INNERMOST)".into(),
            Syntax::Trs,
            "a strategy",
        ),
        (
            "(RULES a -> b) (MORE b -> a)".into(),
            Syntax::Trs,
            "hold rules",
        ),
        ("(RULES\n# note\na b -> b a)".into(), Syntax::Srs, "comment"),
        (
            "(RULES a b --> b a)".into(),
            Syntax::Srs,
            "part of the arrow",
        ),
        ("ab -> bbaa".into(), Syntax::Trs, "b b a a"),
    ] {
        let warnings = read(&text, Some(hint)).unwrap().warnings;
        assert!(
            warnings
                .iter()
                .any(|warning| warning.summary().contains(holds)),
            "{text}\n{warnings:?}"
        );
    }
}

#[test]
fn names_that_are_meant_draw_none() {
    for rules in [
        "twice(z) -> z  twice(s(x)) -> s(s(twice(x)))",
        "len(n) -> 0  len(c(x,y)) -> s(len(y))",
        "pred(s(z)) -> z  zero -> z",
        "vowel(a) -> t  vowel(e) -> t  vowel(u) -> t",
        "rev(x) -> rev1(x)  rev(x) -> rev'(x)  rev(x) -> REV(x)",
        "add(x,y) -> and(x,y)",
        "checks(c(x,y)) -> c(check(x),checks(y))",
        "x-coord(x) -> is-zero(x)  #eq(x) -> #eq(eq(x))",
    ] {
        assert_eq!(diagnostics(&wrapped(rules), Syntax::Trs), [], "{rules}");
    }
    for rules in [
        "start -> stop",
        "q0 -> q1, q1 -> q2",
        "aa b -> b aa",
        "# a -> a #",
    ] {
        assert_eq!(
            diagnostics(&format!("(RULES {rules})"), Syntax::Srs),
            [],
            "{rules}"
        );
    }
}

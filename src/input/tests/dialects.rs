//! Files as other tools write them.

use super::*;
use crate::problem::RewriteStrategy;

const XTC_RULE: &str = "<rule><lhs><funapp><name>f</name><arg><var>x</var></arg></funapp></lhs><rhs><var>x</var></rhs></rule>";

fn xtc(after_rule: &str, after_rules: &str, after_trs: &str) -> String {
    format!(
        "<problem><trs><rules>{XTC_RULE}{after_rule}</rules>{after_rules}</trs>{after_trs}</problem>"
    )
}

#[test]
fn defaults_comments_and_descriptions_change_nothing() {
    let plain = [
        "(GOAL TERMINATION) (STARTTERM UNRESTRICTED) (VAR x) (RULES f(x) -> x)",
        "(goal termination) (STARTTERM FULL) (STRATEGY FULL) (VAR x) (RULES f(x) -> x)",
        "(THEORY ) (Q) (CONDITIONTYPE ORIENTED) (PROBLEM TERMINATION) (VAR x) (RULES f(x) -> x)",
        "(SIGNATURES f :: [A] -> A) (OPS f : A -> A) (* a -> b *) (VAR x) (RULES f(x) -> x)",
        "; first\n(VAR x) % second (\n(RULES\n  # f(x) -> f(x)\n  -- a) third\n  f(x) -> x\n) // last",
        "# a (note\n[x, y]\nf(x) -> x # loop: f(x) -> f(x)",
        "(VAR x)\nf(x) -> x;\n(COMMENT done)",
        "(meta-info (comment \"a ) ; b\")) (GOAL TERMINATION) (STARTTERM ALL)\n(format TRS) (fun f 1) (rule (f x) x :cost 2)",
    ];
    let xml = [
        xtc("<relrules/>", "<conditiontype>JOIN</conditiontype>", ""),
        xtc(
            "",
            "",
            "<strategy>FULL</strategy><startterm> <full/> </startterm>",
        ),
        xtc("", "", "").replace("</rhs>", "</rhs><conditions/>"),
        format!(
            "<!DOCTYPE problem [<!ENTITY me 'I'>]>{}",
            xtc("", "<comment>&me;</comment>", "")
        ),
        format!("<trs><rules>{XTC_RULE}</rules></trs>"),
    ];
    for text in plain.into_iter().chain(xml.iter().map(String::as_str)) {
        assert_eq!(reading(text), "f(?x) -> ?x", "{text}");
        assert!(read(text, None).unwrap().strategy == RewriteStrategy::Full);
    }
}

#[test]
fn a_strategy_may_stand_before_the_format_or_after_bare_rules() {
    for text in [
        "; note\n(STRATEGY INNERMOST)\n(format TRS) (fun a 0) (rule a a)",
        "a -> a\n(STRATEGY INNERMOST)",
    ] {
        let system = read(text, None).unwrap();
        assert!(
            system.strategy == RewriteStrategy::Innermost && join(system.rules, "") == "a -> a",
            "{text}"
        );
    }
}

#[test]
fn bare_rules_in_prefix_form_keep_their_names() {
    assert_eq!(
        reading("% count\nzip(u,t) -> zip(zs,y()).\n#eq(a) -> b"),
        "zip(?u,t) -> zip(?zs,y); #eq(a) -> b"
    );
    assert_eq!(reading("[m]\nf(m,a) -> g(x)"), "f(?m,a) -> g(x)");
    assert_eq!(reading("[] -> nil"), "[] -> nil");
    let strings = read("# two rules\na b ->\n# a -> a #", Some(Syntax::Srs)).unwrap();
    assert_eq!(
        join(strings.rules, "; "),
        "a(b(x)) -> x; #(a(x)) -> a(#(x))"
    );
}

#[test]
fn arrows_and_markers_are_names_only_where_nothing_else_fits() {
    for (rules, expected) in [
        (
            "to->s(x) -> to->s(->(x,x))",
            "to->s(?x) -> to->s(->(?x,?x))",
        ),
        ("a->b b->a", "a -> b; b -> a"),
        ("#(x) -> %\n% -> #(a)", "#(?x) -> %; % -> #(a)"),
        ("# note\n#(x) -> x\n% -> a", "#(?x) -> ?x; % -> a"),
    ] {
        assert_eq!(reading(&format!("(VAR x) (RULES\n{rules}\n)")), expected);
    }
    assert!(read("(RULES a->b\nb -> a)", Some(Syntax::Srs)).is_err());
}

#[test]
fn a_goal_is_refused_until_it_is_ignored() {
    let ignoring = Reading {
        ignore_goal: true,
        ..Reading::default()
    };
    for text in [
        "(GOAL COMPLEXITY) (STRATEGY INNERMOST) (VAR x) (RULES f(x) -> x)".into(),
        "(STARTTERM (FUNCTIONSYMBOLS f)) (STRATEGY INNERMOST) (VAR x) (RULES f(x) -> x)".into(),
        "(GOAL COMPLEXITY) (STRATEGY INNERMOST) (format TRS) (fun f 1) (rule (f x) x)".into(),
        "(format TRS) (STARTTERM BASIC) (STRATEGY INNERMOST) (fun f 1) (rule (f x) x)".into(),
        xtc(
            "",
            "",
            "<strategy>INNERMOST</strategy><startterm><constructor-based/></startterm>",
        ),
        xtc("", "", "<strategy>INNERMOST</strategy>")
            .replace("<problem", "<problem type='complexity'"),
    ] {
        let fault = read(&text, None).unwrap_err();
        assert!(
            fault.kind == Kind::Unsupported && fault.summary().contains("--ignore-goal"),
            "{text}"
        );
        let system = parse(&text, ignoring, &Budget::unlimited()).unwrap();
        assert!(
            system.strategy == RewriteStrategy::Innermost && join(system.rules, "") == "f(x) -> x",
            "{text}"
        );
    }
    for text in [
        "(GOAL COMPLEXITY) (STRATEGY INNERMOST) (RULES a ->= b)",
        "(GOAL COMPLEXITY) (STARTTERM (FUNCTIONSYMBOLS f)) (VAR A) (RULES f(A) -> Com_1(f(A-1)))",
    ] {
        assert_eq!(
            parse(text, ignoring, &Budget::unlimited())
                .unwrap_err()
                .kind,
            Kind::Unsupported
        );
    }
}

#[test]
fn other_formats_and_kinds_of_rule_are_refused_by_name() {
    let entity = format!(
        "<!DOCTYPE problem [<!ENTITY n 'f'>]>{}",
        xtc("", "", "").replace(">f<", ">&n;<")
    );
    let relative = xtc(
        &format!("<relrules>{XTC_RULE}</relrules>"),
        "",
        "<strategy>INNERMOST</strategy>",
    );
    let conditional = xtc("", "<conditiontype>OTHER</conditiontype>", "").replace(
        "</rhs>",
        &format!(
            "</rhs><conditions>{}</conditions>",
            XTC_RULE.replace("rule>", "condition>")
        ),
    );
    for (text, word) in [
        (
            "(FUN ap : t -> t -> t) (VAR M : t) (RULES ap(M,M) -> M)",
            "higher-order",
        ),
        ("(VAR G : t -> t) (RULES )", "higher-order"),
        ("(VAR x) (RULES f(\\y. x) -> x)", "higher-order"),
        ("(SIG (nil -> List)) (RULES )", "many-sorted"),
        (
            "(VAR x) (RULES f(x) -> 1/2 : x || 1/2 : f(x))",
            "probabilistic",
        ),
        (
            "(VAR x) (RULES f(x) -> {1/2 : x, 1/2 : f(x)})",
            "probabilistic",
        ),
        (
            "(VAR x) (RULES f(x) -> [0.5] x || [0.5] f(x))",
            "probabilistic",
        ),
        ("(VAR x) (RULES f(x) -> x || f(x))", "probabilistic"),
        ("(RULES a -> b || a)", "probabilistic"),
        (
            "(format TRS) (fun a 0) (prule a ((a :prob 1)))",
            "probabilistic",
        ),
        ("(RULES a -> a|b == c)", "what `==` means"),
        ("(RULES a -> a | b == c)", "conditional"),
        ("(VAR x) (RULES f(x) -> x if x = a)", "conditional"),
        ("[x]\nx -> 0, x -> 1 | f(x) -> x", "conditional"),
        ("(VAR x) (RULES f(x) -> f(x - 1) :|: x > 0)", "integer"),
        ("(VAR x) (RULES\nf(x) -> f(x) [x > 0]\n)", "constraints"),
        ("[x]\nf(x) -> x\np(x,x) == x", "equational"),
        ("(λx. x) y -> y", "higher-order"),
        ("max x y | x > y = x", "guards"),
        ("ab -> ·c", "Markov"),
        ("(- ?a ?a) => 0", "egg"),
        ("eq peel(wrap(X)) = X .", "Maude"),
        ("add(s(X),Y,s(Z)) :- add(X,Y,Z).", "logic programs"),
        ("mod! A {\n  op f : S -> S\n}", "CafeOBJ"),
        ("(datatype T (Tip))\n(rewrite (Peel t) t)", "egglog"),
        ("symbol f : N → N;\nrule f $x ↪ $x;", "Lambdapi"),
        ("module m\nrules\n  P : F(t) -> t", "Stratego"),
        ("NAME n\nSORTS ANY\nEQUATIONS f(X) = X", "Waldmeister"),
        ("theory T\nbegin\nequations: f(x) = x\nend", "Tamarin"),
        ("Fixpoint f n := match n with O => O end.", "Coq"),
        ("(RULES ) (STRATEGY PARALLELINNERMOST)", "parallel"),
        ("fmod A is\n op f : S -> S .\nendfm", "Maude"),
        ("<trs><syms/></trs>", "NaTT"),
        ("<certificationProblem/>", "CPF"),
        (&entity, "entities"),
        (&relative, "innermost strategy together with relative"),
        (&conditional, "neither oriented nor joins"),
    ] {
        let fault = read(text, None).unwrap_err();
        assert!(
            fault.kind == Kind::Unsupported && fault.message.contains(word),
            "{text}: {fault:?}"
        );
    }
}

#[test]
fn xtc_names_that_cleaning_would_merge_are_pointed_out() {
    let declare = |name| format!("<funcsym><name>{name}</name><arity>1</arity></funcsym>");
    let with = |other| {
        reading(&xtc(
            "",
            &format!("<signature>{}{}</signature>", declare("f"), declare(other)),
            "",
        ))
    };
    assert!(with("f ").contains("`f ` and `f` differ only in white space"));
    assert_eq!(with("\n  f\n"), "f(?x) -> ?x");
    assert!(
        reading(&xtc("", "", "").replacen(">x<", "> x<", 1))
            .ends_with("they are read as one variable")
    );
}

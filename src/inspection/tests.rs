use super::*;
use crate::document::{Notation, Numbering, Printer};
use crate::problem::RewriteStrategy;
use crate::prover::Settings;
use crate::testing::{DIV, arbitrary_rule, prove, seeded, system, term};
use crate::text::join;
use crate::trs::{Rule, Symbol, Term, Trs, matching};
use proptest::prelude::*;

fn inspected(question: &Question) -> Inspection {
    inspect(question, true, &Budget::unlimited(), &|_| {})
}

fn fates(text: &str) -> Vec<Fate> {
    let inspection = inspected(&system(text));
    inspection.overlaps().iter().map(|it| it.fate).collect()
}

fn findings(lines: &str) -> String {
    let text = format!("(VAR x y z) (RULES\n{})", lines.replace("  ", "\n"));
    let system = crate::input::parse(&text, None, &Budget::unlimited()).unwrap();
    let numbering = Numbering::by_line(&system, &text);
    let findings = inspected(&system.question(RewriteStrategy::Full)).findings;
    let say = |it: &Finding| Printer::new(Notation::Terms).say(&it.sentence(&numbering));
    join(findings.iter().map(say), " ")
}

#[test]
fn the_group_axioms_have_the_textbooks_pairs_with_the_worst_first() {
    let inspection = inspected(&system(
        "*(*(x,y),z) -> *(x,*(y,z))  *(e,x) -> x  *(i(x),x) -> e",
    ));
    let listing = inspection.listing.unwrap();
    assert_eq!(
        listing.summary(),
        "3 critical pairs: 1 does not join, 2 join."
    );
    let first = &listing.overlaps[0];
    assert_eq!(join(first.ends(), " "), "z *(i(y),*(y,z))");
}

#[test]
fn giving_up_is_never_taken_for_not_joining() {
    assert_eq!(fates("a -> b  a -> c  b -> s(b)"), [Fate::Undecided]);
    assert_eq!(fates("a -> g(b)  a -> c  b -> s(b)"), [Fate::Apart]);
    assert_eq!(fates("a -> b  a -> c  b -> d  d -> b"), [Fate::Apart]);
    // The innermost normal forms are `d` and `c`, and the other reducts of `b` never end.
    let endless = fates("a -> b  a -> c  b -> d  b -> s(b)");
    assert_eq!(endless, [Fate::Apart, Fate::Ambiguous]);
    let second_normal_form = fates("a -> b  a -> c  b -> d  b -> c");
    assert_eq!(second_normal_form, [Fate::Apart, Fate::Joins]);
    // The variable can stand for `c`, which no step that is found shows.
    let extra_variable = fates("a -> b  a -> c  b -> x");
    assert_eq!(extra_variable, [Fate::Apart, Fate::Undecided]);
}

#[test]
fn a_pair_that_needs_many_steps_joins_in_the_longer_search() {
    let number = format!("{}0{}", "s(".repeat(100), ")".repeat(100));
    let question = system(&format!(
        "a -> 0  a -> p({number})  p(s(x)) -> p(x)  p(0) -> 0"
    ));
    let early = std::cell::Cell::new(None);
    let note = |it: &Inspection| early.set(Some(it.overlaps()[0].fate));
    let late = inspect(&question, true, &Budget::unlimited(), &note);
    assert_eq!(
        (early.get(), late.overlaps()[0].steps()),
        (Some(Fate::Undecided), 101)
    );
}

#[test]
fn a_peak_that_is_huge_as_a_tree_is_refused() {
    let all = |spell: fn(usize) -> String| join((0..40).map(spell), ",");
    let left = [all(|i| format!("x{}", i + 1)), all(|i| format!("x{i}"))].join(",");
    let right = [all(|i| format!("p(y{i},y{i})")), all(|i| format!("y{i}"))].join(",");
    let vars = join((0..=40).map(|i| format!("x{i} y{i}")), " ");
    let text = format!("(VAR {vars}) (RULES f({left}) -> a  f({right}) -> b)");
    let refusal = inspected(&system(&text)).listing.err();
    assert_eq!(refusal.unwrap(), "they are too many or too large");
}

#[test]
fn only_the_checker_calls_rules_convergent() {
    let is = |text| {
        is_convergent(
            &prove(system(text), &Settings::default()).proof,
            &Budget::unlimited(),
        )
    };
    assert!(is(DIV) && is("f(f(x)) -> f(x)"));
    assert!(!is("a -> b  a -> c") && !is("f(x) -> f(f(x))"));
    let unproved = crate::proof::Proof::new(crate::problem::Problem::System(system(DIV)));
    assert!(!is_convergent(&unproved, &Budget::unlimited()));
}

#[test]
fn a_missing_case_has_only_constructors_of_its_sort() {
    let lists = "len(nil) -> 0  len(cons(x,y)) -> s(len(y))";
    let choice = "if(true,x,y) -> x  if(false,x,y) -> y";
    for (text, expected) in [
        (
            "m(x,0) -> x  m(s(x),s(y)) -> m(x,y)".into(),
            "No rule covers m(0,s(x)).",
        ),
        (
            format!("{lists}  hd(cons(x,y)) -> x"),
            "No rule covers hd(nil).",
        ),
        (
            format!("{lists}  {choice}  f(x) -> len(if(x,nil,nil))  g(x) -> s(if(x,0,0))"),
            "",
        ),
        (
            format!("{lists}  p(0) -> 0  p(s(x)) -> x  f -> cons(nil,cons(0,nil))"),
            "",
        ),
        ("f(s(x)) -> f(x)".into(), ""),
        ("eq(x,x) -> true  eq(0,s(x)) -> false".into(), ""),
        (
            "*(*(x,y),z) -> *(x,*(y,z))  *(i(x),x) -> e  *(e,x) -> x  i(e) -> e  k(e) -> u".into(),
            "",
        ),
    ] {
        assert_eq!(findings(&text), expected, "{text}");
    }
}

#[test]
fn a_rule_never_fires_first_after_more_general_ones_or_above_a_redex() {
    assert_eq!(
        findings("f(x) -> 0  f(s(x)) -> x"),
        "Line 3 never fires first from the top: line 2 covers its left side."
    );
    assert_eq!(findings("f(s(x)) -> x  f(x) -> x"), "");
    assert_eq!(
        findings("f(0) -> 0  f(s(x)) -> x  f(x) -> x"),
        "Line 4 never fires first from the top: lines 2 and 3 cover its left side."
    );
    assert_eq!(
        findings("g(x) -> x  f(g(x)) -> a"),
        "Line 3 never fires first from the inside: line 2 rewrites g(x)."
    );
}

/// The numerals below `s(s(s(s(0))))`, which patterns of depth 3 cannot tell from the larger ones.
fn calls() -> Vec<Term> {
    let numerals = ["0", "s(0)", "s(s(0))", "s(s(s(0)))"].map(term);
    let call = |x: &Term, y: &Term| Term::app(Symbol::new("f", 2), [x.clone(), y.clone()]);
    let all = numerals
        .iter()
        .flat_map(|x| numerals.iter().map(move |y| call(x, y)));
    all.collect()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn findings_agree_with_matching_every_call(patterns in prop::collection::vec([0..6usize, 0..6], 1..6)) {
        let side = |i: usize, x: &str| ["_", "0", "s(_)", "s(0)", "s(s(_))", "s(s(0))"][i].replace('_', x);
        let lhs = |[i, j]: &[usize; 2]| term(&format!("f({},{})", side(*i, "x"), side(*j, "y")));
        // The right side makes 0 and s constructors of the sort of both arguments.
        let rules = patterns.iter().map(|it| Rule::new(lhs(it), term("f(s(0),s(s(0)))")));
        let trs = Trs::new(rules.chain([Rule::new(term("g"), term("f(0,0)"))]));
        let findings = cases::findings(&trs, &Budget::unlimited());
        let first = |call: &Term| trs.matching_rule(call);
        let is_missing = calls().iter().any(|call| first(call).is_none());
        prop_assert_eq!(findings.iter().any(Finding::is_missing_case), is_missing);
        for finding in &findings {
            if let Finding::Missing(case, _) = finding {
                prop_assert!(calls().iter().all(|it| matching(case, it).is_none() || first(it).is_none()));
            }
        }
        for rule in trs.rules().iter().filter(|it| it.lhs.args().len() == 2) {
            let is_reported = findings.iter().any(|it| !it.is_missing_case() && it.rule() == rule);
            prop_assert_eq!(is_reported, calls().iter().all(|call| first(call) != Some(rule)));
        }
    }

    #[test]
    fn every_fate_can_be_replayed(rules in prop::collection::vec(arbitrary_rule(), 1..4)) {
        let (trs, budget) = (Arc::new(Trs::new(rules)), Budget::unlimited());
        let mut listing = Listing::new(&trs, &budget).unwrap();
        listing.examine(&trs, &listing::EFFORTS[0], &budget);
        for Overlap { pair, paths, fate, .. } in &listing.overlaps {
            prop_assert!(pair.peak.vars().all(|x| x.name().is_some()));
            prop_assert!(pair.steps.iter().all(|step| step.follows(&pair.peak, &trs)));
            prop_assert_eq!(paths.each_ref().map(|it| &it.start), pair.sides());
            prop_assert!(paths.iter().all(|path| path.is_derivation(&trs)));
            prop_assert_eq!(paths[0].end() == paths[1].end(), *fate == Fate::Joins);
            prop_assert!(*fate != Fate::Ambiguous || paths.iter().all(|it| trs.is_normal(it.end())));
            let joins = || matches!(trs.joining(pair, &budget), crate::trs::Joining::Joins(_));
            prop_assert!(*fate != Fate::Apart || !joins());
        }
    }
}

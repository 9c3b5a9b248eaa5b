use super::*;
use crate::proof::{Technique, Verdict};
use crate::testing::kinds::*;
use crate::testing::*;
use crate::text::join;
use crate::trs::Axioms;

const STREAM: &str = "from(x) -> cons(x,from(s(x)))  tail(cons(x,y)) -> y";

fn step(question: &Arc<Question>) -> SpecialPairs {
    find(
        pairs_of(question.kind()),
        &Problem::System(question.clone()),
    )
    .unwrap()
}

fn pairs(question: &Arc<Question>) -> String {
    join(step(question).pairs.keys(), "  ")
}

/// The question loops, and no step on its pairs hides that.
#[track_caller]
fn stays_open(question: &Arc<Question>) {
    assert!(relation::loops(question));
    let techniques = [SUBTERM, SIZE_CHANGE, Technique::LPO, Technique::by(SUM)];
    assert_eq!(settle(&techniques, question), Verdict::Maybe);
}

#[test]
fn relative_pairs_ignore_a_generator_that_no_pair_calls() {
    let question = relative("g(s(x)) -> g(x)", "any(x) -> any(s(x))  any(x) -> x");
    assert_eq!(pairs(&question), "g#(s(x)) -> g#(x)");
    for technique in [SUBTERM, Technique::LPO] {
        separates_on(&[technique], &[REMOVAL, RELAXATION, technique], &question);
    }
}

#[test]
fn a_weak_rule_that_leads_to_a_strict_step_has_weak_pairs() {
    let question = relative("g(s(x)) -> h(x)", "h(x) -> h(x)  h(x) -> g(x)");
    assert_eq!(
        pairs(&question),
        "g#(s(x)) -> h#(x)  h#(x) ->= h#(x)  h#(x) ->= g#(x)"
    );
    assert_eq!(settle(&[SUBTERM], &question), Verdict::Yes);
    stays_open(&relative("g(s(x)) -> h(x)", "h(x) -> g(s(x))"));
}

#[test]
fn a_weak_rule_that_makes_more_redexes_counts_as_strict() {
    for weak in ["c -> f(a,c)", "g(x) -> f(x,g(x))", "g(b) -> g(a)"] {
        stays_open(&relative("a -> b", weak));
    }
    let problem = Problem::System(relative("a -> b", "x -> g(x)"));
    assert!(find::<SpecialPairs>(pairs_of(QuestionKind::Relative), &problem).is_none());
}

#[test]
fn relative_chains_are_minimal_only_if_weak_steps_cannot_feed_a_descent() {
    let is_minimal = |weak| step(&relative("g(s(x)) -> g(x)", weak)).problem.minimal;
    assert!(is_minimal("f(x,y) -> f(y,x)") && is_minimal("h(x) -> h(s(x))"));
    for weak in ["a -> s(a)", "h(x) -> s(k(x))  k(x) -> h(x)"] {
        assert!(!is_minimal(weak));
        stays_open(&relative("g(s(x)) -> g(x)", weak));
    }
}

#[test]
fn ac_pairs_prove_addition() {
    let question = modulo(Axioms::AC, "f(x,0) -> x  f(x,s(y)) -> s(f(x,y))");
    separates_on(&[Technique::by(SUM)], &[SUBTERM], &question);
}

#[test]
fn extensions_catch_rules_that_share_their_operands() {
    for axioms in [Axioms::A, Axioms::AC] {
        stays_open(&modulo(axioms, "f(a,b) -> f(a,c)  f(c,d) -> f(b,d)"));
    }
    assert_eq!(
        pairs(&modulo(Axioms::C, "f(a,x) -> x")),
        "f#(x,y) ->= f#(y,x)"
    );
}

#[test]
fn a_frozen_call_counts_only_once_it_is_thawed() {
    let lazy = |text| freezing(&["cons(x,frozen)"], text);
    separates_on(&[SUBTERM], &[RELAXATION, SUBTERM], &lazy(STREAM));
    assert_eq!(pairs(&lazy("from(x) -> cons(x,from(s(x)))")), "");
    stays_open(&lazy("a -> tail(cons(b,a))  tail(cons(x,y)) -> y"));
    stays_open(&lazy("a -> tail(cons(b,s(a)))  tail(cons(x,y)) -> y"));
}

#[test]
fn changed_pairs_are_rejected() {
    let wrong = "these are not the dependency pairs";
    let with_pairs = |change: fn(&[Rule]) -> Vec<Rule>| {
        move |step: &mut SpecialPairs| step.problem.pairs = change(&step.problem.pairs).into()
    };
    for question in [
        relative("g(s(x)) -> g(x)", "a -> s(a)"),
        modulo(Axioms::AC, "f(x,s(y)) -> s(f(x,y))"),
        freezing(&["cons(x,frozen)"], STREAM),
    ] {
        rejects(
            &step(&question),
            &Problem::System(question.clone()),
            &[
                (&with_pairs(|pairs| pairs[1..].to_vec()), wrong),
                (
                    &with_pairs(|pairs| pairs.iter().map(|it| it.clone().weak_if(true)).collect()),
                    wrong,
                ),
                (&|step| step.problem.minimal ^= true, wrong),
                (&|step| step.problem.question = bare(&question), wrong),
            ],
        );
    }
}

#[test]
fn weak_rules_beside_a_theory_get_no_pairs() {
    let rules = relative("a -> b", "c -> f(a,c)").trs.rules().clone();
    stays_open(&in_setting(rules, theory(Axioms::AC)));
}

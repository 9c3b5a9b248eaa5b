//! Steps that are sound for plain rewriting, and would give a wrong answer for another kind.

use crate::budget::{Budget, Work};
use crate::problem::QuestionKind::{self, *};
use crate::problem::{DpProblem, Problem, Question, Setting};
use crate::proof::{self, Technique, Verdict};
use crate::techniques::reduction_pair::Reduction;
use crate::techniques::rule_removal::RuleRemoval;
use crate::techniques::subterm::Projection;
use crate::techniques::{Discovery, Step, direct, variable_condition};
use crate::testing::kinds::*;
use crate::testing::*;
use crate::trs::{Axioms, Rule};
use std::sync::Arc;

const UNKNOWN: &str = "the step is not known to be valid for this question";
const MISSING: &str = "a usable rule is missing";
const DIRECT: Technique = Technique::Direct(direct::Search(LPO));
const VARIABLES: Technique = Technique::VariableCondition(variable_condition::Search);

fn step_by(technique: Technique, problem: &Problem) -> Arc<dyn Step> {
    let (options, budget) = (Default::default(), Budget::unlimited());
    match run(technique, problem, problem.question(), &options, &budget) {
        Ok(Discovery::Step(step)) => step,
        other => panic!("{technique:?} gives {other:?}"),
    }
}

/// The rules of `question`, made into a question of each of the five further kinds.
fn in_each_kind(question: &Question) -> [Arc<Question>; 5] {
    let rules = || question.trs.rules().iter().cloned();
    let adding =
        |more: Arc<Question>| in_setting(rules().chain(more.trs.rules().clone()), Setting::Full);
    [
        adding(relative("", "k(x) -> k(x)")),
        in_setting(rules(), theory(Axioms::AC)),
        in_setting(rules(), Setting::ContextSensitive(Arc::default())),
        in_setting(rules(), Setting::Outermost),
        adding(conditional("k(x) -> x | k(x) -> x")),
    ]
}

#[test]
fn each_step_refuses_the_kinds_that_no_theorem_covers() {
    let of = |text| Problem::System(system(text));
    let inner = |text| Problem::Scc(dp_problem(&innermost(text)));
    let (words, growing) = (
        "a(a(x)) -> a(b(a(x)))",
        "g(s(x)) -> g(p(s(x)))  p(s(x)) -> x",
    );
    let (falling, curried) = ("g(s(x)) -> g(x)  h(x) -> x", "ap(g,ap(s,x)) -> ap(g,x)");
    let counting = "f(true,x,y) -> f(lt(s(x),y),s(x),y)  lt(x,0) -> false  lt(0,s(y)) -> true  lt(s(x),s(y)) -> lt(x,y)";
    let with_pairs: &[QuestionKind] = &[Relative, Equational, ContextSensitive];
    let table: Vec<(Technique, Problem, &[QuestionKind])> = vec![
        (PAIRS, of(falling), &[]),
        (DIRECT, of(falling), &[]),
        (UNCURRYING, of(curried), &[]),
        (REMOVAL, of(falling), with_pairs),
        (REVERSAL, of(words), &[Relative]),
        (ROOT_LABELLING, of(words), &[Relative]),
        (BOUNDS, of(words), &[Relative]),
        (tiles(2), of(words), &[Relative]),
        (sparse(2), of(words), &[Relative]),
        (CONSTANTS, of("g(a) -> b"), &[Relative]),
        (GRAPH, scc(falling), with_pairs),
        (SUBTERM, scc(falling), with_pairs),
        (Technique::LPO, scc(falling), with_pairs),
        (
            Technique::by(NEGATIVE),
            scc(growing),
            &[Equational, ContextSensitive],
        ),
        (
            Technique::by(FITTED),
            scc(falling),
            &[Equational, ContextSensitive],
        ),
        (SIZE_CHANGE, scc(falling), &[Relative]),
        (REMOVAL, scc(falling), &[]),
        (INNERMOST, scc(falling), &[]),
        (TRANSFORMATION, first_scc(&system(growing)), &[]),
        (UNCURRYING, scc(curried), &[]),
        (LABELLING, scc(falling), &[]),
        (HANDOVER, scc(falling), &[]),
        (FOREIGN_RULES, scc("g(s(x)) -> g(x)  a -> b  a -> c"), &[]),
        (
            CONSTANT_REMOVAL,
            inner("g(x) -> g(f(x,s(0)))  f(x,y) -> x"),
            &[],
        ),
        (USABLE_RULES, inner(falling), &[]),
        (INCREASE, first_scc(&innermost(counting)), &[]),
    ];
    for (technique, problem, covered) in table {
        let step = step_by(technique, &problem);
        for question in in_each_kind(problem.question()) {
            let kind = question.kind();
            let other = match problem.dp() {
                Some(dp) => Problem::Scc(dp.with_question(question)),
                None => Problem::System(question),
            };
            let expected = (!covered.contains(&kind)).then_some(UNKNOWN);
            assert_eq!(
                step.leaves(&other).err(),
                expected,
                "{technique:?} on {kind:?}"
            );
        }
    }
}

#[test]
fn a_proof_for_the_bare_rules_is_none_for_weak_rules_equations_or_conditions() {
    let (weak, swapping) = (
        relative("a -> b", "b -> a"),
        modulo(Axioms::C, "f(a,b) -> f(b,a)"),
    );
    let regrouping = modulo(Axioms::A, "f(f(x,y),z) -> f(x,f(y,z))");
    let asking = conditional("g(a) -> b | g(a) -> b");
    for (question, technique, reason) in [
        (&weak, PAIRS, UNKNOWN),
        (&weak, DIRECT, UNKNOWN),
        (&weak, REMOVAL, "a rule is not oriented"),
        (&swapping, PAIRS, UNKNOWN),
        (&swapping, BOUNDS, UNKNOWN),
        (&swapping, REMOVAL, "an equation is not oriented"),
        (&regrouping, DIRECT, UNKNOWN),
        (&asking, PAIRS, UNKNOWN),
        (&asking, REMOVAL, UNKNOWN),
        (&asking, BOUNDS, UNKNOWN),
    ] {
        assert!(relation::loops(question));
        assert_eq!(settle(&[technique], &bare(question)), Verdict::Yes);
        let step = step_by(technique, &Problem::System(bare(question)));
        let checked = verify(&*step, &Problem::System(question.clone()));
        assert_eq!(checked, Err(reason), "{technique:?}");
    }
}

#[test]
fn a_disproof_for_the_bare_rules_is_none_where_steps_are_restricted() {
    let blocked = outermost("a -> g(a)  g(x) -> b");
    let frozen = freezing(&["g(frozen)"], "a -> g(a)");
    let (guarded, idle) = (conditional("a -> a | b -> c"), relative("b -> c", "a -> a"));
    let extra = freezing(&["g(frozen)"], "a -> g(x)");
    for (question, technique, reason) in [
        (&blocked, LOOP, "the loop does not stay outermost"),
        (&frozen, LOOP, "the loop enters a frozen argument"),
        (&frozen, automaton(3), UNKNOWN),
        (&guarded, LOOP, "a step of the loop is no rewrite step"),
        (&guarded, automaton(3), UNKNOWN),
        (&idle, LOOP, "a step of the loop is no rewrite step"),
        (&idle, automaton(3), UNKNOWN),
        (&extra, VARIABLES, UNKNOWN),
        (&outermost("g(x) -> h(y)  h(x) -> a"), VARIABLES, UNKNOWN),
        (&conditional("a -> x | b -> x"), VARIABLES, UNKNOWN),
        (
            &relative("a -> b", "x -> g(x)"),
            VARIABLES,
            "no rule violates the variable condition",
        ),
    ] {
        assert!(!relation::loops(question));
        let plain = in_setting(question.trs.rules().iter().map(Rule::plain), Setting::Full);
        let proof = prove_by(&[technique], plain, Work::MAX).0;
        assert_eq!(
            proof::check(&proof, || 1, &Budget::unlimited()),
            Ok(Verdict::No)
        );
        assert_eq!(
            proof.disproof().unwrap().refutes(question),
            Err(reason),
            "{technique:?}"
        );
    }
}

/// The first SCC of a looping question, and the same pairs in a problem of plain rewriting.
fn real_and_naive(question: &Arc<Question>) -> [Problem; 2] {
    assert!(relation::loops(question));
    let real = first_scc(question);
    let naive = DpProblem {
        pairs: real.pairs().into(),
        question: bare(question),
        minimal: true,
    };
    [real, Problem::Scc(naive)]
}

#[test]
fn usable_rules_and_subterms_would_miss_what_a_weak_or_frozen_call_builds() {
    let thawing = freezing(&["s(frozen)"], "g(s(x)) -> g(x)  a -> s(a)");
    for (question, reason) in [
        (
            relative("g(s(x)) -> g(x)", "a -> s(a)"),
            "the step needs minimal chains",
        ),
        (thawing, "a subterm is frozen"),
    ] {
        let [real, naive] = real_and_naive(&question);
        let projection: Projection = find(SUBTERM, &naive).unwrap();
        assert_eq!(verify(&projection, &real), Err(reason));
        let reduction: Reduction = find(Technique::LPO, &naive).unwrap();
        assert_eq!(verify(&reduction, &real), Err(MISSING));
        let all = [
            SUBTERM,
            SIZE_CHANGE,
            INNERMOST,
            REMOVAL,
            HANDOVER,
            Technique::LPO,
        ];
        assert_eq!(settle(&all, &question), Verdict::Maybe);
    }
}

#[test]
fn equations_are_usable_like_rules() {
    let [real, naive] = real_and_naive(&modulo(Axioms::C, "g(f(a,b)) -> g(f(b,a))"));
    let reduction: Reduction = find(Technique::LPO, &naive).unwrap();
    assert_eq!(verify(&reduction, &real), Err(MISSING));
}

#[test]
fn rule_removal_may_ignore_only_frozen_arguments() {
    let text = "a -> g(h(a))";
    let problem = |pattern| Problem::System(freezing(&[pattern], text));
    let step: RuleRemoval = find(REMOVAL, &problem("g(frozen)")).unwrap();
    assert_eq!(verify(&step, &problem("g(frozen)")), Ok(()));
    assert_eq!(
        verify(&step, &problem("g(x)")),
        Err("the order is not monotone")
    );
}

#[test]
fn a_weak_rule_with_an_extra_variable_stops_every_proof() {
    let question = relative("a -> b", "b -> x");
    let all = [REMOVAL, RELAXATION, CONSTANTS, BOUNDS, SUBTERM, VARIABLES];
    assert_eq!(prove_by(&all, question, Work::MAX).0.attempts().count(), 0);
}

#[test]
fn a_refusal_names_its_real_cause() {
    let refusal = |technique, problem: Problem| {
        let (options, budget) = (Default::default(), Budget::unlimited());
        run(technique, &problem, problem.question(), &options, &budget).err()
    };
    let of_system =
        |question: Arc<Question>| refusal(pairs_of(question.kind()), Problem::System(question));
    let extra = Some("the variable condition fails".into());
    assert_eq!(of_system(freezing(&["c(frozen)"], "a -> c(x)")), extra);
    assert_eq!(of_system(relative("a -> b", "b -> x")), extra);
    assert_eq!(
        of_system(strings("a -> b, ->= c")),
        Some("a weak rule rewrites every term".into())
    );
    let copies = "f(s(x)) -> f(e(x,x))  e(x,x) -> x  k -> a  k -> b";
    assert_eq!(
        refusal(FOREIGN_RULES, Problem::Scc(dp_problem(&system(copies)))),
        Some("a rule that would stay is not left-linear".into())
    );
}

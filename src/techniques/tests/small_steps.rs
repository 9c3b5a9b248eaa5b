//! The techniques that are one file each.

use crate::problem::{Problem, QuestionKind};
use crate::proof::{Technique, Verdict};
use crate::techniques::constant_removal::ConstantRemoval;
use crate::techniques::constants::Letters;
use crate::techniques::foreign_rules::OwnRules;
use crate::techniques::handover::Handover;
use crate::techniques::no_rules::NoRules;
use crate::techniques::q_reduction::QReduction;
use crate::techniques::relaxation::Relaxation;
use crate::techniques::usable_rules::UsableRules;
use crate::testing::kinds::*;
use crate::testing::*;
use crate::text::join;

/// Only the rule of p is usable, and that of k has two arguments.
const NARROW_PAIR: &str = "g(s(x)) -> g(p(s(x)))  p(s(x)) -> x  k(x,y) -> x";

#[test]
fn pairs_of_words_go_to_the_techniques_for_strings() {
    separates(&[HANDOVER, tiles(2)], &[tiles(2), SUBTERM], NARROW_PAIR);
}

#[test]
fn a_handover_keeps_every_pair_strict_and_every_usable_rule() {
    let (problem, wrong) = (
        first_scc(&system(NARROW_PAIR)),
        "these are not the pairs and their usable rules, as words",
    );
    let step: Handover = find(HANDOVER, &problem).unwrap();
    assert_eq!(
        join(&step.0, "  "),
        "g#(s(x)) -> g#(p(s(x)))  p(s(x)) ->= x"
    );
    assert_eq!(
        left_by(&step, &problem).question().kind(),
        QuestionKind::Relative
    );
    rejects(
        &step,
        &problem,
        &[
            (&|step| drop(step.0.pop()), wrong),
            (&|step| step.0[0] = step.0[0].clone().weak_if(true), wrong),
        ],
    );
    // Here the rules that are not usable close the loop, through a variable that the pair copies.
    assert!(find::<Handover>(HANDOVER, &scc(TOYAMA)).is_none());
}

#[test]
fn constants_become_letters() {
    let text = "g(s(a)) -> g(h(a))  h(x) -> x";
    separates(&[CONSTANTS, tiles(1)], &[tiles(1), SUBTERM], text);
}

#[test]
fn what_a_rule_throws_away_stays_behind_its_constant() {
    let (problem, wrong) = (
        Problem::System(relative("g(x) -> a", "a -> h(b)")),
        "these are not the rules as words",
    );
    let step: Letters = find(CONSTANTS, &problem).unwrap();
    assert_eq!(join(&step.0, "  "), "g(x) -> a(x)  a(x) ->= h(b(x))");
    rejects(
        &step,
        &problem,
        &[
            (&|step| drop(step.0.pop()), wrong),
            (&|step| step.0[0] = step.0[0].clone().weak_if(true), wrong),
        ],
    );
    assert_eq!(
        verify(&step, &Problem::System(system("f(a,x) -> x"))),
        Err(wrong)
    );
}

#[test]
fn full_termination_implies_that_of_a_restricted_relation() {
    separates_on(
        &[RELAXATION, Technique::LPO],
        &[Technique::LPO],
        &outermost(QUOT),
    );
    let of = |weak| Problem::System(relative("a -> b", weak));
    assert!(left_by(&Relaxation, &of("b -> c")) == Problem::System(system("a -> b  b -> c")));
    assert_eq!(
        verify(&Relaxation, &of("x -> g(x)")),
        Err("a weak rule rewrites every term")
    );
    for question in [
        modulo(crate::trs::Axioms::C, "f(a,b) -> f(b,a)"),
        conditional("a -> b | a -> b"),
    ] {
        assert_eq!(
            verify(&Relaxation, &Problem::System(question)),
            Err("the step is not known to be valid for this question")
        );
    }
}

#[test]
fn weak_rules_alone_terminate() {
    assert_eq!(settle(&[], &strings("a ->= aa")), Verdict::Yes);
    let problem = Problem::System(strings("a ->= aa, b -> c"));
    assert_eq!(verify(&NoRules, &problem), Err("a strict rule is left"));
}

#[test]
fn only_rules_that_no_pair_calls_may_be_dropped() {
    let problem = first_scc(&innermost(NARROW_PAIR));
    let step: UsableRules = find(USABLE_RULES, &problem).unwrap();
    assert_eq!(step.0, rules("p(s(x)) -> x"));
    let rest = left_by(&step, &problem);
    assert_eq!(rest.question().q().unwrap().rules(), problem.trs().rules());
    rejects(
        &step,
        &problem,
        &[
            (&|step| step.0.clear(), "a usable rule is missing"),
            (
                &|step| step.0.push(rule("s(x) -> x")),
                "a usable rule is no rule",
            ),
        ],
    );
    // Without the strategy, Toyama's system loops by rules that are not usable.
    assert_eq!(
        verify(&UsableRules(Vec::new()), &scc(TOYAMA)),
        Err("the step is not known to be valid for this question")
    );
}

#[test]
fn only_left_sides_whose_root_is_gone_may_be_dropped() {
    let whole = first_scc(&innermost(NARROW_PAIR));
    assert!(find::<QReduction>(Q_REDUCTION, &whole).is_none());
    let problem = left_by(&find::<UsableRules>(USABLE_RULES, &whole).unwrap(), &whole);
    let step: QReduction = find(Q_REDUCTION, &problem).unwrap();
    let rest = left_by(&step, &problem);
    assert_eq!(
        join(rest.question().q().unwrap().rules(), "  "),
        "p(s(x)) -> x"
    );
    rejects(
        &step,
        &problem,
        &[(
            &|step| step.0.extend(rules("p(s(x)) -> x")),
            "a left side that goes has a root that occurs",
        )],
    );
}

/// Counts up to two.
const UP_TO_TWO: &str = "g(x) -> if(lt(x,s(s(0))),x)  if(true,x) -> g(s(x))
    lt(x,0) -> false  lt(0,s(y)) -> true  lt(s(x),s(y)) -> lt(x,y)";

#[test]
fn a_bound_that_is_written_out_becomes_an_argument() {
    separates_on(
        &[SUBTERM, CONSTANT_REMOVAL, INCREASE],
        &[SUBTERM, Technique::by(SUM)],
        &innermost(UP_TO_TWO),
    );
    let (problem, wrong) = (
        first_scc(&innermost(UP_TO_TWO)),
        "a pair is no instance of its new form",
    );
    rejects(
        &find::<ConstantRemoval>(CONSTANT_REMOVAL, &problem).unwrap(),
        &problem,
        &[
            (&|step| drop(step.pairs.pop()), wrong),
            (&|step| step.constant = term("s(0)"), wrong),
            (&|step| step.variable = crate::trs::Var::named("x"), wrong),
            (
                &|step| step.constant = term("s(z)"),
                "the constant may have several values",
            ),
        ],
    );
}

#[test]
fn a_constant_with_two_values_is_no_bound() {
    // The loop needs a to become b in one round, and c in the next.
    let pairs = "g(b) -> g(h(b,a))  g(c) -> g(h(c,a))  h(b,c) -> c  h(c,b) -> b";
    let of = |more| first_scc(&innermost(&format!("{pairs}  {more}")));
    assert!(relation::loops(of("a -> b  a -> c").question()));
    let mut step: ConstantRemoval =
        find(CONSTANT_REMOVAL, &first_scc(&innermost(UP_TO_TWO))).unwrap();
    step.constant = term("a");
    assert_eq!(
        verify(&step, &of("a -> b  a -> c")),
        Err("the constant may have several values")
    );
}

#[test]
fn foreign_rules_no_longer_block_the_switch_to_innermost_chains() {
    let text = format!("{UP_TO_TWO}  a -> b  a -> c");
    let weaker = [SUBTERM, INNERMOST, CONSTANT_REMOVAL, INCREASE];
    separates(&[&weaker[..], &[FOREIGN_RULES]].concat(), &weaker, &text);
}

#[test]
fn a_rule_that_can_give_a_symbol_of_the_pairs_is_not_foreign() {
    let dropping = |kept: &str, gone: &str| {
        let problem = scc(&format!("{kept}  {gone}"));
        verify(&OwnRules(rules(kept)), &problem)
    };
    let (toyama, needed) = (
        "f(0,1,x) -> f(x,x,x)",
        Err("a rule that goes is not foreign"),
    );
    assert_eq!(dropping(toyama, "a -> b  a -> c"), Ok(()));
    for gone in ["a -> 0  a -> 1", "g(x,y) -> x  g(x,y) -> y", "0 -> a"] {
        assert_eq!(dropping(toyama, gone), needed);
    }
    assert_eq!(
        dropping("k(x,x) -> x", "a -> b"),
        Err("a rule that stays is no left-linear rule of the problem")
    );
}

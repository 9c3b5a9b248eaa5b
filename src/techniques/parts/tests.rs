use super::*;
use crate::budget::MILLISECOND;
use crate::problem::RewriteStrategy;
use crate::proof::{Technique, Verdict};
use crate::testing::kinds::*;
use crate::testing::random::*;
use crate::testing::*;
use crate::trs::Axioms;
use proptest::prelude::*;

const PARTS: Technique = Technique::Parts(Search);
const COPYING: &str = "f(a,b,x) -> f(x,x,x)";
const CHOOSING: &str = "p(x,y) -> x  p(x,y) -> y";
const UNJUSTIFIED: &str = "the reason for a part does not hold";

fn reasons(question: Arc<Question>) -> Option<Vec<Reason>> {
    let problem = Problem::System(question);
    let step: Parts = find(PARTS, &problem)?;
    assert_eq!(verify(&step, &problem), Ok(()));
    Some(step.0.iter().map(|part| part.reason).collect())
}

#[test]
fn each_half_keeps_the_order_that_suits_it() {
    let text = "f(a,b) -> f(c,f(c,a))  k(s(x),y) -> k(x,k(x,y))";
    let orders = [
        Technique::Direct(crate::techniques::direct::Search(LPO)),
        REMOVAL,
    ];
    separates_on(
        &[&[PARTS], &orders[..]].concat(),
        &orders[..1],
        &modulo(Axioms::AC, text),
    );
}

#[test]
fn a_part_gets_the_choice_only_where_no_other_reason_holds() {
    use Reason::*;
    for (other, expected) in [
        ("k -> c  k -> d", [NoCollapse, NoCopies]),
        ("p(x,y) -> x", [Consistent, NoCopies]),
        ("p(x,x) -> x", [Choice, NoCopies]),
        (CHOOSING, [Choice, NoCopies]),
    ] {
        assert_eq!(
            reasons(system(&format!("{COPYING}  {other}"))),
            Some(expected.to_vec()),
            "{other}"
        );
    }
    let toyama = format!("{COPYING}  {CHOOSING}");
    assert_eq!(reasons(innermost(&toyama)), Some(vec![Innermost; 2]));
    assert_eq!(reasons(outermost(&toyama)), None);
    assert_eq!(reasons(relative(COPYING, CHOOSING)), None);
}

#[test]
fn no_reason_covers_a_known_counterexample() {
    let (collapsing, nonlinear) = (
        "p(x,x,y) -> y  p(y,x,x) -> y",
        "f(a,b,x) -> f(x,x,x)  f(x,y,z) -> c  a -> c  b -> c",
    );
    for question in [
        system(&format!("{COPYING}  {CHOOSING}")),
        // Both parts are confluent, but one is not left-linear (Barendregt and Klop).
        system(&format!("{nonlinear}  {collapsing}")),
        // No rule collapses, but a weak one copies the redex of the other part.
        relative("k -> c", "g(x) -> f(x,g(x))"),
    ] {
        let (parts, problem) = (components(&question.trs), Problem::System(question));
        let copying = parts
            .iter()
            .position(|rules| rules.iter().any(Rule::is_duplicating));
        for reason in [
            Reason::Innermost,
            Reason::NoCollapse,
            Reason::NoCopies,
            Reason::Consistent,
        ] {
            let part = |(i, rules): (usize, &Vec<Rule>)| Part {
                rules: rules.clone(),
                reason: if Some(i) == copying {
                    reason
                } else {
                    Reason::NoCopies
                },
            };
            let step = Parts(parts.iter().enumerate().map(part).collect());
            assert_eq!(verify(&step, &problem), Err(UNJUSTIFIED), "{reason:?}");
        }
    }
}

#[test]
fn the_parts_must_be_disjoint_and_complete() {
    let problem = Problem::System(system("g(a) -> b  b -> c  k -> d"));
    let moved = |step: &mut Parts| {
        let rule = step.0[0].rules.remove(0);
        step.0[1].rules.push(rule);
    };
    rejects(
        &find::<Parts>(PARTS, &problem).unwrap(),
        &problem,
        &[
            (
                &|step| drop(step.0.pop()),
                "the parts do not have the rules of the system",
            ),
            (&moved, "two parts share a symbol"),
            (&|step| step.0[0].reason = Reason::Innermost, UNJUSTIFIED),
        ],
    );
}

#[test]
fn a_part_keeps_only_its_own_equations_and_frozen_arguments() {
    let text = "f(a,b) -> c  g(k) -> d";
    for (question, kinds) in [
        (modulo(Axioms::C, text), [Equational, Full]),
        (freezing(&["g(frozen)"], text), [Full, ContextSensitive]),
    ] {
        let problem = Problem::System(question);
        let parts = find::<Parts>(PARTS, &problem)
            .unwrap()
            .subproblems(&problem)
            .unwrap();
        assert_eq!(
            Vec::from_iter(parts.iter().map(|it| it.question().kind())),
            kinds
        );
    }
}

/// Random rules seldom loop only beside others, so half of the cases get a rule that does. The brute-force
/// search starts from small terms, and needs that rule to have a small loop.
fn beside_another_part(cases: impl Strategy<Value = Case>) -> impl Strategy<Value = Case> {
    let own =
        prop::sample::select(&["", "", "f(f(a,b),x) -> f(f(x,x),x)", "g(x) -> f(x,h(x))"][..]);
    let other = [
        CHOOSING,
        CHOOSING,
        "p(x,y) -> x",
        "p(x,x) -> x",
        "k -> c  k -> d",
        "p(x,c) -> p(c,d)",
    ];
    (cases, own, prop::sample::select(other.to_vec())).prop_map(|(case, own, other)| {
        let kept = case.0.trs.rules().iter().cloned();
        let all = kept
            .skip(usize::from(!own.is_empty()))
            .chain(rules(&format!("{own}  {other}")));
        let trs = Arc::new(Trs::new(all));
        let setting = match case.0.setting() {
            Setting::Innermost(_) => Setting::Innermost(trs.clone()),
            other => other.clone(),
        };
        Case(Question::of(trs, setting))
    })
}

#[test]
fn parts_agree_with_brute_force() {
    let cases = prop_oneof![
        systems(RewriteStrategy::Full),
        systems(RewriteStrategy::Innermost),
        relative_systems(),
        equational_systems(),
        context_sensitive_systems(),
        outermost_systems(),
    ];
    let list = vec![PARTS, RELAXATION, SUBTERM, Technique::by(SUM)];
    hold_against_brute_force(150, beside_another_part(cases), &[list]);
}

#[test]
fn toyamas_halves_terminate_and_their_union_is_never_proved() {
    let list = [PARTS, INNERMOST, TRANSFORMATION, SUBTERM];
    let verdict = |text: &str| verdict_by(&list, system(text), 5 * MILLISECOND);
    let union = format!("{COPYING}  {CHOOSING}");
    assert!(relation::loops(&system(&union)));
    assert_eq!(
        [COPYING, CHOOSING, &union].map(verdict),
        [Verdict::Yes, Verdict::Yes, Verdict::Maybe]
    );
}

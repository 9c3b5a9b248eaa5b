use super::*;
use crate::budget::MILLISECOND;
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

/// A rule for t/3 beside rules for p/2, in any setting. Random rules seldom loop only beside others, and the
/// brute-force search finds such a loop only over few symbols, so the rule is close to Toyama's.
fn unions() -> impl Strategy<Value = Case> {
    let pick = |options: &[&'static str]| prop::sample::select(options.to_vec());
    let left = pick(&["t(a,b,x)", "t(a,b,x)", "t(b,x,a)", "t(a,x,x)", "t(a,a,x)"]);
    let right = pick(&[
        "t(x,x,x)", "t(x,x,x)", "t(x,b,x)", "t(x,a,b)", "t(b,b,x)", "t(x,x,a)", "x",
    ]);
    let other = pick(&[
        CHOOSING,
        CHOOSING,
        CHOOSING,
        "p(x,y) -> x",
        "p(x,x) -> x",
        "p(x,p(x,y)) -> p(y,y)",
    ]);
    (left, right, other, 0..9).prop_map(|(left, right, other, kind)| {
        let own = format!("{left} -> {right}");
        let text = format!("{own}  {other}");
        let of_p = |axioms| {
            Setting::Modulo(Arc::new(Theory(
                [(Symbol::new("p", 2), axioms)].into_iter().collect(),
            )))
        };
        Case(match kind {
            0 => innermost(&text),
            1 => outermost(&text),
            2 => freezing(&["t(x,y,frozen)"], &text),
            3 => in_setting(rules(&text), of_p(Axioms::C)),
            4 => relative(&own, other),
            // The weak rule keeps copying its argument.
            5 => relative(other, "t(x,a,a) -> t(x,b,t(x,a,a))"),
            _ => system(&text),
        })
    })
}

#[test]
fn a_union_that_loops_leaves_a_part_that_loops() {
    let tally = Tally::default();
    proptest!(seeded(240), |(case in unions())| {
        let problem = Problem::System(case.0.clone());
        let Some(step) = find::<Parts>(PARTS, &problem).filter(|_| relation::loops(&case.0)) else {
            return Ok(());
        };
        prop_assert_eq!(verify(&step, &problem), Ok(()));
        let loops = |part: &Part| relation::loops(&part.question(&case.0));
        prop_assert!(step.0.iter().any(loops));
        let bare = |part: &Part| Part { reason: Reason::NoCopies, ..part.clone() };
        tally.count("only together", !step.0.iter().any(|part| loops(&bare(part))));
    });
    tally.has_each_at_least(5);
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

#[test]
fn the_sccs_of_each_part_have_its_number() {
    let proof = prove_by(
        &[PARTS, SUBTERM],
        system("g(s(x)) -> g(x)  h(p(x)) -> h(x)"),
        MILLISECOND,
    )
    .0;
    for is_full in [false, true] {
        let rows = crate::export::Outline::new(&proof, is_full).rows;
        let sccs = rows
            .iter()
            .filter(|row| row.kind == crate::export::RowKind::Scc);
        assert_eq!(Vec::from_iter(sccs.map(|row| &row.scc)), ["1.1", "2.1"]);
    }
}

//! What each technique decides that a weaker one does not.

use super::*;

#[test]
fn no_random_system_has_both_a_proof_and_a_loop() {
    let mut proving = vec![
        Technique::Innermost,
        Technique::SizeChange,
        Technique::RuleRemoval(SUM),
    ];
    proving.extend(
        TEMPLATES
            .map(ReductionPair)
            .into_iter()
            .chain([Technique::Transformation]),
    );
    let seen = std::cell::RefCell::new(Vec::new());
    proptest!(seeded(200), |(rules in prop::collection::vec(arbitrary_rule(), 1..4), innermost: bool)| {
        // The limits only keep the test short: whatever is found must not contradict itself.
        let verdict = |techniques: &[Technique], ms| by(techniques, Rewriting::of(rules.clone(), innermost), Duration::from_millis(ms));
        let verdicts = (verdict(&proving, 4), verdict(&[Technique::Loop, Technique::NonLoop], 3));
        prop_assert_ne!(verdicts, (Verdict::Yes, Verdict::No));
        seen.borrow_mut().extend([verdicts.0, verdicts.1]);
    });
    assert!(
        [Verdict::Yes, Verdict::No]
            .iter()
            .all(|verdict| seen.borrow().contains(verdict))
    );
}

fn orients_strictly(template: Template, goals: &str) -> bool {
    let problem = Problem::System(system(goals));
    let mut constraints = Constraints::new(
        &problem,
        template,
        Mode::Filtering,
        &LpoOptions::default(),
        &Budget::unlimited(),
    )
    .unwrap();
    let all: Vec<_> = rules(goals)
        .iter()
        .map(|goal| constraints.decreases(goal, true))
        .collect();
    constraints.solve(&all).unwrap()
}

const SWAP: &str = "f(s(x),y) -> f(y,x)";

#[test]
fn the_subterm_criterion_ignores_usable_rules() {
    let text = "f(s(x),y) -> f(x,g(y))  g(s(x)) -> g(x)";
    assert_eq!(decide(&[ReductionPair(SUBTERM)], text), Verdict::Yes);
    assert_eq!(decide(&[ReductionPair(SUBTERM)], QUOT), Verdict::Maybe);
}

#[test]
fn swapped_arguments_need_size_change_a_multiset_or_a_sum() {
    for stronger in [
        Technique::SizeChange,
        ReductionPair(RPO),
        ReductionPair(SUM),
    ] {
        separates(
            &[stronger],
            &[ReductionPair(LPO), ReductionPair(SUBTERM)],
            SWAP,
        );
    }
    assert_eq!(
        decide(&[Technique::SizeChange], "f(s(x),y) -> f(y,s(x))"),
        Verdict::Maybe
    );
}

#[test]
fn a_status_compares_from_the_right() {
    let goals = "add(x,s(y)) -> add(s(x),y)  add(x,y) -> x";
    assert_eq!(
        [RPO, LPO].map(|template| orients_strictly(template, goals)),
        [true, false]
    );
}

#[test]
fn the_predecessor_needs_a_negative_constant_a_fraction_or_a_matrix() {
    for template in [
        NEGATIVE,
        RATIONAL,
        NATURAL_MATRIX,
        BELOW_ZERO,
        ARCTIC_MATRIX,
    ] {
        separates(
            &[ReductionPair(template)],
            &[ReductionPair(LPO), ReductionPair(SUM)],
            PREDECESSOR,
        );
    }
}

#[test]
fn duplication_needs_a_maximum() {
    let text =
        "f(s(x)) -> f(d(x))  d(x) -> c(x,x)  f(c(x,y)) -> f(k(x))  f(c(x,y)) -> f(k(y))  k(x) -> x";
    let up_to_one = ReductionPair(Template::Polynomial(PolynomialShape {
        coefficient: 1,
        ..LINEAR
    }));
    separates(&[ReductionPair(MAXIMUM)], &[up_to_one], text);
    separates(&[ReductionPair(WPO)], &[up_to_one], text);
}

#[test]
fn multiplication_needs_a_product() {
    let goals = "mul(s(x),y) -> add(mul(x,y),y)  add(x,y) -> x  add(x,y) -> y";
    assert_eq!(
        [PRODUCT, SUM].map(|template| orients_strictly(template, goals)),
        [true, false]
    );
}

#[test]
fn rule_removal_works_on_systems_and_on_pairs() {
    let removal = Technique::RuleRemoval(SUM);
    assert_eq!(
        decide(&[removal], "a(b(x)) -> b(a(x))  b(c(x)) -> x"),
        Verdict::Yes
    );
    let problem = dp_problem(&system("f(c(x)) -> f(g(x))  g(x) -> x"));
    let found = step(removal, &problem, &LpoOptions::default()).unwrap();
    assert!(
        found
            .reduction()
            .unwrap()
            .removed
            .contains(&problem.pairs[0]),
        "no right side has c"
    );
}

#[test]
fn uncurrying_reveals_the_recursion() {
    let text = "ap(ap(ack,0),y) -> ap(s,y)  ap(ap(ack,ap(s,x)),ap(s,y)) -> ap(ap(ack,x),ap(ap(ack,ap(s,x)),y))";
    separates(
        &[Technique::Uncurrying, ReductionPair(SUBTERM)],
        &[ReductionPair(SUBTERM)],
        text,
    );
}

#[test]
fn reversal_turns_growth_into_descent() {
    separates(
        &[Technique::Reversal, ReductionPair(SUBTERM)],
        &[ReductionPair(SUBTERM)],
        "a(b(x)) -> a(c(x))  c(x) -> x",
    );
}

#[test]
fn innermost_chains_allow_rewriting_and_narrowing_of_pairs() {
    separates(
        &[
            Technique::Innermost,
            ReductionPair(SUBTERM),
            Technique::Transformation,
        ],
        &[Technique::Innermost, ReductionPair(SUBTERM)],
        PREDECESSOR,
    );
    assert_eq!(
        step(
            Technique::Innermost,
            &dp_problem(&system(TOYAMA)),
            &LpoOptions::default()
        ),
        None
    );
}

#[test]
fn an_innermost_question_needs_an_innermost_loop() {
    let innermost = |text| {
        by(
            &[Technique::Loop],
            Rewriting::of(rules(text), true),
            Duration::from_millis(50),
        )
    };
    assert_eq!(innermost(TOYAMA), Verdict::Yes);
    assert_eq!(
        innermost("f(x) -> f(g(x))  g(g(x)) -> a  f(a) -> a"),
        Verdict::Maybe
    );
    assert_eq!(
        by(
            &[Technique::Loop],
            Rewriting::of(rules("f(x) -> f(s(x))"), true),
            Duration::MAX
        ),
        Verdict::No
    );
}

#[test]
fn loops_are_found_forward_backward_and_in_context() {
    for text in [
        TOYAMA,
        "f(x) -> c(g(x))  g(a) -> f(h)  h -> a",
        "f(a,x,y) -> f(x,x,g(y))",
    ] {
        assert_eq!(decide(&[Technique::Loop], text), Verdict::No, "{text}");
    }
}

#[test]
fn pattern_rules_disprove_what_has_no_loop() {
    for text in [
        "f(t,x) -> f(nat(x),s(x))  nat(0) -> t  nat(s(x)) -> nat(x)",
        "f(t,x) -> f(pos(x),dbl(x))  pos(s(x)) -> t  dbl(0) -> 0  dbl(s(x)) -> s(s(dbl(x)))",
        "f(0,y) -> f(s(y),s(y))  f(s(x),y) -> f(x,y)",
    ] {
        assert_eq!(decide(&[Technique::NonLoop], text), Verdict::No, "{text}");
    }
    assert_eq!(
        decide(
            &[Technique::NonLoop],
            "f(t,s(x)) -> f(nat(x),x)  nat(0) -> t  nat(s(x)) -> nat(x)"
        ),
        Verdict::Maybe
    );
}

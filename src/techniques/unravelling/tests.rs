use super::*;
use crate::budget::Budget;
use crate::proof::{Technique, Verdict};
use crate::testing::kinds::*;
use crate::testing::*;
use crate::text::join;

const VARIANTS: [Variant; 3] = [Variant::Plain, Variant::Pruned, Variant::Frozen];

fn unravelled(text: &str, variant: Variant) -> String {
    join(
        Unravelling::of(&conditional(text), variant, &Budget::unlimited())
            .unwrap()
            .rules,
        "  ",
    )
}

#[test]
fn a_recursive_condition_terminates_on_a_smaller_term() {
    let question = conditional("even(0) -> true; even(s(x)) -> false | even(x) -> true");
    separates_on(
        &[unravel(Variant::Plain), SUBTERM],
        &[SUBTERM, REMOVAL],
        &question,
    );
}

#[test]
fn a_symbol_keeps_the_variables_that_are_needed_later() {
    assert_eq!(
        unravelled("f(x,y) -> z | g(x) -> y | h(y) -> z", Variant::Plain),
        "f(x,y) -> U1(g(x),y)  U1(y,y) -> U2(h(y))  U2(z) -> z"
    );
    assert_eq!(
        unravelled("g(x) -> a | x -><- b", Variant::Plain),
        "g(x) -> U1(x)  U1(y) -> U2(b,y)  U2(y,y) -> a"
    );
    assert_eq!(
        unravelled("U1(x) -> a | x -> b", Variant::Plain),
        "U1(x) -> U1'(x)  U1'(b) -> a"
    );
}

#[test]
fn an_infeasible_condition_is_still_evaluated() {
    assert_eq!(
        unravelled("g(x) -> g(x) | s(x) -> 0", Variant::Pruned),
        "g(x) -> U1(s(x),x)"
    );
    for text in [
        "g(x) -> a | s(g(x)) -> 0",
        "a -> b | c -><- s(a)",
        "a -> a | b -> c; b -> c | d -> d",
    ] {
        assert!(relation::loops(&conditional(text)));
        for variant in VARIANTS {
            let techniques = [unravel(variant), SUBTERM, Technique::by(SUM)];
            assert_eq!(
                settle(&techniques, &conditional(text)),
                Verdict::Maybe,
                "{text}"
            );
        }
    }
}

#[test]
fn only_the_variables_that_wait_for_a_condition_are_frozen() {
    let question = conditional("g(x) -> f(x,x) | x -> b");
    let problem = Problem::System(question);
    let step: Unravelling = find(unravel(Variant::Frozen), &problem).unwrap();
    let rest = left_by(&step, &problem);
    let frozen = Vec::from_iter(rest.question().replacement_map().unwrap().frozen());
    assert_eq!(format!("{frozen:?}"), "[(U1, [1])]");
}

#[test]
fn changed_rules_are_rejected() {
    let problem = Problem::System(conditional("g(x) -> g(x) | x -> a | s(x) -> 0"));
    let wrong = "these are not the unravelled rules";
    for variant in VARIANTS {
        let other = if variant == Variant::Plain {
            Variant::Pruned
        } else {
            Variant::Plain
        };
        rejects(
            &find::<Unravelling>(unravel(variant), &problem).unwrap(),
            &problem,
            &[
                (&|step| drop(step.rules.pop()), wrong),
                (&|step| step.variant = other, wrong),
            ],
        );
    }
    let unbound = Problem::System(conditional("a -> b | g(x) -> c"));
    let step = Unravelling::of(unbound.question(), Variant::Plain, &Budget::unlimited()).unwrap();
    assert_eq!(verify(&step, &unbound), Err("the variable condition fails"));
}

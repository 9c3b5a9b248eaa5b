use super::*;
use crate::proof::{Technique, Verdict};
use crate::testing::kinds::outermost;
use crate::testing::*;

const LABELS: [Labels; 2] = [Labels::Marks, Labels::Shapes];
const BLOCKED: &str = "a -> g(a)  g(g(x)) -> b";

#[test]
fn a_redex_above_stops_the_growth_below() {
    let order = Technique::by(SUM);
    for labels in LABELS {
        separates_on(
            &[extension(labels), order],
            &[RELAXATION, order],
            &outermost(BLOCKED),
        );
    }
}

#[test]
fn outermost_loops_survive() {
    for text in [
        // The loop is at the root, with no symbol of the system above it.
        "a -> b  b -> a  g(a) -> c  g(b) -> c",
        // A left side with a repeated variable blocks only equal arguments.
        "f(x,x) -> c  f(b,d) -> f(a,d)  a -> b",
        // The step makes a redex two levels up.
        "g(h(b)) -> g(h(a))  a -> b",
    ] {
        assert!(relation::loops(&outermost(text)));
        for labels in LABELS {
            let techniques = [extension(labels), REMOVAL, SUBTERM, Technique::by(SUM)];
            assert_eq!(
                settle(&techniques, &outermost(text)),
                Verdict::Maybe,
                "{text}"
            );
        }
    }
}

#[test]
fn changed_rules_and_maps_are_rejected() {
    let (problem, wrong) = (
        Problem::System(outermost(BLOCKED)),
        "these are not the marked rules",
    );
    let freezes_more = |step: &mut Extension| {
        step.map
            .0
            .insert(crate::trs::Symbol::new("g", 1), Vec::new());
    };
    rejects(
        &find::<Extension>(extension(Labels::Marks), &problem).unwrap(),
        &problem,
        &[
            (&|step| drop(step.rules.pop()), wrong),
            (&freezes_more, wrong),
            (&|step| step.labels = Labels::Shapes, wrong),
        ],
    );
}

use super::definition::{Inference, RIGHT};
use super::*;
use crate::budget::MILLISECOND;
use crate::proof::Verdict;
use crate::techniques::Disproof;
use crate::testing::*;

#[test]
fn pattern_rules_disprove_what_has_no_loop() {
    for text in [
        "f(t,x) -> f(nat(x),s(x))  nat(0) -> t  nat(s(x)) -> nat(x)",
        "f(t,x) -> f(pos(x),dbl(x))  pos(s(x)) -> t  dbl(0) -> 0  dbl(s(x)) -> s(s(dbl(x)))",
        "f(0,y) -> f(s(y),s(y))  f(s(x),y) -> f(x,y)",
        // The recursive rule resets an argument.
        "f(0,y,z) -> f(s(y),s(y),z)  f(s(x),y,h(z)) -> f(x,y,h(h(0)))",
        // The base of the tower is larger than a constant.
        "f(h(0),y) -> f(s(y),s(y))  f(s(x),y) -> f(x,y)",
    ] {
        assert_eq!(decide(&[PATTERN], text), Verdict::No, "{text}");
    }
    assert_eq!(
        decide(
            &[PATTERN],
            "f(t,s(x)) -> f(nat(x),x)  nat(0) -> t  nat(s(x)) -> nat(x)"
        ),
        Verdict::Maybe
    );
}

#[test]
fn a_pattern_rule_must_follow_from_its_inferences() {
    let text = include_str!("../../../examples/no-loop.trs");
    let found: NonLoop = find(PATTERN, &scc(text)).unwrap();
    let (wrong, not_later) = (
        "an inference of the pattern rule is wrong",
        "the pattern rule reaches no later member",
    );
    let forgetful = Inference::Irrelevant {
        side: RIGHT,
        pumping: Subst::default(),
        closing: Subst::default(),
    };
    let changes: [Tampering<NonLoop>; 5] = [
        (&|found| found.shift += 1, not_later),
        (&|found| found.factor += 1, not_later),
        (
            &|found| {
                found
                    .derivation
                    .inferences
                    .retain(|inference| !matches!(inference, Inference::Narrow(..)))
            },
            wrong,
        ),
        (
            &|found| found.derivation.inferences.push(forgetful.clone()),
            wrong,
        ),
        (
            &|found| drop(found.round.steps.remove(0)),
            "the steps shown are not those of the pattern rule",
        ),
    ];
    let refutes = |found: &dyn Disproof, question| found.refutes(question);
    let (full, innermost) = (system(text), innermost(text));
    for (change, reason) in changes {
        let mut changed = found.clone();
        change(&mut changed);
        assert_eq!(refutes(&changed, &full), Err(reason));
    }
    assert_eq!(refutes(&found, &full), Ok(()));
    assert_eq!(
        refutes(&found, &innermost),
        Err("the step is not known to be valid for this question")
    );
}

/// A few layers of the wide context have billions of symbols.
#[test]
fn a_pattern_that_is_huge_as_a_tree_is_not_walked() {
    let wide = crate::text::join(["x"; 80], ",");
    let text = format!(
        "a(a(b(b(x)))) -> b(b(b(a(a(a(x))))))  a(a(b(b(x)))) -> a(e)  g(c({wide})) -> g(x)"
    );
    assert_eq!(
        verdict_by(&[PATTERN], system(&text), 20 * MILLISECOND),
        Verdict::Maybe
    );
}

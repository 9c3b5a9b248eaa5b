use super::definition::{Inference, RIGHT};
use super::*;
use crate::budget::MILLISECOND;
use crate::document::{Expr, Inline};
use crate::proof::Verdict;
use crate::techniques::Disproof;
use crate::testing::{find, *};
use crate::trs::{Term, matching};

const OUTRUNNING: &str =
    "f(t,x,y) -> f(lt(y,x),dbl(x),s(y))  lt(0,s(x)) -> t  lt(s(x),s(y)) -> lt(x,y)
    dbl(0) -> 0  dbl(s(x)) -> s(s(dbl(x)))";
const MULTIPLYING: &str = "f(t,x) -> f(nat(x),mul(x,s(s(0))))  nat(s(0)) -> t  nat(s(x)) -> nat(x)
    mul(0,y) -> 0  mul(s(x),y) -> add(y,mul(x,y))  add(0,y) -> y  add(s(x),y) -> s(add(x,y))";

#[test]
fn pattern_rules_disprove_what_has_no_loop() {
    for text in [
        "f(t,x) -> f(nat(x),s(x))  nat(0) -> t  nat(s(x)) -> nat(x)",
        "f(t,x) -> f(pos(x),dbl(x))  pos(s(x)) -> t  dbl(0) -> 0  dbl(s(x)) -> s(s(dbl(x)))",
        "f(0,y) -> f(s(y),s(y))  f(s(x),y) -> f(x,y)",
        // One tower grows faster than the other, so its base takes up the difference.
        OUTRUNNING,
        // The context of the recursive call must be evaluated.
        MULTIPLYING,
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

/// The term that an expression with towers stands for.
fn member(expr: &Expr, n: usize, hole: Option<&Term>) -> Term {
    match expr {
        Expr::Var(x) => Term::Var(*x),
        Expr::Hole => hole.unwrap().clone(),
        Expr::Apply(f, args) => Term::app(*f, args.iter().map(|arg| member(arg, n, hole))),
        Expr::Tower { context, base } => (0..n).fold(member(base, n, None), |inner, _| {
            member(context, n, Some(&inner))
        }),
        other => panic!("{other:?} is no term"),
    }
}

#[test]
fn the_terms_shown_for_every_n_are_those_of_real_steps() {
    for text in [
        "f(t,x) -> f(nat(x),s(x))  nat(0) -> t  nat(s(x)) -> nat(x)",
        "f(t,x) -> f(pos(x),dbl(x))  pos(s(x)) -> t  dbl(0) -> 0  dbl(s(x)) -> s(s(dbl(x)))",
        "f(0,y) -> f(s(y),s(y))  f(s(x),y) -> f(x,y)",
        "f(0,y,z) -> f(s(y),s(y),z)  f(s(x),y,h(z)) -> f(x,y,h(h(0)))",
        OUTRUNNING,
        MULTIPLYING,
    ] {
        let (found, trs): (NonLoop, _) = (find(PATTERN, &scc(text)).unwrap(), &system(text).trs);
        let lines = found.passages(trs).remove(0).judgements;
        let shown =
            lines
                .iter()
                .filter(|line| line.depth == 0)
                .map(|line| match line.claim.0.last() {
                    Some(Inline::Math(expr)) => expr,
                    other => panic!("{other:?} is no term"),
                });
        let shown = Vec::from_iter(shown);
        assert!(shown.len() > 2, "{text}");
        for n in 0..4 {
            let mut steps = Sequence::new(member(shown[0], n, None));
            for (position, rule) in found.derivation.moves(trs, n).unwrap() {
                steps.extend(position, &rule, usize::MAX).unwrap();
            }
            let mut terms = (0..=steps.steps.len()).map(|i| steps.term(i));
            let is_passed = |expr: &&Expr| terms.any(|term| *term == member(expr, n, None));
            assert!(
                shown.iter().all(is_passed) && terms.next().is_none(),
                "{text}, n = {n}"
            );
            let later = member(shown[0], found.factor * n + found.shift, None);
            assert!(matching(&later, steps.end().at(&found.position).unwrap()).is_some());
        }
    }
}

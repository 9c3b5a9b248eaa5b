use super::*;
use crate::budget::Budget;
use crate::proof::Verdict;
use crate::prover::Settings;
use crate::techniques::closedness::{Closed, Kind};
use crate::techniques::confluence::joins::{Join, Pairs};
use crate::techniques::knuth_bendix::Joinable;
use crate::techniques::orthogonality::Orthogonal;
use crate::techniques::{Describe, Step};
use crate::testing::{innermost, narrated, prove, rejects, rule, run, term, verify};
use crate::trs::{Reach, Trs};

pub const OTHER_PAIRS: &str = "these are not the critical pairs of the rules";
pub const NO_STEP: &str = "a joining step is no rewrite step";
pub const TOO_MANY: &str = "a critical pair takes more steps than the criterion allows";
pub const NOT_LEFT_LINEAR: &str = "a rule is not left-linear";

pub fn applies(technique: Technique, text: &str) -> bool {
    let (problem, budget) = (problem(text), Budget::unlimited());
    run(
        technique,
        &problem,
        problem.question(),
        &Default::default(),
        &budget,
    )
    .is_ok()
}

/// Some join of each pair, whatever its shape.
pub fn any_joins(pairs: Pairs, trs: &Trs) -> Vec<Join> {
    let (budget, reach) = (
        Budget::unlimited(),
        Reach {
            steps: 9,
            terms: 99,
        },
    );
    let join = |pair: crate::trs::CriticalPair| Join {
        paths: trs.join(pair.sides(), reach, &budget).unwrap().unwrap(),
        pair,
    };
    pairs
        .of(trs, &budget)
        .unwrap()
        .into_iter()
        .map(join)
        .collect()
}

#[test]
fn each_closedness_has_a_system_of_its_own() {
    let criteria = [ORTHOGONALITY, STRONG, PARALLEL, DEVELOPMENT];
    for (text, expected) in [
        ("or(t,x) -> t  or(x,t) -> t  w(x) -> w(w(x))", [true; 4]),
        (
            "f(f(x,y),z) -> f(x,f(y,z))  f(x,y) -> f(y,x)",
            [false, true, false, false],
        ),
        (
            "a -> b  a -> c  b -> d  c -> d  e(x) -> p(x,x)",
            [false, false, true, false],
        ),
        (
            "f(a) -> p(c,c)  a -> b  f(b) -> p(c,c)  b -> c  f(x) -> p(x,x)",
            [false; 4],
        ),
        (
            "f(a) -> p(b,b)  a -> b  b -> a  f(x) -> p(x,x)",
            [false, false, true, true],
        ),
        (
            "f(g(a)) -> p(c,c)  g(a) -> k(b)  f(k(x)) -> p(x,x)  b -> c",
            [false, false, false, true],
        ),
        (HUET, [false; 4]),
        (KLEENE, [false; 4]),
    ] {
        assert_eq!(criteria.map(|it| applies(it, text)), expected, "{text}");
    }
}

#[test]
fn orthogonality_is_checked() {
    let (step, own) = found::<Orthogonal>(ORTHOGONALITY, "or(t,x) -> t  or(x,t) -> t");
    rejects(&step, &own, &[(&|it| it.0.clear(), OTHER_PAIRS)]);
    assert_eq!(
        verify(&Orthogonal(Vec::new()), &problem(HUET)),
        Err(NOT_LEFT_LINEAR)
    );
    let kleene = problem(KLEENE);
    let joined = Orthogonal(any_joins(Pairs::Listed, kleene.trs()));
    assert_eq!(
        verify(&joined, &kleene),
        Err("a critical pair has different sides")
    );
}

#[test]
fn knuth_and_bendix_need_every_join_and_leave_termination() {
    let text = "f(f(x,y),z) -> f(x,f(y,z))  f(e,x) -> x";
    let (step, own) = found::<Joinable>(KNUTH_BENDIX, text);
    assert!(step.leaves(&own).unwrap() == [Problem::System(system(text))]);
    rejects(
        &step,
        &own,
        &[
            (&|it| _ = it.0.pop(), OTHER_PAIRS),
            (&|it| it.0[0].pair.steps[0].result = term("e"), OTHER_PAIRS),
            (&|it| it.0[0].paths.swap(0, 1), NO_STEP),
            (
                &|it| it.0[0].paths[0].steps[0].rule = rule("x -> x"),
                NO_STEP,
            ),
            (
                &|it| it.0[0].paths[0].steps.clear(),
                "the sides of a critical pair do not meet",
            ),
        ],
    );
    let evidence = narrated(step.evidence(&own));
    assert!(
        evidence.contains("f(f(e,y),z) | both sides reach f(y,z)"),
        "{evidence}"
    );
    let unknown = Err("the step is not known to be valid for this question");
    assert_eq!(verify(&step, &Problem::System(system(text))), unknown);
    let innermost = innermost(text).with_goal(Goal::Confluence);
    assert_eq!(verify(&step, &Problem::System(innermost)), unknown);
}

#[test]
fn a_join_of_the_wrong_shape_is_no_closing() {
    let claim = |kind: Kind, text| {
        let problem = problem(text);
        let joins = any_joins(kind.pairs(), problem.trs()).into_iter();
        let copies = if kind == Kind::Strong { 2 } else { 1 };
        let joins = joins.flat_map(|it| vec![it; copies]).collect();
        verify(&Closed { kind, joins }, &problem)
    };
    for kind in [Kind::Strong, Kind::Parallel, Kind::Development] {
        assert_eq!(claim(kind, KLEENE), Err(TOO_MANY));
        assert_eq!(claim(kind, HUET), Err(kind.linearity().refusal()));
    }
    // The second step is at a redex that the first has made.
    let created = "f(a) -> d  a -> b  f(b) -> g(c)  g(c) -> d";
    assert_eq!(claim(Kind::Development, created), Err(TOO_MANY));
    assert_eq!(
        claim(Kind::Strong, "f(x) -> g(x,x)"),
        Err("a rule is not linear")
    );
    let nested = "h(f(a)) -> g(c)  f(a) -> b  h(b) -> g(c)  b -> c  h(c) -> g(c)";
    let (step, own) = found::<Closed>(DEVELOPMENT, nested);
    let made_first = |it: &mut Closed| {
        let path = &mut it.joins[0].paths[0];
        path.steps.clear();
        path.extend(vec![0], &rule("b -> c"), 9).unwrap();
        path.extend(vec![], &rule("h(c) -> g(c)"), 9).unwrap();
    };
    rejects(
        &step,
        &own,
        &[
            (&made_first, TOO_MANY),
            (&|it| _ = it.joins.pop(), OTHER_PAIRS),
        ],
    );
}

#[test]
fn convergence_fails_by_a_loop_or_by_a_fork() {
    let outcome = |text| {
        let conclusion = prove(
            system(text).with_goal(Goal::Convergence),
            &Settings::default(),
        );
        let is_fork = conclusion.proof.disproof().map(|it| it.fork().is_some());
        (conclusion.verdict, is_fork)
    };
    assert_eq!(outcome("f(f(x)) -> f(x)"), (Verdict::Yes, None));
    assert_eq!(outcome("f(f(x)) -> g(x)"), (Verdict::No, Some(true)));
    assert_eq!(outcome("f(x,y) -> f(y,x)"), (Verdict::No, Some(false)));
    assert_eq!(outcome("f(x) -> f(y)"), (Verdict::No, Some(false)));
}

#[test]
fn a_loop_does_not_refute_confluence() {
    // Knuth and Bendix's criterion does not see this loop, and leaves the termination.
    let text = "f(a,b,x) -> f(x,x,x)  g(x,y) -> x  g(x,y) -> y";
    let conclusion = prove(system(text), &Settings::default());
    let disproof = conclusion.proof.disproof().unwrap();
    assert!(disproof.refutes(&confluence(text)).is_err());
    assert_eq!(
        disproof.refutes(&system(text).with_goal(Goal::Convergence)),
        Ok(())
    );
}

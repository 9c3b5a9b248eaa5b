//! The checker must reject each way of cheating, and for the right reason.

use super::*;
use crate::budget::Budget;
use crate::dp::{Rewriting, Transformation};
use crate::orders::{
    Affine, Filter, MINUS_INFINITY, Matrices, Order, Polynomial, Polynomials, Semiring,
};
use crate::prover::Settings;
use crate::testing::*;
use crate::trs::{Rule, Symbol};

fn proof_of(text: &str) -> Proof {
    prove(
        system(text),
        &Settings {
            threads: Some(1),
            ..Settings::default()
        },
    )
    .proof
}

fn verdict_on(proof: &Proof) -> Result<Verdict, &'static str> {
    check(proof, &Budget::unlimited())
}

/// Changes every step that `tamper` wants to, and nothing else.
fn tampered(text: &str, tamper: impl Fn(&mut Step)) -> Result<Verdict, &'static str> {
    let mut proof = proof_of(text);
    assert_ne!(verdict_on(&proof), Ok(Verdict::Maybe));
    for attempt in proof.nodes.iter_mut().flat_map(|node| &mut node.attempts) {
        if let Outcome::Applied(step, _) = &mut attempt.outcome {
            tamper(Arc::make_mut(step));
        }
    }
    verdict_on(&proof)
}

/// A proof that claims `step` for `problem`, and nothing to be left after it.
fn claim(problem: Problem, step: Step) -> Result<Verdict, &'static str> {
    let applied = |step, children| {
        let outcome = Outcome::Applied(Arc::new(step), children);
        vec![Attempt {
            technique: Technique::Graph,
            outcome,
            statistics: None,
            time: Duration::ZERO,
            cached: false,
        }]
    };
    let mut proof = Proof::new(problem.clone());
    for child in step.subproblems(&problem).unwrap() {
        proof.nodes.push(Node {
            problem: child,
            parent: Some(ROOT),
            attempts: applied(Step::SizeChange, Vec::new()),
        });
    }
    proof.nodes[ROOT].attempts = applied(step, (1..proof.nodes.len()).collect());
    verdict_on(&proof)
}

fn scc(text: &str) -> Problem {
    Problem::Scc(dp_problem(&system(text)))
}

fn removing_all(problem: &Problem, order: Order) -> Reduction {
    Reduction {
        order,
        usable: Default::default(),
        removed: problem.pairs().iter().cloned().collect(),
    }
}

#[test]
fn a_changed_order_or_usable_rule_is_rejected() {
    let drop_all = |step: &mut Step| {
        if let Step::ReductionPair(Reduction {
            order: Order::Path(order),
            ..
        }) = step
        {
            order
                .filtering
                .0
                .values_mut()
                .for_each(|filter| *filter = Filter::Keep(Vec::new()));
            order.levels.clear();
        }
    };
    assert_eq!(
        tampered(DIV, drop_all),
        Err("a pair or usable rule does not decrease")
    );
    let forget_rules = |step: &mut Step| {
        if let Step::ReductionPair(reduction) = step {
            reduction.usable.pop();
        }
    };
    assert_eq!(
        tampered(QUOT, forget_rules),
        Err("a usable rule is missing")
    );
}

#[test]
fn a_step_must_be_followed_by_what_it_leaves() {
    let remove_less = |step: &mut Step| {
        if let Step::ReductionPair(reduction) = step {
            reduction.removed.clear();
        }
    };
    assert_eq!(
        tampered(QUOT, remove_less),
        Err("a step is followed by the wrong problems")
    );
}

#[test]
fn pairs_and_cycles_cannot_be_left_out() {
    let none = || Step::DependencyPairs {
        pairs: Default::default(),
        innermost: false,
    };
    assert_eq!(
        claim(Problem::System(system("f(x) -> f(x)")), none()),
        Err("a dependency pair is missing")
    );
    assert_eq!(
        claim(Problem::System(system("f(x) -> g(y)")), none()),
        Err("the variable condition fails")
    );

    let problem = scc("f(x) -> g(x)  g(x) -> f(x)");
    let graph = crate::dp::Graph::new(problem.dp().unwrap(), &Budget::unlimited()).unwrap();
    let split = |pairs: &[usize]| {
        Step::Graph(
            graph.clone(),
            pairs
                .iter()
                .map(|&i| crate::dp::Component {
                    pairs: vec![i],
                    cyclic: false,
                })
                .collect(),
        )
    };
    assert_eq!(
        claim(problem.clone(), split(&[0, 1])),
        Err("a cycle is not within one component")
    );
    assert_eq!(
        claim(problem.clone(), split(&[0])),
        Err("a pair is in no component")
    );
    assert_eq!(
        claim(problem, Step::SizeChange),
        Err("some cycle shrinks no argument")
    );
}

#[test]
fn interpretations_must_be_reduction_pairs() {
    let problem = scc("f(x) -> f(s(x))");
    let (f, s) = (problem.pairs()[0].lhs.root().unwrap(), Symbol::new("s", 1));
    let linear = |coefficient, constant| {
        vec![Polynomial::new([
            (vec![0], coefficient),
            (vec![], constant),
        ])]
    };
    let polynomials = |of_f, of_s| {
        Order::Polynomial(Polynomials {
            functions: [(f, of_f), (s, of_s)].into_iter().collect(),
            unit: 1,
        })
    };
    let with = |order| {
        claim(
            problem.clone(),
            Step::ReductionPair(removing_all(&problem, order)),
        )
    };
    assert_eq!(
        with(polynomials(linear(-1, 9), linear(1, 1))),
        Err("the order is not a reduction pair")
    );
    assert_eq!(
        with(polynomials(linear(1, 0), linear(1, -1))),
        Err("a pair or usable rule does not decrease")
    );

    let shift = |n| Affine {
        constant: vec![vec![MINUS_INFINITY]],
        coefficients: vec![(0, vec![vec![n]])],
    };
    let below_zero = Matrices {
        semiring: Semiring::Arctic,
        dimension: 1,
        functions: [(f, shift(0)), (s, shift(-1))].into_iter().collect(),
    };
    assert_eq!(
        with(Order::Matrix(below_zero)),
        Err("the order is not a reduction pair")
    );

    let blind = removing_all(&problem, polynomials(linear(1, 0), linear(0, 0)));
    assert_eq!(
        claim(problem.clone(), Step::RuleRemoval(blind)),
        Err("the order is not monotone")
    );
}

#[test]
fn transformations_keep_their_side_conditions() {
    let problem = scc(TOYAMA);
    let replace = |how| {
        Step::Transformation(vec![crate::dp::Replacement {
            pair: problem.pairs()[0].clone(),
            how,
            by: Vec::new(),
        }])
    };
    assert_eq!(
        claim(
            problem.clone(),
            replace(Transformation::Narrowing(Vec::new()))
        ),
        Err("a transformation does not apply")
    );
    assert_eq!(
        claim(problem.clone(), replace(Transformation::Instantiation)),
        Err("a transformed pair is missing")
    );
    assert_eq!(
        claim(problem, Step::Innermost),
        Err("innermost chains do not suffice")
    );
    assert_eq!(
        claim(
            Problem::System(system("a(x) -> a(x)")),
            Step::Reversal(Vec::new())
        ),
        Err("the reversal is wrong")
    );
}

#[test]
fn a_loop_must_replay() {
    let changes: [fn(&mut Loop); 4] = [
        |found| found.steps.clear(),
        |found| drop(found.steps.remove(0)),
        |found| found.position = vec![0],
        |found| found.steps[0].rule = Rule::new(found.start.clone(), found.steps[0].result.clone()),
    ];
    for change in changes {
        assert_eq!(
            tampered(TOYAMA, |step| if let Step::Loop(found) = step {
                change(found)
            }),
            Err("the loop does not replay")
        );
    }
    let mut proof = proof_of(TOYAMA);
    proof.nodes[ROOT].problem = Problem::System(Rewriting::of(rules(TOYAMA), true));
    assert_eq!(verdict_on(&proof), Err("the loop does not replay"));
}

#[test]
fn a_pattern_rule_must_follow_from_its_inferences() {
    let changes: [fn(&mut NonLoop); 4] = [
        |pattern| pattern.shift += 1,
        |pattern| pattern.factor += 1,
        |pattern| {
            pattern
                .derivation
                .inferences
                .retain(|inference| !matches!(inference, Inference::Narrow(..)))
        },
        |pattern| {
            pattern.derivation.inferences.push(Inference::Irrelevant {
                side: RIGHT,
                pumping: Default::default(),
                closing: Default::default(),
            })
        },
    ];
    for change in changes {
        let tamper = |step: &mut Step| {
            if let Step::Loop(Loop {
                pattern: Some(pattern),
                ..
            }) = step
            {
                change(pattern);
            }
        };
        assert_eq!(
            tampered(include_str!("../../examples/no-loop.trs"), tamper),
            Err("the loop does not replay")
        );
    }
}

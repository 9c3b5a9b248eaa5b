//! Ways to run single techniques, and the families of orders that the tests search.

mod encodings;
mod techniques;

use super::*;
use crate::dp::DpProblem;
use crate::orders::{Filter, Relation, Semiring};
use crate::proof::Technique::ReductionPair;
use crate::proof::{
    self, Attempt, Branches, MatrixShape, Node, Outcome, PolynomialShape, Proof, Template, Verdict,
};
use crate::sat::Optimisations;
use crate::testing::*;
use crate::trs::{Rule, Symbol};
use proptest::prelude::*;
use std::sync::Arc;
use std::time::Duration;

const LINEAR: PolynomialShape = PolynomialShape {
    coefficient: 2,
    constants: (0, 3),
    bound: 12,
    products: false,
    halves: false,
    max: Branches::None,
};
const MAX: PolynomialShape = PolynomialShape {
    coefficient: 1,
    max: Branches::Duplicating,
    ..LINEAR
};

const fn matrix(semiring: Semiring, dimension: usize, low: i32) -> Template {
    Template::Matrix(MatrixShape {
        semiring,
        dimension,
        entries: (low, 1),
        bound: 5,
    })
}

const LPO: Template = Template::Lpo;
const SUBTERM: Template = Template::Subterm;
const RPO: Template = Template::Rpo;
const WPO: Template = Template::Wpo(MAX);
const SUM: Template = Template::Polynomial(LINEAR);
const MAXIMUM: Template = Template::Polynomial(MAX);
const NEGATIVE: Template = Template::Polynomial(PolynomialShape {
    constants: (-2, 2),
    ..LINEAR
});
const PRODUCT: Template = Template::Polynomial(PolynomialShape {
    products: true,
    coefficient: 1,
    ..LINEAR
});
const RATIONAL: Template = Template::Polynomial(PolynomialShape {
    halves: true,
    coefficient: 4,
    ..LINEAR
});
const NATURAL_MATRIX: Template = matrix(Semiring::Natural, 2, 0);
const BELOW_ZERO: Template = matrix(Semiring::Arctic, 1, -1);
const ARCTIC_MATRIX: Template = matrix(Semiring::Arctic, 2, 0);
const TEMPLATES: [Template; 12] = [
    LPO,
    SUBTERM,
    RPO,
    WPO,
    SUM,
    MAXIMUM,
    NEGATIVE,
    PRODUCT,
    RATIONAL,
    NATURAL_MATRIX,
    BELOW_ZERO,
    ARCTIC_MATRIX,
];

fn run(
    technique: Technique,
    problem: &Problem,
    input: &Rewriting,
    options: &LpoOptions,
    budget: &Budget,
) -> Found {
    apply(
        technique,
        problem,
        &Context {
            input,
            options,
            innermost: true,
            budget,
        },
        &mut Session::default(),
    )
    .0
}

fn step(technique: Technique, problem: &DpProblem, options: &LpoOptions) -> Option<Step> {
    run(
        technique,
        &Problem::Scc(problem.clone()),
        &problem.rewriting,
        options,
        &Budget::unlimited(),
    )
    .unwrap()
}

/// The checker's verdict on what these techniques alone achieve, each tried in turn on each problem.
fn by(techniques: &[Technique], input: Arc<Rewriting>, limit: Duration) -> Verdict {
    let (mut proof, mut id) = (Proof::new(Problem::System(input.clone())), 0);
    while let Some(problem) = proof
        .nodes
        .get(id)
        .filter(|_| id < 40)
        .map(|node| node.problem.clone())
    {
        let candidates = match problem {
            Problem::System(_) if id == 0 => [techniques, &[Technique::DependencyPairs]].concat(),
            Problem::System(_) => vec![Technique::DependencyPairs],
            Problem::Pairs(_) => vec![Technique::Graph],
            Problem::Scc(_) => techniques.to_vec(),
        };
        let fits = |technique: &Technique| {
            problem.dp().is_some() || !matches!(technique, ReductionPair(_))
        };
        let attempt = |technique| {
            Some((
                technique,
                run(
                    technique,
                    &problem,
                    &input,
                    &LpoOptions::default(),
                    &Budget::new(limit),
                )
                .ok()??,
            ))
        };
        if let Some((technique, step)) = candidates.into_iter().filter(fits).find_map(attempt) {
            let first = proof.nodes.len();
            proof.nodes.extend(
                step.subproblems(&problem)
                    .unwrap()
                    .into_iter()
                    .map(|problem| Node {
                        problem,
                        parent: Some(id),
                        attempts: Vec::new(),
                    }),
            );
            let outcome = Outcome::Applied(Arc::new(step), (first..proof.nodes.len()).collect());
            proof.nodes[id].attempts.push(Attempt {
                technique,
                outcome,
                statistics: None,
                time: Duration::ZERO,
                cached: false,
            });
        }
        id += 1;
    }
    proof::check(&proof, &Budget::unlimited()).unwrap()
}

fn decide(techniques: &[Technique], text: &str) -> Verdict {
    by(techniques, system(text), Duration::from_secs(100))
}

/// `stronger` proves the system and `weaker` does not.
#[track_caller]
fn separates(stronger: &[Technique], weaker: &[Technique], text: &str) {
    assert_eq!(
        (decide(stronger, text), decide(weaker, text)),
        (Verdict::Yes, Verdict::Maybe)
    );
}

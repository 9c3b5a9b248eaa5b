//! Ways to run single techniques, and the families of orders that the tests search.

use super::{rules, system};
use crate::budget::{Budget, Work};
use crate::orders::matrix::{MatrixShape, Semiring};
use crate::orders::path::PathShape;
use crate::orders::polynomial::{Branches, PolynomialShape};
use crate::orders::{LpoOptions, Template};
use crate::problem::{Problem, Question};
use crate::proof::{self, Attempt, Node, Outcome, Proof, Technique, Verdict};
use crate::techniques::dependency_pairs::ChainStrategy;
use crate::techniques::reduction_pair::{Demand, OrderFormula};
use crate::techniques::*;
use std::any::Any;
use std::sync::Arc;

const MAX: PolynomialShape = PolynomialShape::maximum(Branches::Duplicating, 3, 12);

const fn matrix(semiring: Semiring, dimension: usize, low: i32) -> Template {
    Template::Matrix(MatrixShape::new(semiring, dimension, (low, 1), 5))
}

pub const LPO: Template = Template::LPO;
pub const RPO: Template = Template::Path(PathShape::Rpo);
pub const WPO: Template = Template::Path(PathShape::Wpo(MAX));
pub const SUM: Template = Template::Polynomial(PolynomialShape::linear(2, (0, 3), 12));
pub const PLAIN_SUM: Template = Template::Polynomial(PolynomialShape::linear(1, (0, 3), 12));
pub const MAXIMUM: Template = Template::Polynomial(MAX);
pub const NEGATIVE: Template = Template::Polynomial(PolynomialShape::linear(2, (-2, 2), 12));
pub const PRODUCT: Template = Template::Polynomial(PolynomialShape::products(1, 3, 12));
pub const RATIONAL: Template = Template::Polynomial(PolynomialShape::halves(4, 3, 12));
pub const NATURAL_MATRIX: Template = matrix(Semiring::Natural, 2, 0);
pub const BELOW_ZERO: Template = matrix(Semiring::Arctic, 1, -1);
pub const ARCTIC_MATRIX: Template = matrix(Semiring::Arctic, 2, 0);
pub const TEMPLATES: [Template; 11] = [
    LPO,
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

pub const PAIRS: Technique =
    Technique::DependencyPairs(dependency_pairs::Search(ChainStrategy::AsAsked));
pub const GRAPH: Technique = Technique::Graph(dependency_graph::Search);
pub const SUBTERM: Technique = Technique::Subterm(subterm::Search);
pub const SIZE_CHANGE: Technique = Technique::SizeChange(size_change::Search);
pub const INNERMOST: Technique = Technique::Innermost(innermost::Search);
pub const REMOVAL: Technique = Technique::RuleRemoval(rule_removal::Search(SUM));
pub const TRANSFORMATION: Technique = Technique::Transformation(transformation::Search);
pub const LOOP: Technique = Technique::Loop(loops::Search::Unfolding);
pub const PATTERN: Technique = Technique::Pattern(patterns::Search);

pub fn run(
    technique: Technique,
    problem: &Problem,
    input: &Question,
    options: &LpoOptions,
    budget: &Budget,
) -> Found {
    let session = &mut Session::default();
    technique.attempt(
        problem,
        &mut Environment {
            input,
            options,
            budget,
            session,
            choice: None,
            notes: Notes::default(),
        },
    )
}

/// The step or disproof that a complete search finds.
pub fn find_with<T: Any + Clone>(
    technique: Technique,
    problem: &Problem,
    options: &LpoOptions,
) -> Option<T> {
    let found = run(
        technique,
        problem,
        problem.question(),
        options,
        &Budget::unlimited(),
    )
    .unwrap()?;
    let found: &dyn Any = match &found {
        Discovery::Step(step) => &**step,
        Discovery::Disproof(disproof) => &**disproof,
    };
    Some(found.downcast_ref::<T>().unwrap().clone())
}

pub fn find<T: Any + Clone>(technique: Technique, problem: &Problem) -> Option<T> {
    find_with(technique, problem, &LpoOptions::default())
}

/// What the checker makes of one step.
pub fn verify(step: &dyn Step, problem: &Problem) -> Checked {
    step.leaves(problem)?;
    step.check(problem, &Budget::unlimited())
}

/// A change to a step, and why the checker must then reject it.
pub type Tampering<'a, T> = (&'a dyn Fn(&mut T), &'a str);

/// The step is accepted as it is, and rejected after each change, for the reason given.
#[track_caller]
pub fn rejects<T: Step + Clone>(step: &T, problem: &Problem, changes: &[Tampering<T>]) {
    assert_eq!(verify(step, problem), Ok(()));
    for (change, reason) in changes {
        let mut step = step.clone();
        change(&mut step);
        assert_eq!(verify(&step, problem), Err(*reason));
    }
}

/// What these techniques alone achieve, each tried in turn on each problem, and whether all
/// searches ran to their end.
pub fn prove_by(techniques: &[Technique], input: Arc<Question>, slice: Work) -> (Proof, bool) {
    const MAX_NODES: usize = 40;
    let (mut proof, mut is_complete) = (Proof::new(Problem::System(input.clone())), true);
    for id in 0..MAX_NODES {
        let Some(problem) = proof.nodes.get(id).map(|node| node.problem.clone()) else {
            return (proof, is_complete);
        };
        let candidates = match problem {
            Problem::System(_) if id == 0 => [techniques, &[PAIRS]].concat(),
            Problem::System(_) => vec![PAIRS],
            Problem::Pairs(_) => vec![GRAPH],
            Problem::Scc(_) => techniques.to_vec(),
        };
        let search = |technique| {
            let found = run(
                technique,
                &problem,
                &input,
                &LpoOptions::default(),
                &Budget::unlimited().turn(slice),
            );
            is_complete &= found.is_ok();
            Some((technique, found.ok()??))
        };
        let Some((technique, found)) = candidates.into_iter().find_map(search) else {
            continue;
        };
        let outcome = match found {
            Discovery::Disproof(disproof) => Outcome::Disproved(disproof),
            Discovery::Step(step) => {
                let first = proof.nodes.len();
                let node = |problem| Node {
                    problem,
                    parent: Some(id),
                    attempts: Vec::new(),
                };
                proof
                    .nodes
                    .extend(step.leaves(&problem).unwrap().into_iter().map(node));
                Outcome::Applied(step, (first..proof.nodes.len()).collect())
            }
        };
        proof.nodes[id]
            .attempts
            .push(Attempt::new(technique, outcome));
    }
    (proof, false)
}

pub fn verdict_by(techniques: &[Technique], input: Arc<Question>, slice: Work) -> Verdict {
    proof::check(&prove_by(techniques, input, slice).0, &Budget::unlimited()).unwrap()
}

/// MAYBE here means that every search was complete, and found nothing.
#[track_caller]
pub fn decide(techniques: &[Technique], text: &str) -> Verdict {
    let (proof, is_complete) = prove_by(techniques, system(text), Work::MAX);
    let verdict = proof::check(&proof, &Budget::unlimited()).unwrap();
    assert!(is_complete || verdict != Verdict::Maybe, "a search gave up");
    verdict
}

/// `stronger` proves the system and `weaker` does not.
#[track_caller]
pub fn separates(stronger: &[Technique], weaker: &[Technique], text: &str) {
    assert_eq!(
        (decide(stronger, text), decide(weaker, text)),
        (Verdict::Yes, Verdict::Maybe)
    );
}

pub fn orients_strictly(template: Template, goals: &str) -> bool {
    let problem = Problem::System(system(goals));
    let mut parts = OrderFormula::new(
        &problem,
        template,
        Demand::ReductionPair,
        &LpoOptions::default(),
        &Budget::unlimited(),
    )
    .unwrap();
    let all: Vec<_> = (0..rules(goals).len()).map(|i| parts.part_c(i)).collect();
    parts.solve(&all).unwrap()
}

pub fn orients_directly(template: Template, text: &str) -> bool {
    let problem = Problem::System(system(text));
    let found = find::<direct::DirectOrder>(Technique::Direct(direct::Search(template)), &problem);
    found
        .inspect(|step| assert_eq!(verify(step, &problem), Ok(())))
        .is_some()
}

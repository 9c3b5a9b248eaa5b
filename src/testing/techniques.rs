//! Ways to run single techniques, and the families of orders that the tests search.

use super::{rules, scc, system};
use crate::budget::{Budget, Work};
use crate::orders::matrix::{MatrixShape, Semiring};
use crate::orders::path::PathShape;
use crate::orders::piecewise::{Combination, PiecewiseShape};
use crate::orders::polynomial::{Branches, PolynomialShape};
use crate::orders::{LpoOptions, Order, Template};
use crate::problem::{Problem, Question, QuestionKind};
use crate::proof::{self, Attempt, Node, Outcome, Proof, Technique, Verdict};
use crate::techniques::dependency_pairs::ChainStrategy;
use crate::techniques::reduction_pair::{Demand, OrderFormula, Reduction};
use crate::techniques::*;
use crate::trs::Symbol;
use std::any::Any;
use std::sync::Arc;

impl MatrixShape {
    pub const fn new(
        semiring: Semiring,
        dimension: usize,
        entries: (i32, i32),
        bound: i32,
    ) -> Self {
        Self {
            semiring,
            dimension,
            entries,
            bound,
        }
    }
}

impl PolynomialShape {
    pub const fn maximum(max: Branches, constant: i32, bound: i32) -> Self {
        Self {
            max,
            ..Self::linear(1, (0, constant), bound)
        }
    }

    pub const fn halves(coefficient: i32, constant: i32, bound: i32) -> Self {
        Self {
            halves: true,
            ..Self::linear(coefficient, (0, constant), bound)
        }
    }

    pub const fn products(coefficient: i32, constant: i32, bound: i32) -> Self {
        Self {
            products: true,
            ..Self::linear(coefficient, (0, constant), bound)
        }
    }
}

const MAX: PolynomialShape = PolynomialShape::maximum(Branches::Duplicating, 3, 12);

const fn matrix(semiring: Semiring, dimension: usize, low: i32) -> Template {
    Template::Matrix(MatrixShape::new(semiring, dimension, (low, 1), 5))
}

pub const fn piecewise(components: &'static [Combination], least: i32) -> Template {
    Template::Piecewise(PiecewiseShape {
        components,
        constants: (least, 1),
        bound: 12,
    })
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
pub const FITTED: Template = piecewise(&[Combination::Fitted], -1);
pub const TUPLES: Template = piecewise(&[Combination::Max, Combination::Sum], -1);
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

pub const NO_RULES: Technique = Technique::NoRules(no_rules::Search);
pub const RELAXATION: Technique = Technique::Relaxation(relaxation::Search);
pub const REVERSAL: Technique = Technique::Reversal(reversal::Search);
pub const UNCURRYING: Technique = Technique::Uncurrying(uncurrying::Search);
pub const USABLE_RULES: Technique = Technique::UsableRules(usable_rules::Search);
pub const Q_REDUCTION: Technique = Technique::QReduction(q_reduction::Search);
pub const CONSTANT_REMOVAL: Technique = Technique::ConstantRemoval(constant_removal::Search);
pub const FOREIGN_RULES: Technique = Technique::ForeignRules(foreign_rules::Search);
pub const HANDOVER: Technique = Technique::Handover(handover::Search);
pub const CONSTANTS: Technique = Technique::Constants(constants::Search);
pub const SIZE: Technique = Technique::Shrinking(shrinking::Search);
pub const DECODING: Technique = Technique::Decoding(decoding::Search);
pub const ROOT_LABELLING: Technique = Technique::RootLabelling(root_labelling::Search);
pub const LABELLING: Technique = Technique::SemanticLabelling(semantic_labelling::Search(2));
pub const ARCTIC_REMOVAL: Technique = Technique::RuleRemoval(rule_removal::Search(ARCTIC_MATRIX));
pub const MATRIX_REMOVAL: Technique = Technique::RuleRemoval(rule_removal::Search(NATURAL_MATRIX));
pub const BOUNDS: Technique =
    Technique::MatchBounds(match_bounds::Search(match_bounds::Start::AllTerms));
pub const FORWARD_BOUNDS: Technique =
    Technique::MatchBounds(match_bounds::Search(match_bounds::Start::ForwardClosures));
pub const ANY_LOOP: Technique = Technique::Loop(loops::Search::UnfoldingAll);
pub const FORWARD_LOOP: Technique = Technique::Loop(loops::Search::Forward);
pub const RUNNING: Technique = Technique::Loop(loops::Search::RunningAll);
pub const SMALL_STARTS: Technique = Technique::Loop(loops::Search::SmallStarts);
pub const WORD_LOOP: Technique = Technique::Loop(loops::Search::Closures);
pub const LEMMAS: Technique = Technique::Lemmas(lemmas::Search(lemmas::Counting::Nodes));
pub const BRANCHES: Technique = Technique::LazyBranches(lazy_branches::Search);
pub const THUNKS: Technique = Technique::Thunks(thunks::Search);
pub const INCREASE: Technique = increase(1, 0);

pub const fn increase(before: usize, after: usize) -> Technique {
    Technique::BoundedIncrease(bounded_increase::Search {
        window: bounded_increase::Window { before, after },
        depth: 3,
        coefficient: 1,
    })
}

pub const fn tiles(width: usize) -> Technique {
    Technique::TileWeights(tile_weights::Search(width))
}

pub const fn sparse(width: usize) -> Technique {
    Technique::SparseTiling(sparse_tiling::Search(width))
}

pub const fn automaton(states: usize) -> Technique {
    Technique::Automaton(automata::Search(states))
}

pub const fn unravel(variant: unravelling::Variant) -> Technique {
    Technique::Unravelling(unravelling::Search(variant))
}

pub const fn extension(labels: context_extension::Labels) -> Technique {
    Technique::ContextExtension(context_extension::Search(labels))
}

pub const fn pairs_of(kind: QuestionKind) -> Technique {
    Technique::SpecialPairs(special_pairs::Search(kind))
}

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
    );
    assert!(!matches!(found, Err(Miss::Stopped(_))), "{found:?}");
    let found = found.ok()?;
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
    step.verify(problem, &Budget::unlimited())
}

/// The checker's word on an order for f# and s that is to remove the pair of `f(x) -> f(s(x))`.
pub fn claim(order: impl Fn(Symbol, Symbol) -> Order) -> Checked {
    let problem = scc("f(x) -> f(s(x))");
    let step = Reduction {
        order: order(problem.pairs()[0].lhs.root().unwrap(), Symbol::new("s", 1)),
        usable: Default::default(),
        removed: problem.pairs().iter().cloned().collect(),
    };
    verify(&step, &problem)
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
/// searches ran to their end. A system that none of them changes gets the pairs of its kind.
pub fn prove_by(techniques: &[Technique], input: Arc<Question>, slice: Work) -> (Proof, bool) {
    const MAX_NODES: usize = 40;
    let (mut proof, mut is_complete) = (Proof::new(Problem::System(input.clone())), true);
    for id in 0..MAX_NODES {
        let Some(problem) = proof.nodes.get(id).map(|node| node.problem.clone()) else {
            return (proof, is_complete);
        };
        let mut candidates = match &problem {
            Problem::System(it) => {
                [&[NO_RULES], techniques, &[PAIRS, pairs_of(it.kind())]].concat()
            }
            Problem::Pairs(_) => vec![GRAPH],
            Problem::Scc(_) => techniques.to_vec(),
        };
        // These would apply to their own results for ever.
        for above in std::iter::successors(proof.nodes[id].parent, |&id| proof.nodes[id].parent) {
            let used = proof.nodes[above].attempts[0].technique;
            let is_spent = used.nature() == Nature::Speculative && used != TRANSFORMATION;
            candidates.retain(|&technique| !is_spent || technique != used);
        }
        let search = |technique| {
            let found = run(
                technique,
                &problem,
                &input,
                &LpoOptions::default(),
                &Budget::unlimited().turn(slice),
            );
            is_complete &= !matches!(found, Err(Miss::Stopped(_)));
            Some((technique, found.ok()?))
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
    proof::check(
        &prove_by(techniques, input, slice).0,
        || 1,
        &Budget::unlimited(),
    )
    .unwrap()
}

/// MAYBE here means that every search was complete, and found nothing.
#[track_caller]
pub fn decide(techniques: &[Technique], text: &str) -> Verdict {
    settle(techniques, &system(text))
}

/// The same for a question of any kind.
#[track_caller]
pub fn settle(techniques: &[Technique], question: &Arc<Question>) -> Verdict {
    let (proof, is_complete) = prove_by(techniques, question.clone(), Work::MAX);
    let verdict = proof::check(&proof, || 1, &Budget::unlimited()).unwrap();
    assert!(is_complete || verdict != Verdict::Maybe, "a search gave up");
    verdict
}

/// `stronger` proves the system and `weaker` does not.
#[track_caller]
pub fn separates(stronger: &[Technique], weaker: &[Technique], text: &str) {
    separates_on(stronger, weaker, &system(text));
}

#[track_caller]
pub fn separates_on(stronger: &[Technique], weaker: &[Technique], question: &Arc<Question>) {
    assert_eq!(
        (settle(stronger, question), settle(weaker, question)),
        (Verdict::Yes, Verdict::Maybe)
    );
}

/// The first SCC of the pairs that the kind of `question` has.
pub fn first_scc(question: &Arc<Question>) -> Problem {
    let nodes = prove_by(&[], question.clone(), Work::MAX).0.nodes;
    let mut problems = nodes.into_iter().map(|node| node.problem);
    problems.find(|it| matches!(it, Problem::Scc(_))).unwrap()
}

/// The one problem that a step leaves.
#[track_caller]
pub fn left_by(step: &dyn Step, problem: &Problem) -> Problem {
    assert_eq!(verify(step, problem), Ok(()));
    let mut problems = step.leaves(problem).unwrap();
    assert_eq!(problems.len(), 1);
    problems.remove(0)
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

//! One row for each search. Ranks and slices were tuned by measurement, as docs/architecture.md describes.

use super::{Entry, entry, is_strings, routine, size, size_with_usable_rules};
use crate::orders::Template;
use crate::orders::kbo::KboShape;
use crate::orders::matrix::MatrixShape;
use crate::orders::matrix::Semiring::{self, Arctic, Natural};
use crate::orders::path::PathShape;
use crate::orders::piecewise::Combination::{self, Fitted, Max, Sum};
use crate::orders::piecewise::PiecewiseShape;
use crate::orders::polynomial::Branches::{Constructors, Duplicating};
use crate::orders::polynomial::PolynomialShape as Shape;
use crate::problem::{Problem, QuestionKind};
use crate::proof::Technique;
use crate::techniques::bounded_increase::Window;
use crate::techniques::context_extension::Labels;
use crate::techniques::dependency_pairs::ChainStrategy;
use crate::techniques::match_bounds::Start;
use crate::techniques::unravelling::Variant;
use crate::techniques::*;

const fn by(shape: Shape) -> Technique {
    Technique::by(Template::Polynomial(shape))
}

const fn path(shape: PathShape) -> Technique {
    Technique::by(Template::Path(shape))
}

pub const fn matrix(
    semiring: Semiring,
    dimension: usize,
    entries: (i32, i32),
    bound: i32,
) -> Template {
    Template::Matrix(MatrixShape::new(semiring, dimension, entries, bound))
}

const fn for_strings(template: Template, rank: u32, milliseconds: f64) -> Entry {
    entry(Technique::by(template), rank, milliseconds)
        .on_strings(rank, milliseconds)
        .when(is_strings)
}

const fn removal(template: Template) -> Technique {
    Technique::RuleRemoval(rule_removal::Search(template))
}

const fn pairs(chains: ChainStrategy) -> Entry {
    routine(Technique::DependencyPairs(dependency_pairs::Search(chains)))
        .when(|it| matches!(kind(it), QuestionKind::Full | QuestionKind::Innermost))
}

const fn special_pairs(kind: QuestionKind) -> Entry {
    routine(Technique::SpecialPairs(special_pairs::Search(kind)))
}

const fn piecewise(
    components: &'static [Combination],
    constants: (i32, i32),
    bound: i32,
) -> Technique {
    Technique::by(Template::Piecewise(PiecewiseShape {
        components,
        constants,
        bound,
    }))
}

const fn increase(before: usize, after: usize, depth: usize, coefficient: i32) -> Technique {
    Technique::BoundedIncrease(bounded_increase::Search {
        window: Window { before, after },
        depth,
        coefficient,
    })
}

/// A linear program with far more tiles than the rules have letters is slow, and seldom helps.
const fn tiles<const WIDTH: usize>(rank: u32, milliseconds: f64) -> Entry {
    let rerank = |rank: u32, problem: &Problem| {
        let tiles = problem.trs().signature().len().saturating_pow(WIDTH as u32);
        let delay = tiles.saturating_mul(tiles) / (8 * problem.trs().size().max(1));
        rank + if WIDTH > 2 {
            delay.min(1 << 20) as u32
        } else {
            0
        }
    };
    entry(
        Technique::TileWeights(tile_weights::Search(WIDTH)),
        rank,
        milliseconds,
    )
    .when(is_strings)
    .ranked_by(rerank)
}

const fn sparse(width: usize) -> Technique {
    Technique::SparseTiling(sparse_tiling::Search(width))
}

const fn bounds(start: Start) -> Technique {
    Technique::MatchBounds(match_bounds::Search(start))
}

const fn automaton(states: usize) -> Technique {
    Technique::Automaton(automata::Search(states))
}

const fn unravel(variant: Variant) -> Technique {
    Technique::Unravelling(unravelling::Search(variant))
}

fn kind(problem: &Problem) -> QuestionKind {
    problem.question().kind()
}

/// The kinds whose loops are not found from their own pairs.
fn is_special(problem: &Problem) -> bool {
    !matches!(kind(problem), QuestionKind::Full | QuestionKind::Innermost)
}

/// Removing rules is all that some kinds have, or all that a certificate has for them. Other strings
/// are better served by their pairs.
fn rank_of_removal(rank: u32, problem: &Problem) -> u32 {
    match (is_special(problem), is_strings(problem)) {
        (true, _) => rank / 8,
        (false, true) => rank * 4,
        (false, false) => rank,
    }
}

const LINEAR: Shape = Shape::linear(2, (0, 3), 10);
pub const VARIABLE_CONDITION: Entry =
    routine(Technique::VariableCondition(variable_condition::Search));
const NO_RULES: Entry = routine(Technique::NoRules(no_rules::Search)).when(no_rules::applies);
const RELATIVE_PAIRS: Entry =
    special_pairs(QuestionKind::Relative).when(|it| kind(it) == QuestionKind::Relative);
const AC_PAIRS: Entry =
    special_pairs(QuestionKind::Equational).when(|it| kind(it) == QuestionKind::Equational);
const CONTEXT_PAIRS: Entry = special_pairs(QuestionKind::ContextSensitive)
    .when(|it| kind(it) == QuestionKind::ContextSensitive);
const RELAXATION: Technique = Technique::Relaxation(relaxation::Search);
pub const FOR_PAIRS: &[Entry] = &[routine(Technique::Graph(dependency_graph::Search))];

/// The paper's prover knows no strategies. Each other kind takes the shortest way to pairs.
pub const PAPER_FOR_SYSTEMS: &[Entry] = &[
    VARIABLE_CONDITION,
    pairs(ChainStrategy::Unrestricted),
    RELATIVE_PAIRS,
    AC_PAIRS,
    CONTEXT_PAIRS,
    routine(unravel(Variant::Plain)),
    routine(RELAXATION).when(|it| kind(it) == QuestionKind::Outermost),
];
/// Small SCCs go first, so that a hard one cannot hold them up.
pub const PAPER_FOR_SCCS: &[Entry] =
    &[routine(Technique::LPO).ranked_by(|_, problem| size(problem).ilog2())];

#[rustfmt::skip]
pub const FOR_SYSTEMS: &[Entry] = &[
    NO_RULES,
    VARIABLE_CONDITION,
    pairs(ChainStrategy::AsAsked),
    RELATIVE_PAIRS,
    AC_PAIRS,
    CONTEXT_PAIRS,
    entry(unravel(Variant::Plain),                                                  0, 100.0),
    tiles::<1>(1, 50.0),
    entry(Technique::Shrinking(shrinking::Search),                                  1, 100.0).when(shrinking::applies),
    entry(Technique::Loop(loops::Search::Forward),                                  1,   0.5).when(is_special).growth(3),
    entry(Technique::Loop(loops::Search::UnfoldingAll),                             2,   0.5).when(is_special).growth(3),
    entry(bounds(Start::ForwardClosures),                                           2,   8.0).when(is_strings).growth(20),
    tiles::<2>(2, 200.0),
    entry(Technique::Uncurrying(uncurrying::Search),                                2, 100.0).at_most(1),
    entry(Technique::Reversal(reversal::Search),                                    3, 100.0).when(is_strings).at_most(1),
    entry(Technique::Loop(loops::Search::Closures),                                 3,   3.0).when(is_strings).growth(3),
    entry(Technique::Decoding(decoding::Search),                                    3, 100.0),
    entry(unravel(Variant::Pruned),                                                 5, 100.0),
    tiles::<3>(6, 600.0),
    entry(Technique::ContextExtension(context_extension::Search(Labels::Marks)),    8,  50.0),
    entry(unravel(Variant::Frozen),                                                10, 100.0),
    entry(Technique::ContextExtension(context_extension::Search(Labels::Shapes)),  10,  50.0),
    entry(Technique::Constants(constants::Search),                                 12, 100.0),
    entry(RELAXATION,                                                              16, 100.0),
    entry(sparse(2),                                                               20,  20.0).when(is_strings).at_most(1),
    tiles::<4>(30, 1000.0),
    entry(sparse(3),                                                               40,  30.0).when(is_strings).at_most(1),
    tiles::<5>(60, 1000.0),
    entry(removal(Template::Polynomial(LINEAR)),                                   70,  60.0).ranked_by(rank_of_removal),
    entry(automaton(3),                                                            76,  30.0).on_strings(38, 10.0),
    entry(Technique::RootLabelling(root_labelling::Search),                        90, 100.0).at_most(1).on_strings(250, 100.0),
    entry(sparse(5),                                                              100,  50.0).when(is_strings).at_most(1),
    entry(automaton(4),                                                           110, 100.0).on_strings(70, 20.0),
    entry(bounds(Start::AllTerms),                                                120,   3.0).on_strings(30, 3.0).growth(6),
    entry(removal(matrix(Arctic, 2, (0, 1), 4)),                                  120, 150.0).when(is_strings).ranked_by(rank_of_removal),
    entry(removal(matrix(Natural, 2, (0, 2), 7)),                                 240, 200.0).ranked_by(rank_of_removal),
    entry(automaton(5),                                                           250, 300.0).on_strings(350, 150.0),
    entry(sparse(8),                                                              300, 100.0).when(is_strings).at_most(1),
    entry(removal(Template::Polynomial(Shape::products(2, 2, 12))),               300, 200.0).when(is_special).ranked_by(rank_of_removal),
    entry(removal(matrix(Natural, 3, (0, 1), 4)),                                 350, 300.0).ranked_by(rank_of_removal),
    entry(removal(matrix(Arctic, 3, (0, 2), 6)),                                  400, 300.0).when(is_strings).ranked_by(rank_of_removal),
    entry(automaton(6),                                                           500, 500.0).on_strings(900, 300.0),
    entry(removal(matrix(Natural, 4, (0, 1), 4)),                                 900, 500.0).ranked_by(rank_of_removal),
];

#[rustfmt::skip]
pub const FOR_SCCS: &[Entry] = &[
    entry(Technique::LPO,                                                         0, 250.0).on_strings(0, 8.0),
    entry(Technique::Subterm(subterm::Search),                                    2,   5.0).on_strings(1, 50.0),
    entry(by(Shape::linear(1, (0, 1), 4)),                                        2,  10.0).on_strings(2, 15.0),
    entry(Technique::Loop(loops::Search::Unfolding),                              3,   0.4).innermost(12).large(2).growth(3).on_strings(30, 0.4),
    entry(by(Shape::linear(1, (-1, 2), 5)),                                       4,   6.0).large(3).on_strings(14, 15.0),
    entry(Technique::Innermost(innermost::Search),                                6,   5.0).at_most(1).on_strings(60, 50.0),
    entry(Technique::Transformation(transformation::Search),                      6,  10.0).large(12).at_most(7).ranked_by(rank_of_transformation).for_terms(),
    entry(by(Shape::maximum(Duplicating, 2, 6)),                                  7,   6.0).large(14).for_terms(),
    entry(Technique::by(matrix(Arctic, 1, (0, 1), 4)),                            8,   6.0).large(2).for_terms(),
    entry(Technique::SizeChange(size_change::Search),                             9,   2.0).for_terms(),
    entry(Technique::by(matrix(Natural, 2, (0, 1), 3)),                          10,  10.0).on_strings(10, 20.0),
    entry(increase(1, 0, 2, 1),                                                  11,  16.0).innermost(22).ranked_by(rank_of_increase).for_terms(),
    entry(Technique::ForeignRules(foreign_rules::Search),                        11,   5.0).at_most(1).for_terms(),
    entry(Technique::ConstantRemoval(constant_removal::Search),                  14,   5.0).at_most(1).for_terms(),
    entry(path(PathShape::Wpo(Shape::maximum(Constructors, 1, 4))),              14,  25.0).innermost(28).large(56).ranked_by(rank_of_path_order).for_terms(),
    entry(path(PathShape::Rpo),                                                  15,  20.0).innermost(30).ranked_by(rank_of_path_order).for_terms(),
    entry(Technique::Handover(handover::Search),                                 16,   5.0).at_most(1).for_terms(),
    entry(increase(0, 1, 3, 1),                                                  17,   4.0).ranked_by(rank_of_increase).for_terms(),
    entry(removal(Template::Polynomial(LINEAR)),                                 18,   4.0).innermost(36).on_strings(18, 15.0),
    entry(Technique::UsableRules(usable_rules::Search),                          19,   5.0).at_most(1).on_strings(19, 50.0),
    entry(Technique::by(matrix(Arctic, 2, (0, 1), 3)),                           20,  15.0).innermost(40).large(40).on_strings(6, 10.0),
    entry(increase(1, 1, 3, 1),                                                  24,  15.0).ranked_by(rank_of_increase).for_terms(),
    entry(increase(1, 0, 3, 2),                                                  26,  10.0).innermost(104).ranked_by(rank_of_increase).for_terms(),
    entry(Technique::by(matrix(Arctic, 1, (-1, 3), 7)),                          30,   8.0).for_terms(),
    entry(by(Shape::products(1, 1, 4)),                                          30,  10.0).for_terms(),
    entry(Technique::Pattern(patterns::Search),                                  36,   4.0).innermost(18).large(18).growth(3).on_strings(100, 8.0),
    entry(piecewise(&[Fitted], (-1, 2), 6),                                      38,   8.0).for_terms(),
    entry(by(Shape::maximum(Constructors, 3, 8)),                                45,   8.0).for_terms(),
    entry(by(LINEAR),                                                            52,   6.0).innermost(104).on_strings(45, 15.0),
    entry(by(Shape::halves(3, 4, 14)),                                           68,  20.0).on_strings(300, 50.0),
    entry(increase(2, 0, 3, 1),                                                  70,  15.0).ranked_by(rank_of_increase).for_terms(),
    entry(Technique::by(matrix(Natural, 3, (0, 1), 3)),                          80,  20.0).on_strings(30, 50.0),
    entry(Technique::Uncurrying(uncurrying::Search),                             90,  10.0).at_most(1).for_terms(),
    entry(path(PathShape::Wpo(Shape::maximum(Duplicating, 2, 6))),              100,  25.0).ranked_by(rank_of_path_order).for_terms(),
    entry(by(Shape::products(2, 2, 10)),                                        100,  20.0).innermost(200).large(200).for_terms(),
    entry(path(PathShape::Wpo(Shape::linear(1, (0, 2), 6))),                    110,  12.0).ranked_by(rank_of_path_order).for_terms(),
    entry(Technique::by(matrix(Arctic, 2, (-1, 2), 5)),                         120,  20.0).on_strings(160, 50.0),
    entry(Technique::SemanticLabelling(semantic_labelling::Search(2)),          130,   5.0).at_most(1).on_strings(400, 50.0),
    entry(by(Shape::linear(4, (-2, 7), 24)),                                    180,  20.0).for_terms(),
    entry(Technique::by(matrix(Natural, 2, (0, 2), 7)),                         200,  20.0).on_strings(150, 50.0),
    entry(removal(matrix(Natural, 2, (0, 2), 7)),                               220,  20.0).for_terms(),
    entry(Technique::by(matrix(Natural, 4, (0, 1), 4)),                         300,  40.0).on_strings(110, 200.0),
    entry(Technique::by(matrix(Arctic, 3, (0, 1), 4)),                          320,  30.0).innermost(160).large(160).on_strings(8, 50.0),
    entry(by(Shape::halves(8, 8, 34)),                                          350,  40.0).for_terms(),
    entry(Technique::SemanticLabelling(semantic_labelling::Search(3)),          380,  10.0).at_most(1).for_terms(),
    entry(Technique::by(matrix(Natural, 3, (0, 2), 7)),                         400,  50.0).on_strings(500, 200.0),
    entry(Technique::by(matrix(Arctic, 4, (0, 1), 5)),                          600,  60.0).on_strings(260, 200.0),
    entry(Technique::by(matrix(Natural, 5, (0, 1), 5)),                        1500, 150.0).on_strings(600, 400.0),
    for_strings(matrix(Arctic, 4, (0, 1), 3), 20, 100.0),
    for_strings(matrix(Arctic, 6, (0, 1), 3), 40, 200.0),
    for_strings(matrix(Arctic, 5, (0, 1), 3), 80, 200.0),
    for_strings(matrix(Arctic, 4, (0, 3), 6), 100, 150.0),
    for_strings(matrix(Arctic, 7, (0, 1), 3), 200, 400.0),
    for_strings(matrix(Arctic, 9, (0, 1), 2), 450, 600.0),
];

pub const KBO: Template = Template::Kbo(KboShape { max_weight: 7 });
/// The WPO does all that the KBO can, Q-reduction only tidies up, and tuples are costly and seldom
/// decide, so they wait for the user to ask.
pub const ON_REQUEST: &[Entry] = &[
    entry(Technique::by(KBO), 12, 10.0),
    entry(Technique::QReduction(q_reduction::Search), 19, 50.0),
    entry(piecewise(&[Max, Sum], (-1, 1), 4), 140, 30.0).for_terms(),
    entry(piecewise(&[Sum, Max], (-1, 1), 4), 260, 30.0).for_terms(),
];

pub const fn direct(template: Template, rank: u32) -> Entry {
    entry(Technique::Direct(direct::Search(template)), rank, 2000.0)
}

/// The orders of the textbooks, the simplest first.
pub const DIRECT: &[Entry] = &[
    direct(Template::LPO, 0),
    direct(Template::Path(PathShape::Rpo), 1),
    direct(KBO, 2),
    direct(Template::Polynomial(Shape::linear(3, (0, 7), 48)), 3),
    direct(Template::Polynomial(Shape::products(3, 3, 32)), 4),
];
pub const DIRECT_ON_REQUEST: &[Entry] = &[
    direct(matrix(Natural, 2, (0, 3), 12), 5),
    direct(matrix(Natural, 3, (0, 2), 7), 6),
];

/// The formula of a path order is quadratic in the rules, and that of an interpretation linear.
fn rank_of_path_order(rank: u32, problem: &Problem) -> u32 {
    const SYMBOLS_PER_RANK: usize = 4_000;
    let is_large = problem.trs().size() > SYMBOLS_PER_RANK;
    let size = if is_large {
        size_with_usable_rules(problem)
    } else {
        0
    };
    rank * (1 + size / SYMBOLS_PER_RANK).min(1_000) as u32
}

/// The pieces of chains, and their inductions, multiply with the pairs. A loop has two or three.
fn rank_of_increase(rank: u32, problem: &Problem) -> u32 {
    rank * problem.pairs().len().clamp(3, 60) as u32 / 3
}

/// Narrowing seldom helps where rewriting is unrestricted, and costs more with every pair.
fn rank_of_transformation(rank: u32, problem: &Problem) -> u32 {
    const WITHOUT_STRATEGY: u32 = 2;
    const PER_PAIR: u32 = 2;
    let factor = if problem.question().is_innermost() {
        1
    } else {
        WITHOUT_STRATEGY
    };
    let pairs = u16::try_from(problem.pairs().len()).unwrap_or(u16::MAX);
    rank * factor + PER_PAIR * u32::from(pairs)
}

//! One row for each search. `Row` says what the fields mean, and a field that a row leaves out has the value
//! of `Row::of`. docs/architecture.md says how the numbers were tuned.

use super::Row;
use super::row::OnStrings::{Last, Own};
use super::row::Only::{Applicable, Kind, Plain, Special, Strings};
use super::row::Scaling::{RuleRemoval, SmallFirst, Tiles, Transformation};
use crate::orders::Template::{self, Matrix, Path, Piecewise, Polynomial};
use crate::orders::kbo::KboShape;
use crate::orders::matrix::MatrixShape;
use crate::orders::matrix::Semiring::{Arctic, Natural};
use crate::orders::path::PathShape::{Rpo, Wpo};
use crate::orders::piecewise::Combination::{Fitted, Max, Sum};
use crate::orders::piecewise::PiecewiseShape;
use crate::orders::polynomial::Branches::{Constructors, Duplicating};
use crate::orders::polynomial::PolynomialShape as Shape;
use crate::problem::QuestionKind::{self, ContextSensitive, Equational, Outermost, Relative};
use crate::proof::Technique as T;
use crate::techniques::bounded_increase::{Search as Increase, Window};
use crate::techniques::context_extension::Labels;
use crate::techniques::dependency_pairs::ChainStrategy;
use crate::techniques::lemmas::Counting;
use crate::techniques::match_bounds::Start;
use crate::techniques::unravelling::Variant;
use crate::techniques::*;

macro_rules! rows {
    ($($technique:expr => { $($field:ident: $value:expr),* })*) => {
        &[$(Row { $($field: $value,)* ..Row::of($technique) }),*]
    };
}
pub(super) use rows;

const LINEAR: Shape = Shape::linear(2, (0, 3), 10);
const MAXIMA: Shape = Shape {
    coefficient: 1,
    ..LINEAR
};
const PRODUCTS: Shape = Shape {
    products: true,
    ..LINEAR
};
const HALVES: Shape = Shape {
    halves: true,
    ..LINEAR
};
const KBO: Template = Template::Kbo(KboShape { max_weight: 7 });

const fn removal(template: Template) -> T {
    T::RuleRemoval(rule_removal::Search(template))
}

const fn special_pairs(kind: QuestionKind) -> T {
    T::SpecialPairs(special_pairs::Search(kind))
}

const fn unravel(variant: Variant) -> T {
    T::Unravelling(unravelling::Search(variant))
}

const fn weights_on_tiles_of(width: usize) -> T {
    T::TileWeights(tile_weights::Search(width))
}

const fn sparse_tiles_of(width: usize) -> T {
    T::SparseTiling(sparse_tiling::Search(width))
}

const fn automaton_with_states(states: usize) -> T {
    T::Automaton(automata::Search(states))
}

const RELAXATION: T = T::Relaxation(relaxation::Search);
pub const VARIABLE_CONDITION: Row = Row::of(T::VariableCondition(variable_condition::Search));
pub const GIVEN_PAIRS: Row = Row::of(T::GivenPairs(given_pairs::Search));
pub const FOR_PAIRS: &[Row] = &[Row::of(T::Graph(dependency_graph::Search))];

/// The paper's prover knows no strategies. Each other kind takes the shortest way to pairs.
pub const PAPER_FOR_SYSTEMS: &[Row] = rows! {
    VARIABLE_CONDITION.technique => {}
    T::DependencyPairs(dependency_pairs::Search(ChainStrategy::Unrestricted)) => { only: Plain }
    special_pairs(Relative) => { only: Kind(Relative) }
    special_pairs(Equational) => { only: Kind(Equational) }
    special_pairs(ContextSensitive) => { only: Kind(ContextSensitive) }
    unravel(Variant::Plain) => {}
    RELAXATION => { only: Kind(Outermost) }
};
pub const PAPER_FOR_SCCS: &[Row] = rows! { T::LPO => { scaling: SmallFirst } };

pub const FOR_SYSTEMS: &[Row] = rows! {
    T::NoRules(no_rules::Search) => { only: Applicable }
    VARIABLE_CONDITION.technique => {}
    T::DependencyPairs(dependency_pairs::Search(ChainStrategy::AsAsked)) => { only: Plain }
    special_pairs(Relative) => { only: Kind(Relative) }
    special_pairs(Equational) => { only: Kind(Equational) }
    special_pairs(ContextSensitive) => { only: Kind(ContextSensitive) }
    unravel(Variant::Plain) => {}
    weights_on_tiles_of(1) => { rank: 1, work_ms: 50.0, only: Strings }
    T::Shrinking(shrinking::Search) => { rank: 1, work_ms: 100.0, only: Applicable }
    T::Loop(loops::Search::Forward) => { rank: 1, work_ms: 0.5, only: Special, retry_factor: 3 }
    T::Loop(loops::Search::UnfoldingAll) => { rank: 2, work_ms: 0.5, only: Special, retry_factor: 3 }
    T::MatchBounds(match_bounds::Search(Start::ForwardClosures)) => { rank: 2, work_ms: 8.0, only: Strings, retry_factor: 20 }
    weights_on_tiles_of(2) => { rank: 2, work_ms: 200.0, only: Strings }
    T::Uncurrying(uncurrying::Search) => { rank: 2, work_ms: 100.0, max_uses: Some(1) }
    T::Reversal(reversal::Search) => { rank: 3, work_ms: 100.0, only: Strings, max_uses: Some(1) }
    T::Loop(loops::Search::Closures) => { rank: 3, work_ms: 3.0, only: Strings, retry_factor: 3 }
    T::LazyBranches(lazy_branches::Search) => { rank: 3, work_ms: 100.0, only: Applicable }
    T::Decoding(decoding::Search) => { rank: 3, work_ms: 100.0 }
    T::Loop(loops::Search::RunningAll) => { rank: 9, work_ms: 1.0, only: Special, retry_factor: 4, on_strings: Last }
    T::Loop(loops::Search::Copies) => { rank: 44, work_ms: 2.0, only: Special, retry_factor: 8, on_strings: Last }
    unravel(Variant::Shared) => { rank: 4, work_ms: 100.0 }
    unravel(Variant::Pruned) => { rank: 5, work_ms: 100.0 }
    weights_on_tiles_of(3) => { rank: 6, work_ms: 600.0, only: Strings, scaling: Tiles { width: 3 } }
    T::ContextExtension(context_extension::Search(Labels::Marks)) => { rank: 8, work_ms: 50.0 }
    unravel(Variant::Frozen) => { rank: 10, work_ms: 100.0 }
    T::ContextExtension(context_extension::Search(Labels::Shapes)) => { rank: 10, work_ms: 50.0 }
    T::ContextExtension(context_extension::Search(Labels::Equalities)) => { rank: 12, work_ms: 50.0, only: Applicable }
    T::Flattening(flattening::Search) => { rank: 12, work_ms: 100.0, only: Applicable }
    T::EncodedLoop(encoded_loop::Search) => { rank: 30, work_ms: 2.0, retry_factor: 8, on_strings: Last }
    T::WeakCopies(weak_copies::Search) => { rank: 32, work_ms: 5.0, on_strings: Last }
    T::Parts(parts::Search) => { rank: 36, work_ms: 20.0, max_uses: Some(1), on_strings: Last }
    T::Constants(constants::Search) => { rank: 12, work_ms: 100.0 }
    T::Thunks(thunks::Search) => { rank: 15, work_ms: 100.0, only: Applicable }
    RELAXATION => { rank: 16, work_ms: 100.0 }
    sparse_tiles_of(2) => { rank: 20, work_ms: 20.0, only: Strings, max_uses: Some(1) }
    weights_on_tiles_of(4) => { rank: 30, work_ms: 1000.0, only: Strings, scaling: Tiles { width: 4 } }
    sparse_tiles_of(3) => { rank: 40, work_ms: 30.0, only: Strings, max_uses: Some(1) }
    weights_on_tiles_of(5) => { rank: 60, work_ms: 1000.0, only: Strings, scaling: Tiles { width: 5 } }
    removal(Polynomial(LINEAR)) => { rank: 70, work_ms: 60.0, scaling: RuleRemoval }
    automaton_with_states(3) => { rank: 76, work_ms: 30.0, on_strings: Own { rank: 38, work_ms: 10.0 } }
    T::RootLabelling(root_labelling::Search)
        => { rank: 90, work_ms: 100.0, max_uses: Some(1), on_strings: Own { rank: 250, work_ms: 100.0 } }
    sparse_tiles_of(5) => { rank: 100, work_ms: 50.0, only: Strings, max_uses: Some(1) }
    automaton_with_states(4) => { rank: 110, work_ms: 100.0, on_strings: Own { rank: 70, work_ms: 20.0 } }
    T::MatchBounds(match_bounds::Search(Start::AllTerms))
        => { rank: 120, work_ms: 3.0, on_strings: Own { rank: 30, work_ms: 3.0 }, retry_factor: 6 }
    removal(Matrix(MatrixShape { semiring: Arctic, dimension: 2, entries: (0, 1), bound: 4 }))
        => { rank: 120, work_ms: 150.0, only: Strings, scaling: RuleRemoval }
    removal(Matrix(MatrixShape { semiring: Natural, dimension: 2, entries: (0, 2), bound: 7 }))
        => { rank: 240, work_ms: 200.0, scaling: RuleRemoval }
    automaton_with_states(5) => { rank: 250, work_ms: 300.0, on_strings: Own { rank: 350, work_ms: 150.0 } }
    sparse_tiles_of(8) => { rank: 300, work_ms: 100.0, only: Strings, max_uses: Some(1) }
    removal(Polynomial(Shape { coefficient: 2, constants: (0, 2), bound: 12, ..PRODUCTS }))
        => { rank: 300, work_ms: 200.0, only: Special, scaling: RuleRemoval }
    removal(Matrix(MatrixShape { semiring: Natural, dimension: 3, entries: (0, 1), bound: 4 }))
        => { rank: 350, work_ms: 300.0, scaling: RuleRemoval }
    removal(Matrix(MatrixShape { semiring: Arctic, dimension: 3, entries: (0, 2), bound: 6 }))
        => { rank: 400, work_ms: 300.0, only: Strings, scaling: RuleRemoval }
    automaton_with_states(6) => { rank: 500, work_ms: 500.0, on_strings: Own { rank: 900, work_ms: 300.0 } }
    removal(Matrix(MatrixShape { semiring: Natural, dimension: 4, entries: (0, 1), bound: 4 }))
        => { rank: 900, work_ms: 500.0, scaling: RuleRemoval }
};

pub const FOR_SCCS: &[Row] = rows! {
    T::LPO => { rank: 0, work_ms: 250.0, on_strings: Own { rank: 0, work_ms: 8.0 } }
    T::Subterm(subterm::Search) => { rank: 2, work_ms: 5.0, on_strings: Own { rank: 1, work_ms: 50.0 } }
    T::by(Polynomial(Shape { coefficient: 1, constants: (0, 1), bound: 4, ..LINEAR }))
        => { rank: 2, work_ms: 10.0, on_strings: Own { rank: 2, work_ms: 15.0 } }
    T::Loop(loops::Search::Unfolding)
        => { rank: 3, work_ms: 0.4, innermost_rank: Some(12), large_rank: Some(2), retry_factor: 3, on_strings: Own { rank: 30, work_ms: 0.4 } }
    T::by(Polynomial(Shape { coefficient: 1, constants: (-1, 2), bound: 5, ..LINEAR }))
        => { rank: 4, work_ms: 6.0, large_rank: Some(3), on_strings: Own { rank: 14, work_ms: 15.0 } }
    T::Innermost(innermost::Search) => { rank: 6, work_ms: 5.0, max_uses: Some(1), on_strings: Own { rank: 60, work_ms: 50.0 } }
    T::Transformation(transformation::Search)
        => { rank: 6, work_ms: 10.0, large_rank: Some(12), max_uses: Some(7), scaling: Transformation, on_strings: Last }
    T::by(Polynomial(Shape { max: Duplicating, constants: (0, 2), bound: 6, ..MAXIMA }))
        => { rank: 7, work_ms: 6.0, large_rank: Some(14), on_strings: Last }
    T::by(Matrix(MatrixShape { semiring: Arctic, dimension: 1, entries: (0, 1), bound: 4 }))
        => { rank: 8, work_ms: 6.0, large_rank: Some(2), on_strings: Last }
    T::SizeChange(size_change::Search) => { rank: 9, work_ms: 2.0, on_strings: Last }
    T::by(Matrix(MatrixShape { semiring: Natural, dimension: 2, entries: (0, 1), bound: 3 }))
        => { rank: 10, work_ms: 10.0, on_strings: Own { rank: 10, work_ms: 20.0 } }
    T::BoundedIncrease(Increase { window: Window { before: 1, after: 0 }, depth: 2, coefficient: 1 })
        => { rank: 11, work_ms: 16.0, innermost_rank: Some(22), on_strings: Last }
    T::Lemmas(lemmas::Search(Counting::Nodes)) => { rank: 8, work_ms: 25.0, large_rank: Some(60), on_strings: Last }
    T::Lemmas(lemmas::Search(Counting::Contents)) => { rank: 90, work_ms: 25.0, large_rank: Some(400), on_strings: Last }
    T::ForeignRules(foreign_rules::Search) => { rank: 11, work_ms: 5.0, max_uses: Some(1), on_strings: Last }
    T::ConstantRemoval(constant_removal::Search) => { rank: 14, work_ms: 5.0, max_uses: Some(1), on_strings: Last }
    T::by(Path(Wpo(Shape { max: Constructors, constants: (0, 1), bound: 4, ..MAXIMA })))
        => { rank: 14, work_ms: 25.0, innermost_rank: Some(28), large_rank: Some(56), on_strings: Last }
    T::Loop(loops::Search::Running) => { rank: 25, work_ms: 2.0, retry_factor: 6, on_strings: Last }
    T::Loop(loops::Search::SmallStarts) => { rank: 60, work_ms: 6.0, large_rank: Some(12), retry_factor: 5, on_strings: Last }
    T::by(Path(Rpo)) => { rank: 15, work_ms: 20.0, innermost_rank: Some(30), on_strings: Last }
    T::Handover(handover::Search) => { rank: 16, work_ms: 5.0, max_uses: Some(1), on_strings: Last }
    T::BoundedIncrease(Increase { window: Window { before: 0, after: 1 }, depth: 3, coefficient: 1 })
        => { rank: 17, work_ms: 4.0, on_strings: Last }
    removal(Polynomial(LINEAR)) => { rank: 18, work_ms: 4.0, innermost_rank: Some(36), on_strings: Own { rank: 18, work_ms: 15.0 } }
    T::UsableRules(usable_rules::Search) => { rank: 19, work_ms: 5.0, max_uses: Some(1), on_strings: Own { rank: 19, work_ms: 50.0 } }
    T::by(Matrix(MatrixShape { semiring: Arctic, dimension: 2, entries: (0, 1), bound: 3 }))
        => { rank: 20, work_ms: 15.0, innermost_rank: Some(40), large_rank: Some(40), on_strings: Own { rank: 6, work_ms: 10.0 } }
    T::BoundedIncrease(Increase { window: Window { before: 1, after: 1 }, depth: 3, coefficient: 1 })
        => { rank: 24, work_ms: 15.0, on_strings: Last }
    T::BoundedIncrease(Increase { window: Window { before: 1, after: 0 }, depth: 3, coefficient: 2 })
        => { rank: 26, work_ms: 10.0, innermost_rank: Some(104), on_strings: Last }
    T::by(Matrix(MatrixShape { semiring: Arctic, dimension: 1, entries: (-1, 3), bound: 7 }))
        => { rank: 30, work_ms: 8.0, on_strings: Last }
    T::by(Polynomial(Shape { coefficient: 1, constants: (0, 1), bound: 4, ..PRODUCTS })) => { rank: 30, work_ms: 10.0, on_strings: Last }
    T::Pattern(patterns::Search)
        => { rank: 36, work_ms: 4.0, innermost_rank: Some(18), large_rank: Some(18), retry_factor: 3, on_strings: Own { rank: 100, work_ms: 8.0 } }
    T::Stacks(stacks::Search) => { rank: 48, work_ms: 5.0, max_uses: Some(1), on_strings: Last }
    T::AnyStrategy(any_strategy::Search::Running) => { rank: 50, work_ms: 2.0, retry_factor: 8, on_strings: Last }
    T::AnyStrategy(any_strategy::Search::Patterns) => { rank: 90, work_ms: 4.0, retry_factor: 4, on_strings: Last }
    T::by(Piecewise(PiecewiseShape { components: &[Fitted], constants: (-1, 2), bound: 6 })) => { rank: 38, work_ms: 8.0, on_strings: Last }
    T::by(Polynomial(Shape { max: Constructors, constants: (0, 3), bound: 8, ..MAXIMA })) => { rank: 45, work_ms: 8.0, on_strings: Last }
    T::by(Polynomial(LINEAR)) => { rank: 52, work_ms: 6.0, innermost_rank: Some(104), on_strings: Own { rank: 45, work_ms: 15.0 } }
    T::by(Polynomial(Shape { coefficient: 3, constants: (0, 4), bound: 14, ..HALVES }))
        => { rank: 68, work_ms: 20.0, on_strings: Own { rank: 300, work_ms: 50.0 } }
    T::BoundedIncrease(Increase { window: Window { before: 2, after: 0 }, depth: 3, coefficient: 1 })
        => { rank: 70, work_ms: 15.0, on_strings: Last }
    T::by(Matrix(MatrixShape { semiring: Natural, dimension: 3, entries: (0, 1), bound: 3 }))
        => { rank: 80, work_ms: 20.0, on_strings: Own { rank: 30, work_ms: 50.0 } }
    T::Uncurrying(uncurrying::Search) => { rank: 90, work_ms: 10.0, max_uses: Some(1), on_strings: Last }
    T::by(Path(Wpo(Shape { max: Duplicating, constants: (0, 2), bound: 6, ..MAXIMA }))) => { rank: 100, work_ms: 25.0, on_strings: Last }
    T::by(Polynomial(Shape { coefficient: 2, constants: (0, 2), bound: 10, ..PRODUCTS }))
        => { rank: 100, work_ms: 20.0, innermost_rank: Some(200), large_rank: Some(200), on_strings: Last }
    T::by(Path(Wpo(Shape { coefficient: 1, constants: (0, 2), bound: 6, ..LINEAR }))) => { rank: 110, work_ms: 12.0, on_strings: Last }
    T::by(Matrix(MatrixShape { semiring: Arctic, dimension: 2, entries: (-1, 2), bound: 5 }))
        => { rank: 120, work_ms: 20.0, on_strings: Own { rank: 160, work_ms: 50.0 } }
    T::SemanticLabelling(semantic_labelling::Search(2))
        => { rank: 130, work_ms: 5.0, max_uses: Some(1), on_strings: Own { rank: 400, work_ms: 50.0 } }
    T::by(Polynomial(Shape { coefficient: 4, constants: (-2, 7), bound: 24, ..LINEAR })) => { rank: 180, work_ms: 20.0, on_strings: Last }
    T::by(Matrix(MatrixShape { semiring: Natural, dimension: 2, entries: (0, 2), bound: 7 }))
        => { rank: 200, work_ms: 20.0, on_strings: Own { rank: 150, work_ms: 50.0 } }
    removal(Matrix(MatrixShape { semiring: Natural, dimension: 2, entries: (0, 2), bound: 7 }))
        => { rank: 220, work_ms: 20.0, on_strings: Last }
    T::by(Matrix(MatrixShape { semiring: Natural, dimension: 4, entries: (0, 1), bound: 4 }))
        => { rank: 300, work_ms: 40.0, on_strings: Own { rank: 110, work_ms: 200.0 } }
    T::by(Matrix(MatrixShape { semiring: Arctic, dimension: 3, entries: (0, 1), bound: 4 }))
        => { rank: 320, work_ms: 30.0, innermost_rank: Some(160), large_rank: Some(160), on_strings: Own { rank: 8, work_ms: 50.0 } }
    T::by(Polynomial(Shape { coefficient: 8, constants: (0, 8), bound: 34, ..HALVES })) => { rank: 350, work_ms: 40.0, on_strings: Last }
    T::SemanticLabelling(semantic_labelling::Search(3)) => { rank: 380, work_ms: 10.0, max_uses: Some(1), on_strings: Last }
    T::by(Matrix(MatrixShape { semiring: Natural, dimension: 3, entries: (0, 2), bound: 7 }))
        => { rank: 400, work_ms: 50.0, on_strings: Own { rank: 500, work_ms: 200.0 } }
    T::by(Matrix(MatrixShape { semiring: Arctic, dimension: 4, entries: (0, 1), bound: 5 }))
        => { rank: 600, work_ms: 60.0, on_strings: Own { rank: 260, work_ms: 200.0 } }
    T::by(Matrix(MatrixShape { semiring: Natural, dimension: 5, entries: (0, 1), bound: 5 }))
        => { rank: 1500, work_ms: 150.0, on_strings: Own { rank: 600, work_ms: 400.0 } }
    T::by(Matrix(MatrixShape { semiring: Arctic, dimension: 4, entries: (0, 1), bound: 3 })) => { rank: 20, work_ms: 100.0, only: Strings }
    T::by(Matrix(MatrixShape { semiring: Arctic, dimension: 6, entries: (0, 1), bound: 3 })) => { rank: 40, work_ms: 200.0, only: Strings }
    T::by(Matrix(MatrixShape { semiring: Arctic, dimension: 5, entries: (0, 1), bound: 3 })) => { rank: 80, work_ms: 200.0, only: Strings }
    T::by(Matrix(MatrixShape { semiring: Arctic, dimension: 4, entries: (0, 3), bound: 6 })) => { rank: 100, work_ms: 150.0, only: Strings }
    T::by(Matrix(MatrixShape { semiring: Arctic, dimension: 7, entries: (0, 1), bound: 3 })) => { rank: 200, work_ms: 400.0, only: Strings }
    T::by(Matrix(MatrixShape { semiring: Arctic, dimension: 9, entries: (0, 1), bound: 2 })) => { rank: 450, work_ms: 600.0, only: Strings }
};

/// These run only when the user names them. The WPO does all that the KBO can, Q-reduction only tidies up,
/// and tuples are costly and seldom decide a problem.
pub const ON_REQUEST: &[Row] = rows! {
    T::by(KBO) => { rank: 12, work_ms: 10.0 }
    T::QReduction(q_reduction::Search) => { rank: 19, work_ms: 50.0 }
    T::by(Piecewise(PiecewiseShape { components: &[Max, Sum], constants: (-1, 1), bound: 4 }))
        => { rank: 140, work_ms: 30.0, on_strings: Last }
    T::by(Piecewise(PiecewiseShape { components: &[Sum, Max], constants: (-1, 1), bound: 4 }))
        => { rank: 260, work_ms: 30.0, on_strings: Last }
};

/// The orders of the textbooks for `--direct`, the simplest first.
#[rustfmt::skip]
pub const DIRECT: &[Template] = &[
    Template::LPO,
    Path(Rpo),
    KBO,
    Polynomial(Shape { coefficient: 3, constants: (0, 7), bound: 48, ..LINEAR }),
    Polynomial(Shape { coefficient: 3, constants: (0, 3), bound: 32, ..PRODUCTS }),
];
#[rustfmt::skip]
pub const DIRECT_ON_REQUEST: &[Template] = &[
    Matrix(MatrixShape { semiring: Natural, dimension: 2, entries: (0, 3), bound: 12 }),
    Matrix(MatrixShape { semiring: Natural, dimension: 3, entries: (0, 2), bound: 7 }),
];

pub fn direct((template, rank): (Template, u32)) -> Row {
    Row {
        rank,
        work_ms: 2000.0,
        ..Row::of(T::Direct(direct::Search(template)))
    }
}

pub fn pinned(template: Template) -> Row {
    Row {
        work_ms: 1000.0,
        ..Row::of(T::Pinned(pinned::Search(template)))
    }
}

//! What to try on a problem, and in which order.

use super::Strategy;
use crate::orders::Semiring::{self, Arctic, Natural};
use crate::proof::Technique::{self, ReductionPair, RuleRemoval};
use crate::proof::{Branches, MatrixShape, PolynomialShape, Problem, Template};
use std::time::Duration;

/// Across all open problems, the task of lowest rank goes first.
#[derive(Clone, Copy, Debug)]
pub struct Task {
    pub technique: Technique,
    pub rank: u32,
    pub slice: Duration,
}

/// From this rank on, several tasks may work on one problem at once. Below it they take turns,
/// so that easy problems always get the same proof.
pub const PARALLEL_RANK: u32 = 40;

const MAX_TRANSFORMATIONS: usize = 7;
const RETRY_FACTOR: u32 = 4;

impl Task {
    fn new(technique: Technique, rank: u32, milliseconds: u64) -> Self {
        Self {
            technique,
            rank,
            slice: Duration::from_millis(milliseconds),
        }
    }

    fn unlimited(technique: Technique) -> Self {
        Self {
            technique,
            rank: 0,
            slice: Duration::MAX,
        }
    }

    /// A longer turn, after everything that costs less.
    pub fn retry(self) -> Option<Self> {
        let slice = self.slice.checked_mul(RETRY_FACTOR)?;
        let rank = match self.technique {
            Technique::Loop => self.rank.saturating_mul(RETRY_FACTOR),
            _ => self
                .rank
                .saturating_mul(RETRY_FACTOR)
                .max(slice.as_millis().try_into().ok()?),
        };
        Some(Self {
            rank,
            slice,
            ..self
        })
    }
}

const fn polynomial(coefficient: i32, constants: (i32, i32), bound: i32) -> PolynomialShape {
    PolynomialShape {
        coefficient,
        constants,
        bound,
        products: false,
        max: Branches::None,
    }
}

const fn maximum(max: Branches, constant: i32, bound: i32) -> PolynomialShape {
    PolynomialShape {
        max,
        ..polynomial(1, (0, constant), bound)
    }
}

const fn matrix(semiring: Semiring, dimension: usize, entries: (i32, i32), bound: i32) -> Template {
    Template::Matrix(MatrixShape {
        semiring,
        dimension,
        entries,
        bound,
    })
}

const SMALL: PolynomialShape = polynomial(1, (0, 1), 4);
const LINEAR: PolynomialShape = polynomial(2, (0, 3), 10);

/// Technique, rank, and first slice in milliseconds. The order was tuned by measurement.
const FOR_SCCS: &[(Technique, u32, u64)] = &[
    (ReductionPair(Template::Subterm), 1, 50),
    (ReductionPair(Template::Polynomial(SMALL)), 2, 100),
    (Technique::Loop, 3, 2),
    (Technique::Innermost, 4, 50),
    (
        ReductionPair(Template::Polynomial(polynomial(1, (-1, 2), 5))),
        6,
        60,
    ),
    (ReductionPair(matrix(Arctic, 1, (0, 1), 4)), 7, 60),
    (Technique::SizeChange, 8, 20),
    (ReductionPair(Template::Polynomial(LINEAR)), 10, 60),
    (RuleRemoval(Template::Polynomial(LINEAR)), 11, 40),
    (ReductionPair(matrix(Natural, 2, (0, 1), 3)), 14, 100),
    (ReductionPair(Template::Rpo), 16, 60),
    (Technique::Transformation, 20, 100),
    (ReductionPair(matrix(Arctic, 1, (-1, 3), 7)), 30, 80),
    (
        ReductionPair(Template::Polynomial(maximum(Branches::Duplicating, 3, 8))),
        32,
        80,
    ),
    (ReductionPair(matrix(Arctic, 2, (0, 1), 3)), 40, 120),
    (
        ReductionPair(Template::Wpo(maximum(Branches::Duplicating, 2, 6))),
        50,
        120,
    ),
    (
        ReductionPair(Template::Polynomial(PolynomialShape {
            products: true,
            ..polynomial(1, (0, 1), 4)
        })),
        60,
        100,
    ),
    (ReductionPair(matrix(Natural, 3, (0, 1), 3)), 80, 200),
    (
        ReductionPair(Template::Polynomial(maximum(Branches::Constructors, 3, 8))),
        90,
        80,
    ),
    (ReductionPair(matrix(Natural, 2, (0, 2), 7)), 100, 200),
    (
        ReductionPair(Template::Wpo(polynomial(1, (0, 2), 6))),
        110,
        120,
    ),
    (ReductionPair(matrix(Arctic, 2, (-1, 2), 5)), 120, 200),
    (ReductionPair(matrix(Arctic, 3, (0, 1), 4)), 160, 300),
    (
        ReductionPair(Template::Polynomial(polynomial(4, (-2, 7), 24))),
        180,
        200,
    ),
    (
        ReductionPair(Template::Polynomial(PolynomialShape {
            products: true,
            ..polynomial(2, (0, 2), 10)
        })),
        200,
        200,
    ),
    (RuleRemoval(matrix(Natural, 2, (0, 2), 7)), 220, 200),
    (ReductionPair(matrix(Natural, 4, (0, 1), 4)), 300, 400),
    (ReductionPair(matrix(Natural, 3, (0, 2), 7)), 400, 500),
    (ReductionPair(matrix(Arctic, 4, (0, 1), 5)), 600, 600),
    (ReductionPair(matrix(Natural, 5, (0, 1), 5)), 1500, 1500),
];

const FOR_SYSTEMS: &[(Technique, u32, u64)] = &[
    (Technique::Uncurrying, 5, 100),
    (Technique::Reversal, 25, 100),
    (RuleRemoval(Template::Polynomial(LINEAR)), 70, 60),
    (RuleRemoval(matrix(Natural, 2, (0, 2), 7)), 240, 200),
    (RuleRemoval(matrix(Natural, 3, (0, 1), 4)), 350, 300),
];

/// How a problem came about.
#[derive(Clone, Copy, Default)]
pub struct Lineage {
    /// The order search that last succeeded above it, and is likely to succeed again.
    pub favourite: Option<Task>,
    pub lpo_was_slow: bool,
    transformations: usize,
    uncurried: bool,
    reversed: bool,
    /// Some step made a second system, whose loops would be found in the first as well.
    is_alternative: bool,
}

impl Lineage {
    pub fn after(mut self, task: Task, problem: &Problem) -> Self {
        match task.technique {
            Technique::LPO => self.lpo_was_slow = false,
            ReductionPair(_) => self.favourite = Some(task),
            Technique::Transformation => self.transformations += 1,
            Technique::Uncurrying => self.uncurried = true,
            Technique::Reversal => self.reversed = true,
            _ => {}
        }
        self.is_alternative |=
            problem.dp().is_none() && task.technique != Technique::DependencyPairs;
        self
    }

    fn allows(&self, technique: Technique, problem: &Problem) -> bool {
        match technique {
            Technique::Loop => !self.is_alternative && self.transformations == 0,
            Technique::Innermost => !problem.rewriting().is_innermost(),
            Technique::Transformation => self.transformations < MAX_TRANSFORMATIONS,
            Technique::Uncurrying => !self.uncurried,
            Technique::Reversal => !self.reversed,
            _ => true,
        }
    }
}

pub fn plan(problem: &Problem, strategy: Strategy, lineage: &Lineage) -> Vec<Task> {
    let (mut tasks, table) = match problem {
        Problem::Pairs(_) => return vec![Task::unlimited(Technique::Graph)],
        Problem::System(_) if lineage.is_alternative => (
            vec![Task::unlimited(Technique::DependencyPairs)],
            FOR_SYSTEMS,
        ),
        Problem::System(_) => (
            [Technique::VariableCondition, Technique::DependencyPairs]
                .map(Task::unlimited)
                .to_vec(),
            FOR_SYSTEMS,
        ),
        Problem::Scc(_) if strategy == Strategy::Lpo => {
            (vec![Task::unlimited(Technique::LPO)], FOR_SCCS)
        }
        Problem::Scc(_) => (
            vec![Task::new(
                Technique::LPO,
                0,
                if lineage.lpo_was_slow { 30 } else { 250 },
            )],
            FOR_SCCS,
        ),
    };
    if strategy == Strategy::Auto {
        let allowed = table
            .iter()
            .filter(|(technique, ..)| lineage.allows(*technique, problem));
        tasks.extend(
            allowed.map(|&(technique, rank, slice)| match lineage.favourite {
                Some(favourite) if favourite.technique == technique => Task {
                    rank: rank.min(12),
                    ..favourite
                },
                _ => Task::new(technique, rank, slice),
            }),
        );
    }
    tasks
}

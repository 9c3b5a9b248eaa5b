//! The rows for confluence and for convergence. `rows` has those for termination, which also prove the
//! termination that a criterion asks for.

use super::Row;
use super::rows::{VARIABLE_CONDITION, rows};
use crate::proof::Technique as T;
use crate::techniques::closedness::Kind::{self, Development, Parallel, Strong};
use crate::techniques::forks::Search as Forks;
use crate::techniques::knuth_bendix::Search as KnuthBendix;
use crate::techniques::{closedness, convergence, orthogonality};

const fn closed(kind: Kind) -> T {
    T::Closedness(closedness::Search(kind))
}

pub const FOR_CONFLUENCE: &[Row] = rows! {
    T::Orthogonality(orthogonality::Search) => { rank: 0, work_ms: 20.0 }
    T::Fork(Forks::NormalForms) => { rank: 1, work_ms: 1.0 }
    T::KnuthBendix(KnuthBendix::ForConfluence) => { rank: 1, work_ms: 2.0 }
    closed(Parallel) => { rank: 1, work_ms: 2.0 }
    closed(Development) => { rank: 1, work_ms: 2.0 }
    closed(Strong) => { rank: 1, work_ms: 2.0 }
    T::Fork(Forks::Caps) => { rank: 2, work_ms: 1.0 }
    T::Fork(Forks::Completion) => { rank: 3, work_ms: 2.0 }
    T::Fork(Forks::Automata(2)) => { rank: 10, work_ms: 20.0 }
    T::Fork(Forks::Automata(3)) => { rank: 30, work_ms: 40.0 }
    T::Fork(Forks::Automata(4)) => { rank: 100, work_ms: 150.0 }
    T::Fork(Forks::Automata(5)) => { rank: 400, work_ms: 400.0 }
};

pub const FOR_CONVERGENCE: &[Row] = rows! {
    VARIABLE_CONDITION.technique => { only: super::row::Only::Applicable }
    T::KnuthBendix(KnuthBendix::ForConvergence) => { rank: 0, work_ms: 100.0 }
    T::Convergence(convergence::Search) => { rank: 1 }
};

/// Whether `--strategy lpo` keeps the row: Knuth and Bendix's decision procedure, and what leads to it.
pub fn is_textbook(row: &Row) -> bool {
    row.technique.descriptor().keyword.is_none()
}

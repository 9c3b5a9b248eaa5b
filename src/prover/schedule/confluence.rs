//! The rows for confluence and for convergence. `rows` has those for termination, which also prove the
//! termination that a criterion asks for.

use super::Row;
use super::row::Only::Applicable;
use super::rows::{VARIABLE_CONDITION, rows};
use crate::proof::Technique as T;
use crate::techniques::closedness::Kind::{self, Development, Parallel, Strong};
use crate::techniques::forks::Search as Forks;
use crate::techniques::knuth_bendix::Search as KnuthBendix;
use crate::techniques::redundant_rules::Search as Redundant;
use crate::techniques::*;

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
    T::ClosingSystem(closing_system::Search) => { rank: 3, work_ms: 3.0 }
    T::Modulo(modulo::Search) => { rank: 3, work_ms: 4.0 }
    T::RuleLabelling(rule_labelling::Search(rule_labelling::SHORT_JOINS)) => { rank: 4, work_ms: 5.0 }
    T::RedundantRules(Redundant::Removal) => { rank: 4, work_ms: 4.0, max_uses: Some(1) }
    T::RedundantRules(Redundant::ForClosedness(Development)) => { rank: 5, work_ms: 3.0, max_uses: Some(1) }
    T::RedundantRules(Redundant::ForClosedness(Strong)) => { rank: 6, work_ms: 5.0, max_uses: Some(1) }
    T::RedundantRules(Redundant::ForKnuthBendix) => { rank: 6, work_ms: 3.0, max_uses: Some(1) }
    T::RelativeJoins(relative_joins::Search) => { rank: 7, work_ms: 5.0, max_uses: Some(1) }
    T::Decomposition(decomposition::Search) => { rank: 8, work_ms: 50.0, max_uses: Some(1) }
    T::RedundantRules(Redundant::Variants) => { rank: 9, work_ms: 4.0, max_uses: Some(1) }
    T::Fork(Forks::Automata(2)) => { rank: 10, work_ms: 20.0 }
    T::RedundantRules(Redundant::ForClosingSystem) => { rank: 12, work_ms: 10.0, max_uses: Some(1) }
    T::RedundantRules(Redundant::ForLabelling) => { rank: 16, work_ms: 15.0, max_uses: Some(1) }
    T::RedundantRules(Redundant::ForClosedness(Parallel)) => { rank: 20, work_ms: 10.0, max_uses: Some(1) }
    T::RuleLabelling(rule_labelling::Search(8)) => { rank: 30, work_ms: 40.0, only: Applicable }
    T::Fork(Forks::Automata(3)) => { rank: 30, work_ms: 40.0 }
    T::Fork(Forks::Automata(4)) => { rank: 100, work_ms: 150.0 }
    T::Fork(Forks::Automata(5)) => { rank: 400, work_ms: 400.0 }
};

pub const FOR_CONVERGENCE: &[Row] = rows! {
    VARIABLE_CONDITION.technique => { only: Applicable }
    T::KnuthBendix(KnuthBendix::ForConvergence) => { rank: 0, work_ms: 100.0 }
    T::Convergence(convergence::Search) => { rank: 1 }
};

/// Whether `--strategy lpo` keeps the row: Knuth and Bendix's decision procedure, and what leads to it.
pub fn is_textbook(row: &Row) -> bool {
    row.technique.descriptor().keyword.is_none()
}

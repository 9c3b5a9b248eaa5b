//! Dependency pairs, DP problems, and the estimations that processors and checker both rest on.

mod cap;
mod graph;
mod pairs;
mod rewriting;
mod transform;
mod usable;

pub use graph::{Component, Graph};
pub use pairs::{dependency_pairs, tuple_symbols};
pub use rewriting::Rewriting;
pub use transform::{Replacement, Transformation};
pub use usable::{Caller, Calls, Precision};

use crate::trs::{Rule, Trs};
use std::sync::Arc;

/// Is there an infinite minimal chain of `pairs`, connected by `rewriting`?
#[derive(Clone, PartialEq)]
pub struct DpProblem {
    pub pairs: Arc<[Rule]>,
    pub rewriting: Arc<Rewriting>,
}

impl DpProblem {
    pub fn trs(&self) -> &Trs {
        &self.rewriting.trs
    }

    pub fn with_pairs(&self, pairs: impl IntoIterator<Item = Rule>) -> Self {
        Self {
            pairs: pairs.into_iter().collect(),
            rewriting: self.rewriting.clone(),
        }
    }

    /// Whether chains may be taken to be innermost, provided that R is locally confluent
    /// (Giesl, Thiemann and Schneider-Kamp).
    pub fn is_overlay(&self) -> bool {
        self.pairs
            .iter()
            .all(|pair| !crate::trs::overlaps(&pair.lhs, self.trs()))
    }
}

impl std::fmt::Debug for DpProblem {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "({:?}, {:?})", self.pairs, self.trs().rules())
    }
}

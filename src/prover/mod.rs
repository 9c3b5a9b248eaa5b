//! Strategy, worker threads, time slices, the cache, and explanations of failure.

mod agenda;
mod cache;
mod explain;
mod plan;
mod run;
#[cfg(test)]
mod tests;

pub use cache::Cache;
pub use explain::{Alternative, Conflict, Explanation, Finding, Member, NearMiss};
pub use run::{Conclusion, prove};

use crate::processors::LpoOptions;

/// Which techniques the prover may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Strategy {
    /// The paper's processor first, then all other techniques
    #[default]
    Auto,
    /// Only the graph processor and the paper's processor
    Lpo,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    pub strategy: Strategy,
    pub lpo: LpoOptions,
    /// By default, one per core.
    pub threads: Option<usize>,
}

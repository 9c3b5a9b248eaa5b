//! Weights on tiles: a word weighs the sum of the weights of its factors of one width, its *tiles*.
//!
//! If no step increases the weight in any context, then the rules that decrease it in every context are
//! removed. This is semantic labelling in the algebra that remembers the last letters, followed by rule
//! removal (Geser, Hofbauer and Waldmann), but the labelled system is built only for a certificate.

mod check;
mod cpf;
mod definition;
mod describe;
mod search;
#[cfg(test)]
mod tests;

pub use search::Search;

use crate::problem::QuestionKind::{Full, Innermost, Relative};
use crate::problem::{Form, Scope};
use crate::trs::{OrderedSet, Rule, Words};
use definition::Tiling;

/// The steps of all rules, weak ones included, are weighed. Under an innermost strategy, the removed rules
/// stay in Q.
const SCOPE: Scope = Scope::termination(&[(Form::System, &[Full, Innermost, Relative])]);

#[derive(Clone, Debug)]
pub struct TileWeights {
    /// The system as words, for display. The check reads the problem's own rules.
    words: Words,
    tiling: Tiling,
    /// The weight of each tile, indexed by `Tiling::numbers`.
    weights: Vec<u32>,
    rules: OrderedSet<Rule>,
    removed: OrderedSet<Rule>,
}

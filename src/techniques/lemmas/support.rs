//! The hypotheses that the proof of one claim needs.

use super::claim::Claim;
use super::paths::{Hypothesis, Path};
use crate::budget::{Budget, Stop};

/// A minimal part of `hypotheses` with which the conditions of `path` still imply `goal`. Later ones are dropped
/// first.
pub fn needed(
    path: &Path,
    mut hypotheses: Vec<Hypothesis>,
    goal: &Claim,
    budget: &Budget,
) -> Result<Vec<Hypothesis>, Stop> {
    // Most hypotheses are needless, so blocks of them are tried first.
    let (mut end, mut block) = (hypotheses.len(), hypotheses.len());
    while end > 0 {
        let start = end.saturating_sub(block);
        let others = hypotheses[..start].iter().chain(&hypotheses[end..]);
        if path.counterexample(others, goal, budget)?.is_none() {
            hypotheses.drain(start..end);
            end = start;
        } else if end - start == 1 {
            (end, block) = (start, start.div_ceil(2));
        } else {
            block = (end - start) / 2;
        }
    }
    Ok(hypotheses)
}

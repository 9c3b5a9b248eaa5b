//! Whether rules that have a termination proof are convergent.

use crate::budget::Budget;
use crate::problem::Goal;
use crate::proof::{self, Proof, Verdict};

/// Puts Knuth and Bendix's criterion on top of the proof of `termination`, and has the checker judge the whole.
pub fn is_convergent(termination: &Proof, budget: &Budget) -> bool {
    let question = termination.input().with_goal(Goal::Convergence);
    let whole = Proof::by_knuth_bendix(question, termination, budget);
    whole.is_ok_and(|whole| proof::check(&whole, || 1, budget) == Ok(Verdict::Yes))
}

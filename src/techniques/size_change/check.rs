//! The check computes the closure again, since we know no certificate that is cheaper to verify.

use super::{SCOPE, SizeChange, definition};
use crate::budget::Budget;
use crate::problem::{Graph, Problem, Scope};
use crate::techniques::{Check, Checked, Rejection, UNFINISHED, dp, ensure};

impl Check for SizeChange {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, _: &Problem) -> Result<Vec<Problem>, Rejection> {
        Ok(Vec::new())
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Checked {
        let shrinks = Graph::new(dp(problem)?, budget)
            .and_then(|graph| definition::terminates(problem.pairs(), &graph, budget));
        ensure(
            shrinks.map_err(|_| UNFINISHED)?,
            "some cycle shrinks no argument",
        )
    }
}

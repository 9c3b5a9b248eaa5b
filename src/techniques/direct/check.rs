//! Compares the sides of every rule by the order's definition.

use super::{DirectOrder, SCOPE};
use crate::budget::Budget;
use crate::problem::{Problem, Scope};
use crate::techniques::{Check, Checked, Rejection, UNFINISHED, ensure};
use crate::trs::Relation;

impl Check for DirectOrder {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, _: &Problem) -> Result<Vec<Problem>, Rejection> {
        Ok(Vec::new())
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Checked {
        let order = &self.0.order;
        ensure(order.is_well_formed(), "the order is not well founded")?;
        ensure(order.is_monotone(problem), "the order is not monotone")?;
        problem.trs().rules().iter().try_for_each(|rule| {
            budget.check().map_err(|_| UNFINISHED)?;
            ensure(
                order.orient(rule) == Relation::Strict,
                "a rule does not decrease",
            )
        })
    }
}

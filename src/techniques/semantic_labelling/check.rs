//! Evaluates both sides of every rule under every assignment.

use super::{Labelling, SCOPE};
use crate::budget::Budget;
use crate::problem::{Problem, Scope};
use crate::techniques::{Check, Checked, MISFIT, Rejection, dp, ensure};

impl Check for Labelling {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection> {
        ensure(self.model.size > 0, MISFIT)?;
        Ok(vec![Problem::Pairs(self.model.problem(dp(problem)?))])
    }

    fn check(&self, problem: &Problem, _: &Budget) -> Checked {
        let mut versions = problem
            .trs()
            .rules()
            .iter()
            .flat_map(|rule| self.model.versions(rule));
        ensure(
            versions.all(|(_, is_equal)| is_equal),
            "a rule changes a value of the model",
        )
    }
}

//! Each pair that the definition requires must be an instance of one that the step keeps.

use super::{Replacement, Replacements, SCOPE};
use crate::budget::Budget;
use crate::problem::{Problem, Scope};
use crate::techniques::{Check, Checked, MISFIT, Rejection, UNFINISHED, dp, ensure};
use crate::trs::Rule;

impl Check for Replacements {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection> {
        ensure(!self.0.is_empty(), MISFIT)?;
        let result = self
            .0
            .iter()
            .fold(dp(problem)?.clone(), |problem, each| problem.replace(each));
        Ok(vec![Problem::Pairs(result)])
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Checked {
        let mut problem = dp(problem)?.clone();
        for replacement @ Replacement { pair, how, by } in &self.0 {
            budget.check().map_err(|_| UNFINISHED)?;
            let required = problem
                .transformed(pair, how, budget)
                .ok_or("a transformation does not apply")?;
            ensure(
                required
                    .iter()
                    .all(|new| by.iter().any(|kept| kept.generalises(new))),
                "a transformed pair is missing",
            )?;
            // Later steps rename apart by giving the other term nameless variables, so these must have names.
            ensure(
                by.iter().flat_map(Rule::vars).all(|x| x.name().is_some()),
                "a variable has no name",
            )?;
            problem = problem.replace(replacement);
        }
        Ok(())
    }
}

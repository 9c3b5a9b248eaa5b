//! Weighs every rule in every context, in integers.

use super::{SCOPE, TileWeights};
use crate::budget::Budget;
use crate::problem::{Problem, Scope};
use crate::techniques::{Check, Checked, MISFIT, Rejection, UNFINISHED, ensure, without_rules};
use crate::trs::Words;

impl Check for TileWeights {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection> {
        Ok(vec![without_rules(problem, &self.removed)])
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Checked {
        let (words, tiling) = (Words::of(problem.trs()).ok_or(MISFIT)?, self.tiling);
        ensure(
            tiling.width > 0
                && tiling.letters == words.alphabet.len()
                && self.weights.len() == tiling.tiles(),
            MISFIT,
        )?;
        for (rule, word_rule) in problem.trs().rules().iter().zip(&words.rules) {
            budget.check().map_err(|_| UNFINISHED)?;
            let [before, after] = tiling.sums(word_rule, &self.weights);
            ensure(
                before >= after + i128::from(self.removed.contains(rule)),
                "a rule does not lose enough weight",
            )?;
        }
        Ok(())
    }
}

//! Enumerates the chain segments again, replays the derivation for each, and checks the remaining
//! constraints against the measures.

use super::definition::Task;
use super::{BoundedIncrease, SCOPE};
use crate::budget::Budget;
use crate::problem::{Problem, Scope};
use crate::techniques::{Check, Checked, MISFIT, Rejection, UNFINISHED, dp, ensure, without_pairs};
use crate::trs::Rule;

impl Check for BoundedIncrease {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection> {
        let sets = match self.removed.is_empty() {
            true => vec![&self.falling, &self.bounded],
            false => vec![&self.removed],
        };
        sets.into_iter()
            .map(|gone| without_pairs(problem, gone))
            .collect()
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Checked {
        let (problem, measures) = (dp(problem)?, &self.measures);
        let has_names = |pair: &Rule| pair.vars().all(|x| x.name().is_some());
        ensure(problem.pairs.iter().all(has_names), MISFIT)?;
        ensure(
            measures.is_well_formed(),
            "the measures are not linear functions of sizes",
        )?;
        ensure(
            measures.respects_rules(problem),
            "a usable rule can raise the measure",
        )?;
        ensure(
            self.removed.is_subset(&self.falling) && self.removed.is_subset(&self.bounded),
            "a removed pair does not both fall and stay bounded",
        )?;
        for pair in problem.pairs.iter() {
            for chain in self
                .window
                .chains(pair, problem, usize::MAX)
                .ok_or(MISFIT)?
            {
                budget.check().map_err(|_| UNFINISHED)?;
                for claim in self.claims(pair) {
                    let derivation = self
                        .derivations
                        .get(&(chain.clone(), claim))
                        .ok_or("a piece of a chain is left out")?;
                    let task = Task::of_chain(&chain, self.window.before).0;
                    let leaves = derivation
                        .leaves(task, problem.trs())
                        .ok_or("an inference is wrong")?;
                    ensure(
                        leaves
                            .iter()
                            .all(|leaf| measures.support(claim, leaf).is_some()),
                        "the measure does not satisfy a constraint",
                    )?;
                }
            }
        }
        Ok(())
    }
}

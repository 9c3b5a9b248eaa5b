//! Bounded increase (Giesl, Thiemann, Swiderski and Schneider-Kamp), for loops that count upwards.
//!
//! Each tuple symbol gets a *measure*: a linear function over the integers, such as n − i. It never
//! rises along a chain. A chain that has infinitely many pairs at which it falls, and infinitely many
//! at which it is above a fixed bound, cannot exist. The bound usually holds only because the pair
//! before has evaluated a test such as lt(i,n), and `definition` has the calculus that draws this
//! conclusion by induction. The side conditions are those of Thiemann's *Formalizing Bounded Increase*.

mod cpf;
mod definition;
mod describe;
mod evidence;
mod measures;
mod search;
mod tactic;
#[cfg(test)]
mod tests;

pub use search::Search;

use crate::budget::Budget;
use crate::problem::{Form, Problem, QuestionKind, Scope};
use crate::techniques::{Check, Checked, MISFIT, Rejection, UNFINISHED, dp, ensure, without_pairs};
use crate::trs::{OrderedMap, OrderedSet, Rule};
use definition::{Derivation, Task};
use measures::{Claim, Measures};

/// The calculus assumes that variables stand for normal forms, and its induction needs terminating arguments.
const SCOPE: Scope = Scope::termination(&[(Form::MinimalChains, &[QuestionKind::Innermost])]);

/// How many pairs before and after a pair are considered with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Window {
    pub before: usize,
    pub after: usize,
}

#[derive(Clone, Debug)]
pub struct BoundedIncrease {
    measures: Measures,
    window: Window,
    /// For each chain segment that fits the window, and each claim about its middle pair, the derivation.
    derivations: OrderedMap<(Vec<Rule>, Claim), Derivation>,
    falling: OrderedSet<Rule>,
    bounded: OrderedSet<Rule>,
    /// The pairs that are both falling and bounded. If there are none, the step leaves two subproblems, one
    /// without each set.
    removed: OrderedSet<Rule>,
    /// For display: the rules that `Measures::usable` gives.
    usable: OrderedSet<Rule>,
}

impl BoundedIncrease {
    /// The claims that the step must show for `pair`.
    fn claims(&self, pair: &Rule) -> impl Iterator<Item = Claim> + use<> {
        let descent = if self.falling.contains(pair) {
            Claim::Falls
        } else {
            Claim::NeverRises
        };
        [descent]
            .into_iter()
            .chain(self.bounded.contains(pair).then_some(Claim::IsBounded))
    }
}

/// Enumerates the chain segments again, replays the derivation for each, and checks the remaining
/// constraints against the measures.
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

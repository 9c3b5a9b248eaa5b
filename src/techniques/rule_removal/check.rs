//! As for a reduction pair, but the order must be monotone.

use super::{RuleRemoval, SCOPE};
use crate::budget::Budget;
use crate::problem::{Problem, Scope};
use crate::techniques::reduction_pair::{Reduction, orients};
use crate::techniques::{Check, Checked, Rejection, ensure};
use crate::trs::{Relation, Rule, Set, Symbol};

impl Check for RuleRemoval {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection> {
        let remains = |rule: &&Rule| !self.0.removed.contains(*rule);
        let question = problem
            .question()
            .with_rules(self.0.usable.iter().filter(remains).cloned());
        Ok(vec![match problem.dp() {
            Some(dp) => Problem::Pairs(
                dp.with_question(question)
                    .with_pairs(dp.pairs.iter().filter(remains).cloned()),
            ),
            None => Problem::System(question),
        }])
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Checked {
        let Reduction {
            order,
            usable,
            removed,
        } = &self.0;
        ensure(order.is_monotone(problem), "the order is not monotone")?;
        let is_dp = problem.dp().is_some();
        ensure(
            is_dp || problem.trs().rules().is_subset(usable),
            "a rule is not oriented",
        )?;
        let respects = |equation: &Rule| order.orient(equation) >= Relation::Weak;
        ensure(
            problem.equations().iter().all(respects),
            "an equation is not oriented",
        )?;
        // Chains can be built from the symbols of right sides, so a rule whose left side has another symbol
        // never applies.
        let all = problem.pairs().iter().chain(usable);
        let built: Set<Symbol> = all.flat_map(|rule| rule.rhs.symbols()).collect();
        let is_dead = |rule: &Rule| is_dp && rule.lhs.symbols().any(|f| !built.contains(&f));
        orients(&self.0, problem, budget, |rule| {
            removed.contains(rule) && !is_dead(rule)
        })
    }
}

//! The side conditions of the switch. The search and the check both only test these.

use super::{SCOPE, Switch};
use crate::budget::{Budget, Stop};
use crate::problem::{Problem, RewriteStrategy, Scope};
use crate::techniques::{Check, Checked, Rejection, UNFINISHED, dp, ensure};
use crate::trs::overlaps;

pub(super) fn unmet_condition(
    problem: &Problem,
    budget: &Budget,
) -> Result<Option<&'static str>, Stop> {
    Ok(
        if problem
            .pairs()
            .iter()
            .any(|pair| overlaps(&pair.lhs, problem.trs()))
        {
            Some("a rule overlaps the left side of a pair")
        } else if !problem.trs().is_locally_confluent(budget)? {
            Some("the rules were not shown to be locally confluent")
        } else {
            None
        },
    )
}

impl Check for Switch {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection> {
        let question = problem.question().with_strategy(RewriteStrategy::Innermost);
        Ok(vec![Problem::Pairs(dp(problem)?.with_question(question))])
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Checked {
        let unmet = unmet_condition(problem, budget).map_err(|_| UNFINISHED)?;
        ensure(unmet.is_none(), "innermost chains do not suffice")
    }
}

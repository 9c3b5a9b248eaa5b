//! Projects both sides of every pair, and compares them.

use super::{Projection, SCOPE};
use crate::budget::Budget;
use crate::problem::{Problem, Scope};
use crate::techniques::{Check, Checked, Rejection, ensure, without_pairs};
use crate::trs::Relation;

impl Check for Projection {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection> {
        Ok(vec![without_pairs(problem, &self.removed)?])
    }

    fn check(&self, problem: &Problem, _: &Budget) -> Checked {
        // A step at the root could replace the projected argument by an unrelated term.
        ensure(
            self.arguments.keys().all(|&f| !problem.trs().is_defined(f)),
            "a projected symbol has rules",
        )?;
        for pair in problem.pairs() {
            let relation = self
                .orient(pair)
                .ok_or("a tuple symbol has no projection")?;
            ensure(
                relation >= Relation::of(true, self.removed.contains(pair)),
                "a right side is no subterm of its left side",
            )?;
        }
        if let Some(map) = problem.question().replacement_map() {
            let is_frozen = self.arguments.iter().all(|(&f, &i)| !map.is_active(f, i));
            let is_active = |pair| self.sides(pair).is_some_and(|[s, t]| map.has_active(s, t));
            ensure(
                is_frozen || problem.pairs().iter().all(is_active),
                "a subterm is frozen",
            )?;
        }
        Ok(())
    }
}

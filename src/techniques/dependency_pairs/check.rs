//! Checks that every call has its pair. Further pairs do not affect soundness.

use super::{ChainStrategy, DependencyPairs, SCOPE};
use crate::budget::Budget;
use crate::problem::{DpProblem, Problem, RewriteStrategy, Scope};
use crate::techniques::{Check, Checked, Rejection, ensure};
use crate::trs::{Map, Rule, Set, Symbol, Term};

impl Check for DependencyPairs {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection> {
        let question = match self.chains {
            ChainStrategy::AsAsked => problem.question().clone(),
            ChainStrategy::Unrestricted => problem.question().with_strategy(RewriteStrategy::Full),
        };
        let pairs = self.pairs.keys().cloned().collect();
        Ok(vec![Problem::Pairs(DpProblem {
            pairs,
            question,
            minimal: true,
        })])
    }

    fn check(&self, problem: &Problem, _: &Budget) -> Checked {
        let trs = problem.trs();
        // One tuple symbol per defined symbol, or the graph would miss edges.
        let mut tuples = Map::default();
        let mut listed: Set<(Symbol, &[Term], Symbol, &[Term])> = Set::default();
        for Rule { lhs, rhs, .. } in self.pairs.keys() {
            let (f, g) = lhs
                .root()
                .zip(rhs.root())
                .ok_or("a pair has a variable side")?;
            let marked = |h: Symbol| h.is_tuple() && *tuples.entry(h.unmarked()).or_insert(h) == h;
            ensure([f, g].into_iter().all(marked), "a pair is not marked")?;
            listed.insert((f.unmarked(), lhs.args(), g.unmarked(), rhs.args()));
        }
        let covered = |Rule { lhs, rhs, .. }: &Rule| {
            rhs.subterms()
                .all(|call| match lhs.root().zip(call.root()) {
                    Some((f, g)) if trs.is_defined(g) => {
                        listed.contains(&(f, lhs.args(), g, call.args()))
                            || lhs.properly_contains(call)
                    }
                    _ => true,
                })
        };
        ensure(
            trs.rules().iter().all(covered),
            "a dependency pair is missing",
        )
    }
}

//! Checks that the listed components are in topological order, which suffices without recomputing the SCCs.

use super::{SCOPE, Split};
use crate::budget::Budget;
use crate::problem::{Component, Graph, Problem, Scope};
use crate::techniques::{Check, Checked, Rejection, UNFINISHED, dp, ensure};
use crate::trs::Rule;

const NO_PAIR: Rejection = "a component names no pair";

impl Check for Split {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection> {
        let problem = dp(problem)?;
        let scc = |component: &Component| {
            let pairs = component
                .pairs
                .iter()
                .map(|&i| problem.pairs.get(i).cloned());
            let pairs: Vec<Rule> = pairs.collect::<Option<_>>().ok_or(NO_PAIR)?;
            Ok(Problem::Scc(problem.with_pairs(pairs)))
        };
        self.components
            .iter()
            .filter(|component| component.cyclic)
            .map(scc)
            .collect()
    }

    /// No edge may lead to an earlier component, or stay inside one that is dropped.
    fn check(&self, problem: &Problem, budget: &Budget) -> Checked {
        let (problem, components) = (dp(problem)?, &self.components);
        let graph = Graph::new(problem, budget).map_err(|_| UNFINISHED)?;
        let mut rank = vec![None; problem.pairs.len()];
        for (i, component) in components.iter().enumerate() {
            for &pair in &component.pairs {
                *rank.get_mut(pair).ok_or(NO_PAIR)? = Some(i);
            }
        }
        let rank: Vec<usize> = rank
            .into_iter()
            .collect::<Option<_>>()
            .ok_or("a pair is in no component")?;
        let least = |ranks: &[usize], members: &Vec<u32>| {
            members
                .iter()
                .map(|&i| ranks[i as usize])
                .min()
                .unwrap_or(usize::MAX)
        };
        let of_entries: Vec<usize> = graph
            .entries
            .iter()
            .map(|pairs| least(&rank, pairs))
            .collect();
        let of_exits: Vec<usize> = graph
            .exits
            .iter()
            .map(|entries| least(&of_entries, entries))
            .collect();
        // A cycle of weak pairs alone gives no chain with infinitely many strict pairs.
        let is_idle: Vec<bool> = components
            .iter()
            .map(|it| it.pairs.iter().all(|&pair| problem.pairs[pair].is_weak()))
            .collect();
        let forward = |(pair, &i): (usize, &usize)| {
            of_exits[graph.exit_of(pair)] >= i + usize::from(!components[i].cyclic && !is_idle[i])
        };
        ensure(
            rank.iter().enumerate().all(forward),
            "a cycle is not within one component",
        )
    }
}

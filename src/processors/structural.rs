//! The techniques that need no search.

use super::{Context, Found};
use crate::budget::Budget;
use crate::dp::{self, DpProblem, Graph};
use crate::orders::size_change;
use crate::proof::Step;
use crate::trs::{Rule, Trs, Uncurrying};

pub fn dependency_pairs(trs: &Trs, context: &Context) -> Found {
    if trs.rules().iter().any(Rule::violates_variable_condition) {
        return Ok(None);
    }
    let pairs = dp::dependency_pairs(trs, context.budget)?;
    Ok(Some(Step::DependencyPairs {
        pairs,
        innermost: context.innermost,
    }))
}

pub fn graph(problem: &DpProblem, budget: &Budget) -> Found {
    let graph = Graph::new(problem, budget)?;
    let components = graph.components();
    Ok(Some(Step::Graph(graph, components)))
}

pub fn size_change(problem: &DpProblem, budget: &Budget) -> Found {
    let shrinks = size_change::terminates(&problem.pairs, &Graph::new(problem, budget)?, budget)?;
    Ok(shrinks.then_some(Step::SizeChange))
}

pub fn innermost(problem: &DpProblem, budget: &Budget) -> Found {
    let applies = !problem.rewriting.is_innermost()
        && problem.is_overlay()
        && problem.trs().is_locally_confluent(budget)?;
    Ok(applies.then_some(Step::Innermost))
}

/// Takes as application a binary symbol that heads at least half of the rules.
pub fn uncurrying(trs: &Trs) -> Option<Step> {
    let common = trs
        .signature()
        .iter()
        .filter(|&&f| 2 * trs.rules_of(f).len() >= trs.rules().len());
    common
        .filter_map(|&f| Uncurrying::new(trs, f))
        .next()
        .map(Step::Uncurrying)
}

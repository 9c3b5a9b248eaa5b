//! Problems, and the justified steps that reduce one to others.

use super::Loop;
use crate::dp::{Component, DpProblem, Graph, Replacement, Rewriting};
use crate::orders::Order;
use crate::trs::{OrderedMap, OrderedSet, Rule, Trs, Uncurrying};
use std::sync::Arc;

#[derive(Clone, PartialEq)]
pub enum Problem {
    /// Does this relation terminate?
    System(Arc<Rewriting>),
    /// Pairs that the graph has yet to split.
    Pairs(DpProblem),
    Scc(DpProblem),
}

impl Problem {
    pub fn rewriting(&self) -> &Arc<Rewriting> {
        match self {
            Problem::System(rewriting) => rewriting,
            Problem::Pairs(problem) | Problem::Scc(problem) => &problem.rewriting,
        }
    }

    pub fn dp(&self) -> Option<&DpProblem> {
        match self {
            Problem::System(_) => None,
            Problem::Pairs(problem) | Problem::Scc(problem) => Some(problem),
        }
    }

    pub fn pairs(&self) -> &[Rule] {
        self.dp().map_or(&[], |problem| &problem.pairs)
    }
}

/// An order under which all pairs and the usable rules decrease.
#[derive(Clone, Debug, PartialEq)]
pub struct Reduction {
    pub order: Order,
    pub usable: OrderedSet<Rule>,
    /// Pairs, and in rule removal also usable rules.
    pub removed: OrderedSet<Rule>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    /// Each pair with the index of its rule. The pairs may give up an innermost strategy.
    DependencyPairs {
        pairs: OrderedMap<Rule, usize>,
        innermost: bool,
    },
    Graph(Graph, Vec<Component>),
    ReductionPair(Reduction),
    /// Rules that are not usable go too.
    RuleRemoval(Reduction),
    SizeChange,
    Innermost,
    /// Each replacement applies to the result of the one before.
    Transformation(Vec<Replacement>),
    Uncurrying(Uncurrying),
    Reversal(Vec<Rule>),
    /// Always a loop of the input system, wherever in the tree it was found.
    Loop(Loop),
}

impl Step {
    pub fn reduction(&self) -> Option<&Reduction> {
        match self {
            Step::ReductionPair(reduction) | Step::RuleRemoval(reduction) => Some(reduction),
            _ => None,
        }
    }

    /// What remains to be proved, or `None` if this step does not fit such a problem.
    pub fn subproblems(&self, problem: &Problem) -> Option<Vec<Problem>> {
        let rewriting = problem.rewriting();
        let one = |pairs: DpProblem| vec![Problem::Pairs(pairs)];
        Some(match (self, problem.dp()) {
            (Step::DependencyPairs { pairs, innermost }, None) => {
                let keeps = *innermost || !rewriting.is_innermost();
                let rewriting = if keeps {
                    rewriting.clone()
                } else {
                    Rewriting::new(rewriting.trs.clone(), None)
                };
                one(DpProblem {
                    pairs: pairs.keys().cloned().collect(),
                    rewriting,
                })
            }
            (Step::Graph(_, components), Some(dp)) => {
                let scc = |component: &Component| {
                    let pairs: Option<Vec<Rule>> = component
                        .pairs
                        .iter()
                        .map(|&i| dp.pairs.get(i).cloned())
                        .collect();
                    Some(Problem::Scc(dp.with_pairs(pairs?)))
                };
                components
                    .iter()
                    .filter(|component| component.cyclic)
                    .map(scc)
                    .collect::<Option<_>>()?
            }
            (Step::ReductionPair(reduction), Some(dp)) => {
                one(dp.with_pairs(reduction.remaining(&dp.pairs)))
            }
            (Step::RuleRemoval(reduction), dp) => {
                let rules = reduction
                    .usable
                    .iter()
                    .filter(|rule| !reduction.removed.contains(*rule))
                    .cloned();
                let rewriting = Rewriting::new(Arc::new(Trs::new(rules)), rewriting.q.clone());
                match dp {
                    Some(dp) => one(DpProblem {
                        pairs: reduction.remaining(&dp.pairs).collect(),
                        rewriting,
                    }),
                    None => vec![Problem::System(rewriting)],
                }
            }
            (Step::Innermost, Some(dp)) => one(DpProblem {
                pairs: dp.pairs.clone(),
                rewriting: rewriting.innermost(),
            }),
            (Step::Transformation(replacements), Some(dp)) => {
                one(replacements.iter().fold(dp.clone(), |dp, r| dp.replace(r)))
            }
            (Step::Uncurrying(Uncurrying { result: rules, .. }) | Step::Reversal(rules), None) => {
                vec![Problem::System(Rewriting::of(rules.iter().cloned(), false))]
            }
            (Step::SizeChange, Some(_)) | (Step::Loop(_), _) => Vec::new(),
            _ => return None,
        })
    }
}

impl Reduction {
    fn remaining(&self, pairs: &[Rule]) -> impl Iterator<Item = Rule> {
        pairs
            .iter()
            .filter(|pair| !self.removed.contains(*pair))
            .cloned()
    }
}

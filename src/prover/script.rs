//! The steps that the user has asked for. They are kept as requests, not as results, so that after an
//! edit each is searched for and checked again, wherever it still applies.

use crate::budget::{MILLISECOND, Work};
use crate::problem::{Problem, QuestionKind};
use crate::proof::{NodeId, Proof, Technique};
use crate::techniques::transformation::Transformation;
use crate::trs::{Rule, Set, Symbol};
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Script {
    /// Nothing is applied but the requests, and the graph that splits what they leave.
    pub is_manual: bool,
    /// In the order in which they were made.
    pub requests: Vec<Request>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    pub technique: Technique,
    pub(super) work: Work,
    pub(super) choice: Option<(Rule, Transformation)>,
    place: Place,
}

/// Says which problem a request is for, in a way that outlasts edits of the rules.
#[derive(Clone, Debug, PartialEq)]
enum Place {
    /// The system with this many systems above it.
    System(usize),
    /// An SCC with one of these tuple symbols, and none of the pairs that were elsewhere in the proof or
    /// already removed. So a pair that was edited, or is new, does not count against it.
    Scc {
        heads: Set<Symbol>,
        elsewhere: Arc<Set<Rule>>,
        kind: QuestionKind,
    },
}

/// Enough for nearly every search that ever succeeds, and short enough to wait for.
const FIRST_WORK: Work = 2_000 * MILLISECOND;
const MORE_TIME: Work = 4;

fn heads(problem: &Problem) -> impl Iterator<Item = Symbol> {
    problem.pairs().iter().filter_map(|pair| pair.lhs.root())
}

fn depth(proof: &Proof, node: NodeId) -> usize {
    std::iter::successors(proof.nodes[node].parent, |&above| proof.nodes[above].parent).count()
}

impl Request {
    pub fn new(technique: Technique, proof: &Proof, node: NodeId) -> Self {
        let problem = &proof.nodes[node].problem;
        let place = match problem.dp() {
            None => Place::System(depth(proof, node)),
            Some(dp) => {
                let own: Set<&Rule> = dp.pairs.iter().collect();
                let all = proof.nodes.iter().flat_map(|node| node.problem.pairs());
                let elsewhere = Arc::new(all.filter(|pair| !own.contains(pair)).cloned().collect());
                Place::Scc {
                    heads: heads(problem).collect(),
                    elsewhere,
                    kind: dp.question.kind(),
                }
            }
        };
        Self {
            technique,
            work: FIRST_WORK,
            choice: None,
            place,
        }
    }

    pub fn give_more_time(&mut self) {
        self.work = self.work.saturating_mul(MORE_TIME);
    }

    pub(super) fn is_for(&self, proof: &Proof, node: NodeId) -> bool {
        let problem = &proof.nodes[node].problem;
        let is_here = match (&self.place, problem) {
            (Place::System(wanted), Problem::System(_)) => depth(proof, node) == *wanted,
            (
                Place::Scc {
                    heads: wanted,
                    elsewhere,
                    kind,
                },
                Problem::Scc(dp),
            ) => {
                dp.question.kind() == *kind
                    && heads(problem).any(|f| wanted.contains(&f))
                    && !dp.pairs.iter().any(|pair| elsewhere.contains(pair))
            }
            _ => false,
        };
        is_here
            && self
                .choice
                .as_ref()
                .is_none_or(|(pair, _)| problem.pairs().contains(pair))
    }
}

impl Script {
    /// The requests for which `proof` has no problem.
    pub fn unplaced(&self, proof: &Proof) -> usize {
        let placed: Set<usize> = proof
            .attempts()
            .filter_map(|attempt| attempt.request)
            .collect();
        self.requests.len().saturating_sub(placed.len())
    }
}

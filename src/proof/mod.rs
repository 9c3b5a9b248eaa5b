//! The proof tree as plain data, its checker, and the dispatch over techniques.

mod check;
mod convergence;
mod technique;
#[cfg(test)]
mod tests;

pub use check::check;
pub use technique::Technique;

use crate::budget::Stop;
use crate::document::{Evidence, Objection};
use crate::problem::{Problem, Question};
use crate::sat::Statistics;
use crate::techniques::{Disproof, Failure, Nature, Step};
use crate::trs::OrderedSet;
use std::sync::Arc;
use std::time::Duration;

/// The answer to the question: by default, whether the system terminates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// It has the property, and the proof has been checked.
    Yes,
    /// It lacks the property, and the counterexample has been replayed.
    No,
    /// Neither could be shown.
    Maybe,
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.pad(match self {
            Verdict::Yes => "YES",
            Verdict::No => "NO",
            Verdict::Maybe => "MAYBE",
        })
    }
}

pub type NodeId = usize;
pub const ROOT: NodeId = 0;

/// A problem is solved when one of its attempts has only solved children.
/// Children always come after their parent.
#[derive(Clone)]
pub struct Proof {
    pub nodes: Vec<Node>,
}

#[derive(Clone)]
pub struct Node {
    pub problem: Problem,
    pub parent: Option<NodeId>,
    pub attempts: Vec<Attempt>,
}

#[derive(Clone)]
pub struct Attempt {
    pub technique: Technique,
    pub outcome: Outcome,
    pub statistics: Option<Statistics>,
    pub time: Duration,
    pub cached: bool,
    /// Why the search failed, if the technique can explain that.
    pub objection: Option<Arc<Objection>>,
    /// If the user asked for it, the index of that request in the script.
    pub request: Option<usize>,
}

#[derive(Clone)]
pub enum Outcome {
    Running,
    Applied(Arc<dyn Step>, Vec<NodeId>),
    Disproved(Arc<dyn Disproof>),
    Failed(Failure),
    Stopped(Stop),
    /// Cancelled because the proof no longer needed this problem.
    Abandoned,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum State {
    Proved,
    Failed,
    OutOfTime,
    /// Not tried, or not finished.
    Open,
    Running,
    /// Disproved, by an infinite sequence or by a fork.
    Loops,
}

impl Attempt {
    pub fn new(technique: Technique, outcome: Outcome) -> Self {
        Self {
            technique,
            outcome,
            statistics: None,
            time: Duration::ZERO,
            cached: false,
            objection: None,
            request: None,
        }
    }

    pub fn applied(&self) -> Option<(&dyn Step, &[NodeId])> {
        match &self.outcome {
            Outcome::Applied(step, children) => Some((&**step, children)),
            _ => None,
        }
    }

    pub fn disproof(&self) -> Option<&dyn Disproof> {
        match &self.outcome {
            Outcome::Disproved(disproof) => Some(&**disproof),
            _ => None,
        }
    }

    /// The evidence for what the attempt found on `problem`, or for its refusal, in a proof about `input`.
    pub fn evidence<'a>(
        &'a self,
        problem: &'a Problem,
        input: &'a Question,
    ) -> Option<Evidence<'a>> {
        match &self.outcome {
            Outcome::Applied(step, _) => step.evidence(problem),
            Outcome::Disproved(disproof) => disproof.evidence(input),
            Outcome::Failed(Failure::Refused(_)) => self.technique.evidence_against(problem, input),
            _ => None,
        }
    }

    /// Whether the attempt is shown on its own even if it failed.
    pub fn is_prominent(&self) -> bool {
        self.request.is_some() || self.technique.descriptor().is_prominent
    }

    /// Whether the search found a step or a disproof.
    pub fn has_result(&self) -> bool {
        matches!(self.outcome, Outcome::Applied(..) | Outcome::Disproved(_))
    }

    /// Whether this is the paper's processor, and it proved that no LPO exists or was stopped.
    pub fn is_lpo_failure(&self) -> bool {
        self.technique == Technique::LPO
            && matches!(
                self.outcome,
                Outcome::Failed(Failure::NoneExists(_)) | Outcome::Stopped(_)
            )
    }

    /// Why the attempt has failed, if it shows that the rules alone rule out one LPO for all of them.
    pub fn objection_to_lpo(&self) -> Option<&Objection> {
        let objection = self.objection.as_deref();
        objection.filter(|it| self.technique == Technique::DIRECT_LPO && !it.blames_pins)
    }

    pub fn state(&self, states: &[State]) -> State {
        match &self.outcome {
            Outcome::Disproved(_) => State::Loops,
            Outcome::Applied(_, children) => {
                // A failed subproblem is more informative than an unfinished one, so it takes precedence.
                let rank =
                    |state: &State| (*state >= State::Running, *state == State::Failed, *state);
                children
                    .iter()
                    .map(|&child| states[child])
                    .max_by_key(rank)
                    .unwrap_or(State::Proved)
            }
            Outcome::Running => State::Running,
            Outcome::Failed(_) => State::Failed,
            Outcome::Stopped(Stop::OutOfTime | Stop::OutOfWork) => State::OutOfTime,
            Outcome::Stopped(Stop::TooLarge) => State::Open,
            Outcome::Abandoned => State::Open,
        }
    }
}

impl Proof {
    pub fn new(problem: Problem) -> Self {
        Self {
            nodes: vec![Node {
                problem,
                parent: None,
                attempts: Vec::new(),
            }],
        }
    }

    /// What the user asked.
    pub fn input(&self) -> &Arc<Question> {
        self.nodes[ROOT].problem.question()
    }

    /// The state of each node according to its attempts. Only `check` turns that into a verdict.
    pub fn states(&self) -> Vec<State> {
        let mut states = vec![State::Open; self.nodes.len()];
        for (id, node) in self.nodes.iter().enumerate().rev() {
            let decisive = self
                .decisive(id, &states)
                .map(|attempt| attempt.state(&states));
            let all = node.attempts.iter().map(|attempt| attempt.state(&states));
            states[id] = match decisive {
                Some(state @ (State::Proved | State::Loops)) => state,
                Some(state) => all
                    .filter(|&other| other == State::Running)
                    .max()
                    .unwrap_or(state),
                None => all
                    .max_by_key(|&state| (state != State::Open, state))
                    .unwrap_or(State::Open),
            };
        }
        states
    }

    /// The attempt that proves or disproves a node. Otherwise the first step that is not speculative, is
    /// prominent, or that the user asked for.
    pub fn decisive(&self, id: NodeId, states: &[State]) -> Option<&Attempt> {
        let applied = || {
            self.nodes[id]
                .attempts
                .iter()
                .filter(|attempt| attempt.has_result())
        };
        let with = |state| applied().find(|attempt| attempt.state(states) == state);
        let is_progress = |attempt: &&Attempt| {
            attempt.is_prominent() || attempt.technique.nature() != Nature::Speculative
        };
        let progress = || applied().find(is_progress);
        with(State::Loops)
            .or_else(|| with(State::Proved))
            .or_else(progress)
    }

    /// The attempts that the answer depends on, with their problems. Without an answer, only the steps that
    /// leave no subproblem, among those reached on the way to what is open.
    fn spine(&self) -> Vec<(&Attempt, &Problem)> {
        let (states, mut pending, mut spine) = (self.states(), vec![ROOT], Vec::new());
        while let Some(id) = pending.pop() {
            let Some(attempt) = self.decisive(id, &states) else {
                continue;
            };
            let children = attempt.applied().map_or(&[][..], |(_, children)| children);
            if states[ROOT] == State::Proved || children.is_empty() {
                spine.push((attempt, &self.nodes[id].problem));
            }
            pending.extend(
                children
                    .iter()
                    .filter(|&&child| states[child] == states[ROOT]),
            );
        }
        spine
    }

    /// The techniques that the answer rests on, apart from dependency pairs and their graph.
    pub fn techniques(&self) -> OrderedSet<&'static str> {
        let techniques = self
            .spine()
            .into_iter()
            .map(|(attempt, _)| attempt.technique);
        let listed = techniques.filter(|technique| technique.nature() != Nature::Routine);
        listed.map(|technique| technique.name()).collect()
    }

    /// The techniques that the answer depends on and that CPF cannot express.
    pub fn uncertified(&self) -> OrderedSet<&'static str> {
        let lacks_form = |(attempt, problem): &(&Attempt, &Problem)| {
            !attempt.technique.is_certifiable(problem, self.input())
        };
        let steps = self.spine().into_iter().filter(lacks_form);
        steps.map(|(attempt, _)| attempt.technique.name()).collect()
    }

    pub fn attempts(&self) -> impl Iterator<Item = &Attempt> {
        self.nodes.iter().flat_map(|node| &node.attempts)
    }

    pub fn disproof(&self) -> Option<&dyn Disproof> {
        self.attempts().find_map(Attempt::disproof)
    }

    pub fn statistics(&self) -> Statistics {
        self.attempts()
            .filter_map(|attempt| attempt.statistics)
            .fold(Statistics::default(), Statistics::plus)
    }
}

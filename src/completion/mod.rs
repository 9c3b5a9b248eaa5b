//! Knuth-Bendix completion: finds a convergent system with the same equational theory as some equations.
//!
//! `run/` completes under one way of orienting equations, and `search/` has the solver choose many such ways.
//! What they find leaves as the plain data of `history` and of this file, and counts only once `check` has
//! accepted it. Completion that changes its order on the way is unsound without that check (Sattler-Klein 1994).

mod check;
mod conversions;
mod equality;
mod history;
mod run;
mod search;
#[cfg(test)]
mod tests;

pub use equality::{Equality, equal};
pub use history::{Conversion, History, Inference, Lemma};
pub use search::{Progress, Wanted, complete};

use crate::proof::{Node, Outcome, Proof, ROOT, Verdict};
use crate::techniques::Rejection;
use crate::trs::{Rule, matching};

/// Rules, and perhaps equations, that together have the equational theory of the input.
#[derive(Clone)]
pub struct Completion {
    pub history: History,
    /// Statements of `history`.
    pub rules: Vec<usize>,
    pub ending: Ending,
}

#[derive(Clone)]
pub enum Ending {
    /// With the proof that the rules are convergent.
    Convergent(Proof),
    Open(Open),
}

/// How far one of the runs got. Nothing here says that no convergent system exists.
#[derive(Clone, Default)]
pub struct Open {
    /// The statements that the run could not orient, smallest first.
    pub unoriented: Vec<usize>,
    /// The input equations that the rules do not join, unless they are among `unoriented`.
    pub unjoined: Vec<usize>,
    /// If the run still had critical pairs to examine, the last rules that it made.
    pub latest: Vec<usize>,
    /// How many rules the run had. Only the smallest and the latest are kept.
    pub rules: usize,
    /// How many runs were started.
    pub runs: usize,
    pub out_of_time: bool,
    /// Why the rules of a run that had no critical pair left were not accepted.
    pub rejection: Option<Rejection>,
}

impl Completion {
    pub fn verdict(&self) -> Verdict {
        match self.ending {
            Ending::Convergent(_) => Verdict::Yes,
            Ending::Open(_) => Verdict::Maybe,
        }
    }

    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter().map(|&i| self.history.statement(i))
    }

    /// The part of the proof of convergence that shows termination, as a proof of its own.
    pub fn termination(&self) -> Option<Proof> {
        let Ending::Convergent(proof) = &self.ending else {
            return None;
        };
        let states = proof.states();
        // Every step for convergence leaves termination as its first problem.
        let (_, problems) = proof.decisive(ROOT, &states)?.applied()?;
        let mut part = Proof { nodes: Vec::new() };
        let mut pending = vec![(*problems.first()?, None)];
        while let Some(&(id, parent)) = pending.get(part.nodes.len()) {
            let mut attempt = proof.decisive(id, &states)?.clone();
            if let Outcome::Applied(_, children) = &mut attempt.outcome {
                for child in children {
                    pending.push((*child, Some(part.nodes.len())));
                    *child = pending.len() - 1;
                }
            }
            part.nodes.push(Node {
                problem: proof.nodes[id].problem.clone(),
                parent,
                attempts: vec![attempt],
            });
        }
        Some(part)
    }

    /// The statements that are needed beside the rules.
    pub fn remaining(&self) -> Vec<usize> {
        match &self.ending {
            Ending::Convergent(_) => Vec::new(),
            Ending::Open(open) => [&open.unoriented[..], &open.unjoined].concat(),
        }
    }
}

/// Whether `equation`, as a rule, rewrites for ever in either direction, as commutativity does.
pub fn loops_both_ways(equation: &Rule) -> bool {
    let loops = |rule: &Rule| {
        let mut parts = rule.rhs.subterms();
        rule.violates_variable_condition() || parts.any(|it| matching(&rule.lhs, it).is_some())
    };
    loops(equation) && loops(&equation.reversed())
}

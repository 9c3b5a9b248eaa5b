//! Loops: rewrite sequences t →+ C[tσ]. Rewriting is closed under contexts and substitutions, so the
//! same steps apply again to tσ, for ever.
//!
//! They are found by unfolding the pairs of an SCC until one's end is an instance of its start (Giesl,
//! Thiemann and Schneider-Kamp; Payet), and then replayed with the rules of the user's system.

mod check;
mod closures;
mod cpf;
mod demand;
mod describe;
mod forward;
mod lift;
mod minimal;
mod outermost;
mod search;
mod simplify;
#[cfg(test)]
mod tests;
mod unfolding;

pub use describe::witness;
pub use search::Search;

use crate::problem::QuestionKind::{
    Conditional, ContextSensitive, Equational, Finiteness, Full, Innermost, Outermost, Relative,
};
use crate::problem::{Form, Goal, Question, Scope};
use crate::techniques::Replay;
use crate::trs::{Position, RewriteStep, Sequence, Subst, Trs, matching};
use std::sync::Arc;

/// A loop under a strategy must obey it in every round (Thiemann, Giesl and Schneider-Kamp; Thiemann and
/// Sternagel), and one with weak rules or equations needs a strict step. In a conditional system, a step
/// may also start to evaluate a condition, and such a loop refutes operational termination (Lucas, Marché
/// and Meseguer). A loop of a saved DP problem must be a minimal chain.
const SCOPE: Scope = Scope::termination(&[(
    Form::System,
    &[
        Full,
        Innermost,
        Finiteness,
        Outermost,
        ContextSensitive,
        Relative,
        Equational,
        Conditional,
    ],
)])
.for_goals(&[Goal::Termination, Goal::Finiteness]);

#[derive(Clone, Debug)]
pub struct Loop {
    pub round: Sequence,
    /// The position at which the last term has an instance of the first.
    pub position: Position,
    /// For display: some step goes into a condition.
    pub descends: bool,
}

impl Loop {
    /// The loop, if it passes the check for `question`.
    fn checked(round: Sequence, position: Position, question: &Question) -> Option<Self> {
        let is_descent = |step: &RewriteStep| {
            question.trs.has_conditions() && !question.trs.rules().contains(&step.rule)
        };
        let found = Self {
            descends: round.steps.iter().any(is_descent),
            round,
            position,
        };
        found.replay(question).is_ok().then_some(found)
    }
}

/// Only this many conditions of a rule get a `Question::descent`, since each copies all earlier conditions.
const MAX_DESCENTS: usize = 32;

/// The rules that a step of a loop may use: those of the system, the equations, and for each condition the
/// `Question::descent` into it.
fn moves_of(question: &Question) -> Arc<Trs> {
    let trs = &question.trs;
    if question.theory().is_none() && !trs.has_conditions() {
        return trs.clone();
    }
    let descents = |rule| (0..MAX_DESCENTS).map_while(move |i| question.descent(rule, i));
    let rules = trs.rules().iter().cloned().chain(question.equations());
    Arc::new(Trs::new(rules.chain(trs.rules().iter().flat_map(descents))))
}

/// The σ of a loop.
fn substitution(round: &Sequence, position: &[usize]) -> Option<Subst> {
    matching(&round.start, round.end().at(position)?)
}

//! Loops: rewrite sequences t →+ C[tσ]. Rewriting is closed under contexts and substitutions, so the
//! same steps apply again to tσ, for ever.
//!
//! They are found by unfolding the pairs of an SCC until one's end is an instance of its start (Giesl,
//! Thiemann and Schneider-Kamp; Payet), or by running the system on small inputs, and then replayed with the
//! rules of the user's system.

mod call;
mod check;
mod closures;
mod demand;
mod forward;
mod lift;
mod minimal;
mod outermost;
mod run;
mod running;
mod search;
mod simplify;
#[cfg(test)]
mod tests;
mod unfolding;

pub use search::Search;

use crate::cpf::{Cpf, Xml};
use crate::document::{Phrase, Witness, phrase};
use crate::problem::QuestionKind::{
    Conditional, ContextSensitive, Equational, Finiteness, Full, Innermost, Outermost, Relative,
};
use crate::problem::{Form, Goal, Question, Scope};
use crate::techniques::{CertifyDisproof, Exhibit, Replay};
use crate::text::count;
use crate::trs::{Position, RewriteStep, Sequence, Subst, Term, Trs, matching};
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
    /// For display: the system is a program, and the first term calls a function on values.
    pub is_call: bool,
}

impl Loop {
    pub fn new(round: Sequence, position: Position) -> Self {
        Self {
            round,
            position,
            descends: false,
            is_call: false,
        }
    }

    /// Such as "gcd(s(0),0) calls itself."
    fn headline(&self) -> Option<Phrase> {
        let (start, again) = (&self.round.start, self.round.end().at(&self.position)?);
        self.is_call.then(|| match start == again {
            true => phrase![start, " calls itself."],
            false => phrase![start, " calls ", again, ", and so on."],
        })
    }

    /// The loop, if it passes the check for `question`.
    fn checked(round: Sequence, position: Position, question: &Question) -> Option<Self> {
        let is_descent = |step: &RewriteStep| {
            question.trs.has_conditions() && !question.trs.rules().contains(&step.rule)
        };
        let found = Self {
            descends: round.steps.iter().any(is_descent),
            ..Self::new(round, position)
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

impl CertifyDisproof for Loop {
    fn certify(&self, _: &Question, cpf: &mut Cpf) {
        let Loop {
            round, position, ..
        } = self;
        cpf.element("loop", |cpf| {
            cpf.sequence(&round.start, &round.steps);
            cpf.substitution(&substitution(round, position).unwrap_or_default());
            cpf.context(round.end(), position);
        });
    }
}

/// The positions at which `term` has an instance of `start`.
fn recurrences(start: &Term, term: &Term) -> impl Iterator<Item = Position> + use<> {
    let mut positions = Vec::new();
    term.visit(&mut |at, part| positions.extend(matching(start, part).map(|_| at.to_vec())));
    positions.into_iter()
}

const DESCENT: &str =
    "A step marked with a bar goes into a condition, which must be evaluated to try its rule.";
const MINIMAL: &str =
    "The rules that the arguments can call terminate by size change, so this chain is minimal.";

/// The witness for a sequence whose last term has an instance of its first at `position`.
pub fn witness<'a>(round: &'a Sequence, position: &'a [usize]) -> Witness<'a> {
    let sigma = substitution(round, position).unwrap_or_default();
    let instance = sigma
        .iter()
        .next()
        .map(|_| phrase![" with ", Phrase::bindings(&sigma)]);
    Witness {
        round,
        position,
        repeats: true,
        parameters: Vec::new(),
        cause: None,
        reason: phrase![
            "At ",
            Phrase::position(position),
            ", the last term holds the first",
            instance,
            ", so the steps repeat for ever."
        ],
    }
}

impl Exhibit for Loop {
    fn summary(&self) -> Phrase {
        format!("loops in {}", count(self.round.steps.len(), "step")).into()
    }

    fn witness(&self) -> Option<Witness<'_>> {
        let is_chain = self.round.steps.iter().any(|step| step.rule.is_pair());
        let cause = (self.descends.then_some(DESCENT)).or(is_chain.then_some(MINIMAL));
        let sentences = self.headline().into_iter().chain(cause.map(Phrase::from));
        Some(Witness {
            cause: Some(Phrase::join(sentences, " ")).filter(|it| !it.is_empty()),
            ..witness(&self.round, &self.position)
        })
    }
}

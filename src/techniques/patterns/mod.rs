//! Non-termination without a loop, by the pattern rules of Emmes, Enger and Giesl.
//!
//! A pattern rule says that each member of a family of terms, such as f(sⁿ(0)), rewrites to the member for
//! the same n of another family. If that contains a later member of the first family, there is an infinite
//! sequence, even if there is no loop.

mod cpf;
mod definition;
mod derive;
mod describe;
mod evaluate;
mod evidence;
mod lemma;
mod search;
#[cfg(test)]
mod tests;
mod tower;

pub use search::{Search, find};

use crate::problem::{Form, Question, QuestionKind, Scope};
use crate::techniques::{Checked, Replay, ensure};
use crate::trs::{Position, Sequence, Subst};
use definition::{Derivation, Pattern};

/// Only full rewriting, since pattern rules do not take a strategy into account.
const SCOPE: Scope = Scope::termination(&[(Form::Chains, &[QuestionKind::Full])]);

/// A pattern rule whose right side for n contains an instance of its left side for `factor`·n + `shift`.
#[derive(Clone, Debug)]
pub struct NonLoop {
    pub derivation: Derivation,
    /// The position of that instance in the right side.
    pub position: Position,
    pub factor: usize,
    pub shift: usize,
    /// The factors that the right side's pumping and closing substitutions have beyond those of the left side.
    pub pumping: Subst,
    pub closing: Subst,
    /// The left side, for display.
    pub family: Pattern,
    /// The steps for n = 1, for display.
    pub round: Sequence,
}

/// Replays the inferences, and compares the two sides of the pattern rule that they give.
impl Replay for NonLoop {
    const SCOPE: Scope = SCOPE;

    fn replay(&self, question: &Question) -> Checked {
        let conclusion = self.derivation.conclusion(&question.trs);
        let [left, right] = conclusion.ok_or("an inference of the pattern rule is wrong")?;
        let power = (0..self.factor).fold(Subst::default(), |power, _| power.then(&left.pumping));
        let recurs = self.pumping.commutes_with(&left.pumping)
            && self.pumping.commutes_with(&left.closing)
            && right.pumping == power.then(&self.pumping)
            && right.closing == left.closing.then(&self.closing)
            && right.base.at(&self.position) == Some(&left.pumped(self.shift));
        ensure(recurs, "the pattern rule reaches no later member")?;
        ensure(
            left == self.family && self.round.follows(&question.trs),
            "the steps shown are not those of the pattern rule",
        )
    }
}

//! Non-termination without a loop, by the pattern rules of Emmes, Enger and Giesl.
//!
//! A pattern rule says that each member of a family of terms, such as f(sⁿ(0)), rewrites to the
//! member for the same n of another family. If that holds a later member of the first family, rewriting
//! never ends, although no term comes back.

mod check;
mod cpf;
mod definition;
mod derive;
mod describe;
mod evaluate;
mod lemma;
mod search;
#[cfg(test)]
mod tests;
mod tower;

pub use search::Search;

use crate::problem::{Form, QuestionKind, Scope};
use crate::trs::{Position, Sequence, Subst};
use definition::{Derivation, Pattern};

/// Pattern rules say nothing about the strategy.
const SCOPE: Scope = Scope::termination(&[(Form::Chains, &[QuestionKind::Full])]);

/// A pattern rule whose right side for n holds an instance of its left side for `factor`·n + `shift`.
#[derive(Clone, Debug)]
pub struct NonLoop {
    pub derivation: Derivation,
    /// Where the right side holds it.
    pub position: Position,
    pub factor: usize,
    pub shift: usize,
    /// What the right side pumps and closes beyond the left.
    pub pumping: Subst,
    pub closing: Subst,
    /// The left side, for display.
    pub family: Pattern,
    /// The steps for n = 1, for display.
    pub round: Sequence,
}

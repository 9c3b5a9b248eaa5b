//! Pair transformations (Giesl, Thiemann, Schneider-Kamp and Falke; narrowing at a position is
//! Thiemann's): a pair is replaced by its narrowings, by the instances that its neighbours allow or,
//! in innermost chains, by the result of rewriting its right side.
//!
//! The side conditions make sure that wherever a chain uses the old pair, one of the new pairs can
//! stand. The new pairs say more about the call, so they have fewer edges and are easier to orient.

mod check;
mod cpf;
mod definition;
mod describe;
mod search;
#[cfg(test)]
mod tests;

pub use definition::{Replacement, Transformation};
pub use search::{Search, ways};

use crate::problem::QuestionKind::{Full, Innermost};
use crate::problem::{Form, Scope};

/// `definition` has side conditions for full and for innermost chains.
const SCOPE: Scope = Scope::termination(&[(Form::MinimalChains, &[Full, Innermost])]);

/// Each replacement applies to the result of the one before.
#[derive(Clone, Debug)]
pub struct Replacements(pub Vec<Replacement>);

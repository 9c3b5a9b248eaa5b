//! Rule removal (Manna and Ness; for DP problems, Thiemann, Giesl and Schneider-Kamp): if all rules
//! decrease under a monotone order, those that do so strictly can go.
//!
//! With a monotone order each use of such a rule lowers the value of the whole term, so it is used
//! only finitely often. In a DP problem, chains can be rebuilt from the pairs and usable rules alone.
//! The other rules then go too, and so does whatever needs a symbol that none of their right sides has.

mod check;
mod cpf;
mod describe;
mod search;
#[cfg(test)]
mod tests;

pub use search::Search;

use super::reduction_pair::Reduction;
use crate::problem::{Form, QuestionKind, Scope};

/// Under an innermost strategy, arguments stay normal for the rules that go. Weak rules (Geser) and
/// equations must not increase either, and nothing happens in a frozen argument (Zantema). An outermost
/// step may be blocked by a rule that goes, so there the remaining rules could behave differently.
pub const SCOPE: Scope = Scope::termination(&[
    (
        Form::System,
        &[
            QuestionKind::Full,
            QuestionKind::Innermost,
            QuestionKind::Relative,
            QuestionKind::Equational,
            QuestionKind::ContextSensitive,
        ],
    ),
    (
        Form::MinimalChains,
        &[QuestionKind::Full, QuestionKind::Innermost],
    ),
]);

/// In a system, every rule counts as usable.
#[derive(Clone, Debug)]
pub struct RuleRemoval(pub Reduction);

//! Rule removal (Manna and Ness; for DP problems, Thiemann, Giesl and Schneider-Kamp): if all rules
//! decrease under a monotone order, those that do so strictly are removed.
//!
//! With a monotone order each use of such a rule lowers the value of the whole term, so it is used only
//! finitely often. In a DP problem, chains can be rebuilt from the pairs and usable rules alone. The other
//! rules are then removed too, and so is every pair or rule whose left side has a symbol that none of their
//! right sides has.

mod check;
mod cpf;
mod describe;
mod search;
#[cfg(test)]
mod tests;

pub use search::Search;

use super::reduction_pair::Reduction;
use crate::problem::QuestionKind::{ContextSensitive, Equational, Full, Innermost, Relative};
use crate::problem::{Form, Scope};

/// Under an innermost strategy, the removed rules stay in Q. Weak rules (Geser) and equations must decrease
/// weakly too, and frozen arguments need no monotonicity (Zantema). Outermost rewriting is excluded,
/// because removing a rule can enable steps that its redexes blocked.
pub const SCOPE: Scope = Scope::termination(&[
    (
        Form::System,
        &[Full, Innermost, Relative, Equational, ContextSensitive],
    ),
    (Form::MinimalChains, &[Full, Innermost]),
]);

/// In a system, every rule counts as usable.
#[derive(Clone, Debug)]
pub struct RuleRemoval(pub Reduction);

//! The reduction pair processor (Theorems 5 and 12 of the paper), for any family of orders.
//!
//! If all pairs and their usable rules decrease weakly, the values along a chain never rise. A pair
//! that decreases strictly can then occur only finitely often, and is removed. Other rules need not
//! decrease: in a minimal chain they act on terminating terms, which can be replaced by the list of
//! their reducts (Urbain; Giesl, Thiemann and Schneider-Kamp; Hirokawa and Middeldorp).

mod check;
mod cpf;
mod describe;
mod formula;
mod joint;
mod omega;
mod search;
mod solving;
#[cfg(test)]
mod tests;

pub use check::orients;
pub use describe::removal_summary;
pub use formula::{Demand, OrderFormula};
pub use omega::Omega;
pub use search::Search;
pub use solving::OrderSearch;

use crate::orders::Order;
use crate::problem::{DpProblem, Form, Problem, QuestionKind, Scope};
use crate::trs::{OrderedSet, Rule};
use std::sync::{Arc, OnceLock};

/// In innermost chains no other rule than a usable one is applied at all. Modulo a theory, the equations
/// are usable like rules (Yamada, Sternagel, Thiemann and Kusakari). Chains that need not be minimal, and
/// context-sensitive ones, have their `fixed_usable_rules`.
const SCOPE: Scope = Scope(&[
    (Form::Chains, &[QuestionKind::Full]),
    (
        Form::MinimalChains,
        &[
            QuestionKind::Innermost,
            QuestionKind::Equational,
            QuestionKind::ContextSensitive,
        ],
    ),
]);

/// Weak rules can give a term infinitely many reducts. In place of their list stands then their least
/// upper bound, which is well defined because weak steps and subterms cannot alternate for ever in the
/// minimal chains of a relative problem.
const SCOPE_WITH_SUPREMA: Scope = Scope(&[
    (Form::Chains, &[QuestionKind::Full]),
    (
        Form::MinimalChains,
        &[
            QuestionKind::Innermost,
            QuestionKind::Equational,
            QuestionKind::ContextSensitive,
            QuestionKind::Relative,
        ],
    ),
]);

pub fn scope(has_suprema: bool) -> Scope {
    if has_suprema {
        SCOPE_WITH_SUPREMA
    } else {
        SCOPE
    }
}

/// An order under which all pairs and the usable rules decrease.
#[derive(Clone, Debug)]
pub struct Reduction {
    pub order: Order,
    pub usable: OrderedSet<Rule>,
    pub removed: OrderedSet<Rule>,
}

/// The usable rules of some pairs are among those of more pairs. That is not so where they are fixed.
const SHARED_SCOPE: Scope = Scope(&[(
    Form::MinimalChains,
    &[QuestionKind::Full, QuestionKind::Innermost],
)]);

/// One reduction for the pairs of many SCCs together.
#[derive(Debug)]
pub struct Joint {
    pairs: OrderedSet<Rule>,
    problem: DpProblem,
    reduction: Reduction,
    /// Only the check sets this, so that it compares the usable rules once and not once per SCC.
    is_checked: OnceLock<()>,
}

impl Joint {
    fn whole(&self) -> Problem {
        Problem::Pairs(self.problem.clone())
    }
}

/// What a joint reduction does to one of its SCCs.
#[derive(Clone, Debug)]
pub struct Share {
    joint: Arc<Joint>,
    removed: OrderedSet<Rule>,
}

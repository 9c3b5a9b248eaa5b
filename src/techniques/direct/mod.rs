//! The textbook method: one order under which every rule decreases, without dependency pairs.
//!
//! If the order is well founded, and closed under substitutions and contexts, each rewrite step lowers
//! the whole term, so there is no infinite sequence (Manna and Ness; Lankford).

mod check;
mod cpf;
mod describe;
mod objection;
mod search;
#[cfg(test)]
mod tests;

pub use search::Search;

use super::reduction_pair::Reduction;
use crate::orders::Order;
use crate::problem::QuestionKind::{Full, Innermost};
use crate::problem::{Form, Scope};
use crate::trs::Trs;

/// It proves full termination, which implies innermost termination.
pub const SCOPE: Scope = Scope::termination(&[(Form::System, &[Full, Innermost])]);

/// Stored as a `Reduction` in which every rule is usable and removed, so that it is displayed like one.
#[derive(Clone, Debug)]
pub struct DirectOrder(pub Reduction);

impl DirectOrder {
    pub fn new(order: Order, trs: &Trs) -> Self {
        Self(Reduction {
            order,
            usable: trs.rules().clone(),
            removed: trs.rules().clone(),
        })
    }
}

//! Semantic labelling (Zantema; for DP problems, Sternagel and Thiemann): in a finite model of the rules,
//! each symbol is labelled with the values of its arguments.
//!
//! A step changes no value, so the labels above it stay as they are. Every chain is therefore one of the
//! labelled pairs and rules, in which calls on different values are different symbols.

mod check;
mod cpf;
mod definition;
mod describe;
mod search;
#[cfg(test)]
mod tests;

pub use search::Search;

use crate::problem::QuestionKind::{Full, Innermost};
use crate::problem::{Form, Scope};
use crate::trs::{OrderedMap, Rule};
use definition::Model;

/// Under an innermost strategy, Q is labelled too.
const SCOPE: Scope = Scope::termination(&[(Form::MinimalChains, &[Full, Innermost])]);

#[derive(Clone, Debug)]
pub struct Labelling {
    model: Model,
    /// For display: the labelled versions of each pair.
    pairs: OrderedMap<Rule, Vec<Rule>>,
}

//! The dependency graph processor (Arts and Giesl): splits pairs into the strongly connected
//! components of a graph that has an edge wherever one pair may follow another.
//!
//! An infinite chain is an infinite path of that graph, so from some point on it stays in one
//! component.

mod check;
mod cpf;
mod describe;
#[cfg(test)]
mod tests;

use crate::problem::QuestionKind::{ContextSensitive, Equational, Full, Innermost, Relative};
use crate::problem::{Component, Form, Graph, Problem, Scope};
use crate::techniques::{Descriptor, Discovery, Environment, Found, Nature, Processor, dp};

/// The estimate has cases for innermost and for context-sensitive steps (Alarcón, Gutiérrez and Lucas).
/// Weak rules and equations count in it like other rules, so it has an edge wherever a chain needs one.
const SCOPE: Scope = Scope::termination(&[(
    Form::Chains,
    &[Full, Innermost, Relative, Equational, ContextSensitive],
)]);

#[derive(Clone, Debug)]
pub struct Split {
    /// For display only. The check computes the graph again.
    pub graph: Graph,
    pub components: Vec<Component>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search;

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("dependency graph", Nature::Routine, SCOPE)
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        let problem = dp(problem)?;
        let graph = Graph::new(problem, environment.budget)?;
        let mut components = graph.components();
        for component in &mut components {
            component.cyclic &= component.pairs.iter().any(|&i| !problem.pairs[i].is_weak());
        }
        Ok(Discovery::step(Split { graph, components }))
    }
}

//! The size-change principle (Lee, Jones and Ben-Amram; for dependency pairs, Thiemann and Giesl).
//!
//! Each pair records which arguments on its right are subterms of which on its left. If along every
//! infinite path of the graph some argument becomes a proper subterm infinitely often, there is no infinite
//! minimal chain, because a terminating term cannot be rewritten and replaced by a proper subterm for ever. By
//! Ramsey's theorem it is enough to look at the cycles whose size-change graph is idempotent.

mod check;
mod cpf;
mod definition;
mod describe;
#[cfg(test)]
mod tests;

pub use definition::terminates;

use crate::problem::QuestionKind::{Full, Innermost, Relative};
use crate::problem::{Form, Graph, Problem, Scope};
use crate::techniques::{Descriptor, Discovery, Environment, Found, Nature, Processor, dp, ensure};

/// Like the subterm criterion, it needs the arguments in a chain to terminate.
const SCOPE: Scope = Scope::termination(&[(Form::MinimalChains, &[Full, Innermost, Relative])]);

#[derive(Clone, Debug)]
pub struct SizeChange;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search;

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("size change", Nature::Simplifying, SCOPE)
            .keyword("size-change", "The size-change principle")
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        let problem = dp(problem)?;
        let graph = Graph::new(problem, environment.budget)?;
        let shrinks = definition::terminates(&problem.pairs, &graph, environment.budget)?;
        ensure(
            shrinks,
            "along some cycle, no argument becomes a proper subterm",
        )?;
        Ok(Discovery::step(SizeChange))
    }
}

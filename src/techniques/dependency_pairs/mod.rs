//! Dependency pairs (Arts and Giesl): each call of a defined symbol in a right side gives a pair.
//!
//! A smallest term with an infinite rewrite sequence is eventually rewritten at its root, and the result
//! contains another such term, at one of those calls. So a system terminates if its pairs have no infinite
//! minimal chain. Calls that are proper subterms of the left side terminate already (Dershowitz).

mod check;
mod cpf;
mod describe;
#[cfg(test)]
mod tests;

use crate::problem::QuestionKind::{Full, Innermost};
use crate::problem::{self, Form, Problem, Scope};
use crate::techniques::{Descriptor, Discovery, Environment, Found, Nature, Processor};
use crate::trs::{OrderedMap, Origin, Rule};

/// Arts and Giesl prove the theorem for full and for innermost termination.
const SCOPE: Scope = Scope::termination(&[(Form::System, &[Full, Innermost])]);

#[derive(Clone, Debug)]
pub struct DependencyPairs {
    /// Each pair with the index of its rule.
    pub pairs: OrderedMap<Rule, usize>,
    pub chains: ChainStrategy,
}

/// The strategy of the steps between the pairs of a chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ChainStrategy {
    AsAsked,
    /// Without a strategy, as in the paper. Termination implies innermost termination.
    Unrestricted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search(pub ChainStrategy);

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("dependency pairs", Nature::Routine, SCOPE)
    }

    /// CPF cannot express the tuple symbol of a former tuple symbol.
    fn fits_certificate(&self, problem: &Problem) -> bool {
        let mut roots = problem
            .trs()
            .rules()
            .iter()
            .filter_map(|rule| rule.lhs.root());
        roots.all(|f| !matches!(f.origin(), Origin::Sharp(_)))
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        let pairs = problem::dependency_pairs(problem.trs(), environment.budget)?;
        Ok(Discovery::step(DependencyPairs {
            pairs,
            chains: self.0,
        }))
    }
}

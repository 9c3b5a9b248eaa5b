//! The switch to innermost chains (Giesl, Thiemann and Schneider-Kamp), after which the arguments of
//! left sides are normal forms, so that there are fewer edges and usable rules.
//!
//! In a minimal chain the arguments terminate, and with local confluence each has one normal form. If
//! no rule overlaps the left side of a pair, normalising them all leaves a chain, which is innermost.

mod check;
mod cpf;
mod describe;
#[cfg(test)]
mod tests;

use crate::budget::Budget;
use crate::problem::{Form, Problem, QuestionKind, Scope};
use crate::techniques::{Descriptor, Discovery, Environment, Found, Miss, Nature, Processor};

const SCOPE: Scope = Scope::termination(&[(Form::MinimalChains, &[QuestionKind::Full])]);

#[derive(Clone, Debug)]
pub struct Switch;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search;

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("switch to innermost", Nature::Simplifying, SCOPE)
            .keyword("innermost", "The switch to innermost chains")
    }

    fn precondition(&self, problem: &Problem, budget: &Budget) -> Result<(), Miss> {
        check::unmet_condition(problem, budget)?.map_or(Ok(()), |why| Err(why.into()))
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        self.precondition(problem, environment.budget)?;
        Ok(Discovery::step(Switch))
    }
}

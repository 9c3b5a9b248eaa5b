//! String reversal: reads every word of a string rewrite system backwards.
//!
//! The mirror image of a rewrite sequence is one of the mirrored system, so both terminate or neither
//! does (Zantema). Their dependency pairs differ, and one may have a much easier proof.

mod check;
mod cpf;
mod describe;
#[cfg(test)]
mod tests;

use crate::budget::Budget;
use crate::problem::QuestionKind::{Full, Innermost, Relative};
use crate::problem::{Form, Problem, Scope};
use crate::techniques::{
    Descriptor, Discovery, Environment, Found, Miss, Nature, Processor, ensure,
};
use crate::trs::{Rule, Term};

/// The subproblem asks for full termination, which implies innermost termination. Weak rules stay weak.
const SCOPE: Scope = Scope::termination(&[(Form::System, &[Full, Innermost, Relative])]);

#[derive(Clone, Debug)]
pub struct Reversal(pub Vec<Rule>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search;

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("string reversal", Nature::Speculative, SCOPE)
            .keyword("reversal", "Reversal of string systems")
    }

    fn precondition(&self, problem: &Problem, _: &Budget) -> Result<(), Miss> {
        Ok(ensure(
            problem.trs().is_unary(),
            "not every symbol is unary",
        )?)
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        self.precondition(problem, environment.budget)?;
        let reverse = |word: &Term| {
            word.symbols()
                .fold(word.end().clone(), |rest, letter| Term::app(letter, [rest]))
        };
        let rules = problem.trs().rules().iter().map(|rule| rule.map(reverse));
        Ok(Discovery::step(Reversal(rules.collect())))
    }
}

//! Match-bounds (Geser, Hofbauer and Waldmann; for terms, with Zantema): every symbol gets a height, at
//! first 0, and a step gives the symbols that it writes a height one above the least that it reads.
//!
//! Such steps cannot go on for ever below a fixed height. A finite automaton that accepts all start terms,
//! and with each term its reducts, shows that there is such a height. If a rule copies a variable, only the
//! symbols above all variables of its right side count as read: its *roof*. For strings it is enough to
//! start from the right sides of forward closures (Dershowitz), which a second kind of step builds up: a
//! word that ends in the beginning of a left side may end in the right side instead.

mod check;
mod describe;
mod terms;
#[cfg(test)]
mod tests;
mod words;

use crate::budget::Budget;
use crate::cpf::{Below, Cpf, Xml};
use crate::problem::{Form, Problem, QuestionKind, Scope};
use crate::techniques::{
    Certify, Descriptor, Discovery, Environment, Found, Miss, Nature, Processor,
};
use crate::trs::{Automaton, Rule, State, Trs, Words};

/// It proves full termination of all rules, which implies the others.
const SCOPE: Scope = Scope::termination(&[(
    Form::System,
    &[
        QuestionKind::Full,
        QuestionKind::Innermost,
        QuestionKind::Relative,
    ],
)]);

/// The state of all start terms, or of the end of a word.
const BASE: State = 0;
/// A system that needs more is hardly ever match-bounded.
const MAX_HEIGHT: u32 = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Start {
    AllTerms,
    ForwardClosures,
}

#[derive(Clone, Debug)]
pub struct Bounds {
    automaton: Automaton,
    start: Start,
}

impl Bounds {
    fn height(&self) -> u32 {
        self.automaton
            .transitions()
            .iter()
            .map(|each| each.height)
            .max()
            .unwrap_or(0)
    }
}

fn needs_roof(trs: &Trs) -> bool {
    trs.rules().iter().any(Rule::is_duplicating)
}

impl Certify for Bounds {
    fn certify(&self, problem: &Problem, cpf: &mut Cpf, _: &Below) {
        if self.start == Start::ForwardClosures {
            return cpf.refuse();
        }
        cpf.element("bounds", |cpf| {
            cpf.element("type", |cpf| {
                cpf.empty(if needs_roof(problem.trs()) {
                    "roof"
                } else {
                    "match"
                })
            });
            cpf.leaf("bound", self.height());
            cpf.states("finalStates", &[BASE]);
            cpf.closed_automaton(&self.automaton, &[BASE], true);
        });
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search(pub Start);

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        let name = match self.0 {
            Start::AllTerms => "match-bounds",
            Start::ForwardClosures => "match-bounds for forward closures",
        };
        Descriptor::new(name, Nature::Simplifying, SCOPE)
            .keyword(
                "match-bounds",
                "Match-bounds, for strings also on forward closures",
            )
            .certified(self.0 == Start::AllTerms)
    }

    fn precondition(&self, problem: &Problem, _: &Budget) -> Result<(), Miss> {
        Ok(check::admit(problem.trs(), self.0)?)
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        self.precondition(problem, environment.budget)?;
        let (trs, budget) = (problem.trs(), environment.budget);
        let automaton = match Words::of(trs) {
            Some(words) => words::complete(&words, self.0, budget)?,
            None => terms::complete(trs, budget)?,
        };
        Ok(Discovery::step(Bounds {
            automaton,
            start: self.0,
        }))
    }
}

//! Recognises a system that encodes context-sensitive rewriting, and asks about that instead.
//!
//! In Giesl and Middeldorp's complete transformation, `active` searches for an active redex, `mark` carries
//! the result back to `top`, and `proper` and `ok` check that the term is well formed. The encoding
//! terminates exactly if the context-sensitive system does, and the latter is far smaller.

mod check;
#[cfg(test)]
mod tests;

use crate::budget::Budget;
use crate::document::{Block, Change, Description, Phrase, phrase};
use crate::problem::QuestionKind::{Full, Innermost};
use crate::problem::{Form, Problem, Scope};
use crate::techniques::{
    Describe, Descriptor, Discovery, Environment, Found, Miss, Nature, Processor, Uncertified,
};
use crate::text::count;
use crate::trs::{ReplacementMap, Rule, Symbol, Trs};

/// It proves full termination, which implies innermost termination.
const SCOPE: Scope = Scope::termination(&[(Form::System, &[Full, Innermost])]);

/// The five unary symbols of the encoding, by their names in the literature.
#[derive(Clone, Copy, Debug)]
pub struct Roles {
    active: Symbol,
    mark: Symbol,
    proper: Symbol,
    ok: Symbol,
    top: Symbol,
}

#[derive(Clone, Debug)]
pub struct Decoding {
    roles: Roles,
    rules: Vec<Rule>,
    map: ReplacementMap,
}

impl Uncertified for Decoding {}

/// Finds the five symbols from the two rules of `top`, trying those rules in both orders.
fn decode(trs: &Trs) -> Option<Decoding> {
    let letters = |&i: &usize| {
        let Rule { lhs, rhs, .. } = &trs.rules()[i];
        lhs.at(&[0])?.root().zip(rhs.at(&[0])?.root())
    };
    trs.signature()
        .iter()
        .filter(|f| f.arity() == 1)
        .find_map(|&top| {
            let [first, second] = trs.rules_of(top) else {
                return None;
            };
            let (first, second) = letters(first).zip(letters(second))?;
            [(first, second), (second, first)].into_iter().find_map(
                |((mark, proper), (ok, active))| {
                    Roles {
                        active,
                        mark,
                        proper,
                        ok,
                        top,
                    }
                    .decode(trs)
                },
            )
        })
}

impl Describe for Decoding {
    fn change(&self) -> Change<'_> {
        Change::Rules(&self.rules)
    }

    fn summary(&self) -> Phrase {
        format!(
            "finds {} with frozen arguments",
            count(self.rules.len(), "rule")
        )
        .into()
    }

    fn description(&self, _: &Problem) -> Description {
        let Roles {
            active,
            mark,
            proper,
            ok,
            top,
        } = self.roles;
        let roles = phrase![
            active,
            " looks for a redex in the active arguments, ",
            mark,
            " carries the result up to ",
            top,
            ", and ",
            proper,
            " and ",
            ok,
            " check that it holds none of these five."
        ];
        Description {
            title: "The encoding",
            parameters: vec![Block::Prose(roles)],
            rationale: Some(
                "The rules encode a context-sensitive system, and terminate if that system does.",
            ),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search;

const NO_ENCODING: &str = "the rules were not recognised as such an encoding";

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("context-sensitive decoding", Nature::Speculative, SCOPE)
            .keyword(
                "decoding",
                "Recognising a system that encodes context-sensitive rewriting",
            )
            .certified(false)
    }

    fn precondition(&self, problem: &Problem, _: &Budget) -> Result<(), Miss> {
        decode(problem.trs()).map(drop).ok_or(NO_ENCODING.into())
    }

    fn search(&self, problem: &Problem, _: &mut Environment) -> Found {
        Ok(Discovery::step(decode(problem.trs()).ok_or(NO_ENCODING)?))
    }
}

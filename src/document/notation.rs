//! Terms with brackets, or strings as words.

use super::{Expr, Inline, Phrase, Sign};
use crate::problem::Question;
use crate::text::join;
use crate::trs::{Rule, Term};
use std::fmt::{self, Display};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Notation {
    /// `a(b(x))`
    #[default]
    Terms,
    /// `a b`, and `ε` for the empty word.
    Words,
    /// `a b x`, where it matters how a word ends.
    OpenWords,
}

impl Notation {
    /// Words, if these are the rules of a string rewrite system.
    pub fn of<'a>(rules: impl IntoIterator<Item = &'a Rule>) -> Self {
        let is_string = |rule: &Rule| {
            rule.conditions().is_empty()
                && rule.lhs.end().is_var()
                && rule.lhs.end() == rule.rhs.end()
        };
        match rules.into_iter().all(is_string) {
            true => Self::Words,
            false => Self::Terms,
        }
    }

    /// The notation in which to answer.
    pub fn for_input(input: &Question) -> Self {
        match input.may_be_strings {
            true => Self::of(input.trs.rules()),
            false => Self::Terms,
        }
    }

    /// The notation for the terms of a phrase. A variable stays if the phrase may speak of it, or
    /// if a filtering has cut another word off before its variable.
    pub fn within(self, phrase: &Phrase) -> Self {
        let needs_ends = |inline: &Inline| match inline {
            Inline::Words(_) | Inline::Sign(Sign::Becomes) => true,
            Inline::Math(Expr::Term(term) | Expr::Weighted(term, _)) => term.is_ground(),
            _ => false,
        };
        match self {
            Self::Words if phrase.0.iter().any(needs_ends) => Self::OpenWords,
            _ => self,
        }
    }

    /// Whether `term` is written without brackets.
    pub fn is_word(self, term: &Term) -> bool {
        self != Self::Terms && term.end().args().is_empty()
    }

    pub fn term(self, term: &Term) -> impl Display {
        fmt::from_fn(move |out| {
            if !self.is_word(term) {
                return term.fmt(out);
            }
            let (mut rest, mut gap) = (term, "");
            while let (Some(letter), [next]) = (rest.root(), rest.args()) {
                write!(out, "{gap}{letter}")?;
                (rest, gap) = (next, " ");
            }
            match self {
                Self::Words if rest.is_var() => {
                    out.write_str(if term.is_var() { "ε" } else { "" })
                }
                _ => write!(out, "{gap}{rest}"),
            }
        })
    }

    /// A place in a term, or the letter of a word at which it starts.
    pub fn position(self, position: &[usize]) -> String {
        match position {
            _ if self != Self::Terms && position.iter().all(|&i| i == 0) => {
                format!("letter {}", position.len() + 1)
            }
            [] => "the root".into(),
            _ => format!("position {}", join(position.iter().map(|i| i + 1), ".")),
        }
    }

    /// Both sides of a rule end alike, so its variable never needs to show.
    pub fn for_rules(self) -> Self {
        match self {
            Self::Terms => Self::Terms,
            Self::Words | Self::OpenWords => Self::Words,
        }
    }

    pub fn rule(self, rule: &Rule) -> impl Display {
        let [lhs, rhs] = [&rule.lhs, &rule.rhs].map(|side| self.for_rules().term(side));
        fmt::from_fn(move |out| match rule.conditions() {
            [] => write!(out, "{lhs} {} {rhs}", rule.arrow()),
            _ => rule.fmt(out),
        })
    }
}

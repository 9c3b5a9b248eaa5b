//! How terms are written for people: with brackets, or as words in a string rewrite system.

use super::{Expr, Inline, Phrase, Printer, Sign};
use crate::problem::Question;
use crate::text::join;
use crate::trs::{Rule, Term};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Notation {
    /// `a(b(x))`
    #[default]
    Terms,
    /// `a b`, and `ε` for the empty word.
    Words,
    /// `a b x`, with the variable or constant that the word ends in.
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

    /// The notation that the input was written in.
    pub fn for_input(input: &Question) -> Self {
        match input.may_be_strings {
            true => Self::of(input.trs.rules()),
            false => Self::Terms,
        }
    }

    /// The notation for the terms of a phrase. Words keep their final variable if the prose may
    /// refer to it, or if another word of the phrase ends in a constant.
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

    /// A term with a symbol of several arguments is no word, and keeps its brackets.
    pub(super) fn for_term(self, term: &Term) -> Self {
        match self != Self::Terms && term.end().args().is_empty() {
            true => self,
            false => Self::Terms,
        }
    }

    /// Where both sides of a rule end alike, their variable says nothing.
    pub(super) fn for_rule(self, rule: &Rule) -> Self {
        match self {
            Self::Terms => Self::Terms,
            _ if rule.lhs.end() == rule.rhs.end() => Self::Words,
            _ => Self::OpenWords,
        }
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

    /// The whole term as plain text, which can be read again. The caller must bound its size.
    pub fn term(self, term: &Term) -> String {
        self.in_full(term.into())
    }

    pub fn rule(self, rule: &Rule) -> String {
        self.in_full(rule.into())
    }

    fn in_full(self, phrase: Phrase) -> String {
        let mut printer = Printer::new(self).with_whole_formulas();
        printer.term_limit = usize::MAX;
        printer.say(&phrase)
    }
}

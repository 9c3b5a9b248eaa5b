//! Running text that holds terms, rules and formulas as values, so each output can set them itself.

use super::Expr;
use crate::trs::{Relation, Rule, Subst, Symbol, Term, Var};
use std::borrow::Cow;

#[derive(Clone, Debug, PartialEq)]
pub enum Inline {
    /// Our own words. They never hold a name that the user chose.
    Words(Cow<'static, str>),
    Symbol(Symbol),
    Rule(Rule),
    /// Pairs by their numbers.
    Labels(Vec<Rule>),
    Math(Expr),
    /// A relation between what stands before and after it.
    Sign(Sign),
    Position(Vec<usize>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sign {
    /// What an order shows about two terms.
    Order(Relation),
    /// Terms that an order cannot tell apart.
    Equivalent,
    /// Of symbols in a precedence, and of numbers.
    Greater,
    /// Of numbers.
    AtLeast,
    AtMost,
    Less,
    /// Of an element and a list.
    In,
    NotIn,
    /// Of symbols in a quasi-precedence.
    Tied,
    Equal,
    Unequal,
    /// The left term has the right one as a proper subterm.
    Superterm,
    /// A variable is bound to a term.
    Becomes,
    /// One rewrite step.
    Rewrites,
    /// Any number of rewrite steps.
    Reaches,
}

impl Sign {
    pub fn plain(self) -> &'static str {
        match self {
            Self::Order(Relation::Strict) => "≻",
            Self::Order(Relation::Weak) => "≿",
            Self::Order(Relation::Unrelated) => "⋡",
            Self::Equivalent => "~",
            Self::Greater => ">",
            Self::AtLeast => "≥",
            Self::AtMost => "≤",
            Self::Less => "<",
            Self::In => "∈",
            Self::NotIn => "∉",
            Self::Tied => "≈",
            Self::Equal => "=",
            Self::Unequal => "≠",
            Self::Superterm => "⊳",
            Self::Becomes => ":=",
            Self::Rewrites => "->",
            Self::Reaches => "->*",
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Phrase(pub Vec<Inline>);

/// A phrase of words, symbols, terms, rules, signs, expressions and other phrases.
macro_rules! phrase {
    ($($part:expr),* $(,)?) => {
        $crate::document::Phrase::default()$(.then($part))*
    };
}
pub(crate) use phrase;

impl Phrase {
    /// The most rules that a sentence writes out.
    pub const MAX_NAMED: usize = 3;

    pub fn then(mut self, next: impl Into<Phrase>) -> Self {
        if self.is_empty() {
            return next.into();
        }
        self.0.extend(next.into().0);
        self
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn join(
        parts: impl IntoIterator<Item = Phrase>,
        separator: impl Into<Phrase> + Copy,
    ) -> Self {
        let joined = parts
            .into_iter()
            .reduce(|all, part| all.then(separator).then(part));
        joined.unwrap_or_default()
    }

    /// This phrase with `new` in place of the first occurrence of `old`, if it has one.
    pub fn replacing(&self, old: &Self, new: impl Into<Self>) -> Option<Self> {
        let start = self
            .0
            .windows(old.0.len().max(1))
            .position(|part| part == old.0)?;
        Some(Self(
            [
                &self.0[..start],
                &new.into().0,
                &self.0[start + old.0.len()..],
            ]
            .concat(),
        ))
    }

    /// The number of a pair.
    pub fn label(pair: &Rule) -> Self {
        Inline::Labels(vec![pair.clone()]).into()
    }

    /// How a rule violates the variable condition.
    pub fn violation(rule: &Rule) -> Self {
        match rule.extra_var().filter(|_| !rule.lhs.is_var()) {
            Some(x) => phrase![
                "In ",
                rule,
                ", the variable ",
                x,
                " is missing on the left, so it can stand for any term."
            ],
            None => phrase![
                "The left side of ",
                rule,
                " is a variable, so it rewrites every term."
            ],
        }
    }

    /// Names a few rules, and counts the others.
    pub fn rules(rules: &[Rule]) -> Self {
        match rules {
            [only] => phrase!["the rule ", only],
            [first @ .., last] if rules.len() <= Self::MAX_NAMED => phrase![
                "the rules ",
                Self::join(first.iter().map(Self::from), ", "),
                " and ",
                last
            ],
            _ => format!("{} rules", rules.len()).into(),
        }
    }

    pub fn bindings(sigma: &Subst) -> Self {
        Self::join(
            sigma
                .iter()
                .map(|(x, term)| phrase![x, Sign::Becomes, term]),
            ", ",
        )
    }

    pub fn position(position: &[usize]) -> Self {
        Inline::Position(position.to_vec()).into()
    }
}

macro_rules! inline_from {
    ($($type:ty => $inline:expr),* $(,)?) => {$(
        impl From<$type> for Phrase {
            fn from(value: $type) -> Self {
                Phrase(vec![$inline(value)])
            }
        }
    )*};
}

inline_from! {
    Inline => std::convert::identity,
    &'static str => |words| Inline::Words(Cow::Borrowed(words)),
    String => |words| Inline::Words(Cow::Owned(words)),
    Symbol => Inline::Symbol,
    Var => |x| Inline::Math(Expr::Var(x)),
    &Term => |term: &Term| Inline::Math(Expr::Term(term.clone())),
    &Rule => |rule: &Rule| Inline::Rule(rule.clone()),
    Expr => Inline::Math,
    Sign => Inline::Sign,
    Relation => |relation| Inline::Sign(Sign::Order(relation)),
}

impl<T: Into<Phrase>> From<Option<T>> for Phrase {
    fn from(part: Option<T>) -> Self {
        part.map(T::into).unwrap_or_default()
    }
}

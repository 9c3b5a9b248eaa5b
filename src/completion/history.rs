//! The derivation of each rule from the input equations, as data that can be replayed.

use crate::trs::{Position, Rule, Subst, Term};

/// The input equations, and what follows from them. Both are *statements*, numbered from 0 in that order.
#[derive(Clone, Debug)]
pub struct History {
    pub equations: Vec<Rule>,
    pub lemmas: Vec<Lemma>,
}

#[derive(Clone, Debug)]
pub struct Lemma {
    pub statement: Rule,
    pub inference: Inference,
    /// From the left side to the right, by earlier statements.
    pub conversion: Conversion,
}

/// The inference that gave a lemma (Bachmair, Dershowitz and Hsiang 1986), with the statements that it took.
/// Both sides are normalised afterwards.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Inference {
    /// The same equation, perhaps with its sides exchanged.
    Orient(usize),
    /// A rule rewrites a side of an equation.
    Simplify(usize),
    /// A critical pair.
    Deduce { outer: usize, inner: usize },
    /// A new rule rewrites the right side of a rule.
    Compose(usize),
    /// A new rule rewrites the left side of a rule.
    Collapse(usize),
}

/// Steps with statements in either direction.
#[derive(Clone, Debug)]
pub struct Conversion {
    pub start: Term,
    pub links: Vec<Link>,
}

#[derive(Clone, Debug)]
pub struct Link {
    pub statement: usize,
    /// Whether the left side of the statement is replaced by the right.
    pub is_forward: bool,
    pub position: Position,
    pub result: Term,
}

impl History {
    pub fn new(equations: &[Rule]) -> Self {
        Self {
            equations: equations.to_vec(),
            lemmas: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.equations.len() + self.lemmas.len()
    }

    pub fn statement(&self, i: usize) -> &Rule {
        match self.lemma(i) {
            Some(lemma) => &lemma.statement,
            None => &self.equations[i],
        }
    }

    /// `None` for an input equation.
    pub fn lemma(&self, i: usize) -> Option<&Lemma> {
        self.lemmas.get(i.checked_sub(self.equations.len())?)
    }

    /// The numbers of the lemmas that `conversion` rests on, ascending.
    pub fn behind(&self, conversion: &Conversion) -> Vec<usize> {
        let mut is_used = vec![false; self.len()];
        let mut lemmas = Vec::new();
        (conversion.links.iter()).for_each(|link| is_used[link.statement] = true);
        for i in (0..self.len()).rev() {
            if let Some(lemma) = self.lemma(i).filter(|_| is_used[i]) {
                (lemma.conversion.links.iter()).for_each(|link| is_used[link.statement] = true);
                lemmas.push(i);
            }
        }
        lemmas.reverse();
        lemmas
    }
}

impl Inference {
    /// These names appear in JSON, and never change.
    pub fn name(self) -> &'static str {
        match self {
            Self::Orient(_) => "orient",
            Self::Simplify(_) => "simplify",
            Self::Deduce { .. } => "deduce",
            Self::Compose(_) => "compose",
            Self::Collapse(_) => "collapse",
        }
    }

    pub fn premises(self) -> Vec<usize> {
        match self {
            Self::Deduce { outer, inner } => vec![outer, inner],
            Self::Orient(i) | Self::Simplify(i) | Self::Compose(i) | Self::Collapse(i) => vec![i],
        }
    }
}

impl Conversion {
    pub fn new(start: Term) -> Self {
        Self {
            start,
            links: Vec::new(),
        }
    }

    /// The term before link `i`, or after the last.
    pub fn term(&self, i: usize) -> &Term {
        i.checked_sub(1)
            .map_or(&self.start, |before| &self.links[before].result)
    }

    pub fn end(&self) -> &Term {
        self.term(self.links.len())
    }

    pub fn reversed(&self) -> Self {
        let back = |(i, link): (usize, &Link)| Link {
            is_forward: !link.is_forward,
            result: self.term(i).clone(),
            ..link.clone()
        };
        Self {
            start: self.end().clone(),
            links: self.links.iter().enumerate().rev().map(back).collect(),
        }
    }

    /// `next` must start where this conversion ends.
    pub fn then(mut self, next: Self) -> Self {
        self.links.extend(next.links);
        self
    }

    pub fn instance(&self, sigma: &Subst) -> Self {
        let link = |link: &Link| Link {
            result: sigma.apply(&link.result),
            ..link.clone()
        };
        Self {
            start: sigma.apply(&self.start),
            links: self.links.iter().map(link).collect(),
        }
    }
}

//! A proof or an explanation as a typeset document, before any markup. HTML and LaTeX both render
//! an `Article`, so they say the same things in the same order.

mod failure;
mod math;
mod proof;
#[cfg(test)]
mod tests;
mod writer;

pub use failure::explanation;
pub use math::{Atom, Line, Piece};
pub use proof::proof;

use super::picture::Picture;
use crate::proof::{State, Verdict};
use crate::trs::Rule;

/// The number of cells that a text takes in a picture.
pub type Measure = fn(&str) -> usize;

pub struct Article {
    pub title: String,
    pub verdict: Verdict,
    pub parts: Vec<Part>,
}

pub enum Part {
    Paragraph(Line),
    /// Short formulas, which may share a line.
    Statements(Vec<Line>),
    List(Vec<Entry>),
    /// Rows of cells, the headings first.
    Table(Vec<Vec<Line>>),
    Picture(Picture),
    Section(Section),
}

#[derive(Default)]
pub struct Entry {
    /// An entry that is deeper than the one before belongs to it.
    pub depth: usize,
    /// In the margin, such as the number of a pair.
    pub label: Line,
    pub body: Line,
    /// A remark at the end of the line.
    pub note: Line,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Rank {
    /// A system, its graph, or an SCC.
    Problem,
    Step,
    /// What few readers need. It starts folded, where the format can fold.
    Detail,
}

pub struct Section {
    pub rank: Rank,
    pub state: Option<State>,
    pub heading: Line,
    pub parts: Vec<Part>,
}

impl Part {
    fn section(
        rank: Rank,
        state: Option<State>,
        heading: impl Into<Line>,
        parts: Vec<Part>,
    ) -> Self {
        Self::Section(Section {
            rank,
            state,
            heading: heading.into(),
            parts,
        })
    }

    /// A heading with a list of rules, to add to a finished document.
    pub fn notice(heading: String, rules: &[Rule]) -> Self {
        let entry = |rule| Entry {
            body: math::rule(rule, Default::default()),
            ..Entry::default()
        };
        let list = Part::List(rules.iter().map(entry).collect());
        Self::section(Rank::Step, None, heading, vec![list])
    }
}

//! A proof or an explanation as a document, before any markup. The writers for text, HTML and LaTeX
//! each lay out an `Article`, and decide nothing about what it says.

pub mod completion;
mod effects;
mod evidence;
mod failure;
mod fork;
mod narrator;
mod no_lpo;
mod proof;
mod rules;
mod sequence;
#[cfg(test)]
mod tests;

pub use failure::{explanation, finding};
pub use proof::proof;
pub use sequence::{Rewritten, rewriting};

use super::picture::{Diagram, Picture};
use super::{Outline, Provenance};
use crate::document::{Phrase, Printer, Table};
use crate::proof::{State, Verdict};
use crate::trs::Rule;

/// How much an article shows.
#[derive(Clone, Copy)]
pub enum Extent {
    /// For a terminal: no pictures, and no details that a reader would have to scroll past.
    Brief,
    /// As brief, with the graph of a small system, and with lists of rules that share lines.
    Slide,
    /// For pages, with the function that says how many cells a text takes in a picture.
    Full(fn(&str) -> usize),
}

impl Extent {
    fn is_typeset(self) -> bool {
        !matches!(self, Self::Brief)
    }

    fn is_page(self) -> bool {
        matches!(self, Self::Full(_))
    }
}

pub struct Article<'a> {
    pub provenance: &'a Provenance,
    /// What the article shows, such as "Termination is proved".
    pub outcome: String,
    pub verdict: Option<Verdict>,
    /// Prints the phrases of this article.
    pub printer: Printer<'a>,
    /// Warnings that must come before all else.
    pub notices: Vec<Part>,
    /// Sentences about the result as a whole, unless the body ends with them. Pages start with them. In a
    /// terminal the end of the output is what stays in view, so text ends with them.
    pub summary: Vec<Part>,
    /// The parts, a few at a time. They are made as they are written, so that a proof with
    /// thousands of SCCs is never in memory as a whole article.
    pub body: Box<dyn Iterator<Item = Vec<Part>> + 'a>,
}

impl Article<'_> {
    /// The outcome after the verdict.
    pub fn result(&self) -> String {
        let verdict = self.verdict.map(|verdict| format!("{verdict}: "));
        verdict.unwrap_or_default() + &self.outcome
    }

    /// The file's own title, or else its name.
    pub fn title(&self) -> Option<&str> {
        let Provenance {
            title, file_name, ..
        } = self.provenance;
        title.as_deref().or(file_name.as_deref())
    }
}

pub enum Part {
    Paragraph(Phrase),
    /// Short formulas, which may share a line.
    Statements(Vec<Phrase>),
    List(Vec<Entry>),
    Table(Table),
    Picture(Picture),
    Diagram(Diagram),
    Section(Section),
}

/// One line of a list. Any field may be empty.
#[derive(Default)]
pub struct Entry {
    /// An entry that is deeper than the one before belongs to it.
    pub depth: usize,
    /// Stands in the margin: the number of a pair, or the arrow of a step.
    pub label: String,
    pub body: Phrase,
    /// Follows the body after a colon, such as the values of both sides of a rule.
    pub gloss: Phrase,
    /// A remark at the end of the line.
    pub note: Phrase,
    pub tag: Option<Tag>,
}

/// What became of the rule of an entry, in a word.
#[derive(Clone, Copy)]
pub enum Tag {
    Removed,
    Holds,
    Fails,
    Undecided,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Rank {
    /// The input, its graph, or an SCC.
    Problem,
    /// A part of a problem that is no step, such as a derived system or a conflict.
    Topic,
    Step,
    /// A part of a step or a topic, such as a nearest miss.
    Remark,
    /// What few readers need. It starts folded, where the format can fold.
    Detail,
}

pub struct Section {
    pub rank: Rank,
    pub state: Option<State>,
    pub heading: Phrase,
    pub parts: Vec<Part>,
}

impl Part {
    fn paragraph(text: impl Into<Phrase>) -> Self {
        Self::Paragraph(text.into())
    }

    /// The entries of the first `limit` items, and the number of the others.
    fn list<T, E: IntoIterator<Item = Entry>>(
        items: impl IntoIterator<Item = T>,
        limit: usize,
        entries: impl FnMut(T) -> E,
    ) -> Self {
        let mut items = items.into_iter();
        let mut list = Vec::from_iter(items.by_ref().take(limit).flat_map(entries));
        let more = items.count();
        list.extend((more > 0).then(|| Entry::new(0, format!("… and {more} more"))));
        Self::List(list)
    }

    fn section(
        rank: Rank,
        state: Option<State>,
        heading: impl Into<Phrase>,
        parts: Vec<Part>,
    ) -> Self {
        Self::Section(Section {
            rank,
            state,
            heading: heading.into(),
            parts,
        })
    }
}

impl Entry {
    fn new(depth: usize, body: impl Into<Phrase>) -> Self {
        Self {
            depth,
            body: body.into(),
            ..Self::default()
        }
    }

    /// A rule, or a pair with its number.
    fn of_rule(depth: usize, rule: &Rule, outline: &Outline) -> Self {
        Self {
            label: outline.label(rule),
            ..Self::new(depth, rule)
        }
    }

    /// Whether a colon separates the body from the gloss.
    pub fn has_colon(&self) -> bool {
        !self.body.is_empty() && !self.gloss.is_empty()
    }
}

impl Tag {
    pub fn word(self) -> &'static str {
        match self {
            Self::Removed => "removed",
            Self::Holds => "holds",
            Self::Fails => "fails",
            Self::Undecided => "undecided",
        }
    }

    pub fn is_good(self) -> bool {
        matches!(self, Self::Removed | Self::Holds)
    }
}

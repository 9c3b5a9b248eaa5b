//! What a step says, as typed blocks. Techniques and orders make them, and each export and the
//! explorer draw them in their own way. Nothing here is ever parsed back, and users' names are
//! never part of our words, so every output can escape them.

mod account;
mod automaton;
mod expr;
mod hasse;
mod notation;
mod particulars;
mod phrase;

pub use account::{
    Assessment, Change, Description, Effect, Move, Objection, Removal, Replaced, Standing, Witness,
};
pub use automaton::transition_table;
pub use expr::Expr;
pub use hasse::Hasse;
pub use notation::Notation;
pub use particulars::{legend, particulars};
pub(crate) use phrase::phrase;
pub use phrase::{Inline, Phrase, Sign};

use crate::trs::{Comparison, Filter, Filtering, OrderedMap, Symbol};

#[derive(Clone, Debug, PartialEq)]
pub enum Block {
    Precedence {
        /// The facts that the step needs, none of which follows from the others.
        needed: Vec<Comparison>,
        /// A total precedence that has them. Higher is greater, and equal is equivalent.
        levels: OrderedMap<Symbol, usize>,
    },
    Filtering {
        /// The filters that change a term of the step.
        needed: Vec<(Symbol, Filter)>,
        whole: Filtering,
    },
    /// The one argument of each tuple symbol that is looked at, counted from 0.
    Projection(Vec<(Symbol, usize)>),
    /// The arguments that each symbol compares, in their order. The others are still weighed.
    Statuses(Vec<(Symbol, Filter)>),
    /// The function of each symbol, over `Expr::Argument`.
    Interpretation(Vec<(Symbol, Expr)>),
    /// Short statements, which may share a line.
    Facts(Vec<Phrase>),
    /// A paragraph.
    Prose(Phrase),
    Table(Table),
}

/// Rows of short cells below their headings.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    pub headings: Vec<&'static str>,
    pub rows: Vec<Vec<Phrase>>,
    /// How many further rows there are.
    pub omitted: usize,
}

impl Table {
    /// No one reads more rows than this. A certificate has them all.
    const MAX_ROWS: usize = 400;

    pub fn block(
        headings: &[&'static str],
        mut rows: impl Iterator<Item = Vec<Phrase>>,
        count: usize,
    ) -> Block {
        let rows: Vec<_> = rows.by_ref().take(Self::MAX_ROWS).collect();
        Block::Table(Self {
            headings: headings.to_vec(),
            omitted: count.saturating_sub(rows.len()),
            rows,
        })
    }

    /// A word on the rows that are left out.
    pub fn more(&self) -> Option<String> {
        (self.omitted > 0).then(|| format!("and {} more rows", self.omitted))
    }

    /// The headings, the rows, and a word on those that are left out.
    pub fn lines(&self) -> (Vec<Vec<Phrase>>, Option<String>) {
        let headings = self
            .headings
            .iter()
            .map(|&heading| heading.into())
            .collect();

        (
            [headings]
                .into_iter()
                .chain(self.rows.iter().cloned())
                .collect(),
            self.more(),
        )
    }
}

/// One line of a derivation. Its premises follow it, one level deeper.
#[derive(Clone, Debug, PartialEq)]
pub struct Judgement {
    pub depth: usize,
    pub claim: Phrase,
    pub reason: Phrase,
}

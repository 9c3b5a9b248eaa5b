//! What a step says about itself, as blocks and phrases, and the one printer that turns phrases into
//! tokens. Techniques and orders make the blocks. The exports and the explorer spell the tokens.
//! A name that the user chose is never part of our prose, so every output can escape it.

mod account;
mod automaton;
mod evidence;
mod expr;
mod fork;
mod hasse;
mod notation;
mod numbering;
mod particulars;
mod phrase;
mod printer;
mod token;

pub use crate::trs::Notation;
pub use account::{
    Assessment, Change, Description, Effect, Move, Objection, Removal, Replaced, Standing, Witness,
};
pub use automaton::{chain_table, transition_table};
pub use evidence::{Evidence, Passage};
pub use expr::Expr;
pub use fork::{Fork, Separation};
pub use hasse::Hasse;
pub use numbering::Numbering;
pub use particulars::{legend, particulars};
pub(crate) use phrase::phrase;
pub use phrase::{Inline, Phrase, Sign};
pub use printer::Printer;
pub use token::{Atom, Emphasis, Token};

use crate::trs::{Comparison, Filter, Filtering, OrderedMap, Symbol, Var};

#[derive(Clone, Debug, PartialEq)]
pub enum Block {
    Precedence {
        /// The comparisons that the step needs, none of which follows from the others.
        needed: Vec<Comparison>,
        /// A total precedence that extends them. Higher is greater, and equal is equivalent.
        levels: OrderedMap<Symbol, usize>,
    },
    Filtering {
        /// The filters that change a term of the step.
        needed: Vec<(Symbol, Filter)>,
        whole: Filtering,
    },
    /// For each tuple symbol, the argument that is compared, counted from 0.
    Projection(Vec<(Symbol, usize)>),
    /// The arguments that each symbol compares, in that order. The others count only by weight, if at all.
    Statuses(Vec<(Symbol, Filter)>),
    /// The function of each symbol, over `Expr::Argument`.
    Interpretation(Vec<(Symbol, Expr)>),
    /// Short statements, which may share a line.
    Facts(Vec<Phrase>),
    /// A paragraph.
    Prose(Phrase),
    Table(Table),
}

impl Block {
    /// Whether this is a precedence in which a step relies on two symbols being equivalent.
    pub fn has_ties(&self) -> bool {
        matches!(self, Block::Precedence { needed, .. } if needed.iter().any(|it| !it.strict))
    }

    /// The block as short statements, such as `π(f) = 1`. Prose and tables have none.
    pub fn statements(&self) -> Vec<Phrase> {
        let equation = |left: Expr, right: Expr| phrase![left, Sign::Equal, right];
        let filter = |name, f: Symbol, filter: &Filter| {
            let value = match filter {
                Filter::Collapse(i) => Expr::integer(*i as i128 + 1),
                Filter::Keep(kept) => Expr::Positions(kept.to_vec()),
            };
            equation(Expr::Parameter(name, f), value)
        };
        match self {
            Block::Precedence { needed, .. } => Hasse::new(needed).chains(),
            Block::Filtering { needed, .. } => {
                Vec::from_iter(needed.iter().map(|(f, how)| filter("π", *f, how)))
            }
            Block::Projection(all) => Vec::from_iter(
                all.iter()
                    .map(|&(f, i)| filter("π", f, &Filter::Collapse(i))),
            ),
            Block::Statuses(all) => all.iter().map(|(f, how)| status(*f, how)).collect(),
            Block::Interpretation(all) => all
                .iter()
                .map(|(f, value)| equation(Expr::Interpreted(*f), value.clone()))
                .collect(),
            Block::Facts(facts) => facts.clone(),
            Block::Prose(_) | Block::Table(_) => Vec::new(),
        }
    }

    /// The same, with up to three arguments of a function called x, y and z.
    pub fn statements_in_letters(&self) -> Vec<Phrase> {
        let Block::Interpretation(all) = self else {
            return self.statements();
        };
        let statement = |(f, value): &(Symbol, Expr)| {
            let letters = ["x", "y", "z"].get(..f.arity());
            let letters =
                letters.map(|all| Vec::from_iter(all.iter().map(|x| Expr::Var(Var::named(x)))));
            let named =
                letters.and_then(|all| Some((value.substituted(&|i| all.get(i).cloned())?, all)));
            match named {
                Some((value, letters)) => {
                    phrase![Expr::InterpretedOn(*f, letters), Sign::Equal, value]
                }
                None => phrase![Expr::Interpreted(*f), Sign::Equal, value.clone()],
            }
        };
        all.iter().map(statement).collect()
    }
}

/// Such as `status(f) = right to left`.
fn status(f: Symbol, status: &Filter) -> Phrase {
    let value: Phrase = match status.is_reversal(f.arity()) {
        true => "right to left".into(),
        false => Expr::Positions(status.positions().to_vec()).into(),
    };
    phrase![Expr::Parameter("status", f), Sign::Equal, value]
}

/// Rows of short cells below their headings.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    pub headings: Vec<Phrase>,
    pub rows: Vec<Vec<Phrase>>,
    /// How many further rows there are.
    pub omitted: usize,
}

impl Table {
    /// Further rows are counted instead of listed. A certificate has them all.
    const MAX_ROWS: usize = 400;

    pub fn block(
        headings: &[&'static str],
        rows: impl Iterator<Item = Vec<Phrase>>,
        count: usize,
    ) -> Block {
        let rows: Vec<_> = rows.take(Self::MAX_ROWS).collect();
        Block::Table(Self {
            headings: headings.iter().map(|&heading| heading.into()).collect(),
            omitted: count.saturating_sub(rows.len()),
            rows,
        })
    }

    /// Says how many rows are left out, if any are.
    pub fn more(&self) -> Option<String> {
        (self.omitted > 0).then(|| format!("and {} more rows", self.omitted))
    }
}

/// One line of a derivation. Its premises follow it, one level deeper.
#[derive(Clone, Debug, PartialEq)]
pub struct Judgement {
    pub depth: usize,
    pub claim: Phrase,
    pub reason: Phrase,
}

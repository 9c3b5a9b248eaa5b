//! Phrases, expressions and blocks as plain text.

use super::Outline;
use crate::document::{Block, Expr, Hasse, Inline, Notation, Phrase, Sign, Table};
use crate::text::{clipped, join};
use crate::trs::{Relation, Rule, Symbol};
use std::fmt::{self, Display, Formatter};
use unicode_width::UnicodeWidthStr;

/// Text for people cuts longer terms and formulas short, also where JSON carries such text.
const TERM_LIMIT: usize = 1_000;

pub fn short(value: impl Display) -> String {
    clipped(value, TERM_LIMIT)
}

pub fn sign(sign: Sign) -> &'static str {
    match sign {
        Sign::Order(Relation::Strict) => "≻",
        Sign::Order(Relation::Weak) => "≿",
        Sign::Order(Relation::Unrelated) => "⋡",
        Sign::Equivalent => "~",
        Sign::Greater => ">",
        Sign::AtLeast => "≥",
        Sign::Tied => "≈",
        Sign::Equal => "=",
        Sign::Superterm => "⊳",
        Sign::Becomes => ":=",
    }
}

impl Outline {
    pub fn say(&self, phrase: &Phrase) -> String {
        let notation = self.notation.within(phrase);
        let spelt = |inline: &Inline| match inline {
            Inline::Math(Expr::Term(term)) => short(notation.term(term)),
            Inline::Math(Expr::Weighted(term, weight)) if notation != Notation::Terms => {
                short(format_args!("{} [{}]", notation.term(term), Math(weight)))
            }
            _ => self.spell(inline),
        };
        phrase.0.iter().map(spelt).collect()
    }

    pub fn rule(&self, rule: &Rule) -> String {
        short(self.notation.rule(rule))
    }

    pub fn spell(&self, inline: &Inline) -> String {
        match inline {
            Inline::Words(words) => words.to_string(),
            Inline::Symbol(f) => f.to_string(),
            Inline::Rule(rule) => self.rule(rule),
            Inline::Labels(pairs) => self.labels(pairs),
            Inline::Math(expr) => short(Math(expr)),
            Inline::Sign(relation) => format!(" {} ", sign(*relation)),
            Inline::Position(position) => short(self.notation.position(position)),
        }
    }

    fn table(&self, table: &Table) -> Vec<String> {
        let (rows, more) = table.lines();
        let rows: Vec<Vec<String>> = rows
            .iter()
            .map(|row| row.iter().map(|cell| self.say(cell)).collect())
            .collect();
        let widest = |x: usize| rows.iter().map(|row| row[x].width()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..table.headings.len()).map(widest).collect();
        let line = |row: &Vec<String>| {
            let cells = row
                .iter()
                .zip(&widths)
                .map(|(cell, width)| cell.clone() + &" ".repeat(width - cell.width()));
            join(cells, "  ").trim_end().to_owned()
        };
        rows.iter().map(line).chain(more).collect()
    }

    /// The statements of some blocks, each short enough to share a line with others.
    pub fn statements(&self, blocks: &[Block]) -> Vec<String> {
        let of_block = |block: &Block| -> Vec<String> {
            match block {
                Block::Precedence { needed, .. } if self.has_chains => Hasse::new(needed).chains(),
                Block::Precedence { needed, .. } => {
                    needed.iter().map(ToString::to_string).collect()
                }
                Block::Filtering { needed, .. } => needed
                    .iter()
                    .map(|(f, filter)| format!("π({f}) = {filter}"))
                    .collect(),
                Block::Projection(arguments) => arguments
                    .iter()
                    .map(|(f, i)| format!("π({f}) = {}", i + 1))
                    .collect(),
                Block::Statuses(statuses) => statuses
                    .iter()
                    .map(|(f, status)| format!("status({f}) = {status}"))
                    .collect(),
                Block::Interpretation(functions) => functions
                    .iter()
                    .map(|(f, function)| format!("{} = {}", head(*f), Math(function)))
                    .collect(),
                Block::Facts(facts) => facts.iter().map(|fact| self.say(fact)).collect(),
                Block::Prose(sentences) => vec![self.say(sentences)],
                Block::Table(table) => self.table(table),
            }
        };
        blocks.iter().flat_map(of_block).collect()
    }
}

fn head(f: Symbol) -> String {
    match f.arity() {
        0 => format!("[{f}]"),
        n => format!(
            "[{f}]({})",
            join((0..n).map(|i| Math(&Expr::Argument(i)).to_string()), ",")
        ),
    }
}

struct Math<'a>(&'a Expr);

fn list(out: &mut Formatter, parts: &[Expr], separator: &str) -> fmt::Result {
    parts.iter().enumerate().try_for_each(|(i, part)| {
        write!(out, "{}{}", if i == 0 { "" } else { separator }, Math(part))
    })
}

fn bracketed(out: &mut Formatter, name: &str, parts: &[Expr]) -> fmt::Result {
    write!(out, "{name}(")?;
    list(out, parts, ", ")?;
    out.write_str(")")
}

impl Display for Math<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self.0 {
            Expr::Fraction(n, 1) => write!(out, "{n}"),
            Expr::Fraction(n, d) => write!(out, "{n}/{d}"),
            Expr::MinusInfinity => out.write_str("-∞"),
            Expr::TooLarge => out.write_str("?"),
            Expr::Var(x) => x.fmt(out),
            Expr::Argument(i) => write!(out, "x{}", i + 1),
            Expr::Sum(summands) => {
                summands
                    .iter()
                    .enumerate()
                    .try_for_each(|(i, summand)| match summand {
                        _ if i == 0 => Math(summand).fmt(out),
                        _ if let Some(less) = summand.subtrahend() => {
                            write!(out, " - {}", Math(&less))
                        }
                        _ => write!(out, " + {}", Math(summand)),
                    })
            }
            Expr::Product(factors) => list(out, factors, "·"),
            Expr::ArcticSum(summands) => list(out, summands, " ⊕ "),
            Expr::ArcticProduct(factors) => list(out, factors, "⊗"),
            Expr::Max(parts) => bracketed(out, "max", parts),
            Expr::Min(parts) => bracketed(out, "min", parts),
            Expr::Tuple(parts) => bracketed(out, "", parts),
            Expr::Negative(operand) => write!(out, "-{}", Math(operand)),
            Expr::Component(tuple, i) => write!(out, "{}.{}", Math(tuple), i + 1),
            Expr::Letters(letters) => out.write_str(&join(letters, " ")),
            Expr::Frozen => out.write_str("*"),
            // Row by row, as in `[1 0; 0 1]`.
            Expr::Matrix(rows) => {
                for (i, row) in rows.iter().enumerate() {
                    out.write_str(if i == 0 { "[" } else { "; " })?;
                    list(out, row, " ")?;
                }
                out.write_str("]")
            }
            Expr::Term(term) => term.fmt(out),
            Expr::Weighted(term, weight) => write!(out, "{term} [{}]", Math(weight)),
            Expr::Apply(f, args) if args.is_empty() => f.fmt(out),
            Expr::Apply(f, args) => {
                write!(out, "{f}(")?;
                list(out, args, ",")?;
                out.write_str(")")
            }
            Expr::Hole => out.write_str("□"),
            Expr::Tower { context, base } => write!(out, "{{{}}}ⁿ[{}]", Math(context), Math(base)),
        }
    }
}

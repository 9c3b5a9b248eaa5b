//! Expressions, with matrices as aligned grids.

use super::{Board, expressions};
use crate::document::{Block, Expr, Phrase};
use crate::text::join;
use crate::tui::cells;
use crate::tui::flow::Flow;
use ratatui::style::Style;

/// What the expressions of one line share.
pub struct Setting {
    /// The rows that carry something in one of their matrices.
    pub rows: Vec<usize>,
    /// That of the function being defined, which decides the names of its arguments.
    pub arity: usize,
}

pub fn argument(i: usize, arity: usize) -> String {
    match ["x", "y", "z"].get(i).filter(|_| arity <= 3) {
        Some(name) => (*name).into(),
        None => format!("x{}", i + 1),
    }
}

/// The operands of sums and products, among which matrices stand.
fn operands(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Sum(parts)
        | Expr::Product(parts)
        | Expr::ArcticSum(parts)
        | Expr::ArcticProduct(parts) => parts.iter().flat_map(operands).collect(),
        _ => vec![expr],
    }
}

pub fn matrices(expr: &Expr) -> impl Iterator<Item = &Vec<Vec<Expr>>> {
    operands(expr)
        .into_iter()
        .filter_map(|operand| match operand {
            Expr::Matrix(rows) => Some(rows),
            _ => None,
        })
}

fn number(entry: &Expr) -> String {
    match entry {
        Expr::Fraction(n, 1) => n.to_string(),
        Expr::Fraction(n, d) => format!("{n}/{d}"),
        Expr::MinusInfinity => "-∞".into(),
        _ => "?".into(),
    }
}

impl Board<'_> {
    /// The entry that carries nothing in the matrices of the selected step.
    pub(super) fn void(self) -> Expr {
        let is_arctic = |(_, function): &(_, Expr)| {
            matches!(function, Expr::ArcticSum(_) | Expr::ArcticProduct(_))
                || matrices(function)
                    .flatten()
                    .flatten()
                    .any(|entry| *entry == Expr::MinusInfinity)
        };
        let mut blocks = self.view.state.selection.description.parameters.iter();
        match blocks.any(|block| matches!(block, Block::Interpretation(all) if all.iter().take(32).any(is_arctic))) {
            true => Expr::MinusInfinity,
            false => Expr::integer(0),
        }
    }

    pub(super) fn setting<'e>(self, line: impl Iterator<Item = &'e Expr>, arity: usize) -> Setting {
        let all: Vec<_> = line.flat_map(matrices).collect();
        let Some(height) = all.iter().map(|matrix| matrix.len()).max() else {
            return Setting {
                rows: Vec::new(),
                arity,
            };
        };
        let void = self.void();
        let carries = |&y: &usize| {
            let mut entries = all.iter().filter_map(|matrix| matrix.get(y)).flatten();
            y == 0 || entries.any(|entry| *entry != void)
        };
        Setting {
            rows: (0..height).filter(carries).collect(),
            arity,
        }
    }

    pub(super) fn rows_of(self, phrase: &Phrase) -> Setting {
        self.setting(expressions(phrase), 0)
    }

    /// Says what the rows that are left out hold.
    pub(super) fn legend(self) -> String {
        format!("Rows that are all {} are left out.", number(&self.void()))
    }

    /// Where a row is left out between others, those that stay are numbered.
    fn grid(self, matrix: &[Vec<Expr>], kept: &[usize]) -> Vec<String> {
        let columns = |text: &str| cells::columns(text, self.view.state.ascii);
        let rows = kept.iter().filter_map(|&y| matrix.get(y));
        let rows: Vec<Vec<String>> = rows.map(|row| row.iter().map(number).collect()).collect();
        let widest = |x: usize| rows.iter().map(|row| columns(&row[x])).max().unwrap_or(0);
        let has_gap = kept.last().is_some_and(|&last| last >= kept.len());
        let row = |(y, row): (usize, &Vec<String>)| {
            let (open, close) = match (y == 0, y + 1 == rows.len()) {
                (true, true) => ('[', ']'),
                (true, false) => ('⎡', '⎤'),
                (false, true) => ('⎣', '⎦'),
                (false, false) => ('⎢', '⎥'),
            };
            let entries = row.iter().enumerate();
            let entries = entries.map(|(x, entry)| " ".repeat(widest(x) - columns(entry)) + entry);
            let index = "₁₂₃₄₅₆₇₈₉".chars().nth(kept[y]).unwrap_or('…');
            let index = if has_gap {
                index.to_string()
            } else {
                String::new()
            };
            format!("{open}{}{close}{index}", join(entries, " "))
        };
        rows.iter().enumerate().map(row).collect()
    }

    pub(super) fn put_expr(self, flow: &mut Flow, expr: &Expr, style: Style, setting: &Setting) {
        let mut room = 4 * self.limit;
        self.subexpr(flow, expr, style, setting, &mut room);
    }

    fn subexpr(
        self,
        flow: &mut Flow,
        expr: &Expr,
        style: Style,
        setting: &Setting,
        room: &mut usize,
    ) {
        *room = room.saturating_sub(1);
        let mut list = |flow: &mut Flow, parts: &[Expr], [open, between, close]: [&str; 3]| {
            flow.put(open, style);
            for (i, part) in parts.iter().enumerate() {
                match part {
                    _ if *room == 0 => {
                        flow.put("…", self.view.theme.dim);
                        break;
                    }
                    _ if let Some(less) =
                        part.subtrahend().filter(|_| i > 0 && between == " + ") =>
                    {
                        flow.put(" - ", style);
                        self.subexpr(flow, &less, style, setting, room);
                    }
                    _ => {
                        flow.put(if i == 0 { "" } else { between }, style);
                        self.subexpr(flow, part, style, setting, room);
                    }
                }
            }
            flow.put(close, style);
        };
        let one = std::slice::from_ref;
        match expr {
            Expr::Fraction(..) | Expr::MinusInfinity | Expr::TooLarge => {
                flow.put(&number(expr), style)
            }
            Expr::Var(x) => flow.put(&x.to_string(), style),
            Expr::Argument(i) => flow.put(&argument(*i, setting.arity), style),
            Expr::Hole => flow.put("□", style),
            Expr::Sum(parts) => list(flow, parts, ["", " + ", ""]),
            Expr::Product(parts) if matches!(parts[..], [Expr::Matrix(_), ..]) => {
                list(flow, parts, ["", "", ""])
            }
            Expr::Product(parts) => list(flow, parts, ["", "·", ""]),
            Expr::ArcticSum(parts) => list(flow, parts, ["", " ⊕ ", ""]),
            Expr::ArcticProduct(parts) => list(flow, parts, ["", "⊗", ""]),
            Expr::Max(parts) => list(flow, parts, ["max(", ", ", ")"]),
            Expr::Min(parts) => list(flow, parts, ["min(", ", ", ")"]),
            Expr::Tuple(parts) => list(flow, parts, ["(", ", ", ")"]),
            Expr::Negative(operand) => list(flow, one(operand), ["-", "", ""]),
            Expr::Component(tuple, i) => list(flow, one(tuple), ["", "", &format!(".{}", i + 1)]),
            Expr::Letters(letters) => flow.group(|flow| flow.put(&join(letters, " "), style)),
            Expr::Frozen => flow.put("*", self.view.theme.warning),
            Expr::Matrix(matrix) => flow.grid(self.grid(matrix, &setting.rows), style),
            Expr::Term(term) => self.put_term(flow, term, style, None),
            Expr::Weighted(term, weight) => {
                self.put_term(flow, term, style, None);
                list(flow, one(weight), [" [", "", "]"]);
            }
            Expr::Apply(f, args) if args.is_empty() => flow.put(f.name(), style),
            Expr::Apply(f, args) => list(flow, args, [&format!("{f}("), ",", ")"]),
            Expr::Tower { context, base } => {
                list(flow, one(context), ["{", "", "}ⁿ"]);
                list(flow, one(base), ["[", "", "]"]);
            }
        }
    }
}

//! The parameters of a step: precedence, filtering, statuses and interpretation.

use super::expr::{argument, matrices};
use super::{Board, precedence};
use crate::document::{Block, Expr, Hasse, Phrase, Table};
use crate::text::join;
use crate::trs::{Filter, Symbol};
use crate::tui::flow::{Flow, side_by_side};
use crate::tui::list::{Item, Part};
use ratatui::style::Style;

/// More statements than this get a row each, so that only those on screen are set.
const MAX_ARRANGED: usize = 48;

/// Such as `f(x,·)`, with a name for each argument that is in `named`.
fn pattern(f: Symbol, named: &[usize]) -> String {
    let name = |i| match named.contains(&i) {
        true => argument(i, f.arity()),
        false => "·".into(),
    };
    format!("{f}({})", join((0..f.arity()).map(name), ","))
}

/// What a filter keeps, shown on the arguments of its symbol.
fn filter(f: Symbol, filter: &Filter) -> String {
    let pattern = pattern(f, filter.positions());
    match filter {
        Filter::Collapse(i) => format!("{pattern} ↦ {}", argument(*i, f.arity())),
        Filter::Keep(list) if list.is_empty() => format!("{pattern} ↦ {f}"),
        Filter::Keep(list) => {
            format!(
                "{pattern} ↦ {f}({})",
                join(list.iter().map(|&i| argument(i, f.arity())), ",")
            )
        }
    }
}

fn status(f: Symbol, status: &Filter) -> String {
    let order = status.positions().iter().map(|&i| argument(i, f.arity()));
    let order = Some(join(order, " then ")).filter(|order| !order.is_empty());
    format!(
        "{} compares {}",
        pattern(f, status.positions()),
        order.as_deref().unwrap_or("nothing")
    )
}

impl<'a> Board<'a> {
    fn function(self, f: Symbol, function: &Expr, width: usize) -> Item {
        let (mut flow, arity) = (self.flow(), f.arity());
        let head = match arity {
            0 => format!("[{f}] = "),
            _ => format!(
                "[{f}]({}) = ",
                join((0..arity).map(|i| argument(i, arity)), ",")
            ),
        };
        flow.put(&head, Style::new());
        let setting = self.setting([function].into_iter(), arity);
        self.put_expr(&mut flow, function, Style::new(), &setting);
        flow.indented(0, 4, width)
    }

    /// The diagram of the precedence, if there is one, and each other statement.
    fn statements<'b>(self, blocks: &'b [Block], width: usize) -> (Vec<Item>, Vec<Part<'b>>)
    where
        'a: 'b,
    {
        let (mut diagrams, mut parts): (Vec<Item>, Vec<Part>) = (Vec::new(), Vec::new());
        let line = move |text: String| {
            self.phrase(&Phrase::from(text), Style::new())
                .indented(0, 2, width)
        };
        for block in blocks {
            match block {
                Block::Precedence { needed, .. } if needed.is_empty() => diagrams.push(self.prose(
                    "No comparison is needed.",
                    0,
                    self.view.theme.dim,
                    width,
                )),
                Block::Precedence { needed, .. } if self.is_brief => {
                    diagrams.extend(Hasse::new(needed).chains().into_iter().map(line))
                }
                Block::Precedence { needed, levels } => {
                    diagrams.extend(precedence::diagrams(needed, levels, width, self.view))
                }
                Block::Filtering { needed, .. } => parts.extend(
                    needed
                        .iter()
                        .map(|(f, how)| Part::new(move || line(filter(*f, how)))),
                ),
                Block::Projection(arguments) => parts.extend(
                    arguments
                        .iter()
                        .map(|&(f, i)| Part::new(move || line(filter(f, &Filter::Collapse(i))))),
                ),
                Block::Statuses(statuses) => parts.extend(
                    statuses
                        .iter()
                        .map(|(f, how)| Part::new(move || line(status(*f, how)))),
                ),
                Block::Interpretation(functions) => parts.extend(
                    functions
                        .iter()
                        .map(|(f, function)| Part::new(move || self.function(*f, function, width))),
                ),
                // `parameters` sets these apart from the statements.
                Block::Prose(_) | Block::Table(_) => {}
                Block::Facts(facts) => parts.extend(facts.iter().map(|fact| {
                    Part::new(move || self.phrase(fact, Style::new()).indented(0, 2, width))
                })),
            }
        }
        (diagrams, parts)
    }

    fn leaves_rows_out(self, block: &Block) -> bool {
        let is_shortened = |(_, function): &(Symbol, Expr)| {
            let shown = self.setting([function].into_iter(), 0).rows.len();
            matrices(function).any(|matrix| matrix.len() > shown)
        };
        matches!(block, Block::Interpretation(all) if all.iter().take(MAX_ARRANGED).any(is_shortened))
    }

    /// Aligned columns, with the table cut into strips side by side where there is room.
    fn table(self, table: &Table, width: usize) -> Item {
        let (ascii, dim) = (self.view.state.ascii, self.view.theme.dim);
        let (rows, more) = table.lines();
        let style = |y: usize| if y == 0 { dim } else { Style::new() };
        let cells = |(y, row): (usize, &Vec<Phrase>)| {
            Vec::from_iter(row.iter().map(|cell| self.phrase(cell, style(y))))
        };
        let flows: Vec<Vec<Flow>> = rows.iter().enumerate().map(cells).collect();
        let widest = |x: usize| flows.iter().map(|row| row[x].width()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..table.headings.len()).map(widest).collect();
        let line = |y: usize| {
            let mut flow = self.flow();
            for (x, cell) in rows[y].iter().enumerate() {
                self.put_phrase(&mut flow, cell, style(y));
                let gap = if x + 1 < widths.len() {
                    widths[x] - flows[y][x].width() + 2
                } else {
                    0
                };
                flow.put(&" ".repeat(gap), Style::new());
            }
            flow.indented(0, 2, width)
        };
        let strips =
            ((width + 4) / (widths.iter().map(|width| width + 2).sum::<usize>() + 2)).max(1);
        let body: Vec<usize> = (1..rows.len()).collect();
        let strip = |ys: &[usize]| [0].iter().chain(ys).flat_map(|&y| line(y)).collect();
        let mut item = side_by_side(
            body.chunks(body.len().div_ceil(strips).max(4)).map(strip),
            width,
            ascii,
        );
        item.extend(
            more.into_iter()
                .flat_map(|more| self.prose(more, 0, dim, width)),
        );
        item
    }

    /// Paragraphs come first and tables last.
    pub fn parameters<'b>(self, blocks: &'b [Block], width: usize) -> Vec<Part<'b>>
    where
        'a: 'b,
    {
        let (mut before, mut after) = (Item::new(), Item::new());
        for block in blocks {
            match block {
                Block::Prose(sentences) => {
                    before.extend(self.prose(sentences.clone(), 0, Style::new(), width))
                }
                Block::Table(table) => after.extend(self.table(table, width)),
                _ => {}
            }
        }
        let statements = self.arranged(blocks, width);
        Part::of_lines(before)
            .chain(statements)
            .chain(Part::of_lines(after))
            .collect()
    }

    fn arranged<'b>(self, blocks: &'b [Block], width: usize) -> Vec<Part<'b>>
    where
        'a: 'b,
    {
        let (mut diagrams, mut parts) = self.statements(blocks, width);
        let ascii = self.view.state.ascii;
        if parts.len() <= MAX_ARRANGED {
            let items: Vec<Item> = parts.drain(..).map(|part| part.item()).collect();
            let height = diagrams.iter().map(Vec::len).max().unwrap_or(0);
            let used: usize = diagrams.iter().map(|diagram| widest(diagram) + 4).sum();
            let room = width.saturating_sub(used);
            // Statements stand in the room beside a tall diagram, and otherwise below it.
            let fits = height > 1 && items.iter().all(|item| widest(item) <= room);
            let mut lines = in_columns(
                items,
                if fits { room } else { width },
                if fits { height } else { 1 },
                ascii,
            );
            diagrams.extend(fits.then(|| std::mem::take(&mut lines)));
            parts.extend(Part::of_lines(lines));
        }
        if blocks.iter().any(|block| self.leaves_rows_out(block)) {
            parts.extend(Part::of_lines(self.prose(
                self.legend(),
                0,
                self.view.theme.dim,
                width,
            )));
        }
        Part::of_lines(side_by_side(diagrams, width, ascii))
            .chain(parts)
            .collect()
    }
}

fn widest(item: &Item) -> usize {
    item.iter().map(|line| line.width()).max().unwrap_or(0)
}

/// Fills as many columns as fit, from top to bottom, but none with fewer than `least` items.
fn in_columns(items: Vec<Item>, width: usize, least: usize, ascii: bool) -> Item {
    let fits = |&rows: &usize| {
        let columns = items
            .chunks(rows)
            .map(|column| column.iter().map(widest).max().unwrap_or(0) + 4);
        columns.sum::<usize>() <= width + 4
    };
    let rows = (least..items.len())
        .find(fits)
        .unwrap_or(items.len().max(1));
    side_by_side(items.chunks(rows).map(<[Item]>::concat), width, ascii)
}

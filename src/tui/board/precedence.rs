//! Draws the layout that `Hasse` gives a precedence: as a tree if it is one, and otherwise as levels.

use crate::document::{Hasse, Notation, Printer};
use crate::text::join;
use crate::trs::{Comparison, OrderedMap, Symbol};
use crate::tui::cells;
use crate::tui::flow::Flow;
use crate::tui::list::Item;
use crate::tui::view::View;
use ratatui::text::{Line, Span};

/// The columns between names. All widths here are odd, so that each part has a middle column.
const GAP: usize = 3;
/// A diagram of more levels is mostly lines, so they are listed instead.
const MAX_DRAWN_LEVELS: usize = 5;

/// A diagram for each connected component of the precedence.
pub fn diagrams(
    needed: &[Comparison],
    model: &OrderedMap<Symbol, usize>,
    width: usize,
    view: View,
) -> Vec<Item> {
    let (hasse, ascii) = (Hasse::new(needed), view.state.ascii);
    let wrap = |text: String, hang| Flow::of(&text.into(), ascii).indented(0, hang, width);
    let name = |class| Printer::new(Notation::Terms).say(&hasse.name(class));
    let classes = Vec::from_iter((0..hasse.below.len()).map(name));
    let diagram = |levels: Vec<Vec<usize>>| {
        let names = |level: &Vec<usize>| join(level.iter().map(|&class| &classes[class]), ", ");
        if levels.iter().all(|level| level.len() == 1) {
            return wrap(join(levels.iter().map(names), " > "), 2);
        }
        let mut diagram = Diagram {
            below: &hasse.below,
            names: &classes,
            view,
            rows: Vec::new(),
        };
        if levels.len() <= MAX_DRAWN_LEVELS && diagram.draw(&levels, width) {
            return diagram.rows;
        }
        let listed = |(i, level)| {
            wrap(
                format!("{} {}", if i == 0 { " " } else { ">" }, names(level)),
                2,
            )
        };
        levels.iter().enumerate().flat_map(listed).collect()
    };
    hasse.components(model).into_iter().map(diagram).collect()
}

struct Diagram<'a> {
    /// For each class, those directly below it, and its name.
    below: &'a [Vec<usize>],
    names: &'a [String],
    view: View<'a>,
    /// Each is filled from left to right.
    rows: Item,
}

impl Diagram<'_> {
    /// False if the diagram would be too wide.
    fn draw(&mut self, levels: &[Vec<usize>], width: usize) -> bool {
        let classes = || levels.iter().flatten();
        let lines: usize = classes().map(|&class| self.below[class].len()).sum();
        let is_top = |&&class: &&usize| classes().all(|&other| !self.below[other].contains(&class));
        if lines > width {
            return false;
        }
        if let [&top] = classes().filter(is_top).collect::<Vec<_>>()[..]
            && lines + 1 == classes().count()
            && self.tree_width(top) <= width
        {
            self.tree(top, 0, 0);
            return true;
        }
        let span = |level: &Vec<usize>| spread(level.iter().map(|&class| self.name_width(class)));
        let spans: Vec<usize> = levels.iter().map(span).collect();
        let (widest, mut above) = (spans.iter().copied().max().unwrap_or(0), Vec::new());
        for (i, level) in levels.iter().enumerate().take_while(|_| widest <= width) {
            let (mut left, mut middles) = ((widest - spans[i]) / 2, Vec::new());
            for &class in level {
                let own = self.name_width(class);
                middles.push(left + own / 2);
                self.put(2 * i, left, self.names[class].clone().into());
                left += own + GAP;
            }
            if i > 0 {
                self.connect(2 * i - 1, &above, &middles);
            }
            above = middles;
        }
        widest <= width
    }

    fn name_width(&self, class: usize) -> usize {
        cells::columns(&self.names[class], self.view.state.ascii) | 1
    }

    fn width_below(&self, class: usize) -> usize {
        spread(
            self.below[class]
                .iter()
                .map(|&lower| self.tree_width(lower)),
        )
    }

    fn tree_width(&self, class: usize) -> usize {
        self.name_width(class).max(self.width_below(class))
    }

    /// Returns the column of the class's middle.
    fn tree(&mut self, class: usize, row: usize, left: usize) -> usize {
        let width = self.tree_width(class);
        self.put(
            row,
            left + (width - self.name_width(class)) / 2,
            self.names[class].clone().into(),
        );
        let (mut x, mut middles) = (left + (width - self.width_below(class)) / 2, Vec::new());
        for &lower in &self.below[class] {
            middles.push(self.tree(lower, row + 2, x));
            x += self.tree_width(lower) + GAP;
        }
        if !middles.is_empty() {
            self.connect(row + 1, &[left + width / 2], &middles);
        }
        left + width / 2
    }

    /// Joins all columns `above` with all columns `below`.
    fn connect(&mut self, row: usize, above: &[usize], below: &[usize]) {
        let all = || above.iter().chain(below).copied();
        let (first, last) = (all().min().unwrap_or(0), all().max().unwrap_or(0));
        let stroke = |x: usize| {
            let [alone, start, end, inner] = match (above.contains(&x), below.contains(&x)) {
                (true, true) => ['│', '├', '┤', '┼'],
                (true, false) => ['│', '╰', '╯', '┴'],
                (false, true) => ['│', '╭', '╮', '┬'],
                (false, false) => ['─'; 4],
            };
            match (x == first, x == last) {
                (true, true) => alone,
                (true, false) => start,
                (false, true) => end,
                (false, false) => inner,
            }
        };
        let strokes: String = (first..=last).map(stroke).collect();
        self.put(row, first, Span::styled(strokes, self.view.theme.dim));
    }

    fn put(&mut self, row: usize, left: usize, text: Span<'static>) {
        self.rows
            .resize(self.rows.len().max(row + 1), Line::default());
        let line = &mut self.rows[row];
        let used = cells::columns(&line.to_string(), self.view.state.ascii);
        line.extend([" ".repeat(left.saturating_sub(used)).into(), text]);
    }
}

/// The width of things side by side.
fn spread(widths: impl Iterator<Item = usize>) -> usize {
    widths
        .map(|width| width + GAP)
        .sum::<usize>()
        .saturating_sub(GAP)
}

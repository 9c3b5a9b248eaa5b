//! Pairs grouped by function: as calls between functions, or as a table.

use super::layers::arrange;
use super::pen::{Items, Mark, Pen, grouped};
use super::route::{Edge, Node};
use super::split::{Function, Pair};
use super::{Picture, Size, Stroke, Tone};
use crate::text::count;
use crate::trs::{OrderedMap, OrderedSet};

/// More kinds of call than this make no readable drawing.
const MAX_CALLS: usize = 24;
/// The columns for the numbers on one arrow.
const CAPTION_WIDTH: usize = 16;

pub struct Calls {
    /// The numbers of the pairs from one function to another.
    calls: OrderedMap<(Function, Function), Vec<usize>>,
    /// The numbers of each function's pairs.
    groups: OrderedMap<Function, Vec<usize>>,
    pub functions: Vec<Function>,
}

impl Calls {
    pub fn new(pairs: &[Pair]) -> Self {
        let groups = grouped(pairs, |pair| pair.from);
        Self {
            calls: grouped(pairs, |pair| (pair.from, pair.to)),
            functions: groups.keys().copied().collect(),
            groups,
        }
    }

    /// A node for each function, with the pairs on the arrows between them.
    pub fn drawing(&self, pen: &Pen, room: Size) -> Option<Picture> {
        if self.calls.len() > MAX_CALLS {
            return None;
        }
        let ends = self.calls.keys().map(|&(_, to)| to);
        let functions: OrderedSet<Function> = self.functions.iter().copied().chain(ends).collect();
        let width = if functions.len() == 1 {
            room.width / 2
        } else {
            CAPTION_WIDTH
        };
        let node = |&f: &Function| {
            let name = pen.text(pen.name(f), Tone::Plain);
            Node::new(match self.calls.get(&(f, f)) {
                Some(own) => name
                    .beside(1, pen.text("↺", Tone::Plain))
                    .beside(1, pen.numbers(own, width)),
                None => name,
            })
        };
        let (mut nodes, mut edges): (Vec<Node>, _) =
            (functions.iter().map(node).collect(), Vec::new());
        for ((from, to), numbers) in self.calls.iter().filter(|((from, to), _)| from != to) {
            let stroke = |&number: &usize| match pen.mark(number) {
                _ if pen.selected == Some(number) => Some(Stroke::Bold),
                Mark::Stays(_) | Mark::Conflict => Some(Stroke::Solid),
                Mark::Removed | Mark::Loose => Some(Stroke::Cut),
                Mark::Gone => None,
            };
            let stroke = numbers.iter().filter_map(stroke).max();
            let (from, to) = (functions.get_index_of(from)?, functions.get_index_of(to)?);
            let halves = [(from, nodes.len()), (nodes.len(), to)];
            edges.extend(halves.map(|(from, to)| Edge { from, to, stroke }));
            nodes.push(Node::caption(pen.numbers(numbers, width)));
        }
        arrange(&nodes, &edges, room)
    }

    /// A row for each function, with what it calls and its pairs. Where rows are scarce, several
    /// functions share one.
    pub fn table(&self, pen: &Pen, room: Size) -> Picture {
        let holds = |numbers: &Vec<usize>| {
            pen.selected
                .is_some_and(|number| numbers.binary_search(&number).is_ok())
        };
        let focus = self.groups.values().position(holds).unwrap_or(0);
        if self.groups.len() <= room.height {
            let rows = self.rows(pen, room.width);
            if rows.fits(room) {
                return rows;
            }
        }
        pen.list(&Groups(self, pen), focus, room)
    }

    fn rows(&self, pen: &Pen, width: usize) -> Picture {
        let (mut names, mut callees, mut numbers) =
            (Picture::default(), Picture::default(), Picture::default());
        for &f in &self.functions {
            let called = self.calls.keys().filter(|(from, _)| *from == f);
            let called: Vec<Function> = called.map(|&(_, to)| to).collect();
            names = names.above(pen.text(pen.name(f), Tone::Strong));
            let called = pen.names(&called, Tone::Plain, width / 3);
            callees = callees.above(pen.text("→", Tone::Faint).beside(1, called));
        }
        let tallies = self.groups.values().map(|own| self.summary(pen, own));
        let tallies = tallies.fold(Picture::default(), Picture::above);
        let left = names.beside(1, callees).beside(2, tallies);
        let room = width.saturating_sub(left.size.width + 2);
        if room < CAPTION_WIDTH {
            return left;
        }
        for own in self.groups.values() {
            numbers = numbers.above(pen.numbers(own, room));
        }
        left.beside(2, numbers)
    }

    /// As in "12 pairs  3 removed".
    fn summary(&self, pen: &Pen, numbers: &[usize]) -> Picture {
        let removed = numbers.iter().filter(|&&n| pen.mark(n) == Mark::Removed);
        match (pen.tally(numbers.to_vec()), removed.count()) {
            (tally, 0) => tally,
            (tally, n) => tally.beside(2, pen.text(format!("{n} removed"), Tone::Removed)),
        }
    }
}

struct Groups<'a>(&'a Calls, &'a Pen<'a>);

impl Items for Groups<'_> {
    fn len(&self) -> usize {
        self.0.groups.len()
    }

    fn item(&self, index: usize) -> Picture {
        let (Self(calls, pen), numbers) = (self, &self.0.groups[index]);
        let name = pen.text(pen.name(calls.functions[index]), Tone::Strong);
        let all = pen.all_numbers(numbers, 3 * CAPTION_WIDTH / 2);
        name.beside(1, all.unwrap_or_else(|| calls.summary(pen, numbers)))
    }

    fn pairs(&self, index: usize) -> Vec<usize> {
        self.0.groups[index].clone()
    }

    fn others(&self, hidden: &[usize]) -> String {
        format!(" of {}", count(hidden.len(), "function"))
    }
}

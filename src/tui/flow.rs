//! Breaks running text and mathematics into lines: at an arrow if that is enough, else between
//! arguments or words, and as far outside brackets as possible.

use super::cells;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

/// A line may start with one of these, and never ends with one.
const ARROWS: [&str; 10] = ["->", "->=", "|", "≠", "≻", "≿", "⋡", "⊳", "↦", "~"];
const OPERATORS: [&str; 10] = ["->*", "-><-", "+", "-", "⊕", "∧", "∨", "→", "⇒", ">"];
/// Deeper brackets are all equally bad places to break.
const MAX_DEPTH: usize = 16;

/// How bad it is to break a line before a piece: the depth of brackets, then the kind of place.
type Cost = (usize, Place);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Arrow,
    Gap,
    Bracket,
}

const NEVER: Cost = (usize::MAX, Place::Bracket);

struct Piece {
    /// The text. Only a matrix has more than one row.
    rows: Vec<String>,
    style: Style,
    width: usize,
    cost: Cost,
}

pub struct Flow {
    pieces: Vec<Piece>,
    ascii: bool,
    depth: usize,
    /// The cost of a break before whatever comes next.
    next: Cost,
    after_operator: bool,
}

impl Flow {
    pub fn new(ascii: bool) -> Self {
        Self {
            pieces: Vec::new(),
            ascii,
            depth: 0,
            next: NEVER,
            after_operator: false,
        }
    }

    pub fn of(line: &Line, ascii: bool) -> Self {
        let mut flow = Self::new(ascii);
        for span in &line.spans {
            flow.put(&span.content, line.style.patch(span.style));
        }
        flow
    }

    fn cost(&self, place: Place) -> Cost {
        (self.depth.min(MAX_DEPTH), place)
    }

    fn push(&mut self, rows: Vec<String>, style: Style, cost: Cost) {
        let width = cells::columns(&rows[0], self.ascii);
        self.pieces.push(Piece {
            rows,
            style,
            width,
            cost,
        });
    }

    pub fn put(&mut self, text: &str, style: Style) {
        let (mut from, mut cost) = (0, NEVER);
        for (at, c) in text.char_indices() {
            if c != ' ' && self.next != NEVER {
                if from < at {
                    self.push(vec![text[from..at].into()], style, cost);
                }
                (from, cost) = (at, std::mem::replace(&mut self.next, NEVER));
                let word = text[at..].split(' ').next().unwrap_or_default();
                if ARROWS.contains(&word) {
                    cost.1 = Place::Arrow;
                }
                self.after_operator = ARROWS.contains(&word) || OPERATORS.contains(&word);
            }
            match c {
                ' ' if std::mem::take(&mut self.after_operator) => {}
                ' ' | ',' => self.next = self.cost(Place::Gap),
                '(' | '⟨' => {
                    (self.depth, self.after_operator) = (self.depth + 1, false);
                    // A symbol alone at the end of a line is hard to read, so this break is the last resort.
                    self.next = (MAX_DEPTH + 1, Place::Bracket);
                }
                ')' | '⟩' => self.depth = self.depth.saturating_sub(1),
                _ => {}
            }
        }
        if from < text.len() {
            self.push(vec![text[from..].into()], style, cost);
        }
    }

    /// What `fill` adds stays on one line, unless it is longer than a line.
    pub fn group(&mut self, fill: impl FnOnce(&mut Self)) {
        let depth = self.depth;
        self.depth += 1;
        fill(self);
        self.depth = depth;
    }

    /// Adds a matrix: rows of equal width, centred vertically on the line.
    pub fn grid(&mut self, rows: Vec<String>, style: Style) {
        let cost = std::mem::replace(&mut self.next, NEVER);
        self.after_operator = false;
        self.push(rows, style, cost);
    }

    pub fn width(&self) -> usize {
        width(&self.pieces)
    }

    /// The first line starts with `lead`, and the others with `hang`.
    pub fn wrap(
        &self,
        lead: Line<'static>,
        hang: Line<'static>,
        width: usize,
    ) -> Vec<Line<'static>> {
        let room = |prefix: &Line| width.saturating_sub(prefix.width()).max(4);
        let mut breaker = LineBreaker {
            lines: Vec::new(),
            current: Vec::new(),
            room: room(&lead),
            full: room(&hang),
            lead: Some(lead),
            hang,
            is_past_arrow: false,
            ascii: self.ascii,
        };
        breaker.place(&self.pieces);
        breaker.end_line();
        breaker.lines
    }

    /// With margins of so many blanks on the first line and on the others.
    pub fn indented(&self, first: usize, others: usize, width: usize) -> Vec<Line<'static>> {
        self.wrap(" ".repeat(first).into(), " ".repeat(others).into(), width)
    }
}

/// Without the blanks at the end, which need no room.
fn width(pieces: &[Piece]) -> usize {
    let mut blanks = 0;
    for text in pieces
        .iter()
        .rev()
        .filter(|piece| piece.rows.len() == 1)
        .map(|piece| &piece.rows[0])
        .take(2)
    {
        let kept = text.trim_end_matches(' ');
        blanks += text.len() - kept.len();
        if !kept.is_empty() {
            break;
        }
    }
    let is_grid = pieces.last().is_some_and(|last| last.rows.len() > 1);
    pieces.iter().map(|piece| piece.width).sum::<usize>() - if is_grid { 0 } else { blanks }
}

/// Fills lines with pieces.
struct LineBreaker<'a> {
    lines: Vec<Line<'static>>,
    /// Each piece on the line, or for one that had to be split, the part of its text.
    current: Vec<(&'a Piece, Option<&'a str>)>,
    room: usize,
    /// The room on a fresh line.
    full: usize,
    lead: Option<Line<'static>>,
    hang: Line<'static>,
    is_past_arrow: bool,
    ascii: bool,
}

impl<'a> LineBreaker<'a> {
    fn place(&mut self, pieces: &'a [Piece]) {
        let Some(first) = pieces.first() else { return };
        let needed = width(pieces);
        let best = pieces[1..]
            .iter()
            .map(|piece| piece.cost)
            .min()
            .unwrap_or(NEVER);
        let starts_afresh = needed <= self.full || first.cost.1 == Place::Arrow || best == NEVER;
        if needed > self.room && starts_afresh && !self.current.is_empty() {
            self.end_line();
        }
        if needed <= self.room {
            self.current
                .extend(pieces.iter().map(|piece| (piece, None)));
            self.room = self
                .room
                .saturating_sub(pieces.iter().map(|piece| piece.width).sum());
        } else if best == NEVER {
            pieces.iter().for_each(|piece| self.split(piece));
        } else {
            for chunk in pieces.chunk_by(|_, next| next.cost != best) {
                self.place(chunk);
            }
        }
    }

    /// For a name, or a run of closing brackets, that is longer than a line.
    fn split(&mut self, piece: &'a Piece) {
        let mut text = piece.rows[0].as_str();
        if piece.rows.len() > 1 {
            self.room = self.room.saturating_sub(piece.width);
            return self.current.push((piece, None));
        }
        loop {
            let (head, rest) = text.split_at(cells::offset_at(text, self.room, self.ascii));
            self.room = self.room.saturating_sub(cells::columns(head, self.ascii));
            if head.is_empty() && self.current.is_empty() {
                return self.current.push((piece, Some(rest)));
            }
            self.current.push((piece, Some(head)));
            if rest.trim_start().is_empty() {
                return;
            }
            self.end_line();
            text = rest;
        }
    }

    fn end_line(&mut self) {
        let heights = self.current.iter().map(|(piece, _)| piece.rows.len());
        let height = heights.max().unwrap_or(1);
        let lead = self.lead.take().unwrap_or_else(|| self.hang.clone());
        for y in 0..height {
            let mut line = match y {
                0 => lead.clone(),
                _ => " ".repeat(lead.width()).into(),
            };
            let margin = line.spans.len();
            for &(piece, part) in &self.current {
                let top = (height - 1) / 2 - (piece.rows.len() - 1) / 2;
                let (text, style) = match y.checked_sub(top).and_then(|y| piece.rows.get(y)) {
                    Some(row) => (part.unwrap_or(row).to_owned(), piece.style),
                    None => (" ".repeat(piece.width), Style::new()),
                };
                match line.spans[margin..]
                    .last_mut()
                    .filter(|last| last.style == style)
                {
                    Some(last) => last.content.to_mut().push_str(&text),
                    None => line.push_span(Span::styled(text, style)),
                }
            }
            while let Some(last) = line.spans[margin..].last_mut() {
                let text = last.content.to_mut();
                text.truncate(text.trim_end_matches(' ').len());
                if !text.is_empty() {
                    break;
                }
                line.spans.pop();
            }
            self.lines.push(line);
        }
        // What follows a leading arrow stays to the right of it.
        let has_arrow = |(piece, _): &(&Piece, _)| piece.cost == (0, Place::Arrow);
        if self.current.first().is_some_and(has_arrow) && self.full > 20 && !self.is_past_arrow {
            self.hang.push_span("   ");
            (self.full, self.is_past_arrow) = (self.full - 3, true);
        }
        self.current.clear();
        self.room = self.full;
    }
}

/// Puts blocks of lines side by side, as many as fit.
pub fn side_by_side(
    blocks: impl IntoIterator<Item = Vec<Line<'static>>>,
    width: usize,
    ascii: bool,
) -> Vec<Line<'static>> {
    const GAP: usize = 4;
    let columns = |line: &Line| cells::columns(&line.to_string(), ascii);
    let (mut lines, mut top, mut left): (Vec<Line>, usize, usize) = (Vec::new(), 0, 0);
    for block in blocks.into_iter().filter(|block| !block.is_empty()) {
        let own = block.iter().map(columns).max().unwrap_or(0);
        if left + own > width {
            (top, left) = (lines.len(), 0);
        }
        lines.resize(lines.len().max(top + block.len()), Line::default());
        for (line, part) in lines[top..].iter_mut().zip(block) {
            line.push_span(" ".repeat(left.saturating_sub(columns(line))));
            line.extend(
                part.spans
                    .into_iter()
                    .map(|span| span.patch_style(part.style)),
            );
        }
        left += own + GAP;
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{arbitrary_rule, seeded};
    use proptest::prelude::*;

    fn wrapped(text: &str, width: usize) -> Vec<String> {
        let lines = Flow::of(&text.into(), false).indented(0, 2, width);
        lines.iter().map(Line::to_string).collect()
    }

    #[test]
    fn a_rule_breaks_at_its_arrow_and_then_at_outer_arguments() {
        let rule = "f(s(x),y) -> if(le(x,y),g(x,y),h(y,x))";
        assert_eq!(wrapped(rule, 38), [rule]);
        assert_eq!(
            wrapped(rule, 37),
            ["f(s(x),y)", "  -> if(le(x,y),g(x,y),h(y,x))"]
        );
        assert_eq!(
            wrapped(rule, 27),
            ["f(s(x),y)", "  -> if(le(x,y),g(x,y),", "     h(y,x))"]
        );
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn wrapping_loses_nothing_and_overflows_nowhere(rule in arbitrary_rule(), width in 6..40usize) {
            let lines = wrapped(&rule.to_string(), width);
            prop_assert!(lines.iter().all(|line| line.len() <= width));
            prop_assert_eq!(lines.concat().replace(' ', ""), rule.to_string().replace(' ', ""));
        }
    }
}

//! The selected critical pair: its rules and unifier, and the fork with the steps from both sides.

use super::overlaps::{HINTS, sign};
use super::{Board, Content, Hint, Item, Pane, Reaction, Room, Rows, Rule, View};
use crate::document::Phrase;
use crate::inspection::{Fate, Overlap};
use crate::tui::board::Branch;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

pub struct OverlapInFull<'a>(pub Option<&'a Overlap>);

fn fork(view: View, overlap: &Overlap, width: usize) -> Item {
    let branches = [0, 1].map(|i| Branch {
        ending: overlap
            .ends_in_normal_form(i)
            .then_some(("normal form", view.theme.dim)),
        ..Branch::new(Some(&overlap.pair.steps[i]), &overlap.paths[i])
    });
    Board::new(view).fork(&overlap.pair.peak, &branches, width)
}

impl<'a> Pane<'a> for OverlapInFull<'a> {
    fn content(&self, view: View<'a>, width: usize) -> Content<'a> {
        let Some((overlap, parsed)) = self.0.zip(view.parsed()) else {
            return Content::of_lines("Fork", Vec::new());
        };
        let (board, theme, numbering) = (Board::new(view), view.theme, parsed.numbering());
        let mut lines = fork(view, overlap, width);
        let mark = sign(overlap.fate, theme);
        let style = if overlap.fate == Fate::Joins {
            Style::new()
        } else {
            mark.style
        };
        let outcome = board.phrase(&overlap.outcome().into(), style);
        lines.extend(outcome.wrap(mark + Span::raw(" "), "  ".into(), width));
        lines.push(Line::default());
        let facts = overlap.facts(numbering, view.notation());
        let column = facts
            .iter()
            .map(|(name, _)| name.len() + 2)
            .max()
            .unwrap_or(0);
        for (name, fact) in facts {
            let lead = Span::styled(format!("{name:column$}"), theme.dim);
            let hang = " ".repeat(column + 2);
            lines.extend(
                board
                    .phrase(&fact, Style::new())
                    .wrap(lead.into(), hang.into(), width),
            );
        }
        let title: Phrase = overlap.place(numbering);
        let mut title = crate::document::Printer::new(view.notation()).say(&title);
        title[..1].make_ascii_uppercase();
        Content {
            is_text: true,
            ..Content::of_lines(title, lines)
        }
    }

    fn subject(&self, _: View<'a>) -> Option<&'a Rule> {
        Some(self.0?.rules()[1])
    }

    fn enter(&self, _: View<'a>) -> Reaction {
        Reaction::RewritePeak
    }

    fn hints(&self, _: View<'a>) -> Vec<Hint> {
        HINTS
            .iter()
            .copied()
            .filter(|hint| hint.1 != "Esc")
            .chain([(1, "Esc", "back")])
            .collect()
    }

    /// It asks for the same rows whatever the pair, so that the list does not move under the cursor.
    fn room(&self, _: View<'a>, rows: Rows) -> Room {
        Room::new(self.0.map_or(0, |_| (rows.column / 2).max(12)), 16)
    }
}

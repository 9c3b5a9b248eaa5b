//! The cases that no rule of a program covers, and its rules that never fire first.

use super::{Board, Content, Hint, Pane, Place, Reaction, Room, Rows, Rule, View};
use crate::inspection::Finding;
use ratatui::style::Style;
use ratatui::text::Span;

pub struct Cases<'a>(pub &'a [Finding]);

impl<'a> Pane<'a> for Cases<'a> {
    fn content(&self, view: View<'a>, width: usize) -> Content<'a> {
        let (findings, board) = (self.0, Board::new(view));
        let item = move |i: usize| {
            let sentence = view.parsed().map(|it| findings[i].sentence(it.numbering()));
            let lead = Span::styled("! ", view.theme.warning).into();
            board
                .phrase(&sentence.into(), Style::new())
                .wrap(lead, "  ".into(), width)
        };
        Content::new(
            format!("As a program ─ {}", findings.len()),
            findings.len(),
            item,
        )
    }

    fn subject(&self, view: View<'a>) -> Option<&'a Rule> {
        Some(self.0.get(view.cursor(Place::Context))?.rule())
    }

    fn enter(&self, _: View<'a>) -> Reaction {
        Reaction::Focus(Place::Rules)
    }

    fn hints(&self, _: View<'a>) -> Vec<Hint> {
        vec![
            (3, "↑↓", "move"),
            (1, "e", "edit there"),
            (2, "Tab", "pane"),
            (1, "Esc", "back"),
        ]
    }

    fn room(&self, _: View<'a>, rows: Rows) -> Room {
        Room::new(rows.whole.min(rows.column / 4), 1)
    }
}

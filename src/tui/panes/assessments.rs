//! Each rule under an order that does not work, and why it does not decrease.

use super::{Board, Content, Pane, Place, Room, Rows, Rule, View, beside};
use crate::document::{Objection, Standing};
use ratatui::style::Style;
use ratatui::text::Span;

pub struct Assessments<'a>(pub &'a Objection);

impl<'a> Pane<'a> for Assessments<'a> {
    fn content(&self, view: View<'a>, width: usize) -> Content<'a> {
        let (board, theme, all) = (Board::new(view), view.theme, &self.0.assessments);
        let decreasing = all.iter().filter(|each| each.standing.holds()).count();
        let title = format!("Rules ─ {decreasing} of {} decrease", all.len());
        Content::new(title, all.len(), move |i| {
            let each = &all[i];
            let sign = match each.standing {
                Standing::Holds => Span::styled("✓ ", theme.proved),
                Standing::Fails(_) => Span::styled("✗ ", theme.failed),
                Standing::Undecided(_) => Span::styled("? ", theme.warning),
            };
            let rule = board.rule(sign.into(), &each.rule, Style::new(), width);
            let mut item = beside(rule, &board.phrase(&each.comparison, Style::new()), width);
            if let Some(why) = each.standing.reason() {
                item.extend(board.prose(why, 6, theme.conflict, width));
            }
            item
        })
    }

    fn subject(&self, view: View<'a>) -> Option<&'a Rule> {
        Some(&self.0.assessments.get(view.cursor(Place::Context))?.rule)
    }

    fn room(&self, _: View<'a>, _: Rows) -> Room {
        Room::new(1, 2)
    }
}

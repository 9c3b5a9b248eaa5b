//! The rules by which the selected step replaces the system.

use super::{Board, Content, Pane, Place, Room, Rows, Rule, View};
use crate::document::Change;
use crate::problem::Question;
use ratatui::style::Style;
use ratatui::text::Line;

pub struct NewRules<'a>(&'a [Rule], &'a Question);

impl<'a> NewRules<'a> {
    pub fn of(view: View<'a>) -> Option<Self> {
        let (Change::Rules(rules), (analysis, row)) = (view.change()?, view.selected()?) else {
            return None;
        };
        let node = *view.children()?.first().unwrap_or(&row.node);
        Some(Self(rules, analysis.proof().nodes[node].problem.question()))
    }
}

impl<'a> Pane<'a> for NewRules<'a> {
    fn content(&self, view: View<'a>, width: usize) -> Content<'a> {
        let &Self(rules, question) = self;
        let board = Board::new(view).about(question);
        let item = move |i: usize| board.rule(Line::default(), &rules[i], Style::new(), width);
        let title = format!("Resulting rules ─ {}", rules.len());
        Content {
            heading: Board::new(view).key(question, width),
            ..Content::new(title, rules.len(), item)
        }
    }

    fn subject(&self, view: View<'a>) -> Option<&'a Rule> {
        self.0.get(view.cursor(Place::Context))
    }

    fn room(&self, _: View<'a>, _: Rows) -> Room {
        Room::new(1, 2)
    }
}

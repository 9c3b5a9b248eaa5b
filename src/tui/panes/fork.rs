//! A counterexample to confluence: the two sequences from its peak, and why their ends have no common reduct.

use super::paragraphs::Paragraphs;
use super::{Board, Content, Hint, Pane, Place, Reaction, Room, Rows, View};
use crate::document::{Fork, Separation};
use crate::tui::board::Branch;
use ratatui::style::Style;

pub struct Sequences<'a>(pub Fork<'a>);

impl<'a> Pane<'a> for Sequences<'a> {
    fn content(&self, view: View<'a>, width: usize) -> Content<'a> {
        let are_normal = self.0.separation == Separation::NormalForms;
        let branches = self.0.sides.each_ref().map(|side| Branch {
            ending: are_normal.then_some(("normal form", view.theme.dim)),
            ..Branch::new(None, side)
        });
        let lines = Board::new(view).fork(self.0.peak(), &branches, width);
        Content {
            is_text: true,
            ..Content::of_lines("Fork ─ its ends do not join", lines)
        }
    }

    fn enter(&self, _: View<'a>) -> Reaction {
        Reaction::RewritePeak
    }

    fn hints(&self, _: View<'a>) -> Vec<Hint> {
        vec![
            (3, "↑↓", "move"),
            (1, "Enter", "rewrite the peak"),
            (2, "Tab", "pane"),
            (4, "z", "zoom"),
        ]
    }

    fn room(&self, _: View<'a>, rows: Rows) -> Room {
        Room::new(rows.whole.min(rows.column / 2), 3)
    }
}

pub struct Separated<'a>(pub Fork<'a>);

impl<'a> Pane<'a> for Separated<'a> {
    fn content(&self, view: View<'a>, width: usize) -> Content<'a> {
        let mut text = Paragraphs::new(view, width);
        text.add([self.0.reason.clone()], Style::new());
        text.offer_evidence(view);
        // One by one, so that each table stays below its heading.
        for block in self.0.parameters.chunks(1) {
            for part in text.board.parameters(block, width) {
                text.add_lines(part.item());
            }
        }
        text.titled("Why they do not join")
    }

    fn column(&self, view: View<'a>) -> Option<&'static [Place]> {
        (view.state.focus != Place::Context).then_some(&[Place::Pairs, Place::Reason])
    }
}

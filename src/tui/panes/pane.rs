//! What the screen and the keys ask of a pane.

use super::reaction::{self, Reaction};
use crate::trs::Rule;
use crate::tui::list::{Content, Look, Viewport};
use crate::tui::page::Hint;
use crate::tui::place::Place;
use crate::tui::view::View;
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

/// The keys in the footer of a pane that has none of its own.
pub const USUAL_HINTS: &[Hint] = &[
    (6, "↑↓", "move"),
    (2, "Tab", "pane"),
    (3, "n", "next failure"),
    (1, "Enter", "why"),
    (1, "e", "edit"),
    (2, "o", "apply"),
    (4, "p", "pin"),
    (5, "s t a", "switches"),
    (7, "/", "search"),
    (8, "z", "zoom"),
    (6, "R", "rewrite"),
];

/// A pane only reads the state. Where a key should change something, it returns a `Reaction`.
/// Only `content` is required: the defaults are those of a short text that explains the selection.
pub trait Pane<'a> {
    /// The title, the number of items, and how to build each. The cursor moves over these items.
    fn content(&self, view: View<'a>, width: usize) -> Content<'a>;

    /// The pair or rule that the cursor points at. Rules marks it, and Space, `y` and `R` act on it.
    /// By default it is the rule of the selected step, if a loop is shown.
    fn subject(&self, view: View<'a>) -> Option<&'a Rule> {
        let steps = &view.witness()?.round.steps;
        Some(&steps.get(view.cursor(Place::Pairs))?.rule)
    }

    fn enter(&self, view: View<'a>) -> Reaction {
        reaction::explain(view, self.subject(view))
    }

    /// What → does, or ←. With `None` they scroll.
    fn sideways(&self, _view: View<'a>, _is_right: bool) -> Option<Reaction> {
        None
    }

    /// The keys that the footer offers before help and quit.
    fn hints(&self, _view: View<'a>) -> Vec<Hint> {
        USUAL_HINTS.to_vec()
    }

    /// What the pane asks for while another has the focus.
    fn room(&self, _view: View<'a>, rows: Rows) -> Room {
        Room::new(rows.whole.min(5), 3)
    }

    /// Asked of the pane in `Place::Reason` while there are no pairs to list: the places that get
    /// the right column to themselves.
    fn column(&self, _view: View<'a>) -> Option<&'static [Place]> {
        None
    }

    /// The item that the pane scrolls to without the focus, and selects on getting it.
    fn item_of_interest(&self, _view: View<'a>) -> Option<usize> {
        None
    }

    fn draw(&self, _view: View<'a>, surface: &mut Surface) {
        surface.draw_list();
    }

    /// For a pane that draws a picture instead of its list: `Rows::whole` and `Rows::selected`.
    fn picture_height(&self, _view: View<'a>, _width: usize) -> Option<(usize, usize)> {
        None
    }

    /// For such a pane: the item that a click on a cell selects.
    fn item_in_picture(&self, _view: View<'a>, _column: usize, _row: usize) -> Option<usize> {
        None
    }
}

/// The heights from which a pane chooses its `Room`, without its frame.
#[derive(Clone, Copy)]
pub struct Rows {
    /// Of all its items, up to `column`.
    pub whole: usize,
    /// Of the item under its cursor.
    pub selected: usize,
    /// Of the column that it shares with other panes.
    pub column: usize,
}

pub struct Room {
    /// The rows without which the pane is of little use.
    pub needs: usize,
    /// Its share of the rows that several panes want. Most have 3, and the focused pane gets 8.
    /// With 0 it gets only what the others leave.
    pub weight: usize,
}

impl Room {
    pub fn new(needs: usize, weight: usize) -> Self {
        Self { needs, weight }
    }
}

/// The inside of a pane's frame, and what is to be drawn there.
pub struct Surface<'s> {
    pub content: &'s Content<'s>,
    pub cursor: usize,
    pub viewport: &'s mut Viewport,
    pub area: Rect,
    pub look: Look<'s>,
    pub buffer: &'s mut Buffer,
    /// Where the terminal's cursor goes, if the pane takes text.
    pub caret: &'s mut Option<Position>,
}

impl Surface<'_> {
    pub fn draw_list(&mut self) {
        let (content, look) = (self.content, &self.look);
        self.viewport
            .draw(content, self.cursor, self.area, look, self.buffer);
    }
}

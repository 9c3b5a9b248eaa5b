//! The automaton that proves a whole system, as for match-bounds.

use super::{Content, Pane, Place, View, precedence};
use crate::document::Change;

/// A step that shows parameters, but changes no rule and has no pairs, rests on an automaton.
pub fn is_selected(view: View) -> bool {
    matches!(view.change(), Some(Change::None))
        && view.listed_pairs().is_empty()
        && !view.state.selection.description.parameters.is_empty()
}

pub struct Automaton;

impl<'a> Pane<'a> for Automaton {
    fn content(&self, view: View<'a>, width: usize) -> Content<'a> {
        precedence::of_step(view, width)
    }

    /// Its table of transitions is long, so it takes the whole column.
    fn column(&self, view: View<'a>) -> Option<&'static [Place]> {
        (view.state.focus != Place::Context).then_some(&[Place::Reason])
    }
}

//! An order for the whole system that does not work: why, and its parameters.

use super::paragraphs::Paragraphs;
use super::{Content, Pane, Place, View};
use crate::document::Objection;

pub struct FailedOrder<'a>(pub &'a Objection);

impl<'a> Pane<'a> for FailedOrder<'a> {
    fn content(&self, view: View<'a>, width: usize) -> Content<'a> {
        let (order, mut text) = (&self.0.order, Paragraphs::new(view, width));
        text.add([self.0.sentence.clone()], view.theme.warning);
        text.add_parameters(&order.parameters);
        text.titled(match order.title {
            "" => "No order",
            title => title,
        })
    }

    fn column(&self, _: View<'a>) -> Option<&'static [Place]> {
        Some(&[Place::Context, Place::Reason])
    }
}

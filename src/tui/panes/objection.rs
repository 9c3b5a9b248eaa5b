//! An order for the whole system that does not work: why, and its parameters.

use super::paragraphs::Paragraphs;
use super::{Content, Pane, Place, View};
use crate::document::{Objection, Phrase, phrase};
use crate::orders::PrecedenceKind;
use crate::orders::path::Forced;
use crate::proof::ROOT;
use ratatui::style::Style;

pub struct FailedOrder<'a>(pub &'a Objection);

impl<'a> Pane<'a> for FailedOrder<'a> {
    fn content(&self, view: View<'a>, width: usize) -> Content<'a> {
        let (order, mut text) = (&self.0.order, Paragraphs::new(view, width));
        text.add([self.0.sentence.clone()], view.theme.warning);
        text.add(no_lpo(view).unwrap_or_default(), Style::new());
        text.add_parameters(&order.parameters);
        text.titled(match order.title {
            "" if view.is_about_confluence() => "Why it fails",
            "" => "No order",
            title => title,
        })
    }

    fn column(&self, view: View<'a>) -> Option<&'static [Place]> {
        Some(
            match self.0.assessments.is_empty() && view.state.focus != Place::Context {
                true if view.is_about_confluence() => super::beside_criterion(view),
                true => &[Place::Reason],
                false => &[Place::Context, Place::Reason],
            },
        )
    }
}

/// The short argument that no LPO orients the rules, if the selected row searched for one.
fn no_lpo(view: View) -> Option<Vec<Phrase>> {
    let (analysis, _) = view.selected().filter(|(_, row)| row.node == ROOT)?;
    let argument = view
        .attempt()?
        .objection_to_lpo()
        .map(|_| &analysis.no_lpo)?;
    let (numbering, has_ties) = (
        view.parsed()?.numbering(),
        analysis.settings.lpo.precedence == PrecedenceKind::Quasi,
    );
    let sentence = |(i, forced): (usize, &Forced)| {
        let lead = if i == 0 && has_ties {
            "Without ties, the rule "
        } else {
            "The rule "
        };
        forced.in_words(
            match numbering
                .line(&forced.rule)
                .filter(|_| !view.has_two_forms())
            {
                Some(line) => format!("{lead}in line {line}").into(),
                None => phrase![lead, &forced.rule],
            },
        )
    };
    let sentences = argument.iter().enumerate().map(sentence);
    Some(
        sentences
            .chain(Forced::conclusion(argument).map(Phrase::from))
            .collect(),
    )
}

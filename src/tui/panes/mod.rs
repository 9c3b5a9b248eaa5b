//! The panes, one file each, and the function that chooses which of them stand on the screen.

mod assessments;
pub mod attempts;
mod automaton;
mod blank;
mod cases;
mod encoding;
mod endless;
pub mod evidence;
mod fork;
pub mod graph;
mod loop_step;
mod looping;
mod new_rules;
mod objection;
mod overlap;
mod overlaps;
mod pairs;
mod pane;
mod paragraphs;
pub mod precedence;
mod proof;
mod reaction;
mod rules;
mod sign;
mod usable;
mod ways;

pub use assessments::Assessments;
pub use objection::FailedOrder;
pub use pane::{Pane, Room, Rows, Surface};
pub use reaction::Reaction;

use super::board::{Board, beside};
use super::list::{Content, Item};
use super::page::Hint;
use super::place::Place;
use super::view::View;
use crate::trs::Rule;

/// The pane that the selection puts in `place`. The first line that applies decides.
///
/// This runs several times for each frame, so making a pane must be cheap.
pub fn at<'a>(view: View<'a>, place: Place) -> Box<dyn Pane<'a> + 'a> {
    use Place::*;
    match place {
        Context if view.shows_overlaps() => return Box::new(cases::Cases(view.findings())),
        Reason if view.shows_overlaps() => return Box::new(overlap::OverlapInFull(view.overlap())),
        _ => {}
    }
    let (analysis, row) = match view.selected() {
        Some(selected) => selected,
        None if place == Rules => return Box::new(rules::Rules),
        None if place == Overlaps => return Box::new(overlaps::Overlaps),
        None => return Box::new(blank::Blank(place)),
    };
    match place {
        Proof => Box::new(proof::Proof(analysis)),
        Rules => Box::new(rules::Rules),
        Graph => Box::new(graph::Graph),

        Pairs if let Some(witness) = view.witness() => Box::new(looping::Loop(witness)),
        Pairs if let Some(fork) = view.fork() => Box::new(fork::Sequences(fork)),
        Pairs => Box::new(pairs::Pairs),

        Context if let Some(witness) = view.witness() => Box::new(loop_step::LoopStep(witness)),
        Context
            if let Some(objection) = view.objection().filter(|it| !it.assessments.is_empty()) =>
        {
            Box::new(Assessments(objection))
        }
        Context if let Some(pane) = new_rules::NewRules::of(view) => Box::new(pane),
        Context => Box::new(usable::Usable),

        Reason if let Some(witness) = view.witness() => Box::new(endless::Endless(witness)),
        Reason if let Some(fork) = view.fork() => Box::new(fork::Separated(fork)),
        Reason if let Some(objection) = view.objection() => Box::new(FailedOrder(objection)),
        Reason if !view.tried().is_empty() => Box::new(attempts::Attempts(analysis, row)),
        Reason if automaton::is_selected(view) => Box::new(automaton::Automaton),
        Reason => Box::new(precedence::Precedence),

        Encoding => Box::new(encoding::Encoding(analysis)),
        Ways => Box::new(ways::Ways),
        Overlaps => Box::new(overlaps::Overlaps),
    }
}

/// The pair or rule under the cursor of the focused pane.
pub fn subject(view: View<'_>) -> Option<&Rule> {
    at(view, view.state.focus).subject(view)
}

/// The right column for a row about confluence. The listed critical pairs are the input's, so they would mislead
/// beside a step on other rules.
pub fn beside_criterion(view: View) -> &'static [Place] {
    let input = view.analysis().map(|it| it.proof().input().trs.rules());
    match view.problem().map(|it| it.rules()) == input {
        true => &[Place::Reason, Place::Overlaps],
        false => &[Place::Reason],
    }
}

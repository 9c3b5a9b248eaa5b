//! Opens the view of the critical pairs, and keeps what the background finds for it up to date.

use super::App;
use crate::document::Change;
use crate::inspection::{Fate, Inspection, Overlap};
use crate::tui::place::Place;
use std::sync::Arc;

impl App {
    /// Before a new proof. The rules are inspected at once only if the screen shows the result, so that the proof has the
    /// processor to itself otherwise.
    pub(super) fn forget_inspection(&mut self) {
        self.background.inspecting.cancel();
        self.background.converging.cancel();
        let inspected = &mut self.state.inspected;
        (
            inspected.is_current,
            inspected.is_convergent,
            self.is_inspecting,
        ) = (false, false, false);
        let is_on_screen = inspected.is_shown || self.state.goal.includes_confluence();
        let has_answers = || {
            self.view()
                .overlaps()
                .iter()
                .any(|it| it.fate != Fate::Untried)
        };
        if !is_on_screen || self.state.settings.script.is_manual && has_answers() {
            self.replace_inspection(None);
        }
        if is_on_screen {
            self.inspect();
        }
    }

    fn replace_inspection(&mut self, new: Option<Arc<Inspection>>) {
        let old = std::mem::replace(&mut self.state.inspected.inspection, new);
        let listed = old.as_ref().map_or(0, |it| it.overlaps().len());
        self.background.discard(listed, old);
    }

    /// Starts the inspection, unless that has happened.
    fn inspect(&mut self) {
        if !self.is_inspecting
            && !self.state.inspected.is_current
            && let Some(ask) = self.ask()
        {
            let seeks_joins = !self.state.settings.script.is_manual;
            self.background.inspect(ask, seeks_joins);
            self.is_inspecting = true;
        }
    }

    /// Once the rules are known to terminate, their critical pairs decide whether they are convergent.
    pub(super) fn follow_termination(&mut self) {
        let view = self.view();
        match (view.termination_proof().cloned(), view.current_listing()) {
            (Some(analysis), Some(listing)) if listing.all_join() => {
                self.background.converge(analysis);
                self.is_inspecting = true;
            }
            (Some(_), _) => self.inspect(),
            (None, _) => {}
        }
    }

    pub(super) fn on_inspected(&mut self, inspection: Arc<Inspection>) {
        // The cursor stays on its pair, except on the first row, where the user waits for the worst one.
        let cursor = self.state.cursors[Place::Overlaps];
        let selected = self.view().overlaps().get(cursor).filter(|_| cursor > 0);
        let is_same = |it: &Overlap| selected.is_some_and(|old| old.is_same_overlap(it));
        let index = inspection.overlaps().iter().position(is_same);
        self.state.cursors[Place::Overlaps] =
            index.unwrap_or(cursor.min(inspection.overlaps().len().saturating_sub(1)));
        self.is_inspecting = !inspection.is_finished;
        self.state.inspected.is_current = true;
        self.replace_inspection(Some(inspection));
        if self.state.inspected.is_shown {
            if !self.can_cycle_to(self.state.focus) {
                self.state.focus = Place::Overlaps;
            }
            self.clamp_cursor(Place::Context);
            self.clamp_cursor(Place::Reason);
            self.reveal_marks();
        }
        self.follow_termination();
    }

    /// Before `place` gets the focus: shows the view, or the proof again. Some places belong to both.
    pub(super) fn choose_view(&mut self, place: Place) {
        let was_shown = self.state.inspected.is_shown;
        self.state.inspected.is_shown = match place {
            Place::Rules => was_shown,
            Place::Reason => self.view().overlap().is_some(),
            Place::Context => was_shown && !self.view().findings().is_empty(),
            _ => place == Place::Overlaps,
        };
        if self.state.inspected.is_shown != was_shown {
            (
                self.state.cursors[Place::Context],
                self.state.cursors[Place::Reason],
            ) = (0, 0);
        }
        if self.state.inspected.is_shown {
            self.inspect();
        }
    }

    /// Whether Tab stops at `place`. It stays within the view, or within the proof.
    pub(super) fn can_cycle_to(&self, place: Place) -> bool {
        let view = self.view();
        match (view.shows_overlaps(), place) {
            (true, Place::Context) => !view.findings().is_empty(),
            (true, Place::Reason) => view.overlap().is_some(),
            (true, _) => matches!(place, Place::Rules | Place::Overlaps),
            (false, Place::Ways) => view.blame().is_some(),
            (false, Place::Graph | Place::Encoding) => !view.is_about_confluence(),
            (false, Place::Pairs) => !view.is_about_confluence() || view.fork().is_some(),
            (false, Place::Context) => {
                !view.is_about_confluence() || matches!(view.change(), Some(Change::Rules(_)))
            }
            (false, _) => place != Place::Overlaps,
        }
    }

    pub(super) fn rewrite_peak(&mut self) {
        match self.view().peak() {
            Some(_) => self.act(crate::tui::keymap::Action::Rewrite),
            None => self.tell("There is no peak to rewrite"),
        }
    }
}

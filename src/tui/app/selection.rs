//! Keeps the other panes in step with the selected row of the proof.

use super::App;
use crate::document::Notation;
use crate::explanation::Explanation;
use crate::input::{Shown, System};
use crate::tui::panes;
use crate::tui::place::Place;
use crate::tui::state::{Details, Selection, ShownGraph};

impl App {
    pub(super) fn select_row(&mut self, index: usize) {
        self.state.cursors[Place::Proof] = index;
        self.bookmark = self.view().analysis().and_then(|it| it.bookmark(index));
        self.blaming.has_chosen_row = true;
        if let Some(analysis) = &self.state.analysis {
            self.state.tree.reveal(&analysis.outline.rows, index);
        }
        let before = self.state.selection.key;
        self.follow_selection();
        if self.state.selection.key != before {
            for place in [Place::Pairs, Place::Context, Place::Reason, Place::Encoding] {
                (self.state.cursors[place], self.state.viewports[place].left) = (0, 0);
            }
        }
    }

    pub(super) fn follow_selection(&mut self) {
        let Some((analysis, row)) = self.view().selected() else {
            return;
        };
        let key = Some((row.node, row.attempt, row.step(analysis.proof()).is_some()));
        let is_new = key != self.state.selection.key;
        let graph = (is_new || self.state.selection.graph.is_none())
            .then(|| ShownGraph::new(analysis, row));
        if is_new {
            self.state.selection = Selection {
                key,
                ..Selection::new(analysis, row)
            };
        }
        if let Some(graph) = graph {
            self.state.cursors[Place::Graph] =
                graph.as_ref().map_or(0, |graph| graph.first_selected);
            self.state.selection.graph = graph;
        }
        if is_new {
            self.selections += 1;
            self.work_out_selection();
            self.reveal_marks();
        }
        self.start_explaining();
    }

    /// Computes the details of the selected row. Only one row is computed at a time, so rows that
    /// the cursor passes meanwhile are skipped.
    fn work_out_selection(&mut self) {
        let Some((analysis, row)) = self.view().selected() else {
            return;
        };
        if Details::are_quick(analysis, row) {
            let details = Details::new(analysis, row);
            return self.state.selection.complete(details);
        }
        let (row, number) = (row.clone(), self.selections);
        let Some(analysis) = self.state.analysis.clone() else {
            return;
        };
        let work = move || Details::new(&analysis, &row);
        self.look_up(work, move |app, details| {
            if app.selections == number {
                app.state.selection.complete(details);
                app.clamp_cursor(Place::Context);
                app.clamp_cursor(Place::Reason);
            } else if app.state.selection.is_pending {
                app.work_out_selection();
            }
        });
    }

    fn start_explaining(&mut self) {
        let view = self.view();
        let is_due =
            |node: &_| !view.state.is_outdated && !view.state.explanations.contains_key(node);
        let (Some(node), Some(analysis)) = (view.failure().filter(is_due), view.analysis()) else {
            return;
        };
        let Some(problem) = analysis.proof().nodes[node].problem.dp().cloned() else {
            return;
        };
        let options = analysis.settings.lpo.clone();
        self.stop_explaining();
        self.background.explain(problem, options);
        self.state.explanations.insert(node, Explanation::default());
        self.state.explaining = Some(node);
    }

    pub(super) fn stop_explaining(&mut self) {
        self.background.explaining.cancel();
        if let Some(node) = self.state.explaining.take() {
            self.state.explanations.remove(&node);
        }
    }

    /// Scrolls Rules to the rule that the selected pair or rule of another pane comes from.
    pub(super) fn reveal_marks(&mut self) {
        let view = self.view();
        let Some((analysis, row)) = view.selected().filter(|_| view.state.focus != Place::Rules)
        else {
            return;
        };
        let first = analysis
            .pairs(row.node)
            .first()
            .filter(|_| !view.shows_overlaps());
        let rule = panes::subject(view).or(first);
        if let Some(span) = rule.and_then(|rule| view.current()?.span_of(analysis.origin(rule))) {
            self.show_in_source(span.start);
        }
    }

    pub(super) fn show_in_source(&mut self, offset: usize) {
        if self.view().editor().is_none() {
            let line = self.state.file.lines.line_of(offset);
            self.state.cursors[Place::Rules] = line;
            self.state.rule_cursor = self.rule_at(offset);
            let position = self.view().position(Place::Rules);
            let viewport = &mut self.state.viewports[Place::Rules];
            if !viewport.rows.contains(&position) {
                viewport.top = position.saturating_sub(2);
            }
        }
    }

    /// `line` is counted from 1, and may lie beyond the end.
    pub(super) fn go_to_line(&mut self, line: usize) {
        let offset = self.state.file.span(line.saturating_sub(1)).start;
        self.focus_on(Place::Rules);
        self.show_in_source(offset);
    }

    /// The index of the rule at an offset of the text, or else of the nearest.
    pub(super) fn rule_at(&self, offset: usize) -> usize {
        let spans = self.view().parsed().map_or(&[][..], |it| &it.system.spans);
        let index = spans.partition_point(|span| span.end <= offset);
        index.min(spans.len().saturating_sub(1))
    }

    /// Keeps the selected rule in step with the cursor in the source, wherever that has gone.
    pub(super) fn follow_source(&mut self) {
        let line = self.state.file.span(self.state.cursors[Place::Rules]);
        self.state.rule_cursor = self.rule_at(line.start);
    }

    /// Shows a file in prefix form with operators, or the other way round, or again as it is written.
    pub(super) fn toggle_notation(&mut self) {
        let Some(System {
            rules,
            signature,
            notation,
            ..
        }) = self.state.parsed.as_ref().map(|it| &it.system)
        else {
            return;
        };
        let (shown, notice) = match (self.state.shown, notation) {
            (Some(_), _) => (None, "Terms are shown as the file writes them"),
            (None, Notation::Terms) if Notation::customary(rules, signature) == Notation::Terms => {
                return self.tell("These rules have no sign, list or word to show in another way");
            }
            (None, Notation::Terms) => (
                Some(Shown::Infix),
                "Terms are shown with operators; V goes back",
            ),
            (None, _) => (
                Some(Shown::Prefix),
                "Terms are shown in prefix form; V goes back",
            ),
        };
        self.state.shown = shown;
        self.tell(notice);
        self.read();
    }

    pub(super) fn toggle_source(&mut self) {
        if !self.view().has_two_forms() {
            return self.tell("Rules already shows this file as it is written");
        }
        self.state.shows_source = !self.state.shows_source;
        self.state.viewports[Place::Rules].top =
            self.view().position(Place::Rules).saturating_sub(2);
    }
}

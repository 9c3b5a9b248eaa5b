//! Keeps the other panes in step with the selected row of the proof.

use super::App;
use crate::explanation::Explanation;
use crate::tui::pane::Pane;
use crate::tui::state::{Details, Selection, ShownGraph};

impl App {
    pub(super) fn select_row(&mut self, index: usize) {
        self.state.cursors[Pane::Proof] = index;
        self.bookmark = self
            .state
            .analysis
            .as_ref()
            .and_then(|analysis| analysis.bookmark(index));
        if let Some(analysis) = &self.state.analysis {
            self.state.tree.reveal(&analysis.outline.rows, index);
        }
        let before = self.state.selection.key;
        self.follow_selection();
        if self.state.selection.key != before {
            for pane in [Pane::Pairs, Pane::Usable, Pane::Precedence, Pane::Encoding] {
                (self.state.cursors[pane], self.state.viewports[pane].left) = (0, 0);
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
            self.state.cursors[Pane::Graph] =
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

    /// Rows that the cursor only passes are left out, because one is worked out at a time.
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
                app.clamp_cursor(Pane::Usable);
                app.clamp_cursor(Pane::Precedence);
            } else if app.state.selection.is_pending {
                app.work_out_selection();
            }
        });
    }

    fn start_explaining(&mut self) {
        let Some(node) = self
            .view()
            .failure()
            .filter(|node| !self.state.is_outdated && !self.state.explanations.contains_key(node))
        else {
            return;
        };
        self.stop_explaining();
        let Some(analysis) = &self.state.analysis else {
            return;
        };
        let Some(problem) = analysis.proof().nodes[node].problem.dp() else {
            return;
        };
        self.background
            .explain(problem.clone(), analysis.settings.lpo.clone());
        self.state.explanations.insert(node, Explanation::default());
        self.state.explaining = Some(node);
    }

    pub(super) fn stop_explaining(&mut self) {
        self.background.explaining.cancel();
        self.state
            .explaining
            .take()
            .and_then(|node| self.state.explanations.remove(&node));
    }

    /// Scrolls the source to the rule behind whatever is selected elsewhere.
    pub(super) fn reveal_marks(&mut self) {
        let Some((analysis, row)) = self
            .view()
            .selected()
            .filter(|_| self.state.focus != Pane::Rules)
        else {
            return;
        };
        let rule = self
            .view()
            .subject()
            .or(analysis.pairs(row.node).first())
            .map(|rule| analysis.origin(rule));
        if let Some(span) = rule.and_then(|rule| self.view().current()?.span_of(rule)) {
            self.show_in_source(span.start);
        }
    }

    pub(super) fn show_in_source(&mut self, offset: usize) {
        if self.view().editor().is_none() {
            let line = self.state.file.lines.line_of(offset);
            self.state.cursors[Pane::Rules] = line;
            self.state.rule_cursor = self.rule_at(offset);
            let position = self.view().position(Pane::Rules);
            let viewport = &mut self.state.viewports[Pane::Rules];
            if !viewport.rows.contains(&position) {
                viewport.top = position.saturating_sub(2);
            }
        }
    }

    /// `line` is counted from 1, and may lie beyond the end.
    pub(super) fn go_to_line(&mut self, line: usize) {
        let file = &self.state.file;
        let line = line.saturating_sub(1).min(file.lines.count() - 1);
        let offset = file.lines.span(&file.text, line).start;
        self.focus_on(Pane::Rules);
        self.show_in_source(offset);
    }

    /// The index of the rule at an offset of the text, or else of the nearest.
    pub(super) fn rule_at(&self, offset: usize) -> usize {
        let spans = self
            .state
            .parsed
            .as_ref()
            .map_or(&[][..], |parsed| &parsed.system.spans);
        spans
            .partition_point(|span| span.end <= offset)
            .min(spans.len().saturating_sub(1))
    }

    /// Keeps the selected rule in step with the cursor in the source, wherever that has gone.
    pub(super) fn follow_source(&mut self) {
        let file = &self.state.file;
        let line = self.state.cursors[Pane::Rules].min(file.lines.count() - 1);
        self.state.rule_cursor = self.rule_at(file.lines.span(&file.text, line).start);
    }

    pub(super) fn toggle_source(&mut self) {
        if !self.view().has_two_forms() {
            return self.state.notice =
                Some(Ok("Rules already shows this file as it is written".into()));
        }
        self.state.shows_source = !self.state.shows_source;
        self.state.viewports[Pane::Rules].top = self.view().position(Pane::Rules).saturating_sub(2);
    }
}

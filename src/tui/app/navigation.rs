//! Moving within and between panes.

use super::{App, Effect};
use crate::export::{Row, RowKind};
use crate::proof::State;
use crate::tui::analysis::subtree;
use crate::tui::keymap::{Motion, Reach};
use crate::tui::list::{Content, around};
use crate::tui::panes::Reaction;
use crate::tui::place::Place;
use crate::tui::state::{InputMode, Overlay, Topic, can_fold, parent};
use crate::tui::{cells, overlay, panes};
use ratatui::layout::Position;
use std::time::{Duration, Instant};

/// A search in a huge pane stops after this time, and goes on from there when repeated.
const SEARCH_TIME: Duration = Duration::from_millis(50);
/// A search looks at this many rows whatever the time, so that a busy machine does not cut it
/// short.
const SEARCH_ROWS: usize = 200;
/// Wide enough that nothing wraps.
const UNWRAPPED: usize = 100_000;

impl App {
    /// As it is on screen.
    fn content(&self, place: Place) -> Content<'_> {
        let view = self.view();
        panes::at(view, place).content(view, view.viewport(place).area.width.into())
    }

    /// Of the focused pane, for searching and copying, which should not see where lines break.
    fn unwrapped(&self) -> Content<'_> {
        let (view, place) = (self.view(), self.state.focus);
        match self.content(place) {
            content if content.is_text => content,
            _ => panes::at(view, place).content(view, UNWRAPPED),
        }
    }

    pub(super) fn enter(&mut self) {
        let (view, place) = (self.view(), self.state.focus);
        let reaction = panes::at(view, place).enter(view);
        self.react(place, reaction);
    }

    /// Does what the pane in `place` has asked for.
    fn react(&mut self, place: Place, reaction: Reaction) {
        match reaction {
            Reaction::Open(topic) => self.open(topic),
            Reaction::OpenFormula => self.open_formula(),
            Reaction::OpenEvidence => self.open_evidence(),
            Reaction::Focus(other) => self.focus_on(other),
            Reaction::MoveTo(index) => self.place_cursor(place, index),
            Reaction::GoToPair(pair) => self.go_to_pair(&pair),
            Reaction::Fold(folds) => self.fold(folds),
            Reaction::Repair(index) => self.repair(index),
            Reaction::RewritePeak => self.rewrite_peak(),
        }
    }

    /// For a pane whose content may have shrunk.
    pub(super) fn clamp_cursor(&mut self, place: Place) {
        let last = match place {
            Place::Context | Place::Reason
                if self.state.selection.is_pending && !self.view().shows_overlaps() =>
            {
                return;
            }
            Place::Rules if !self.view().shows_lines() => self.state.file.last_line(),
            _ => self.content(place).len.saturating_sub(1),
        };
        self.state.cursors[place] = self.state.cursors[place].min(last);
    }

    pub(super) fn focus_on(&mut self, place: Place) {
        self.choose_view(place);
        let item = panes::at(self.view(), place).item_of_interest(self.view());
        if let Some(item) = item.filter(|_| self.state.focus != place) {
            self.state.cursors[place] = item;
        }
        self.state.focus = place;
        let is_companion = matches!(
            place,
            Place::Graph | Place::Context | Place::Reason | Place::Encoding
        );
        if is_companion && !self.view().shows_overlaps() {
            self.state.companion = place;
        }
        self.reveal_marks();
    }

    pub(super) fn note_list(&mut self, place: Place) {
        if matches!(place, Place::Pairs | Place::Context) {
            self.state.last_list = place;
        }
    }

    /// `cursor` is an index into the pane's list.
    fn place_cursor(&mut self, place: Place, cursor: usize) {
        let from = self.state.cursors[place];
        self.note_list(place);
        match place {
            Place::Proof => {
                self.select_row(self.state.tree.visible.get(cursor).copied().unwrap_or(0))
            }
            Place::Rules if self.view().editor().is_some() => self.edit(|editor| {
                (0..cursor.abs_diff(from))
                    .for_each(|_| editor.field.go(Reach::Line, cursor > from, false))
            }),
            Place::Rules => match self.view().parsed().filter(|_| !self.view().shows_lines()) {
                Some(parsed) => {
                    let blamed = self.view().narrowed().and_then(|it| it.get_index(cursor));
                    let cursor = blamed.map_or(cursor, |(_, &index)| index);
                    let start = parsed.system.spans.get(cursor).map_or(0, |span| span.start);
                    self.state.cursors[place] = self.state.file.lines.line_of(start);
                    self.state.rule_cursor = cursor;
                }
                None => {
                    self.state.cursors[place] = cursor;
                    self.follow_source();
                }
            },
            Place::Overlaps => {
                (self.state.cursors[place], self.state.cursors[Place::Reason]) = (cursor, 0)
            }
            _ => self.state.cursors[place] = cursor,
        }
        if place != Place::Rules {
            self.reveal_marks();
        }
    }

    pub(super) fn travel(&mut self, place: Place, motion: Motion) {
        if self.state.overlay.is_some() {
            return self.travel_in_overlay(motion);
        }
        let view = self.view();
        let is_sideways = matches!(motion, Motion::Left | Motion::Right);
        let own =
            is_sideways.then(|| panes::at(view, place).sideways(view, motion == Motion::Right));
        if let Some(reaction) = own.flatten() {
            return self.react(place, reaction);
        }
        let len = self.content(place).len;
        let cursor = view.position(place).min(len.saturating_sub(1));
        let cursor = self.state.viewports[place].travel(cursor, motion, len);
        self.place_cursor(place, cursor);
    }

    fn travel_in_overlay(&mut self, motion: Motion) {
        let len =
            |it: &Overlay| overlay::content(self.view(), it, it.viewport.area.width.into()).len;
        let len = self.state.overlay.as_ref().map_or(0, len);
        let Some(Overlay {
            topic, viewport, ..
        }) = &mut self.state.overlay
        else {
            return;
        };
        let moved = |cursor| viewport.clone().travel(cursor, motion, len);
        match (topic, motion) {
            (Topic::Menu(menu), _) => menu.cursor = moved(menu.cursor),
            (Topic::Formula(formula), Motion::Left) => formula.fold(),
            (Topic::Formula(formula), Motion::Right) => formula.unfold(formula.cursor),
            (Topic::Formula(formula), _) => formula.cursor = moved(formula.cursor),
            // The other overlays show no cursor, so every key must scroll at once.
            _ => viewport.top = viewport.travel(viewport.top, motion, len),
        }
    }

    pub(super) fn click(&mut self, place: Place, at: Position) {
        self.focus_on(place);
        let viewport = self.view().viewport(place);
        let Some((x, y)) =
            at.x.checked_sub(viewport.area.x)
                .zip(at.y.checked_sub(viewport.area.y))
        else {
            return;
        };
        let column = usize::from(x) + viewport.left;
        let drawn = panes::at(self.view(), place).item_in_picture(self.view(), column, y.into());
        let Some(index) = drawn.or(viewport.rows.get(usize::from(y)).copied()) else {
            return;
        };
        let column = column.saturating_sub(self.content(place).gutter);
        self.place_cursor(place, index);
        let file = &self.state.file;
        if place == Place::Rules && self.view().editor().is_some() && index < file.lines.count() {
            let start = file.span(index).start;
            let offset = start + cells::offset_at(file.line(index), column, self.state.ascii);
            self.edit(|editor| editor.field.jump(offset));
        }
    }

    /// Whether a key may jump to this row. It may unfold rows of the proof, but not abandoned
    /// branches.
    fn is_in_view(&self, index: usize, row: &Row) -> bool {
        !row.is_aside || self.state.tree.visible.binary_search(&index).is_ok()
    }

    /// Left folds a row or goes to its parent, and right unfolds it or goes to its first child.
    fn fold(&mut self, folds: bool) {
        let Some(analysis) = self.state.analysis.clone() else {
            return;
        };
        let (rows, index) = (&analysis.outline.rows, self.state.cursors[Place::Proof]);
        let can_fold = can_fold(rows, index);
        if can_fold && self.state.tree.is_folded(&rows[index]) != folds {
            self.state.tree.fold(rows, index, folds);
            self.select_row(index);
        } else if folds {
            self.select_row(parent(rows, index).unwrap_or(index));
        } else if can_fold {
            self.select_row(index + 1);
        } else if rows[index].kind == RowKind::Others {
            self.focus_on(Place::Reason);
        }
    }

    pub(super) fn next_failure(&mut self, forward: bool) {
        let Some(analysis) = &self.state.analysis else {
            return;
        };
        let rows = &analysis.outline.rows;
        let has_failed = |row: &Row| match row.kind {
            RowKind::Others => false,
            // Once the answer is known, Proof shows such an SCC as not needed.
            RowKind::Scc if row.step.is_none() && analysis.is_decided() => false,
            _ if row.step.is_some() && row.disproof(analysis.proof()).is_some() => true,
            _ if row.is_failure(analysis.proof()) => true,
            _ => matches!(row.state, State::Failed | State::OutOfTime),
        };
        // A row also fails when a row below it does. Only the lowest failing row says why.
        let is_innermost = |i: usize| {
            let mut below = subtree(rows, i).skip(1);
            !below.any(|j| self.is_in_view(j, &rows[j]) && has_failed(&rows[j]))
        };
        match around(self.state.cursors[Place::Proof], rows.len(), forward)
            .filter(|&i| self.is_in_view(i, &rows[i]))
            .find(|&i| has_failed(&rows[i]) && is_innermost(i))
        {
            Some(index) => self.select_row(index),
            None => self.tell("No failure to go to"),
        }
    }

    pub(super) fn search_again(&mut self, forward: bool) {
        let (needle, start) = (self.state.search.to_ascii_lowercase(), Instant::now());
        if needle.is_empty() {
            return self.tell("Press / to search");
        }
        let (content, place) = (self.unwrapped(), self.state.focus);
        let is_source = place == Place::Rules && self.view().shows_lines();
        let text = |i| match is_source {
            true => self.state.file.line(i).into(),
            false => content.text(i),
        };
        let matches = |i| text(i).to_ascii_lowercase().contains(&needle);
        let is_late = |seen| seen >= SEARCH_ROWS && start.elapsed() > SEARCH_TIME;
        let mut rows = around(self.view().position(place), content.len, forward).zip(0..);
        let found = rows.find(|&(i, seen)| matches(i) || is_late(seen));
        let name = content.title.split(" ─ ").next().unwrap_or_default();
        let notice = match found {
            Some((i, _)) if matches(i) => None,
            Some(_) => Some(Ok("No match so far; press ; to continue".into())),
            None => Some(Err(format!(
                "No match for `{}` in {name}",
                self.state.search
            ))),
        };
        drop(content);
        self.state.notice = notice;
        if let Some((index, _)) = found {
            self.place_cursor(place, index);
        }
    }

    /// Selects the step that removes `pair` or, failing that, the last SCC that holds it.
    fn go_to_pair(&mut self, pair: &crate::trs::Rule) {
        let Some(analysis) = &self.state.analysis else {
            return;
        };
        let rows = &analysis.outline.rows;
        let holds_pair = |&i: &usize| {
            rows[i].kind != RowKind::Others
                && self.is_in_view(i, &rows[i])
                && analysis.pairs(rows[i].node).contains(pair)
        };
        self.select_row((0..rows.len()).rfind(holds_pair).unwrap_or(0));
        let listed = self.view().listed_pairs().iter().position(|it| it == pair);
        self.state.cursors[Place::Pairs] = listed.unwrap_or(0);
        self.focus_on(Place::Pairs);
    }

    pub(super) fn back(&mut self) {
        if matches!(self.state.mode, InputMode::Editing) {
            self.stop_editing();
        } else if !self.state.search.is_empty() {
            self.state.search.clear();
        } else if !std::mem::take(&mut self.state.zoomed) {
            if self.view().shows_overlaps() && self.state.focus != Place::Overlaps {
                return self.focus_on(Place::Overlaps);
            } else if matches!(self.state.focus, Place::Proof | Place::Ways) {
                self.widen();
            }
            self.focus_on(Place::Proof);
        }
    }

    pub(super) fn copy(&mut self) {
        let whole = |content: Content| {
            crate::text::join((0..content.len).flat_map(|i| (content.item)(i)), "\n")
        };
        let (view, place) = (self.view(), self.state.focus);
        let text = match (&self.state.overlay, self.unwrapped(), panes::subject(view)) {
            (Some(overlay), ..) => whole(overlay::content(view, overlay, UNWRAPPED)),
            (_, content, _) if content.is_text => whole(content),
            (.., Some(rule)) if place != Place::Proof && !view.shows_overlaps() => {
                view.notation().rule(rule).to_string()
            }
            (_, list, _) if view.position(place) < list.len => list.text(view.position(place)),
            _ => String::new(),
        };
        let start = crate::text::clipped(text.lines().next().unwrap_or_default(), 60);
        self.tell(format!("Sent to the clipboard: {start}"));
        self.effects.push(Effect::Copy(text));
    }
}

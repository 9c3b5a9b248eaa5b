//! Moving within and between panes.

use super::{App, Effect};
use crate::export::{Row, RowKind};
use crate::proof::State;
use crate::tui::analysis::subtree;
use crate::tui::keymap::{Motion, Reach};
use crate::tui::list::{Content, Viewport};
use crate::tui::pane::Pane;
use crate::tui::state::{InputMode, has_children, parent};
use crate::tui::{cells, overlay, panes};
use ratatui::layout::Position;
use std::time::{Duration, Instant};

const SIDEWAYS: usize = 12;
/// A search in a huge pane stops here, and goes on from there when repeated.
const SEARCH_TIME: Duration = Duration::from_millis(50);
/// It looks at so many rows in any case, so that a busy machine does not cut a short search off.
const SEARCH_ROWS: usize = 200;
/// Wide enough that nothing wraps.
const UNWRAPPED: usize = 100_000;

/// Where `motion` takes the cursor. Sideways motions scroll instead.
fn moved(viewport: &mut Viewport, cursor: usize, motion: Motion, len: usize) -> usize {
    let page = viewport
        .rows
        .first()
        .zip(viewport.rows.last())
        .map_or(1, |(first, last)| (last - first).max(1));
    let cursor = match motion {
        Motion::Up => cursor.saturating_sub(1),
        Motion::Down => cursor + 1,
        Motion::PageUp => cursor.saturating_sub(page),
        Motion::PageDown => cursor + page,
        Motion::First | Motion::Last => {
            viewport.left = 0;
            if motion == Motion::First { 0 } else { len }
        }
        Motion::Left | Motion::Right => {
            viewport.left = if motion == Motion::Left {
                viewport.left.saturating_sub(SIDEWAYS)
            } else {
                viewport.left + SIDEWAYS * usize::from(viewport.overflows)
            };
            cursor
        }
    };
    cursor.min(len.saturating_sub(1))
}

impl App {
    fn content(&self, pane: Pane) -> Content<'_> {
        panes::content(
            self.view(),
            pane,
            self.view().viewport(pane).area.width.into(),
        )
    }

    /// For searching and copying, which should not see where lines happen to break.
    fn unwrapped(&self, pane: Pane) -> Content<'_> {
        match pane {
            Pane::Graph | Pane::Precedence | Pane::Encoding => self.content(pane),
            _ => panes::content(self.view(), pane, UNWRAPPED),
        }
    }

    /// For a pane whose content may have shrunk.
    pub(super) fn clamp_cursor(&mut self, pane: Pane) {
        let last = match pane {
            Pane::Usable | Pane::Precedence if self.state.selection.is_pending => return,
            Pane::Rules if self.view().listed_rules().is_some() => {
                self.state.file.lines.count() - 1
            }
            _ => self.content(pane).len.saturating_sub(1),
        };
        self.state.cursors[pane] = self.state.cursors[pane].min(last);
    }

    pub(super) fn focus_on(&mut self, pane: Pane) {
        if pane == Pane::Usable
            && let Some(first) = self
                .view()
                .first_rule_in_conflict()
                .filter(|_| self.state.focus != pane)
        {
            self.state.cursors[pane] = first;
        }
        self.state.focus = pane;
        if !matches!(pane, Pane::Proof | Pane::Rules | Pane::Pairs) {
            self.state.companion = pane;
        }
        self.reveal_marks();
    }

    pub(super) fn note_list(&mut self, pane: Pane) {
        if matches!(pane, Pane::Pairs | Pane::Usable) {
            self.state.last_list = pane;
        }
    }

    /// `cursor` is an index into the pane's list.
    fn place_cursor(&mut self, pane: Pane, cursor: usize) {
        let from = self.state.cursors[pane];
        self.note_list(pane);
        match pane {
            Pane::Proof => {
                self.select_row(self.state.tree.visible.get(cursor).copied().unwrap_or(0))
            }
            Pane::Rules if self.view().editor().is_some() => self.edit(|editor| {
                (0..cursor.abs_diff(from))
                    .for_each(|_| editor.field.go(Reach::Line, cursor > from, false))
            }),
            Pane::Rules => match self.view().listed_rules() {
                Some(parsed) => {
                    let start = parsed.system.spans.get(cursor).map_or(0, |span| span.start);
                    self.state.cursors[pane] = self.state.file.lines.line_of(start);
                    self.state.rule_cursor = cursor;
                }
                None => {
                    self.state.cursors[pane] = cursor;
                    self.follow_source();
                }
            },
            _ => self.state.cursors[pane] = cursor,
        }
        if pane != Pane::Rules {
            self.reveal_marks();
        }
    }

    pub(super) fn travel(&mut self, pane: Pane, motion: Motion) {
        if let Some(overlay) = &self.state.overlay {
            let len =
                overlay::content(self.view(), overlay, overlay.viewport.area.width.into()).len;
            let mut viewport = overlay.viewport.clone();
            if let Some(menu) = self.menu() {
                return menu.cursor = moved(&mut viewport, menu.cursor, motion, len);
            }
            if let Some(formula) = self.formula() {
                return match motion {
                    Motion::Left => formula.fold(),
                    Motion::Right => formula.unfold(formula.cursor),
                    _ => formula.cursor = moved(&mut viewport, formula.cursor, motion, len),
                };
            }
            return self.state.overlay.iter_mut().for_each(|overlay| {
                // An overlay shows no cursor, so every key must scroll at once.
                let top = overlay.viewport.top;
                overlay.viewport.top = moved(&mut overlay.viewport, top, motion, len);
            });
        }
        let cursor = match (pane, motion) {
            (Pane::Proof, Motion::Left | Motion::Right) => {
                return self.fold(motion == Motion::Left);
            }
            (Pane::Graph, Motion::Left | Motion::Right) => {
                panes::graph::neighbour(self.view(), motion == Motion::Right)
            }
            _ => {
                let len = self.content(pane).len;
                let cursor = self.view().position(pane).min(len.saturating_sub(1));
                moved(&mut self.state.viewports[pane], cursor, motion, len)
            }
        };
        self.place_cursor(pane, cursor);
    }

    pub(super) fn click(&mut self, pane: Pane, at: Position) {
        self.focus_on(pane);
        let viewport = self.view().viewport(pane);
        let Some((x, y)) =
            at.x.checked_sub(viewport.area.x)
                .zip(at.y.checked_sub(viewport.area.y))
        else {
            return;
        };
        let column = usize::from(x) + viewport.left;
        let drawn = (pane == Pane::Graph)
            .then(|| panes::graph::pair_at(self.view(), column, y.into()))
            .flatten();
        let Some(index) = drawn.or(viewport.rows.get(usize::from(y)).copied()) else {
            return;
        };
        let column = column.saturating_sub(self.content(pane).gutter);
        self.place_cursor(pane, index);
        let file = &self.state.file;
        if pane == Pane::Rules && self.view().editor().is_some() && index < file.lines.count() {
            let start = file.lines.span(&file.text, index).start;
            let offset = start + cells::offset_at(file.line(index), column, self.state.ascii);
            self.edit(|editor| editor.field.jump(offset));
        }
    }

    /// Keys that jump open a fold of the proof, but none of the search.
    fn is_in_view(&self, index: usize, row: &Row) -> bool {
        !row.is_aside || self.state.tree.visible.binary_search(&index).is_ok()
    }

    /// Left folds a row or goes to its parent, and right unfolds it or goes to its first child.
    fn fold(&mut self, folds: bool) {
        let Some(analysis) = self.state.analysis.clone() else {
            return;
        };
        let (rows, index) = (&analysis.outline.rows, self.state.cursors[Pane::Proof]);
        let can_fold = has_children(rows, index);
        if can_fold && self.state.tree.is_folded(&rows[index]) != folds {
            self.state.tree.fold(rows, index, folds);
            self.select_row(index);
        } else if folds {
            self.select_row(parent(rows, index).unwrap_or(index));
        } else if can_fold {
            self.select_row(index + 1);
        } else if rows[index].kind == RowKind::Others {
            self.focus_on(Pane::Precedence);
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
        // A heading fails because of the rows below it, which say why.
        let is_innermost = |i: usize| {
            let mut below = subtree(rows, i).skip(1);
            !below.any(|j| self.is_in_view(j, &rows[j]) && has_failed(&rows[j]))
        };
        match around(self.state.cursors[Pane::Proof], rows.len(), forward)
            .filter(|&i| self.is_in_view(i, &rows[i]))
            .find(|&i| has_failed(&rows[i]) && is_innermost(i))
        {
            Some(index) => self.select_row(index),
            None => self.state.notice = Some(Ok("No failure to go to".into())),
        }
    }

    pub(super) fn search_again(&mut self, forward: bool) {
        let (needle, start) = (self.state.search.to_ascii_lowercase(), Instant::now());
        if needle.is_empty() {
            return self.state.notice = Some(Ok("Press / to search".into()));
        }
        let content = self.unwrapped(self.state.focus);
        let text = |i| {
            if self.state.focus == Pane::Rules && self.view().listed_rules().is_none() {
                self.state.file.line(i).into()
            } else {
                content.text(i)
            }
        };
        let matches = |i| text(i).to_ascii_lowercase().contains(&needle);
        let found = around(self.view().position(self.state.focus), content.len, forward)
            .zip(0..)
            .find(|&(i, seen)| matches(i) || seen >= SEARCH_ROWS && start.elapsed() > SEARCH_TIME)
            .map(|(i, _)| i);
        let notice = match found {
            Some(i) if matches(i) => None,
            Some(_) => Some(Ok("No match so far; press ; to search on".into())),
            None => Some(Err(format!(
                "No match for `{}` in {}",
                self.state.search,
                self.state.focus.name()
            ))),
        };
        drop(content);
        self.state.notice = notice;
        found
            .into_iter()
            .for_each(|index| self.place_cursor(self.state.focus, index));
    }

    /// Selects the step that removes `pair` or, failing that, the last SCC that holds it.
    pub(super) fn go_to_pair(&mut self, pair: &crate::trs::Rule) {
        let Some(analysis) = &self.state.analysis else {
            return;
        };
        let is_shown = |index, row| self.is_in_view(index, row);
        let holding = analysis
            .outline
            .rows
            .iter()
            .enumerate()
            .filter(|(index, row)| {
                row.kind != RowKind::Others
                    && is_shown(*index, row)
                    && analysis.pairs(row.node).contains(pair)
            });
        let index = holding.map(|(index, _)| index).next_back().unwrap_or(0);
        self.select_row(index);
        self.state.cursors[Pane::Pairs] = self
            .view()
            .listed_pairs()
            .iter()
            .position(|other| other == pair)
            .unwrap_or(0);
        self.focus_on(Pane::Pairs);
    }

    pub(super) fn back(&mut self) {
        if matches!(self.state.mode, InputMode::Editing) {
            self.stop_editing();
        } else if !self.state.search.is_empty() {
            self.state.search.clear();
        } else if !std::mem::take(&mut self.state.zoomed) {
            self.focus_on(Pane::Proof);
        }
    }

    pub(super) fn copy(&mut self) {
        let whole = |content: Content| {
            crate::text::join((0..content.len).flat_map(|i| (content.item)(i)), "\n")
        };
        let text = match (&self.state.overlay, self.view().subject()) {
            (Some(overlay), _) => whole(overlay::content(self.view(), overlay, UNWRAPPED)),
            _ if matches!(self.state.focus, Pane::Precedence | Pane::Encoding) => {
                whole(self.content(self.state.focus))
            }
            (_, Some(rule)) if self.state.focus != Pane::Proof => {
                self.view().notation().rule(rule).to_string()
            }
            _ => {
                let (content, cursor) = (
                    self.unwrapped(self.state.focus),
                    self.view().position(self.state.focus),
                );
                if cursor < content.len {
                    content.text(cursor)
                } else {
                    String::new()
                }
            }
        };
        self.state.notice = Some(Ok(format!(
            "Sent to the clipboard: {}",
            crate::text::clipped(text.lines().next().unwrap_or_default(), 60)
        )));
        self.effects.push(Effect::Copy(text));
    }
}

/// All indices after `start`, wrapping around, and `start` itself last.
fn around(start: usize, len: usize, forward: bool) -> impl Iterator<Item = usize> {
    (1..=len).map(move |n| (if forward { start + n } else { start + len - n }) % len)
}

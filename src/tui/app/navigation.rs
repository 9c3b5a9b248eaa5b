//! Moving within and between panes.

use super::{App, Effect, Mode};
use crate::export::RowKind;
use crate::tui::keymap::Motion;
use crate::tui::list::{Content, Viewport};
use crate::tui::overlay::{self, Overlay, Topic};
use crate::tui::panes::{self, Pane};
use ratatui::layout::Position;
use std::time::{Duration, Instant};

const SIDEWAYS: usize = 12;
/// A search in a huge pane stops here, and goes on from there when repeated.
const SEARCH_TIME: Duration = Duration::from_millis(300);
/// Wide enough that nothing wraps.
const UNWRAPPED: usize = 100_000;

/// Where `motion` takes the cursor. Sideways motions scroll instead.
fn moved(view: &mut Viewport, motion: Motion, len: usize) -> usize {
    let page = view
        .rows
        .first()
        .zip(view.rows.last())
        .map_or(1, |(first, last)| (last - first).max(1));
    let cursor = match motion {
        Motion::Up => view.cursor.saturating_sub(1),
        Motion::Down => view.cursor + 1,
        Motion::PageUp => view.cursor.saturating_sub(page),
        Motion::PageDown => view.cursor + page,
        Motion::First | Motion::Last => {
            view.left = 0;
            if motion == Motion::First { 0 } else { len }
        }
        Motion::Left | Motion::Right => {
            view.left = if motion == Motion::Left {
                view.left.saturating_sub(SIDEWAYS)
            } else {
                view.left + SIDEWAYS * usize::from(view.overflows)
            };
            view.cursor
        }
    };
    cursor.min(len.saturating_sub(1))
}

impl App {
    fn content(&self, pane: Pane) -> Content<'_> {
        panes::content(self, pane, self.view(pane).area.width.into())
    }

    pub(super) fn focus_on(&mut self, pane: Pane) {
        self.focus = pane;
        if !matches!(pane, Pane::Proof | Pane::Rules | Pane::Pairs) {
            self.companion = pane;
        }
        self.reveal_marks();
    }

    fn place_cursor(&mut self, pane: Pane, cursor: usize) {
        match (pane, &mut self.editor) {
            (Pane::Proof, _) => self.select_row(cursor),
            (Pane::Rules, Some(editor)) if matches!(self.mode, Mode::Editing) => {
                editor.jump((cursor, editor.cursor().1))
            }
            _ => self.view_mut(pane).cursor = cursor,
        }
        if pane != Pane::Rules {
            self.reveal_marks();
        }
    }

    pub(super) fn travel(&mut self, pane: Pane, motion: Motion) {
        if let Some(overlay) = &self.overlay {
            let len = overlay::content(self, &overlay.topic, overlay.view.area.width.into()).len;
            return self.overlay.iter_mut().for_each(|overlay| {
                // An overlay shows no cursor, so every key must scroll at once.
                let view = &mut overlay.view;
                view.cursor = view.top;
                view.cursor = moved(view, motion, len);
                view.top = view.cursor;
            });
        }
        let cursor = match (pane, motion) {
            (Pane::Graph, Motion::Left | Motion::Right) => {
                panes::graph::neighbour(self, motion == Motion::Right)
            }
            _ => {
                let len = self.content(pane).len;
                moved(self.view_mut(pane), motion, len)
            }
        };
        self.place_cursor(pane, cursor);
    }

    pub(super) fn click(&mut self, pane: Pane, at: Position) {
        self.focus_on(pane);
        let view = self.view(pane);
        let Some((x, y)) =
            at.x.checked_sub(view.area.x)
                .zip(at.y.checked_sub(view.area.y))
        else {
            return;
        };
        let column = usize::from(x) + view.left;
        let drawn = (pane == Pane::Graph)
            .then(|| panes::graph::node_at(self, column))
            .flatten();
        let Some(index) = drawn.or(view.rows.get(usize::from(y)).copied()) else {
            return;
        };
        let column = column.saturating_sub(self.content(pane).gutter);
        self.place_cursor(pane, index);
        self.editor
            .iter_mut()
            .filter(|_| pane == Pane::Rules)
            .for_each(|editor| editor.jump((index, column)));
    }

    pub(super) fn next_failure(&mut self, forward: bool) {
        let Some(analysis) = &self.analysis else {
            return;
        };
        let rows = &analysis.outline.rows;
        let loops = |row: &crate::export::Row| {
            matches!(
                row.step(analysis.proof()),
                Some(crate::proof::Step::Loop(_))
            ) && row.step.is_some()
        };
        match around(self.view(Pane::Proof).cursor, rows.len(), forward)
            .find(|&i| rows[i].is_failure(analysis.proof()) || loops(&rows[i]))
        {
            Some(index) => self.place_cursor(Pane::Proof, index),
            None => self.notice = Some(Ok("No failure to go to".into())),
        }
    }

    pub(super) fn search_again(&mut self, forward: bool) {
        let (needle, start) = (self.search.to_ascii_lowercase(), Instant::now());
        if needle.is_empty() {
            return self.notice = Some(Ok("Press / to search".into()));
        }
        let content = self.content(self.focus);
        let text = |i| {
            if self.focus == Pane::Rules {
                self.file.line(i).into()
            } else {
                content.text(i)
            }
        };
        let matches = |i| text(i).to_ascii_lowercase().contains(&needle);
        let found = around(self.view(self.focus).cursor, content.len, forward)
            .find(|&i| matches(i) || start.elapsed() > SEARCH_TIME);
        let notice = match found {
            Some(i) if matches(i) => None,
            Some(_) => Some(Ok("No match so far; press ; to search on".into())),
            None => Some(Err(format!(
                "No match for `{}` in {}",
                self.search,
                self.focus.name()
            ))),
        };
        drop(content);
        self.notice = notice;
        found
            .into_iter()
            .for_each(|index| self.place_cursor(self.focus, index));
    }

    pub(super) fn details(&mut self) {
        let subject = self.subject().cloned();
        let is_oriented = |rule: &_| {
            self.reduction()
                .is_some_and(|r| r.usable.contains(rule) || self.listed_pairs().contains(rule))
        };
        let topic = match subject {
            Some(pair) if self.focus == Pane::Graph => return self.go_to_pair(&pair),
            _ if self.looping().is_some() => return self.focus_on(Pane::Pairs),
            _ if self.failure().is_some() => {
                Topic::Failure((self.focus != Pane::Proof).then(|| self.view(Pane::Pairs).cursor))
            }
            Some(rule) if is_oriented(&rule) => Topic::Derivations(vec![rule]),
            Some(rule) if self.focus == Pane::Rules => {
                let from_rule = |pair: &&_| {
                    self.analysis
                        .as_ref()
                        .is_some_and(|analysis| *analysis.origin(pair) == rule)
                };
                let pairs: Vec<_> = self
                    .listed_pairs()
                    .iter()
                    .filter(from_rule)
                    .cloned()
                    .collect();
                if pairs.is_empty() || self.reduction().is_none() {
                    return self.notice =
                        Some(Ok("The selected step does not orient this rule".into()));
                }
                Topic::Derivations(pairs)
            }
            Some(_) if self.reduction().is_some() => {
                return self.notice = Some(Ok(
                    "This rule is not usable here, so it need not decrease".into(),
                ));
            }
            _ => match self.reduction() {
                Some(reduction) => Topic::Derivations(
                    self.listed_pairs()
                        .iter()
                        .chain(&reduction.usable)
                        .take(50)
                        .cloned()
                        .collect(),
                ),
                None => return self.focus_on(Pane::Pairs),
            },
        };
        self.overlay = Some(Overlay::new(topic));
    }

    /// Selects the step that removes `pair` or, failing that, the last SCC that holds it.
    fn go_to_pair(&mut self, pair: &crate::trs::Rule) {
        let Some(analysis) = &self.analysis else {
            return;
        };
        let holding = analysis.outline.rows.iter().enumerate().filter(|(_, row)| {
            row.kind != RowKind::Others && analysis.pairs(row.node).contains(pair)
        });
        let index = holding.map(|(index, _)| index).next_back().unwrap_or(0);
        self.select_row(index);
        self.view_mut(Pane::Pairs).cursor = self
            .listed_pairs()
            .iter()
            .position(|other| other == pair)
            .unwrap_or(0);
        self.focus_on(Pane::Pairs);
    }

    pub(super) fn back(&mut self) {
        if matches!(self.mode, Mode::Editing) {
            self.mode = Mode::Exploring;
        } else if !self.search.is_empty() {
            self.search.clear();
        } else if !std::mem::take(&mut self.zoomed) {
            self.focus_on(Pane::Proof);
        }
    }

    pub(super) fn copy(&mut self) {
        let whole = |content: Content| {
            crate::text::join((0..content.len).flat_map(|i| (content.item)(i)), "\n")
        };
        let text = match (&self.overlay, self.subject()) {
            (Some(overlay), _) => whole(overlay::content(self, &overlay.topic, UNWRAPPED)),
            _ if matches!(self.focus, Pane::Precedence | Pane::Encoding) => {
                whole(self.content(self.focus))
            }
            (_, Some(rule)) if self.focus != Pane::Proof => rule.to_string(),
            _ => {
                let (content, cursor) = (self.content(self.focus), self.view(self.focus).cursor);
                if cursor < content.len {
                    content.text(cursor)
                } else {
                    String::new()
                }
            }
        };
        self.notice = Some(Ok(format!(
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

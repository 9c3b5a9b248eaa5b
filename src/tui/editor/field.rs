//! A text with a caret, a selection and a history, and the keys that the editor and the prompts
//! share. Positions are byte offsets, and the caret moves by graphemes. The text-area crates move
//! by characters, which separates a letter from its accent, and jump no further than column 65,535.

use crate::input::Span;
use crate::tui::cells;
use crate::tui::keymap::{Reach, Stroke};
use std::collections::VecDeque;
use unicode_segmentation::UnicodeSegmentation;

const PAGE: usize = 15;
const MAX_HISTORY: usize = 10_000;

/// One step of the history.
struct Change {
    at: usize,
    removed: String,
    inserted: String,
    caret_before: usize,
}

#[derive(Default)]
pub struct Field {
    text: String,
    caret: usize,
    /// The other end of the selection.
    anchor: Option<usize>,
    /// The column that a run of vertical moves started from.
    goal: Option<usize>,
    /// The offsets of the closing brackets that the editor inserted. Typing `)` there replaces one.
    pub(super) supplied: Vec<usize>,
    clipboard: String,
    done: VecDeque<Change>,
    undone: Vec<Change>,
}

fn is_in_word(grapheme: &str) -> bool {
    !grapheme.starts_with(|c: char| c.is_whitespace() || "(),/<>\"".contains(c))
}

/// The length of the first word and of what comes before it. A line end is a word of its own.
fn through_word<'a>(graphemes: impl Iterator<Item = &'a str>) -> usize {
    let (mut length, mut has_begun) = (0, false);
    for grapheme in graphemes {
        if grapheme == "\n" {
            return length.max(1);
        } else if has_begun && !is_in_word(grapheme) {
            break;
        }
        has_begun |= is_in_word(grapheme);
        length += grapheme.len();
    }
    length
}

impl Field {
    pub fn new(text: &str) -> Self {
        Self {
            text: text.into(),
            ..Self::default()
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn caret(&self) -> usize {
        self.caret
    }

    pub fn selection(&self) -> Option<Span> {
        let anchor = self.anchor.filter(|&anchor| anchor != self.caret)?;
        Some(anchor.min(self.caret)..anchor.max(self.caret))
    }

    /// The line around `offset`, without its line end.
    pub fn line_at(&self, offset: usize) -> Span {
        let (before, after) = self.text.split_at(offset);
        before.rfind('\n').map_or(0, |i| i + 1)..offset + after.find('\n').unwrap_or(after.len())
    }

    /// The part of the caret's line that is before it.
    pub fn before_caret(&self) -> &str {
        &self.text[self.line_at(self.caret).start..self.caret]
    }

    pub fn jump(&mut self, offset: usize) {
        (self.caret, self.anchor, self.goal) = (self.text.floor_char_boundary(offset), None, None);
    }

    /// Every change to the text comes through here.
    fn splice(&mut self, range: Span, with: &str) {
        self.supplied.retain(|offset| !range.contains(offset));
        for offset in self
            .supplied
            .iter_mut()
            .filter(|offset| **offset >= range.end)
        {
            *offset = *offset - range.len() + with.len();
        }
        self.text.replace_range(range.clone(), with);
        self.jump(range.start + with.len());
    }

    /// One step of the history, which leaves the caret after `with`.
    pub fn replace(&mut self, range: Span, with: &str) {
        if self.text[range.clone()] == *with {
            return self.jump(range.end);
        }
        if self.done.len() == MAX_HISTORY {
            self.done.pop_front();
        }
        self.done.push_back(Change {
            at: range.start,
            removed: self.text[range.clone()].into(),
            inserted: with.into(),
            caret_before: self.caret,
        });
        self.undone.clear();
        self.splice(range, with);
    }

    /// Puts `text` in place of the selection. Inserting nothing leaves the selection alone.
    pub fn insert(&mut self, text: &str) {
        if !text.is_empty() {
            self.replace(self.selection().unwrap_or(self.caret..self.caret), text);
        }
    }

    /// False if there is nothing to undo.
    pub fn undo(&mut self) -> bool {
        let Some(change) = self.done.pop_back() else {
            return false;
        };
        self.splice(
            change.at..change.at + change.inserted.len(),
            &change.removed,
        );
        self.jump(change.caret_before);
        self.undone.push(change);
        true
    }

    /// False if there is nothing to redo.
    pub fn redo(&mut self) -> bool {
        let Some(change) = self.undone.pop() else {
            return false;
        };
        self.splice(
            change.at..change.at + change.removed.len(),
            &change.inserted,
        );
        self.done.push_back(change);
        true
    }

    /// Keeps the selection for pasting, and returns it.
    pub fn copy(&mut self) -> Option<String> {
        self.clipboard = self.text[self.selection()?].into();
        self.anchor = None;
        Some(self.clipboard.clone())
    }

    pub fn cut(&mut self) -> Option<String> {
        let (selection, text) = (self.selection()?, self.copy());
        self.replace(selection, "");
        text
    }

    pub fn clipboard(&self) -> &str {
        &self.clipboard
    }

    fn column(&self) -> usize {
        self.goal
            .unwrap_or_else(|| cells::columns(self.before_caret(), false))
    }

    /// The place `count` lines further on, or back, in the caret's column.
    fn vertically(&self, count: usize, forward: bool) -> usize {
        let mut line = self.line_at(self.caret);
        for _ in 0..count {
            line = match forward {
                true => self.line_at((line.end + 1).min(self.text.len())),
                false => self.line_at(line.start.saturating_sub(1)),
            };
        }
        line.start + cells::offset_at(&self.text[line], self.column(), false)
    }

    fn target(&self, reach: Reach, forward: bool) -> usize {
        let (before, after) = self.text.split_at(self.caret);
        let (mut back, mut on) = (before.graphemes(true).rev(), after.graphemes(true));
        match (reach, forward) {
            (Reach::Grapheme, true) => self.caret + on.next().map_or(0, str::len),
            (Reach::Grapheme, false) => self.caret - back.next().map_or(0, str::len),
            (Reach::Word, true) => self.caret + through_word(on),
            (Reach::Word, false) => self.caret - through_word(back),
            (Reach::LineEnd, true) => self.line_at(self.caret).end,
            (Reach::LineEnd, false) => self.line_at(self.caret).start,
            (Reach::Line, _) => self.vertically(1, forward),
            (Reach::Page, _) => self.vertically(PAGE, forward),
            (Reach::TextEnd, true) => self.text.len(),
            (Reach::TextEnd, false) => 0,
        }
    }

    pub fn go(&mut self, reach: Reach, forward: bool, selects: bool) {
        let anchor = selects.then(|| self.anchor.unwrap_or(self.caret));
        let goal = matches!(reach, Reach::Line | Reach::Page).then(|| self.column());
        (self.caret, self.anchor, self.goal) = (self.target(reach, forward), anchor, goal);
    }

    /// Deleting a word or the rest of a line puts it on the clipboard.
    fn delete(&mut self, reach: Reach, forward: bool) {
        let mut target = self.target(reach, forward);
        if target == self.caret && forward {
            // At the end of a line, Ctrl-K joins the next to it.
            target = self.target(Reach::Grapheme, true);
        }
        let range = self
            .selection()
            .unwrap_or(target.min(self.caret)..target.max(self.caret));
        if reach != Reach::Grapheme && !range.is_empty() {
            self.clipboard = self.text[range.clone()].into();
        }
        self.replace(range, "");
    }

    /// What a key does to any text. Enter and Tab are for the editor or the prompt to interpret.
    pub fn stroke(&mut self, stroke: Stroke) {
        match stroke {
            Stroke::Type(c) => self.insert(c.encode_utf8(&mut [0; 4])),
            Stroke::Go(reach, forward) => self.go(reach, forward, false),
            Stroke::Select(reach, forward) => self.go(reach, forward, true),
            Stroke::Delete(reach, forward) => self.delete(reach, forward),
            Stroke::Cut => drop(self.cut()),
            Stroke::Paste => self.insert(&self.clipboard.clone()),
            Stroke::Undo => drop(self.undo()),
            Stroke::Enter | Stroke::Tab(_) => {}
        }
    }
}

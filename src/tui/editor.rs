//! Editing in the Rules pane. ratatui-textarea keeps the text and its history; the pane draws it.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui_textarea::{CursorMove, TextArea};

const PAGE: usize = 15;
/// A partner further away than this is not looked for.
const BRACKET_RANGE: usize = 200_000;

/// A line and a column in characters, from 0.
pub type Place = (usize, usize);

pub struct Editor(TextArea<'static>);

impl Editor {
    pub fn new(text: &str) -> Self {
        let mut area = TextArea::new(text.split('\n').map(String::from).collect());
        area.set_max_histories(10_000);
        area.set_tab_length(2);
        Self(area)
    }

    pub fn text(&self) -> String {
        self.0.lines().join("\n")
    }

    pub fn cursor(&self) -> Place {
        let cursor = self.0.cursor();
        (cursor.0, cursor.1)
    }

    pub fn selection(&self) -> Option<(Place, Place)> {
        self.0.selection_range().filter(|(from, to)| from != to)
    }

    pub fn jump(&mut self, (line, column): Place) {
        let narrow = |n: usize| u16::try_from(n).unwrap_or(u16::MAX);
        self.0.cancel_selection();
        self.0
            .move_cursor(CursorMove::Jump(narrow(line), narrow(column)));
        // A jump takes 16-bit coordinates.
        (usize::from(u16::MAX)..line).for_each(|_| self.0.move_cursor(CursorMove::Down));
    }

    /// Whether the text changed, as for the three that follow.
    pub fn key(&mut self, key: KeyEvent) -> bool {
        let control = key.modifiers.contains(KeyModifiers::CONTROL);
        let (motion, times) = match key.code {
            KeyCode::PageUp => (CursorMove::Up, PAGE),
            KeyCode::PageDown => (CursorMove::Down, PAGE),
            KeyCode::Home if control => (CursorMove::Top, 1),
            KeyCode::End if control => (CursorMove::Bottom, 1),
            KeyCode::Char('v') if control => return self.0.paste(),
            KeyCode::Enter => {
                let (line, column) = self.cursor();
                let indent: String = self.0.lines()[line]
                    .chars()
                    .take(column)
                    .take_while(|c| *c == ' ' || *c == '\t')
                    .collect();
                return self.paste(&format!("\n{indent}"));
            }
            // Some keyboards type brackets with AltGr.
            KeyCode::Char(c)
                if control
                    && key.modifiers.contains(KeyModifiers::ALT)
                    && !c.is_ascii_alphabetic() =>
            {
                return self.paste(&c.to_string());
            }
            _ => return self.0.input(key),
        };
        (0..times).for_each(|_| self.0.move_cursor(motion));
        false
    }

    pub fn paste(&mut self, text: &str) -> bool {
        self.0
            .insert_str(text.replace("\r\n", "\n").replace('\r', "\n"))
    }

    pub fn undo(&mut self) -> bool {
        self.0.undo()
    }

    pub fn redo(&mut self) -> bool {
        self.0.redo()
    }

    pub fn copy(&mut self) -> String {
        self.0.copy();
        self.0.yank_text()
    }
}

/// The offsets of the bracket at or just before `cursor`, and of its partner if it has one.
pub fn brackets(text: &str, cursor: usize) -> Option<(usize, Option<usize>)> {
    let bytes = text.as_bytes();
    let at = [Some(cursor), cursor.checked_sub(1)]
        .into_iter()
        .flatten()
        .find(|&i| matches!(bytes.get(i), Some(b'(' | b')')))?;
    let step = if bytes[at] == b'(' { 1 } else { -1 };
    let mut depth = 0;
    let mut onward = std::iter::successors(Some(at), |i| i.checked_add_signed(step))
        .take_while(|&i| i < bytes.len())
        .take(BRACKET_RANGE);
    let partner = onward.find(|&i| {
        depth += i32::from(bytes[i] == b'(') - i32::from(bytes[i] == b')');
        depth == 0
    });
    Some((at, partner))
}

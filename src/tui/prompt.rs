//! The one-line input for searches, pins and file names, with completion.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui_textarea::{CursorMove, TextArea};

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Search,
    Pin,
    Export(crate::export::Format),
}

pub struct Prompt {
    pub purpose: Purpose,
    pub error: Option<String>,
    area: TextArea<'static>,
    vocabulary: Vec<String>,
    /// While Tab is cycling: the prefix that was typed, and the turn.
    cycle: Option<(String, usize)>,
}

impl Prompt {
    pub fn new(purpose: Purpose, text: &str, vocabulary: Vec<String>) -> Self {
        let mut area = TextArea::new(vec![text.into()]);
        area.move_cursor(CursorMove::End);
        Self {
            purpose,
            error: None,
            area,
            vocabulary,
            cycle: None,
        }
    }

    pub fn text(&self) -> &str {
        &self.area.lines()[0]
    }

    pub fn before_cursor(&self) -> String {
        self.text().chars().take(self.area.cursor().1).collect()
    }

    fn word(&self) -> String {
        self.before_cursor()
            .rsplit([' ', '('])
            .next()
            .unwrap_or_default()
            .into()
    }

    pub fn completions(&self) -> Vec<&str> {
        let prefix = self
            .cycle
            .as_ref()
            .map_or_else(|| self.word(), |(prefix, _)| prefix.clone());
        self.vocabulary
            .iter()
            .map(String::as_str)
            .filter(|word| word.starts_with(&prefix))
            .collect()
    }

    pub fn paste(&mut self, text: &str) {
        self.area.insert_str(text.replace(['\r', '\n'], " "));
    }

    pub fn key(&mut self, key: KeyEvent) {
        self.error = None;
        if key.code != KeyCode::Tab {
            self.cycle = None;
            self.area.input(key);
            if self.area.lines().len() > 1 {
                self.area.undo();
            }
            return;
        }
        let word = self.word();
        let (prefix, turn) = self
            .cycle
            .clone()
            .map_or((word.clone(), 0), |(prefix, turn)| (prefix, turn + 1));
        let completions = self.completions();
        let Some(chosen) = turn
            .checked_rem(completions.len())
            .map(|i| completions[i].to_owned())
        else {
            return;
        };
        for _ in word.chars() {
            self.area.delete_char();
        }
        self.area.insert_str(&chosen);
        self.cycle = (!chosen.ends_with('(')).then_some((prefix, turn));
    }
}

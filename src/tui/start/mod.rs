//! The start screen: the systems of a folder, or those nearby and the examples, with their verdicts.

mod catalogue;
mod draw;
mod examples;
mod scan;
mod trial;

use super::editor::Field;
use super::keymap::{self, Action, Motion, Stroke};
use super::launch::Listing;
use super::list::Viewport;
use super::message::Message;
use catalogue::{Catalogue, Row};
use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::Position;
use scan::Entry;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;
use std::time::Duration;

pub enum Choice {
    /// A file or, with a text, the file that an example becomes if it is saved.
    Open(PathBuf, Option<&'static str>),
    Suspend,
    Quit,
}

pub struct Start {
    catalogue: Catalogue,
    /// The rows whose names hold the filter.
    shown: Vec<usize>,
    /// An index into `shown`.
    cursor: usize,
    /// The row to keep the cursor on while others come and go: its name, and whether it is a file.
    chosen: Option<(String, bool)>,
    filter: Field,
    is_filtering: bool,
    /// The start of the selected entry's text.
    preview: Option<(Entry, String)>,
    viewport: Viewport,
    /// Shown until the next key.
    notice: Option<String>,
}

fn identity(row: &Row) -> (String, bool) {
    (row.name.clone(), matches!(row.entry, Entry::File(..)))
}

/// `div.trs` or, if that is taken, `div-2.trs` and so on.
fn free_path(folder: &Path, name: &str) -> PathBuf {
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
    let numbered = (2..).map(|n| format!("{stem}-{n}.{extension}"));
    let mut paths = [name.into()]
        .into_iter()
        .chain(numbered)
        .map(|name| folder.join(name));
    paths
        .find(|path| path.symlink_metadata().is_err())
        .unwrap_or_default()
}

impl Start {
    pub fn new(listing: Listing, timeout: Duration, messages: Sender<Message>) -> Self {
        Self {
            catalogue: Catalogue::new(listing, timeout, messages),
            shown: Vec::new(),
            cursor: 0,
            chosen: None,
            filter: Field::default(),
            is_filtering: false,
            preview: None,
            notice: None,
            viewport: Viewport::default(),
        }
    }

    /// Comes to the front, with the cursor on the file that was open.
    pub fn resume(&mut self, open: Option<&Path>) {
        if self.chosen.is_none() {
            let name = open.and_then(Path::file_name);
            self.chosen = name.map(|name| (name.to_string_lossy().into(), true));
        }
        self.catalogue.rescan();
    }

    /// Takes in what has been found and proved, and keeps the work going.
    pub fn advance(&mut self) {
        if self.catalogue.collect_entries() {
            self.apply_filter();
        }
        let first = self.shown.get(self.viewport.top).copied();
        self.catalogue.advance(first.unwrap_or(0));
    }

    fn selected(&self) -> Option<&Row> {
        self.shown
            .get(self.cursor)
            .map(|&i| &self.catalogue.rows[i])
    }

    fn apply_filter(&mut self) {
        let (rows, needle) = (&self.catalogue.rows, self.filter.text().to_lowercase());
        let matches = |&i: &usize| rows[i].name.to_lowercase().contains(&needle);
        self.shown = (0..rows.len()).filter(matches).collect();
        let is_chosen = |&i: &usize| self.chosen == Some(identity(&rows[i]));
        self.cursor = self.shown.iter().position(is_chosen).unwrap_or(0);
    }

    fn select(&mut self, index: usize) {
        self.cursor = index.min(self.shown.len().saturating_sub(1));
        self.chosen = self.selected().map(identity);
    }

    fn travel(&mut self, motion: Motion) {
        if !matches!(motion, Motion::Left | Motion::Right) {
            let index = self.viewport.travel(self.cursor, motion, self.shown.len());
            self.select(index);
        }
    }

    fn open(&mut self) -> Option<Choice> {
        let choice = match &self.selected()?.entry {
            Entry::File(path, ..) => Choice::Open(path.clone(), None),
            Entry::Example(name, text) => {
                let folder = self.catalogue.listing.folder.clone().unwrap_or_default();
                Choice::Open(free_path(&folder, name), Some(text))
            }
        };
        self.select(self.cursor);
        self.is_filtering = false;
        self.catalogue.pause();
        Some(choice)
    }

    pub fn input(&mut self, event: &Event) -> Option<Choice> {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => return self.key(*key),
            Event::Mouse(mouse) => return self.mouse(*mouse),
            Event::Paste(text) if self.is_filtering => {
                self.filter.insert(&text.replace(['\r', '\n'], ""));
                self.apply_filter();
            }
            _ => {}
        }
        None
    }

    fn key(&mut self, key: KeyEvent) -> Option<Choice> {
        use KeyCode::{Down, PageDown, PageUp, Up};
        self.notice = None;
        let is_vertical = matches!(key.code, Up | Down | PageUp | PageDown);
        if let Some(stroke) = keymap::stroke(key).filter(|_| self.is_filtering && !is_vertical) {
            if stroke == Stroke::Enter {
                return self.open();
            }
            self.filter.stroke(stroke);
            self.apply_filter();
            return None;
        }
        if key.code == KeyCode::Enter {
            return self.open();
        }
        self.notice = keymap::layout_hint(key);
        match keymap::action(keymap::EXPLORER, key)? {
            Action::Move(motion) => self.travel(motion),
            Action::Search => self.is_filtering = true,
            Action::Back => {
                self.select(self.cursor);
                (self.filter, self.is_filtering) = (Field::default(), false);
                self.apply_filter();
            }
            Action::Rerun => self.catalogue.rescan(),
            Action::Suspend => return Some(Choice::Suspend),
            Action::Quit => return Some(Choice::Quit),
            _ => {}
        }
        None
    }

    /// A click selects a row, and a click on the selected row opens it.
    fn mouse(&mut self, mouse: MouseEvent) -> Option<Choice> {
        let area = self.viewport.area;
        match mouse.kind {
            MouseEventKind::ScrollUp => self.travel(Motion::Up),
            MouseEventKind::ScrollDown => self.travel(Motion::Down),
            MouseEventKind::Down(MouseButton::Left)
                if area.contains(Position::new(mouse.column, mouse.row)) =>
            {
                let index = *self.viewport.rows.get(usize::from(mouse.row - area.y))?;
                if index == self.cursor {
                    return self.open();
                }
                self.select(index);
            }
            _ => {}
        }
        None
    }
}

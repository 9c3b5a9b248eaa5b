//! The file on disk and the text on screen. When both have changed, neither version is lost.

mod external;
mod folder;
mod places;
mod rescue;
mod save;
mod script;
mod template;
mod watcher;

pub use external::open_editor;
pub use folder::WorkingFolder;
pub use rescue::{Contents, Leftover, Rescue, RescueSlot};
pub use save::export;
pub use script::ScriptFile;
pub use watcher::{Watching, watch};

use crate::input::{self, Diagnostic, LineIndex, Source, Span, Syntax};
use crate::system::files::open_regular;
use places::Places;
use rescue::Unsaved;
use std::io::ErrorKind;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::SystemTime;

pub struct File {
    /// `None` for input from a pipe.
    pub path: Option<PathBuf>,
    pub text: Arc<str>,
    pub lines: LineIndex,
    /// The last readable version on disk, which edits start from.
    source: Source,
    /// What was last seen on disk. `None` if nothing could be read.
    bytes: Option<Vec<u8>>,
    /// Why the file on disk is not the text shown.
    pub fault: Option<Diagnostic>,
    /// Someone else's version is on disk, and has to be kept when we save over it.
    is_contested: bool,
    /// The user has yet to choose between that version and the unsaved edits.
    pub awaits_choice: bool,
    pub is_dirty: bool,
    /// The file has never been on disk. The first save creates it.
    pub is_new: bool,
    /// What is on disk may be half of our own save, so it is not read.
    pub is_saving: bool,
    /// When the unsaved edits began.
    edited_since: Option<SystemTime>,
    pub rescue: Rescue,
    /// The texts of earlier runs that are still to be offered, the newest last.
    pub leftovers: Vec<Leftover>,
    /// The recovery file that the user has restored. It stays on disk until the text is saved.
    restored: Option<Arc<Leftover>>,
}

/// What a save has done.
pub struct Saved {
    source: Source,
    bytes: Vec<u8>,
    /// Where someone else's version went.
    theirs: Option<PathBuf>,
    written: Result<(), String>,
}

#[derive(PartialEq)]
pub enum Reload {
    Unchanged,
    Changed,
    /// The file changed under unsaved edits.
    Conflict,
}

impl File {
    /// `given` came from a pipe or, with a path, is what a new file starts as. Without it, a path that
    /// does not exist starts from the template for its extension.
    pub fn open(path: Option<PathBuf>, given: Option<Vec<u8>>) -> Self {
        let given = given.or_else(|| {
            let missing = path
                .as_ref()
                .filter(|path| path.symlink_metadata().is_err())?;
            Some(template::template(Syntax::of_path(missing)?).into())
        });
        let is_new = path.is_some() && given.is_some();
        let rescue = Rescue::new(Places::usual(path.clone().unwrap_or("stdin.trs".into())));
        let (text, lines, source) = (Arc::from(""), LineIndex::new(""), Source::default());
        let mut file = Self {
            path,
            text,
            lines,
            source,
            bytes: None,
            fault: None,
            is_contested: false,
            awaits_choice: false,
            is_dirty: false,
            is_new,
            is_saving: false,
            edited_since: None,
            leftovers: rescue.leftovers(),
            restored: None,
            rescue,
        };
        match given {
            Some(bytes) => file.adopt(bytes),
            None => file.reload(),
        };
        file.leftovers
            .retain(|leftover| is_new || leftover.unsaved.text != file.text);
        file
    }

    /// What the user should know on opening the file.
    pub fn greeting(&self) -> Option<String> {
        self.is_new
            .then(|| format!("Press e to edit, and Ctrl-S to create {}", self.name()))
    }

    /// Whether the text on screen is the one on disk.
    pub fn is_saved(&self) -> bool {
        !self.is_dirty && !self.is_new && self.fault.is_none()
    }

    pub fn name(&self) -> String {
        let name = self.path.as_ref().and_then(|path| path.file_name());
        name.map_or("<stdin>".into(), |name| {
            crate::text::printable(&name.to_string_lossy())
        })
    }

    pub fn last_line(&self) -> usize {
        self.lines.count() - 1
    }

    /// The bytes of a line. A line beyond the end stands for the last.
    pub fn span(&self, line: usize) -> Span {
        self.lines.span(&self.text, line.min(self.last_line()))
    }

    pub fn line(&self, line: usize) -> &str {
        &self.text[self.span(line)]
    }

    pub fn encoding_is_guessed(&self) -> bool {
        self.source.encoding_is_guessed()
    }

    pub fn set_text(&mut self, text: Arc<str>) {
        self.is_dirty = *text != *self.source.text;
        self.awaits_choice &= self.is_dirty;
        self.edited_since = self
            .is_dirty
            .then(|| self.edited_since.unwrap_or_else(SystemTime::now));
        // Once the restoring is undone, a save must no longer remove the recovery file.
        self.restored.take_if(|_| !self.is_dirty);
        self.rescue.hold(self.edited_since.map(|since| Unsaved {
            text: text.clone(),
            since,
        }));
        (self.lines, self.text) = (LineIndex::new(&text), text);
    }

    pub fn reload(&mut self) -> Reload {
        let Some(path) = self.path.as_ref().filter(|_| !self.is_saving) else {
            return Reload::Unchanged;
        };
        let read = open_regular(path).and_then(input::read_bytes);
        self.is_new &= read.is_err();
        let why = match read {
            Err(error) if self.is_new && error.kind() == ErrorKind::NotFound => {
                return Reload::Unchanged;
            }
            Ok(bytes) if self.bytes.as_ref() == Some(&bytes) => return Reload::Unchanged,
            Ok(bytes) => return self.adopt(bytes),
            Err(error) if error.kind() == ErrorKind::NotFound => {
                "the file is gone; waiting for it to return".into()
            }
            Err(error) => format!("cannot read the file: {error}"),
        };
        (self.bytes, self.fault) = (None, Some(Diagnostic::error(0..0, why)));
        Reload::Unchanged
    }

    fn adopt(&mut self, bytes: Vec<u8>) -> Reload {
        let decoded = Source::decode(&bytes);
        self.bytes = Some(bytes);
        self.fault = decoded.as_ref().err().cloned();
        let Ok(source) = decoded else {
            self.is_contested = true;
            return Reload::Unchanged;
        };
        let is_news = source.text != self.source.text && *source.text != *self.text;
        let keeps_edits = self.is_dirty;
        self.source = source;
        self.is_contested = keeps_edits && (is_news || self.is_contested);
        self.awaits_choice |= keeps_edits && is_news;
        // An unchanged text keeps its `Arc`, by which `View::current` knows that its spans are
        // valid.
        self.set_text(if keeps_edits || *self.source.text == *self.text {
            self.text.clone()
        } else {
            self.source.text.as_str().into()
        });
        match (is_news, keeps_edits) {
            (false, _) => Reload::Unchanged,
            (true, false) => Reload::Changed,
            (true, true) => Reload::Conflict,
        }
    }

    /// Shows the version on disk. The unsaved text must have been set aside.
    pub fn take_theirs(&mut self) {
        self.is_contested = false;
        self.set_text(self.source.text.as_str().into());
    }

    /// Records that the next text comes from `leftover`.
    pub fn restore(&mut self, leftover: Leftover) {
        self.is_contested |= leftover.is_overtaken;
        self.edited_since = Some(match leftover.is_overtaken {
            true => leftover.unsaved.since,
            false => SystemTime::now(),
        });
        self.restored = Some(Arc::new(leftover));
    }

    /// Returns the part of a save that waits for the disk. Its result is for `finish_saving`.
    pub fn start_saving(&mut self) -> Result<impl FnOnce() -> Saved + use<>, String> {
        let path = self.path.clone();
        let path = path.ok_or("the text came from a pipe, so it has no file")?;
        let bytes = self.source.encode(&self.text)?;
        let source = Source::decode(&bytes).map_err(|fault| fault.message)?;
        let contested = self.bytes.clone().filter(|_| self.is_contested);
        let (rescue, text, restored) = (
            self.rescue.clone(),
            self.text.clone(),
            self.restored.clone(),
        );
        self.is_saving = true;
        Ok(move || {
            let mut theirs = None;
            let written = save::writing().and_then(|_writing| {
                let kept = contested.map(|contested| rescue.write(&contested));
                theirs = kept.transpose().map_err(std::io::Error::other)?;
                save::write(&path, &bytes, Some(&rescue))
            });
            if written.is_ok() {
                rescue.note_saved(&text);
                restored.inspect(|leftover| _ = leftover.remove());
            }
            Saved {
                source,
                bytes,
                theirs,
                written: written.map_err(|error| error.to_string()),
            }
        })
    }

    /// Returns where someone else's version went, if this save replaced one.
    pub fn finish_saving(&mut self, saved: Saved) -> Result<Option<PathBuf>, String> {
        self.is_saving = false;
        self.is_contested &= saved.theirs.is_none();
        saved.written?;
        (self.source, self.bytes, self.fault) = (saved.source, Some(saved.bytes), None);
        (self.is_new, self.is_contested) = (false, false);
        (self.edited_since, self.restored) = (None, None);
        // Whatever was typed meanwhile is unsaved.
        self.set_text(self.text.clone());
        Ok(saved.theirs)
    }
}

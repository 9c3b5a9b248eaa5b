//! The script on disk. Only a version that was read, and is still there unchanged, is ever written over.

use super::places::Places;
use super::rescue::{Contents, Leftover, Rescue, Unsaved};
use super::save;
use crate::input::{Diagnostic, LineIndex, Source};
use crate::prover::MAX_SCRIPT_BYTES;
use crate::system::files::open_regular;
use crate::text::printable;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// The bytes of a file, `None` if there is none, or why it cannot be read.
type Bytes = Result<Option<Vec<u8>>, String>;

pub struct ScriptFile {
    path: Option<PathBuf>,
    /// What was last seen there.
    seen: Bytes,
    /// Its encoding and line ends, which a save keeps.
    source: Source,
    /// The version on disk is damaged, or is not the one that the steps on screen come from.
    pub is_foreign: bool,
    /// Where a save has gone instead, and what it wrote.
    spare: Option<(PathBuf, Vec<u8>)>,
    pub is_saving: bool,
    pub rescue: Rescue,
    /// What `rescue` holds.
    unsaved: Option<Unsaved>,
    /// The recovery file that the user has restored. It stays on disk until the steps are saved.
    pub restored: Option<Leftover>,
}

/// Where a save went, and why not to the script itself.
pub struct Written {
    path: PathBuf,
    bytes: Vec<u8>,
    obstacle: Option<String>,
}

fn contents(path: &Path) -> Bytes {
    let mut bytes = Vec::new();
    match open_regular(path).and_then(|file| {
        file.take(MAX_SCRIPT_BYTES as u64 * 4)
            .read_to_end(&mut bytes)
    }) {
        Ok(_) => Ok(Some(bytes)),
        Err(error) if [ErrorKind::NotFound, ErrorKind::InvalidFilename].contains(&error.kind()) => {
            Ok(None)
        }
        Err(error) => Err(format!("cannot read it: {error}")),
    }
}

fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let _writing = save::writing()?;
    save::write(path, bytes, None)
}

/// The first of `PATH.new`, `PATH.new.2` and so on that does not exist.
fn unused(path: &Path) -> PathBuf {
    let first = path.with_added_extension("new");
    let numbered = (2..).map(|n| first.with_added_extension(n.to_string()));
    let mut all = [first.clone()].into_iter().chain(numbered);
    all.find(|path| path.symlink_metadata().is_err())
        .unwrap_or_default()
}

impl ScriptFile {
    pub fn new(path: Option<PathBuf>) -> Self {
        let places = Places::usual(path.clone().unwrap_or("stdin.trs.script".into()));
        Self {
            rescue: Rescue::of(Contents::Script, places),
            unsaved: None,
            restored: None,
            path,
            seen: Ok(None),
            source: Source::default(),
            is_foreign: false,
            spare: None,
            is_saving: false,
        }
    }

    /// Sets the script that a recovery file should hold, or none.
    pub fn hold(&mut self, text: Option<String>) {
        if text.as_deref() != self.unsaved.as_ref().map(|it| &*it.text) {
            let since = self
                .unsaved
                .take()
                .map_or_else(SystemTime::now, |it| it.since);
            self.unsaved = text.map(|text| Unsaved {
                text: text.into(),
                since,
            });
            self.rescue.hold(self.unsaved.clone());
        }
    }

    pub fn name(&self) -> String {
        let name = self
            .path
            .as_deref()
            .and_then(Path::file_name)
            .unwrap_or_default();
        printable(&name.to_string_lossy())
    }

    /// The text, if the file has changed since it was last seen. It is `Ok(None)` if the file is gone.
    pub fn news(&mut self) -> Option<Result<Option<String>, Diagnostic>> {
        let now = contents(self.path.as_ref().filter(|_| !self.is_saving)?);
        (now != self.seen).then_some(())?;
        self.seen = now;
        Some(match &self.seen {
            Err(why) => Err(Diagnostic::error(0..0, why)),
            Ok(None) => Ok(None),
            Ok(Some(bytes)) => Source::decode(bytes).map(|source| {
                self.source = source;
                Some(self.source.text.clone())
            }),
        })
    }

    /// `fault` with its place in the text that `news` last gave.
    pub fn locate(&self, fault: &Diagnostic) -> String {
        let text = &self.source.text;
        let (line, column) = LineIndex::new(text).locate(text, fault.span.start);
        format!(
            "{}:{}:{}: {}",
            self.name(),
            line + 1,
            column + 1,
            fault.message
        )
    }

    /// Returns the part of a save that waits for the disk. Where the script must not or cannot be replaced, the
    /// text goes to a new file beside it, or else in the working folder.
    pub fn start_saving(
        &mut self,
        text: &str,
    ) -> Result<impl FnOnce() -> Result<Written, String> + use<>, String> {
        let path = self
            .path
            .clone()
            .ok_or("the rules came from a pipe; --script names a file for the steps")?;
        if text.len() > MAX_SCRIPT_BYTES {
            return Err("the script would be larger than the limit of 1 MiB".into());
        }
        let bytes = self.source.encode(text).unwrap_or_else(|_| text.into());
        let (seen, is_foreign, spare) = (self.seen.clone(), self.is_foreign, self.spare.clone());
        let (restored, rescue) = (self.restored.take(), self.rescue.clone());
        let held = self.unsaved.as_ref().map(|it| it.text.clone());
        let held = held.filter(|held| **held == *text);
        self.is_saving = true;
        let save = move || {
            let obstacle = match is_foreign || contents(&path) != seen {
                true => "is left as it is".to_owned(),
                false => match write(&path, &bytes) {
                    Ok(()) => {
                        return Ok(Written {
                            path,
                            bytes,
                            obstacle: None,
                        });
                    }
                    Err(error) => format!("cannot be written: {error}"),
                },
            };
            let own = spare
                .filter(|(spare, old)| contents(spare).is_ok_and(|now| now.as_ref() == Some(old)));
            let nearby = unused(path.file_name().unwrap_or_default().as_ref());
            let mut places = own
                .map(|(spare, _)| spare)
                .into_iter()
                .chain([unused(&path), nearby]);
            match places.find(|place| write(place, &bytes).is_ok()) {
                Some(path) => Ok(Written {
                    path,
                    bytes,
                    obstacle: Some(obstacle),
                }),
                None => Err(format!(
                    "the script {obstacle}, and no other file can be written"
                )),
            }
        };
        Ok(move || {
            let written = save()?;
            held.inspect(|text| rescue.note_saved(text));
            restored.inspect(|leftover| _ = leftover.remove());
            Ok(written)
        })
    }

    /// Returns what the user should know, if the save did not go to the script itself.
    pub fn finish_saving(
        &mut self,
        written: Result<Written, String>,
    ) -> Result<Option<String>, String> {
        self.is_saving = false;
        let Written {
            path,
            bytes,
            obstacle,
        } = written?;
        let Some(obstacle) = obstacle else {
            self.seen = Ok(Some(bytes));
            return Ok(None);
        };
        let note = printable(&format!(
            "Your steps are in {}; {} {obstacle}",
            path.display(),
            self.name()
        ));
        self.spare = Some((path, bytes));
        Ok(Some(note))
    }
}

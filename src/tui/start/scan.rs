//! Finds the systems in a folder, off the interface's thread.

use crate::input::Syntax;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

/// A scan ends after this many files, and the list's title says so.
pub const MAX_FILES: usize = 20_000;
/// Nearby files are those of the working folder and of its subfolders.
const NEARBY_DEPTH: usize = 2;
const REPORT_INTERVAL: Duration = Duration::from_millis(100);
/// Enough to fill a screen.
const HEAD_BYTES: u64 = 16 << 10;

/// Something that the list offers.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Entry {
    /// With its size and time, so that a changed file is another entry and is proved again.
    File(PathBuf, u64, Option<SystemTime>),
    /// A name and a text.
    Example(&'static str, &'static str),
}

impl Entry {
    /// The start of the text.
    pub fn head(&self) -> String {
        match self {
            Entry::File(path, ..) => head(path),
            Entry::Example(_, text) => (*text).into(),
        }
    }
}

fn head(path: &Path) -> String {
    let mut bytes = Vec::new();
    // Opening a pipe that has taken the file's place would block.
    if path.is_file() {
        let _ = std::fs::File::open(path)
            .and_then(|file| file.take(HEAD_BYTES).read_to_end(&mut bytes));
    }
    if bytes.len() as u64 == HEAD_BYTES {
        // Half a character would make UTF-8 look like another encoding.
        let is_whole = |end: &usize| end.is_multiple_of(2) && bytes[*end] & 0xc0 != 0x80;
        bytes.truncate((0..bytes.len()).rfind(is_whole).unwrap_or(0));
    }
    crate::input::Source::decode(&bytes).map_or_else(|_| String::new(), |source| source.text)
}

/// Reports all that it has found from time to time, and `true` with the last report. It ends when
/// `report` returns false. A folder's own files come before those of its subfolders.
pub fn scan(folder: &Path, is_nearby: bool, report: impl Fn(Vec<Entry>, bool) -> bool) {
    let walk = walkdir::WalkDir::new(folder)
        .follow_links(true)
        .max_depth(if is_nearby { NEARBY_DEPTH } else { usize::MAX })
        .sort_by_key(|entry| (entry.file_type().is_dir(), entry.file_name().to_owned()))
        .into_iter()
        .filter_entry(|entry| {
            entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
        });
    let (mut found, mut reported) = (Vec::new(), Instant::now());
    for entry in walk.flatten() {
        let is_system = entry.file_type().is_file()
            && match Syntax::of_path(entry.path()) {
                // Most XML files in an arbitrary folder are not rewrite systems.
                Some(Syntax::Xtc) if is_nearby => head(entry.path()).contains("<trs"),
                syntax => syntax.is_some(),
            };
        if is_system && let Ok(metadata) = entry.metadata() {
            found.push(Entry::File(
                entry.into_path(),
                metadata.len(),
                metadata.modified().ok(),
            ));
        }
        if found.len() == MAX_FILES {
            break;
        }
        if reported.elapsed() >= REPORT_INTERVAL {
            if !report(found.clone(), false) {
                return;
            }
            reported = Instant::now();
        }
    }
    report(found, true);
}

//! The TSV file of `batch`. Columns are only ever added at the end, so older files can be resumed.

use super::{Abort, output};
use crate::trs::OrderedMap;
use std::fs::{self, File, OpenOptions};
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};

const HEADER: &str = "file\tverdict\tseconds\tdetail\n";

pub const UNSUPPORTED: &str = "UNSUPPORTED";

/// A cell that holds no tab, line break or terminal escape, and from which `bytes` can be recovered.
pub fn escape(bytes: &[u8]) -> String {
    let mut cell = String::new();
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            // A spreadsheet would run a cell that starts like a formula.
            let starts_formula = cell.is_empty() && "=+-@".contains(c);
            match c {
                '\\' | '\t' | '\n' | '\r' => cell.extend(c.escape_default()),
                _ if starts_formula
                    || cell.is_empty() && c == '"'
                    || crate::text::printable_char(c) != c =>
                {
                    cell.extend(c.escape_unicode())
                }
                _ => cell.push(c),
            }
        }
        cell.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02x}")));
    }
    cell
}

pub struct Results {
    sink: Box<dyn Write + Send>,
    path: Option<PathBuf>,
    /// The verdict of each file that has a row, by its escaped name.
    verdicts: OrderedMap<String, String>,
}

impl Results {
    pub fn open(path: Option<&Path>, resume: bool) -> Result<Self, Abort> {
        let Some(path) = path.filter(|path| resume || path.as_os_str() != "-") else {
            output::print(HEADER)?;
            return Ok(Self {
                sink: Box::new(std::io::stdout()),
                path: None,
                verdicts: OrderedMap::default(),
            });
        };
        let failed = |error| output::cannot_write(path.display(), &error);
        let mut file = OpenOptions::new()
            .read(true)
            .append(true)
            .create(true)
            .open(path)
            .map_err(failed)?;
        let mut old = Vec::new();
        if path.is_file() {
            // Some cluster file systems have no locks, so only a lock that is held is an error.
            if let Err(fs::TryLockError::WouldBlock) = file.try_lock() {
                return Err(Abort::usage(format!(
                    "another `lpo-tui batch` is writing {}",
                    path.display()
                )));
            }
            file.read_to_end(&mut old).map_err(failed)?;
        }
        if !old.is_empty() && !resume {
            return Err(Abort::usage(format!(
                "{} exists; pass --resume to continue it, or remove it",
                path.display()
            )));
        }
        // An interrupted run may have left half a row.
        let whole = old
            .iter()
            .rposition(|&byte| byte == b'\n')
            .map_or(0, |end| end + 1);
        let text = String::from_utf8_lossy(&old[..whole]);
        if !text
            .trim_start_matches('\u{feff}')
            .starts_with("file\tverdict\t")
            && !HEADER.as_bytes().starts_with(&old)
        {
            return Err(Abort::usage(format!(
                "{} does not hold results of `lpo-tui batch`",
                path.display()
            )));
        }
        let cells = |row: &str| {
            row.split('\t')
                .next()
                .map(String::from)
                .zip(row.split('\t').nth(1).map(String::from))
        };
        let verdicts = text.lines().skip(1).filter_map(cells).collect();
        if whole < old.len() {
            file.set_len(whole as u64)
                .and_then(|()| file.rewind())
                .map_err(failed)?;
        }
        if whole == 0 {
            file.write_all(HEADER.as_bytes()).map_err(failed)?;
        }
        Ok(Self {
            sink: Box::new(file),
            path: Some(path.to_owned()),
            verdicts,
        })
    }

    /// Whether a file need not be tried again. An UNSUPPORTED one may get an answer from a later
    /// release or other options, and an ERROR may come from a prover that was killed.
    pub fn is_settled(&self, file: &str) -> bool {
        self.verdicts
            .get(file)
            .is_some_and(|verdict| ![UNSUPPORTED, "ERROR"].contains(&verdict.as_str()))
    }

    pub fn add(
        &mut self,
        file: String,
        verdict: &str,
        seconds: f64,
        detail: &str,
    ) -> Result<(), Abort> {
        let row = format!(
            "{file}\t{verdict}\t{seconds:.3}\t{}\n",
            escape(detail.as_bytes())
        );
        let written = match (
            self.verdicts.insert(file.clone(), verdict.into()),
            &self.path,
        ) {
            (Some(old), _) if old == verdict => Ok(()),
            (Some(_), Some(path)) => {
                replace_row(path, &file, &row).map(|new| self.sink = Box::new(new))
            }
            _ => self
                .sink
                .write_all(row.as_bytes())
                .and_then(|()| self.sink.flush()),
        };
        written.map_err(|error| output::cannot_write("a row", &error))
    }

    pub fn summary(&self) -> String {
        let tally = |verdict: &str| {
            self.verdicts
                .values()
                .filter(|found| *found == verdict)
                .count()
        };
        let counts = ["YES", "NO", "MAYBE", UNSUPPORTED, "ERROR"]
            .map(|verdict| format!("{} {verdict}", tally(verdict)));
        format!(
            "{}: {}",
            crate::text::count(self.verdicts.len(), "file"),
            counts.join(", ")
        )
    }
}

/// Replaces the row of `file` by `row`, and returns the new file, open at its end. The new file takes
/// the place of the old atomically, so an interruption loses no row.
fn replace_row(path: &Path, file: &str, row: &str) -> std::io::Result<File> {
    let path = path.canonicalize()?;
    let (old, start) = (fs::read(&path)?, format!("{file}\t"));
    let mut lines: Vec<&[u8]> = old.split_inclusive(|&byte| byte == b'\n').collect();
    match lines
        .iter_mut()
        .skip(1)
        .rfind(|line| line.starts_with(start.as_bytes()))
    {
        Some(line) => *line = row.as_bytes(),
        None => lines.push(row.as_bytes()),
    }
    let mut new = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    new.write_all(&lines.concat())?;
    new.as_file()
        .set_permissions(path.metadata()?.permissions())?;
    // The lock stays with the old file.
    let _ = new.as_file().try_lock();
    Ok(new.persist(path)?)
}

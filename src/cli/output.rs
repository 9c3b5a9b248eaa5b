//! Writes to stdout, stderr and `--output` without panicking when that fails.

use super::Abort;
use std::io::{ErrorKind, Write};
use std::path::Path;

pub fn cannot_write(target: impl std::fmt::Display, error: &std::io::Error) -> Abort {
    match error.kind() {
        // The program that reads our output has closed it, as `head` does. That is no error.
        ErrorKind::BrokenPipe => Abort {
            status: 0,
            message: String::new(),
        },
        _ => Abort::usage(format!("cannot write {target}: {error}")),
    }
}

pub fn print(text: impl AsRef<[u8]>) -> Result<(), Abort> {
    let mut stdout = std::io::stdout().lock();
    stdout
        .write_all(text.as_ref())
        .and_then(|()| stdout.flush())
        .map_err(|error| cannot_write("to stdout", &error))
}

pub fn note(text: impl std::fmt::Display) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

/// A file, or stdout.
pub struct Destination<'a>(pub Option<&'a Path>);

impl<'a> Destination<'a> {
    /// Refuses a path that cannot be written, or that is the input, before the search starts.
    pub fn new(output: Option<&'a Path>, input: &Path) -> Result<Self, Abort> {
        let Some(path) = output.filter(|path| path.as_os_str() != "-") else {
            return Ok(Self(None));
        };
        if path
            .canonicalize()
            .is_ok_and(|path| input.canonicalize().is_ok_and(|input| input == path))
        {
            return Err(Abort::usage(format!(
                "--output would overwrite the input {}",
                input.display()
            )));
        }
        if path.is_dir()
            || path
                .parent()
                .is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir())
        {
            return Err(Abort::usage(format!(
                "cannot write {}: it is a folder, or its folder does not exist",
                path.display()
            )));
        }
        Ok(Self(Some(path)))
    }

    /// Says why there is no certificate. One from an earlier run must not pass for this one's.
    pub fn without_certificate(&self, why: &str) -> Result<(), Abort> {
        note(format_args!("warning: {why}"));
        match self.0.is_some_and(Path::exists) {
            true => self.write(""),
            false => Ok(()),
        }
    }

    pub fn write(&self, document: &(impl AsRef<[u8]> + ?Sized)) -> Result<(), Abort> {
        match self.0 {
            Some(path) => {
                std::fs::write(path, document).map_err(|error| cannot_write(path.display(), &error))
            }
            None => print(document),
        }
    }
}

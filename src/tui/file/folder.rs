//! The path of the working folder. A process stays in the folder that it started in even when that
//! is deleted and made again, as `git checkout` does, and every relative path then fails.

use std::env;
use std::path::PathBuf;

#[derive(Clone)]
pub struct WorkingFolder(Option<PathBuf>);

impl WorkingFolder {
    pub fn current() -> Self {
        Self(env::current_dir().ok())
    }

    /// Moves to whichever folder now has the name. While none has, the process stays where it is.
    pub fn reenter(&self) {
        let _ = self.0.as_ref().map(env::set_current_dir);
    }
}

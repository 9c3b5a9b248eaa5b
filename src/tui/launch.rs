//! What the command line asks of the explorer.

use crate::problem::RewriteStrategy;
use crate::prover::Settings;
use std::path::PathBuf;
use std::time::Duration;

/// What the list of files shows.
pub struct Listing {
    /// `None` for the files nearby, and the examples.
    pub folder: Option<PathBuf>,
    /// The options of `batch-row`, which proves each file, without a time limit. `None` if the list must
    /// give no verdict away.
    pub options: Option<Vec<String>>,
}

#[derive(Clone)]
pub struct Launch {
    /// `None` for input from a pipe, which is `piped`. With neither, the list of files comes first.
    /// With both, the file does not exist yet, and starts as `piped`.
    pub path: Option<PathBuf>,
    pub piped: Option<Vec<u8>>,
    /// The line of the file to start at, counted from 1.
    pub line: Option<usize>,
    pub settings: Settings,
    /// The strategy that the user asks for, unless the file states one.
    pub strategy: RewriteStrategy,
    pub ignore_goal: bool,
    pub goal: crate::problem::Goal,
    pub shown: Option<crate::input::Shown>,
    pub timeout: Duration,
    pub pins: Vec<String>,
    /// The script, unless it is the one beside the file.
    pub script: Option<PathBuf>,
    pub theme: Option<String>,
    pub ascii: bool,
    pub mouse: bool,
}

impl Launch {
    /// `None` for input from a pipe, unless a script was named.
    pub fn script_path(&self) -> Option<PathBuf> {
        let beside = || Some(self.path.as_ref()?.with_added_extension("script"));
        self.script.clone().or_else(beside)
    }
}

//! Errors and warnings, with their places.

use crate::input::{Diagnostic, Kind, LineIndex, System};
use std::fmt;

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is malformed, or past a limit.
    Invalid,
    /// The input has general equations, sorts, higher-order or probabilistic rules, a complexity
    /// goal, or a combination such as weak rules under a strategy.
    Unsupported,
    /// The answer cannot be written in the format asked for.
    NoDocument,
}

/// Why there is no answer, or no document.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    location: Option<(usize, usize)>,
}

impl Error {
    pub(super) fn new(kind: ErrorKind, message: String) -> Self {
        Self {
            kind,
            message,
            location: None,
        }
    }

    pub(super) fn located(fault: Diagnostic, text: &str) -> Self {
        let kind = if fault.kind == Kind::Unsupported {
            ErrorKind::Unsupported
        } else {
            ErrorKind::Invalid
        };
        Self {
            kind,
            message: fault.summary(),
            location: Some(location(&fault, &LineIndex::new(text), text)),
        }
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The line and the column in the input, both counted from 1.
    pub fn location(&self) -> Option<(usize, usize)> {
        self.location
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.location
            .map_or(Ok(()), |(line, column)| write!(f, "{line}:{column}: "))?;
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// A sign that the input does not say what its author meant, such as a forgotten variable, or
/// a note on what was assumed in reading it.
///
/// ```
/// let answer = lpo_tui::prove("(VAR x)\n(RULES f(x,y) -> f(y,x))", &Default::default())?;
/// let warning = &answer.located_warnings()[0];
/// assert_eq!(warning.location(), (2, 12));
/// assert!(warning.message().contains("`y`"));
/// # Ok::<(), lpo_tui::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    message: String,
    location: (usize, usize),
}

impl Warning {
    pub(super) fn all(system: &System, text: &str) -> Vec<Self> {
        let lines = std::cell::LazyCell::new(|| LineIndex::new(text));
        let located = |warning: &Diagnostic| Self {
            message: warning.message.clone(),
            location: location(warning, &lines, text),
        };
        let mut all = Vec::from_iter(system.notes.iter().chain(&system.warnings).map(located));
        all.sort_by_key(Self::location);
        all
    }

    /// One sentence, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The line and the column in the input, both counted from 1.
    pub fn location(&self) -> (usize, usize) {
        self.location
    }
}

fn location(fault: &Diagnostic, lines: &LineIndex, text: &str) -> (usize, usize) {
    let (line, column) = lines.locate(text, fault.span.start);
    (line + 1, column + 1)
}

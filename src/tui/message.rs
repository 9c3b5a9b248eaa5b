//! What other threads tell the interface.

use super::analysis::{Analysis, Parsed};
use super::diagnosis::Progress;
use crate::explanation::{Alternative, Finding};
use crate::input::Diagnostic;
use crate::inspection::Inspection;
use std::sync::Arc;

/// Each number is the generation of the run that sent the message. See `background`.
pub enum Message {
    Input(Vec<crossterm::event::Event>),
    Disk,
    /// Background work has a result that a screen must fetch.
    Wake,
    /// Work is still going on, so the status line must be drawn again.
    Tick,
    /// The process was stopped, and is in the foreground again.
    Continued,
    Parsed(usize, Result<Box<Parsed>, Diagnostic>),
    Analysed(usize, Arc<Analysis>),
    Found(usize, Finding),
    Explained(usize, Vec<Alternative>),
    Diagnosed(usize, Progress),
    Inspected(usize, Arc<Inspection>),
    /// Whether the checker has accepted the rules as convergent.
    Converged(usize, bool),
}

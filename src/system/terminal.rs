//! The terminal's modes, and output that takes no lock and allocates nothing.

use super::suspending::is_in_background;
use rustix::{stdio, termios};

/// The settings of the terminal's driver, such as echo and line editing.
pub struct Modes(Option<termios::Termios>);

impl Modes {
    pub fn current() -> Self {
        Self(termios::tcgetattr(stdio::stdout()).ok())
    }

    /// Does nothing in a background job, which the system would stop for it.
    pub fn restore(&self) {
        if let Some(modes) = self.0.as_ref().filter(|_| !is_in_background()) {
            let _ = termios::tcsetattr(stdio::stdout(), termios::OptionalActions::Now, modes);
        }
    }
}

pub fn write_to_stdout_without_lock(bytes: &[u8]) {
    let _ = rustix::io::write(stdio::stdout(), bytes);
}

pub fn write_to_stderr_without_lock(text: &str) {
    let _ = rustix::io::write(stdio::stderr(), text.as_bytes());
}

//! Takes the terminal's modes, and gives them back. Any thread may do the latter, so whoever
//! changes them or draws holds the lock on standard output.

use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{
    EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use crossterm::{cursor, execute};
use rustix::{process, termios};
use std::io::{self, Write, stdout};
use std::sync::atomic::{AtomicBool, Ordering};

static OWNED: AtomicBool = AtomicBool::new(false);

/// False while the shell or an outside editor has the terminal.
pub fn is_owned() -> bool {
    OWNED.load(Ordering::SeqCst)
}

/// A job in the background is stopped if it changes the terminal's modes.
pub fn is_in_background() -> bool {
    termios::tcgetpgrp(stdout()).is_ok_and(|group| group != process::getpgrp())
}

pub fn enter(mouse: bool) -> io::Result<()> {
    let mut out = stdout().lock();
    // The shell resets the modes of a stopped job, while crossterm believes that they still hold.
    disable_raw_mode()?;
    enable_raw_mode()?;
    OWNED.store(true, Ordering::SeqCst);
    execute!(out, EnterAlternateScreen, EnableBracketedPaste)?;
    set_mouse(mouse)
}

pub fn set_mouse(on: bool) -> io::Result<()> {
    if on {
        execute!(stdout(), EnableMouseCapture)
    } else {
        execute!(stdout(), DisableMouseCapture)
    }
}

fn switch_off(out: &mut impl Write) -> io::Result<()> {
    execute!(
        out,
        DisableMouseCapture,
        DisableBracketedPaste,
        LeaveAlternateScreen,
        cursor::Show
    )
}

pub fn leave() {
    let mut out = stdout().lock();
    if OWNED.swap(false, Ordering::SeqCst) {
        let _ = switch_off(&mut out);
        if !is_in_background() {
            let _ = disable_raw_mode();
        }
    }
}

/// What `leave` does, made ready for a moment at which no lock can be taken and nothing allocated.
pub struct Reset {
    sequence: Vec<u8>,
    modes: Option<termios::Termios>,
}

impl Reset {
    /// Takes the terminal's present modes as those to go back to.
    pub fn prepare() -> Self {
        let mut sequence = Vec::new();
        let _ = switch_off(&mut sequence);
        let modes = termios::tcgetattr(stdout()).ok();
        Self { sequence, modes }
    }

    /// Lets no further frame begin. `None` if the terminal has been given back already.
    pub fn disown(&self) -> Option<&Self> {
        OWNED.swap(false, Ordering::SeqCst).then_some(self)
    }

    pub fn apply(&self) {
        let terminal = rustix::stdio::stdout();
        let _ = rustix::io::write(terminal, &self.sequence);
        if let Some(modes) = self.modes.as_ref().filter(|_| !is_in_background()) {
            let _ = termios::tcsetattr(terminal, termios::OptionalActions::Now, modes);
        }
    }
}

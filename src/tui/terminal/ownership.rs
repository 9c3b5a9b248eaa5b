//! Switches the terminal to the explorer's modes, and back. Any thread may switch back, so a thread
//! that changes the modes or draws holds the lock on standard output.

use crate::system::suspending::is_in_background;
use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{
    EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use crossterm::{cursor, execute};
use std::io::{self, Write, stdout};
use std::sync::atomic::{AtomicBool, Ordering};

static OWNED: AtomicBool = AtomicBool::new(false);

/// False while the shell or an outside editor has the terminal.
pub fn is_owned() -> bool {
    OWNED.load(Ordering::SeqCst)
}

/// Lets no further frame begin. Returns whether the terminal still has to be restored.
pub fn disown() -> bool {
    OWNED.swap(false, Ordering::SeqCst)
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

pub fn switch_off(out: &mut impl Write) -> io::Result<()> {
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
    if disown() {
        let _ = switch_off(&mut out);
        if !is_in_background() {
            let _ = disable_raw_mode();
        }
    }
}

//! Job control: stopping the process, and knowing whether the shell has the terminal.

use rustix::process::{self, Signal};
use rustix::termios;
use std::io::{self, stdout};
use std::time::Duration;

/// No signal says that a running job has come to the foreground, so it has to poll.
const FOREGROUND_POLL: Duration = Duration::from_millis(100);

/// A job in the background is stopped if it changes the terminal's modes.
pub fn is_in_background() -> bool {
    termios::tcgetpgrp(stdout()).is_ok_and(|group| group != process::getpgrp())
}

pub(super) fn wait_for_foreground() {
    while is_in_background() {
        std::thread::sleep(FOREGROUND_POLL);
    }
}

/// A shell with job control runs each job in a process group of its own. Without such a shell, as
/// when a terminal starts the program directly, nothing would continue a stopped process.
pub(super) fn can_be_continued() -> bool {
    process::getsid(None).is_ok_and(|session| session != process::getpgrp())
}

/// Calls `release_terminal` and stops the whole job, as the terminal would on Ctrl-Z. Stopping this
/// process alone is not enough: the shell may be waiting for `make` or a script that started it.
///
/// The signal is SIGSTOP. SIGTSTP would reach this process's own handler first, and if the shell
/// continued the job before the handler had stopped the process, it would stay stopped for good.
pub fn suspend(release_terminal: impl FnOnce()) -> io::Result<()> {
    if can_be_continued() {
        release_terminal();
        process::kill_current_process_group(Signal::STOP)?;
    }
    Ok(())
}

//! Signals from outside, and a terminal that closes, as events.

use super::suspending::{can_be_continued, wait_for_foreground};
use rustix::event::{PollFd, PollFlags, poll};
use signal_hook::consts::signal::*;
use signal_hook::iterator::Signals;
use std::io::{self, stdout};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// The signals from outside that end a process unless it handles them.
const FATAL: [i32; 8] = [
    SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGXCPU, SIGALRM, SIGUSR1, SIGUSR2,
];

/// A signal that ends the process.
#[derive(Clone, Copy)]
pub struct Signal(i32);

impl Signal {
    /// The terminal has closed.
    pub const HANG_UP: Self = Self(SIGHUP);

    /// Whether a key such as Ctrl-C sends it, to every process of the job.
    pub fn comes_from_a_key(self) -> bool {
        matches!(self.0, SIGINT | SIGQUIT)
    }

    /// Ends the process as if it had no handler, so that its parent sees the signal.
    pub fn end_process(self) -> ! {
        let _ = signal_hook::low_level::emulate_default_handler(self.0);
        std::process::exit(128 + self.0)
    }
}

pub enum Event {
    /// The process goes on unless the listener calls `Signal::end_process`.
    Fatal(Signal),
    /// The process stops as soon as the listener returns.
    Stopping,
    /// The process was stopped, and is in the foreground again.
    Continued,
}

/// Calls `listener`, on other threads, for the rest of the process's life.
pub fn listen(listener: impl Fn(Event) + Clone + Send + 'static) -> io::Result<()> {
    // The iterator does not report signals in their order, so this records which came last.
    let latest = Arc::new(AtomicUsize::new(0));
    for signal in [SIGTSTP, SIGCONT] {
        signal_hook::flag::register_usize(signal, latest.clone(), signal as usize)?;
    }
    let mut signals = Signals::new(FATAL.iter().chain(&[SIGTSTP, SIGCONT, SIGXFSZ]))?;
    let on_close = listener.clone();
    thread::spawn(move || {
        let should_stop = || latest.load(Ordering::SeqCst) == SIGTSTP as usize;
        for signal in signals.forever() {
            match signal {
                SIGTSTP if can_be_continued() && should_stop() => {
                    listener(Event::Stopping);
                    // If the shell took the terminal while the listener changed its modes, the
                    // process has been stopped and continued already.
                    if should_stop() {
                        let _ = signal_hook::low_level::raise(SIGSTOP);
                    }
                }
                SIGTSTP => {}
                // The write that went past the limit on file sizes returns an error instead.
                SIGXFSZ => {}
                SIGCONT => {
                    let listener = listener.clone();
                    thread::spawn(move || {
                        wait_for_foreground();
                        listener(Event::Continued);
                    });
                }
                _ => listener(Event::Fatal(Signal(signal))),
            }
        }
    });
    // Not every closed terminal sends SIGHUP, and crossterm would poll such a terminal for ever.
    thread::spawn(move || {
        let terminal = stdout();
        let mut watched = [PollFd::new(&terminal, PollFlags::empty())];
        while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
        if watched[0].revents().contains(PollFlags::HUP) {
            on_close(Event::Fatal(Signal::HANG_UP));
        }
    });
    Ok(())
}

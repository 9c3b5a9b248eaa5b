//! Gives the terminal back however the process ends or stops, and rescues unsaved text.

use super::ownership::{is_in_background, is_owned, leave};
use crate::tui::file::RescueSlot;
use crate::tui::message::Message;
use rustix::event::{PollFd, PollFlags, poll};
use rustix::process::{self, Signal};
use signal_hook::consts::signal::*;
use signal_hook::iterator::Signals;
use std::io::{self, Write, stdout};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::Sender;
use std::thread;
use std::time::Duration;

/// No signal says that a running job has come to the foreground.
const FOREGROUND_POLL: Duration = Duration::from_millis(100);
/// The signals from outside that end a process unless it handles them.
const FATAL: [i32; 8] = [
    SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGXCPU, SIGALRM, SIGUSR1, SIGUSR2,
];

/// Saves unsaved text first, because the terminal may be gone or stuck. While the result lives,
/// no other thread can draw.
pub fn abandon(rescue: &RescueSlot) -> io::StdoutLock<'static> {
    let note = rescue.write_unsaved();
    let lock = stdout().lock();
    leave();
    note.inspect(|note| drop(writeln!(io::stderr(), "{note}")));
    lock
}

pub fn die_of(signal: i32, rescue: &RescueSlot) -> ! {
    let _lock = abandon(rescue);
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal)
}

/// A shell with job control runs each job in a group of its own. Without one, as when a terminal
/// starts us directly, nothing would ever continue us.
fn can_be_continued() -> bool {
    process::getsid(None).is_ok_and(|session| session != process::getpgrp())
}

/// Stops the whole job, as the terminal would on Ctrl-Z: the shell waits for `make` or a script
/// that started us, and not for us.
///
/// SIGSTOP stops us together with the rest. SIGTSTP would reach our own handler first, and the shell
/// could continue the job before that has stopped us, which would leave us stopped for good.
pub fn suspend() -> io::Result<()> {
    if can_be_continued() {
        leave();
        process::kill_current_process_group(Signal::STOP)?;
    }
    Ok(())
}

/// Answers a SIGTSTP from outside. `latest` is whichever of it and SIGCONT came last, which the
/// order in which signals are reported does not tell.
fn stop(latest: &AtomicUsize) {
    let is_wanted = || latest.load(Ordering::SeqCst) == SIGTSTP as usize;
    if is_wanted() {
        leave();
    }
    // Leaving can itself stop us, if the shell takes the terminal at that moment.
    if is_wanted() {
        let _ = signal_hook::low_level::raise(SIGSTOP);
    }
}

fn report_foreground(messages: Sender<Message>) {
    thread::spawn(move || {
        while is_in_background() {
            thread::sleep(FOREGROUND_POLL);
        }
        let _ = messages.send(Message::Continued);
    });
}

pub fn guard(rescue: &RescueSlot, messages: Sender<Message>) -> io::Result<()> {
    let (report, on_panic) = (std::panic::take_hook(), rescue.clone());
    std::panic::set_hook(Box::new(move |panic| {
        let _lock = abandon(&on_panic);
        report(panic);
        std::process::exit(101);
    }));
    let latest = Arc::new(AtomicUsize::new(0));
    for signal in [SIGTSTP, SIGCONT] {
        signal_hook::flag::register_usize(signal, latest.clone(), signal as usize)?;
    }
    let mut signals = Signals::new(FATAL.iter().chain(&[SIGTSTP, SIGCONT, SIGXFSZ]))?;
    let on_signal = rescue.clone();
    thread::spawn(move || {
        for signal in signals.forever() {
            match signal {
                SIGTSTP if can_be_continued() => stop(&latest),
                SIGTSTP => {}
                // The write that went past the limit on file sizes fails, and says so.
                SIGXFSZ => {}
                SIGCONT => report_foreground(messages.clone()),
                // Keys typed at an outside editor are meant for it.
                SIGINT | SIGQUIT if !is_owned() && !is_in_background() => {}
                _ => die_of(signal, &on_signal),
            }
        }
    });
    // Not every closed terminal sends SIGHUP, and crossterm would spin on it for ever.
    let on_close = rescue.clone();
    thread::spawn(move || {
        let terminal = stdout();
        let mut watched = [PollFd::new(&terminal, PollFlags::empty())];
        while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
        if watched[0].revents().contains(PollFlags::HUP) {
            die_of(SIGHUP, &on_close);
        }
    });
    Ok(())
}

//! Restores the terminal however the process ends or stops, and writes out unsaved text first.

use super::ownership::{disown, is_owned, leave, switch_off};
use crate::system::abort::on_abort;
use crate::system::signals::{self, Event, Signal};
use crate::system::suspending::is_in_background;
use crate::system::terminal::{Modes, write_to_stderr_without_lock, write_to_stdout_without_lock};
use crate::tui::file::RescueSlot;
use crate::tui::message::Message;
use std::io::{self, Write, stdout};
use std::sync::mpsc::Sender;
use std::time::Duration;

/// After an abort, the draft of the unsaved text gets at most this many pauses to reach the disk.
const PAUSES: usize = 20;
const PAUSE: Duration = Duration::from_millis(50);

/// Saves unsaved text first, because the terminal may be gone or stuck. While the result lives,
/// no other thread can draw.
pub fn abandon(rescue: &RescueSlot) -> io::StdoutLock<'static> {
    let note = rescue.write_unsaved();
    let lock = stdout().lock();
    leave();
    note.inspect(|note| drop(writeln!(io::stderr(), "{note}")));
    lock
}

pub fn end_by(signal: Signal, rescue: &RescueSlot) -> ! {
    let _lock = abandon(rescue);
    signal.end_process()
}

/// Handles panics, signals and aborts. Must be called before the terminal's modes are changed.
pub fn guard(rescue: &RescueSlot, messages: Sender<Message>) -> io::Result<()> {
    let (report, on_panic) = (std::panic::take_hook(), rescue.clone());
    std::panic::set_hook(Box::new(move |panic| {
        let _lock = abandon(&on_panic);
        report(panic);
        std::process::exit(101);
    }));
    let on_signal = rescue.clone();
    signals::listen(move |event| match event {
        Event::Stopping => leave(),
        Event::Continued => drop(messages.send(Message::Continued)),
        // Ctrl-C in an outside editor is meant for that editor.
        Event::Fatal(signal) if signal.comes_from_a_key() && !is_owned() && !is_in_background() => {
        }
        Event::Fatal(signal) => end_by(signal, &on_signal),
    })?;
    guard_against_abort(rescue.clone())
}

/// Does what `leave` does, but prepares it now, since after an abort nothing can be allocated.
fn guard_against_abort(rescue: RescueSlot) -> io::Result<()> {
    let (mut sequence, modes) = (Vec::new(), Modes::current());
    switch_off(&mut sequence)?;
    on_abort(move || {
        // A frame that is being drawn ends during the first pause.
        let was_owned = disown();
        let is_kept = (0..PAUSES).find_map(|_| {
            std::thread::sleep(PAUSE);
            rescue.is_kept()
        });
        if was_owned {
            write_to_stdout_without_lock(&sequence);
            modes.restore();
        }
        write_to_stderr_without_lock("lpo-tui was aborted, most likely for lack of memory.\n");
        if is_kept == Some(true) {
            let note = "The unsaved text will be offered when the file is next opened.\n";
            write_to_stderr_without_lock(note);
        }
    })
}

//! Gives the terminal back when the process aborts, as it does after a failed allocation or a
//! stack overflow.
//!
//! `abort` ends the process as soon as the handler of SIGABRT returns, and safe code cannot do any
//! work inside a handler. It can have the handler write to a pipe, though. That pipe is full, so the
//! aborting thread blocks there while another thread restores the terminal and ends the process.
//! Memory may be gone, and the aborting thread may hold any lock, so the other thread neither
//! allocates nor waits for a lock.

use super::ownership::Reset;
use crate::tui::file::RescueSlot;
use rustix::io::ioctl_fionbio;
use signal_hook::consts::SIGABRT;
use signal_hook::iterator::Signals;
use signal_hook::low_level::{emulate_default_handler, pipe};
use std::io::{self, Write};
use std::thread;
use std::time::Duration;

/// The wait for the last keys to reach the disk is so many pauses at most.
const PAUSES: usize = 20;
const PAUSE: Duration = Duration::from_millis(50);

/// Must be called before the terminal's modes are changed.
pub fn guard(rescue: RescueSlot) -> io::Result<()> {
    let (reset, mut signals) = (Reset::prepare(), Signals::new([SIGABRT])?);
    let (reader, mut writer) = io::pipe()?;
    ioctl_fionbio(&writer, true)?;
    for size in [4096, 1] {
        while writer.write(&[0; 4096][..size]).is_ok() {}
    }
    thread::Builder::new().spawn(move || {
        let _open = reader;
        signals.forever().next();
        // A frame that is being drawn ends during the first pause.
        let reset = reset.disown();
        let kept = (0..PAUSES).find_map(|_| {
            thread::sleep(PAUSE);
            rescue.is_kept()
        });
        reset.inspect(|reset| reset.apply());
        let say = |text: &str| _ = rustix::io::write(rustix::stdio::stderr(), text.as_bytes());
        say("lpo-tui was aborted, most likely for lack of memory.\n");
        if kept == Some(true) {
            say("The unsaved text will be offered when the file is next opened.\n");
        }
        let _ = emulate_default_handler(SIGABRT);
    })?;
    // Handlers run in the order of their registration, so the thread above has been woken by now.
    // Registering makes the pipe non-blocking, which is why that is undone last.
    pipe::register(SIGABRT, writer.try_clone()?)?;
    Ok(ioctl_fionbio(&writer, false)?)
}

//! Runs a last action when the process aborts, as it does after a failed allocation or a stack
//! overflow.
//!
//! `abort` ends the process as soon as the handler of SIGABRT returns, and safe code cannot do any
//! work inside a handler. It can have the handler write to a pipe, though. That pipe is full, so the
//! aborting thread blocks there while another thread runs the action and ends the process.

use rustix::io::ioctl_fionbio;
use signal_hook::consts::SIGABRT;
use signal_hook::iterator::Signals;
use signal_hook::low_level::{emulate_default_handler, pipe};
use std::io::{self, Write};
use std::thread;

/// Memory may be exhausted, and the aborting thread may hold any lock. So `action` must neither
/// allocate nor wait for a lock.
pub fn on_abort(action: impl FnOnce() + Send + 'static) -> io::Result<()> {
    let mut signals = Signals::new([SIGABRT])?;
    let (reader, mut writer) = io::pipe()?;
    ioctl_fionbio(&writer, true)?;
    for size in [4096, 1] {
        while writer.write(&[0; 4096][..size]).is_ok() {}
    }
    thread::Builder::new().spawn(move || {
        let _open = reader;
        signals.forever().next();
        action();
        let _ = emulate_default_handler(SIGABRT);
    })?;
    // Handlers run in the order of their registration, so the thread above is woken before this
    // handler blocks. Registering makes the pipe non-blocking, which is why that is undone last.
    pipe::register(SIGABRT, writer.try_clone()?)?;
    Ok(ioctl_fionbio(&writer, false)?)
}

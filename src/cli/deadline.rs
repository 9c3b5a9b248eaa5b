//! Enforces `--timeout` on work that does not check a budget, such as writing a huge document.

use super::Abort;
use crate::budget::Budget;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

/// How long after `--timeout` a search for a document may go on. This includes the time for checking.
pub const SEARCH_GRACE: Duration = Duration::from_millis(400);
/// How long after `--timeout` the process is ended. Freeing its memory can take up to 200 ms more.
pub const GRACE: Duration = Duration::from_millis(800);

/// Runs `work`. If that goes on too long after `budget` has ended, the process ends with `late`.
/// A document is written after `work`, so that none is left half written.
pub fn hold<T>(budget: &Budget, late: Abort, work: impl FnOnce() -> T) -> T {
    let (late, last) = (Arc::new(Mutex::new(Some(late))), budget.extended(GRACE));
    let armed = late.clone();
    let watch = move || {
        std::thread::sleep(last.remaining());
        // The lock is kept to the end, so the caller cannot go on to write its result.
        let armed = armed.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(abort) = &*armed {
            std::process::exit(abort.report().into());
        }
    };
    // If the thread cannot be started, the command may be late but is still right.
    let _ = std::thread::Builder::new()
        .stack_size(64 << 10)
        .spawn(watch);
    let result = work();
    *late.lock().unwrap_or_else(PoisonError::into_inner) = None;
    result
}

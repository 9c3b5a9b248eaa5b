//! Stacks deep enough to recurse over any term that the readers accept.
//!
//! Every thread that touches terms starts here. The memory is reserved, not used.

use std::thread::{Builder, JoinHandle};

const STACK_BYTES: usize = 256 << 20;

/// Runs `work` on this thread, on a deep stack.
pub fn deep<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_BYTES / 2, STACK_BYTES, work)
}

pub fn spawn<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> JoinHandle<T> {
    let thread = Builder::new().stack_size(STACK_BYTES).spawn(work);
    thread.expect("the system refused to start a thread")
}

//! Stacks deep enough to recurse over any term that the readers accept.
//!
//! Every thread that touches terms starts here. A stack is reserved, not used, but a limit on the
//! address space counts it all the same.

use std::thread::{Builder, JoinHandle};

/// Enough for the deepest term that the readers accept.
pub const DEEPEST_STACK: usize = 256 << 20;
/// Enough for the terms that a search derives from a system of small rules.
const SHALLOW_STACK: usize = 32 << 20;
/// The most that any recursion takes for one level of a term.
const STACK_PER_LEVEL: usize = 12 << 10;

/// Runs `work` on this thread, on a deep stack.
pub fn deep<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(DEEPEST_STACK / 2, DEEPEST_STACK, work)
}

/// Starts a thread that can handle any input.
pub fn spawn<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> JoinHandle<T> {
    let thread = Builder::new().stack_size(DEEPEST_STACK).spawn(work);
    thread.expect("the system refused to start a thread")
}

/// Starts a thread for a system whose terms are at most `depth` deep, unless the system refuses.
pub fn spawn_worker(depth: usize, work: impl FnOnce() + Send + 'static) -> bool {
    let stack = DEEPEST_STACK.min(SHALLOW_STACK + depth.saturating_mul(STACK_PER_LEVEL));
    Builder::new().stack_size(stack).spawn(work).is_ok()
}

/// Lets the interface go before this thread, and before those that it starts. Only Linux has a priority
/// for each thread.
pub fn give_way() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(5);
}

/// Runs `work` here and on further threads, up to `threads` in all, as far as the system grants them.
pub fn on_threads<T: Send>(threads: usize, work: impl Fn() -> T + Sync) -> Vec<T> {
    std::thread::scope(|scope| {
        let start = |_| {
            Builder::new()
                .stack_size(DEEPEST_STACK)
                .spawn_scoped(scope, &work)
                .ok()
        };
        let others: Vec<_> = (1..threads).map_while(start).collect();
        let own = work();
        let joined = others.into_iter().map(|other| {
            other
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        });
        [own].into_iter().chain(joined).collect()
    })
}

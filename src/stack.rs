//! Threads with stacks deep enough to recurse over any term that the readers accept.
//!
//! Every thread that touches terms starts here. A stack is reserved, not used, but a limit on the
//! address space counts it all the same. Under such a limit the stacks are smaller and fewer.

use crate::system::memory::{self, MIB, STACK_FRACTION};
use std::collections::VecDeque;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::Builder;
use std::time::Duration;

/// Enough for every recursion over the deepest term that the readers accept, even without optimisation.
const FULL_STACK: usize = 256 * MIB;
/// Enough for every walk over that term but the encoders', which stop when `is_nearly_full`.
const LEAST_STACK: usize = 32 * MIB;
/// The most that any recursion takes for one level of a term.
const STACK_PER_LEVEL: usize = 12 << 10;

/// Under a limit on the address space, the threads that `spawn` may have at once.
const FEW_THREADS: usize = 5;
/// Beside those there is the first thread, and there are two workers: one may be ending while the next starts.
const FEW_STACKS: usize = FEW_THREADS + 3;
const MANY_THREADS: usize = 16;
/// A thread that has had no task for this long ends, and frees its stack.
const IDLE_TIME: Duration = Duration::from_secs(2);

fn size() -> usize {
    let part = |limit| limit / STACK_FRACTION / FEW_STACKS;
    memory::reservable().map_or(FULL_STACK, |limit| {
        part(limit).clamp(LEAST_STACK, FULL_STACK)
    })
}

/// Whether this thread has too little stack left to follow a term further down.
pub fn is_nearly_full() -> bool {
    stacker::remaining_stack().is_some_and(|bytes| bytes < MIB)
}

/// Runs `work` on this thread, on a deep stack.
pub fn deep<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(size() / 2, size(), work)
}

type Task = Box<dyn FnOnce() + Send>;

struct Pool {
    waiting: VecDeque<Task>,
    threads: usize,
    idle: usize,
}

static POOL: Mutex<Pool> = Mutex::new(Pool {
    waiting: VecDeque::new(),
    threads: 0,
    idle: 0,
});
static TASK_OFFERED: Condvar = Condvar::new();

fn pool() -> MutexGuard<'static, Pool> {
    POOL.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `work` in the background, on a thread that can handle any input. Threads are reused, and while all
/// are busy the work waits for one. If the system refuses even the first thread, the caller does the work.
pub fn spawn(work: impl FnOnce() + Send + 'static) {
    let most = memory::reservable().map_or(MANY_THREADS, |_| FEW_THREADS);
    let mut pool = pool();
    let is_short = pool.waiting.len() >= pool.idle && pool.threads < most;
    if is_short && Builder::new().stack_size(size()).spawn(serve).is_ok() {
        pool.threads += 1;
    }
    if pool.threads == 0 {
        drop(pool);
        return work();
    }
    pool.waiting.push_back(Box::new(work));
    TASK_OFFERED.notify_one();
}

fn serve() {
    let mut guard = pool();
    loop {
        guard.idle += 1;
        (guard, _) = TASK_OFFERED
            .wait_timeout_while(guard, IDLE_TIME, |pool| pool.waiting.is_empty())
            .unwrap_or_else(PoisonError::into_inner);
        guard.idle -= 1;
        let Some(task) = guard.waiting.pop_front() else {
            guard.threads -= 1;
            return;
        };
        drop(guard);
        // The panic hook has reported a panic, and the thread must stay, since the pool counts it.
        let _ = std::panic::catch_unwind(std::panic::AssertUnwindSafe(task));
        guard = pool();
    }
}

/// Starts a thread for a system whose terms are at most `depth` deep, and says whether it did. Under a limit
/// on the address space, it refuses while the workers of cancelled runs still hold their stacks.
pub fn spawn_worker(depth: usize, work: impl FnOnce() + Send + 'static) -> bool {
    static WORKERS: AtomicUsize = AtomicUsize::new(0);
    struct Counted;
    impl Drop for Counted {
        fn drop(&mut self) {
            WORKERS.fetch_sub(1, Ordering::Relaxed);
        }
    }
    let (others, counted) = (WORKERS.fetch_add(1, Ordering::Relaxed), Counted);
    if memory::reservable().is_some() && others > memory::affordable_threads() {
        return false;
    }
    let stack = size().min(LEAST_STACK.saturating_add(depth.saturating_mul(STACK_PER_LEVEL)));
    let work = move || {
        let _counted = counted;
        work()
    };
    Builder::new().stack_size(stack).spawn(work).is_ok()
}

/// Runs `work` here and on further threads, up to `threads` in all, as far as the system grants them.
pub fn on_threads<T: Send>(threads: usize, work: impl Fn() -> T + Sync) -> Vec<T> {
    std::thread::scope(|scope| {
        let start = |_| {
            Builder::new()
                .stack_size(size())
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

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::mpsc;

    #[test]
    fn a_burst_of_tasks_is_done_by_a_bounded_number_of_threads() {
        let (sender, receiver) = mpsc::channel();
        for _ in 0..500 {
            let sender = sender.clone();
            spawn(move || sender.send(std::thread::current().id()).unwrap());
        }
        drop(sender);
        let threads: Vec<_> = receiver.iter().collect();
        assert_eq!(threads.len(), 500);
        assert!(std::collections::HashSet::<_>::from_iter(threads).len() <= MANY_THREADS);
    }
}

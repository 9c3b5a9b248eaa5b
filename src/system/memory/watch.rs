//! Stops a search before the process reaches a limit on its memory.
//!
//! A search counts what it builds against its share, but by estimates, and it cannot count what the
//! solver learns or what the proof holds already. So the real figures are read now and then.

use super::{MIB, headroom};
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

/// In microseconds. No search fills more than `RESERVE` in this time.
const INTERVAL: u64 = 5_000;
/// For ending the search, and for showing the result.
const RESERVE: usize = 48 * MIB;

pub struct Watch {
    start: Instant,
    /// When to look next, in microseconds from the start.
    due: AtomicU64,
    /// The greatest headroom that was seen.
    most: AtomicUsize,
    is_short: AtomicBool,
}

impl Watch {
    pub fn new() -> Self {
        Self {
            start: Instant::now(),
            due: INTERVAL.into(),
            most: 0.into(),
            is_short: false.into(),
        }
    }

    /// Once this holds, it goes on to hold.
    pub fn is_short(&self, now: Instant) -> bool {
        let elapsed = now.saturating_duration_since(self.start).as_micros() as u64;
        if elapsed >= self.due.load(Relaxed) {
            let left = headroom().inspect(|&left| self.note(left));
            self.due
                .store(left.map_or(u64::MAX, |_| elapsed + INTERVAL), Relaxed);
        }
        self.is_short.load(Relaxed)
    }

    /// A table that doubles needs twice what it has. A search that has taken nothing may always go on,
    /// because the allocator reuses what earlier searches have freed.
    fn note(&self, left: usize) {
        let taken = self.most.fetch_max(left, Relaxed).saturating_sub(left);
        if taken > 0 && left < 2 * taken + RESERVE {
            self.is_short.store(true, Relaxed);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_short_after(mebibytes_left: &[usize]) -> bool {
        let watch = Watch::new();
        mebibytes_left
            .iter()
            .for_each(|left| watch.note(left * MIB));
        watch.is_short(watch.start)
    }

    #[test]
    fn a_search_stops_while_its_tables_could_still_double() {
        assert!(!is_short_after(&[900, 800, 700]));
        assert!(is_short_after(&[900, 800, 600]));
        assert!(is_short_after(&[900, 600, 900]));
        assert!(!is_short_after(&[10, 10, 10]));
        assert!(is_short_after(&[10, 9]));
    }
}

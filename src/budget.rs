//! Deadlines and cancellation, passed down into everything that can take long.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Why work ended without an answer. Never evidence that no proof exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    OutOfTime,
    TooLarge,
}

/// A deadline that can be brought forward by cancelling. Clones cancel together.
#[derive(Clone, Debug)]
pub struct Budget {
    deadline: Instant,
    cancelled: Arc<AtomicBool>,
    ancestors: Vec<Arc<AtomicBool>>,
}

/// Longer limits would overflow `Instant`.
const FOREVER: Duration = Duration::from_secs(10 * 365 * 24 * 3600);

impl Budget {
    pub fn new(limit: Duration) -> Self {
        Self {
            deadline: Instant::now() + limit.min(FOREVER),
            cancelled: Arc::default(),
            ancestors: Vec::new(),
        }
    }

    pub fn unlimited() -> Self {
        Self::new(FOREVER)
    }

    /// A part of this budget. It ends when this one does, but can be cancelled alone.
    pub fn slice(&self, limit: Duration) -> Self {
        let mut slice = Self::new(limit);
        slice.deadline = slice.deadline.min(self.deadline);
        slice.ancestors.clone_from(&self.ancestors);
        slice.ancestors.push(self.cancelled.clone());
        slice
    }

    /// The same cancellation with a later deadline.
    pub fn extended(&self, extra: Duration) -> Self {
        let deadline = self.deadline + extra;
        Self {
            deadline,
            ..self.clone()
        }
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        let mut flags = self.ancestors.iter().chain([&self.cancelled]);
        flags.any(|flag| flag.load(Ordering::Relaxed))
    }

    pub fn remaining(&self) -> Duration {
        self.deadline.saturating_duration_since(Instant::now())
    }

    pub fn check(&self) -> Result<(), Stop> {
        if self.is_cancelled() || Instant::now() >= self.deadline {
            return Err(Stop::OutOfTime);
        }
        Ok(())
    }
}

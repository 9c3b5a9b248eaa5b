//! One turn of a technique on a problem.

use crate::budget::{MILLISECOND, Work};
use crate::proof::Technique;

/// Across all open problems, the turn of lowest rank goes first. A rank estimates what a success
/// costs: roughly the milliseconds that the technique takes, divided by its chance.
#[derive(Clone, Copy, Debug)]
pub struct Turn {
    pub technique: Technique,
    pub rank: u32,
    pub slice: Work,
    /// A retry has at least this many times the rank.
    pub growth: u32,
    /// If the user asked for it, the index of that request in the script.
    pub request: Option<usize>,
}

/// From this rank on, several turns may run on one problem at once. Below it they follow each
/// other, because a cheap success would make the others' work a waste.
pub const PARALLEL_RANK: u32 = 40;

/// A turn that runs out of work comes back with a slice this many times longer. A search starts
/// afresh each time, so the turns before the last cost a third of it in all.
pub const SLICE_GROWTH: u32 = 4;

impl Turn {
    /// A longer turn, after everything that costs less. A user's request gets one only from the user.
    pub fn retry(self) -> Option<Self> {
        if self.request.is_some() {
            return None;
        }
        let slice = self.slice.checked_mul(SLICE_GROWTH.into())?;
        let milliseconds = u32::try_from(slice / MILLISECOND).ok()?;
        let rank = self.rank.saturating_mul(self.growth).max(milliseconds);
        Some(Self {
            rank,
            slice,
            ..self
        })
    }
}

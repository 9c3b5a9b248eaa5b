//! Decides when each search runs, and for how long.
//!
//! `rows` has one row for each search, and `plan` picks the rows that the goal and the settings allow. The
//! function `turn` then gives a row its rank and its work limit from the `Features` of a problem and its
//! `History`. Every number that affects the order of searches is in `rows`, in `confluence`
//! for the goals other than termination, or in `turn`.

mod confluence;
mod features;
mod history;
mod plan;
mod row;
mod rows;
#[cfg(test)]
mod tests;
mod turn;

pub use features::Features;
pub use history::History;
pub use plan::{Plan, direct_rows, keywords};
pub use row::Row;
pub use turn::{
    LARGE_PROBLEM, PARALLEL_RANK, PROOF_WORK_PER_DISPROOF, Source, Turn, URGENT_CREDIT, turn,
};

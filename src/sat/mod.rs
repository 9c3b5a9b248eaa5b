//! Boolean circuits with sharing, bounded arithmetic on them, and the interface to the SAT solver.

mod circuit;
mod cnf;
mod formula;
mod number;
mod role;
mod solver;
mod statistics;

pub use circuit::Bit;
pub use formula::{Formula, Optimisations};
pub use number::{Arithmetic, Number};
pub use role::Role;
pub use statistics::Statistics;

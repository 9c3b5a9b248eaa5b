//! What depends on the operating system, behind functions whose signatures do not.

pub mod abort;
pub mod files;
pub mod programs;
pub mod saving;
pub mod signals;
pub mod suspending;
pub mod terminal;

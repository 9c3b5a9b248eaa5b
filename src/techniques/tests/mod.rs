//! The techniques that are one file each, and the properties that span several techniques.

mod brute_force;
mod refusals;
mod small_steps;

//! A termination prover for term rewrite systems: text in, checked proof out.
//!
//! It answers full, innermost, outermost, relative, equational, conditional and context-sensitive
//! problems; [`prove`] says how the question is chosen. For plain rules it also decides confluence: see [`Goal`].
//!
//! ```
//! use lpo_tui::{Format, Options, Verdict};
//!
//! let system = "(VAR x y) (RULES add(0,y) -> y  add(s(x),y) -> s(add(x,y)))";
//! let answer = lpo_tui::prove(system, &Options::default())?;
//! assert_eq!(answer.verdict(), Verdict::Yes);
//!
//! let certificate = answer.render(Format::Cpf)?;
//! assert!(certificate.contains("<trsTerminationProof>"));
//! # Ok::<(), lpo_tui::Error>(())
//! ```
//!
//! [`prove_rules`] takes rules that a program has built from [`Term`]s, and [`Options`] has the time limit, the
//! threads, certified mode and a [`Canceller`]. With `default-features = false`, the crate leaves out the
//! explorer and the command line, and every dependency that only they need.

#![forbid(unsafe_code)]
// The explorer and the commands are the only users of some items below them.
#![cfg_attr(not(feature = "terminal"), allow(dead_code, unused_imports))]

mod api;
mod budget;
#[cfg(feature = "terminal")]
mod cli;
mod completion;
mod cpf;
#[cfg(feature = "terminal")]
mod diagnosis;
mod document;
mod explanation;
mod export;
mod input;
#[cfg(feature = "terminal")]
mod inspection;
mod orders;
mod problem;
mod proof;
mod prover;
mod publish;
mod readings;
#[cfg(feature = "terminal")]
mod rewriting;
mod sat;
mod stack;
mod system;
mod techniques;
#[cfg(test)]
mod testing;
mod text;
mod trs;
#[cfg(feature = "terminal")]
mod tui;
mod xml;

pub use api::{
    Answer, Canceller, Error, ErrorKind, Goal, Options, Rule, Term, Warning, prove, prove_rules,
};
pub use export::Format;
pub use proof::Verdict;
pub use prover::Strategy;

/// The `lpo-tui` binary. Not part of the library's interface.
#[doc(hidden)]
#[cfg(feature = "terminal")]
pub fn run_command_line() -> std::process::ExitCode {
    system::memory::restart_with_few_arenas();
    cli::main()
}

//! A termination prover for term rewrite systems: text in, checked proof out.
//!
//! It answers full, innermost, outermost, relative, equational, conditional and context-sensitive
//! problems; [`prove`] says how the question is chosen.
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

#![forbid(unsafe_code)]

mod api;
mod budget;
mod cli;
mod cpf;
mod document;
mod explanation;
mod export;
mod input;
mod memory;
mod orders;
mod problem;
mod proof;
mod prover;
mod publish;
mod rewriting;
mod sat;
mod stack;
mod system;
mod techniques;
#[cfg(test)]
mod testing;
mod text;
mod trs;
mod tui;
mod xml;

pub use api::{Answer, Error, ErrorKind, Options, prove};
pub use export::Format;
pub use proof::Verdict;
pub use prover::Strategy;

/// The `lpo-tui` binary. Not part of the library's interface.
#[doc(hidden)]
pub fn run_command_line() -> std::process::ExitCode {
    memory::restart_with_few_arenas();
    cli::main()
}

//! The library's interface. It is small because every later release must keep all of it.

use crate::budget::Budget;
use crate::export::Format;
use crate::input::{Diagnostic, Kind, LineIndex, Reading, Source};
use crate::problem::RewriteStrategy;
use crate::proof::Verdict;
use crate::prover::{self, Conclusion, Settings, Strategy};
use crate::publish::{Publication, Target};
use crate::stack;
use std::fmt;
use std::time::Duration;

/// How to search. Start from [`Options::default`] and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Which techniques to use.
    pub strategy: Strategy,
    /// For the whole problem, reading included. 60 seconds by default.
    pub timeout: Duration,
    /// Ask about innermost termination, even if the text declares no strategy.
    pub innermost: bool,
    /// Ask about outermost termination in the same way. It excludes `innermost`.
    pub outermost: bool,
    /// Ask whether all terms terminate, even if the text declares a complexity goal or start terms.
    pub ignore_goal: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            strategy: Strategy::Auto,
            timeout: Duration::from_secs(60),
            innermost: false,
            outermost: false,
            ignore_goal: false,
        }
    }
}

impl Options {
    fn rewrite_strategy(&self) -> Result<RewriteStrategy, Error> {
        match (self.innermost, self.outermost) {
            (true, true) => Err(Error {
                kind: ErrorKind::Unsupported,
                message:
                    "not supported: the innermost strategy together with the outermost strategy"
                        .into(),
                location: None,
            }),
            (_, true) => Ok(RewriteStrategy::Outermost),
            (innermost, _) => Ok(RewriteStrategy::innermost_if(innermost)),
        }
    }
}

/// Proves or disproves termination of a system in `.trs`, `.srs`, ARI or XTC format.
///
/// The input chooses the question. With weak rules it is relative termination; with associative or
/// commutative symbols, termination modulo those; with oriented or join conditions, operational
/// termination; with a replacement map, context-sensitive termination. Otherwise it is full, innermost
/// or outermost termination, as the input or `options` say. Any two of these together are refused.
///
/// `input` is text, or the bytes of a file. Running out of time gives [`Verdict::Maybe`].
/// The names of symbols and variables stay in memory for the life of the process.
///
/// # Errors
///
/// If the input is malformed, or asks a question that lpo-tui does not answer.
pub fn prove(input: impl AsRef<[u8]>, options: &Options) -> Result<Answer, Error> {
    let (budget, strategy) = (Budget::new(options.timeout), options.rewrite_strategy()?);
    let reading = Reading {
        hint: None,
        ignore_goal: options.ignore_goal,
    };
    let settings = Settings {
        strategy: options.strategy,
        ..Settings::default()
    };
    stack::deep(|| {
        let source = Source::decode(input.as_ref()).map_err(|fault| Error::located(fault, ""))?;
        let (conclusion, warnings) = match source.parse(reading, &budget) {
            Err(fault) if fault.kind == Kind::OutOfTime => {
                (Conclusion::unread(options.timeout, strategy), Vec::new())
            }
            Err(fault) => return Err(Error::located(fault, &source.text)),
            Ok(system) => {
                system
                    .admit(strategy)
                    .map_err(|fault| Error::located(fault, &source.text))?;
                let input = system.question(strategy);
                (
                    prover::prove(input, &settings, None, &budget, None),
                    system.warnings,
                )
            }
        };
        Ok(Answer {
            conclusion,
            settings,
            timeout: options.timeout,
            warnings: warnings
                .into_iter()
                .map(|warning| warning.message)
                .collect(),
        })
    })
}

/// A verdict with its proof.
#[derive(Clone)]
pub struct Answer {
    conclusion: Conclusion,
    settings: Settings,
    timeout: Duration,
    warnings: Vec<String>,
}

impl Answer {
    /// YES and NO have been replayed by the checker.
    pub fn verdict(&self) -> Verdict {
        self.conclusion.verdict
    }

    /// Signs that the input does not say what its author meant, such as a forgotten variable.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The proof as a document, without a verdict line.
    ///
    /// Some techniques have no certificate. If the proof uses one, asking for a certificate starts a
    /// second search without them. That search, and any other that a format needs, gets
    /// [`Options::timeout`] afresh.
    ///
    /// # Errors
    ///
    /// If there is no such document: MAYBE has no certificate, for example.
    pub fn render(&self, format: Format) -> Result<String, Error> {
        let budget = Budget::new(self.timeout);
        let publication = Publication::new(&self.conclusion, &self.settings, &budget);
        let rendered = stack::deep(|| publication.proof(format, Target::Step(None)));
        rendered.map_err(|message| Error {
            kind: ErrorKind::NoDocument,
            message,
            location: None,
        })
    }
}

impl fmt::Debug for Answer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Answer")
            .field("verdict", &self.verdict())
            .finish_non_exhaustive()
    }
}

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is malformed, or past a limit.
    Invalid,
    /// The input has general equations, sorts, higher-order or probabilistic rules, a goal other than
    /// termination, or a combination such as weak rules under a strategy.
    Unsupported,
    /// The answer cannot be written in the format asked for.
    NoDocument,
}

/// Why there is no answer, or no document.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    location: Option<(usize, usize)>,
}

impl Error {
    fn located(fault: Diagnostic, text: &str) -> Self {
        let kind = if fault.kind == Kind::Unsupported {
            ErrorKind::Unsupported
        } else {
            ErrorKind::Invalid
        };
        let (line, column) = LineIndex::new(text).locate(text, fault.span.start);
        Self {
            kind,
            message: fault.summary(),
            location: Some((line + 1, column + 1)),
        }
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The line and the column in the input, both counted from 1.
    pub fn location(&self) -> Option<(usize, usize)> {
        self.location
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.location
            .map_or(Ok(()), |(line, column)| write!(f, "{line}:{column}: "))?;
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

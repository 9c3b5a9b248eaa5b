//! How a caller steers a search.

use super::{Error, ErrorKind};
use crate::budget::Budget;
use crate::problem::{self, RewriteStrategy};
use crate::prover::{Settings, Strategy};
use std::fmt;
use std::num::NonZeroUsize;
use std::panic::AssertUnwindSafe;
use std::time::Duration;

/// The property to prove or disprove.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "terminal", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Goal {
    /// The kind of termination that the input asks about
    #[default]
    Termination,
    /// Any two reducts of a term have a common reduct
    Confluence,
    /// Termination and confluence, so that each term has exactly one normal form
    Convergence,
}

impl Goal {
    pub(crate) fn inner(self) -> problem::Goal {
        match self {
            Self::Termination => problem::Goal::Termination,
            Self::Confluence => problem::Goal::Confluence,
            Self::Convergence => problem::Goal::Convergence,
        }
    }
}

/// How to search. Start from [`Options::default`] and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The property to decide. Confluence and convergence are asked only of plain rules, without a strategy.
    ///
    /// ```
    /// use lpo_tui::{Goal, Options, Verdict};
    ///
    /// let mut options = Options::default();
    /// options.goal = Goal::Confluence;
    /// let answer = lpo_tui::prove("(RULES a -> b  b -> a  a -> c)", &options)?;
    /// assert_eq!(answer.verdict(), Verdict::Yes);
    /// # Ok::<(), lpo_tui::Error>(())
    /// ```
    pub goal: Goal,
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
    /// The most threads that search at once. By default there is one for each core, up to 4. With one thread,
    /// the same rules always get the same proof.
    ///
    /// ```
    /// let mut options = lpo_tui::Options::default();
    /// options.threads = std::num::NonZeroUsize::new(1);
    /// let answer = lpo_tui::prove("(RULES a -> b)", &options)?;
    /// assert_eq!(answer.verdict(), lpo_tui::Verdict::Yes);
    /// # Ok::<(), lpo_tui::Error>(())
    /// ```
    pub threads: Option<NonZeroUsize>,
    /// Use only techniques that have a certificate, so that [`Format::Cpf`](crate::Format::Cpf) never needs a
    /// second search. This decides fewer problems.
    ///
    /// ```
    /// use lpo_tui::{Format, Options, Verdict};
    ///
    /// let mut options = Options::default();
    /// options.certified = true;
    /// let answer = lpo_tui::prove("(RULES a a b b -> b b a a)", &options)?;
    /// assert_eq!(answer.verdict(), Verdict::Yes);
    /// assert!(answer.render(Format::Cpf)?.contains("<certificationProblem"));
    /// # Ok::<(), lpo_tui::Error>(())
    /// ```
    pub certified: bool,
    /// Have [`Answer::render`](crate::Answer::render) add an appendix with the attempts that failed on the way.
    pub attempts: bool,
    /// Lets another thread end the search.
    pub canceller: Option<Canceller>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            goal: Goal::Termination,
            strategy: Strategy::Auto,
            timeout: Duration::from_secs(60),
            innermost: false,
            outermost: false,
            ignore_goal: false,
            threads: None,
            certified: false,
            attempts: false,
            canceller: None,
        }
    }
}

impl Options {
    pub(super) fn rewrite_strategy(&self) -> Result<RewriteStrategy, Error> {
        let both = "not supported: the innermost strategy together with the outermost strategy";
        match (self.innermost, self.outermost) {
            (true, _) | (_, true) if self.goal != Goal::Termination => {
                let what = format!(
                    "not supported: {} with a strategy",
                    self.goal.inner().name()
                );
                Err(Error::new(ErrorKind::Unsupported, what))
            }
            (true, true) => Err(Error::new(ErrorKind::Unsupported, both.into())),
            (_, true) => Ok(RewriteStrategy::Outermost),
            (innermost, _) => Ok(RewriteStrategy::innermost_if(innermost)),
        }
    }

    pub(super) fn settings(&self) -> Settings {
        Settings {
            strategy: self.strategy,
            threads: self.threads.map(usize::from),
            certified: self.certified,
            ..Settings::default()
        }
    }

    /// The time limit, counted from now.
    pub(super) fn budget(&self) -> Budget {
        let canceller = self.canceller.clone().unwrap_or_default();
        canceller.0.slice(self.timeout)
    }
}

/// Ends every search whose [`Options`] hold it or a clone of it, as if its time had run out. It stays
/// cancelled, so later searches need a new one.
///
/// ```
/// use lpo_tui::{Canceller, Options, Verdict};
///
/// let collatz = "(RULES h 1 1 -> 1 h,  1 1 h b -> 1 1 s b,  1 s -> s 1,  b s -> b h,
///                       h 1 b -> t 1 1 b,  1 t -> t 1 1 1,  b t -> b h)";
/// let (canceller, mut options) = (Canceller::new(), Options::default());
/// options.canceller = Some(canceller.clone());
/// let search = std::thread::spawn(move || lpo_tui::prove(collatz, &options));
/// canceller.cancel();
/// assert_eq!(search.join().unwrap()?.verdict(), Verdict::Maybe);
/// # Ok::<(), lpo_tui::Error>(())
/// ```
// Only the atomic flag of this budget ever changes, so a panic cannot leave it half updated.
pub struct Canceller(AssertUnwindSafe<Budget>);

impl Canceller {
    /// A canceller that has not been cancelled.
    pub fn new() -> Self {
        Self(AssertUnwindSafe(Budget::unlimited()))
    }

    /// Returns at once. The searches return [`Verdict::Maybe`](crate::Verdict::Maybe) soon after.
    pub fn cancel(&self) {
        self.0.cancel();
    }
}

impl Default for Canceller {
    fn default() -> Self {
        Self::new()
    }
}

impl Clone for Canceller {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe(self.0.0.clone()))
    }
}

impl fmt::Debug for Canceller {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Canceller").finish_non_exhaustive()
    }
}

//! The result of a search.

use super::{Error, ErrorKind, Goal, Options, Rule, Term, Warning};
use crate::budget::Budget;
use crate::document::Numbering;
use crate::export::{Format, Provenance};
use crate::input::System;
use crate::problem::{Question, RewriteStrategy};
use crate::proof::Verdict;
use crate::prover::{self, Conclusion, Settings};
use crate::publish::{Publication, Target};
use crate::stack;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

/// A verdict with its proof.
#[derive(Clone)]
pub struct Answer {
    pub(crate) conclusion: Conclusion,
    pub(crate) settings: Settings,
    /// Their time limit and canceller also hold for the searches of `render`.
    options: Options,
    warnings: Vec<Warning>,
    messages: Vec<String>,
    /// Only an answer with a disproof needs them.
    lines: Option<Numbering>,
    pub(crate) provenance: Provenance,
}

impl Answer {
    pub(crate) fn find(input: Arc<Question>, settings: Settings, budget: &Budget) -> Self {
        Self::of(
            prover::prove(input, &settings, None, budget, None),
            settings,
        )
    }

    /// For a system that could not be read within `limit`.
    pub(crate) fn unread(
        goal: Goal,
        strategy: RewriteStrategy,
        settings: Settings,
        limit: Duration,
    ) -> Self {
        Self::of(Conclusion::unread(limit, goal.inner(), strategy), settings)
    }

    fn of(conclusion: Conclusion, settings: Settings) -> Self {
        let (options, warnings, messages) = Default::default();
        Self {
            conclusion,
            settings,
            options,
            warnings,
            messages,
            lines: None,
            provenance: Provenance::default(),
        }
    }

    pub(super) fn asked_with(mut self, options: &Options) -> Self {
        self.options = options.clone();
        self
    }

    pub(super) fn with_warnings(mut self, warnings: Vec<Warning>) -> Self {
        self.messages = warnings.iter().map(|it| it.message().into()).collect();
        Self { warnings, ..self }
    }

    /// `system` was read from `text`, and the answer is about its rules.
    pub(crate) fn located_in(mut self, system: &System, text: &str) -> Self {
        let disproof = self.conclusion.proof.disproof();
        self.lines = disproof.map(|_| Numbering::by_line(system, text));
        self.provenance = Provenance::new(system, text, &system.warnings);
        self
    }

    pub(crate) fn publication<'a>(&'a self, budget: &'a Budget) -> Publication<'a> {
        Publication {
            lines: self.lines.as_ref(),
            provenance: &self.provenance,
            has_appendix: self.options.attempts,
            ..Publication::new(&self.conclusion, &self.settings, budget)
        }
    }

    /// YES and NO have been replayed by the checker.
    pub fn verdict(&self) -> Verdict {
        self.conclusion.verdict
    }

    /// The messages of [`Answer::located_warnings`].
    pub fn warnings(&self) -> &[String] {
        &self.messages
    }

    /// Signs that the text does not say what its author meant, in the order of their places.
    pub fn located_warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The rules that the steps of the loop apply, each once, in the order of their first use. A weak or
    /// conditional rule is given by its two sides.
    ///
    /// `None` unless the verdict is NO and rests on a loop: some systems rewrite for ever without one.
    ///
    /// ```
    /// use lpo_tui::{Options, Rule, Term};
    ///
    /// let rule = |lhs, rhs| Rule::new(Term::app(lhs, []), Term::app(rhs, []));
    /// let rules = [rule("a", "b"), rule("c", "c")];
    /// let answer = lpo_tui::prove_rules(&rules, &Options::default())?;
    /// assert_eq!(answer.loop_rules(), Some(vec![rule("c", "c")]));
    /// # Ok::<(), lpo_tui::Error>(())
    /// ```
    pub fn loop_rules(&self) -> Option<Vec<Rule>> {
        let proof = &self.conclusion.proof;
        let disproof = proof.disproof().filter(|_| self.verdict() == Verdict::No)?;
        stack::deep(|| {
            let witness = disproof.witness().filter(|it| it.repeats)?;
            let rules = witness.rules(proof.input());
            Some(rules.into_iter().map(Rule::of).collect())
        })
    }

    /// A term and two of its reducts that have no common reduct. `None` unless the verdict is NO and rests on
    /// such a fork.
    ///
    /// ```
    /// let mut options = lpo_tui::Options::default();
    /// options.goal = lpo_tui::Goal::Confluence;
    /// let answer = lpo_tui::prove("(VAR x) (RULES f(f(x)) -> g(x))", &options)?;
    /// let (peak, [left, right]) = answer.fork().unwrap();
    /// assert_eq!(format!("{left} <- {peak} -> {right}"), "f(g(x)) <- f(f(f(x))) -> g(f(x))");
    /// # Ok::<(), lpo_tui::Error>(())
    /// ```
    pub fn fork(&self) -> Option<(Term, [Term; 2])> {
        let disproof = self.conclusion.proof.disproof();
        let fork = disproof.filter(|_| self.verdict() == Verdict::No)?.fork()?;
        Some((Term::of(fork.peak()), fork.ends().map(Term::of)))
    }

    /// The proof as a document, without a verdict line. It carries the warnings about the input.
    ///
    /// Some techniques have no certificate. If the proof uses one, asking for a certificate starts a
    /// second search without them. That search, and any other that a format needs, gets
    /// [`Options::timeout`] afresh.
    ///
    /// # Errors
    ///
    /// If there is no such document: MAYBE has no certificate, for example.
    pub fn render(&self, format: Format) -> Result<String, Error> {
        let budget = self.options.budget();
        let rendered = stack::deep(|| self.publication(&budget).proof(format, Target::Step(None)));
        rendered.map_err(|message| Error::new(ErrorKind::NoDocument, message))
    }
}

impl fmt::Debug for Answer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Answer")
            .field("verdict", &self.verdict())
            .finish_non_exhaustive()
    }
}

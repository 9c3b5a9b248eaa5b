//! The `Processor` trait: the part of a technique that searches for a step or a disproof.

use super::transformation::Transformation;
use super::{Disproof, Miss, Step};
use crate::budget::{Budget, Stop};
use crate::document::{Evidence, Objection};
use crate::orders::{LpoOptions, Pins, Tuner};
use crate::problem::{Precision, Problem, Question, Scope};
use crate::sat::Statistics;
use crate::trs::{Map, Rule, Term};
use std::any::{Any, TypeId};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum Discovery {
    Step(Arc<dyn Step>),
    Disproof(Arc<dyn Disproof>),
}

impl Discovery {
    pub fn step(step: impl Step) -> Self {
        Self::Step(Arc::new(step))
    }

    pub fn disproof(disproof: impl Disproof) -> Self {
        Self::Disproof(Arc::new(disproof))
    }
}

pub type Found = Result<Discovery, Miss>;

/// A formula as text. `None` for a search that makes no SAT call.
pub type Dimacs = Result<Option<String>, Stop>;

/// How the result of a technique relates to its problem, which is all that the scheduler needs to know of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Nature {
    /// Part of nearly every proof, as dependency pairs and their graph are. It is not listed among a proof's techniques.
    Routine,
    /// The subproblems are no harder than the problem, so they replace it.
    Simplifying,
    /// The subproblems may be harder, so the search on the original problem continues too.
    Speculative,
    /// It refutes the user's question, and leaves nothing.
    Disproving,
}

/// What is known of a technique without running it.
#[derive(Clone, Copy)]
pub struct Descriptor {
    /// These names appear in JSON, and never change.
    pub name: &'static str,
    pub nature: Nature,
    /// The scope of its steps. For a disproof, the forms are those that the search starts from, and
    /// the goals and kinds those of the user's question.
    pub scope: Scope,
    /// Its word for `--techniques`, and what that stands for. A technique without a word is always allowed.
    pub keyword: Option<(&'static str, &'static str)>,
    /// Whether CPF has a form for its steps. Certified mode leaves the technique out otherwise.
    pub is_certified: bool,
    /// Whether a proof shows its failure as a step, and not only in the table of attempts.
    pub is_prominent: bool,
}

impl Descriptor {
    pub fn new(name: &'static str, nature: Nature, scope: Scope) -> Self {
        Self {
            name,
            nature,
            scope,
            keyword: None,
            is_certified: true,
            is_prominent: false,
        }
    }

    pub fn keyword(mut self, word: &'static str, meaning: &'static str) -> Self {
        self.keyword = Some((word, meaning));
        self
    }

    pub fn certified(mut self, is_certified: bool) -> Self {
        self.is_certified = is_certified;
        self
    }

    pub fn prominent(mut self, is_prominent: bool) -> Self {
        self.is_prominent = is_prominent;
        self
    }
}

pub trait Processor {
    fn descriptor(&self) -> Descriptor;

    /// The name shown to users.
    fn label(&self) -> String {
        self.descriptor().name.into()
    }

    /// The bounds that distinguish this search from others with the same label.
    fn parameters(&self) -> Option<String> {
        None
    }

    /// Shows `tuner` each number that a user may set. No setting may change the technique's name.
    fn tune(&mut self, _: &mut Tuner) {}

    /// For a certified technique, whether a certifier can check what it finds on this problem.
    fn fits_certificate(&self, _: &Problem) -> bool {
        true
    }

    /// Whether some of the pins constrain this search.
    fn obeys_pins(&self, _: Pins) -> bool {
        false
    }

    /// A cheap test that can refuse a problem in scope before the search starts.
    fn precondition(&self, _: &Problem, _: &Budget) -> Result<(), Miss> {
        Ok(())
    }

    /// Shows why the precondition refuses a problem in scope, if its reason alone cannot be verified.
    fn refusal_evidence<'a>(&self, _: &'a Problem) -> Option<Evidence<'a>> {
        None
    }

    /// Searches for a step or a disproof. `problem` must be in scope.
    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found;

    /// The cache key: everything that the result depends on. `None` if the result is not cached across edits.
    fn inputs(&self, _: &Problem, _: &LpoOptions, _: &Budget) -> Option<Inputs> {
        None
    }

    /// The formula of the first SAT call, if the search makes one.
    fn dimacs(&self, _: &Problem, _: &LpoOptions, _: &Budget) -> Dimacs {
        Ok(None)
    }
}

/// A technique that has nothing to search for. Its step is cheap to build, so it applies exactly if that succeeds.
pub trait Construction {
    fn descriptor(&self) -> Descriptor;

    /// `problem` must be in scope.
    fn construct(&self, problem: &Problem, budget: &Budget) -> Found;

    /// As `Processor::refusal_evidence`.
    fn obstacle<'a>(&self, _: &'a Problem) -> Option<Evidence<'a>> {
        None
    }
}

impl<T: Construction> Processor for T {
    fn descriptor(&self) -> Descriptor {
        Construction::descriptor(self)
    }

    fn precondition(&self, problem: &Problem, budget: &Budget) -> Result<(), Miss> {
        self.construct(problem, budget).map(drop)
    }

    fn refusal_evidence<'a>(&self, problem: &'a Problem) -> Option<Evidence<'a>> {
        self.obstacle(problem)
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        self.construct(problem, environment.budget)
    }
}

/// What the user has chosen in place of a search.
pub enum Choice {
    Transformation(Rule, Transformation),
    /// The terms of a loop.
    Terms(Vec<Term>),
    /// The text of each lemma.
    Lemmas(Vec<String>),
}

pub struct Environment<'a> {
    /// What the user asked.
    pub input: &'a Question,
    pub options: &'a LpoOptions,
    pub budget: &'a Budget,
    pub session: &'a mut Session,
    pub choice: Option<&'a Choice>,
    pub notes: Notes,
}

/// What a search reports in addition to its result.
#[derive(Clone, Default)]
pub struct Notes {
    /// Set if it used the SAT solver.
    pub statistics: Option<Statistics>,
    /// Set if it failed and can explain why.
    pub objection: Option<Arc<Objection>>,
    /// The step depends on more than the `Inputs` of its problem, so it must not be cached.
    pub is_shared: bool,
}

/// State that one search keeps for a later one on the same thread, such as a solver with its learnt clauses.
#[derive(Default)]
pub struct Session(Map<TypeId, Box<dyn Any>>);

impl Session {
    pub fn keep<T: Any>(&mut self, state: T) {
        self.0.insert(TypeId::of::<T>(), Box::new(state));
    }

    pub fn take_if<T: Any>(&mut self, serves: impl FnOnce(&T) -> bool) -> Option<T> {
        let key = TypeId::of::<T>();
        serves(self.0.get(&key)?.downcast_ref()?).then_some(())?;
        self.0.remove(&key)?.downcast().ok().map(|state| *state)
    }

    /// The stored state of type `T` if `serves` accepts it. Otherwise `new` replaces it.
    pub fn state<T: Any>(
        &mut self,
        serves: impl FnOnce(&T) -> bool,
        new: impl FnOnce() -> T,
    ) -> &mut T {
        let state = self.take_if(serves).unwrap_or_else(new);
        let slot = self
            .0
            .entry(TypeId::of::<T>())
            .insert_entry(Box::new(state));
        slot.into_mut()
            .downcast_mut()
            .expect("it was just put there")
    }
}

/// The part of a DP problem on which the result of a search depends.
#[derive(PartialEq, Eq, Hash)]
pub struct Inputs {
    pub pairs: Arc<[Rule]>,
    pub rules: Vec<Rule>,
    /// Q, under an innermost strategy.
    pub q: Option<Vec<Rule>>,
    pub options: Option<LpoOptions>,
}

impl Inputs {
    /// The pairs, Q, and the usable rules at this precision. These also determine every more precise estimate.
    pub fn with_usable_rules(
        problem: &Problem,
        precision: Precision,
        budget: &Budget,
    ) -> Option<Self> {
        let dp = problem.dp()?;
        let calls = dp.calls(precision, budget).ok()?;
        Some(Self {
            pairs: dp.pairs.clone(),
            rules: calls.rules(dp.trs()).cloned().collect(),
            q: dp.question.q().map(|q| q.rules().iter().cloned().collect()),
            options: None,
        })
    }
}

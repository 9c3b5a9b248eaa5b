//! The techniques, each in a folder or, if small, in one file. A technique has a *processor*, which
//! searches, and a *step*, which is what the search finds and what the checker replays. This file has the
//! traits of steps, and `processor` that of processors.

pub mod any_strategy;
pub mod automata;
pub mod bounded_increase;
mod conflict;
mod confluence;
pub mod constant_removal;
pub mod constants;
pub mod context_extension;
pub mod decoding;
pub mod dependency_graph;
pub mod dependency_pairs;
pub mod direct;
pub mod encoded_loop;
mod failure;
pub mod flattening;
pub mod foreign_rules;
pub mod given_pairs;
pub mod handover;
pub mod innermost;
pub mod lazy_branches;
pub mod lemmas;
pub mod loops;
pub mod match_bounds;
mod names;
pub mod no_rules;
pub mod own_loop;
pub mod parts;
pub mod patterns;
pub mod pinned;
mod processor;
pub mod q_reduction;
pub mod reduction_pair;
pub mod relaxation;
pub mod reversal;
pub mod root_labelling;
pub mod rule_removal;
pub mod semantic_labelling;
pub mod shrinking;
pub mod size_change;
pub mod sparse_tiling;
pub mod special_pairs;
pub mod stacks;
pub mod subterm;
#[cfg(test)]
mod tests;
pub mod thunks;
pub mod tile_weights;
pub mod transformation;
pub mod uncurrying;
pub mod unravelling;
pub mod usable_rules;
pub mod variable_condition;
pub mod weak_copies;

pub use conflict::Minimiser;
pub use confluence::{
    closedness, closing_system, convergence, decomposition, forks, knuth_bendix, modulo,
    orthogonality, redundant_rules, relative_joins, rule_labelling,
};
pub use failure::{Failure, Miss, NOT_FOUND};
pub use processor::{
    Choice, Construction, Descriptor, Dimacs, Discovery, Environment, Found, Inputs, Nature, Notes,
    Processor, Session,
};

use crate::budget::Budget;
use crate::cpf::{Below, Cpf};
use crate::document::{Change, Description, Effect, Evidence, Fork, Judgement, Phrase, Witness};
use crate::orders::Order;
use crate::problem::{DpProblem, Problem, Question, RewriteStrategy, Scope, Setting};
use crate::trs::{OrderedSet, ReplacementMap, Rule, Symbol, Trs};
use std::any::Any;
use std::fmt::Debug;
use std::sync::Arc;

/// Why the checker does not accept something.
pub type Rejection = &'static str;
pub type Checked = Result<(), Rejection>;

pub const MISFIT: Rejection = "a step does not fit its problem";
pub const UNFINISHED: Rejection = "time ran out while checking";

pub fn ensure(condition: bool, otherwise: Rejection) -> Checked {
    if condition { Ok(()) } else { Err(otherwise) }
}

/// `problem` as a DP problem, for steps whose scope has only those.
fn dp(problem: &Problem) -> Result<&DpProblem, Rejection> {
    problem.dp().ok_or(MISFIT)
}

/// The subproblem of a step that only removes pairs.
fn without_pairs(problem: &Problem, removed: &OrderedSet<Rule>) -> Result<Problem, Rejection> {
    let remaining = problem
        .pairs()
        .iter()
        .filter(|pair| !removed.contains(*pair));
    Ok(Problem::Pairs(dp(problem)?.with_pairs(remaining.cloned())))
}

/// The subproblem of a step that only removes rules from a system.
fn without_rules(problem: &Problem, removed: &OrderedSet<Rule>) -> Problem {
    let remaining = problem
        .rules()
        .iter()
        .filter(|rule| !removed.contains(*rule));
    Problem::System(problem.question().with_rules(remaining.cloned()))
}

/// The problem of full termination of `rules`.
fn system(rules: impl IntoIterator<Item = Rule>) -> Problem {
    Problem::System(Question::new(rules, RewriteStrategy::Full))
}

fn context_sensitive(rules: &[Rule], map: &ReplacementMap) -> Problem {
    let (trs, map) = (
        Arc::new(Trs::new(rules.iter().cloned())),
        Arc::new(map.clone()),
    );
    Problem::System(Question::of(trs, Setting::ContextSensitive(map)))
}

/// The check of a step, on which YES depends. It may use definitions only, and no search or solver.
pub trait Check {
    const SCOPE: Scope;

    /// What remains to be proved after the step. `problem` must be in scope.
    fn subproblems(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection>;

    /// Verifies that a problem in scope meets its goal if its subproblems meet theirs.
    fn check(&self, problem: &Problem, budget: &Budget) -> Checked;
}

pub trait Certify {
    /// Writes the element that goes inside `dpProof`, `trsTerminationProof` or `crProof`.
    fn certify(&self, problem: &Problem, cpf: &mut Cpf, below: &Below);

    /// Whether the step has no element of its own, so that its subproblem's proof stands in its place.
    fn is_implicit(&self) -> bool {
        false
    }
}

/// Marks a step that CPF cannot express. Its descriptor must say so too.
pub trait Uncertified {}

impl<T: Uncertified> Certify for T {
    fn certify(&self, _: &Problem, cpf: &mut Cpf, _: &Below) {
        cpf.refuse();
    }
}

/// What the explorer and the exports show of a step.
pub trait Describe {
    fn change(&self) -> Change<'_> {
        Change::None
    }

    /// What the step achieves, as a phrase that follows the technique's name: "removes (1)".
    fn summary(&self) -> Phrase;

    fn description(&self, problem: &Problem) -> Description;

    /// The order by which the step compares pairs and rules, if that is all that it does.
    fn order(&self) -> Option<&Order> {
        None
    }

    /// What the step does to one pair or rule, if anything. It is computed only for those that are shown.
    fn effect(&self, _: &Rule) -> Option<Effect> {
        None
    }

    /// For each of the given pairs or rules, the derivation of its `effect`.
    fn derivations(&self, _: &Problem, _: &[Rule]) -> Vec<Vec<Judgement>> {
        Vec::new()
    }

    /// What a reader needs to verify the step, if its description and its effects are not enough. It
    /// takes the place of the derivations in a document.
    fn evidence<'a>(&'a self, _: &'a Problem) -> Option<Evidence<'a>> {
        None
    }

    /// Whether the step ignores this argument of this symbol.
    fn ignores(&self, _: Symbol, _: usize) -> bool {
        false
    }
}

/// A justified reduction of one problem to others.
pub trait Step: Certify + Describe + Any + Debug + Send + Sync {
    /// What remains to be proved, unless the problem is out of scope.
    fn leaves(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection>;

    /// The step's `Check::check`.
    fn verify(&self, problem: &Problem, budget: &Budget) -> Checked;
}

impl<T: Check + Certify + Describe + Any + Debug + Send + Sync> Step for T {
    fn leaves(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection> {
        T::SCOPE.admits(problem)?;
        self.subproblems(problem)
    }

    fn verify(&self, problem: &Problem, budget: &Budget) -> Checked {
        self.check(problem, budget)
    }
}

/// The check of a disproof, on which NO depends. Like `Check`, it may use definitions only.
pub trait Replay {
    const SCOPE: Scope;

    /// Verifies that a question in scope fails its goal: for termination, that there is an infinite sequence.
    fn replay(&self, question: &Question) -> Checked;
}

pub trait CertifyDisproof {
    /// Writes the element that goes inside `trsNonterminationProof` or `crDisproof`.
    fn certify(&self, question: &Question, cpf: &mut Cpf);
}

/// What the explorer and the exports show of a disproof.
pub trait Exhibit {
    /// What was found, as a phrase that follows the technique's name: "loops in 2 steps".
    fn summary(&self) -> Phrase;

    /// The infinite sequence, in a disproof of termination.
    fn witness(&self) -> Option<Witness<'_>> {
        None
    }

    /// The two sequences that cannot be joined, in a disproof of confluence.
    fn fork(&self) -> Option<Fork<'_>> {
        None
    }

    /// The rules of `input` that the steps use, each once, in the order of their first use.
    fn rules<'a>(&'a self, input: &'a Question) -> OrderedSet<&'a Rule> {
        let of_witness = self.witness().map(|it| it.rules(input));
        let of_fork = || self.fork().map(|it| it.rules());
        of_witness.or_else(of_fork).unwrap_or_default()
    }

    /// What a reader needs to verify the disproof, if its witness is not enough.
    fn evidence<'a>(&'a self, _: &'a Question) -> Option<Evidence<'a>> {
        None
    }
}

/// A counterexample. It is always one to the user's own question, wherever in the proof it was found, so it
/// rests on no step above it.
pub trait Disproof: CertifyDisproof + Exhibit + Any + Debug + Send + Sync {
    fn refutes(&self, question: &Question) -> Checked;
}

impl<T: Replay + CertifyDisproof + Exhibit + Any + Debug + Send + Sync> Disproof for T {
    fn refutes(&self, question: &Question) -> Checked {
        T::SCOPE.admits_disproof_of(question)?;
        self.replay(question)
    }
}

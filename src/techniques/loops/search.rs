//! The ways to look for a loop. Several styles of unfolding share the work evenly.

use super::call::as_call;
use super::simplify::simplified;
use super::unfolding::{self, Style, Unfolder};
use super::{Loop, SCOPE, closures, forward, moves_of, running};
use crate::budget::{Budget, MILLISECOND, Stop, Work};
use crate::problem::QuestionKind::{Finiteness, Full, Innermost, Relative};
use crate::problem::{
    DpProblem, Form, Goal, Graph, Problem, Question, Scope, Setting, dependency_pairs,
};
use crate::techniques::{
    Descriptor, Discovery, Environment, Found, Miss, NOT_FOUND, Nature, Processor, ensure,
    size_change,
};
use crate::trs::{OrderedSet, Rule, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Search {
    /// Unfolds the pairs of an SCC.
    Unfolding,
    /// Unfolds the pairs of a whole system, for kinds of rewriting whose own dependency pairs would miss loops.
    UnfoldingAll,
    /// Builds the forward closures of a string system.
    Closures,
    /// Rewrites the left sides.
    Forward,
    /// The same, with a redex for a variable that the rule copies.
    Copies,
    /// Unfolds the pairs of an SCC, and prefers small start terms whatever the size of their reducts.
    SmallStarts,
    /// Runs the functions of an SCC on small inputs.
    Running,
    /// The same for a whole system, as with `UnfoldingAll`.
    RunningAll,
}

const OWN_PAIRS: Scope = Scope::termination(&[(Form::Chains, &[Full, Innermost, Finiteness])])
    .for_goals(&[Goal::Termination, Goal::Finiteness]);
/// The work limit for showing that one cycle needs no run.
const SIZE_CHANGE_LIMIT: Work = MILLISECOND / 10;
const ON_WORDS: Scope = Scope::termination(&[(Form::System, &[Full, Relative])]);

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        let scope = match self {
            Self::Unfolding | Self::SmallStarts | Self::Running => OWN_PAIRS,
            Self::UnfoldingAll | Self::Forward | Self::Copies | Self::RunningAll => SCOPE,
            Self::Closures => ON_WORDS,
        };
        Descriptor::new("loop search", Nature::Disproving, scope)
            .keyword("loop", "The search for loops")
    }

    fn label(&self) -> String {
        match self {
            Self::Unfolding | Self::UnfoldingAll => "loop search".into(),
            Self::Closures => "loop search on words".into(),
            Self::Forward => "loop search by rewriting".into(),
            Self::Copies => "loop search by copying redexes".into(),
            Self::SmallStarts => "loop search from small terms".into(),
            Self::Running | Self::RunningAll => "loop search by running".into(),
        }
    }

    fn precondition(&self, problem: &Problem, _: &Budget) -> Result<(), Miss> {
        Ok(ensure(
            *self != Self::Closures || problem.trs().is_strings(),
            "it needs a string system",
        )?)
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        self.precondition(problem, environment.budget)?;
        let (input, budget) = (environment.input, environment.budget);
        Ok(Discovery::disproof(self.find(problem, input, budget)?))
    }
}

impl Search {
    /// A loop of `input`. The rules of `problem` must be among its rules.
    pub fn find(self, problem: &Problem, input: &Question, budget: &Budget) -> Result<Loop, Miss> {
        let pairs = || match problem.dp() {
            Some(problem) => Ok(problem.clone()),
            None => all_cycles(problem.question(), budget),
        };
        let found = match self {
            Self::Unfolding | Self::UnfoldingAll => search(&pairs()?, &Style::ALL, input, budget)?,
            Self::SmallStarts => search(&pairs()?, &[Style::SMALL_STARTS], input, budget)?,
            Self::Closures => closures::search(problem.trs(), input, budget)?,
            Self::Forward | Self::Copies => {
                let moves = moves_of(problem.question());
                let starts = match self {
                    Self::Copies => forward::copied_redexes(problem.trs(), budget)?,
                    _ => moves.rules().iter().map(|rule| rule.lhs.clone()).collect(),
                };
                forward::search(&starts, &moves, input, budget)?
            }
            Self::Running | Self::RunningAll => {
                let suspects = match problem.dp() {
                    Some(problem) => problem.pairs.to_vec(),
                    None => suspects(&pairs()?, budget)?,
                };
                let call = |pair: &Rule| match input.goal() {
                    Goal::Finiteness => pair.lhs.clone(),
                    _ => pair.lhs.unmarked(),
                };
                let starts: OrderedSet<Term> = suspects.iter().map(call).collect();
                let limit = starts.iter().map(Term::size).max().unwrap_or(0) + running::MAX_GROWTH;
                let found = running::search(&starts, limit, input, budget)?;
                return Ok(as_call(found.ok_or(NOT_FOUND)?, true, input));
            }
        };
        Ok(as_call(
            simplified(found.ok_or(NOT_FOUND)?, input),
            false,
            input,
        ))
    }
}

/// The pairs of the cycles on which no argument plainly shrinks. Running the others, such as those of
/// addition, would only take work from these.
fn suspects(problem: &DpProblem, budget: &Budget) -> Result<Vec<Rule>, Stop> {
    let mut pairs = Vec::new();
    for component in problem.sccs(budget)? {
        let (cycle, test) = (
            problem.within(&[component]),
            budget.at_most(SIZE_CHANGE_LIMIT),
        );
        let shrinks = Graph::new(&cycle, &test)
            .and_then(|graph| size_change::terminates(&cycle.pairs, &graph, &test));
        if shrinks != Ok(true) {
            pairs.extend(cycle.pairs.iter().cloned());
        }
    }
    Ok(pairs)
}

/// The dependency pairs of `moves_of(question)` that lie on a cycle under full rewriting.
fn all_cycles(question: &Question, budget: &Budget) -> Result<DpProblem, Stop> {
    let trs = moves_of(question);
    let pairs = dependency_pairs(&trs, budget)?
        .into_keys()
        .filter(|pair| pair.is_pair());
    let all = DpProblem {
        pairs: pairs.collect(),
        question: Question::of(trs, Setting::Full),
        minimal: false,
    };
    Ok(all.within(&all.sccs(budget)?))
}

/// The pairs and rules of `problem` must be among those of `input`.
fn search(
    problem: &DpProblem,
    styles: &[Style],
    input: &Question,
    budget: &Budget,
) -> Result<Option<Loop>, Stop> {
    let systems = unfolding::Systems::new(problem, moves_of(input));
    let mut searches: Vec<Unfolder> = styles
        .iter()
        .map(|&style| Unfolder::new(style, &systems, input, budget))
        .collect::<Result<_, _>>()?;
    let mut complete = true;
    // Advances the style that has done the least work.
    while let Some((i, search)) = searches
        .iter_mut()
        .enumerate()
        .min_by_key(|(_, search)| search.effort())
    {
        let before = search.effort();
        if let Some(found) = search.advance()? {
            return Ok(Some(found));
        }
        budget.spend(search.effort() - before, unfolding::EFFORT_PRICE)?;
        if search.is_finished() {
            complete &= searches.remove(i).is_complete();
        }
    }
    if complete {
        Ok(None)
    } else {
        Err(Stop::TooLarge)
    }
}

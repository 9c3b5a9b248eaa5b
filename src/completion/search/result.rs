//! Makes a `Completion` of a run, for the checker to accept.

use super::solver::decreases;
use crate::budget::{Budget, Stop, Work};
use crate::completion::check::joins;
use crate::completion::run::{FactId, Guide, Replay, Run, prove};
use crate::completion::{Completion, Ending, History, Open};
use crate::orders::kbo::KboShape;
use crate::orders::{Order, Template};
use crate::problem::{Goal, Problem, Question, Setting};
use crate::proof::{Attempt, Outcome, Proof, ROOT, Technique, Verdict};
use crate::techniques::direct::{self, DirectOrder};
use crate::techniques::{Miss, NOT_FOUND};
use crate::trs::{Rule, Trs};
use std::sync::Arc;

/// How many of its smallest rules, latest rules and smallest equations an unfinished run keeps.
const KEPT_RULES: usize = 100;
const LATEST_RULES: usize = 4;
const KEPT_EQUATIONS: usize = 10;
/// An input equation that needs more steps to join is kept beside the rules.
const JOINING_STEPS: usize = 1_000;

/// The rules of a run that is complete, with a proof of their convergence. Where no order of the run shows
/// termination, the prover gets `work` for that.
pub fn convergent(
    run: &Run,
    is_certified: bool,
    work: Work,
    budget: &Budget,
) -> Result<Completion, Miss> {
    let replay = Replay::deriving(run, &[], &run.rules, budget)?;
    let mut rules = Vec::from_iter(run.rules.iter().map(|&rule| replay.number(rule)));
    rules.sort_unstable();
    let history = replay.history;
    let trs = Arc::new(Trs::new(
        rules.iter().map(|&i| history.statement(i).clone()),
    ));
    let question = Question::asking(Goal::Convergence, trs.clone(), Setting::Full);
    let order = match &run.guide {
        Guide::Order(template, order) => Some((*template, order.clone())),
        Guide::Ties(kbo) => Some((
            Template::Kbo(KboShape { max_weight: 1 }),
            Order::Kbo(kbo.clone()),
        )),
        Guide::Prover => None,
    };
    let proof = match order.filter(|(_, order)| trs.rules().iter().all(|it| decreases(order, it))) {
        Some((template, order)) => by_order(question, template, order, budget)?,
        None => {
            let conclusion = prove(question, is_certified, work, budget)?;
            match conclusion.verdict {
                Verdict::Yes => conclusion.proof,
                Verdict::Maybe if conclusion.out_of_time => return Err(Stop::OutOfWork.into()),
                Verdict::No | Verdict::Maybe => return Err(NOT_FOUND),
            }
        }
    };
    Ok(Completion {
        history,
        rules,
        ending: Ending::Convergent(proof),
    })
}

/// Knuth and Bendix's criterion, with termination by `order`.
fn by_order(
    question: Arc<Question>,
    template: Template,
    order: Order,
    budget: &Budget,
) -> Result<Proof, Miss> {
    let oriented = Outcome::Applied(Arc::new(DirectOrder::new(order, &question.trs)), Vec::new());
    let mut termination = Proof::new(Problem::System(question.with_goal(Goal::Termination)));
    termination.nodes[ROOT].attempts.push(Attempt::new(
        Technique::Direct(direct::Search(template)),
        oriented,
    ));
    Proof::by_knuth_bendix(question, &termination, budget)
}

/// What an unfinished run has found. `open` says what is known about the search as a whole.
pub fn unfinished(run: &Run, open: Open, budget: &Budget) -> Result<Completion, Stop> {
    let mut latest = run.rules[run.rules.len().saturating_sub(LATEST_RULES)..].to_vec();
    latest.retain(|_| !run.is_saturated);
    let mut kept = [run.smallest(&run.rules, KEPT_RULES), latest.clone()].concat();
    kept.sort_unstable();
    kept.dedup();
    let unoriented = run.smallest(&run.unoriented(), KEPT_EQUATIONS);
    let replay = Replay::deriving(run, &unoriented, &kept, budget)?;
    let numbers = |facts: &[FactId]| Vec::from_iter(facts.iter().map(|&it| replay.number(it)));
    let (rules, unoriented, latest) = (numbers(&kept), numbers(&unoriented), numbers(&latest));
    let history = replay.history;
    let trs = Trs::new(rules.iter().map(|&i| history.statement(i).clone()));
    let is_needed = |i: &usize| {
        !unoriented.contains(i) && !joins(&trs, &history.equations[*i], JOINING_STEPS, budget)
    };
    let open = Open {
        unjoined: (0..history.equations.len()).filter(is_needed).collect(),
        unoriented,
        latest,
        rules: run.rules.len(),
        ..open
    };
    Ok(Completion {
        history,
        rules,
        ending: Ending::Open(open),
    })
}

/// The input as it is.
pub fn untouched(equations: &[Rule], open: Open) -> Completion {
    Completion {
        history: History::new(equations),
        rules: Vec::new(),
        ending: Ending::Open(Open {
            unjoined: (0..equations.len()).collect(),
            ..open
        }),
    }
}

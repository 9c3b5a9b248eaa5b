//! Starts many runs, and gives longer turns to those whose systems stay small.
//!
//! A run on rung k has had k turns, each `GROWTH` times as long as the one before. Every rung gets about the
//! same work, so runs are compared with others that have had as much, and few reach the long turns.

mod proposal;
mod result;
mod solver;

pub(super) use result::untouched;

use super::check::Verify;
use super::run::{Guide, MAX_CELLS, Pause, Run, Signature};
use super::{Completion, Conversion, History, Open, loops_both_ways};
use crate::budget::{Budget, MILLISECOND, Stop, Work, afford};
use crate::orders::Pin;
use crate::techniques::{Miss, Rejection, UNFINISHED};
use crate::trs::Rule;
use proposal::Proposer;
use std::time::Duration;

const FIRST_TURN: Work = MILLISECOND;
const GROWTH: Work = 4;
/// The most runs that wait on one rung.
const MAX_WAITING: usize = 12;
/// Once a run has had nothing left but an equation such as commutativity, the search goes on for this long.
const AFTER_STALLING: Work = 1_000 * MILLISECOND;
/// The prover gets this many times the work of the turn for rules that no order has oriented.
const PROVING: Work = 16;
/// What was found may be derived and checked for this long after the deadline.
pub(super) const GRACE: Duration = Duration::from_millis(300);

/// What the user asks of the result.
#[derive(Clone, Copy, Default)]
pub struct Wanted<'a> {
    /// The rules must decrease in one order that obeys these.
    pub pins: &'a [Pin],
    /// Only a proof that a certificate has a form for will do.
    pub is_certified: bool,
}

/// Reported after each turn.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    /// How many runs have been started.
    pub runs: usize,
    /// The rules of the run that has had the turn, and the critical pairs that it has yet to examine.
    pub rules: usize,
    pub pairs: usize,
}

/// Searches for a convergent and interreduced system with the theory of `equations`. The result has been checked.
pub fn complete(
    equations: &[Rule],
    wanted: Wanted,
    budget: &Budget,
    progress: &dyn Fn(Progress),
) -> Completion {
    match search(equations, None, wanted, budget, progress) {
        Found::Completion(completion) => completion,
        Found::Conversion(..) => result::untouched(equations, Open::default()),
    }
}

pub(super) enum Found {
    Completion(Completion),
    /// Of the goal. It has not been checked.
    Conversion(History, Conversion),
}

/// The same, but ends as soon as the rules of some run join `goal`.
pub(super) fn search(
    equations: &[Rule],
    goal: Option<&Rule>,
    wanted: Wanted,
    budget: &Budget,
    progress: &dyn Fn(Progress),
) -> Found {
    if equations.iter().chain(goal).any(|it| it.size() > MAX_CELLS) {
        let open = Open {
            rejection: Some("an equation has more than 10000 symbols"),
            ..Open::default()
        };
        return Found::Completion(result::untouched(equations, open));
    }
    let signature = Signature::new(equations.iter().chain(goal).cloned());
    let mut search = Search {
        equations,
        goal,
        wanted,
        signature: &signature,
        proposer: Proposer::new(equations, &signature, wanted.pins),
        rungs: vec![Rung::default()],
        reported: None,
        end: Work::MAX,
        rejection: None,
        budget,
    };
    let stop = loop {
        let Some(rung) = search.next_rung() else {
            break None;
        };
        let before = budget.spent();
        match search.take_turn(rung, progress) {
            Ok(Some(found)) => return found,
            Ok(None) => search.rungs[rung].spent += 1 + budget.spent() - before,
            Err(stop) => break Some(stop),
        }
    };
    Found::Completion(search.give_up(stop))
}

struct Trial<'a> {
    number: usize,
    run: Run<'a>,
    cost: usize,
}

#[derive(Default)]
struct Rung<'a> {
    spent: Work,
    waiting: Vec<Trial<'a>>,
}

/// The run that is reported if none completes: the first that has stalled, or else the first of all, since early
/// runs follow the input most closely.
struct Reported<'a> {
    number: usize,
    is_stalled: bool,
    /// `None` while it waits on a rung.
    run: Option<Run<'a>>,
}

struct Search<'a> {
    equations: &'a [Rule],
    goal: Option<&'a Rule>,
    wanted: Wanted<'a>,
    signature: &'a Signature,
    proposer: Proposer<'a>,
    /// No run waits on rung 0, whose turns start new runs.
    rungs: Vec<Rung<'a>>,
    reported: Option<Reported<'a>>,
    /// The search ends when its budget has spent this.
    end: Work,
    rejection: Option<Rejection>,
    budget: &'a Budget,
}

fn turn(rung: usize) -> Work {
    FIRST_TURN.saturating_mul(GROWTH.saturating_pow(rung as u32))
}

/// Less is more promising. A run that diverges has ever larger rules, while one on a finite group may need very many
/// small ones. So this is the square of their mean size, times the root of their number.
fn cost(run: &Run) -> usize {
    /// An equation is as bad as this many rules. The prover makes so few rules in a turn that they look small.
    const EQUATION: usize = 3;
    const PROVER: usize = 8;
    let size = |facts: &[_]| facts.iter().map(|&it| run.size(it)).sum::<usize>();
    let (size, rules) = (
        size(&run.rules) + EQUATION * size(&run.equations),
        run.rules.len().max(1),
    );
    let factor = if matches!(run.guide, Guide::Prover) {
        PROVER
    } else {
        1
    };
    size.saturating_mul(size * factor) / (rules * rules * rules).isqrt()
}

impl<'a> Search<'a> {
    fn next_rung(&self) -> Option<usize> {
        let has_work = |&rung: &usize| match rung {
            0 => !self.proposer.is_exhausted(),
            _ => !self.rungs[rung].waiting.is_empty(),
        };
        let rungs = (0..self.rungs.len()).filter(has_work);
        let next = rungs.min_by_key(|&rung| self.rungs[rung].spent.saturating_add(turn(rung)));
        next.filter(|_| self.budget.spent() < self.end)
    }

    fn take_turn(
        &mut self,
        rung: usize,
        progress: &dyn Fn(Progress),
    ) -> Result<Option<Found>, Stop> {
        let Some(mut trial) = self.next_trial(rung)? else {
            return Ok(None);
        };
        let work = turn(rung).min(self.end.saturating_sub(self.budget.spent()));
        let pause = trial.run.advance(work, self.budget);
        let run = &trial.run;
        trial.cost = cost(run);
        self.proposer.learn(trial.number, run, rung, trial.cost);
        self.note(&trial);
        progress(Progress {
            runs: self.proposer.runs(),
            rules: run.rules.len(),
            pairs: run.waiting(),
        });
        if let Some(goal) = self.goal
            && trial.run.joins(goal)
            && let Ok((history, conversion)) =
                trial.run.conversion(goal, &self.budget.extended(GRACE))
        {
            return Ok(Some(Found::Conversion(history, conversion)));
        }
        let goes_on = match pause {
            Ok(Pause::Complete) => match self.conclude(&trial.run, rung) {
                Ok(completion) => return Ok(Some(Found::Completion(completion))),
                Err(miss) => matches!(miss, Miss::Stopped(Stop::OutOfWork)),
            },
            Ok(Pause::Unfinished) => true,
            Ok(Pause::Stuck) | Err(_) => false,
        };
        match goes_on {
            true => self.enqueue(trial, rung + 1),
            false => self.retire(trial),
        }
        self.budget.check().map(|()| None)
    }

    fn next_trial(&mut self, rung: usize) -> Result<Option<Trial<'a>>, Stop> {
        if rung > 0 {
            return Ok(self.rungs[rung].waiting.pop());
        }
        let proposal = self.proposer.propose(self.budget)?;
        Ok(proposal.map(|(number, guide)| Trial {
            number,
            run: Run::new(self.equations, self.signature, guide),
            cost: 0,
        }))
    }

    /// Keeps track of the run to report, and of whether the search is likely to be in vain.
    fn note(&mut self, Trial { number, run, .. }: &Trial) {
        // The rules of other guides may loop.
        if !matches!(run.guide, Guide::Order(..)) {
            return;
        }
        let is_hopeless = |&equation: &_| loops_both_ways(&run.statement(equation));
        let is_stalled =
            run.has_stalled() && run.smallest(&run.equations, 4).iter().any(is_hopeless);
        if is_stalled {
            self.end = self
                .end
                .min(self.budget.spent().saturating_add(AFTER_STALLING));
        }
        if self
            .reported
            .as_ref()
            .is_none_or(|it| is_stalled && !it.is_stalled)
        {
            self.reported = Some(Reported {
                number: *number,
                is_stalled,
                run: None,
            });
        }
    }

    fn conclude(&mut self, run: &Run, rung: usize) -> Result<Completion, Miss> {
        let (work, budget) = (
            turn(rung).saturating_mul(PROVING),
            self.budget.extended(GRACE),
        );
        let found = result::convergent(run, self.wanted.is_certified, work, &budget);
        let rejection = match &found {
            Ok(completion) => completion.verify(self.equations, &budget).err(),
            Err(Miss::Stopped(Stop::TooLarge)) => Some("a complete system was too large to check"),
            Err(Miss::Stopped(Stop::OutOfTime)) => Some(UNFINISHED),
            Err(_) => None,
        };
        self.rejection = rejection.or(self.rejection);
        found.and_then(|it| rejection.map_or(Ok(it), |why| Err(why.into())))
    }

    fn enqueue(&mut self, trial: Trial<'a>, rung: usize) {
        if rung == self.rungs.len() {
            self.rungs.push(Rung::default());
        }
        let waiting = &mut self.rungs[rung].waiting;
        waiting.insert(waiting.partition_point(|it| it.cost > trial.cost), trial);
        if waiting.len() > MAX_WAITING {
            let worst = waiting.remove(0);
            self.retire(worst);
        }
        // The runs that wait share half of the memory, and the one that has its turn may take the rest.
        while afford(self.waiting().map(|it| it.run.bytes()).sum(), 2).is_err() {
            let fullest = self.rungs.iter_mut().map(|it| &mut it.waiting);
            let fullest = fullest.max_by_key(|all| all.first().map_or(0, |it| it.run.bytes()));
            let Some(worst) = fullest.map(|all| all.remove(0)) else {
                break;
            };
            self.retire(worst);
        }
    }

    fn waiting(&self) -> impl Iterator<Item = &Trial<'a>> {
        self.rungs.iter().flat_map(|rung| &rung.waiting)
    }

    fn retire(&mut self, trial: Trial<'a>) {
        if let Some(reported) = self
            .reported
            .as_mut()
            .filter(|it| it.number == trial.number)
        {
            reported.run = Some(trial.run);
        }
    }

    fn give_up(&self, stop: Option<Stop>) -> Completion {
        let open = Open {
            runs: self.proposer.runs(),
            out_of_time: matches!(stop, Some(Stop::OutOfTime | Stop::OutOfWork)),
            rejection: self.rejection,
            ..Open::default()
        };
        let run = self.reported.as_ref().and_then(|reported| {
            let waiting = self.waiting().find(|it| it.number == reported.number);
            reported.run.as_ref().or(waiting.map(|it| &it.run))
        });
        // What was found is also kept after the user has cancelled the search.
        let budget = Budget::new(GRACE);
        let found = run.and_then(|run| result::unfinished(run, open.clone(), &budget).ok());
        let found = found.filter(|it| it.verify(self.equations, &budget).is_ok());
        found.unwrap_or_else(|| result::untouched(self.equations, open))
    }
}

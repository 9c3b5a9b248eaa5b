//! A minimal set of rules that still gets NO or MAYBE.
//!
//! Rules are left out in ever smaller chunks, as in delta debugging (Zeller and Hildebrandt), for as long as the
//! rest still fails. A disproof or an open DP problem names the rules that it needs, which saves most trials.
//!
//! A trial that fails takes all its work, so the trials on a set without an answer are short, and only the last
//! set gets a long one. If that proves it, the search goes back to a larger set. The techniques of that proof
//! then run first, so that short trials prove similar sets too.
//!
//! Under a strategy, fewer rules can loop where all of them do not, and more rules can join a fork. So a disproof for some rules counts only if
//! it also refutes the whole question.

use super::Case;
use super::trial::{Trial, Trials};
use crate::budget::{Budget, MILLISECOND, Stop, Work};
use crate::problem::{Goal, Precision, Problem, Question, QuestionKind};
use crate::proof::{Proof, ROOT, State};
use crate::stack;
use crate::system::memory;
use crate::techniques::{Disproof, Nature};
use crate::trs::{Rule, Set, Term};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

/// The first trials on a set without an answer get this share of the effort.
const FIRST_SHARE: Work = 100;
/// Where the long trial needs more than so many times their work, or no new technique, they get `GROWTH`
/// times as much, up to a share of the effort.
const FAR_SHORT: Work = 8;
const GROWTH: Work = 2;
const LAST_SHARE: Work = 30;
/// The long trials share the effort, but each gets at least this share of it.
const LONG_SHARE: Work = 3;
/// There are at most this many.
const MAX_LONG_TRIALS: usize = 8;
/// The trial on all rules gets this share of the effort.
const WHOLE_SHARE: Work = 3;
/// Trials on a set with a disproof get this share of the effort. Nearly all end early, with an answer.
const DISPROOF_SHARE: Work = 8;
/// For finding the usable rules of an open problem.
const USABLE_WORK: Work = 20 * MILLISECOND;

/// What is known of the set without any one of its rules.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Minimality {
    /// It gets YES.
    Proved,
    /// It was not shown to fail as the set does, with the work spent.
    ForWork,
    /// Not all of them have been tried.
    Unfinished,
}

#[derive(Clone)]
pub struct Blame {
    /// In the order of the file.
    pub rules: Vec<Rule>,
    pub goal: Goal,
    /// How many rules the question has.
    pub total: usize,
    /// It has been replayed on `rules` alone, and on the whole question.
    pub disproof: Option<Arc<dyn Disproof>>,
    /// Without a disproof, the work in which `rules` got no answer. `None` if every search ran to its end.
    pub work: Option<Work>,
    pub minimality: Minimality,
}

/// What the caller knows already.
#[derive(Default)]
pub struct Known {
    /// A disproof of the question.
    pub disproof: Option<Arc<dyn Disproof>>,
    /// A question that got YES, such as that of the text before an edit.
    pub proved: Option<Arc<Question>>,
}

/// The rules to blame, or `None` if the question gets YES after all. If time runs out, it is the smallest set so far, or
/// an error if there is none yet. `report` gets the sets that are worth showing before the last.
pub fn blame(
    case: &Case,
    known: &Known,
    trials: &Trials,
    report: &mut dyn FnMut(&Blame),
) -> Result<Option<Blame>, Stop> {
    let mut search = Search::new(case, trials);
    let is_comparable = |it: &&Arc<Question>| it.setting() == search.whole.setting();
    if let Some(earlier) = known.proved.as_ref().filter(is_comparable)
        && is_monotone(earlier)
    {
        let rules = earlier.trs.rules().iter().cloned();
        search.proved.push(rules.collect());
    }
    let ending = search.run(known.disproof.clone(), report);
    match search.failing.pop() {
        Some(best) => Ok(Some(best)),
        None => ending.map(|()| None),
    }
}

/// The same for a question that the prover has not seen. All rules get a long trial first. Where there is a
/// second thread, the search for fewer rules starts beside that trial, and counts if that has no answer.
pub fn blame_afresh(case: &Case, trials: &Trials) -> Result<Option<Blame>, Stop> {
    let (own, next) = (trials.budget.part(), AtomicUsize::new(0));
    let beside = Trials::new(&trials.settings, trials.effort, &own);
    let (whole, fewer) = (OnceLock::new(), OnceLock::new());
    let task = |number| match number {
        0 => {
            let trial = trials.run(case.question(), trials.effort / WHOLE_SHARE);
            if let Ok(Trial::Proved(..) | Trial::Disproved(_)) = whole.get_or_init(|| trial) {
                own.cancel();
            }
        }
        _ => _ = fewer.set(blame(case, &Known::default(), &beside, &mut |_| {})),
    };
    let threads = trials.settings.threads.unwrap_or(2).min(2);
    stack::on_threads(threads.min(memory::affordable_threads()), || {
        let numbers = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        numbers.take_while(|&number| number < 2).for_each(&task)
    });
    match whole.into_inner() {
        Some(Ok(Trial::Proved(..))) => Ok(None),
        Some(Ok(Trial::Disproved(disproof))) => {
            let known = Known {
                disproof: Some(disproof),
                proved: None,
            };
            blame(case, &known, trials, &mut |_| {})
        }
        _ => fewer.into_inner().unwrap_or(Err(Stop::OutOfTime)),
    }
}

/// A set that gets no answer in `work`, without a longer trial to confirm it.
pub(super) fn suspects(case: &Case, trials: &Trials, work: Work) -> Result<Vec<Rule>, Stop> {
    let mut search = Search::new(case, trials);
    if search.try_rules(search.all(), work)? == Effect::Adopted {
        search.minimise(work)?;
    }
    Ok(search.rules().to_vec())
}

/// Whether YES for these rules implies YES for any of them. A part of a confluent system need not be confluent.
fn is_monotone(question: &Question) -> bool {
    use QuestionKind::*;
    matches!(
        question.kind(),
        Full | Relative | Equational | ContextSensitive
    ) && !question.goal().includes_confluence()
}

struct Search<'a> {
    case: &'a Case,
    trials: Trials<'a>,
    whole: Arc<Question>,
    /// The sets that got YES.
    proved: Vec<Set<Rule>>,
    /// The sets whose long trial gave a loop that the whole question does not have.
    astray: Vec<Vec<Rule>>,
    /// The sets that have failed, each a part of the one before.
    failing: Vec<Blame>,
}

/// What a trial on some rules did to the search.
#[derive(PartialEq)]
enum Effect {
    /// They fail, and are now the last failing set.
    Adopted,
    Proved,
    Nothing,
}

impl<'a> Search<'a> {
    fn new(case: &'a Case, trials: &'a Trials<'a>) -> Self {
        Self {
            case,
            trials: trials.clone(),
            whole: case.question(),
            proved: Vec::new(),
            astray: Vec::new(),
            failing: Vec::new(),
        }
    }

    fn all(&self) -> Vec<Rule> {
        self.whole.trs.rules().iter().cloned().collect()
    }

    fn rules(&self) -> &[Rule] {
        self.failing.last().map_or(&[], |best| &best.rules)
    }

    fn has_disproof(&self) -> bool {
        self.failing.last().is_some_and(|it| it.disproof.is_some())
    }

    fn run(
        &mut self,
        disproof: Option<Arc<dyn Disproof>>,
        report: &mut dyn FnMut(&Blame),
    ) -> Result<(), Stop> {
        let effort = self.trials.effort;
        let mut work = (effort / FIRST_SHARE).max(1);
        match disproof {
            Some(disproof) => self.adopt_disproof(self.all(), disproof)?,
            None => self.try_rules(self.all(), work)?,
        };
        let (mut left, mut long_trials) = (effort, 0..MAX_LONG_TRIALS);
        while !self.has_disproof() && !self.failing.is_empty() {
            self.minimise(work)?;
            let Some(best) = self.failing.last().filter(|it| it.disproof.is_none()) else {
                break;
            };
            if best.work.is_none() || long_trials.next().is_none() {
                return Ok(());
            }
            report(best);
            let (rules, long) = (best.rules.clone(), left.max(effort / LONG_SHARE));
            match self
                .trials
                .run_long(self.case.question_about(&rules), long)?
            {
                Trial::Open { is_exhausted, .. } => {
                    let best = self.failing.last_mut().into_iter();
                    best.for_each(|it| it.work = (!is_exhausted).then_some(long));
                    return Ok(());
                }
                Trial::Disproved(disproof) => {
                    if self.adopt_disproof(rules.clone(), disproof)? != Effect::Adopted {
                        self.astray.push(rules);
                        self.go_back(work)?;
                    }
                }
                Trial::Proved(proof, spent) => {
                    if !self.learn(&proof) || spent / FAR_SHORT > work {
                        work = (work * GROWTH).min(effort / LAST_SHARE);
                    }
                    left = left.saturating_sub(spent);
                    self.proved.push(rules.into_iter().collect());
                    self.go_back(work)?;
                }
            }
        }
        if let Some(best) = self.failing.last() {
            report(best);
            self.minimise(effort / DISPROOF_SHARE)?;
        }
        Ok(())
    }

    /// Favours the techniques of `proof`, and says whether one is new.
    fn learn(&mut self, proof: &Proof) -> bool {
        let (states, favoured) = (proof.states(), &mut self.trials.settings.favoured);
        let (before, mut pending) = (favoured.len(), vec![ROOT]);
        while let Some(attempt) = pending.pop().and_then(|id| proof.decisive(id, &states)) {
            pending.extend(attempt.applied().map_or(&[][..], |(_, below)| below));
            let technique = attempt.technique;
            if technique.nature() != Nature::Routine && !favoured.contains(&technique) {
                favoured.push(technique);
            }
        }
        favoured.len() > before
    }

    /// Drops the last set, and then those before it until one still fails.
    fn go_back(&mut self, work: Work) -> Result<(), Stop> {
        self.failing.pop();
        while let Some(best) = self.failing.last_mut() {
            best.minimality = Minimality::Unfinished;
            let rules = best.rules.clone();
            if self.try_rules(rules, work)? == Effect::Adopted {
                break;
            }
            self.failing.pop();
        }
        Ok(())
    }

    /// Leaves out rules until the set fails without none of them. It stops early if it comes upon the first
    /// disproof, since the trials after that get other work.
    fn minimise(&mut self, work: Work) -> Result<(), Stop> {
        let had_disproof = self.has_disproof();
        let mut chunk = match had_disproof {
            true => 1,
            false => self.rules().len().div_ceil(2).max(1),
        };
        loop {
            let (before, mut start, mut are_proved) = (self.rules().len(), 0, true);
            while start < self.rules().len() {
                let effect = self.try_rules(without(self.rules(), start, chunk), work)?;
                if self.has_disproof() != had_disproof {
                    return Ok(());
                }
                are_proved &= effect == Effect::Proved;
                start += if effect == Effect::Adopted { 0 } else { chunk };
            }
            let is_stable = chunk == 1 && self.rules().len() == before;
            if let Some(best) = self.failing.last_mut().filter(|_| is_stable) {
                best.minimality = match are_proved {
                    true => Minimality::Proved,
                    false => Minimality::ForWork,
                };
            }
            if is_stable {
                return Ok(());
            }
            chunk = (chunk.min(self.rules().len()) / 2).max(1);
        }
    }

    fn is_proved(&self, rules: &[Rule]) -> bool {
        let may_be_fewer = is_monotone(&self.whole);
        let covers = |proved: &Set<Rule>| {
            (may_be_fewer || proved.len() == rules.len())
                && rules.iter().all(|rule| proved.contains(rule))
        };
        rules.is_empty() || self.proved.iter().any(covers)
    }

    fn try_rules(&mut self, rules: Vec<Rule>, work: Work) -> Result<Effect, Stop> {
        self.trials.budget.check()?;
        if self.is_proved(&rules) {
            return Ok(Effect::Proved);
        } else if self.astray.contains(&rules) {
            return Ok(Effect::Nothing);
        }
        match self.trials.run(self.case.question_about(&rules), work)? {
            Trial::Proved(..) => {
                self.proved.push(rules.into_iter().collect());
                Ok(Effect::Proved)
            }
            Trial::Disproved(disproof) => self.adopt_disproof(rules, disproof),
            Trial::Open { .. } if self.has_disproof() => Ok(Effect::Nothing),
            Trial::Open {
                proof,
                is_exhausted,
            } => {
                let fewer = rules_of_open_problem(&proof, &rules, self.trials.budget);
                let is_smaller = fewer.len() < rules.len();
                self.adopt(rules, None, (!is_exhausted).then_some(work));
                if is_smaller {
                    self.try_rules(fewer, work)?;
                }
                Ok(Effect::Adopted)
            }
        }
    }

    fn adopt(&mut self, rules: Vec<Rule>, disproof: Option<Arc<dyn Disproof>>, work: Option<Work>) {
        // The search never goes back from a disproof.
        self.failing
            .pop_if(|last| disproof.is_some() || last.rules.len() == rules.len());
        self.failing.push(Blame {
            rules,
            goal: self.whole.goal(),
            total: self.whole.trs.rules().len(),
            disproof,
            work,
            minimality: Minimality::Unfinished,
        });
    }

    /// Adopts those of `rules` that `disproof` needs. Its steps name most of them, but not the rules that
    /// evaluate a condition, for example.
    fn adopt_disproof(
        &mut self,
        rules: Vec<Rule>,
        disproof: Arc<dyn Disproof>,
    ) -> Result<Effect, Stop> {
        let case = self.case;
        let holds = |rules: &[Rule]| disproof.refutes(&case.question_about(rules)).is_ok();
        if disproof.refutes(&self.whole).is_err() || !holds(&rules) {
            return Ok(Effect::Nothing);
        }
        let used = disproof.rules(&self.whole);
        let named = Vec::from_iter(rules.iter().filter(|it| used.contains(*it)).cloned());
        let mut chunk = if holds(&named) { 0 } else { rules.len() / 2 };
        let first = if holds(&named) { named } else { rules };
        self.adopt(first, Some(disproof.clone()), None);
        while chunk > 0 {
            let mut start = 0;
            while start < self.rules().len() {
                self.trials.budget.check()?;
                match without(self.rules(), start, chunk) {
                    rest if holds(&rest) => self.adopt(rest, Some(disproof.clone()), None),
                    _ => start += chunk,
                }
            }
            chunk /= 2;
        }
        Ok(Effect::Adopted)
    }
}

fn without(rules: &[Rule], start: usize, count: usize) -> Vec<Rule> {
    [&rules[..start], &rules[rules.len().min(start + count)..]].concat()
}

/// Those of `rules` that give the pairs of the open SCC with the most attempts, or are usable for it. That is
/// a guess at a smaller set that fails, which needs a trial of its own.
fn rules_of_open_problem(proof: &Proof, rules: &[Rule], budget: &Budget) -> Vec<Rule> {
    let (states, mut pending, mut open) = (proof.states(), vec![ROOT], Vec::new());
    while let Some(id) = pending.pop() {
        match proof.decisive(id, &states).and_then(|it| it.applied()) {
            Some((_, below)) => {
                pending.extend(below.iter().filter(|&&i| states[i] != State::Proved))
            }
            None => open.push(&proof.nodes[id]),
        }
    }
    let hardest = open.into_iter().max_by_key(|node| node.attempts.len());
    let Some(Problem::Scc(dp)) = hardest.map(|node| &node.problem) else {
        return rules.to_vec();
    };
    let Ok(calls) = dp.calls(Precision::Root, &budget.turn(USABLE_WORK)) else {
        return rules.to_vec();
    };
    let pairs = dp.pairs.iter().map(|pair| pair.lhs.unmarked());
    let usable = calls.of_rules.keys().map(|&i| &dp.trs().rules()[i]);
    let sides: Set<Term> = pairs.chain(usable.map(|it| it.lhs.clone())).collect();
    let is_needed = |rule: &&Rule| sides.contains(&rule.lhs.unmarked());
    rules.iter().filter(is_needed).cloned().collect()
}

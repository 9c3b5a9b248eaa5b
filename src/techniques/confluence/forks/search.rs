//! The searches for a fork. They work in rounds, each with more peaks and more reducts of each.

use super::super::evident_loop::EvidentLoop;
use super::super::joins::{Pairs, admit};
use super::super::knuth_bendix::MAX_STEPS;
use super::suspects::{Peaks, sides, unjoined};
use super::{Fork, Language, Reason, SCOPE, clash, completion, encoding, grounded};
use crate::budget::{Budget, MILLISECOND, NODE_VISIT, Stop, Work};
use crate::orders::Tuner;
use crate::problem::{Problem, Tcap};
use crate::sat::Statistics;
use crate::techniques::{
    Descriptor, Discovery, Environment, Found, NOT_FOUND, Nature, Processor, ensure,
};
use crate::text::count;
use crate::trs::{
    CriticalPair, Map, OrderedMap, Reach, Reducts, Sequence, Term, Trs, visit_critical_pairs,
};
use std::sync::Arc;

/// The steps to a normal form in the first round, and in all if the rules loop.
const FEW_STEPS: usize = 24;
const ROUNDS: u32 = 6;
/// For the completion of one automaton in the first round.
const COMPLETION_WORK: Work = MILLISECOND;
/// The forks that one formula chooses from.
const MAX_SUSPECTS: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Search {
    /// Normalises the critical pairs.
    NormalForms,
    Caps,
    Completion,
    /// By SAT, with so many states in each automaton.
    Automata(usize),
}

type Searched = Result<Option<Fork>, Stop>;

/// Why a walk over the critical pairs ends early.
enum End {
    Found(Box<[Sequence; 2]>),
    Stopped(Stop),
}

impl From<Stop> for End {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// The fork that goes on from each side of a critical pair by `paths`.
fn from_pair(pair: &CriticalPair, paths: [Sequence; 2], trs: &Trs) -> [Sequence; 2] {
    let names = pair.naming(trs);
    [0, 1].map(|i| {
        let steps = [&pair.steps[i..=i], &paths[i].steps].concat();
        let start = pair.peak.clone();
        Sequence { start, steps }.instance(&names)
    })
}

fn by_normal_forms(trs: &Trs, budget: &Budget) -> Searched {
    // Fails with the fork or the stop that ends the search, and notes a pair whose normal forms are too far.
    let examine = |pair: CriticalPair, most, later: &mut Vec<_>| -> Result<(), End> {
        admit(&pair)?;
        let [inner, outer] = pair.sides();
        let left = trs.normalise(inner, most, budget)?;
        let right = left.as_ref().map(|_| trs.normalise(outer, most, budget));
        match left.zip(right.transpose()?.flatten()) {
            Some((left, right)) if left.end() != right.end() => {
                return Err(End::Found(Box::new(from_pair(&pair, [left, right], trs))));
            }
            Some(_) => {}
            None => later.push(pair),
        }
        Ok(())
    };
    let search = || -> Result<(), End> {
        let (mut later, mut most) = (Vec::new(), FEW_STEPS);
        visit_critical_pairs(trs, budget, |pair| match pair.is_trivial() {
            true => Ok(()),
            false => examine(pair, most, &mut later),
        })?;
        if !later.is_empty() && EvidentLoop::find(trs, |_| true, budget)?.is_some() {
            return Ok(());
        }
        while !later.is_empty() && most < MAX_STEPS {
            most *= 8;
            let mut pairs = std::mem::take(&mut later).into_iter();
            pairs.try_for_each(|pair| examine(pair, most, &mut later))?;
        }
        Ok(())
    };
    match search() {
        Ok(()) => Ok(None),
        Err(End::Stopped(stop)) => Err(stop),
        Err(End::Found(sides)) => Ok(Some(Fork {
            sides: *sides,
            reason: Reason::NormalForms,
        })),
    }
}

/// The fork with these sides, by the simplest reason, given that the caps of its ends clash.
fn capped(sides: [Sequence; 2], trs: &Trs, tcap: &Tcap) -> Fork {
    let ends = sides.each_ref().map(Sequence::end);
    let reason = match ends.iter().all(|end| trs.is_normal(end)) {
        true => Reason::NormalForms,
        false => Reason::Caps(ends.map(|end| tcap.of(&grounded(end)))),
    };
    Fork { sides, reason }
}

fn by_caps_from(peak: &Term, trs: &Arc<Trs>, reach: Reach, budget: &Budget) -> Searched {
    let (tcap, mut caps) = (Tcap::new(trs.clone(), None), OrderedMap::default());
    let reducts = Reducts::of(&grounded(peak), trs, reach, budget)?;
    for (j, reduct) in reducts.terms().enumerate() {
        budget.spend(reduct.size().min(32), 2 * NODE_VISIT)?;
        let cap = tcap.of(reduct);
        if cap.is_var() || caps.contains_key(&cap) {
            continue;
        }
        budget.spend(caps.len() * cap.size(), NODE_VISIT / 8)?;
        if let Some((_, &i)) = caps.iter().find(|(other, _)| clash(other, &cap)) {
            return Ok(sides(peak, &reducts, [i, j]).map(|it| capped(it, trs, &tcap)));
        }
        caps.insert(cap, j);
    }
    Ok(None)
}

/// Tries `search` on more peaks in each round, with the number of the round.
fn in_rounds(
    trs: &Trs,
    budget: &Budget,
    mut search: impl FnMut(&Term, u32) -> Searched,
) -> Searched {
    let mut peaks = Peaks::new(trs, budget)?;
    let first = peaks.len();
    for round in 0..ROUNDS {
        // A peak that comes in a later round starts with the effort of the first.
        let ends = (0..=round).map(|late| first + 8 * (4usize.pow(late) - 1));
        let mut start = 0;
        for (late, end) in (0..).zip(ends) {
            for index in std::mem::replace(&mut start, end)..end {
                let Some(peak) = peaks.get(index, budget)? else {
                    break;
                };
                if let Some(fork) = search(&peak, round - late)? {
                    return Ok(Some(fork));
                }
            }
        }
    }
    Ok(None)
}

fn by_caps(trs: &Arc<Trs>, budget: &Budget) -> Searched {
    if trs.violation().is_none() {
        return in_rounds(trs, budget, |peak, round| {
            let (steps, terms) = (usize::MAX, 24 * 4usize.pow(round));
            by_caps_from(peak, trs, Reach { steps, terms }, budget)
        });
    }
    // Only the steps of a critical pair choose terms for the extra variables.
    let tcap = Tcap::new(trs.clone(), None);
    let fork = |pair: CriticalPair| {
        let sides = from_pair(&pair, pair.sides().map(|it| Sequence::new(it.clone())), trs);
        let [left, right] = sides.each_ref().map(|it| tcap.of(&grounded(it.end())));
        clash(&left, &right).then(|| capped(sides, trs, &tcap))
    };
    Ok(Pairs::Unordered.of(trs, budget)?.into_iter().find_map(fork))
}

fn ground_ends(sides: &[Sequence; 2]) -> [Term; 2] {
    sides.each_ref().map(|side| grounded(side.end()))
}

fn with_automata(sides: [Sequence; 2], both: [Language; 2]) -> Fork {
    let reason = Reason::Automata(Box::new(both));
    Fork { sides, reason }
}

/// The ends and the reach for the forks of one peak.
fn effort(round: u32) -> (usize, Reach) {
    let (steps, terms) = (usize::MAX, 30 << round);
    (6 << round, Reach { steps, terms })
}

fn by_completion(trs: &Trs, budget: &Budget) -> Searched {
    in_rounds(trs, budget, |peak, round| {
        let ((ends, reach), mut known) = (effort(round), Map::default());
        let (exact, work) = (4 * (3usize.pow(round) - 1), COMPLETION_WORK << round);
        for sides in unjoined(peak, trs, ends, reach, budget)? {
            let ends = ground_ends(&sides);
            for end in &ends {
                if !known.contains_key(end) {
                    let found = completion::reducts(end, trs, exact, &budget.at_most(work));
                    // Only the end of the whole turn stops the search.
                    budget.check()?;
                    known.insert(end.clone(), found.ok());
                }
            }
            if let [Some(left), Some(right)] = ends.map(|end| known[&end].as_ref())
                && !left.meets(right, budget)?
            {
                return Ok(Some(with_automata(sides, [left.clone(), right.clone()])));
            }
        }
        Ok(None)
    })
}

fn by_small_automata(
    trs: &Trs,
    states: usize,
    budget: &Budget,
    statistics: &mut Option<Statistics>,
) -> Searched {
    let (mut peaks, (ends, reach)) = (Peaks::new(trs, budget)?, effort(1));
    let mut suspects = OrderedMap::default();
    for index in 0..peaks.len() + 8 {
        let Some(peak) = peaks.get(index, budget)? else {
            break;
        };
        let forks = unjoined(&peak, trs, ends, reach, budget)?.into_iter();
        suspects.extend(forks.map(|sides| (ground_ends(&sides), sides)));
    }
    suspects.sort_by_cached_key(|[left, right], _| left.size() + right.size());
    suspects.truncate(MAX_SUSPECTS);
    let ends = Vec::from_iter(suspects.keys().cloned());
    if ends.is_empty() {
        return Ok(None);
    }
    let Some(both) = encoding::separate(&ends, trs, states, budget, statistics)? else {
        return Ok(None);
    };
    let is_separated =
        |([left, right], _): &([Term; 2], _)| both[0].accepts(left) && both[1].accepts(right);
    let found = suspects.into_iter().find(is_separated);
    Ok(found.map(|(_, sides)| with_automata(sides, both)))
}

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        let descriptor = |name| Descriptor::new(name, Nature::Disproving, SCOPE);
        let meaning = "For confluence: the search for a fork whose ends cannot be joined";
        match self {
            Self::NormalForms => descriptor("two normal forms"),
            Self::Caps => descriptor("fork search").keyword("forks", meaning),
            _ => descriptor("fork with automata").keyword("forks", meaning),
        }
    }

    fn parameters(&self) -> Option<String> {
        match self {
            Self::NormalForms | Self::Caps => None,
            Self::Completion => Some("by completion".into()),
            Self::Automata(states) => Some(count(*states, "state")),
        }
    }

    fn tune(&mut self, tuner: &mut Tuner) {
        if let Self::Automata(states) = self {
            tuner.count("states", states, 2..=8)
        }
    }

    fn search(&self, _: &Problem, environment: &mut Environment) -> Found {
        let (trs, budget) = (&environment.input.trs, environment.budget);
        let has_variable_left = trs.rules().iter().any(|rule| rule.lhs.is_var());
        ensure(!has_variable_left, "a left side is a variable")?;
        let is_fit = *self == Self::Caps || trs.violation().is_none();
        ensure(is_fit, "the variable condition fails")?;
        let found = match *self {
            Self::NormalForms => by_normal_forms(trs, budget),
            Self::Caps => by_caps(trs, budget),
            Self::Completion => by_completion(trs, budget),
            Self::Automata(states) => {
                by_small_automata(trs, states, budget, &mut environment.notes.statistics)
            }
        };
        found?.map(Discovery::disproof).ok_or(NOT_FOUND)
    }
}

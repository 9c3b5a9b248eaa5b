//! Finds a measure, one linear function at a time. Each raises no round that is still open, and lowers some.
//!
//! The functions are tried by the sum of their coefficients, so the simplest is found. One that fails leaves the
//! sizes for which it does, and those rule out most later ones without a proof attempt.

use super::program::Program;
use crate::budget::{Budget, Stop};
use crate::problem::DpProblem;
use crate::techniques::lemmas::claim::Claim;
use crate::techniques::lemmas::linear::Linear;
use crate::techniques::lemmas::model::Model;
use crate::techniques::lemmas::paths::Hypothesis;
use crate::techniques::lemmas::rounds::{Measures, Round, State};
use crate::trs::{OrderedSet, Rule, Symbol};
use smallvec::SmallVec;

const MAX_FUNCTIONS: usize = 4;
const MAX_CANDIDATES: usize = 30_000;
/// A function that is negative beyond this counts as unbounded.
const MAX_CONSTANT: i64 = 1 << 10;

struct Open<'a> {
    round: &'a Round,
    hypotheses: Vec<Hypothesis>,
    /// The sizes of the unknowns before and after the round, where the measure so far does not fall.
    examples: Vec<[Vec<i64>; 2]>,
}

struct Finder<'a> {
    /// The arguments that a function may use.
    unknowns: Vec<(Symbol, usize)>,
    measures: Measures,
    open: Vec<Open<'a>>,
    budget: &'a Budget,
}

/// A measure, and the pairs that are only in rounds which lower it.
pub fn find(
    problem: &DpProblem,
    program: &Program,
    rounds: &[Round],
    model: &Model,
    budget: &Budget,
) -> Result<Option<(Measures, OrderedSet<Rule>)>, Stop> {
    let measures = program.measures.clone();
    let places = measures
        .functions
        .keys()
        .flat_map(|&f| (0..f.arity()).map(move |i| (f, i)));
    let mut unknowns = Vec::from_iter(places.filter(|place| !measures.ignored.contains(place)));
    unknowns.sort_by_key(|&(f, i)| {
        program
            .sorts
            .arguments(f)
            .get(i)
            .is_none_or(|&it| program.is_enumeration(it))
    });
    let mut finder = Finder {
        unknowns,
        measures,
        open: Vec::new(),
        budget,
    };
    for round in rounds {
        let hypotheses = round.path.hypotheses(model);
        if round
            .path
            .counterexample(&hypotheses, &Claim::truth(false), budget)?
            .is_some()
        {
            finder.open.push(Open {
                round,
                hypotheses,
                examples: Vec::new(),
            });
        }
    }
    let removed = |open: &[Open]| -> OrderedSet<Rule> {
        let is_kept = |pair: &&Rule| open.iter().any(|it| it.round.pairs.contains(pair));
        problem
            .pairs
            .iter()
            .filter(|pair| !is_kept(pair))
            .cloned()
            .collect()
    };
    let mut found = None;
    for _ in 0..=MAX_FUNCTIONS {
        let removed = removed(&finder.open);
        if removed.len()
            > found
                .as_ref()
                .map_or(0, |(_, known): &(_, OrderedSet<Rule>)| known.len())
        {
            found = Some((finder.measures.clone(), removed));
        }
        if finder.open.is_empty() || !finder.extend()? {
            break;
        }
    }
    Ok(found)
}

/// Calls `visit` with each list of integers that continues `list` to `length`, and whose further absolute values
/// add up to `sum`, until it returns false. Returns whether all were visited.
fn each_list(
    list: &mut Vec<i64>,
    length: usize,
    sum: i64,
    visit: &mut impl FnMut(&[i64]) -> Result<bool, Stop>,
) -> Result<bool, Stop> {
    if list.len() == length {
        return if sum == 0 { visit(list) } else { Ok(true) };
    }
    for a in (-sum..=sum).rev() {
        list.push(a);
        let goes_on = each_list(list, length, sum - a.abs(), visit)?;
        list.pop();
        if !goes_on {
            return Ok(false);
        }
    }
    Ok(true)
}

impl Finder<'_> {
    /// Adds the function that lowers the most rounds, among the simplest that lower any.
    fn extend(&mut self) -> Result<bool, Stop> {
        let mut best: Option<(Measures, Vec<bool>)> = None;
        let (mut tried, mut last) = (0, 1 + 3 * self.measures.functions.len() as i64);
        let count = |lowered: &[bool]| lowered.iter().filter(|&&it| it).count();
        for sum in 1.. {
            let goes_on = each_list(&mut Vec::new(), self.unknowns.len(), sum, &mut |factors| {
                tried += 1;
                let to_beat = best.as_ref().map_or(0, |(_, lowered)| count(lowered));
                if let Some(better) = self.attempt(factors, to_beat)? {
                    let is_complete = count(&better.1) == self.open.len();
                    (best, last) = (Some(better), last.min(sum + 1));
                    return Ok(!is_complete);
                }
                Ok(tried < MAX_CANDIDATES)
            })?;
            if !goes_on || sum >= last {
                break;
            }
        }
        let Some((measures, lowered)) = best else {
            return Ok(false);
        };
        let mut lowered = lowered.into_iter();
        self.measures = measures;
        self.open.retain(|_| lowered.next() == Some(false));
        self.open.iter_mut().for_each(|it| it.examples.clear());
        Ok(true)
    }

    fn with(&self, factors: &[i64], constant: i64) -> Measures {
        let mut measures = self.measures.clone();
        for (f, list) in &mut measures.functions {
            let own = self
                .unknowns
                .iter()
                .zip(factors)
                .filter(|((g, _), _)| f == g);
            list.push(own.fold(Linear::constant(constant), |sum, (&(_, i), &a)| {
                sum.plus(a, &Linear::unknown(i))
            }));
        }
        measures
    }

    /// For each open round, whether the function falls on all its examples. `None` if it rises on one.
    fn by_examples(&self, factors: &[i64]) -> Result<Option<Vec<bool>>, Stop> {
        let used: SmallVec<[usize; 8]> = (0..factors.len()).filter(|&i| factors[i] != 0).collect();
        let value = |sizes: &[i64]| {
            used.iter().fold(0, |sum: i64, &i| {
                sum.saturating_add(sizes[i].saturating_mul(factors[i]))
            })
        };
        let (mut lowered, mut seen) = (Vec::new(), 0);
        let rises = self.open.iter().any(|open| {
            let mut falls = true;
            let rises = open.examples.iter().any(|[old, new]| {
                let (old, new) = (value(old), value(new));
                (seen, falls) = (seen + 1, falls && new < old && old > -MAX_CONSTANT);
                new > old.max(0)
            });
            lowered.push(falls);
            rises
        });
        self.budget
            .spend(16 + factors.len() + seen * used.len(), 8)?;
        Ok((!rises).then_some(lowered))
    }

    /// The measure with a further function of these factors, and the open rounds that it lowers, if those are more
    /// than `to_beat` and it raises none.
    fn attempt(
        &mut self,
        factors: &[i64],
        to_beat: usize,
    ) -> Result<Option<(Measures, Vec<bool>)>, Stop> {
        let Some(mut lowered) = self.by_examples(factors)? else {
            return Ok(None);
        };
        let is_enough = |lowered: &[bool]| lowered.iter().filter(|&&it| it).count() > to_beat;
        if !is_enough(&lowered) {
            return Ok(None);
        }
        let generous = self.with(factors, MAX_CONSTANT);
        for k in 0..lowered.len() {
            lowered[k] = is_enough(&lowered) && lowered[k] && self.holds(k, &generous, true)?;
        }
        if !is_enough(&lowered) {
            return Ok(None);
        }
        // The least constant that keeps the function positive wherever it must fall.
        let (mut least, mut most) = (0, MAX_CONSTANT);
        while least < most {
            let middle = if least < 3 { least } else { (least + most) / 2 };
            let (measures, mut suffices) = (self.with(factors, middle), true);
            for k in (0..lowered.len()).filter(|&k| lowered[k]) {
                suffices = suffices && self.holds(k, &measures, true)?;
            }
            (least, most) = if suffices {
                (least, middle)
            } else {
                (middle + 1, most)
            };
        }
        let measures = self.with(factors, least);
        for k in (0..lowered.len()).filter(|&k| !lowered[k]) {
            if !self.holds(k, &measures, false)? {
                return Ok(None);
            }
        }
        Ok(Some((measures, lowered)))
    }

    fn holds(&mut self, k: usize, measures: &Measures, is_strict: bool) -> Result<bool, Stop> {
        let Open {
            round,
            hypotheses,
            examples,
        } = &mut self.open[k];
        let goal = measures.goal(round, is_strict);
        let Some(example) = round
            .path
            .counterexample(&*hypotheses, &goal, self.budget)?
        else {
            return Ok(true);
        };
        let sizes = |state: &State| -> Option<Vec<i64>> {
            let size = |&(f, i): &(Symbol, usize)| match f == state.symbol {
                true => round.path.size(&state.args[i]).at(&example.point),
                false => Some(0),
            };
            self.unknowns.iter().map(size).collect()
        };
        let both = sizes(&round.from).zip(sizes(&round.to));
        examples.extend(both.filter(|_| example.is_exact).map(<[_; 2]>::from));
        Ok(false)
    }
}

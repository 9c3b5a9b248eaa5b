//! The critical pairs of a run, and its equations that cannot be oriented.

use super::flat::{Cell, arguments, encompasses, matches, numbered, subterm};
use super::{DEDUCING, FactId, Origin, Run, Task};
use crate::budget::{Budget, Stop, Work, afford};

/// How many equations a run overlaps with its rules before it is stuck.
const MAX_OVERLAPPED: usize = 6;

impl Run<'_> {
    /// Makes a critical pair the equation at hand. False if there is none, or it is not prime.
    pub(super) fn load_pair(
        &mut self,
        outer: FactId,
        inner: FactId,
        at: usize,
    ) -> Result<bool, Stop> {
        let [outer, inner] = [outer, inner].map(|fact| &self.facts[fact as usize].sides);
        let Some(overlap) = self.unifier.overlap(outer, inner, at)? else {
            return Ok(false);
        };
        overlap.redex(self.signature, &mut self.sides[0])?;
        self.unpaid += 8 * self.sides[0].len() as Work;
        if self.rewriter.has_redex_below_root(&self.sides[0]) {
            return Ok(false);
        }
        overlap.pair(self.signature, &mut self.sides)?;
        self.unpaid += 8 * (self.sides[0].len() + self.sides[1].len()) as Work;
        Ok(true)
    }

    /// Queues the critical pairs of `fact` that do not join yet.
    pub(super) fn deduce(&mut self, fact: FactId, budget: &Budget) -> Result<(), Stop> {
        let Some(new) = self.current(fact) else {
            return Ok(());
        };
        self.deduced.push(new);
        for i in 0..self.deduced.len() {
            let old = self.deduced[i];
            self.deduce_inside(new, old, true, budget)?;
            if old != new {
                self.deduce_inside(old, new, false, budget)?;
            }
        }
        afford(self.bytes(), 2)
    }

    fn deduce_inside(
        &mut self,
        outer: FactId,
        inner: FactId,
        also_at_root: bool,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let lhs = &self.fact(inner).sides[0];
        let root = lhs[lhs.len() - 1].head;
        let cells = self.fact(outer).sides[0].len() - usize::from(!also_at_root);
        self.unpaid += 10 + 2 * cells as Work;
        for at in (0..cells).filter(|_| root >= 0) {
            if self.fact(outer).sides[0][at].head != root || !self.load_pair(outer, inner, at)? {
                continue;
            }
            if self.normalise()? {
                let (weight, at) = (self.sides[0].len() + self.sides[1].len(), at as u32);
                self.defer(weight, Task::Examine(Origin::Overlap { outer, inner, at }));
            }
            self.pay(budget)?;
        }
        Ok(())
    }

    /// Whether the equation at hand is one step with an equation that the run has.
    pub(super) fn is_subsumed(&mut self) -> bool {
        let [mut s, mut t] = self.sides.each_ref().map(Vec::as_slice);
        let mut bound = Vec::new();
        loop {
            self.unpaid += 40 * self.equations.len() as Work;
            for &equation in &self.equations {
                let [left, right] = &self.facts[equation as usize].sides;
                for (s, t) in [(s, t), (t, s)] {
                    bound.clear();
                    if matches(left, s, &mut bound) && matches(right, t, &mut bound) {
                        return true;
                    }
                }
            }
            match only_difference(s, t) {
                Some(parts) => (s, t) = parts,
                None => return false,
            }
        }
    }

    /// Has the smallest further equation deduce critical pairs in both directions. False if none may.
    pub(super) fn overlap_an_equation(&mut self) -> bool {
        let further = self
            .equations
            .iter()
            .filter(|it| !self.overlapped.contains(it));
        let smallest = further.copied().min_by_key(|&equation| self.size(equation));
        let Some(equation) = smallest.filter(|_| self.overlapped.len() < 2 * MAX_OVERLAPPED) else {
            return false;
        };
        (self.sides, self.steps) = (self.fact(equation).sides.clone(), Default::default());
        let reversed = self.record(Origin::Simplify(equation), true);
        self.equations.push(reversed);
        for fact in [equation, reversed] {
            self.overlapped.push(fact);
            self.defer(DEDUCING, Task::Deduce(fact));
        }
        true
    }

    /// Up to `most` small rules that would rewrite the latest rules if they were reversed, the best first.
    pub fn suspects(&self, most: usize, max_size: usize) -> Vec<FactId> {
        const CANDIDATES: usize = 60;
        const LATEST: usize = 24;
        let (latest, mut bound) = (
            &self.rules[self.rules.len().saturating_sub(LATEST)..],
            Vec::new(),
        );
        let variables = |side: &[Cell]| side.iter().map(|cell| cell.head.min(0)).min();
        let mut scored = Vec::new();
        for rule in self.smallest(&self.rules, CANDIDATES) {
            let [lhs, rhs] = &self.fact(rule).sides;
            let [rhs, lhs] = numbered([rhs.clone(), lhs.clone()]);
            if self.size(rule) > max_size || rhs.len() == 1 || variables(&lhs) < variables(&rhs) {
                continue;
            }
            let others = latest.iter().filter(|&&it| it != rule);
            let hits = others.filter(|&&it| encompasses(&self.fact(it).sides[0], &rhs, &mut bound));
            scored.push((hits.count(), rule));
        }
        scored.retain(|&(hits, _)| hits > 0);
        scored.sort_by_key(|&(hits, _)| std::cmp::Reverse(hits));
        scored
            .into_iter()
            .take(most)
            .map(|(_, rule)| rule)
            .collect()
    }

    /// The equations, each in one direction only.
    pub fn unoriented(&self) -> Vec<FactId> {
        let is_copy = |fact: &FactId| {
            self.overlapped
                .iter()
                .skip(1)
                .step_by(2)
                .any(|it| it == fact)
        };
        self.equations
            .iter()
            .copied()
            .filter(|it| !is_copy(it))
            .collect()
    }
}

/// The arguments in which two terms with the same root differ, if there is only one such pair.
fn only_difference<'t>(s: &'t [Cell], t: &'t [Cell]) -> Option<(&'t [Cell], &'t [Cell])> {
    let [i, j] = [s.len() - 1, t.len() - 1];
    (s[i].head == t[j].head).then_some(())?;
    let pairs = arguments(s, i).zip(arguments(t, j));
    let mut different =
        (pairs.map(|(i, j)| (subterm(s, i), subterm(t, j)))).filter(|(s, t)| s != t);
    different.next().filter(|_| different.next().is_none())
}

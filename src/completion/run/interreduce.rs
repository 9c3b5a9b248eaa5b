//! Keeps the rules of a run interreduced as new ones come.

use super::flat::encompasses;
use super::{AT_ONCE, DEDUCING, FactId, Fate, Origin, Run, Task};
use crate::budget::{Stop, Work};

impl Run<'_> {
    /// Adds `new`, and collapses, composes or simplifies each fact that it rewrites.
    pub(super) fn add_rule(&mut self, new: FactId) -> Result<(), Stop> {
        let (lhs, mut bound) = (&self.facts[new as usize].sides[0], Vec::new());
        let mut reducible = Vec::new();
        let rules = self.rules.iter().map(|&fact| (fact, true));
        for (fact, is_rule) in rules.chain(self.equations.iter().map(|&fact| (fact, false))) {
            let sides = &self.facts[fact as usize].sides;
            self.unpaid += 3 * (sides[0].len() + sides[1].len()) as Work;
            match (
                sides.iter().position(|it| encompasses(it, lhs, &mut bound)),
                is_rule,
            ) {
                (None, _) => {}
                (Some(0), true) => reducible.push(Origin::Collapse(fact)),
                (Some(_), true) => reducible.push(Origin::Compose(fact)),
                (Some(_), false) => reducible.push(Origin::Simplify(fact)),
            }
        }
        self.rewriter.index.insert(lhs, new);
        self.rules.push(new);
        self.defer(DEDUCING, Task::Deduce(new));
        for &origin in &reducible {
            if let Origin::Collapse(fact) = origin {
                (self.rewriter.index).remove(&self.facts[fact as usize].sides[0]);
            }
            if let Origin::Collapse(fact) | Origin::Simplify(fact) = origin {
                self.facts[fact as usize].fate = Fate::Gone;
                self.defer(AT_ONCE, Task::Examine(origin));
            }
        }
        for &origin in &reducible {
            if let Origin::Compose(fact) = origin {
                self.compose(fact)?;
            }
        }
        if !reducible.is_empty() {
            self.forget();
        }
        Ok(())
    }

    fn compose(&mut self, old: FactId) -> Result<(), Stop> {
        self.sides = self.fact(old).sides.clone();
        self.steps[0].clear();
        let (rhs, steps) = (&mut self.sides[1], &mut self.steps[1]);
        (self.rewriter).normalise(rhs, steps, &self.facts, self.signature)?;
        let new = self.record(Origin::Compose(old), false);
        self.facts[old as usize].fate = Fate::Composed(new);
        self.rewriter.index.insert(&self.sides[0], new);
        Ok(())
    }

    /// Brings the lists of facts up to date with their fates.
    fn forget(&mut self) {
        let facts = &self.facts;
        for list in [&mut self.rules, &mut self.equations, &mut self.deduced] {
            list.retain_mut(|fact| {
                if let Fate::Composed(new) = facts[*fact as usize].fate {
                    *fact = new;
                }
                facts[*fact as usize].fate == Fate::Current
            });
        }
    }
}

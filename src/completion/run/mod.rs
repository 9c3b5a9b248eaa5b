//! One run of completion (Huet 1981), which can be paused. It keeps its rules interreduced, and examines the
//! smallest critical pair first.
//!
//! A waiting pair is stored as its two rules and a position, and is dropped once one of those is collapsed. Only
//! prime pairs are kept (Kapur, Musser and Narendran 1988). An equation that cannot be oriented waits for a
//! rule that simplifies it. If nothing else is left, a few such equations are overlapped with the rules.

mod flat;
mod guide;
mod index;
mod interreduce;
mod overlap;
mod pairs;
mod replay;
mod rewrite;
#[cfg(test)]
mod tests;

pub use flat::Signature;
pub use guide::{Direction, Guide, prove};
pub use replay::Replay;

use crate::budget::{Budget, MILLISECOND, Stop, Work, afford, at_most};
use crate::trs::Rule;
use flat::{Cell, Sides, numbered};
use overlap::Unifier;
use rewrite::{Rewriter, Step};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The size of the largest term that a run handles.
pub const MAX_CELLS: usize = 10_000;
/// A run ends at a rule that is larger by this than twice the largest input equation.
const MAX_GROWTH: usize = 200;
/// A comparison cannot be interrupted, so a run ends at one that would take longer.
const MAX_COMPARISON: Work = 50 * MILLISECOND;
/// How many of its first decisions a run remembers.
const DECISIONS: usize = 64;
/// The work of taking a task from the queue, or of putting one there.
const TASK_PRICE: Work = 120;

pub type FactId = u32;

/// Where the sides of a fact came from, before they were normalised.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Origin {
    Input(u32),
    Overlap {
        outer: FactId,
        inner: FactId,
        at: u32,
    },
    Simplify(FactId),
    Collapse(FactId),
    Compose(FactId),
}

#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Current,
    /// This fact has the same left side, and has taken over.
    Composed(FactId),
    Gone,
}

/// A rule or an equation that the run has had.
struct Fact {
    sides: Sides,
    origin: Origin,
    /// From each side of the origin to its normal form.
    steps: [Vec<Step>; 2],
    /// Whether `sides` has those normal forms exchanged.
    is_reversed: bool,
    fate: Fate,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    Examine(Origin),
    Deduce(FactId),
}

/// The weight of an equation that was a rule or an input. Rules are interreduced before pairs are deduced.
const AT_ONCE: usize = 0;
const DEDUCING: usize = 1;

/// Why a run has paused.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pause {
    /// Every critical pair joins, and no equation is left.
    Complete,
    /// Only equations are left that it cannot orient.
    Stuck,
    /// It has used up its turn.
    Unfinished,
}

pub struct Run<'a> {
    pub guide: Guide,
    inputs: &'a [Rule],
    signature: &'a Signature,
    facts: Vec<Fact>,
    /// In the order in which they were made.
    pub rules: Vec<FactId>,
    pub equations: Vec<FactId>,
    /// The facts whose critical pairs with each other have been deduced.
    deduced: Vec<FactId>,
    /// The equations whose critical pairs are deduced too.
    overlapped: Vec<FactId>,
    /// By weight, and then by age.
    queue: BinaryHeap<Reverse<(u32, u32, Task)>>,
    age: u32,
    /// Whether the queue was empty when the run last looked for a task.
    pub is_saturated: bool,
    rewriter: Rewriter,
    unifier: Unifier,
    /// The equation at hand, and the steps that normalised it.
    sides: Sides,
    steps: [Vec<Step>; 2],
    max_size: usize,
    /// The cells and steps of all facts.
    cells: usize,
    unpaid: Work,
    /// The first equations that the guide was asked about, with its answers.
    pub decisions: Vec<(Rule, Direction)>,
}

impl<'a> Run<'a> {
    pub fn new(inputs: &'a [Rule], signature: &'a Signature, guide: Guide) -> Self {
        let mut run = Self {
            guide,
            inputs,
            signature,
            facts: Vec::new(),
            rules: Vec::new(),
            equations: Vec::new(),
            deduced: Vec::new(),
            overlapped: Vec::new(),
            queue: BinaryHeap::new(),
            age: 0,
            is_saturated: false,
            rewriter: Rewriter::new(signature),
            unifier: Unifier::default(),
            sides: Default::default(),
            steps: Default::default(),
            max_size: MAX_GROWTH + 2 * inputs.iter().map(Rule::size).max().unwrap_or(0),
            cells: 0,
            unpaid: 0,
            decisions: Vec::new(),
        };
        (0..inputs.len() as u32).for_each(|i| run.defer(AT_ONCE, Task::Examine(Origin::Input(i))));
        run
    }

    /// Goes on for about `work`. After a `Stop`, the facts stay valid but the run cannot go on.
    pub fn advance(&mut self, work: Work, budget: &Budget) -> Result<Pause, Stop> {
        let end = budget.spent().saturating_add(work);
        while budget.spent() <= end {
            self.is_saturated = self.queue.is_empty();
            match self.queue.pop() {
                Some(Reverse((_, _, Task::Examine(origin)))) => self.examine(origin, budget)?,
                Some(Reverse((_, _, Task::Deduce(fact)))) => self.deduce(fact, budget)?,
                None if self.equations.is_empty() => return Ok(Pause::Complete),
                None if self.overlap_an_equation() => {}
                None => return Ok(Pause::Stuck),
            }
            self.unpaid += TASK_PRICE;
            self.pay(budget)?;
        }
        Ok(Pause::Unfinished)
    }

    pub fn statement(&self, fact: FactId) -> Rule {
        self.signature.rule(&self.fact(fact).sides)
    }

    /// The same, with variables that have names.
    pub fn named(&self, fact: FactId) -> Rule {
        self.signature.named(&self.fact(fact).sides)
    }

    pub fn size(&self, fact: FactId) -> usize {
        self.fact(fact).sides.iter().map(Vec::len).sum()
    }

    /// Up to `most` of `facts`, the smallest first.
    pub fn smallest(&self, facts: &[FactId], most: usize) -> Vec<FactId> {
        let mut facts = facts.to_vec();
        facts.sort_by_key(|&fact| self.size(fact));
        facts.truncate(most);
        facts
    }

    /// Whether at some time only equations were left that the run could not orient.
    pub fn has_stalled(&self) -> bool {
        !self.overlapped.is_empty()
    }

    pub fn waiting(&self) -> usize {
        self.queue.len()
    }

    pub fn bytes(&self) -> usize {
        // A vector that grows has both its old and its new storage for a moment.
        3 * self.queue.len() * size_of::<(u32, u32, Task)>()
            + 3 * self.facts.len() * size_of::<Fact>()
            + 6 * self.cells * size_of::<Cell>()
    }

    fn fact(&self, fact: FactId) -> &Fact {
        &self.facts[fact as usize]
    }

    fn pay(&mut self, budget: &Budget) -> Result<(), Stop> {
        let work = self.rewriter.take_work() + self.unifier.take_work();
        budget.spend(1, work + std::mem::take(&mut self.unpaid))
    }

    fn defer(&mut self, weight: usize, task: Task) {
        self.age = self.age.wrapping_add(1);
        self.unpaid += TASK_PRICE;
        self.queue.push(Reverse((weight as u32, self.age, task)));
    }

    /// Normalises the equation at hand, and says whether its sides still differ.
    fn normalise(&mut self) -> Result<bool, Stop> {
        for (side, steps) in self.sides.iter_mut().zip(&mut self.steps) {
            (self.rewriter).normalise(side, steps, &self.facts, self.signature)?;
        }
        Ok(self.sides[0] != self.sides[1])
    }

    /// Makes a fact of the equation at hand.
    fn record(&mut self, origin: Origin, is_reversed: bool) -> FactId {
        let mut sides = self.sides.clone();
        if is_reversed {
            sides.reverse();
        }
        self.cells += sides.iter().map(Vec::len).sum::<usize>();
        self.cells += self.steps.iter().map(Vec::len).sum::<usize>();
        self.facts.push(Fact {
            sides: numbered(sides),
            origin,
            steps: self.steps.clone(),
            is_reversed,
            fate: Fate::Current,
        });
        self.facts.len() as FactId - 1
    }

    fn examine(&mut self, origin: Origin, budget: &Budget) -> Result<(), Stop> {
        let Some(origin) = self.load(origin)? else {
            return Ok(());
        };
        if !self.normalise()? {
            return Ok(());
        }
        at_most(self.sides[0].len() + self.sides[1].len(), self.max_size)?;
        afford(self.bytes(), 2)?;
        match self.direction(origin, budget)? {
            Direction::Neither if self.is_subsumed() => Ok(()),
            Direction::Neither => {
                let equation = self.record(origin, false);
                self.equations.push(equation);
                Ok(())
            }
            direction => {
                let rule = self.record(origin, direction == Direction::Backward);
                self.add_rule(rule)
            }
        }
    }

    /// Makes `origin` the equation at hand, and returns it in terms of current facts. `None` if it is obsolete.
    fn load(&mut self, origin: Origin) -> Result<Option<Origin>, Stop> {
        match origin {
            Origin::Input(i) => self.sides = self.signature.flatten(&self.inputs[i as usize]),
            Origin::Overlap { outer, inner, at } => {
                let Some((outer, inner)) = self.current(outer).zip(self.current(inner)) else {
                    return Ok(None);
                };
                let is_prime = self.load_pair(outer, inner, at as usize)?;
                return Ok(is_prime.then_some(Origin::Overlap { outer, inner, at }));
            }
            Origin::Simplify(fact) | Origin::Collapse(fact) | Origin::Compose(fact) => {
                self.sides = self.fact(fact).sides.clone();
            }
        }
        Ok(Some(origin))
    }

    fn current(&self, mut fact: FactId) -> Option<FactId> {
        while let Fate::Composed(next) = self.fact(fact).fate {
            fact = next;
        }
        (self.fact(fact).fate == Fate::Current).then_some(fact)
    }

    fn direction(&mut self, origin: Origin, budget: &Budget) -> Result<Direction, Stop> {
        let sides = numbered(self.sides.clone());
        let equation = self.signature.rule(&sides);
        let price = self.guide.price(&equation);
        at_most(price as usize, MAX_COMPARISON as usize)?;
        budget.spend(1, price)?;
        if matches!(self.guide, Guide::Prover) && !matches!(origin, Origin::Input(_)) {
            let rules = Vec::from_iter(self.rules.iter().map(|&rule| self.named(rule)));
            return guide::terminating(&rules, &self.signature.named(&sides), budget);
        }
        let direction = self.guide.direction(&equation);
        if self.decisions.len() < DECISIONS {
            self.decisions.push((equation, direction));
        }
        Ok(direction)
    }
}

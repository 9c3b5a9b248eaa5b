//! Finds a minimal conflict: each possible member gets a selector, and the solver's core is shrunk by
//! dropping one member at a time.

use super::{Conflict, Finding, Member, NearMiss, confirm};
use crate::budget::{Budget, Stop};
use crate::orders::path::Comparer;
use crate::orders::{LpoOptions, Order, Template};
use crate::problem::{Caller, DpProblem, Problem};
use crate::sat::{Bit, Role};
use crate::techniques::reduction_pair::{Demand, OrderFormula};
use crate::trs::{OrderedMap, Rule};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Candidate {
    Pair(usize),
    Rule(usize),
    Pin(usize),
}

pub struct Explainer {
    parts: OrderFormula,
    options: LpoOptions,
    budget: Budget,
    /// The problem fixes its usable rules, so no chain of calls explains why a rule is usable.
    has_fixed_rules: bool,
    /// By selector. Shrinking drops them in this order: pairs, rules, pins.
    candidates: OrderedMap<Bit, Candidate>,
}

impl Explainer {
    pub fn new(problem: &DpProblem, options: &LpoOptions, budget: &Budget) -> Result<Self, Stop> {
        let has_fixed_rules = problem.fixed_usable_rules().is_some();
        let problem = Problem::Scc(problem.clone());
        let mut parts = OrderFormula::bare(
            &problem,
            Template::LPO,
            Demand::ReductionPair,
            options,
            budget,
        )?;
        let mut rules = Vec::new();
        parts.require_rules(|formula, i| {
            let selector = formula.variable(Role::Selector);
            rules.push((selector, Candidate::Rule(i)));
            selector
        });
        let mut candidates = OrderedMap::default();
        let offer = |parts: &mut OrderFormula, candidate, holds| {
            let selector = parts.formula.variable(Role::Selector);
            parts.formula.require_any([!selector, holds]);
            (selector, candidate)
        };
        for i in 0..problem.pairs().len() {
            let (usable_rules, weak) = (parts.part_a(i), parts.part_b(i));
            parts.formula.require(usable_rules);
            candidates.extend([offer(&mut parts, Candidate::Pair(i), weak)]);
        }
        candidates.extend(rules.into_iter().rev());
        for (i, pin) in parts.pins.clone().iter().enumerate() {
            let holds = parts.obeys(pin);
            candidates.extend([offer(&mut parts, Candidate::Pin(i), holds)]);
        }
        Ok(Self {
            parts,
            options: options.clone(),
            budget: budget.clone(),
            has_fixed_rules,
            candidates,
        })
    }

    pub fn can_remove_any(&mut self) -> Result<bool, Stop> {
        let strict: Vec<Bit> = (0..self.parts.subjects.len())
            .map(|i| self.parts.part_c(i))
            .collect();
        self.parts.formula.require_any(strict);
        self.parts
            .solve(&self.candidates.keys().copied().collect::<Vec<_>>())
    }

    /// The conflict of the pair with this index.
    pub fn explain(&mut self, index: usize) -> Finding {
        self.confirmed(index).unwrap_or_else(Finding::Stopped)
    }

    fn confirmed(&mut self, index: usize) -> Result<Finding, Stop> {
        let Some(conflict) = self.conflict(index)? else {
            return Ok(Finding::Removable);
        };
        let budget = self.budget.extended(confirm::GRACE);
        let holds = confirm::conflict(&self.parts.problem, &self.options, &conflict, &budget)?;
        Ok(match holds {
            true => Finding::Conflict(Box::new(conflict)),
            false => Finding::Unconfirmed,
        })
    }

    fn conflict(&mut self, index: usize) -> Result<Option<Conflict>, Stop> {
        let strict = self.parts.part_c(index);
        let others = self
            .candidates
            .iter()
            .filter(|(_, candidate)| **candidate != Candidate::Pair(index));
        let mut undecided: Vec<Bit> = others.map(|(&selector, _)| selector).collect();
        if !self.refute(strict, &[], &mut undecided)? {
            return Ok(None);
        }
        let (mut needed, mut misses) = (Vec::new(), Vec::new());
        while !undecided.is_empty() {
            let mut rest = undecided[1..].to_vec();
            match self.refute(strict, &needed, &mut rest) {
                Err(_) => break,
                Ok(true) => {}
                Ok(false) => {
                    needed.push(undecided[0]);
                    misses.extend(self.near_miss(index, undecided[0]));
                }
            }
            undecided = rest;
        }
        let mut members: Vec<Candidate> = needed
            .iter()
            .chain(&undecided)
            .map(|selector| self.candidates[selector])
            .collect();
        members.sort_unstable();
        let members: Vec<Member> = members
            .into_iter()
            .map(|member| self.member(index, member))
            .collect();
        let pair = self.parts.subjects[index].clone();
        // A confirmed miss shows that the member it breaks is needed, so one for each shows minimality.
        misses.retain(|miss| {
            confirm::near_miss(
                &self.parts.calls,
                &self.parts.problem,
                &self.options,
                (&pair, &members),
                miss,
            )
        });
        Ok(Some(Conflict {
            minimal: misses.len() == members.len(),
            // The last miss was found among the fewest other constraints.
            near_miss: misses.pop(),
            pair,
            members,
        }))
    }

    /// Whether the selectors contradict `strict`. If so, `optional` shrinks to a core.
    fn refute(
        &mut self,
        strict: Bit,
        needed: &[Bit],
        optional: &mut Vec<Bit>,
    ) -> Result<bool, Stop> {
        let assumptions = |optional: &[Bit]| [&[strict], needed, optional].concat();
        if self.parts.solve(&assumptions(optional))? {
            return Ok(false);
        }
        // varisat can blame too few assumptions once one has been false at level 0, so its core is
        // taken only if it fails again alone.
        let blamed = self.parts.formula.failed_core(optional);
        // Pins are kept even outside the core. They are dropped last, so a conflict names a pin
        // rather than a rule that would also do.
        let stays = |selector: &Bit| {
            blamed.contains(selector) || matches!(self.candidates[selector], Candidate::Pin(_))
        };
        let core: Vec<Bit> = optional.iter().copied().filter(stays).collect();
        if core.len() < optional.len() && !self.parts.solve(&assumptions(&core))? {
            *optional = core;
        }
        Ok(true)
    }

    fn pairs_from(&self, first: usize) -> Vec<usize> {
        [first]
            .into_iter()
            .chain((0..self.parts.subjects.len()).filter(|&i| i != first))
            .collect()
    }

    fn member(&self, pair: usize, candidate: Candidate) -> Member {
        let OrderFormula {
            subjects,
            calls,
            problem,
            ..
        } = &self.parts;
        let rules = problem.trs().rules();
        match candidate {
            Candidate::Pair(i) => Member::Pair(subjects[i].clone()),
            Candidate::Pin(i) => Member::Pin(self.parts.pins[i].clone()),
            Candidate::Rule(i) if self.has_fixed_rules => {
                Member::Rule(rules[i].clone(), Vec::new())
            }
            Candidate::Rule(i) => {
                let callers = calls.usable(self.pairs_from(pair), |_, _| true);
                let above = |caller: &Caller| match caller {
                    Caller::Rule(i) => callers.get(i).copied(),
                    Caller::Pair(_) => None,
                };
                let written = |caller| match caller {
                    Caller::Pair(i) => subjects[i].clone(),
                    Caller::Rule(i) => rules[i].clone(),
                };
                let mut chain: Vec<Rule> = std::iter::successors(callers.get(&i).copied(), above)
                    .map(written)
                    .collect();
                chain.reverse();
                Member::Rule(rules[i].clone(), chain)
            }
        }
    }

    fn near_miss(&self, pair: usize, dropped: Bit) -> Option<NearMiss> {
        let Order::Path(order) = self.parts.decode_all() else {
            return None;
        };
        let broken = self.member(pair, self.candidates[&dropped]);
        let filtered = broken.rule().map(|rule| rule.map(|side| order.view(side)));
        let obstacle = filtered.map(|rule| Comparer::new(&order).obstacle(&rule.lhs, &rule.rhs));
        Some(NearMiss {
            order,
            broken,
            obstacle,
        })
    }
}

//! Solves formula (13′), then asks for more strict pairs while that is cheap.

use super::joint::Sharing;
use super::{Demand, OrderFormula, Reduction, scope};
use crate::budget::{Budget, MILLISECOND, Stop, Work};
use crate::orders::{LpoOptions, Pins, Template};
use crate::problem::{Precision, Problem, Scope};
use crate::sat::{Bit, Role};
use crate::techniques::{Discovery, Environment, Found, Inputs, Nature, Processor, Session};
use crate::trs::{Map, OrderedSet, Relation, Rule, Set};
use std::sync::Arc;

/// In circuit nodes.
const SMALL_FORMULA: usize = 1_500;
/// What a small formula may cost beyond its first model, for the sake of a shorter proof.
const SHORTENING: Work = 100 * MILLISECOND;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search(pub Template);

impl Search {
    fn start(
        &self,
        problem: &Problem,
        options: &LpoOptions,
        budget: &Budget,
    ) -> Result<OrderSearch, Stop> {
        let parts = OrderFormula::new(problem, self.0, Demand::ReductionPair, options, budget)?;
        Ok(OrderSearch::of_pairs(parts, self.0 == Template::LPO))
    }
}

impl Processor for Search {
    fn name(&self) -> &'static str {
        self.0.name()
    }

    fn label(&self) -> String {
        self.0.label()
    }

    fn keyword(&self) -> Option<(&'static str, &'static str)> {
        Some(self.0.keyword())
    }

    fn obeys_pins(&self, pins: Pins) -> bool {
        self.0 == Template::LPO && pins.0.iter().any(|pin| self.0.heeds(pin)) && !pins.fix_weights()
    }

    fn parameters(&self) -> Option<String> {
        self.0.parameters()
    }

    fn is_prominent(&self) -> bool {
        self.0 == Template::LPO
    }

    fn nature(&self) -> Nature {
        Nature::Simplifying
    }

    fn scope(&self) -> Scope {
        scope(self.0.has_suprema())
    }

    fn has_certificate(&self, _: &Problem) -> bool {
        self.0.has_certificate()
    }

    /// The SCCs that an LPO leaves reuse its formula, and the lemmas that the solver has learnt.
    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        let (is_lpo, budget) = (self.0 == Template::LPO, environment.budget);
        if is_lpo
            && let Some(step) =
                sharing(environment.session, problem).step(problem, environment.options, budget)
        {
            environment.notes.is_shared = true;
            return Ok(Some(Discovery::step(step)));
        }
        let mut search = match environment
            .session
            .take_if(|kept: &OrderSearch| is_lpo && kept.serves(problem))
        {
            Some(mut kept) => {
                kept.parts.formula.resume(budget);
                kept
            }
            None => {
                let search = self.start(problem, environment.options, budget)?;
                if is_lpo {
                    sharing(environment.session, problem)
                        .note_encoded(search.parts.calls.of_rules.len());
                }
                search
            }
        };
        let reduction = search.run(problem, environment)?;
        let leaves_pairs = reduction
            .as_ref()
            .is_some_and(|found| found.removed.len() < problem.pairs().len());
        if is_lpo && leaves_pairs && !search.is_spent {
            environment.session.keep(search);
        }
        Ok(reduction.map(Discovery::step))
    }

    fn failure(&self) -> &'static str {
        match self.0 {
            Template::LPO => "no order exists",
            _ => "none with small parameters",
        }
    }

    fn inputs(&self, problem: &Problem, options: &LpoOptions, budget: &Budget) -> Option<Inputs> {
        let precision = if self.0 == Template::LPO {
            Precision::Root
        } else {
            Precision::Cap
        };
        let inputs = Inputs::with_usable_rules(problem, precision, budget)?;
        Some(match self.0 {
            // The paper's usable rules know nothing of the strategy.
            Template::LPO => Inputs {
                q: None,
                options: Some(options.clone()),
                ..inputs
            },
            _ => inputs,
        })
    }

    fn dimacs(
        &self,
        problem: &Problem,
        options: &LpoOptions,
        budget: &Budget,
    ) -> Option<Result<String, Stop>> {
        Some(
            self.start(problem, options, budget)
                .and_then(|search| search.dimacs(problem)),
        )
    }
}

fn sharing<'a>(session: &'a mut Session, problem: &Problem) -> &'a mut Sharing {
    let question = problem.question();
    session.state(
        |it: &Sharing| it.is_about(question),
        || Sharing::new(question),
    )
}

/// The search for an order under which something decreases strictly.
pub struct OrderSearch {
    parts: OrderFormula,
    /// All that can be removed: the subjects first, and then perhaps usable rules.
    targets: Vec<Rule>,
    /// For each target, its disjunct of part (c).
    strict: Vec<Bit>,
    /// For each subject, says that it belongs to the problem at hand.
    active: Vec<Bit>,
    index: Map<Rule, usize>,
    /// Where rules are targets, the targets that go even if they decrease only weakly.
    free: Option<Set<Rule>>,
    /// The solver was interrupted, and cannot be used again.
    is_spent: bool,
}

impl OrderSearch {
    /// If `is_reusable`, pairs can leave the problem later.
    pub fn of_pairs(parts: OrderFormula, is_reusable: bool) -> Self {
        // A single pair must decrease strictly, so there is no need to say that it does weakly.
        let is_single = parts.subjects.len() == 1;
        let targets = parts.subjects.clone();
        Self::new(parts, targets, None, is_single, is_reusable && !is_single)
    }

    /// For a monotone order. `targets` has the subjects first.
    pub fn of_rules(parts: OrderFormula, targets: Vec<Rule>, free: Set<Rule>) -> Self {
        Self::new(parts, targets, Some(free), false, false)
    }

    fn new(
        mut parts: OrderFormula,
        targets: Vec<Rule>,
        free: Option<Set<Rule>>,
        is_single: bool,
        is_reusable: bool,
    ) -> Self {
        let mut active = Vec::new();
        for i in 0..parts.subjects.len() {
            let (a, b) = (
                parts.part_a(i),
                if is_single {
                    Bit::TRUE
                } else {
                    parts.part_b(i)
                },
            );
            let formula = &mut parts.formula;
            active.push(if is_reusable {
                formula.variable(Role::Selector)
            } else {
                Bit::TRUE
            });
            let both = formula.and([b, a]);
            formula.require_any([!active[i], both]);
        }
        let strictly = |(i, rule): (usize, &Rule)| match &free {
            Some(free) if free.contains(rule) => Bit::TRUE,
            _ if i < active.len() => parts.part_c(i),
            _ => parts.decreases(rule, true),
        };
        let strict = targets.iter().enumerate().map(strictly).collect();
        let index = parts.subjects.iter().cloned().zip(0..).collect();
        Self {
            parts,
            targets,
            strict,
            active,
            index,
            free,
            is_spent: false,
        }
    }

    pub fn run(
        &mut self,
        problem: &Problem,
        environment: &mut Environment,
    ) -> Result<Option<Reduction>, Stop> {
        let found = self.remove(problem, environment.budget);
        environment.notes.statistics = Some(self.parts.formula.take_statistics());
        found
    }

    /// The first SAT call, with the cycle clauses that solving it added.
    pub fn dimacs(mut self, problem: &Problem) -> Result<String, Stop> {
        self.parts.formula.record();
        let assumptions = self.first_call(&self.members(problem));
        // An unfinished search still has a formula worth showing.
        let _ = self.parts.solve(&assumptions);
        self.parts.formula.dimacs(&assumptions)
    }

    /// A much smaller problem is quicker to encode than to solve inside a large formula.
    fn serves(&self, problem: &Problem) -> bool {
        Arc::ptr_eq(problem.question(), self.parts.problem.question())
            && problem.question().replacement_map().is_none()
            && 4 * problem.pairs().len() >= self.index.len()
            && problem
                .pairs()
                .iter()
                .all(|pair| self.index.contains_key(pair))
    }

    fn members(&self, problem: &Problem) -> Vec<usize> {
        match problem.dp() {
            Some(dp) => dp.pairs.iter().map(|pair| self.index[pair]).collect(),
            None => (0..self.active.len()).collect(),
        }
    }

    fn candidates(&self, members: &[usize]) -> Vec<usize> {
        members
            .iter()
            .copied()
            .chain(self.active.len()..self.targets.len())
            .collect()
    }

    /// Assumptions that say: exactly `members` are in the problem, and something is removed.
    fn first_call(&mut self, members: &[usize]) -> Vec<Bit> {
        let mut assumptions: Vec<Bit> = members
            .iter()
            .map(|&i| self.active[i])
            .filter(|&bit| bit != Bit::TRUE)
            .collect();
        let candidates = self.candidates(members);
        let formula = &mut self.parts.formula;
        // Problems only shrink, so what has left this one is of no more use.
        for i in (0..self.active.len()).filter(|i| members.binary_search(i).is_err()) {
            if self.index.remove(&self.targets[i]).is_some() {
                formula.require(!self.active[i]);
            }
        }
        let some = formula.or(candidates.iter().map(|&i| self.strict[i]));
        match assumptions.is_empty() {
            true => formula.require(some),
            false => assumptions.push(some),
        }
        assumptions
    }

    fn remove(&mut self, problem: &Problem, budget: &Budget) -> Result<Option<Reduction>, Stop> {
        let mut members = self.members(problem);
        members.sort_unstable();
        let base = self.first_call(&members);
        if !self.parts.solve(&base)? {
            return Ok(None);
        }
        let mut best = self.reduction(&members);
        // Asking for more makes proofs shorter. A large LPO formula goes on to the next step instead.
        let formula = &mut self.parts.formula;
        let is_small = formula.size() < SMALL_FORMULA;
        formula.limit(&budget.at_most(if is_small { SHORTENING } else { budget.spent() }));
        while is_small || base.is_empty() {
            let (gone, left): (Vec<usize>, Vec<usize>) = self
                .candidates(&members)
                .into_iter()
                .partition(|&i| best.removed.contains(&self.targets[i]));
            if left.iter().all(|&i| i >= self.active.len()) {
                break;
            }
            let more = self.parts.formula.or(left.iter().map(|&i| self.strict[i]));
            let assumptions: Vec<Bit> = base
                .iter()
                .copied()
                .chain(gone.iter().map(|&i| self.strict[i]))
                .chain([more])
                .collect();
            let answer = self.parts.solve(&assumptions);
            self.is_spent = answer.is_err();
            match (answer == Ok(true)).then(|| self.reduction(&members)) {
                Some(better) if better.removed.len() > best.removed.len() => best = better,
                _ => break,
            }
        }
        // Only the limits of exact evaluation, such as an overflow, make a model useless.
        if best.removed.is_empty() {
            Err(Stop::TooLarge)
        } else {
            Ok(Some(best))
        }
    }

    fn reduction(&self, members: &[usize]) -> Reduction {
        let (order, usable) = self.parts.decode(members);
        let problem = &self.parts.problem;
        let rules = problem.trs().rules();
        let mut usable: Vec<usize> = if problem.dp().is_some() {
            usable.into_keys().collect()
        } else {
            members.to_vec()
        };
        usable.sort_unstable();
        let usable: OrderedSet<Rule> = usable.into_iter().map(|i| rules[i].clone()).collect();
        let (mut removed, mut all_decrease) = (OrderedSet::default(), true);
        for (rule, removable) in members
            .iter()
            .map(|&i| (&self.targets[i], true))
            .chain(usable.iter().map(|rule| (rule, self.free.is_some())))
        {
            let relation = order.orient(rule);
            all_decrease &= relation != Relation::Unrelated;
            if removable
                && (relation == Relation::Strict
                    || self.free.as_ref().is_some_and(|free| free.contains(rule)))
            {
                removed.insert(rule.clone());
            }
        }
        Reduction {
            order,
            usable,
            removed: if all_decrease {
                removed
            } else {
                OrderedSet::default()
            },
        }
    }
}

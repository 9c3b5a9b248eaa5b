//! Best-first unfolding: each state is a rule s → t such that s →+ t by pairs and rules.

use super::Loop;
use super::demand::Demand;
use super::lift::{Move, lift};
use crate::budget::{Budget, NODE_BYTES, Stop, Work, afford};
use crate::problem::{DpProblem, Question};
use crate::trs::{Bank, OrderedMap, Position, Rule, Subst, Term, Trs, semi_unify, unify};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::sync::Arc;

/// The memory of a state without its terms. About a third of their nodes are variables or shared, and need none.
const BYTES_PER_STATE: usize = 120;
/// An unfolding that copies more nodes than this checks the budget while it runs.
const LONG_UNFOLDING: usize = 20_000;
/// The work charged per symbol of a state that is created or unfolded.
pub const EFFORT_PRICE: Work = 160;
const MAX_GROWTH: usize = 120;

#[derive(Clone, Copy, PartialEq)]
pub struct Style {
    forward: bool,
    backward: bool,
    /// Whether to narrow only at the positions of `Demand`. Otherwise everywhere, even at repeated variables.
    lazy: bool,
    /// How much each step lowers the priority of a state, in units of one symbol of its size.
    step_cost: usize,
    /// Whether the size of a state is that of both sides. Otherwise it is that of its left side.
    counts_result: bool,
}

impl Style {
    /// Rules that erase arguments give countless small states, which delay a short loop through a large term.
    pub const SMALL_STARTS: Style = Style {
        forward: true,
        backward: false,
        lazy: true,
        step_cost: 2,
        counts_result: false,
    };

    pub const ALL: [Style; 4] = [
        Style {
            forward: true,
            backward: false,
            lazy: true,
            step_cost: 1,
            counts_result: true,
        },
        Style {
            forward: false,
            backward: true,
            lazy: true,
            step_cost: 1,
            counts_result: true,
        },
        Style {
            forward: true,
            backward: false,
            lazy: false,
            step_cost: 0,
            counts_result: true,
        },
        Style {
            forward: true,
            backward: true,
            lazy: false,
            step_cost: 3,
            counts_result: true,
        },
    ];
}

/// The pairs and rules, either as they are or reversed. Both directions number them alike.
struct Direction {
    pairs: Trs,
    rules: Arc<Trs>,
    rewrites_anything: bool,
}

/// The forward and the backward direction, and `moves_of` the input.
pub struct Systems([Direction; 2], Arc<Trs>);

impl Systems {
    pub fn new(problem: &DpProblem, moves: Arc<Trs>) -> Self {
        let direction = |pairs, rules: Arc<Trs>| {
            let rewrites_anything = rules.rules().iter().any(|rule| rule.lhs.is_var());
            Direction {
                pairs,
                rules,
                rewrites_anything,
            }
        };
        let reversed = Arc::new(Trs::new(problem.rules().iter().map(Rule::reversed)));
        Self(
            [
                direction(
                    Trs::new(problem.pairs.iter().cloned()),
                    problem.question.trs.clone(),
                ),
                direction(Trs::new(problem.pairs.iter().map(Rule::reversed)), reversed),
            ],
            moves,
        )
    }
}

/// How a state came from an earlier one. An empty position means that `rule` is a pair.
#[derive(Default)]
struct Origin {
    parent: Option<usize>,
    backward: bool,
    position: Position,
    rule: usize,
    depth: usize,
}

pub struct Unfolder<'a> {
    style: Style,
    systems: &'a Systems,
    input: &'a Question,
    budget: &'a Budget,
    states: OrderedMap<Rule, Origin>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    max_size: usize,
    effort: usize,
    bytes: usize,
    pruned: bool,
    found: Option<Loop>,
}

impl<'a> Unfolder<'a> {
    pub fn new(
        style: Style,
        systems: &'a Systems,
        input: &'a Question,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let pairs = systems.0[0].pairs.rules();
        let max_size = pairs.iter().map(Rule::size).max().unwrap_or(0) + MAX_GROWTH;
        let (states, queue) = Default::default();
        let mut this = Self {
            style,
            systems,
            input,
            budget,
            states,
            queue,
            max_size,
            effort: 0,
            bytes: 0,
            pruned: false,
            found: None,
        };
        for (rule, pair) in pairs.iter().enumerate() {
            let origin = Origin {
                rule,
                ..Origin::default()
            };
            this.add(pair, origin);
            this.keep_to_budget(0)?;
        }
        Ok(this)
    }

    pub fn effort(&self) -> usize {
        self.effort
    }

    pub fn is_finished(&self) -> bool {
        self.queue.is_empty() || afford(self.bytes, Style::ALL.len()).is_err()
    }

    pub fn is_complete(&self) -> bool {
        self.queue.is_empty() && !self.pruned
    }

    /// Unfolds the most promising state in every way.
    pub fn advance(&mut self) -> Result<Option<Loop>, Stop> {
        if self.found.is_none()
            && let Some(Reverse((_, id))) = self.queue.pop()
            && let Some(state) = self.states.get_index(id).map(|state| state.0.clone())
        {
            if self.style.forward {
                self.unfold(id, &state, false)?;
            }
            if self.style.backward {
                self.unfold(id, &state.reversed(), true)?;
            }
        }
        Ok(self.found.take())
    }

    /// Checks that the budget covers the effort since `paid`. The caller charges it only after the unfolding.
    fn keep_to_budget(&self, paid: usize) -> Result<(), Stop> {
        if self.effort - paid > LONG_UNFOLDING && self.found.is_none() {
            afford(self.bytes, Style::ALL.len())?;
            self.budget.foresee(self.effort - paid, EFFORT_PRICE)?;
        }
        Ok(())
    }

    /// Narrows the right side of `state`, which is reversed when going backward.
    fn unfold(&mut self, id: usize, state: &Rule, backward: bool) -> Result<(), Stop> {
        // Each position is a vector of its own, so all of them together can take quadratic space.
        afford(state.rhs.size().saturating_pow(2), size_of::<usize>() / 2)?;
        let (direction, paid) = (&self.systems.0[usize::from(backward)], self.effort);
        let depth = self.states[id].depth + 1;
        self.effort += state.size();
        for position in self
            .positions(state, direction)
            .into_iter()
            .chain([Vec::new()])
        {
            let system = if position.is_empty() {
                &direction.pairs
            } else {
                &*direction.rules
            };
            let Some(part) = state.rhs.at(&position) else {
                continue;
            };
            for (rule, sigma) in system.unifiers(part) {
                let step = system.partner(rule);
                let next = Rule::new(
                    state.lhs.clone(),
                    state.rhs.replace(&position, step.rhs.clone()),
                )
                .instance(&sigma);
                let redex = if backward { &step.rhs } else { &step.lhs };
                if self.input.allows(redex.args(), &sigma) {
                    let next = if backward { next.reversed() } else { next };
                    self.add(
                        &next,
                        Origin {
                            parent: Some(id),
                            backward,
                            position: position.clone(),
                            rule,
                            depth,
                        },
                    );
                    self.keep_to_budget(paid)?;
                }
            }
        }
        Ok(())
    }

    fn positions(&self, state: &Rule, direction: &Direction) -> Vec<Position> {
        let term = &state.rhs;
        if self.style.lazy && !self.input.is_innermost() {
            let mut demand = Demand::new(&direction.rules, direction.rewrites_anything);
            let next = term.root().map_or(&[][..], |f| direction.pairs.rules_of(f));
            let targets = next.iter().map(|&i| &direction.pairs.rules()[i].lhs);
            for target in targets
                .chain([&state.lhs])
                .filter(|target| target.root() == term.root())
            {
                demand.towards(term, target, &mut Vec::new());
            }
            return demand.positions;
        }
        let mut positions = Vec::new();
        term.visit(&mut |position, part| {
            let narrows = match part {
                Term::Var(x) => self.style.backward && term.vars().filter(|y| x == y).count() > 1,
                Term::App(app) => {
                    direction.rewrites_anything || direction.rules.is_defined(app.symbol)
                }
            };
            positions.extend((narrows && !position.is_empty()).then(|| position.to_vec()));
        });
        positions
    }

    fn add(&mut self, state: &Rule, origin: Origin) {
        if state.size() > self.max_size {
            self.pruned = true;
            return;
        }
        self.effort += state.size();
        let state = state.numbered(Bank::Subject);
        if self.found.is_some()
            || self.states.contains_key(&state)
            || !self.input.allows(state.lhs.args(), &Subst::default())
        {
            return;
        }
        let id = self.states.len();
        self.bytes += BYTES_PER_STATE + state.size() * NODE_BYTES * 2 / 3;
        let size = match self.style.counts_result {
            true => state.size(),
            false => state.lhs.size(),
        };
        self.queue
            .push(Reverse((size + self.style.step_cost * origin.depth, id)));
        let Rule { lhs, rhs, .. } = &state;
        let start = (lhs.root() == rhs.root())
            .then(|| semi_unify(lhs, rhs).or_else(|| Some(unify(lhs, rhs)?.apply(lhs))))
            .flatten();
        self.states.insert(state, origin);
        self.found =
            start.and_then(|start| lift(&start, self.moves(id), self.input, &self.systems.1));
    }

    fn moves(&self, id: usize) -> VecDeque<Move<'_>> {
        let forward = &self.systems.0[0];
        let history: Vec<&Origin> = std::iter::successors(Some(&self.states[id]), |origin| {
            Some(&self.states[origin.parent?])
        })
        .collect();
        let mut moves = VecDeque::new();
        for origin in history.into_iter().rev() {
            let next = match origin.position.is_empty() {
                true => Move::Pair(&forward.pairs.rules()[origin.rule]),
                false => Move::Rule(&forward.rules.rules()[origin.rule], &origin.position),
            };
            if origin.backward {
                moves.push_front(next)
            } else {
                moves.push_back(next)
            }
        }
        moves
    }
}

//! Runs a program on ever larger inputs, the smallest first, until a call leads to an instance of itself.
//!
//! The first inputs are left sides. A variable in an input is instantiated only once a run is stuck on it, and
//! then in each way that lets a rule match or a condition hold. So inputs need no types, and an argument that
//! nothing inspects is never enumerated (as in Lazy SmallCheck, by Runciman, Naylor and Lindblad).

use super::Loop;
use super::run::Run;
use crate::budget::{Budget, NODE_VISIT, Stop, afford};
use crate::problem::Question;
use crate::trs::{Bank, OrderedSet, Rule, Term};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// An input has at most this many symbols more than the largest left side that the search starts from.
pub const MAX_GROWTH: usize = 16;
/// Where several rules match, the others are tried too, at this many such places of a run.
const MAX_FORKS: usize = 6;
/// Each other rule that a run takes delays it like this many symbols of its input.
const FORK_COST: usize = 2;
const BYTES_PER_INPUT: usize = 1_000;

#[derive(Default)]
struct Inputs {
    /// Each call, with the rules that its run takes where several match.
    all: OrderedSet<(Term, Vec<usize>)>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
}

impl Inputs {
    fn add(&mut self, call: &Term, choices: Vec<usize>, limit: usize) {
        let cost = call.size() + FORK_COST * choices.iter().filter(|&&it| it > 0).count();
        if cost <= limit {
            let call = Rule::new(call.clone(), call.clone()).numbered(Bank::Subject);
            if let (id, true) = self.all.insert_full((call.lhs, choices)) {
                self.queue.push(Reverse((cost, id)));
            }
        }
    }
}

/// The loop of the smallest input that shows one, among the instances of `starts` with at most `limit` symbols.
pub fn search(
    starts: &OrderedSet<Term>,
    limit: usize,
    input: &Question,
    budget: &Budget,
) -> Result<Option<Loop>, Stop> {
    let mut inputs = Inputs::default();
    for start in starts {
        budget.spend(start.size(), NODE_VISIT)?;
        inputs.add(start, Vec::new(), limit);
    }
    while let Some(Reverse((_, id))) = inputs.queue.pop() {
        let (call, choices) = inputs.all[id].clone();
        let mut run = Run::new(&call, &choices, input, budget);
        if let found @ Some(_) = run.find_loop()? {
            return Ok(found);
        }
        budget.spend(run.demands.len() * call.size(), 8 * NODE_VISIT)?;
        for sigma in &run.demands {
            inputs.add(&sigma.apply(&call), Vec::new(), limit);
        }
        let forks = run.forks.iter().enumerate().take(MAX_FORKS);
        for (i, &rules) in forks.skip(choices.len()) {
            for rule in 1..rules {
                let mut choices = choices.clone();
                choices.resize(i, 0);
                choices.push(rule);
                inputs.add(&call, choices, limit);
            }
        }
        afford(inputs.all.len(), BYTES_PER_INPUT)?;
    }
    Ok(None)
}

//! The checker: walks the proof, and has each step checked by its definition. It sees no search, no
//! solver and no cache, so a fault in those can cost an answer but cannot give a wrong one.

use super::{NodeId, Proof, ROOT, State, Verdict};
use crate::budget::Budget;
use crate::stack;
use crate::techniques::{Checked, Rejection, Step, UNFINISHED, ensure};
use std::sync::atomic::{AtomicUsize, Ordering};

/// A proof with fewer steps is checked on one thread, since starting others would take longer.
const WORTH_SHARING: usize = 1_000;

/// The verdict that `proof` supports for its root problem, or what is wrong with it.
/// The steps of a large proof are shared among `threads`.
pub fn check(
    proof: &Proof,
    threads: impl FnOnce() -> usize,
    budget: &Budget,
) -> Result<Verdict, Rejection> {
    if let Some(disproof) = proof.disproof() {
        return disproof.refutes(proof.input()).map(|()| Verdict::No);
    }
    let Some(links) = links(proof) else {
        return Ok(Verdict::Maybe);
    };
    let next = AtomicUsize::new(0);
    let share = || {
        let mut mine = std::iter::from_fn(|| links.get(next.fetch_add(1, Ordering::Relaxed)));
        mine.try_for_each(|link| link.check(proof, budget))
    };
    let threads = if links.len() < WORTH_SHARING {
        1
    } else {
        threads()
    };
    let results = stack::on_threads(threads, share);
    results
        .into_iter()
        .collect::<Checked>()
        .map(|()| Verdict::Yes)
}

/// A step of the proof, with the node of its problem and those of its subproblems.
struct Link<'a> {
    node: NodeId,
    step: &'a dyn Step,
    children: &'a [NodeId],
}

/// The steps of the proof from the root down. `None` unless the root is proved.
fn links(proof: &Proof) -> Option<Vec<Link<'_>>> {
    let (states, mut pending, mut links) = (proof.states(), vec![ROOT], Vec::new());
    (states[ROOT] == State::Proved).then_some(())?;
    while let Some(node) = pending.pop() {
        let (step, children) = proof.decisive(node, &states)?.applied()?;
        links.push(Link {
            node,
            step,
            children,
        });
        // Following only later nodes excludes cycles. `Link::check` rejects a step that depends on an earlier one.
        pending.extend(children.iter().filter(|&&child| child > node));
    }
    Some(links)
}

impl Link<'_> {
    fn check(&self, proof: &Proof, budget: &Budget) -> Checked {
        budget.check().map_err(|_| UNFINISHED)?;
        let problem = &proof.nodes[self.node].problem;
        let later = self.children.iter().filter(|&&child| child > self.node);
        let present = later.map(|&child| &proof.nodes[child].problem);
        ensure(
            present.eq(&self.step.leaves(problem)?),
            "a step is followed by the wrong problems",
        )?;
        self.step.verify(problem, budget)
    }
}

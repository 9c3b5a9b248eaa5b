//! What happened on the way from the root of the proof to a problem.

use super::turn::detour;
use super::{Features, Row, Turn};
use crate::problem::Goal;
use crate::proof::Technique;
use crate::techniques::Nature;

#[derive(Clone, Default)]
pub struct History {
    /// The techniques that gave up on a problem above, and have not succeeded since.
    pub slow: Vec<Technique>,
    /// The same for those that failed on a DP problem about terms.
    pub failed: Vec<Technique>,
    /// Each use above of a technique that may apply only so often.
    pub limited: Vec<Technique>,
    /// The speculative steps on DP problems above.
    pub speculative_steps: usize,
    /// The size of the pairs before the first of those.
    pub original_size: Option<usize>,
    /// A step above made new pairs or another system.
    pub is_derived: bool,
    /// The sum of the ranks of the steps above that made another system.
    pub detour: u32,
    /// A step above removed rules from a system.
    pub is_simplified: bool,
    /// The problem is a part of a termination proof that a criterion for confluence asks for.
    pub is_side_condition: bool,
    pub own: Own,
    /// The user's requests that were tried on this problem or one above.
    pub requests: Vec<usize>,
}

/// What has happened on the problem itself.
#[derive(Clone, Default)]
pub struct Own {
    pub gave_up: Vec<Technique>,
    pub failed: Vec<Technique>,
    pub speculative_steps: u32,
}

impl History {
    /// The history of `child`, which `turn` has made of `parent`. `row` is that of the turn's technique.
    pub fn after(
        &self,
        turn: &Turn,
        row: Option<&Row>,
        parent: &Features,
        child: &Features,
    ) -> Self {
        let (mut next, technique) = (self.clone(), turn.technique);
        let Own {
            gave_up,
            mut failed,
            ..
        } = std::mem::take(&mut next.own);
        failed.retain(|_| !parent.is_system && !parent.is_strings);
        for (list, new) in [(&mut next.slow, gave_up), (&mut next.failed, failed)] {
            list.retain(|it| !new.contains(it));
            list.extend(new);
            list.retain(|&it| it != technique);
        }
        next.limited
            .extend(row.and_then(|row| row.max_uses).map(|_| technique));
        match technique.nature() {
            Nature::Speculative => {
                next.is_derived = true;
                next.detour += detour(turn.rank, parent, child);
                if !parent.is_system {
                    next.speculative_steps += 1;
                    next.original_size.get_or_insert(parent.size_of_pairs);
                }
            }
            Nature::Simplifying => next.is_simplified |= parent.is_system,
            Nature::Routine | Nature::Disproving => {}
        }
        if parent.goal == Goal::Confluence && child.goal != parent.goal {
            (next.is_side_condition, next.detour) = (true, 0);
        }
        next
    }
}

//! All critical pairs of a system, within limits on their number, their work and their memory.

use super::overlap::{Fate, Overlap};
use crate::budget::{Budget, MILLISECOND, NODE_BYTES, NODE_VISIT, Stop, Work, afford, at_most};
use crate::problem::Tcap;
use crate::text::{count, join};
use crate::trs::{MAX_TERM_SIZE, Reach, Trs, listed_critical_pairs};
use std::sync::Arc;

/// Further pairs are counted instead of listed.
const MAX_LISTED: usize = 50_000;
/// For finding the overlaps.
const OVERLAP_WORK: Work = 1_000 * MILLISECOND;
/// The explorer holds an earlier listing, and a copy of this one, beside the one that is being made.
const COPIES: usize = 3;

/// How far the search from the sides of a pair goes.
pub struct Effort {
    /// The most innermost steps to a normal form.
    pub steps: usize,
    pub reach: Reach,
    pub each: Work,
    all: Work,
}

/// The first is enough for nearly all pairs, and short enough to follow each key.
#[rustfmt::skip]
pub const EFFORTS: [Effort; 2] = [
    Effort { steps: 40, reach: Reach { steps: usize::MAX, terms: 60 }, each: MILLISECOND, all: 2_000 * MILLISECOND },
    Effort { steps: 5_000, reach: Reach { steps: usize::MAX, terms: 5_000 }, each: 40 * MILLISECOND, all: 1_500 * MILLISECOND },
];

#[derive(Clone)]
pub struct Listing {
    /// By their fate, the worst first, and then in the order of their outer rules.
    pub overlaps: Vec<Overlap>,
    /// How many further pairs there are.
    omitted: usize,
}

impl Listing {
    pub(super) fn new(trs: &Trs, budget: &Budget) -> Result<Self, String> {
        let reason = |stop| match stop {
            Stop::OutOfTime => "time ran out before all were found",
            Stop::OutOfWork | Stop::TooLarge => "they are too many or too large",
        };
        let pairs = listed_critical_pairs(trs, &budget.turn(OVERLAP_WORK)).map_err(reason)?;
        // Rules that erase can have small sides below a peak that is huge as a tree.
        let largest = pairs.iter().map(|pair| pair.peak.size()).max();
        at_most(largest.unwrap_or(0), MAX_TERM_SIZE).map_err(reason)?;
        let omitted = pairs.len().saturating_sub(MAX_LISTED);
        afford(pairs.len() - omitted, COPIES * size_of::<Overlap>()).map_err(reason)?;
        let listed = pairs.into_iter().take(MAX_LISTED).enumerate();
        let listed = listed.map(|(i, pair)| budget.check().map(|()| Overlap::new(i, pair, trs)));
        Ok(Self {
            overlaps: listed.collect::<Result<_, _>>().map_err(reason)?,
            omitted,
        })
    }

    /// Searches from the sides of each pair whose fate is open.
    pub(super) fn examine(&mut self, trs: &Arc<Trs>, effort: &Effort, budget: &Budget) {
        let (budget, tcap) = (budget.turn(effort.all), Tcap::new(trs.clone(), None));
        let mut nodes: usize = self.overlaps.iter().map(Overlap::nodes).sum();
        for overlap in self.overlaps.iter_mut().filter(|it| it.is_open()) {
            overlap.fate = overlap.fate.min(Fate::Undecided);
            // The searches price a match as one visit, which is far too little for a long left side.
            let matching = overlap.pair.peak.size() * overlap.rules()[1].lhs.size();
            if budget.spend(matching, NODE_VISIT).is_ok() {
                let examined = overlap.examined(trs, &tcap, effort, &budget.at_most(effort.each));
                let more = nodes - overlap.nodes() + examined.nodes();
                let is_news = examined.fate != Fate::Undecided || overlap.fate == Fate::Undecided;
                if is_news && afford(more, COPIES * NODE_BYTES).is_ok() {
                    (*overlap, nodes) = (examined, more);
                }
            }
        }
        self.overlaps.sort_by_cached_key(|it| (it.fate, it.index));
    }

    fn count(&self, fate: Fate) -> usize {
        let start = self.overlaps.partition_point(|it| it.fate < fate);
        self.overlaps[start..].partition_point(|it| it.fate == fate)
    }

    pub fn all_join(&self) -> bool {
        self.omitted == 0 && self.count(Fate::Joins) == self.overlaps.len()
    }

    /// Such as "2 critical pairs do not join", if some pair shows that the rules are not confluent.
    pub fn headline(&self) -> Option<String> {
        let worst = self
            .overlaps
            .first()
            .map(|it| it.fate)
            .filter(|&it| it <= Fate::Ambiguous)?;
        let n = self.count(worst);
        Some(format!(
            "{} {}",
            count(n, "critical pair"),
            worst.predicate(n)
        ))
    }

    /// Such as "2 do not join, 5 join".
    pub fn tally(&self) -> String {
        let counts = Fate::ALL.map(|fate| (fate, self.count(fate)));
        let parts = counts
            .iter()
            .filter(|(_, n)| *n > 0)
            .map(|&(fate, n)| match fate {
                Fate::Joins if n > 1 && self.all_join() => format!("all {n} join"),
                _ => format!("{n} {}", fate.predicate(n)),
            });
        let omitted = (self.omitted > 0).then(|| format!("{} are not listed", self.omitted));
        join(parts.chain(omitted), ", ")
    }

    /// A sentence.
    pub fn summary(&self) -> String {
        match self.overlaps.len() + self.omitted {
            0 => "No two left sides overlap, so there is no critical pair.".into(),
            n => format!("{}: {}.", count(n, "critical pair"), self.tally()),
        }
    }
}

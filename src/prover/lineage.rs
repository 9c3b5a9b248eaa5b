//! How a problem came about, and what that says about the turns that it should get.

use super::plan::{self, Entry, Plan};
use super::turn::Turn;
use crate::budget::{MILLISECOND, Work};
use crate::problem::{Problem, Question};
use crate::proof::Technique;
use crate::techniques::{Nature, no_rules};
use std::cell::LazyCell;

/// What succeeded on the problem above is likely to succeed again, so only the very cheapest
/// searches go before it.
const FAVOURITE_RANK: u32 = 5;
/// What ran out of work above is likely to do so again, so its rank is multiplied by this.
const SLOW_RANK_FACTOR: u32 = 3;
/// A search of rank 0 stays first whatever happens. If it was slow, its slice is divided by this.
const SLOW_SLICE_DIVISOR: u64 = 8;
/// A speculative step seldom helps an order that failed before it, so that one's rank is multiplied by this.
const FAILED_RANK_FACTOR: u32 = 3;

/// A detour of this rank doubles the ranks below it.
const DOUBLING_DETOUR: u32 = 12;
/// Tiling makes a string system, and so every search on it, some times larger. At most this counts.
const MAX_GROWTH: usize = 24;
/// There are many tiled systems, so each search on one starts with no more than this.
const TILED_SLICE: Work = 25 * MILLISECOND;
/// A slice that ends before the formula is built is wasted. Each so many symbols in the pairs and their usable rules add one more.
const SYMBOLS_PER_SLICE: usize = 450;
/// The same on strings, whose slices are longer to begin with.
const LETTERS_PER_SLICE: usize = 6_000;
/// On strings, each so many symbols in the rules make the orders on pairs cost their rank once more.
const SYMBOLS_PER_RANK: usize = 250;
/// The pairs of a string system that a step has made are built only after its cheapest searches.
const LATER_PAIRS_RANK: u32 = 10;

#[derive(Clone, Default)]
pub struct Lineage {
    /// The turn that last simplified a DP problem above.
    favourite: Option<Turn>,
    /// The techniques that ran out of work above, and have not succeeded since.
    slow: Vec<Technique>,
    /// The same for those that failed on a DP problem about terms.
    failed: Vec<Technique>,
    /// Each use above of a technique that may apply only so often.
    limited: Vec<Technique>,
    /// The number of speculative steps on DP problems above, and the size before the first.
    speculation: Option<(usize, usize)>,
    /// Some step above made new pairs or a second system. A disproof must be about the user's
    /// system, and is found from that system's own pairs.
    is_derived: bool,
    /// The ranks of the steps above that made a second system, in all. Its turns come that much later.
    detour: u32,
    /// Some step above removed rules of a system, and the next is likely to do so again.
    is_simplified: bool,
    /// The user's requests that were tried on a problem above.
    pub requests: Vec<usize>,
}

impl Lineage {
    pub fn note_slow(&mut self, technique: Technique) {
        if !self.slow.contains(&technique) {
            self.slow.push(technique);
        }
    }

    pub fn note_failure(&mut self, technique: Technique) {
        if !self.failed.contains(&technique) {
            self.failed.push(technique);
        }
    }

    /// The lineage of `child`, which `turn` has made of `problem`.
    pub fn after(&self, turn: Turn, problem: &Problem, child: &Problem, plan: &Plan) -> Self {
        let (mut next, technique) = (self.clone(), turn.technique);
        let entry = plan
            .entries(problem)
            .iter()
            .find(|entry| entry.turn.technique == technique);
        let is_limited = entry.is_some_and(|entry| entry.at_most.is_some());
        next.slow.retain(|&slow| slow != technique);
        next.failed.retain(|&failed| failed != technique);
        next.limited.extend(is_limited.then_some(technique));
        match (technique.nature(), problem.dp()) {
            (Nature::Speculative, None) => {
                next.is_derived = true;
                next.detour += turn.rank;
                if plan::is_strings(problem) {
                    let growth = child.trs().size() / problem.trs().size().max(1);
                    next.detour +=
                        DOUBLING_DETOUR * growth.clamp(1, MAX_GROWTH) as u32 - DOUBLING_DETOUR;
                }
            }
            (Nature::Simplifying, None) => next.is_simplified = true,
            (Nature::Routine | Nature::Disproving, None) => {}
            (Nature::Speculative, Some(_)) => {
                let (steps, size) = self.speculation.unwrap_or((0, plan::size(problem)));
                (next.speculation, next.favourite, next.is_derived) =
                    (Some((steps + 1, size)), None, true);
                next.detour += if child.dp().is_none() { turn.rank } else { 0 };
            }
            (Nature::Simplifying, Some(_))
                if !is_limited
                    && turn.request.is_none()
                    && entry.is_some_and(|entry| entry.turn.rank > 0) =>
            {
                next.favourite = Some(turn);
            }
            (Nature::Routine | Nature::Simplifying | Nature::Disproving, Some(_)) => {}
        }
        next
    }

    /// The first turns of `problem` by the rows that are `wanted`, in the order of the plan.
    pub fn turns(
        &self,
        problem: &Problem,
        input: &Question,
        plan: &Plan,
        wanted: fn(&Entry) -> bool,
    ) -> Vec<Turn> {
        // Speculative results compete with their origin. Each speculative step, and each multiple of the
        // original size, adds their ranks once more.
        let speculation = 1 + self.speculation.map_or(0, |(steps, original)| {
            steps + plan::size(problem) / original.max(1)
        });
        let allowed = plan
            .entries(problem)
            .iter()
            .filter(|entry| {
                wanted(entry) && (entry.is_for)(problem) && self.allows(entry, problem, input)
            })
            .filter(|entry| {
                !plan.is_certified
                    || entry.turn.technique.nature() == Nature::Routine && problem.dp().is_some()
                    || entry.turn.technique.is_certifiable(problem, input)
            });
        let is_strings = plan::is_strings(problem);
        let bulk = match is_strings && problem.dp().is_some() {
            true => 1 + problem.trs().size() / SYMBOLS_PER_RANK,
            false => 1,
        };
        let is_tiled = is_strings && problem.dp().is_none() && self.detour > DOUBLING_DETOUR;
        let measured = LazyCell::new(|| plan::size_with_usable_rules(problem));
        let turn = |entry: &Entry| {
            // Most SCCs need only the paper's processor, so nothing is measured for it.
            let symbols = if entry.turn.rank == 0 { 0 } else { *measured };
            let turn = self.adapted(match is_strings {
                true => entry.on_strings,
                false => entry.on_terms(problem, symbols),
            });
            let rank = (entry.rerank)(turn.rank, problem) as usize * bulk * speculation;
            let rank = self.delayed(rank.try_into().unwrap_or(u32::MAX), turn.technique, problem);
            let slice = match turn.technique.nature() {
                _ if is_tiled => turn.slice.min(TILED_SLICE),
                Nature::Disproving => turn.slice,
                _ => {
                    let per_slice = if is_strings {
                        LETTERS_PER_SLICE
                    } else {
                        SYMBOLS_PER_SLICE
                    };
                    let more = (turn.slice / per_slice as Work).saturating_mul(symbols as Work);
                    turn.slice.saturating_add(more)
                }
            };
            Turn {
                rank,
                slice,
                ..turn
            }
        };
        allowed.map(turn).collect()
    }

    /// A second system competes with the first, and its pairs with the searches on it as a whole.
    fn delayed(&self, rank: u32, technique: Technique, problem: &Problem) -> u32 {
        let makes_pairs = technique.nature() == Nature::Routine
            && problem.dp().is_none()
            && !no_rules::applies(problem);
        let rank = match makes_pairs
            && (self.detour > 0 || self.is_simplified)
            && problem.trs().is_strings()
        {
            true => LATER_PAIRS_RANK,
            false => rank,
        };
        rank.saturating_add(rank.saturating_mul(self.detour) / DOUBLING_DETOUR)
    }

    fn allows(&self, entry: &Entry, problem: &Problem, input: &Question) -> bool {
        let technique = entry.turn.technique;
        let uses = self
            .limited
            .iter()
            .filter(|&&used| used == technique)
            .count();
        entry.at_most.is_none_or(|most| uses < most)
            && match technique.nature() {
                // Even a refusal of these belongs in the proof, or it would not say why it stops.
                Nature::Routine => true,
                Nature::Disproving if self.is_derived => false,
                Nature::Disproving | Nature::Simplifying | Nature::Speculative => {
                    technique.admits(problem, input).is_ok()
                }
            }
    }

    fn adapted(&self, turn: Turn) -> Turn {
        let Turn {
            technique,
            rank,
            slice,
            ..
        } = turn;
        match self
            .favourite
            .filter(|favourite| favourite.technique == technique)
        {
            Some(favourite) => Turn {
                rank: rank.min(FAVOURITE_RANK),
                ..favourite
            },
            // A search for a disproof is meant to run out of work, turn after turn.
            None if technique.nature() == Nature::Disproving => turn,
            None if self.slow.contains(&technique) => match rank {
                0 => Turn {
                    slice: slice / SLOW_SLICE_DIVISOR,
                    ..turn
                },
                _ => Turn {
                    rank: rank * SLOW_RANK_FACTOR,
                    ..turn
                },
            },
            None if self.speculation.is_some()
                && technique.nature() == Nature::Simplifying
                && self.failed.contains(&technique) =>
            {
                Turn {
                    rank: rank * FAILED_RANK_FACTOR,
                    ..turn
                }
            }
            None => turn,
        }
    }
}

//! The rank and the work limit of a search on a problem.

use super::row::{OnStrings, Scaling};
use super::{Features, History, Row};
use crate::budget::{MILLISECOND, Work};
use crate::problem::Goal;
use crate::proof::Technique;
use crate::techniques::Nature;

/// One run of a search. Across all open problems, the turn of lowest rank goes first.
#[derive(Clone, Copy, Debug)]
pub struct Turn {
    pub technique: Technique,
    pub rank: u32,
    pub work: Work,
    pub source: Source,
}

#[derive(Clone, Copy, Debug)]
pub enum Source {
    /// A row of the plan by its index, with the number of turns that it has used up on this problem.
    Row { index: usize, retries: u32 },
    /// A request in the user's script, by its index.
    Request(usize),
}

impl Turn {
    pub fn request(&self) -> Option<usize> {
        match self.source {
            Source::Request(index) => Some(index),
            Source::Row { .. } => None,
        }
    }
}

/// From this rank on, several turns may run on one problem at once. Below it they run in order, because
/// one cheap success would make the work of the others useless.
pub const PARALLEL_RANK: u32 = 40;
/// Speculative steps keep making problems with low ranks. So whatever the ranks say, the searches for a
/// disproof earn one unit of work for this many that the other searches spend.
pub const PROOF_WORK_PER_DISPROOF: Work = 5;
/// They use that credit before turns from `PARALLEL_RANK` on and, once it exceeds this, before all turns but
/// those of rank 0. On a huge problem, even turns of low rank are slow.
pub const URGENT_CREDIT: Work = 30 * MILLISECOND;
/// A problem is large from this size of its pairs and usable rules.
pub const LARGE_PROBLEM: usize = 400;

/// Each retry has this many times the work. A search starts afresh each time, so all earlier turns together
/// cost a third of the last.
const RETRY_WORK_FACTOR: Work = 4;
/// Added to the rank of a row that is `OnStrings::Last`.
const LAST_ON_STRINGS: u32 = 2_000;
/// A search that gave up on a problem above is likely to do so again, so its rank is multiplied by this.
const SLOW_FACTOR: u32 = 3;
/// The same for an order that failed before a speculative step, which seldom helps it.
const FAILED_FACTOR: u32 = 3;
/// A speculative step on an innermost DP problem seldom loses a proof, so its result gets most of the work.
/// Each such step multiplies the ranks of the proof searches on the original by this.
const SUPERSEDED_FACTOR: u32 = 2;
/// No search refutes the termination that a criterion for confluence asks for, so it may stay open for ever.
/// The ranks in its proof are multiplied by this, and the other criteria go first.
const SIDE_CONDITION_FACTOR: u32 = 2;
/// A step of this rank that makes another system doubles the ranks below it.
const DOUBLING_DETOUR: u32 = 12;
/// Tiling makes a string system several times larger, and each multiple up to this counts as such a step.
const MAX_TILING_GROWTH: usize = 24;
/// There are many tiled systems, so a first turn on one has at most this work.
const TILED_WORK: Work = 25 * MILLISECOND;
/// A turn that ends before its formula is built is wasted. On terms, the work limit grows by its own amount
/// for each so many symbols to orient.
const SYMBOLS_PER_WORK_LIMIT: Work = 450;
/// On the pairs of a string system, the rank grows by its own amount for each so many letters in the rules.
const LETTERS_PER_RANK: usize = 250;
/// The pairs of a string system that a step has made are built after its cheapest searches, at this rank.
const LATER_PAIRS_RANK: u32 = 10;

/// The rank and the work limit of `row` on a problem, after it has used up so many turns there. `None` if it
/// gets no further turn.
pub fn turn(row: &Row, problem: &Features, history: &History, retries: u32) -> Option<(u32, Work)> {
    let nature = row.technique.nature();
    let uses = history.limited.iter().filter(|&&it| it == row.technique);
    // A disproof must be about the user's system, so it is searched for in that system's own pairs.
    if row.max_uses.is_some_and(|most| uses.count() >= most)
        || nature == Nature::Disproving && history.is_derived
    {
        return None;
    }
    let (mut rank, mut work) = listed(row, problem);
    if nature != Nature::Disproving && history.slow.contains(&row.technique) {
        rank *= SLOW_FACTOR;
    } else if nature == Nature::Simplifying
        && history.speculative_steps > 0
        && history.failed.contains(&row.technique)
    {
        rank *= FAILED_FACTOR;
    }
    rank = scaled(rank, row.scaling, problem).saturating_mul(competition(problem, history));
    let is_string_system = problem.is_system && problem.is_strings;
    let is_second_system = history.detour > 0 || history.is_simplified;
    if nature == Nature::Routine && is_string_system && is_second_system && problem.has_strict_rules
    {
        rank = LATER_PAIRS_RANK;
    }
    rank = rank.saturating_add(rank.saturating_mul(history.detour) / DOUBLING_DETOUR);
    if is_string_system && history.detour > DOUBLING_DETOUR {
        work = work.min(TILED_WORK);
    } else if nature != Nature::Disproving && !problem.is_strings && row.rank > 0 {
        let more = (work / SYMBOLS_PER_WORK_LIMIT).saturating_mul(problem.size_to_orient as Work);
        work = work.saturating_add(more);
    }
    if history.is_side_condition {
        rank = rank.saturating_mul(SIDE_CONDITION_FACTOR);
    }
    // A retry comes after everything that costs less than it.
    for _ in 0..retries {
        work = work.checked_mul(RETRY_WORK_FACTOR)?;
        let milliseconds = u32::try_from(work / MILLISECOND).ok()?;
        rank = rank.saturating_mul(row.retry_factor).max(milliseconds);
    }
    if nature != Nature::Disproving && problem.is_innermost && !problem.is_system {
        rank = rank.saturating_mul(SUPERSEDED_FACTOR.saturating_pow(history.own.speculative_steps));
    }
    Some((rank, work))
}

/// What the row itself says for such a problem.
fn listed(row: &Row, problem: &Features) -> (u32, Work) {
    let (rank, work_ms) = match row.on_strings {
        OnStrings::Same if problem.is_strings => (Some(row.rank), row.work_ms),
        OnStrings::Own { rank, work_ms } if problem.is_strings => (Some(rank), work_ms),
        OnStrings::Last if problem.is_strings => (Some(row.rank + LAST_ON_STRINGS), row.work_ms),
        _ if problem.size_to_orient >= LARGE_PROBLEM => (row.large_rank, row.work_ms),
        _ => (
            row.innermost_rank.filter(|_| problem.is_innermost),
            row.work_ms,
        ),
    };
    (
        rank.unwrap_or(row.rank),
        (work_ms * MILLISECOND as f64) as Work,
    )
}

fn scaled(rank: u32, scaling: Scaling, problem: &Features) -> u32 {
    let clamp = |n: usize| n.min(1 << 20) as u32;
    match scaling {
        Scaling::None => rank,
        // A hard SCC then cannot hold up the small ones.
        Scaling::SmallFirst => problem.size_of_pairs.max(1).ilog2(),
        // Some kinds have nothing else, or nothing else that is certified. Plain strings have better uses for
        // their pairs.
        Scaling::RuleRemoval if !problem.is_plain() => rank / 8,
        Scaling::RuleRemoval if problem.is_strings => rank * 4,
        Scaling::RuleRemoval => rank,
        // Narrowing seldom helps where rewriting is unrestricted, and costs more with every pair.
        Scaling::Transformation if problem.is_innermost => rank + 2 * clamp(problem.pairs),
        Scaling::Transformation => 2 * rank + 2 * clamp(problem.pairs),
        // A linear program with far more tiles than the rules have letters is slow, and seldom helps.
        Scaling::Tiles { width } => {
            let tiles = problem.letters.saturating_pow(width);
            rank + clamp(tiles.saturating_mul(tiles) / (8 * problem.size_of_rules.max(1)))
        }
    }
}

/// The factor by which all ranks on a problem grow, because it is costly or competes with the problem that
/// it came from. Each speculative step above adds 1, and so does each multiple of the original size.
fn competition(problem: &Features, history: &History) -> u32 {
    let growth = history
        .original_size
        .map_or(0, |size| problem.size_of_pairs / size.max(1));
    let bulk = match problem.is_strings && !problem.is_system {
        true => problem.size_of_rules / LETTERS_PER_RANK,
        false => 0,
    };
    let factor = (1 + history.speculative_steps + growth) * (1 + bulk);
    factor.try_into().unwrap_or(u32::MAX)
}

/// What a speculative step of this rank adds to the detour of the problem that it makes.
pub(super) fn detour(rank: u32, parent: &Features, child: &Features) -> u32 {
    let growth = match parent.is_system && parent.is_strings {
        // Most searches on such a system repeat those on its parent.
        _ if parent.goal == Goal::Confluence => 2,
        true => child.size_of_rules / parent.size_of_rules.max(1),
        false => 1,
    };
    match child.is_system {
        true => rank + DOUBLING_DETOUR * (growth.clamp(1, MAX_TILING_GROWTH) as u32 - 1),
        false => 0,
    }
}

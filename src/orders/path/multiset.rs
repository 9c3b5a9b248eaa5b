//! The multiset extension of an order pair: each left term covers one right term weakly, or any number
//! strictly, and the left multiset is greater if some left term is not used weakly.
//!
//! Where ≿ is no equivalence beside ≻, deciding this is NP-complete (Thiemann, Allais and Nagele). So the
//! comparison branches, but only over left terms that differ in how they compare. Equivalent ones do not.

use crate::trs::{OrderedSet, Relation};

/// After this many choices, the search returns the best relation found so far. Only comparisons with the
/// least constant cause any branching.
const MAX_CHOICES: usize = 100_000;

/// Row i says how left term i compares with each of the `right` terms.
pub fn compare(mut rows: Vec<Vec<Relation>>, right: usize) -> Relation {
    cover(&mut rows, &mut (0..right).collect(), &mut { MAX_CHOICES })
}

/// Searches for a cover. `free` has the left terms that cover no right term weakly yet, and `open` the
/// right terms that are not yet covered weakly.
fn cover(free: &mut Vec<Vec<Relation>>, open: &mut Vec<usize>, choices: &mut usize) -> Relation {
    let is_below = |j: usize| free.iter().any(|row| row[j] == Relation::Strict);
    let Some(place) = open.iter().position(|&j| !is_below(j)) else {
        return Relation::of(true, !free.is_empty());
    };
    let j = open.remove(place);
    let candidates = free.iter().filter(|row| row[j] == Relation::Weak);
    let mut best = Relation::Unrelated;
    for row in candidates.cloned().collect::<OrderedSet<_>>() {
        let i = free.iter().position(|other| *other == row);
        let Some(i) = i.filter(|_| best < Relation::Strict && *choices > 0) else {
            break;
        };
        *choices -= 1;
        free.remove(i);
        best = best.max(cover(free, open, choices));
        free.insert(i, row);
    }
    open.insert(place, j);
    best
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;
    use Relation::{Strict, Unrelated, Weak};
    use proptest::prelude::*;

    /// Tries every map from right terms to the left terms that cover them.
    fn by_definition(rows: &[Vec<Relation>], right: usize) -> Relation {
        let of_map = |code: usize| {
            let owner = |j: usize| code / rows.len().pow(j as u32) % rows.len();
            let covered = |i: usize| (0..right).filter(move |&j| owner(j) == i);
            let is_strict = |i: usize| covered(i).all(|j| rows[i][j] == Strict);
            let is_weak =
                |i: usize| covered(i).count() == 1 && covered(i).all(|j| rows[i][j] >= Weak);
            let all = || 0..rows.len();
            Relation::of(
                all().all(|i| is_strict(i) || is_weak(i)),
                all().any(is_strict),
            )
        };
        let maps = 0..rows.len().pow(right as u32);
        maps.map(of_map).max().unwrap_or(Unrelated)
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn the_comparison_agrees_with_the_definition(
            rows in prop::collection::vec(prop::collection::vec(prop::sample::select(&[Unrelated, Unrelated, Weak, Weak, Strict][..]), 4), 0..5),
            right in 0..5usize,
        ) {
            prop_assert_eq!(compare(rows.clone(), right), by_definition(&rows, right));
        }
    }
}

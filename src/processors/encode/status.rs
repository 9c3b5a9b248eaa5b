//! How the arguments of equivalent symbols are compared: from left to right as in the paper, in an
//! unknown order, or as multisets (Schneider-Kamp, Thiemann, Annov, Codish and Giesl).

use super::filter::FilterBits;
use crate::orders::MAX_MULTISET;
use crate::sat::{Bit, Formula, Role};
use crate::trs::Symbol;

/// Gives "left argument i ≻ right argument j", or ≿ if the flag is false.
pub type Arguments<'a> = dyn FnMut(&mut Formula, usize, usize, bool) -> Bit + 'a;

/// Encoding II of the paper's Figure 1, where both sides have the same filter.
pub fn aligned(formula: &mut Formula, keeps: &[Bit], strict: bool, compare: &mut Arguments) -> Bit {
    (0..keeps.len()).rev().fold(Bit::from(!strict), |rest, i| {
        let (greater, weak) = (compare(formula, i, i, true), compare(formula, i, i, false));
        let (decides, passes) = (
            formula.and([keeps[i], greater]),
            formula.implies(keeps[i], weak),
        );
        let later = formula.and([passes, rest]);
        formula.or([decides, later])
    })
}

/// With different filters positions do not line up, so this recurses over pairs of positions.
pub fn staggered(
    formula: &mut Formula,
    left: &[Bit],
    right: &[Bit],
    strict: bool,
    compare: &mut Arguments,
) -> Bit {
    // `row[j]` compares the arguments from i on with those from j on.
    let mut row = vec![Bit::from(!strict); right.len() + 1];
    for j in (0..right.len()).rev() {
        row[j] = formula.and([!right[j], row[j + 1]]);
    }
    for i in (0..left.len()).rev() {
        let below = row.clone();
        row[right.len()] = formula.or([left[i], below[right.len()]]);
        for j in (0..right.len()).rev() {
            if formula.is_exhausted() {
                return Bit::FALSE;
            }
            let (greater, weak) = (compare(formula, i, j, true), compare(formula, i, j, false));
            let later = formula.and([weak, below[j + 1]]);
            let cases = [
                formula.or([left[i], below[j]]),
                formula.or([!left[i], right[j], row[j + 1]]),
                formula.or([!left[i], !right[j], greater, later]),
            ];
            row[j] = formula.and(cases);
        }
    }
    row[0]
}

pub struct Status {
    /// `turns[k][i]`: argument i is compared k-th.
    turns: Vec<Vec<Bit>>,
    /// `filled[k]`: some argument is.
    filled: Vec<Bit>,
    pub multiset: Bit,
}

impl Status {
    pub fn new(formula: &mut Formula, f: Symbol, filter: &FilterBits, multisets: bool) -> Self {
        let n = f.arity();
        let multiset = if multisets && (1..=MAX_MULTISET).contains(&n) {
            formula.variable(Role::Multiset(f))
        } else {
            Bit::FALSE
        };
        let mut turn = |k, i| {
            if n == 1 {
                filter.keeps[0]
            } else {
                formula.variable(Role::Turn(f, i, k))
            }
        };
        let turns: Vec<Vec<Bit>> = (0..n)
            .map(|k| (0..n).map(|i| turn(k, i)).collect())
            .collect();
        let filled: Vec<Bit> = turns
            .iter()
            .map(|row| formula.or(row.iter().copied()))
            .collect();
        for (i, &kept) in filter.keeps.iter().enumerate() {
            let column: Vec<Bit> = turns.iter().map(|row| row[i]).collect();
            formula.require_at_most_one(Bit::TRUE, &turns[i]);
            formula.require_at_most_one(Bit::TRUE, &column);
            column
                .iter()
                .for_each(|&turn| formula.require_any([!turn, kept]));
            formula.require_any(column.into_iter().chain([!kept]));
        }
        filled
            .windows(2)
            .for_each(|pair| formula.require_any([pair[0], !pair[1]]));
        Self {
            turns,
            filled,
            multiset,
        }
    }

    fn filled(&self, k: usize) -> Bit {
        self.filled.get(k).copied().unwrap_or(Bit::FALSE)
    }

    pub fn permuted(
        &self,
        formula: &mut Formula,
        other: &Self,
        strict: bool,
        compare: &mut Arguments,
    ) -> Bit {
        let common = self.turns.len().min(other.turns.len());
        let ends = |k| {
            if strict {
                [self.filled(k), !other.filled(k)]
            } else {
                [!other.filled(k); 2]
            }
        };
        let last = formula.and(ends(common));
        (0..common).rev().fold(last, |rest, k| {
            let mut in_turn = |formula: &mut Formula, strict| {
                let pairs =
                    (0..self.turns.len()).flat_map(|i| (0..other.turns.len()).map(move |j| (i, j)));
                let cases: Vec<Bit> = pairs
                    .filter(|(i, j)| i == j || !std::ptr::eq(self, other))
                    .map(|(i, j)| {
                        let holds = compare(formula, i, j, strict);
                        formula.or([!self.turns[k][i], !other.turns[k][j], holds])
                    })
                    .collect();
                formula.and(cases.into_iter().chain([self.filled(k)]))
            };
            let (greater, weak) = (in_turn(formula, true), in_turn(formula, false));
            let (ended, later) = (formula.and(ends(k)), formula.and([weak, rest]));
            formula.or([ended, greater, later])
        })
    }

    pub fn decode(&self, formula: &Formula) -> Vec<usize> {
        self.turns
            .iter()
            .filter_map(|row| row.iter().position(|&turn| formula.value(turn)))
            .collect()
    }
}

/// Each kept right argument is covered by a left one, which covers one weakly or any number strictly.
pub fn multiset(
    formula: &mut Formula,
    left: &[Bit],
    right: &[Bit],
    strict: bool,
    compare: &mut Arguments,
) -> Bit {
    let (mut parts, mut spare) = (Vec::new(), Vec::new());
    let mut covered: Vec<Vec<Bit>> = right.iter().map(|&kept| vec![!kept]).collect();
    for (i, &kept) in left.iter().enumerate() {
        // `matches[j]`: this argument is spent on right argument j alone.
        let mut matches = Vec::new();
        for (j, covers) in covered.iter_mut().enumerate() {
            let weak = compare(formula, i, j, false);
            matches.push(if weak == Bit::FALSE {
                weak
            } else {
                formula.variable(Role::Cover)
            });
            covers.push(formula.and([kept, matches[j], weak]));
        }
        let free = formula.and(matches.iter().map(|&bit| !bit).chain([kept]));
        for (j, covers) in covered.iter_mut().enumerate() {
            let greater = compare(formula, i, j, true);
            covers.push(formula.and([free, greater]));
        }
        formula.require_at_most_one(Bit::TRUE, &matches);
        spare.push(free);
    }
    parts.extend(covered.into_iter().map(|covers| formula.or(covers)));
    parts.extend(strict.then(|| formula.or(spare)));
    formula.and(parts)
}

//! Linear inequalities over the natural numbers, refuted by Fourier-Motzkin elimination.
//!
//! A refutation only adds positive multiples of inequalities, and divides one by the common factor of its
//! coefficients, rounding the constant down. Both keep every solution in the integers.

use crate::budget::{Budget, Stop, Work};
use num_integer::Integer;
use smallvec::SmallVec;

/// An elimination that would make more inequalities gives up, and refutes nothing.
const MAX_ROWS: usize = 250;
const ROW_PRICE: Work = 60;

type Row = SmallVec<[i64; 12]>;

/// c + a₀x₀ + a₁x₁ + …, stored in that order and without trailing zeros. A function that is empty is
/// *arbitrary*: it has overflowed, or stands for a value that is ignored. An inequality about it is left out of a
/// refutation, which is always sound.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Linear(Row);

impl Linear {
    pub fn arbitrary() -> Self {
        Self::default()
    }

    pub fn new(constant: i64, coefficients: impl IntoIterator<Item = i64>) -> Self {
        let mut row: Row = [constant].into_iter().chain(coefficients).collect();
        while row.len() > 1 && row.last() == Some(&0) {
            row.pop();
        }
        Self(row)
    }

    pub fn constant(constant: i64) -> Self {
        Self::new(constant, [])
    }

    pub fn unknown(index: usize) -> Self {
        Self::new(0, (0..=index).map(|i| i64::from(i == index)))
    }

    pub fn is_arbitrary(&self) -> bool {
        self.0.is_empty()
    }

    pub fn offset(&self) -> i64 {
        self.0.first().copied().unwrap_or(0)
    }

    pub fn coefficients(&self) -> &[i64] {
        self.0.get(1..).unwrap_or_default()
    }

    pub fn coefficient(&self, index: usize) -> i64 {
        self.coefficients().get(index).copied().unwrap_or(0)
    }

    /// `own` times this function, plus `factor` times `other`.
    fn combined(&self, own: i64, factor: i64, other: &Self) -> Option<Self> {
        (!self.is_arbitrary() && !other.is_arbitrary()).then_some(())?;
        let entry = |row: &Row, i: usize| row.get(i).copied().unwrap_or(0);
        let mut row = Row::new();
        for i in 0..self.0.len().max(other.0.len()) {
            let left = entry(&self.0, i).checked_mul(own)?;
            let sum = left.checked_add(entry(&other.0, i).checked_mul(factor)?)?;
            // Without the least integer, no negation or division overflows.
            row.push(Some(sum).filter(|&sum| sum != i64::MIN)?);
        }
        while row.len() > 1 && row.last() == Some(&0) {
            row.pop();
        }
        Some(Self(row))
    }

    pub fn plus(&self, factor: i64, other: &Self) -> Self {
        self.combined(1, factor, other).unwrap_or_default()
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(-1, other)
    }

    pub fn shifted(&self, by: i64) -> Self {
        self.plus(by, &Self::constant(1))
    }

    pub fn negative(&self) -> Self {
        Self::constant(0).minus(self)
    }

    /// This function with `argument(i)` in place of each unknown.
    pub fn of<'a>(&self, argument: impl Fn(usize) -> &'a Self) -> Self {
        let start = Self(self.0.iter().copied().take(1).collect());
        let summands = self.coefficients().iter().enumerate();
        let summands = summands.filter(|&(_, &a)| a != 0);
        summands.fold(start, |sum, (i, &a)| sum.plus(a, argument(i)))
    }

    /// Unknowns beyond `point` are 0.
    pub fn at(&self, point: &[i64]) -> Option<i64> {
        let mut summands = self.coefficients().iter().zip(point);
        summands.try_fold(*self.0.first()?, |sum, (a, x)| {
            sum.checked_add(a.checked_mul(*x)?)
        })
    }

    /// Whether this function is at least `other` for all natural numbers.
    fn dominates(&self, other: &Self) -> bool {
        let entry = |row: &Row, i: usize| row.get(i).copied().unwrap_or(0);
        (0..self.0.len().max(other.0.len())).all(|i| entry(&self.0, i) >= entry(&other.0, i))
    }

    /// The function with the smallest coefficients that is non-negative for the same integers.
    fn tightened(mut self) -> Self {
        let divisor = self.coefficients().iter().fold(0, |all, a| a.gcd(&all));
        if divisor > 1 {
            self.0.iter_mut().for_each(|a| *a = a.div_euclid(divisor));
        }
        self
    }
}

/// Inequalities "f ≥ 0", of which none is trivial or follows from one other.
#[derive(Clone, Default)]
pub struct Inequalities {
    rows: Vec<Linear>,
    is_contradictory: bool,
}

impl Inequalities {
    pub fn add(&mut self, row: Linear) {
        if row.0.iter().all(|&a| a >= 0) {
            return;
        }
        self.is_contradictory |= row.offset() < 0 && row.coefficients().iter().all(|&a| a <= 0);
        let row = row.tightened();
        if !self.rows.iter().any(|known| row.dominates(known)) {
            self.rows.retain(|known| !known.dominates(&row));
            self.rows.push(row);
        }
    }

    pub fn hold_at(&self, point: &[i64]) -> bool {
        self.rows.iter().all(|row| row.at(point) >= Some(0))
    }

    /// `None` only if no natural numbers satisfy the inequalities. Otherwise a point that usually does.
    pub fn point(&self, budget: &Budget) -> Result<Option<Vec<i64>>, Stop> {
        let width = self.rows.iter().map(|row| row.coefficients().len()).max();
        let (mut system, mut point) = (self.clone(), vec![0; width.unwrap_or(0)]);
        let (mut eliminated, mut work) = (Vec::new(), self.rows.len());
        while !system.is_contradictory
            && let Some(x) = system.next_unknown()
        {
            let (mut lower, mut upper, mut rest) = (Vec::new(), Vec::new(), Self::default());
            for row in system.rows {
                match row.coefficient(x).signum() {
                    1 => lower.push(row),
                    -1 => upper.push(row),
                    _ => rest.rows.push(row),
                }
            }
            lower.push(Linear::unknown(x));
            if lower.len() * upper.len() + rest.rows.len() > MAX_ROWS {
                return budget.spend(work, ROW_PRICE).map(|()| Some(point));
            }
            work += rest.rows.len() + 2 * lower.len() * upper.len();
            for (below, above) in lower
                .iter()
                .flat_map(|it| upper.iter().map(move |to| (it, to)))
            {
                let sum = below.combined(-above.coefficient(x), below.coefficient(x), above);
                rest.add(sum.unwrap_or_default());
            }
            eliminated.push((x, lower));
            system = rest;
        }
        budget.spend(work, ROW_PRICE)?;
        for (x, lower) in eliminated.iter().rev() {
            let least = |row: &Linear| {
                row.at(&point)?
                    .div_euclid(row.coefficient(*x))
                    .checked_neg()
            };
            point[*x] = lower.iter().filter_map(least).max().unwrap_or(0);
        }
        Ok((!system.is_contradictory).then_some(point))
    }

    /// The unknown whose elimination makes the fewest inequalities, among those that an inequality needs to be
    /// positive. `None` if all inequalities hold at 0.
    fn next_unknown(&self) -> Option<usize> {
        let growth = |&x: &usize| {
            let signs = self.rows.iter().map(|row| row.coefficient(x).signum());
            let count = |sign| signs.clone().filter(|&it| it == sign).count() as isize;
            count(1) * (count(-1) - 1)
        };
        let violated = self.rows.iter().filter(|row| row.offset() < 0);
        let shortest = violated.min_by_key(|row| row.0.iter().filter(|&&a| a > 0).count())?;
        let unknowns = 0..shortest.coefficients().len();
        unknowns
            .filter(|&x| shortest.coefficient(x) > 0)
            .min_by_key(growth)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::random::Tally;
    use crate::testing::seeded;
    use crate::trs::tuples;
    use proptest::prelude::*;

    fn is_refuted(rows: &[Linear]) -> bool {
        let mut system = Inequalities::default();
        rows.iter().for_each(|row| system.add(row.clone()));
        system.point(&Budget::unlimited()).unwrap().is_none()
    }

    #[test]
    fn rounding_refutes_what_only_fractions_satisfy() {
        assert!(is_refuted(&[Linear::new(-1, [2]), Linear::new(1, [-2])]));
        assert!(!is_refuted(&[Linear::new(-2, [2]), Linear::new(2, [-2])]));
    }

    #[test]
    fn an_overflow_refutes_nothing() {
        let huge = Linear::new(-1, [-i64::MAX]);
        assert!(is_refuted(std::slice::from_ref(&huge)));
        assert!(!is_refuted(&[huge.plus(2, &huge).shifted(-1)]));
    }

    #[test]
    fn no_system_with_a_solution_is_refuted() {
        let row = (-6..6i64, prop::collection::vec(-3..4i64, 3));
        let tally = Tally::default();
        proptest!(seeded(500), |(rows in prop::collection::vec(row, 1..6))| {
            let rows = Vec::from_iter(rows.into_iter().map(|(c, a)| Linear::new(c, a)));
            let is_solution = |point: Vec<usize>| {
                let point = Vec::from_iter(point.into_iter().map(|x| x as i64));
                rows.iter().all(|row| row.at(&point) >= Some(0))
            };
            let (has_solution, refuted) = (tuples(8, 3).any(is_solution), is_refuted(&rows));
            prop_assert!(!(has_solution && refuted));
            tally.count("solved", has_solution);
            tally.count("refuted", refuted);
        });
        tally.has_each_at_least(100);
    }
}

//! Whether the sides of a critical pair have a common reduct.

use super::{CriticalPair, Reach, Reducts, Sequence, Term, Trs, critical_pairs};
use crate::budget::{Budget, NODE_VISIT, Stop};

/// The most innermost steps taken to normalise one side of a critical pair.
pub const NORMALISING_STEPS: usize = 20;
/// The search through all reducts of a term gives up here.
const REACH: Reach = Reach {
    steps: usize::MAX,
    terms: 100,
};

pub enum Joining {
    /// The steps from each side to a common reduct.
    Joins([Sequence; 2]),
    /// All reducts of each side, starting with the side itself. They have none in common.
    Apart([Vec<Term>; 2]),
    /// A limit was reached, so the sides may or may not join.
    Undecided,
}

impl Trs {
    /// True only if innermost rewriting takes both sides of each critical pair to one normal form.
    pub fn is_locally_confluent(&self, budget: &Budget) -> Result<bool, Stop> {
        for pair in critical_pairs(self, budget)? {
            if self.common_normal_form(&pair, budget)?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The innermost steps from each side, if they soon reach the same normal form.
    pub fn common_normal_form(
        &self,
        pair: &CriticalPair,
        budget: &Budget,
    ) -> Result<Option<[Sequence; 2]>, Stop> {
        let [left, right] = pair.sides();
        if left == right {
            return Ok(Some([left, right].map(|side| Sequence::new(side.clone()))));
        }
        budget.spend((left.size() + right.size()) * NORMALISING_STEPS, NODE_VISIT)?;
        let unmetered = Budget::unlimited();
        let normalised = |side| self.normalise(side, NORMALISING_STEPS, &unmetered).ok()?;
        let both = || Some([normalised(left)?, normalised(right)?]);
        Ok(both().filter(|[left, right]| left.end() == right.end()))
    }

    /// Searches through the reducts of both sides. Different normal forms would not show that they do not
    /// join, since a side may have several.
    pub fn joining(&self, pair: &CriticalPair, budget: &Budget) -> Joining {
        if self.has_conditions() {
            return Joining::Undecided;
        }
        let all = pair.sides().map(|it| Reducts::of(it, self, REACH, budget));
        let [Ok(left), Ok(right)] = all else {
            return Joining::Undecided;
        };
        let common = left.terms().enumerate().find_map(|(i, term)| {
            let j = right.index_of(term)?;
            Some([left.path_to(i), right.path_to(j)])
        });
        match common {
            Some(paths) => Joining::Joins(paths),
            None if left.is_complete() && right.is_complete() => {
                Joining::Apart([left, right].map(|it| it.terms().cloned().collect()))
            }
            None => Joining::Undecided,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::rules;

    /// For the first critical pair.
    fn outcome(text: &str, budget: &Budget) -> String {
        let trs = Trs::new(rules(text));
        let pair = critical_pairs(&trs, &Budget::unlimited())
            .unwrap()
            .remove(0);
        match trs.joining(&pair, budget) {
            Joining::Joins([left, right]) => {
                assert_eq!([&left.start, &right.start], pair.sides());
                assert_eq!(left.end(), right.end());
                let is_valid = |it: &Sequence| it.steps.is_empty() || it.follows(&trs);
                assert!(is_valid(&left) && is_valid(&right));
                "joins".into()
            }
            Joining::Apart(all) => format!("apart: {}", crate::text::join(all.concat(), " ")),
            Joining::Undecided => "undecided".into(),
        }
    }

    #[test]
    fn sides_are_apart_only_if_all_their_reducts_are_known() {
        let (unlimited, spent) = (Budget::unlimited(), Budget::unlimited().turn(0));
        let apart = "a -> b  a -> c  b -> d  d -> b";
        assert_eq!(outcome(apart, &unlimited), "apart: c b d");
        assert_eq!(outcome(apart, &spent), "undecided");
        assert_eq!(
            outcome("a -> b  a -> c  b -> s(b)", &unlimited),
            "undecided"
        );
        // Innermost rewriting takes `b` to `d` and `c` to `e`.
        let two_normal_forms = "a -> b  a -> c  b -> d  c -> e  b -> e";
        assert_eq!(outcome(two_normal_forms, &unlimited), "joins");
    }
}

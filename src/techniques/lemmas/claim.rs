//! Formulas over sizes and membership, and their refutation by case distinction.

use super::linear::{Inequalities, Linear};
use crate::budget::{Budget, Stop};
use crate::stack;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub enum Claim {
    /// The function is at least 0.
    Natural(Linear),
    Member(Member),
    All(Vec<Claim>),
    Any(Rc<[Claim]>),
}

/// Whether a list, of which only its number is known here, has an element of this size.
#[derive(Clone, Debug)]
pub struct Member {
    pub size: Linear,
    pub list: usize,
    pub length: Linear,
    pub is_in: bool,
}

impl Claim {
    pub fn truth(holds: bool) -> Self {
        match holds {
            true => Self::All(Vec::new()),
            false => Self::any([]),
        }
    }

    pub fn any(claims: impl IntoIterator<Item = Claim>) -> Self {
        Self::Any(claims.into_iter().collect())
    }

    pub fn at_least(left: &Linear, right: &Linear) -> Self {
        Self::Natural(left.minus(right))
    }

    pub fn above(left: &Linear, right: &Linear) -> Self {
        Self::Natural(left.minus(right).shifted(-1))
    }

    pub fn equal(left: &Linear, right: &Linear) -> Self {
        Self::All(vec![
            Self::at_least(left, right),
            Self::at_least(right, left),
        ])
    }

    /// The two cases exclude each other, so that a case distinction visits none twice.
    pub fn implies(self, conclusion: Claim) -> Self {
        Self::any([self.negated(), Self::All(vec![self, conclusion])])
    }

    pub fn negated(&self) -> Self {
        match self {
            Self::Natural(row) => Self::Natural(row.negative().shifted(-1)),
            Self::Member(member) => Self::Member(Member {
                is_in: !member.is_in,
                ..member.clone()
            }),
            Self::All(claims) => Self::any(claims.iter().map(Self::negated)),
            Self::Any(claims) => Self::All(claims.iter().map(Self::negated).collect()),
        }
    }
}

/// Values of the unknowns for which claims could not be refuted.
pub struct Example {
    pub point: Vec<i64>,
    /// Whether they satisfy the claims. Elimination is incomplete for the integers, so they may not.
    pub is_exact: bool,
}

/// `None` only if the claims cannot all hold.
pub fn example(claims: Vec<Claim>, budget: &Budget) -> Result<Option<Example>, Stop> {
    Branch::default().explore(claims, budget)
}

#[derive(Clone, Default)]
struct Branch {
    rows: Inequalities,
    members: Vec<Member>,
    /// The disjunctions that have not been split yet.
    choices: Vec<Rc<[Claim]>>,
}

impl Branch {
    /// Assumes `claims`. A disjunction is split only if the point at hand fails it, since most are irrelevant.
    fn explore(mut self, claims: Vec<Claim>, budget: &Budget) -> Result<Option<Example>, Stop> {
        if stack::is_nearly_full() {
            return Err(Stop::TooLarge);
        }
        claims.into_iter().for_each(|claim| self.assume(claim));
        budget.spend(self.choices.len(), 100)?;
        let Some(point) = self.rows.point(budget)? else {
            return Ok(None);
        };
        let is_exact = self.rows.hold_at(&point);
        let fails = |choice: &Rc<[Claim]>| !choice.iter().any(|it| self.holds_at(it, &point));
        let any_other = (!is_exact && !self.choices.is_empty()).then_some(0);
        let Some(next) = self.choices.iter().position(fails).or(any_other) else {
            return Ok(Some(Example { point, is_exact }));
        };
        for claim in self.choices.remove(next).iter() {
            if let found @ Some(_) = self.clone().explore(vec![claim.clone()], budget)? {
                return Ok(found);
            }
        }
        Ok(None)
    }

    fn assume(&mut self, claim: Claim) {
        match claim {
            Claim::Natural(row) => self.rows.add(row),
            Claim::All(claims) => claims.into_iter().for_each(|claim| self.assume(claim)),
            Claim::Any(claims) => match &claims[..] {
                [only] => self.assume(only.clone()),
                _ => self.choices.push(claims),
            },
            Claim::Member(member) => {
                // An element differs from what is no element, and a list with an element is not empty.
                let others = self.members.iter();
                for other in others.filter(|it| it.list == member.list && it.is_in != member.is_in)
                {
                    let (own, other) = (&member.size, &other.size);
                    let differ = [Claim::above(own, other), Claim::above(other, own)];
                    self.choices.push(differ.into());
                }
                if member.is_in {
                    self.rows.add(member.length.shifted(-1));
                }
                self.members.push(member);
            }
        }
    }

    /// A list has only the elements that it was assumed to have.
    fn holds_at(&self, claim: &Claim, point: &[i64]) -> bool {
        match claim {
            Claim::Natural(row) => row.at(point).is_none_or(|value| value >= 0),
            Claim::All(claims) => claims.iter().all(|it| self.holds_at(it, point)),
            Claim::Any(claims) => claims.iter().any(|it| self.holds_at(it, point)),
            Claim::Member(member) => {
                let is_same = |it: &Member| {
                    it.is_in && it.list == member.list && it.size.at(point) == member.size.at(point)
                };
                self.members.iter().any(is_same) == member.is_in
            }
        }
    }
}

//! What each transformation makes of a pair, and its side conditions.

use crate::budget::Budget;
use crate::problem::{DpProblem, Icap};
use crate::trs::{Bank, OrderedSet, Position, Rule, Subst, Trs, critical_pairs, unify};

/// No transformation may produce a larger pair.
const SIZE_LIMIT: usize = 2_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Transformation {
    /// Narrows the right side at and below a position.
    Narrowing(Position),
    Rewriting(Position, Rule),
    /// Instantiates the pair as its predecessors require.
    Instantiation,
    /// Instantiates the pair as its successors require.
    ForwardInstantiation,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Replacement {
    pub pair: Rule,
    pub how: Transformation,
    pub by: Vec<Rule>,
}

impl Transformation {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Narrowing(_) => "narrowing",
            Self::Rewriting(..) => "rewriting",
            Self::Instantiation => "instantiation",
            Self::ForwardInstantiation => "forward instantiation",
        }
    }
}

impl DpProblem {
    /// The pairs that must take the place of `pair`, or `None` if a side condition fails.
    pub(super) fn transformed(
        &self,
        pair: &Rule,
        how: &Transformation,
        budget: &Budget,
    ) -> Option<Vec<Rule>> {
        let pairs = match how {
            Transformation::Narrowing(position) => self.narrowings(pair, position)?,
            Transformation::Rewriting(position, rule) => {
                vec![self.rewritten(pair, position, rule, budget)?]
            }
            Transformation::Instantiation => self.instances(pair),
            Transformation::ForwardInstantiation => self.forward_instances(pair),
        };
        pairs
            .iter()
            .all(|pair| pair.size() <= SIZE_LIMIT)
            .then_some(pairs)
    }

    pub(super) fn replace(&self, replacement: &Replacement) -> DpProblem {
        let one = |pair: &Rule| {
            if *pair == replacement.pair {
                replacement.by.clone()
            } else {
                vec![pair.clone()]
            }
        };
        let pairs: OrderedSet<Rule> = self.pairs.iter().flat_map(one).collect();
        self.with_pairs(pairs)
    }

    /// The rules that can rewrite the subterm of `pair`'s right side at `position`.
    pub(super) fn usable_at(&self, pair: &Rule, position: &[usize]) -> Vec<Rule> {
        pair.rhs
            .at(position)
            .map_or(Vec::new(), |term| self.question.usable_by(&pair.lhs, term))
    }

    fn successors(&self, pair: &Rule) -> impl Iterator<Item = Rule> {
        let next = self
            .pairs
            .iter()
            .filter(move |next| self.question.connects(pair, &next.lhs));
        next.map(|next| next.numbered(Bank::Subject))
    }

    fn both_start(&self, pair: &Rule, other: &Rule, sigma: &Subst) -> bool {
        self.question.allows(pair.lhs.args(), sigma)
            && self.question.allows(other.lhs.args(), sigma)
    }

    fn narrowings(&self, pair: &Rule, position: &[usize]) -> Option<Vec<Rule>> {
        let (question, part) = (&self.question, pair.rhs.at(position)?);
        if !question.is_innermost() && !pair.rhs.is_linear() {
            return None;
        }
        // Unless the subterm contains a redex, every successor must require a step inside it.
        if question.q().is_none_or(|q| q.is_normal(part)) {
            Icap::new(question, &pair.lhs).of(&pair.rhs).at(position)?;
            for next in self.successors(pair) {
                if unify(part, next.lhs.at(position)?)
                    .is_some_and(|sigma| self.both_start(pair, &next, &sigma))
                {
                    return None;
                }
            }
        }
        let mut narrowings = Vec::new();
        part.visit(&mut |below, redex| {
            for (i, sigma) in (!redex.is_var())
                .then(|| self.trs().unifiers(redex))
                .into_iter()
                .flatten()
            {
                let rule = self.trs().partner(i);
                if self.both_start(pair, rule, &sigma) {
                    let rhs = pair
                        .rhs
                        .replace(&[position, below].concat(), rule.rhs.clone());
                    narrowings.push(Rule::new(pair.lhs.clone(), rhs).instance(&sigma));
                }
            }
        });
        Some(narrowings)
    }

    /// Sound for innermost chains if the redex has only one normal form.
    fn rewritten(
        &self,
        pair: &Rule,
        position: &[usize],
        rule: &Rule,
        budget: &Budget,
    ) -> Option<Rule> {
        if !self.question.is_innermost() || !self.trs().rules().contains(rule) {
            return None;
        }
        let usable = Trs::new(
            self.usable_at(pair, position)
                .into_iter()
                .chain([rule.clone()]),
        );
        critical_pairs(&usable, budget).ok().filter(Vec::is_empty)?;
        Some(Rule::new(
            pair.lhs.clone(),
            rule.rewrite(&pair.rhs, position)?,
        ))
    }

    fn instances(&self, pair: &Rule) -> Vec<Rule> {
        let before = self
            .pairs
            .iter()
            .filter(|before| self.question.connects(before, &pair.lhs));
        let instance = |before: Rule| {
            let sigma = unify(
                &pair.lhs,
                &Icap::new(&self.question, &before.lhs).of(&before.rhs),
            )?;
            self.both_start(pair, &before, &sigma)
                .then(|| pair.instance(&sigma))
        };
        before
            .map(|before| before.numbered(Bank::Subject))
            .filter_map(instance)
            .collect()
    }

    fn forward_instances(&self, pair: &Rule) -> Vec<Rule> {
        let instance = |next: Rule| {
            let sigma = unify(&pair.rhs, &self.question.origin_of(&next.lhs, pair))?;
            self.both_start(pair, &next, &sigma)
                .then(|| pair.instance(&sigma))
        };
        self.successors(pair).filter_map(instance).collect()
    }
}

//! Overlaps and critical pairs.

use super::{Rule, Term, Trs};
use crate::budget::{Budget, NODE_BYTES, NODE_VISIT, Stop, afford, at_most};

/// A critical pair or reduct above this size is not examined.
const SIZE_LIMIT: usize = 10_000;
/// The most rewrite steps taken to normalise one side of a critical pair.
const MAX_STEPS: usize = 20;

/// Whether a rule of `trs` unifies with a non-variable part of `term`.
pub fn overlaps(term: &Term, trs: &Trs) -> bool {
    term.subterms()
        .any(|part| !part.is_var() && trs.unifiers(part).next().is_some())
}

/// The critical pairs of `trs` whose sides differ, each written as a rule.
pub fn critical_pairs(trs: &Trs, budget: &Budget) -> Result<Vec<Rule>, Stop> {
    let (mut pairs, mut nodes) = (Vec::new(), 0);
    for outer in trs.rules() {
        budget.spend(outer.lhs.size(), 4 * NODE_VISIT)?;
        outer.lhs.try_visit(&mut |position, part| {
            for (i, sigma) in (!part.is_var())
                .then(|| trs.unifiers(part))
                .into_iter()
                .flatten()
            {
                let inner = outer.lhs.replace(position, trs.partner(i).rhs.clone());
                let pair = Rule::new(inner, outer.rhs.clone()).instance(&sigma);
                at_most(pair.size(), SIZE_LIMIT)?;
                budget.spend(pair.size(), NODE_VISIT)?;
                if pair.lhs != pair.rhs {
                    nodes += pair.size();
                    afford(nodes, NODE_BYTES)?;
                    pairs.push(pair);
                }
            }
            Ok(())
        })?;
    }
    Ok(pairs)
}

impl Trs {
    /// True only if innermost rewriting takes both sides of each critical pair to one normal form.
    pub fn is_locally_confluent(&self, budget: &Budget) -> Result<bool, Stop> {
        for pair in critical_pairs(self, budget)? {
            budget.spend(pair.size() * MAX_STEPS, NODE_VISIT)?;
            let left = self.normal_form(pair.lhs);
            if left.is_none() || left != self.normal_form(pair.rhs) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn normal_form(&self, mut term: Term) -> Option<Term> {
        for _ in 0..=MAX_STEPS {
            let Some((position, rule)) = self.innermost_redex(&term) else {
                return Some(term);
            };
            term = rule
                .rewrite(&term, &position)
                .filter(|next| next.size() < SIZE_LIMIT)?;
        }
        None
    }
}

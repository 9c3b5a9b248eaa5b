//! Edits that go once through all rules, and aim at no one criterion.

use super::super::setback::Setback;
use super::{Edit, Redundancy, candidates};
use crate::budget::{Budget, NODE_VISIT, Stop};
use crate::techniques::NOT_FOUND;
use crate::trs::{Rule, Trs};

/// A certificate lists all rules for each edit.
const MAX_EDITS: usize = 100;

/// Makes the edits that `edits_of` gives for each of `rules`, on the system as it is by then.
fn sweep(
    trs: &Trs,
    rules: Vec<&Rule>,
    budget: &Budget,
    edits_of: impl Fn(&Rule, &Trs) -> Result<Vec<Edit>, Stop>,
) -> Result<Redundancy, Setback> {
    let (mut result, mut edits) = (Vec::from_iter(trs.rules().iter().cloned()), Vec::new());
    for rule in rules {
        budget.spend(trs.size(), NODE_VISIT)?;
        for edit in edits_of(rule, &Trs::new(result.iter().cloned()))? {
            if edits.len() < MAX_EDITS && result.contains(&edit.rule) != edit.is_added {
                result = edit.applied_to(&result);
                edits.push(edit);
            }
        }
    }
    (!edits.is_empty()).then_some(()).ok_or(NOT_FOUND)?;
    Ok(Redundancy { edits, result })
}

/// Removes the largest rules first.
pub fn fewest(trs: &Trs, budget: &Budget) -> Result<Redundancy, Setback> {
    let mut rules = Vec::from_iter(trs.rules());
    rules.sort_by_key(|rule| std::cmp::Reverse(rule.size()));
    let removal =
        |rule: &Rule, trs: &Trs| candidates::removal(rule, trs, budget).map(Vec::from_iter);
    sweep(trs, rules, budget, removal)
}

pub fn with_variants(trs: &Trs, budget: &Budget) -> Result<Redundancy, Setback> {
    let undoes_itself = |rule: &&Rule| rule.lhs != rule.rhs && rule.generalises(&rule.reversed());
    let (permutations, others): (Vec<_>, _) = trs.rules().iter().partition(undoes_itself);
    (!permutations.is_empty()).then_some(()).ok_or(NOT_FOUND)?;
    let permutations = Trs::new(permutations.into_iter().cloned());
    let variants = |rule: &Rule, trs: &Trs| candidates::variants(rule, &permutations, trs, budget);
    sweep(trs, others, budget, variants)
}

//! Overlaps and critical pairs.

use super::{RewriteStep, Rule, Subst, Term, Trs};
use crate::budget::{Budget, NODE_BYTES, NODE_VISIT, Stop, afford, at_most};
use std::cmp::Ordering;

/// A critical pair above this size is not examined.
const SIZE_LIMIT: usize = 10_000;

/// Whether a rule of `trs` unifies with a non-variable part of `term`.
pub fn overlaps(term: &Term, trs: &Trs) -> bool {
    term.subterms()
        .any(|part| !part.is_var() && trs.unifiers(part).next().is_some())
}

/// A most general term in which two redexes overlap, and the two steps from it.
#[derive(Clone, Debug, PartialEq)]
pub struct CriticalPair {
    pub peak: Term,
    /// The step at the position of the overlap, and the step at the root.
    pub steps: [RewriteStep; 2],
}

impl CriticalPair {
    pub fn sides(&self) -> [&Term; 2] {
        self.steps.each_ref().map(|step| &step.result)
    }

    pub fn is_trivial(&self) -> bool {
        self.steps[0].result == self.steps[1].result
    }

    /// Whether both steps are at the root.
    pub fn is_overlay(&self) -> bool {
        self.steps[0].position.is_empty()
    }

    /// Gives the nameless variables of the pair names that `trs` does not use for symbols.
    pub fn naming(&self, trs: &Trs) -> Subst {
        let terms = [&self.peak].into_iter().chain(self.sides());
        trs.name_vars(terms.flat_map(Term::var_set))
    }

    pub fn instance(&self, sigma: &Subst) -> Self {
        let step = |step: &RewriteStep| step.instance(sigma);
        Self {
            peak: sigma.apply(&self.peak),
            steps: self.steps.each_ref().map(step),
        }
    }
}

/// The critical pairs of `trs` whose sides differ.
pub fn critical_pairs(trs: &Trs, budget: &Budget) -> Result<Vec<CriticalPair>, Stop> {
    collect(trs, budget, |_, is_trivial| !is_trivial)
}

/// The critical pairs as a reader would list them: also those with equal sides, but only one for two rules
/// that overlap at the root, and none with equal sides for a rule and itself there.
pub fn listed_critical_pairs(trs: &Trs, budget: &Budget) -> Result<Vec<CriticalPair>, Stop> {
    collect(trs, budget, is_listed)
}

fn is_listed(at_root: Option<Ordering>, is_trivial: bool) -> bool {
    match at_root {
        Some(Ordering::Less) => false,
        Some(Ordering::Equal) => !is_trivial,
        Some(Ordering::Greater) | None => true,
    }
}

/// Gives `visitor` the pairs of `listed_critical_pairs`, and computes no further one once it fails.
pub fn visit_critical_pairs<E: From<Stop>>(
    trs: &Trs,
    budget: &Budget,
    visitor: impl FnMut(CriticalPair) -> Result<(), E>,
) -> Result<(), E> {
    visit(trs, budget, is_listed, visitor)
}

fn collect(
    trs: &Trs,
    budget: &Budget,
    keeps: impl Fn(Option<Ordering>, bool) -> bool,
) -> Result<Vec<CriticalPair>, Stop> {
    let mut pairs = Vec::new();
    let push = |pair| -> Result<(), Stop> {
        pairs.push(pair);
        Ok(())
    };
    visit(trs, budget, keeps, push).map(|()| pairs)
}

/// `keeps` is told whether the sides are equal. For an overlap at the root that also occurs with the two
/// rules exchanged, it is told how the index of the inner rule compares to that of the outer.
fn visit<E: From<Stop>>(
    trs: &Trs,
    budget: &Budget,
    keeps: impl Fn(Option<Ordering>, bool) -> bool,
    mut visitor: impl FnMut(CriticalPair) -> Result<(), E>,
) -> Result<(), E> {
    let mut nodes = 0;
    for (j, outer) in trs.rules().iter().enumerate() {
        budget.spend(outer.lhs.size(), 4 * NODE_VISIT)?;
        outer.lhs.try_visit(&mut |position, part| {
            let unifiers = (!part.is_var()).then(|| trs.unifiers(part));
            for (i, sigma) in unifiers.into_iter().flatten() {
                let inner = &trs.rules()[i];
                let reduct = outer.lhs.replace(position, trs.partner(i).rhs.clone());
                let sides = Rule::new(reduct, outer.rhs.clone()).instance(&sigma);
                at_most(sides.size(), SIZE_LIMIT)?;
                budget.spend(sides.size(), NODE_VISIT)?;
                let at_root = (position.is_empty() && !inner.lhs.is_var()).then(|| i.cmp(&j));
                if !keeps(at_root, sides.lhs == sides.rhs) {
                    continue;
                }
                nodes += sides.size() + outer.lhs.size();
                afford(nodes, NODE_BYTES)?;
                let step = |position: &[usize], rule: &Rule, result: &Term| RewriteStep {
                    position: position.to_vec(),
                    rule: rule.clone(),
                    result: result.clone(),
                };
                visitor(CriticalPair {
                    peak: sigma.apply(&outer.lhs),
                    steps: [
                        step(position, inner, &sides.lhs),
                        step(&[], outer, &sides.rhs),
                    ],
                })?;
            }
            Ok::<(), E>(())
        })?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{arbitrary_rule, rules, seeded};
    use proptest::prelude::*;

    #[test]
    fn a_list_has_each_overlap_once() {
        let trs = Trs::new(rules("f(x,a) -> x  f(a,y) -> y  a -> b"));
        let peaks = |pairs: Result<Vec<CriticalPair>, Stop>| {
            crate::text::join(pairs.unwrap().iter().map(|pair| &pair.peak), " ")
        };
        let budget = Budget::unlimited();
        assert_eq!(peaks(critical_pairs(&trs, &budget)), "f(x,a) f(a,y)");
        assert_eq!(
            peaks(listed_critical_pairs(&trs, &budget)),
            "f(a,a) f(x,a) f(a,y)"
        );
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn both_sides_are_one_step_from_the_peak(rules in prop::collection::vec(arbitrary_rule(), 1..4)) {
            let trs = Trs::new(rules);
            for pair in listed_critical_pairs(&trs, &Budget::unlimited()).unwrap() {
                prop_assert!(pair.steps.iter().all(|step| step.follows(&pair.peak, &trs)));
            }
        }
    }
}

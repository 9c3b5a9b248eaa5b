//! Relative dependency pairs (Iborra, Nishida, Vidal and Yamada; weak pairs as in Kassing, Vartanyan and
//! Giesl).
//!
//! Call a symbol *relevant* if it can lead to a strict step. Suppose that no weak rule copies a variable or
//! writes two relevant symbols, so that weak steps never add one. Then a term terminates if its outermost
//! relevant subterms do, and a smallest one that does not is rewritten at its root, by weak steps and at
//! last by a strict one. So there is a chain with infinitely many strict pairs, whose arguments terminate.
//! A weak rule that violates this assumption is treated as strict, which only strengthens the claim to
//! prove.

use super::SpecialPairs;
use crate::budget::{Budget, NODE_VISIT};
use crate::problem::{Marker, Question};
use crate::techniques::Miss;
use crate::trs::{Rule, Set, Term, Trs};

pub fn pairs(question: &Question, budget: &Budget) -> Result<SpecialPairs, Miss> {
    let mut rules: Vec<Rule> = question.trs.rules().iter().cloned().collect();
    if rules.iter().any(Rule::violates_variable_condition) {
        return Err("a weak rule rewrites every term".into());
    }
    let (mut relevant, mut is_settled) = (Set::default(), false);
    while !std::mem::replace(&mut is_settled, true) {
        for rule in &mut rules {
            budget.spend(rule.size(), NODE_VISIT)?;
            let written = rule.rhs.symbols().filter(|f| relevant.contains(f)).count();
            if rule.is_weak() && (written > 1 || rule.is_duplicating()) {
                *rule = rule.plain();
            }
            is_settled &= !rule
                .lhs
                .root()
                .is_some_and(|f| (written > 0 || !rule.is_weak()) && relevant.insert(f));
        }
    }
    let pairs = Marker::new(&question.trs).pairs(&rules, |f| relevant.contains(&f), budget)?;
    let minimal = descends_finitely(&Trs::new(
        rules.iter().filter(|rule| rule.is_weak()).cloned(),
    ));
    // If chains need not be minimal, it does not matter which rules between two pairs are weak.
    let rules = rules
        .into_iter()
        .map(|rule| if minimal { rule } else { rule.plain() });
    Ok(SpecialPairs::new(
        pairs,
        question.with_rules(rules),
        minimal,
    ))
}

/// A sufficient test that no sequence of steps by these non-duplicating rules, and of steps to a proper
/// subterm, has infinitely many of the latter. Only then can minimality be used. This holds if no rule
/// enlarges a term. It also holds if right sides have defined symbols only at the root: a step then adds no
/// defined symbol, and adds constructors above all of them only by removing one.
fn descends_finitely(weak: &Trs) -> bool {
    let rules = || weak.rules().iter();
    rules().all(|rule| rule.rhs.size() <= rule.lhs.size())
        || rules().all(|rule| {
            rule.rhs
                .subterms()
                .skip(1)
                .filter_map(Term::root)
                .all(|f| !weak.is_defined(f))
        })
}

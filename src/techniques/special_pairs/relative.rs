//! Relative dependency pairs (Iborra, Nishida, Vidal and Yamada; weak pairs as in Kassing, Vartanyan and
//! Giesl).
//!
//! Call a symbol *relevant* if it can lead to a strict step. Suppose that no weak rule copies a variable or
//! writes two relevant symbols, so that weak steps never add one. Then a term terminates if its outermost
//! relevant subterms do, and a smallest one that does not is rewritten at its root, by weak steps and at last
//! by a strict one. So there is a chain with infinitely many strict pairs, whose arguments terminate. A weak
//! rule that breaks the supposition counts as strict, which only asks more.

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
    // Without minimality, the steps between two pairs are just steps.
    let rules = rules
        .into_iter()
        .map(|rule| if minimal { rule } else { rule.plain() });
    Ok(SpecialPairs::new(
        pairs,
        question.with_rules(rules),
        minimal,
    ))
}

/// Whether steps by these rules, which copy no variable, cannot alternate for ever with going down to a
/// subterm. Only then does it help that arguments terminate. It is so if no rule makes a term larger, or if
/// they call each other only at their roots: then a step adds no call, and adds to the symbols above all
/// calls only when it uses one up.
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

//! The usable rules of a context-sensitive DP problem (Gutiérrez, Lucas and Urbain; Alarcón, Emmes, Fuhs,
//! Giesl, Gutiérrez, Lucas, Schneider-Kamp and Thiemann).
//!
//! A frozen call can become active later, so in general every symbol that some right side freezes is
//! usable. The calls at active positions suffice if the pairs and the rules so called are strongly
//! conservative.

use super::DpProblem;
use crate::trs::{OrderedSet, ReplacementMap, Rule, Set, Symbol, Term, Var};

pub fn usable_rules(problem: &DpProblem, map: &ReplacementMap) -> Vec<usize> {
    let (trs, rules) = (problem.trs(), problem.trs().rules());
    let closure = |start: Vec<Symbol>, calls: &dyn Fn(&Rule) -> Vec<Symbol>| {
        let mut symbols: OrderedSet<Symbol> = start
            .into_iter()
            .chain(problem.pairs.iter().flat_map(calls))
            .collect();
        let (mut usable, mut done) = (Vec::new(), 0);
        while let Some(&f) = symbols.get_index(done) {
            usable.extend(trs.rules_of(f));
            symbols.extend(trs.rules_of(f).iter().flat_map(|&i| calls(&rules[i])));
            done += 1;
        }
        usable
    };
    let basic = closure(Vec::new(), &|rule| {
        map.active_parts(&rule.rhs).filter_map(Term::root).collect()
    });
    let mut at_hand = problem.pairs.iter().chain(basic.iter().map(|&i| &rules[i]));
    if at_hand.all(|rule| is_strongly_conservative(rule, map)) {
        return basic;
    }
    let hidden = rules.iter().flat_map(|rule| map.frozen_parts(&rule.rhs));
    closure(hidden.filter_map(Term::root).collect(), &|rule| {
        map.frozen_parts(&rule.lhs)
            .filter_map(Term::root)
            .chain(rule.rhs.symbols())
            .collect()
    })
}

/// No variable is both active and frozen in one side, and none becomes active.
fn is_strongly_conservative(rule: &Rule, map: &ReplacementMap) -> bool {
    let active = |side: &Term| -> Set<Var> { map.active_vars(side).collect() };
    let is_plain = |side: &Term| {
        let active = active(side);
        map.frozen_parts(side)
            .filter_map(Term::as_var)
            .all(|x| !active.contains(&x))
    };
    active(&rule.rhs).is_subset(&active(&rule.lhs)) && is_plain(&rule.lhs) && is_plain(&rule.rhs)
}

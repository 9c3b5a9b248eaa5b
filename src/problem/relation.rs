//! What a rule makes of a term, where that takes more than matching: modulo a theory, or with conditions.
//!
//! Whether a condition holds is undecidable. Every result here is a real step, but some may be missing,
//! and then `is_complete` says so.

use super::Question;
use crate::budget::{Budget, NODE_VISIT, afford};
use crate::stack;
use crate::trs::{Map, Rule, Set, Subst, Term, matching, matching_from};
use std::rc::Rc;

/// The most results of one rule at one place.
const MAX_RESULTS: usize = 4;
/// How deeply the evaluation of a condition may lead to that of another.
const MAX_NESTING: usize = 200;
/// The most reducts that are tried for one condition, and the largest size of each.
const MAX_REDUCTS: usize = 2_000;
const MAX_SIZE: usize = 2_000;
const BYTES_PER_BINDING: usize = 128;

pub struct Rewriter<'a> {
    question: &'a Question,
    budget: &'a Budget,
    /// The results of conditional rules on terms. `None` while they are being computed.
    known: Map<(Rule, Term), Option<Rc<[Term]>>>,
    nesting: usize,
    /// Each condition that is being evaluated holds a substitution of its own. This counts their bindings.
    bindings: usize,
    pub is_complete: bool,
}

impl<'a> Rewriter<'a> {
    pub fn new(question: &'a Question, budget: &'a Budget) -> Self {
        Self {
            question,
            budget,
            known: Map::default(),
            nesting: 0,
            bindings: 0,
            is_complete: true,
        }
    }

    /// The results of applying `rule` at the root of `term`.
    pub fn contracta(&mut self, rule: &Rule, term: &Term) -> Rc<[Term]> {
        if let Some(theory) = self.question.theory().filter(|_| !rule.is_weak()) {
            let results = theory.contracta(rule, term, MAX_RESULTS, self.budget);
            self.is_complete &= results.as_ref().is_ok_and(|it| it.len() < MAX_RESULTS)
                && self.budget.check().is_ok();
            return results.unwrap_or_default().into();
        }
        let Some(sigma) = matching(&rule.lhs, term) else {
            return Rc::new([]);
        };
        if rule.conditions().is_empty() {
            return Rc::new([sigma.apply(&rule.rhs)]);
        }
        if !self.pay(rule.conditions().len()) {
            return Rc::new([]);
        }
        let key = (rule.clone(), term.clone());
        if let Some(known) = self.known.get(&key) {
            // A condition that needs its own rule on the same term has no finite evaluation that way.
            self.is_complete &= known.is_some();
            return known.clone().unwrap_or_default();
        }
        self.known.insert(key.clone(), None);
        let is_settled = rule.rhs.vars().all(|x| sigma.get(x).is_some());
        let mut results = Vec::new();
        self.solve(&rule.oriented_conditions(), sigma, &mut |sigma| {
            let result = sigma.apply(&rule.rhs);
            results.extend((!results.contains(&result)).then_some(result));
            is_settled || results.len() == MAX_RESULTS
        });
        self.is_complete &= results.len() < MAX_RESULTS;
        let results: Rc<[Term]> = results.into();
        self.known.insert(key, Some(results.clone()));
        results
    }

    /// Counts `nodes` visits, and says whether the evaluation may go on.
    fn pay(&mut self, nodes: usize) -> bool {
        let may_go_on = self.budget.spend(nodes, NODE_VISIT).is_ok();
        self.is_complete &= may_go_on;
        may_go_on
    }

    /// Whether the conditions of `rule` hold for some extension of `sigma`.
    pub fn satisfies(&mut self, rule: &Rule, sigma: Subst) -> bool {
        self.solve(&rule.oriented_conditions(), sigma, &mut |_| true)
    }

    /// Calls `found` with each solution until it returns true. Returns whether it did.
    fn solve(
        &mut self,
        conditions: &[(Term, Term)],
        sigma: Subst,
        found: &mut dyn FnMut(&Subst) -> bool,
    ) -> bool {
        let [first, rest @ ..] = conditions else {
            return found(&sigma);
        };
        let (own, held) = (sigma.len(), self.bindings);
        let is_paid = afford(held + own, BYTES_PER_BINDING).and(self.budget.spend(own, 4));
        if is_paid.is_err() || stack::is_nearly_full() {
            self.is_complete = false;
            return false;
        }
        self.bindings = held + own;
        let has_enough = self.solve_first(first, rest, sigma, found);
        self.bindings = held;
        has_enough
    }

    fn solve_first(
        &mut self,
        (term, pattern): &(Term, Term),
        rest: &[(Term, Term)],
        sigma: Subst,
        found: &mut dyn FnMut(&Subst) -> bool,
    ) -> bool {
        // An unbound variable is bound to itself, so that later conditions treat it as a constant.
        let free: Vec<_> = term
            .var_set()
            .into_iter()
            .filter(|&x| sigma.get(x).is_none())
            .collect();
        let mut sigma = sigma;
        free.into_iter().for_each(|x| sigma.bind(x, Term::Var(x)));
        let (mut pending, mut seen) = (vec![sigma.apply(term)], Set::default());
        while let Some(reduct) = pending.pop() {
            let is_beyond = seen.len() > MAX_REDUCTS || self.nesting > MAX_NESTING;
            if is_beyond || self.budget.spend(reduct.size(), 4 * NODE_VISIT).is_err() {
                self.is_complete = false;
                return false;
            }
            if matching_from(sigma.clone(), pattern, &reduct)
                .is_some_and(|sigma| self.solve(rest, sigma, found))
            {
                return true;
            }
            self.nesting += 1;
            let next = self.reducts(&reduct);
            self.nesting -= 1;
            self.is_complete &= next.iter().all(|next| next.size() <= MAX_SIZE);
            // Following the leftmost innermost step first reaches a normal form soon.
            pending.extend(
                next.into_iter()
                    .rev()
                    .filter(|next| next.size() <= MAX_SIZE && seen.insert(next.clone())),
            );
        }
        false
    }

    /// The results of one step anywhere, the leftmost innermost first.
    fn reducts(&mut self, term: &Term) -> Vec<Term> {
        let (trs, mut reducts) = (&self.question.trs, Vec::new());
        let mut places = term.innermost_first();
        while let Some(part) = places.next() {
            for i in trs.candidates(part) {
                let results = self.contracta(&trs.rules()[i], part);
                // Each reduct is rebuilt at every level above its redex.
                let rebuilt = results.len() * places.at().len();
                if rebuilt > 0 && !self.pay(2 * rebuilt) {
                    return Vec::new();
                }
                reducts.extend(
                    results
                        .iter()
                        .map(|it| term.replace(places.at(), it.clone())),
                );
            }
        }
        reducts
    }
}

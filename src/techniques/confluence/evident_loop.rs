//! A glance for loops. No search refutes the termination that a criterion asks for, so a criterion first
//! makes sure that it is not plainly false.

use super::setback::Setback;
use crate::budget::{Budget, NODE_VISIT, Stop};
use crate::document::{Phrase, phrase};
use crate::trs::{
    MAX_TERM_SIZE, OrderedSet, Reach, Reducts, Rule, Subst, Term, Trs, matching, unify,
};

const REACH: Reach = Reach {
    steps: 8,
    terms: 32,
};

/// An instance of the first rule's left side rewrites, by all of `rules`, to a term that holds an instance of it.
pub struct EvidentLoop {
    pub rules: Vec<Rule>,
    ends: [Term; 2],
}

impl EvidentLoop {
    /// A loop of `trs` that starts with `rule`.
    pub fn starting_with(rule: &Rule, trs: &Trs, budget: &Budget) -> Result<Option<Self>, Stop> {
        // The instance of the left side that recurs in `term`, with that of `term`.
        let recurs = |term: &Term| {
            budget.spend(term.size(), NODE_VISIT)?;
            let mut parts = term.subterms().filter(|it| it.root() == rule.lhs.root());
            let sigma = parts.find_map(|part| match matching(&rule.lhs, part) {
                Some(_) => Some(Subst::default()),
                None => unify(&rule.lhs, part),
            });
            let ends = sigma.map(|sigma| [&rule.lhs, term].map(|it| sigma.apply(it)));
            Ok(ends.filter(|ends| ends.iter().all(|it| it.size() <= MAX_TERM_SIZE)))
        };
        let found = Reducts::new(&rule.rhs, trs, REACH).find(budget, recurs)?;
        Ok(found.map(|(path, ends)| {
            let rules: OrderedSet<&Rule> = [rule].into_iter().chain(path.rules()).collect();
            let rules = rules.into_iter().cloned().collect();
            Self { rules, ends }
        }))
    }

    /// A loop of `trs` that starts with a rule that `counts`.
    pub fn find(
        trs: &Trs,
        counts: impl Fn(&Rule) -> bool,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let rules = trs.rules().iter().filter(|rule| counts(rule));
        let mut loops = rules.filter_map(|rule| Self::starting_with(rule, trs, budget).transpose());
        loops.next().transpose()
    }

    pub fn setback(self, refusal: &'static str) -> Setback {
        let sentence = phrase![
            "By ",
            Phrase::rules(&self.rules),
            ", ",
            &self.ends[0],
            " rewrites to ",
            &self.ends[1],
            ", and so on for ever."
        ];
        Setback::of_rules(refusal, self.rules, sentence)
    }
}

//! A glance for loops. No search refutes the termination that a criterion asks for, so a criterion first
//! makes sure that it is not plainly false.

use super::setback::Setback;
use crate::budget::{Budget, NODE_VISIT, Stop};
use crate::document::{Phrase, phrase};
use crate::trs::{OrderedSet, Reach, Reducts, Rule, Term, Trs, matching};

const REACH: Reach = Reach {
    steps: 8,
    terms: 32,
};

/// The left side of the first rule rewrites, by all of `rules`, to a term that holds an instance of it.
pub struct EvidentLoop {
    pub rules: Vec<Rule>,
    end: Term,
}

impl EvidentLoop {
    /// A loop of `trs` that starts with `rule`.
    pub fn starting_with(rule: &Rule, trs: &Trs, budget: &Budget) -> Result<Option<Self>, Stop> {
        let recurs = |term: &Term| {
            budget.spend(term.size(), NODE_VISIT / 2)?;
            let mut parts = term.subterms().filter(|it| it.size() >= rule.lhs.size());
            Ok(parts.find_map(|part| matching(&rule.lhs, part)).map(drop))
        };
        let found = Reducts::new(&rule.rhs, trs, REACH).find(budget, recurs)?;
        Ok(found.map(|(path, ())| {
            let rules: OrderedSet<&Rule> = [rule].into_iter().chain(path.rules()).collect();
            Self {
                rules: rules.into_iter().cloned().collect(),
                end: path.end().clone(),
            }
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
            &self.rules[0].lhs,
            " rewrites to ",
            &self.end,
            ", and so on for ever."
        ];
        Setback::of_rules(refusal, self.rules, sentence)
    }
}

//! Which pair can follow which in a chain, estimated by caps in both directions
//! (Giesl, Thiemann and Schneider-Kamp).

use super::Question;
use super::cap::{Icap, Tcap, fill_holes};
use crate::budget::NODE_BYTES;
use crate::trs::{Bank, Map, Rule, Subst, Term, Trs, fits, unify};
use std::sync::{Arc, Mutex, PoisonError};

/// The memory that a rule needs in a `Trs` and its indexes, without its terms, which are shared.
const BYTES_PER_RULE: usize = 120;

/// Cached data for computing the successors of one pair of an innermost problem.
pub(super) struct Exit {
    pub cap: Term,
    /// The memory that this value needs, apart from `leads_to`.
    pub bytes: usize,
    backward: Tcap,
    leads_to: Mutex<Map<Term, bool>>,
}

impl Question {
    fn reversed<'a>(&self, rules: impl IntoIterator<Item = &'a Rule>) -> Tcap {
        let trs = Trs::new(rules.into_iter().map(Rule::reversed));
        Tcap::new(Arc::new(trs), self.replacement_map().cloned())
    }

    pub(super) fn backward(&self) -> &Tcap {
        self.backward
            .get_or_init(|| self.reversed(self.trs.rules()))
    }

    /// False only if no instance of `term` rewrites to one of `pattern`, even if all conditions held.
    pub fn may_reach(&self, term: &Term, pattern: &Term) -> bool {
        fits(&self.forward.of(term), pattern)
    }

    /// The cap of `lhs` under the reversed rules that can apply after `pair`. Its variables are in `Bank::Fresh`.
    pub fn origin_of(&self, lhs: &Term, pair: &Rule) -> Term {
        match self.is_innermost() {
            true => fill_holes(&self.exit(pair).backward.of(lhs)),
            false => fill_holes(&self.backward().of(lhs)),
        }
    }

    pub(super) fn exit(&self, pair: &Rule) -> Arc<Exit> {
        let exits = || self.exits.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(exit) = exits().get(pair) {
            return exit.clone();
        }
        let usable = self.usable_by(&pair.lhs, &pair.rhs);
        let cap = Icap::new(self, &pair.lhs).of(&pair.rhs);
        let exit = Arc::new(Exit {
            bytes: cap.size() * NODE_BYTES + usable.len() * BYTES_PER_RULE,
            cap,
            backward: self.reversed(&usable),
            leads_to: Mutex::default(),
        });
        exits().insert(pair.clone(), exit.clone());
        exit
    }

    /// Whether a pair with the left side `next` may follow `pair` in a chain.
    pub fn connects(&self, pair: &Rule, next: &Term) -> bool {
        if pair.rhs.root() != next.root() {
            return false;
        }
        if !self.is_innermost() {
            return self.may_reach(&pair.rhs, next) && fits(&self.backward().of(next), &pair.rhs);
        }
        let exit = self.exit(pair);
        let mut known = exit.leads_to.lock().unwrap_or_else(PoisonError::into_inner);
        *known.entry(next.clone()).or_insert_with(|| {
            let next = Rule::new(next.clone(), next.clone())
                .numbered(Bank::Subject)
                .lhs;
            let starts = |sigma: &Subst| self.allows(pair.lhs.args(), sigma);
            unify(&exit.cap, &next)
                .is_some_and(|sigma| starts(&sigma) && self.allows(next.args(), &sigma))
                && unify(&pair.rhs, &fill_holes(&exit.backward.of(&next)))
                    .is_some_and(|sigma| starts(&sigma))
        })
    }
}

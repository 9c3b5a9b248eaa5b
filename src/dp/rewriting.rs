//! The rewrite relation between two pairs of a chain, and which pair can follow which.

use super::cap::{Icap, Tcap, fill_holes};
use super::usable;
use crate::trs::{Bank, Map, Rule, Subst, Term, Trs, fits, unify};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// Larger instances are taken to be normal, which only keeps more edges and usable rules.
const NORMAL_FORM_LIMIT: usize = 100_000;

pub struct Rewriting {
    pub trs: Arc<Trs>,
    /// For innermost rewriting, the rules that arguments must be normal for. They include `trs`.
    pub q: Option<Arc<Trs>>,
    pub(super) forward: Tcap,
    backward: OnceLock<Tcap>,
    exits: Mutex<Map<Rule, Arc<Exit>>>,
}

impl PartialEq for Rewriting {
    fn eq(&self, other: &Self) -> bool {
        let same = |a: &Arc<Trs>, b: &Arc<Trs>| Arc::ptr_eq(a, b) || a.rules() == b.rules();
        let mut restrictions = self.q.iter().zip(&other.q);
        same(&self.trs, &other.trs)
            && self.q.is_some() == other.q.is_some()
            && restrictions.all(|(a, b)| same(a, b))
    }
}

// Lets `Arc` compare by address first.
impl Eq for Rewriting {}

/// What is known of the ways out of one pair of an innermost problem.
pub(super) struct Exit {
    pub cap: Term,
    backward: Tcap,
    leads_to: Mutex<Map<Term, bool>>,
}

fn reversed<'a>(rules: impl IntoIterator<Item = &'a Rule>) -> Tcap {
    Tcap::new(Arc::new(Trs::new(rules.into_iter().map(Rule::reversed))))
}

impl Rewriting {
    pub fn new(trs: Arc<Trs>, q: Option<Arc<Trs>>) -> Arc<Self> {
        let (forward, backward, exits) =
            (Tcap::new(trs.clone()), OnceLock::new(), Mutex::default());
        Arc::new(Self {
            trs,
            q,
            forward,
            backward,
            exits,
        })
    }

    pub fn of(rules: impl IntoIterator<Item = Rule>, innermost: bool) -> Arc<Self> {
        let trs = Arc::new(Trs::new(rules));
        Self::new(trs.clone(), innermost.then_some(trs))
    }

    pub fn innermost(&self) -> Arc<Self> {
        Self::new(self.trs.clone(), Some(self.trs.clone()))
    }

    pub fn is_innermost(&self) -> bool {
        self.q.is_some()
    }

    /// Whether the strategy allows these terms as arguments of a redex.
    pub fn allows(&self, args: &[Term], sigma: &Subst) -> bool {
        let Some(q) = &self.q else { return true };
        args.iter()
            .map(|arg| sigma.apply(arg))
            .all(|arg| arg.size() > NORMAL_FORM_LIMIT || q.is_normal(&arg))
    }

    pub(super) fn backward(&self) -> &Tcap {
        self.backward.get_or_init(|| reversed(self.trs.rules()))
    }

    /// What is left of `lhs` after undoing the steps that can follow `pair`, in `Bank::Fresh`.
    pub(super) fn origin_of(&self, lhs: &Term, pair: &Rule) -> Term {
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
        let usable = usable::of_term(self, &pair.lhs, &pair.rhs);
        let cap = Icap::new(self, &pair.lhs).of(&pair.rhs);
        let exit = Arc::new(Exit {
            cap,
            backward: reversed(&usable),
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
            return fits(&self.forward.of(&pair.rhs), next)
                && fits(&self.backward().of(next), &pair.rhs);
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

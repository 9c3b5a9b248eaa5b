//! Caps: the part of a term that rewriting cannot change.

use super::Question;
use crate::trs::{Bank, Map, ReplacementMap, Set, Term, Trs, Var, fits};
use std::sync::{Arc, Mutex, PoisonError};

const HOLE: Term = Term::Var(Var::HOLE);

/// tcap, memoised. It never replaces a tuple symbol.
pub struct Tcap {
    trs: Arc<Trs>,
    /// No step happens in a frozen argument, so the cap replaces only its variables by holes.
    pub(super) replacement: Option<Arc<ReplacementMap>>,
    /// Whether some left side is a variable, as happens in a reversed system.
    rewrites_anything: bool,
    known: Mutex<Known>,
}

/// Memo tables. They keep the caps of shared subterms shared.
#[derive(Default)]
struct Known {
    caps: Map<Term, Term>,
    frozen: Map<Term, Term>,
}

impl Known {
    /// `term` with holes for its variables.
    fn frozen(&mut self, term: &Term) -> Term {
        let root = match term.root() {
            None => return HOLE,
            Some(_) if term.is_ground() => return term.clone(),
            Some(root) => root,
        };
        if let Some(cap) = self.frozen.get(term) {
            return cap.clone();
        }
        let cap = Term::app(root, term.args().iter().map(|arg| self.frozen(arg)));
        self.frozen.insert(term.clone(), cap.clone());
        cap
    }
}

impl Tcap {
    pub fn new(trs: Arc<Trs>, replacement: Option<Arc<ReplacementMap>>) -> Self {
        let rewrites_anything = trs.rules().iter().any(|rule| rule.lhs.is_var());
        Self {
            trs,
            replacement,
            rewrites_anything,
            known: Mutex::default(),
        }
    }

    pub fn of(&self, term: &Term) -> Term {
        self.cap(
            term,
            &mut self.known.lock().unwrap_or_else(PoisonError::into_inner),
        )
    }

    /// The rules that may apply at the root of `capped`.
    pub fn rules_for(&self, capped: &Term) -> impl Iterator<Item = usize> {
        self.trs
            .candidates(capped)
            .filter(move |&i| fits(capped, &self.trs.rules()[i].lhs))
    }

    fn cap(&self, term: &Term, known: &mut Known) -> Term {
        let Some(root) = term
            .root()
            .filter(|root| root.is_tuple() || !self.rewrites_anything)
        else {
            return HOLE;
        };
        if let Some(cap) = known.caps.get(term) {
            return cap.clone();
        }
        let capped = |(i, arg): (usize, &Term)| match &self.replacement {
            Some(map) if !map.is_active(root, i) => known.frozen(arg),
            _ => self.cap(arg, known),
        };
        let below = Term::app(root, term.args().iter().enumerate().map(capped));
        // Many terms have the same capped arguments, and then the same cap.
        let cap = known.caps.entry(below).or_insert_with_key(|below| {
            let rewrites = self.trs.is_defined(root) && self.rules_for(below).next().is_some();
            if rewrites { HOLE } else { below.clone() }
        });
        let cap = cap.clone();
        known.caps.insert(term.clone(), cap.clone());
        cap
    }
}

pub fn fill_holes(cap: &Term) -> Term {
    let mut fresh = (0..).map(|n| Term::Var(Var::numbered(Bank::Fresh, n)));
    cap.map_vars(&mut |_| fresh.next())
}

/// icap. Under an innermost strategy it keeps the variables of `lhs`, since they stand for normal forms.
pub struct Icap<'a> {
    question: &'a Question,
    lhs: &'a Term,
    normal_vars: Set<Var>,
    fresh: usize,
}

impl<'a> Icap<'a> {
    pub fn new(question: &'a Question, lhs: &'a Term) -> Self {
        let normal_vars = lhs.vars().filter(|_| question.is_innermost()).collect();
        Self {
            question,
            lhs,
            normal_vars,
            fresh: 0,
        }
    }

    pub fn of(&mut self, term: &Term) -> Term {
        let capped = match term {
            Term::Var(x) => self.normal_vars.contains(x).then(|| term.clone()),
            Term::App(_) => {
                Some(self.below(term)).filter(|below| self.rules_for(below).next().is_none())
            }
        };
        capped.unwrap_or_else(|| {
            self.fresh += 1;
            Term::Var(Var::numbered(Bank::Fresh, self.fresh))
        })
    }

    /// Caps the arguments of a term that is no variable.
    pub fn below(&mut self, term: &Term) -> Term {
        term.root().map_or(term.clone(), |root| {
            Term::app(root, term.args().iter().map(|arg| self.of(arg)))
        })
    }

    pub fn rules_for(&self, capped: &Term) -> impl Iterator<Item = usize> {
        let Self { question, lhs, .. } = *self;
        question.trs.unifiers(capped).filter_map(move |(i, sigma)| {
            let redex = &question.trs.partner(i).lhs;
            (question.allows(redex.args(), &sigma) && question.allows(lhs.args(), &sigma))
                .then_some(i)
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::kinds::freezing;
    use crate::testing::term;
    use crate::trs::Term;
    use std::sync::Arc;

    #[test]
    fn the_caps_of_frozen_arguments_share_what_the_arguments_share() {
        let question = freezing(&["cons(x,frozen)"], "tl(cons(x,y)) -> y");
        let [short, long] =
            ["cons(x,tl(y))", "cons(x,tl(tl(y)))"].map(|it| question.forward.of(&term(it)));
        let (Some(Term::App(own)), Some(Term::App(inner))) = (short.at(&[1]), long.at(&[1, 0]))
        else {
            panic!("{short} or {long} has lost its frozen argument");
        };
        assert!(Arc::ptr_eq(own, inner));
    }
}

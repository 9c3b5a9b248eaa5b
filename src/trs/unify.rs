//! Matching, unification and semi-unification.

use super::{Bank, Set, Subst, Term, Var};
use smallvec::SmallVec;
use std::sync::Arc;

/// The σ with `pattern`σ = `term`.
pub fn matching(pattern: &Term, term: &Term) -> Option<Subst> {
    matching_all([(pattern, term)])
}

/// Like `matching`, for a σ that extends `sigma`.
pub fn matching_from(mut sigma: Subst, pattern: &Term, term: &Term) -> Option<Subst> {
    mismatch(pattern, term, &mut sigma)
        .is_none()
        .then_some(sigma)
}

/// One σ that matches each pattern to its term.
pub fn matching_all<'a>(problems: impl IntoIterator<Item = (&'a Term, &'a Term)>) -> Option<Subst> {
    let mut sigma = Subst::default();
    let matches = |(pattern, term)| mismatch(pattern, term, &mut sigma).is_none();
    problems.into_iter().all(matches).then_some(sigma)
}

enum Mismatch {
    Symbols,
    /// The pattern has this function application where the term has this variable.
    TooGeneral(Term, Var),
    /// One variable of the pattern meets two different terms.
    Unequal(Term, Term),
}

fn mismatch(pattern: &Term, term: &Term, sigma: &mut Subst) -> Option<Mismatch> {
    match (pattern, term) {
        (Term::Var(x), _) => match sigma.get(*x) {
            Some(bound) => (bound != term).then(|| Mismatch::Unequal(bound.clone(), term.clone())),
            None => {
                sigma.bind(*x, term.clone());
                None
            }
        },
        (_, Term::Var(y)) => Some(Mismatch::TooGeneral(pattern.clone(), *y)),
        (Term::App(p), Term::App(t)) if p.symbol == t.symbol => p
            .args
            .iter()
            .zip(&t.args)
            .find_map(|(p, t)| mismatch(p, t, sigma)),
        _ => Some(Mismatch::Symbols),
    }
}

/// The most general unifier. Its terms share subterms, and as trees can be exponentially large.
pub fn unify(s: &Term, t: &Term) -> Option<Subst> {
    let mut unifier = Unifier::default();
    if !unifier.equate(s, t) {
        return None;
    }
    let mut solved = Subst::default();
    let mut open = SmallVec::new();
    for (x, _) in unifier.triangular.iter() {
        unifier.resolve(x, &mut solved, &mut open)?;
    }
    Some(solved)
}

/// Unifies as rational trees and leaves the occurs check to `resolve`.
#[derive(Default)]
struct Unifier {
    triangular: Subst,
    steps: usize,
    /// Pairs of subterms already equated, which prevents cycles and exponential repetition. Unused in the
    /// first steps, so that small problems avoid hashing.
    equated: Set<(usize, usize)>,
}

impl Unifier {
    fn walk(&self, term: &Term) -> Term {
        let mut term = term;
        while let Term::Var(x) = term
            && let Some(bound) = self.triangular.get(*x)
        {
            term = bound;
        }
        term.clone()
    }

    fn equate(&mut self, s: &Term, t: &Term) -> bool {
        match (self.walk(s), self.walk(t)) {
            (Term::Var(x), Term::Var(y)) if x == y => true,
            // Binding the right side first keeps the names of the left.
            (other, Term::Var(x)) | (Term::Var(x), other) => {
                self.triangular.bind(x, other);
                true
            }
            (Term::App(s), Term::App(t)) => {
                self.steps += 1;
                let addresses = (Arc::as_ptr(&s) as usize, Arc::as_ptr(&t) as usize);
                if Arc::ptr_eq(&s, &t) || self.steps > 48 && !self.equated.insert(addresses) {
                    return true;
                }
                s.symbol == t.symbol && s.args.iter().zip(&t.args).all(|(s, t)| self.equate(s, t))
            }
        }
    }

    fn resolve(&self, x: Var, solved: &mut Subst, open: &mut SmallVec<[Var; 8]>) -> Option<()> {
        let Some(bound) = self.triangular.get(x).filter(|_| solved.get(x).is_none()) else {
            return Some(());
        };
        if open.contains(&x) {
            return None;
        }
        open.push(x);
        for y in bound.vars() {
            self.resolve(y, solved, open)?;
        }
        open.pop();
        solved.bind(x, solved.apply(bound));
        Some(())
    }
}

/// Whether `term` unifies with `cap`, whose variables all count as distinct and fresh.
pub fn fits(cap: &Term, term: &Term) -> bool {
    fn walk<'a>(cap: &'a Term, term: &Term, met: &mut SmallVec<[(Var, &'a Term); 8]>) -> bool {
        match (cap, term) {
            (Term::Var(_), _) => true,
            (_, Term::Var(x)) => {
                met.push((*x, cap));
                met.iter()
                    .rev()
                    .skip(1)
                    .all(|(y, other)| x != y || compatible(cap, other))
            }
            (Term::App(c), Term::App(t)) => {
                c.symbol == t.symbol && c.args.iter().zip(&t.args).all(|(c, t)| walk(c, t, met))
            }
        }
    }
    fn compatible(s: &Term, t: &Term) -> bool {
        let mut args = s.args().iter().zip(t.args());
        s.is_var() || t.is_var() || s.root() == t.root() && args.all(|(s, t)| compatible(s, t))
    }
    walk(cap, term, &mut SmallVec::new())
}

/// An instance sσ such that tσ is an instance of it, if a few refinements of σ find one.
/// Neither term may use `Bank::Fresh`.
pub fn semi_unify(s: &Term, t: &Term) -> Option<Term> {
    const ROUNDS: usize = 10;
    let limit = 8 * (s.size() + t.size());
    let (mut s, mut t) = (s.clone(), t.clone());
    let mut fresh = (0..).map(|n| Term::Var(Var::numbered(Bank::Fresh, n)));
    for _ in 0..ROUNDS {
        let sigma = match mismatch(&s, &t, &mut Subst::default()) {
            None => return Some(s),
            Some(Mismatch::Symbols) => return None,
            Some(Mismatch::Unequal(a, b)) => unify(&a, &b)?,
            Some(Mismatch::TooGeneral(pattern, y)) if pattern.contains(&Term::Var(y)) => {
                return None;
            }
            Some(Mismatch::TooGeneral(pattern, y)) => {
                Subst::from_iter([(y, pattern.map_vars(&mut |_| fresh.next()))])
            }
        };
        (s, t) = (sigma.apply(&s), sigma.apply(&t));
        if s.size().max(t.size()) > limit {
            return None;
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::term;
    use crate::trs::Symbol;

    #[test]
    fn unifiers_equate_and_respect_the_occurs_check() {
        let (s, t) = (term("f(x,g(y),y)"), term("f(g(z),x,a)"));
        assert_eq!(unify(&s, &t).unwrap().apply(&s), term("f(g(a),g(a),a)"));
        assert!(unify(&term("f(x,y,x)"), &term("f(g(x),g(y),y)")).is_none());
    }

    #[test]
    fn exponential_unifiers_stay_shared() {
        let x = |bank, n| Term::Var(Var::numbered(bank, n));
        let double = |t: Term| Term::app(Symbol::new("p", 2), [t.clone(), t]);
        let chain = |bank| (0..80).map(move |n| (x(bank, n + 1), double(x(bank, n))));
        let last = (x(Bank::Subject, 80), x(Bank::Partner, 80));
        let (s, t): (Vec<_>, Vec<_>) = chain(Bank::Subject)
            .chain(chain(Bank::Partner))
            .chain([last])
            .unzip();
        let f = Symbol::new("f", s.len());
        let sigma = unify(&Term::app(f, s), &Term::app(f, t)).unwrap();
        assert_eq!(sigma.apply(&x(Bank::Subject, 80)).size(), u32::MAX as usize);
    }

    #[test]
    fn a_cap_must_agree_with_repeated_variables() {
        assert!(fits(&term("f(g(x),g(a))"), &term("f(y,y)")));
        assert!(!fits(&term("f(g(b),g(a))"), &term("f(y,y)")));
    }

    #[test]
    fn semi_unification_goes_beyond_matching_and_unification() {
        let (s, t) = (term("f(a,x,y)"), term("f(x,x,g(y))"));
        assert!(matching(&s, &t).is_none() && unify(&s, &t).is_none());
        assert_eq!(semi_unify(&s, &t), Some(term("f(a,a,y)")));
        assert_eq!(semi_unify(&term("f(g(x))"), &term("f(x)")), None);
    }
}

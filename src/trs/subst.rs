//! Substitutions.

use super::{Map, OrderedSet, Term, Var};
use smallvec::SmallVec;

/// Up to this many bindings, a linear search is faster than hashing.
const SCAN_LIMIT: usize = 24;

#[derive(Clone, Debug, Default)]
pub struct Subst {
    bindings: SmallVec<[(Var, Term); 6]>,
    /// Indexes the bindings beyond `SCAN_LIMIT`.
    overflow: Map<Var, usize>,
}

impl Subst {
    pub fn get(&self, x: Var) -> Option<&Term> {
        let scanned = self.bindings.iter().take(SCAN_LIMIT).find(|(y, _)| x == *y);
        let found = scanned.or_else(|| self.overflow.get(&x).map(|&i| &self.bindings[i]));
        found.map(|(_, term)| term)
    }

    pub fn len(&self) -> usize {
        self.bindings.len()
    }

    /// `x` must be unbound.
    pub fn bind(&mut self, x: Var, term: Term) {
        if self.bindings.len() >= SCAN_LIMIT {
            self.overflow.insert(x, self.bindings.len());
        }
        self.bindings.push((x, term));
    }

    /// The bindings other than x ↦ x.
    pub fn iter(&self) -> impl Iterator<Item = (Var, &Term)> {
        let proper = self
            .bindings
            .iter()
            .filter(|(x, term)| *term != Term::Var(*x));
        proper.map(|(x, term)| (*x, term))
    }

    pub fn apply(&self, term: &Term) -> Term {
        term.substitute(&|x| self.get(x).cloned())
    }

    /// The variables of its domain and of its terms.
    pub fn vars(&self) -> impl Iterator<Item = Var> {
        self.iter()
            .flat_map(|(x, term)| term.var_set().into_iter().chain([x]))
    }

    pub fn map(&self, image: impl Fn(&Term) -> Term) -> Subst {
        self.iter().map(|(x, term)| (x, image(term))).collect()
    }

    /// This substitution, with `bindings` added or overriding its own.
    pub fn with(&self, bindings: impl IntoIterator<Item = (Var, Term)>) -> Subst {
        let mut changed: Subst = bindings.into_iter().collect();
        for (x, term) in self.iter() {
            if changed.get(x).is_none() {
                changed.bind(x, term.clone());
            }
        }
        changed
    }

    /// The composition that applies `self` first.
    pub fn then(&self, other: &Subst) -> Subst {
        other.with(self.iter().map(|(x, term)| (x, other.apply(term))))
    }

    pub fn commutes_with(&self, other: &Subst) -> bool {
        self.then(other) == other.then(self)
    }

    /// The variables of tσⁿ for all n, where t is `term` and σ is this substitution.
    pub fn reachable(&self, term: &Term) -> OrderedSet<Var> {
        let (mut vars, mut done) = (term.var_set(), 0);
        while let Some(&x) = vars.get_index(done) {
            vars.extend(self.apply(&Term::Var(x)).var_set());
            done += 1;
        }
        vars
    }
}

impl PartialEq for Subst {
    fn eq(&self, other: &Self) -> bool {
        self.iter().count() == other.iter().count()
            && self.iter().all(|(x, term)| other.get(x) == Some(term))
    }
}

impl FromIterator<(Var, Term)> for Subst {
    fn from_iter<I: IntoIterator<Item = (Var, Term)>>(bindings: I) -> Self {
        let mut subst = Subst::default();
        bindings
            .into_iter()
            .for_each(|(x, term)| subst.bind(x, term));
        subst
    }
}

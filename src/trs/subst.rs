//! Substitutions.

use super::{Map, Term, Var};
use smallvec::SmallVec;

/// Up to this many bindings, a scan beats hashing.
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

    /// `x` must be unbound.
    pub fn bind(&mut self, x: Var, term: Term) {
        if self.bindings.len() >= SCAN_LIMIT {
            self.overflow.insert(x, self.bindings.len());
        }
        self.bindings.push((x, term));
    }

    /// The bindings that change something.
    pub fn iter(&self) -> impl Iterator<Item = (Var, &Term)> {
        let proper = self
            .bindings
            .iter()
            .filter(|(x, term)| *term != Term::Var(*x));
        proper.map(|(x, term)| (*x, term))
    }

    pub fn apply(&self, term: &Term) -> Term {
        term.map_vars(&mut |x| self.get(x).cloned())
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

//! Names for the fresh variables of a derivation. No name is used twice along one of its branches, so
//! a variable of the rule or pair in question always means what it does there.

use crate::document::Phrase;
use crate::trs::{Rule, Set, Subst, Term, Trs, Var};

#[derive(Clone)]
pub struct Names<'a> {
    trs: &'a Trs,
    given: Subst,
    taken: Set<Var>,
}

impl<'a> Names<'a> {
    /// `taken` are the variables that have their names already.
    pub fn new(trs: &'a Trs, taken: impl IntoIterator<Item = Var>) -> Self {
        Self {
            trs,
            given: Subst::default(),
            taken: taken.into_iter().collect(),
        }
    }

    /// Gives a nameless `x` the name of `like`, with as many primes or such a number that it is new.
    pub fn give(&mut self, x: Var, like: Var) {
        if x.name().is_some() || self.given.get(x).is_some() {
            return;
        }
        let like = self.given.get(like).and_then(Term::as_var).unwrap_or(like);
        let stem = like.name().unwrap_or("z").trim_end_matches('\'');
        let candidates = (0..).map(|n| match n {
            0..3 => format!("{stem}{}", "'".repeat(n)),
            _ => format!("{stem}{n}"),
        });
        let is_symbol = |name: &str| self.trs.signature().iter().any(|f| f.name() == name);
        let mut candidates = candidates
            .filter(|name| !is_symbol(name))
            .map(|name| Var::named(&name));
        if let Some(name) = candidates.find(|name| self.taken.insert(*name)) {
            self.given.bind(x, Term::Var(name));
        }
    }

    /// Names the variables of `variant` after those of the rule that it renames.
    pub fn give_all(&mut self, variant: &Rule, rule: &Rule) {
        variant
            .vars()
            .zip(rule.vars())
            .for_each(|(x, like)| self.give(x, like));
    }

    pub fn term(&self, term: &Term) -> Term {
        self.given.apply(term)
    }

    pub fn rule(&self, rule: &Rule) -> Rule {
        rule.instance(&self.given)
    }

    pub fn bindings(&self, sigma: &Subst) -> Phrase {
        let named = |(x, term)| Some((self.term(&Term::Var(x)).as_var()?, self.term(term)));
        Phrase::bindings(&sigma.iter().filter_map(named).collect())
    }
}

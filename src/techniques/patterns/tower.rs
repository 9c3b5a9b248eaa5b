//! Towers: terms C^(power·n)(base). Inside a term, each distinct tower is one variable.

use crate::trs::{Bank, OrderedMap, Subst, Term, Var, matching};

const HOLE: Term = Term::Var(Var::HOLE);

/// A term whose only variable is the hole, and that is not a power of a smaller context.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Context(Term);

impl Context {
    /// Writes `term` as a power of a context around `x`, which must be its only variable.
    pub fn of(term: &Term, x: Var) -> Option<(Self, usize)> {
        let holed = Subst::from_iter([(x, HOLE)]).apply(term);
        if term.is_ground() || term.vars().any(|y| y != x) {
            return None;
        }
        let parts = holed
            .subterms()
            .filter(|part| !part.is_var() && !part.is_ground())
            .map(|part| Self(part.clone()));
        let roots = parts.filter_map(|context| match context.strip(&holed) {
            (power, inner) if inner == HOLE => Some((context, power)),
            _ => None,
        });
        roots.max_by_key(|(_, power)| *power)
    }

    pub fn around(&self, times: usize, term: Term) -> Term {
        (0..times).fold(term, |inner, _| {
            self.0.map_vars(&mut |_| Some(inner.clone()))
        })
    }

    /// How often the context wraps `term`, and what is inside.
    pub fn strip(&self, term: &Term) -> (usize, Term) {
        let (mut times, mut term) = (0, term.clone());
        while let Some(sigma) = matching(&self.0, &term) {
            (times, term) = (times + 1, sigma.apply(&HOLE));
        }
        (times, term)
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Tower {
    pub context: Context,
    pub power: usize,
    /// Contains no tower.
    pub base: Term,
}

#[derive(Clone, Default)]
pub struct Towers {
    vars: OrderedMap<Tower, Var>,
    /// A tower that keeps so many layers of its context in its base. The calculus can move layers out of a
    /// base, but not back in.
    pub keeping: Option<(Tower, usize)>,
}

impl Towers {
    /// C^(power·n)(base), with any C at the top of `base` moved outside the tower.
    pub fn term(&mut self, context: &Context, power: usize, base: Term) -> Term {
        if power == 0 {
            return base;
        }
        let (mut offset, base) = context.strip(&base);
        let next = Var::numbered(Bank::Fresh, self.vars.len());
        let mut tower = Tower {
            context: context.clone(),
            power,
            base,
        };
        if let Some((_, kept)) = self
            .keeping
            .as_ref()
            .filter(|it| it.0 == tower && it.1 <= offset)
        {
            (offset, tower.base) = (offset - kept, context.around(*kept, tower.base));
        }
        context.around(offset, Term::Var(*self.vars.entry(tower).or_insert(next)))
    }

    pub fn get(&self, x: Var) -> Option<&Tower> {
        self.all().find(|(y, _)| x == *y).map(|(_, tower)| tower)
    }

    pub fn occur_in(&self, term: &Term) -> bool {
        term.vars().any(|x| self.get(x).is_some())
    }

    /// The power of `context` in `term`, and the value of `term` for n = 0. `None` if it has any other tower.
    pub fn measure(&self, context: &Context, term: &Term) -> Option<(usize, Term)> {
        let (offset, inner) = context.strip(term);
        match inner.as_var().and_then(|x| self.get(x)) {
            Some(tower) => (tower.context == *context)
                .then(|| (tower.power, context.around(offset, tower.base.clone()))),
            None => (!self.occur_in(term)).then(|| (0, term.clone())),
        }
    }

    pub fn all(&self) -> impl Iterator<Item = (Var, &Tower)> {
        self.vars.iter().map(|(tower, &x)| (x, tower))
    }
}

/// The pumping and the closing substitution that make these variables these towers.
pub fn substitutions<'a>(towers: impl IntoIterator<Item = (Var, &'a Tower)>) -> (Subst, Subst) {
    let both = |(x, tower): (Var, &Tower)| {
        (
            (x, tower.context.around(tower.power, Term::Var(x))),
            (x, tower.base.clone()),
        )
    };
    let (pumping, closing): (Vec<_>, Vec<_>) = towers.into_iter().map(both).unzip();
    (pumping.into_iter().collect(), closing.into_iter().collect())
}

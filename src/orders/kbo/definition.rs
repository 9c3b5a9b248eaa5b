//! Weights, admissibility, and the comparison of two terms.

use crate::orders::Definition;
use crate::problem::Problem;
use crate::trs::{OrderedMap, Relation, Rule, Symbol, Term, Var};

#[derive(Clone, Debug, PartialEq)]
pub struct Kbo {
    /// w₀
    pub variable_weight: u32,
    pub weights: OrderedMap<Symbol, u32>,
    /// Higher is greater. Symbols on one level are unrelated.
    pub levels: OrderedMap<Symbol, usize>,
}

/// What decides whether s ≻ t.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ground<'t> {
    Identical,
    /// t has this variable more often than s.
    Duplicates(Var),
    /// The two weights, which differ.
    Weights(u64, u64),
    /// With equal weights, t is a variable below unary symbols of weight 0.
    Variable,
    /// With equal weights, the two roots, which differ.
    Roots(Symbol, Symbol),
    /// With equal weights and roots, the first arguments that differ.
    Arguments(&'t Term, &'t Term),
    /// A symbol has no weight, or s is a variable, so s ≻ t fails.
    Nothing,
}

/// A variable that `t` has more often than `s`.
pub fn duplicated(s: &Term, t: &Term) -> Option<Var> {
    let mut surplus: OrderedMap<Var, isize> = OrderedMap::default();
    t.vars().for_each(|x| *surplus.entry(x).or_default() += 1);
    s.vars().for_each(|x| *surplus.entry(x).or_default() -= 1);
    surplus.into_iter().find(|(_, n)| *n > 0).map(|(x, _)| x)
}

/// The first arguments in which two terms with the same root differ.
pub fn first_difference<'t>(s: &'t Term, t: &'t Term) -> Option<(&'t Term, &'t Term)> {
    s.args().iter().zip(t.args()).find(|(s, t)| s != t)
}

impl Kbo {
    pub fn weight(&self, term: &Term) -> Option<u64> {
        let own = |part: &Term| {
            part.root()
                .map_or(Some(&self.variable_weight), |f| self.weights.get(&f))
        };
        term.subterms()
            .map(|part| own(part).map(|&weight| u64::from(weight)))
            .sum()
    }

    pub fn is_above(&self, f: Symbol, g: Symbol) -> bool {
        self.levels
            .get(&f)
            .zip(self.levels.get(&g))
            .is_some_and(|(f, g)| f > g)
    }

    pub fn ground<'t>(&self, s: &'t Term, t: &'t Term) -> Ground<'t> {
        if s == t {
            return Ground::Identical;
        } else if let Some(x) = duplicated(s, t) {
            return Ground::Duplicates(x);
        }
        match (self.weight(s).zip(self.weight(t)), s.root(), t.root()) {
            (None, ..) | (_, None, _) => Ground::Nothing,
            (Some((left, right)), ..) if left != right => Ground::Weights(left, right),
            (_, _, None) => Ground::Variable,
            (_, Some(f), Some(g)) if f != g => Ground::Roots(f, g),
            _ => first_difference(s, t).map_or(Ground::Nothing, |(s, t)| Ground::Arguments(s, t)),
        }
    }

    pub fn compare(&self, s: &Term, t: &Term) -> Relation {
        let is_greater = match self.ground(s, t) {
            Ground::Identical => return Relation::Weak,
            Ground::Arguments(s, t) => return self.compare(s, t),
            Ground::Duplicates(_) | Ground::Nothing => false,
            Ground::Weights(left, right) => left > right,
            Ground::Variable => true,
            Ground::Roots(f, g) => self.is_above(f, g),
        };
        Relation::of(is_greater, true)
    }
}

impl Definition for Kbo {
    fn orient(&self, rule: &Rule) -> Relation {
        self.compare(&rule.lhs, &rule.rhs)
    }

    fn regards(&self, _: Symbol, _: usize) -> bool {
        true
    }

    /// Admissibility: no constant is lighter than a variable, and only the greatest symbol may be
    /// unary and weigh nothing.
    fn is_well_formed(&self) -> bool {
        let is_admissible = |(&f, &weight): (&Symbol, &u32)| match f.arity() {
            0 => weight >= self.variable_weight,
            1 => weight > 0 || self.weights.keys().all(|&g| g == f || self.is_above(f, g)),
            _ => true,
        };
        self.variable_weight > 0 && self.weights.iter().all(is_admissible)
    }

    fn is_monotone(&self, _: &Problem) -> bool {
        true
    }
}

//! Sort inference: the finest assignment of sorts to arguments and results under which rules are well sorted.

use super::{Map, OrderedMap, OrderedSet, Rule, Symbol, Term, Trs, Var};
use petgraph::unionfind::UnionFind;

/// A selector with larger rules counts as an ordinary function, since they are visited at each of its calls.
const MAX_SELECTOR: usize = 100;

/// Sorts are numbered from 0, without gaps.
pub type Sort = usize;

/// For each symbol, the sorts of its arguments and then that of its result.
pub struct Sorts(pub OrderedMap<Symbol, Vec<Sort>>);

struct Inference<'a, P> {
    classes: UnionFind<Sort>,
    signatures: OrderedMap<Symbol, Vec<Sort>>,
    polymorphic: &'a P,
}

impl Trs {
    /// The rules of `f`, if it only selects a part of its arguments, as `if` does. It can then be used at any sorts.
    pub fn selector(&self, f: Symbol) -> Option<Vec<&Rule>> {
        let rules = self.rules_of(f).iter().map(|&i| &self.rules()[i]);
        let mut size = 0;
        let selects = |rule: &Rule| {
            size = rule.size().saturating_add(size);
            size <= MAX_SELECTOR
                && rule.rhs.is_var()
                && rule.lhs.symbols().skip(1).all(|g| !self.is_defined(g))
        };
        (self.is_defined(f) && rules.clone().all(selects)).then(|| rules.collect())
    }
}

impl Sorts {
    /// The sorts of a program, in which selectors are polymorphic.
    pub fn of_program(trs: &Trs) -> Self {
        Self::of(trs.rules(), &|f| trs.selector(f))
    }

    /// A symbol for which `polymorphic` gives rules gets a signature of its own at each occurrence, under which
    /// those rules are well sorted. They must not hold a polymorphic symbol below their left root.
    pub fn of<'r>(
        rules: impl IntoIterator<Item = &'r Rule>,
        polymorphic: &impl Fn(Symbol) -> Option<Vec<&'r Rule>>,
    ) -> Self {
        let mut inference = Inference {
            classes: UnionFind::new_empty(),
            signatures: OrderedMap::default(),
            polymorphic,
        };
        for rule in rules {
            // The sides of the rule, and then those of each condition, have one sort.
            let (vars, mut sides) = (&mut Map::default(), rule.terms());
            while let Some(both) = sides.next().zip(sides.next()) {
                let [left, right] = <[_; 2]>::from(both).map(|side| inference.sort(side, vars));
                inference.classes.union(left, right);
            }
        }
        let Inference {
            classes,
            mut signatures,
            ..
        } = inference;
        let mut numbers = OrderedSet::default();
        for sort in signatures.values_mut().flatten() {
            *sort = numbers.insert_full(classes.find(*sort)).0;
        }
        Self(signatures)
    }

    /// The symbols that have one signature, in the order of their first occurrence.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.0.keys().copied()
    }

    /// Empty for a symbol without one signature.
    pub fn arguments(&self, f: Symbol) -> &[Sort] {
        self.0.get(&f).map_or(&[], |all| &all[..f.arity()])
    }

    pub fn result(&self, f: Symbol) -> Option<Sort> {
        self.0.get(&f)?.last().copied()
    }
}

impl<'r, P: Fn(Symbol) -> Option<Vec<&'r Rule>>> Inference<'_, P> {
    fn sort(&mut self, term: &Term, vars: &mut Map<Var, Sort>) -> Sort {
        let f = match term {
            Term::Var(x) => return *vars.entry(*x).or_insert_with(|| self.classes.new_set()),
            Term::App(app) => app.symbol,
        };
        let signature = self.signatures.get(&f).cloned().unwrap_or_else(|| {
            let signature = Vec::from_iter((0..=f.arity()).map(|_| self.classes.new_set()));
            match (self.polymorphic)(f) {
                Some(rules) => rules.into_iter().for_each(|rule| {
                    let sides = rule.lhs.args().iter().chain([&rule.rhs]);
                    self.constrain(sides, &signature, &mut Map::default());
                }),
                None => drop(self.signatures.insert(f, signature.clone())),
            }
            signature
        });
        self.constrain(term.args(), &signature, vars);
        signature[f.arity()]
    }

    fn constrain<'t>(
        &mut self,
        terms: impl IntoIterator<Item = &'t Term>,
        sorts: &[Sort],
        vars: &mut Map<Var, Sort>,
    ) {
        for (term, &wanted) in terms.into_iter().zip(sorts) {
            let own = self.sort(term, vars);
            self.classes.union(own, wanted);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{rules, term};

    #[test]
    fn a_polymorphic_symbol_joins_no_sorts() {
        let all = rules("if(t,x,y) -> x  f(x) -> if(t,0,s(x))  g(x) -> if(t,nil,c(0,x))");
        let sort = |sorts: &Sorts, text| sorts.result(term(text).root().unwrap());
        let one = Sorts::of(&all, &|_| None);
        assert_eq!(sort(&one, "0"), sort(&one, "nil"));
        let many = Sorts::of_program(&Trs::new(all));
        assert_ne!(sort(&many, "0"), sort(&many, "nil"));
        assert_eq!(sort(&many, "0"), sort(&many, "f(x)"));
    }
}

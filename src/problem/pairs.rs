//! The dependency pairs of a system.

use crate::budget::{Budget, Stop};
use crate::trs::{Map, OrderedMap, Rule, Set, Symbol, Term, TermPool, Trs};

/// Each pair with the index of the first rule that yields it. Calls that are proper subterms of
/// the left side yield none (Dershowitz).
pub fn dependency_pairs(trs: &Trs, budget: &Budget) -> Result<OrderedMap<Rule, usize>, Stop> {
    Marker::new(trs).pairs(trs.rules(), |f| trs.is_defined(f), budget)
}

/// The tuple symbol of each defined symbol.
pub fn tuple_symbols(trs: &Trs) -> impl Iterator<Item = Symbol> {
    let mut marker = Marker::new(trs);
    trs.signature()
        .iter()
        .filter(|&&f| trs.is_defined(f))
        .map(move |&f| marker.tuple(f))
}

/// Creates and caches the tuple symbols of a system.
pub struct Marker {
    suffix: String,
    tuples: Map<Symbol, Symbol>,
    pool: TermPool,
}

impl Marker {
    /// Tuple symbols print with as many `#` as it takes to differ from every name in the system.
    pub fn new(trs: &Trs) -> Self {
        let mut suffix = String::from("#");
        let taken: Set<&str> = trs.names().filter(|name| name.ends_with('#')).collect();
        let roots = || trs.rules().iter().filter_map(|rule| rule.lhs.root());
        while !taken.is_empty() && roots().any(|f| taken.contains(&*format!("{f}{suffix}"))) {
            suffix.push('#');
        }
        Self {
            suffix,
            tuples: Map::default(),
            pool: TermPool::default(),
        }
    }

    /// The pairs of `rules` for the symbols that satisfy `is_called`, each with the index of its rule. A
    /// weak rule has weak pairs.
    pub fn pairs<'a>(
        &mut self,
        rules: impl IntoIterator<Item = &'a Rule>,
        is_called: impl Fn(Symbol) -> bool,
        budget: &Budget,
    ) -> Result<OrderedMap<Rule, usize>, Stop> {
        let mut pairs = OrderedMap::default();
        let (mut seen, mut stack): (Set<&Term>, Vec<&Term>) = Default::default();
        for (i, rule) in rules.into_iter().enumerate() {
            budget.check()?;
            seen.clear();
            seen.extend(rule.lhs.subterms().skip(1));
            stack.push(&rule.rhs);
            while let Some(term) = stack.pop() {
                let Some(root) = term.root().filter(|_| seen.insert(term)) else {
                    continue;
                };
                if is_called(root) {
                    let pair = Rule::new(self.mark(&rule.lhs), self.mark(term));
                    pairs.entry(pair.weak_if(rule.is_weak())).or_insert(i);
                }
                stack.extend(term.args().iter().rev());
            }
        }
        Ok(pairs)
    }

    pub fn tuple(&mut self, f: Symbol) -> Symbol {
        *self
            .tuples
            .entry(f)
            .or_insert_with(|| f.tuple(&[f.name(), &self.suffix].concat()))
    }

    pub fn mark(&mut self, term: &Term) -> Term {
        let Some(f) = term.root() else {
            return term.clone();
        };
        let tuple = self.tuple(f);
        self.pool.app(tuple, term.args().into())
    }
}

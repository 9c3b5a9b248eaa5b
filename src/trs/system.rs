//! A term rewrite system with its indexes.

mod places;

use super::{Bank, Index, Map, OrderedSet, Position, Rule, Set, Subst, Symbol, Term, Var};
use super::{matching, unify};
use std::sync::OnceLock;

/// With fewer rules for a symbol, trying each is as fast as asking the index.
const WORTH_INDEXING: usize = 24;

pub struct Trs {
    rules: OrderedSet<Rule>,
    by_root: Map<Symbol, Vec<usize>>,
    index: OnceLock<Index>,
    partners: OnceLock<Vec<Rule>>,
    signature: OnceLock<OrderedSet<Symbol>>,
    names: OnceLock<Set<&'static str>>,
    violation: OnceLock<Option<usize>>,
    size: usize,
    has_pairs: bool,
    has_weak_rules: bool,
    has_conditions: bool,
    is_collapsing: bool,
    is_unary: bool,
}

impl Trs {
    /// Repeated rules count once.
    pub fn new(rules: impl IntoIterator<Item = Rule>) -> Self {
        let rules: OrderedSet<Rule> = rules.into_iter().collect();
        let mut by_root: Map<Symbol, Vec<usize>> = Map::default();
        for (i, rule) in rules.iter().enumerate() {
            if let Some(root) = rule.lhs.root() {
                by_root.entry(root).or_default().push(i);
            }
        }
        let is_unary = rules.iter().flat_map(Rule::terms).all(Term::is_unary);
        let (index, partners, signature, names, violation) = Default::default();
        Self {
            size: rules.iter().map(Rule::size).sum(),
            has_pairs: rules.iter().any(Rule::is_pair),
            has_weak_rules: rules.iter().any(Rule::is_weak),
            has_conditions: rules.iter().any(|rule| !rule.conditions().is_empty()),
            is_collapsing: rules.iter().any(|rule| rule.rhs.is_var()),
            is_unary,
            rules,
            by_root,
            index,
            partners,
            signature,
            names,
            violation,
        }
    }

    pub fn rules(&self) -> &OrderedSet<Rule> {
        &self.rules
    }

    /// The number of symbols and variables in all rules.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The first rule that violates the variable condition. A weak rule may rewrite a variable.
    pub fn violation(&self) -> Option<&Rule> {
        let find = || {
            self.rules
                .iter()
                .position(|rule| rule.extra_var().is_some() || rule.lhs.is_var() && !rule.is_weak())
        };
        self.violation.get_or_init(find).map(|i| &self.rules[i])
    }

    /// The rules that are no pairs. A saved DP problem stores both in one system.
    pub fn proper_rules(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter().filter(|rule| !rule.is_pair())
    }

    /// Whether some rules are dependency pairs, as in a saved DP problem.
    pub fn has_pairs(&self) -> bool {
        self.has_pairs
    }

    pub fn has_weak_rules(&self) -> bool {
        self.has_weak_rules
    }

    pub fn has_conditions(&self) -> bool {
        self.has_conditions
    }

    /// Whether some right side is a variable.
    pub fn is_collapsing(&self) -> bool {
        self.is_collapsing
    }

    /// Whether every symbol has one argument.
    pub fn is_unary(&self) -> bool {
        self.is_unary
    }

    /// A symbol whose name is `name`, with as many primes as it takes to be new.
    pub fn fresh_symbol(&self, name: &str, arity: usize) -> Symbol {
        let mut name = name.to_owned();
        while self.uses_name(&name) {
            name.push('\'');
        }
        Symbol::new(&name, arity)
    }

    pub fn is_defined(&self, symbol: Symbol) -> bool {
        self.by_root.contains_key(&symbol)
    }

    pub fn rules_of(&self, symbol: Symbol) -> &[usize] {
        self.by_root.get(&symbol).map_or(&[], Vec::as_slice)
    }

    /// The indices of some rules, among them every rule whose left side unifies with `term`.
    pub fn candidates(&self, term: &Term) -> impl Iterator<Item = usize> + use<> {
        self.index().candidates(term).into_iter()
    }

    fn index(&self) -> &Index {
        let left_sides = self.rules.iter().map(|rule| &rule.lhs);
        self.index.get_or_init(|| Index::new(left_sides))
    }

    /// Rule `i` with its variables in `Bank::Partner`.
    pub fn partner(&self, i: usize) -> &Rule {
        let rename = || {
            self.rules
                .iter()
                .map(|rule| rule.numbered(Bank::Partner))
                .collect()
        };
        &self.partners.get_or_init(rename)[i]
    }

    /// The rules whose left side unifies with `term`, which must not use `Bank::Partner`.
    pub fn unifiers(&self, term: &Term) -> impl Iterator<Item = (usize, Subst)> {
        self.candidates(term)
            .filter_map(move |i| Some((i, unify(term, &self.partner(i).lhs)?)))
    }

    pub fn matching_rule(&self, term: &Term) -> Option<&Rule> {
        let first = |indices: &[usize]| {
            let mut rules = indices.iter().map(|&i| &self.rules[i]);
            rules.find(|rule| matching(&rule.lhs, term).is_some())
        };
        match self.rules_of(term.root()?) {
            few if few.len() < WORTH_INDEXING => first(few),
            _ => first(&self.index().generalisations(term)),
        }
    }

    pub fn is_normal(&self, term: &Term) -> bool {
        term.parts()
            .all(|subterm| self.matching_rule(subterm).is_none())
    }

    /// The leftmost innermost redex.
    pub fn innermost_redex(&self, term: &Term) -> Option<(Position, &Rule)> {
        let mut places = term.innermost_first();
        let rule = places.find_map(|part| self.matching_rule(part))?;
        Some((places.at().to_vec(), rule))
    }

    pub fn signature(&self) -> &OrderedSet<Symbol> {
        self.signature
            .get_or_init(|| self.rules.iter().flat_map(Rule::symbols).collect())
    }

    /// The names of all symbols and variables. A name may come more than once.
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        let mut vars = Set::default();
        let terms = self.rules.iter().flat_map(Rule::terms);
        terms
            .flat_map(Term::subterms)
            .filter_map(move |term| match term {
                Term::App(app) => Some(app.symbol.name()),
                Term::Var(x) => vars.insert(*x).then(|| x.name())?,
            })
    }

    pub fn uses_name(&self, name: &str) -> bool {
        self.names
            .get_or_init(|| self.names().collect())
            .contains(name)
    }

    /// A variable whose name no symbol has.
    pub fn spare_var(&self) -> Term {
        let x = Var::numbered(Bank::Fresh, 0);
        self.name_vars([x].into_iter()).apply(&Term::Var(x))
    }

    /// Gives the nameless among `vars` names that no symbol and none of the others has.
    pub fn name_vars(&self, vars: impl Iterator<Item = Var>) -> Subst {
        let vars: OrderedSet<Var> = vars.collect();
        let mut unused = (0..)
            .flat_map(|n| {
                ["x", "y", "z"].map(|x| if n == 0 { x.into() } else { format!("{x}{n}") })
            })
            .filter(|name| self.signature().iter().all(|symbol| symbol.name() != name))
            .map(|name| Var::named(&name))
            .filter(|x| !vars.contains(x));
        let nameless = vars.iter().copied().filter(|x| x.name().is_none());
        nameless.zip(unused.by_ref().map(Term::Var)).collect()
    }
}

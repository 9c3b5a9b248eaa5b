//! One SAT search for two small automata that are closed under rewriting, share no term, and accept the two
//! ends of one of several forks. State 0 is the accepting one of each.

use super::closure::Language;
use crate::budget::{Budget, Stop, total_at_most};
use crate::sat::{Bit, Formula, Optimisations, Role, Statistics};
use crate::trs::{
    Automaton, Bank, Map, OrderedMap, OrderedSet, Rule, State, Subst, Symbol, Term, Transition,
    Trs, Var, tuples,
};

/// The limit on the size of the formula, as an estimate of its clauses.
const MAX_FORMULA: usize = 400_000;

/// An automaton whose transitions are variables of the formula.
struct Unknown {
    states: usize,
    /// By symbol, argument states (in the order of `tuples`) and target.
    transitions: OrderedMap<Symbol, Vec<Vec<Bit>>>,
    /// A preorder on the states, which only collapsing rules need.
    links: Vec<Vec<Bit>>,
    reached: Map<Term, Vec<Bit>>,
}

/// The variable numbered i stands for a term in state i.
fn placeholder(state: usize) -> Term {
    Term::Var(Var::numbered(Bank::Fresh, state))
}

impl Unknown {
    /// It is deterministic if a rule is not left-linear. A repeated variable then has only one state.
    fn new(
        formula: &mut Formula,
        signature: &OrderedSet<Symbol>,
        states: usize,
        trs: &Trs,
    ) -> Self {
        let is_deterministic = trs.rules().iter().any(|rule| !rule.lhs.is_linear());
        let has_links = trs.is_collapsing() && !is_deterministic;
        let mut link = |from, to| match has_links && from != to {
            true => formula.variable(Role::Selector),
            false => Bit::from(from == to),
        };
        let links = (0..states).map(|from| (0..states).map(|to| link(from, to)).collect());
        let links: Vec<Vec<Bit>> = links.collect();
        let mut transitions = OrderedMap::default();
        for &f in signature {
            let mut row = |row| {
                let entries = (0..states).map(|to| formula.variable(Role::Entry(f, row, to)));
                let entries = Vec::from_iter(entries);
                formula.require_at_most_one(Bit::from(is_deterministic), &entries);
                entries
            };
            let rows = (0..states.pow(f.arity() as u32)).map(&mut row);
            transitions.insert(f, Vec::from_iter(rows));
        }
        // Every set of states that a term reaches is closed under the links.
        let sets = transitions.values().flatten().chain(&links);
        for set in sets.filter(|_| has_links) {
            for pair in tuples(states, 2) {
                formula.require_any([!set[pair[0]], !links[pair[0]][pair[1]], set[pair[1]]]);
            }
        }
        Self {
            states,
            transitions,
            links,
            reached: Map::default(),
        }
    }

    /// For each state, the formula that `term` reaches it.
    fn reaches(&mut self, formula: &mut Formula, term: &Term) -> Vec<Bit> {
        if let Some(state) = (0..self.states).find(|&state| *term == placeholder(state)) {
            return self.links[state].clone();
        }
        let Some(f) = term.root().filter(|_| !formula.is_exhausted()) else {
            return vec![Bit::FALSE; self.states];
        };
        if let Some(bits) = self.reached.get(term) {
            return bits.clone();
        }
        let args = Vec::from_iter(term.args().iter().map(|arg| self.reaches(formula, arg)));
        let rows = tuples(self.states, args.len()).zip(&self.transitions[&f]);
        let applies = |(states, row): (Vec<usize>, _)| {
            (
                formula.and(states.iter().zip(&args).map(|(&q, arg)| arg[q])),
                row,
            )
        };
        let rows: Vec<(Bit, &Vec<Bit>)> = rows.map(applies).collect();
        let ends_in =
            |q: usize| formula.any(&rows, |it, (applies, row)| it.and([*applies, row[q]]));
        let bits = Vec::from_iter((0..self.states).map(ends_in));
        self.reached.insert(term.clone(), bits.clone());
        bits
    }

    fn require_closed(&mut self, formula: &mut Formula, rule: &Rule) {
        let vars = rule.lhs.var_set();
        for states in tuples(self.states, vars.len()) {
            let states = states.into_iter().map(placeholder);
            let instance = rule.instance(&Subst::from_iter(vars.iter().copied().zip(states)));
            let [left, right] = [instance.lhs, instance.rhs].map(|it| self.reaches(formula, &it));
            for (left, right) in left.into_iter().zip(right) {
                formula.require_any([!left, right]);
            }
        }
    }

    /// A variable marks each pair of states that some term may reach.
    fn require_disjoint(&self, formula: &mut Formula, other: &Self) {
        let n = self.states;
        let mark = |pair| match pair {
            0 => Bit::FALSE,
            _ => formula.variable(Role::Selector),
        };
        let is_shared = Vec::from_iter((0..n * n).map(mark));
        for (f, table) in &self.transitions {
            for (own, own_row) in tuples(n, f.arity()).zip(table) {
                for (partner, row) in tuples(n, f.arity()).zip(&other.transitions[f]) {
                    if formula.is_exhausted() {
                        return;
                    }
                    let below = own.iter().zip(&partner).map(|(p, q)| is_shared[p * n + q]);
                    let below = formula.and(below);
                    for (pair, &mark) in is_shared.iter().enumerate() {
                        formula.require_any([!below, !own_row[pair / n], !row[pair % n], mark]);
                    }
                }
            }
        }
    }

    fn decode(&self, formula: &Formula) -> Language {
        let mut automaton = Automaton::default();
        let holding = |row: &[Bit]| {
            let states = (0..).zip(row).filter(|(_, bit)| formula.value(**bit));
            Vec::<State>::from_iter(states.map(|(state, _)| state))
        };
        for (&symbol, table) in &self.transitions {
            for (args, row) in tuples(self.states, symbol.arity()).zip(table) {
                for target in holding(row) {
                    automaton.add(Transition {
                        symbol,
                        height: 0,
                        args: args.iter().map(|&state| state as State).collect(),
                        target,
                    });
                }
            }
        }
        for (from, row) in (0..).zip(&self.links) {
            holding(row)
                .into_iter()
                .for_each(|to| automaton.link(from, to));
        }
        Language {
            automaton,
            accepting: 0,
        }
    }
}

/// Automata for the ends of one of the forks. The ends must be ground.
pub fn separate(
    ends: &[[Term; 2]],
    trs: &Trs,
    states: usize,
    budget: &Budget,
    statistics: &mut Option<Statistics>,
) -> Result<Option<[Language; 2]>, Stop> {
    let mut signature = trs.signature().clone();
    signature.extend(ends.iter().flatten().flat_map(Term::symbols));
    let power = |n: usize| states.saturating_pow(n as u32);
    let parts = trs
        .rules()
        .iter()
        .flat_map(Rule::terms)
        .flat_map(Term::subterms);
    let of_parts = parts.map(|part| power(1 + part.args().len() + part.var_set().len()));
    let of_product = signature.iter().map(|f| power(2 + 2 * f.arity()));
    total_at_most(of_parts.chain(of_product), MAX_FORMULA)?;
    let formula = &mut Formula::new(Optimisations::default(), budget);
    let [mut one, mut other] = [(); 2].map(|()| Unknown::new(formula, &signature, states, trs));
    for rule in trs.rules() {
        one.require_closed(formula, rule);
        other.require_closed(formula, rule);
    }
    one.require_disjoint(formula, &other);
    let accepts_some = formula.any(ends, |formula, [left, right]| {
        let both = [
            one.reaches(formula, left)[0],
            other.reaches(formula, right)[0],
        ];
        formula.and(both)
    });
    formula.require(accepts_some);
    let is_found = formula.solve(&[]);
    *statistics = Some(formula.take_statistics());
    Ok(is_found?.then(|| [one, other].map(|it| it.decode(formula))))
}

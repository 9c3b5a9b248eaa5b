//! Matching modulo associativity and commutativity.
//!
//! The problem is NP-complete, so all work is charged to a budget. The operands of a commutative symbol are
//! treated as a multiset, and the patterns with the fewest possible matches are tried first.

use super::Theory;
use crate::budget::{Budget, NODE_VISIT, Stop};
use crate::trs::{Bank, Map, OrderedMap, OrderedSet, Rule, Set, Subst, Symbol, Term, Var};
use std::cell::RefCell;
use std::cmp::Reverse;

/// A callback for each matching substitution. It returns whether to stop the search.
type Receiver<'a> = dyn FnMut(&Subst) -> Result<bool, Stop> + 'a;

/// Two terms have the same class exactly if the theory makes them equal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Class(usize);

/// A root with the classes of its operands, sorted if the root is commutative.
#[derive(PartialEq, Eq, Hash)]
enum Shape {
    Var(Var),
    App(Symbol, Vec<Class>),
}

impl Theory {
    /// Up to `most` results of applying `rule` at the root of some term that equals `term`. If the root
    /// is associative, the rule may take some of its operands and leave the others.
    ///
    /// If `budget` runs out, the results found so far are returned, or an error if there are none.
    pub fn contracta(
        &self,
        rule: &Rule,
        term: &Term,
        most: usize,
        budget: &Budget,
    ) -> Result<Vec<Term>, Stop> {
        let search = Matching {
            theory: self,
            budget,
            shapes: RefCell::default(),
            classes: RefCell::default(),
        };
        let mut results = Vec::new();
        match search.add_contracta(rule, term, most, &mut results) {
            Err(stop) if results.is_empty() => Err(stop),
            _ => Ok(results),
        }
    }

    /// The arguments of `f` in `term`, through nested `f` if that is associative.
    pub(super) fn operands<'a>(&self, f: Symbol, term: &'a Term) -> Vec<&'a Term> {
        if term.root() == Some(f) && !self.is_associative(f) {
            return term.args().iter().collect();
        }
        let (mut pending, mut operands) = (vec![term], Vec::new());
        while let Some(term) = pending.pop() {
            match term.root() == Some(f) {
                true => pending.extend(term.args().iter().rev()),
                false => operands.push(term),
            }
        }
        operands
    }
}

struct Matching<'a> {
    theory: &'a Theory,
    budget: &'a Budget,
    shapes: RefCell<OrderedSet<Shape>>,
    classes: RefCell<Map<Term, Class>>,
}

impl Matching<'_> {
    fn add_contracta(
        &self,
        rule: &Rule,
        term: &Term,
        most: usize,
        results: &mut Vec<Term>,
    ) -> Result<(), Stop> {
        self.budget.spend(rule.size(), NODE_VISIT)?;
        let mut rules = vec![rule.clone()];
        if !self.absorbs_operands(rule)? {
            rules.extend(self.theory.extensions(rule));
        }
        for rule in rules {
            let problem = [(&rule.lhs, term.clone())];
            let has_enough = self.solve(&problem, &Subst::default(), &mut |sigma| {
                let result = sigma.apply(&rule.rhs);
                self.budget.spend(rule.rhs.size(), NODE_VISIT)?;
                for known in results.iter() {
                    if self.equates(known, &result)? {
                        return Ok(false);
                    }
                }
                results.push(result);
                Ok(results.len() >= most)
            })?;
            if has_enough {
                break;
            }
        }
        Ok(())
    }

    /// Whether the rule's extension is an instance of the rule, as that of `x + 0 -> x` is. Such an
    /// extension has exponentially many matchers, and no new result.
    fn absorbs_operands(&self, rule: &Rule) -> Result<bool, Stop> {
        let is_ac = |&f: &Symbol| self.theory.is_associative(f) && self.theory.is_commutative(f);
        let Some(f) = rule.lhs.root().filter(is_ac) else {
            return Ok(false);
        };
        let spare = Term::Var(Var::numbered(Bank::Fresh, 0));
        let extended = |term: &Term| Term::app(f, [term.clone(), spare.clone()]);
        for operand in self.theory.operands(f, &rule.lhs) {
            let Some(x) = operand.as_var() else { continue };
            self.budget.spend(rule.size(), NODE_VISIT)?;
            let wider = rule.instance(&Subst::from_iter([(x, extended(operand))]));
            if self.equates(&wider.lhs, &extended(&rule.lhs))?
                && self.equates(&wider.rhs, &extended(&rule.rhs))?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn class(&self, term: &Term) -> Result<Class, Stop> {
        if let Some(&class) = self.classes.borrow().get(term) {
            return Ok(class);
        }
        let shape = match term {
            Term::Var(x) => Shape::Var(*x),
            Term::App(app) => {
                let operands = self.theory.operands(app.symbol, term);
                self.budget.spend(operands.len() + 4, NODE_VISIT)?;
                let classes = operands.into_iter().map(|operand| self.class(operand));
                let mut classes = classes.collect::<Result<Vec<_>, _>>()?;
                if self.theory.is_commutative(app.symbol) {
                    classes.sort_unstable();
                }
                Shape::App(app.symbol, classes)
            }
        };
        let class = Class(self.shapes.borrow_mut().insert_full(shape).0);
        self.classes.borrow_mut().insert(term.clone(), class);
        Ok(class)
    }

    fn equates(&self, s: &Term, t: &Term) -> Result<bool, Stop> {
        // The axioms change neither the root nor the size.
        Ok(s.root() == t.root()
            && s.size() == t.size()
            && (s == t || self.class(s)? == self.class(t)?))
    }

    /// Calls `found` on each extension of `sigma` that matches every pattern to its term, until it returns true.
    fn solve(
        &self,
        problems: &[(&Term, Term)],
        sigma: &Subst,
        found: &mut Receiver,
    ) -> Result<bool, Stop> {
        self.budget.spend(problems.len() + 4, NODE_VISIT)?;
        let [(pattern, term), rest @ ..] = problems else {
            return found(sigma);
        };
        let f = match pattern {
            Term::Var(x) => {
                return match sigma.get(*x) {
                    Some(bound) if self.equates(bound, term)? => self.solve(rest, sigma, found),
                    Some(_) => Ok(false),
                    None => {
                        self.budget.spend(sigma.iter().count(), NODE_VISIT)?;
                        let mut wider = sigma.clone();
                        wider.bind(*x, term.clone());
                        self.solve(rest, &wider, found)
                    }
                };
            }
            Term::App(app) if term.root() == Some(app.symbol) => app.symbol,
            Term::App(_) => return Ok(false),
        };
        let has_axioms = |term: &Term| term.root().is_some_and(|f| self.theory.0.contains_key(&f));
        if !has_axioms(pattern) {
            let args = pattern.args().iter().zip(term.args().iter().cloned());
            let mut all: Vec<_> = args.chain(rest.iter().cloned()).collect();
            // Patterns without axioms go first: they match in at most one way, and may bind variables of
            // the others.
            all.sort_by_key(|(pattern, _)| has_axioms(pattern));
            return self.solve(&all, sigma, found);
        }
        let [patterns, operands] = [*pattern, term].map(|it| self.theory.operands(f, it));
        self.budget
            .spend(patterns.len() + operands.len(), NODE_VISIT)?;
        let mut go_on = |sigma: &Subst| self.solve(rest, sigma, found);
        match self.theory.is_commutative(f) {
            true => self.share_out(f, &patterns, &operands, sigma, &mut go_on),
            false => self.cut_up(f, &patterns, &operands, sigma, &mut go_on),
        }
    }

    /// Matches each pattern to consecutive operands of `f`, which is associative but not commutative.
    fn cut_up(
        &self,
        f: Symbol,
        patterns: &[&Term],
        operands: &[&Term],
        sigma: &Subst,
        found: &mut Receiver,
    ) -> Result<bool, Stop> {
        let [pattern, others @ ..] = patterns else {
            return Ok(operands.is_empty() && found(sigma)?);
        };
        let most = operands.len().saturating_sub(others.len());
        let most = if pattern.is_var() { most } else { most.min(1) };
        let mut run: Option<Term> = None;
        for (i, &next) in operands[..most].iter().enumerate() {
            self.budget.spend(2, NODE_VISIT)?;
            let longer = run
                .take()
                .map_or(next.clone(), |run| Term::app(f, [run, next.clone()]));
            let (run, left) = (run.insert(longer), &operands[i + 1..]);
            let mut go_on = |sigma: &Subst| self.cut_up(f, others, left, sigma, found);
            if others.is_empty() == left.is_empty()
                && self.solve(&[(pattern, run.clone())], sigma, &mut go_on)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Matches each pattern to a sub-multiset of the operands of `f`, which is commutative.
    fn share_out(
        &self,
        f: Symbol,
        patterns: &[&Term],
        operands: &[&Term],
        sigma: &Subst,
        found: &mut Receiver,
    ) -> Result<bool, Stop> {
        if patterns.is_empty() || patterns.len() > operands.len() {
            return Ok(patterns.len() == operands.len() && found(sigma)?);
        }
        self.budget
            .spend(patterns.len().pow(2) + operands.len(), NODE_VISIT / 4)?;
        let copies = |pattern: &Term| patterns.iter().filter(|it| **it == pattern).count();
        let choice = |&i: &usize| match patterns[i].as_var() {
            Some(x) if sigma.get(x).is_some() => (0, Reverse(0)),
            None => (1, Reverse(0)),
            Some(_) => (2, Reverse(copies(patterns[i]))),
        };
        let first = (0..patterns.len()).min_by_key(choice).unwrap_or(0);
        let (pattern, others) = (patterns[first], without(patterns, &[first]));
        // Matches the pattern to the operands with these indices, and goes on with the others.
        let mut give = |taken: &[usize]| {
            self.budget.spend(taken.len(), 2 * NODE_VISIT)?;
            let parts = taken.iter().map(|&i| operands[i].clone());
            let Some(part) = parts.reduce(|s, t| Term::app(f, [s, t])) else {
                return Ok(false);
            };
            self.solve(&[(pattern, part)], sigma, &mut |sigma| {
                self.budget.spend(operands.len(), NODE_VISIT / 4)?;
                self.share_out(f, &others, &without(operands, taken), sigma, found)
            })
        };
        let is_associative = self.theory.is_associative(f);
        match pattern
            .as_var()
            .filter(|_| is_associative)
            .map(|x| sigma.get(x))
        {
            // The pattern takes one operand, and of equal ones only the first need be tried.
            None => {
                let (mut tried, mut last) = (Set::default(), None);
                for (i, &operand) in operands.iter().enumerate() {
                    if !pattern.is_var() && pattern.root() != operand.root() {
                        continue;
                    }
                    // Computing a class traverses the term, so it waits until there is a second candidate.
                    if let Some(last) = last.replace(operand) {
                        tried.insert(self.class(last)?);
                        if tried.contains(&self.class(operand)?) {
                            continue;
                        }
                    }
                    if give(&[i])? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            Some(Some(bound)) => {
                let (mut groups, mut taken) = (self.groups(operands)?, Vec::new());
                for wanted in self.theory.operands(f, bound) {
                    match groups.get_mut(&self.class(wanted)?).and_then(Vec::pop) {
                        Some(i) => taken.push(i),
                        None => return Ok(false),
                    }
                }
                taken.sort_unstable();
                give(&taken)
            }
            Some(None) if others.is_empty() => give(&Vec::from_iter(0..operands.len())),
            // Each copy of the variable takes the same number from each group of equal operands.
            Some(None) => {
                let (groups, copies) = (self.groups(operands)?, copies(pattern));
                let most: Vec<usize> = groups.values().map(|it| it.len() / copies).collect();
                // If no other pattern remains to match the rest, the variable must take as many operands as
                // it can.
                let mut counts = match copies == patterns.len() {
                    true => most.clone(),
                    false => vec![0; most.len()],
                };
                loop {
                    self.budget.spend(most.len(), NODE_VISIT / 4)?;
                    let shares = groups.values().zip(&counts);
                    let mut taken: Vec<usize> = shares
                        .flat_map(|(group, &n)| &group[..n])
                        .copied()
                        .collect();
                    taken.sort_unstable();
                    if give(&taken)? {
                        return Ok(true);
                    }
                    let Some(i) = (0..most.len()).find(|&i| counts[i] < most[i]) else {
                        return Ok(false);
                    };
                    counts[..i].fill(0);
                    counts[i] += 1;
                }
            }
        }
    }

    /// The indices of the operands, by class.
    fn groups(&self, operands: &[&Term]) -> Result<OrderedMap<Class, Vec<usize>>, Stop> {
        self.budget.spend(operands.len(), 2 * NODE_VISIT)?;
        let mut groups: OrderedMap<Class, Vec<usize>> = OrderedMap::default();
        for (i, operand) in operands.iter().enumerate() {
            groups.entry(self.class(operand)?).or_default().push(i);
        }
        Ok(groups)
    }
}

/// `terms` without those at `indices`, which must be sorted.
fn without<'a>(terms: &[&'a Term], indices: &[usize]) -> Vec<&'a Term> {
    let kept = (0..terms.len()).filter(|i| indices.binary_search(i).is_err());
    kept.map(|i| terms[i]).collect()
}

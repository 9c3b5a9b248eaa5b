//! Evaluates a term for all values of its variables at once.
//!
//! A call of an unfolded function branches into a *path* for each of its rules, and one on which no rule surely
//! fits. Any other call gets a new unknown for its result, of which its lemma is assumed. Whatever normal form an
//! instance of the term has, its meaning is the value on one of the paths, provided that the lemmas hold for the
//! calls that were evaluated on the way.

use super::claim::Claim;
use super::linear::Linear;
use super::model::Model;
use super::paths::{Call, Path, Reason, Value};
use crate::budget::{Budget, NODE_VISIT, Stop, afford, at_most};
use crate::stack;
use crate::trs::{OrderedSet, Rule, Symbol, Term, Trs, Var, critical_pairs};
use std::rc::Rc;

/// The most paths through one term.
const MAX_PATHS: usize = 1_000;
const MAX_UNKNOWNS: usize = 200;
const BYTES_PER_CELL: usize = 400;

pub type Bindings = Vec<(Var, Value)>;
/// Each path with what was computed on it.
pub type Paths<T> = Vec<(Path, T)>;

pub struct Evaluator<'a> {
    pub model: &'a Model,
    pub trs: &'a Trs,
    pub budget: &'a Budget,
    /// The functions whose calls have only one normal form, since the rules that they can reach have no
    /// critical pair with different sides.
    deterministic: OrderedSet<Symbol>,
}

/// The functions that the rules of `start` can reach, with those.
pub fn reachable(start: impl IntoIterator<Item = Symbol>, trs: &Trs) -> OrderedSet<Symbol> {
    let (mut all, mut done) = (OrderedSet::from_iter(start), 0);
    all.retain(|&f| trs.is_defined(f));
    while let Some(&f) = all.get_index(done) {
        let called = trs
            .rules_of(f)
            .iter()
            .flat_map(|&i| trs.rules()[i].rhs.symbols());
        all.extend(called.filter(|&g| trs.is_defined(g)));
        done += 1;
    }
    all
}

pub fn rules_of<'a>(
    functions: impl IntoIterator<Item = &'a Symbol>,
    trs: &'a Trs,
) -> impl Iterator<Item = &'a Rule> {
    let indices = functions.into_iter().flat_map(|&f| trs.rules_of(f));
    indices.map(|&i| &trs.rules()[i])
}

impl<'a> Evaluator<'a> {
    pub fn new(model: &'a Model, trs: &'a Trs, budget: &'a Budget) -> Result<Self, Stop> {
        let mut deterministic = reachable(model.lemmas.keys().chain(&model.unfolded).copied(), trs);
        let rules = Trs::new(rules_of(&deterministic, trs).cloned());
        if !critical_pairs(&rules, budget)?.is_empty() {
            deterministic.clear();
        }
        Ok(Self {
            model,
            trs,
            budget,
            deterministic,
        })
    }

    /// The values of `terms` on each path that continues `path`. `is_real` says that the terms are really
    /// evaluated. The right side of an unfolded function may only give a meaning to a stuck call.
    pub fn all(
        &self,
        terms: &[Term],
        is_regarded: impl Fn(usize) -> bool,
        (bindings, is_real): (&Bindings, bool),
        path: Path,
    ) -> Result<Paths<Vec<Value>>, Stop> {
        let mut paths = vec![(path, Vec::new())];
        for (i, term) in terms.iter().enumerate() {
            for (mut path, before) in std::mem::take(&mut paths) {
                let results = match is_regarded(i) {
                    true => self.one(term, (bindings, is_real), path)?,
                    false => {
                        let value = path.value(shown(term, bindings), Linear::arbitrary());
                        vec![(path, value)]
                    }
                };
                let longer = |(path, value)| (path, [&before[..], &[value]].concat());
                paths.extend(results.into_iter().map(longer));
                at_most(paths.len(), MAX_PATHS)?;
            }
        }
        Ok(paths)
    }

    pub fn one(
        &self,
        term: &Term,
        (bindings, is_real): (&Bindings, bool),
        path: Path,
    ) -> Result<Paths<Value>, Stop> {
        let Some(f) = term.root() else {
            // The variable condition holds, so only a pattern that was not taken apart leaves one unbound.
            let bound = bindings.iter().find(|(x, _)| Some(*x) == term.as_var());
            return Ok(vec![(path, bound.ok_or(Stop::TooLarge)?.1.clone())]);
        };
        at_most(path.unknowns, MAX_UNKNOWNS)?;
        if stack::is_nearly_full() {
            return Err(Stop::TooLarge);
        }
        let is_shared = is_real && (!self.trs.is_defined(f) || self.deterministic.contains(&f));
        let mut results = Vec::new();
        for (path, args) in self.all(term.args(), |_| true, (bindings, is_real), path)? {
            self.budget.spend(16 + path.known.len() / 16, NODE_VISIT)?;
            let key = Vec::from_iter(args.iter().map(|arg| arg.identity));
            if let Some(known) = path
                .known
                .iter()
                .find(|it| is_shared && it.0 == f && it.1 == key)
            {
                let value = known.2.clone();
                results.push((path, value));
                continue;
            }
            for (mut path, mut value) in self.apply(f, args, path)? {
                // A stuck call may mean the same as one of its arguments, but is another term.
                value.identity = path.identity();
                path.known
                    .extend(is_shared.then(|| Rc::new((f, key.clone(), value.clone()))));
                afford((results.len() + 1) * path.cells.len(), BYTES_PER_CELL)?;
                results.push((path, value));
            }
            at_most(results.len(), MAX_PATHS)?;
        }
        Ok(results)
    }

    fn apply(&self, f: Symbol, args: Vec<Value>, mut path: Path) -> Result<Paths<Value>, Stop> {
        let call = Term::app(f, args.iter().map(|arg| arg.term.clone()));
        if !self.trs.is_defined(f) {
            let value = path.value(call, self.sum(f, &args, &path));
            Rc::make_mut(&mut path.cells[value.cell])
                .parts
                .push((f, args.into()));
            return Ok(vec![(path, value)]);
        }
        if !self.model.unfolded.contains(&f) {
            let value = path.unknown(call);
            let values = args.into_iter().chain([value.clone()]).collect();
            path.calls.push(Call { symbol: f, values });
            return Ok(vec![(path, value)]);
        }
        let (mut results, mut misfits) = (Vec::new(), Vec::new());
        for Rule { lhs, rhs, .. } in rules_of([&f], self.trs) {
            if let Some((path, bindings)) = self.matched(lhs, &args, &path)? {
                results.extend(self.one(rhs, (&bindings, false), path)?);
            }
            let demands =
                Vec::from_iter(lhs.args().iter().map(|it| self.model.demand(it, self.trs)));
            if lhs.is_linear() && demands.iter().all(|it| it.is_sure) {
                let fits = demands
                    .iter()
                    .zip(&args)
                    .map(|(it, arg)| it.on(path.size(arg)));
                misfits.push(Claim::All(fits.collect()).negated());
            }
        }
        path.assume(Claim::All(misfits), Reason::Stuck(call.clone()));
        if path.is_possible(self.budget)? {
            let value = path.value(call, Linear::constant(0));
            results.push((path, value));
        }
        Ok(results)
    }

    fn sum(&self, constructor: Symbol, args: &[Value], path: &Path) -> Linear {
        let size = self.model.size(constructor);
        let weight = Linear::constant(size.weight.into());
        (size.counted.iter()).fold(weight, |sum, &i| sum.plus(1, path.size(&args[i])))
    }

    /// Continues `path` with the assumption that `args` match the arguments of `lhs`, unless they cannot.
    pub fn matched(
        &self,
        lhs: &Term,
        args: &[Value],
        path: &Path,
    ) -> Result<Option<(Path, Bindings)>, Stop> {
        self.budget
            .spend(8 * lhs.size() + path.cells.len() / 2, NODE_VISIT)?;
        let (mut path, mut bindings) = (path.clone(), Bindings::new());
        for (pattern, arg) in lhs.args().iter().zip(args) {
            let mut claims = Vec::new();
            self.bind(pattern, arg, &mut bindings, &mut claims, &mut path)?;
            if !claims.is_empty() {
                let reason = Reason::Matches(arg.term.clone(), shown(pattern, &bindings));
                path.assume(Claim::All(claims), reason);
            }
        }
        Ok(path.is_possible(self.budget)?.then_some((path, bindings)))
    }

    fn bind(
        &self,
        pattern: &Term,
        value: &Value,
        bindings: &mut Bindings,
        claims: &mut Vec<Claim>,
        path: &mut Path,
    ) -> Result<(), Stop> {
        at_most(path.unknowns, MAX_UNKNOWNS)?;
        let Some(c) = pattern.root() else {
            match bindings.iter().find(|(x, _)| Some(*x) == pattern.as_var()) {
                Some((_, first)) => claims.push(Claim::equal(path.size(first), path.size(value))),
                None => bindings.extend(pattern.as_var().map(|x| (x, value.clone()))),
            }
            return Ok(());
        };
        let parts = self.parts(c, pattern, value, path);
        if !self.trs.is_defined(c) {
            claims.push(Claim::equal(path.size(value), &self.sum(c, &parts, path)));
            claims.extend(
                parts
                    .iter()
                    .map(|part| Claim::Natural(path.size(part).clone())),
            );
        }
        let mut below = pattern.args().iter().zip(parts.iter());
        below.try_for_each(|(pattern, part)| self.bind(pattern, part, bindings, claims, path))
    }

    /// The parts of `value` as a term with the root `c`. Those of a stuck call are unknown.
    fn parts(&self, c: Symbol, pattern: &Term, value: &Value, path: &mut Path) -> Rc<[Value]> {
        let cell = path.cells[value.cell].clone();
        let is_constructor = !self.trs.is_defined(c);
        if let Some((_, parts)) = cell
            .parts
            .iter()
            .find(|(root, _)| is_constructor && *root == c)
        {
            return parts.clone();
        }
        let size = self.model.size(c);
        let part = |(i, pattern): (usize, &Term)| {
            let term = path.stand_in(pattern);
            match size.counted == [i] {
                true => path.value(term, cell.size.shifted(-i64::from(size.weight))),
                false => path.unknown(term),
            }
        };
        let parts: Rc<[Value]> = pattern.args().iter().enumerate().map(part).collect();
        Rc::make_mut(&mut path.cells[value.cell])
            .parts
            .push((c, parts.clone()));
        parts
    }

    /// The paths on which a call is an instance of `lhs`, with its arguments and the values of the variables.
    pub fn start(&self, lhs: &Term) -> Result<(Paths<Vec<Value>>, Bindings), Stop> {
        let (mut path, vars) = (Path::default(), lhs.var_set());
        at_most(vars.len(), MAX_UNKNOWNS)?;
        let bindings = Vec::from_iter(vars.into_iter().map(|x| (x, path.unknown(Term::Var(x)))));
        // The arguments are normal forms, so evaluating them gives their meanings.
        Ok((
            self.all(lhs.args(), |_| true, (&bindings, true), path)?,
            bindings,
        ))
    }
}

fn shown(term: &Term, bindings: &Bindings) -> Term {
    let value = |x| bindings.iter().find(|(y, _)| x == *y);
    term.map_vars(&mut |x| value(x).map(|(_, value)| value.term.clone()))
}

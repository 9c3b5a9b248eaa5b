//! Turns a loop of a program into the one that its author would look for: that of the smallest call on values.

use super::run::Run;
use super::{Loop, running, substitution};
use crate::budget::{Budget, MILLISECOND, Work};
use crate::problem::Question;
use crate::trs::{Map, OrderedSet, Rule, Subst, Symbol, Term, Trs, Var};
use petgraph::unionfind::UnionFind;

/// The work that may go into a plainer loop, once one is known.
const LIMIT: Work = MILLISECOND;
/// A call on values may have this many symbols more than the start of the loop that it replaces.
const SLACK: usize = 4;
/// In symbols. A larger system is no program that someone has typed.
const MAX_PROGRAM: usize = 2_000;

/// Whether `term` has no defined symbol.
fn is_value(term: &Term, trs: &Trs) -> bool {
    term.symbols().all(|f| !trs.is_defined(f))
}

fn is_call_on_values(term: &Term, trs: &Trs) -> bool {
    !term.args().is_empty() && term.args().iter().all(|arg| is_value(arg, trs))
}

/// Whether the rules define functions by cases on values, and some value is ground.
fn is_program(trs: &Trs) -> bool {
    let mut patterns = trs.rules().iter().flat_map(|rule| rule.lhs.args());
    trs.size() <= MAX_PROGRAM
        && !trs.has_pairs()
        && patterns.all(|it| is_value(it, trs))
        && constants(trs).next().is_some()
}

fn constants(trs: &Trs) -> impl Iterator<Item = Symbol> {
    let symbols = trs.signature().iter().copied();
    symbols.filter(|&f| f.arity() == 0 && !trs.is_defined(f))
}

/// The loop of the smallest call, if `input` is a program and a short search finds one. Otherwise `found`.
/// `is_smallest` says that `found` already comes from running.
pub fn as_call(found: Loop, is_smallest: bool, input: &Question) -> Loop {
    let (trs, round) = (&*input.trs, &found.round);
    if !is_program(trs) {
        return found;
    }
    // One step that computes nothing is as plain as a loop can be.
    let sigma = substitution(round, &found.position).unwrap_or_default();
    if round.steps.len() == 1 && !found.descends && sigma.iter().all(|(_, it)| is_value(it, trs)) {
        return marked(found, trs);
    }
    let budget = Budget::unlimited().turn(LIMIT);
    let smaller = (!is_smallest).then(|| {
        let limit = round.start.size() + SLACK;
        running::search(&callers(&found, trs), limit, input, &budget).ok()?
    });
    let found = smaller.flatten().unwrap_or(found);
    let call = smallest_instance(&found.round.start, trs);
    let is_other_call = call != found.round.start && call.is_ground();
    let ground = is_other_call.then(|| Run::new(&call, &[], input, &budget).find_loop().ok()?);
    marked(ground.flatten().unwrap_or(found), trs)
}

fn marked(found: Loop, trs: &Trs) -> Loop {
    Loop {
        is_call: is_call_on_values(&found.round.start, trs),
        ..found
    }
}

/// The left sides of the steps that lead to the next round, without those that only compute its arguments.
fn callers(found: &Loop, trs: &Trs) -> OrderedSet<Term> {
    let steps = found.round.steps.iter();
    let leading = steps.filter(|step| found.position.starts_with(&step.position));
    let rules = leading.flat_map(|step| step.rule.lhs.root().map_or(&[][..], |f| trs.rules_of(f)));
    rules.map(|&i| trs.rules()[i].lhs.clone()).collect()
}

/// The types that the rules suggest: which arguments and results of symbols hold the same values.
struct Types<'a> {
    trs: &'a Trs,
    /// For each symbol, the index of its result. Those of its arguments follow.
    slots: Map<Symbol, usize>,
    classes: UnionFind<usize>,
}

impl<'a> Types<'a> {
    fn of(trs: &'a Trs) -> Self {
        let (mut slots, mut count) = (Map::default(), 0);
        for &f in trs.signature() {
            slots.insert(f, count);
            count += 1 + f.arity();
        }
        let classes = UnionFind::new(count);
        let mut types = Self {
            trs,
            slots,
            classes,
        };
        for rule in trs.rules() {
            let (mut vars, mut terms) = (Map::default(), rule.terms());
            while let Some((left, right)) = terms.next().zip(terms.next()) {
                let result = types.visit(left, None, &mut vars);
                types.visit(right, result, &mut vars);
            }
        }
        types
    }

    /// A function that only selects a part of its arguments, as `if` does, may be used at several types.
    fn slot(&self, f: Symbol) -> Option<usize> {
        let rules = self.trs.rules_of(f);
        let selects = |&i: &usize| {
            matches!(
                self.trs.rules()[i],
                Rule {
                    rhs: Term::Var(_),
                    ..
                }
            )
        };
        let is_polymorphic = !rules.is_empty() && rules.iter().all(selects);
        self.slots.get(&f).copied().filter(|_| !is_polymorphic)
    }

    /// Gives `term` the `expected` type, and returns its own.
    fn visit(
        &mut self,
        term: &Term,
        expected: Option<usize>,
        vars: &mut Map<Var, usize>,
    ) -> Option<usize> {
        let own = match term {
            Term::Var(x) => match expected {
                Some(slot) => Some(*vars.entry(*x).or_insert(slot)),
                None => vars.get(x).copied(),
            },
            Term::App(app) => self.slot(app.symbol),
        };
        for (i, arg) in term.args().iter().enumerate() {
            self.visit(arg, own.map(|result| result + 1 + i), vars);
        }
        if let Some((own, expected)) = own.zip(expected) {
            self.classes.union(own, expected);
        }
        own
    }
}

/// `call` with a constant of the right type for each variable that has one.
fn smallest_instance(call: &Term, trs: &Trs) -> Term {
    if call.is_ground() {
        return call.clone();
    }
    let (mut types, mut vars) = (Types::of(trs), Map::default());
    types.visit(call, None, &mut vars);
    let value = |x: Var| {
        let slot = *vars.get(&x)?;
        let constant = constants(trs).find(|c| types.classes.equiv(types.slots[c], slot))?;
        Some((x, Term::app(constant, [])))
    };
    let values: Subst = call.var_set().into_iter().filter_map(value).collect();
    values.apply(call)
}

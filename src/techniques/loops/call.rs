//! Turns a loop of a program into the one that its author would look for: that of the smallest call on values.

use super::run::Run;
use super::{Loop, running, substitution};
use crate::budget::{Budget, MILLISECOND, Work};
use crate::problem::Question;
use crate::trs::{OrderedMap, OrderedSet, Sorts, Subst, Symbol, Term, Trs};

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

/// `call` with a constant of the right sort for each variable that has one.
fn smallest_instance(call: &Term, trs: &Trs) -> Term {
    if call.is_ground() {
        return call.clone();
    }
    let (sorts, mut values) = (Sorts::of_program(trs), OrderedMap::default());
    for part in call.subterms() {
        let wanted = part.root().map_or(&[][..], |f| sorts.arguments(f));
        for (arg, &sort) in part.args().iter().zip(wanted) {
            let constant = || constants(trs).find(|&c| sorts.result(c) == Some(sort));
            values.extend(
                arg.as_var()
                    .and_then(|x| Some((x, Term::app(constant()?, [])))),
            );
        }
    }
    Subst::from_iter(values).apply(call)
}

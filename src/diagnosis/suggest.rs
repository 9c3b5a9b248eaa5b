//! The changes that are worth a trial, given the rules to blame. They are guesses, from the shape of the rules.

use super::Change;
use crate::input::Syntax;
use crate::problem::{Question, QuestionKind, RewriteStrategy};
use crate::techniques::Disproof;
use crate::trs::{Axioms, Bank, OrderedMap, OrderedSet, Rule, Set, Symbol, Term, Trs, matching};

/// Only this many of the blamed rules are changed.
const MAX_RULES: usize = 40;
/// Only this many ways to freeze arguments are suggested.
const MAX_FREEZES: usize = 12;
/// A longer cycle is no set of equations that its author meant.
const MAX_WEAKENED: usize = 2;
/// The limits on rewriting one side of a rule, to see whether the other rules imply it.
const MAX_STEPS: usize = 100;
const MAX_SIZE: usize = 1_000;

/// Those that keep most of the meaning come first. Among equals, they are in the order of `blamed`.
pub fn changes(
    question: &Question,
    syntax: Syntax,
    blamed: &[Rule],
    disproof: Option<&dyn Disproof>,
) -> Vec<Change> {
    let (trs, blamed) = (&*question.trs, &blamed[..blamed.len().min(MAX_RULES)]);
    let (kind, mut changes) = (question.kind(), Vec::new());
    if matches!(kind, QuestionKind::Full | QuestionKind::Equational) {
        changes.extend(theories(question, blamed));
    }
    changes.extend(blamed.iter().filter_map(|rule| reversal(trs, rule)));
    let is_full = kind == QuestionKind::Full;
    changes.extend(is_full.then_some(Change::Strategy(RewriteStrategy::Innermost)));
    let can_freeze = (is_full || kind == QuestionKind::ContextSensitive) && syntax != Syntax::Srs;
    let mut lazier = match can_freeze {
        true => freezes(question, blamed, disproof),
        false => Vec::new(),
    };
    // Without a loop to point at an argument, freezing seldom works, and its trials would hold up the others.
    if let Some(disproof) = disproof {
        changes.append(&mut lazier);
        let can_be_relative = is_full || kind == QuestionKind::Relative;
        changes.extend(weakening(question, disproof).filter(|_| can_be_relative));
    }
    changes.extend(blamed.iter().map(|rule| Change::SwitchOff {
        rule: rule.clone(),
        is_implied: is_implied(trs, rule),
    }));
    changes.append(&mut lazier);
    changes.extend(is_full.then_some(Change::Strategy(RewriteStrategy::Outermost)));
    // The other changes give a kind of rewriting whose confluence we do not decide.
    let is_plain = |it: &Change| matches!(it, Change::Reverse { .. } | Change::SwitchOff { .. });
    changes.retain(|it| is_plain(it) || !question.goal().includes_confluence());
    changes
}

fn reversal(trs: &Trs, rule: &Rule) -> Option<Change> {
    let reversed = rule.reversed();
    let is_variant = |other: &&Rule| {
        other.size() == reversed.size()
            && other.numbered(Bank::Subject) == reversed.numbered(Bank::Subject)
    };
    if !rule.conditions().is_empty() || reversed.violates_variable_condition() {
        return None;
    }
    let others = trs.rules_of(reversed.lhs.root()?).iter();
    let twin = others.map(|&i| &trs.rules()[i]).find(is_variant);
    (twin != Some(rule)).then(|| Change::Reverse {
        rule: rule.clone(),
        twin: twin.cloned(),
    })
}

/// Rules that go round in a cycle, such as one that permutes a list, can serve as equations. If a term grows
/// in each round, calling the steps weak would only hide that.
fn weakening(question: &Question, disproof: &dyn Disproof) -> Option<Change> {
    let witness = disproof.witness()?;
    let (start, end) = (&witness.round.start, witness.round.end());
    let is_cycle = witness.repeats && witness.position.is_empty() && start.size() == end.size();
    let rules = witness.rules(question).into_iter();
    let strict = Vec::from_iter(rules.filter(|rule| !rule.is_weak()).cloned());
    let is_sound = !strict.iter().any(Rule::violates_variable_condition);
    (is_cycle && is_sound && strict.len() <= MAX_WEAKENED).then_some(Change::Weaken(strict))
}

/// The operands of nested applications of `f`, from left to right.
fn operands<'a>(term: &'a Term, f: Symbol, all: &mut Vec<&'a Term>) {
    match term.root() == Some(f) {
        true => term.args().iter().for_each(|arg| operands(arg, f, all)),
        false => all.push(term),
    }
}

/// The axioms that `rule` states, if it only regroups or permutes two or three variables below a binary symbol.
fn axioms_of(rule: &Rule) -> Option<(Symbol, Axioms)> {
    let f = rule.lhs.root().filter(|f| f.arity() == 2)?;
    let is_small = rule.lhs.size() <= 5 && rule.rhs.size() == rule.lhs.size();
    (is_small && rule.lhs != rule.rhs && rule.lhs.is_linear() && rule.rhs.is_linear())
        .then_some(())?;
    let (mut left, mut right) = (Vec::new(), Vec::new());
    operands(&rule.lhs, f, &mut left);
    operands(&rule.rhs, f, &mut right);
    let permutes = left.iter().all(|it| it.is_var() && right.contains(it));
    let axioms = match left.len() {
        2 => Axioms::C,
        _ if left == right => Axioms::A,
        _ => Axioms::AC,
    };
    permutes.then_some((f, axioms))
}

/// Axioms are declared only if rules state them, so the equations stay the same. Commutativity alone comes
/// first. Beside it, a rule for associativity loops, so both together come next.
fn theories(question: &Question, blamed: &[Rule]) -> Vec<Change> {
    let stated = blamed.iter().filter_map(axioms_of).map(|(f, _)| f);
    let mut changes = Vec::new();
    for symbol in stated.collect::<OrderedSet<_>>() {
        let own = question.trs.rules_of(symbol).iter();
        let own = own.map(|&i| &question.trs.rules()[i]);
        let own = Vec::from_iter(own.filter_map(|rule| Some((rule, axioms_of(rule)?.1))));
        let declared = question.theory().and_then(|it| it.0.get(&symbol));
        let has = |wanted| own.iter().any(|it| it.1 == wanted) || declared == Some(&wanted);
        for axioms in [Axioms::C, Axioms::A, Axioms::AC] {
            let follows = |it: &&(&Rule, Axioms)| axioms == Axioms::AC || it.1 == axioms;
            let replaced = Vec::from_iter(own.iter().filter(follows).map(|it| it.0.clone()));
            let is_stated = match axioms {
                Axioms::AC => has(Axioms::C) && has(Axioms::A),
                _ => has(axioms) && declared.is_none(),
            };
            if is_stated && replaced.iter().any(|rule| blamed.contains(rule)) {
                changes.push(Change::Theory {
                    symbol,
                    axioms,
                    replaced,
                });
            }
        }
    }
    changes
}

/// The arguments that lie above a call in a blamed rule, or above a step of the disproof.
fn arguments_above_calls(
    trs: &Trs,
    blamed: &[Rule],
    disproof: Option<&dyn Disproof>,
) -> OrderedMap<Symbol, OrderedSet<usize>> {
    let mut arguments: OrderedMap<Symbol, OrderedSet<usize>> = OrderedMap::default();
    let mut add_path = |mut term: &Term, position: &[usize]| {
        for &i in position {
            let Some((f, arg)) = term.root().zip(term.args().get(i)) else {
                return;
            };
            arguments.entry(f).or_default().insert(i);
            term = arg;
        }
    };
    if let Some(witness) = disproof.and_then(|it| it.witness()) {
        add_path(witness.round.end(), witness.position);
        for (i, step) in witness.round.steps.iter().enumerate() {
            add_path(witness.round.term(i), &step.position);
        }
        return arguments;
    }
    for rule in blamed.iter().filter(|rule| rule.rhs.size() <= MAX_SIZE) {
        rule.rhs.visit(&mut |position, part| {
            if part.root().is_some_and(|f| trs.is_defined(f)) {
                add_path(&rule.rhs, position);
            }
        });
    }
    arguments
}

/// Freezing an argument that no left side looks into blocks no match, so those come first. If the rules of a
/// symbol choose between several such arguments, as those of `if` do, they are frozen together.
fn freezes(question: &Question, blamed: &[Rule], disproof: Option<&dyn Disproof>) -> Vec<Change> {
    let (trs, mut ranked) = (&question.trs, Vec::new());
    for (f, arguments) in arguments_above_calls(trs, blamed, disproof) {
        let own = || trs.rules_of(f).iter().map(|&i| &trs.rules()[i].lhs);
        let is_passed_on = |i: &usize| own().all(|lhs| lhs.args()[*i].is_var());
        let active = || (0..f.arity()).filter(|&i| question.is_active(f, i));
        let branches = Vec::from_iter(active().filter(is_passed_on));
        let has_branches = (2..f.arity()).contains(&branches.len());
        if has_branches && branches.iter().any(|i| arguments.contains(i)) {
            ranked.push((0, Change::Freeze(f, branches)));
        }
        let above = Vec::from_iter(active().filter(|i| arguments.contains(i)));
        for i in &above {
            let rank = if is_passed_on(i) { 1 } else { 2 };
            ranked.push((rank, Change::Freeze(f, vec![*i])));
        }
        if above.len() > 1 {
            ranked.push((3, Change::Freeze(f, above)));
        }
    }
    ranked.sort_by_key(|(rank, _)| *rank);
    let changes = ranked.into_iter().map(|(_, change)| change);
    changes.take(MAX_FREEZES).collect()
}

/// A sufficient test that the equation of `rule` follows from the other rules: they rewrite both its sides to
/// one term.
fn is_implied(trs: &Trs, rule: &Rule) -> bool {
    let step = |term: &Term| {
        let mut places = term.outermost_first();
        let other = places.find_map(|part| {
            let rules = trs.rules_of(part.root()?).iter().map(|&i| &trs.rules()[i]);
            let mut others = rules.filter(|it| *it != rule && it.conditions().is_empty());
            others.find(|it| it.extra_var().is_none() && matching(&it.lhs, part).is_some())
        })?;
        let next = other.rewrite(term, places.at());
        next.filter(|it| it.size() <= MAX_SIZE)
    };
    let reducts = |side: &Term| {
        let first = Some(side.clone()).filter(|it| it.size() <= MAX_SIZE);
        std::iter::successors(first, step).take(MAX_STEPS)
    };
    let left: Set<Term> = reducts(&rule.lhs).collect();
    reducts(&rule.rhs).any(|term| left.contains(&term))
}

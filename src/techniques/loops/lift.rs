//! Turns a loop of pairs and rules into a rewrite sequence of the input system.

use super::Loop;
use crate::problem::{Goal, Question};
use crate::trs::{Bank, MAX_TERM_SIZE, Position, RewriteStep, Rule, Sequence, Subst, Term, Trs};

pub enum Move<'a> {
    Pair(&'a Rule),
    Rule(&'a Rule, &'a [usize]),
}

/// The loop of `input` that takes these moves from `start`, if it passes the check. `trs` is `moves_of(input)`.
pub fn lift<'a>(
    start: &Term,
    moves: impl IntoIterator<Item = Move<'a>>,
    input: &Question,
    trs: &Trs,
) -> Option<Loop> {
    // Unifiers, and the contexts that pairs omit, can make the terms of the input system much larger.
    let start = Some(start).filter(|start| start.size() < MAX_TERM_SIZE)?;
    // The pairs of a saved DP problem are rules of the input. Other pairs stand for calls in its rules.
    let call = |side: &Term| {
        if input.goal() == Goal::Finiteness {
            side.clone()
        } else {
            side.unmarked()
        }
    };
    let start = call(&trs.name_vars(start.vars()).apply(start));
    let (mut round, mut hole) = (Sequence::new(start), Position::new());
    for next in moves {
        let (rule, position) = match next {
            Move::Rule(rule, below) => (rule, [&hole, below].concat()),
            Move::Pair(pair) => {
                let Rule { lhs, rhs: call, .. } = pair.map(call);
                let mut rules = trs.rules_of(lhs.root()?).iter().map(|&i| &trs.rules()[i]);
                let rule = rules.find(|rule| {
                    rule.lhs == lhs && rule.is_weak() == pair.is_weak() && rule.rhs.contains(&call)
                })?;
                let position = hole.clone();
                hole.extend(rule.rhs.position_of(&call)?);
                (rule, position)
            }
        };
        round.extend(position, rule, MAX_TERM_SIZE)?;
    }
    if round.steps.iter().all(|step| step.rule.is_weak()) {
        return with_strict_step(&round, &hole, input, trs).or_else(|| {
            let round = instance(&round, &copying(&round, trs)?, trs)?;
            with_strict_step(&round, &hole, input, trs)
        });
    }
    // Under a strategy, most candidates fail this check.
    Loop::checked(round, hole, input)
}

/// A loop needs a strict step. A cycle of weak steps may still create a strict redex in each round.
fn with_strict_step(round: &Sequence, hole: &[usize], input: &Question, trs: &Trs) -> Option<Loop> {
    let mut strict = Vec::new();
    round.end().visit(&mut |at, part| {
        let rules = trs.candidates(part).map(|i| &trs.rules()[i]);
        strict.extend(
            rules
                .filter(|rule| !rule.is_weak())
                .filter_map(|rule| RewriteStep::new(round.end(), at.to_vec(), rule)),
        );
    });
    strict.into_iter().find_map(|step| {
        let mut longer = round.clone();
        longer.steps.push(step);
        Loop::checked(longer, hole.to_vec(), input)
    })
}

/// The substitution that makes a strict redex of a variable that `round` copies.
fn copying(round: &Sequence, trs: &Trs) -> Option<Subst> {
    let count = |term: &Term, x| term.vars().filter(|&y| x == y).count();
    let mut vars = round.start.var_set().into_iter();
    let copied = vars.find(|&x| count(round.end(), x) > count(&round.start, x))?;
    let strict = trs.rules().iter().find(|rule| !rule.is_weak())?;
    Some(Subst::from_iter([(
        copied,
        strict.numbered(Bank::Fresh).lhs,
    )]))
}

fn instance(round: &Sequence, sigma: &Subst, trs: &Trs) -> Option<Sequence> {
    let start = sigma.apply(&round.start);
    let mut instance = Sequence::new(trs.name_vars(start.vars()).apply(&start));
    for step in &round.steps {
        instance.extend(step.position.clone(), &step.rule, MAX_TERM_SIZE)?;
    }
    Some(instance)
}

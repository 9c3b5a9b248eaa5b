//! A loop that the user has found by rewriting. Only its terms are given, so that it outlasts edits and a
//! reordering of the rules. This finds the steps between them. The disproof is an ordinary `Loop`.

use super::loops::Loop;
use super::{
    Choice, Descriptor, Discovery, Disproof, Environment, Found, Miss, Nature, Processor, Replay,
};
use crate::budget::{Budget, NODE_VISIT, Stop, at_most};
use crate::problem::{Problem, Question};
use crate::trs::{OrderedMap, Position, RewriteStep, Rule, Sequence, Term, matching};

/// The most terms that are visited in search of one step modulo a theory.
const MAX_EQUAL_TERMS: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search;

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("own loop", Nature::Disproving, Loop::SCOPE).prominent(true)
    }

    fn label(&self) -> String {
        "loop".into()
    }

    fn search(&self, _: &Problem, environment: &mut Environment) -> Found {
        let Some(Choice::Terms(terms)) = environment.choice else {
            return Err("it needs the terms of a loop".into());
        };
        through(terms, environment.input, environment.budget).map(Discovery::disproof)
    }
}

/// The loop with these terms, if it passes the check for `question`.
pub fn through(terms: &[Term], question: &Question, budget: &Budget) -> Result<Loop, Miss> {
    let mut round = Sequence::new(terms.first().ok_or("the loop has no term")?.clone());
    for next in terms.iter().skip(1) {
        let from = round.end().clone();
        let steps = match step(&from, next, question, budget)? {
            Some(step) => Some(vec![step]),
            None => steps_modulo(&from, next, question, budget)?,
        };
        round
            .steps
            .extend(steps.ok_or("no rule leads from one of its terms to the next")?);
    }
    let mut refusal = "its last term holds no instance of its first";
    for position in positions(round.end(), |part| matching(&round.start, part).is_some()) {
        budget.spend(terms.iter().map(Term::size).sum(), NODE_VISIT)?;
        let found = Loop::new(round.clone(), position);
        match found.refutes(question) {
            Ok(()) => return Ok(found),
            Err(why) => refusal = why,
        }
    }
    Err(refusal.into())
}

fn positions(term: &Term, is_wanted: impl Fn(&Term) -> bool) -> Vec<Position> {
    let mut positions = Vec::new();
    term.visit(&mut |at, part| positions.extend(is_wanted(part).then(|| at.to_vec())));
    positions
}

/// One step from `from` to `to`. Of several, it is one that the question is most likely to count.
fn step(
    from: &Term,
    to: &Term,
    question: &Question,
    budget: &Budget,
) -> Result<Option<RewriteStep>, Stop> {
    let trs = &question.trs;
    let mut places = positions(from, |part| trs.matching_rule(part).is_some());
    if question.is_innermost() {
        places.reverse();
    }
    let mut best: Option<RewriteStep> = None;
    for position in places {
        budget.spend(from.size(), NODE_VISIT)?;
        let is_active = question
            .replacement_map()
            .is_none_or(|map| map.allows(from, &position));
        let candidates = from
            .at(&position)
            .filter(|_| is_active)
            .map(|redex| trs.candidates(redex));
        for i in candidates.into_iter().flatten() {
            let step = RewriteStep {
                position: position.clone(),
                rule: trs.rules()[i].clone(),
                result: to.clone(),
            };
            let rank = |step: &RewriteStep| (step.rule.is_weak(), step.rule.conditions().len());
            if best.as_ref().is_none_or(|best| rank(&step) < rank(best)) && step.follows(from, trs)
            {
                best = Some(step);
            }
        }
    }
    Ok(best)
}

/// One step by a rule, with steps by equations before and after it. The search is breadth first.
fn steps_modulo(
    from: &Term,
    to: &Term,
    question: &Question,
    budget: &Budget,
) -> Result<Option<Vec<RewriteStep>>, Stop> {
    let equations = question.equations();
    if equations.is_empty() {
        return Ok(None);
    }
    // Each term, and whether the rule has been applied, with the entry and the step that led there.
    let mut reached: OrderedMap<(Term, bool), Option<(usize, RewriteStep)>> = OrderedMap::default();
    reached.insert((from.clone(), false), None);
    let mut next = 0;
    while let Some(((term, is_after), _)) = reached.get_index(next) {
        let (term, is_after) = (term.clone(), *is_after);
        if is_after && term == *to {
            let back = std::iter::successors(reached[next].as_ref(), |(i, _)| reached[*i].as_ref());
            let mut steps = Vec::from_iter(back.map(|(_, step)| step.clone()));
            steps.reverse();
            return Ok(Some(steps));
        }
        let rules = question.trs.rules().iter().filter(|_| !is_after);
        let moves: Vec<(&Rule, bool)> = equations
            .iter()
            .map(|it| (it, is_after))
            .chain(rules.map(|it| (it, true)))
            .collect();
        budget.spend(term.size() * moves.len(), NODE_VISIT)?;
        for position in positions(&term, |part| !part.is_var()) {
            for &(rule, is_after) in &moves {
                // Equations keep the size of a term.
                let step = RewriteStep::new(&term, position.clone(), rule);
                if let Some(step) = step.filter(|it| !is_after || it.result.size() == to.size()) {
                    reached
                        .entry((step.result.clone(), is_after))
                        .or_insert(Some((next, step)));
                }
            }
        }
        at_most(reached.len(), MAX_EQUAL_TERMS)?;
        next += 1;
    }
    Ok(None)
}

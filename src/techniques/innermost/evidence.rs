//! The critical pairs with the steps that join them, or the condition of the switch that was not shown.

use crate::budget::{Budget, MILLISECOND, Work};
use crate::document::{Expr, Judgement, Passage, Phrase, phrase};
use crate::problem::Problem;
use crate::text::count;
use crate::trs::{CriticalPair, Joining, NORMALISING_STEPS, Rule, Trs, listed_critical_pairs};

/// The work limit for finding out why the switch was refused.
const WORK: Work = 50 * MILLISECOND;

/// For a problem on which the switch has applied. The work is that of its check, so it needs no limit.
pub fn of_switch(problem: &Problem) -> Vec<Passage> {
    let (trs, budget) = (problem.trs(), Budget::unlimited());
    let lines = |pair: &CriticalPair| {
        let pair = pair.instance(&pair.naming(trs));
        match trs.common_normal_form(&pair, &budget) {
            Ok(Some(paths)) => Judgement::joined(&pair, &paths),
            _ => Judgement::fork(&pair, "not shown to join".into(), Default::default()),
        }
    };
    vec![match listed_critical_pairs(trs, &budget) {
        Ok(pairs) if pairs.is_empty() => Passage::prose(
            "There are none: no left side overlaps another, or itself below the root.",
        ),
        Ok(pairs) => {
            let all = count(pairs.len(), "critical pair");
            let text = format!(
                "The rules have {all}. Each is shown as its peak, the two steps from there, and the steps that join the results."
            );
            Passage::listing(text, &pairs, lines)
        }
        Err(_) => Passage::prose("They are too large to list."),
    }]
}

fn overlapped(pair: &Rule, trs: &Trs) -> Option<Passage> {
    let found = pair.lhs.try_visit(&mut |position, part| {
        let unifier = (!part.is_var()).then(|| trs.unifiers(part).next());
        unifier
            .flatten()
            .map_or(Ok(()), |(i, _)| Err((position.to_vec(), i)))
    });
    let (position, i) = found.err()?;
    let rule = &trs.rules()[i];
    Some(Passage::prose(phrase![
        "The left side of the rule ",
        rule,
        " unifies with the part at ",
        Phrase::position(&position),
        " of ",
        Expr::Marked(pair.lhs.clone(), position.clone(), usize::MAX),
        ", the left side of a pair."
    ]))
}

fn unjoined(pair: &CriticalPair, joining: &Joining) -> Passage {
    let (text, lines) = match joining {
        Joining::Apart(reducts) => {
            let others = |all: &Vec<_>| match &all[1..] {
                [] => vec![Judgement::new(2, "That is a normal form.", Phrase::default())],
                others => {
                    let others = Phrase::join(others.iter().map(Phrase::from), ", ");
                    let claim = phrase!["That reaches only ", others, "."];
vec![Judgement::new(2, claim, Phrase::default())]
                }
            };
            (
                "This critical pair does not join, so the rules are not locally confluent.".into(),
                Judgement::fork(pair, "the sides have no common reduct".into(), reducts.each_ref().map(others)),
            )
        }
        Joining::Joins(paths) => (
            format!(
                "This critical pair joins. But the switch asks that {NORMALISING_STEPS} leftmost innermost steps take both sides to one normal form, and here they do not. The rules may still be locally confluent."
            ),
            Judgement::joined(pair, paths),
        ),
        Joining::Undecided => (
            "The search for a common reduct of this critical pair gave up at its limit. The pair may still join.".into(),
            Judgement::fork(pair, "undecided".into(), Default::default()),
        ),
    };
    Passage::listing(text, [lines], |lines| lines)
}

/// The first overlap with a pair. Otherwise a critical pair that does not join or, if none is found, the
/// first at which the test for local confluence stops.
pub fn of_refusal(problem: &Problem) -> Vec<Passage> {
    let (trs, budget) = (problem.trs(), Budget::unlimited().turn(WORK));
    if let Some(passage) = problem.pairs().iter().find_map(|it| overlapped(it, trs)) {
        return vec![passage];
    }
    let mut first = None;
    for pair in listed_critical_pairs(trs, &budget).unwrap_or_default() {
        match trs.common_normal_form(&pair, &budget) {
            Ok(Some(_)) => continue,
            Ok(None) => {}
            Err(_) => break,
        }
        let pair = pair.instance(&pair.naming(trs));
        match trs.joining(&pair, &budget) {
            apart @ Joining::Apart(_) => return vec![unjoined(&pair, &apart)],
            other => _ = first.get_or_insert_with(|| unjoined(&pair, &other)),
        }
    }
    let gave_up =
        || Passage::prose("The search for the critical pair in question gave up at its limit.");
    vec![first.unwrap_or_else(gave_up)]
}

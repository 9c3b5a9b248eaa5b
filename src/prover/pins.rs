//! Whether the user's pins held. The verdict cannot say, because other techniques step in where a
//! pinned order fails, and a filtering can make a wrong precedence harmless.

use super::Settings;
use crate::budget::{Budget, MILLISECOND, Work};
use crate::document::{Block, Objection};
use crate::orders::{Pin, Pins};
use crate::proof::{Attempt, NodeId, Outcome, Proof, ROOT, Technique};
use crate::techniques::{Environment, Failure, Nature, Notes, Session};
use std::sync::Arc;

/// For the look at the whole system, which the user has not asked to wait for.
const SECOND_LOOK: Work = 100 * MILLISECOND;

#[derive(Clone, Debug)]
pub enum PinReport {
    /// Every search that had to obey them succeeded.
    Held,
    /// No order that obeys them was found for these problems. The failure is the most definite of theirs.
    Failed(Failure, Vec<NodeId>),
    /// No step compares the pinned symbols, and as one LPO for the whole system the pins are wrong.
    Irrelevant(Arc<Objection>),
    /// No search that obeys them came to an end.
    Untested,
}

impl PinReport {
    /// `None` without pins.
    pub(super) fn new(proof: &Proof, settings: &Settings, budget: &Budget) -> Option<Self> {
        let pins = Pins(Some(&settings.lpo.pins).filter(|pins| !pins.is_empty())?);
        let (states, mut pending) = (proof.states(), vec![ROOT]);
        let (mut failed, mut held) = (Vec::new(), Vec::new());
        while let Some(id) = pending.pop() {
            let bound = || {
                proof.nodes[id]
                    .attempts
                    .iter()
                    .filter(|attempt| is_bound(attempt, settings))
            };
            match bound().find_map(Attempt::applied) {
                Some((step, _)) => held.push((id, step)),
                None => failed.extend(
                    bound()
                        .filter_map(failure)
                        .max_by_key(certainty)
                        .map(|it| (id, it)),
                ),
            }
            // The system's own pairs count even where another branch settles it. Other branches do not, since it
            // depends on the threads which of them were begun.
            let attempts = proof.nodes[id].attempts.iter();
            let is_shown = |attempt: &&Attempt| {
                id == ROOT && attempt.technique.nature() == Nature::Routine
                    || proof
                        .decisive(id, &states)
                        .is_some_and(|decisive| std::ptr::eq(decisive, *attempt))
            };
            pending.extend(
                attempts
                    .filter(is_shown)
                    .filter_map(Attempt::applied)
                    .flat_map(|(_, children)| children),
            );
        }
        failed.sort_unstable_by_key(|(id, _)| *id);
        let worst = failed
            .iter()
            .map(|(_, failure)| *failure)
            .max_by_key(certainty);
        failed.retain(|(_, failure)| Some(certainty(failure)) == worst.as_ref().map(certainty));
        let compares_pinned = |block: &Block| match block {
            Block::Precedence { needed, .. } => needed.iter().any(|fact| {
                pins.0.iter().any(|pin| {
                    [fact.greater, fact.smaller]
                        .iter()
                        .all(|f| pin.symbols().contains(f))
                })
            }),
            _ => false,
        };
        let is_used = || {
            held.iter().any(|(id, step)| {
                step.description(&proof.nodes[*id].problem)
                    .parameters
                    .iter()
                    .any(compares_pinned)
            })
        };
        let is_precedence = |pin: &Pin| {
            matches!(
                pin,
                Pin::Greater(..) | Pin::AtLeast(..) | Pin::Equivalent(..)
            )
        };
        Some(if let Some(failure) = worst {
            Self::Failed(failure, failed.into_iter().map(|(id, _)| id).collect())
        } else if !settings.direct
            && pins.0.iter().all(is_precedence)
            && !is_used()
            && let Some(objection) = second_look(proof, settings, budget)
        {
            Self::Irrelevant(objection)
        } else if held.is_empty() && matches!(pins.0, [Pin::Domain(_)]) {
            // A domain alone claims nothing until there are polynomials.
            return None;
        } else if held.is_empty() {
            Self::Untested
        } else {
            Self::Held
        })
    }
}

/// Whether the attempt had to obey the pins of `settings`. A step with an order of its own does not.
fn is_bound(attempt: &Attempt, settings: &Settings) -> bool {
    let request = attempt
        .request
        .and_then(|i| settings.script.requests.get(i));
    attempt.technique.obeys_pins(Pins(&settings.lpo.pins))
        && request.is_none_or(|it| it.typed(super::Own::Order).is_none())
}

/// The pins that an attempt on `node` had to obey, if there are any.
pub fn pins_of(
    attempt: &Attempt,
    proof: &Proof,
    node: NodeId,
    settings: &Settings,
) -> Option<Vec<Pin>> {
    let request = attempt
        .request
        .and_then(|i| settings.script.requests.get(i));
    let own = request
        .and_then(|it| it.pins(proof, node))
        .map(|(pins, _)| pins);
    own.or_else(|| is_bound(attempt, settings).then(|| settings.lpo.pins.clone()))
}

/// A search that was refused has not tested the pins.
fn failure(attempt: &Attempt) -> Option<Failure> {
    match attempt.outcome {
        Outcome::Failed(Failure::Refused(_)) => None,
        Outcome::Failed(failure) => Some(failure),
        _ => None,
    }
}

fn certainty(failure: &Failure) -> u8 {
    match failure {
        Failure::Refused(_) | Failure::Undecided => 0,
        Failure::NotFound => 1,
        Failure::NoneExists(_) | Failure::Broken => 2,
    }
}

/// Why the pins, and not the rules alone, rule out one LPO for the whole system.
fn second_look(proof: &Proof, settings: &Settings, budget: &Budget) -> Option<Arc<Objection>> {
    let mut environment = Environment {
        input: proof.input(),
        options: &settings.lpo,
        budget: &budget.turn(SECOND_LOOK),
        session: &mut Session::default(),
        choice: None,
        notes: Notes::default(),
    };
    Technique::DIRECT_LPO
        .attempt(&proof.nodes[ROOT].problem, &mut environment)
        .err()?;
    environment
        .notes
        .objection
        .filter(|objection| objection.blames_pins)
}

//! What can be seen in the rules without a proof: their critical pairs with what becomes of each, and two findings
//! for programs.

mod cases;
mod convergence;
mod listing;
mod overlap;
mod siblings;
#[cfg(test)]
mod tests;

pub use cases::Finding;
pub use convergence::is_convergent;
pub use listing::Listing;
pub use overlap::{Fate, Overlap};

use crate::budget::{Budget, MILLISECOND, Work};
use crate::problem::{Question, QuestionKind};
use std::sync::Arc;

const FINDINGS_WORK: Work = 500 * MILLISECOND;

#[derive(Clone)]
pub struct Inspection {
    /// Or why there is none.
    pub listing: Result<Listing, String>,
    pub findings: Arc<[Finding]>,
    /// Otherwise some pairs are getting a longer search.
    pub is_finished: bool,
}

impl Inspection {
    pub fn overlaps(&self) -> &[Overlap] {
        self.listing.as_ref().map_or(&[], |it| &it.overlaps)
    }
}

/// Why the steps of `question` are not those of plain rules, if they are not. A strategy is ignored.
fn refusal(question: &Question) -> Option<String> {
    let feature = match question.kind() {
        _ if question.trs.has_conditions() => "conditions",
        _ if question.trs.has_weak_rules() => "weak rules",
        _ if question.trs.has_pairs() => "dependency pairs",
        _ if question.theory().is_some() => "a theory",
        QuestionKind::ContextSensitive => "frozen arguments",
        _ => return None,
    };
    Some(format!(
        "they are defined for plain rules, and this system has {feature}"
    ))
}

/// Unless `seeks_joins`, the pairs are only listed. If some of them need a longer search, `progress` gets the result
/// of the short one.
pub fn inspect(
    question: &Question,
    seeks_joins: bool,
    budget: &Budget,
    progress: &dyn Fn(&Inspection),
) -> Inspection {
    let (trs, refusal) = (&question.trs, refusal(question));
    let is_plain = refusal.is_none() && trs.violation().is_none();
    let findings = is_plain.then(|| cases::findings(trs, &budget.turn(FINDINGS_WORK)));
    let mut inspection = Inspection {
        findings: findings.unwrap_or_default().into(),
        listing: refusal.map_or_else(|| Listing::new(trs, budget), Err),
        is_finished: false,
    };
    for (i, effort) in listing::EFFORTS.iter().enumerate().filter(|_| seeks_joins) {
        if i > 0 && inspection.overlaps().iter().any(Overlap::is_open) {
            progress(&inspection);
        }
        inspection
            .listing
            .iter_mut()
            .for_each(|it| it.examine(trs, effort, budget));
    }
    inspection.is_finished = true;
    inspection
}

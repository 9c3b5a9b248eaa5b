//! Decides whether two terms are equal in the theory of some equations.

use super::check::{MAX_STEPS, Verify};
use super::search::{self, Found, GRACE};
use super::{Completion, Conversion, Ending, History, Open, Progress, Wanted, conversions};
use crate::budget::{Budget, MILLISECOND, Work};
use crate::proof::Verdict;
use crate::trs::{Rule, Sequence, Term, Trs};

/// The work for a conversion by the input equations alone, which is the easiest to follow.
const GLANCE: Work = 2 * MILLISECOND;
/// The work for a conversion after completion has failed.
const LAST_SEARCH: Work = 2_000 * MILLISECOND;

#[derive(Clone)]
pub enum Equality {
    Equal(History, Conversion),
    /// The convergent rules take the terms to different normal forms.
    Different(Completion, [Sequence; 2]),
    Open(Completion),
}

impl Equality {
    pub fn verdict(&self) -> Verdict {
        match self {
            Self::Equal(..) => Verdict::Yes,
            Self::Different(..) => Verdict::No,
            Self::Open(_) => Verdict::Maybe,
        }
    }
}

/// The variables of `terms` stand for all terms. YES and NO have been checked.
pub fn equal(
    equations: &[Rule],
    terms: &[Term; 2],
    wanted: Wanted,
    budget: &Budget,
    progress: &dyn Fn(Progress),
) -> Equality {
    let found = find(equations, terms, wanted, budget, progress);
    let checked = match found {
        Equality::Open(_) => Ok(()),
        _ => found.verify(
            &(equations.to_vec(), terms.clone()),
            &budget.extended(GRACE),
        ),
    };
    checked.map_or_else(
        |why| {
            let open = Open {
                rejection: Some(why),
                ..Open::default()
            };
            Equality::Open(search::untouched(equations, open))
        },
        |()| found,
    )
}

fn find(
    equations: &[Rule],
    terms: &[Term; 2],
    wanted: Wanted,
    budget: &Budget,
    progress: &dyn Fn(Progress),
) -> Equality {
    let convert = |history: &History, statements: &[usize], work| {
        let found = conversions::find(history, statements, terms, &budget.turn(work));
        Some(Equality::Equal(history.clone(), found.ok()??))
    };
    let mut statements = Vec::from_iter(0..equations.len());
    if let Some(found) = convert(&History::new(equations), &statements, GLANCE) {
        return found;
    }
    let goal = Rule::new(terms[0].clone(), terms[1].clone());
    let most = budget.slice(budget.remaining() * 3 / 4).turn(Work::MAX);
    let completion = match search::search(equations, Some(&goal), wanted, &most, progress) {
        Found::Conversion(history, conversion) => return Equality::Equal(history, conversion),
        Found::Completion(completion) => completion,
    };
    if let Ending::Convergent(_) = completion.ending {
        let trs = Trs::new(completion.rules().cloned());
        let normalised = |term| trs.normalise(term, MAX_STEPS, budget).ok().flatten();
        if let Some((left, right)) = normalised(&terms[0]).zip(normalised(&terms[1]))
            && left.end() != right.end()
        {
            return Equality::Different(completion, [left, right]);
        }
    }
    let derived = [&completion.rules[..], &completion.remaining()].concat();
    statements.extend(derived.into_iter().filter(|&i| i >= equations.len()));
    convert(&completion.history, &statements, LAST_SEARCH).unwrap_or(Equality::Open(completion))
}

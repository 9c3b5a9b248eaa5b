//! The ways in which a search ends without a result. They are never merged, because only some of them
//! are facts about the problem. The others are facts about our search.

use crate::budget::Stop;

/// Why a search that ran to its end has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The technique does not apply, for this reason. Nothing was searched for.
    Refused(&'static str),
    /// No object of the named kind exists, of any size. Only a search without bounds or heuristics may
    /// report this.
    NoneExists(&'static str),
    /// A search within bounds, or by heuristics, found nothing. One beyond them might.
    NotFound,
    /// The user's order was evaluated, and there are terms or numbers that break it.
    Broken,
    /// The user's order was evaluated, and neither shown to work nor to fail.
    Undecided,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Miss {
    Failed(Failure),
    /// The search did not run to its end.
    Stopped(Stop),
}

pub const NOT_FOUND: Miss = Miss::Failed(Failure::NotFound);

impl From<Stop> for Miss {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl From<Failure> for Miss {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

/// A condition of the technique that fails is a refusal.
impl From<&'static str> for Miss {
    fn from(why: &'static str) -> Self {
        Self::Failed(Failure::Refused(why))
    }
}

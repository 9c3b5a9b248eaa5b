//! Notices that a term is an earlier one, or contains an instance of one. Either way the steps between
//! the two can be taken again for ever, because rewriting is closed under contexts and substitutions.
//! A strategy need not take them again, unless the term is the very same, and they need not count
//! for the question.

use super::{Rank, Redex};
use crate::problem::{Question, Setting};
use crate::trs::{Position, Term, matching};

/// Each term is compared with this many before it.
const WINDOW: usize = 64;
/// The symbols that the search for an instance may look at, for one step.
const EFFORT: usize = 20_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Repetition {
    /// The number of the earlier term. The start is 0.
    pub earlier: usize,
    /// Where it stands in the new term.
    pub position: Position,
    /// It stands there unchanged, and not as a proper instance.
    pub is_literal: bool,
    /// It stands in a frozen argument.
    pub is_frozen: bool,
}

/// What a repetition shows about the relation that the question is about.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Prospect {
    /// An infinite sequence.
    Endless,
    /// The steps go on for ever, but none of them counts.
    OnlyWeak,
    /// The steps cannot be taken again where the term now stands.
    Frozen,
    /// The question does not allow one of the steps.
    NotAllowed,
    /// A new context or instance may have redexes that the question's strategy must take first.
    Doubtful,
}

impl Prospect {
    /// To follow the repetition in a sentence.
    pub fn words(self, question: &Question) -> String {
        match self {
            Self::Endless => "so the steps can go on for ever".into(),
            Self::OnlyWeak => "but by weak steps alone, which do not count".into(),
            Self::Frozen => "where no step is taken".into(),
            Self::NotAllowed => "but by a step that the question does not allow".into(),
            Self::Doubtful if question.is_innermost() => {
                "but the same steps need not be innermost".into()
            }
            Self::Doubtful => "but the same steps need not be outermost".into(),
        }
    }
}

impl Repetition {
    /// Whether term `earlier` is compared with the one after term `last`. Beyond the window only
    /// the powers of two are, which finds a cycle of any length within a few rounds (Brent).
    pub fn watches(earlier: usize, last: usize) -> bool {
        last - earlier < WINDOW || earlier == 0 || earlier.is_power_of_two()
    }

    pub(super) fn find<'a>(
        question: &Question,
        term: &Term,
        earlier: impl Iterator<Item = (usize, &'a Term)> + Clone,
    ) -> Option<Self> {
        let found = |earlier: usize, old: &Term, part: &Term| {
            let position = term.position_of(part)?;
            Some(Self {
                earlier,
                is_frozen: question
                    .replacement_map()
                    .is_some_and(|map| !map.allows(term, &position)),
                position,
                is_literal: old == part,
            })
        };
        if let Some((number, old)) = earlier.clone().find(|(_, old)| *old == term) {
            return found(number, old, term);
        }
        let mut effort = EFFORT;
        for (number, old) in earlier {
            // An instance is no smaller than its pattern, and that of a ground term is the term.
            let mut pending = vec![term];
            while let Some(part) = pending.pop() {
                effort = effort.checked_sub(1)?;
                if part.size() < old.size() {
                    continue;
                }
                let may_be_instance =
                    !old.is_ground() && (old.is_var() || old.root() == part.root());
                if old == part || may_be_instance && matching(old, part).is_some() {
                    return found(number, old, part);
                }
                effort = effort.saturating_sub(if may_be_instance { old.size() } else { 0 });
                pending.extend(part.args().iter().rev());
            }
        }
        None
    }

    /// `round` has the redexes that were contracted since the earlier term.
    pub fn prospect<'a>(
        &self,
        question: &Question,
        mut round: impl Iterator<Item = &'a Redex> + Clone,
    ) -> Prospect {
        match question.setting() {
            _ if self.is_frozen => Prospect::Frozen,
            _ if !round.clone().all(|redex| redex.is_allowed(question)) => Prospect::NotAllowed,
            _ if round.all(|redex| redex.rank == Rank::Weak) => Prospect::OnlyWeak,
            Setting::Innermost(_) if !self.is_literal => Prospect::Doubtful,
            Setting::Outermost if !self.is_cycle() => Prospect::Doubtful,
            _ => Prospect::Endless,
        }
    }

    /// The term equals the earlier one, so a strategy repeats the same steps for ever.
    pub fn is_cycle(&self) -> bool {
        self.is_literal && self.position.is_empty()
    }
}

/// What the new term is or does, such as "repeats the term of step 2".
impl std::fmt::Display for Repetition {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(match (self.is_literal, self.position.is_empty()) {
            (true, true) => "repeats",
            (true, false) => "holds",
            (false, true) => "is an instance of",
            (false, false) => "holds an instance of",
        })?;
        match self.earlier {
            0 => f.write_str(" the first term"),
            n => write!(f, " the term of step {n}"),
        }?;
        f.write_str(if self.is_frozen {
            " in a frozen argument"
        } else {
            ""
        })
    }
}

//! Conflicts and nearest misses in words.

use super::{Alternative, Conflict, Finding, Member, NearMiss};
use crate::budget::Stop;
use crate::document::{Block, Phrase, phrase};
use crate::orders::{Goal, Order};
use crate::text::count;
use crate::trs::{Relation, Rule, Symbol};

/// More members than this are counted instead of named.
const MAX_NAMED: usize = 4;

impl Member {
    pub fn in_full(&self) -> Phrase {
        match self {
            Member::Pair(pair) => phrase![Phrase::label(pair), " ", pair],
            Member::Rule(rule, _) => rule.into(),
            Member::Pin(pin) => phrase!["pinned: ", pin.phrase()],
        }
    }

    /// For a rule, the calls that make it usable.
    pub fn why_usable(&self) -> Option<Phrase> {
        let Member::Rule(rule, callers) = self else {
            return None;
        };
        Some(phrase!["usable because ", calls_in_words(rule, callers)])
    }

    fn name(&self) -> Phrase {
        match self {
            Member::Pair(pair) => phrase!["pair ", Phrase::label(pair)],
            Member::Rule(rule, _) => phrase!["the rule ", rule],
            Member::Pin(pin) => phrase!["the pin ", pin.phrase()],
        }
    }
}

fn listed(members: &[&Member]) -> Phrase {
    match members {
        [only] => only.name(),
        [first @ .., last] if members.len() <= MAX_NAMED => {
            phrase![
                Phrase::join(first.iter().map(|member| member.name()), ", "),
                " and ",
                last.name()
            ]
        }
        _ => {
            let mut kinds = [(0, "other pair"), (0, "usable rule"), (0, "pin")];
            for member in members {
                match member {
                    Member::Pair(_) => kinds[0].0 += 1,
                    Member::Rule(..) => kinds[1].0 += 1,
                    Member::Pin(_) => kinds[2].0 += 1,
                }
            }
            let present = kinds.into_iter().filter(|(n, _)| *n > 0);
            Phrase::join(present.map(|(n, noun)| count(n, noun).into()), " and ")
        }
    }
}

impl Finding {
    pub fn sentence(&self, pair: &Rule) -> Phrase {
        let label = Phrase::label(pair);
        match self {
            Finding::Conflict(conflict) => conflict.sentence(),
            Finding::Removable => phrase![
                "Pair ",
                label,
                " can decrease strictly: the search only needed more time."
            ],
            Finding::Stopped(Stop::OutOfTime | Stop::OutOfWork) => phrase![
                "Time ran out before a conflict for pair ",
                label,
                " was found."
            ],
            Finding::Stopped(Stop::TooLarge) => {
                phrase!["The formula for pair ", label, " is too large to explain."]
            }
            Finding::Unconfirmed => phrase![
                "The conflict found for pair ",
                label,
                " did not pass its check. Please report this."
            ],
        }
    }
}

impl Conflict {
    pub fn sentence(&self) -> Phrase {
        let start = phrase![
            "Pair ",
            Phrase::label(&self.pair),
            " cannot decrease strictly"
        ];
        if self.members.is_empty() {
            return phrase![
                start,
                ", even alone: no filtering and precedence put its left side above its right."
            ];
        }
        let (pins, rules): (Vec<&Member>, Vec<&Member>) = self
            .members
            .iter()
            .partition(|member| member.rule().is_none());
        let verb = if rules.len() == 1 {
            " decreases"
        } else {
            " decrease"
        };
        phrase![
            start,
            (!pins.is_empty()).then(|| phrase![" under ", listed(&pins)]),
            (!rules.is_empty()).then(|| phrase![" while ", listed(&rules), verb, " weakly"]),
            ".",
            (!self.minimal).then_some(" This conflict was not shown to be minimal.")
        ]
    }

    pub fn miss_in_words(&self) -> Option<MissInWords> {
        let miss = self.near_miss.as_ref()?;
        let order = Order::Path(miss.order.clone());
        let members = self.members.iter().filter_map(Member::rule);
        let members = members.map(|rule| (rule, order.orient(rule).min(Relation::Weak)));
        let goals: Vec<Goal> = [(&self.pair, Relation::Strict)]
            .into_iter()
            .chain(members)
            .collect();
        let how = miss.broken.rule().zip(miss.obstacle_in_words());
        let how = how.map(|(rule, why)| {
            phrase![
                ": ",
                order.inequality(rule, Relation::Unrelated),
                ", as ",
                why
            ]
        });
        Some(MissInWords {
            parameters: order.parameters(&goals),
            gives: phrase![
                "gives ",
                order.inequality(&self.pair, Relation::Strict),
                " for ",
                Phrase::label(&self.pair)
            ],
            breaks: phrase!["but breaks ", miss.broken.name(), how],
        })
    }
}

/// The order of a nearest miss, what it achieves, and where it breaks.
pub struct MissInWords {
    pub parameters: Vec<Block>,
    pub gives: Phrase,
    pub breaks: Phrase,
}

impl NearMiss {
    pub fn obstacle_in_words(&self) -> Option<Phrase> {
        self.obstacle.as_ref().map(|(at, why)| why.in_words(at))
    }
}

/// The calls that make `rule` usable, as in "(2) calls f, whose rule … calls g".
pub fn calls_in_words(rule: &Rule, callers: &[Rule]) -> Phrase {
    if callers.is_empty() {
        return "no filtering drops a rule from the usable rules in this kind of problem".into();
    }
    let callees = callers
        .iter()
        .skip(1)
        .chain([rule])
        .filter_map(|callee| callee.lhs.root());
    let link = |(i, (caller, f)): (usize, (&Rule, Symbol))| match i {
        0 => phrase![Phrase::label(caller), " calls ", f],
        _ => phrase!["whose rule ", caller, " calls ", f],
    };
    Phrase::join(callers.iter().zip(callees).enumerate().map(link), ", ")
}

impl Alternative {
    pub fn sentence(&self) -> String {
        let result = match self.succeeds {
            Ok(true) => "would remove a pair here",
            Ok(false) => "would fail here too",
            Err(_) => "was not decided in time",
        };
        format!("With {}, the search {result}.", self.options.describe())
    }
}

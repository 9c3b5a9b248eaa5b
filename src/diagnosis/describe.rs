//! What the commands and the explorer say about blamed rules and repairs.

use super::{Blame, Change, Minimality, Repair};
use crate::document::{Numbering, Phrase, phrase};
use crate::problem::RewriteStrategy;
use crate::text::{duration, join};
use crate::trs::{Axioms, OrderedSet};
use std::time::Duration;

impl Blame {
    /// Such as "Lines 3 and 5 do not terminate."
    pub fn finding(&self, numbering: &Numbering) -> String {
        let (mut rules, mut is_one) = (numbering.of_all(&self.rules), self.rules.len() == 1);
        if self.rules.len() > Numbering::MAX_NAMED {
            (rules, is_one) = (format!("a set of {rules}"), true);
        }
        if self.disproof.is_some() {
            rules[..1].make_ascii_uppercase();
            let has_fork = self.disproof.as_ref().is_some_and(|it| it.fork().is_some());
            let predicate = match (has_fork, is_one) {
                (true, true) => "is not confluent",
                (true, false) => "are not confluent",
                (false, true) => "does not terminate",
                (false, false) => "do not terminate",
            };
            return format!("{rules} {predicate}.");
        }
        match self.work.map(|work| duration(Duration::from_nanos(work))) {
            Some(work) => format!("No proof was found for {rules} in about {work} of work."),
            None => format!("The search ends without a proof for {rules}."),
        }
    }

    /// How far the set is known to be minimal.
    pub fn caveat(&self) -> Option<String> {
        let without_one = format!("without any one rule, it {}.", self.goal.predicate());
        Some(match (self.minimality, self.disproof.is_some()) {
            _ if self.rules.len() == 1 && self.work.is_none() => return None,
            _ if self.rules.len() == 1 => "More work may find one.".into(),
            (Minimality::Unfinished, _) => "Fewer rules may fail too.".into(),
            (Minimality::Proved, false) if self.work.is_some() => {
                format!("The set is minimal for the work spent: {without_one}")
            }
            (Minimality::Proved, _) => format!("The set is minimal: {without_one}"),
            (Minimality::ForWork, _) => "The set is minimal only for the work spent.".into(),
        })
    }

    pub fn in_words(&self, numbering: &Numbering) -> String {
        let finding = self.finding(numbering);
        join([finding].into_iter().chain(self.caveat()), " ")
    }
}

/// Such as "arguments 2 and 3".
fn arguments(indices: &[usize]) -> String {
    match &Vec::from_iter(indices.iter().map(|i| i + 1))[..] {
        [first @ .., last] if !first.is_empty() => {
            format!("arguments {} and {last}", join(first, ", "))
        }
        only => format!("argument {}", join(only, "")),
    }
}

impl Change {
    fn action(&self, numbering: &Numbering) -> Phrase {
        let rules = numbering.of_all(self.rules());
        match self {
            Self::Theory { symbol, axioms, .. } => {
                let name = match axioms {
                    Axioms::AC => axioms.name(),
                    Axioms::A | Axioms::C => axioms.in_words(),
                };
                phrase!["treat ", *symbol, " as ", name, " in place of ", rules]
            }
            Self::Reverse { .. } => phrase!["reverse ", rules],
            Self::Strategy(strategy) => phrase!["evaluate ", strategy.name()],
            Self::Freeze(f, frozen) => phrase!["freeze ", arguments(frozen), " of ", *f],
            Self::Weaken(_) => phrase!["make ", rules, " weak"],
            Self::SwitchOff { .. } => phrase!["switch ", rules, " off"],
        }
    }

    fn effect(&self) -> &'static str {
        match self {
            Self::Theory { .. } | Self::Reverse { .. } => SAME_EQUATIONS,
            Self::SwitchOff { is_implied, .. } if *is_implied => SAME_EQUATIONS,
            Self::SwitchOff { .. } => "may lose an equation",
            Self::Strategy(_) => "one order of evaluation",
            Self::Freeze(..) => "evaluates less",
            Self::Weaken(_) => "the cycle stays",
        }
    }

    fn meaning(&self, numbering: &Numbering) -> Phrase {
        match self {
            Self::Theory { symbol, axioms, .. } => {
                let up_to = match axioms {
                    Axioms::A => "grouping",
                    Axioms::C => "order",
                    Axioms::AC => "order and grouping",
                };
                phrase![
                    "The equations stay the same, but rules must match, and results be compared, up to the ",
                    up_to,
                    " of the arguments of ",
                    *symbol,
                    "."
                ]
            }
            Self::Reverse { rule, twin } => {
                let twin = twin.as_ref().and_then(|twin| numbering.of(twin));
                phrase![
                    "It becomes ",
                    &rule.reversed(),
                    twin.map(|twin| format!(", which repeats {twin}")),
                    ". The equations stay the same, but normal forms may change."
                ]
            }
            Self::Strategy(RewriteStrategy::Outermost) => {
                "A redex is rewritten only if none is above it. Other orders of evaluation may still go on for ever.".into()
            }
            Self::Strategy(_) => {
                "Arguments are evaluated before their call. Other orders of evaluation may still go on for ever.".into()
            }
            Self::Freeze(f, frozen) => phrase![
                "No step is taken in ",
                arguments(frozen),
                " of ",
                *f,
                ", so results may keep redexes there, and a rule that needs a value there may not apply."
            ],
            Self::Weaken(_) => {
 "Steps by weak rules (->=) do not count, so YES says only that the others end. Whoever rewrites must still avoid the cycle.".into() }
            Self::SwitchOff { rule, is_implied } => phrase![
                "The rule ",
                rule,
                match is_implied {
                    true => " goes. The others join its two sides, but normal forms may change.",
                    false => " goes, so terms that it made equal may no longer be.",
                }
            ],
        }
    }
}

const SAME_EQUATIONS: &str = "same equations";

impl Repair {
    /// What to do, such as "reverse line 76".
    pub fn action(&self, numbering: &Numbering) -> Phrase {
        Phrase::join(self.changes.iter().map(|it| it.action(numbering)), ", ")
    }

    /// What that does to the meaning, in a few words.
    pub fn effect(&self) -> String {
        let mut effects: OrderedSet<&str> = self.changes.iter().map(Change::effect).collect();
        if effects.len() > 1 {
            effects.shift_remove(SAME_EQUATIONS);
        }
        join(effects, ", ")
    }

    /// The same in sentences.
    pub fn meaning(&self, numbering: &Numbering) -> Phrase {
        Phrase::join(self.changes.iter().map(|it| it.meaning(numbering)), " ")
    }
}

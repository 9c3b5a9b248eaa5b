//! Why a criterion was not shown to hold, with the rule or the critical pair at fault.

use super::Linearity;
use crate::document::{Objection, Phrase, phrase};
use crate::techniques::{Discovery, Environment, Found, Miss, NOT_FOUND, Step};
use crate::trs::{CriticalPair, OrderedSet, Rule, Trs};
use std::sync::Arc;

pub struct Setback {
    miss: Miss,
    objection: Option<Box<Objection>>,
}

impl<T: Into<Miss>> From<T> for Setback {
    fn from(miss: T) -> Self {
        Self {
            miss: miss.into(),
            objection: None,
        }
    }
}

impl Setback {
    pub fn of_rules(miss: impl Into<Miss>, conflict: Vec<Rule>, sentence: Phrase) -> Self {
        let objection = Objection {
            sentence,
            conflict,
            ..Objection::default()
        };
        Self {
            miss: miss.into(),
            objection: Some(Box::new(objection)),
        }
    }

    /// `pair` must have named variables. `what` is a sentence about it.
    pub fn of_named_pair(miss: impl Into<Miss>, pair: &CriticalPair, what: Phrase) -> Self {
        let rules: OrderedSet<Rule> = pair.steps.iter().map(|it| it.rule.clone()).collect();
        let (conflict, [inner, outer]) = (Vec::from_iter(rules), pair.sides());
        let sentence = phrase![
            "By ",
            Phrase::rules(&conflict),
            ", the peak ",
            &pair.peak,
            " rewrites to ",
            inner,
            " and to ",
            outer,
            ". ",
            what
        ];
        Self::of_rules(miss, conflict, sentence)
    }

    /// A search within bounds has not closed `pair`.
    pub fn unclosed(pair: &CriticalPair, trs: &Trs, what: &'static str) -> Self {
        Self::of_named_pair(NOT_FOUND, &pair.instance(&pair.naming(trs)), what.into())
    }
}

impl Linearity {
    pub(super) fn require(self, trs: &Trs) -> Result<(), Setback> {
        let Some(rule) = trs.rules().iter().find(|rule| !self.allows(rule)) else {
            return Ok(());
        };
        let (side, conflict) = (
            if rule.lhs.is_linear() {
                "right"
            } else {
                "left"
            },
            vec![rule.clone()],
        );
        let sentence = phrase![
            format!("A variable occurs twice on the {side} of "),
            Phrase::rules(&conflict),
            "."
        ];
        Err(Setback::of_rules(self.refusal(), conflict, sentence))
    }
}

/// The result of a search, with its objection noted.
pub fn reported(result: Result<impl Step, Setback>, environment: &mut Environment) -> Found {
    result.map(Discovery::step).map_err(|setback| {
        environment.notes.objection = setback.objection.map(Arc::from);
        setback.miss
    })
}

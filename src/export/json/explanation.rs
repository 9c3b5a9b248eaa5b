//! Explanations of failure as JSON.

use super::{Header, ObjectionRecord, PathOrderRecord, strings, word, written};
use crate::explanation::{Alternative, Conflict, Finding, Member};
use crate::export::Outline;
use crate::export::explanation::{FailedProblem, near_miss};
use crate::proof::Verdict;
use crate::prover::{Conclusion, Settings};
use serde::Serialize;

/// Of a problem too large for any conflict to be found, only so many pairs are listed.
const UNEXPLAINED_PAIRS: usize = 200;

#[derive(Serialize)]
struct Document {
    #[serde(flatten)]
    header: Header,
    uncertified: Vec<&'static str>,
    failures: Vec<FailureRecord>,
    objections: Vec<ObjectionRecord>,
}

#[derive(Serialize)]
struct FailureRecord {
    scc: String,
    pairs: Vec<String>,
    complete: bool,
    conflicts: Vec<ConflictRecord>,
    alternatives: Vec<AlternativeRecord>,
}

#[derive(Serialize)]
struct AlternativeRecord {
    precedence: Option<String>,
    usable_rules: Option<String>,
    succeeds: Option<bool>,
}

#[derive(Default, Serialize)]
struct ConflictRecord {
    pair: String,
    pairs: Vec<String>,
    rules: Vec<String>,
    pins: Vec<String>,
    calls: Vec<Vec<String>>,
    minimal: bool,
    sentence: String,
    near_miss: Option<MissRecord>,
}

#[derive(Serialize)]
struct MissRecord {
    path_order: PathOrderRecord,
    breaks: String,
    at: Option<ObstacleRecord>,
    text: String,
}

#[derive(Serialize)]
struct ObstacleRecord {
    left: String,
    right: String,
    reason: String,
}

pub fn document(
    conclusion: &Conclusion,
    settings: &Settings,
    failures: &[FailedProblem],
    outline: &Outline,
) -> String {
    written(&Document {
        header: Header::new(conclusion, settings),
        uncertified: match conclusion.verdict {
            Verdict::Maybe => Vec::new(),
            Verdict::Yes | Verdict::No => conclusion.proof.uncertified().into_iter().collect(),
        },
        objections: conclusion
            .proof
            .attempts()
            .filter_map(|attempt| attempt.objection.as_ref())
            .map(|objection| ObjectionRecord::new(objection, outline))
            .collect(),
        failures: failures
            .iter()
            .map(|failed| FailureRecord::new(failed, outline))
            .collect(),
    })
}

impl FailureRecord {
    fn new(failed: &FailedProblem, outline: &Outline) -> Self {
        let conflicts = failed
            .explanation
            .findings
            .iter()
            .filter_map(|finding| match finding {
                Finding::Conflict(conflict) => Some(ConflictRecord::new(conflict, outline)),
                Finding::Removable | Finding::Stopped(_) | Finding::Unconfirmed => None,
            });
        let conflicts: Vec<ConflictRecord> = conflicts.collect();
        let alternative = |Alternative { options, succeeds }: &Alternative| AlternativeRecord {
            precedence: word(options.precedence),
            usable_rules: word(options.usable_rules),
            succeeds: succeeds.ok(),
        };
        let listed = if conflicts.is_empty() {
            UNEXPLAINED_PAIRS
        } else {
            usize::MAX
        };
        Self {
            scc: failed.scc.clone(),
            pairs: strings(failed.pairs.iter().take(listed)),
            complete: conflicts.len() == failed.pairs.len(),
            conflicts,
            alternatives: failed
                .explanation
                .alternatives
                .iter()
                .map(alternative)
                .collect(),
        }
    }
}

impl ConflictRecord {
    fn new(conflict: &Conflict, outline: &Outline) -> Self {
        let mut record = Self {
            pair: conflict.pair.to_string(),
            minimal: conflict.minimal,
            sentence: outline.say(&conflict.sentence()),
            near_miss: MissRecord::new(conflict, outline),
            ..Self::default()
        };
        for member in &conflict.members {
            match member {
                Member::Pair(pair) => record.pairs.push(pair.to_string()),
                Member::Pin(pin) => record.pins.push(pin.to_string()),
                Member::Rule(rule, callers) => {
                    record.rules.push(rule.to_string());
                    record.calls.push(strings(callers));
                }
            }
        }
        record
    }
}

impl MissRecord {
    fn new(conflict: &Conflict, outline: &Outline) -> Option<Self> {
        let miss = conflict.near_miss.as_ref()?;
        let at = miss.obstacle.as_ref().zip(miss.obstacle_in_words());
        Some(Self {
            path_order: PathOrderRecord::new(&miss.order.levels, &miss.order.filtering),
            breaks: match &miss.broken {
                Member::Pair(rule) | Member::Rule(rule, _) => rule.to_string(),
                Member::Pin(pin) => pin.to_string(),
            },
            at: at.map(|((at, _), why)| ObstacleRecord {
                left: at.lhs.to_string(),
                right: at.rhs.to_string(),
                reason: outline.say(&why),
            }),
            text: near_miss(&conflict.miss_in_words()?, outline).join("; "),
        })
    }
}

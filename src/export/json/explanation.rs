//! Explanations of failure as JSON.

use super::{Header, ObjectionRecord, PathOrderRecord};
use super::{printer, statements, strings, uncertified, word, written};
use crate::document::Printer;
use crate::explanation::{Alternative, Conflict, Explanation, Finding, Member};
use crate::export::{Report, Row};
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

pub fn document(report: &Report) -> String {
    let (attempts, printer) = (report.conclusion.proof.attempts(), printer(report));
    written(&Document {
        header: Header::new(report),
        uncertified: uncertified(report),
        objections: attempts
            .filter_map(|attempt| Some(ObjectionRecord::new(attempt.objection.as_ref()?, printer)))
            .collect(),
        failures: report
            .explained()
            .map(|(row, explanation)| FailureRecord::new(report, row, explanation))
            .collect(),
    })
}

impl FailureRecord {
    fn new(report: &Report, row: &Row, explanation: &Explanation) -> Self {
        let pairs = report.proof.nodes[row.node].problem.pairs();
        let conflicts = explanation
            .findings
            .iter()
            .filter_map(|finding| match finding {
                Finding::Conflict(conflict) => Some(ConflictRecord::new(conflict, printer(report))),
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
            scc: row.scc.clone(),
            pairs: strings(pairs.iter().take(listed)),
            complete: conflicts.len() == pairs.len(),
            conflicts,
            alternatives: explanation.alternatives.iter().map(alternative).collect(),
        }
    }
}

impl ConflictRecord {
    fn new(conflict: &Conflict, printer: Printer) -> Self {
        let mut record = Self {
            pair: conflict.pair.to_string(),
            minimal: conflict.minimal,
            sentence: printer.say(&conflict.sentence()),
            near_miss: MissRecord::new(conflict, printer),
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
    fn new(conflict: &Conflict, printer: Printer) -> Option<Self> {
        let (miss, words) = conflict.near_miss.as_ref().zip(conflict.miss_in_words())?;
        let order = match statements(printer, &words.parameters) {
            none if none.is_empty() => "no filtering".into(),
            statements => statements.join(",  "),
        };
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
                reason: printer.say(&why),
            }),
            text: [order, printer.say(&words.gives), printer.say(&words.breaks)].join("; "),
        })
    }
}

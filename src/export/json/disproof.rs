//! Counterexamples as JSON.

use super::numbers;
use crate::document::{Fork, Move, Printer, Witness};
use crate::export::Report;
use crate::trs::{OrderedMap, OrderedSet, Rule, Sequence, matching};
use serde::Serialize;

#[derive(Serialize)]
pub struct LoopRecord {
    start: String,
    steps: Vec<RewriteRecord>,
    lines: Vec<usize>,
    position: Vec<usize>,
    substitution: OrderedMap<String, String>,
    repeats: bool,
    cause: Option<String>,
    reason: String,
}

#[derive(Serialize)]
struct RewriteRecord {
    kind: &'static str,
    rule: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    condition_of: Option<String>,
    line: Option<usize>,
    position: Vec<usize>,
    result: String,
}

#[derive(Serialize)]
pub struct ForkRecord {
    peak: String,
    ends: [String; 2],
    steps: [Vec<RewriteRecord>; 2],
    lines: Vec<usize>,
    method: &'static str,
    reason: String,
}

fn steps(sequence: &Sequence, report: &Report) -> Vec<RewriteRecord> {
    let steps = sequence.steps.iter().map(|step| {
        let how = Move::of(step, report.proof.input());
        let (kind, condition_of) = match how {
            Move::Rule => ("rule", None),
            Move::Equation => ("equation", None),
            Move::Descent(rule) => ("condition", Some(rule.to_string())),
        };
        RewriteRecord {
            kind,
            rule: step.rule.to_string(),
            condition_of,
            line: how.rule(step).and_then(|rule| report.lines?.line(rule)),
            position: numbers(&step.position),
            result: step.result.to_string(),
        }
    });
    steps.collect()
}

fn lines(rules: OrderedSet<&Rule>, report: &Report) -> Vec<usize> {
    let mut lines = Vec::from_iter(rules.iter().filter_map(|rule| report.lines?.line(rule)));
    lines.sort_unstable();
    lines.dedup();
    lines
}

impl LoopRecord {
    pub fn new(witness: &Witness, report: &Report, printer: Printer) -> Self {
        let Witness {
            round, position, ..
        } = witness;
        let sigma = round
            .end()
            .at(position)
            .and_then(|again| matching(&round.start, again))
            .unwrap_or_default();
        Self {
            start: round.start.to_string(),
            steps: steps(round, report),
            lines: lines(witness.rules(report.proof.input()), report),
            position: numbers(position),
            substitution: sigma
                .iter()
                .map(|(x, term)| (x.to_string(), term.to_string()))
                .collect(),
            repeats: witness.repeats,
            cause: witness.cause.as_ref().map(|cause| printer.say(cause)),
            reason: printer.say(&witness.reason),
        }
    }
}

impl ForkRecord {
    pub fn new(fork: &Fork, report: &Report, printer: Printer) -> Self {
        Self {
            peak: fork.peak().to_string(),
            ends: fork.ends().map(ToString::to_string),
            steps: fork.sides.each_ref().map(|side| steps(side, report)),
            lines: lines(fork.rules(), report),
            method: fork.separation.name(),
            reason: printer.say(&fork.reason),
        }
    }
}

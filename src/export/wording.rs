//! What became of problems and attempts, in words that all outputs share.

use super::{Outline, RowKind};
use crate::budget::Stop;
use crate::document::{Phrase, phrase};
use crate::orders::Pin;
use crate::problem::{Question, QuestionKind};
use crate::proof::{Attempt, Outcome, ROOT, State, Technique, Verdict};
use crate::prover::{Conclusion, PinReport, Settings};
use crate::text::{count, join};
use crate::trs::OrderedSet;

/// More SCCs than this are counted instead of named.
const MAX_NAMED: usize = 4;

pub fn state(state: State) -> &'static str {
    match state {
        State::Proved => "proved",
        State::Failed => "failed",
        State::OutOfTime => "out of time",
        State::Open => "open",
        State::Running => "running",
        State::Loops => "loops",
    }
}

/// What an attempt achieved, to follow the name of its technique.
pub fn outcome(attempt: &Attempt) -> Phrase {
    match &attempt.outcome {
        Outcome::Applied(step, _) => step.summary(),
        Outcome::Disproved(disproof) => disproof.summary(),
        // Nothing was searched for: an order was given, and evaluated.
        Outcome::Failed if attempt.objection.is_some() && attempt.statistics.is_none() => {
            "a rule does not decrease".into()
        }
        Outcome::Failed => attempt.technique.failure().into(),
        Outcome::Running => "running".into(),
        Outcome::Abandoned => "not finished".into(),
        Outcome::Stopped(Stop::OutOfWork) => "gave up".into(),
        Outcome::Stopped(Stop::OutOfTime) => "out of time".into(),
        Outcome::Stopped(Stop::TooLarge) => "too large".into(),
    }
}

/// The technique's label with the bounds of its search, which matter where it found nothing.
pub fn with_parameters(technique: Technique) -> String {
    let parameters = technique
        .parameters()
        .map(|parameters| format!(" ({parameters})"));
    technique.label() + &parameters.unwrap_or_default()
}

/// What an attempt is called as a step of the proof.
pub fn name(attempt: &Attempt) -> String {
    attempt.technique.label() + yours(attempt)
}

pub fn yours(attempt: &Attempt) -> &'static str {
    if attempt.request.is_some() {
        " (yours)"
    } else {
        ""
    }
}

/// Follows the account of a rule that violates the variable condition, where that does not mean NO.
pub fn undecided_violation(kind: QuestionKind) -> &'static str {
    match kind {
        QuestionKind::Innermost => "Innermost rewriting has no agreed meaning for such a rule.",
        _ => "No technique proves anything of such a rule, and no loop was found with it.",
    }
}

/// What sets a question apart from plain termination, for a header.
pub fn question_words(question: &Question) -> impl Iterator<Item = &'static str> {
    let kind = question.kind();
    let is_hidden = question.is_innermost() && kind != QuestionKind::Innermost;
    let kinds = [
        (kind != QuestionKind::Full).then_some(kind),
        is_hidden.then_some(QuestionKind::Innermost),
    ];
    kinds.into_iter().flatten().map(QuestionKind::keyword)
}

/// Says so, if the answer rests on a step that no certificate can hold.
pub fn lack_of_certificate(conclusion: &Conclusion) -> Option<String> {
    let (proof, verdict) = (&conclusion.proof, conclusion.verdict);
    let names = (verdict != Verdict::Maybe).then(|| proof.uncertified())?;
    (!names.is_empty()).then(|| match proof.input().kind() {
        QuestionKind::Full | QuestionKind::Innermost | QuestionKind::Relative => {
            format!("It has no certificate, because of: {}.", join(names, ", "))
        }
        _ => "It has no certificate.".into(),
    })
}

/// Whether the pins held, in a few words.
pub fn pins_in_brief(report: &PinReport, outline: &Outline) -> String {
    match report {
        PinReport::Held => "the pins held".into(),
        PinReport::Untested => "the pins were not tested".into(),
        PinReport::Irrelevant(_) => {
            "the pinned order failed as one LPO for the whole system".into()
        }
        PinReport::Failed(nodes) => {
            let rows = outline
                .rows
                .iter()
                .filter(|row| nodes.contains(&row.node) && row.kind != RowKind::System);
            let sccs: OrderedSet<&str> = rows
                .map(|row| row.scc.as_str())
                .filter(|scc| !scc.is_empty())
                .collect();
            match sccs.len() {
                0 if nodes[..] == [ROOT] => "the pinned order failed".into(),
                0 => format!("the pinned order failed on {}", count(nodes.len(), "SCC")),
                1..=MAX_NAMED => format!("the pinned order failed on SCC {}", join(&sccs, ", ")),
                n => format!("the pinned order failed on {n} SCCs"),
            }
        }
    }
}

/// The pins, and whether they held.
pub fn pins(conclusion: &Conclusion, settings: &Settings, outline: &Outline) -> Option<Phrase> {
    let (report, pins) = (
        conclusion.pins.as_ref()?,
        settings.lpo.pins.iter().map(Pin::phrase),
    );
    let more = match report {
        PinReport::Irrelevant(objection) => Some(phrase![
            " ",
            objection.sentence.clone(),
            " With dependency pairs, no step compares the pinned symbols."
        ]),
        PinReport::Failed(_) if conclusion.verdict == Verdict::Yes => {
            Some(" Other techniques stepped in there.".into())
        }
        PinReport::Failed(_) | PinReport::Held | PinReport::Untested => None,
    };
    Some(phrase![
        "Pinned: ",
        Phrase::join(pins, ", "),
        "; ",
        pins_in_brief(report, outline),
        ".",
        more
    ])
}

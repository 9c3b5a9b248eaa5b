//! What became of problems and attempts, in words that all outputs share.

use super::{Outline, Provenance, Row, RowKind};
use crate::budget::Stop;
use crate::document::{Phrase, phrase};
use crate::orders::Pin;
use crate::problem::{Goal, Question, QuestionKind};
use crate::proof::{Attempt, Outcome, Proof, ROOT, State, Technique, Verdict};
use crate::prover::{Conclusion, PinReport, Request, Settings};
use crate::techniques::Failure;
use crate::text::{count, join, printable};
use crate::trs::{OrderedSet, Rule};

/// More SCCs than this are counted instead of named.
const MAX_NAMED: usize = 4;

/// The detail of a batch row that ran to the time limit. The list of files tries such files again.
pub const OUT_OF_TIME: &str = "out of time";

/// The rejection of a NO that disproves operational termination, where plain termination was asked.
pub const ONLY_OPERATIONAL: &str = "only operational termination is disproved";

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

/// As `state`, but with the word for a fork if that is what disproves `proof`.
pub fn state_in(proof: &Proof, own: State) -> &'static str {
    match own == State::Loops && proof.disproof().is_some_and(|it| it.fork().is_some()) {
        true => "forks",
        false => state(own),
    }
}

/// What an attempt achieved, to follow the name of its technique.
pub fn outcome(attempt: &Attempt) -> Phrase {
    match &attempt.outcome {
        Outcome::Applied(step, _) => step.summary(),
        Outcome::Disproved(disproof) => disproof.summary(),
        Outcome::Failed(Failure::Refused(why)) => format!("does not apply: {why}").into(),
        Outcome::Failed(Failure::NoneExists(what)) => format!("no {what} exists").into(),
        Outcome::Failed(Failure::NotFound) => "none found".into(),
        Outcome::Failed(Failure::Broken) => "a rule does not decrease".into(),
        Outcome::Failed(Failure::Undecided) => "undecided".into(),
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

/// Says why a rule that violates the variable condition does not give NO here.
pub fn undecided_violation(question: &Question) -> &'static str {
    match question.kind() {
        _ if question.goal() == Goal::Confluence => {
            "No criterion for confluence covers such a rule, and no fork was found with it."
        }
        QuestionKind::Innermost => "Innermost rewriting has no agreed meaning for such a rule.",
        _ => "No technique proves anything of such a rule, and no loop was found with it.",
    }
}

/// Whether the question has the dependency pairs of Arts and Giesl.
fn has_plain_pairs(kind: QuestionKind) -> bool {
    matches!(
        kind,
        QuestionKind::Full | QuestionKind::Innermost | QuestionKind::Finiteness
    )
}

/// What the pairs of a system's row stand for, where they are not the plain ones.
pub fn about_pairs(proof: &Proof, row: &Row) -> Option<&'static str> {
    let problem = &proof.nodes[row.node].problem;
    let step = row
        .step(proof)
        .filter(|_| !has_plain_pairs(problem.question().kind()))?;
    step.description(problem).rationale
}

/// Names an unusual question, and says so if the explained `technique` is not known to be sound for it.
pub fn explained_question(technique: Technique, kind: QuestionKind) -> Option<String> {
    let more = match technique.scope().admits_kind(kind) {
        Ok(()) => "",
        Err(_) => {
            " The LPO with dependency pairs is not known to be sound for it, and runs only on transformed systems."
        }
    };
    (!has_plain_pairs(kind)).then(|| format!("The question is {}.{more}", kind.name()))
}

/// What the first term of a disproof does for ever. With conditions, it may never get to take a step.
pub fn goes_on(kind: QuestionKind) -> &'static str {
    if kind == QuestionKind::Conditional {
        "is evaluated"
    } else {
        "rewrites"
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
    let goal = Some(question.goal()).filter(|goal| goal.includes_confluence());
    let kinds = kinds.into_iter().flatten().map(QuestionKind::keyword);
    goal.map(Goal::name).into_iter().chain(kinds)
}

/// Says so, if the answer rests on a step that no certificate can hold.
pub fn lack_of_certificate(conclusion: &Conclusion) -> Option<String> {
    let (proof, verdict) = (&conclusion.proof, conclusion.verdict);
    let names = (verdict != Verdict::Maybe).then(|| proof.uncertified())?;
    let has_form = proof.input().kind().has_certificate(verdict == Verdict::No);
    let lacking = if has_form {
        let in_words = |&name| {
            if name == Request::OWN_ORDER.name() {
                "your order"
            } else {
                name
            }
        };
        join(names.iter().map(in_words), ", ")
    } else {
        "this kind of answer".into()
    };
    (!names.is_empty()).then(|| format!("There is no certificate: CPF has no form for {lacking}."))
}

/// The property that the verdict is about.
pub fn property(conclusion: &Conclusion) -> &'static str {
    match conclusion.rejection {
        Some(ONLY_OPERATIONAL) => QuestionKind::Full.name(),
        _ => conclusion.proof.input().property(),
    }
}

/// Why the verdict is MAYBE although the search found an answer.
pub fn rejection(conclusion: &Conclusion) -> Option<String> {
    Some(match conclusion.rejection? {
        ONLY_OPERATIONAL => "Operational termination is disproved. The category asks only whether every rewrite sequence is finite, which that leaves open.".into(),
        why => format!("The checker did not accept the result: {why}."),
    })
}

/// Warns that a document is not about the whole file, if rules are switched off.
pub fn hypothesis(rules_off: &[Rule]) -> Option<String> {
    let rules = (!rules_off.is_empty()).then(|| count(rules_off.len(), "rule"))?;
    Some(format!(
        "Hypothetical: this is about the system with {rules} switched off."
    ))
}

/// The heading of the warnings about the input, if there are any.
pub fn warnings(provenance: &Provenance) -> Option<String> {
    let number = Some(provenance.warnings.len()).filter(|&n| n > 0)?;
    Some(format!("The input has {}:", count(number, "warning")))
}

/// Both of these with their lists, as the lines of a comment. None has a control character.
pub fn notices(provenance: &Provenance, rules_off: &[Rule]) -> Vec<String> {
    let rules = rules_off.iter().map(|rule| printable(&format!("  {rule}")));
    let list = provenance.brief_warnings().map(|it| format!("  {it}"));
    hypothesis(rules_off)
        .into_iter()
        .chain(rules)
        .chain(warnings(provenance))
        .chain(list)
        .collect()
}

/// `lines`, each after `mark`.
pub fn comment(lines: &[String], mark: &str) -> String {
    lines.iter().map(|line| format!("{mark}{line}\n")).collect()
}

/// Whether the pins held, in a few words.
pub fn pins_in_brief(report: &PinReport, outline: &Outline) -> String {
    match report {
        PinReport::Held => "the pins held".into(),
        PinReport::Untested => "the pins were not tested".into(),
        PinReport::Irrelevant(_) => {
            "the pinned order failed as one LPO for the whole system".into()
        }
        PinReport::Failed(failure, nodes) => {
            let what = match failure {
                Failure::NoneExists(_) | Failure::Broken => "the pinned order failed",
                Failure::NotFound | Failure::Refused(_) => "no order was found under the pins",
                Failure::Undecided => "the pinned order is undecided",
            };
            let rows = outline
                .rows
                .iter()
                .filter(|row| nodes.contains(&row.node) && row.kind != RowKind::System);
            let sccs: OrderedSet<&str> = rows
                .map(|row| row.scc.as_str())
                .filter(|scc| !scc.is_empty())
                .collect();
            match sccs.len() {
                0 if nodes[..] == [ROOT] => what.into(),
                0 => format!("{what} on {}", count(nodes.len(), "SCC")),
                1..=MAX_NAMED => format!("{what} on SCC {}", join(&sccs, ", ")),
                n => format!("{what} on {n} SCCs"),
            }
        }
    }
}

/// The pins, and whether they held.
pub fn pins(conclusion: &Conclusion, settings: &Settings) -> Option<Phrase> {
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
        PinReport::Failed(..) if conclusion.verdict == Verdict::Yes => {
            Some(" Other techniques were used there.".into())
        }
        PinReport::Failed(..) | PinReport::Held | PinReport::Untested => None,
    };
    Some(phrase![
        "Pinned: ",
        Phrase::join(pins, ", "),
        "; ",
        pins_in_brief(report, &Outline::new(&conclusion.proof, false)),
        ".",
        more
    ])
}

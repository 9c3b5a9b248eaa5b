//! Explanations of failure as text.

pub use super::json::explanation::document as json;

use super::plain::short;
use super::text::Page;
use super::{OPEN_LIST_LIMIT, Outline, caveat, wording};
use crate::explanation::{Explanation, Finding, Member, MissInWords, calls_in_words};
use crate::proof::{ROOT, State, Verdict};
use crate::prover::{Conclusion, Settings};
use crate::text::{count, join};
use crate::trs::Rule;

/// A DP problem on which the paper's processor gave up.
pub struct FailedProblem {
    pub scc: String,
    pub pairs: Vec<Rule>,
    pub explanation: Explanation,
}

/// The order, what it achieves, and where it breaks.
pub fn near_miss(miss: &MissInWords, outline: &Outline) -> [String; 3] {
    let order =
        Some(outline.statements(&miss.parameters).join(",  ")).filter(|order| !order.is_empty());
    [
        order.unwrap_or_else(|| "no filtering".into()),
        outline.say(&miss.gives),
        outline.say(&miss.breaks),
    ]
}

pub fn text(
    conclusion: &Conclusion,
    settings: &Settings,
    failures: &[FailedProblem],
    outline: &Outline,
) -> String {
    let outline = &outline.clone().for_people(&conclusion.proof);
    let mut page = Page::default();
    let configuration = settings.lpo.describe();
    page.line(0, conclusion.verdict);
    wording::explained_question(conclusion.proof.input().kind()).inspect(|it| page.line(0, it));
    page.line(
        0,
        match failures.len() {
            0 if outline.states[ROOT] == State::Proved => {
                format!("The paper's processor ({configuration}) fails nowhere.")
            }
            0 => "The paper's processor did not get to any DP problem that it fails on.".into(),
            n => format!(
                "The paper's processor ({configuration}) fails on {}.",
                count(n, "DP problem")
            ),
        },
    );
    if outline.states[ROOT] != State::Proved && conclusion.verdict == Verdict::Yes {
        page.line(
            0,
            format_args!(
                "The system terminates all the same, by: {}.",
                join(conclusion.proof.techniques(), ", ")
            ),
        );
    } else if let Some(found) = conclusion.proof.disproof() {
        page.line(
            0,
            format_args!(
                "No order can succeed, because {} {} for ever; `lpo-tui prove` shows how.",
                short(outline.notation.term(&found.witness().round.start)),
                wording::goes_on(conclusion.proof.input().kind())
            ),
        );
    }
    caveat::rejection(conclusion).inspect(|it| page.line(0, it));
    wording::lack_of_certificate(conclusion).inspect(|it| page.line(0, it));
    if conclusion.pins.is_some() {
        let proved = Outline::new(&conclusion.proof, false);
        let pins = wording::pins(conclusion, settings, &proved);
        pins.inspect(|pins| page.paragraph(outline.say(pins)));
    }
    for failure in failures {
        page.paragraph(format_args!("SCC {}", failure.scc));
        page.list(1, failure.pairs.iter(), OPEN_LIST_LIMIT, |pair| {
            format!("{} {}", outline.label(pair), outline.rule(pair))
        });
        for (pair, finding) in failure.pairs.iter().zip(&failure.explanation.findings) {
            page.paragraph(format_args!("  {}", outline.say(&finding.sentence(pair))));
            let Finding::Conflict(conflict) = finding else {
                continue;
            };
            for each in &conflict.members {
                page.line(2, outline.say(&each.in_full()));
                if let Member::Rule(rule, callers) = each {
                    page.line(
                        3,
                        format_args!(
                            "usable because {}",
                            outline.say(&calls_in_words(rule, callers))
                        ),
                    );
                }
            }
            if let Some([order, gives, breaks]) = conflict
                .miss_in_words()
                .map(|miss| near_miss(&miss, outline))
            {
                page.line(2, format_args!("Nearest miss: {order}"));
                page.line(3, gives);
                page.line(3, breaks);
            }
        }
        if failure.explanation.findings.len() < failure.pairs.len() {
            page.paragraph(format_args!(
                "  {} left unexplained.",
                count(
                    failure.pairs.len() - failure.explanation.findings.len(),
                    "pair"
                )
            ));
        }
        failure
            .explanation
            .alternatives
            .iter()
            .for_each(|each| page.paragraph(format_args!("  {}", each.sentence())));
    }
    page.0
}

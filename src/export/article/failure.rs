//! Why the paper's processor fails: conflicts and nearest misses.

use super::writer::Writer;
use super::{Article, Entry, Measure, Part, Rank};
use crate::document::{Phrase, phrase};
use crate::explanation::{Conflict, Explanation, Finding, Member, calls_in_words};
use crate::export::OPEN_LIST_LIMIT;
use crate::export::explanation::FailedProblem;
use crate::export::picture::Split;
use crate::export::{Outline, RowKind, caveat, wording};
use crate::proof::{Proof, ROOT, State, Verdict};
use crate::prover::{Conclusion, Settings};
use crate::text::{count, join};
use crate::trs::{Map, Rule};

/// `attempt` is the proof by the paper's processor alone, which `failures` are part of. The
/// conclusion may rest on other techniques.
pub fn explanation(
    conclusion: &Conclusion,
    settings: &Settings,
    failures: &[FailedProblem],
    attempt: &Proof,
    measure: Measure,
) -> Article {
    let writer = Writer {
        proof: attempt,
        outline: Outline::new(attempt, false).for_people(attempt),
        settings,
        measure,
        limit: OPEN_LIST_LIMIT,
    };
    let verdict = conclusion.verdict;
    let (is_proved, kind) = (
        writer.outline.states[ROOT] == State::Proved,
        attempt.input().kind(),
    );
    let title = match failures.len() {
        0 if is_proved => "The LPO fails nowhere".into(),
        0 => "The LPO got to no DP problem that it fails on".into(),
        n => format!("The LPO fails on {}", count(n, "DP problem")),
    };
    let overall = match verdict {
        Verdict::Yes if is_proved => String::new(),
        Verdict::Yes => {
            let techniques = join(conclusion.proof.techniques(), ", ");
            format!(" The system terminates all the same, by: {techniques}.")
        }
        Verdict::No => format!(
            " No order can succeed, because a term {} for ever.",
            wording::goes_on(kind)
        ),
        Verdict::Maybe if let Some(sentence) = caveat::rejection(conclusion) => {
            format!(" {sentence}")
        }
        Verdict::Maybe => " No proof and no loop was found.".into(),
    };
    let mut parts = vec![writer.paragraph(format!(
        "The search used {}.{overall}",
        settings.lpo.describe()
    ))];
    parts.extend(wording::explained_question(kind).map(|it| writer.paragraph(it)));
    parts.extend(wording::lack_of_certificate(conclusion).map(|it| writer.paragraph(it)));
    parts.extend(writer.assumptions(conclusion));
    if !attempt.nodes[ROOT].attempts.is_empty() {
        parts.push(writer.system(ROOT, Rank::Problem));
    }
    let first = (0..attempt.nodes.len()).find(|&node| Split::of(attempt, node).is_some());
    parts.extend(
        first
            .filter(|_| !writer.outline.pairs.is_empty())
            .into_iter()
            .flat_map(|node| writer.dependencies(node)),
    );
    let rows = writer.outline.rows.iter();
    let rows = rows.filter(|row| row.kind != RowKind::System && row.is_failure(attempt));
    for (failure, row) in failures.iter().zip(rows) {
        let mut inner = vec![writer.rules(&failure.pairs)];
        inner.extend(writer.picture(row.node, Map::default()));
        inner.extend(writer.conflicts(&failure.pairs, &failure.explanation));
        let heading = format!("SCC {}", failure.scc);
        parts.push(Part::section(
            Rank::Problem,
            Some(row.state),
            heading,
            inner,
        ));
    }
    let found = conclusion
        .proof
        .disproof()
        .filter(|_| verdict == Verdict::No);
    parts.extend(found.map(|found| writer.witness(&found.witness())));
    Article {
        title,
        verdict,
        parts,
    }
}

impl Writer<'_> {
    pub fn conflicts(&self, pairs: &[Rule], explanation: &Explanation) -> Vec<Part> {
        let mut parts = Vec::new();
        let findings = pairs.iter().zip(&explanation.findings).take(self.limit);
        for (pair, finding) in findings.clone() {
            let mut inner = vec![self.paragraph(finding.sentence(pair))];
            match finding {
                Finding::Conflict(conflict) => {
                    inner.extend(self.conflict(conflict));
                    let heading = self.say(&phrase!["The conflict of ", Phrase::label(pair)]);
                    parts.push(Part::section(
                        Rank::Step,
                        Some(State::Failed),
                        heading,
                        inner,
                    ));
                }
                Finding::Removable | Finding::Stopped(_) | Finding::Unconfirmed => {
                    parts.extend(inner)
                }
            }
        }
        let unexplained = pairs.len() - findings.len();
        if unexplained > 0 {
            parts.push(self.paragraph(format!("{} left unexplained.", count(unexplained, "pair"))));
        }
        let alternatives = explanation.alternatives.iter();
        parts.extend(alternatives.map(|each| self.paragraph(each.sentence())));
        parts
    }

    fn conflict(&self, conflict: &Conflict) -> Vec<Part> {
        let entry = |member: &Member| match member {
            Member::Pair(pair) => [self.entry(pair)],
            Member::Rule(rule, callers) => [Entry {
                note: self.say(&phrase!["usable because ", calls_in_words(rule, callers)]),
                ..self.entry(rule)
            }],
            Member::Pin(_) => [Entry {
                body: self.say(&member.in_full()),
                ..Entry::default()
            }],
        };
        let mut parts = vec![self.list(&conflict.members, self.limit, entry)];
        if let Some(miss) = conflict.miss_in_words() {
            parts.push(self.paragraph("The nearest miss is this order."));
            parts.extend(self.parameters(&miss.parameters));
            parts.push(self.paragraph(phrase!["It ", miss.gives, ", ", miss.breaks, "."]));
        }
        parts
    }
}

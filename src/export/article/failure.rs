//! The narration of why a search for an order fails: conflicts and nearest misses.

use super::evidence::in_full;
use super::narrator::{Narrator, parameters};
use super::{Article, Entry, Extent, Part, Rank, Tag};
use crate::document::{Assessment, Block, Objection, Phrase, Standing, phrase};
use crate::explanation::Finding;
use crate::export::picture::Split;
use crate::export::{OPEN_LIST_LIMIT, Outline, Report, Row, wording};
use crate::proof::{ROOT, State, Verdict};
use crate::text::{count, join};
use crate::trs::Rule;

/// Sets the reason why a rule fails to the right of the word that text puts before the rule.
const REASON_DEPTH: usize = 4;

/// The document of `lpo-tui explain`.
pub fn explanation<'a>(report: &'a Report, extent: Extent) -> Article<'a> {
    let narrator = Narrator::new(report, extent, OPEN_LIST_LIMIT, extent.is_page());
    let (conclusion, proof) = (report.conclusion, report.proof);
    let (kind, is_proved) = (
        proof.input().kind(),
        report.outline.states[ROOT] == State::Proved,
    );
    let outcome = match report.explanations.len() {
        0 if is_proved => "fails nowhere".into(),
        0 => "reached no DP problem that it fails on".into(),
        n => format!("fails on {}", count(n, "DP problem")),
    };
    let (technique, configuration) = (&report.configured.0, report.settings.lpo.describe());
    let disproof = conclusion.proof.disproof();
    let overall = match (conclusion.verdict, disproof.and_then(|it| it.witness())) {
        (Verdict::Yes, _) if is_proved => None,
        (Verdict::Yes, _) => Some(phrase![
            "The system terminates all the same, by: ",
            join(conclusion.proof.techniques(), ", "),
            "."
        ]),
        (_, Some(found)) => Some(phrase![
            "No order can succeed, because ",
            &found.round.start,
            format!(" {} for ever", wording::goes_on(kind)),
            (!narrator.is_full()).then_some("; `lpo-tui prove` shows how"),
            "."
        ]),
        _ if conclusion.rejection.is_some() => None,
        _ => Some("No proof and no loop was found.".into()),
    };
    let sentences = [
        wording::explained_question(*technique, kind).map(Into::into),
        Some(format!("The search for an LPO ({configuration}) {outcome}.").into()),
        overall,
        wording::rejection(conclusion).map(Into::into),
        wording::lack_of_certificate(conclusion).map(Into::into),
    ];
    let mut parts = Vec::from_iter(sentences.into_iter().flatten().map(Part::Paragraph));
    parts.extend(narrator.pins());
    if narrator.is_full() && !proof.nodes[ROOT].attempts.is_empty() {
        parts.extend(narrator.system(ROOT, Rank::Problem));
        let first = (0..proof.nodes.len()).find_map(|node| Split::of(proof, node));
        if let Some(split) = first.filter(|_| !report.outline.pairs.is_empty()) {
            parts.push(narrator.pairs(split.pairs.iter()));
            parts.extend(narrator.graph(split.node));
        }
    }
    for (row, _) in report.explained() {
        let mut inner = vec![narrator.rules(proof.nodes[row.node].problem.pairs())];
        inner.extend(narrator.picture(row.node, None));
        inner.extend(narrator.explanation(row));
        let heading = format!("SCC {}", row.scc);
        parts.push(Part::section(
            Rank::Problem,
            Some(row.state),
            heading,
            inner,
        ));
    }
    let shown = disproof.filter(|_| narrator.is_full() && conclusion.verdict == Verdict::No);
    parts.extend(shown.iter().flat_map(|it| narrator.counterexample(*it)));
    parts.extend(shown.and_then(|it| it.evidence(proof.input())).map(in_full));
    narrator.article(
        format!("The LPO {outcome}"),
        Vec::new(),
        [parts].into_iter(),
    )
}

/// An order that does not work, with `outcome` to say what it achieves and where it fails.
fn failed_order(title: &'static str, order: &[Block], outcome: Part) -> Part {
    let mut parts = parameters(order);
    parts.push(outcome);
    Part::section(Rank::Remark, None, title, parts)
}

/// The conflict of one pair with its first `limit` members, or why there is none.
pub fn finding(pair: &Rule, finding: &Finding, outline: &Outline, limit: usize) -> Part {
    let Finding::Conflict(conflict) = finding else {
        return Part::Paragraph(finding.sentence(pair));
    };
    let mut parts = vec![Part::list(&conflict.members, limit, |member| {
        let own = match member.rule() {
            Some(rule) => Entry::of_rule(0, rule, outline),
            None => Entry::new(0, member.in_full()),
        };
        let why = member.why_usable().map(|why| Entry::new(1, why));
        [own].into_iter().chain(why)
    })];
    parts.extend(conflict.miss_in_words().map(|miss| {
        let outcome = [miss.gives, miss.breaks].map(|it| Entry::new(0, it));
        failed_order("Nearest miss", &miss.parameters, Part::List(outcome.into()))
    }));
    Part::section(Rank::Topic, Some(State::Failed), conflict.sentence(), parts)
}

impl<'a> Narrator<'a> {
    /// The conflict of each pair, if the report explains the step of this row.
    pub fn explanation(&self, row: &Row) -> Vec<Part> {
        let Some(explanation) = self.report.explanation(row) else {
            return Vec::new();
        };
        let pairs = self.proof.nodes[row.node].problem.pairs();
        let findings = pairs.iter().zip(&explanation.findings);
        let narrated = |(pair, found)| finding(pair, found, self.outline, self.limit);
        let mut parts = Vec::from_iter(findings.map(narrated));
        if parts.len() < pairs.len() {
            let unexplained = count(pairs.len() - parts.len(), "pair");
            parts.push(Part::paragraph(format!("{unexplained} left unexplained.")));
        }
        let alternatives = explanation.alternatives.iter();
        parts.extend(alternatives.map(|each| Part::paragraph(each.sentence())));
        parts
    }

    /// Why no order for all rules exists, or why the user's own does not work.
    pub fn objection(&self, objection: &'a Objection) -> Vec<Part> {
        let (order, assessments) = (&objection.order, &objection.assessments[..]);
        let (named, cited) = (
            Phrase::rules(&objection.conflict),
            self.numbers.cited(&objection.conflict),
        );
        // The conflict is listed only if the sentence cannot name its rules.
        let is_listed = cited.is_none() && objection.conflict.len() > Phrase::MAX_NAMED;
        let sentence = cited.and_then(|cited| objection.sentence.replacing(&named, cited));
        let mut parts = vec![Part::Paragraph(
            sentence.unwrap_or_else(|| objection.sentence.clone()),
        )];
        parts.extend(
            is_listed.then(|| self.list(&objection.conflict, |rule| [self.entry(1, rule)])),
        );
        let is_repeated = self.assessed.replace(assessments) == assessments;
        match assessments {
            [] => {}
            _ if is_repeated => parts.push(Part::paragraph(phrase![order.title, ": as above."])),
            _ => {
                let rules = self.list(assessments, |each| self.assessment(each));
                parts.push(failed_order(order.title, &order.parameters, rules));
            }
        }
        parts
    }

    fn assessment(&self, assessment: &Assessment) -> Vec<Entry> {
        let mut entry = self.about(&assessment.rule, assessment.comparison.clone());
        entry.tag = Some(match assessment.standing {
            Standing::Holds => Tag::Holds,
            Standing::Fails(_) => Tag::Fails,
            Standing::Undecided(_) => Tag::Undecided,
        });
        let reason = assessment
            .standing
            .reason()
            .map(|why| Entry::new(REASON_DEPTH, why));
        [entry].into_iter().chain(reason).collect()
    }
}

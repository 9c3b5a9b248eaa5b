//! The walk over a proof, finished or not.

use super::math::{Line, Piece};
use super::writer::Writer;
use super::{Article, Entry, Measure, Part, Rank};
use crate::budget::Budget;
use crate::document::{Change, Effect, Phrase, phrase};
use crate::explanation::Explanation;
use crate::export::list_limit;
use crate::export::picture::Inside;
use crate::export::{Outline, Row, RowKind, caveat, wording};
use crate::problem::Problem;
use crate::proof::{Attempt, NodeId, ROOT, State, Technique, Verdict};
use crate::prover::{Conclusion, Settings};
use crate::techniques::Step;
use crate::trs::{Map, Rule};

/// An SCC with more pairs than this does not spell them out again.
const MAX_REPEATED: usize = 40;
/// For each step, so many pairs and rules get a derivation.
const MAX_DERIVED: usize = 24;
/// Of the pairs that a failed branch ends with, so many are shown.
const MAX_TRANSFORMED: usize = 40;

/// `budget` is for the conflicts of the open problems.
pub fn proof(
    conclusion: &Conclusion,
    settings: &Settings,
    measure: Measure,
    budget: &Budget,
) -> Article {
    let (proof, verdict) = (&conclusion.proof, conclusion.verdict);
    let writer = Writer {
        proof,
        outline: Outline::new(proof, false).for_people(proof),
        settings,
        measure,
        limit: list_limit(verdict),
    };
    let mut parts = vec![writer.paragraph(summary(conclusion))];
    parts.extend(wording::lack_of_certificate(conclusion).map(|it| writer.paragraph(it)));
    parts.extend(writer.assumptions(conclusion));
    match proof.disproof().filter(|_| verdict == Verdict::No) {
        Some(found) => parts.extend([
            writer.system(ROOT, Rank::Problem),
            writer.witness(&found.witness()),
        ]),
        None if proof.nodes[ROOT].attempts.is_empty() => {}
        None => parts.extend(writer.rows(&writer.outline.rows, budget)),
    }
    let outcome = match verdict {
        Verdict::Yes => "proved",
        Verdict::No => "disproved",
        Verdict::Maybe => "left open",
    };
    let mut title = format!("{} is {outcome}", caveat::asked(conclusion).name());
    title[..1].make_ascii_uppercase();
    Article {
        title,
        verdict,
        parts,
    }
}

fn summary(conclusion: &Conclusion) -> Phrase {
    let proof = &conclusion.proof;
    let techniques = crate::text::join(proof.techniques(), ", ");
    match (
        conclusion.verdict,
        caveat::rejection(conclusion),
        proof.input().trs.violation(),
    ) {
        (Verdict::Yes, ..) if techniques.is_empty() => "The proof was checked.".into(),
        (Verdict::Yes, ..) => format!("The proof was checked. It uses: {techniques}.").into(),
        (Verdict::No, ..) if proof.input().trs.has_conditions() => {
            "There is an infinite evaluation. Its steps were checked.".into()
        }
        (Verdict::No, ..) => {
            "There is an infinite rewrite sequence. Its steps were checked.".into()
        }
        (_, Some(sentence), _) => sentence.into(),
        (_, _, Some(rule)) => phrase![
            Phrase::violation(rule),
            " ",
            wording::undecided_violation(proof.input().kind())
        ],
        _ if conclusion.out_of_time => "Time ran out before a proof or a loop was found.".into(),
        _ => "The techniques that were tried give neither a proof nor a loop.".into(),
    }
}

impl Writer<'_> {
    /// An SCC holds the rows below it. A system does not, or each removal of rules would go one deeper.
    fn rows(&self, mut rows: &[Row], budget: &Budget) -> Vec<Part> {
        let mut parts = Vec::new();
        while let [row, rest @ ..] = rows {
            rows = rest;
            match row.kind {
                RowKind::System if self.outline.is_between_removals(self.proof, row.node) => {}
                RowKind::System => {
                    parts.push(self.system(
                        row.node,
                        if row.node == ROOT {
                            Rank::Problem
                        } else {
                            Rank::Step
                        },
                    ));
                    if let Some((step, &[pairs])) =
                        row.attempt(self.proof).and_then(Attempt::applied)
                        && matches!(step.change(), Change::Pairs(_))
                    {
                        parts.extend(
                            wording::about_pairs(self.proof, row).map(|it| self.paragraph(it)),
                        );
                        parts.extend(self.dependencies(pairs));
                    }
                }
                RowKind::Scc => {
                    let inner;
                    (inner, rows) = rest.split_at(
                        rest.iter()
                            .take_while(|next| next.depth > row.depth)
                            .count(),
                    );
                    parts.push(self.scc(row, inner, budget));
                }
                RowKind::Step => parts.extend(self.step(row, budget)),
                RowKind::Others => parts.push(self.others(row)),
            }
        }
        parts
    }

    fn scc(&self, row: &Row, inner: &[Row], budget: &Budget) -> Part {
        let pairs = self.proof.nodes[row.node].problem.pairs();
        let mut parts = vec![match pairs.len() {
            0..=MAX_REPEATED => self.rules(pairs),
            n => self.paragraph(format!("It has {n} pairs: {}.", self.outline.labels(pairs))),
        }];
        // An SCC with a single step shares its row with it.
        parts.extend(self.step(row, budget));
        parts.extend(self.rows(inner, budget));
        let last = inner.last().unwrap_or(row).node;
        if !inner.iter().any(|row| row.kind == RowKind::Scc)
            && self.proof.decisive(last, &self.outline.states).is_none()
        {
            parts.push(self.open_problem(last));
        }
        let heading = format!("SCC {}: {}", row.scc, wording::state(row.state));
        Part::section(Rank::Problem, Some(row.state), heading, parts)
    }

    fn open_problem(&self, node: NodeId) -> Part {
        let problem = &self.proof.nodes[node].problem;
        let kind = problem.question().kind().name();
        let mut parts = vec![
            self.paragraph(format!(
                "For {kind}, it remains to rule out an infinite chain of these pairs."
            )),
            self.rules(problem.pairs()),
        ];
        parts.extend(self.picture(node, Map::default()));
        if problem.trs().rules() != self.proof.input().trs.rules() {
            parts.push(self.system(node, Rank::Detail));
        }
        Part::section(
            Rank::Step,
            Some(self.outline.states[node]),
            "Left open",
            parts,
        )
    }

    fn step(&self, row: &Row, budget: &Budget) -> Option<Part> {
        let (number, attempt) = row.step.zip(row.attempt(self.proof))?;
        let name = match attempt.technique == Technique::LPO {
            true => self.settings.lpo.describe() + wording::yours(attempt),
            false => wording::name(attempt),
        };
        let heading = phrase![
            format!("Step {number}, {name}: "),
            wording::outcome(attempt)
        ];
        let problem = &self.proof.nodes[row.node].problem;
        let is_open = self
            .proof
            .decisive(row.node, &self.outline.states)
            .is_none();
        let (state, mut parts) = match (attempt.applied(), problem.dp()) {
            (Some((step, _)), _) => (State::Proved, self.applied(row.node, number, attempt, step)),
            (None, Some(dp)) if attempt.is_lpo_failure() && is_open => {
                let share = budget.slice(budget.remaining() / 2);
                let explanation = Explanation::new(dp, &self.settings.lpo, &share, &|_| {});
                (
                    attempt.state(&self.outline.states),
                    self.conflicts(&dp.pairs, &explanation),
                )
            }
            (None, _) => (attempt.state(&self.outline.states), Vec::new()),
        };
        parts.extend(attempt.objection.iter().flat_map(|it| self.objection(it)));
        Some(Part::section(
            Rank::Step,
            Some(state),
            self.say(&heading),
            parts,
        ))
    }

    fn applied(
        &self,
        node: NodeId,
        number: usize,
        attempt: &Attempt,
        step: &dyn Step,
    ) -> Vec<Part> {
        let problem = &self.proof.nodes[node].problem;
        let (mut parts, mut subjects) = (Vec::new(), Vec::from_iter(problem.pairs()));
        if let Some(sentence) = self.outline.repetition(step, number) {
            parts.push(self.paragraph(sentence));
        } else {
            let description = step.description(problem);
            let (opening, rest) = description.split();
            parts.extend(self.parameters(opening));
            parts.extend(description.rationale.map(|why| self.paragraph(why)));
            parts.extend(self.parameters(rest));
            subjects.extend(
                step.change()
                    .removal()
                    .iter()
                    .flat_map(|removal| removal.usable),
            );
        }
        let effects = |&rule: &&Rule| {
            let mut entries = Vec::new();
            if let Some(effect) = step.effect(rule) {
                self.effect(0, rule, Some(&effect), &mut entries);
            }
            entries
        };
        parts.push(self.list(&subjects, self.limit, effects));
        // A system that follows lists its rules itself.
        if let (Change::Rules(rules), Some((_, &[child]))) = (step.change(), attempt.applied())
            && self.proof.nodes[child].problem.dp().is_some()
        {
            parts.push(self.rules(rules));
        }
        if !matches!(step.change(), Change::None | Change::Rules(_)) {
            parts.extend(self.picture(
                node,
                Inside::marks(self.proof, &self.outline, node, attempt),
            ));
        }
        // An order that is the whole proof has the rules to show for itself.
        let is_whole =
            problem.dp().is_none() && attempt.applied().is_some_and(|(_, rest)| rest.is_empty());
        parts.extend(match is_whole {
            true => self.derivations(
                step,
                problem,
                &Vec::from_iter(problem.trs().rules()),
                Rank::Step,
            ),
            false => self.derivations(step, problem, &subjects, Rank::Detail),
        });

        parts
    }

    fn effect(&self, depth: usize, rule: &Rule, effect: Option<&Effect>, entries: &mut Vec<Entry>) {
        let mut entry = Entry {
            depth,
            ..self.entry(rule)
        };
        if let Some(effect) = effect {
            let note = self.say(&effect.note);
            // A pair is known by its number. A rule has none, and a new pair has not been shown yet.
            match rule.is_pair() && depth == 0 {
                true => entry.body = note,
                false => entry.body = entry.body.then(":\u{2003}").then(note),
            }
            entry.note = Line(Vec::from_iter(
                effect.is_removed.then_some(Piece::Success("removed")),
            ));
        }
        entries.push(entry);
        for (pair, further) in effect.iter().flat_map(|effect| &effect.successors) {
            self.effect(depth + 1, pair, further.as_ref(), entries);
        }
    }

    fn derivations(
        &self,
        step: &dyn Step,
        problem: &Problem,
        subjects: &[&Rule],
        rank: Rank,
    ) -> Option<Part> {
        let rules: Vec<Rule> = subjects
            .iter()
            .take(MAX_DERIVED)
            .map(|&rule| rule.clone())
            .collect();
        let mut entries = Vec::new();
        for (rule, judgements) in rules.iter().zip(step.derivations(problem, &rules)) {
            // A pair is known by its number, and a rule is written above its derivation.
            let is_rule = !rule.is_pair() && !judgements.is_empty();
            entries.extend(is_rule.then(|| self.entry(rule)));
            entries.extend(judgements.iter().enumerate().map(|(i, judgement)| Entry {
                depth: judgement.depth + usize::from(is_rule),
                label: if i == 0 {
                    self.outline.label(rule).into()
                } else {
                    Line::default()
                },
                body: self.say(&judgement.claim),
                note: self.say(&judgement.reason),
            }));
        }
        let heading = match subjects.len() > MAX_DERIVED {
            true => format!(
                "Derivations, for the first {MAX_DERIVED} of {}",
                subjects.len()
            ),
            false => "Derivations".into(),
        };
        (!entries.is_empty()).then(|| Part::section(rank, None, heading, vec![Part::List(entries)]))
    }

    /// The attempts that gave nothing, and the pairs with which each failed branch ends.
    fn others(&self, row: &Row) -> Part {
        let node = &self.proof.nodes[row.node];
        let others = self.outline.others(self.proof, row.node);
        let attempts = || others.iter().map(|&i| &node.attempts[i]);
        let entry = |attempt: &Attempt| {
            let outcome = match attempt.applied() {
                Some(_) => "led to no proof".into(),
                None => wording::outcome(attempt),
            };
            [Entry {
                body: wording::with_parameters(attempt.technique).into(),
                note: self.say(&outcome),
                ..Entry::default()
            }]
        };
        let mut parts = vec![self.list(attempts(), self.limit, entry)];
        let is_open = self
            .proof
            .decisive(row.node, &self.outline.states)
            .is_none();
        if is_open {
            for (attempt, pairs) in self.outline.transformed(self.proof, row.node) {
                let name = wording::name(attempt);
                parts.push(self.paragraph(format!(
                    "The branch that starts with {name} leaves these pairs open."
                )));
                parts.push(self.list(pairs, MAX_TRANSFORMED, |pair| [self.entry(pair)]));
            }
        }
        let heading = crate::text::count(others.len(), "other attempt");
        Part::section(Rank::Detail, Some(row.state), heading, parts)
    }
}

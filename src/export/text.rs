//! A proof that a person can follow from top to bottom.

use super::plain::short;
use super::{OPEN_LIST_LIMIT, list_limit};
use super::{Outline, Row, RowKind, caveat, wording};
use crate::document::{
    Assessment, Block, Change, Effect, Judgement, Move, Objection, Phrase, Witness, legend,
    particulars,
};
use crate::problem::Problem;
use crate::proof::{Attempt, Proof, ROOT, State, Technique, Verdict};
use crate::prover::{Conclusion, Settings};
use crate::techniques::Step;
use crate::text::count;
use crate::trs::Rule;
use std::fmt::Write;

/// Statements that are shorter than this in all share a line.
const LINE_WIDTH: usize = 80;

/// Builds indented text.
#[derive(Default)]
pub(super) struct Page(pub String);

impl Page {
    pub fn line(&mut self, indent: usize, text: impl std::fmt::Display) {
        let _ = writeln!(self.0, "{:width$}{text}", "", width = 2 * indent);
    }

    pub fn paragraph(&mut self, text: impl std::fmt::Display) {
        self.0.push_str(if self.0.is_empty() { "" } else { "\n" });
        self.line(0, text);
    }

    pub fn list<T>(
        &mut self,
        indent: usize,
        items: impl ExactSizeIterator<Item = T>,
        most: usize,
        show: impl Fn(T) -> String,
    ) {
        let more = items.len().saturating_sub(most);
        items
            .take(most)
            .for_each(|item| self.line(indent, show(item)));
        if more > 0 {
            self.line(indent, format_args!("… and {more} more"));
        }
    }
}

pub fn proof(conclusion: &Conclusion, settings: &Settings) -> String {
    let proof = &conclusion.proof;
    let limit = list_limit(conclusion.verdict);
    let mut writer = Writer {
        page: Page::default(),
        proof,
        outline: &Outline::new(proof, false).for_people(proof),
        settings,
        limit,
        assessed: Vec::new(),
    };
    let input = proof.input();
    let question = input.kind().name();
    if let Some(pins) = wording::pins(conclusion, settings, writer.outline) {
        writer.page.paragraph(writer.outline.say(&pins));
    }
    match proof
        .disproof()
        .filter(|_| conclusion.verdict == Verdict::No)
    {
        Some(found) => {
            particulars(input).inspect(|it| writer.page.paragraph(writer.outline.say(it)));
            writer.witness(&found.witness());
        }
        None if proof.nodes[ROOT].attempts.is_empty() => {}
        None => {
            writer.outline.rows.iter().for_each(|row| writer.row(row));
            writer.open_problems();
        }
    }
    let violation = input
        .trs
        .violation()
        .map(|rule| writer.outline.say(&Phrase::violation(rule)));
    writer.page.paragraph(match (conclusion.verdict, caveat::rejection(conclusion), violation) {
        (Verdict::Yes, ..) if writer.outline.pairs.is_empty() => format!("This proves {question}. The proof was checked."),
        (Verdict::Yes, ..) => format!("No SCC is left, which proves {question}. The proof was checked."),
        (Verdict::No, ..) => format!("This disproves {question}. The steps were checked."),
        (_, Some(sentence), _) => sentence,
        (_, _, Some(violation)) => format!("{violation} {}", wording::undecided_violation(input.kind())),
        _ if conclusion.out_of_time => format!("Time ran out before {question} was proved or disproved."),
        _ if settings.direct => format!("No one order was found, which does not disprove {question}."),
        _ => format!("This neither proves nor disproves {question}. `lpo-tui explain` says why the LPO fails."),
    });
    wording::lack_of_certificate(conclusion).inspect(|sentence| writer.page.line(0, sentence));
    writer.page.0
}

struct Writer<'a> {
    page: Page,
    proof: &'a Proof,
    outline: &'a Outline,
    settings: &'a Settings,
    limit: usize,
    /// The rules as last evaluated, which the next kind of order often evaluates alike.
    assessed: Vec<Assessment>,
}

impl Writer<'_> {
    fn pair(&self, pair: &Rule) -> String {
        format!("{} {}", self.outline.label(pair), self.outline.rule(pair))
    }

    fn row(&mut self, row: &Row) {
        let (node, outline) = (&self.proof.nodes[row.node], self.outline);
        match row.kind {
            RowKind::System if outline.is_between_removals(self.proof, row.node) => {
                self.page.paragraph(format_args!(
                    "{} left.",
                    count(node.problem.trs().rules().len(), "rule")
                ))
            }
            RowKind::System => {
                let rules = Vec::from_iter(node.problem.trs().proper_rules());
                self.page
                    .paragraph(format_args!("{}:", count(rules.len(), "rule")));
                self.page
                    .list(1, rules.iter(), self.limit, |rule| outline.rule(rule));
                particulars(node.problem.question())
                    .inspect(|it| self.page.line(0, outline.say(it)));
                legend(node.problem.question()).inspect(|it| self.page.line(0, it));
                if let Some((attempt, Change::Pairs(pairs))) = row
                    .attempt(self.proof)
                    .zip(row.step(self.proof).map(|step| step.change()))
                {
                    self.page
                        .paragraph(format_args!("{}:", count(pairs.len(), "dependency pair")));
                    self.page.list(1, pairs.keys(), self.limit, |pair| {
                        format!("{} {}", outline.label(pair), outline.rule(pair))
                    });
                    wording::about_pairs(self.proof, row).inspect(|it| self.page.line(0, it));
                    self.remainder(attempt, 0);
                }
            }
            RowKind::Scc => self.page.paragraph(format_args!(
                "SCC {} ({}): {}",
                row.scc,
                wording::state(row.state),
                outline.labels(node.problem.pairs())
            )),
            RowKind::Others => {
                for attempt in outline
                    .others(self.proof, row.node)
                    .into_iter()
                    .map(|i| &node.attempts[i])
                {
                    let outcome = match attempt.applied() {
                        Some(_) => "led to no proof".into(),
                        None => outline.say(&wording::outcome(attempt)),
                    };
                    self.page.line(
                        2,
                        format_args!("{}: {outcome}", wording::with_parameters(attempt.technique)),
                    );
                }
            }
            RowKind::Step => {}
        }
        if let Some((step, attempt)) = row.step.zip(row.attempt(self.proof)) {
            self.step(row, step, attempt);
        }
    }

    fn step(&mut self, row: &Row, number: usize, attempt: &Attempt) {
        let name = if attempt.technique == Technique::LPO {
            self.settings.lpo.describe() + wording::yours(attempt)
        } else {
            wording::name(attempt)
        };
        self.page.line(
            1,
            format_args!(
                "Step {number}, {name}: {}",
                self.outline.say(&wording::outcome(attempt))
            ),
        );
        if let Some(objection) = &attempt.objection {
            self.objection(objection);
        }
        let Some((step, children)) = attempt.applied() else {
            return;
        };
        let problem = &self.proof.nodes[row.node].problem;
        self.details(step, number, problem);
        // A system that follows lists its rules itself.
        if let (Change::Rules(rules), &[child]) = (step.change(), children)
            && self.proof.nodes[child].problem.dp().is_some()
        {
            let outline = self.outline;
            let line = |rule| {
                format!("{} {}", outline.label(rule), outline.rule(rule))
                    .trim_start()
                    .into()
            };
            self.page.list(3, rules.iter(), self.limit, line);
        }
        if problem.dp().is_none() && children.is_empty() {
            self.derivations(step, problem);
        }
        let is_left = |pair: &Rule| {
            step.change()
                .removal()
                .is_none_or(|removal| !removal.removed.contains(pair))
        };
        if problem.pairs().iter().any(is_left) {
            self.remainder(attempt, 2);
        }
    }

    fn remainder(&mut self, attempt: &Attempt, indent: usize) {
        let Some((_, children @ &[child, ..])) = attempt.applied() else {
            return;
        };
        if self.proof.nodes[child].problem.dp().is_none() {
            return;
        }
        let sccs = self.outline.sccs_after(self.proof, attempt);
        let text = match sccs[..] {
            [] if attempt.state(&self.outline.states) != State::Proved => {
                "The dependency graph was not finished.".into()
            }
            [] if children.len() > 1 => "The dependency graph has no cycle in either case.".into(),
            _ if children.len() > 1 => format!(
                "The dependency graphs of the cases have {} in all.",
                count(sccs.len(), "SCC")
            ),
            [] => "The dependency graph has no cycle.".into(),
            [only] => format!(
                "The dependency graph has one SCC: {}",
                self.outline.labels(self.proof.nodes[only].problem.pairs())
            ),
            _ => format!("The dependency graph has {} SCCs.", sccs.len()),
        };
        self.page.line(indent, text);
    }

    fn details(&mut self, step: &dyn Step, number: usize, problem: &Problem) {
        let (outline, mut subjects) = (self.outline, Vec::from_iter(problem.pairs()));
        if let Some(sentence) = outline.repetition(step, number) {
            self.page.line(2, sentence);
        } else {
            let description = step.description(problem);
            let (opening, rest) = description.split();
            self.parameters(2, opening);
            description.rationale.inspect(|why| self.page.line(2, why));
            self.parameters(2, rest);
            subjects.extend(
                step.change()
                    .removal()
                    .iter()
                    .flat_map(|removal| removal.usable),
            );
        }
        for &rule in subjects.iter().take(self.limit) {
            let name = match rule.is_pair() {
                true => outline.label(rule),
                false => format!("rule {}:", outline.rule(rule)),
            };
            step.effect(rule)
                .inspect(|effect| self.effect(2, &name, effect));
        }
        if subjects.len() > self.limit {
            self.page.line(
                2,
                format_args!("… and {} more", subjects.len() - self.limit),
            );
        }
    }

    fn parameters(&mut self, indent: usize, blocks: &[Block]) {
        let statements = self.outline.statements(blocks);
        let is_tall = |block: &Block| matches!(block, Block::Table(_) | Block::Prose(_));
        match statements.iter().map(String::len).sum() {
            0 if blocks.is_empty() => {}
            0 => self
                .page
                .line(indent, "any precedence, and no argument is filtered"),
            1..LINE_WIDTH if !blocks.iter().any(is_tall) => {
                self.page.line(indent, statements.join(",  "))
            }
            _ => statements
                .iter()
                .for_each(|line| self.page.line(indent, line)),
        }
    }

    /// For an order that is the whole proof.
    fn derivations(&mut self, step: &dyn Step, problem: &Problem) {
        let rules: Vec<Rule> = problem
            .trs()
            .rules()
            .iter()
            .take(OPEN_LIST_LIMIT)
            .cloned()
            .collect();
        let derivations = step.derivations(problem, &rules);
        if derivations.is_empty() {
            return;
        }
        self.page.paragraph("Derivations:");
        for Judgement {
            depth,
            claim,
            reason,
        } in derivations.iter().flatten()
        {
            self.page.line(
                1 + depth,
                format_args!(
                    "{}    {}",
                    self.outline.say(claim),
                    self.outline.say(reason)
                ),
            );
        }
    }

    fn objection(&mut self, objection: &Objection) {
        let outline = self.outline;
        self.page.line(2, outline.say(&objection.sentence));
        self.page
            .list(3, objection.conflict.iter(), self.limit, |rule| {
                outline.rule(rule)
            });
        if !self.assessed.is_empty() && self.assessed == objection.assessments {
            return self
                .page
                .line(2, format_args!("{}: as above.", objection.order.title));
        }
        self.assessed.clone_from(&objection.assessments);
        if !objection.assessments.is_empty() {
            self.page
                .line(2, format_args!("{}:", objection.order.title));
            self.parameters(3, &objection.order.parameters);
        }
        for Assessment {
            rule,
            comparison,
            standing,
        } in objection.assessments.iter().take(self.limit)
        {
            let word = if standing.fails() {
                "FAILS"
            } else {
                standing.word()
            };
            self.page.line(
                3,
                format_args!(
                    "{word}  {}:  {}",
                    outline.rule(rule),
                    outline.say(comparison)
                ),
            );
            standing.reason().inspect(|why| {
                self.page
                    .line(3, format_args!("       {}", outline.say(why)))
            });
        }
    }

    /// What remains, in full, and what transformations have made of it.
    fn open_problems(&mut self) {
        let (proof, outline) = (self.proof, self.outline);
        for row in outline
            .open_rows(proof)
            .into_iter()
            .map(|i| &outline.rows[i])
        {
            let node = &proof.nodes[row.node];
            self.page.paragraph(format_args!(
                "Left open of SCC {}, for {}:",
                row.scc,
                node.problem.question().kind().name()
            ));
            self.page
                .list(1, node.problem.pairs().iter(), self.limit, |pair| {
                    format!("{} {}", outline.label(pair), outline.rule(pair))
                });
            for (attempt, pairs) in outline.transformed(proof, row.node) {
                self.page.line(
                    1,
                    format_args!(
                        "The branch that starts with {} leaves:",
                        wording::name(attempt)
                    ),
                );
                self.page
                    .list(2, pairs.into_iter(), self.limit, |pair| outline.rule(pair));
            }
        }
    }

    fn effect(&mut self, indent: usize, name: &str, effect: &Effect) {
        let fate = if effect.is_removed { "  removed" } else { "" };
        self.page.line(
            indent,
            format_args!("{name}  {}{fate}", self.outline.say(&effect.note)),
        );
        for (pair, further) in &effect.successors {
            match further {
                Some(further) => self.effect(indent + 1, &self.pair(pair), further),
                None => self.page.line(indent + 1, self.pair(pair)),
            }
        }
    }

    fn witness(&mut self, witness: &Witness) {
        let (Witness { round, .. }, outline) = (witness, self.outline);
        witness
            .cause
            .as_ref()
            .inspect(|why| self.page.paragraph(outline.say(why)));
        let noun = if witness.repeats { "loop" } else { "round" };
        self.page.paragraph(format_args!(
            "A {noun} of {}:",
            count(round.steps.len(), "step")
        ));
        self.page.line(
            1,
            format_args!("   {}", short(outline.notation.term(&round.start))),
        );
        for step in &round.steps {
            let how = Move::of(step, self.proof.input());
            self.page.line(
                1,
                format_args!(
                    "{:<2} {}    {}",
                    how.sign(step),
                    short(outline.notation.term(&step.result)),
                    outline.say(&how.in_words(step))
                ),
            );
        }
        self.page.line(0, outline.say(&witness.reason));
        self.parameters(1, &witness.parameters);
    }
}

#[cfg(test)]
mod tests {
    use crate::export::{Format, render};
    use crate::problem::{Question, Setting};
    use crate::prover::Settings;
    use crate::testing::{DIV, prove, system};

    fn written(text: &str, format: Format) -> String {
        let settings = Settings::default();
        render(
            &prove(
                Question::of(system(text).trs.clone(), Setting::Full, true),
                &settings,
            ),
            &settings,
            format,
            None,
        )
        .unwrap()
    }

    #[test]
    fn text_has_words_and_chains_where_json_has_terms_and_comparisons() {
        let strings = "a(a(x)) -> a(b(a(x)))  b(b(x)) -> x";
        assert!(written(strings, Format::Text).contains("  a a -> a b a\n  b b -> ε\n"));
        assert!(written(strings, Format::Json).contains("a(a(x)) -> a(b(a(x)))"));

        assert!(written(DIV, Format::Text).contains("s > div# > if#"));
        assert!(written(DIV, Format::Json).contains("\"div# > if#\""));
    }
}

//! A proof that a person can follow from top to bottom.

use super::describe::{self, short};
use super::{Outline, Row, RowKind};
use crate::proof::{Attempt, Loop, Proof, ROOT, Reduction, State, Step, Technique, Verdict};
use crate::prover::{Conclusion, Settings};
use crate::text::{count, join};
use crate::trs::Rule;
use std::fmt::Write;

/// Without a proof to follow, long lists only bury what matters.
const OPEN_LIST_LIMIT: usize = 200;
/// No one follows a longer list.
const LIST_LIMIT: usize = 20_000;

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
    let limit = if conclusion.verdict == Verdict::Maybe {
        OPEN_LIST_LIMIT
    } else {
        LIST_LIMIT
    };
    let mut writer = Writer {
        page: Page::default(),
        proof,
        outline: &Outline::new(proof, false),
        settings,
        limit,
    };
    let input = proof.nodes[ROOT].problem.rewriting();
    let question = if input.is_innermost() {
        "innermost termination"
    } else {
        "termination"
    };
    if !settings.lpo.pins.is_empty() {
        writer.page.paragraph(format_args!(
            "Assuming of every LPO: {}.",
            join(&settings.lpo.pins, ", ")
        ));
    }
    match proof
        .find_loop()
        .filter(|_| conclusion.verdict == Verdict::No)
    {
        Some(found) => writer.looping(found),
        None if proof.nodes[ROOT].attempts.is_empty() => {}
        None => writer.outline.rows.iter().for_each(|row| writer.row(row)),
    }
    let violation = input.trs.rules().iter().find_map(describe::violation);
    writer.page.paragraph(match (conclusion.verdict, conclusion.rejection, violation) {
        (Verdict::Yes, ..) => format!("No SCC is left, which proves {question}. The proof was checked."),
        (Verdict::No, ..) => format!("This disproves {question}. The steps were checked."),
        (_, Some(why), _) => format!("The checker did not accept the result: {why}."),
        (_, _, Some(violation)) => format!("{violation} Innermost rewriting has no agreed meaning for such a rule."),
        _ if conclusion.out_of_time => format!("Time ran out before {question} was proved or disproved."),
        _ => format!("This neither proves nor disproves {question}. `lpo-tui explain` says why the LPO fails."),
    });
    writer.page.0
}

struct Writer<'a> {
    page: Page,
    proof: &'a Proof,
    outline: &'a Outline,
    settings: &'a Settings,
    limit: usize,
}

impl Writer<'_> {
    fn pair(&self, pair: &Rule) -> String {
        format!("{} {}", self.outline.label(pair), short(pair))
    }

    fn row(&mut self, row: &Row) {
        let (node, outline) = (&self.proof.nodes[row.node], self.outline);
        match row.kind {
            RowKind::System => {
                let rules = node.problem.rewriting().trs.rules();
                self.page
                    .paragraph(format_args!("{}:", count(rules.len(), "rule")));
                self.page.list(1, rules.iter(), self.limit, short);
                if let Some((attempt, Step::DependencyPairs { pairs, .. })) =
                    row.attempt(self.proof).zip(row.step(self.proof))
                {
                    self.page
                        .paragraph(format_args!("{}:", count(pairs.len(), "dependency pair")));
                    self.page.list(1, pairs.keys(), self.limit, |pair| {
                        format!("{} {}", outline.label(pair), short(pair))
                    });
                    self.remainder(attempt, 0);
                }
            }
            RowKind::Scc => self.page.paragraph(format_args!(
                "SCC {} ({}): {}",
                row.scc,
                describe::state(row.state),
                outline.labels(node.problem.pairs())
            )),
            RowKind::Others => {
                for attempt in node
                    .attempts
                    .iter()
                    .filter(|attempt| attempt.technique != Technique::LPO)
                {
                    let outcome = match attempt.applied() {
                        Some(_) => "led to no proof".into(),
                        None => describe::outcome(attempt, outline),
                    };
                    self.page
                        .line(2, format_args!("{}: {outcome}", attempt.technique.label()));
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
            self.settings.lpo.describe()
        } else {
            attempt.technique.label()
        };
        self.page.line(
            1,
            format_args!(
                "Step {number}, {name}: {}",
                describe::outcome(attempt, self.outline)
            ),
        );
        let Some((step, _)) = attempt.applied() else {
            return;
        };
        let pairs = self.proof.nodes[row.node].problem.pairs();
        describe::rationale(step).inspect(|why| self.page.line(2, why));
        match step {
            Step::ReductionPair(reduction) | Step::RuleRemoval(reduction) => {
                self.reduction(reduction, pairs)
            }
            Step::SizeChange => pairs.iter().for_each(|pair| {
                self.page.line(
                    2,
                    format!("{}    {}", self.pair(pair), describe::size_change(pair)),
                )
            }),
            Step::Transformation(replacements) => {
                for replacement in replacements {
                    let into = if replacement.by.is_empty() {
                        "nothing"
                    } else {
                        ""
                    };
                    self.page.line(
                        2,
                        format!(
                            "{} of {} gives {into}",
                            replacement.how.name(),
                            self.outline.label(&replacement.pair)
                        )
                        .trim_end(),
                    );
                    replacement
                        .by
                        .iter()
                        .for_each(|pair| self.page.line(3, self.pair(pair)));
                }
            }
            _ => {}
        }
        if !pairs.is_empty()
            && step
                .reduction()
                .is_none_or(|reduction| pairs.iter().any(|pair| !reduction.removed.contains(pair)))
        {
            self.remainder(attempt, 2);
        }
    }

    fn remainder(&mut self, attempt: &Attempt, indent: usize) {
        let Some((_, &[child])) = attempt.applied() else {
            return;
        };
        let sccs = self.outline.sccs_after(self.proof, attempt);
        let text = match sccs[..] {
            [] if self.outline.states[child] != State::Proved => {
                "The dependency graph was not finished.".into()
            }
            [] => "The dependency graph has no cycle.".into(),
            [only] => format!(
                "The dependency graph has one SCC: {}",
                self.outline.labels(self.proof.nodes[only].problem.pairs())
            ),
            _ => format!("The dependency graph has {} SCCs.", sccs.len()),
        };
        self.page.line(indent, text);
    }

    fn reduction(&mut self, reduction: &Reduction, pairs: &[Rule]) {
        let goals = reduction.goals(pairs);
        let parameters = describe::parameters(&reduction.order, &goals);
        match parameters.iter().map(String::len).sum() {
            0 => self
                .page
                .line(2, "any precedence, and no argument is filtered"),
            1..80 => self.page.line(2, parameters.join(",  ")),
            _ => parameters.iter().for_each(|line| self.page.line(2, line)),
        }
        let outline = self.outline;
        self.page.list(
            2,
            goals.iter().enumerate(),
            self.limit,
            |(i, &(rule, relation))| {
                let label = if i < pairs.len() {
                    outline.label(rule)
                } else {
                    format!("rule {}:", short(rule))
                };
                let fate = if reduction.removed.contains(rule) {
                    "  removed"
                } else {
                    ""
                };
                format!(
                    "{label}  {}{fate}",
                    describe::oriented(&reduction.order, rule, relation)
                )
            },
        );
    }

    fn looping(&mut self, found: &Loop) {
        found
            .steps
            .iter()
            .find_map(|step| describe::violation(&step.rule))
            .inspect(|why| self.page.paragraph(why));
        self.page.paragraph(format_args!(
            "A {} of {}:",
            if found.pattern.is_some() {
                "round"
            } else {
                "loop"
            },
            count(found.steps.len(), "step")
        ));
        self.page
            .line(1, format_args!("   {}", short(&found.start)));
        for step in &found.steps {
            self.page.line(
                1,
                format_args!(
                    "-> {}    by {} at {}",
                    short(&step.result),
                    short(&step.rule),
                    describe::position(&step.position)
                ),
            );
        }
        self.page.line(0, describe::closing(found));
    }
}

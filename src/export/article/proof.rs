//! The narration of a proof, finished or not.

use super::effects::MAX_DERIVED;
use super::evidence::in_full;
use super::narrator::{Narrator, parameters};
use super::{Article, Entry, Extent, Part, Rank};
use crate::document::{Block, Change, Phrase, particulars, phrase};
use crate::export::outline::children;
use crate::export::{LIST_LIMIT, OPEN_LIST_LIMIT, Outline, Report, Row, RowKind, wording};
use crate::proof::{Attempt, NodeId, ROOT, State, Verdict};
use crate::techniques::Step;
use crate::text::{count, join};
use crate::trs::Rule;
use std::rc::Rc;

/// An SCC with more pairs than this only gives their numbers.
const MAX_REPEATED: usize = 40;
/// Further steps that repeat a failure are counted instead of named.
const MAX_NAMED: usize = 12;

const WEAK_DECREASE: &str = "No pair and no usable rule increases, so a pair that decreases strictly occurs only finitely often in a chain.";

pub fn proof<'a>(report: &'a Report, extent: Extent) -> Article<'a> {
    let (proof, verdict) = (report.proof, report.conclusion.verdict);
    let (outcome, limit) = match verdict {
        Verdict::Yes => ("proved", LIST_LIMIT),
        Verdict::No => ("disproved", LIST_LIMIT),
        Verdict::Maybe => ("left open", OPEN_LIST_LIMIT),
    };
    // Each step of a loop names its rule, so a brief article can do without the list of rules.
    let lists_rules = verdict != Verdict::No || extent.is_typeset();
    let narrator = Narrator::new(report, extent, limit, lists_rules);
    let (mut parts, mut rows, mut open) = (Vec::from_iter(narrator.pins()), &[][..], Vec::new());
    match proof.disproof().filter(|_| verdict == Verdict::No) {
        Some(found) => {
            match lists_rules {
                true => parts.extend(narrator.system(ROOT, Rank::Problem)),
                false => parts.extend(particulars(proof.input()).map(Part::Paragraph)),
            }
            parts.extend(narrator.counterexample(found));
            parts.extend(found.evidence(proof.input()).map(in_full));
        }
        None if proof.nodes[ROOT].attempts.is_empty() => {}
        None => (rows, open) = (&report.outline.rows, report.outline.open_rows(proof)),
    }
    let mut summary = vec![Part::Paragraph(narrator.summary())];
    summary.extend(wording::lack_of_certificate(report.conclusion).map(Part::paragraph));
    // An argument ends with its conclusion. Without one, the reader must first learn that.
    let is_argument = verdict != Verdict::Maybe && extent.is_typeset();
    let conclusion = if is_argument {
        std::mem::take(&mut summary)
    } else {
        Vec::new()
    };
    let (later, all) = (Rc::new(narrator.clone()), rows);
    let (closing, last) = (later.clone(), later.clone());
    let steps = std::iter::from_fn(move || later.next_row(&mut rows));
    let open = open
        .into_iter()
        .map(move |i| vec![closing.open_problem(&all[i])]);
    let ending = std::iter::once_with(move || {
        Vec::from_iter(last.no_lpo().into_iter().chain(last.appendix(all)))
    });
    let mut title = format!("{} is {outcome}", wording::property(report.conclusion));
    title[..1].make_ascii_uppercase();
    let body = [parts]
        .into_iter()
        .chain(steps)
        .chain(open)
        .chain([conclusion])
        .chain(ending);
    narrator.article(title, summary, body)
}

impl<'a> Narrator<'a> {
    fn summary(&self) -> Phrase {
        let (conclusion, input) = (self.report.conclusion, self.proof.input());
        let question = input.property();
        let sentences = match conclusion.verdict {
            Verdict::Yes if self.outline.pairs.is_empty() || input.goal().includes_confluence() => {
                format!("This proves {question}. The proof was checked.")
            }
            Verdict::Yes => {
                format!("No SCC is left, which proves {question}. The proof was checked.")
            }
            Verdict::No if self.proof.disproof().is_some_and(|it| it.fork().is_some()) => {
                format!("A fork that cannot be joined disproves {question}. It was checked.")
            }
            Verdict::No => {
                let infinite = match input.trs.has_conditions() {
                    true => "evaluation",
                    false => "rewrite sequence",
                };
                format!("An infinite {infinite} disproves {question}. Its steps were checked.")
            }
            _ if let Some(sentence) = wording::rejection(conclusion) => sentence,
            _ if let Some(rule) = input.trs.violation() => {
                let consequence = wording::undecided_violation(input);
                return phrase![Phrase::violation(rule), " ", consequence];
            }
            _ if conclusion.out_of_time => {
                format!("Time ran out before {question} was proved or disproved.")
            }
            _ if self.report.settings.direct && !input.goal().includes_confluence() => {
                format!(
                    "No single order for all rules was found, which does not disprove {question}."
                )
            }
            _ if self.is_full() || input.goal().includes_confluence() => {
                format!("Nothing that was tried proves or disproves {question}.")
            }
            _ => format!(
                "This neither proves nor disproves {question}. `lpo-tui explain` says why the LPO fails."
            ),
        };
        sentences.into()
    }

    /// Narrates the first of `rows`, and removes the rows that this covers. An SCC covers those below
    /// it. A system does not, or each removal of rules would go one level deeper.
    fn next_row(&self, rows: &mut &[Row]) -> Option<Vec<Part>> {
        let row = rows.split_off_first()?;
        Some(match row.kind {
            RowKind::System => self.system_with_pairs(row),
            RowKind::Scc => {
                let below = rows
                    .iter()
                    .take_while(|next| next.depth > row.depth)
                    .count();
                vec![self.scc(row, rows.split_off(..below)?)]
            }
            RowKind::Step if row.is_overcome => Vec::new(),
            RowKind::Step => Vec::from_iter(self.step(row)),
            RowKind::Others => Vec::from_iter(self.others(row)),
        })
    }

    /// The attempts that failed before a step was found, if they were asked for.
    fn appendix(&self, rows: &[Row]) -> Option<Part> {
        let failures = rows
            .iter()
            .filter(|row| self.report.has_appendix && row.is_overcome);
        let parts = Vec::from_iter(failures.filter_map(|row| self.step(row)));
        (!parts.is_empty())
            .then(|| Part::section(Rank::Problem, None, "Appendix: attempts that failed", parts))
    }

    fn system_with_pairs(&self, row: &Row) -> Vec<Part> {
        if self.outline.is_between_removals(self.proof, row.node) {
            let rules = self.proof.nodes[row.node].problem.trs().rules();
            let heading = format!("{} left.", count(rules.len(), "rule"));
            return vec![Part::section(Rank::Topic, None, heading, Vec::new())];
        }
        let rank = match row.node {
            ROOT => Rank::Problem,
            _ => Rank::Topic,
        };
        let mut parts = self
            .subgoal(row.node)
            .unwrap_or_else(|| self.system(row.node, rank));
        if let Some(attempt) = row.attempt(self.proof)
            && let Some((step, children)) = attempt.applied()
            && let Change::Pairs(pairs) = step.change()
        {
            parts.push(self.pairs(pairs.keys()));
            let problem = &self.proof.nodes[row.node].problem;
            let general = || {
                step.description(problem)
                    .rationale
                    .filter(|_| self.is_full())
            };
            let rationale = wording::about_pairs(self.proof, row).or_else(general);
            parts.extend(rationale.and_then(|it| self.once(it)).map(Part::Paragraph));
            let graphs = Vec::from_iter(children.iter().filter_map(|&child| self.graph(child)));
            let is_shown =
                !graphs.is_empty() && !Outline::sccs_left(self.proof, attempt).is_empty();
            parts.extend(graphs);
            parts.extend(self.remainder(attempt).filter(|_| !is_shown));
        }
        parts
    }

    fn scc(&self, row: &Row, mut inner: &[Row]) -> Part {
        let pairs = self.proof.nodes[row.node].problem.pairs();
        let is_repeated = self.is_full() && pairs.len() <= MAX_REPEATED && !self.is_drawn(pairs);
        let mut parts = Vec::with_capacity(inner.len() + 1);
        parts.extend(is_repeated.then(|| self.rules(pairs)));
        // An SCC with a single step shares its row with that step.
        parts.extend(self.step(row));
        parts.extend(std::iter::from_fn(|| self.next_row(&mut inner)).flatten());
        let (state, labels) = (wording::state(row.state), self.outline.labels(pairs));
        let is_plain = self.report.conclusion.verdict == Verdict::Yes && self.extent.is_typeset();
        let heading = match is_plain {
            true => format!("SCC {}: {labels}", row.scc),
            false => format!("SCC {} ({state}): {labels}", row.scc),
        };
        Part::section(Rank::Problem, Some(row.state), heading, parts)
    }

    fn step(&self, row: &Row) -> Option<Part> {
        let number = row.step.filter(|_| row.repeats.is_none())?;
        let attempt = row.attempt(self.proof)?;
        let (state, mut parts) = match attempt.applied() {
            Some((step, _)) => (State::Proved, self.applied(row.node, number, attempt, step)),
            None => (attempt.state(&self.outline.states), self.explanation(row)),
        };
        parts.extend(attempt.objection.iter().flat_map(|it| self.objection(it)));
        if !attempt.has_result() {
            parts.extend(self.refusal(row.node, attempt));
        }
        let theorem = format!(
            "Usable rules are as in {}",
            self.report.settings.lpo.theorem()
        );
        let cites =
            attempt.technique == self.report.configured.0 && !matches!(self.extent, Extent::Slide);
        let uses_rules = |(step, _): (&dyn Step, _)| {
            step.change()
                .removal()
                .is_some_and(|it| !it.usable.is_empty())
        };
        if cites && attempt.applied().is_none_or(uses_rules) {
            parts.extend(self.once(theorem).map(Part::Paragraph));
        }
        if let Some((step, [])) = attempt.applied().filter(|_| row.node == ROOT)
            && let Some(order) = step.order().filter(|_| self.extent.is_typeset())
        {
            return Some(Part::section(
                Rank::Problem,
                Some(state),
                format!("Proof by {}", order.name()),
                parts,
            ));
        }
        // That the search allowed ties is of no interest to the reader of an order without any.
        let has_no_ties = |(step, _): (&dyn Step, _)| {
            !step
                .description(&self.proof.nodes[row.node].problem)
                .parameters
                .iter()
                .any(Block::has_ties)
        };
        let is_strict = self.extent.is_typeset()
            && attempt.technique == self.report.configured.0
            && attempt.applied().is_some_and(has_no_ties);
        let name = if is_strict {
            wording::name(attempt)
        } else {
            self.report.name(attempt)
        };
        let place =
            (row.is_overcome && !row.scc.is_empty()).then(|| format!(" on SCC {}", row.scc));
        let heading = phrase![
            format!("Step {number}, {name}{}: ", place.unwrap_or_default()),
            wording::outcome(attempt),
            self.repetitions(row)
        ];
        Some(Part::section(Rank::Step, Some(state), heading, parts))
    }

    /// Names the later steps that fail as this one does. They are not narrated again.
    fn repetitions(&self, row: &Row) -> Option<String> {
        let rows = Some(&self.outline.rows).filter(|_| row.repetitions > 0)?;
        let repeats = |later: &&Row| {
            later
                .repeats
                .is_some_and(|first| rows[first].step == row.step)
        };
        let steps = rows.iter().filter(repeats).filter_map(|later| later.step);
        let named = join(steps.take(MAX_NAMED), ", ");
        Some(match row.repetitions {
            1 => format!(", as in step {named}"),
            2..=MAX_NAMED => format!(", as in steps {named}"),
            all => format!(", as in steps {named} and {} more", all - MAX_NAMED),
        })
    }

    fn applied(
        &self,
        node: NodeId,
        number: usize,
        attempt: &Attempt,
        step: &dyn Step,
    ) -> Vec<Part> {
        let problem = &self.proof.nodes[node].problem;
        let children = children(attempt);
        let change = step.change();
        let removal = change.removal();
        let (mut parts, mut subjects) = (Vec::new(), Vec::from_iter(problem.pairs()));
        let (order, mut closing) = (step.order(), Vec::new());
        if let Some(sentence) = self.outline.repetition(step, number) {
            parts.push(Part::paragraph(sentence));
        } else {
            let description = step.description(problem);
            let (opening, rest) = description.split();
            parts.extend(parameters(opening));
            subjects.extend(removal.iter().flat_map(|removal| removal.usable));
            let rationale = description.rationale.map(Phrase::from);
            match order {
                None => parts.extend(rationale.map(Part::Paragraph)),
                Some(order) => {
                    parts.extend(order.domain().map(Part::Paragraph));
                    let derived = &subjects[..subjects.len().min(MAX_DERIVED)];
                    let legend = self
                        .is_full()
                        .then(|| order.legend(rest, derived))
                        .into_iter()
                        .flatten();
                    let general =
                        rationale.or_else(|| self.is_full().then(|| WEAK_DECREASE.into()));
                    closing.extend(
                        general
                            .into_iter()
                            .chain(legend)
                            .filter_map(|it| self.once(it)),
                    );
                }
            }
            parts.extend(parameters(rest));
        }
        if self.report.steps_that_need_ties.contains(&number) {
            parts.push(Part::paragraph(
                "Ties are needed: with a strict precedence, no LPO removes a pair here.",
            ));
        }
        let is_whole = problem.dp().is_none() && children.is_empty();
        parts.extend(self.effects(step, problem, &subjects, is_whole));
        if let Some(removal) =
            removal.filter(|_| self.is_full() && order.is_some() && problem.dp().is_some())
        {
            let usable = match removal.usable.len() {
                0 => Some("No rule is usable.".into()),
                n => self.numbers.cited(removal.usable).map(|rules| {
                    format!("Only {rules} {} usable.", if n == 1 { "is" } else { "are" })
                }),
            };
            closing.splice(0..0, usable.map(Phrase::from));
        }
        parts.extend((!closing.is_empty()).then(|| Part::Paragraph(Phrase::join(closing, " "))));
        match (change, children) {
            // A system that follows lists its rules itself, and a DP problem does not.
            (Change::Rules(rules), &[child]) if self.proof.nodes[child].problem.dp().is_some() => {
                parts.push(self.list(rules, |rule| [self.entry(1, rule)]))
            }
            (Change::None | Change::Rules(_), _) => {}
            _ => parts.extend(self.picture(node, Some(attempt))),
        }
        parts.extend(step.evidence(problem).map(|it| self.evidence(it, number)));
        let is_left = |pair: &Rule| removal.is_none_or(|removal| !removal.removed.contains(pair));
        if problem.pairs().iter().any(is_left) {
            parts.extend(self.remainder(attempt));
        }
        parts
    }

    /// The SCCs of the pairs that an attempt leaves, if it leaves a DP problem.
    fn remainder(&self, attempt: &Attempt) -> Option<Part> {
        let (_, cases) = attempt.applied()?;
        self.proof.nodes[*cases.first()?].problem.dp()?;
        let sccs = Outline::sccs_left(self.proof, attempt);
        Some(Part::paragraph(match sccs[..] {
            [] if attempt.state(&self.outline.states) != State::Proved => {
                "The dependency graph was not finished.".into()
            }
            [] if cases.len() > 1 => "The dependency graph has no cycle in either case.".into(),
            _ if cases.len() > 1 => format!(
                "The dependency graphs of the cases have {} in all.",
                count(sccs.len(), "SCC")
            ),
            [] => "The dependency graph has no cycle.".into(),
            [only] => format!(
                "The dependency graph has one SCC: {}",
                self.outline.labels(self.proof.nodes[only].problem.pairs())
            ),
            _ => format!("The dependency graph has {} SCCs.", sccs.len()),
        }))
    }

    /// The attempts that gave nothing.
    fn others(&self, row: &Row) -> Option<Part> {
        let others = self.outline.others(self.proof, row.node);
        let list = self.list(&others, |&i| {
            let attempt = &self.proof.nodes[row.node].attempts[i];
            let mut entry = Entry::new(0, wording::with_parameters(attempt.technique));
            entry.gloss = match attempt.applied() {
                Some(_) => "led to no proof".into(),
                None => wording::outcome(attempt),
            };
            [entry]
        });
        let heading = count(others.len(), "other attempt");
        let attempts = others
            .iter()
            .map(|&i| &self.proof.nodes[row.node].attempts[i]);
        let refusals = attempts
            .filter(|it| !it.has_result())
            .filter_map(|it| self.refusal(row.node, it));
        let parts = [list].into_iter().chain(refusals).collect();
        (!others.is_empty()).then(|| Part::section(Rank::Detail, Some(row.state), heading, parts))
    }

    /// A DP problem that remains, and the pairs that its failed transformations end with.
    fn open_problem(&self, row: &Row) -> Part {
        let problem = &self.proof.nodes[row.node].problem;
        let mut parts = vec![
            Part::paragraph("It remains to rule out an infinite chain of these pairs."),
            self.rules(problem.pairs()),
        ];
        parts.extend(self.picture(row.node, None));
        if self.is_full() && problem.trs().rules() != self.proof.input().trs.rules() {
            parts.extend(self.system(row.node, Rank::Detail));
        }
        for (attempt, pairs) in self.outline.transformed(self.proof, row.node) {
            let heading = format!(
                "Left by the branch that starts with {}",
                wording::name(attempt)
            );
            parts.push(Part::section(
                Rank::Detail,
                None,
                heading,
                vec![self.rules(pairs)],
            ));
        }
        let question = problem.question().kind().name();
        let heading = format!("Left open of SCC {}, for {question}", row.scc);
        let state = self.outline.states[row.node];
        Part::section(Rank::Problem, Some(state), heading, parts)
    }
}

//! The parts that proofs and explanations share: lists of rules, orders, graphs and loops.

use super::math::{self, Line, Piece};
use super::{Entry, Measure, Part, Rank};
use crate::document::{Assessment, Block, Move, Objection, Phrase, Witness, legend, particulars};
use crate::export::picture::{Inside, Mark, Overview, Pen, Size, Split};
use crate::export::{Outline, wording};
use crate::proof::{NodeId, Proof, State};
use crate::prover::{Conclusion, Settings};
use crate::text::count;
use crate::trs::{Map, Rule};

/// The cells that a picture may take on a page.
const PAGE: Size = Size {
    width: 100,
    height: 44,
};

pub struct Writer<'a> {
    pub proof: &'a Proof,
    pub outline: Outline,
    pub settings: &'a Settings,
    pub measure: Measure,
    /// Longer lists are cut short, and say so.
    pub limit: usize,
}

impl Writer<'_> {
    pub fn say(&self, phrase: &Phrase) -> Line {
        math::line(phrase, &self.outline)
    }

    pub fn paragraph(&self, phrase: impl Into<Phrase>) -> Part {
        Part::Paragraph(self.say(&phrase.into()))
    }

    /// The entries of the first `most` items, and the number of the others.
    pub fn list<T, E: IntoIterator<Item = Entry>>(
        &self,
        items: impl IntoIterator<Item = T>,
        most: usize,
        entries: impl Fn(T) -> E,
    ) -> Part {
        let mut items = items.into_iter();
        let mut list: Vec<Entry> = items.by_ref().take(most).flat_map(entries).collect();
        let more = items.count();
        list.extend((more > 0).then(|| Entry {
            body: format!("… and {more} more").into(),
            ..Entry::default()
        }));
        Part::List(list)
    }

    /// A rule, or a pair with its number.
    pub fn entry(&self, rule: &Rule) -> Entry {
        Entry {
            label: self.outline.label(rule).into(),
            body: math::rule(rule, self.outline.notation),
            ..Entry::default()
        }
    }

    pub fn rules<'r>(&self, rules: impl IntoIterator<Item = &'r Rule>) -> Part {
        self.list(rules, self.limit, |rule| [self.entry(rule)])
    }

    /// The pins, and whether they held in the conclusion's proof, which need not be the one written.
    pub fn assumptions(&self, conclusion: &Conclusion) -> Option<Part> {
        conclusion.pins.as_ref()?;
        let outline = Outline::new(&conclusion.proof, false);
        wording::pins(conclusion, self.settings, &outline).map(|pins| self.paragraph(pins))
    }

    /// Why an order that was asked for does not exist, or does not do.
    pub fn objection(&self, objection: &Objection) -> Vec<Part> {
        let mut parts = vec![self.paragraph(objection.sentence.clone())];
        parts.extend((!objection.conflict.is_empty()).then(|| self.rules(&objection.conflict)));
        if objection.assessments.is_empty() {
            return parts;
        }
        parts.push(self.paragraph(format!("{}:", objection.order.title)));
        parts.extend(self.parameters(&objection.order.parameters));
        let entries = |assessment: &Assessment| {
            let note = match assessment.standing.holds() {
                true => Piece::Success("holds"),
                false => Piece::Failure(assessment.standing.word()),
            };
            let reason = assessment.standing.reason();
            let below = |phrase: &Phrase| Entry {
                depth: 1,
                body: self.say(phrase),
                ..Entry::default()
            };
            let rule = Entry {
                note: Line(vec![note]),
                ..self.entry(&assessment.rule)
            };
            let reasons = [&assessment.comparison].into_iter().chain(&reason);
            Vec::from_iter([rule].into_iter().chain(reasons.map(below)))
        };
        parts.push(self.list(&objection.assessments, self.limit, entries));
        parts
    }

    pub fn system(&self, node: NodeId, rank: Rank) -> Part {
        let question = self.proof.nodes[node].problem.question();
        let rules = Vec::from_iter(question.trs.proper_rules());
        let more = particulars(question)
            .into_iter()
            .chain(legend(question).map(Phrase::from))
            .map(|it| self.paragraph(it));
        Part::section(
            rank,
            None,
            count(rules.len(), "rule"),
            [self.rules(rules)].into_iter().chain(more).collect(),
        )
    }

    /// The pairs of a node, and their graph.
    pub fn dependencies(&self, node: NodeId) -> Vec<Part> {
        let pairs = self.proof.nodes[node].problem.pairs();
        let heading = count(pairs.len(), "dependency pair");
        let list = Part::section(Rank::Problem, None, heading, vec![self.rules(pairs)]);
        let graph = match Split::of(self.proof, node) {
            _ if pairs.is_empty() => return vec![list],
            None => vec![self.paragraph("The graph was not finished.")],
            Some(split) => {
                let overview = Overview::new(self.proof, &self.outline, split);
                let picture = overview.picture(&Pen::new(&self.measure), None, PAGE);
                let legend = "Each SCC is shown with its functions and with what removes (×) its pairs. In the pictures of steps, dashed arrows and pairs with a dot are on no cycle afterwards.";
                let legend = (!split.sccs().is_empty()).then(|| self.paragraph(legend));
                [Part::Picture(picture)].into_iter().chain(legend).collect()
            }
        };
        vec![
            list,
            Part::section(Rank::Problem, None, "Dependency graph", graph),
        ]
    }

    /// The inside of an SCC, unless it is a single pair.
    pub fn picture(&self, scc: NodeId, marks: Map<usize, Mark>) -> Option<Part> {
        let is_plain = self.proof.nodes[scc].problem.pairs().len() < 2;
        let inside = Inside::of(self.proof, &self.outline, scc).filter(|_| !is_plain)?;
        let pen = Pen {
            marks,
            ..Pen::new(&self.measure)
        };
        let drawing = inside.drawing(&pen, PAGE);
        Some(Part::Picture(
            drawing.unwrap_or_else(|| inside.grouped(&pen, PAGE.at_most(20))),
        ))
    }

    /// The parameters of an order, a block at a time.
    pub fn parameters(&self, blocks: &[Block]) -> Vec<Part> {
        let part = |block: &Block| match block {
            Block::Prose(sentences) => Some(self.paragraph(sentences.clone())),
            Block::Table(table) => {
                let (rows, more) = table.lines();
                let rows = rows
                    .iter()
                    .map(|row| row.iter().map(|cell| self.say(cell)).collect());
                Some(Part::Table(
                    rows.chain(more.map(|more| vec![more.into()])).collect(),
                ))
            }
            _ => Some(math::statements(block, &self.outline))
                .filter(|lines| !lines.is_empty())
                .map(Part::Statements),
        };
        let parts: Vec<Part> = blocks.iter().filter_map(part).collect();
        match parts.is_empty() && !blocks.is_empty() {
            true => vec![self.paragraph("Any precedence will do, and no argument is filtered.")],
            false => parts,
        }
    }

    pub fn witness(&self, witness: &Witness) -> Part {
        let (round, notation) = (witness.round, self.outline.notation);
        let entry = |i: usize| {
            let marked = round
                .steps
                .get(i)
                .map_or(witness.position, |next| &next.position);
            let step = i.checked_sub(1).map(|before| &round.steps[before]);
            let step = step.map(|step| (step, Move::of(step, self.proof.input())));
            let how = step.map(|(step, how)| how.in_words(step));
            [Entry {
                depth: 0,
                label: step
                    .map(|(step, how)| math::arrow(how.sign(step)))
                    .unwrap_or_default(),
                body: math::term(round.term(i), Some(marked), notation),
                note: self.say(&how.into()),
            }]
        };
        let mut parts = Vec::from_iter(witness.cause.clone().map(|cause| self.paragraph(cause)));
        parts.extend([
            self.list(0..=round.steps.len(), self.limit, entry),
            self.paragraph(witness.reason.clone()),
            self.paragraph("Each step rewrites the underlined part of the term before it."),
        ]);
        parts.extend(self.parameters(&witness.parameters));
        let noun = if witness.repeats { "loop" } else { "round" };
        let heading = format!("A {noun} of {}", count(round.steps.len(), "step"));
        Part::section(Rank::Problem, Some(State::Loops), heading, parts)
    }
}

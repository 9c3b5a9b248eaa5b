//! The parts that proofs and explanations share: lists of rules, orders, graphs and loops.

use super::rules::{RuleNumbers, compact};
use super::sequence;
use super::{Article, Entry, Extent, Part, Rank};
use crate::document::{Assessment, Block, Move, Passage, Phrase, Witness};
use crate::export::picture::{Diagram, Inside, Overview, Pen, Size, Split};
use crate::export::{LIST_LIMIT, Outline, Provenance, Report, wording};
use crate::proof::{Attempt, NodeId, Proof, State};
use crate::techniques::Disproof;
use crate::text::count;
use crate::trs::{Map, Rule, Sequence};
use std::cell::{Cell, RefCell};

/// The cells that a picture may take on a page.
const PAGE: Size = Size {
    width: 100,
    height: 44,
};
/// The rows for a picture that only groups pairs by function.
const GROUPED_ROWS: usize = 20;

#[derive(Clone)]
pub struct Narrator<'a> {
    pub report: &'a Report<'a>,
    pub proof: &'a Proof,
    pub outline: &'a Outline,
    pub extent: Extent,
    pub numbers: RuleNumbers<'a>,
    /// Longer lists are cut short, and say so.
    pub limit: usize,
    /// The rules under the last order that failed. The next kind of order often gives the same.
    pub assessed: Cell<&'a [Assessment]>,
    /// The evidence that was last shown, with its step. Several SCCs often have the same critical pairs.
    pub shown: RefCell<Map<&'static str, (usize, Vec<Passage>)>>,
    /// How many refusals with evidence have been narrated.
    pub refusals: Cell<usize>,
    /// The general sentences that have been said, such as how to read a derivation.
    said: RefCell<Vec<Phrase>>,
    /// The graph that was drawn with every pair and arrow.
    drawn: Cell<Option<Split<'a>>>,
}

impl<'a> Narrator<'a> {
    /// `lists_rules` says whether the article will list the rules of the input.
    pub fn new(report: &'a Report, extent: Extent, limit: usize, lists_rules: bool) -> Self {
        let numbers = lists_rules.then(|| RuleNumbers::new(report.proof.input(), limit));
        Self {
            report,
            proof: report.proof,
            outline: &report.outline,
            extent,
            numbers: numbers.unwrap_or_default(),
            limit,
            assessed: Cell::default(),
            shown: RefCell::default(),
            refusals: Cell::default(),
            said: RefCell::default(),
            drawn: Cell::default(),
        }
    }

    pub fn article(
        &self,
        outcome: String,
        summary: Vec<Part>,
        body: impl Iterator<Item = Vec<Part>> + 'a,
    ) -> Article<'a> {
        Article {
            provenance: self.report.provenance,
            outcome,
            verdict: Some(self.report.conclusion.verdict),
            printer: self.outline.printer(),
            notices: warnings(self.report.provenance, self.report.rules_off),
            summary,
            body: Box::new(body),
        }
    }

    pub fn is_full(&self) -> bool {
        self.extent.is_page()
    }

    /// A general sentence, unless it has been said.
    pub fn once(&self, sentence: impl Into<Phrase>) -> Option<Phrase> {
        let (sentence, mut said) = (sentence.into(), self.said.borrow_mut());
        (!said.contains(&sentence)).then(|| said.push(sentence.clone()))?;
        Some(sentence)
    }

    /// Whether the one picture of the whole graph has these pairs, so that the reader has them in view.
    pub fn is_drawn(&self, pairs: &[Rule]) -> bool {
        self.drawn
            .get()
            .is_some_and(|split| pairs.iter().all(|pair| split.pairs.contains(pair)))
    }

    /// `None` in an article without pictures.
    fn pen(&self) -> Option<Pen<'_>> {
        match &self.extent {
            Extent::Brief | Extent::Slide => None,
            Extent::Full(measure) => Some(Pen {
                notation: self.proof.input().notation,
                ..Pen::new(measure)
            }),
        }
    }

    pub fn list<T, E: IntoIterator<Item = Entry>>(
        &self,
        items: impl IntoIterator<Item = T>,
        entries: impl FnMut(T) -> E,
    ) -> Part {
        Part::list(items, self.limit, entries)
    }

    pub fn entry(&self, depth: usize, rule: &Rule) -> Entry {
        let entry = Entry::of_rule(depth, rule, self.outline);
        Entry {
            label: self.numbers.label(rule).unwrap_or(entry.label),
            ..entry
        }
    }

    pub fn rules<'r>(&self, rules: impl IntoIterator<Item = &'r Rule>) -> Part {
        self.list(rules, |rule| [self.entry(0, rule)])
    }

    /// The pins, and whether they held.
    pub fn pins(&self) -> Option<Part> {
        wording::pins(self.report.conclusion, self.report.settings).map(Part::Paragraph)
    }

    /// The rules of a node, and how to read them.
    pub fn system(&self, node: NodeId, rank: Rank) -> Vec<Part> {
        let question = self.proof.nodes[node].problem.question();
        self.numbers.system(question, rank, self.extent, self.limit)
    }

    pub fn pairs<'r>(&self, pairs: impl ExactSizeIterator<Item = &'r Rule>) -> Part {
        let heading = count(pairs.len(), "dependency pair");
        Part::section(
            Rank::Problem,
            None,
            heading,
            vec![compact(self.rules(pairs), self.extent)],
        )
    }

    /// A picture of the graph of the pairs of `node`.
    pub fn graph(&self, node: NodeId) -> Option<Part> {
        const LEGEND: &str = "Each SCC is shown with its functions and with what removes (×) its pairs. In the pictures of steps, dashed arrows and pairs with a dot are on no cycle afterwards.";
        const ARROWS: &str = "An arrow leads from each pair to those that may follow it in a chain. An infinite chain ends up inside one strongly connected component (SCC).";
        let split = Split::of(self.proof, node).filter(|split| !split.pairs.is_empty());
        let split = split.filter(|_| self.extent.is_typeset())?;
        if let Some(diagram) = Diagram::of(split, self.outline) {
            self.drawn.set(Some(split));
            return Some(match self.is_full() {
                true => {
                    let parts = self
                        .once(ARROWS)
                        .map(Part::Paragraph)
                        .into_iter()
                        .chain([Part::Diagram(diagram)]);
                    Part::section(Rank::Problem, None, "Dependency graph", parts.collect())
                }
                false => Part::Diagram(diagram),
            });
        }
        let pen = self.pen()?;
        let picture = Overview::new(self.proof, self.outline, split).picture(&pen, None, PAGE);
        let mut parts = vec![Part::Picture(picture)];
        parts.extend((!split.sccs().is_empty()).then(|| Part::paragraph(LEGEND)));
        Some(Part::section(
            Rank::Problem,
            None,
            "Dependency graph",
            parts,
        ))
    }

    /// A picture of an SCC of several pairs, with what `step` does to them.
    pub fn picture(&self, scc: NodeId, step: Option<&Attempt>) -> Option<Part> {
        let pairs = self.proof.nodes[scc].problem.pairs();
        let mut pen = self
            .pen()
            .filter(|_| pairs.len() > 1 && !self.is_drawn(pairs))?;
        let inside = Inside::of(self.proof, self.outline, scc)?;
        if let Some(attempt) = step {
            pen.marks = Inside::marks(self.proof, self.outline, scc, attempt);
        }
        let grouped = || inside.grouped(&pen, PAGE.at_most(GROUPED_ROWS));
        Some(Part::Picture(
            inside.drawing(&pen, PAGE).unwrap_or_else(grouped),
        ))
    }

    pub fn counterexample(&self, disproof: &dyn Disproof) -> Vec<Part> {
        let endless = disproof.witness().map(|it| self.witness(it));
        let fork = || disproof.fork().map(|it| self.fork(it));
        endless.or_else(fork).unwrap_or_default()
    }

    /// The terms of a sequence of the input. `end` is the position that is marked in the last.
    pub fn steps(&self, round: &Sequence, end: Option<&[usize]>) -> Part {
        let input = self.proof.input();
        let entry = |i: usize| {
            let mut entry = sequence::term(round, i, end, input, self.numbers);
            // A reader who has no list of rules has the file.
            let rule = round.steps[..i]
                .last()
                .and_then(|step| Move::of(step, input).rule(step));
            let line = rule
                .filter(|it| self.numbers.of(it).is_none())
                .and_then(|it| self.report.lines?.of(it));
            entry.note = entry.note.then(line.map(|it| format!(" ({it})")));
            [entry]
        };
        self.list(0..=round.steps.len(), entry)
    }

    fn witness(&self, witness: Witness) -> Vec<Part> {
        let round = witness.round;
        let mut steps = vec![self.steps(round, Some(witness.position))];
        steps.extend(self.is_full().then(|| Part::paragraph(sequence::LEGEND)));
        let noun = if witness.repeats { "loop" } else { "round" };
        let heading = format!("A {noun} of {}", count(round.steps.len(), "step"));
        let mut parts = Vec::from_iter(witness.cause.map(Part::Paragraph));
        parts.push(Part::section(
            Rank::Problem,
            Some(State::Loops),
            heading,
            steps,
        ));
        parts.push(Part::Paragraph(witness.reason));
        parts.extend(parameters(&witness.parameters));
        parts
    }
}

/// The rules that are switched off, and the warnings about the input.
pub fn warnings(provenance: &Provenance, rules_off: &[Rule]) -> Vec<Part> {
    let rules = Part::list(rules_off, LIST_LIMIT, |rule| [Entry::new(0, rule)]);
    let warnings = Part::List(
        provenance
            .brief_warnings()
            .map(|it| Entry::new(0, it))
            .collect(),
    );
    let notices = [
        (wording::hypothesis(rules_off), rules),
        (wording::warnings(provenance), warnings),
    ];
    let notice = |(heading, list): (Option<String>, _)| {
        Some(Part::section(Rank::Topic, None, heading?, vec![list]))
    };
    notices.into_iter().filter_map(notice).collect()
}

/// The parameters of a step, a part for each block that says something.
pub fn parameters(blocks: &[Block]) -> Vec<Part> {
    let mut parts = Vec::new();
    for block in blocks {
        match block {
            Block::Prose(sentences) => parts.push(Part::Paragraph(sentences.clone())),
            Block::Table(table) => parts.push(Part::Table(table.clone())),
            _ => {
                let statements = block.statements_in_letters();
                parts.extend((!statements.is_empty()).then_some(Part::Statements(statements)));
            }
        }
    }
    if parts.is_empty() && !blocks.is_empty() {
        parts.push(Part::paragraph(
            "Any precedence will do, and no argument is filtered.",
        ));
    }
    parts
}

//! What the background threads prepare, so that drawing never has much to compute.

use super::highlight::NameKinds;
use crate::budget::{Budget, MILLISECOND, Work};
use crate::document::{Change, Notation, Numbering};
use crate::export::{Outline, Row, RowKind, wording};
use crate::input::{Diagnostic, Span, System};
use crate::orders::path::{Forced, refutation};
use crate::problem::{Question, RewriteStrategy};
use crate::proof::{Attempt, NodeId, Outcome, Proof, ROOT, State, Technique, Verdict};
use crate::prover::{Conclusion, Settings, Strategy};
use crate::sat::Statistics;
use crate::techniques::Failure;
use crate::trs::{Map, OrderedSet, Rule, Set, Symbol, Var};
use std::iter::zip;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// A text that has been read.
pub struct Parsed {
    pub text: Arc<str>,
    pub system: System,
    pub names: NameKinds,
    pub notation: Notation,
    /// The file's question without its rules: the strategy, the theory or the frozen arguments.
    pub frame: Arc<Question>,
    /// The width of the longest of the first 200 rules, up to 200 columns.
    pub widest_rule: usize,
    /// The warnings about other readings, without their verdicts and with them. They take proofs, so they arrive
    /// later.
    pub doubtful: Arc<OnceLock<[Vec<Diagnostic>; 2]>>,
    /// Made when a rule is first looked for, so that the search need not wait for it.
    spans: OnceLock<Map<Rule, Span>>,
    numbering: OnceLock<Numbering>,
}

impl Parsed {
    pub fn new(text: Arc<str>, system: System) -> Self {
        let vars: Set<Var> = system.rules.iter().flat_map(Rule::vars).collect();
        let constants = system
            .signature
            .iter()
            .filter(|f| f.arity() == 0)
            .map(|f| f.name())
            .collect();
        let names = NameKinds {
            variables: vars.into_iter().filter_map(Var::name).collect(),
            constants,
        };
        let notation = system.notation;
        let width = |rule| {
            crate::text::clipped(notation.rule(rule), 200)
                .chars()
                .count()
        };
        Self {
            notation,
            frame: system.question_about([], RewriteStrategy::Full),
            widest_rule: system.rules.iter().take(200).map(width).max().unwrap_or(0),
            text,
            system,
            names,
            doubtful: Arc::default(),
            spans: OnceLock::new(),
            numbering: OnceLock::new(),
        }
    }

    pub fn warnings(&self, may_give_answers: bool) -> impl Iterator<Item = &Diagnostic> + Clone {
        let doubtful = self.doubtful.get().into_iter();
        let doubtful = doubtful.flat_map(move |it| &it[usize::from(may_give_answers)]);
        doubtful.chain(&self.system.warnings)
    }

    pub fn span_of(&self, rule: &Rule) -> Option<&Span> {
        let System { rules, spans, .. } = &self.system;
        let firsts = || zip(rules.clone(), spans.clone()).rev().collect();
        self.spans.get_or_init(firsts).get(rule)
    }

    pub fn numbering(&self) -> &Numbering {
        self.numbering
            .get_or_init(|| Numbering::as_listed(&self.system, &self.text))
    }

    /// The rules that reach into a range of the text.
    pub fn rules_in(&self, range: Span) -> &[Rule] {
        let spans = &self.system.spans;
        let first = spans.partition_point(|span| span.end <= range.start);
        let end = spans.partition_point(|span| span.start < range.end);
        &self.system.rules[first..end.max(first)]
    }
}

/// A proof, finished or not.
pub struct Analysis {
    pub conclusion: Conclusion,
    pub settings: Settings,
    pub outline: Outline,
    pub is_finished: bool,
    /// For each row, the tuple symbols of its SCC.
    pub heads: Vec<Vec<Symbol>>,
    /// One row for each problem that is left open, not counting abandoned branches.
    pub open: Vec<usize>,
    /// For each row, the row that the other panes show while it is selected.
    pub shown: Vec<usize>,
    /// For each row, the pairs that its step leaves on no cycle, in words.
    pub stranded: Vec<Option<String>>,
    /// Why no LPO without ties orients the rules, if one was searched for in vain and the argument is short.
    pub no_lpo: Vec<Forced>,
    /// The number of attempts on all problems.
    pub attempts: usize,
    /// The sum over the SAT searches of all attempts.
    pub statistics: Statistics,
    /// Why the answer has no certificate, if it has none.
    pub lack_of_certificate: Option<String>,
    /// The user stopped the search. The prover itself reports that as running out of time.
    pub is_stopped: bool,
    origins: Map<Rule, Rule>,
}

/// Identifies a row across edits.
#[derive(Clone)]
pub struct Bookmark {
    kind: RowKind,
    scc: String,
    heads: Vec<Symbol>,
    first_pair: Option<Rule>,
    technique: Option<Technique>,
    is_aside: bool,
}

impl Analysis {
    pub fn new(conclusion: Conclusion, settings: Settings, is_finished: bool) -> Self {
        let proof = &conclusion.proof;
        let mut outline = Outline::new(proof, true);
        if !is_finished {
            keep_running(&mut outline, proof, settings.strategy);
        }
        let mut distinct = OrderedSet::default();
        let heads = |row: &Row| {
            let pairs = proof.nodes[row.node].problem.pairs();
            distinct.extend(pairs.iter().filter_map(|pair| pair.lhs.root()));
            distinct.drain(..).collect()
        };
        let heads = outline.rows.iter().map(heads).collect();
        Self {
            origins: origins(proof),
            is_stopped: false,
            no_lpo: no_lpo(proof).unwrap_or_default(),
            lack_of_certificate: wording::lack_of_certificate(&conclusion),
            stranded: outline
                .rows
                .iter()
                .map(|row| stranded(&outline, proof, row))
                .collect(),
            shown: (0..outline.rows.len())
                .map(|i| shown(&outline.rows, i, proof))
                .collect(),
            open: outline.open_rows(proof),
            attempts: proof.attempts().count(),
            statistics: proof.statistics(),
            conclusion,
            settings,
            outline,
            is_finished,
            heads,
        }
    }

    pub fn proof(&self) -> &Proof {
        &self.conclusion.proof
    }

    /// In manual mode nothing has been searched for, so MAYBE would say nothing about the rules.
    pub fn verdict_in_words(&self) -> String {
        match self.conclusion.verdict {
            Verdict::Maybe if self.settings.script.is_manual => "open".into(),
            verdict => verdict.to_string(),
        }
    }

    pub fn pairs(&self, node: NodeId) -> &[Rule] {
        self.proof().nodes[node].problem.pairs()
    }

    /// The names of the first `most` tuple symbols of a row's SCC.
    pub fn head_names(&self, row: usize, most: usize) -> String {
        let notation = self.proof().input().notation;
        crate::text::join_some(self.heads[row].iter().map(|&f| notation.name(f)), most)
    }

    /// The number under which a pair is listed.
    pub fn number(&self, pair: &Rule) -> Option<usize> {
        Some(self.outline.pairs.get_index_of(pair)? + 1)
    }

    /// A pair in full, after its number.
    pub fn labelled(&self, pair: &Rule) -> String {
        format!("{} {}", self.outline.label(pair), self.outline.rule(pair))
    }

    /// The rule that a pair comes from. A rule is its own origin.
    pub fn origin<'a>(&'a self, rule: &'a Rule) -> &'a Rule {
        self.origins.get(rule).unwrap_or(rule)
    }

    pub fn bookmark(&self, index: usize) -> Option<Bookmark> {
        let row = self.outline.rows.get(index)?;
        Some(Bookmark {
            kind: row.kind,
            scc: row.scc.clone(),
            heads: self.heads[index].clone(),
            first_pair: self.pairs(row.node).first().cloned(),
            technique: row.attempt(self.proof()).map(|attempt| attempt.technique),
            is_aside: row.is_aside,
        })
    }

    /// The row most like the bookmarked one.
    pub fn find(&self, mark: &Bookmark) -> usize {
        let likeness = |&index: &usize| {
            let other = self.bookmark(index)?;
            let overlaps = other.heads.is_empty() && mark.heads.is_empty()
                || other.heads.iter().take(64).any(|f| mark.heads.contains(f));
            let same_step = other.kind == mark.kind
                && (other.kind != RowKind::Step || other.technique == mark.technique);
            Some((
                overlaps,
                mark.is_aside || !other.is_aside,
                other.heads == mark.heads,
                same_step,
                other.first_pair == mark.first_pair,
                other.scc == mark.scc,
            ))
        };
        (0..self.outline.rows.len())
            .rev()
            .max_by_key(likeness)
            .unwrap_or(0)
    }

    pub fn is_decided(&self) -> bool {
        matches!(self.outline.states[ROOT], State::Proved | State::Loops)
    }

    /// The pairs that are open at or below a row.
    pub fn left_of(&self, index: usize) -> String {
        let rows = &self.outline.rows;
        let subtree = subtree(rows, index);
        let open = self.open.iter().filter(|i| subtree.contains(i));
        named(
            &self.outline,
            open.flat_map(|&i| self.pairs(rows[i].node)).collect(),
        )
    }

    /// For confluence, the criterion that proves it or else one that has left a critical pair unclosed. If a
    /// criterion only lacks a proof of termination, it is the open problem of that.
    fn criterion(&self) -> Option<usize> {
        let (rows, proof) = (&self.outline.rows, self.proof());
        let is_criterion = |&i: &usize| {
            let goal = proof.nodes[rows[i].node].problem.question().goal();
            goal.includes_confluence() && rows[i].step.is_some() && !rows[i].is_aside
        };
        let mut criteria = (0..rows.len()).filter(is_criterion);
        let has_failed = |attempt: &Attempt| {
            attempt.objection.is_some()
                && matches!(attempt.outcome, Outcome::Failed(Failure::NotFound))
        };
        match self.open.first() {
            _ if self.conclusion.verdict == Verdict::Yes => criteria.next(),
            Some(&open) if !self.pairs(rows[open].node).is_empty() => Some(open),
            _ => criteria.find(|&i| rows[i].attempt(proof).is_some_and(has_failed)),
        }
        .filter(|_| proof.input().goal().includes_confluence())
    }

    /// The row to select in a new proof: the user's latest step, a loop, an order that fails, an
    /// open problem, or else the largest SCC.
    pub fn most_interesting(&self) -> usize {
        let rows = &self.outline.rows;
        let own = || (0..rows.len()).filter(|&i| !rows[i].is_aside);
        let weight = |&i: &usize| match rows[i].kind {
            RowKind::Scc => (self.pairs(rows[i].node).len(), true),
            kind => (0, kind == RowKind::Step && rows[i].state == State::Proved),
        };
        let disproof = own().rfind(|&i| rows[i].disproof(self.proof()).is_some());
        let explained = self
            .open
            .iter()
            .find(|&&i| rows[i].is_failure(self.proof()));
        let open = explained.or(self.open.first()).copied();
        let attempt = |&i: &usize| rows[i].step.and(rows[i].attempt(self.proof()));
        let request = |i: &usize| attempt(i)?.request;
        let users = own().filter(|i| request(i).is_some()).max_by_key(request);
        let is_of_interest =
            self.conclusion.verdict == Verdict::Maybe || self.conclusion.pins.is_some();
        let has_objection = |i: &usize| attempt(i).is_some_and(|it| it.objection.is_some());
        let objection = own().find(has_objection).filter(|_| is_of_interest);
        users
            .or(disproof)
            .or_else(|| self.criterion())
            .or(objection)
            .or(open)
            .or_else(|| own().rev().max_by_key(weight))
            .unwrap_or(0)
    }
}

fn no_lpo(proof: &Proof) -> Option<Vec<Forced>> {
    const WORK: Work = 30 * MILLISECOND;
    let root = &proof.nodes[ROOT];
    let objection = root.attempts.iter().find_map(Attempt::objection_to_lpo)?;
    let argue = |rules: Vec<&Rule>| refutation(rules, &Budget::unlimited().turn(WORK)).ok()?;
    argue(objection.conflict.iter().collect())
        .or_else(|| argue(root.problem.rules().iter().collect()))
}

/// A row and those below it.
pub fn subtree(rows: &[Row], index: usize) -> Range<usize> {
    let below = rows[index + 1..]
        .iter()
        .take_while(|row| row.depth > rows[index].depth);
    index..index + 1 + below.count()
}

/// The row that the other panes show for row `index`. A proved or disproved SCC shows its decisive
/// step: the loop, or the first step that removes something, or else the last. Steps before it,
/// such as a switch to innermost, only prepare it.
fn shown(rows: &[Row], index: usize, proof: &Proof) -> usize {
    let steps = || subtree(rows, index).filter(|&i| rows[i].step.is_some());
    let removes = |&i: &usize| {
        rows[i]
            .step(proof)
            .is_some_and(|it| it.change().removal().is_some())
    };
    let decisive = match (rows[index].kind, rows[index].state) {
        (RowKind::Scc, State::Proved) if !removes(&index) => {
            steps().find(removes).or(steps().next_back())
        }
        (RowKind::Scc, State::Loops) => steps().find(|&i| rows[i].disproof(proof).is_some()),
        _ => None,
    };
    decisive.unwrap_or(index)
}

/// Pairs by their numbers or, if they are many, by their count.
fn named(outline: &Outline, pairs: Vec<&Rule>) -> String {
    match pairs.len() {
        0..=8 => outline.labels(pairs),
        n => crate::text::count(n, "pair"),
    }
}

/// The pairs that a row's step leaves on no cycle. No later step removes them, so the proof would
/// otherwise not say where they went.
fn stranded(outline: &Outline, proof: &Proof, row: &Row) -> Option<String> {
    let attempt = row
        .attempt(proof)
        .filter(|_| row.step.is_some() || row.kind == RowKind::System)?;
    let (_, &[rest]) = attempt.applied()? else {
        return None;
    };
    let rest = &proof.nodes[rest];
    let Change::Split(_, components) = rest.attempts.first()?.applied()?.0.change() else {
        return None;
    };
    let acyclic = components.iter().filter(|component| !component.cyclic);
    let pairs = acyclic
        .flat_map(|component| &component.pairs)
        .map(|&i| &rest.problem.pairs()[i]);
    let names = named(outline, pairs.collect());
    (!names.is_empty()).then(|| format!("{names} on no cycle"))
}

/// Shows unfinished problems as running. Between two attempts nothing runs on a problem, yet the
/// search on it has not ended. Only with `Strategy::Lpo` is a problem's first failure final.
fn keep_running(outline: &mut Outline, proof: &Proof, strategy: Strategy) {
    let revive = |state: &mut State, failure_is_final: bool| match *state {
        State::Failed if failure_is_final => {}
        State::Failed | State::OutOfTime => *state = State::Running,
        State::Open if strategy != Strategy::Lpo => *state = State::Running,
        State::Open | State::Proved | State::Running | State::Loops => {}
    };
    let has_one_turn = strategy == Strategy::Lpo;
    outline
        .states
        .iter_mut()
        .for_each(|state| revive(state, has_one_turn));
    for row in &mut outline.rows {
        let is_attempt = row.kind == RowKind::Step && row.step(proof).is_none();
        revive(&mut row.state, has_one_turn || is_attempt);
    }
}

/// For each pair, the rule that it comes from, also through narrowing and other replacements.
fn origins(proof: &Proof) -> Map<Rule, Rule> {
    let mut origins = Map::default();
    for node in &proof.nodes {
        for (step, _) in node.attempts.iter().filter_map(|attempt| attempt.applied()) {
            match step.change() {
                Change::Pairs(pairs) => {
                    let rules = node.problem.trs().rules();
                    for (pair, &i) in pairs {
                        origins.insert(pair.clone(), rules[i].clone());
                    }
                }
                Change::Replacements(replacements) => {
                    for replacement in replacements {
                        if let Some(origin) = origins.get(replacement.pair).cloned() {
                            origins.extend(
                                replacement
                                    .by
                                    .iter()
                                    .map(|new| (new.clone(), origin.clone())),
                            );
                        }
                    }
                }
                Change::None | Change::Split(..) | Change::Removal(_) | Change::Rules(_) => {}
            }
        }
    }
    origins
}

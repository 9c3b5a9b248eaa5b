//! The proof tree as JSON.

use super::disproof::{ForkRecord, LoopRecord};
use super::{Header, ObjectionRecord, PathOrderRecord};
use super::{milliseconds, printer, statements, strings, uncertified, written};
use crate::budget::Stop;
use crate::document::{Block, Change, Printer, Removal};
use crate::export::outline::children;
use crate::export::{Report, wording};
use crate::problem::Problem;
use crate::proof::{Attempt, NodeId, Outcome};
use crate::sat::Statistics;
use crate::techniques::{Failure, Step};
use crate::text::clipped;
use crate::trs::{OrderedMap, OrderedSet, Rule};
use serde::Serialize;

/// Pairs can be quadratically larger than their rules. Past this many symbols in all, each is cut
/// short, to this many bytes.
const PAIR_TABLE_LIMIT: usize = 5_000_000;
const SHORT_PAIR: usize = 80;

#[derive(Serialize)]
struct Document {
    #[serde(flatten)]
    header: Header,
    techniques: Vec<&'static str>,
    uncertified: Vec<&'static str>,
    rules: Vec<String>,
    pairs: Vec<String>,
    pairs_cut_short: bool,
    r#loop: Option<LoopRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fork: Option<ForkRecord>,
    statistics: StatisticsRecord,
    nodes: Vec<NodeRecord>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    rules_off: Vec<String>,
}

#[derive(Serialize)]
struct NodeRecord {
    id: NodeId,
    parent: Option<NodeId>,
    kind: &'static str,
    state: &'static str,
    innermost: bool,
    question: &'static str,
    goal: &'static str,
    pairs: Vec<usize>,
    attempts: Vec<AttemptRecord>,
}

#[derive(Serialize)]
struct AttemptRecord {
    technique: &'static str,
    outcome: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    failure: Option<&'static str>,
    time_ms: f64,
    children: Vec<NodeId>,
    step: Option<StepRecord>,
    parameters: Vec<String>,
    statistics: Option<StatisticsRecord>,
    by_user: bool,
    objection: Option<ObjectionRecord>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum StepRecord {
    Removal {
        removed_pairs: Vec<usize>,
        removed_rules: Vec<String>,
        usable_rules: Vec<String>,
        order: Vec<String>,
        #[serde(skip_serializing_if = "Option::is_none")]
        path_order: Option<Box<PathOrderRecord>>,
    },
    Replacements {
        replacements: Vec<ReplacementRecord>,
    },
    Rules {
        rules: Vec<String>,
    },
    Empty {},
}

#[derive(Serialize)]
struct ReplacementRecord {
    how: &'static str,
    pair: usize,
    by: Vec<usize>,
}

#[derive(Serialize)]
struct StatisticsRecord {
    variables: OrderedMap<&'static str, usize>,
    clauses: usize,
    literals: usize,
    reused_clauses: usize,
    nodes: usize,
    shared: usize,
    calls: usize,
    encoding_ms: f64,
    solving_ms: f64,
}

pub fn document(report: &Report) -> String {
    let (proof, outline, printer) = (report.proof, &report.outline, printer(report));
    let mut recorder = Recorder {
        pairs: outline.pairs.clone(),
        printer,
    };
    let mut nodes = Vec::new();
    for (id, node) in proof.nodes.iter().enumerate() {
        nodes.push(NodeRecord {
            id,
            parent: node.parent,
            kind: match node.problem {
                Problem::System(_) => "system",
                Problem::Pairs(_) => "pairs",
                Problem::Scc(_) => "scc",
            },
            state: wording::state_in(proof, outline.states[id]),
            innermost: node.problem.question().is_innermost(),
            question: node.problem.question().kind().keyword(),
            goal: node.problem.question().goal().name(),
            pairs: recorder.indices(node.problem.pairs()),
            attempts: node
                .attempts
                .iter()
                .map(|attempt| recorder.attempt(attempt, &node.problem))
                .collect(),
        });
    }
    let pairs_cut_short = recorder.pairs.iter().map(Rule::size).sum::<usize>() > PAIR_TABLE_LIMIT;
    let limit = if pairs_cut_short {
        SHORT_PAIR
    } else {
        usize::MAX
    };
    let witness = proof.disproof().and_then(|it| it.witness());
    let fork = proof.disproof().and_then(|it| it.fork());
    written(&Document {
        header: Header::new(report),
        techniques: proof.techniques().into_iter().collect(),
        uncertified: uncertified(report),
        rules: strings(proof.input().trs.rules()),
        pairs: recorder
            .pairs
            .iter()
            .map(|pair| clipped(pair, limit))
            .collect(),
        pairs_cut_short,
        r#loop: witness.map(|it| LoopRecord::new(&it, report, printer)),
        fork: fork.map(|it| ForkRecord::new(&it, report, printer)),
        statistics: proof.statistics().into(),
        nodes,
        rules_off: strings(report.rules_off),
    })
}

/// Numbers the pairs as it meets them, those of the text proof first.
struct Recorder<'a> {
    pairs: OrderedSet<Rule>,
    printer: Printer<'a>,
}

impl Recorder<'_> {
    fn index(&mut self, pair: &Rule) -> usize {
        self.pairs.insert_full(pair.clone()).0
    }

    fn indices<'a>(&mut self, pairs: impl IntoIterator<Item = &'a Rule>) -> Vec<usize> {
        pairs.into_iter().map(|pair| self.index(pair)).collect()
    }

    fn attempt(&mut self, attempt: &Attempt, problem: &Problem) -> AttemptRecord {
        let (outcome, step) = match &attempt.outcome {
            Outcome::Applied(step, _) => ("applied", Some(self.step(&**step, problem))),
            Outcome::Disproved(_) => ("applied", Some(StepRecord::Empty {})),
            Outcome::Failed(_) => ("failed", None),
            Outcome::Stopped(Stop::OutOfTime | Stop::OutOfWork) => ("out of time", None),
            Outcome::Stopped(Stop::TooLarge) => ("too large", None),
            Outcome::Running | Outcome::Abandoned => ("not finished", None),
        };
        // A step that removes something has its parameters in `order` instead.
        let applied = attempt
            .applied()
            .filter(|(step, _)| step.change().removal().is_none());
        let parameters = applied
            .map(|(step, _)| step.description(problem).parameters)
            .or_else(|| Some(attempt.disproof()?.witness()?.parameters))
            .or_else(|| Some(attempt.disproof()?.fork()?.parameters));
        AttemptRecord {
            technique: attempt.technique.name(),
            outcome,
            failure: match attempt.outcome {
                Outcome::Failed(Failure::Refused(_)) => Some("refused"),
                Outcome::Failed(Failure::NoneExists(_)) => Some("none exists"),
                Outcome::Failed(Failure::NotFound) => Some("none found"),
                Outcome::Failed(Failure::Broken) => Some("broken"),
                Outcome::Failed(Failure::Undecided) => Some("undecided"),
                _ => None,
            },
            time_ms: milliseconds(attempt.time),
            children: children(attempt).to_vec(),
            step,
            parameters: statements(self.printer, &parameters.unwrap_or_default()),
            statistics: attempt.statistics.map(Into::into),
            by_user: attempt.request.is_some(),
            objection: attempt
                .objection
                .as_ref()
                .map(|objection| ObjectionRecord::new(objection, self.printer)),
        }
    }

    fn step(&mut self, step: &dyn Step, problem: &Problem) -> StepRecord {
        match step.change() {
            Change::Removal(Removal { removed, usable }) => {
                let parameters = step.description(problem).parameters;
                StepRecord::Removal {
                    removed_pairs: self.indices(removed.iter().filter(|rule| rule.is_pair())),
                    removed_rules: strings(removed.iter().filter(|rule| !rule.is_pair())),
                    usable_rules: strings(usable),
                    order: statements(self.printer, &parameters),
                    path_order: match &parameters[..] {
                        [
                            Block::Precedence { levels, .. },
                            Block::Filtering { whole, .. },
                            ..,
                        ] => Some(Box::new(PathOrderRecord::new(levels, whole))),
                        _ => None,
                    },
                }
            }
            Change::Replacements(all) => StepRecord::Replacements {
                replacements: all
                    .iter()
                    .map(|each| ReplacementRecord {
                        how: each.how,
                        pair: self.index(each.pair),
                        by: self.indices(each.by),
                    })
                    .collect(),
            },
            Change::Rules(rules) => StepRecord::Rules {
                rules: strings(rules),
            },
            Change::None | Change::Pairs(_) | Change::Split(..) => StepRecord::Empty {},
        }
    }
}

impl From<Statistics> for StatisticsRecord {
    fn from(statistics: Statistics) -> Self {
        Self {
            variables: statistics.variables_by_kind().collect(),
            clauses: statistics.clauses,
            literals: statistics.literals,
            reused_clauses: statistics.reused,
            nodes: statistics.nodes,
            shared: statistics.shared,
            calls: statistics.calls,
            encoding_ms: milliseconds(statistics.encoding),
            solving_ms: milliseconds(statistics.solving),
        }
    }
}

//! JSON, and what the documents of `prove` and `explain` share. docs/output.md describes every field.
//! Fields are only ever added.

pub mod completion;
mod disproof;
pub mod explanation;
pub mod proof;

use super::{Report, text, wording};
use crate::document::{Block, Notation, Objection, Printer, particulars};
use crate::proof::{NodeId, Verdict};
use crate::prover::PinReport;
use crate::techniques::Failure;
use crate::trs::{Filter, Filtering, OrderedMap, Symbol};
use serde::Serialize;
use std::time::Duration;

const SCHEMA: u32 = 1;

fn strings<T: ToString>(items: impl IntoIterator<Item = T>) -> Vec<String> {
    items.into_iter().map(|item| item.to_string()).collect()
}

/// The value of an option as the command line spells it, which is the name of its variant in lower case.
fn word(value: impl std::fmt::Debug) -> Option<String> {
    Some(format!("{value:?}").to_lowercase())
}

fn milliseconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1e3
}

fn written(document: &impl Serialize) -> String {
    let text = serde_json::to_string_pretty(document);
    text.expect("every key is a string") + "\n"
}

/// Terms in JSON are in prefix form, whatever the notation of the input.
fn printer<'a>(report: &'a Report) -> Printer<'a> {
    Printer {
        notation: Notation::Terms,
        ..report.outline.printer()
    }
}

/// The parameters of a step as lines of text. A precedence is given comparison by comparison.
fn statements(printer: Printer, blocks: &[Block]) -> Vec<String> {
    let whole = printer.with_whole_formulas();
    let of_block = |block: &Block| match block {
        Block::Precedence { needed, .. } => strings(needed),
        Block::Prose(sentences) => vec![printer.say(sentences)],
        Block::Table(table) => text::table(printer, table),
        _ => block.statements().iter().map(|it| whole.say(it)).collect(),
    };
    blocks.iter().flat_map(of_block).collect()
}

/// The techniques of the answer that a certificate has no form for.
fn uncertified(report: &Report) -> Vec<&'static str> {
    match report.conclusion.verdict {
        Verdict::Maybe => Vec::new(),
        Verdict::Yes | Verdict::No => Vec::from_iter(report.conclusion.proof.uncertified()),
    }
}

/// The fields that every document starts with.
#[derive(Serialize)]
struct Header {
    schema: u32,
    verdict: String,
    innermost: bool,
    question: &'static str,
    goal: &'static str,
    particulars: Option<String>,
    out_of_time: bool,
    rejection: Option<&'static str>,
    time_ms: f64,
    settings: SettingsRecord,
    pins: Option<PinsRecord>,
    title: Option<String>,
    warnings: Vec<String>,
    notes: Vec<String>,
}

#[derive(Serialize)]
struct PinsRecord {
    state: &'static str,
    failed_at: Vec<NodeId>,
    sentence: String,
}

#[derive(Serialize)]
struct ObjectionRecord {
    sentence: String,
    conflict: Vec<String>,
    order: Vec<String>,
    rules: Vec<AssessmentRecord>,
}

#[derive(Serialize)]
struct AssessmentRecord {
    rule: String,
    comparison: String,
    holds: bool,
    standing: &'static str,
    reason: Option<String>,
}

impl ObjectionRecord {
    fn new(objection: &Objection, printer: Printer) -> Self {
        let rules = objection.assessments.iter().map(|each| AssessmentRecord {
            rule: each.rule.to_string(),
            comparison: printer.say(&each.comparison),
            holds: each.standing.holds(),
            standing: each.standing.word(),
            reason: each.standing.reason().map(|why| printer.say(&why)),
        });
        Self {
            sentence: printer.say(&objection.sentence),
            conflict: strings(&objection.conflict),
            order: statements(printer, &objection.order.parameters),
            rules: rules.collect(),
        }
    }
}

impl PinsRecord {
    fn new(report: &Report) -> Option<Self> {
        let (state, failed_at) = match report.conclusion.pins.as_ref()? {
            PinReport::Held => ("held", Vec::new()),
            PinReport::Failed(Failure::Undecided, nodes) => ("undecided", nodes.clone()),
            PinReport::Failed(_, nodes) => ("failed", nodes.clone()),
            PinReport::Irrelevant(_) => ("irrelevant", Vec::new()),
            PinReport::Untested => ("untested", Vec::new()),
        };
        Some(Self {
            state,
            failed_at,
            sentence: printer(report).say(&wording::pins(report.conclusion, report.settings)?),
        })
    }
}

#[derive(Serialize)]
struct SettingsRecord {
    strategy: Option<String>,
    precedence: Option<String>,
    usable_rules: Option<String>,
    encoding: Option<String>,
    assume: Vec<String>,
    direct: bool,
    certified: bool,
    techniques: Option<Vec<&'static str>>,
}

impl Header {
    fn new(report: &Report) -> Self {
        let (conclusion, settings) = (report.conclusion, report.settings);
        let input = conclusion.proof.input();
        Self {
            schema: SCHEMA,
            verdict: conclusion.verdict.to_string(),
            innermost: input.is_innermost(),
            question: input.kind().keyword(),
            goal: report.proof.input().goal().name(),
            particulars: particulars(input).map(|it| printer(report).say(&it)),
            out_of_time: conclusion.out_of_time,
            rejection: conclusion.rejection,
            time_ms: milliseconds(conclusion.time),
            settings: SettingsRecord {
                strategy: word(settings.strategy),
                precedence: word(settings.lpo.precedence),
                usable_rules: word(settings.lpo.usable_rules),
                encoding: word(settings.lpo.encoding),
                assume: strings(&settings.lpo.pins),
                direct: settings.direct,
                certified: settings.certified,
                techniques: settings.techniques.clone(),
            },
            pins: PinsRecord::new(report),
            title: report.provenance.title.clone(),
            warnings: report.provenance.warnings.clone(),
            notes: report.provenance.notes.clone(),
        }
    }
}

#[derive(Serialize)]
struct PathOrderRecord {
    levels: OrderedMap<&'static str, usize>,
    filtering: OrderedMap<&'static str, FilterRecord>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum FilterRecord {
    Collapse(usize),
    Keep(Vec<usize>),
}

/// JSON counts arguments from 1.
fn numbers(indices: &[usize]) -> Vec<usize> {
    indices.iter().map(|i| i + 1).collect()
}

impl PathOrderRecord {
    fn new(levels: &OrderedMap<Symbol, usize>, filtering: &Filtering) -> Self {
        let filter = |filter: &Filter| match filter {
            Filter::Collapse(i) => FilterRecord::Collapse(i + 1),
            Filter::Keep(list) => FilterRecord::Keep(numbers(list)),
        };
        Self {
            levels: levels.iter().map(|(f, &level)| (f.name(), level)).collect(),
            filtering: filtering
                .0
                .iter()
                .map(|(f, how)| (f.name(), filter(how)))
                .collect(),
        }
    }
}

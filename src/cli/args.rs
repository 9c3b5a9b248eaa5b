//! The command line. Every name here is a promise to scripts.

use super::invocation::Located;
use crate::api::Goal;
use crate::budget::Budget;
use crate::export::Format;
use crate::input::{Shown, Syntax};
use crate::orders::{Encoding, LpoOptions, Pin, PrecedenceKind, UsableRules};
use crate::problem::RewriteStrategy;
use crate::prover::{self, Settings, Strategy};
use crate::sat::Optimisations;
use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

/// Proves termination and confluence of term rewrite systems, and explains why a proof fails.
///
/// With a file and no command, opens the explorer, which follows the file as it is saved.
/// Where stdout is no terminal, that is the same as `prove`. With a folder, lists its systems and their
/// verdicts, and with nothing, those nearby and the examples.
#[derive(Parser)]
#[command(
    version,
    args_conflicts_with_subcommands = true,
    arg_required_else_help = true,
    args_override_self = true
)]
#[command(
    after_help = "Exit status: 0 for any verdict, but 1 if `check` fails; 2 for bad usage or unreadable input; 3 for a kind of problem that is not handled."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// A system in .trs, .srs, ARI or XTC format, a new file, or a folder; `-` reads stdin; FILE:LINE:COLUMN works too
    #[arg(value_hint = ValueHint::AnyPath, value_parser = PathBufValueParser::new().map(Located::from))]
    pub file: Option<Located>,
    /// The time limit, as older competitions pass it
    #[arg(value_parser = seconds, hide = true)]
    pub seconds: Option<Duration>,
    /// Print the tool's name, for the competition
    #[arg(long)]
    pub name: bool,
    /// The competition's category, such as TRS_Standard or TRS_Innermost; implies `prove`
    #[arg(long)]
    pub category: Option<String>,
    /// Replay the pins and steps of this script; the explorer also saves to it [default: in the explorer, FILE.script]
    #[arg(long, value_name = "FILE", requires = "file")]
    pub script: Option<PathBuf>,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub prover: Prover,
    #[command(flatten)]
    pub screen: Screen,
}

#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Print YES, NO or MAYBE, then the proof
    Prove(Prove),
    /// Say why the LPO fails, for each DP problem that it fails on
    Explain(Prove),
    /// Print, as a file, a minimal set of the rules that still gets NO or MAYBE
    Shrink(Diagnose),
    /// List small changes that give YES, each proved
    Repair(Repair),
    /// For CI: exit with 1 unless every file gets YES, and print each finding as FILE:LINE: …
    Check(Check),
    /// Mark orders that were handed in, exactly as they stand, and write one TSV row for each
    Grade(Grade),
    /// Prove many files, and write one TSV row for each
    Batch(Batch),
    /// Rewrite a term: one line for each step, the last with the normal form
    Rewrite(Rewrite),
    /// List each overlap of two rules, with its peak and the normal forms of both sides
    CriticalPairs(CriticalPairs),
    /// Read the rules as equations, and find a convergent system with the same equational theory
    Complete(Completing),
    /// Decide whether the equations make two terms equal
    Equal(Equal),
    /// Write a system in another input format
    Convert(Convert),
    /// List the names that --techniques takes
    Techniques,
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    Man,
    /// One row of `batch`, in a process of its own
    #[command(hide = true)]
    BatchRow {
        file: PathBuf,
        #[arg(long)]
        cert: bool,
        /// The process that waits for the row
        #[arg(long)]
        parent: Option<i32>,
        #[command(flatten)]
        prover: Prover,
    },
}

#[derive(Args)]
pub struct Prove {
    /// A system in .trs, .srs, ARI or XTC format; `-` reads stdin
    #[arg(value_hint = ValueHint::AnyPath, value_parser = file())]
    pub file: PathBuf,
    /// The competition's category, such as TRS_Standard or TRS_Innermost
    #[arg(long)]
    pub category: Option<String>,
    /// Replay the pins and steps of this script, as the explorer saves it
    #[arg(long, value_name = "FILE")]
    pub script: Option<PathBuf>,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub prover: Prover,
}

#[derive(Args)]
pub struct Grade {
    /// The system; `-` reads stdin
    #[arg(value_hint = ValueHint::AnyPath, value_parser = file())]
    pub file: PathBuf,
    /// Files with one order each, written as pins are
    #[arg(required = true, value_name = "ANSWER")]
    pub answers: Vec<PathBuf>,
    /// Polynomials range over the numbers from N, unless an answer states its domain
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub domain: u32,
    /// Write the rows to this file instead of stdout
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Seconds for each answer
    #[arg(long, value_parser = seconds, default_value = "60", value_name = "SECONDS")]
    pub timeout: Duration,
    /// Ask about plain termination even if the file declares a complexity goal or start terms
    #[arg(long)]
    pub ignore_goal: bool,
}

#[derive(Args)]
pub struct Diagnose {
    /// A system in .trs, .srs, ARI or XTC format; `-` reads stdin
    #[arg(value_hint = ValueHint::AnyPath, value_parser = file())]
    pub file: PathBuf,
    /// The work of the longest trial, in about the seconds that one core takes for it [default: 1.5]
    #[arg(long, value_parser = seconds, value_name = "SECONDS")]
    pub effort: Option<Duration>,
    /// Write to this file instead of stdout
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub prover: Prover,
}

#[derive(Args)]
pub struct Repair {
    /// Write the text with the repair of this number made, instead of the list
    #[arg(long, value_name = "N")]
    pub apply: Option<NonZeroUsize>,
    #[command(flatten)]
    pub common: Diagnose,
}

#[derive(Args)]
pub struct Check {
    /// Files, and folders to search for .trs, .srs, .ari, .xml and .xtc files; `-` reads stdin
    #[arg(required = true, value_name = "PATH", value_hint = ValueHint::AnyPath, value_parser = file())]
    pub paths: Vec<PathBuf>,
    /// Fail on a warning too
    #[arg(long)]
    pub deny_warnings: bool,
    /// Replay the pins and steps of this script, as the explorer saves it; for one system
    #[arg(long, value_name = "FILE")]
    pub script: Option<PathBuf>,
    #[command(flatten)]
    pub prover: Prover,
}

#[derive(Args)]
pub struct Rewrite {
    /// A system in .trs, .srs, ARI or XTC format; `-` reads stdin
    #[arg(value_hint = ValueHint::AnyPath, value_parser = file())]
    pub file: PathBuf,
    /// Such as 'add(s(0),0)', '2 + 3', '(add (s 0) 0)' or, for a string system, 'a b b'; at most 10000 symbols
    #[arg(allow_hyphen_values = true)]
    pub term: String,
    /// Always take the leftmost innermost redex [default]
    #[arg(long, conflicts_with = "outermost")]
    pub innermost: bool,
    /// Always take the leftmost outermost redex
    #[arg(long)]
    pub outermost: bool,
    /// Stop after this many steps
    #[arg(long, value_name = "N", default_value_t = crate::rewriting::DEFAULT_STEPS)]
    pub steps: usize,
    /// How to show terms [default: as the file writes them]
    #[arg(long, value_enum)]
    pub notation: Option<Shown>,
    /// Write the rules and the steps as a document: text, html, latex or beamer [default: one line for each step]
    #[arg(long, hide_possible_values = true)]
    pub format: Option<Format>,
    /// Write the document to this file instead of stdout
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub limit: Limit,
}

#[derive(Args)]
pub struct CriticalPairs {
    /// A system in .trs, .srs, ARI or XTC format; `-` reads stdin
    #[arg(value_hint = ValueHint::AnyPath, value_parser = file())]
    pub file: PathBuf,
    /// How to show terms [default: as the file writes them]
    #[arg(long, value_enum)]
    pub notation: Option<Shown>,
    /// Write to this file instead of stdout
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Seconds for the whole command, reading included
    #[arg(long, value_parser = seconds, value_name = "SECONDS", default_value = "60")]
    pub timeout: Duration,
}

#[derive(Args)]
pub struct Completing {
    /// Equations or rules in .trs, .srs, ARI or XTC format; `-` reads stdin
    #[arg(value_hint = ValueHint::AnyPath, value_parser = file())]
    pub file: PathBuf,
    /// Pin part of the order, as in 'i > *' or 'w(i) = 0'; repeatable
    #[arg(long, value_name = "CONSTRAINT", allow_hyphen_values = true)]
    pub assume: Vec<String>,
    /// How to write the result [default: text; for `complete --output`, the rules as a file that opens]
    #[arg(long)]
    pub format: Option<Format>,
    /// Write to this file instead of stdout
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// How to show terms [default: as the file writes them]
    #[arg(long, value_enum)]
    pub notation: Option<Shown>,
    /// Seconds for the whole command, reading and writing included
    #[arg(long, value_parser = seconds, value_name = "SECONDS", default_value = "60")]
    pub timeout: Duration,
}

#[derive(Args)]
pub struct Equal {
    #[command(flatten)]
    pub common: Completing,
    /// Written as for `rewrite`; its variables stand for all terms
    #[arg(allow_hyphen_values = true, value_name = "TERM")]
    pub left: String,
    /// The other term
    #[arg(allow_hyphen_values = true, value_name = "TERM")]
    pub right: String,
}

#[derive(Args)]
pub struct Convert {
    /// The system; `-` reads stdin
    #[arg(value_hint = ValueHint::AnyPath, value_parser = file())]
    pub file: PathBuf,
    /// The format to write
    #[arg(long, value_name = "FORMAT")]
    pub to: Syntax,
    /// Write to this file instead of stdout
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Leave out a complexity goal or start terms that the file declares
    #[arg(long)]
    pub ignore_goal: bool,
    #[command(flatten)]
    pub limit: Limit,
}

#[derive(Args)]
pub struct Limit {
    /// Seconds for the whole command, reading included [default: no limit]
    #[arg(long, value_parser = seconds, value_name = "SECONDS")]
    pub timeout: Option<Duration>,
}

impl Limit {
    pub fn budget(&self) -> Budget {
        self.timeout.map_or_else(Budget::unlimited, Budget::new)
    }
}

#[derive(Args)]
pub struct Output {
    /// How to write the result [default: text]
    #[arg(long)]
    pub format: Option<Format>,
    /// Write the document alone to this file
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// For --format dimacs and pairs: the step, as numbered in the text proof [default: the first SAT call, or open DP problem]
    #[arg(long, value_name = "N")]
    pub step: Option<usize>,
    /// Add an appendix with the attempts that failed on the way
    #[arg(long)]
    pub attempts: bool,
    /// The competition's certified mode: the proof is a certificate in CPF 3
    #[arg(long)]
    pub cert: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Explorer")]
pub struct Screen {
    /// terminal, dark, light, colourless, or the path of a theme file
    #[arg(long)]
    pub theme: Option<String>,
    /// Draw with ASCII only [default: if the locale is not UTF-8]
    #[arg(long)]
    pub ascii: bool,
    /// Leave the mouse to the terminal
    #[arg(long)]
    pub no_mouse: bool,
    /// Start in manual mode, which shows no verdict until your own steps give one
    #[arg(long)]
    pub manual: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Optimisation {
    /// Fold constants and flatten nested connectives
    Simplify,
    /// Use what the enclosing formula asserts
    Context,
    /// Build equal subformulas once
    Share,
    /// Switch all three off
    None,
}

#[derive(Args)]
#[command(next_help_heading = "Prover")]
pub struct Prover {
    /// The property to prove or disprove
    #[arg(long, value_enum, default_value_t)]
    pub goal: Goal,
    /// Which techniques to use
    #[arg(long, value_enum, default_value_t)]
    pub strategy: Strategy,
    /// The kind of precedence for the LPO
    #[arg(long, value_enum, default_value_t)]
    pub precedence: PrecedenceKind,
    /// Which rules the LPO must orient
    #[arg(long, value_enum, default_value_t)]
    pub usable_rules: UsableRules,
    /// How the LPO becomes a formula
    #[arg(long, value_enum, default_value_t)]
    pub encoding: Encoding,
    /// Optimisations of the size of the LPO's formula, separated by commas [default: simplify,share]
    #[arg(long, value_delimiter = ',', value_name = "LIST")]
    pub optimisations: Option<Vec<Optimisation>>,
    /// Seconds for the whole problem, reading and writing included
    #[arg(long, value_parser = seconds, default_value = "60", value_name = "SECONDS")]
    pub timeout: Duration,
    /// Ask about innermost termination
    #[arg(long)]
    pub innermost: bool,
    /// Ask about outermost termination
    #[arg(long, conflicts_with = "innermost")]
    pub outermost: bool,
    /// Ask about plain termination even if the file declares a complexity goal or start terms
    #[arg(long)]
    pub ignore_goal: bool,
    /// How to show terms [default: as the file writes them]
    #[arg(long, value_enum)]
    pub notation: Option<Shown>,
    /// Use only these techniques, apart from dependency pairs and their graph; separated by commas; `lpo-tui techniques` lists them
    #[arg(long, value_delimiter = ',', value_parser = technique, value_name = "LIST")]
    pub techniques: Option<Vec<&'static str>>,
    /// Look for one monotone order under which every rule decreases, without dependency pairs
    #[arg(long)]
    pub direct: bool,
    /// Pin part of an order, as in 'div > minus', 'pi(if) = [2]', '[s](x) = x + 1' or 'w(s) = 2'; repeatable
    #[arg(long, value_name = "CONSTRAINT", allow_hyphen_values = true)]
    pub assume: Vec<String>,
    /// Pinned and direct polynomials range over the numbers from N
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub domain: u32,
    /// Threads for one problem [default: one per core, at most 4; in `batch`, 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..))]
    pub threads: Option<u8>,
}

#[derive(Args)]
pub struct Batch {
    /// Files, and folders to search for .trs, .srs, .ari, .xml and .xtc files
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Files to work on at once [default: one per core]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Write the rows to this file instead of stdout
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Keep the rows already in --output, do the remaining files, and try the UNSUPPORTED and ERROR ones again
    #[arg(long, requires = "output")]
    pub resume: bool,
    /// Take only every Nth file, starting with the Ith, for I from 1 to N
    #[arg(long, value_parser = shard, value_name = "I/N")]
    pub shard: Option<(usize, usize)>,
    /// Use only techniques that have a certificate, as the competition's certified mode does
    #[arg(long)]
    pub cert: bool,
    #[command(flatten)]
    pub prover: Prover,
}

impl Prover {
    pub fn rewrite_strategy(&self) -> RewriteStrategy {
        match self.outermost {
            true => RewriteStrategy::Outermost,
            false => RewriteStrategy::innermost_if(self.innermost),
        }
    }

    /// The text of each pin. A domain is one of them.
    pub fn pins(&self) -> Vec<String> {
        let domain = (self.domain > 0).then(|| Pin::Domain(self.domain).to_string());
        domain
            .into_iter()
            .chain(self.assume.iter().cloned())
            .collect()
    }

    /// The settings without the pins, which can only be read once the system is known.
    pub fn settings(&self) -> Settings {
        let chosen = |list: &Vec<Optimisation>| Optimisations {
            simplify: list.contains(&Optimisation::Simplify),
            context: list.contains(&Optimisation::Context),
            share: list.contains(&Optimisation::Share),
        };
        let optimisations = self.optimisations.as_ref().map(chosen).unwrap_or_default();
        let Self {
            precedence,
            usable_rules,
            encoding,
            ..
        } = *self;
        let lpo = LpoOptions {
            precedence,
            usable_rules,
            encoding,
            optimisations,
            pins: Vec::new(),
        };
        Settings {
            strategy: self.strategy,
            lpo,
            threads: self.threads.map(usize::from),
            techniques: self.techniques.clone(),
            direct: self.direct,
            certified: false,
            script: Default::default(),
            work_limit: None,
            favoured: Vec::new(),
        }
    }

    /// The arguments that give a row of `batch` these options.
    pub fn to_args(&self) -> Vec<String> {
        fn flag(name: &str, value: &impl ValueEnum) -> String {
            format!(
                "--{name}={}",
                value.to_possible_value().unwrap_or_default().get_name()
            )
        }
        let mut args = vec![
            flag("goal", &self.goal),
            flag("strategy", &self.strategy),
            flag("precedence", &self.precedence),
            flag("usable-rules", &self.usable_rules),
            flag("encoding", &self.encoding),
            format!("--timeout={}", self.timeout.as_secs_f64()),
            format!("--threads={}", self.threads.unwrap_or(1)),
        ];
        args.extend(
            self.optimisations
                .iter()
                .flatten()
                .map(|each| flag("optimisations", each)),
        );
        args.extend(self.pins().iter().map(|pin| format!("--assume={pin}")));
        args.extend(
            self.techniques
                .iter()
                .flatten()
                .map(|word| format!("--techniques={word}")),
        );
        args.extend(self.direct.then(|| "--direct".into()));
        args.extend(self.innermost.then(|| "--innermost".into()));
        args.extend(self.outermost.then(|| "--outermost".into()));
        args.extend(self.ignore_goal.then(|| "--ignore-goal".into()));
        args
    }
}

/// Accepts FILE:LINE:COLUMN and drops the place, which only the explorer uses.
fn file() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().map(|path| Located::from(path).path)
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .trim_end_matches('s')
        .parse::<f64>()
        .ok()
        .filter(|&seconds| seconds > 0.0);
    seconds
        .map(|seconds| Duration::from_secs_f64(seconds.min(1e8)))
        .ok_or("expected a positive number of seconds")
}

fn technique(text: &str) -> Result<&'static str, String> {
    let (keywords, text) = (
        prover::keywords(),
        text.trim().to_lowercase().replace([' ', '_'], "-"),
    );
    let known = keywords.keys().copied().find(|word| *word == text);
    known.ok_or_else(|| {
        format!(
            "expected one of {}",
            crate::text::join(keywords.keys(), ", ")
        )
    })
}

fn shard(text: &str) -> Result<(usize, usize), &'static str> {
    let parts = text
        .split_once('/')
        .and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
    parts
        .filter(|&(i, n)| 1 <= i && i <= n)
        .ok_or("expected I/N with I from 1 to N, such as 2/8")
}

//! `lpo-tui check`. Each finding is one line `FILE:LINE: LEVEL: MESSAGE` on stdout, as compilers print them.

use super::args::Check;
use super::{Abort, batch, load, output, script};
use crate::api::{self, Answer};
use crate::budget::Budget;
use crate::diagnosis::{self, Case, Known, Minimality, Trials};
use crate::document::{Numbering, Phrase, Printer};
use crate::input::{Diagnostic, Kind, LineIndex};
use crate::proof::Verdict;
use crate::prover::Settings;
use crate::techniques::Disproof;
use crate::text::{count, join, printable};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

/// The search leaves this share of the time limit, and at most `DIAGNOSIS_TIME`, for finding the rules to blame.
const DIAGNOSIS_SHARE: u32 = 4;
const DIAGNOSIS_TIME: Duration = Duration::from_secs(8);
/// The most findings of one kind for a file.
const MAX_WARNINGS: usize = 100;
const MAX_BLAMED: usize = 20;
const MAX_REPAIRS: usize = 3;

/// From the best to the worst, which gives the exit status.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    Proved,
    Warned,
    Open,
    Disproved,
    Unsupported,
    Unreadable,
}

impl Standing {
    fn status(self) -> u8 {
        match self {
            Self::Proved => 0,
            Self::Warned | Self::Open | Self::Disproved => 1,
            Self::Unreadable => 2,
            Self::Unsupported => 3,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::Warned => "proved with warnings",
            Self::Open => "not proved",
            Self::Disproved => "disproved",
            Self::Unsupported => "unsupported",
            Self::Unreadable => "with errors",
        }
    }
}

/// The findings about one file.
struct Findings {
    file: String,
    lines: String,
}

impl Findings {
    fn add(&mut self, line: usize, level: &str, message: &str) {
        self.add_about(&self.file.clone(), line, level, message)
    }

    fn add_about(&mut self, file: &str, line: usize, level: &str, message: &str) {
        self.lines += &printable(&format!("{file}:{line}: {level}: {message}"));
        self.lines.push('\n');
    }

    /// For a fault that has no place in the file.
    fn refuse(&mut self, abort: Abort) -> Standing {
        self.add(1, "error", abort.message.trim_start_matches("error: "));
        Standing::Unreadable
    }
}

pub fn run(args: &Check) -> Result<(), Abort> {
    let files = batch::files(&args.paths);
    if files.is_empty() {
        return Err(Abort::usage(batch::NO_FILES));
    }
    if args.script.is_some() && files.len() > 1 {
        return Err(Abort::usage(
            "--script is for one system, and there are several",
        ));
    }
    let mut standings = Vec::new();
    for path in &files {
        let mut findings = Findings {
            file: load::name(path),
            lines: String::new(),
        };
        standings.push(check(path, args, &mut findings));
        // The exit status is the result, so a reader that has closed the pipe must not turn it into 0.
        match output::print(findings.lines) {
            Err(abort) if abort.status != 0 => return Err(abort),
            _ => {}
        }
    }
    standings.sort_unstable();
    let alike = standings.chunk_by(|a, b| a == b);
    let tally = alike.map(|alike| format!("{} {}", alike.len(), alike[0].name()));
    let message = format!("{}: {}", count(files.len(), "file"), join(tally, ", "));
    match standings.last().map_or(0, |worst| worst.status()) {
        0 => {
            output::note(message);
            Ok(())
        }
        status => Err(Abort { status, message }),
    }
}

fn check(path: &Path, args: &Check, findings: &mut Findings) -> Standing {
    let (prover, budget) = (&args.prover, Budget::new(args.prover.timeout));
    let (reading, strategy) = (load::reading(path, prover), prover.rewrite_strategy());
    let locate = |fault: Diagnostic, text: &str| {
        let line = LineIndex::new(text).line_of(fault.span.start) + 1;
        (line, fault)
    };
    let read = match load::bytes_within(path, &budget) {
        Ok(Some(bytes)) => api::read(&bytes, reading, strategy, &budget, locate),
        Ok(None) => Ok(None),
        Err(abort) => return findings.refuse(abort),
    };
    let (system, source) = match read {
        Ok(Some(read)) => read,
        Ok(None) => {
            findings.add(1, "error", "time ran out before the file was read");
            return Standing::Open;
        }
        Err((line, fault)) => {
            findings.add(line, "error", &fault.summary());
            return match fault.kind {
                Kind::Unsupported => Standing::Unsupported,
                _ => Standing::Unreadable,
            };
        }
    };
    let is_warned = args.deny_warnings && !system.warnings.is_empty();
    let (lines, level) = (
        LineIndex::new(&source.text),
        if is_warned { "error" } else { "warning" },
    );
    for warning in system.warnings.iter().take(MAX_WARNINGS) {
        let line = lines.line_of(warning.span.start) + 1;
        findings.add(line, level, &warning.summary());
    }
    let mut loaded = match load::Loaded::new(system, source, reading, prover, strategy) {
        Ok(loaded) => loaded,
        Err(abort) => return findings.refuse(abort),
    };
    let mut about_script = match args
        .script
        .as_deref()
        .map(|it| replay(it, &mut loaded, &budget, findings))
    {
        Some(Err(standing)) => return standing,
        replayed => replayed.and_then(Result::ok).unwrap_or_default(),
    };
    let reserve = DIAGNOSIS_TIME.min(budget.remaining() / DIAGNOSIS_SHARE);
    let search = budget.slice(budget.remaining().saturating_sub(reserve));
    let answer = Answer::find(loaded.input.clone(), loaded.settings.clone(), &search);
    let (verdict, disproof) = (answer.verdict(), diagnosis::disproof_of(&answer.conclusion));
    about_script.extend(loaded.settings.script.findings(&answer.conclusion.proof));
    drop(answer);
    let is_warned = is_warned || args.deny_warnings && !about_script.is_empty();
    if let Some(name) = args.script.as_deref().map(load::name) {
        let level = if args.deny_warnings {
            "error"
        } else {
            "warning"
        };
        for (line, what) in about_script.iter().take(MAX_WARNINGS) {
            findings.add_about(&name, *line, level, what);
        }
        // A diagnosis would search for a proof of its own.
        if verdict == Verdict::Maybe && loaded.settings.script.is_manual {
            findings.add_about(
                &name,
                1,
                "error",
                "MAYBE: the steps of this manual script leave the proof open",
            );
            return Standing::Open;
        }
    }
    let (case, _, settings) = loaded.into_case();
    let standing = match verdict {
        Verdict::Yes => Standing::Proved,
        _ => diagnose(
            &case,
            &settings,
            disproof,
            &budget.slice(DIAGNOSIS_TIME),
            findings,
        ),
    };
    match standing {
        Standing::Proved if is_warned => Standing::Warned,
        standing => standing,
    }
}

/// Adds the script at `path` to `loaded`, and returns what does not apply.
fn replay(
    path: &Path,
    loaded: &mut load::Loaded,
    budget: &Budget,
    findings: &mut Findings,
) -> Result<Vec<script::Finding>, Standing> {
    let (name, before) = (load::name(path), loaded.input.clone());
    let replayed = script::replay(path, loaded, budget).map_err(|refusal| match refusal {
        script::Refusal::Unread(abort) => findings.refuse(abort),
        script::Refusal::Damaged(fault, text) => {
            let line = LineIndex::new(&text).line_of(fault.span.start) + 1;
            findings.add_about(&name, line, "error", &fault.summary());
            Standing::Unreadable
        }
    })?;
    script::change_of_question(&before, loaded)
        .inspect(|note| findings.add_about(&name, 1, "note", note));
    Ok(replayed)
}

/// Adds an error for each blamed rule, and a note for each of the first repairs. A trial may still decide a
/// system that the search has left open.
fn diagnose(
    case: &Case,
    settings: &Settings,
    disproof: Option<Arc<dyn Disproof>>,
    budget: &Budget,
    findings: &mut Findings,
) -> Standing {
    let (question, numbering) = (
        case.question(),
        Numbering::by_line(&case.system, &case.text),
    );
    let (property, printer) = (question.property(), Printer::new(question.notation));
    let line = |rule| numbering.line(rule).unwrap_or(1);
    let known = Known {
        disproof,
        proved: None,
    };
    let effort = diagnosis::DEFAULT_EFFORT;
    let for_blame = budget.slice(budget.remaining() * 2 / 3);
    let trials = Trials::new(settings, effort, &for_blame);
    let blame = match diagnosis::blame(case, &known, &trials, &mut |_| {}) {
        Ok(None) => return Standing::Proved,
        Ok(Some(blame)) => blame,
        Err(_) => {
            let first = question.trs.rules().first().map_or(1, line);
            let message = format!("MAYBE: time ran out before {property} was proved");
            findings.add(first, "error", &message);
            return Standing::Open;
        }
    };
    let (standing, verdict) = match blame.disproof {
        Some(_) => (Standing::Disproved, format!("NO: {property} fails")),
        None => (Standing::Open, format!("MAYBE: {property} is not proved")),
    };
    let first = blame.rules.first().map_or(1, line);
    // If time ran out on a set without a disproof, most of its rules may have no part in the failure.
    let is_vague = blame.disproof.is_none() && blame.minimality == Minimality::Unfinished;
    let most = if is_vague { 1 } else { MAX_BLAMED };
    for (i, rule) in blame.rules.iter().take(most).enumerate() {
        let message = match i {
            0 => format!("{verdict}. {}", blame.in_words(&numbering)),
            _ => {
                format!("{verdict}. Blamed together with line {first}: ")
                    + &printer.say(&Phrase::from(rule))
            }
        };
        findings.add(line(rule), "error", &message);
    }
    let (trials, mut found) = (Trials::new(settings, effort, budget), 0);
    // Repairs are only advice, so it does not matter if time runs out.
    let _ = diagnosis::repairs(case, &blame, &[], &trials, &mut |repair| {
        let changed = repair.changes.iter().flat_map(|it| it.rules()).next();
        let action = printer.say(&repair.action(&numbering));
        let message = format!("for YES, {action} ({})", repair.effect());
        let at = changed.and_then(|rule| numbering.line(rule));
        findings.add(at.unwrap_or(first), "note", &message);
        found += 1;
        found < MAX_REPAIRS
    });
    standing
}

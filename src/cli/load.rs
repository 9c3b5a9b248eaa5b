//! Reads the system that a command is about.

use super::args::Prover;
use super::{Abort, output};
use crate::api;
use crate::budget::Budget;
use crate::diagnosis::Case;
use crate::input::{self, Diagnostic, Kind, Reading, Source, Syntax, System, Vocabulary};
use crate::orders::Pin;
use crate::problem::{Question, RewriteStrategy};
use crate::prover::Settings;
use crate::rewriting::MAX_SIZE;
use crate::trs::Term;
use std::path::Path;
use std::sync::{Arc, mpsc};

const MAX_WARNINGS: usize = 10;

pub fn name(path: &Path) -> String {
    if path.as_os_str() == "-" {
        "<stdin>".into()
    } else {
        path.display().to_string()
    }
}

pub fn bytes(path: &Path) -> Result<Vec<u8>, Abort> {
    let read = match path.as_os_str() == "-" {
        true => input::read_bytes(std::io::stdin().lock()),
        false if path.is_dir() => {
            return Err(Abort::usage(format!(
                "{} is a folder; `lpo-tui batch` takes folders",
                name(path)
            )));
        }
        false => std::fs::File::open(path).and_then(input::read_bytes),
    };
    read.map_err(|error| Abort::usage(format!("cannot read {}: {error}", name(path))))
}

/// `None` if time ran out first.
pub fn bytes_within(path: &Path, budget: &Budget) -> Result<Option<Vec<u8>>, Abort> {
    if path.is_file() {
        return bytes(path).map(Some);
    }
    // A pipe may never end, and a read cannot be interrupted.
    let ((sender, receiver), path) = (mpsc::channel(), path.to_owned());
    std::thread::spawn(move || sender.send(bytes(&path)));
    receiver.recv_timeout(budget.remaining()).ok().transpose()
}

pub fn reading(path: &Path, prover: &Prover) -> Reading {
    Reading {
        hint: Syntax::of_path(path),
        ignore_goal: prover.ignore_goal,
        goal: prover.goal.inner(),
    }
}

/// The system and its text. Warnings go to stderr.
pub fn system(path: &Path, ignore_goal: bool, budget: &Budget) -> Result<(System, Source), Abort> {
    let reading = Reading {
        ignore_goal,
        ..Syntax::of_path(path).into()
    };
    system_under(path, reading, RewriteStrategy::Full, budget)?
        .ok_or_else(|| Abort::late("the file was read"))
}

/// The same, for a question with a strategy that the command line gives. `None` if time ran out first.
fn system_under(
    path: &Path,
    reading: Reading,
    strategy: RewriteStrategy,
    budget: &Budget,
) -> Result<Option<(System, Source)>, Abort> {
    let Some(bytes) = bytes_within(path, budget)? else {
        return Ok(None);
    };
    let refuse = |fault: Diagnostic, text: &str| refusal(path, &fault, text);
    let Some((system, source)) = api::read(&bytes, reading, strategy, budget, refuse)? else {
        return Ok(None);
    };
    warn(path, &system, &source);
    Ok(Some((system, source)))
}

/// The file as equations, and its text. Warnings go to stderr.
pub fn equations(path: &Path, budget: &Budget) -> Result<(System, Source), Abort> {
    let late = || Abort::late("the file was read");
    let bytes = bytes_within(path, budget)?.ok_or_else(late)?;
    let source = Source::decode(&bytes).map_err(|fault| refusal(path, &fault, ""))?;
    let system = match source.parse_equations(Syntax::of_path(path), budget) {
        Ok(system) => system,
        Err(fault) if fault.kind == Kind::OutOfTime => return Err(late()),
        Err(fault) => return Err(refusal(path, &fault, &source.text)),
    };
    warn(path, &system, &source);
    Ok((system, source))
}

/// A term on the command line, over the symbols of `system`. Warnings go to stderr.
pub fn term(system: &System, text: &str) -> Result<Term, Abort> {
    let read = Vocabulary::of(system).read(text, MAX_SIZE);
    let (term, warnings) = read.map_err(|fault| Abort {
        status: 2,
        message: fault.render("<term>", text),
    })?;
    for warning in warnings.iter().take(MAX_WARNINGS) {
        output::note(warning.render("<term>", text));
    }
    Ok(term)
}

fn refusal(path: &Path, fault: &Diagnostic, text: &str) -> Abort {
    Abort {
        status: if fault.kind == Kind::Unsupported {
            3
        } else {
            2
        },
        message: fault.render(&name(path), text),
    }
}

fn warn(path: &Path, system: &System, source: &Source) {
    let warnings = system.warnings.iter().take(MAX_WARNINGS);
    system
        .notes
        .iter()
        .chain(warnings)
        .for_each(|warning| output::note(warning.render(&name(path), &source.text)));
    if system.warnings.len() > MAX_WARNINGS {
        output::note(format_args!(
            "warning: and {} more",
            system.warnings.len() - MAX_WARNINGS
        ));
    }
}

/// A system, and the settings whose pins refer to it.
pub struct Loaded {
    pub input: Arc<Question>,
    pub settings: Settings,
    pub system: System,
    pub source: Source,
    reading: Reading,
    pub strategy: RewriteStrategy,
}

impl Loaded {
    pub fn new(
        system: System,
        source: Source,
        reading: Reading,
        prover: &Prover,
        strategy: RewriteStrategy,
    ) -> Result<Self, Abort> {
        let system = system.shown(prover.notation);
        let input = system.question(strategy);
        let mut settings = prover.settings();
        for text in &prover.pins() {
            let pins = Pin::parse(text, &Pin::vocabulary(&input.trs));
            let pins = pins.map_err(|why| Abort::usage(format!("--assume '{text}': {why}")))?;
            settings.lpo.pins.extend(pins);
        }
        settings.admit(&input).map_err(Abort::usage)?;
        Ok(Self {
            input,
            settings,
            system,
            source,
            reading,
            strategy,
        })
    }

    pub fn into_case(self) -> (Case, Source, Settings) {
        let case = Case {
            text: self.source.text[..].into(),
            reading: self.reading,
            system: self.system,
            strategy: self.strategy,
            rules_off: Default::default(),
        };
        (case, self.source, self.settings)
    }
}

/// `None` if time ran out first.
pub fn for_proving(
    path: &Path,
    prover: &Prover,
    strategy: RewriteStrategy,
    budget: &Budget,
) -> Result<Option<Loaded>, Abort> {
    let flag = prover.rewrite_strategy();
    if strategy.or(flag) != flag.or(strategy) {
        return Err(Abort::usage(format!(
            "--{} contradicts the category, which asks about {} termination",
            flag.name(),
            strategy.name()
        )));
    }
    let strategy = strategy.or(flag);
    let reading = reading(path, prover);
    let Some((system, source)) = system_under(path, reading, strategy, budget)? else {
        return Ok(None);
    };
    Loaded::new(system, source, reading, prover, strategy).map(Some)
}

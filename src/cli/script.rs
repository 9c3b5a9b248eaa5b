//! `--script`: replays what the explorer has saved.

use super::load::{self, Loaded};
use super::{Abort, output};
use crate::budget::Budget;
use crate::input::{Diagnostic, Source};
use crate::prover::{Saved, Switches};
use crate::text::printable;
use std::path::Path;

/// The line of the script, counted from 1, and what the user should know about it.
pub type Finding = (usize, String);

/// Why a script cannot be replayed.
pub enum Refusal {
    Unread(Abort),
    /// With the text of the script.
    Damaged(Diagnostic, String),
}

/// Adds the script to `loaded`, and returns what does not apply. Rules that it switches off stay on, since a
/// command answers for the whole file.
pub fn replay(path: &Path, loaded: &mut Loaded, budget: &Budget) -> Result<Vec<Finding>, Refusal> {
    if path.is_dir() {
        return Err(Refusal::Unread(Abort::usage(format!(
            "the script {} is a folder",
            path.display()
        ))));
    }
    let bytes = load::bytes_within(path, budget).map_err(Refusal::Unread)?;
    let bytes = bytes.ok_or_else(|| Refusal::Unread(Abort::late("the script was read")))?;
    let text = Source::decode(&bytes)
        .map_err(|fault| Refusal::Damaged(fault, String::new()))?
        .text;
    let mut saved =
        Saved::read(&text, &loaded.system).map_err(|fault| Refusal::Damaged(fault, text))?;
    let mut switches = Switches {
        settings: loaded.settings.clone(),
        goal: loaded.system.goal,
        strategy: loaded.strategy,
        ..Switches::default()
    };
    let mut findings = saved.keep_rules_on();
    findings.extend(saved.apply(&loaded.system, &mut switches));
    (loaded.settings, loaded.strategy) = (switches.settings, switches.strategy);
    loaded.system.goal = switches.goal;
    loaded.input = loaded.system.question(loaded.strategy);
    Ok(findings)
}

/// Says that the script has changed the question, if it has.
pub fn change_of_question(before: &crate::problem::Question, loaded: &Loaded) -> Option<String> {
    let property = loaded.input.property();
    (property != before.property())
        .then(|| format!("the script asks about {property}, and the verdict is about that"))
}

/// As `replay`, for a command that reports on stderr.
pub fn replay_aloud(path: &Path, loaded: &mut Loaded, budget: &Budget) -> Result<(), Abort> {
    let before = loaded.input.clone();
    let findings = replay(path, loaded, budget).map_err(|refusal| match refusal {
        Refusal::Unread(abort) => abort,
        Refusal::Damaged(fault, text) => Abort {
            status: 2,
            message: fault.render(&load::name(path), &text),
        },
    })?;
    warn(path, findings);
    change_of_question(&before, loaded).inspect(|note| output::note(format_args!("note: {note}")));
    Ok(())
}

pub fn warn(path: &Path, findings: Vec<Finding>) {
    for (line, what) in findings {
        output::note(printable(&format!(
            "warning: {}:{line}: {what}",
            load::name(path)
        )));
    }
}

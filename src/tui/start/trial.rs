//! Proves one entry of the list in a process of its own, at a low priority. A huge or hard file then
//! takes neither time nor memory from the interface, and can be stopped at once.

use super::scan::Entry;
use crate::budget::Budget;
use crate::export::wording;
use crate::input::{self, Reading, Syntax};
use crate::problem::RewriteStrategy;
use crate::system::programs;
use programs::lower_priority;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Child, Stdio};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// A larger file is not read in this process, so the list does not name its question.
const MAX_READ: u64 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Answer {
    Yes,
    No,
    Maybe,
    Unsupported,
    Error,
}

#[derive(Clone)]
pub struct Outcome {
    pub answer: Answer,
    /// The techniques of the proof, or why there is none.
    pub detail: String,
    pub warning: Option<String>,
    /// What sets the file's question apart from plain termination.
    pub question: Vec<&'static str>,
}

impl Outcome {
    pub fn is_out_of_time(&self) -> bool {
        self.answer == Answer::Maybe && self.detail == crate::export::wording::OUT_OF_TIME
    }

    /// Reads what `batch-row` has printed about the file `name`.
    fn of(status: Option<i32>, row: &str, notes: &str, name: &str) -> Self {
        let said = |level: &str| {
            let line = notes.lines().find_map(|line| line.strip_prefix(level))?;
            let located = line
                .strip_prefix(name)
                .and_then(|rest| rest.strip_prefix(':'));
            Some(located.unwrap_or(line).to_owned())
        };
        let why = || said("error: ").unwrap_or("the prover was stopped".into());
        let (answer, detail) = match (status, row.split_once('\t')) {
            // No pair is on a cycle.
            (Some(0), Some(("YES", ""))) => (Answer::Yes, "dependency graph".into()),
            (Some(0), Some(("YES", detail))) => (Answer::Yes, detail.into()),
            (Some(0), Some(("NO", detail))) => (Answer::No, detail.into()),
            (Some(0), Some((_, detail))) => (Answer::Maybe, detail.into()),
            (Some(3), _) => (Answer::Unsupported, why().replace("not supported: ", "")),
            _ => (Answer::Error, why()),
        };
        Self {
            answer,
            detail,
            warning: said("warning: "),
            question: Vec::new(),
        }
    }
}

#[derive(Default)]
struct Shared {
    child: Option<Child>,
    is_cancelled: bool,
    outcome: Option<Outcome>,
}

fn lock(shared: &Mutex<Shared>) -> MutexGuard<'_, Shared> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Dropping it ends the process.
pub struct Trial {
    pub entry: Entry,
    pub limit: Duration,
    shared: Arc<Mutex<Shared>>,
}

impl Trial {
    pub fn start(
        entry: Entry,
        limit: Duration,
        options: &[String],
        done: impl FnOnce() + Send + 'static,
    ) -> Self {
        let shared = Arc::<Mutex<Shared>>::default();
        let mut options = options.to_vec();
        options.push(format!("--timeout={}", limit.as_secs_f64()));
        let (subject, slot) = (entry.clone(), shared.clone());
        crate::stack::spawn(move || {
            let mut outcome = run(&subject, &options, &slot).unwrap_or_else(|error| Outcome {
                answer: Answer::Error,
                detail: format!("cannot start the prover: {error}"),
                warning: None,
                question: Vec::new(),
            });
            if matches!(outcome.answer, Answer::Yes | Answer::No | Answer::Maybe) {
                outcome.question = question(&subject).unwrap_or_default();
            }
            lock(&slot).outcome = Some(outcome);
            done();
        });
        Self {
            entry,
            limit,
            shared,
        }
    }

    pub fn outcome(&self) -> Option<Outcome> {
        lock(&self.shared).outcome.clone()
    }
}

impl Drop for Trial {
    fn drop(&mut self) {
        let mut shared = lock(&self.shared);
        shared.is_cancelled = true;
        let _ = shared.child.as_mut().map(Child::kill);
    }
}

fn question(entry: &Entry) -> Option<Vec<&'static str>> {
    let (path, text) = match entry {
        Entry::File(path, ..) if path.metadata().ok()?.len() > MAX_READ => return None,
        Entry::File(path, ..) => (
            path.as_path(),
            String::from_utf8_lossy(&std::fs::read(path).ok()?).into_owned(),
        ),
        Entry::Example(name, text) => (Path::new(name), (*text).into()),
    };
    let reading = Reading {
        hint: Syntax::of_path(path),
        ignore_goal: true,
        goal: Default::default(),
    };
    let system = input::parse(&text, reading, &Budget::new(Duration::from_secs(1))).ok()?;
    Some(wording::question_words(&system.question(RewriteStrategy::Full)).collect())
}

fn run(entry: &Entry, options: &[String], shared: &Mutex<Shared>) -> io::Result<Outcome> {
    let (file, text, name) = match entry {
        Entry::File(path, ..) => (path.as_os_str(), "", path.display().to_string()),
        Entry::Example(_, text) => ("-".as_ref(), *text, "<stdin>".into()),
    };
    let mut child = programs::batch_row(file, options)?
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    lower_priority(&child);
    let (input, output, errors) = (child.stdin.take(), child.stdout.take(), child.stderr.take());
    {
        let mut shared = lock(shared);
        if shared.is_cancelled {
            let _ = child.kill();
        }
        shared.child = Some(child);
    }
    let _ = input.map(|mut input| input.write_all(text.as_bytes()));
    // Standard output is one short line, which fits its pipe, so reading standard error first
    // cannot block.
    let (mut row, mut notes) = (String::new(), String::new());
    let _ = errors.map(|mut errors| errors.read_to_string(&mut notes));
    let _ = output.map(|mut output| output.read_to_string(&mut row));
    let child = lock(shared).child.take();
    let status = child.map(|mut child| child.wait()).transpose()?;
    Ok(Outcome::of(
        status.and_then(|status| status.code()),
        &row,
        &notes,
        &name,
    ))
}

//! `lpo-tui complete` and `lpo-tui equal`

use super::args::{Completing, Equal};
use super::output::{self, Destination};
use super::{Abort, deadline, load};
use crate::budget::{Budget, Work};
use crate::completion::{self, Progress, Wanted};
use crate::export::{Format, Provenance};
use crate::input::{Syntax, System};
use crate::orders::{Pin, Pins};
use crate::proof::Verdict;
use crate::publish::completion::{Subject, system_file};
use crate::text::count;
use crate::trs::{OrderedSet, Rule};
use indicatif::ProgressBar;
use std::time::Duration;

/// A search that ends sooner shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);

/// The equations, and what both commands need beside them.
struct Task<'a> {
    args: &'a Completing,
    budget: Budget,
    destination: Destination<'a>,
    system: System,
    provenance: Provenance,
    pins: Vec<Pin>,
}

pub fn complete(args: &Completing) -> Result<(), Abort> {
    let task = Task::new(args)?;
    let found = task.search(completion::complete);
    match args.output.as_deref().filter(|_| args.format.is_none()) {
        None => task.publish(Subject::Completion(&found)),
        Some(path) => {
            if task.destination.0.is_some() {
                output::print(format!("{}\n", found.verdict()))?;
            }
            let syntax = Syntax::of_path(path).unwrap_or(Syntax::Trs);
            let file = task.write(|budget| system_file(&found, task.notation(), syntax, budget));
            task.destination.write(&file.map_err(Abort::usage)?)
        }
    }
}

pub fn equal(args: &Equal) -> Result<(), Abort> {
    let task = Task::new(&args.common)?;
    let terms = [
        load::term(&task.system, &args.left)?,
        load::term(&task.system, &args.right)?,
    ];
    let found = task.search(|equations, wanted, budget, progress| {
        completion::equal(equations, &terms, wanted, budget, progress)
    });
    task.publish(Subject::Equality(&found, &terms))
}

impl<'a> Task<'a> {
    fn new(args: &'a Completing) -> Result<Self, Abort> {
        let budget = Budget::new(args.timeout);
        let destination = Destination::new(args.output.as_deref(), &args.file)?;
        let (system, source) = load::equations(&args.file, &budget)?;
        let symbols: OrderedSet<_> = system.rules.iter().flat_map(Rule::symbols).collect();
        let (symbols, mut pins) = (Vec::from_iter(symbols), Vec::new());
        for text in &args.assume {
            let parsed = Pin::parse(text, &symbols);
            pins.extend(parsed.map_err(|why| Abort::usage(format!("--assume '{text}': {why}")))?);
        }
        Pins(&pins).admit(true).map_err(Abort::usage)?;
        Ok(Self {
            provenance: Provenance::new(&system, &source.text, &system.warnings)
                .in_file(&args.file),
            args,
            budget,
            destination,
            system,
            pins,
        })
    }

    fn format(&self) -> Format {
        self.args.format.unwrap_or_default()
    }

    fn is_certified(&self) -> bool {
        matches!(self.format(), Format::Cpf | Format::Cpf2)
    }

    fn notation(&self) -> crate::trs::Notation {
        self.system.clone().shown(self.args.notation).notation
    }

    /// Progress goes to stderr, if that is a terminal.
    fn search<T>(
        &self,
        search: impl FnOnce(&[Rule], Wanted, &Budget, &dyn Fn(Progress)) -> T,
    ) -> T {
        let wanted = Wanted {
            pins: &self.pins,
            is_certified: self.is_certified(),
        };
        let line = ProgressBar::new_spinner();
        let show = |Progress { runs, rules, pairs }| {
            if line.elapsed() > PATIENCE {
                let [runs, rules, pairs] =
                    [(runs, "run"), (rules, "rule"), (pairs, "critical pair")]
                        .map(|(n, noun)| count(n, noun));
                line.set_message(format!("{runs}; the last has {rules} and {pairs} left"));
                line.tick();
            }
        };
        let found = search(
            &self.system.rules,
            wanted,
            &self.budget.turn(Work::MAX),
            &show,
        );
        line.finish_and_clear();
        found
    }

    fn write<T>(&self, write: impl FnOnce(&Budget) -> T) -> T {
        let afterwards = self.budget.extended(deadline::SEARCH_GRACE);
        deadline::hold(
            &self.budget,
            Abort::late("the document was written"),
            || write(&afterwards),
        )
    }

    fn publish(&self, subject: Subject) -> Result<(), Abort> {
        let (format, verdict) = (self.format(), subject.verdict());
        if self.destination.0.is_some() || format == Format::Text || self.is_certified() {
            output::print(format!("{verdict}\n"))?;
        }
        match self
            .write(|budget| subject.document(format, self.notation(), &self.provenance, budget))
        {
            Ok(document) => self.destination.write(&document),
            Err(why) if verdict == Verdict::Maybe && self.is_certified() => {
                self.destination.without_certificate(&why)
            }
            Err(why) => Err(Abort::usage(why)),
        }
    }
}

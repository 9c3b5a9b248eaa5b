//! `lpo-tui prove`

use super::args::Prove;
use super::category::Category;
use super::load::Loaded;
use super::output::{self, Destination};
use super::{Abort, deadline, script};
use crate::budget::Budget;
use crate::export::{Format, pairs};
use crate::proof::Verdict;
use crate::publish::{self, Publication, Target};
use std::time::Duration;

/// The text of a proof that was found within this time is written at once. Starting a thread to watch
/// the clock would be a noticeable part of such a run.
const QUICK: Duration = Duration::from_millis(20);

pub fn run(args: &Prove) -> Result<(), Abort> {
    let budget = Budget::new(args.prover.timeout);
    let destination = Destination::new(args.output.output.as_deref(), &args.file)?;
    let category = Category::of(args)?;
    let (loaded, format) = category.prepare(args, &budget)?;
    // The formula is built again after the search, which must leave time for that.
    let reserve = match format {
        Format::Dimacs => publish::ENCODING_TIME.min(budget.remaining() / 4),
        _ => Duration::ZERO,
    };
    let search = budget.slice(budget.remaining().saturating_sub(reserve));
    let answer = match loaded {
        Some(Loaded {
            input,
            settings,
            system,
            source,
            ..
        }) => {
            let answer = category.prove(input, settings, &search);
            let answer = answer.located_in(&system, &source.text);
            // The process is about to end, and freeing many rules takes a while.
            std::mem::forget(system);
            answer
        }
        None => category.unread(args),
    };
    let conclusion = &answer.conclusion;
    if let Some(path) = &args.script {
        script::warn(path, answer.settings.script.findings(&conclusion.proof));
    }
    if destination.0.is_some() || matches!(format, Format::Text | Format::Cpf | Format::Cpf2) {
        output::print(format!("{}\n", conclusion.verdict))?;
    }
    let (step, afterwards) = (args.output.step, budget.extended(deadline::SEARCH_GRACE));
    let publication = Publication {
        provenance: &answer.provenance.clone().in_file(&args.file),
        has_appendix: args.output.attempts,
        ..answer.publication(&afterwards)
    };
    let render = || publication.proof(format, Target::Step(step));
    let rendered = match format {
        Format::Text if conclusion.time < QUICK => render(),
        // The verdict is the result, and it has been printed.
        Format::Text if destination.0.is_none() => {
            let message =
                "warning: time ran out before the proof was written; raise --timeout".into();
            deadline::hold(&budget, Abort { status: 0, message }, render)
        }
        _ => deadline::hold(&budget, Abort::late("the document was written"), render),
    };
    if format == Format::Pairs
        && rendered.is_ok()
        && let Ok(problem) = pairs::chosen(&conclusion.proof, step)
        && let Some(change) = pairs::change_of_question(conclusion.proof.input(), problem)
    {
        output::note(format_args!("warning: {change}"));
    }
    let result = match rendered {
        Ok(document) => destination.write(&document),
        Err(why)
            if conclusion.verdict == Verdict::Maybe
                && matches!(format, Format::Cpf | Format::Cpf2) =>
        {
            destination.without_certificate(&why)
        }
        // The step that was asked for may be missing only because time ran out.
        Err(why) if conclusion.verdict == Verdict::Maybe && conclusion.out_of_time => {
            Err(Abort::usage(format!("{why}; the search ran out of time")))
        }
        Err(why) => Err(Abort::usage(why)),
    };
    // The process is about to end, and freeing a large proof takes a while.
    std::mem::forget(answer);
    result
}

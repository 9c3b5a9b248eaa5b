//! `lpo-tui explain`

use super::args::Prove;
use super::category::Category;
use super::load::Loaded;
use super::output::{self, Destination};
use super::{Abort, deadline, script};
use crate::api::Answer;
use crate::budget::Budget;
use crate::document::Printer;
use crate::export::{Format, Provenance};
use crate::proof::Verdict;
use crate::prover::{Settings, Strategy};
use crate::publish::{self, Publication, Target};
use crate::text::printable;
use std::time::Duration;

/// The explanation is what was asked for, so the other techniques get little time for a verdict.
const VERDICT_TIME: Duration = Duration::from_secs(3);

pub fn run(args: &Prove) -> Result<(), Abort> {
    let format = args.output.format.unwrap_or_default();
    if !publish::can_explain(format) {
        return Err(Abort::usage("`explain` writes text, json, html or latex"));
    }
    let budget = Budget::new(args.prover.timeout);
    let destination = Destination::new(args.output.output.as_deref(), &args.file)?;
    let category = Category::of(args)?;
    let late = || Abort::late("the explanation was written");
    let Some(Loaded {
        input,
        settings,
        system,
        source,
        ..
    }) = category.prepare(args, &budget)?.0
    else {
        let unread = category.unread(args);
        return destination.write(
            &unread
                .publication(&budget)
                .explanation(&unread.conclusion.proof, format),
        );
    };
    let provenance = &Provenance::new(&system, &source.text, &system.warnings).in_file(&args.file);
    // What is to be explained is a search on the problems that the steps of a script leave.
    let mut settings = settings;
    settings.script.is_manual = false;
    let report = |answer: &Answer| {
        let findings = answer.settings.script.findings(&answer.conclusion.proof);
        args.script
            .as_ref()
            .inspect(|path| script::warn(path, findings));
    };
    // A direct search and a criterion for confluence record why they fail, so the proof is already the explanation.
    if settings.direct && format != Format::Json || input.goal().includes_confluence() {
        let answer = category.prove(input, settings, &budget);
        report(&answer);
        let afterwards = budget.extended(deadline::SEARCH_GRACE);
        let publication = Publication {
            provenance,
            has_appendix: true,
            ..answer.publication(&afterwards)
        };
        let render = || publication.proof(format, Target::Step(None));
        let document = deadline::hold(&budget, late(), render).map_err(Abort::usage)?;
        return destination.write(&match format {
            Format::Text => format!("{}\n{document}", answer.verdict()),
            _ => document,
        });
    }
    let lpo_alone = Settings {
        strategy: Strategy::Lpo,
        ..settings.clone()
    };
    let attempt = category.prove(
        input.clone(),
        lpo_alone,
        &budget.slice(budget.remaining() / 2),
    );
    let (mut nodes, mut rules) = (
        attempt.conclusion.proof.nodes.iter(),
        input.trs.rules().iter(),
    );
    let is_open = attempt.verdict() == Verdict::Maybe;
    if is_open
        && nodes.all(|node| node.problem.dp().is_none())
        && let Some(rule) = rules.find(|rule| rule.violates_variable_condition())
    {
        output::note(format_args!(
            "note: there are no dependency pairs to explain, because {} rewrites a variable or uses one that nothing binds",
            printable(&Printer::new(input.notation).say(&rule.into()))
        ));
    }
    let overall = (is_open && settings.strategy != Strategy::Lpo).then(|| {
        let time = VERDICT_TIME.min(budget.remaining() / 3);
        category.prove(input, settings.clone(), &budget.slice(time))
    });
    report(overall.as_ref().unwrap_or(&attempt));
    let conclusion = &overall.as_ref().unwrap_or(&attempt).conclusion;
    let publication = Publication {
        provenance,
        ..Publication::new(conclusion, &settings, &budget)
    };
    let explain = || publication.explanation(&attempt.conclusion.proof, format);
    let document = deadline::hold(&budget, late(), explain);
    // The process is about to end, and freeing a large proof takes a while.
    std::mem::forget((attempt, overall));
    destination.write(&document)
}

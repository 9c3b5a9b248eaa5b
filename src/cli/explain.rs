//! `lpo-tui explain`

use super::args::Prove;
use super::category::Category;
use super::load::Loaded;
use super::output::{self, Destination};
use super::{Abort, deadline};
use crate::budget::Budget;
use crate::explanation::Explanation;
use crate::export::explanation::{self, FailedProblem};
use crate::export::{self, Format, Outline, article, html, latex};
use crate::proof::{Proof, Verdict};
use crate::prover::{Conclusion, Settings, Strategy};
use std::time::Duration;

/// The explanation is what was asked for, so the other techniques get little time for a verdict.
const VERDICT_TIME: Duration = Duration::from_secs(3);

/// Gets the verdict, and the failures with the proof by the paper's processor that they are part of.
type Writer = fn(&Conclusion, &Settings, &[FailedProblem], &Proof) -> String;

fn writer(format: Format) -> Option<Writer> {
    Some(match format {
        Format::Text => |conclusion, settings, failures, attempt| {
            explanation::text(
                conclusion,
                settings,
                failures,
                &Outline::new(attempt, false),
            )
        },
        Format::Json => |conclusion, settings, failures, attempt| {
            explanation::json(
                conclusion,
                settings,
                failures,
                &Outline::new(attempt, false),
            )
        },
        Format::Html => |conclusion, settings, failures, attempt| {
            html::document(&article::explanation(
                conclusion,
                settings,
                failures,
                attempt,
                html::measure,
            ))
        },
        Format::Latex => |conclusion, settings, failures, attempt| {
            latex::document(&article::explanation(
                conclusion,
                settings,
                failures,
                attempt,
                latex::measure,
            ))
        },
        _ => return None,
    })
}

pub fn run(args: &Prove) -> Result<(), Abort> {
    let format = args.output.format.unwrap_or_default();
    let write =
        writer(format).ok_or_else(|| Abort::usage("`explain` writes text, json, html or latex"))?;
    let budget = Budget::new(args.prover.timeout);
    let destination = Destination::new(args.output.output.as_deref(), &args.file)?;
    let category = Category::of(args)?;
    let late = || Abort::late("the explanation was written");
    let Some(Loaded { input, settings }) = category.prepare(args, &budget)?.0 else {
        let unread = category.unread(args);
        return destination.write(&write(&unread, &args.prover.settings(), &[], &unread.proof));
    };
    // A search for one order says itself why it fails, so its proof is the explanation.
    if settings.direct && format != Format::Json {
        let conclusion = category.prove(input, &settings, &budget);
        let afterwards = budget.extended(deadline::SEARCH_GRACE);
        let render = || export::render_within(&conclusion, &settings, format, None, &afterwards);
        let document = deadline::hold(&budget, late(), render).map_err(Abort::usage)?;
        return destination.write(&match format {
            Format::Text => format!("{}\n{document}", conclusion.verdict),
            _ => document,
        });
    }
    let paper = Settings {
        strategy: Strategy::Lpo,
        ..settings.clone()
    };
    let attempt = category.prove(input.clone(), &paper, &budget.slice(budget.remaining() / 2));
    let has_pairs = attempt
        .proof
        .nodes
        .iter()
        .any(|node| node.problem.dp().is_some());
    let mut rules = input.trs.rules().iter();
    if attempt.verdict == Verdict::Maybe
        && !has_pairs
        && let Some(rule) = rules.find(|rule| rule.violates_variable_condition())
    {
        output::note(format_args!(
            "note: there are no dependency pairs to explain, because {} rewrites a variable or uses one that nothing binds",
            crate::text::printable(&export::plain::short(rule))
        ));
    }
    let overall =
        (settings.strategy != Strategy::Lpo && attempt.verdict == Verdict::Maybe).then(|| {
            category.prove(
                input,
                &settings,
                &budget.slice(VERDICT_TIME.min(budget.remaining() / 3)),
            )
        });
    let document = deadline::hold(&budget, late(), || {
        let failures = failures(&attempt.proof, &settings, &budget);
        write(
            overall.as_ref().unwrap_or(&attempt),
            &settings,
            &failures,
            &attempt.proof,
        )
    });
    // The process is about to end, and freeing a large proof takes a while.
    std::mem::forget((attempt, overall));
    destination.write(&document)
}

/// The problems on which the paper's processor gave up, which share the time that is left.
fn failures(proof: &Proof, settings: &Settings, budget: &Budget) -> Vec<FailedProblem> {
    let outline = Outline::new(proof, false);
    let rows = outline.rows.iter();
    let failed: Vec<_> = rows.filter(|row| row.is_failure(proof)).collect();
    let mut failures = Vec::new();
    for (done, row) in failed.iter().enumerate() {
        let Some(problem) = proof.nodes[row.node].problem.dp() else {
            continue;
        };
        let share = budget.slice(budget.remaining() / (failed.len() - done) as u32);
        failures.push(FailedProblem {
            scc: row.scc.clone(),
            pairs: problem.pairs.to_vec(),
            explanation: match share.check() {
                Ok(()) => Explanation::new(problem, &settings.lpo, &share, &|_| {}),
                Err(_) => Explanation::default(),
            },
        });
    }
    failures
}

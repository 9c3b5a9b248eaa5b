//! `lpo-tui explain`

use super::args::Prove;
use super::load::Loaded;
use super::output::{self, Destination};
use super::{Abort, prove};
use crate::budget::Budget;
use crate::explanation::Explanation;
use crate::export::explanation::{self, FailedProblem};
use crate::export::{self, Format, Outline, article, html, latex};
use crate::proof::{Proof, Verdict};
use crate::prover::{self, Conclusion, Settings, Strategy};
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
    let Some(Loaded { input, settings }) = prove::prepare(args, &budget)?.0 else {
        let unread = prove::unread(args)?;
        return destination.write(&write(&unread, &args.prover.settings(), &[], &unread.proof));
    };
    // A search for one order says itself why it fails, so its proof is the explanation.
    if settings.direct && format != Format::Json {
        let conclusion = prover::prove(input, &settings, None, &budget, None);
        let document =
            export::render(&conclusion, &settings, format, None).map_err(Abort::usage)?;
        return destination.write(&match format {
            Format::Text => format!("{}\n{document}", conclusion.verdict),
            _ => document,
        });
    }
    let paper = Settings {
        strategy: Strategy::Lpo,
        ..settings.clone()
    };
    let attempt = prover::prove(
        input.clone(),
        &paper,
        None,
        &budget.slice(budget.remaining() / 2),
        None,
    );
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
    let outline = Outline::new(&attempt.proof, false);
    let overall =
        (settings.strategy != Strategy::Lpo && attempt.verdict == Verdict::Maybe).then(|| {
            prover::prove(
                input,
                &settings,
                None,
                &budget.slice(VERDICT_TIME.min(budget.remaining() / 3)),
                None,
            )
        });

    let failed: Vec<_> = outline
        .rows
        .iter()
        .filter(|row| row.is_failure(&attempt.proof))
        .collect();
    let mut failures = Vec::new();
    for (done, row) in failed.iter().enumerate() {
        let Some(problem) = attempt.proof.nodes[row.node].problem.dp() else {
            continue;
        };
        let share = budget.slice(budget.remaining() / (failed.len() - done) as u32);
        let explanation = Explanation::new(problem, &settings.lpo, &share, &|_| {});
        failures.push(FailedProblem {
            scc: row.scc.clone(),
            pairs: problem.pairs.to_vec(),
            explanation,
        });
    }
    destination.write(&write(
        overall.as_ref().unwrap_or(&attempt),
        &settings,
        &failures,
        &attempt.proof,
    ))
}

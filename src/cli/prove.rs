//! `lpo-tui prove`

use super::Abort;
use super::args::Prove;
use super::load::{self, Loaded};
use super::output::{self, Destination};
use crate::budget::Budget;
use crate::export::{self, Format};
use crate::problem::RewriteStrategy;
use crate::proof::Verdict;
use crate::prover::{self, Conclusion};

/// What the competition's category says: its strategy, and whether it wants a certificate.
fn category(name: Option<&str>) -> Result<(RewriteStrategy, bool), Abort> {
    let Some(name) = name else {
        return Ok((RewriteStrategy::Full, false));
    };
    let normal = name.to_lowercase().replace([' ', '-', '_'], "");
    let base = normal.trim_end_matches("certified");
    // The file itself has the weak rules, the theory, the conditions or the replacement map.
    let strategy = match base {
        "trsstandard"
        | "srsstandard"
        | "trsrelative"
        | "srsrelative"
        | "trsequational"
        | "trscontextsensitive"
        | "trsconditional"
        | "trsconditionaloperationaltermination" => RewriteStrategy::Full,
        "trsinnermost" => RewriteStrategy::Innermost,
        "trsoutermost" => RewriteStrategy::Outermost,
        // A system whose conditions loop may yet have no infinite sequence of steps, so our NO would be wrong.
        "trsconditionaltermination" => {
            return Err(Abort::unsupported(format!(
                "not supported: the category {name}, in which the evaluation of conditions may go on for ever; TRS_Conditional asks about operational termination"
            )));
        }
        _ => {
            return Err(Abort::unsupported(format!(
                "not supported: the category {name}; use TRS_Standard, SRS_Standard, TRS_Innermost, TRS_Outermost, TRS_Relative, SRS_Relative, TRS_Equational, TRS_Conditional or TRS_Contextsensitive"
            )));
        }
    };
    Ok((strategy, base != normal))
}

/// The system, or `None` if reading took all the time, and the format.
pub fn prepare(args: &Prove, budget: &Budget) -> Result<(Option<Loaded>, Format), Abort> {
    let (strategy, certified) = category(args.category.as_deref())?;
    let certified = certified || args.output.cert;
    let format = args
        .output
        .format
        .unwrap_or(if certified { Format::Cpf } else { Format::Text });
    let mut loaded = load::for_proving(&args.file, &args.prover, strategy, budget)?;
    if let Some(Loaded { settings, .. }) = &mut loaded {
        settings.certified = certified || matches!(format, Format::Cpf | Format::Cpf2);
    }
    Ok((loaded, format))
}

/// What is known when reading took all the time.
pub fn unread(args: &Prove) -> Result<Conclusion, Abort> {
    let (strategy, _) = category(args.category.as_deref())?;
    let strategy = strategy.or(args.prover.rewrite_strategy());
    Ok(Conclusion::unread(args.prover.timeout, strategy))
}

pub fn run(args: &Prove) -> Result<(), Abort> {
    let budget = Budget::new(args.prover.timeout);
    let destination = Destination::new(args.output.output.as_deref(), &args.file)?;
    let (loaded, format) = prepare(args, &budget)?;
    let (conclusion, settings) = match loaded {
        Some(Loaded { input, settings }) => (
            prover::prove(input, &settings, None, &budget, None),
            settings,
        ),
        None => (unread(args)?, args.prover.settings()),
    };
    if destination.0.is_some() || matches!(format, Format::Text | Format::Cpf | Format::Cpf2) {
        output::print(format!("{}\n", conclusion.verdict))?;
    }
    let result = match export::render(&conclusion, &settings, format, args.output.step) {
        Ok(document) => destination.write(&document),
        Err(why)
            if conclusion.verdict == Verdict::Maybe
                && matches!(format, Format::Cpf | Format::Cpf2) =>
        {
            output::note(format_args!("warning: {why}"));
            // A certificate from an earlier run must not pass for this one's.
            if destination.0.is_some_and(|path| path.exists()) {
                destination.write("")
            } else {
                Ok(())
            }
        }
        Err(why) => Err(Abort::usage(why)),
    };
    // The process is about to end, and freeing a large proof takes a while.
    std::mem::forget(conclusion);
    result
}

//! `lpo-tui shrink` and `lpo-tui repair`

use super::args::{Diagnose, Repair};
use super::output::{self, Destination};
use super::{Abort, deadline, load};
use crate::budget::{Budget, Work};
use crate::diagnosis::{self, Blame, Case, Trials};
use crate::document::{Numbering, Printer};
use crate::input::Source;
use crate::prover::Settings;
use crate::text::{count, printable};

/// `shrink` stops its trials early enough to leave this share of the time for writing the file.
const WRITING_SHARE: u32 = 20;

fn load(args: &Diagnose, budget: &Budget) -> Result<(Case, Source, Settings), Abort> {
    let loaded = load::for_proving(&args.file, &args.prover, Default::default(), budget)?;
    Ok(loaded
        .ok_or_else(|| Abort::late("the file was read"))?
        .into_case())
}

fn effort(args: &Diagnose) -> Work {
    let given = args.effort.map(|time| time.as_nanos() as Work);
    given.unwrap_or(diagnosis::DEFAULT_EFFORT)
}

/// `None` if the system gets YES.
fn blame(case: &Case, trials: &Trials) -> Result<Option<Blame>, Abort> {
    diagnosis::blame_afresh(case, trials).map_err(|_| Abort::late("the first trial ended"))
}

/// The verdict, and what is known of the blamed rules.
fn summary(blame: &Blame, numbering: &Numbering) -> String {
    let verdict = blame.disproof.as_ref().map_or("MAYBE", |_| "NO");
    format!("{verdict}\n{}\n", blame.in_words(numbering))
}

pub fn shrink(args: &Diagnose) -> Result<(), Abort> {
    let budget = Budget::new(args.prover.timeout);
    let destination = Destination::new(args.output.as_deref(), &args.file)?;
    let (case, _, settings) = load(args, &budget)?;
    let search = budget.slice(budget.remaining() - budget.remaining() / WRITING_SHARE);
    let Some(blame) = blame(&case, &Trials::new(&settings, effort(args), &search))? else {
        let holds = case.system.goal.predicate();
        output::note(format_args!(
            "YES\nThe system {holds}, so no rule is to blame."
        ));
        // The rules from an earlier run must not pass for this one's.
        return match destination.0.is_some_and(|path| path.exists()) {
            true => destination.write(""),
            false => Ok(()),
        };
    };
    let write = || {
        let excerpt = diagnosis::excerpt(&case, &blame.rules, &budget.extended(deadline::GRACE));
        (excerpt, Numbering::by_line(&case.system, &case.text))
    };
    let (excerpt, numbering) =
        deadline::hold(&budget, Abort::late("the rules were written"), write);
    output::note(format_args!(
        "{}{} of {} kept.",
        summary(&blame, &numbering),
        blame.rules.len(),
        count(blame.total, "rule")
    ));
    destination.write(&excerpt.ok_or(Abort::unsupported("no format holds these rules alone"))?)
}

pub fn repair(Repair { common, apply }: &Repair) -> Result<(), Abort> {
    let budget = Budget::new(common.prover.timeout);
    let destination = Destination::new(common.output.as_deref(), &common.file)?;
    let (case, source, settings) = load(common, &budget)?;
    // The search for the rules to blame must leave time for the repairs.
    let first_half = budget.slice(budget.remaining() / 2);
    let blame = blame(&case, &Trials::new(&settings, effort(common), &first_half))?;
    let Some(blame) = blame else {
        let holds = case.system.goal.predicate();
        return match apply {
            Some(_) => Err(Abort::usage(format!(
                "the system {holds}, so it has no repairs"
            ))),
            None => destination.write(&format!("YES\nThe system {holds} as it is.\n")),
        };
    };
    let trials = Trials::new(&settings, effort(common), &budget);
    if let Some(number) = apply {
        let mut found = Vec::new();
        let _ = diagnosis::repairs(&case, &blame, &[], &trials, &mut |repair| {
            found.push(repair);
            found.len() < number.get()
        });
        let chosen = found.get(number.get() - 1).ok_or_else(|| {
            let found = count(found.len(), "repair");
            Abort::usage(format!("--apply {number}: the search found {found}"))
        })?;
        let numbering = Numbering::by_line(&case.system, &case.text);
        let action = Printer::new(case.question().notation).say(&chosen.action(&numbering));
        output::note(format_args!("Applied: {}", printable(&action)));
        return destination.write(&source.encode(&chosen.text).map_err(Abort::usage)?);
    }
    list(&case, &blame, &trials, &destination)
}

/// On stdout, each repair appears as soon as it is proved.
fn list(
    case: &Case,
    blame: &Blame,
    trials: &Trials,
    destination: &Destination,
) -> Result<(), Abort> {
    let numbering = Numbering::by_line(&case.system, &case.text);
    let printer = Printer::new(case.question().notation);
    let (mut document, mut written) = (String::new(), Ok(()));
    let mut write = |part: String| {
        match destination.0 {
            Some(_) => document += &part,
            None if written.is_ok() => written = output::print(part),
            None => {}
        }
        written.is_ok()
    };
    write(summary(blame, &numbering));
    let mut found = 0;
    let ending = diagnosis::repairs(case, blame, &[], trials, &mut |repair| {
        found += 1;
        let [action, meaning] = [repair.action(&numbering), repair.meaning(&numbering)]
            .map(|phrase| printable(&printer.say(&phrase)));
        let heading = match found {
            1 => "\nEach of these gives YES:\n",
            _ => "",
        };
        let effect = repair.effect();
        write(format!(
            "{heading}{found:>3}. {action} ({effect})\n     {meaning}\n"
        ))
    });
    write(match (ending, found) {
        (Err(_), _) => "\nThe search for repairs was cut short; raise --timeout.\n".into(),
        (Ok(()), 0) => {
            "\nNo small change was found that gives YES; --effort tries longer.\n".into()
        }
        (Ok(()), _) => String::new(),
    });
    written?;
    destination.write(&document)
}

//! `lpo-tui critical-pairs`

use super::args::CriticalPairs;
use super::output::{self, Destination};
use super::{Abort, deadline, load};
use crate::budget::Budget;
use crate::document::{Numbering, Phrase, Printer, Sign, phrase};
use crate::inspection::{self, Fate, Overlap};
use crate::problem::RewriteStrategy;
use crate::text::printable;

/// The searches leave this share of the time for writing.
const WRITING_SHARE: u32 = 4;

pub fn run(args: &CriticalPairs) -> Result<(), Abort> {
    let budget = Budget::new(args.timeout);
    let destination = Destination::new(args.output.as_deref(), &args.file)?;
    // A goal or start terms do not change how rules overlap.
    let (system, source) = load::system(&args.file, true, &budget)?;
    let system = system.shown(args.notation);
    let document = deadline::hold(
        &budget,
        Abort::late("the critical pairs were written"),
        || {
            let question = system.question(RewriteStrategy::Full);
            let search = budget.slice(budget.remaining() - budget.remaining() / WRITING_SHARE);
            let inspection = inspection::inspect(&question, true, &search, &|_| {});
            let listing = inspection.listing.as_ref();
            let listing = listing.map_err(|why| {
                Abort::unsupported(format!("no critical pairs are listed: {why}"))
            })?;
            let (numbering, printer) = (
                Numbering::by_line(&system, &source.text),
                Printer::new(system.notation),
            );
            let mut text = listing.summary() + "\n";
            for (overlap, number) in listing.overlaps.iter().zip(1..) {
                text += "\n";
                for line in lines(overlap, number, &numbering, printer) {
                    text.extend([&*printable(&line), "\n"]);
                }
            }
            for finding in inspection.findings.iter() {
                let line = numbering.line(finding.rule()).unwrap_or(1);
                let sentence = printer.say(&finding.sentence(&numbering));
                output::note(printable(&format!(
                    "note: {}:{line}: {sentence}",
                    load::name(&args.file)
                )));
            }
            Ok(text)
        },
    )?;
    destination.write(&document)
}

/// Each fact is printed on its own, since words show their final variable beside prose.
fn lines(overlap: &Overlap, number: usize, numbering: &Numbering, printer: Printer) -> Vec<String> {
    let say = |(name, fact): (String, Phrase)| (name, printer.say(&fact));
    let mut facts = Vec::from_iter(
        overlap
            .facts(numbering, printer.notation)
            .into_iter()
            .map(say),
    );
    facts.push(say(("peak".into(), (&overlap.pair.peak).into())));
    for (i, name) in ["left", "right"].into_iter().enumerate() {
        let (side, normal_form) = (overlap.pair.sides()[i], overlap.normal_forms[i].as_ref());
        let onwards = normal_form
            .filter(|it| *it != side)
            .map(|it| phrase![Sign::Reaches, it]);
        let remark = normal_form.map_or("no normal form was found", |_| "normal form");
        facts.push((
            name.into(),
            format!("{}   ({remark})", printer.say(&phrase![side, onwards])),
        ));
    }
    let [left, right] = &overlap.normal_forms;
    if overlap.fate == Fate::Joins && (left.is_none() || left != right) {
        facts.push(say(("join".into(), overlap.ends()[0].into())));
    }
    let column = facts
        .iter()
        .map(|(name, _)| name.len() + 2)
        .max()
        .unwrap_or(0);
    let place = printer.say(&overlap.place(numbering));
    let heading = format!("{number}. {place}: {}", overlap.fate.predicate(1));
    let facts = facts
        .iter()
        .map(|(name, fact)| format!("   {name:column$}{fact}"));
    [heading].into_iter().chain(facts).collect()
}

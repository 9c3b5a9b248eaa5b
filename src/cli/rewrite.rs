//! `lpo-tui rewrite`: one line for each step, the last with the normal form or with why there is none.
//! With `--format`, the same steps as a document.

use super::args::Rewrite;
use super::output::Destination;
use super::{Abort, deadline, load, output};
use crate::budget::Budget;
use crate::document::Numbering;
use crate::export::article::Rewritten;
use crate::export::{Format, LIST_LIMIT, Provenance};
use crate::problem::RewriteStrategy;
use crate::publish;
use crate::rewriting::{Prospect, Rank, RedexSelector, Repetition, Rest, Step, Survey};
use crate::text::{count, printable};
use crate::trs::{Sequence, Term};

pub fn run(args: &Rewrite) -> Result<(), Abort> {
    let budget = args.limit.budget();
    let late = Abort::late("the next step was found");
    deadline::hold(&budget, late, || rewrite(args, &budget))
}

fn rewrite(args: &Rewrite, budget: &Budget) -> Result<(), Abort> {
    let format = args.format.or(args.output.as_ref().map(|_| Format::Text));
    if format.is_some_and(|it| !publish::is_article(it)) {
        return Err(Abort::usage("`rewrite` writes text, html, latex or beamer"));
    } else if format.is_some() && args.steps >= LIST_LIMIT {
        return Err(Abort::usage(format!(
            "a document holds fewer than {LIST_LIMIT} steps; lower --steps"
        )));
    }
    let destination = Destination::new(args.output.as_deref(), &args.file)?;
    // A goal or start terms do not change how rules rewrite.
    let (system, source) = load::system(&args.file, true, budget)?;
    let mut term = load::term(&system, &args.term)?;
    let system = system.shown(args.notation);
    let question = system.question(RewriteStrategy::Full);
    let notation = system.notation;
    let selector = match () {
        _ if args.outermost => RedexSelector::Outermost,
        _ if args.innermost => RedexSelector::Innermost,
        _ => RedexSelector::for_question(&question),
    };
    let (mut sequence, mut all_remarks, mut is_normal) =
        (Sequence::new(term.clone()), Vec::new(), false);
    let mut print = |done: usize, how: &str, term: &Term, remarks: &[String]| {
        if format.is_some() {
            all_remarks.extend(remarks.iter().map(|remark| (done, remark.clone())));
            return Ok(());
        }
        let remarks = match remarks {
            [] => String::new(),
            _ => format!("   ({})", remarks.join("; ")),
        };
        output::print(printable(&format!("{how}{}{remarks}", notation.term(term))) + "\n")
    };
    // A line is printed once the next step is known, since the last line gets further remarks.
    let (mut how, mut remarks) = (String::new(), Vec::new());
    let (mut earlier, mut has_recurred, mut last_strict) = (Vec::new(), false, 0);
    let numbering = Numbering::new(&system, &source.text, &question);
    for done in 0.. {
        let Ok(survey) = Survey::of(&question, &term, budget) else {
            remarks
                .push("perhaps not a normal form: stopped at the limit that --timeout sets".into());
            break;
        };
        let redex = match survey.choose(selector) {
            Ok(redex) => redex,
            Err(rest) => {
                is_normal = rest == Rest::NormalForm;
                remarks.extend(rest.remark(&question, &numbering));
                break;
            }
        };
        if done == args.steps {
            remarks.push(format!(
                "not a normal form: stopped at the limit of {}, which --steps sets",
                count(done, "step")
            ));
            break;
        }
        earlier.push((done, term.clone()));
        earlier.retain(|(number, _)| Repetition::watches(*number, done));
        let watched = earlier.iter().rev().map(|(number, term)| (*number, term));
        let step = match Step::take(&question, &term, redex, watched) {
            Ok(step) => step,
            Err(why) => {
                remarks.push(format!("not a normal form: stopped because {why}"));
                break;
            }
        };
        if done > 0 {
            print(done, &how, &term, &std::mem::take(&mut remarks))?;
        }
        how = format!("{:>3}  {}  ", done + 1, numbering.label(step.redex.rule));
        sequence
            .steps
            .extend(format.map(|_| step.recorded(&question)));
        term = step.result;
        match step.redex.rank {
            Rank::Weak => remarks.push("weak".into()),
            Rank::Strict | Rank::Frozen => last_strict = done + 1,
        }
        if !step.redex.is_allowed(&question) {
            remarks.push(format!(
                "not a step that counts for {}",
                question.kind().name()
            ));
        }
        match step.repetition {
            Some(cycle) if cycle.is_cycle() && last_strict <= cycle.earlier => {
                remarks.push(format!("{cycle}, {}", Prospect::OnlyWeak.words(&question)));
                break;
            }
            // The strategy might prefer a rule that was left undecided, so nothing is claimed about it.
            Some(cycle)
                if cycle.is_cycle()
                    && (question.trs.has_conditions() || question.theory().is_some()) =>
            {
                remarks.push(format!("{cycle}, {}", Prospect::Endless.words(&question)));
                break;
            }
            Some(cycle) if cycle.is_cycle() => {
                remarks.push(format!(
                    "{cycle}, so {} rewriting never ends",
                    selector.name()
                ));
                break;
            }
            Some(repetition) if !has_recurred => {
                remarks.push(repetition.to_string());
                has_recurred = true;
            }
            _ => {}
        }
    }
    print(sequence.steps.len(), &how, &term, &remarks)?;
    let Some(format) = format else {
        return Ok(());
    };
    let provenance = Provenance::new(&system, &source.text, &system.warnings).in_file(&args.file);
    let rewritten = Rewritten {
        question,
        sequence,
        remarks: all_remarks,
        is_normal,
    };
    destination.write(&publish::rewriting(&rewritten, &provenance, &[], format))
}

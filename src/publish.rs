//! Runs the searches that a document needs, and then has `export` write it. The searches are those
//! for simpler orders, for conflicts, for a proof that has a certificate, and for the formula of a SAT call.

pub mod completion;
mod lpo;
mod simplest;

pub use simplest::{Effort, simplified};

use crate::budget::{Budget, Stop};
use crate::cpf::Version;
use crate::document::Numbering;
use crate::explanation::Explanation;
use crate::export::article::{self, Article, Extent, Rewritten};
use crate::export::{Format, Outline, Provenance, Report, Row};
use crate::export::{certificate, cnf, dot, html, json, latex, pairs, text, wording};
use crate::problem::QuestionKind;
use crate::proof::{NodeId, Proof, Technique, Verdict};
use crate::prover::{self, Conclusion, Settings};
use crate::text::join;
use crate::trs::Rule;
use std::time::Duration;

/// For the conflicts of all open problems of a page together.
const EXPLAINING_TIME: Duration = Duration::from_millis(500);
/// For building a formula again.
pub const ENCODING_TIME: Duration = Duration::from_secs(10);

/// Which formula or DP problem to write, for the formats that hold only one.
#[derive(Clone, Copy)]
pub enum Target {
    /// That of the step with this number in the text proof. Without a number, the first SAT call or
    /// the first open problem.
    Step(Option<usize>),
    /// The problem of a node, and the formula that a technique makes of it.
    Node(NodeId, Option<Technique>),
}

/// A result to publish.
#[derive(Clone, Copy)]
pub struct Publication<'a> {
    pub conclusion: &'a Conclusion,
    pub settings: &'a Settings,
    /// Rules of the file that the user has switched off. Every format says so.
    pub rules_off: &'a [Rule],
    /// Where the file has its rules, if they come from one. A loop names its rules by these lines.
    pub lines: Option<&'a Numbering>,
    pub provenance: &'a Provenance,
    /// Whether a document shows the attempts that failed on the way.
    pub has_appendix: bool,
    /// Whether the orders have been simplified for the screen, so that a document must keep them.
    pub is_simplified: bool,
    /// Ends each search, if its own limit has not come first.
    pub budget: &'a Budget,
}

impl<'a> Publication<'a> {
    pub fn new(conclusion: &'a Conclusion, settings: &'a Settings, budget: &'a Budget) -> Self {
        Self {
            conclusion,
            settings,
            rules_off: &[],
            lines: None,
            provenance: Provenance::NONE,
            has_appendix: false,
            is_simplified: false,
            budget,
        }
    }

    /// The proof without a verdict line, or why the format has no document for it.
    pub fn proof(self, format: Format, target: Target) -> Result<String, String> {
        let is_page = matches!(format, Format::Html | Format::Latex | Format::Beamer);
        // Plain `prove` is timed as a whole. Whoever asks for a kind of order wants to read it.
        let Settings {
            direct,
            techniques,
            lpo,
            ..
        } = self.settings;
        let is_read = is_page || *direct || techniques.is_some() || !lpo.pins.is_empty();
        let has_orders = is_page || matches!(format, Format::Text | Format::Json);
        let effort = if is_read {
            Effort::Thorough
        } else {
            Effort::Slight
        };
        let simpler = (has_orders && !self.is_simplified)
            .then(|| simplified(self.conclusion, self.settings, effort, self.budget));
        let simpler = simpler.flatten();
        let conclusion = simpler.as_ref().unwrap_or(self.conclusion);
        Publication { conclusion, ..self }.document(format, target, is_read)
    }

    fn document(self, format: Format, target: Target, is_read: bool) -> Result<String, String> {
        let proof = &self.conclusion.proof;
        match format {
            Format::Text | Format::Html | Format::Latex | Format::Beamer => {
                let (mut report, budget) = (self.report(proof), self.budget.slice(EXPLAINING_TIME));
                let is_page = matches!(format, Format::Html | Format::Latex);
                let verdict = self.conclusion.verdict;
                let is_about_orders = verdict == Verdict::Yes && is_page
                    || verdict != Verdict::No && self.settings.direct;
                if is_about_orders && !proof.input().goal().includes_confluence() {
                    report.no_lpo = lpo::absence(&report, &budget);
                }
                if is_read {
                    report.steps_that_need_ties = lpo::steps_that_need_ties(&report, &budget);
                }
                if is_page {
                    let states = &report.outline.states.clone();
                    let is_shown = |row: &Row| match proof.decisive(row.node, states) {
                        Some(_) => self.has_appendix && row.repeats.is_none(),
                        None => true,
                    };
                    // There is too little time to share evenly, so the first problems get most of it.
                    explain(&mut report, is_shown, &budget, 2);
                }
                Ok(written(format, |extent| article::proof(&report, extent)))
            }
            Format::Json => Ok(json::proof::document(&self.report(proof))),
            Format::Cpf => self.certificate(Version::Three),
            Format::Cpf2 => self.certificate(Version::Two),
            Format::Dot => dot::graph(self.conclusion, &self.notices()),
            Format::Dimacs => self.formula(target),
            Format::Pairs => {
                let problem = match target {
                    Target::Step(step) => pairs::chosen(proof, step)?,
                    Target::Node(node, _) => {
                        let problem = proof.nodes[node].problem.dp();
                        problem.ok_or("select an SCC first")?
                    }
                };
                pairs::saved(self.conclusion, &self.notices(), problem)
            }
        }
    }

    /// Why the LPO fails in `attempt`, a proof by the LPO alone. `format` must be one that
    /// `can_explain`. As text, the document starts with the verdict.
    pub fn explanation(self, attempt: &'a Proof, format: Format) -> String {
        let mut report = self.report(attempt);
        explain(&mut report, |_| true, self.budget, usize::MAX);
        match format {
            Format::Json => json::explanation::document(&report),
            Format::Text => {
                let document = written(format, |extent| article::explanation(&report, extent));
                format!("{}\n{document}", self.conclusion.verdict)
            }
            _ => written(format, |extent| article::explanation(&report, extent)),
        }
    }

    fn notices(self) -> Vec<String> {
        wording::notices(self.provenance, self.rules_off)
    }

    fn report(self, proof: &'a Proof) -> Report<'a> {
        Report {
            conclusion: self.conclusion,
            settings: self.settings,
            proof,
            outline: Outline::new(proof, false),
            configured: (Technique::LPO, self.settings.lpo.order().into()),
            explanations: Default::default(),
            no_lpo: None,
            steps_that_need_ties: Vec::new(),
            has_appendix: self.has_appendix,
            provenance: self.provenance,
            rules_off: self.rules_off,
            lines: self.lines,
        }
    }

    /// Where the proof has a step that CPF has no form for, searches again without such steps.
    fn certificate(self, version: Version) -> Result<String, String> {
        let Conclusion {
            proof,
            verdict,
            limit,
            ..
        } = self.conclusion;
        if *verdict == Verdict::Maybe {
            return Err("there is no certificate for MAYBE".into());
        }
        if proof.input().kind() == QuestionKind::Finiteness && *verdict == Verdict::No {
            return Err("there is no certificate that a saved DP problem is infinite; certify the system that it came from".into());
        }
        let uncertified = proof.uncertified();
        if uncertified.is_empty() {
            return certificate::write(self.conclusion, &self.notices(), version);
        }
        let settings = Settings {
            certified: true,
            script: Default::default(),
            ..self.settings.clone()
        };
        let budget = self.budget.slice(*limit);
        let again = prover::prove(proof.input().clone(), &settings, None, &budget, None);
        match again.verdict == *verdict {
            true => certificate::write(&again, &self.notices(), version),
            false => Err(format!(
                "CPF has no form here for {}, and no proof without was found{}",
                join(uncertified, ", "),
                if again.out_of_time { " in time" } else { "" }
            )),
        }
    }

    /// A proof does not keep its formulas, so this encodes the problem again.
    fn formula(self, target: Target) -> Result<String, String> {
        let proof = &self.conclusion.proof;
        let (node, technique) = match target {
            Target::Node(node, technique) => (node, technique.ok_or("this row is no SAT call")?),
            Target::Step(step) => sat_call(proof, step).ok_or_else(|| match step {
                Some(n) => format!("step {n} of the proof is no SAT call"),
                None => "the proof has no SAT call".into(),
            })?,
        };
        let budget = self.budget.slice(ENCODING_TIME);
        let formula = technique.dimacs(&proof.nodes[node].problem, &self.settings.lpo, &budget);
        let formula = formula.map_err(|stop| match stop {
            Stop::TooLarge => "the formula is too large to write",
            Stop::OutOfTime | Stop::OutOfWork => "time ran out before the formula was built",
        })?;
        let formula = formula.ok_or("this step is no SAT call")?;
        Ok(cnf::file(
            self.conclusion,
            &self.notices(),
            technique,
            &formula,
        ))
    }
}

pub fn can_explain(format: Format) -> bool {
    matches!(
        format,
        Format::Text | Format::Json | Format::Html | Format::Latex
    )
}

/// Steps that the user has taken, in a format that `is_article`.
pub fn rewriting(
    rewritten: &Rewritten,
    provenance: &Provenance,
    rules_off: &[Rule],
    format: Format,
) -> String {
    written(format, |extent| {
        article::rewriting(rewritten, provenance, rules_off, extent)
    })
}

pub fn is_article(format: Format) -> bool {
    matches!(
        format,
        Format::Text | Format::Html | Format::Latex | Format::Beamer
    )
}

/// The article that `narrate` makes, as a page or a slide, or otherwise as text.
fn written<'a>(format: Format, narrate: impl FnOnce(Extent) -> Article<'a>) -> String {
    match format {
        Format::Html => html::document(narrate(Extent::Full(html::measure))),
        Format::Latex => latex::document(narrate(Extent::Full(latex::measure))),
        Format::Beamer => latex::slides(narrate(Extent::Slide)),
        _ => text::document(narrate(Extent::Brief)),
    }
}

/// Adds the conflicts of the chosen steps in which the LPO failed. The time that is left is divided
/// among the steps that are left, but into no more than `max_shares`.
fn explain(
    report: &mut Report,
    is_chosen: impl Fn(&Row) -> bool,
    budget: &Budget,
    max_shares: usize,
) {
    let (proof, rows) = (report.proof, report.outline.rows.iter());
    let failed = rows.filter(|row| row.is_failure(proof) && is_chosen(row));
    let failed = failed.filter_map(|row| row.step.zip(proof.nodes[row.node].problem.dp()));
    let failed = Vec::from_iter(failed);
    for (done, &(step, problem)) in failed.iter().enumerate() {
        let share = budget.slice(budget.remaining() / max_shares.min(failed.len() - done) as u32);
        let explanation = match share.check() {
            Ok(()) => Explanation::new(problem, &report.settings.lpo, &share, &|_| {}),
            Err(_) => Explanation::default(),
        };
        report.explanations.insert(step, explanation);
    }
}

/// The step with this number, or else the first, if it called the solver.
fn sat_call(proof: &Proof, step: Option<usize>) -> Option<(NodeId, Technique)> {
    let rows = Outline::new(proof, false).rows.into_iter();
    let mut chosen = rows.filter(|row| step.is_none() || row.step == step);
    chosen.find_map(|row| {
        let attempt = row.attempt(proof).filter(|it| it.statistics.is_some())?;
        Some((row.node, attempt.technique))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{DIV, kinds::outermost, prove, system};

    #[test]
    fn a_format_that_searches_stops_with_the_budget_of_its_caller() {
        let (settings, unlimited) = (Settings::default(), Budget::unlimited());
        let spent = Budget::unlimited();
        spent.cancel();
        let within = |budget, conclusion, format| {
            Publication::new(conclusion, &settings, budget).proof(format, Target::Step(None))
        };
        let late = |conclusion, format| within(&spent, conclusion, format).unwrap_err();
        let proved = prove(system(DIV), &settings);
        assert!(within(&unlimited, &proved, Format::Dimacs).is_ok());
        assert!(late(&proved, Format::Dimacs).starts_with("time ran out"));
        let uncertified = prove(outermost("a -> f(a)  f(x) -> b"), &settings);
        assert!(late(&uncertified, Format::Cpf).ends_with("was found in time"));
    }
}

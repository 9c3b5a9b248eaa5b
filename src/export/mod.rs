//! One file per output format, and the wording that text, JSON and the screen share.

pub mod article;
pub mod caveat;
mod certificate;
mod dot;
pub mod explanation;
pub mod html;
mod json;
pub mod latex;
mod open;
mod outline;
pub mod pairs;
pub mod picture;
pub mod plain;
pub mod row;
mod system;
mod text;
pub mod wording;

pub use outline::{Outline, Row, RowKind};
pub use system::convert;

use crate::budget::{Budget, Stop};
use crate::cpf::Version;
use crate::proof::{NodeId, Technique, Verdict};
use crate::prover::{Conclusion, Settings};
use std::time::Duration;

/// For the conflicts of all open problems of a document together.
const EXPLAINING_TIME: Duration = Duration::from_millis(500);
/// For encoding and solving a formula again.
pub const ENCODING_TIME: Duration = Duration::from_secs(10);

/// Without a proof to follow, long lists only bury what matters.
const OPEN_LIST_LIMIT: usize = 200;
/// No one follows a longer list.
const LIST_LIMIT: usize = 20_000;

fn list_limit(verdict: Verdict) -> usize {
    match verdict {
        Verdict::Maybe => OPEN_LIST_LIMIT,
        Verdict::Yes | Verdict::No => LIST_LIMIT,
    }
}

/// A way to write a proof down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// A proof for people
    #[default]
    Text,
    /// The whole proof tree
    Json,
    /// A certificate in CPF 3
    Cpf,
    /// A certificate in CPF 2, for CeTA 2
    Cpf2,
    /// The dependency graph, for Graphviz
    Dot,
    /// The formula of one SAT call, with a legend
    Dimacs,
    /// One web page, with the graph drawn
    Html,
    /// A document for pdflatex, with the graph drawn
    Latex,
    /// One DP problem, as a file that lpo-tui opens
    Pairs,
}

/// The document alone, or why there is none. `step` chooses the SAT call for DIMACS, or the DP problem.
pub fn render(
    conclusion: &Conclusion,
    settings: &Settings,
    format: Format,
    step: Option<usize>,
) -> Result<String, String> {
    render_within(conclusion, settings, format, step, &Budget::unlimited())
}

/// The same, but a format that has to search stops when `budget` ends, if its own limit has not come first.
pub fn render_within(
    conclusion: &Conclusion,
    settings: &Settings,
    format: Format,
    step: Option<usize>,
    budget: &Budget,
) -> Result<String, String> {
    let article = |measure| {
        article::proof(
            conclusion,
            settings,
            measure,
            &budget.slice(EXPLAINING_TIME),
        )
    };
    match format {
        Format::Text => Ok(text::proof(conclusion, settings)),
        Format::Json => Ok(json::proof::document(conclusion, settings)),
        Format::Cpf => certificate::certificate(conclusion, settings, Version::Three, budget),
        Format::Cpf2 => certificate::certificate(conclusion, settings, Version::Two, budget),
        Format::Dot => dot::graph(conclusion),
        Format::Html => Ok(html::document(&article(html::measure))),
        Format::Latex => Ok(latex::document(&article(latex::measure))),
        Format::Pairs => pairs::saved(conclusion, pairs::chosen(&conclusion.proof, step)?),
        Format::Dimacs => {
            let outline = Outline::new(&conclusion.proof, false);
            let searches = |row: &&Row| {
                row.attempt(&conclusion.proof)
                    .is_some_and(|attempt| attempt.statistics.is_some())
            };
            let row = outline
                .rows
                .iter()
                .filter(searches)
                .find(|row| step.is_none() || row.step == step);
            let row = row.ok_or(step.map_or("the proof has no SAT call".into(), |n| {
                format!("step {n} of the proof is no SAT call")
            }))?;
            let technique = row
                .attempt(&conclusion.proof)
                .map_or(Technique::LPO, |attempt| attempt.technique);
            dimacs_within(conclusion, settings, row.node, technique, budget)
        }
    }
}

/// Encodes the problem of `node` afresh: proofs do not keep their formulas.
pub fn dimacs(
    conclusion: &Conclusion,
    settings: &Settings,
    node: NodeId,
    technique: Technique,
) -> Result<String, String> {
    dimacs_within(conclusion, settings, node, technique, &Budget::unlimited())
}

fn dimacs_within(
    conclusion: &Conclusion,
    settings: &Settings,
    node: NodeId,
    technique: Technique,
    budget: &Budget,
) -> Result<String, String> {
    match technique.dimacs(
        &conclusion.proof.nodes[node].problem,
        &settings.lpo,
        &budget.slice(ENCODING_TIME),
    ) {
        Some(Ok(formula)) => {
            let lack = wording::lack_of_certificate(conclusion).map(|it| format!("c {it}\n"));
            Ok(format!(
                "c Satisfiable if {} removes something here.\n{}{formula}",
                technique.name(),
                lack.unwrap_or_default()
            ))
        }
        Some(Err(Stop::TooLarge)) => Err("the formula is too large to write".into()),
        Some(Err(Stop::OutOfTime | Stop::OutOfWork)) => {
            Err("time ran out before the formula was built".into())
        }
        None => Err("this step is no SAT call".into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{DIV, kinds::outermost, prove, system};

    #[test]
    fn a_format_that_searches_stops_with_the_budget_of_its_caller() {
        let (settings, spent) = (Settings::default(), Budget::unlimited());
        spent.cancel();
        let late = |conclusion, format| {
            render_within(conclusion, &settings, format, None, &spent).unwrap_err()
        };
        let proved = prove(system(DIV), &settings);
        assert!(render(&proved, &settings, Format::Dimacs, None).is_ok());
        assert!(late(&proved, Format::Dimacs).starts_with("time ran out"));
        let uncertified = prove(outermost("a -> f(a)  f(x) -> b"), &settings);
        assert!(late(&uncertified, Format::Cpf).ends_with("was found in time"));
    }
}

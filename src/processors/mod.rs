//! One module per technique: a problem goes in, and a justified step or "no such step" comes out.

mod constraints;
mod encode;
mod loops;
mod nonloop;
mod options;
mod pin;
mod reduction_pair;
mod structural;
#[cfg(test)]
mod tests;
mod transformation;

pub use constraints::{Constraints, Mode};
pub use options::{Encoding, LpoOptions, PrecedenceKind, UsableRules};
pub use pin::Pin;
pub use reduction_pair::{Session, dimacs};

use crate::budget::{Budget, Stop};
use crate::dp::Rewriting;
use crate::proof::{Problem, Statistics, Step, Technique};

/// `Ok(None)` is a complete search that found nothing.
pub type Found = Result<Option<Step>, Stop>;

pub struct Context<'a> {
    /// The system that the user asked about.
    pub input: &'a Rewriting,
    pub options: &'a LpoOptions,
    /// Whether dependency pairs keep an innermost strategy.
    pub innermost: bool,
    pub budget: &'a Budget,
}

pub fn apply(
    technique: Technique,
    problem: &Problem,
    context: &Context,
    session: &mut Session,
) -> (Found, Option<Statistics>) {
    let (trs, budget) = (&problem.rewriting().trs, context.budget);
    let found = match (technique, problem.dp()) {
        (Technique::ReductionPair(template), _) => {
            return session.search(problem, template, false, context);
        }
        (Technique::RuleRemoval(template), _) => {
            return session.search(problem, template, true, context);
        }
        (Technique::VariableCondition, None) => {
            Ok(loops::variable_condition(context.input).map(Step::Loop))
        }
        (Technique::DependencyPairs, None) => structural::dependency_pairs(trs, context),
        (Technique::Uncurrying, None) => Ok(structural::uncurrying(trs)),
        (Technique::Reversal, None) => Ok(crate::trs::reverse_strings(trs).map(Step::Reversal)),
        (Technique::Graph, Some(dp)) => structural::graph(dp, budget),
        (Technique::SizeChange, Some(dp)) => structural::size_change(dp, budget),
        (Technique::Innermost, Some(dp)) => structural::innermost(dp, budget),
        (Technique::Transformation, Some(dp)) => transformation::round(dp, budget),
        (Technique::Loop, Some(dp)) => {
            loops::search(dp, context.input, budget).map(|found| found.map(Step::Loop))
        }
        (Technique::NonLoop, Some(dp)) => {
            nonloop::search(dp, context.input, budget).map(|found| found.map(Step::Loop))
        }
        _ => Ok(None),
    };
    (found, None)
}

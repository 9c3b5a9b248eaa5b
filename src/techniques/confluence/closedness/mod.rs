//! Three criteria that need no termination, because one side of each critical pair closes it in a single step.
//!
//! - Strong closedness, for linear rules: each side reaches the other, or a term one step from the other. Then
//!   rewriting is strongly confluent (Huet 1980).
//! - Parallel closedness, for left-linear rules: one parallel step takes the result of the inner step to that
//!   of the outer (Huet 1980). At an overlap at the root, the latter may first be rewritten (Toyama 1988).
//!   Then parallel rewriting is strongly confluent.
//! - Development closedness, for left-linear rules: the same with one multistep, which may also contract
//!   redexes inside each other (van Oostrom 1997). Then multisteps have the diamond property.

mod search;

pub use search::Search;
pub(super) use search::simultaneous;

use super::joins::{Join, Pairs, search_depth, tally};
use super::{Linearity, SCOPE};
use crate::budget::Budget;
use crate::cpf::{Below, Cpf};
use crate::document::{Description, Evidence, Phrase};
use crate::problem::{Problem, Scope};
use crate::techniques::{Certify, Check, Checked, Describe, Rejection, ensure};
use crate::trs::{CriticalPair, RewriteStep, Sequence};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Strong,
    Parallel,
    Development,
}

impl Kind {
    pub(super) fn linearity(self) -> Linearity {
        match self {
            Self::Strong => Linearity::Both,
            Self::Parallel | Self::Development => Linearity::Left,
        }
    }

    pub(super) fn pairs(self) -> Pairs {
        match self {
            Self::Strong => Pairs::Unordered,
            Self::Parallel | Self::Development => Pairs::Ordered,
        }
    }

    /// For strong closedness, there is one for each side that may take only one step.
    fn joins_per_pair(self) -> usize {
        if self == Self::Strong { 2 } else { 1 }
    }
}

#[derive(Clone, Debug)]
pub struct Closed {
    pub(super) kind: Kind,
    pub(super) joins: Vec<Join>,
}

/// Whether the steps are at positions of which none is above another.
pub(super) fn is_parallel(path: &Sequence) -> bool {
    no_step_meets_an_earlier(path, |_, _| false)
}

/// Whether the steps of left-linear rules contract, inner ones first, redexes that the first term has.
fn is_multistep(path: &Sequence) -> bool {
    let is_in_a_variable =
        |step: &RewriteStep, below: &[usize]| step.rule.lhs.at(below).is_none_or(|it| it.is_var());
    no_step_meets_an_earlier(path, is_in_a_variable)
}

/// No step is inside the result of an earlier one. One above it must `spare` that, by its relative position.
fn no_step_meets_an_earlier(
    path: &Sequence,
    spares: impl Fn(&RewriteStep, &[usize]) -> bool,
) -> bool {
    path.steps.iter().enumerate().all(|(i, step)| {
        path.steps[..i].iter().all(|earlier| {
            let below = earlier.position.strip_prefix(&step.position[..]);
            !step.position.starts_with(&earlier.position) && below.is_none_or(|it| spares(step, it))
        })
    })
}

impl Check for Closed {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, _: &Problem) -> Result<Vec<Problem>, Rejection> {
        Ok(Vec::new())
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Checked {
        let (trs, kind) = (problem.trs(), self.kind);
        kind.linearity().of(trs.rules())?;
        let repeated = |pair: CriticalPair| std::iter::repeat_n(pair, kind.joins_per_pair());
        let pairs = kind.pairs().for_check(trs, budget)?.into_iter();
        let pairs = Vec::from_iter(pairs.flat_map(repeated));
        Join::verify(&self.joins, &pairs, trs, budget)?;
        let has_shape = |(i, Join { pair, paths }): (usize, &Join)| match kind {
            Kind::Strong => paths[i % 2].steps.len() <= 1,
            Kind::Parallel => {
                is_parallel(&paths[0]) && (pair.is_overlay() || paths[1].steps.is_empty())
            }
            Kind::Development => is_multistep(&paths[0]) && paths[1].steps.is_empty(),
        };
        ensure(
            self.joins.iter().enumerate().all(has_shape),
            "a critical pair takes more steps than the criterion allows",
        )
    }
}

impl Certify for Closed {
    fn certify(&self, _: &Problem, cpf: &mut Cpf, _: &Below) {
        let tag = match self.kind {
            Kind::Strong => "stronglyClosed",
            Kind::Parallel => "parallelClosed",
            Kind::Development => "developmentClosed",
        };
        search_depth(cpf, tag, Join::longest(&self.joins));
    }
}

impl Describe for Closed {
    fn summary(&self) -> Phrase {
        // A pair that has two joins, or that is closed in both orders, counts once.
        let is_twice = |join: &&Join| self.kind == Kind::Strong || join.pair.is_overlay();
        let pairs = self.joins.len() - self.joins.iter().filter(is_twice).count() / 2;
        tally(pairs, "is closed", "are closed").into()
    }

    fn description(&self, _: &Problem) -> Description {
        Description::of_rationale(match self.kind {
            Kind::Strong => {
                "No variable occurs twice in one side of a rule. Each critical pair joins with at most one step from its first side, and also with at most one from its second. Such rules are confluent even if they do not terminate (Huet)."
            }
            Kind::Parallel => {
                "No variable occurs twice on a left side. In each critical pair, one parallel step takes the first side to the second or, if the overlap is at the root, to a reduct of the second. Such rules are confluent even if they do not terminate (Huet, Toyama)."
            }
            Kind::Development => {
                "No variable occurs twice on a left side. In each critical pair, contracting some redexes of the first side at once gives the second. Such rules are confluent even if they do not terminate (van Oostrom)."
            }
        })
    }

    fn evidence<'a>(&'a self, problem: &'a Problem) -> Option<Evidence<'a>> {
        let how = match self.kind {
            Kind::Strong => "a join. It comes twice, with at most one more step on either side",
            Kind::Parallel => "a join whose steps on the first side are at parallel positions",
            Kind::Development => "the steps that make up the multistep, inner ones first",
        };
        Join::evidence(&self.joins, problem.trs(), how)
    }
}

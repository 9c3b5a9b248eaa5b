//! Why the paper's processor fails on a DP problem.
//!
//! Every pair of the SCC makes rules usable, as in the processor. Dropping a member of a conflict
//! only lifts the demand that it decreases. Nothing is reported that `confirm` has not confirmed.

mod confirm;
mod describe;
mod search;
#[cfg(test)]
mod tests;

pub use describe::{MissInWords, calls_in_words};

use crate::budget::{Budget, Stop};
use crate::orders::path::{Obstacle, PathOrder};
use crate::orders::{LpoOptions, Pin, PrecedenceKind, UsableRules};
use crate::problem::DpProblem;
use crate::trs::{OrderedSet, Rule};
use search::Explainer;

#[derive(Clone, Debug, PartialEq)]
pub enum Member {
    Pair(Rule),
    /// With the calls that make it usable: a pair, then rules, each calling the next. There are
    /// none in a problem whose usable rules are fixed.
    Rule(Rule, Vec<Rule>),
    Pin(Pin),
}

impl Member {
    pub fn rule(&self) -> Option<&Rule> {
        match self {
            Member::Pair(rule) | Member::Rule(rule, _) => Some(rule),
            Member::Pin(_) => None,
        }
    }
}

/// An order that makes the pair decrease strictly and satisfies all members but one.
#[derive(Clone, Debug)]
pub struct NearMiss {
    pub order: PathOrder,
    pub broken: Member,
    /// Where a broken rule or pair fails, in filtered terms.
    pub obstacle: Option<(Rule, Obstacle)>,
}

/// Members that cannot all hold while `pair` decreases strictly. With none, it cannot even alone.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub pair: Rule,
    pub members: Vec<Member>,
    /// False if time ran out before every member was shown to be needed.
    pub minimal: bool,
    pub near_miss: Option<NearMiss>,
}

#[derive(Clone, Debug)]
pub enum Finding {
    Conflict(Box<Conflict>),
    /// The pair can be removed after all: the search had only run out of time.
    Removable,
    Stopped(Stop),
    /// A second look did not bear out the conflict that the solver gave, which is a fault.
    Unconfirmed,
}

/// Whether a stronger configuration removes a pair.
#[derive(Clone, Debug)]
pub struct Alternative {
    pub options: LpoOptions,
    pub succeeds: Result<bool, Stop>,
}

impl Alternative {
    /// Tries each switch that is off, and both together.
    fn all(problem: &DpProblem, options: &LpoOptions, budget: &Budget) -> Vec<Self> {
        let quasi = LpoOptions {
            precedence: PrecedenceKind::Quasi,
            ..options.clone()
        };
        let filtered = LpoOptions {
            usable_rules: UsableRules::Filtered,
            ..options.clone()
        };
        let both = LpoOptions {
            precedence: PrecedenceKind::Quasi,
            ..filtered.clone()
        };
        let stronger: OrderedSet<LpoOptions> = [quasi, filtered, both]
            .into_iter()
            .filter(|other| other != options)
            .collect();
        let succeeds =
            |options: &LpoOptions| Explainer::new(problem, options, budget)?.can_remove_any();
        stronger
            .into_iter()
            .map(|options| Self {
                succeeds: succeeds(&options),
                options,
            })
            .collect()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Explanation {
    /// For the first pairs, as far as time allowed.
    pub findings: Vec<Finding>,
    pub alternatives: Vec<Alternative>,
}

impl Explanation {
    /// `progress` gets each finding as it is made.
    pub fn new(
        problem: &DpProblem,
        options: &LpoOptions,
        budget: &Budget,
        progress: &dyn Fn(&Finding),
    ) -> Self {
        let mut findings = Vec::new();
        let mut explainer =
            Explainer::new(problem, options, &budget.slice(budget.remaining() * 3 / 4));
        while findings.len() < problem.pairs.len()
            && !matches!(findings.last(), Some(Finding::Stopped(_)))
        {
            let finding = explainer.as_mut().map_or_else(
                |stop| Finding::Stopped(*stop),
                |explainer| explainer.explain(findings.len()),
            );
            progress(&finding);
            findings.push(finding);
        }
        Self {
            findings,
            alternatives: Alternative::all(problem, options, budget),
        }
    }
}

//! The ways in which a run orients equations. None has to be right, since every result is checked afresh.

use crate::budget::{Budget, MILLISECOND, Stop, Work};
use crate::orders::kbo::Kbo;
use crate::orders::{Order, Template};
use crate::problem::{Question, RewriteStrategy};
use crate::proof::Verdict;
use crate::prover::{self, Settings};
use crate::trs::{Relation, Rule, Term};
use std::sync::Arc;

/// The work that the prover gets for one new rule.
const PROVING: Work = 8 * MILLISECOND;

#[derive(Clone)]
pub enum Guide {
    /// A reduction order, and the family that it is from.
    Order(Template, Order),
    /// A KBO. Sides that it cannot compare, although they have the same weight and variables, are compared by
    /// the first symbols in which they differ. That orients f(x)·g(y) = g(y)·f(x), and it takes dependency
    /// pairs to prove that such rules terminate.
    Ties(Kbo),
    /// The input as it is written, and each new rule in a direction in which the prover shows termination of
    /// all rules (Wehrman, Stump and Westbrook 2006).
    Prover,
}

/// The way in which an equation becomes a rule.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    Forward,
    Backward,
    Neither,
}

impl Guide {
    /// The direction of `equation`, as far as that needs no prover.
    pub fn direction(&self, equation: &Rule) -> Direction {
        let decreases = |rule: &Rule| {
            !rule.violates_variable_condition()
                && match self {
                    Self::Order(_, order) => order.orient(rule) == Relation::Strict,
                    Self::Ties(kbo) => {
                        kbo.compare(&rule.lhs, &rule.rhs) == Relation::Strict || wins_tie(kbo, rule)
                    }
                    Self::Prover => true,
                }
        };
        match () {
            _ if decreases(equation) => Direction::Forward,
            _ if decreases(&equation.reversed()) => Direction::Backward,
            _ => Direction::Neither,
        }
    }

    /// The work of `direction`.
    pub fn price(&self, equation: &Rule) -> Work {
        let (size, product) = (equation.size(), equation.lhs.size() * equation.rhs.size());
        (match self {
            Self::Order(Template::Path(_), _) => 200 * size + 30 * product,
            Self::Order(Template::Kbo(_), _) | Self::Ties(_) | Self::Prover => 250 * size,
            Self::Order(..) => 1_000 * size,
        }) as Work
    }
}

fn wins_tie(kbo: &Kbo, rule: &Rule) -> bool {
    let Rule { lhs, rhs, .. } = rule;
    let mut roots = (lhs.subterms().map(Term::root)).zip(rhs.subterms().map(Term::root));
    let is_above =
        matches!(roots.find(|(f, g)| f != g), Some((Some(f), Some(g))) if kbo.is_above(f, g));
    is_above
        && kbo.weight(lhs) == kbo.weight(rhs)
        && !rule.is_duplicating()
        && kbo.compare(rhs, lhs) != Relation::Strict
}

/// Runs the prover for at most `work`, and pays what that took.
pub fn prove(
    question: Arc<Question>,
    is_certified: bool,
    work: Work,
    budget: &Budget,
) -> Result<prover::Conclusion, Stop> {
    /// The work of setting up a proof and of checking it, for each symbol of the rules.
    const OVERHEAD: Work = 2_000;
    let settings = Settings {
        threads: Some(1),
        certified: is_certified,
        work_limit: Some(work),
        ..Settings::default()
    };
    budget.spend(question.trs.size(), OVERHEAD)?;
    let conclusion = prover::prove(question, &settings, None, budget, None);
    budget.spend(1, conclusion.work)?;
    Ok(conclusion)
}

/// A direction of `equation` that terminates together with `rules`. The larger side is tried first as the left.
pub fn terminating(rules: &[Rule], equation: &Rule, budget: &Budget) -> Result<Direction, Stop> {
    let mut both = [
        (Direction::Forward, equation.clone()),
        (Direction::Backward, equation.reversed()),
    ];
    both.sort_by_key(|(_, rule)| rule.rhs.size());
    for (direction, rule) in both {
        if rule.violates_variable_condition() {
            continue;
        }
        let question = Question::new(rules.iter().cloned().chain([rule]), RewriteStrategy::Full);
        if prove(question, true, PROVING, budget)?.verdict == Verdict::Yes {
            return Ok(direction);
        }
    }
    Ok(Direction::Neither)
}

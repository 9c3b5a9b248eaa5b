//! The criteria for confluence and the searches for a fork, and what they share. Most criteria ask that each
//! critical pair joins in a certain way. Their steps hold the `Join`s, so a check only replays steps.

pub mod closedness;
pub mod closing_system;
pub mod convergence;
pub mod decomposition;
mod evident_loop;
pub mod forks;
mod joins;
pub mod knuth_bendix;
pub mod modulo;
pub mod orthogonality;
pub mod redundant_rules;
pub mod relative_joins;
pub mod rule_labelling;
mod setback;
#[cfg(test)]
mod tests;

use crate::problem::{Form, Goal, QuestionKind, Scope};
use crate::trs::{Rule, Term};

/// Every theorem here is about unrestricted rewriting with plain rules.
const SCOPE: Scope =
    Scope::termination(&[(Form::System, &[QuestionKind::Full])]).for_goals(&[Goal::Confluence]);

/// The rules that a criterion allows.
#[derive(Clone, Copy)]
enum Linearity {
    Left,
    Both,
}

impl Linearity {
    fn allows(self, rule: &Rule) -> bool {
        rule.lhs.is_linear() && (matches!(self, Self::Left) || rule.rhs.is_linear())
    }

    fn of<'a>(self, rules: impl IntoIterator<Item = &'a Rule>) -> Result<(), &'static str> {
        let holds = rules.into_iter().all(|rule| self.allows(rule));
        super::ensure(holds, self.refusal())
    }

    fn refusal(self) -> &'static str {
        match self {
            Self::Left => "a rule is not left-linear",
            Self::Both => "a rule is not linear",
        }
    }
}

/// Whether two terms have different symbols at one position. Otherwise they unify once all occurrences of
/// variables are made distinct.
fn clash(s: &Term, t: &Term) -> bool {
    let mut args = s.args().iter().zip(t.args());
    !s.is_var() && !t.is_var() && (s.root() != t.root() || args.any(|(s, t)| clash(s, t)))
}

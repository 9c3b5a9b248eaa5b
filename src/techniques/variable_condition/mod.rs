//! The variable condition: a rule whose left side is a variable rewrites its own result, and one with
//! an extra variable on its right can put its own left side there. Either loops in one step.

mod check;
mod cpf;
mod describe;
#[cfg(test)]
mod tests;

use crate::budget::Budget;
use crate::problem::QuestionKind::{Full, Relative};
use crate::problem::{Form, Problem, Scope};
use crate::techniques::{Descriptor, Discovery, Environment, Found, Miss, Nature, Processor};
use crate::trs::{Position, RewriteStep, Rule, Sequence, Subst, Term, Trs};

/// Whether such a rule loops innermost depends on what the extra variable may stand for, on which
/// the literature does not agree. For the other kinds, the search for loops tries the same step.
const SCOPE: Scope = Scope::termination(&[(Form::System, &[Full, Relative])]);

#[derive(Clone, Debug)]
pub struct Violation {
    pub rule: Rule,
    /// For display: the loop, and the position at which its start term recurs.
    round: Sequence,
    position: Position,
}

impl Violation {
    fn new(rule: &Rule) -> Self {
        let extra = rule.extra_var();
        let position = extra
            .and_then(|x| rule.rhs.position_of(&Term::Var(x)))
            .unwrap_or_default();
        let result = Subst::from_iter(extra.map(|x| (x, rule.lhs.clone()))).apply(&rule.rhs);
        let step = RewriteStep {
            position: Position::new(),
            rule: rule.clone(),
            result,
        };
        Self {
            rule: rule.clone(),
            round: Sequence {
                start: rule.lhs.clone(),
                steps: vec![step],
            },
            position,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search;

fn violation(trs: &Trs) -> Result<&Rule, &'static str> {
    let is_at_fault = |rule: &&Rule| !rule.is_weak() && rule.violates_variable_condition();
    trs.violation()
        .ok_or("no rule violates the variable condition")?;
    trs.rules()
        .iter()
        .find(is_at_fault)
        .ok_or("only a weak rule violates the variable condition")
}

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("variable condition", Nature::Disproving, SCOPE)
    }

    fn precondition(&self, problem: &Problem, _: &Budget) -> Result<(), Miss> {
        Ok(violation(problem.trs()).map(drop)?)
    }

    fn search(&self, _: &Problem, environment: &mut Environment) -> Found {
        Ok(Discovery::disproof(Violation::new(violation(
            &environment.input.trs,
        )?)))
    }
}

//! The variable condition: a rule whose left side is a variable rewrites its own result, and one with
//! an extra variable on its right can put its own left side there. Either loops in one step.

use crate::budget::Budget;
use crate::cpf::{Cpf, Xml};
use crate::document::{Phrase, Witness};
use crate::problem::QuestionKind::{Full, Relative};
use crate::problem::{Form, Problem, Question, Scope};
use crate::techniques::{
    CertifyDisproof, Checked, Descriptor, Discovery, Environment, Exhibit, Found, Miss, Nature,
    Processor, Replay, ensure, loops,
};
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

/// The rule must be one of the system, and must violate the condition.
impl Replay for Violation {
    const SCOPE: Scope = SCOPE;

    fn replay(&self, question: &Question) -> Checked {
        ensure(
            question.trs.rules().contains(&self.rule)
                && !self.rule.is_weak()
                && self.rule.violates_variable_condition(),
            "no rule violates the variable condition",
        )
    }
}

/// CPF does not name the rule: the certifier finds it.
impl CertifyDisproof for Violation {
    fn certify(&self, _: &Question, cpf: &mut Cpf) {
        cpf.empty("variableConditionViolated");
    }
}

/// Shows the violation as the loop that it causes.
impl Exhibit for Violation {
    fn summary(&self) -> Phrase {
        "loops in 1 step".into()
    }

    fn witness(&self) -> Option<Witness<'_>> {
        Some(Witness {
            cause: Some(Phrase::violation(&self.rule)),
            ..loops::witness(&self.round, &self.position)
        })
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::proof::Technique;
    use crate::techniques::Disproof;
    use crate::testing::*;

    #[test]
    fn a_violation_refutes_only_full_termination_of_its_own_system() {
        let text = "f(x) -> g(y)";
        let found: Violation = find(
            Technique::VariableCondition(Search),
            &Problem::System(system(text)),
        )
        .unwrap();
        assert_eq!(found.round.end(), &term("g(f(x))"));
        let found: &dyn Disproof = &found;
        assert_eq!(found.refutes(&system(text)), Ok(()));
        assert_eq!(
            found.refutes(&system("f(x) -> g(x)")),
            Err("no rule violates the variable condition")
        );
        assert_eq!(
            found.refutes(&innermost(text)),
            Err("the step is not known to be valid for this question")
        );
    }
}

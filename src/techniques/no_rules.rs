//! A system without strict rules terminates, whatever its weak rules or its theory do.

use crate::budget::Budget;
use crate::cpf::{Below, Cpf, Xml};
use crate::document::{Description, Phrase};
use crate::problem::QuestionKind::{ContextSensitive, Equational, Full, Innermost, Relative};
use crate::problem::{Form, Problem, Scope};
use crate::techniques::{
    Certify, Check, Checked, Construction, Describe, Descriptor, Discovery, Found, Nature,
    Rejection, ensure,
};
use crate::trs::Rule;

const SCOPE: Scope = Scope::termination(&[(
    Form::System,
    &[Full, Innermost, Relative, Equational, ContextSensitive],
)])
.with_extra_variables();

#[derive(Clone, Debug)]
pub struct NoRules;

pub fn applies(problem: &Problem) -> bool {
    problem.rules().iter().all(Rule::is_weak)
}

impl Check for NoRules {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, _: &Problem) -> Result<Vec<Problem>, Rejection> {
        Ok(Vec::new())
    }

    fn check(&self, problem: &Problem, _: &Budget) -> Checked {
        ensure(applies(problem), "a strict rule is left")
    }
}

impl Certify for NoRules {
    fn certify(&self, _: &Problem, cpf: &mut Cpf, _: &Below) {
        cpf.empty(cpf.plain_or_modulo("rIsEmpty", "acRIsEmpty"));
    }
}

impl Describe for NoRules {
    fn summary(&self) -> Phrase {
        "nothing is left to prove".into()
    }

    fn description(&self, _: &Problem) -> Description {
        Description::of_rationale("No rule is left whose steps count.")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search;

impl Construction for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("no rules", Nature::Routine, SCOPE)
    }

    fn construct(&self, problem: &Problem, _: &Budget) -> Found {
        ensure(applies(problem), "there are strict rules")?;
        Ok(Discovery::step(NoRules))
    }
}

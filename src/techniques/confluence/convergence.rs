//! Convergence by its definition: termination and confluence, each as a problem of its own. This is for rules
//! whose critical pairs were not joined at once, so that both a loop and a fork are searched for.

use super::knuth_bendix::certify_convergent;
use crate::budget::Budget;
use crate::cpf::{Below, Cpf};
use crate::document::{Description, Phrase};
use crate::problem::{Goal, Problem, Scope};
use crate::techniques::{
    Certify, Check, Checked, Construction, Describe, Descriptor, Discovery, Found, Nature,
    Rejection,
};

const SCOPE: Scope = super::SCOPE.for_goals(&[Goal::Convergence]);

#[derive(Clone, Debug)]
pub struct BothParts;

impl Check for BothParts {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection> {
        let part = |goal| Problem::System(problem.question().with_goal(goal));
        Ok([Goal::Termination, Goal::Confluence].map(part).into())
    }

    /// The subproblems are the definition of the goal.
    fn check(&self, _: &Problem, _: &Budget) -> Checked {
        Ok(())
    }
}

impl Certify for BothParts {
    fn certify(&self, _: &Problem, cpf: &mut Cpf, below: &Below) {
        certify_convergent(cpf, below);
    }
}

impl Describe for BothParts {
    fn summary(&self) -> Phrase {
        "asks for termination and for confluence".into()
    }

    fn description(&self, _: &Problem) -> Description {
        Description::of_rationale("Rules are convergent if they terminate and are confluent.")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search;

impl Construction for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("definition of convergence", Nature::Simplifying, SCOPE)
    }

    fn construct(&self, _: &Problem, _: &Budget) -> Found {
        Ok(Discovery::step(BothParts))
    }
}

//! Weak orthogonality: left-linear rules whose critical pairs all have equal sides are confluent, whether
//! they terminate or not.
//!
//! Two parallel steps from one term can be closed by two parallel steps (Rosen 1973; Huet 1980).

use super::joins::{Join, Pairs, admit};
use super::setback::{Setback, reported};
use super::{Linearity, SCOPE};
use crate::budget::Budget;
use crate::cpf::{Below, Cpf, Xml};
use crate::document::{Description, Evidence, Phrase};
use crate::problem::{Problem, Scope};
use crate::techniques::{
    Certify, Check, Checked, Describe, Descriptor, Environment, Found, Miss, Nature, Processor,
    Rejection, ensure,
};
use crate::trs::{Sequence, Trs, visit_critical_pairs};

/// The critical pairs, each with no step to join it.
#[derive(Clone, Debug)]
pub struct Orthogonal(pub(super) Vec<Join>);

const DIFFERENT: &str = "a critical pair has different sides";

impl Check for Orthogonal {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, _: &Problem) -> Result<Vec<Problem>, Rejection> {
        Ok(Vec::new())
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Checked {
        let trs = problem.trs();
        Linearity::Left.of(trs.rules())?;
        Join::verify(&self.0, &Pairs::Listed.for_check(trs, budget)?, trs, budget)?;
        ensure(Join::longest(&self.0) == 0, DIFFERENT)
    }
}

impl Certify for Orthogonal {
    fn certify(&self, _: &Problem, cpf: &mut Cpf, _: &Below) {
        cpf.empty("orthogonal");
    }
}

impl Describe for Orthogonal {
    fn summary(&self) -> Phrase {
        match self.0.is_empty() {
            true => "no left sides overlap".into(),
            false => "each critical pair has equal sides".into(),
        }
    }

    fn description(&self, _: &Problem) -> Description {
        Description::of_rationale(match self.0.is_empty() {
            true => {
                "The rules are orthogonal: no variable occurs twice on a left side, and there is no critical pair. So contracting one redex never destroys another, and the rules are confluent even if they do not terminate."
            }
            false => {
                "The rules are weakly orthogonal: no variable occurs twice on a left side, and where two redexes overlap, both give the same term. Such rules are confluent even if they do not terminate."
            }
        })
    }

    fn evidence<'a>(&'a self, problem: &'a Problem) -> Option<Evidence<'a>> {
        let how = "the result that they share";
        Join::evidence(&self.0, problem.trs(), how)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search;

fn find(trs: &Trs, budget: &Budget) -> Result<Orthogonal, Setback> {
    Linearity::Left.require(trs)?;
    let mut joins = Vec::new();
    visit_critical_pairs(trs, budget, |pair| {
        admit(&pair)?;
        if !pair.is_trivial() {
            let named = pair.instance(&pair.naming(trs));
            return Err(Setback::of_named_pair(
                DIFFERENT,
                &named,
                "These differ.".into(),
            ));
        }
        let paths = pair.sides().map(|side| Sequence::new(side.clone()));
        joins.push(Join { pair, paths });
        Ok(())
    })?;
    Ok(Orthogonal(joins))
}

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("weak orthogonality", Nature::Simplifying, SCOPE)
            .keyword(
                "orthogonality",
                "For confluence: left-linear rules with only trivial critical pairs",
            )
            .prominent(true)
    }

    fn precondition(&self, problem: &Problem, _: &Budget) -> Result<(), Miss> {
        Ok(Linearity::Left.of(problem.rules())?)
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        reported(find(problem.trs(), environment.budget), environment)
    }
}

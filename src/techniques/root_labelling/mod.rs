//! Root labelling (Sternagel and Middeldorp): each symbol is labelled with the roots of its arguments.
//!
//! A rule that changes its root is first put into every context of depth one, which loses no infinite
//! sequence. After that no step changes a label above it, as in semantic labelling.

mod check;
#[cfg(test)]
mod tests;

use crate::budget::{Budget, at_most};
use crate::cpf::{Below, Cpf, Xml};
use crate::document::{Change, Description, Phrase};
use crate::problem::QuestionKind::{Full, Innermost, Relative};
use crate::problem::{Form, Problem, Scope};
use crate::techniques::{
    Certify, Describe, Descriptor, Discovery, Environment, Found, Miss, Nature, Processor, ensure,
};
use crate::text::count;
use crate::trs::Rule;

/// The subproblem asks for full termination, which implies innermost termination. Weak rules stay weak.
const SCOPE: Scope = Scope::termination(&[(Form::System, &[Full, Innermost, Relative])]);

/// The limit on the number of symbols in the labelled system.
const MAX_SIZE: usize = 4_000;

#[derive(Clone, Debug)]
pub struct RootLabelling(pub Vec<Rule>);

impl Certify for RootLabelling {
    fn certify(&self, problem: &Problem, cpf: &mut Cpf, below: &Below) {
        let contexts = check::flat_contexts(problem.trs());
        let labelling = |cpf: &mut Cpf| {
            cpf.element("model", |cpf| cpf.empty("rootLabeling"));
            cpf.rules("trs", &self.0);
        };
        cpf.flat_context_closure(&contexts, &check::closure(problem.trs()), |cpf| {
            cpf.step("semlab", labelling, below)
        });
    }
}

impl Describe for RootLabelling {
    fn change(&self) -> Change<'_> {
        Change::Rules(&self.0)
    }

    fn summary(&self) -> Phrase {
        format!("gives {}", count(self.0.len(), "rule")).into()
    }

    fn description(&self, _: &Problem) -> Description {
        Description::of_rationale(
            "Each symbol carries the roots of its arguments as a label. A rule that changes its root stands in every context of depth one, so that no step changes a label above it.",
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search;

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("root labelling", Nature::Speculative, SCOPE).keyword(
            "labelling",
            "Semantic labelling over a small model, and root labelling",
        )
    }

    fn precondition(&self, problem: &Problem, _: &Budget) -> Result<(), Miss> {
        let signature = problem.trs().signature();
        let (symbols, widest) = (
            signature.len(),
            signature.iter().map(|f| f.arity()).max().unwrap_or(0),
        );
        let size = |rule: &Rule| {
            let (contexts, spare) = if check::keeps_root(rule) {
                (1, 0)
            } else {
                (symbols * widest, widest.saturating_sub(1))
            };
            symbols
                .saturating_pow((rule.lhs.var_set().len() + spare) as u32)
                .saturating_mul(contexts * rule.size())
        };
        ensure(
            symbols >= 2 && widest > 0,
            "it needs at least two symbols, one of them with arguments",
        )?;
        let sizes = problem.trs().rules().iter().map(size);
        Ok(at_most(sizes.fold(0, usize::saturating_add), MAX_SIZE)?)
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        self.precondition(problem, environment.budget)?;
        Ok(Discovery::step(RootLabelling(check::labelled(
            problem.trs(),
        ))))
    }
}

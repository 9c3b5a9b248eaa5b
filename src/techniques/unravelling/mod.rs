//! Unravelling (Marchiori; Ohlebusch): a conditional rule becomes a chain of rules, with a new symbol for each
//! condition that holds the term being evaluated and the variables that are needed later.
//!
//! Each step, and each evaluation of a condition, is then simulated by at least one step. So the system is
//! operationally terminating if the result terminates (Lucas, Marché and Meseguer). The simulation rewrites
//! only the term being evaluated, so the variables may be frozen (Schernhammer and Gramlich). A chain may also
//! end at a condition that is *infeasible*, because rewriting cannot give its left side the shape of its right.

mod check;
#[cfg(test)]
mod tests;

use crate::cpf::{Below, Cpf, Xml};
use crate::document::{Block, Change, Description, Phrase, phrase};
use crate::problem::{Form, Problem, QuestionKind, Scope};
use crate::techniques::{
    Certify, Describe, Descriptor, Discovery, Environment, Found, Nature, Processor, ensure,
};
use crate::text::count;
use crate::trs::{Rule, Term};

/// The variable condition makes the system deterministic, which the theorem needs.
const SCOPE: Scope = Scope::termination(&[(Form::System, &[QuestionKind::Conditional])]);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variant {
    Plain,
    /// Ends the rules for a conditional rule at its first infeasible condition.
    Pruned,
    /// Like `Pruned`, and the variables that the new symbols carry are frozen.
    Frozen,
}

#[derive(Clone, Debug)]
pub struct Unravelling {
    variant: Variant,
    rules: Vec<Rule>,
    /// For display: the conditions that never hold.
    infeasible: Vec<(Term, Term)>,
}

impl Certify for Unravelling {
    fn certify(&self, problem: &Problem, cpf: &mut Cpf, below: &Below) {
        if self.variant != Variant::Plain {
            return cpf.refuse();
        }
        let entries = |cpf: &mut Cpf| {
            let mut unravelled = self.rules.iter();
            for rule in problem.trs().rules() {
                cpf.element("unravelingEntry", |cpf| {
                    cpf.rule_in("conditionalRule", rule);
                    unravelled
                        .by_ref()
                        .take(rule.conditions().len() + 1)
                        .for_each(|rule| cpf.rule(rule));
                });
            }
        };
        cpf.step(
            "unraveling",
            |cpf| cpf.element("unravelingInformation", entries),
            below,
        );
    }
}

impl Describe for Unravelling {
    fn change(&self) -> Change<'_> {
        Change::Rules(&self.rules)
    }

    fn summary(&self) -> Phrase {
        format!("gives {}", count(self.rules.len(), "rule")).into()
    }

    fn description(&self, _: &Problem) -> Description {
        let never = |(term, pattern): &(Term, Term)| {
            Block::Prose(phrase![
                "No instance of ",
                term,
                " rewrites to one of ",
                pattern,
                ", so what follows that condition is left out."
            ])
        };
        Description {
            parameters: self.infeasible.iter().map(never).collect(),
            ..Description::of_rationale(
                "Each condition gets a new symbol, below which its left side is evaluated. Every step of the system, and every evaluation of a condition, takes at least one step of these rules.",
            )
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search(pub Variant);

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("unravelling", Nature::Speculative, SCOPE)
            .certified(self.0 == Variant::Plain)
    }

    fn label(&self) -> String {
        match self.0 {
            Variant::Plain => "unravelling",
            Variant::Pruned => "unravelling without infeasible conditions",
            Variant::Frozen => "unravelling with frozen variables",
        }
        .into()
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        let found = Unravelling::of(problem.question(), self.0, environment.budget)?;
        ensure(
            self.0 != Variant::Pruned || !found.infeasible.is_empty(),
            "no condition was shown to be infeasible",
        )?;
        Ok(Discovery::step(found))
    }
}

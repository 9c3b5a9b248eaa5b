//! Dynamic context extension (Endrullis and Hendriks) turns outermost into context-sensitive rewriting: the
//! root of each redex is marked, and a marked symbol has only frozen arguments.
//!
//! An outermost step has no redex above it, so it is an active step of the marked term. A step may create
//! or destroy redexes above it, so each rule is extended by contexts as far as marks can change. Only
//! left-linear rules give marks, which is sound because it only allows more steps.

mod check;
#[cfg(test)]
mod tests;

use crate::document::{Change, Description, Phrase};
use crate::problem::{Form, Problem, QuestionKind, Scope};
use crate::techniques::{
    Describe, Descriptor, Discovery, Environment, Found, Nature, Processor, Uncertified,
};
use crate::text::count;
use crate::trs::{ReplacementMap, Rule};

const SCOPE: Scope = Scope::termination(&[(Form::System, &[QuestionKind::Outermost])]);

/// What a symbol is labelled with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Labels {
    /// 1 if it is the root of a redex, and nothing otherwise.
    Marks,
    /// The `Matcher` state of each argument: which subterms of left sides it is an instance of.
    Shapes,
}

#[derive(Clone, Debug)]
pub struct Extension {
    labels: Labels,
    rules: Vec<Rule>,
    map: ReplacementMap,
}

impl Uncertified for Extension {}

impl Describe for Extension {
    fn change(&self) -> Change<'_> {
        Change::Rules(&self.rules)
    }

    fn summary(&self) -> Phrase {
        format!(
            "gives {} with frozen arguments",
            count(self.rules.len(), "rule")
        )
        .into()
    }

    fn description(&self, _: &Problem) -> Description {
        Description::of_rationale(
            "The root of a redex gets a label and frozen arguments, so that no step is taken below it. Each rule is extended by the contexts in which it can create or destroy a redex.",
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search(pub Labels);

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("context extension", Nature::Speculative, SCOPE)
            .keyword(
                "context-extension",
                "Turning outermost into context-sensitive rewriting",
            )
            .certified(false)
    }

    fn parameters(&self) -> Option<String> {
        Some(match self.0 {
            Labels::Marks => "redexes marked".into(),
            Labels::Shapes => "all shapes labelled".into(),
        })
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        Ok(Discovery::step(Extension::of(
            problem.trs(),
            self.0,
            environment.budget,
        )?))
    }
}

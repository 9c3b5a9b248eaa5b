//! An order that the user has pinned, as a step: the reduction pair processor on an SCC, and on a system a
//! direct proof or rule removal. The order is first tried as it stands. If that fails and something is left open,
//! the solver chooses that, such as the functions of the tuple symbols. The step is an ordinary one.

mod trial;

pub use trial::Trial;

use super::direct;
use super::reduction_pair::{Demand, OrderFormula, OrderSearch};
use super::rule_removal::RuleRemoval;
use super::{
    Descriptor, Discovery, Environment, Failure, Found, Miss, NOT_FOUND, Nature, Processor, Step,
    ensure,
};
use crate::budget::{Budget, NODE_VISIT, Stop};
use crate::document::Objection;
use crate::orders::{Function, LpoOptions, Pin, Pins, Template, Tuner};
use crate::problem::QuestionKind::{ContextSensitive, Equational, Full, Innermost, Relative};
use crate::problem::{Form, Problem, Scope};
use crate::trs::{Rule, Set};
use std::sync::Arc;

/// The union of the scopes of its steps. In a relative DP problem, the step refuses an order without suprema.
const SCOPE: Scope = Scope::termination(&[
    (Form::Chains, &[Full]),
    (
        Form::MinimalChains,
        &[Innermost, Equational, ContextSensitive, Relative],
    ),
    (
        Form::System,
        &[Full, Innermost, Equational, ContextSensitive, Relative],
    ),
]);

/// The most combinations of simple functions that are tried for the symbols that have none.
const MAX_GUESSES: usize = 1_024;
/// Evaluating a symbol with maxima and minima costs about as much as visiting this many.
const EVALUATION: usize = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search(pub Template);

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("pinned order", Nature::Simplifying, SCOPE)
            .certified(self.0.has_certificate())
            .prominent(true)
    }

    fn label(&self) -> String {
        format!("pinned {}", self.0.family())
    }

    fn parameters(&self) -> Option<String> {
        self.0.parameters()
    }

    fn obeys_pins(&self, pins: Pins) -> bool {
        pins.0.iter().any(|pin| self.0.heeds(pin))
    }

    fn tune(&mut self, tuner: &mut Tuner) {
        // The pins fix the dimension of matrices.
        if !matches!(self.0, Template::Matrix(_)) {
            self.0.tune(tuner)
        }
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        let mut options = environment.options.clone();
        options.pins.retain(|pin| self.0.heeds(pin));
        ensure(
            !options.pins.is_empty(),
            "no pin is about the symbols of this problem",
        )?;
        let (pins, budget) = (Pins(&options.pins), environment.budget);
        // The user may have changed the pins since asking for this step.
        let is_alike = |own: Template| match (own, self.0) {
            (Template::Piecewise(own), Template::Piecewise(asked)) => {
                own.components == asked.components
            }
            _ => std::mem::discriminant(&own) == std::mem::discriminant(&self.0),
        };
        ensure(
            pins.template(true).is_some_and(is_alike),
            "the pins are about another kind of order",
        )?;
        let mut refuse = |refusal: &'static str, sentence: String| {
            let objection = Objection {
                sentence: sentence.into(),
                blames_pins: true,
                ..Objection::default()
            };
            environment.notes.objection = Some(Arc::new(objection));
            Err(refusal.into())
        };
        if let Err(why) = pins.admit_as_one() {
            return refuse(
                "the pins give no order",
                format!("The pins give no order: {why}."),
            );
        }
        let trial = Trial::new(pins, self.0, problem, budget)?;
        if let Some(step) = trial.as_ref().and_then(|trial| trial.step(budget)) {
            return Ok(Discovery::Step(step));
        }
        budget.check()?;
        if problem.dp().is_none()
            && let Err(why) = pins.admit(true)
        {
            let sentence = format!("A step on a whole system needs a monotone order, but {why}.");
            return refuse("it needs a monotone order", sentence);
        }
        let found = match &trial {
            Some(trial) if trial.is_closed() || pins.have_fractions() => Err(NOT_FOUND),
            _ => self.complete(problem, &options, environment),
        };
        let (&Err(Miss::Failed(failure)), Some(trial)) = (&found, trial) else {
            return found;
        };
        if let Some(step) = self.guess(pins, &trial, problem, budget)? {
            environment.notes.objection = None;
            return Ok(Discovery::Step(step));
        }
        let (failure, objection) = trial.objection(failure, self.0, budget)?;
        // A direct search has a conflict among the rules, which says more unless the pins alone break a rule.
        if failure == Failure::Broken || environment.notes.objection.is_none() {
            environment.notes.objection = Some(Arc::new(objection));
        }
        Err(failure.into())
    }
}

impl Search {
    /// Asks the solver for what the pins leave open. On a system, it removes all rules if it can.
    fn complete(
        &self,
        problem: &Problem,
        options: &LpoOptions,
        environment: &mut Environment,
    ) -> Found {
        let budget = environment.budget;
        if problem.dp().is_some() {
            let parts = OrderFormula::new(problem, self.0, Demand::Pinned, options, budget)?;
            let step = OrderSearch::of_pairs(parts, false).run(problem, environment)?;
            return Ok(Discovery::step(step));
        }
        if direct::SCOPE.admits(problem).is_ok() {
            let mut inner = Environment {
                options,
                session: environment.session,
                notes: Default::default(),
                ..*environment
            };
            let found = direct::Search(self.0).search(problem, &mut inner);
            environment.notes = inner.notes;
            if !matches!(found, Err(Miss::Failed(_))) {
                return found;
            }
        }
        let parts = OrderFormula::new(problem, self.0, Demand::Direct, options, budget)?;
        let targets = parts.subjects.clone();
        let step =
            OrderSearch::of_rules(parts, targets, Set::default()).run(problem, environment)?;
        environment.notes.objection = None;
        Ok(Discovery::step(RuleRemoval(step)))
    }

    /// Tries simple functions for the symbols that have none. No encoding takes fractions, and that of minima and
    /// maxima drops cases of large values, whereas this evaluates exactly.
    fn guess(
        &self,
        pins: Pins,
        trial: &Trial,
        problem: &Problem,
        budget: &Budget,
    ) -> Result<Option<Arc<dyn Step>>, Stop> {
        if !pins.have_fractions() && !matches!(self.0, Template::Piecewise(_)) || trial.is_closed()
        {
            return Ok(None);
        }
        let choices = Vec::from_iter(
            trial
                .missing
                .iter()
                .map(|&f| (f, Function::simple(f.arity()))),
        );
        let count = choices
            .iter()
            .fold(1usize, |count, (_, all)| count.saturating_mul(all.len()));
        let size: usize = problem.pairs_and(problem.rules()).map(Rule::size).sum();
        for mut code in 0..count.min(MAX_GUESSES) {
            budget.spend(size * EVALUATION, NODE_VISIT)?;
            let mut all = pins.0.to_vec();
            for (f, functions) in &choices {
                all.push(Pin::Function(*f, functions[code % functions.len()].clone()));
                code /= functions.len();
            }
            if let Some(step) =
                Trial::new(Pins(&all), self.0, problem, budget)?.and_then(|it| it.step(budget))
            {
                return Ok(Some(step));
            }
        }
        Ok(None)
    }
}

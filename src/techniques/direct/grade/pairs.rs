//! An answer with tuple symbols, as one order for every SCC of the dependency graph.
//!
//! Such an answer is never marked wrong. It may be one step of several, or rest on a finer graph or on fewer
//! usable rules than ours.

use super::{Grade, Mark, OUT_OF_TIME, kind, none_for};
use crate::budget::Budget;
use crate::document::{Phrase, phrase};
use crate::orders::{LpoOptions, Pins, Template};
use crate::problem::{Problem, Question};
use crate::techniques::dependency_pairs::{self, ChainStrategy};
use crate::techniques::pinned::Trial;
use crate::techniques::{
    Discovery, Environment, Failure, Processor, Session, Step, dependency_graph,
};
use std::sync::Arc;

pub fn judge(question: &Arc<Question>, pins: Pins, template: Template, budget: &Budget) -> Grade {
    match prove(question, pins, template, budget) {
        Ok(()) => {
            let given = pins.given(template, []);
            let order = given.map_or("the order".into(), |it| kind(&it.order, pins));
            Mark::Correct.because(format!(
                "every dependency pair on a cycle is removed by {order}"
            ))
        }
        Err(_) if budget.check().is_err() => Mark::Undecided.because(OUT_OF_TIME),
        Err(grade) => grade,
    }
}

fn undecided(why: impl Into<Phrase>) -> Grade {
    Mark::Undecided.because(phrase!["as one order for all dependency pairs: ", why])
}

fn prove(
    question: &Arc<Question>,
    pins: Pins,
    template: Template,
    budget: &Budget,
) -> Result<(), Grade> {
    pins.admit_as_one().map_err(undecided)?;
    let routine = |processor: &dyn Processor, problem: &Problem| {
        processor
            .descriptor()
            .scope
            .admits(problem)
            .map_err(undecided)?;
        let mut environment = Environment {
            input: question,
            options: &LpoOptions::default(),
            budget,
            session: &mut Session::default(),
            choice: None,
            notes: Default::default(),
        };
        match processor.search(problem, &mut environment) {
            Ok(Discovery::Step(step)) => Ok(step),
            _ => Err(undecided("the system is too large")),
        }
    };
    let mut pending = vec![Problem::System(question.clone())];
    let mut is_used = false;
    while let Some(problem) = pending.pop() {
        is_used |= matches!(problem, Problem::Scc(_));
        let step = match problem {
            Problem::System(_) => {
                routine(&dependency_pairs::Search(ChainStrategy::AsAsked), &problem)?
            }
            Problem::Pairs(_) => routine(&dependency_graph::Search, &problem)?,
            Problem::Scc(_) => by_order(&problem, pins, template, budget)?,
        };
        step.verify(&problem, budget).map_err(undecided)?;
        pending.extend(step.leaves(&problem).map_err(undecided)?.into_iter().rev());
    }
    is_used
        .then_some(())
        .ok_or_else(|| undecided("none is on a cycle, so no order is needed"))
}

fn by_order(
    scc: &Problem,
    pins: Pins,
    template: Template,
    budget: &Budget,
) -> Result<Arc<dyn Step>, Grade> {
    let trial = Trial::new(pins, template, scc, budget).ok().flatten();
    let trial = trial.ok_or_else(|| undecided("the pins give no order as they stand"))?;
    let what = if pins.fix_weights() {
        "weight"
    } else {
        "function"
    };
    if let Some(lack) = none_for(what, &Vec::from_iter(trial.missing.iter().copied())) {
        return Err(Mark::Incomplete.because(lack));
    }
    trial.step(budget).ok_or_else(|| {
        let objection = trial.objection(Failure::Undecided, template, budget);
        let assessments = objection.map(|(_, it)| it.assessments).unwrap_or_default();
        let fault = assessments.iter().find(|it| !it.standing.holds());
        undecided(fault.map_or("it removes no pair".into(), |it| {
            let why = it.standing.reason().map(|why| phrase![": ", why]);
            phrase![&it.rule, " is not shown to decrease", why]
        }))
    })
}

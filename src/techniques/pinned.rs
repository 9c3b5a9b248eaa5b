//! The reduction pair processor with an interpretation or weights that the user has pinned. The solver
//! chooses what is left open, such as the functions of the tuple symbols. Its step is an ordinary one.

use super::reduction_pair::{Demand, OrderFormula, OrderSearch, Reduction, scope};
use super::{Check, Descriptor, Discovery, Environment, Failure, Found, Miss, Nature, Processor};
use crate::budget::Budget;
use crate::document::{Description, Objection, Phrase, phrase};
use crate::orders::{Goal, Pins, Template};
use crate::problem::{Precision, Problem};
use crate::trs::{Relation, Rule};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search(pub Template);

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("pinned order", Nature::Simplifying, scope(false)).prominent(true)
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

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        if let Some(step) = evaluated(Pins(&environment.options.pins), problem, environment.budget)
        {
            return Ok(Discovery::step(step));
        }
        let parts = OrderFormula::new(
            problem,
            self.0,
            Demand::Pinned,
            environment.options,
            environment.budget,
        )?;
        let usable: Vec<Rule> = parts
            .calls
            .of_rules
            .keys()
            .map(|&i| problem.trs().rules()[i].clone())
            .collect();
        let found = OrderSearch::of_pairs(parts, false).run(problem, environment);
        let rules: Vec<&Rule> = problem.pairs().iter().chain(&usable).collect();
        if matches!(found, Err(Miss::Failed(_)))
            && let Some(objection) = objection(Pins(&environment.options.pins), &rules)
        {
            environment.notes.objection = Some(Arc::new(objection));
            return Err(Failure::Broken.into());
        }
        found.map(Discovery::step)
    }
}

/// The step, if the pins fix every function and remove a pair. Unlike a search, this has no bound on numbers.
fn evaluated(pins: Pins, problem: &Problem, budget: &Budget) -> Option<Reduction> {
    let order = pins.interpretation()?;
    let calls = problem.dp()?.calls(Precision::Root, budget).ok()?;
    let usable = calls.of_rules.keys().map(|&i| &problem.trs().rules()[i]);
    let mut symbols = problem
        .pairs()
        .iter()
        .chain(usable.clone())
        .flat_map(Rule::symbols);
    symbols.all(|f| pins.fix_function_of(f)).then_some(())?;
    let is_strict = |pair: &&Rule| order.orient(pair) == Relation::Strict;
    let step = Reduction {
        removed: problem.pairs().iter().filter(is_strict).cloned().collect(),
        usable: usable.cloned().collect(),
        order,
    };
    (!step.removed.is_empty() && step.check(problem, budget).is_ok()).then_some(step)
}

/// Reports the pairs and usable rules that have only pinned symbols and that increase for some values, if any.
fn objection(pins: Pins, rules: &[&Rule]) -> Option<Objection> {
    let order = pins.interpretation()?;
    let fixed = rules
        .iter()
        .filter(|rule| rule.symbols().all(|f| pins.fix_function_of(f)));
    let goals: Vec<Goal> = fixed.map(|&rule| (rule, Relation::Weak)).collect();
    let assessments: Vec<_> = goals
        .iter()
        .map(|&(rule, wanted)| order.assess(rule, wanted))
        .collect();
    let conflict: Vec<Rule> = assessments
        .iter()
        .filter(|each| each.standing.fails())
        .map(|each| each.rule.clone())
        .collect();
    (!conflict.is_empty()).then(|| Objection {
        sentence: phrase![
            "The pinned interpretation does not even weakly decrease ",
            Phrase::rules(&conflict),
            "."
        ],
        order: Description {
            title: "Pinned order",
            parameters: order.parameters(&goals),
            rationale: None,
        },
        conflict,
        assessments,
        blames_pins: true,
    })
}

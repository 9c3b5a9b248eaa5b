//! Finds lemmas and a measure.
//!
//! `program` reads the rules as a program, and chooses the sizes. `samples` runs each recursive function on
//! small inputs, `conjectures` lists what those runs satisfy, and `proving` keeps what induction confirms.
//! `measure` tries linear functions, the simplest first. `pruning` then drops what the proof does not need.

mod conjectures;
mod measure;
mod program;
mod proving;
mod pruning;
mod samples;

use super::evaluation::Evaluator;
use super::{MeasureWithLemmas, SCOPE, Stated, rounds, wording};
use crate::budget::Budget;
use crate::document::{Description, Objection, Phrase, phrase};
use crate::problem::Problem;
use crate::techniques::{
    Check, Choice, Descriptor, Discovery, Environment, Failure, Found, Miss, NOT_FOUND, Nature,
    Processor, dp, ensure,
};
use program::Program;
use proving::Refusal;
use std::sync::Arc;

/// What the size of a data structure counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Counting {
    /// Its nodes, so that the size of a list is its length.
    Nodes,
    /// Its nodes and the sizes of what they hold.
    Contents,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search(pub Counting);

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("measure with lemmas", Nature::Simplifying, SCOPE)
            .keyword(
                "lemmas",
                "Measures that rest on lemmas about what functions compute",
            )
            .certified(false)
    }

    fn parameters(&self) -> Option<String> {
        Some(match self.0 {
            Counting::Nodes => "sizes count nodes".into(),
            Counting::Contents => "sizes count contents too".into(),
        })
    }

    fn precondition(&self, problem: &Problem, budget: &Budget) -> Result<(), Miss> {
        Program::new(dp(problem)?, self.0, &[], budget).map(drop)
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        let lines: &[String] = match environment.choice {
            Some(Choice::Lemmas(lines)) => lines,
            _ => &[],
        };
        let (pairs, budget) = (dp(problem)?, environment.budget);
        ensure(rounds::is_program(pairs), "the variable condition fails")?;
        let mut object = |sentence: Phrase, failure: Failure| {
            let objection = Objection {
                sentence,
                order: Description {
                    title: "Your lemma",
                    ..Description::default()
                },
                ..Objection::default()
            };
            environment.notes.objection = Some(Arc::new(objection));
            Err(failure.into())
        };
        let stated = lines.iter().map(|line| Stated::parse(line, pairs.trs()));
        let stated = &match stated.collect::<Result<Vec<_>, _>>() {
            Ok(stated) => stated,
            Err(why) => {
                let sentence = format!("A lemma cannot be read: {why}.");
                return object(sentence.into(), Failure::Refused("a lemma cannot be read"));
            }
        };
        let program = Program::new(pairs, self.0, stated, budget)?;
        let model = match proving::lemmas(&program, stated, budget)? {
            Ok(model) => model,
            Err(Refusal {
                lemma,
                why,
                failure,
            }) => {
                let lemma = wording::fact_in_general(lemma.function, &lemma.fact, pairs.trs());
                return object(phrase!["Your lemma ", lemma, why], failure);
            }
        };
        let evaluator = Evaluator::new(&model, pairs.trs(), budget)?;
        let rounds = program.measures.rounds(pairs, &evaluator)?;
        let Some((measures, removed)) = measure::find(pairs, &program, &rounds, &model, budget)?
        else {
            let sentence = "What you stated holds, but no measure was found that falls by it.";
            return match stated.is_empty() {
                true => Err(NOT_FOUND),
                false => object(sentence.into(), Failure::NotFound),
            };
        };
        let (model, usable) = (model.clone(), Default::default());
        let mut step = MeasureWithLemmas {
            model,
            measures,
            removed,
            usable,
        };
        // Refutation is incomplete, so the check may miss in one piece what the search has shown in several.
        let verdict = pruning::prune(&mut step, problem, &rounds, stated, budget)
            .map(|()| step.check(problem, budget));
        budget.check()?;
        verdict?.map_or(Err(NOT_FOUND), |()| Ok(Discovery::step(step)))
    }
}

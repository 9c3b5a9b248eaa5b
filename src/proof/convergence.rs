//! Makes a proof of convergence from one of termination.

use super::{Attempt, Outcome, Proof, ROOT, Technique};
use crate::budget::Budget;
use crate::orders::LpoOptions;
use crate::problem::{Problem, Question};
use crate::techniques::{Discovery, Environment, Miss, NOT_FOUND, Session, knuth_bendix};
use std::sync::Arc;

impl Proof {
    /// Puts Knuth and Bendix's criterion for `question` on top of the proof of `termination`. The result is not
    /// checked yet.
    pub fn by_knuth_bendix(
        question: Arc<Question>,
        termination: &Proof,
        budget: &Budget,
    ) -> Result<Self, Miss> {
        let technique = Technique::KnuthBendix(knuth_bendix::Search::ForConvergence);
        let problem = Problem::System(question.clone());
        let mut environment = Environment {
            input: &question,
            options: &LpoOptions::default(),
            budget,
            session: &mut Session::default(),
            choice: None,
            notes: Default::default(),
        };
        let Discovery::Step(step) = technique.attempt(&problem, &mut environment)? else {
            return Err(NOT_FOUND);
        };
        let mut whole = Proof::new(problem);
        whole.nodes[ROOT]
            .attempts
            .push(Attempt::new(technique, Outcome::Applied(step, vec![1])));
        for mut node in termination.nodes.iter().cloned() {
            node.parent = Some(node.parent.map_or(ROOT, |id| id + 1));
            for attempt in &mut node.attempts {
                if let Outcome::Applied(_, children) = &mut attempt.outcome {
                    children.iter_mut().for_each(|id| *id += 1);
                }
            }
            whole.nodes.push(node);
        }
        Ok(whole)
    }
}

//! Whether rules that have a termination proof are convergent.

use crate::budget::Budget;
use crate::orders::LpoOptions;
use crate::problem::{Goal, Problem};
use crate::proof::{self, Attempt, Outcome, Proof, ROOT, Technique, Verdict};
use crate::techniques::{Discovery, Environment, Session, knuth_bendix};

/// Puts Knuth and Bendix's criterion on top of the proof of `termination`, and has the checker judge the whole.
pub fn is_convergent(termination: &Proof, budget: &Budget) -> bool {
    let question = termination.input().with_goal(Goal::Convergence);
    let (technique, problem) = (
        Technique::KnuthBendix(knuth_bendix::Search::ForConvergence),
        Problem::System(question.clone()),
    );
    let mut environment = Environment {
        input: &question,
        options: &LpoOptions::default(),
        budget,
        session: &mut Session::default(),
        choice: None,
        notes: Default::default(),
    };
    let Ok(Discovery::Step(step)) = technique.attempt(&problem, &mut environment) else {
        return false;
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
    proof::check(&whole, || 1, budget) == Ok(Verdict::Yes)
}

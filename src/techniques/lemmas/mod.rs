//! A measure with lemmas, for programs whose recursion depends on what other functions compute.
//!
//! Every normal form has a size. A *lemma* relates the size of a function's result to the sizes of its
//! arguments, or says that the result is an element of a list. It is proved by induction on the evaluation. A
//! *measure* gives some tuple symbols a list of linear functions. The lemmas show that the list falls
//! lexicographically on the way from one such symbol to the next, and that cannot go on for ever.
//!
//! Terms are untyped, so a call may be stuck. A stuck call is a normal form, and we are free to choose its
//! size: it gets the least that its lemma allows. So a lemma need only be satisfiable for all arguments, and can
//! then be stated as in a textbook. `model` defines this, `evaluation` evaluates terms in it, and `induction` and
//! `rounds` list what must be shown.
//!
//! The lemmas are the induction lemmas of Walther (*On Proving the Termination of Algorithms by Machine*, 1994)
//! and Giesl (1995), and serve the purpose of the inductive conjectures of Fuhs, Giesl, Parting, Schneider-Kamp
//! and Swiderski (2011). The measures are the lexicographic ranking functions of Alias, Darte, Feautrier and
//! Gonnord (2010).

mod claim;
mod describe;
mod evaluation;
mod evidence;
mod induction;
mod linear;
mod model;
mod paths;
mod rounds;
mod search;
mod stated;
mod support;
#[cfg(test)]
mod tests;
mod wording;

pub use search::{Counting, Search};
pub use stated::Stated;

use crate::budget::Budget;
use crate::problem::{Form, Problem, QuestionKind, Scope};
use crate::techniques::{
    Check, Checked, MISFIT, Rejection, UNFINISHED, Uncertified, dp, ensure, without_pairs,
};
use crate::trs::{OrderedSet, Rule};
use evaluation::Evaluator;
use model::Model;
use rounds::Measures;

/// In an innermost chain, every argument is evaluated to a normal form before it is used. The lemmas speak
/// only of evaluations that end, so the chain need not be minimal.
const SCOPE: Scope = Scope::termination(&[(Form::Chains, &[QuestionKind::Innermost])]);

#[derive(Clone, Debug)]
pub struct MeasureWithLemmas {
    model: Model,
    measures: Measures,
    removed: OrderedSet<Rule>,
    /// For display: the rules of the functions that have a lemma or are unfolded.
    usable: OrderedSet<Rule>,
}

/// Proves each lemma again for each rule, and the measure for each round.
impl Check for MeasureWithLemmas {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection> {
        Ok(vec![without_pairs(problem, &self.removed)?])
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Checked {
        let (problem, model) = (dp(problem)?, &self.model);
        ensure(rounds::is_program(problem), MISFIT)?;
        ensure(
            model.is_well_formed(problem.trs()) && self.measures.is_well_formed(problem),
            "the sizes, lemmas or measures are malformed",
        )?;
        let unfinished = |_| UNFINISHED;
        let evaluator = Evaluator::new(model, problem.trs(), budget).map_err(unfinished)?;
        for (&f, facts) in model.lemmas.iter().filter(|(_, facts)| !facts.is_empty()) {
            let conflict = induction::unsatisfiable(f, facts, model, budget);
            ensure(
                conflict.map_err(unfinished)?.is_none(),
                "a lemma leaves a stuck call no size",
            )?;
            for case in induction::cases(f, &evaluator).map_err(unfinished)? {
                for fact in facts {
                    let holds = case.path.entails(model, case.goal(fact, model), budget);
                    ensure(holds.map_err(unfinished)?, "a lemma fails for a rule")?;
                }
            }
        }
        for round in (self.measures.rounds(problem, &evaluator)).map_err(unfinished)? {
            let goal = self.measures.goal(&round, round.uses(&self.removed));
            let holds = round.path.entails(model, goal, budget);
            ensure(holds.map_err(unfinished)?, "the measure does not fall")?;
        }
        Ok(())
    }
}

impl Uncertified for MeasureWithLemmas {}

//! The problems that a step is known to be valid for. Whatever a scope does not list is refused, so
//! a new kind of question gets no step until someone has looked up a theorem for it.

use super::{Problem, QuestionKind};

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    System,
    /// A DP problem, whichever chains count in it.
    Chains,
    /// A DP problem in which only minimal chains count.
    MinimalChains,
}

/// Forms of problem, each with the kinds of question that a theorem covers in that form.
#[derive(Clone, Copy)]
pub struct Scope(pub &'static [(Form, &'static [QuestionKind])]);

impl Form {
    fn admits(self, problem: &Problem) -> Result<(), &'static str> {
        match (self, problem.dp()) {
            (Form::System, None) | (Form::Chains, Some(_)) => Ok(()),
            (Form::MinimalChains, Some(dp)) if dp.minimal => Ok(()),
            (Form::MinimalChains, Some(_)) => Err("the step needs minimal chains"),
            (Form::System, Some(_)) => Err("the step needs a whole system"),
            (Form::Chains | Form::MinimalChains, None) => Err("the step needs a DP problem"),
        }
    }
}

const UNKNOWN: &str = "the step is not known to be valid for this question";

impl Scope {
    /// Says why not, unless the form of `problem` is listed with `kind`.
    pub fn admits_with(&self, problem: &Problem, kind: QuestionKind) -> Result<(), &'static str> {
        let mut refusal = None;
        for (form, kinds) in self.0 {
            match form.admits(problem) {
                Ok(()) if kinds.contains(&kind) => return Ok(()),
                Ok(()) => refusal = Some(UNKNOWN),
                Err(why) => refusal = refusal.or(Some(why)),
            }
        }
        Err(refusal.unwrap_or(UNKNOWN))
    }

    pub fn admits_kind(&self, kind: QuestionKind) -> Result<(), &'static str> {
        match self.0.iter().any(|(_, kinds)| kinds.contains(&kind)) {
            true => Ok(()),
            false => Err(UNKNOWN),
        }
    }

    /// Says why not, unless a step with this scope may reduce `problem`.
    pub fn admits(&self, problem: &Problem) -> Result<(), &'static str> {
        self.admits_with(problem, problem.question().kind())?;
        // Every theorem about systems takes the variable condition for granted.
        match problem.dp().is_none() && problem.trs().violation().is_some() {
            true => Err("the variable condition fails"),
            false => Ok(()),
        }
    }
}

//! The problems that a step is known to be valid for. Whatever a scope does not list is refused, so
//! a new goal or a new kind of rewriting gets no step until someone has looked up a theorem for it.

use super::{Goal, Problem, Question, QuestionKind};

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    System,
    /// A DP problem, with minimal or arbitrary chains.
    Chains,
    /// A DP problem in which only minimal chains count.
    MinimalChains,
}

/// Forms of problem, each with the kinds of question that a theorem covers in that form.
type Cases = &'static [(Form, &'static [QuestionKind])];

#[derive(Clone, Copy)]
pub struct Scope {
    goals: &'static [Goal],
    cases: Cases,
    needs_variable_condition: bool,
}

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
    /// For a step in a proof of termination. The DP problems of such a proof have that goal too.
    pub const fn termination(cases: Cases) -> Self {
        Self {
            goals: &[Goal::Termination],
            cases,
            needs_variable_condition: true,
        }
    }

    /// The same cases, for other goals.
    pub const fn for_goals(self, goals: &'static [Goal]) -> Self {
        Self { goals, ..self }
    }

    /// The same cases, also for systems that violate the variable condition.
    pub const fn with_extra_variables(self) -> Self {
        Self {
            needs_variable_condition: false,
            ..self
        }
    }

    fn refutes(&self, goal: Goal) -> bool {
        self.goals.iter().any(|&own| goal.implies(own))
    }

    /// Returns the reason for refusal, unless a search may start from `problem` for a disproof of `input`.
    pub fn admits_refuting(&self, problem: &Problem, input: &Question) -> Result<(), &'static str> {
        let has_goal = self.refutes(input.goal()) && self.refutes(problem.question().goal());
        self.admits_with(problem, input, has_goal)
    }

    /// Returns the reason for refusal, unless a disproof with this scope can refute `question`.
    pub fn admits_disproof_of(&self, question: &Question) -> Result<(), &'static str> {
        self.refutes(question.goal()).then_some(()).ok_or(UNKNOWN)?;
        self.admits_kind(question.kind())
    }

    /// Returns the reason for refusal, unless the form of `problem` is listed with the kind of `question`.
    fn admits_with(
        &self,
        problem: &Problem,
        question: &Question,
        has_goal: bool,
    ) -> Result<(), &'static str> {
        let mut refusal = None;
        for (form, kinds) in self.cases {
            match form.admits(problem) {
                Ok(()) if has_goal && kinds.contains(&question.kind()) => return Ok(()),
                Ok(()) => refusal = Some(UNKNOWN),
                Err(why) => refusal = refusal.or(Some(why)),
            }
        }
        Err(refusal.unwrap_or(UNKNOWN))
    }

    /// Returns the reason for refusal, unless `question` is covered in some form.
    pub fn admits_question(&self, question: &Question) -> Result<(), &'static str> {
        let has_goal = self.goals.contains(&question.goal());
        has_goal.then_some(()).ok_or(UNKNOWN)?;
        self.admits_kind(question.kind())
    }

    pub fn admits_kind(&self, kind: QuestionKind) -> Result<(), &'static str> {
        let is_listed = self.cases.iter().any(|(_, kinds)| kinds.contains(&kind));
        is_listed.then_some(()).ok_or(UNKNOWN)
    }

    /// Returns the reason for refusal, unless a step with this scope may be applied to `problem`.
    pub fn admits(&self, problem: &Problem) -> Result<(), &'static str> {
        let question = problem.question();
        self.admits_with(problem, question, self.goals.contains(&question.goal()))?;
        // Theorems about systems assume the variable condition.
        match self.needs_variable_condition
            && problem.dp().is_none()
            && problem.trs().violation().is_some()
        {
            true => Err("the variable condition fails"),
            false => Ok(()),
        }
    }
}

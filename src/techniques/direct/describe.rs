use super::DirectOrder;
use crate::document::{Change, Description, Effect, Judgement, Phrase};
use crate::problem::Problem;
use crate::techniques::Describe;
use crate::trs::Rule;

impl Describe for DirectOrder {
    fn change(&self) -> Change<'_> {
        self.0.change()
    }

    fn summary(&self) -> Phrase {
        "every rule decreases".into()
    }

    fn description(&self, problem: &Problem) -> Description {
        let rationale =
            "The order is well founded and monotone, so every rewrite step lowers the whole term.";
        Description {
            rationale: Some(rationale),
            ..self.0.description(problem)
        }
    }

    fn effect(&self, rule: &Rule) -> Option<Effect> {
        self.0.effect(rule).map(|effect| Effect {
            is_removed: false,
            ..effect
        })
    }

    fn derivations(&self, problem: &Problem, rules: &[Rule]) -> Vec<Vec<Judgement>> {
        self.0.derivations(problem, rules)
    }
}

//! Describes the step like a reduction pair, with the reason why rules may be removed.

use super::RuleRemoval;
use crate::document::{Change, Description, Effect, Judgement, Phrase};
use crate::problem::Problem;
use crate::techniques::Describe;
use crate::trs::Rule;

impl Describe for RuleRemoval {
    fn change(&self) -> Change<'_> {
        self.0.change()
    }

    fn summary(&self) -> Phrase {
        self.0.summary()
    }

    fn description(&self, problem: &Problem) -> Description {
        let rationale = match problem.dp() {
            None => "The order is monotone, so the rules that decrease strictly are removed.",
            Some(_) => {
                "The order is monotone, so pairs and rules that decrease strictly are removed. So are unusable rules, and pairs and rules whose left side has a symbol that no right side has."
            }
        };
        Description {
            rationale: Some(rationale),
            ..self.0.description(problem)
        }
    }

    fn effect(&self, rule: &Rule) -> Option<Effect> {
        self.0.effect(rule)
    }

    fn derivations(&self, problem: &Problem, rules: &[Rule]) -> Vec<Vec<Judgement>> {
        self.0.derivations(problem, rules)
    }
}

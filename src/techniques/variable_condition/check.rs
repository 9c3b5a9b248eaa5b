//! The rule must be one of the system, and must violate the condition.

use super::{SCOPE, Violation};
use crate::problem::{Question, Scope};
use crate::techniques::{Checked, Replay, ensure};

impl Replay for Violation {
    const SCOPE: Scope = SCOPE;

    fn replay(&self, question: &Question) -> Checked {
        ensure(
            question.trs.rules().contains(&self.rule)
                && !self.rule.is_weak()
                && self.rule.violates_variable_condition(),
            "no rule violates the variable condition",
        )
    }
}

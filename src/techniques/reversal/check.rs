//! Compares the words of each rule with those of its image, letter by letter.

use super::{Reversal, SCOPE};
use crate::budget::Budget;
use crate::problem::{Problem, RewriteStrategy, Scope};
use crate::techniques::{Check, Checked, Rejection, ensure};
use crate::trs::{Rule, Symbol, Term};

impl Check for Reversal {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection> {
        let question = problem.question().with_strategy(RewriteStrategy::Full);
        Ok(vec![Problem::System(
            question.with_rules(self.0.iter().cloned()),
        )])
    }

    fn check(&self, problem: &Problem, _: &Budget) -> Checked {
        let rules = problem.trs().rules();
        let mirrors = |word: &Term, image: &Term| {
            let letters: Vec<Symbol> = word.symbols().collect();
            letters.iter().all(|letter| letter.arity() == 1)
                && letters.into_iter().rev().eq(image.symbols())
                && word.vars().eq(image.vars())
        };
        let is_image = |(rule, image): (&Rule, &Rule)| {
            rule.kind == image.kind
                && mirrors(&rule.lhs, &image.lhs)
                && mirrors(&rule.rhs, &image.rhs)
        };
        ensure(
            rules.len() == self.0.len() && rules.iter().zip(&self.0).all(is_image),
            "the reversal is wrong",
        )
    }
}

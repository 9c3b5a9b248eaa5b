//! All that the schedule looks at in a problem.

use crate::budget::{Budget, MILLISECOND, Work};
use crate::problem::{Goal, Precision, Problem, QuestionKind};
use crate::techniques::no_rules;
use crate::trs::{Rule, Term};

/// What finding the usable rules of one problem may cost, since all workers wait for it.
const MEASURING: Work = 8 * MILLISECOND;

/// Sizes count the symbols and variables of terms.
#[derive(Clone, Copy)]
pub struct Features {
    pub kind: QuestionKind,
    pub goal: Goal,
    pub is_innermost: bool,
    /// Otherwise it is a DP problem.
    pub is_system: bool,
    pub is_strings: bool,
    pub has_strict_rules: bool,
    /// The size of the alphabet of a string system, and otherwise 0.
    pub letters: usize,
    pub pairs: usize,
    pub size_of_pairs: usize,
    pub size_of_rules: usize,
    /// The size of the pairs and their usable rules. It is 0 until `measure` is called.
    pub size_to_orient: usize,
}

impl Features {
    pub fn of(problem: &Problem) -> Self {
        let (trs, pairs, is_system) = (problem.trs(), problem.pairs(), problem.dp().is_none());
        let is_strings = trs.is_strings() && pairs.iter().flat_map(Rule::terms).all(Term::is_unary);
        Self {
            kind: problem.question().kind(),
            goal: problem.question().goal(),
            is_innermost: problem.question().is_innermost(),
            is_system,
            is_strings,
            has_strict_rules: !no_rules::applies(problem),
            letters: if is_strings && is_system {
                trs.signature().len()
            } else {
                0
            },
            pairs: pairs.len(),
            size_of_pairs: pairs.iter().map(Rule::size).sum(),
            size_of_rules: trs.size(),
            size_to_orient: 0,
        }
    }

    /// Where the usable rules take too long to find, all rules count.
    pub fn measure(&mut self, problem: &Problem) {
        let (rules, budget) = (problem.trs().rules(), Budget::unlimited().turn(MEASURING));
        let usable = match problem.dp().map(|dp| dp.calls(Precision::Root, &budget)) {
            None => 0,
            Some(Ok(calls)) => calls.of_rules.keys().map(|&i| rules[i].size()).sum(),
            Some(Err(_)) => self.size_of_rules,
        };
        self.size_to_orient = self.size_of_pairs + usable;
    }

    /// Whether the question is full or innermost termination.
    pub fn is_plain(&self) -> bool {
        matches!(self.kind, QuestionKind::Full | QuestionKind::Innermost)
    }
}

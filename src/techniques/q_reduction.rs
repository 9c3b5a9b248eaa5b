//! Q-reduction (Giesl, Thiemann and Schneider-Kamp): removes from Q the left sides whose root occurs in no
//! pair and no rule.
//!
//! Fewer restrictions only allow more chains. They stay minimal, because a subterm with such a root
//! comes from a substitution and is normal already, so the same steps are possible as before.

use crate::budget::Budget;
use crate::cpf::{Below, Cpf};
use crate::document::{Block, Change, Description, Phrase};
use crate::problem::{Form, Problem, QuestionKind, Scope, Setting};
use crate::techniques::{
    Certify, Check, Checked, Describe, Descriptor, Discovery, Environment, Found, Miss, Nature,
    Processor, Rejection, dp, ensure,
};
use crate::text::count;
use crate::trs::{OrderedSet, Rule, Set, Symbol, Trs};
use std::sync::Arc;

const SCOPE: Scope = Scope::termination(&[(Form::MinimalChains, &[QuestionKind::Innermost])]);

/// The rules whose left sides are removed from Q.
#[derive(Clone, Debug)]
pub struct QReduction(pub OrderedSet<Rule>);

fn foreign(problem: &Problem) -> OrderedSet<Rule> {
    let own: Set<Symbol> = problem
        .pairs()
        .iter()
        .chain(problem.trs().rules())
        .flat_map(Rule::symbols)
        .collect();
    let q = problem.question().q().into_iter().flat_map(Trs::rules);
    q.filter(|rule| rule.lhs.root().is_some_and(|f| !own.contains(&f)))
        .cloned()
        .collect()
}

impl QReduction {
    fn kept<'a>(&self, problem: &'a Problem) -> impl Iterator<Item = &'a Rule> {
        let q = problem.question().q().into_iter().flat_map(Trs::rules);
        q.filter(|rule| !self.0.contains(*rule))
    }
}

impl Check for QReduction {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection> {
        let q = Arc::new(Trs::new(self.kept(problem).cloned()));
        let question = problem.question().with_setting(Setting::Innermost(q));
        Ok(vec![Problem::Pairs(dp(problem)?.with_question(question))])
    }

    fn check(&self, problem: &Problem, _: &Budget) -> Checked {
        ensure(
            self.0.is_subset(&foreign(problem)),
            "a left side that goes has a root that occurs",
        )
    }
}

impl Certify for QReduction {
    fn certify(&self, problem: &Problem, cpf: &mut Cpf, below: &Below) {
        cpf.step(
            "innermostLhssRemovalProc",
            |cpf| cpf.left_sides(self.kept(problem)),
            below,
        );
    }
}

impl Describe for QReduction {
    fn change(&self) -> Change<'_> {
        Change::None
    }

    fn summary(&self) -> Phrase {
        format!("drops {}", count(self.0.len(), "left side")).into()
    }

    fn description(&self, _: &Problem) -> Description {
        Description {
            title: "Left sides removed from Q",
            parameters: vec![Block::Facts(
                self.0.iter().map(|rule| (&rule.lhs).into()).collect(),
            )],
            rationale: Some(
                "Their roots occur in no pair and no rule, so arguments need not be normal for them.",
            ),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search;

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("Q-reduction", Nature::Simplifying, SCOPE).keyword(
            "q-reduction",
            "Dropping left sides that no longer restrict an innermost DP problem",
        )
    }

    fn precondition(&self, problem: &Problem, _: &Budget) -> Result<(), Miss> {
        Ok(ensure(
            !foreign(problem).is_empty(),
            "the root of every left side in Q occurs in a pair or rule",
        )?)
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        self.precondition(problem, environment.budget)?;
        Ok(Discovery::step(QReduction(foreign(problem))))
    }
}

//! Refutes innermost termination by a sequence that is not innermost. If rules overlap only at the root and are
//! locally confluent, innermost termination implies termination (Gramlich).
//!
//! This finds a loop that piles up calls in an argument, such as a sum. Innermost steps would compute each sum
//! before the next round, so that no term recurs.

use crate::budget::{Budget, MILLISECOND, Work};
use crate::cpf::{Cpf, Xml};
use crate::document::{Evidence, Phrase, Witness, phrase};
use crate::problem::{Form, Problem, Question, QuestionKind, Scope, Setting};
use crate::techniques::{
    CertifyDisproof, Checked, Descriptor, Discovery, Disproof, Environment, Exhibit, Found, Nature,
    Processor, Replay, dp, ensure, loops, patterns,
};
use crate::trs::overlaps;
use std::sync::Arc;

const SCOPE: Scope = Scope::termination(&[(Form::Chains, &[QuestionKind::Innermost])]);
/// The work limit for joining the critical pairs in the check.
const JOINING: Work = 200 * MILLISECOND;

/// A disproof of full termination.
#[derive(Clone, Debug)]
pub struct AnyStrategy(Arc<dyn Disproof>);

/// The question of full termination, if the theorem says that it has the same answer.
fn unrestricted(question: &Question, budget: &Budget) -> Result<Arc<Question>, &'static str> {
    let trs = &question.trs;
    ensure(
        question.q().is_some_and(|q| q.rules() == trs.rules()) && trs.violation().is_none(),
        "the strategy is not that of the rules, or the variable condition fails",
    )?;
    let mut patterns = trs.rules().iter().flat_map(|rule| rule.lhs.args());
    ensure(
        !patterns.any(|pattern| overlaps(pattern, trs)),
        "rules overlap below the root",
    )?;
    ensure(
        trs.is_locally_confluent(&budget.turn(JOINING)) == Ok(true),
        "the rules were not shown to be locally confluent",
    )?;
    Ok(Question::of(trs.clone(), Setting::Full))
}

impl Replay for AnyStrategy {
    const SCOPE: Scope = SCOPE;

    fn replay(&self, question: &Question) -> Checked {
        self.0
            .refutes(&*unrestricted(question, &Budget::unlimited())?)
    }
}

impl CertifyDisproof for AnyStrategy {
    fn certify(&self, question: &Question, cpf: &mut Cpf) {
        let joining = cpf.renamed("joinableCriticalPairsAuto", "joinAutoNF");
        cpf.element("switchFullStrategy", |cpf| {
            cpf.element("wcrProof", |cpf| cpf.empty(joining));
            cpf.element("trsNonterminationProof", |cpf| {
                self.0.certify(question, cpf)
            });
        });
    }
}

const SWITCH: &str = "These steps need not be innermost. But the rules overlap only at the root and are locally confluent, so there is an infinite innermost sequence too.";

impl Exhibit for AnyStrategy {
    fn summary(&self) -> Phrase {
        self.0.summary()
    }

    fn witness(&self) -> Option<Witness<'_>> {
        let witness = self.0.witness()?;
        Some(Witness {
            // No innermost round need start from an instance of the first.
            repeats: false,
            reason: phrase![witness.reason.clone(), " ", SWITCH],
            ..witness
        })
    }

    fn evidence<'a>(&'a self, question: &'a Question) -> Option<Evidence<'a>> {
        self.0.evidence(question)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Search {
    Running,
    Patterns,
}

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("search without the strategy", Nature::Disproving, SCOPE).keyword(
            "any-strategy",
            "Refuting innermost termination by a sequence that is not innermost",
        )
    }

    fn parameters(&self) -> Option<String> {
        Some(match self {
            Self::Running => "by running".into(),
            Self::Patterns => "by patterns".into(),
        })
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        let budget = environment.budget;
        let full = unrestricted(environment.input, budget);
        budget.check()?;
        let found: Arc<dyn Disproof> = match self {
            Self::Running => Arc::new(loops::Search::Running.find(problem, &*full?, budget)?),
            Self::Patterns => Arc::new(patterns::find(dp(problem)?, &*full?, budget)?),
        };
        Ok(Discovery::disproof(AnyStrategy(found)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::proof::{Technique, Verdict};
    use crate::testing::*;

    #[test]
    fn a_growing_argument_refutes_innermost_termination() {
        let sum = "f(x) -> f(plus(x,s(0)))  plus(0,y) -> y  plus(s(x),y) -> s(plus(x,y))";
        let counting = "f(t,x) -> f(nat(x),s(x))  nat(0) -> t  nat(s(x)) -> nat(x)";
        for (search, text) in [(Search::Running, sum), (Search::Patterns, counting)] {
            let verdict = |it| verdict_by(&[it], innermost(text), 20 * MILLISECOND);
            assert_eq!(
                [Technique::AnyStrategy(search), RUNNING].map(verdict),
                [Verdict::No, Verdict::Maybe]
            );
        }
    }

    #[test]
    fn a_loop_that_the_strategy_prevents_is_refused() {
        for (text, why) in [
            (
                "f(a) -> f(a)  a -> b  f(b) -> c",
                "rules overlap below the root",
            ),
            (TOYAMA, "the rules were not shown to be locally confluent"),
        ] {
            assert!(!relation::loops(&innermost(text)));
            let found: loops::Loop = find(LOOP, &scc(text)).unwrap();
            assert_eq!(
                AnyStrategy(Arc::new(found)).refutes(&innermost(text)),
                Err(why)
            );
        }
    }
}

//! What must be shown of a lemma.
//!
//! The induction is on the number of steps in which a call with normal arguments reaches a normal form. With no
//! step the call is stuck, and has a size that satisfies the lemma, if there is one. Otherwise the first step
//! applies a rule, and every call in its right side takes fewer steps, so all lemmas may be assumed for those.

use super::claim::Claim;
use super::evaluation::{Evaluator, rules_of};
use super::linear::Linear;
use super::model::{Fact, Model, Statement};
use super::paths::{Path, Value};
use crate::budget::{Budget, Stop};
use crate::trs::{Bank, Rule, Symbol, Term, Var};

/// One path through the right side of a rule.
pub struct Case {
    pub rule: Rule,
    pub path: Path,
    /// The arguments of the left side, and then the value of the right side.
    pub values: Vec<Value>,
}

impl Case {
    pub fn goal(&self, fact: &Fact, model: &Model) -> Claim {
        self.path.fact(fact, &self.values, model)
    }
}

pub fn cases(f: Symbol, evaluator: &Evaluator) -> Result<Vec<Case>, Stop> {
    let mut cases = Vec::new();
    for rule in rules_of([&f], evaluator.trs) {
        let (starts, bindings) = evaluator.start(&rule.lhs)?;
        for (path, args) in starts {
            for (path, result) in evaluator.one(&rule.rhs, (&bindings, true), path)? {
                let (rule, values) = (rule.clone(), [&args[..], &[result]].concat());
                cases.push(Case { rule, path, values });
            }
        }
    }
    Ok(cases)
}

/// The index of a fact that may leave a stuck call of `f` no size. `None` only if all arguments allow one.
///
/// Where a fact lists candidates, there must be a candidate, and no other fact may apply. Elsewhere the size is the
/// least that the lower bounds allow. That is 0, or some lower bound fails just below it.
pub fn unsatisfiable(
    f: Symbol,
    facts: &[Fact],
    model: &Model,
    budget: &Budget,
) -> Result<Option<usize>, Stop> {
    let (mut path, result) = (Path::default(), f.arity());
    let values = (0..=result).map(|i| path.unknown(Term::Var(Var::numbered(Bank::Fresh, i))));
    let values = Vec::from_iter(values);
    let premises = |fact: &Fact| path.premises(fact, &values, model);
    let bounds = |fact: &Fact| model.bounds(&fact.conclusion).into_iter().flatten();
    let mut least = vec![Claim::Natural(Linear::unknown(result).negative())];
    for fact in facts {
        for row in bounds(fact).filter(|row| row.coefficient(result) > 0) {
            let fails_below = Claim::Natural(row.shifted(-row.coefficient(result))).negated();
            least.push(Claim::All(vec![premises(fact), fails_below]));
        }
    }
    for (i, fact) in facts.iter().enumerate() {
        let goal = match &fact.conclusion {
            Statement::Among { arguments, lists } => {
                let has_element = |&i: &usize| Claim::Natural(Linear::unknown(i).shifted(-1));
                let candidates = lists.iter().map(has_element);
                let exists = Claim::any(candidates.chain([Claim::truth(!arguments.is_empty())]));
                let others = facts.iter().enumerate().filter(|(j, _)| *j != i);
                let apart = others.map(|(_, other)| premises(other).negated());
                Claim::All(apart.chain([exists]).collect())
            }
            _ => {
                let upper = bounds(fact).filter(|row| row.coefficient(result) <= 0);
                Claim::any(least.clone()).implies(Claim::All(upper.map(Claim::Natural).collect()))
            }
        };
        if !path.entails(model, premises(fact).implies(goal), budget)? {
            return Ok(Some(i));
        }
    }
    Ok(None)
}

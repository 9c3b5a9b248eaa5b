//! One way in which the evaluation of a term can go: the values that it meets, and what is known about them.

use super::claim::{Claim, Example, Member, example};
use super::linear::Linear;
use super::model::{Demand, Fact, Model, Statement};
use crate::budget::{Budget, Stop};
use crate::trs::{Bank, Symbol, Term, Var};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct Value {
    /// For display: a term with this meaning.
    pub term: Term,
    pub cell: usize,
    /// Values with the same identity are the same normal form, and not only alike in meaning.
    pub identity: usize,
}

#[derive(Clone)]
pub struct Cell {
    pub size: Linear,
    /// The ways in which the value has been built or taken apart.
    pub parts: Vec<(Symbol, Rc<[Value]>)>,
}

/// The call of a function that is not unfolded.
#[derive(Clone)]
pub struct Call {
    pub symbol: Symbol,
    /// The arguments, and then the result.
    pub values: Rc<[Value]>,
}

/// Why a path is taken.
#[derive(Clone)]
pub enum Reason {
    /// The first term has the shape of the second.
    Matches(Term, Term),
    Stuck(Term),
    /// The last call of a round matches the left side of some pair.
    GoesOn,
}

#[derive(Clone, Default)]
pub struct Path {
    pub cells: Vec<Rc<Cell>>,
    pub unknowns: usize,
    identities: usize,
    /// The terms that were evaluated, by their roots and the identities of their arguments.
    pub known: Vec<Rc<(Symbol, Vec<usize>, Value)>>,
    pub conditions: Vec<Rc<(Claim, Reason)>>,
    pub calls: Vec<Call>,
    /// For display: the variable of a pattern after which each new variable is to be named.
    pub namesakes: Vec<(Var, Var)>,
}

/// A fact of a lemma, for one call on a path.
#[derive(Clone)]
pub struct Hypothesis {
    pub call: usize,
    pub fact: usize,
    pub claim: Claim,
}

impl Path {
    pub fn size(&self, value: &Value) -> &Linear {
        &self.cells[value.cell].size
    }

    pub fn identity(&mut self) -> usize {
        self.identities += 1;
        self.identities
    }

    pub fn value(&mut self, term: Term, size: Linear) -> Value {
        let (cell, parts) = (self.cells.len(), Vec::new());
        self.cells.push(Rc::new(Cell { size, parts }));
        let identity = self.identity();
        Value {
            term,
            cell,
            identity,
        }
    }

    pub fn unknown(&mut self, term: Term) -> Value {
        self.unknowns += 1;
        self.value(term, Linear::unknown(self.unknowns - 1))
    }

    /// A new variable for the part of a value that `pattern` will match.
    pub fn stand_in(&mut self, pattern: &Term) -> Term {
        let x = Var::numbered(Bank::Fresh, self.identity());
        self.namesakes
            .extend(pattern.vars().next().map(|like| (x, like)));
        Term::Var(x)
    }

    pub fn assume(&mut self, claim: Claim, reason: Reason) {
        self.conditions.push(Rc::new((claim, reason)));
    }

    fn has_element(&self, list: &Value, size: &Linear, model: &Model) -> Claim {
        let cell = &self.cells[list.cell];
        let split = |(c, parts): &(Symbol, Rc<[Value]>)| {
            let own = model.size(*c);
            let first = Claim::equal(size, self.size(&parts[own.element?]));
            Some(Claim::any([
                first,
                self.has_element(&parts[own.counted[0]], size, model),
            ]))
        };
        cell.parts.iter().find_map(split).unwrap_or_else(|| {
            Claim::Member(Member {
                size: size.clone(),
                list: list.cell,
                length: cell.size.clone(),
                is_in: true,
            })
        })
    }

    pub fn statement(&self, statement: &Statement, values: &[Value], model: &Model) -> Claim {
        let size = |i: usize| self.size(&values[i]);
        match statement {
            Statement::NotZero(row) => Claim::equal(&row.of(size), &Linear::constant(0)).negated(),
            &Statement::Member {
                element,
                list,
                is_in,
            } => {
                let claim = self.has_element(&values[list], size(element), model);
                if is_in { claim } else { claim.negated() }
            }
            Statement::Among { arguments, lists } => {
                let result = size(values.len() - 1);
                let equal = arguments.iter().map(|&i| Claim::equal(result, size(i)));
                Claim::any(
                    equal.chain(
                        lists
                            .iter()
                            .map(|&i| self.has_element(&values[i], result, model)),
                    ),
                )
            }
            Statement::Natural(_) | Statement::Zero(_) | Statement::Outcome(..) => {
                let bounds = model.bounds(statement).into_iter().flatten();
                Claim::All(bounds.map(|row| Claim::Natural(row.of(size))).collect())
            }
        }
    }

    pub fn premises(&self, fact: &Fact, values: &[Value], model: &Model) -> Claim {
        let premises = fact.premises.iter();
        Claim::All(
            premises
                .map(|it| self.statement(it, values, model))
                .collect(),
        )
    }

    pub fn fact(&self, fact: &Fact, values: &[Value], model: &Model) -> Claim {
        let conclusion = self.statement(&fact.conclusion, values, model);
        match fact.premises.is_empty() {
            true => conclusion,
            false => self.premises(fact, values, model).implies(conclusion),
        }
    }

    pub fn hypotheses(&self, model: &Model) -> Vec<Hypothesis> {
        let mut all = Vec::new();
        for (call, Call { symbol, values }) in self.calls.iter().enumerate() {
            for (fact, it) in model.facts(*symbol).iter().enumerate() {
                let claim = self.fact(it, values, model);
                all.push(Hypothesis { call, fact, claim });
            }
        }
        all
    }

    /// `None` only if the conditions of the path and the hypotheses imply `goal`.
    pub fn counterexample<'a>(
        &self,
        hypotheses: impl IntoIterator<Item = &'a Hypothesis>,
        goal: &Claim,
        budget: &Budget,
    ) -> Result<Option<Example>, Stop> {
        let conditions = self.conditions.iter().map(|it| it.0.clone());
        let claims = [goal.negated()].into_iter().chain(conditions);
        example(
            claims
                .chain(hypotheses.into_iter().map(|it| it.claim.clone()))
                .collect(),
            budget,
        )
    }

    pub fn entails(&self, model: &Model, goal: Claim, budget: &Budget) -> Result<bool, Stop> {
        Ok(self
            .counterexample(&self.hypotheses(model), &goal, budget)?
            .is_none())
    }

    /// Whether the conditions may hold, whatever the lemmas say.
    pub fn is_possible(&self, budget: &Budget) -> Result<bool, Stop> {
        Ok(self
            .counterexample([], &Claim::truth(false), budget)?
            .is_some())
    }
}

impl Demand {
    pub fn on(self, size: &Linear) -> Claim {
        match self.is_exact {
            true => Claim::equal(size, &Linear::constant(self.least)),
            false => Claim::at_least(size, &Linear::constant(self.least)),
        }
    }
}

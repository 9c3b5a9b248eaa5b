//! Facts and measures as formulas. A variable stands for its size, and `[t]` for the size of the normal form of t.

use super::linear::Linear;
use super::model::{Fact, Model, Statement};
use crate::document::{Expr, Phrase, Sign, phrase};
use crate::trs::{Bank, OrderedMap, OrderedSet, Rule, Symbol, Term, Trs, Var};

/// A larger term is not spelt out as a sum of sizes.
const MAX_SPELT: usize = 300;

/// The terms that stand for the unknowns of statements.
pub struct Wording<'a> {
    pub terms: &'a [Term],
    pub model: &'a Model,
}

fn size_of(term: &Term) -> Expr {
    term.as_var()
        .map_or_else(|| Expr::ValueOf(term.clone()), Expr::Var)
}

/// `f` applied to distinct variables, which are named as in its rules or pairs where those tell.
pub fn general_call<'a>(f: Symbol, rules: impl Iterator<Item = &'a Rule>, trs: &Trs) -> Term {
    let left_sides = Vec::from_iter(
        rules
            .map(|rule| &rule.lhs)
            .filter(|lhs| lhs.root() == Some(f)),
    );
    let mut vars = OrderedSet::default();
    for i in 0..f.arity() {
        let patterns = left_sides.iter().map(|lhs| &lhs.args()[i]);
        let rest = |pattern| {
            std::iter::successors(Some(pattern), |it: &&Term| it.args().last())
                .last()?
                .as_var()
        };
        let inner = patterns.clone().filter_map(rest);
        let mut candidates = patterns.filter_map(Term::as_var).chain(inner);
        vars.insert(
            candidates
                .find(|x| !vars.contains(x))
                .unwrap_or(Var::numbered(Bank::Fresh, i)),
        );
    }
    let call = Term::app(f, vars.into_iter().map(Term::Var));
    trs.name_vars(call.vars()).apply(&call)
}

/// The arguments of a general call of `f`, and then that call.
pub fn general_terms(f: Symbol, trs: &Trs) -> Vec<Term> {
    let call = general_call(f, trs.rules_of(f).iter().map(|&i| &trs.rules()[i]), trs);
    call.args().iter().chain([&call]).cloned().collect()
}

pub fn fact_in_general(f: Symbol, fact: &Fact, trs: &Trs) -> Phrase {
    let (terms, model) = (&general_terms(f, trs), &Model::default());
    Wording { terms, model }.fact(fact)
}

impl Wording<'_> {
    /// Adds `factor` times the size of `term` to a sum, with constructors spelt out.
    fn add(&self, factor: i128, term: &Term, sum: &mut (OrderedMap<Term, i128>, i128)) {
        match term
            .root()
            .and_then(|c| self.model.sizes.get(&c))
            .filter(|_| term.size() <= MAX_SPELT)
        {
            Some(size) => {
                sum.1 += factor * i128::from(size.weight);
                size.counted
                    .iter()
                    .for_each(|&i| self.add(factor, &term.args()[i], sum));
            }
            None => *sum.0.entry(term.clone()).or_default() += factor,
        }
    }

    pub fn linear(&self, function: &Linear) -> Expr {
        let mut sum = (OrderedMap::default(), function.offset().into());
        for (&a, term) in function.coefficients().iter().zip(self.terms) {
            self.add(a.into(), term, &mut sum);
        }
        Expr::linear(sum.0.iter().map(|(term, &a)| (a, size_of(term))), sum.1)
    }

    /// The measure as one function, or as a tuple of several.
    pub fn measure(&self, functions: &[Linear]) -> Expr {
        Expr::of(
            Expr::Tuple,
            functions.iter().map(|it| self.linear(it)).collect(),
        )
    }

    /// Compares `row` with 0, solved for the result, or else for the first argument in it.
    fn comparison(&self, row: &Linear, equality: Option<Sign>) -> Phrase {
        let mut places = [self.terms.len() - 1]
            .into_iter()
            .chain(0..self.terms.len());
        let pivot = places.find(|&i| row.coefficient(i) != 0).unwrap_or(0);
        let is_strict = equality.is_none() && row.offset() == -1;
        let (row, factor) = (row.shifted(is_strict.into()), row.coefficient(pivot));
        let rest = row.plus(-factor, &Linear::unknown(pivot));
        let left = Linear::constant(0).plus(factor.abs(), &Linear::unknown(pivot));
        let sign = equality.unwrap_or(match (factor >= 0, is_strict) {
            (true, true) => Sign::Greater,
            (true, false) => Sign::AtLeast,
            (false, true) => Sign::Less,
            (false, false) => Sign::AtMost,
        });
        phrase![
            self.linear(&left),
            sign,
            self.linear(&if factor >= 0 { rest.negative() } else { rest })
        ]
    }

    fn statement(&self, statement: &Statement) -> Phrase {
        let size = |i: usize| self.linear(&Linear::unknown(i));
        match statement {
            Statement::Natural(row) => self.comparison(row, None),
            Statement::Zero(row) => self.comparison(row, Some(Sign::Equal)),
            Statement::NotZero(row) => self.comparison(row, Some(Sign::Unequal)),
            Statement::Outcome(i, constants) => {
                let all = constants
                    .iter()
                    .map(|&c| Expr::ValueOf(Term::app(c, [])).into());
                let verb: Phrase = if constants.len() == 1 {
                    Sign::Equal.into()
                } else {
                    " is ".into()
                };
                phrase![size_of(&self.terms[*i]), verb, Phrase::join(all, " or ")]
            }
            &Statement::Member {
                element,
                list,
                is_in,
            } => {
                phrase![
                    size(element),
                    if is_in { Sign::In } else { Sign::NotIn },
                    &self.terms[list]
                ]
            }
            Statement::Among { arguments, lists } => {
                let elements = lists
                    .iter()
                    .map(|&i| phrase!["an element of ", &self.terms[i]]);
                let all = arguments.iter().map(|&i| size(i).into()).chain(elements);
                phrase![
                    size(self.terms.len() - 1),
                    " is ",
                    Phrase::join(all, " or ")
                ]
            }
        }
    }

    pub fn fact(&self, fact: &Fact) -> Phrase {
        let premises = Phrase::join(fact.premises.iter().map(|it| self.statement(it)), " and ");
        phrase![
            self.statement(&fact.conclusion),
            (!premises.is_empty()).then(|| phrase![" if ", premises])
        ]
    }
}

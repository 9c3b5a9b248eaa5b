//! The labelled system by its definition. There is nothing to search for.

use super::{RootLabelling, SCOPE};
use crate::budget::Budget;
use crate::problem::{Problem, Scope};
use crate::techniques::{Check, Checked, Rejection, ensure, system};
use crate::trs::{Bank, OrderedSet, Rule, Symbol, Term, Trs, Var, tuples};

/// The flat contexts: each symbol applied to fresh variables, once for each argument index as the hole.
pub fn flat_contexts(trs: &Trs) -> Vec<(Term, usize)> {
    let widest = trs.signature().iter().map(|f| f.arity()).max().unwrap_or(0);
    let spare = || (0..widest).map(|i| Var::numbered(Bank::Fresh, i));
    let names = trs.name_vars(trs.rules().iter().flat_map(Rule::vars).chain(spare()));
    let contexts = |&f: &Symbol| {
        let term = names.apply(&Term::app(f, spare().take(f.arity()).map(Term::Var)));
        (0..f.arity()).map(move |i| (term.clone(), i))
    };
    trs.signature().iter().flat_map(contexts).collect()
}

/// Whether both sides have the same root. Such a rule needs no flat context.
pub fn keeps_root(rule: &Rule) -> bool {
    rule.lhs.root() == rule.rhs.root() && !rule.lhs.is_var()
}

pub fn closure(trs: &Trs) -> Vec<Rule> {
    let contexts = flat_contexts(trs);
    let closed = |rule: &Rule| match keeps_root(rule) {
        true => vec![rule.clone()],
        false => contexts
            .iter()
            .map(|(term, i)| rule.map(|side| term.replace(&[*i], side.clone())))
            .collect(),
    };
    trs.rules().iter().flat_map(closed).collect()
}

fn label(term: &Term, root: &impl Fn(&Term) -> Symbol) -> Term {
    let Some(f) = term.root() else {
        return term.clone();
    };
    let roots: Vec<Symbol> = term.args().iter().map(root).collect();
    Term::app(
        f.with_roots(&roots),
        term.args().iter().map(|arg| label(arg, root)),
    )
}

pub fn labelled(trs: &Trs) -> Vec<Rule> {
    let (signature, mut result) = (trs.signature(), OrderedSet::default());
    for rule in closure(trs) {
        let vars = rule.lhs.var_set();
        for roots in tuples(signature.len(), vars.len()) {
            let of_var = |term: &Term| {
                term.as_var()
                    .and_then(|x| vars.get_index_of(&x))
                    .map_or(0, |i| roots[i])
            };
            let root = |term: &Term| term.root().unwrap_or_else(|| signature[of_var(term)]);
            result.insert(rule.map(|side| label(side, &root)));
        }
    }
    result.into_iter().collect()
}

impl Check for RootLabelling {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, _: &Problem) -> Result<Vec<Problem>, Rejection> {
        Ok(vec![system(self.0.iter().cloned())])
    }

    fn check(&self, problem: &Problem, _: &Budget) -> Checked {
        // Without a context, the steps of a rule that changes its root would all be lost.
        ensure(
            !flat_contexts(problem.trs()).is_empty(),
            "no symbol has an argument",
        )?;
        ensure(
            labelled(problem.trs()) == self.0,
            "the labelled rules are wrong",
        )
    }
}

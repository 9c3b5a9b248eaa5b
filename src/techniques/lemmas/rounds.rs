//! What must be shown of a measure.
//!
//! Every cycle of tuple symbols has one with a measure. So an infinite chain consists of *rounds*, which are the
//! sequences of pairs from one such symbol to the next. A measure is a list of linear functions, whose negative
//! values count as 0. If no round raises it lexicographically, then those that lower it occur finitely often.

use super::claim::Claim;
use super::evaluation::{Bindings, Evaluator};
use super::linear::Linear;
use super::model::is_acyclic;
use super::paths::{Path, Reason, Value};
use crate::budget::{Stop, at_most};
use crate::problem::DpProblem;
use crate::trs::{OrderedMap, OrderedSet, Rule, Symbol, Term};

const MAX_ROUNDS: usize = 1_000;

#[derive(Clone, Debug, Default)]
pub struct Measures {
    /// The lists have the same length. Their unknowns are the sizes of the arguments.
    pub functions: OrderedMap<Symbol, Vec<Linear>>,
    /// The arguments of tuple symbols that are not evaluated, so that nothing is known about them.
    pub ignored: OrderedSet<(Symbol, usize)>,
}

/// A tuple symbol with the values of its arguments.
#[derive(Clone)]
pub struct State {
    pub symbol: Symbol,
    pub args: Vec<Value>,
}

/// One path through a round.
pub struct Round {
    pub pairs: Vec<Rule>,
    pub path: Path,
    pub from: State,
    pub to: State,
}

/// Whether the pairs lead from call to call, neither they nor the rules invent a variable, and no rule can
/// rewrite what the strategy counts as a normal form.
pub fn is_program(problem: &DpProblem) -> bool {
    let is_call = |side: &Term| side.root().is_some_and(|f| !problem.trs().is_defined(f));
    let is_step =
        |pair: &Rule| is_call(&pair.lhs) && is_call(&pair.rhs) && pair.extra_var().is_none();
    let is_redex = |rule: &Rule| {
        problem
            .question
            .q()
            .is_some_and(|q| !q.is_normal(&rule.lhs))
    };
    problem.pairs.iter().all(is_step)
        && problem.trs().violation().is_none()
        && problem.rules().iter().all(is_redex)
}

pub fn roots(pair: &Rule) -> Option<(Symbol, Symbol)> {
    pair.lhs.root().zip(pair.rhs.root())
}

impl State {
    pub fn term(&self) -> Term {
        Term::app(self.symbol, self.args.iter().map(|arg| arg.term.clone()))
    }
}

impl Round {
    pub fn uses(&self, pairs: &OrderedSet<Rule>) -> bool {
        self.pairs.iter().any(|pair| pairs.contains(pair))
    }
}

impl Measures {
    pub fn is_well_formed(&self, problem: &DpProblem) -> bool {
        let length = self.functions.values().map(Vec::len).max();
        let fits = |(f, list): (&Symbol, &Vec<Linear>)| {
            Some(list.len()) == length && list.iter().all(|it| it.coefficients().len() <= f.arity())
        };
        let edges = problem.pairs.iter().filter_map(roots);
        self.functions.iter().all(fits)
            && is_acyclic(edges.filter(|(f, _)| !self.functions.contains_key(f)))
    }

    /// That `round` does not raise the measure or, if `is_strict`, that it lowers it.
    pub fn goal(&self, round: &Round, is_strict: bool) -> Claim {
        let values = |state: &State| {
            let value = |function: &Linear| function.of(|i| round.path.size(&state.args[i]));
            Vec::from_iter(self.functions[&state.symbol].iter().map(value))
        };
        let zero = Linear::constant(0);
        let both = values(&round.from).into_iter().zip(values(&round.to));
        both.rfold(Claim::truth(!is_strict), |later, (old, new)| {
            let falls = Claim::All(vec![Claim::above(&old, &new), Claim::above(&old, &zero)]);
            let stays = Claim::any([Claim::at_least(&old, &new), Claim::at_least(&zero, &new)]);
            Claim::any([falls, Claim::All(vec![stays, later])])
        })
    }

    /// Every path through every round that another pair may follow.
    pub fn rounds(&self, problem: &DpProblem, evaluator: &Evaluator) -> Result<Vec<Round>, Stop> {
        let (mut rounds, mut pending) = (Vec::new(), Vec::new());
        for pair in problem.pairs.iter().rev() {
            let Some(symbol) = pair.lhs.root().filter(|f| self.functions.contains_key(f)) else {
                continue;
            };
            let (starts, bindings) = evaluator.start(&pair.lhs)?;
            let begun = |(path, args)| {
                (
                    vec![pair.clone()],
                    State { symbol, args },
                    path,
                    bindings.clone(),
                )
            };
            pending.extend(starts.into_iter().map(begun));
        }
        while let Some((pairs, from, path, bindings)) = pending.pop() {
            let pair = &pairs[pairs.len() - 1];
            let is_next = |next: &&Rule| problem.question.connects(pair, &next.lhs);
            let successors = Vec::from_iter(problem.pairs.iter().filter(is_next));
            for (mut path, to) in self.states(&pair.rhs, &bindings, path, evaluator)? {
                if self.functions.contains_key(&to.symbol) {
                    let goes_on = successors
                        .iter()
                        .map(|next| fits(&to, &next.lhs, &path, evaluator));
                    path.assume(Claim::any(goes_on), Reason::GoesOn);
                    let (pairs, from) = (pairs.clone(), from.clone());
                    rounds.push(Round {
                        pairs,
                        path,
                        from,
                        to,
                    });
                    continue;
                }
                for &next in successors.iter().rev() {
                    if let Some((path, bindings)) = evaluator.matched(&next.lhs, &to.args, &path)? {
                        let pairs = [&pairs[..], std::slice::from_ref(next)].concat();
                        pending.push((pairs, from.clone(), path, bindings));
                    }
                }
            }
            at_most(rounds.len() + pending.len(), MAX_ROUNDS)?;
        }
        Ok(rounds)
    }

    fn states(
        &self,
        call: &Term,
        bindings: &Bindings,
        path: Path,
        evaluator: &Evaluator,
    ) -> Result<Vec<(Path, State)>, Stop> {
        let Some(symbol) = call.root() else {
            return Ok(Vec::new());
        };
        let is_regarded = |i| !self.ignored.contains(&(symbol, i));
        let paths = evaluator.all(call.args(), is_regarded, (bindings, true), path)?;
        Ok(paths
            .into_iter()
            .map(|(path, args)| (path, State { symbol, args }))
            .collect())
    }
}

/// What the sizes of a state must satisfy for it to match `lhs`.
fn fits(state: &State, lhs: &Term, path: &Path, evaluator: &Evaluator) -> Claim {
    let fits = |(pattern, arg)| {
        evaluator
            .model
            .demand(pattern, evaluator.trs)
            .on(path.size(arg))
    };
    Claim::All(lhs.args().iter().zip(&state.args).map(fits).collect())
}

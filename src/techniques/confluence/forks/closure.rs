//! Regular sets of terms, and what it takes for one to be closed under rewriting.

use crate::budget::{Budget, NODE_VISIT, Stop};
use crate::techniques::{Checked, MISFIT, ensure};
use crate::trs::{Automaton, OrderedSet, Rule, Run, State, Term, Trs};

/// The terms that reach one state of an automaton.
#[derive(Clone, Debug)]
pub struct Language {
    pub automaton: Automaton,
    pub accepting: State,
}

/// The runs of a left side that its right side cannot follow (Genet 1998). Without any, for all rules, each
/// state accepts the reducts of its terms.
///
/// A repeated variable may have a different state at each occurrence, if some term reaches any two of them.
/// On the right it then has the first, which its term does reach.
pub fn gaps(automaton: &Automaton, rule: &Rule, budget: &Budget) -> Result<Vec<Run>, Stop> {
    let runs = automaton.runs(&rule.lhs, &|_| false, budget)?;
    budget.spend(runs.len() * rule.rhs.size(), 4 * NODE_VISIT)?;
    let is_gap = |run: &Run| {
        let reached = automaton.reach(&rule.rhs, None, &|x| run.state_of(x));
        !reached.contains(&run.target)
    };
    let mut gaps = Vec::from_iter(runs.into_iter().filter(is_gap));
    if !gaps.is_empty() && !rule.lhs.is_linear() {
        let shared: OrderedSet<_> = automaton.shared_states(automaton, budget)?;
        gaps.retain(|run| {
            let agrees = |&(x, p): &(_, State)| {
                let mut others = run.vars.iter().filter(|other| other.0 == x);
                others.all(|&(_, q)| shared.contains(&(p, q)))
            };
            run.vars.iter().all(agrees)
        });
    }
    Ok(gaps)
}

impl Language {
    pub fn accepts(&self, term: &Term) -> bool {
        let reached = self.automaton.reach(term, None, &|_| None);
        reached.contains(&self.accepting)
    }

    pub fn holds_reducts_of(&self, term: &Term, trs: &Trs, budget: &Budget) -> Checked {
        let is_fit = trs.violation().is_none() && self.automaton.respects_arities();
        ensure(is_fit, MISFIT)?;
        ensure(self.accepts(term), "an automaton does not accept its end")?;
        let is_closed = |rule| gaps(&self.automaton, rule, budget).is_ok_and(|it| it.is_empty());
        ensure(
            trs.rules().iter().all(is_closed),
            "an automaton is not closed under a rule",
        )
    }

    /// Whether some term is in both.
    pub fn meets(&self, other: &Self, budget: &Budget) -> Result<bool, Stop> {
        let shared = self.automaton.shared_states(&other.automaton, budget)?;
        Ok(shared.contains(&(self.accepting, other.accepting)))
    }
}

//! Tree automata completion (Genet 1998): adds transitions until an automaton accepts all reducts of a term.
//! It is exact for ground rules, and otherwise accepts more.

use super::closure::{Language, gaps};
use crate::budget::{Budget, Stop, afford};
use crate::trs::{Automaton, Map, Run, State, Symbol, Term, Transition, Trs};
use smallvec::SmallVec;

#[derive(Default)]
struct Completion {
    automaton: Automaton,
    targets: Map<(Symbol, SmallVec<[State; 2]>), State>,
    /// So many further states may stand for one instance of a part of a right side.
    exact: usize,
    /// After those, all instances of a part share one state. So the completion ends.
    shared: Map<Term, State>,
}

impl Completion {
    /// A state that `term` reaches if its variables have the states of `run`.
    fn state_of(&mut self, term: &Term, run: Option<&Run>) -> Option<State> {
        let Some(symbol) = term.root() else {
            return run?.state_of(term.as_var()?);
        };
        let args = term.args().iter().map(|arg| self.state_of(arg, run));
        let key = (symbol, args.collect::<Option<SmallVec<_>>>()?);
        if let Some(&known) = self.targets.get(&key) {
            return Some(known);
        }
        let target = if term.is_ground() || self.exact > 0 {
            self.exact -= usize::from(!term.is_ground());
            self.automaton.new_state()
        } else {
            let shared = self.shared.entry(term.clone());
            *shared.or_insert_with(|| self.automaton.new_state())
        };
        self.automaton.add(Transition {
            symbol,
            height: 0,
            args: key.1.clone(),
            target,
        });
        self.targets.insert(key, target);
        Some(target)
    }
}

/// A set that holds the reducts of a ground term. The more states are `exact`, the fewer other terms it has.
/// The rules must meet the variable condition.
pub fn reducts(term: &Term, trs: &Trs, exact: usize, budget: &Budget) -> Result<Language, Stop> {
    let mut completion = Completion {
        exact,
        ..Completion::default()
    };
    let accepting = completion.state_of(term, None).ok_or(Stop::TooLarge)?;
    let mut is_closed = false;
    while !std::mem::replace(&mut is_closed, true) {
        for rule in trs.rules() {
            for run in gaps(&completion.automaton, rule, budget)? {
                afford(completion.targets.len(), 256)?;
                let state = completion.state_of(&rule.rhs, Some(&run));
                let state = state.ok_or(Stop::TooLarge)?;
                completion.automaton.link(state, run.target);
                is_closed = false;
            }
        }
    }
    Ok(Language {
        automaton: completion.automaton,
        accepting,
    })
}

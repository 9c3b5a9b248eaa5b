//! Bottom-up tree automata whose transitions may carry a height.

use super::{Map, OrderedSet, Set, Symbol, Term, Var};
use crate::budget::{Budget, NODE_VISIT, Stop, afford};
use smallvec::SmallVec;

pub type State = u32;

/// `symbol`(`args`) → `target`
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Transition {
    pub symbol: Symbol,
    pub height: u32,
    pub args: SmallVec<[State; 2]>,
    pub target: State,
}

#[derive(Clone, Debug, Default)]
pub struct Automaton {
    transitions: OrderedSet<Transition>,
    /// ε-transitions: a term that reaches the first state also reaches the second.
    links: OrderedSet<(State, State)>,
    states: State,
    by_symbol: Map<Symbol, Vec<usize>>,
    by_first: Map<(Symbol, State), Vec<usize>>,
    above: Map<State, Vec<State>>,
}

/// One way for a linear term to reach a state.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Run {
    /// The state of each variable.
    pub vars: SmallVec<[(Var, State); 2]>,
    /// The least height among the transitions that `runs` was asked to count.
    pub height: u32,
    pub target: State,
}

impl Run {
    pub fn state_of(&self, x: Var) -> Option<State> {
        self.vars.iter().find(|var| var.0 == x).map(|var| var.1)
    }
}

impl Automaton {
    pub fn transitions(&self) -> &OrderedSet<Transition> {
        &self.transitions
    }

    pub fn respects_arities(&self) -> bool {
        self.transitions()
            .iter()
            .all(|each| each.args.len() == each.symbol.arity())
    }

    pub fn links(&self) -> &OrderedSet<(State, State)> {
        &self.links
    }

    /// The states are the numbers below this.
    pub fn states(&self) -> State {
        self.states
    }

    pub fn new_state(&mut self) -> State {
        self.states += 1;
        self.states - 1
    }

    pub fn add(&mut self, transition: Transition) {
        let (f, first) = (transition.symbol, transition.args.first().copied());
        let highest = transition
            .args
            .iter()
            .fold(transition.target, |a, &b| a.max(b));
        self.states = self.states.max(highest + 1);
        if let (i, true) = self.transitions.insert_full(transition) {
            self.by_symbol.entry(f).or_default().push(i);
            first.inspect(|&first| self.by_first.entry((f, first)).or_default().push(i));
        }
    }

    pub fn link(&mut self, from: State, to: State) {
        self.states = self.states.max(from.max(to) + 1);
        if from != to && self.links.insert((from, to)) {
            self.above.entry(from).or_default().push(to);
        }
    }

    /// The ε-closure of `states`.
    fn closure(&self, states: impl IntoIterator<Item = State>) -> OrderedSet<State> {
        let (mut all, mut done): (OrderedSet<State>, usize) = (states.into_iter().collect(), 0);
        while let Some(state) = all.get_index(done) {
            all.extend(self.above.get(state).into_iter().flatten());
            done += 1;
        }
        all
    }

    fn listed<'a>(
        &'a self,
        indices: Option<&'a Vec<usize>>,
    ) -> impl Iterator<Item = &'a Transition> {
        indices.into_iter().flatten().map(|&i| &self.transitions[i])
    }

    pub fn of_symbol(&self, f: Symbol) -> impl Iterator<Item = &Transition> {
        self.listed(self.by_symbol.get(&f))
    }

    fn starting_with(&self, f: Symbol, first: State) -> impl Iterator<Item = &Transition> {
        self.listed(self.by_first.get(&(f, first)))
    }

    /// The states that `term` reaches, if each variable has the state that `vars` gives it. With a
    /// `height`, only transitions of that height count.
    pub fn reach(
        &self,
        term: &Term,
        height: Option<u32>,
        vars: &impl Fn(Var) -> Option<State>,
    ) -> OrderedSet<State> {
        let app = match term {
            Term::Var(x) => return self.closure(vars(*x)),
            Term::App(app) => app,
        };
        let args: SmallVec<[_; 2]> = app
            .args
            .iter()
            .map(|arg| self.reach(arg, height, vars))
            .collect();
        let fits = |transition: &&Transition| {
            height.is_none_or(|height| height == transition.height)
                && transition
                    .args
                    .iter()
                    .zip(&args)
                    .all(|(state, reached)| reached.contains(state))
        };
        let target = |transition: &Transition| transition.target;
        match args.first() {
            Some(first) => {
                let candidates = first
                    .iter()
                    .flat_map(|&state| self.starting_with(app.symbol, state));
                self.closure(candidates.filter(fits).map(target))
            }
            None => self.closure(self.of_symbol(app.symbol).filter(fits).map(target)),
        }
    }

    /// All runs of a linear non-variable term, except those that use a link at its root or at a variable,
    /// since what holds for the runs returned follows for those. `counts` selects the subterms whose root
    /// contributes to the height.
    pub fn runs(
        &self,
        term: &Term,
        counts: &impl Fn(&Term) -> bool,
        budget: &Budget,
    ) -> Result<OrderedSet<Run>, Stop> {
        let Some(f) = term.root() else {
            return Ok(OrderedSet::default());
        };
        let mut below: Vec<Map<State, Vec<Run>>> = Vec::new();
        for arg in term.args() {
            let mut by_target: Map<State, Vec<Run>> = Map::default();
            for run in self.runs(arg, counts, budget)? {
                let targets = self.closure([run.target]);
                budget.spend(targets.len(), NODE_VISIT)?;
                targets
                    .iter()
                    .for_each(|&target| by_target.entry(target).or_default().push(run.clone()));
            }
            below.push(by_target);
        }
        let (mut runs, is_counted) = (OrderedSet::default(), counts(term));
        budget.spend(self.of_symbol(f).count(), NODE_VISIT / 4)?;
        for transition in self.of_symbol(f) {
            let is_reached =
                |i: usize| term.args()[i].is_var() || below[i].contains_key(&transition.args[i]);
            if !(0..below.len()).all(is_reached) {
                continue;
            }
            let mut partial = vec![Run {
                vars: SmallVec::new(),
                height: if is_counted {
                    transition.height
                } else {
                    u32::MAX
                },
                target: transition.target,
            }];
            for ((arg, &state), below) in term.args().iter().zip(&transition.args).zip(&below) {
                let Some(parts) = below.get(&state) else {
                    partial
                        .iter_mut()
                        .for_each(|run| run.vars.extend(arg.as_var().map(|x| (x, state))));
                    continue;
                };
                budget.spend(partial.len() * parts.len(), 2 * NODE_VISIT)?;
                afford(
                    partial.len() * parts.len() + runs.len(),
                    4 * size_of::<Run>(),
                )?;
                let joined = |(run, part): (&Run, &Run)| Run {
                    vars: run.vars.iter().chain(&part.vars).copied().collect(),
                    height: run.height.min(part.height),
                    target: run.target,
                };
                let pairs = partial
                    .iter()
                    .flat_map(|run| parts.iter().map(move |part| (run, part)));
                partial = pairs.map(joined).collect();
            }
            runs.extend(partial);
        }
        Ok(runs)
    }

    /// The pairs of a state of this automaton and one of `other` that some ground term reaches.
    pub fn shared_states(
        &self,
        other: &Self,
        budget: &Budget,
    ) -> Result<OrderedSet<(State, State)>, Stop> {
        let readers = |automaton: &Self| {
            let mut readers = vec![Vec::new(); automaton.states as usize];
            for (index, each) in automaton.transitions.iter().enumerate() {
                for (i, &state) in each.args.iter().enumerate() {
                    readers[state as usize].push((each.symbol, i, index));
                }
            }
            readers
        };
        let (own_readers, other_readers) = (readers(self), readers(other));
        budget.spend(
            self.transitions.len() + other.transitions.len(),
            2 * NODE_VISIT,
        )?;
        let constants = self.transitions.iter().filter(|it| it.args.is_empty());
        let mut shared: OrderedSet<_> = constants
            .flat_map(|own| {
                other
                    .of_symbol(own.symbol)
                    .map(|it| (own.target, it.target))
            })
            .collect();
        let mut done = 0;
        while let Some(&(p, q)) = shared.get_index(done) {
            let (left, right) = (&own_readers[p as usize], &other_readers[q as usize]);
            budget.spend(16 + left.len() * right.len(), NODE_VISIT / 4)?;
            afford(shared.len(), 32)?;
            shared.extend(self.above.get(&p).into_iter().flatten().map(|&p| (p, q)));
            shared.extend(other.above.get(&q).into_iter().flatten().map(|&q| (p, q)));
            for &(f, i, own) in left {
                for &(.., partner) in right.iter().filter(|it| (it.0, it.1) == (f, i)) {
                    let (own, partner) = (&self.transitions[own], &other.transitions[partner]);
                    let mut args = own.args.iter().zip(&partner.args);
                    if args.all(|(&p, &q)| shared.contains(&(p, q))) {
                        shared.insert((own.target, partner.target));
                    }
                }
            }
            done += 1;
        }
        Ok(shared)
    }

    /// For each state that some ground term reaches without links, such a term of least depth.
    pub fn examples(&self) -> Map<State, Term> {
        let mut examples: Map<State, Term> = Map::default();
        loop {
            let mut taken = Set::default();
            let example = |transition: &Transition| {
                let args: Option<Vec<Term>> = transition
                    .args
                    .iter()
                    .map(|state| examples.get(state).cloned())
                    .collect();
                let is_new = !examples.contains_key(&transition.target)
                    && args.is_some()
                    && taken.insert(transition.target);
                Some((
                    transition.target,
                    Term::app(transition.symbol, args.filter(|_| is_new)?),
                ))
            };
            let new: Vec<_> = self.transitions.iter().filter_map(example).collect();
            if new.is_empty() {
                return examples;
            }
            examples.extend(new);
        }
    }
}

//! The marked system by its definition. There is nothing to search for.

use super::{Extension, Labels, SCOPE};
use crate::budget::{Budget, NODE_VISIT, Stop};
use crate::problem::{Problem, Scope};
use crate::techniques::{Check, Checked, Rejection, UNFINISHED, context_sensitive, ensure};
use crate::trs::{Bank, Matcher, OrderedSet, ReplacementMap, Rule, Symbol, Term, Trs, Var, tuples};

const MAX_MATCHER: usize = 5_000;
const MAX_RULES: usize = 1_500;

struct Builder<'a> {
    trs: &'a Trs,
    labels: Labels,
    matcher: Matcher,
    /// A fresh symbol that stands for the context above a whole term, and for any symbol outside the rules.
    top: Symbol,
    map: ReplacementMap,
    rules: OrderedSet<Rule>,
    budget: &'a Budget,
}

/// A labelled term with its state in the matcher.
type Labelled = (Term, usize);

impl Builder<'_> {
    fn apply(&mut self, f: Symbol, args: Vec<Labelled>) -> Labelled {
        let (args, states): (Vec<Term>, Vec<usize>) = args.into_iter().unzip();
        let is_redex = self.matcher.redexes(f, &states).next().is_some();
        let symbol = match self.labels {
            Labels::Marks if is_redex => f.with_values(&[1]),
            Labels::Marks => f,
            Labels::Shapes => f.with_values(&states),
        };
        self.map.0.extend(is_redex.then(|| (symbol, Vec::new())));
        (Term::app(symbol, args), self.matcher.step(f, &states))
    }

    fn label(&mut self, term: &Term, state: &impl Fn(Var) -> usize) -> Labelled {
        match term {
            Term::Var(x) => (term.clone(), state(*x)),
            Term::App(app) => {
                let args = app.args.iter().map(|arg| self.label(arg, state)).collect();
                self.apply(app.symbol, args)
            }
        }
    }

    /// Adds the rule if both sides have the same state, and otherwise its extensions by one symbol of
    /// context. This terminates, because a state depends only on a bounded depth of the term.
    fn extend(&mut self, sides: [Labelled; 2], vars: usize) -> Result<(), Stop> {
        self.budget
            .spend(sides[0].0.size() + sides[1].0.size(), 4 * NODE_VISIT)?;
        if sides[0].1 == sides[1].1 {
            let rule = Rule::new(sides[0].0.clone(), sides[1].0.clone());
            self.rules
                .insert(rule.instance(&self.trs.name_vars(rule.vars())));
            return if self.rules.len() > MAX_RULES {
                Err(Stop::TooLarge)
            } else {
                Ok(())
            };
        }
        let symbols = self.trs.signature().iter().copied().chain([self.top]);
        for (f, hole) in symbols.flat_map(|f| (0..f.arity()).map(move |hole| (f, hole))) {
            for states in tuples(self.matcher.states(), f.arity() - 1) {
                let beside = states
                    .iter()
                    .zip(vars..)
                    .map(|(&state, i)| (Term::Var(Var::numbered(Bank::Fresh, i)), state));
                let longer = sides.clone().map(|side| {
                    let mut args: Vec<Labelled> = beside.clone().collect();
                    args.insert(hole, side);
                    self.apply(f, args)
                });
                // An extension with a redex at its root is skipped, since the step below it is not outermost.
                if longer[0]
                    .0
                    .root()
                    .is_some_and(|root| self.map.is_active(root, hole))
                {
                    self.extend(longer, vars + states.len())?;
                }
            }
        }
        Ok(())
    }
}

impl Extension {
    pub fn of(trs: &Trs, labels: Labels, budget: &Budget) -> Result<Self, Stop> {
        let mut matcher = Matcher::new(
            trs.rules()
                .iter()
                .map(|rule| &rule.lhs)
                .filter(|lhs| lhs.is_linear()),
        );
        matcher
            .complete(trs.signature(), MAX_MATCHER)
            .ok_or(Stop::TooLarge)?;
        let (map, rules) = Default::default();
        let mut builder = Builder {
            trs,
            labels,
            matcher,
            top: trs.fresh_symbol("top", 1),
            map,
            rules,
            budget,
        };
        for rule in trs.rules() {
            let vars = rule.lhs.var_set();
            for states in tuples(builder.matcher.states(), vars.len()) {
                let state = |x: Var| vars.get_index_of(&x).map_or(0, |i| states[i]);
                let sides = [&rule.lhs, &rule.rhs].map(|side| builder.label(side, &state));
                builder.extend(sides, 0)?;
            }
        }
        Ok(Self {
            labels,
            rules: builder.rules.into_iter().collect(),
            map: builder.map,
        })
    }
}

impl Check for Extension {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, _: &Problem) -> Result<Vec<Problem>, Rejection> {
        Ok(vec![context_sensitive(&self.rules, &self.map)])
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Checked {
        let required = Self::of(problem.trs(), self.labels, budget).map_err(|_| UNFINISHED)?;
        ensure(
            required.rules == self.rules && required.map == self.map,
            "these are not the marked rules",
        )
    }
}

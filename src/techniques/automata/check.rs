//! Checks that the automaton is closed under the rules and, by its product with a `Matcher`, that it
//! accepts no normal form.

use super::{Regular, SCOPE};
use crate::budget::Budget;
use crate::problem::{Question, Scope};
use crate::techniques::{Checked, MISFIT, Replay, ensure};
use crate::trs::{Matcher, OrderedSet, Rule, Run, State, Transition};

impl Regular {
    fn is_closed(&self) -> bool {
        self.rules.iter().all(|rule| {
            let runs = self
                .automaton
                .runs(&rule.lhs, &|_| true, &Budget::unlimited());
            let follows = |run: &Run| {
                self.automaton
                    .reach(&rule.rhs, None, &|x| run.state_of(x))
                    .contains(&run.target)
            };
            runs.is_ok_and(|runs| runs.iter().all(follows))
        })
    }

    fn accepts_normal_form(&self) -> bool {
        let mut matcher = Matcher::new(self.rules.iter().map(|rule| &rule.lhs));
        // The pairs of states that some normal form reaches in both automata.
        let (mut normal, mut known): (OrderedSet<(State, usize)>, _) =
            (OrderedSet::default(), None);
        while known.replace(normal.len()) != Some(normal.len()) {
            for Transition {
                symbol,
                args,
                target,
                ..
            } in self.automaton.transitions()
            {
                let extended = |lists: Vec<Vec<usize>>, &arg: &State| {
                    let partners = || normal.iter().filter(move |pair| pair.0 == arg);
                    lists
                        .iter()
                        .flat_map(|list| {
                            partners().map(move |pair| [&list[..], &[pair.1]].concat())
                        })
                        .collect()
                };
                for list in args.iter().fold(vec![Vec::new()], extended) {
                    if matcher.redexes(*symbol, &list).next().is_none() {
                        normal.insert((*target, matcher.step(*symbol, &list)));
                    }
                }
            }
        }
        normal.iter().any(|(state, _)| *state == self.accepting)
    }
}

impl Replay for Regular {
    const SCOPE: Scope = SCOPE;

    fn replay(&self, question: &Question) -> Checked {
        let is_fit = |rule: &Rule| {
            question.trs.rules().contains(rule)
                && rule.lhs.is_linear()
                && !rule.violates_variable_condition()
        };
        ensure(
            self.rules.iter().all(is_fit)
                && self.automaton.links().is_empty()
                && self.automaton.respects_arities(),
            MISFIT,
        )?;
        ensure(
            self.automaton.examples().contains_key(&self.accepting),
            "the automaton accepts no term",
        )?;
        ensure(self.is_closed(), "the automaton is not closed under a rule")?;
        ensure(
            !self.accepts_normal_form(),
            "the automaton accepts a normal form",
        )?;
        ensure(
            self.round.follows(&question.trs),
            "a step that is shown is no rewrite step",
        )
    }
}

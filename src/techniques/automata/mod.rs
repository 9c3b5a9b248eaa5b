//! Non-termination by a tree automaton (Endrullis and Zantema): it accepts some term, every term that it
//! accepts has a redex, and it accepts every reduct of such a term.
//!
//! So there is an infinite rewrite sequence, even if there is no loop. The automaton may use a subset of
//! the rules.

mod search;
#[cfg(test)]
mod tests;

pub use search::Search;

use crate::budget::Budget;
use crate::cpf::{Cpf, Xml};
use crate::document::{Phrase, Witness, phrase, transition_table};
use crate::problem::{Form, Question, QuestionKind, Scope};
use crate::techniques::{CertifyDisproof, Checked, Exhibit, MISFIT, Replay, ensure};
use crate::text::count;
use crate::trs::{Automaton, Matcher, OrderedSet, Rule, Run, Sequence, State, Transition};

/// Only full rewriting: a strategy could forbid these steps in favour of a rule that is left out.
const SCOPE: Scope = Scope::termination(&[(Form::System, &[QuestionKind::Full])]);

#[derive(Clone, Debug)]
pub struct Regular {
    automaton: Automaton,
    accepting: State,
    rules: Vec<Rule>,
    /// The first steps from an accepted term, for display.
    round: Sequence,
}

impl CertifyDisproof for Regular {
    fn certify(&self, question: &Question, cpf: &mut Cpf) {
        cpf.element("ruleRemoval", |cpf| {
            cpf.change("trs", question.trs.rules(), |rule| {
                self.rules.contains(rule)
            });
            cpf.nested(&["trsNonterminationProof", "notWNTreeAutomaton"], |cpf| {
                cpf.closed_automaton(&self.automaton, &[self.accepting], false)
            });
        });
    }
}

impl Exhibit for Regular {
    fn summary(&self) -> Phrase {
        format!(
            "{} accept no normal form",
            count(self.automaton.states() as usize, "state")
        )
        .into()
    }

    fn witness(&self) -> Option<Witness<'_>> {
        let reason = phrase![
            format!(
                "These are the first steps from a term that the automaton accepts in state {}. Every such term has a redex of ",
                self.accepting
            ),
            Phrase::rules(&self.rules),
            ", and stays accepted when that is contracted. So the steps never end."
        ];
        Some(Witness {
            round: &self.round,
            position: &[],
            repeats: false,
            cause: None,
            reason,
            parameters: vec![transition_table(&self.automaton)],
        })
    }
}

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

/// Checks that the automaton is closed under the rules and, by its product with a `Matcher`, that it
/// accepts no normal form.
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

//! Non-termination by a tree automaton (Endrullis and Zantema): it accepts some term, every term that it
//! accepts has a redex, and it accepts every reduct of such a term.
//!
//! So there is an infinite rewrite sequence, even if there is no loop. The automaton may use a subset of
//! the rules.

mod check;
mod search;
#[cfg(test)]
mod tests;

pub use search::Search;

use crate::cpf::{Cpf, Xml};
use crate::document::{Phrase, Witness, phrase, transition_table};
use crate::problem::{Form, Question, QuestionKind, Scope};
use crate::techniques::{CertifyDisproof, Exhibit};
use crate::text::count;
use crate::trs::{Automaton, Rule, Sequence, State};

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

    fn witness(&self) -> Witness<'_> {
        let reason = phrase![
            format!(
                "These are the first steps from a term that the automaton accepts in state {}. Every such term has a redex of ",
                self.accepting
            ),
            Phrase::rules(&self.rules),
            ", and stays accepted when that is contracted. So the steps never end."
        ];
        Witness {
            round: &self.round,
            position: &[],
            repeats: false,
            cause: None,
            reason,
            parameters: vec![transition_table(&self.automaton, false)],
        }
    }
}

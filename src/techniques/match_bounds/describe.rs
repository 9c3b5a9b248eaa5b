//! The bound, and the automaton that shows it.

use super::{Bounds, Start, needs_roof};
use crate::document::{Block, Change, Description, Phrase, transition_table};
use crate::problem::Problem;
use crate::techniques::Describe;
use crate::text::count;

impl Describe for Bounds {
    fn change(&self) -> Change<'_> {
        Change::None
    }

    fn summary(&self) -> Phrase {
        format!("heights stay at most {}", self.height()).into()
    }

    fn description(&self, problem: &Problem) -> Description {
        let starts = match self.start {
            Start::AllTerms => "State 0 accepts every term of height 0",
            Start::ForwardClosures => {
                "Read from state 0 at its end, every right side of a forward closure is accepted"
            }
        };
        let read = if needs_roof(problem.trs()) {
            "of its roof, the symbols above all variables that it keeps"
        } else {
            "that it reads"
        };
        let links = match self.automaton.links().is_empty() {
            true => "",
            false => " A row with a state alone is a move that reads no symbol.",
        };
        let sentences = format!(
            "The bound is {}. A step writes symbols one higher than the lowest {read}. {starts}, and these {} accept whatever such a term becomes.{links}",
            self.height(),
            count(self.automaton.states() as usize, "state"),
        );
        Description {
            title: "Automaton",
            parameters: vec![
                Block::Prose(sentences.into()),
                transition_table(&self.automaton, true),
            ],
            rationale: Some(
                "Each step replaces a symbol by symbols of greater height, which cannot go on for ever if heights are bounded.",
            ),
        }
    }
}

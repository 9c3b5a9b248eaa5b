//! What only a proof about confluence has: forks, and subproblems with another goal.

use super::narrator::{Narrator, parameters};
use super::{Part, Rank, sequence};
use crate::document::{Fork, phrase};
use crate::proof::{NodeId, State};
use crate::text::count;

impl Narrator<'_> {
    pub fn fork(&self, fork: Fork) -> Vec<Part> {
        let mut sides = Vec::new();
        for (side, name) in fork.sides.iter().zip(["One way", "The other way"]) {
            let heading = format!("{name}, in {}", count(side.steps.len(), "step"));
            let steps = vec![self.steps(side, None)];
            sides.push(Part::section(Rank::Remark, None, heading, steps));
        }
        sides.extend(self.is_full().then(|| Part::paragraph(sequence::LEGEND)));
        let heading = phrase!["A fork from ", fork.peak()];
        let mut parts = vec![
            Part::section(Rank::Problem, Some(State::Loops), heading, sides),
            Part::Paragraph(fork.reason),
        ];
        parts.extend(parameters(&fork.parameters));
        parts
    }

    /// Says what is to be proved of the system of a node, if a step for confluence has left it.
    pub fn subgoal(&self, node: NodeId) -> Option<Vec<Part>> {
        let nodes = &self.proof.nodes;
        let [own, above] = [node, nodes[node].parent?].map(|id| nodes[id].problem.question());
        above.goal().includes_confluence().then_some(())?;
        let (heading, parts) = match own.trs.rules() == above.trs.rules() {
            true => ("the same rules.", Vec::new()),
            false => ("these rules", self.system(node, Rank::Remark)),
        };
        let heading = format!("To be proved, {} of {heading}", own.property());
        Some(vec![Part::section(Rank::Topic, None, heading, parts)])
    }
}

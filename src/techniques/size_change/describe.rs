use super::SizeChange;
use super::definition::SizeChangeGraph;
use crate::document::{Change, Description, Effect, Phrase, Sign, phrase};
use crate::problem::Problem;
use crate::techniques::Describe;
use crate::trs::{Relation, Rule};

impl Describe for SizeChange {
    fn change(&self) -> Change<'_> {
        Change::None
    }

    fn summary(&self) -> Phrase {
        "every cycle shrinks an argument".into()
    }

    fn description(&self, _: &Problem) -> Description {
        Description::of_rationale(
            "Along every infinite path of the graph, some argument becomes a proper subterm infinitely often.",
        )
    }

    fn effect(&self, pair: &Rule) -> Option<Effect> {
        let edge = |(i, relation, j): (usize, Relation, usize)| {
            let sign = if relation == Relation::Strict {
                Sign::Superterm
            } else {
                Sign::Equal
            };
            phrase![(i + 1).to_string(), sign, (j + 1).to_string()]
        };
        let edges: Vec<Phrase> = SizeChangeGraph::of(Some(pair).filter(|pair| pair.is_pair())?)
            .edges()
            .map(edge)
            .collect();
        let note = match edges.is_empty() {
            true => "no argument is kept".into(),
            false => phrase!["arguments ", Phrase::join(edges, ", ")],
        };
        Some(Effect {
            note,
            ..Effect::default()
        })
    }
}

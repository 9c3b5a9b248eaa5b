//! The dependency graph that the selected SCC is a component of.

use crate::export::Row;
use crate::export::picture::Split;
use crate::proof::NodeId;
use crate::trs::Rule;
use crate::tui::analysis::Analysis;

pub struct ShownGraph {
    /// The node of the proof whose pairs are the graph's vertices.
    pub node: NodeId,
    /// Each pair's index, with the node of its SCC, in topological order.
    pub order: Vec<(usize, Option<NodeId>)>,
    pub selected: Option<NodeId>,
    pub first_selected: usize,
}

impl ShownGraph {
    pub fn new(analysis: &Analysis, row: &Row) -> Option<Self> {
        let proof = analysis.proof();
        let (split, selected) = match Split::around(proof, row.node) {
            Some(split) => (split, Some(row.node)),
            None => {
                // A row that stands for no single attempt shows the graph of its system.
                let own = |other: &&Row| other.node == row.node;
                let mut rows = [row]
                    .into_iter()
                    .chain(analysis.outline.rows.iter().filter(own));
                let attempt = rows.find_map(|row| row.attempt(proof));
                let below = || Split::of(proof, *attempt?.applied()?.1.first()?);
                (Split::of(proof, row.node).or_else(below)?, None)
            }
        };
        let order: Vec<_> = split
            .components()
            .flat_map(|(pairs, scc)| pairs.iter().map(move |&pair| (pair, scc)))
            .collect();
        let first_selected = order
            .iter()
            .position(|&(_, scc)| scc.is_some() && (selected.is_none() || scc == selected))
            .unwrap_or(0);
        Some(Self {
            node: split.node,
            order,
            selected,
            first_selected,
        })
    }

    pub fn pair<'a>(&self, analysis: &'a Analysis, index: usize) -> Option<&'a Rule> {
        analysis.pairs(self.node).get(self.order.get(index)?.0)
    }
}

//! The dependency graph for Graphviz.

use super::text::Page;
use super::wording;
use super::{Outline, RowKind};
use crate::document::Change;
use crate::proof::{Node, NodeId, Proof};
use crate::text::clipped;
use crate::trs::{OrderedSet, Rule};

/// Graphviz gives up long before this.
const MAX_EDGES: usize = 200_000;

/// Graphviz reads HTML entities in plain labels too.
fn quoted(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
    )
}

pub fn graph<'a>(proof: &'a Proof) -> Result<String, String> {
    let outline = Outline::new(proof, true);
    let mut page = Page::default();
    page.line(0, "digraph dependency_graph {");
    page.line(1, "node [shape=box, style=rounded, fontname=monospace];");
    let split = |(id, node): (NodeId, &'a Node)| match node.attempts.first()?.applied()?.0.change()
    {
        Change::Split(graph, _) => Some((id, node.problem.pairs(), graph)),
        _ => None,
    };
    if let Some((id, pairs, graph)) = proof.nodes.iter().enumerate().find_map(split) {
        let numbered: OrderedSet<&Rule> = pairs.iter().collect();
        for (i, pair) in pairs.iter().enumerate() {
            page.line(
                1,
                format_args!(
                    "{} [label={}];",
                    i + 1,
                    quoted(&format!("({}) {}", i + 1, clipped(pair, 200)))
                ),
            );
        }
        for row in outline
            .rows
            .iter()
            .filter(|row| row.kind == RowKind::Scc && proof.nodes[row.node].parent == Some(id))
        {
            page.line(1, format_args!("subgraph cluster_{} {{", row.scc));
            page.line(
                2,
                format_args!(
                    "label={};",
                    quoted(&format!("SCC {}: {}", row.scc, wording::state(row.state)))
                ),
            );
            let members = proof.nodes[row.node]
                .problem
                .pairs()
                .iter()
                .filter_map(|pair| numbered.get_index_of(pair));
            members.for_each(|i| page.line(2, format_args!("{};", i + 1)));
            page.line(1, "}");
        }
        let mut edges =
            (0..pairs.len()).flat_map(|from| graph.successors(from).map(move |to| (from, to)));
        edges
            .by_ref()
            .take(MAX_EDGES)
            .for_each(|(from, to)| page.line(1, format_args!("{} -> {};", from + 1, to + 1)));
        if edges.next().is_some() {
            return Err(format!(
                "the graph has more than the limit of {MAX_EDGES} edges"
            ));
        }
    }
    page.line(0, "}");
    Ok(page.0)
}

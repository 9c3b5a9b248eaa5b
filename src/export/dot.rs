//! The dependency graph for Graphviz.

use super::text::Page;
use super::wording;
use super::{Outline, RowKind};
use crate::document::Change;
use crate::proof::{Node, NodeId};
use crate::prover::Conclusion;
use crate::text::clipped;
use crate::trs::Rule;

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

/// The first graph that the explorer shows, with its numbers.
pub fn graph<'a>(conclusion: &'a Conclusion) -> Result<String, String> {
    let proof = &conclusion.proof;
    let outline = Outline::new(proof, true);
    let mut page = Page::default();
    page.line(0, "digraph dependency_graph {");
    page.line(1, "node [shape=box, style=rounded, fontname=monospace];");
    if let Some(sentence) = wording::lack_of_certificate(conclusion) {
        page.line(1, format_args!("label={};", quoted(&sentence)));
    }
    let number = |pair: &Rule| Some(outline.pairs.get_index_of(pair)? + 1);
    let split = |(id, node): (NodeId, &'a Node)| match node.attempts.first()?.applied()?.0.change()
    {
        Change::Split(graph, _) => {
            let pairs = node.problem.pairs();
            let numbers: Vec<usize> = pairs.iter().map(number).collect::<Option<_>>()?;
            Some((id, pairs, numbers, graph))
        }
        _ => None,
    };
    if let Some((id, pairs, numbers, graph)) = proof.nodes.iter().enumerate().find_map(split) {
        for (n, pair) in numbers.iter().zip(pairs) {
            page.line(
                1,
                format_args!(
                    "{n} [label={}];",
                    quoted(&format!("({n}) {}", clipped(pair, 200)))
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
                .filter_map(number);
            members.for_each(|n| page.line(2, format_args!("{n};")));
            page.line(1, "}");
        }
        let mut edges =
            (0..pairs.len()).flat_map(|from| graph.successors(from).map(move |to| (from, to)));
        edges.by_ref().take(MAX_EDGES).for_each(|(from, to)| {
            page.line(1, format_args!("{} -> {};", numbers[from], numbers[to]))
        });
        if edges.next().is_some() {
            return Err(format!(
                "the graph has more than the limit of {MAX_EDGES} edges"
            ));
        }
    }
    page.line(0, "}");
    Ok(page.0)
}

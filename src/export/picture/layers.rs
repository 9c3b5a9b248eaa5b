//! Puts the nodes of a graph into layers that run from left to right.
//!
//! A graph without cycles is layered by longest paths, so that every arrow points right. One with
//! cycles is layered breadth first, from each set of successors in turn, and the drawing with the fewest
//! rows and crossings is kept. That puts the pairs of one function into one layer, where they can share their lines.

use super::route::{self, Edge, Node};
use super::{Picture, Size};
use crate::trs::OrderedSet;
use petgraph::algo::toposort;
use petgraph::graph::DiGraph;
use petgraph::unionfind::UnionFind;
use std::collections::VecDeque;

/// How many choices of the first layer are tried on a graph with cycles.
const STARTS: usize = 6;
/// A drawing with more crossings than this for each node is rejected as unreadable.
const CROSSINGS_PER_NODE: usize = 2;

/// Draws a graph, with its unconnected parts side by side. `None` if it is too large or has too many crossings.
pub fn arrange(nodes: &[Node], edges: &[Edge], room: Size) -> Option<Picture> {
    let mut parts = UnionFind::new(nodes.len());
    for edge in edges {
        parts.union(edge.from, edge.to);
    }
    let part_of = parts.into_labeling();
    let part = |label: &usize| {
        let own: OrderedSet<usize> = (0..nodes.len()).filter(|&i| part_of[i] == *label).collect();
        let renumbered = |edge: &Edge| {
            Some(Edge {
                from: own.get_index_of(&edge.from)?,
                to: own.get_index_of(&edge.to)?,
                ..*edge
            })
        };
        let edges: Vec<Edge> = edges.iter().filter_map(renumbered).collect();
        let nodes: Vec<&Node> = own.iter().map(|&i| &nodes[i]).collect();
        connected(&nodes, &edges, room)
    };
    let labels: OrderedSet<usize> = part_of.iter().copied().collect();
    let parts: Vec<Picture> = labels.iter().map(part).collect::<Option<_>>()?;
    Some(Picture::wrapped(parts, 2, room.width)).filter(|picture| picture.fits(room))
}

fn connected(nodes: &[&Node], edges: &[Edge], room: Size) -> Option<Picture> {
    let mut successors = vec![Vec::new(); nodes.len()];
    edges
        .iter()
        .for_each(|edge| successors[edge.from].push(edge.to));
    let layerings = match by_longest_paths(&successors) {
        Some(layers) => vec![layers],
        None => {
            // A caption must follow the node that its arrow leaves, so it is never in the first layer.
            let starts: OrderedSet<&Vec<usize>> = successors
                .iter()
                .filter(|next| next.first().is_some_and(|&i| !nodes[i].is_caption))
                .collect();
            let mut starts: Vec<&Vec<usize>> = starts.into_iter().collect();
            starts.sort_by_key(|start| start.iter().min().copied());
            let starts = starts.into_iter().take(STARTS);
            starts
                .map(|start| breadth_first(&successors, start))
                .collect()
        }
    };
    let drawings = layerings
        .iter()
        .map(|layers| route::draw(nodes, edges, layers));
    drawings
        .filter(|(picture, crossings)| {
            picture.fits(room) && *crossings <= CROSSINGS_PER_NODE * nodes.len()
        })
        .min_by_key(|(picture, crossings)| picture.size.height + crossings)
        .map(|(picture, _)| picture)
}

fn by_longest_paths(successors: &[Vec<usize>]) -> Option<Vec<usize>> {
    let edges = (0..)
        .zip(successors)
        .flat_map(|(from, next)| next.iter().map(move |&to| (from, to as u32)));
    let mut layers = vec![0; successors.len()];
    for from in toposort(&DiGraph::<(), ()>::from_edges(edges), None).ok()? {
        for &to in &successors[from.index()] {
            layers[to] = layers[to].max(layers[from.index()] + 1);
        }
    }
    Some(layers)
}

/// Nodes that `start` does not lead to go into the first layer too.
fn breadth_first(successors: &[Vec<usize>], start: &[usize]) -> Vec<usize> {
    let mut layers = vec![None; successors.len()];
    let mut queue: VecDeque<(usize, usize)> = start.iter().map(|&node| (node, 0)).collect();
    while let Some((node, layer)) = queue.pop_front() {
        if layers[node].is_none() {
            layers[node] = Some(layer);
            queue.extend(successors[node].iter().map(|&next| (next, layer + 1)));
        }
    }
    layers.into_iter().map(Option::unwrap_or_default).collect()
}

//! A perfect discrimination tree (McCune 1992): finds a rule that matches a term, and lets rules come and go.

use super::FactId;
use super::flat::{Cell, Head, subterm};
use smallvec::SmallVec;

#[derive(Clone, Default)]
struct Node {
    edges: SmallVec<[(Head, u32); 3]>,
    /// A node with a rule has no edges, since no term is a prefix of another.
    rule: Option<FactId>,
}

/// Node n is the root for symbol n.
pub struct Index {
    nodes: Vec<Node>,
    free: Vec<u32>,
}

/// What a retrieval leaves behind.
#[derive(Default)]
pub struct Retrieval {
    /// For each variable of the rule that was found, the index of its instance.
    pub bound: Vec<usize>,
    /// The nodes that were visited, in all retrievals so far.
    pub visits: usize,
}

impl Index {
    pub fn new(symbols: usize) -> Self {
        Self {
            nodes: vec![Node::default(); symbols],
            free: Vec::new(),
        }
    }

    fn child(&self, node: usize, head: Head) -> Option<usize> {
        let mut edges = self.nodes[node].edges.iter();
        edges.find(|it| it.0 == head).map(|it| it.1 as usize)
    }

    /// Replaces any rule with the same left side. That must be no variable, and be `numbered`.
    pub fn insert(&mut self, lhs: &[Cell], rule: FactId) {
        let mut node = lhs[lhs.len() - 1].head as usize;
        for cell in lhs.iter().rev().skip(1) {
            node = self.child(node, cell.head).unwrap_or_else(|| {
                let child = self.free.pop().unwrap_or_else(|| {
                    self.nodes.push(Node::default());
                    self.nodes.len() as u32 - 1
                });
                self.nodes[node].edges.push((cell.head, child));
                child as usize
            });
        }
        self.nodes[node].rule = Some(rule);
    }

    pub fn remove(&mut self, lhs: &[Cell]) {
        let mut path = vec![lhs[lhs.len() - 1].head as usize];
        for cell in lhs.iter().rev().skip(1) {
            let Some(child) = self.child(path[path.len() - 1], cell.head) else {
                return;
            };
            path.push(child);
        }
        self.nodes[path[path.len() - 1]].rule = None;
        for edge in path.windows(2).rev() {
            if !self.nodes[edge[1]].edges.is_empty() {
                break;
            }
            self.nodes[edge[0]]
                .edges
                .retain(|it| it.1 as usize != edge[1]);
            self.free.push(edge[1] as u32);
        }
    }

    /// A rule whose left side matches the subterm of `term` at `at`.
    pub fn find(&self, term: &[Cell], at: usize, retrieval: &mut Retrieval) -> Option<FactId> {
        let root = usize::try_from(term[at].head).ok()?;
        retrieval.bound.clear();
        self.descend(root, term, at, retrieval)
    }

    /// The cells before `end` are still to be matched.
    fn descend(
        &self,
        node: usize,
        term: &[Cell],
        end: usize,
        retrieval: &mut Retrieval,
    ) -> Option<FactId> {
        retrieval.visits += 1;
        let Node { edges, rule } = &self.nodes[node];
        if edges.is_empty() {
            return *rule;
        }
        let cell = term[end - 1];
        let rest = end - cell.size as usize;
        for &(head, child) in edges {
            let (child, known) = (child as usize, retrieval.bound.len());
            let found = if head >= 0 {
                if head != cell.head {
                    continue;
                }
                self.descend(child, term, end - 1, retrieval)
            } else if !head as usize == known {
                retrieval.bound.push(end - 1);
                self.descend(child, term, rest, retrieval)
            } else if subterm(term, retrieval.bound[!head as usize]) == &term[rest..end] {
                self.descend(child, term, rest, retrieval)
            } else {
                continue;
            };
            if found.is_some() {
                return found;
            }
            retrieval.bound.truncate(known);
        }
        None
    }
}

//! A discrimination tree: finds the few stored terms that could unify with a query.

use super::{Symbol, Term};
use smallvec::SmallVec;

/// Terms are told apart by this many symbols in pre-order.
const KEY_LENGTH: usize = 24;

#[derive(Default)]
struct Node {
    /// `None` stands for any variable.
    children: SmallVec<[(Option<Symbol>, u32); 2]>,
    entries: SmallVec<[u32; 2]>,
}

pub struct Index {
    nodes: Vec<Node>,
    /// The first level is hashed, because it has an edge for every defined symbol.
    roots: super::Map<Option<Symbol>, u32>,
    len: usize,
}

pub type Candidates = SmallVec<[usize; 8]>;

impl Index {
    pub fn new<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Self {
        let mut index = Index {
            nodes: Vec::new(),
            roots: Default::default(),
            len: 0,
        };
        terms.into_iter().for_each(|term| index.push(term));
        index
    }

    fn push(&mut self, term: &Term) {
        let nodes = &mut self.nodes;
        let add = |nodes: &mut Vec<Node>| {
            nodes.push(Node::default());
            nodes.len() as u32 - 1
        };
        let mut at = *self.roots.entry(term.root()).or_insert_with(|| add(nodes)) as usize;
        for key in term.subterms().skip(1).take(KEY_LENGTH).map(Term::root) {
            let known = nodes[at]
                .children
                .iter()
                .find(|(k, _)| *k == key)
                .map(|edge| edge.1);
            at = known.unwrap_or_else(|| {
                let child = add(nodes);
                nodes[at].children.push((key, child));
                child
            }) as usize;
        }
        nodes[at].entries.push(self.len as u32);
        self.len += 1;
    }

    /// The indices of stored terms, ascending. They include all terms that unify with `query`.
    pub fn candidates(&self, query: &Term) -> Candidates {
        let mut found = Candidates::new();
        if query.is_var() {
            return (0..self.len).collect();
        }
        if let Some(&node) = self.roots.get(&None) {
            self.collect(node, &mut SmallVec::new(), 0, &mut found);
        }
        if let Some(&node) = self.roots.get(&query.root()) {
            self.collect(
                node,
                &mut query.args().iter().rev().collect(),
                0,
                &mut found,
            );
        }
        found.sort_unstable();
        found
    }

    /// The indices of stored terms, ascending. They include all terms that match `query`, apart from variables.
    pub fn generalisations(&self, query: &Term) -> Candidates {
        let mut found = Candidates::new();
        if let Some(&node) = self.roots.get(&query.root()).filter(|_| !query.is_var()) {
            self.follow(node, &mut query.args().iter().rev().collect(), &mut found);
        }
        found.sort_unstable();
        found
    }

    fn follow(&self, node: u32, pending: &mut SmallVec<[&Term; 16]>, found: &mut Candidates) {
        let node = &self.nodes[node as usize];
        found.extend(node.entries.iter().map(|&entry| entry as usize));
        let Some(term) = pending.pop() else { return };
        for &(key, child) in &node.children {
            if key.is_none() || key == term.root() {
                let before = pending.len();
                pending.extend(term.args().iter().rev().filter(|_| key.is_some()));
                self.follow(child, pending, found);
                pending.truncate(before);
            }
        }
        pending.push(term);
    }

    /// `pending` is the rest of the query, last term first. Before it, `skip` stored terms are
    /// passed over because a variable of the query covers them.
    fn collect(
        &self,
        node: u32,
        pending: &mut SmallVec<[&Term; 16]>,
        skip: usize,
        found: &mut Candidates,
    ) {
        let node = &self.nodes[node as usize];
        found.extend(node.entries.iter().map(|&entry| entry as usize));
        let next = if skip == 0 { pending.pop() } else { None };
        for &(key, child) in &node.children {
            let arity = key.map_or(0, Symbol::arity);
            match next {
                Some(term @ Term::App(_)) if key == term.root() => {
                    let before = pending.len();
                    pending.extend(term.args().iter().rev());
                    self.collect(child, pending, 0, found);
                    pending.truncate(before);
                }
                Some(Term::App(_)) if key.is_some() => {}
                _ => self.collect(child, pending, skip.saturating_sub(1) + arity, found),
            }
        }
        pending.extend(next);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{arbitrary_term, seeded};
    use crate::trs::{fits, matching};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(300))]
        #[test]
        fn no_unifiable_or_matching_term_is_missed(stored in prop::collection::vec(arbitrary_term(5), 0..12), query in arbitrary_term(5)) {
            let found = Index::new(&stored).candidates(&query);
            for (i, term) in stored.iter().enumerate() {
                prop_assert!(!fits(&query, term) || found.contains(&i));
            }
            let found = Index::new(&stored).generalisations(&query);
            for (i, term) in stored.iter().enumerate().filter(|it| !it.1.is_var()) {
                prop_assert!(matching(term, &query).is_none() || found.contains(&i));
            }
        }
    }
}

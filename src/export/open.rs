//! What an unfinished proof leaves open.

use super::outline::children;
use super::{Outline, Row, RowKind};
use crate::proof::{Attempt, NodeId, Proof, ROOT, State};
use crate::trs::{OrderedMap, OrderedSet, Rule};

impl Outline {
    /// The index of one row for each DP problem that is left open.
    pub fn open_rows(&self, proof: &Proof) -> Vec<usize> {
        let (rows, states) = (&self.rows, &self.states);
        if matches!(states[ROOT], State::Proved | State::Loops) {
            return Vec::new();
        }
        let is_stuck = |row: &Row| {
            !row.is_aside
                && proof.nodes[row.node].problem.dp().is_some()
                && proof.decisive(row.node, states).is_none()
        };
        // The row of a failed step says more than the row of its SCC.
        let mut best: OrderedMap<NodeId, usize> = OrderedMap::default();
        for (i, row) in rows.iter().enumerate().filter(|(_, row)| is_stuck(row)) {
            if row.kind == RowKind::Step || !best.contains_key(&row.node) {
                best.insert(row.node, i);
            }
        }
        best.into_values().collect()
    }

    /// The attempts on an open node that made new pairs, each with those that its branch ends with.
    pub fn transformed<'a>(
        &self,
        proof: &'a Proof,
        node: NodeId,
    ) -> Vec<(&'a Attempt, OrderedSet<&'a Rule>)> {
        let attempts = proof.nodes[node].attempts.iter();
        let ends = attempts.map(|attempt| (attempt, self.ends(proof, attempt)));
        ends.filter(|(_, pairs)| pairs.iter().any(|pair| !self.pairs.contains(*pair)))
            .collect()
    }

    fn ends<'a>(&self, proof: &'a Proof, attempt: &Attempt) -> OrderedSet<&'a Rule> {
        let below = |attempt: &Attempt| Vec::from_iter(children(attempt).iter().rev().copied());
        let (mut pending, mut pairs) = (below(attempt), OrderedSet::default());
        while let Some(id) = pending.pop() {
            let node = &proof.nodes[id];
            let furthest = || {
                node.attempts
                    .iter()
                    .find(|attempt| attempt.applied().is_some())
            };
            match proof.decisive(id, &self.states).or_else(furthest) {
                Some(next) => pending.extend(below(next)),
                None => pairs.extend(node.problem.pairs()),
            }
        }
        pairs
    }
}

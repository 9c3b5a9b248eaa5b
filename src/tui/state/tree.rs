//! Which rows of the proof are folded.

use crate::export::{Row, RowKind};
use crate::proof::NodeId;
use crate::trs::Set;

/// Identifies a row. Unlike its index, it stays the same while the search adds rows.
type Key = (RowKind, NodeId, Option<usize>);

fn key(row: &Row) -> Key {
    (
        row.kind,
        row.node,
        row.attempt.filter(|_| row.kind == RowKind::Step),
    )
}

#[derive(Default)]
pub struct Tree {
    /// The rows whose fold differs from the default, which is that only rows of other attempts are
    /// folded.
    flipped: Set<Key>,
    /// The indices of the rows that no fold hides.
    pub visible: Vec<usize>,
}

/// Rows are in preorder, so the first child follows its parent.
pub fn has_children(rows: &[Row], index: usize) -> bool {
    rows.get(index + 1)
        .is_some_and(|next| next.depth > rows[index].depth)
}

pub fn parent(rows: &[Row], index: usize) -> Option<usize> {
    let depth = rows.get(index)?.depth;
    rows[..index].iter().rposition(|row| row.depth < depth)
}

impl Tree {
    pub fn is_folded(&self, row: &Row) -> bool {
        (row.kind == RowKind::Others) != self.flipped.contains(&key(row))
    }

    pub fn fold(&mut self, rows: &[Row], index: usize, folded: bool) {
        self.set(&rows[index], folded);
        self.refresh(rows);
    }

    /// Unfolds whatever hides a row.
    pub fn reveal(&mut self, rows: &[Row], index: usize) {
        for above in std::iter::successors(parent(rows, index), |&i| parent(rows, i)) {
            self.set(&rows[above], false);
        }
        self.refresh(rows);
    }

    fn set(&mut self, row: &Row, folded: bool) {
        if self.is_folded(row) != folded && !self.flipped.remove(&key(row)) {
            self.flipped.insert(key(row));
        }
    }

    fn refresh(&mut self, rows: &[Row]) {
        let mut hidden_below = usize::MAX;
        let is_visible = |&i: &usize| {
            let shows = rows[i].depth <= hidden_below;
            if shows {
                hidden_below = if self.is_folded(&rows[i]) {
                    rows[i].depth
                } else {
                    usize::MAX
                };
            }
            shows
        };
        self.visible = (0..rows.len()).filter(is_visible).collect();
    }
}

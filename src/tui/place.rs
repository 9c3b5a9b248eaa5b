//! The numbered places of the screen. `panes::at` chooses the pane that stands in each.

use std::ops::{Index, IndexMut};

/// A place keeps its number, cursor and scroll position while its pane changes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    Proof,
    Rules,
    Graph,
    /// What the selected row is about: its pairs, or the terms of its loop.
    Pairs,
    /// The rules that the selected row uses or gives.
    Context,
    /// Why the selected row holds or fails: an order, an automaton, the attempts.
    Reason,
    Encoding,
    /// The ways out of a failure. It is on screen only while rules are blamed.
    Ways,
    /// The critical pairs. With the focus it opens a view in place of the proof, in which `Context` has the
    /// findings for a program and `Reason` the selected pair.
    Overlaps,
}

use Place::*;

impl Place {
    pub const ALL: [Place; 9] = [
        Proof, Rules, Graph, Pairs, Context, Reason, Encoding, Ways, Overlaps,
    ];

    /// The digit that focuses it.
    pub fn number(self) -> usize {
        self as usize + 1
    }

    /// The next place, or the previous one, wrapping around.
    pub fn neighbour(self, forward: bool) -> Self {
        let step = if forward { 1 } else { Self::ALL.len() - 1 };
        Self::ALL[(self as usize + step) % Self::ALL.len()]
    }
}

/// A value for each place.
#[derive(Clone, Default)]
pub struct PerPlace<T>([T; Place::ALL.len()]);

impl<T> Index<Place> for PerPlace<T> {
    type Output = T;

    fn index(&self, place: Place) -> &T {
        &self.0[place as usize]
    }
}

impl<T> IndexMut<Place> for PerPlace<T> {
    fn index_mut(&mut self, place: Place) -> &mut T {
        &mut self.0[place as usize]
    }
}

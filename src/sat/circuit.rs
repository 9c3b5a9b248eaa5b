//! Circuits of AND gates with negated edges.

use super::{Optimisations, Role};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// A node of the circuit, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Bit(u32);

impl Bit {
    pub const TRUE: Bit = Bit(0);
    pub const FALSE: Bit = Bit(1);

    pub(super) fn node(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub(super) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }
}

impl From<bool> for Bit {
    fn from(value: bool) -> Bit {
        if value { Bit::TRUE } else { Bit::FALSE }
    }
}

impl std::ops::Not for Bit {
    type Output = Bit;
    fn not(self) -> Bit {
        Bit(self.0 ^ 1)
    }
}

/// A gate's inputs are `wires[start..][..len]`. A variable has none, and `start` indexes its role.
#[derive(Clone, Copy)]
struct Node {
    start: u32,
    len: u32,
    uses: u8,
}

pub struct Circuit {
    nodes: Vec<Node>,
    wires: Vec<Bit>,
    roles: Vec<Role>,
    gates: HashTable<u32>,
    pub optimisations: Optimisations,
    pub shared: usize,
}

impl Circuit {
    pub fn new(optimisations: Optimisations) -> Self {
        let truth = Node {
            start: u32::MAX,
            len: 0,
            uses: 0,
        };
        let (wires, roles, gates) = (
            Vec::with_capacity(1024),
            Vec::new(),
            HashTable::with_capacity(448),
        );
        Self {
            nodes: vec![truth],
            wires,
            roles,
            gates,
            optimisations,
            shared: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    fn push(&mut self, start: usize, len: usize) -> Bit {
        self.nodes.push(Node {
            start: start as u32,
            len: len as u32,
            uses: 0,
        });
        Bit((self.nodes.len() as u32 - 1) << 1)
    }

    pub fn variable(&mut self, role: Role) -> Bit {
        self.roles.push(role);
        self.push(self.roles.len() - 1, 0)
    }

    pub fn and(&mut self, bits: impl Iterator<Item = Bit>) -> Bit {
        let start = self.wires.len();
        let simplify = self.optimisations.simplify;
        for bit in bits {
            if simplify && bit == Bit::FALSE {
                self.wires.truncate(start);
                return Bit::FALSE;
            } else if !simplify || bit != Bit::TRUE {
                self.wires.push(bit);
            }
        }
        let known = if simplify && !self.normalise(start) {
            Some(Bit::FALSE)
        } else {
            self.find(start)
        };
        if let Some(bit) = known {
            self.wires.truncate(start);
            return bit;
        }
        for i in start..self.wires.len() {
            self.count_use(self.wires[i]);
        }
        self.push(start, self.wires.len() - start)
    }

    /// Sorts the inputs of a new gate, from `start` on, and drops duplicates. False if two are complementary.
    fn normalise(&mut self, start: usize) -> bool {
        self.wires[start..].sort_unstable();
        let mut end = self.wires.len().min(start + 1);
        for i in start + 1..self.wires.len() {
            let (last, bit) = (self.wires[end - 1], self.wires[i]);
            if bit == !last {
                return false;
            }
            self.wires[end] = bit;
            end += usize::from(bit != last);
        }
        self.wires.truncate(end);
        true
    }

    /// An existing node for the conjunction of the inputs from `start` on. If there is none, the next node
    /// is registered for it.
    fn find(&mut self, start: usize) -> Option<Bit> {
        let Self {
            nodes,
            wires,
            gates,
            ..
        } = self;
        let inputs = |&id: &u32| {
            &wires[nodes[id as usize].start as usize..][..nodes[id as usize].len as usize]
        };
        match &wires[start..] {
            [] => Some(Bit::TRUE),
            [bit] => Some(*bit),
            _ if !self.optimisations.share => None,
            new => {
                let hash = FxBuildHasher.hash_one(new);
                let found = gates
                    .find(hash, |id| inputs(id) == new)
                    .map(|id| Bit(id << 1));
                match found {
                    Some(_) => self.shared += 1,
                    None => drop(gates.insert_unique(hash, nodes.len() as u32, |id| {
                        FxBuildHasher.hash_one(inputs(id))
                    })),
                }
                found
            }
        }
    }

    pub fn count_use(&mut self, bit: Bit) {
        let uses = &mut self.nodes[bit.node()].uses;
        *uses = uses.saturating_add(1);
    }

    pub fn is_used_once(&self, bit: Bit) -> bool {
        self.nodes[bit.node()].uses <= 1
    }

    /// The inputs of the gate behind `bit`. Empty for variables and constants.
    pub fn inputs(&self, bit: Bit) -> &[Bit] {
        match self.nodes[bit.node()] {
            Node { len: 0, .. } => &[],
            Node { start, len, .. } => &self.wires[start as usize..][..len as usize],
        }
    }

    pub fn role(&self, node: usize) -> Option<Role> {
        let Node { start, len, .. } = self.nodes[node];
        self.roles.get(start as usize).filter(|_| len == 0).copied()
    }
}

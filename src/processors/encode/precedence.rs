//! The unknown precedence, over symbols numbered as in the signature.
//!
//! The paper gives each symbol a binary number. The lazy encoding leaves each "f > g" a free
//! variable, and excludes the cycles that models turn out to have.

use super::Task;
use crate::processors::{Encoding, PrecedenceKind};
use crate::sat::{Bit, Formula, Role};
use crate::trs::{OrderedMap, Symbol};
use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, EdgeReference, NodeIndex};
use petgraph::visit::EdgeRef;
use std::collections::VecDeque;

struct Atom {
    bit: Bit,
    /// Whether some constraint relies on the atom holding, and whether one relies on it failing.
    needed: [bool; 2],
}

pub struct Precedence {
    symbols: Vec<Symbol>,
    quasi: bool,
    /// Least significant bit first. `None` under the lazy encoding.
    numbers: Option<Vec<Vec<Bit>>>,
    /// "f > g". The index after the last symbol is a bottom that every symbol is at least.
    atoms: OrderedMap<(usize, usize), Atom>,
    levels: Vec<usize>,
}

/// Each edge has the literal that put it there, and says whether it is strict.
type Constraints = DiGraph<(), (Bit, bool)>;

impl Precedence {
    pub fn new(task: &Task, formula: &mut Formula) -> Self {
        let symbols: Vec<Symbol> = task.signature.iter().copied().collect();
        let width = symbols.len().next_power_of_two().ilog2() as usize;
        let number = |&f: &Symbol| {
            (0..width)
                .map(|i| formula.variable(Role::LevelBit(f, i)))
                .collect()
        };
        let numbers = (task.options.encoding == Encoding::Binary)
            .then(|| symbols.iter().map(number).collect());
        let quasi = task.options.precedence == PrecedenceKind::Quasi;
        Self {
            symbols,
            quasi,
            numbers,
            atoms: OrderedMap::default(),
            levels: Vec::new(),
        }
    }

    pub fn is_quasi(&self) -> bool {
        self.quasi
    }

    pub fn greater(&mut self, formula: &mut Formula, f: usize, g: usize) -> Bit {
        self.atom(formula, f, g, true)
    }

    pub fn at_least(&mut self, formula: &mut Formula, f: usize, g: usize) -> Bit {
        if self.quasi || f == g {
            !self.atom(formula, g, f, false)
        } else {
            self.greater(formula, f, g)
        }
    }

    /// Needs the lazy encoding.
    pub fn least(&mut self, formula: &mut Formula, f: usize) -> Bit {
        !self.atom(formula, f, self.symbols.len(), false)
    }

    fn atom(&mut self, formula: &mut Formula, f: usize, g: usize, holding: bool) -> Bit {
        if f == g {
            return Bit::FALSE;
        }
        if let Some(numbers) = &self.numbers {
            return numbers[f]
                .iter()
                .zip(&numbers[g])
                .fold(Bit::FALSE, |below, (&a, &b)| {
                    let (above, level) = (formula.and([a, !b]), formula.or([a, !b]));
                    let decided_below = formula.and([level, below]);
                    formula.or([above, decided_below])
                });
        }
        if !self.atoms.contains_key(&(f, g)) {
            let role = self
                .symbols
                .get(g)
                .map_or(Role::Least(self.symbols[f]), |&g| {
                    Role::Greater(self.symbols[f], g)
                });
            let bit = formula.variable(role);
            if let Some(converse) = self.atoms.get(&(g, f)) {
                formula.require_any([!bit, !converse.bit]);
            }
            self.atoms.insert(
                (f, g),
                Atom {
                    bit,
                    needed: [false; 2],
                },
            );
        }
        let atom = &mut self.atoms[&(f, g)];
        atom.needed[usize::from(holding)] = true;
        atom.bit
    }

    /// Reads levels off the last model, or excludes its cycles and returns true.
    pub fn refine(&mut self, formula: &mut Formula) -> bool {
        let bottom = self.symbols.len();
        if let Some(numbers) = &self.numbers {
            let value = |f: usize| {
                numbers[f]
                    .iter()
                    .rev()
                    .fold(0, |n, &bit| 2 * n + usize::from(formula.value(bit)))
            };
            // Equal numbers are unrelated in a strict precedence, so any way to break the tie will do.
            self.levels = (0..bottom)
                .map(|f| {
                    if self.quasi {
                        value(f)
                    } else {
                        value(f) * bottom + f
                    }
                })
                .collect();
            return false;
        }
        let mut graph = Constraints::with_capacity(bottom + 1, bottom + self.atoms.len());
        let nodes: Vec<NodeIndex> = (0..=bottom).map(|_| graph.add_node(())).collect();
        for &f in &nodes[..bottom] {
            graph.add_edge(f, nodes[bottom], (Bit::TRUE, false));
        }
        for (&(f, g), Atom { bit, needed }) in &self.atoms {
            match formula.value(*bit) {
                true if needed[1] => drop(graph.add_edge(nodes[f], nodes[g], (*bit, true))),
                false if needed[0] => drop(graph.add_edge(nodes[g], nodes[f], (!*bit, false))),
                _ => {}
            }
        }
        self.levels = vec![0; bottom + 1];
        for (level, component) in tarjan_scc(&graph).into_iter().enumerate() {
            component
                .into_iter()
                .for_each(|f| self.levels[f.index()] = level);
        }
        let mut found = false;
        for &f in &nodes {
            let closes_cycle = |edge: &EdgeReference<_>| {
                matches!(edge.weight(), (_, true))
                    && self.levels[edge.target().index()] == self.levels[f.index()]
            };
            let closing: Vec<_> = graph.edges(f).filter(closes_cycle).collect();
            if closing.is_empty() {
                continue;
            }
            let towards = shortest_paths_to(&graph, f);
            for edge in closing {
                let path = std::iter::successors(Some(edge), |edge| towards[edge.target().index()]);
                formula.require_any(path.map(|edge| !edge.weight().0));
                found = true;
            }
        }
        found
    }

    pub fn level(&self, f: usize) -> usize {
        self.levels[f]
    }
}

/// For each other node, the first edge of a shortest path to `goal`.
fn shortest_paths_to(
    graph: &Constraints,
    goal: NodeIndex,
) -> Vec<Option<EdgeReference<'_, (Bit, bool)>>> {
    let mut towards = vec![None; graph.node_count()];
    let mut queue = VecDeque::from([goal]);
    while let Some(node) = queue.pop_front() {
        for edge in graph.edges_directed(node, petgraph::Incoming) {
            if edge.source() != goal && towards[edge.source().index()].is_none() {
                towards[edge.source().index()] = Some(edge);
                queue.push_back(edge.source());
            }
        }
    }
    towards
}

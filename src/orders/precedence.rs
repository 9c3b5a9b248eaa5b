//! The unknown precedence, over symbols numbered as in the signature.
//!
//! The paper gives each symbol a binary number. The lazy encoding leaves each "f > g" a free
//! variable, and excludes the cycles that models turn out to have.

use crate::orders::{Encoding, LpoOptions, Pin, PrecedenceKind};
use crate::sat::{Bit, Formula, Role};
use crate::trs::{OrderedMap, OrderedSet, Set, Symbol};
use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, EdgeReference, NodeIndex};
use petgraph::visit::EdgeRef;
use std::collections::VecDeque;

struct Atom {
    bit: Bit,
    /// Whether some constraint relies on the atom being false (index 0), or on its being true (index 1).
    needed: [bool; 2],
}

pub struct Precedence {
    symbols: Vec<Symbol>,
    quasi: bool,
    /// Each symbol's binary number, least significant bit first. `None` under the lazy encoding.
    numbers: Option<Vec<Vec<Bit>>>,
    /// The variable for "f > g". The index after the last symbol stands for a bottom element of the precedence.
    atoms: OrderedMap<(usize, usize), Atom>,
    triangles: Set<[usize; 3]>,
    levels: Vec<usize>,
}

/// The comparisons that a model relies on. An edge leads to the smaller symbol, and says whether it is strict.
type Demands = DiGraph<(), bool>;

impl Precedence {
    pub fn new(
        signature: &OrderedSet<Symbol>,
        options: &LpoOptions,
        formula: &mut Formula,
    ) -> Self {
        let symbols: Vec<Symbol> = signature.iter().copied().collect();
        let width = symbols.len().next_power_of_two().ilog2() as usize;
        let number = |&f: &Symbol| {
            (0..width)
                .map(|i| formula.variable(Role::LevelBit(f, i)))
                .collect()
        };
        let numbers =
            (options.encoding == Encoding::Binary).then(|| symbols.iter().map(number).collect());
        let quasi = options.precedence == PrecedenceKind::Quasi;
        Self {
            symbols,
            quasi,
            numbers,
            atoms: OrderedMap::default(),
            triangles: Set::default(),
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

    /// The formula that the precedence obeys `pin`. True for a pin that is not about the precedence.
    pub fn obeys(&mut self, formula: &mut Formula, pin: &Pin) -> Bit {
        let (Pin::Greater(f, g) | Pin::AtLeast(f, g) | Pin::Equivalent(f, g)) = pin else {
            return Bit::TRUE;
        };
        let number = |f| self.symbols.iter().position(|symbol| symbol == f);
        let Some((f, g)) = number(f).zip(number(g)) else {
            return Bit::TRUE;
        };
        match pin {
            Pin::Greater(..) => self.greater(formula, f, g),
            Pin::AtLeast(..) => self.at_least(formula, f, g),
            _ => {
                let both_ways = [self.at_least(formula, f, g), self.at_least(formula, g, f)];
                formula.and(both_ways)
            }
        }
    }

    /// The formula that no symbol is below `f`. Needs the lazy encoding.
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
        let atom = self.lazy_atom(formula, f, g);
        atom.needed[usize::from(holding)] = true;
        atom.bit
    }

    fn lazy_atom(&mut self, formula: &mut Formula, f: usize, g: usize) -> &mut Atom {
        let converse = self.atoms.get(&(g, f)).map(|atom| atom.bit);
        self.atoms.entry((f, g)).or_insert_with(|| {
            let bit = match (self.symbols.get(f), self.symbols.get(g)) {
                (None, _) => Bit::FALSE,
                (Some(&f), None) => formula.variable(Role::Least(f)),
                (Some(&f), Some(&g)) => formula.variable(Role::Greater(f, g)),
            };
            converse.inspect(|&converse| formula.require_any([!bit, !converse]));
            Atom {
                bit,
                needed: [false; 2],
            }
        })
    }

    /// Adds the transitivity clauses for three symbols. Excluding a cycle by triangles also excludes every
    /// other cycle that those triangles can form, which one long clause would not.
    fn close_triangle(&mut self, formula: &mut Formula, mut corners: [usize; 3]) {
        corners.sort_unstable();
        let [a, b, c] = corners;
        if !self.triangles.insert(corners) {
            return;
        }
        for [f, g, h] in [
            [a, b, c],
            [a, c, b],
            [b, a, c],
            [b, c, a],
            [c, a, b],
            [c, b, a],
        ] {
            let [outer, upper, lower] =
                [(f, h), (f, g), (g, h)].map(|(f, g)| self.lazy_atom(formula, f, g).bit);
            formula.require_any([!outer, upper, lower]);
        }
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
        let mut graph = Demands::with_capacity(bottom + 1, bottom + self.atoms.len());
        let nodes: Vec<NodeIndex> = (0..=bottom).map(|_| graph.add_node(())).collect();
        for &f in &nodes[..bottom] {
            graph.add_edge(f, nodes[bottom], false);
        }
        for (&(f, g), Atom { bit, needed }) in &self.atoms {
            match formula.value(*bit) {
                true if needed[1] => drop(graph.add_edge(nodes[f], nodes[g], true)),
                false if needed[0] => drop(graph.add_edge(nodes[g], nodes[f], false)),
                _ => {}
            }
        }
        self.levels = vec![0; bottom + 1];
        for (level, component) in tarjan_scc(&graph).into_iter().enumerate() {
            component
                .into_iter()
                .for_each(|f| self.levels[f.index()] = level);
        }
        let mut cycles = Vec::new();
        for &f in &nodes {
            let closes_cycle = |edge: &EdgeReference<bool>| {
                *edge.weight() && self.levels[edge.target().index()] == self.levels[f.index()]
            };
            let mut closing = graph.edges(f).filter(closes_cycle).peekable();
            if closing.peek().is_some() {
                let towards = shortest_paths_to(&graph, f);
                let around = |edge: EdgeReference<bool>| {
                    std::iter::successors(Some(edge.target().index()), |&g| towards[g])
                        .collect::<Vec<_>>()
                };
                cycles.extend(closing.map(around));
            }
        }
        for cycle in &cycles {
            let (path, apex) = cycle.split_at(cycle.len() - 1);
            path.windows(2)
                .for_each(|edge| self.close_triangle(formula, [apex[0], edge[0], edge[1]]));
        }
        !cycles.is_empty()
    }

    pub fn level(&self, f: usize) -> usize {
        self.levels[f]
    }
}

/// For each other node, the next on a shortest path to `goal`.
fn shortest_paths_to(graph: &Demands, goal: NodeIndex) -> Vec<Option<usize>> {
    let mut towards = vec![None; graph.node_count()];
    let mut queue = VecDeque::from([goal]);
    while let Some(node) = queue.pop_front() {
        for before in graph.neighbors_directed(node, petgraph::Incoming) {
            if before != goal && towards[before.index()].is_none() {
                towards[before.index()] = Some(node.index());
                queue.push_back(before);
            }
        }
    }
    towards
}

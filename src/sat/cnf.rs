//! From circuit to clauses, after Plaisted and Greenbaum: a gate is defined only in the direction
//! in which it is used, and one that is used once gets no variable at all.

use super::circuit::{Bit, Circuit};
use super::solver::Solver;
use super::statistics::{Statistics, VariableKind};
use smallvec::SmallVec;
use varisat::{Lit, Var};

type Clause = SmallVec<[Lit; 8]>;

/// A conjunction inside a clause is multiplied out only if the clause has at most this many other literals.
const DISTRIBUTION_LIMIT: usize = 3;

#[derive(Clone, Copy, Default)]
struct Slot {
    var: Option<Var>,
    /// Which directions have clauses: the variable implies the gate (index 0), and the converse (index 1).
    defined: [bool; 2],
}

#[derive(Default)]
pub struct Cnf {
    slots: Vec<Slot>,
    /// The node behind each solver variable.
    pub nodes: Vec<usize>,
    undefined: Vec<Bit>,
}

pub struct Translation<'a> {
    pub cnf: &'a mut Cnf,
    pub circuit: &'a Circuit,
    pub solver: &'a mut Solver,
    pub statistics: &'a mut Statistics,
}

impl Cnf {
    pub fn grow(&mut self, circuit: &Circuit) {
        self.slots.resize(circuit.len(), Slot::default());
    }

    pub fn lit(&self, bit: Bit) -> Option<Lit> {
        Some(self.slots.get(bit.node())?.var?.lit(!bit.is_negated()))
    }
}

impl Translation<'_> {
    /// A literal that implies `bit`, once `define_next` has nothing left to do.
    pub fn literal(&mut self, bit: Bit) -> Lit {
        let slot = &mut self.cnf.slots[bit.node()];
        let var = *slot.var.get_or_insert_with(|| {
            let kind = self
                .circuit
                .role(bit.node())
                .map_or(VariableKind::Gate, |role| role.kind());
            self.statistics.variables[kind as usize] += 1;
            self.cnf.nodes.push(bit.node());
            Var::from_index(self.cnf.nodes.len() - 1)
        });
        let is_new = !std::mem::replace(&mut slot.defined[usize::from(bit.is_negated())], true);
        if is_new && (bit == Bit::FALSE || !self.circuit.inputs(bit).is_empty()) {
            self.cnf.undefined.push(bit);
        }
        var.lit(!bit.is_negated())
    }

    pub fn define_next(&mut self) -> bool {
        let Some(bit) = self.cnf.undefined.pop() else {
            return false;
        };
        let guard = Clause::from_slice(&[!self.literal(bit)]);
        let inputs = self.circuit.inputs(bit);
        if bit.is_negated() {
            self.clause(
                guard,
                &inputs
                    .iter()
                    .map(|&input| !input)
                    .collect::<SmallVec<[Bit; 8]>>(),
            );
        } else {
            inputs
                .iter()
                .for_each(|&input| self.clause(guard.clone(), &[input]));
        }
        true
    }

    /// Adds clauses for the disjunction of `lits` and `bits`.
    pub fn clause(&mut self, mut lits: Clause, bits: &[Bit]) {
        let circuit = self.circuit;
        let mut pending: SmallVec<[Bit; 16]> = bits.into();
        let mut conjunction = None;
        while let Some(bit) = pending.pop() {
            let inlined = circuit.optimisations.simplify
                && !circuit.inputs(bit).is_empty()
                && circuit.is_used_once(bit)
                && self.cnf.slots[bit.node()].var.is_none();
            match inlined {
                true if bit.is_negated() => {
                    pending.extend(circuit.inputs(bit).iter().map(|&input| !input))
                }
                true if conjunction.is_none() => conjunction = Some(bit),
                _ => lits.push(self.literal(bit)),
            }
        }
        if let Some(gate) = conjunction {
            if lits.len() <= DISTRIBUTION_LIMIT {
                return circuit
                    .inputs(gate)
                    .iter()
                    .for_each(|&input| self.clause(lits.clone(), &[input]));
            }
            lits.push(self.literal(gate));
        }
        self.add(&lits);
    }

    fn add(&mut self, lits: &[Lit]) {
        self.statistics.clauses += 1;
        self.statistics.literals += lits.len();
        self.solver.add(lits);
    }
}

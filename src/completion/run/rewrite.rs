//! Rightmost innermost normalisation. A step is noted as two numbers, and its terms are built only if a
//! derivation needs them.

use super::flat::{Cell, Signature, subterm};
use super::index::{Index, Retrieval};
use super::{Fact, FactId, MAX_CELLS};
use crate::budget::{Stop, Work, at_most};

/// The most cells that one normalisation moves. Rules that no order has oriented may loop.
const MAX_MOVED: usize = 50 * MAX_CELLS;

/// The work for a node of the index, and for a cell that is moved.
const VISIT_PRICE: Work = 9;
const CELL_PRICE: Work = 3;

#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub rule: FactId,
    /// The index of the redex in the term before the step.
    pub at: u32,
}

pub struct Rewriter {
    pub index: Index,
    retrieval: Retrieval,
    /// What is left of the term, with the next cell last. A size of 0 marks a symbol that may head a redex.
    pending: Vec<Cell>,
    moved: usize,
}

impl Rewriter {
    pub fn new(signature: &Signature) -> Self {
        Self {
            index: Index::new(signature.symbols().len()),
            retrieval: Retrieval::default(),
            pending: Vec::new(),
            moved: 0,
        }
    }

    /// The work since the last call.
    pub fn take_work(&mut self) -> Work {
        std::mem::take(&mut self.retrieval.visits) as Work * VISIT_PRICE
            + std::mem::take(&mut self.moved) as Work * CELL_PRICE
    }

    pub fn has_redex_below_root(&mut self, term: &[Cell]) -> bool {
        (0..term.len() - 1).any(|at| self.index.find(term, at, &mut self.retrieval).is_some())
    }

    /// Replaces `term` by its normal form, and `steps` by the steps that lead there.
    pub fn normalise(
        &mut self,
        term: &mut Vec<Cell>,
        steps: &mut Vec<Step>,
        facts: &[Fact],
        signature: &Signature,
    ) -> Result<(), Stop> {
        let unexamined = |cell: Cell| Cell {
            size: u32::from(cell.head < 0),
            ..cell
        };
        let limit = self.moved + MAX_MOVED;
        steps.clear();
        self.pending.clear();
        self.pending.extend(term.drain(..).rev().map(unexamined));
        while let Some(cell) = self.pending.pop() {
            self.moved += 1;
            if cell.size > 0 {
                term.push(cell);
                continue;
            }
            let at = term.len();
            signature.push(term, cell.head);
            let Some(rule) = self.index.find(term, at, &mut self.retrieval) else {
                continue;
            };
            for &cell in facts[rule as usize].sides[1].iter().rev() {
                match cell.as_variable() {
                    Some(x) => {
                        let instance = subterm(term, self.retrieval.bound[x]);
                        self.pending.extend(instance.iter().rev());
                    }
                    None => self.pending.push(unexamined(cell)),
                }
            }
            term.truncate(at + 1 - term[at].size as usize);
            let at = at as u32;
            steps.push(Step { rule, at });
            at_most(self.moved, limit)?;
            at_most(term.len() + self.pending.len(), MAX_CELLS)?;
        }
        Ok(())
    }
}

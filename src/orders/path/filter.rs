//! The unknown filter of one symbol: the variables list_f and arg_f^i of the paper's Section 3.

use crate::sat::{Bit, Formula, Number, Role};
use crate::trs::{Filter, Symbol};
use smallvec::SmallVec;

pub struct FilterBits {
    pub list: Bit,
    pub keeps: SmallVec<[Bit; 4]>,
}

impl FilterBits {
    pub fn new(formula: &mut Formula, f: Symbol) -> Self {
        let list = match f.arity() {
            0 => Bit::TRUE,
            _ => formula.variable(Role::List(f)),
        };
        let keeps: SmallVec<[Bit; 4]> = (0..f.arity())
            .map(|i| formula.variable(Role::Keeps(f, i)))
            .collect();
        if list != Bit::TRUE {
            formula.require_any(keeps.iter().copied().chain([list]));
            formula.require_at_most_one(!list, &keeps);
        }
        Self { list, keeps }
    }

    pub fn identity(f: Symbol) -> Self {
        Self {
            list: Bit::TRUE,
            keeps: SmallVec::from_elem(Bit::TRUE, f.arity()),
        }
    }

    /// Constrains the symbol's weight function in a WPO, whose constants must be natural. The weight is at least
    /// that of each argument in the status, and equals that of the argument to which the symbol collapses.
    pub fn agree_with<'a>(
        &self,
        formula: &mut Formula,
        weight: impl Iterator<Item = (&'a [usize], &'a Number)>,
    ) {
        for (args, coefficient) in weight {
            let kept = if let [i] = args {
                self.keeps[*i]
            } else {
                Bit::FALSE
            };
            formula.require_any([!kept, coefficient.at_least(1)]);
            formula.require_any([self.list, kept, !coefficient.at_least(1)]);
            formula.require_any([self.list, !coefficient.at_least(2)]);
        }
    }

    pub fn equals(&self, formula: &mut Formula, filter: &Filter) -> Bit {
        let signed = |bit: Bit, holds: bool| if holds { bit } else { !bit };
        let keeps = self
            .keeps
            .iter()
            .enumerate()
            .map(|(i, &bit)| signed(bit, filter.positions().contains(&i)));
        formula.and(keeps.chain([signed(self.list, matches!(filter, Filter::Keep(_)))]))
    }

    pub fn decode(&self, formula: &Formula) -> Filter {
        let kept: Vec<usize> = (0..self.keeps.len())
            .filter(|&i| formula.value(self.keeps[i]))
            .collect();
        match kept[..] {
            [i] if !formula.value(self.list) => Filter::Collapse(i),
            _ => Filter::Keep(kept),
        }
    }
}

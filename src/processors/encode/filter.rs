//! The unknown filter of one symbol: the variables list_f and arg_f^i of the paper's Section 3.

use crate::orders::Filter;
use crate::sat::{Bit, Formula, Role};
use crate::trs::Symbol;
use smallvec::SmallVec;

pub struct FilterBits {
    pub list: Bit,
    pub keeps: SmallVec<[Bit; 4]>,
}

impl FilterBits {
    /// A projection always collapses, and a constant never does.
    pub fn new(formula: &mut Formula, f: Symbol, is_projection: bool) -> Self {
        let fixed = (is_projection || f.arity() == 0).then_some(!is_projection);
        let list = fixed.map_or_else(|| formula.variable(Role::List(f)), Bit::from);
        let keeps: SmallVec<[Bit; 4]> = (0..f.arity())
            .map(|i| formula.variable(Role::Keeps(f, i)))
            .collect();
        if list != Bit::TRUE {
            formula.require_any(keeps.iter().copied().chain([list]));
            formula.require_at_most_one(!list, &keeps);
        }
        Self { list, keeps }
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

//! The subterm criterion (Hirokawa and Middeldorp): the search for a simple projection.

use super::filter::FilterBits;
use super::{Encoder, Task};
use crate::orders::{Filtering, Order};
use crate::sat::{Bit, Formula};
use crate::trs::{Map, OrderedSet, Symbol, Term};

pub struct SubtermEncoder(Map<Symbol, FilterBits>);

impl SubtermEncoder {
    pub fn new(task: &Task, formula: &mut Formula) -> Self {
        let tuples = task.signature.iter().filter(|f| f.is_tuple());
        Self(
            tuples
                .map(|&f| (f, FilterBits::new(formula, f, true)))
                .collect(),
        )
    }
}

impl Encoder for SubtermEncoder {
    fn compare(&mut self, formula: &mut Formula, s: &Term, t: &Term, strict: bool) -> Bit {
        let Some((f, g)) = s.root().zip(t.root()) else {
            return Bit::FALSE;
        };
        let mut choices = Vec::new();
        for (i, left) in s.args().iter().enumerate() {
            for (j, right) in t
                .args()
                .iter()
                .enumerate()
                .filter(|(j, _)| f != g || i == *j)
            {
                if !formula.is_exhausted() && left.contains(right) && !(strict && left == right) {
                    choices.push(formula.and([self.0[&f].keeps[i], self.0[&g].keeps[j]]));
                }
            }
        }
        formula.or(choices)
    }

    fn regards(&mut self, _: &mut Formula, _: Symbol, _: usize) -> Bit {
        Bit::FALSE
    }

    fn decode(&self, formula: &Formula, symbols: &OrderedSet<Symbol>) -> Order {
        Order::Subterm(Filtering(
            symbols
                .iter()
                .filter_map(|f| Some((*f, self.0.get(f)?.decode(formula))))
                .collect(),
        ))
    }
}

//! Families of orders as circuits: each model of a comparison is an order under which it holds.

mod filter;
mod matrix;
mod path;
mod polynomial;
mod precedence;
mod status;
mod subterm;

use super::{LpoOptions, Pin};
use crate::budget::Stop;
use crate::orders::Order;
use crate::proof::Template;
use crate::sat::{Bit, Formula};
use crate::trs::{OrderedSet, Rule, Symbol, Term};

pub trait Encoder {
    /// Implies s ≻ t, or s ≿ t.
    fn compare(&mut self, formula: &mut Formula, s: &Term, t: &Term, strict: bool) -> Bit;

    /// Holds whenever the order looks at argument `i` of `f`.
    fn regards(&mut self, formula: &mut Formula, f: Symbol, i: usize) -> Bit;

    /// Only path orders have anything to pin.
    fn pin(&mut self, _: &mut Formula, _: &Pin) -> Bit {
        Bit::TRUE
    }

    /// Excludes the last model if it is no order, and says whether it did.
    fn refine(&mut self, _: &mut Formula) -> bool {
        false
    }

    fn decode(&self, formula: &Formula, symbols: &OrderedSet<Symbol>) -> Order;
}

pub struct Task<'a> {
    pub signature: &'a OrderedSet<Symbol>,
    pub rules: &'a [&'a Rule],
    pub monotone: bool,
    pub options: &'a LpoOptions,
}

/// Statuses and products need quadratically many unknowns per symbol.
const MAX_QUADRATIC_ARITY: usize = 30;

pub fn encoder(
    template: Template,
    task: &Task,
    formula: &mut Formula,
) -> Result<Box<dyn Encoder>, Stop> {
    let quadratic = matches!(template, Template::Rpo | Template::Wpo(_))
        || matches!(template, Template::Polynomial(shape) if shape.products);
    if quadratic
        && task
            .signature
            .iter()
            .any(|f| f.arity() > MAX_QUADRATIC_ARITY)
    {
        return Err(Stop::TooLarge);
    }
    Ok(match template {
        Template::Lpo | Template::Rpo | Template::Wpo(_) => {
            Box::new(path::PathEncoder::new(template, task, formula))
        }
        Template::Subterm => Box::new(subterm::SubtermEncoder::new(task, formula)),
        Template::Polynomial(shape) => {
            Box::new(polynomial::PolynomialEncoder::new(shape, task, formula))
        }
        Template::Matrix(shape) => Box::new(matrix::MatrixEncoder::new(shape, task, formula)),
    })
}

//! Pins: parts of an order that the user fixes. The solver looks for the rest.

mod function;
mod parse;
mod refusal;
#[cfg(test)]
mod tests;

use super::Order;
use super::matrix::{Affine, Matrices, Matrix, Semiring};
use super::polynomial::{Polynomial, Polynomials};
use crate::budget::Stop;
use crate::document::{Expr, Phrase, Sign, phrase};
use crate::trs::{Filter, Symbol};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pin {
    Greater(Symbol, Symbol),
    AtLeast(Symbol, Symbol),
    Equivalent(Symbol, Symbol),
    Filter(Symbol, Filter),
    Polynomial(Symbol, Polynomial<usize>),
    /// A matrix interpretation over the naturals.
    Matrix(Symbol, Affine<usize>),
    /// A weight in the Knuth-Bendix order.
    Weight(Symbol, u32),
    VariableWeight(u32),
}

fn diagonal(dimension: usize, entry: i128) -> Matrix {
    let row = |i| {
        (0..dimension)
            .map(|j| if i == j { entry } else { 0 })
            .collect()
    };
    (0..dimension).map(row).collect()
}

impl Pin {
    pub fn symbols(&self) -> Vec<Symbol> {
        match *self {
            Pin::Greater(f, g) | Pin::AtLeast(f, g) | Pin::Equivalent(f, g) => vec![f, g],
            Pin::Filter(f, _) | Pin::Polynomial(f, _) | Pin::Matrix(f, _) | Pin::Weight(f, _) => {
                vec![f]
            }
            Pin::VariableWeight(_) => Vec::new(),
        }
    }

    /// Whether the pin gives numbers, and so belongs to an order other than the LPO.
    pub fn is_numeric(&self) -> bool {
        self.numbers().is_some()
    }

    fn numbers(&self) -> Option<Vec<i128>> {
        match self {
            Pin::Greater(..) | Pin::AtLeast(..) | Pin::Equivalent(..) | Pin::Filter(..) => None,
            Pin::Polynomial(_, polynomial) => Some(polynomial.0.values().copied().collect()),
            Pin::Matrix(_, affine) => {
                let matrices = affine
                    .coefficients
                    .iter()
                    .map(|(_, matrix)| matrix)
                    .chain([&affine.constant]);
                Some(matrices.flatten().flatten().copied().collect())
            }
            Pin::Weight(_, weight) | Pin::VariableWeight(weight) => Some(vec![(*weight).into()]),
        }
    }

    /// Whether a later pin `other` gives another number or function to the same parameter.
    pub fn is_replaced_by(&self, other: &Pin) -> bool {
        match (self, other) {
            (
                Pin::Polynomial(f, _) | Pin::Matrix(f, _),
                Pin::Polynomial(g, _) | Pin::Matrix(g, _),
            )
            | (Pin::Weight(f, _), Pin::Weight(g, _)) => f == g,
            (Pin::VariableWeight(_), Pin::VariableWeight(_)) => true,
            _ => false,
        }
    }

    /// The pin as a function on vectors. A polynomial such as `x + y` is one in any dimension.
    pub fn as_affine(&self, dimension: usize) -> Option<Affine<usize>> {
        match self {
            Pin::Matrix(_, affine) if affine.constant.len() == dimension => Some(affine.clone()),
            Pin::Polynomial(_, polynomial)
                if polynomial.0.keys().all(|monomial| monomial.len() == 1) =>
            {
                Some(Affine {
                    constant: vec![vec![0]; dimension],
                    coefficients: polynomial
                        .0
                        .iter()
                        .map(|(monomial, &c)| (monomial[0], diagonal(dimension, c)))
                        .collect(),
                })
            }
            _ => None,
        }
    }

    pub fn phrase(&self) -> Phrase {
        let function = |f: Symbol, body: Expr| {
            let arguments = Phrase::join((0..f.arity()).map(|i| Expr::Argument(i).into()), ",");
            phrase![
                "[",
                f,
                "]",
                (f.arity() > 0).then(|| phrase!["(", arguments, ")"]),
                Sign::Equal,
                body
            ]
        };
        match self {
            Pin::Greater(f, g) => phrase![*f, Sign::Greater, *g],
            Pin::AtLeast(f, g) => phrase![*f, " >= ", *g],
            Pin::Equivalent(f, g) => phrase![*f, Sign::Equal, *g],
            Pin::Filter(f, filter) => phrase!["pi(", *f, ")", Sign::Equal, filter.to_string()],
            Pin::Polynomial(f, polynomial) => function(*f, polynomial.expr()),
            Pin::Matrix(f, affine) => function(*f, affine.expr()),
            Pin::Weight(f, weight) => phrase!["w(", *f, ")", Sign::Equal, weight.to_string()],
            Pin::VariableWeight(weight) => phrase!["w0", Sign::Equal, weight.to_string()],
        }
    }
}

/// A list of pins, with queries for the parameters that they fix.
#[derive(Clone, Copy)]
pub struct Pins<'a>(pub &'a [Pin]);

/// The largest pinned number in a search that also has unknowns. The encoding has one bit per possible value.
const MAX_BESIDE_UNKNOWNS: i128 = 200;

impl<'a> Pins<'a> {
    pub fn polynomial(self, f: Symbol) -> Option<&'a Polynomial<usize>> {
        self.0.iter().find_map(|pin| match pin {
            Pin::Polynomial(g, polynomial) if f == *g => Some(polynomial),
            _ => None,
        })
    }

    pub fn affine(self, f: Symbol, dimension: usize) -> Option<Affine<usize>> {
        self.0
            .iter()
            .filter(|pin| pin.symbols() == [f])
            .find_map(|pin| pin.as_affine(dimension))
    }

    pub fn weight(self, f: Symbol) -> Option<u32> {
        self.0.iter().find_map(|pin| match pin {
            Pin::Weight(g, weight) if f == *g => Some(*weight),
            _ => None,
        })
    }

    pub fn variable_weight(self) -> Option<u32> {
        self.0.iter().find_map(|pin| match pin {
            Pin::VariableWeight(weight) => Some(*weight),
            _ => None,
        })
    }

    /// The height of the pinned matrices, if there are any.
    pub fn dimension(self) -> Option<usize> {
        self.0.iter().find_map(|pin| match pin {
            Pin::Matrix(_, affine) => Some(affine.constant.len()),
            _ => None,
        })
    }

    pub(super) fn largest_number(self) -> Result<i32, Stop> {
        let largest = self
            .0
            .iter()
            .filter_map(Pin::numbers)
            .flatten()
            .max()
            .unwrap_or(0);
        (largest <= MAX_BESIDE_UNKNOWNS)
            .then_some(largest as i32)
            .ok_or(Stop::TooLarge)
    }

    /// A bound on the values of terms that leaves room for the pinned numbers.
    pub(super) fn scaled(self, bound: i32) -> Result<i32, Stop> {
        Ok(bound * self.largest_number()?.max(1))
    }

    /// The interpretation of the pinned symbols alone, if functions are pinned.
    pub fn interpretation(self) -> Option<Order> {
        let symbols = self.0.iter().flat_map(Pin::symbols);
        if let Some(dimension) = self.dimension() {
            let functions = symbols
                .filter_map(|f| Some((f, self.affine(f, dimension)?)))
                .collect();
            return Some(Order::Matrix(Matrices {
                semiring: Semiring::Natural,
                dimension,
                functions,
            }));
        }
        let functions: Vec<_> = symbols
            .filter_map(|f| Some((f, vec![self.polynomial(f)?.clone()])))
            .collect();
        (!functions.is_empty()).then(|| {
            Order::Polynomial(Polynomials {
                functions: functions.into_iter().collect(),
                unit: 1,
            })
        })
    }

    /// Whether a KBO weight is pinned. Pins on the precedence then apply to the KBO.
    pub fn fix_weights(self) -> bool {
        self.0
            .iter()
            .any(|pin| matches!(pin, Pin::Weight(..) | Pin::VariableWeight(_)))
    }

    pub fn fix_function_of(self, f: Symbol) -> bool {
        self.0
            .iter()
            .any(|pin| matches!(pin, Pin::Polynomial(g, _) | Pin::Matrix(g, _) if f == *g))
    }
}

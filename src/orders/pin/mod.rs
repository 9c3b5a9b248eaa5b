//! Pins: parts of an order that the user fixes. The solver looks for the rest, unless the order is graded.

mod additions;
mod breach;
mod expression;
mod function;
mod given;
mod head;
mod names;
mod parse;
mod parts;
mod refusal;
mod spell;
#[cfg(test)]
mod tests;

pub use function::Function;
pub use given::Given;
pub use names::{Names, escaped, unescaped};
pub use parse::{Slip, SlipKind};
pub use parts::LinearFunction;

use super::matrix::{Affine, MINUS_INFINITY, Matrix, Semiring, tabulated};
use crate::budget::Stop;
use crate::trs::{Filter, Symbol};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pin {
    Greater(Symbol, Symbol),
    AtLeast(Symbol, Symbol),
    Equivalent(Symbol, Symbol),
    /// No symbol is below this one.
    Least(Symbol),
    Filter(Symbol, Filter),
    /// These arguments are compared lexicographically, in this order.
    Status(Symbol, Vec<usize>),
    Multiset(Symbol),
    Function(Symbol, Function),
    Matrix(Symbol, Semiring, Affine<usize>),
    /// Polynomials range over the numbers from this one.
    Domain(u32),
    /// A weight in the Knuth-Bendix order.
    Weight(Symbol, u32),
    VariableWeight(u32),
    Name(OrderName),
}

/// The kind of order, where the other pins do not tell it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum OrderName {
    Lpo,
    Rpo,
    /// The RPO in which every status is multiset.
    Mpo,
    Wpo,
    Kbo,
    /// The KBO in which every weight is 1.
    LengthLexicographic,
}

fn diagonal(semiring: Semiring, dimension: usize, entry: i128) -> Matrix {
    tabulated(dimension, dimension, |i, j| {
        if i == j { entry } else { semiring.zero() }
    })
}

impl Pin {
    pub fn symbols(&self) -> Vec<Symbol> {
        match *self {
            Pin::Greater(f, g) | Pin::AtLeast(f, g) | Pin::Equivalent(f, g) => vec![f, g],
            Pin::Least(f)
            | Pin::Filter(f, _)
            | Pin::Status(f, _)
            | Pin::Multiset(f)
            | Pin::Function(f, _)
            | Pin::Matrix(f, ..)
            | Pin::Weight(f, _) => vec![f],
            Pin::Domain(_) | Pin::VariableWeight(_) | Pin::Name(_) => Vec::new(),
        }
    }

    /// Whether the pin gives numbers, and so belongs to an order other than the LPO.
    pub fn is_numeric(&self) -> bool {
        self.is_interpreting() || matches!(self, Pin::Weight(..) | Pin::VariableWeight(_))
    }

    /// Whether the pin belongs to an interpretation.
    pub fn is_interpreting(&self) -> bool {
        matches!(self, Pin::Function(..) | Pin::Matrix(..) | Pin::Domain(_))
    }

    /// The finite numbers in the pin.
    fn numbers(&self) -> Vec<i128> {
        match self {
            Pin::Function(_, function) => function
                .sums()
                .flat_map(|sum| sum.0.values().copied())
                .collect(),
            Pin::Matrix(_, _, affine) => {
                let matrices = affine.coefficients.iter().map(|(_, matrix)| matrix);
                let entries = matrices.chain([&affine.constant]).flatten().flatten();
                entries.copied().filter(|&n| n != MINUS_INFINITY).collect()
            }
            Pin::Weight(_, weight) | Pin::VariableWeight(weight) => vec![(*weight).into()],
            _ => Vec::new(),
        }
    }

    /// Whether a later pin `other` gives a value to the same parameter.
    pub fn is_replaced_by(&self, other: &Pin) -> bool {
        match (self, other) {
            (
                Pin::Function(f, _) | Pin::Matrix(f, ..),
                Pin::Function(g, _) | Pin::Matrix(g, ..),
            )
            | (Pin::Status(f, _) | Pin::Multiset(f), Pin::Status(g, _) | Pin::Multiset(g))
            | (Pin::Weight(f, _), Pin::Weight(g, _)) => f == g,
            (Pin::VariableWeight(_), Pin::VariableWeight(_))
            | (Pin::Domain(_), Pin::Domain(_))
            | (Pin::Name(_), Pin::Name(_)) => true,
            _ => false,
        }
    }

    /// The pin as a function on vectors. A sum such as `x + y` is one over the naturals, and an argument alone
    /// is one over both semirings. A vector alone belongs to both, and the rows that it lacks are zero.
    pub fn as_affine(&self, semiring: Semiring, dimension: usize) -> Option<Affine<usize>> {
        let zero = || vec![vec![semiring.zero()]; dimension];
        match self {
            Pin::Matrix(_, _, affine) if affine.coefficients.is_empty() => {
                let mut constant = zero();
                constant
                    .get_mut(..affine.constant.len())?
                    .clone_from_slice(&affine.constant);
                Some(Affine {
                    constant,
                    coefficients: Vec::new(),
                })
            }
            Pin::Matrix(_, own, affine) => {
                (*own == semiring && affine.constant.len() == dimension).then(|| affine.clone())
            }
            Pin::Function(_, function) => {
                let summands = function.polynomial()?.0;
                let is_argument = summands.values().eq([&1]);
                (semiring == Semiring::Natural || is_argument).then_some(())?;
                let product = |(monomial, c): (Vec<usize>, i128)| match monomial[..] {
                    [i] => Some((i, diagonal(semiring, dimension, c * semiring.one()))),
                    _ => None,
                };
                let coefficients = summands.into_iter().map(product).collect::<Option<_>>()?;
                Some(Affine {
                    constant: zero(),
                    coefficients,
                })
            }
            _ => None,
        }
    }
}

/// A list of pins, with queries for the parameters that they fix.
#[derive(Clone, Copy)]
pub struct Pins<'a>(pub &'a [Pin]);

/// The largest pinned number in a search that also has unknowns. The encoding has one bit per possible value.
const MAX_BESIDE_UNKNOWNS: u128 = 200;

impl<'a> Pins<'a> {
    pub fn functions(self) -> impl Iterator<Item = (Symbol, &'a Function)> {
        self.0.iter().filter_map(|pin| match pin {
            Pin::Function(f, function) => Some((*f, function)),
            _ => None,
        })
    }

    pub fn affine(self, f: Symbol, semiring: Semiring, dimension: usize) -> Option<Affine<usize>> {
        let mut own = self
            .0
            .iter()
            .filter(|pin| matches!(pin, Pin::Function(g, _) | Pin::Matrix(g, ..) if f == *g));
        own.find_map(|pin| pin.as_affine(semiring, dimension))
    }

    pub fn name(self) -> Option<OrderName> {
        self.0.iter().find_map(|pin| match pin {
            Pin::Name(name) => Some(*name),
            _ => None,
        })
    }

    /// The first of the numbers that polynomials range over.
    pub fn least(self) -> u32 {
        let stated = self.0.iter().find_map(|pin| match pin {
            Pin::Domain(least) => Some(*least),
            _ => None,
        });
        stated.unwrap_or(0)
    }

    /// Whether the pins give functions on numbers, and do not say on which.
    pub fn lack_domain(self) -> bool {
        self.functions().next().is_some()
            && self.vectors().is_none()
            && !self.0.iter().any(|pin| matches!(pin, Pin::Domain(_)))
    }

    fn weight_by_name(self) -> Option<u32> {
        (self.name()? == OrderName::LengthLexicographic).then_some(1)
    }

    pub fn weight(self, f: Symbol) -> Option<u32> {
        let own = self.0.iter().find_map(|pin| match pin {
            Pin::Weight(g, weight) if f == *g => Some(*weight),
            _ => None,
        });
        own.or_else(|| self.weight_by_name())
    }

    pub fn variable_weight(self) -> Option<u32> {
        let own = self.0.iter().find_map(|pin| match pin {
            Pin::VariableWeight(weight) => Some(*weight),
            _ => None,
        });
        own.or_else(|| self.weight_by_name())
    }

    /// The semiring and the height of the pinned matrices, if there are any.
    pub fn vectors(self) -> Option<(Semiring, usize)> {
        let matrices = self.0.iter().filter_map(|pin| match pin {
            Pin::Matrix(_, semiring, affine) => Some((*semiring, affine.constant.len())),
            _ => None,
        });
        matrices.reduce(|a, b| {
            (
                if a.0 == Semiring::Arctic { a.0 } else { b.0 },
                a.1.max(b.1),
            )
        })
    }

    /// Whether a function has a fraction. No encoding takes those.
    pub fn have_fractions(self) -> bool {
        self.functions()
            .any(|(_, function)| function.denominator > 1)
    }

    pub(super) fn largest_number(self) -> Result<i32, Stop> {
        let shifted = self.polynomials().filter(|it| it.least > 0);
        let shifted = shifted
            .iter()
            .flat_map(|it| it.functions.values().flatten());
        let numbers = shifted.flat_map(|branch| branch.0.values().copied());
        let numbers = numbers.chain(self.0.iter().flat_map(Pin::numbers));
        let largest = numbers.map(i128::unsigned_abs).max().unwrap_or(0);
        (largest <= MAX_BESIDE_UNKNOWNS && !self.have_fractions())
            .then_some(largest as i32)
            .ok_or(Stop::TooLarge)
    }

    /// A bound on the values of terms that leaves room for the pinned numbers.
    pub(super) fn scaled(self, bound: i32) -> Result<i32, Stop> {
        Ok(bound * self.largest_number()?.max(1))
    }

    /// Whether the pins are about the KBO. Those on the precedence then apply to it.
    pub fn fix_weights(self) -> bool {
        matches!(
            self.name(),
            Some(OrderName::Kbo | OrderName::LengthLexicographic)
        ) || self
            .0
            .iter()
            .any(|pin| matches!(pin, Pin::Weight(..) | Pin::VariableWeight(_)))
    }

    pub fn fix_function_of(self, f: Symbol) -> bool {
        self.0
            .iter()
            .any(|pin| matches!(pin, Pin::Function(g, _) | Pin::Matrix(g, ..) if f == *g))
    }
}

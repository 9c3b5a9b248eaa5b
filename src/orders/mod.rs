//! Concrete orders that compare two terms by their textbook definitions. No SAT here.

mod derivation;
mod filtering;
mod matrix;
mod path;
mod polynomial;
pub mod size_change;

pub use derivation::{Case, Comparison, Obstacle};
pub use filtering::{Filter, Filtering};
pub use matrix::{Affine, MINUS_INFINITY, Matrices, Matrix, Semiring};
pub use path::{Comparer, MAX_MULTISET, PathKind, PathOrder};
pub use polynomial::{Polynomial, Polynomials, Side};

use crate::trs::{Rule, Symbol};

/// What an order can show about two terms. Weakest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relation {
    Unrelated,
    Weak,
    Strict,
}

impl Relation {
    pub fn of(weak: bool, strict: bool) -> Self {
        match (weak, strict) {
            (false, _) => Self::Unrelated,
            (true, false) => Self::Weak,
            (true, true) => Self::Strict,
        }
    }

    pub fn sign(self) -> &'static str {
        match self {
            Self::Unrelated => "⋡",
            Self::Weak => "≿",
            Self::Strict => "≻",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Order {
    Path(PathOrder),
    Polynomial(Polynomials),
    Matrix(Matrices),
    /// The subterm relation after projecting each tuple symbol to one argument. Rules are exempt.
    Subterm(Filtering),
}

impl Order {
    pub fn orient(&self, rule: &Rule) -> Relation {
        let Rule { lhs, rhs } = rule;
        match self {
            Order::Path(order) => {
                let rule = rule.map(|side| order.view(side));
                Comparer::new(order).compare(&rule.lhs, &rule.rhs)
            }
            Order::Polynomial(order) => order.compare(lhs, rhs),
            Order::Matrix(order) => order.compare(lhs, rhs),
            Order::Subterm(projection) => {
                let (s, t) = (projection.apply(lhs), projection.apply(rhs));
                Relation::of(s.contains(&t), s != t)
            }
        }
    }

    /// Whether argument `i` of `f` can influence a comparison, so that rules called there are usable.
    pub fn regards(&self, f: Symbol, i: usize) -> bool {
        match self {
            Order::Path(order) => order.regards(f, i),
            Order::Polynomial(order) => order.regards(f, i),
            Order::Matrix(order) => order.regards(f, i),
            Order::Subterm(_) => false,
        }
    }

    /// Whether the parameters really give a reduction pair.
    pub fn is_well_formed(&self) -> bool {
        match self {
            Order::Path(order) => order.is_well_formed(),
            Order::Polynomial(order) => order.is_well_formed(),
            Order::Matrix(order) => order.is_well_formed(),
            Order::Subterm(projection) => {
                let projects = |(f, filter): (&Symbol, &Filter)| {
                    f.is_tuple() && matches!(filter, Filter::Collapse(_))
                };
                projection.is_well_formed() && projection.0.iter().all(projects)
            }
        }
    }

    /// Whether the strict order is closed under contexts.
    pub fn is_monotone(&self) -> bool {
        match self {
            Order::Polynomial(order) => order.is_monotone(),
            Order::Matrix(order) => order.is_monotone(),
            Order::Path(_) | Order::Subterm(_) => false,
        }
    }
}

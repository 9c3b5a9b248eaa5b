//! Mathematics: the values of terms, and the functions of symbols.

use crate::trs::{Symbol, Term, Var};

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    /// In lowest terms, with a positive denominator.
    Fraction(i128, i128),
    MinusInfinity,
    /// A value that exact arithmetic could not hold.
    TooLarge,
    Var(Var),
    /// The argument of a function, counted from 0.
    Argument(usize),
    /// A negative number among the later summands reads as a subtraction.
    Sum(Vec<Expr>),
    Product(Vec<Expr>),
    Max(Vec<Expr>),
    Min(Vec<Expr>),
    /// As a later summand, it reads as a subtraction.
    Negative(Box<Expr>),
    Tuple(Vec<Expr>),
    /// One component of a tuple, counted from 0.
    Component(Box<Expr>, usize),
    /// Letters that are no term, such as a tile.
    Letters(Vec<Symbol>),
    ArcticSum(Vec<Expr>),
    ArcticProduct(Vec<Expr>),
    /// A list of rows.
    Matrix(Vec<Vec<Expr>>),
    Term(Term),
    /// A term with its weight.
    Weighted(Term, Box<Expr>),
    /// A term whose arguments are more than terms.
    Apply(Symbol, Vec<Expr>),
    Hole,
    /// An argument in which no step is taken.
    Frozen,
    /// A context, wrapped n times around a base.
    Tower {
        context: Box<Expr>,
        base: Box<Expr>,
    },
}

impl Expr {
    pub fn integer(n: i128) -> Self {
        Self::Fraction(n, 1)
    }

    /// `operation` of the operands, or the only operand alone.
    pub fn of(operation: fn(Vec<Expr>) -> Expr, mut operands: Vec<Expr>) -> Self {
        match operands.len() {
            1 => operands.remove(0),
            _ => operation(operands),
        }
    }

    /// What a later summand subtracts, if it is negative.
    pub fn subtrahend(&self) -> Option<Self> {
        match self {
            Self::Fraction(n, d) if *n < 0 => Some(Self::Fraction(-n, *d)),
            Self::Negative(operand) => Some((**operand).clone()),
            _ => None,
        }
    }

    /// `term`, with an expression in place of each variable.
    pub fn of_term(term: &Term, var: &impl Fn(Var) -> Expr) -> Self {
        match term {
            Term::Var(x) => var(*x),
            Term::App(app) => Self::Apply(
                app.symbol,
                app.args.iter().map(|arg| Self::of_term(arg, var)).collect(),
            ),
        }
    }
}

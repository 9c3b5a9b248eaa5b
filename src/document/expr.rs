//! Mathematics: the values of terms, and the functions of symbols.

use crate::trs::{Position, Symbol, Term, Var};

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    /// In lowest terms, with a positive denominator.
    Fraction(i128, i128),
    MinusInfinity,
    /// A value that overflowed.
    TooLarge,
    Var(Var),
    /// The argument of a function, counted from 0.
    Argument(usize),
    /// A negative number among the later summands reads as a subtraction.
    Sum(Vec<Expr>),
    Product(Vec<Expr>),
    /// The base must be a variable or an argument, since it gets no brackets.
    Power(Box<Expr>, usize),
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
    /// Rows of numbers.
    Matrix(Vec<Vec<Expr>>),
    /// A parameter of a symbol, such as `π(f)` or `w(f)`.
    Parameter(&'static str, Symbol),
    /// Arguments counted from 0, which print as `[2,1]`.
    Positions(Vec<usize>),
    /// The function of a symbol on its arguments: `[f](x1,x2)`.
    Interpreted(Symbol),
    Term(Term),
    /// A term with the subterm at a position set off. In a word, only this many letters of it are.
    Marked(Term, Position, usize),
    /// A term with its weight.
    Weighted(Term, Box<Expr>),
    /// A symbol applied to expressions, such as holes or numbers.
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

    /// A number as plain text. Anything else, such as a value that overflowed, is `?`.
    pub fn digits(&self) -> String {
        match self {
            Self::Fraction(n, 1) => n.to_string(),
            Self::Fraction(n, d) => format!("{n}/{d}"),
            Self::MinusInfinity => "-∞".into(),
            _ => "?".into(),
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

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
    /// The base gets no brackets, so one that needs them must be a tuple.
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
    /// The same on other expressions: `[f](x,y)`.
    InterpretedOn(Symbol, Vec<Expr>),
    /// The value of a term under an interpretation: `[f(x)]`.
    ValueOf(Term),
    /// A parameter of a whole order, such as `w0`.
    Name(&'static str),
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

    /// A sum of multiples and a constant, with the positive multiples first.
    pub fn linear(multiples: impl IntoIterator<Item = (i128, Expr)>, constant: i128) -> Self {
        let mut multiples = Vec::from_iter(multiples.into_iter().filter(|(c, _)| *c != 0));
        multiples.sort_by_key(|(c, _)| *c < 0);
        let summand = |(c, x): (i128, Expr)| {
            let factor = (c.abs() != 1).then(|| Self::integer(c.abs()));
            let product = Self::of(Self::Product, factor.into_iter().chain([x]).collect());
            if c < 0 {
                Self::Negative(product.into())
            } else {
                product
            }
        };
        let constant = (constant != 0 || multiples.is_empty()).then(|| Self::integer(constant));
        Self::of(
            Self::Sum,
            multiples.into_iter().map(summand).chain(constant).collect(),
        )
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

    /// This function of a symbol with `argument` in place of each of its arguments, in brackets where the
    /// reader needs them. `None` if an argument is missing, or is no tuple where one is needed.
    pub fn substituted(&self, argument: &dyn Fn(usize) -> Option<Expr>) -> Option<Self> {
        let all = |parts: &[Expr]| {
            parts
                .iter()
                .map(|it| it.substituted(argument))
                .collect::<Option<_>>()
        };
        let operand = |part: &Expr, is_factor: bool| {
            let new = part.substituted(argument)?;
            let needs_brackets = match new {
                Self::Sum(_) | Self::ArcticSum(_) | Self::Negative(_) | Self::Fraction(..0, _) => {
                    true
                }
                Self::Product(_) | Self::ArcticProduct(_) | Self::Power(..) => is_factor,
                _ => false,
            };
            Some(match part {
                Self::Argument(_) if needs_brackets => Self::Tuple(vec![new]),
                _ => new,
            })
        };
        let operands = |parts: &[Expr], are_factors| {
            parts
                .iter()
                .map(|it| operand(it, are_factors))
                .collect::<Option<_>>()
        };
        Some(match self {
            Self::Argument(i) => argument(*i)?,
            Self::Sum(parts) => Self::Sum(operands(parts, false)?),
            Self::ArcticSum(parts) => Self::ArcticSum(operands(parts, false)?),
            Self::Product(parts) => Self::Product(operands(parts, true)?),
            Self::ArcticProduct(parts) => Self::ArcticProduct(operands(parts, true)?),
            Self::Power(base, n) => Self::Power(operand(base, true)?.into(), *n),
            Self::Negative(part) => Self::Negative(operand(part, false)?.into()),
            Self::Max(parts) => Self::Max(all(parts)?),
            Self::Min(parts) => Self::Min(all(parts)?),
            Self::Tuple(parts) => Self::Tuple(all(parts)?),
            Self::Component(tuple, k) => match tuple.substituted(argument)? {
                Self::Tuple(parts) => parts.into_iter().nth(*k).map(|it| match it {
                    Self::Sum(_) => Self::Tuple(vec![it]),
                    _ => it,
                })?,
                x @ Self::Var(_) => Self::Component(x.into(), *k),
                _ => return None,
            },
            _ => self.clone(),
        })
    }

    /// A measure of the room that a function or a value takes.
    pub fn parts(&self) -> usize {
        match self {
            Self::Sum(parts)
            | Self::ArcticSum(parts)
            | Self::Product(parts)
            | Self::ArcticProduct(parts)
            | Self::Max(parts)
            | Self::Min(parts)
            | Self::Tuple(parts) => 1 + parts.iter().map(Self::parts).sum::<usize>(),
            Self::Power(part, _) | Self::Negative(part) | Self::Component(part, _) => {
                1 + part.parts()
            }
            Self::Matrix(rows) => rows.iter().map(Vec::len).sum(),
            _ => 1,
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

//! The names of everything that the prover can attempt.

use crate::orders::Semiring;

/// Which symbols are interpreted as a maximum instead of a sum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Branches {
    None,
    /// Those that have one variable below two arguments in some right side.
    Duplicating,
    /// Those, and the constructors with several arguments.
    Constructors,
}

/// The finite family of polynomial interpretations that one search covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PolynomialShape {
    pub coefficient: i32,
    pub constants: (i32, i32),
    /// Right sides must stay below this in every coefficient.
    pub bound: i32,
    pub products: bool,
    /// Coefficients, other than the constant, count in halves. Only for linear sums.
    pub halves: bool,
    pub max: Branches,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MatrixShape {
    pub semiring: Semiring,
    pub dimension: usize,
    pub entries: (i32, i32),
    pub bound: i32,
}

/// A family of orders.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Template {
    /// The paper's.
    Lpo,
    Rpo,
    Wpo(PolynomialShape),
    Subterm,
    Polynomial(PolynomialShape),
    Matrix(MatrixShape),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Technique {
    VariableCondition,
    DependencyPairs,
    Graph,
    ReductionPair(Template),
    /// A monotone order, which can remove rules as well.
    RuleRemoval(Template),
    SizeChange,
    Innermost,
    Transformation,
    Uncurrying,
    Reversal,
    Loop,
    NonLoop,
}

impl Technique {
    pub const LPO: Self = Self::ReductionPair(Template::Lpo);

    /// Whether the result may be harder than the problem, which therefore stays open.
    pub fn is_speculative(self) -> bool {
        matches!(
            self,
            Self::Transformation | Self::Uncurrying | Self::Reversal
        )
    }

    pub fn disproves(self) -> bool {
        matches!(self, Self::VariableCondition | Self::Loop | Self::NonLoop)
    }

    /// The name, with what tells this search from others of its kind.
    pub fn label(self) -> String {
        let (Self::ReductionPair(template) | Self::RuleRemoval(template)) = self else {
            return self.name().into();
        };
        let order = Self::ReductionPair(template).name();
        let order = match template {
            Template::Matrix(MatrixShape { dimension: d, .. }) => format!("{order} {d}×{d}"),
            _ => order.into(),
        };
        if matches!(self, Self::RuleRemoval(_)) {
            format!("{} by {order}", self.name())
        } else {
            order
        }
    }

    /// These names appear in JSON, and never change.
    pub fn name(self) -> &'static str {
        match self {
            Self::VariableCondition => "variable condition",
            Self::DependencyPairs => "dependency pairs",
            Self::Graph => "dependency graph",
            Self::RuleRemoval(_) => "rule removal",
            Self::SizeChange => "size change",
            Self::Innermost => "switch to innermost",
            Self::Transformation => "pair transformation",
            Self::Uncurrying => "uncurrying",
            Self::Reversal => "string reversal",
            Self::Loop => "loop search",
            Self::NonLoop => "pattern search",
            Self::ReductionPair(template) => match template {
                Template::Lpo => "LPO",
                Template::Rpo => "RPO",
                Template::Wpo(_) => "WPO",
                Template::Subterm => "subterm criterion",
                Template::Polynomial(shape) if shape.halves => "rational polynomial",
                Template::Polynomial(shape) if shape.products => "non-linear polynomial",
                Template::Polynomial(shape) if shape.max != Branches::None => "max polynomial",
                Template::Polynomial(shape) if shape.constants.0 < 0 => "negative polynomial",
                Template::Polynomial(_) => "linear polynomial",
                Template::Matrix(shape) if shape.semiring == Semiring::Arctic => "arctic matrix",
                Template::Matrix(_) => "natural matrix",
            },
        }
    }
}

//! Types that all orders share.

use super::Symbol;
use std::fmt;

/// What an order can show about two terms. Weakest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
}

/// A side of a rule. Where values are not exact, left sides are estimated from below and right sides from above.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Left,
    Right,
}

/// One fact of a precedence: `greater` > `smaller`, or `greater` ≈ `smaller`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Comparison {
    pub greater: Symbol,
    pub smaller: Symbol,
    pub strict: bool,
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "{} {} {}",
            self.greater,
            if self.strict { ">" } else { "≈" },
            self.smaller
        )
    }
}

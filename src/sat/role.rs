//! What each input variable means, for statistics and for the legend of a DIMACS file.

use super::statistics::VariableKind;
use crate::trs::Symbol;
use std::fmt;

/// Indices count from 0.
#[derive(Clone, Copy, Debug)]
pub enum Role {
    Greater(Symbol, Symbol),
    Least(Symbol),
    LevelBit(Symbol, usize),
    List(Symbol),
    Keeps(Symbol, usize),
    Usable(Symbol),
    /// Argument i of the symbol is compared k-th under its status.
    Turn(Symbol, usize, usize),
    Multiset(Symbol),
    Cover,
    /// A symbol's nth parameter is at least this.
    AtLeast(Symbol, usize, i32),
    /// A row of the table of a symbol has this value or state.
    Entry(Symbol, usize, usize),
    Selector,
}

impl Role {
    pub fn kind(self) -> VariableKind {
        match self {
            Role::Greater(..) | Role::Least(_) | Role::LevelBit(..) => VariableKind::Precedence,
            Role::List(_) | Role::Keeps(..) => VariableKind::Filtering,
            Role::Usable(_) => VariableKind::Usable,
            Role::Turn(..) | Role::Multiset(_) | Role::Cover => VariableKind::Status,
            Role::AtLeast(..) | Role::Entry(..) => VariableKind::Coefficient,
            Role::Selector => VariableKind::Selector,
        }
    }
}

impl fmt::Display for Role {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Role::Greater(f, g) => write!(out, "{f} > {g}"),
            Role::Least(f) => write!(out, "some symbol is below {f}"),
            Role::LevelBit(f, i) => write!(out, "bit {i} of the precedence of {f}"),
            Role::List(f) => write!(out, "pi({f}) is a list"),
            Role::Keeps(f, i) => write!(out, "pi({f}) keeps argument {}", i + 1),
            Role::Usable(f) => write!(out, "rules of {f} are usable"),
            Role::Turn(f, i, k) => write!(out, "{f} compares argument {} in turn {}", i + 1, k + 1),
            Role::Multiset(f) => write!(out, "{f} has multiset status"),
            Role::Cover => write!(out, "part of a multiset cover"),
            Role::AtLeast(f, i, value) => {
                write!(out, "parameter {} of [{f}] is at least {value}", i + 1)
            }
            Role::Entry(f, row, value) => {
                write!(out, "row {} of the table of {f} has {value}", row + 1)
            }
            Role::Selector => write!(out, "selector"),
        }
    }
}

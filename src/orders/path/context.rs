//! The paper's second size optimisation: a subformula is simplified by the atoms that the formula
//! around it asserts.
//!
//! A context covers only the two root symbols of a comparison. Every further fact would multiply
//! the variants of each subformula, and defeat sharing.

use super::tau::Atom;
use crate::trs::{Symbol, Term};

/// What is known of one symbol's filter.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Fact {
    #[default]
    Nothing,
    List,
    ListWith(u32),
    Collapsed(u32),
}

/// The atoms known to hold about two root symbols. The default context has no roots, and so stays empty.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Context {
    roots: [Option<Symbol>; 2],
    facts: [Fact; 2],
    /// The left root is above the right one.
    is_greater: bool,
}

impl Context {
    /// The part of this context that is about the roots of `s` and `t`.
    pub fn about(self, s: &Term, t: &Term) -> Self {
        let roots = [s.root(), t.root()];
        Self {
            roots,
            facts: roots.map(|root| root.map_or(Fact::Nothing, |f| self.fact(f))),
            is_greater: self.is_greater && roots == self.roots,
        }
    }

    fn fact(&self, f: Symbol) -> Fact {
        let side = self.roots.iter().position(|&root| root == Some(f));
        side.map_or(Fact::Nothing, |side| self.facts[side])
    }

    pub fn with(mut self, atom: Atom) -> Self {
        let (f, fact) = match atom {
            Atom::Collapses(f, i) => (f, Fact::Collapsed(i as u32)),
            Atom::List(f) if self.fact(f) == Fact::Nothing => (f, Fact::List),
            Atom::Keeps(f, i) if matches!(self.fact(f), Fact::List | Fact::ListWith(_)) => {
                (f, Fact::ListWith(i as u32))
            }
            Atom::Greater(f, g) => {
                self.is_greater |= self.roots == [Some(f), Some(g)];
                return self;
            }
            Atom::List(_) | Atom::Keeps(..) | Atom::AtLeast(..) => return self,
        };
        for side in (0..2).filter(|&side| self.roots[side] == Some(f)) {
            self.facts[side] = fact;
        }
        self
    }

    /// The value of `atom`, if the context implies one.
    pub fn decides(&self, atom: Atom) -> Option<bool> {
        let f = match atom {
            Atom::List(f) | Atom::Keeps(f, _) | Atom::Collapses(f, _) => f,
            Atom::Greater(f, g) | Atom::AtLeast(f, g) => {
                return (self.is_greater && self.roots == [Some(f), Some(g)]).then_some(true);
            }
        };
        match (self.fact(f), atom) {
            (Fact::Nothing, _) => None,
            (Fact::Collapsed(j), Atom::Keeps(_, i) | Atom::Collapses(_, i)) => {
                Some(i == j as usize)
            }
            (Fact::Collapsed(_), _) | (_, Atom::Collapses(..)) => Some(false),
            (Fact::ListWith(j), Atom::Keeps(_, i)) if i == j as usize => Some(true),
            (_, Atom::Keeps(..)) => None,
            _ => Some(true),
        }
    }
}

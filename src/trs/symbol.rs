//! Function symbols and variables.
//!
//! Both are interned for the life of the process. That makes them `Copy`, and gives a symbol the
//! same identity before and after an edit, which the cache of solved problems relies on.

use super::{Map, OrderedSet};
use crate::text::join;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

#[derive(Default)]
struct Tables {
    names: OrderedSet<&'static str>,
    symbols: Map<(usize, usize, Option<Symbol>, Origin), Symbol>,
}

fn tables() -> MutexGuard<'static, Tables> {
    static TABLES: LazyLock<Mutex<Tables>> = LazyLock::new(Mutex::default);
    TABLES.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Tables {
    fn name(&mut self, name: &str) -> usize {
        let known = self.names.get_index_of(name);
        known.unwrap_or_else(|| self.names.insert_full(Box::leak(name.into())).0)
    }
}

struct SymbolData {
    id: u32,
    name: &'static str,
    arity: usize,
    marks: Option<Symbol>,
    origin: Origin,
}

/// What a symbol was made from. Certificates spell this out, and never rely on the name.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Origin {
    Name,
    /// The tuple symbol of the given symbol, even after `demoted`.
    Sharp(Symbol),
    /// The given symbol, labelled with the values of its arguments in a model.
    Values(Symbol, Vec<usize>),
    /// The given symbol, labelled with the roots of its arguments.
    Roots(Symbol, Vec<Symbol>),
}

#[derive(Clone, Copy)]
pub struct Symbol(&'static SymbolData);

impl Symbol {
    pub fn new(name: &str, arity: usize) -> Self {
        Self::intern(name, arity, None, Origin::Name)
    }

    /// The tuple symbol of `self`. It differs from every plain symbol, whatever its `label`.
    pub fn tuple(self, label: &str) -> Self {
        Self::intern(label, self.arity(), Some(self), Origin::Sharp(self))
    }

    /// A tuple symbol as an ordinary one, for when pairs become the rules of a system.
    pub fn demoted(self) -> Self {
        Self::intern(self.name(), self.arity(), None, self.origin().clone())
    }

    /// This symbol, labelled with the values of its arguments. It is a tuple symbol if `self` is.
    pub fn with_values(self, values: &[usize]) -> Self {
        let gap = if values.iter().all(|&n| n < 10) {
            ""
        } else {
            "."
        };
        self.labelled(&join(values, gap), Origin::Values(self, values.to_vec()))
    }

    pub fn with_roots(self, roots: &[Symbol]) -> Self {
        self.labelled(&join(roots, "."), Origin::Roots(self, roots.to_vec()))
    }

    /// The letter that stands for the tile `letters`.
    pub fn of_tile(letters: &[Symbol]) -> Self {
        let are_short = letters
            .iter()
            .all(|letter| letter.name().chars().count() == 1);
        let name = join(letters, if are_short { "" } else { "·" });
        Self::intern(&name, 1, None, Origin::Roots(letters[0], letters.to_vec()))
    }

    fn labelled(self, label: &str, origin: Origin) -> Self {
        let gap = if label.is_empty() { "" } else { "_" };
        Self::intern(
            &format!("{self}{gap}{label}"),
            self.arity(),
            self.0.marks,
            origin,
        )
    }

    pub fn origin(self) -> &'static Origin {
        &self.0.origin
    }

    pub fn with_arity(self, arity: usize) -> Self {
        Self::intern(self.name(), arity, self.0.marks, self.origin().clone())
    }

    fn intern(name: &str, arity: usize, marks: Option<Symbol>, origin: Origin) -> Self {
        let mut tables = tables();
        let index = tables.name(name);
        let (id, name) = (tables.symbols.len() as u32, tables.names[index]);
        let key = (index, arity, marks, origin.clone());
        let create = || {
            Symbol(Box::leak(Box::new(SymbolData {
                id,
                name,
                arity,
                marks,
                origin,
            })))
        };
        *tables.symbols.entry(key).or_insert_with(create)
    }

    pub fn name(self) -> &'static str {
        self.0.name
    }

    pub fn arity(self) -> usize {
        self.0.arity
    }

    pub fn is_tuple(self) -> bool {
        self.0.marks.is_some()
    }

    pub fn unmarked(self) -> Self {
        self.0.marks.unwrap_or(self)
    }
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Symbol {}

impl Hash for Symbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.0.id);
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Disjoint ranges of nameless variables: terms in different banks are renamed apart.
#[derive(Clone, Copy)]
pub enum Bank {
    /// The term being worked on.
    Subject = 1,
    /// The rule or pair that it is unified with.
    Partner,
    /// Fresh variables that a computation introduces.
    Fresh,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(u32);

const BANK_SHIFT: u32 = 30;

impl Var {
    /// In a capped term, stands for a different fresh variable at each occurrence.
    pub const HOLE: Var = Var(u32::MAX);

    pub fn named(name: &str) -> Self {
        Var(tables().name(name) as u32)
    }

    pub fn numbered(bank: Bank, number: usize) -> Self {
        Var((bank as u32) << BANK_SHIFT | number as u32)
    }

    pub fn name(self) -> Option<&'static str> {
        (self.0 >> BANK_SHIFT == 0).then(|| tables().names[self.0 as usize])
    }
}

impl fmt::Display for Var {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.name() {
            Some(name) => f.write_str(name),
            None => write!(f, "_{}", self.0),
        }
    }
}

//! Terms and rules as the library's callers build and inspect them.

use crate::stack;
use crate::trs::{self, Symbol, Var};
use std::fmt;

/// Comparing and printing recurse. A larger term may be too deep for the caller's stack.
const SHALLOW: usize = 200;

fn with_room<T>(term: &trs::Term, work: impl FnOnce() -> T) -> T {
    match term.size() < SHALLOW {
        true => work(),
        false => stack::deep(work),
    }
}

/// A first-order term. A clone is cheap, and shares its subterms.
///
/// ```
/// use lpo_tui::Term;
///
/// let term = Term::app("add", [Term::app("0", []), Term::var("y")]);
/// assert_eq!(term.to_string(), "add(0,y)");
/// assert_eq!(term.name(), "add");
/// assert_eq!(Vec::from_iter(term.args().map(|arg| arg.is_var())), [false, true]);
/// ```
#[derive(Clone)]
pub struct Term(trs::Term);

impl Term {
    /// A variable.
    pub fn var(name: &str) -> Self {
        Self(trs::Term::Var(Var::named(name)))
    }

    /// A function symbol with its arguments. A constant has none.
    pub fn app(name: &str, args: impl IntoIterator<Item = Term>) -> Self {
        let args: Vec<trs::Term> = args.into_iter().map(|arg| arg.0).collect();
        Self(trs::Term::app(Symbol::new(name, args.len()), args))
    }

    pub(super) fn of(term: &trs::Term) -> Self {
        Self(term.clone())
    }

    /// Whether the term is a variable.
    pub fn is_var(&self) -> bool {
        self.0.is_var()
    }

    /// The name of the variable, or of the symbol at the root.
    pub fn name(&self) -> &str {
        match &self.0 {
            trs::Term::Var(x) => x.name().unwrap_or("_"),
            trs::Term::App(app) => app.symbol.name(),
        }
    }

    /// The arguments of the symbol at the root. A variable has none.
    pub fn args(&self) -> impl ExactSizeIterator<Item = Term> {
        self.0.args().iter().cloned().map(Self)
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        with_room(&self.0, || self.0 == other.0)
    }
}

impl Eq for Term {}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        with_room(&self.0, || self.0.fmt(f))
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A rewrite rule, as its two sides.
///
/// ```
/// use lpo_tui::{Rule, Term};
///
/// let rule = Rule::new(Term::app("id", [Term::var("x")]), Term::var("x"));
/// assert_eq!(rule.to_string(), "id(x) -> x");
/// assert!(rule.rhs().is_var() && !rule.lhs().is_var());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    lhs: Term,
    rhs: Term,
}

impl Rule {
    /// The rule `lhs -> rhs`.
    pub fn new(lhs: Term, rhs: Term) -> Self {
        Self { lhs, rhs }
    }

    /// The left side.
    pub fn lhs(&self) -> &Term {
        &self.lhs
    }

    /// The right side.
    pub fn rhs(&self) -> &Term {
        &self.rhs
    }

    pub(super) fn of(rule: &trs::Rule) -> Self {
        Self::new(Term(rule.lhs.clone()), Term(rule.rhs.clone()))
    }

    pub(super) fn inner(&self) -> trs::Rule {
        trs::Rule::new(self.lhs.0.clone(), self.rhs.0.clone())
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} -> {}", self.lhs, self.rhs)
    }
}

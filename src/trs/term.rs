//! Immutable terms that share their subterms and know their hash and size.
//!
//! Unification and repeated substitution give terms that are small as graphs and exponentially
//! large as trees. Equality, `Subst::apply`, `parts`, `var_set` and `contains` take time in the
//! size of the graph. Every other walk sees the tree, so code that derives terms must bound their
//! `size` before it walks them.

use super::{Map, OrderedSet, Set, Symbol, Var};
use hashbrown::HashTable;
use rustc_hash::FxHasher;
use smallvec::SmallVec;
use std::convert::Infallible;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// Argument indices from the root down, counted from 0.
pub type Position = Vec<usize>;

/// Traversals memoise shared subterms of at least this size. Smaller ones are faster to traverse again.
const WORTH_REMEMBERING: usize = 64;

#[derive(Clone)]
pub enum Term {
    Var(Var),
    App(Arc<App>),
}

pub type Arguments = SmallVec<[Term; 2]>;

pub struct App {
    pub symbol: Symbol,
    pub args: Arguments,
    hash: u64,
    size: u32,
    ground: bool,
    unary: bool,
}

impl App {
    fn new(symbol: Symbol, args: Arguments) -> Self {
        let mut hasher = FxHasher::default();
        symbol.hash(&mut hasher);
        let (mut size, mut ground) = (1u32, true);
        for arg in &args {
            arg.hash(&mut hasher);
            size = size.saturating_add(arg.size() as u32);
            ground &= arg.is_ground();
        }
        Self {
            unary: symbol.arity() == 1 && args.iter().all(Term::is_unary),
            hash: hasher.finish(),
            symbol,
            args,
            size,
            ground,
        }
    }
}

impl Term {
    /// The arity is not enforced: filtered terms keep their symbols but lose arguments.
    pub fn app(symbol: Symbol, args: impl IntoIterator<Item = Term>) -> Self {
        Term::App(Arc::new(App::new(symbol, args.into_iter().collect())))
    }

    pub fn root(&self) -> Option<Symbol> {
        match self {
            Term::Var(_) => None,
            Term::App(app) => Some(app.symbol),
        }
    }

    pub fn args(&self) -> &[Term] {
        match self {
            Term::Var(_) => &[],
            Term::App(app) => &app.args,
        }
    }

    /// Nodes of the term as a tree, saturating.
    pub fn size(&self) -> usize {
        match self {
            Term::Var(_) => 1,
            Term::App(app) => app.size as usize,
        }
    }

    pub fn is_var(&self) -> bool {
        matches!(self, Term::Var(_))
    }

    pub fn as_var(&self) -> Option<Var> {
        match self {
            Term::Var(x) => Some(*x),
            Term::App(_) => None,
        }
    }

    pub fn is_ground(&self) -> bool {
        matches!(self, Term::App(app) if app.ground)
    }

    /// Whether every symbol has one argument.
    pub fn is_unary(&self) -> bool {
        match self {
            Term::Var(_) => true,
            Term::App(app) => app.unary,
        }
    }

    pub fn with_root(&self, symbol: Symbol) -> Term {
        Term::app(symbol, self.args().iter().cloned())
    }

    /// The term with its tuple symbol replaced by the defined symbol that it marks.
    pub fn unmarked(&self) -> Term {
        self.root()
            .map_or_else(|| self.clone(), |f| self.with_root(f.unmarked()))
    }

    /// The term itself and all below it, in pre-order.
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        let mut stack: SmallVec<[&Term; 16]> = smallvec::smallvec![self];
        std::iter::from_fn(move || {
            let term = stack.pop()?;
            stack.extend(term.args().iter().rev());
            Some(term)
        })
    }

    /// Every subterm at least once. A large shared subterm is traversed only once.
    pub fn parts(&self) -> impl Iterator<Item = &Term> {
        self.parts_from(0)
    }

    /// Leaves out the proper subterms that are smaller than `size`.
    fn parts_from(&self, size: usize) -> impl Iterator<Item = &Term> {
        let mut stack: SmallVec<[&Term; 16]> = smallvec::smallvec![self];
        let mut seen = Set::default();
        std::iter::from_fn(move || {
            let term = stack.pop()?;
            if term.shared_address().is_none_or(|at| seen.insert(at)) {
                stack.extend(term.args().iter().rev().filter(|arg| arg.size() >= size));
            }
            Some(term)
        })
    }

    /// Identifies a large subterm that may occur more than once.
    fn shared_address(&self) -> Option<*const App> {
        match self {
            Term::App(app) if self.size() >= WORTH_REMEMBERING && Arc::strong_count(app) > 1 => {
                Some(Arc::as_ptr(app))
            }
            _ => None,
        }
    }

    /// Visits the same terms as `subterms`, with their positions.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&[usize], &'a Term)) {
        let Ok(()) = self.try_visit::<Infallible>(&mut |at, term| {
            visitor(at, term);
            Ok(())
        });
    }

    /// Like `visit`, but stops when `visitor` fails.
    pub fn try_visit<'a, E>(
        &'a self,
        visitor: &mut impl FnMut(&[usize], &'a Term) -> Result<(), E>,
    ) -> Result<(), E> {
        fn walk<'a, E>(
            term: &'a Term,
            at: &mut Position,
            visitor: &mut impl FnMut(&[usize], &'a Term) -> Result<(), E>,
        ) -> Result<(), E> {
            visitor(at, term)?;
            for (i, arg) in term.args().iter().enumerate() {
                at.push(i);
                walk(arg, at, visitor)?;
                at.pop();
            }
            Ok(())
        }
        walk(self, &mut Vec::new(), visitor)
    }

    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.subterms().filter_map(Term::root)
    }

    /// Every occurrence of a variable, from left to right.
    pub fn vars(&self) -> impl Iterator<Item = Var> {
        self.subterms().filter_map(Term::as_var)
    }

    pub fn var_set(&self) -> OrderedSet<Var> {
        self.parts().filter_map(Term::as_var).collect()
    }

    pub fn is_linear(&self) -> bool {
        let mut seen = Set::default();
        self.vars().all(|x| seen.insert(x))
    }

    pub fn contains(&self, other: &Term) -> bool {
        self == other || self.properly_contains(other)
    }

    pub fn properly_contains(&self, other: &Term) -> bool {
        if self.size() < WORTH_REMEMBERING {
            self.size() > other.size() && self.args().iter().any(|arg| arg.contains(other))
        } else {
            // Sizes saturate, so equal sizes rule nothing out.
            self.size() >= other.size()
                && self
                    .parts_from(other.size())
                    .skip(1)
                    .any(|part| part == other)
        }
    }

    pub fn position_of(&self, other: &Term) -> Option<Position> {
        let (mut term, mut position) = (self, Vec::new());
        while term != other {
            let i = term.args().iter().position(|arg| arg.contains(other))?;
            position.push(i);
            term = &term.args()[i];
        }
        Some(position)
    }

    pub fn at(&self, position: &[usize]) -> Option<&Term> {
        position
            .iter()
            .try_fold(self, |term, &i| term.args().get(i))
    }

    /// `position` must exist in the term.
    pub fn replace(&self, position: &[usize], new: Term) -> Term {
        let (Term::App(app), [i, rest @ ..]) = (self, position) else {
            return new;
        };
        let mut args = app.args.clone();
        args[*i] = app.args[*i].replace(rest, new);
        Term::app(app.symbol, args)
    }

    /// Replaces the variables for which `image` has a term, sharing all that stays the same.
    pub fn map_vars(&self, image: &mut impl FnMut(Var) -> Option<Term>) -> Term {
        self.changed_by(image).unwrap_or_else(|| self.clone())
    }

    /// Like `map_vars`, for an `image` that gives the same answer at each occurrence.
    pub(super) fn substitute(&self, image: &impl Fn(Var) -> Option<Term>) -> Term {
        match self.size() < WORTH_REMEMBERING {
            true => self.map_vars(&mut |x| image(x)),
            false => self.substitute_shared(image, &mut Map::default()),
        }
    }

    /// `done` has the results for shared subterms.
    fn substitute_shared(
        &self,
        image: &impl Fn(Var) -> Option<Term>,
        done: &mut Map<*const App, Term>,
    ) -> Term {
        let app = match self {
            Term::App(app) if !app.ground => app,
            _ => return self.map_vars(&mut |x| image(x)),
        };
        // Small subterms count too, or repeated substitution would copy them until they are large.
        let address = (Arc::strong_count(app) > 1).then_some(Arc::as_ptr(app));
        if let Some(result) = address.and_then(|at| done.get(&at)) {
            return result.clone();
        }
        let result = Term::app(
            app.symbol,
            app.args
                .iter()
                .map(|arg| arg.substitute_shared(image, done)),
        );
        done.extend(address.map(|at| (at, result.clone())));
        result
    }

    /// `equal` has the pairs of large subterms that were compared already.
    fn equals(&self, other: &Term, equal: &mut Set<[*const App; 2]>) -> bool {
        match (self, other) {
            (Term::App(s), Term::App(t)) if self.size() >= WORTH_REMEMBERING => {
                let is_shared = self.shared_address().or(other.shared_address()).is_some();
                Arc::ptr_eq(s, t)
                    || is_shared && !equal.insert([s, t].map(Arc::as_ptr))
                    || (s.hash, s.symbol, s.args.len()) == (t.hash, t.symbol, t.args.len())
                        && s.args.iter().zip(&t.args).all(|(s, t)| s.equals(t, equal))
            }
            _ => self == other,
        }
    }

    fn changed_by(&self, image: &mut impl FnMut(Var) -> Option<Term>) -> Option<Term> {
        match self {
            Term::Var(x) => image(*x).filter(|new| new != self),
            Term::App(app) if app.ground => None,
            Term::App(app) => {
                let mut args = app.args.iter().enumerate();
                let (i, first) = args.find_map(|(i, arg)| Some((i, arg.changed_by(image)?)))?;
                let before = app.args[..i].iter().cloned();
                let after = app.args[i + 1..].iter().map(|arg| arg.map_vars(image));
                Some(Term::app(app.symbol, before.chain([first]).chain(after)))
            }
        }
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Term::Var(x), Term::Var(y)) => x == y,
            (Term::App(s), Term::App(t)) => {
                Arc::ptr_eq(s, t)
                    || s.hash == t.hash
                        && if self.size() < WORTH_REMEMBERING {
                            s.symbol == t.symbol && s.args == t.args
                        } else {
                            self.equals(other, &mut Set::default())
                        }
            }
            _ => false,
        }
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Term::Var(x) => (1u8, x).hash(state),
            Term::App(app) => state.write_u64(app.hash),
        }
    }
}

impl Drop for App {
    /// Frees large terms without recursion, because library users drop terms on threads with small stacks.
    fn drop(&mut self) {
        if self.size < 256 {
            return;
        }
        let mut orphans = std::mem::take(&mut self.args).into_vec();
        while let Some(term) = orphans.pop() {
            if let Term::App(app) = term
                && let Some(mut app) = Arc::into_inner(app)
            {
                orphans.extend(app.args.drain(..));
            }
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Term::Var(x) => x.fmt(f),
            Term::App(app) => {
                f.write_str(app.symbol.name())?;
                for (i, arg) in app.args.iter().enumerate() {
                    f.write_str(if i == 0 { "(" } else { "," })?;
                    arg.fmt(f)?;
                }
                f.write_str(if app.args.is_empty() { "" } else { ")" })
            }
        }
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Hash-consing: equal terms built through one pool are one allocation and compare by address.
#[derive(Default)]
pub struct TermPool(HashTable<(u64, Arc<App>)>);

impl TermPool {
    /// Builds a term, and allocates only if it is new. The table stores each hash, so that it can grow
    /// without reading the terms.
    pub fn app(&mut self, symbol: Symbol, args: Arguments) -> Term {
        let app = App::new(symbol, args);
        let is_same = |(hash, known): &(u64, Arc<App>)| {
            *hash == app.hash && known.symbol == app.symbol && known.args == app.args
        };
        let entry = self.0.entry(app.hash, is_same, |(hash, _)| *hash);
        let entry = entry.or_insert_with(|| (app.hash, Arc::new(app)));
        Term::App(entry.get().1.clone())
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::term;
    use crate::trs::{Subst, Var};

    #[test]
    fn a_term_that_is_huge_as_a_tree_is_walked_as_a_graph() {
        let x = Var::named("x");
        let doubling = Subst::from_iter([(x, term("p(x,x)"))]);
        let tower = |base| (0..200).fold(term(base), |term, _| doubling.apply(&term));
        let (one, other) = (tower("g(x,y)"), tower("g(x,y)"));
        assert_eq!(one.size(), u32::MAX as usize);
        assert!(one == other && one != tower("g(x,z)"));
        assert_eq!(Vec::from_iter(one.var_set()), [x, Var::named("y")]);
        assert!(one.contains(&tower("x")) && one.contains(&term("y")) && !one.contains(&term("z")));
    }
}

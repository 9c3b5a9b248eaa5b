//! The deterministic automaton that finds redexes: the state of a term is the set of those proper parts
//! of left sides that it is an instance of.

use super::{OrderedSet, Symbol, Term, Var};

/// All lists of `length` numbers below `base`, in lexicographic order.
pub fn tuples(base: usize, length: usize) -> impl Iterator<Item = Vec<usize>> {
    let first = (base > 0 || length == 0).then(|| vec![0; length]);
    std::iter::successors(first, move |tuple| {
        let i = tuple.iter().rposition(|&n| n + 1 < base)?;
        let mut next = tuple.clone();
        next[i] += 1;
        next[i + 1..].fill(0);
        Some(next)
    })
}

/// Treats each occurrence of a variable as distinct, so it is exact only for linear left sides. State 0 is
/// that of a term that matches no part.
pub struct Matcher {
    left_sides: Vec<Term>,
    parts: OrderedSet<Term>,
    states: OrderedSet<Vec<usize>>,
}

impl Matcher {
    pub fn new<'a>(left_sides: impl IntoIterator<Item = &'a Term>) -> Self {
        let blank = |side: &Term| side.map_vars(&mut |_| Some(Term::Var(Var::HOLE)));
        let left_sides: Vec<Term> = left_sides.into_iter().map(blank).collect();
        let parts = left_sides.iter().flat_map(|side| side.subterms().skip(1));
        Self {
            parts: parts.filter(|part| !part.is_var()).cloned().collect(),
            left_sides,
            states: [Vec::new()].into_iter().collect(),
        }
    }

    /// The number of states constructed so far.
    pub fn states(&self) -> usize {
        self.states.len()
    }

    fn fits(&self, pattern: &Term, f: Symbol, args: &[usize]) -> bool {
        let has = |(part, &state): (&Term, &usize)| {
            let part = self.parts.get_index_of(part);
            part.is_none_or(|part| self.states[state].contains(&part))
        };
        pattern.root() == Some(f) && pattern.args().iter().zip(args).all(has)
    }

    /// The state of `f` applied to terms in these states.
    pub fn step(&mut self, f: Symbol, args: &[usize]) -> usize {
        let fitting = (0..self.parts.len()).filter(|&i| self.fits(&self.parts[i], f, args));
        let state = fitting.collect();
        self.states.insert_full(state).0
    }

    /// The indices of the left sides that match `f` applied to terms in these states.
    pub fn redexes(&self, f: Symbol, args: &[usize]) -> impl Iterator<Item = usize> {
        (0..self.left_sides.len()).filter(move |&i| self.fits(&self.left_sides[i], f, args))
    }

    /// Constructs every state of a term over `signature`. `None` if that takes more than `limit` transitions.
    pub fn complete(&mut self, signature: &OrderedSet<Symbol>, limit: usize) -> Option<()> {
        loop {
            let known = self.states();
            let sizes = signature
                .iter()
                .map(|f| known.saturating_pow(f.arity() as u32));
            (sizes.fold(0, usize::saturating_add) <= limit).then_some(())?;
            for &f in signature {
                tuples(known, f.arity()).for_each(|args| _ = self.step(f, &args));
            }
            if self.states() == known {
                return Some(());
            }
        }
    }
}

//! Replacement maps: the arguments below which context-sensitive rewriting may take a step (Lucas).

use super::{OrderedMap, Symbol, Term, Var};

/// The active arguments of each symbol, counted from 0. A symbol that is not listed has only active
/// arguments, and a tuple symbol has those of the symbol that it marks.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ReplacementMap(pub OrderedMap<Symbol, Vec<usize>>);

impl ReplacementMap {
    pub fn is_active(&self, f: Symbol, i: usize) -> bool {
        let active = self.0.get(&f.unmarked());
        active.is_none_or(|active| active.contains(&i))
    }

    /// Each symbol that has frozen arguments, with those.
    pub fn frozen(&self) -> impl Iterator<Item = (Symbol, Vec<usize>)> {
        let frozen = |&f: &Symbol| {
            let arguments = (0..f.arity()).filter(|&i| !self.is_active(f, i));
            (f, arguments.collect::<Vec<_>>())
        };
        let all = self.0.keys().map(frozen);
        all.filter(|(_, arguments)| !arguments.is_empty())
    }

    pub fn allows(&self, mut term: &Term, position: &[usize]) -> bool {
        position.iter().all(|&i| {
            let step = term.root().zip(term.args().get(i));
            step.is_some_and(|(f, arg)| {
                term = arg;
                self.is_active(f, i)
            })
        })
    }

    /// Every subterm in pre-order, with whether its position is active.
    pub fn survey<'a>(&self, term: &'a Term) -> impl Iterator<Item = (&'a Term, bool)> {
        let mut stack = vec![(term, true)];
        std::iter::from_fn(move || {
            let (term, is_active) = stack.pop()?;
            if let Some(f) = term.root() {
                let args = term.args().iter().enumerate().rev();
                stack.extend(args.map(|(i, arg)| (arg, is_active && self.is_active(f, i))));
            }
            Some((term, is_active))
        })
    }

    pub fn active_parts<'a>(&self, term: &'a Term) -> impl Iterator<Item = &'a Term> {
        self.survey(term).filter(|part| part.1).map(|part| part.0)
    }

    pub fn frozen_parts<'a>(&self, term: &'a Term) -> impl Iterator<Item = &'a Term> {
        self.survey(term).filter(|part| !part.1).map(|part| part.0)
    }

    pub fn active_vars(&self, term: &Term) -> impl Iterator<Item = Var> {
        self.active_parts(term).filter_map(Term::as_var)
    }

    pub fn has_active(&self, term: &Term, part: &Term) -> bool {
        self.active_parts(term).any(|other| other == part)
    }
}

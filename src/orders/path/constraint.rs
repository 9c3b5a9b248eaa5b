//! The paper's formulas τ and ω as a tree for people to read, simplified as in its Example 9.
//!
//! τ comes from `tau`, like the formula that the solver gets under the paper's encoding, so the two
//! cannot differ. Each part knows whether a given precedence and filtering make it true.

use super::PathOrder;
use super::tau::{Atom, Logic, Rooted, tau, tau_lex};
use crate::document::{Phrase, Sign, phrase};
use crate::problem::Calls;
use crate::trs::{Filter, Map, Relation, Symbol, Term};
use std::rc::Rc;

/// A comparison whose formula has at most this many atoms is written out where it is used.
const INLINED: usize = 2;
/// A larger formula is not built, because it would delay the interface.
const MAX_PARTS: usize = 150_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Connective {
    Atom(Phrase),
    /// A name such as τ(s ≻ t). Its only part is the formula that it stands for.
    Named(Phrase),
    Not,
    /// True if it has no parts.
    And,
    /// False if it has no parts.
    Or,
    Implies,
}

pub struct Constraint {
    pub connective: Connective,
    pub parts: Vec<Rc<Constraint>>,
    /// Its value in the model.
    pub holds: bool,
    /// The number of atoms and names in the formula as printed.
    pub size: usize,
    has_names: bool,
}

impl Constraint {
    fn constant(&self) -> Option<bool> {
        (self.size == 0).then_some(self.holds)
    }
}

pub struct Constraints<'a> {
    model: &'a PathOrder,
    is_quasi: bool,
    known: Map<(Term, Term, bool), Rc<Constraint>>,
    parts: usize,
}

impl<'a> Constraints<'a> {
    pub fn new(model: &'a PathOrder, is_quasi: bool) -> Self {
        Self {
            model,
            is_quasi,
            known: Map::default(),
            parts: 0,
        }
    }

    /// Whether the limit on parts was passed. The formula is then incomplete, and must not be shown.
    pub fn is_too_large(&self) -> bool {
        self.parts > MAX_PARTS
    }

    fn node(
        &mut self,
        connective: Connective,
        parts: Vec<Rc<Constraint>>,
        holds: bool,
    ) -> Rc<Constraint> {
        self.parts += 1 + parts.len();
        let size = match connective {
            Connective::Atom(_) | Connective::Named(_) => 1,
            _ => parts
                .iter()
                .fold(0, |sum, part| part.size.saturating_add(sum)),
        };
        let has_names =
            matches!(connective, Connective::Named(_)) || parts.iter().any(|part| part.has_names);
        Rc::new(Constraint {
            connective,
            parts,
            holds,
            size,
            has_names,
        })
    }

    pub fn named(&mut self, name: Phrase, meaning: Rc<Constraint>) -> Rc<Constraint> {
        let holds = meaning.holds;
        self.node(Connective::Named(name), vec![meaning], holds)
    }

    fn named_unless_short(&mut self, name: Phrase, meaning: Rc<Constraint>) -> Rc<Constraint> {
        match meaning.size <= INLINED && !meaning.has_names {
            true => meaning,
            false => self.named(name, meaning),
        }
    }

    /// τ(s ≻ t) or τ(s ≿ t) as a named formula, even if it is short enough to be inlined.
    pub fn tau(&mut self, s: &Term, t: &Term, strict: bool) -> Rc<Constraint> {
        let meaning = tau(self, s, t, strict);
        self.named(tau_name(s, t, strict), meaning)
    }

    /// The flag u_f.
    pub fn usable(&mut self, f: Symbol, holds: bool) -> Rc<Constraint> {
        self.node(Connective::Atom(phrase!["u_", f]), Vec::new(), holds)
    }

    /// ω of the right side `term`, whose calls start at `site`. `is_usable` gives the flags, and
    /// without `filtered` every argument counts, as in Theorem 5.
    pub fn omega(
        &mut self,
        term: &Term,
        (calls, site): (&Calls, Option<usize>),
        filtered: bool,
        is_usable: &impl Fn(Symbol) -> bool,
    ) -> Rc<Constraint> {
        let mut parts = Vec::new();
        if let Some(site) = site.map(|site| &calls.sites[site]) {
            let f = site.symbol;
            parts.extend(site.group.map(|_| self.usable(f, is_usable(f))));
            for &(i, below) in &site.args {
                let inner = self.omega(&term.args()[i], (calls, Some(below)), filtered, is_usable);
                let inner = match inner.parts[0].size {
                    0..=INLINED => inner.parts[0].clone(),
                    _ => inner,
                };
                parts.push(match filtered {
                    true => self.whenever(Atom::Keeps(f, i), |_| inner),
                    false => inner,
                });
            }
        }
        let meaning = self.and(parts);
        self.named(phrase!["ω(", term, ")"], meaning)
    }

    pub fn implies(
        &mut self,
        premise: Rc<Constraint>,
        conclusion: Rc<Constraint>,
    ) -> Rc<Constraint> {
        let holds = !premise.holds || conclusion.holds;
        match conclusion.constant() {
            Some(true) => conclusion,
            Some(false) => self.not(premise),
            None => self.node(Connective::Implies, vec![premise, conclusion], holds),
        }
    }

    pub fn all(&mut self, parts: impl IntoIterator<Item = Rc<Constraint>>) -> Rc<Constraint> {
        self.and(parts)
    }

    /// A conjunction or disjunction of `parts`, flattened, and without constants and repeated atoms.
    fn junction(
        &mut self,
        connective: Connective,
        parts: impl IntoIterator<Item = Rc<Constraint>>,
    ) -> Rc<Constraint> {
        let neutral = connective == Connective::And;
        let mut kept: Vec<Rc<Constraint>> = Vec::new();
        for part in parts {
            let members = match part.constant() {
                Some(value) if value != neutral => return part,
                _ if part.connective == connective => &part.parts[..],
                _ => std::slice::from_ref(&part),
            };
            for member in members {
                let is_atom = matches!(member.connective, Connective::Atom(_));
                if !is_atom || kept.iter().all(|old| old.connective != member.connective) {
                    kept.push(member.clone());
                }
            }
        }
        if let [only] = &kept[..] {
            return only.clone();
        }
        let holds = kept.iter().all(|part| part.holds == neutral) == neutral;
        self.node(connective, kept, holds)
    }
}

fn tau_name(s: &Term, t: &Term, strict: bool) -> Phrase {
    phrase!["τ(", s, Relation::of(true, strict), t, ")"]
}

impl Logic for Constraints<'_> {
    type Subformula = Rc<Constraint>;

    fn is_quasi(&self) -> bool {
        self.is_quasi
    }

    fn is_exhausted(&mut self) -> bool {
        self.is_too_large()
    }

    fn atom(&mut self, atom: Atom) -> Self::Subformula {
        let model = self.model;
        let (words, holds) = match atom {
            Atom::List(f) if f.arity() == 0 => return self.and([]),
            Atom::AtLeast(f, g) if f == g => return self.and([]),
            Atom::Greater(f, g) if f == g => return self.or([]),
            Atom::List(f) => (phrase!["list(π(", f, "))"], !model.collapses(f)),
            Atom::Keeps(f, i) => (
                phrase!["π(", f, ")", " ⊒ ", (i + 1).to_string()],
                model.filtering.keeps(f, i),
            ),
            Atom::Collapses(f, i) => (
                phrase!["π(", f, ")", Sign::Equal, (i + 1).to_string()],
                model.filtering.0.get(&f) == Some(&Filter::Collapse(i)),
            ),
            Atom::Greater(f, g) => (
                phrase![f, Sign::Greater, g],
                model.level(f) > model.level(g),
            ),
            Atom::AtLeast(f, g) => (phrase![f, " ≥ ", g], model.level(f) >= model.level(g)),
        };
        self.node(Connective::Atom(words), Vec::new(), holds)
    }

    fn not(&mut self, formula: Self::Subformula) -> Self::Subformula {
        let holds = !formula.holds;
        self.node(Connective::Not, vec![formula], holds)
    }

    fn and(&mut self, parts: impl IntoIterator<Item = Self::Subformula>) -> Self::Subformula {
        self.junction(Connective::And, parts)
    }

    fn or(&mut self, parts: impl IntoIterator<Item = Self::Subformula>) -> Self::Subformula {
        self.junction(Connective::Or, parts)
    }

    fn given(
        &mut self,
        atoms: &[Atom],
        then: impl FnOnce(&mut Self) -> Self::Subformula,
    ) -> Self::Subformula {
        let mut parts: Vec<_> = atoms.iter().map(|&atom| self.atom(atom)).collect();
        parts.push(then(self));
        self.and(parts)
    }

    fn whenever(
        &mut self,
        atom: Atom,
        then: impl FnOnce(&mut Self) -> Self::Subformula,
    ) -> Self::Subformula {
        let (premise, conclusion) = (self.atom(atom), then(self));
        self.implies(premise, conclusion)
    }

    fn compare(&mut self, s: &Term, t: &Term, strict: bool) -> Self::Subformula {
        if s == t || self.is_too_large() {
            return if strict { self.or([]) } else { self.and([]) };
        }
        let key = (s.clone(), t.clone(), strict);
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        let meaning = tau(self, s, t, strict);
        let formula = self.named_unless_short(tau_name(s, t, strict), meaning);
        self.known.entry(key).or_insert(formula).clone()
    }

    fn compare_arguments(&mut self, s: Rooted, t: Rooted, strict: bool) -> Self::Subformula {
        let meaning = tau_lex(self, s, t, strict);
        let tuple = |(_, term): Rooted| {
            phrase![
                "⟨",
                Phrase::join(term.args().iter().map(Phrase::from), ","),
                "⟩"
            ]
        };
        let sign = if strict { " ≻lex " } else { " ≿lex " };
        self.named_unless_short(phrase!["τ(", tuple(s), sign, tuple(t), ")"], meaning)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::orders::Definition;
    use crate::orders::path::PathKind;
    use crate::testing::{arbitrary_rule, seeded};
    use crate::trs::{Filtering, OrderedSet};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn the_model_makes_tau_true_exactly_where_the_order_decreases(
            rule in arbitrary_rule(),
            choices in prop::collection::vec((0..3usize, 0..6usize), 8),
        ) {
            let symbols: OrderedSet<Symbol> = rule.symbols().collect();
            let chosen = || symbols.iter().copied().zip(choices.iter().copied().cycle());
            let filter = |f: Symbol, n: usize| match n.checked_sub(4) {
                Some(i) if i < f.arity() => Filter::Collapse(i),
                _ => Filter::Keep((0..f.arity()).filter(|i| n >> i & 1 == 1).collect()),
            };
            let model = PathOrder {
                kind: PathKind::Lexicographic,
                levels: chosen().map(|(f, (level, _))| (f, level)).collect(),
                filtering: Filtering(chosen().map(|(f, (_, n))| (f, filter(f, n))).collect()),
            };
            let mut constraints = Constraints::new(&model, true);
            let [weak, strict] = [false, true].map(|strict| constraints.tau(&rule.lhs, &rule.rhs, strict).holds);
            prop_assert_eq!(Relation::of(weak, strict), model.orient(&rule));
        }
    }
}

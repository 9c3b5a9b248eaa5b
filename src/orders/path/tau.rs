//! Definition 8 of the paper (its Figure 1): τ, the formula over precedence and filtering that says
//! s ≻ t, or s ≿ t, in the LPO modulo π.
//!
//! This file only defines the formula. Sharing, simplifying and the context optimisation are left to the
//! `Logic` that builds it.

use crate::trs::{Symbol, Term};
use smallvec::SmallVec;

/// The paper's constraints. Argument indices count from 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Atom {
    /// list(π(f))
    List(Symbol),
    /// π(f) ⊒ i
    Keeps(Symbol, usize),
    /// π(f) = i
    Collapses(Symbol, usize),
    /// f > g
    Greater(Symbol, Symbol),
    /// f ≥ g
    AtLeast(Symbol, Symbol),
}

/// Builds formulas. Wherever there is a flag `strict`, it chooses between ≻ and ≿.
pub trait Logic: Sized {
    type Subformula: Clone;

    /// Whether different symbols may be equivalent.
    fn is_quasi(&self) -> bool;
    /// Whether the builder has run out of budget. The result is then discarded, so it may be any formula.
    fn is_exhausted(&mut self) -> bool;

    fn atom(&mut self, atom: Atom) -> Self::Subformula;
    fn not(&mut self, formula: Self::Subformula) -> Self::Subformula;
    fn and(&mut self, parts: impl IntoIterator<Item = Self::Subformula>) -> Self::Subformula;
    fn or(&mut self, parts: impl IntoIterator<Item = Self::Subformula>) -> Self::Subformula;
    /// The conjunction of `atoms` and a formula.
    fn given(
        &mut self,
        atoms: &[Atom],
        then: impl FnOnce(&mut Self) -> Self::Subformula,
    ) -> Self::Subformula;
    /// The implication from `atom` to a formula.
    fn whenever(
        &mut self,
        atom: Atom,
        then: impl FnOnce(&mut Self) -> Self::Subformula,
    ) -> Self::Subformula;

    /// The formula `tau` for smaller terms. The builder may share or name it.
    fn compare(&mut self, s: &Term, t: &Term, strict: bool) -> Self::Subformula;
    /// The formula `tau_lex`. The builder may replace it by a comparison under a status.
    fn compare_arguments(&mut self, s: Rooted, t: Rooted, strict: bool) -> Self::Subformula;
}

/// A non-variable term, with its root.
pub type Rooted<'a> = (Symbol, &'a Term);

type Parts<L> = SmallVec<[<L as Logic>::Subformula; 8]>;

fn truth<L: Logic>(logic: &mut L, value: bool) -> L::Subformula {
    if value { logic.and([]) } else { logic.or([]) }
}

/// Encoding I: τ = τ₁ₐ ∨ τ₁ᵦ ∨ τ₂.
pub fn tau<L: Logic>(logic: &mut L, s: &Term, t: &Term, strict: bool) -> L::Subformula {
    let cases: Parts<L> = match (s.root(), t.root()) {
        (None, None) => return truth(logic, !strict && s == t),
        (None, Some(_)) if strict => return truth(logic, false),
        (None, Some(g)) => tau_1a(logic, s, (g, t), strict),
        (Some(f), None) => tau_2(logic, (f, s), t, strict),
        (Some(f), Some(g)) => {
            let mut cases = tau_1a(logic, s, (g, t), strict);
            // If g collapses, τ₁ₐ covers all cases. Excluding τ₂ there speeds up refutations.
            cases.push(logic.given(&[Atom::List(g)], |logic| {
                let ways = tau_2(logic, (f, s), t, strict);
                logic.or(ways)
            }));
            cases.push(tau_1b(logic, (f, s), (g, t), strict));
            cases
        }
    };
    logic.or(cases)
}

/// The disjuncts of τ₁ₐ: the right root collapses.
fn tau_1a<L: Logic>(logic: &mut L, s: &Term, (g, t): Rooted, strict: bool) -> Parts<L> {
    let by_argument = |(j, t_j)| {
        logic.given(&[Atom::Collapses(g, j)], |logic| {
            logic.compare(s, t_j, strict)
        })
    };
    t.args().iter().enumerate().map(by_argument).collect()
}

/// τ₁ᵦ: neither root collapses, s is above all arguments that t keeps, and either f > g, or f and g are
/// equivalent and the arguments decrease lexicographically.
fn tau_1b<L: Logic>(logic: &mut L, (f, s): Rooted, (g, t): Rooted, strict: bool) -> L::Subformula {
    let may_tie = f == g || logic.is_quasi();
    let roots = if may_tie {
        Atom::AtLeast(f, g)
    } else {
        Atom::Greater(f, g)
    };
    logic.given(&[Atom::List(f), Atom::List(g), roots], |logic| {
        let above =
            |(j, t_j)| logic.whenever(Atom::Keeps(g, j), |logic| logic.compare(s, t_j, true));
        let mut parts: Parts<L> = t.args().iter().enumerate().map(above).collect();
        if may_tie {
            let ways = [
                logic.atom(Atom::Greater(f, g)),
                logic.compare_arguments((f, s), (g, t), strict),
            ];
            parts.push(logic.or(ways));
        }
        logic.and(parts)
    })
}

/// The disjuncts of τ₂: the left root collapses to an argument that is large enough, or keeps one.
fn tau_2<L: Logic>(logic: &mut L, (f, s): Rooted, t: &Term, strict: bool) -> Parts<L> {
    let mut cases = Parts::<L>::new();
    for (i, s_i) in s.args().iter().enumerate() {
        let weakly = |logic: &mut L| logic.compare(s_i, t, false);
        if strict {
            cases.push(logic.given(&[Atom::Collapses(f, i)], |logic| {
                logic.compare(s_i, t, true)
            }));
            cases.push(logic.given(&[Atom::List(f), Atom::Keeps(f, i)], weakly));
        } else {
            // For ≿, a collapsing filter and a list require the same of the argument.
            cases.push(logic.given(&[Atom::Keeps(f, i)], weakly));
        }
    }
    cases
}

/// Encoding II: the arguments that are kept decrease lexicographically.
pub fn tau_lex<L: Logic>(
    logic: &mut L,
    (f, s): Rooted,
    (g, t): Rooted,
    strict: bool,
) -> L::Subformula {
    if f != g {
        return tau_lex_staggered(logic, (f, s), (g, t), strict);
    }
    let mut rest = truth(logic, !strict);
    for (i, (s_i, t_i)) in s.args().iter().zip(t.args()).enumerate().rev() {
        let decides = logic.given(&[Atom::Keeps(f, i)], |logic| logic.compare(s_i, t_i, true));
        let passes = logic.whenever(Atom::Keeps(f, i), |logic| logic.compare(s_i, t_i, false));
        let later = logic.and([passes, rest]);
        rest = logic.or([decides, later]);
    }
    rest
}

/// Encoding II for quasi-LPO, which the paper leaves to the reader. Equivalent symbols may have
/// different filters, so positions do not line up, and the recursion is over pairs of positions.
fn tau_lex_staggered<L: Logic>(
    logic: &mut L,
    (f, s): Rooted,
    (g, t): Rooted,
    strict: bool,
) -> L::Subformula {
    let m = t.args().len();
    // `row[j]` compares the arguments of s from i on with those of t from j on.
    let mut row = vec![truth(logic, !strict); m + 1];
    for j in (0..m).rev() {
        let kept = logic.atom(Atom::Keeps(g, j));
        let dropped = logic.not(kept);
        row[j] = logic.and([dropped, row[j + 1].clone()]);
    }
    for (i, s_i) in s.args().iter().enumerate().rev() {
        let (below, left) = (row.clone(), logic.atom(Atom::Keeps(f, i)));
        let no_left = logic.not(left.clone());
        row[m] = logic.or([left.clone(), below[m].clone()]);
        for (j, t_j) in t.args().iter().enumerate().rev() {
            if logic.is_exhausted() {
                return truth(logic, false);
            }
            let right = logic.atom(Atom::Keeps(g, j));
            let no_right = logic.not(right.clone());
            let (greater, weak) = (
                logic.compare(s_i, t_j, true),
                logic.compare(s_i, t_j, false),
            );
            let later = logic.and([weak, below[j + 1].clone()]);
            // Skip a dropped argument on the left, or else one on the right, or else compare the two.
            let cases = [
                logic.or([left.clone(), below[j].clone()]),
                logic.or([no_left.clone(), right, row[j + 1].clone()]),
                logic.or([no_left.clone(), no_right, greater, later]),
            ];
            row[j] = logic.and(cases);
        }
    }
    row.swap_remove(0)
}

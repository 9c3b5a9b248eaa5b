//! A formula with the same models as τ, in the form that suits the solver.
//!
//! τ is a disjunction of cases, and each case costs an auxiliary variable that the solver has to
//! guess. But the filters of the two roots decide which case applies. So here each case is an
//! implication from its filters: one clause, which propagates as soon as they are known.

use super::tau::{Atom, Logic, Rooted, tau};
use crate::sat::Bit;
use crate::trs::Term;
use smallvec::{SmallVec, smallvec};

type Bits = SmallVec<[Bit; 8]>;

/// s ≻ t if `strict`, and otherwise s ≿ t.
pub fn clausal(logic: &mut impl Logic<Subformula = Bit>, s: &Term, t: &Term, strict: bool) -> Bit {
    let Some(f) = s.root().filter(|_| strict || !t.is_var()) else {
        return tau(logic, s, t, strict);
    };
    let mut parts = Bits::new();
    match t.root() {
        Some(g) => {
            parts.extend(above_arguments(logic, s, (g, t), strict));
            parts.extend(as_lists(logic, (f, s), (g, t), strict));
        }
        // If the filter of f is a list, s ≿ t already implies s ≻ t for a variable t.
        None => parts.push(logic.compare(s, t, false)),
    }
    // Where f collapses, s is that argument. If the argument lacks the variable t, ≿ has ruled that out.
    for (i, s_i) in s.args().iter().enumerate() {
        if !t.is_var() || logic.compare(s_i, t, false) != Bit::FALSE {
            let (list, kept) = (logic.atom(Atom::List(f)), logic.atom(Atom::Keeps(f, i)));
            let as_argument = logic.compare(s_i, t, strict);
            parts.push(logic.or([list, !kept, as_argument]));
        }
    }
    logic.and(parts)
}

/// The conditions that s is above each argument that t keeps, and strictly so if the filter of t is a list.
/// They are necessary for s ≿ t, and also sufficient if the root of t collapses.
fn above_arguments(
    logic: &mut impl Logic<Subformula = Bit>,
    s: &Term,
    (g, t): Rooted,
    strict: bool,
) -> Bits {
    let mut parts = Bits::new();
    for (j, t_j) in t.args().iter().enumerate() {
        parts.push(logic.whenever(Atom::Keeps(g, j), |logic| logic.compare(s, t_j, strict)));
        if !strict {
            let (list, kept) = (logic.atom(Atom::List(g)), logic.atom(Atom::Keeps(g, j)));
            let above = logic.compare(s, t_j, true);
            parts.push(logic.or([!list, !kept, above]));
        }
    }
    parts
}

/// The conditions for the case that neither root collapses: some argument of s is at least t, or f > g, or
/// f and g are equivalent and the arguments decrease lexicographically.
fn as_lists(
    logic: &mut impl Logic<Subformula = Bit>,
    (f, s): Rooted,
    (g, t): Rooted,
    strict: bool,
) -> [Bit; 2] {
    let mut ways: Bits = smallvec![!logic.atom(Atom::List(f)), !logic.atom(Atom::List(g))];
    for (i, s_i) in s.args().iter().enumerate() {
        ways.push(logic.given(&[Atom::Keeps(f, i)], |logic| logic.compare(s_i, t, false)));
    }
    let (greater, mut not_below) = (logic.atom(Atom::Greater(f, g)), Bit::TRUE);
    if f == g || logic.is_quasi() {
        let at_least = logic.atom(Atom::AtLeast(f, g));
        not_below = logic.or(ways.iter().copied().chain([at_least]));
        ways.push(logic.compare_arguments((f, s), (g, t), strict));
    }
    [not_below, logic.or(ways.into_iter().chain([greater]))]
}

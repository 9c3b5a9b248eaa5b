//! The parts of a question that its list of rules does not show.

use super::{Expr, Phrase, phrase};
use crate::problem::Question;
use crate::trs::Symbol;

/// How to read conditional or weak rules, if there are any.
pub fn legend(question: &Question) -> Option<&'static str> {
    match () {
        _ if question.trs.has_conditions() => {
            Some("A rule applies where the conditions after | hold.")
        }
        _ if question.trs.has_weak_rules() => Some("Steps by weak rules (->=) do not count."),
        _ => None,
    }
}

/// The frozen arguments or the theory, as one sentence.
pub fn particulars(question: &Question) -> Option<Phrase> {
    if let Some(theory) = question.theory() {
        let axioms = theory
            .0
            .iter()
            .map(|(&f, axioms)| phrase![f, " is ", axioms.in_words()]);
        return Some(phrase!["Theory: ", Phrase::join(axioms, "; "), "."]);
    }
    let pattern = |(f, frozen): (Symbol, Vec<usize>)| {
        let arg = |i| {
            if frozen.contains(&i) {
                Expr::Frozen
            } else {
                Expr::Hole
            }
        };
        Phrase::from(Expr::Apply(f, (0..f.arity()).map(arg).collect()))
    };
    let frozen = question.replacement_map()?.frozen();
    let frozen = frozen.filter(|(f, _)| question.trs.signature().contains(f));
    let patterns = Phrase::join(frozen.map(pattern), ", ");
    (!patterns.is_empty()).then(|| {
        phrase![
            "No step is taken in a frozen argument (",
            Expr::Frozen,
            "): ",
            patterns,
            "."
        ]
    })
}

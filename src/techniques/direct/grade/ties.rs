//! A KBO with ties. It cannot tell tied symbols of one arity and weight apart, so it orients a rule exactly if the
//! KBO without those ties orients the rule with one of the symbols in place of the others.

use crate::document::{Phrase, phrase};
use crate::orders::{Pin, Pins};
use crate::problem::Question;
use crate::trs::{OrderedMap, Symbol, Term};
use std::sync::Arc;

pub struct Merged {
    pub question: Arc<Question>,
    pub pins: Vec<Pin>,
    /// Tells the reader of a detail which symbols were replaced.
    pub remark: Phrase,
}

/// `None` unless the pins are those of a KBO that has such ties.
pub fn merged(question: &Question, pins: Pins) -> Option<Merged> {
    let has_tie = pins.0.iter().any(|pin| matches!(pin, Pin::Equivalent(..)));
    // The equations of a theory would keep the old symbols.
    (has_tie && pins.fix_weights() && question.theory().is_none()).then_some(())?;
    let (precedence, symbols) = (pins.precedence(), question.trs.signature());
    let is_alike = |f: Symbol, g: Symbol| {
        precedence.contains(&(f, g))
            && precedence.contains(&(g, f))
            && f.arity() == g.arity()
            && pins.weight(f).is_some_and(|it| pins.weight(g) == Some(it))
    };
    let earlier = |(i, &g): (usize, &Symbol)| {
        let f = symbols.iter().take(i).find(|&&f| is_alike(f, g))?;
        Some((g, *f))
    };
    let images: OrderedMap<Symbol, Symbol> =
        symbols.iter().enumerate().filter_map(earlier).collect();
    images.first()?;
    let image = |f: Symbol| *images.get(&f).unwrap_or(&f);
    let pin = |pin: &Pin| match *pin {
        Pin::Greater(f, g) => Pin::Greater(image(f), image(g)),
        Pin::AtLeast(f, g) => Pin::AtLeast(image(f), image(g)),
        Pin::Equivalent(f, g) => Pin::Equivalent(image(f), image(g)),
        Pin::Weight(f, weight) => Pin::Weight(image(f), weight),
        _ => pin.clone(),
    };
    let rules = question.trs.rules().iter();
    let replaced = images.iter().map(|(&g, &f)| phrase![f, " for ", g]);
    Some(Merged {
        question: question.with_rules(rules.map(|it| it.map(|side| renamed(side, &image)))),
        pins: pins.0.iter().map(pin).collect(),
        remark: phrase![
            " (tied symbols count as one: ",
            Phrase::join(replaced, ", "),
            ")"
        ],
    })
}

fn renamed(term: &Term, image: &impl Fn(Symbol) -> Symbol) -> Term {
    match term.root() {
        Some(f) => Term::app(image(f), term.args().iter().map(|arg| renamed(arg, image))),
        None => term.clone(),
    }
}

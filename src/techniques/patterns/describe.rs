//! Prints the family of terms, as in `f({s(□)}ⁿ[0])`.

use super::NonLoop;
use super::definition::Pattern;
use crate::document::{Expr, Phrase, Witness, phrase};
use crate::techniques::Exhibit;
use crate::trs::{Term, Var};

fn family(pattern: &Pattern) -> Expr {
    let unknowns = pattern.instance(0).var_set();
    let unknown = |x: Var| {
        unknowns
            .get_index_of(&x)
            .map_or(Expr::Var(x), Expr::Argument)
    };
    Expr::of_term(&pattern.base, &|x| {
        let base = Expr::of_term(&pattern.closing.apply(&Term::Var(x)), &unknown);
        match pattern.pumping.get(x) {
            Some(layer) => Expr::Tower {
                context: Box::new(Expr::of_term(layer, &|_| Expr::Hole)),
                base: Box::new(base),
            },
            None => base,
        }
    })
}

impl Exhibit for NonLoop {
    fn summary(&self) -> Phrase {
        "grows for ever".into()
    }

    fn witness(&self) -> Witness<'_> {
        let factor = (self.factor != 1).then(|| self.factor.to_string());
        let reason = phrase![
            "These are the steps for n = 1 from the terms ",
            family(&self.family),
            ". For every n, such steps reach at ",
            Phrase::position(&self.position),
            " an instance of the term for ",
            factor,
            format!("n + {}, so they never end.", self.shift)
        ];
        Witness {
            round: &self.round,
            position: &self.position,
            repeats: false,
            parameters: Vec::new(),
            cause: None,
            reason,
        }
    }
}

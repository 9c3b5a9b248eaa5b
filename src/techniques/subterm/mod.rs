//! The subterm criterion (Hirokawa and Middeldorp): each tuple symbol is projected to one argument, so
//! that the right side of every pair becomes a subterm of its left side.
//!
//! In a minimal chain the projected terms terminate, and a terminating term cannot be rewritten and
//! replaced by a proper subterm for ever. So pairs with a proper subterm are removed, and no rule has to
//! decrease.

mod check;
mod cpf;
mod describe;
mod search;
#[cfg(test)]
mod tests;

pub use search::Search;

use crate::problem::QuestionKind::{ContextSensitive, Equational, Full, Innermost, Relative};
use crate::problem::{Form, Scope};
use crate::trs::{Filter, Filtering, OrderedMap, OrderedSet, Relation, Rule, Symbol, Term};

/// The criterion needs only that arguments terminate, under any strategy. Equations keep the size of a term
/// (Yamada, Sternagel, Thiemann and Kusakari), and in the minimal chains of a relative problem weak steps
/// and subterms cannot alternate for ever. A frozen subterm need not terminate, so it counts only if every
/// projected argument is frozen (Alarcón, Gutiérrez and Lucas).
const SCOPE: Scope = Scope::termination(&[(
    Form::MinimalChains,
    &[Full, Innermost, Relative, Equational, ContextSensitive],
)]);

#[derive(Clone, Debug)]
pub struct Projection {
    /// The argument of each tuple symbol, counted from 0.
    pub arguments: OrderedMap<Symbol, usize>,
    pub removed: OrderedSet<Rule>,
}

impl Projection {
    fn sides<'a>(&self, pair: &'a Rule) -> Option<[&'a Term; 2]> {
        let project = |side: &'a Term| side.args().get(*self.arguments.get(&side.root()?)?);
        Some([project(&pair.lhs)?, project(&pair.rhs)?])
    }

    fn orient(&self, pair: &Rule) -> Option<Relation> {
        self.sides(pair)
            .map(|[s, t]| Relation::of(s.contains(t), s != t))
    }

    fn filtering(&self) -> Filtering {
        Filtering(
            self.arguments
                .iter()
                .map(|(&f, &i)| (f, Filter::Collapse(i)))
                .collect(),
        )
    }
}

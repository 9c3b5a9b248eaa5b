//! Bounded increase (Giesl, Thiemann, Swiderski and Schneider-Kamp), for loops that count upwards.
//!
//! Each tuple symbol gets a *measure*: a linear function over the integers, such as n − i. It never
//! rises along a chain. A chain that has infinitely many pairs at which it falls, and infinitely many
//! at which it is above a fixed bound, cannot exist. The bound usually holds only because the pair
//! before has evaluated a test such as lt(i,n), and `definition` has the calculus that draws this
//! conclusion by induction. The side conditions are those of Thiemann's *Formalizing Bounded Increase*.

mod check;
mod cpf;
mod definition;
mod describe;
mod measures;
mod search;
mod tactic;
#[cfg(test)]
mod tests;

pub use search::Search;

use crate::problem::{Form, QuestionKind, Scope};
use crate::trs::{OrderedMap, OrderedSet, Rule};
use definition::Derivation;
use measures::{Claim, Measures};

/// The calculus assumes that variables stand for normal forms, and its induction needs terminating arguments.
const SCOPE: Scope = Scope::termination(&[(Form::MinimalChains, &[QuestionKind::Innermost])]);

/// How many pairs before and after a pair are considered with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Window {
    pub before: usize,
    pub after: usize,
}

#[derive(Clone, Debug)]
pub struct BoundedIncrease {
    measures: Measures,
    window: Window,
    /// For each chain segment that fits the window, and each claim about its middle pair, the derivation.
    derivations: OrderedMap<(Vec<Rule>, Claim), Derivation>,
    falling: OrderedSet<Rule>,
    bounded: OrderedSet<Rule>,
    /// The pairs that are both falling and bounded. If there are none, the step leaves two subproblems, one
    /// without each set.
    removed: OrderedSet<Rule>,
    /// For display: the rules that `Measures::usable` gives.
    usable: OrderedSet<Rule>,
}

impl BoundedIncrease {
    /// The claims that the step must show for `pair`.
    fn claims(&self, pair: &Rule) -> impl Iterator<Item = Claim> + use<> {
        let descent = if self.falling.contains(pair) {
            Claim::Falls
        } else {
            Claim::NeverRises
        };
        [descent]
            .into_iter()
            .chain(self.bounded.contains(pair).then_some(Claim::IsBounded))
    }
}

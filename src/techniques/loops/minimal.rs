//! Whether a loop of a saved DP problem is a minimal chain.
//!
//! YES says that there is no infinite minimal chain, so NO must show one. An infinite sequence of pairs and
//! rules need not be minimal, since the rules alone may not terminate. The arguments in all rounds consist
//! of the symbols of the first round and of the rules that those can call, so it is enough that these rules
//! terminate. The size-change principle shows that without a search.

use crate::budget::{Budget, MILLISECOND, Stop, Work};
use crate::problem::{DpProblem, Graph, Question, RewriteStrategy, dependency_pairs};
use crate::techniques::size_change;
use crate::trs::{OrderedSet, Rule, Sequence, Symbol, Term, Trs};

/// The work limit for testing one loop.
const LIMIT: Work = 20 * MILLISECOND;

/// A sufficient test that repeating `round` gives a minimal chain.
pub fn is_minimal_chain(round: &Sequence, trs: &Trs) -> bool {
    let uses_pair = round.steps.iter().any(|step| step.rule.is_pair());
    uses_pair && terminate(callable(round, trs), &Budget::unlimited().turn(LIMIT)) == Ok(true)
}

/// The rules that may apply below the root in any round. Later rounds have no other symbols than `round`
/// and these rules.
fn callable<'a>(round: &Sequence, trs: &'a Trs) -> Vec<&'a Rule> {
    let terms = (0..=round.steps.len()).map(|i| round.term(i));
    let parts = terms.flat_map(Term::args).flat_map(Term::parts);
    let mut symbols: OrderedSet<Symbol> = parts.filter_map(Term::root).collect();
    let (mut rules, mut done) = (Vec::new(), 0);
    while let Some(&f) = symbols.get_index(done) {
        for rule in trs.rules_of(f).iter().map(|&i| &trs.rules()[i]) {
            symbols.extend(rule.rhs.symbols());
            rules.push(rule);
        }
        done += 1;
    }
    rules
}

fn terminate(rules: Vec<&Rule>, budget: &Budget) -> Result<bool, Stop> {
    let question = Question::new(rules.into_iter().cloned(), RewriteStrategy::Full);
    let problem = DpProblem {
        pairs: dependency_pairs(&question.trs, budget)?
            .into_keys()
            .collect(),
        question,
        minimal: true,
    };
    size_change::terminates(&problem.pairs, &Graph::new(&problem, budget)?, budget)
}

//! An automaton as a table.

use super::{Block, Expr, Phrase, Table};
use crate::trs::{Automaton, State, Transition};

/// One row for each transition and link. States are numbers.
pub fn transition_table(automaton: &Automaton, has_heights: bool) -> Block {
    let state = |&state: &State| Expr::integer(state.into());
    let row = |read: Expr, height: Option<u32>, target: State| -> Vec<Phrase> {
        let height = has_heights.then(|| height.map(|height| Expr::integer(height.into())).into());
        [read.into(), state(&target).into()]
            .into_iter()
            .chain(height)
            .collect()
    };
    let of_transition = |each: &Transition| {
        let read = Expr::Apply(each.symbol, each.args.iter().map(state).collect());
        row(read, Some(each.height), each.target)
    };
    let links = automaton.links().iter();
    // A term is read from its constants upwards.
    let all = || automaton.transitions().iter();
    let (constants, others) = (
        all().filter(|it| it.args.is_empty()),
        all().filter(|it| !it.args.is_empty()),
    );
    let rows = constants.chain(others).map(of_transition);
    Table::block(
        &["reads", "goes to", "height"][..2 + usize::from(has_heights)],
        rows.chain(links.map(|(from, to)| row(state(from), None, *to))),
        automaton.transitions().len() + automaton.links().len(),
    )
}

//! Searches for a conversion between two terms from both ends, smallest term first. It needs no order, so it
//! can use equations such as commutativity. It takes no step that would have to invent a term for a variable.

use super::history::Link;
use super::{Conversion, History};
use crate::budget::{Budget, NODE_BYTES, NODE_VISIT, Stop, afford};
use crate::trs::{OrderedMap, Term};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// For each term that was reached from one end, the earlier term and the link from there.
type Reached = OrderedMap<Term, Option<(usize, Link)>>;

fn path_to(reached: &Reached, mut at: usize) -> Conversion {
    let mut links = Vec::new();
    while let Some((before, link)) = &reached[at] {
        links.push(link.clone());
        at = *before;
    }
    links.reverse();
    let start = reached.keys()[at].clone();
    Conversion { start, links }
}

/// A conversion of `terms` by `statements` of `history`. `None` if the terms that can be reached have none in common.
pub fn find(
    history: &History,
    statements: &[usize],
    terms: &[Term; 2],
    budget: &Budget,
) -> Result<Option<Conversion>, Stop> {
    if terms[0] == terms[1] {
        return Ok(Some(Conversion::new(terms[0].clone())));
    }
    let both_ways = |&i: &usize| {
        let rule = history.statement(i);
        [(i, true, rule.clone()), (i, false, rule.reversed())]
    };
    let mut moves = Vec::from_iter(statements.iter().flat_map(both_ways));
    moves.retain(|(_, _, rule)| rule.extra_var().is_none());
    let mut reached = terms.clone().map(|term| Reached::from_iter([(term, None)]));
    let mut queues = [0, 1].map(|_| BinaryHeap::from([Reverse((0, 0))]));
    let mut nodes = 0;
    // The end that has reached fewer terms goes next.
    while let Some(end) = (0..2)
        .filter(|&end| !queues[end].is_empty())
        .min_by_key(|&end| reached[end].len())
    {
        let Some(Reverse((_, from))) = queues[end].pop() else {
            break;
        };
        let (term, mut links) = (reached[end].keys()[from].clone(), Vec::new());
        term.try_visit(&mut |position, part| {
            budget.spend(moves.len(), NODE_VISIT / 2)?;
            let fitting = moves
                .iter()
                .filter(|it| it.2.lhs.is_var() || it.2.lhs.root() == part.root());
            for &(statement, is_forward, ref rule) in fitting {
                let Some(result) = rule.rewrite(&term, position) else {
                    continue;
                };
                let built = 2 + position.len() + rule.rhs.size();
                nodes += built;
                afford(nodes, 2 * NODE_BYTES)?;
                budget.spend(built, 3 * NODE_VISIT)?;
                let position = position.to_vec();
                links.push(Link {
                    statement,
                    is_forward,
                    position,
                    result,
                });
            }
            Ok(())
        })?;
        for link in links
            .into_iter()
            .filter(|it| it.result.size() <= super::run::MAX_CELLS)
        {
            if reached[end].contains_key(&link.result) {
                continue;
            }
            let (size, other) = (
                link.result.size(),
                reached[1 - end].get_index_of(&link.result),
            );
            let (own, _) = reached[end].insert_full(link.result.clone(), Some((from, link)));
            if let Some(other) = other {
                let at = if end == 0 { [own, other] } else { [other, own] };
                let [left, right] = [0, 1].map(|end| path_to(&reached[end], at[end]));
                return Ok(Some(left.then(right.reversed())));
            }
            queues[end].push(Reverse((size, own)));
        }
    }
    Ok(None)
}

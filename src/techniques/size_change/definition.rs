//! Size-change graphs, and their closure under composition.

use crate::budget::{Budget, Stop, Work, at_most};
use crate::problem::Graph;
use crate::trs::{OrderedSet, Relation, Rule, Term};

/// The closure can be exponential.
const CLOSURE_LIMIT: usize = 4_000;
const COMPOSITION_PRICE: Work = 300;

/// How each argument on the left of a pair relates to each argument on its right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SizeChangeGraph(pub Vec<Vec<Relation>>);

impl std::hash::Hash for SizeChangeGraph {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0
            .iter()
            .flatten()
            .for_each(|&relation| state.write_u8(relation as u8));
    }
}

impl SizeChangeGraph {
    pub fn of(pair: &Rule) -> Self {
        let row = |s: &Term| {
            pair.rhs
                .args()
                .iter()
                .map(|t| Relation::of(s.contains(t), s != t))
                .collect()
        };
        Self(pair.lhs.args().iter().map(row).collect())
    }

    pub fn edges(&self) -> impl Iterator<Item = (usize, Relation, usize)> {
        let all = self
            .0
            .iter()
            .enumerate()
            .flat_map(|(i, row)| row.iter().enumerate().map(move |(j, &r)| (i, r, j)));
        all.filter(|(_, relation, _)| *relation != Relation::Unrelated)
    }

    fn then(&self, next: &Self) -> Self {
        let mut composed =
            vec![vec![Relation::Unrelated; next.0.first().map_or(0, Vec::len)]; self.0.len()];
        for (i, first, k) in self.edges() {
            for (best, &second) in composed[i]
                .iter_mut()
                .zip(&next.0[k])
                .filter(|(_, r)| **r != Relation::Unrelated)
            {
                *best = (*best).max(first).max(second);
            }
        }
        Self(composed)
    }
}

/// Whether some argument shrinks for ever along every infinite path of `graph`.
pub fn terminates(pairs: &[Rule], graph: &Graph, budget: &Budget) -> Result<bool, Stop> {
    let single: Vec<SizeChangeGraph> = pairs.iter().map(SizeChangeGraph::of).collect();
    let mut paths: OrderedSet<(usize, usize, SizeChangeGraph)> = single
        .iter()
        .enumerate()
        .map(|(i, g)| (i, i, g.clone()))
        .collect();
    let mut done = 0;
    while let Some((first, last, change)) = paths.get_index(done).cloned() {
        let shrinks = change
            .edges()
            .any(|(i, relation, j)| i == j && relation == Relation::Strict);
        for next in graph.successors(last) {
            budget.spend(1, COMPOSITION_PRICE)?;
            if next == first && !shrinks && change.then(&change) == change {
                return Ok(false);
            }
            paths.insert((first, next, change.then(&single[next])));
        }
        at_most(paths.len(), CLOSURE_LIMIT)?;
        done += 1;
    }
    Ok(true)
}

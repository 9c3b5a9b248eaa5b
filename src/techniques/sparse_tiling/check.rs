//! Checks that the tiles are closed under the rules, and rebuilds the resulting rules from their redexes.

use super::definition::{Context, Tiles, marked_alphabet};
use super::{SCOPE, SparseTiling};
use crate::budget::Budget;
use crate::problem::{Problem, Scope};
use crate::techniques::{Check, Checked, MISFIT, Rejection, UNFINISHED, ensure, system};
use crate::trs::{Letter, Map, Rule, Symbol, Term, Trs, Word, Words};

pub fn result(
    trs: &Trs,
    words: &Words,
    tiles: &Tiles,
    redexes: &[Vec<Context>],
    is_tiled: bool,
) -> Vec<Rule> {
    let rules = trs.rules().iter().zip(&words.rules).zip(redexes);
    if !is_tiled {
        return rules
            .filter(|(_, contexts)| !contexts.is_empty())
            .map(|((rule, _), _)| rule.clone())
            .collect();
    }
    let letters = marked_alphabet(trs);
    let symbol = |tile: &Word| {
        Symbol::of_tile(&Vec::from_iter(
            tile.iter().map(|&letter| letters[usize::from(letter)]),
        ))
    };
    let symbols: Map<&[Letter], Symbol> = tiles
        .all()
        .iter()
        .map(|tile| (&tile[..], symbol(tile)))
        .collect();
    let mut result = Vec::new();
    for ((rule, sides), contexts) in rules {
        for [left, right] in contexts {
            let [lhs, rhs] = [&sides.lhs, &sides.rhs].map(|side| {
                let word = [&left[..], side, right].concat();
                Term::word(
                    word.windows(tiles.width).map(|tile| symbols[tile]),
                    rule.lhs.end().clone(),
                )
            });
            result.push(Rule::new(lhs, rhs).weak_if(rule.is_weak()));
        }
    }
    result
}

impl Check for SparseTiling {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, _: &Problem) -> Result<Vec<Problem>, Rejection> {
        Ok(vec![system(self.result.iter().cloned())])
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Checked {
        let words = Words::of(problem.trs())
            .filter(|words| self.tiles.fits(words))
            .ok_or(MISFIT)?;
        let (redexes, missing) = self
            .tiles
            .survey(&words, usize::MAX, budget)
            .map_err(|_| UNFINISHED)?;
        ensure(
            missing.is_empty(),
            "the tiles are not closed under the rules",
        )?;
        ensure(
            result(problem.trs(), &words, &self.tiles, &redexes, self.is_tiled) == self.result,
            "these are not the rules that fit the tiles",
        )
    }
}

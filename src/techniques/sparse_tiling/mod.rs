//! Sparse tiling (Geser, Hofbauer and Waldmann): only some words matter for termination, and they have only
//! some of the factors of a given width, the *tiles*.
//!
//! If a string system does not terminate, some infinite sequence starts from the right side of a forward
//! closure (Dershowitz). With weak rules, overlap closures take their place. A set of tiles that is closed
//! under the steps that build those words covers them all. A rule that applies to no covered word is
//! removed. Otherwise each tile becomes a letter, and each rule stands in the contexts that the tiles
//! allow.

mod check;
mod definition;
#[cfg(test)]
mod tests;

use crate::budget::{Budget, Stop, at_most};
use crate::document::{Block, Change, Description, Expr, Phrase, Table};
use crate::problem::QuestionKind::{Full, Innermost, Relative};
use crate::problem::{Form, Problem, Scope};
use crate::techniques::{
    Describe, Descriptor, Discovery, Environment, Found, Miss, Nature, Processor, Uncertified,
    ensure,
};
use crate::text::count;
use crate::trs::{Rule, Word, Words};
use definition::Tiles;

/// The subproblem asks for full termination, which implies innermost termination.
const SCOPE: Scope = Scope::termination(&[(Form::System, &[Full, Innermost, Relative])]);

const MAX_TILES: usize = 3_000;
const MAX_RULES: usize = 3_000;

#[derive(Clone, Debug)]
pub struct SparseTiling {
    tiles: Tiles,
    /// The rules that remain or, if `is_tiled`, the tiled versions of all rules.
    result: Vec<Rule>,
    is_tiled: bool,
}

impl Uncertified for SparseTiling {}

impl Describe for SparseTiling {
    fn change(&self) -> Change<'_> {
        Change::Rules(&self.result)
    }

    fn summary(&self) -> Phrase {
        let verb = if self.is_tiled { "gives" } else { "leaves" };
        format!("{verb} {}", count(self.result.len(), "rule")).into()
    }

    fn description(&self, problem: &Problem) -> Description {
        let closures = if problem.trs().has_weak_rules() {
            "overlap"
        } else {
            "forward"
        };
        let outcome = if self.is_tiled {
            "Each tile becomes a letter."
        } else {
            "Rules that fit no such word go."
        };
        let sentences = format!(
            "The right sides of {closures} closures, between ^ and $, have no other factors of {} letters than these. {outcome}",
            self.tiles.width
        );
        let letters = definition::marked_alphabet(problem.trs());
        let row = |tile: &Word| {
            vec![
                Expr::Letters(
                    tile.iter()
                        .map(|&letter| letters[usize::from(letter)])
                        .collect(),
                )
                .into(),
            ]
        };
        Description {
            title: "Tiles",
            parameters: vec![
                Block::Prose(sentences.into()),
                Table::block(
                    &["tile"],
                    self.tiles.all().iter().map(row),
                    self.tiles.all().len(),
                ),
            ],
            rationale: Some(
                "If there is an infinite rewrite sequence, then there is one whose words have only these tiles.",
            ),
        }
    }
}

/// The search for tiles of this width, which is at least 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search(pub usize);

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        Descriptor::new("sparse tiling", Nature::Speculative, SCOPE)
            .keyword(
                "sparse-tiling",
                "Restricting a string system to the factors that can occur",
            )
            .certified(false)
    }

    fn label(&self) -> String {
        format!("sparse tiling by {}", self.0)
    }

    fn precondition(&self, problem: &Problem, _: &Budget) -> Result<(), Miss> {
        Ok(ensure(
            problem.trs().is_strings(),
            "it needs a string system",
        )?)
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        self.precondition(problem, environment.budget)?;
        let words = Words::of(problem.trs()).ok_or(Stop::TooLarge)?;
        let mut tiles = Tiles::new(self.0, &words);
        let redexes = loop {
            let (redexes, missing) = tiles.survey(&words, MAX_RULES, environment.budget)?;
            if missing.is_empty() {
                break redexes;
            }
            missing.into_iter().for_each(|tile| tiles.insert(tile));
            at_most(tiles.all().len(), MAX_TILES)?;
        };
        let is_tiled = redexes.iter().all(|contexts| !contexts.is_empty());
        let result = check::result(problem.trs(), &words, &tiles, &redexes, is_tiled);
        Ok(Discovery::step(SparseTiling {
            tiles,
            result,
            is_tiled,
        }))
    }
}

//! The narration of why no LPO orients the rules, or none without ties.

use super::narrator::Narrator;
use super::{Part, Rank};
use crate::document::{Block, Phrase, phrase};
use crate::orders::path::Forced;
use crate::proof::{Attempt, ROOT};

impl Narrator<'_> {
    pub fn no_lpo(&self) -> Option<Part> {
        let found = self.report.no_lpo.as_ref()?;
        let mut parts = Vec::from_iter(
            found
                .argument
                .iter()
                .map(|it| Part::Paragraph(self.forced(it))),
        );
        let conclusion = match &found.argument[..] {
            // Beside a proof with dependency pairs, a bare claim is not worth its room.
            [] if !self.report.settings.direct => return None,
            [] => Some(phrase![
                "No strict precedence orients ",
                self.numbers.name(&found.conflict),
                if found.conflict.len() > 1 {
                    " together. "
                } else {
                    ". "
                }
            ]),
            argument => Forced::conclusion(argument).map(|it| phrase![it, " "]),
        };
        let (heading, ties) = match found.ties_help {
            Some(true) => (
                "Why an LPO needs ties",
                "With ties between symbols, an LPO orients all rules.",
            ),
            Some(false) => (
                "Why no LPO orients all rules",
                "Ties between symbols do not help.",
            ),
            None => (
                "Why no LPO without ties orients all rules",
                "Whether ties help was not decided.",
            ),
        };
        parts.push(Part::paragraph(phrase![conclusion, ties]));
        if !self.has_status() {
            return Some(Part::section(Rank::Problem, None, heading, parts));
        }
        parts.insert(
            0,
            Part::paragraph("Without a status, arguments are compared from left to right."),
        );
        Some(Part::section(
            Rank::Problem,
            None,
            phrase![heading, " without a status"],
            parts,
        ))
    }

    /// Whether the proof is by one order that has a status, so that "no LPO" alone could mislead.
    fn has_status(&self) -> bool {
        let step = self
            .proof
            .decisive(ROOT, &self.outline.states)
            .and_then(Attempt::applied);
        let Some((step, _)) = step.filter(|(step, _)| step.order().is_some()) else {
            return false;
        };
        let blocks = step.description(&self.proof.nodes[ROOT].problem).parameters;
        blocks
            .iter()
            .any(|block| matches!(block, Block::Statuses(_)))
    }

    fn forced(&self, forced: &Forced) -> Phrase {
        forced.in_words(match self.numbers.of(&forced.rule) {
            Some(number) => format!("Rule {number}").into(),
            None => phrase!["The rule ", &forced.rule],
        })
    }
}

//! The family of terms, and its steps for n = 1.

use super::NonLoop;
use super::evidence::family;
use crate::document::{Evidence, Phrase, Witness, phrase};
use crate::problem::Question;
use crate::techniques::Exhibit;

impl Exhibit for NonLoop {
    fn summary(&self) -> Phrase {
        "grows for ever".into()
    }

    fn witness(&self) -> Option<Witness<'_>> {
        let reason = phrase![
            "These are the steps for n = 1 from the terms ",
            family(&self.family, &self.names()),
            ". For every n, such steps reach at ",
            Phrase::position(&self.position),
            format!(
                " an instance of the term for {}, so they never end.",
                self.later()
            )
        ];
        Some(Witness {
            round: &self.round,
            position: &self.position,
            repeats: false,
            parameters: Vec::new(),
            cause: None,
            reason,
        })
    }

    fn evidence<'a>(&'a self, question: &'a Question) -> Option<Evidence<'a>> {
        let passages = || self.passages(&question.trs);
        Some(Evidence::new("steps for every n", passages))
    }
}

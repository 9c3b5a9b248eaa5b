//! The one-line input for searches, pins and file names, with completion.

use super::editor::{Completion, Field};
use super::keymap::Stroke;

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// For a row of the focused pane.
    Search,
    /// For a place in the editor, which comes back afterwards.
    Find,
    Pin,
    /// An order or a lemma as a step on one problem.
    Own(crate::prover::Own),
    Export(crate::export::Format),
}

pub struct Prompt {
    pub purpose: Purpose,
    pub error: Option<String>,
    pub field: Field,
    vocabulary: Vec<String>,
    /// While Tab is going through the candidates.
    completion: Option<Completion>,
}

impl Prompt {
    pub fn new(purpose: Purpose, text: &str, vocabulary: Vec<String>) -> Self {
        let mut field = Field::new(text);
        field.jump(text.len());
        Self {
            purpose,
            error: None,
            field,
            vocabulary,
            completion: None,
        }
    }

    pub fn text(&self) -> &str {
        self.field.text()
    }

    fn fresh_completion(&self) -> Completion {
        Completion::new(&self.field, self.vocabulary.iter().map(String::as_str))
    }

    pub fn candidates(&self) -> Vec<String> {
        match &self.completion {
            Some(round) => round.candidates.clone(),
            None => self.fresh_completion().candidates,
        }
    }

    pub fn paste(&mut self, text: &str) {
        (self.error, self.completion) = (None, None);
        self.field.insert(&text.replace(['\r', '\n'], " "));
    }

    pub fn stroke(&mut self, stroke: Stroke) {
        self.error = None;
        let round = self.completion.take();
        let Stroke::Tab(forward) = stroke else {
            return self.field.stroke(stroke);
        };
        let mut round = round.unwrap_or_else(|| self.fresh_completion());
        // After `pi(` the next Tab is for the symbol.
        if round
            .advance(&mut self.field, forward)
            .is_some_and(|word| !word.ends_with('('))
        {
            self.completion = Some(round);
        }
    }
}

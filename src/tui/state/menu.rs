//! A list of things that the user can do to a problem.

use crate::document::Phrase;
use crate::prover::Request;
use crate::trs::Rule;

pub struct Menu {
    pub title: String,
    /// The pair that every choice is about, if there is one.
    pub pair: Option<Rule>,
    pub choices: Vec<Choice>,
    pub cursor: usize,
}

pub struct Choice {
    pub name: Phrase,
    /// The technique's parameters and its earlier outcome on this problem, or why it does not
    /// apply.
    pub remark: String,
    /// The pairs that it gives.
    pub preview: Vec<Rule>,
    /// `None` if it does not apply.
    pub request: Option<Request>,
}

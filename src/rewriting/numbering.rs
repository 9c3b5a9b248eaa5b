//! What a rule is called: by the number that stands beside it in the explorer's list of rules.
//!
//! That list shows a plain file as it is written, with line numbers, and the other formats rule by
//! rule. A rule keeps its number when others are switched off or repeated.

use crate::input::{LineIndex, Syntax, System};
use crate::problem::Question;
use crate::trs::{Map, Rule};

pub struct Numbering {
    /// "line" or "rule".
    pub noun: &'static str,
    /// By the index of the rule in the question.
    numbers: Vec<String>,
    /// The length of the longest number.
    pub width: usize,
}

impl Numbering {
    /// `system` was read from `text`, and `question` has some of its rules.
    pub fn new(system: &System, text: &str, question: &Question) -> Self {
        let is_plain = matches!(system.syntax, Syntax::Trs | Syntax::Srs);
        let lines = LineIndex::new(if is_plain { text } else { "" });
        let line = |i: usize| Some(lines.line_of(system.spans.get(i)?.start));
        // Of the copies of a rule, the first gives the number.
        let firsts: Map<&Rule, usize> = system
            .rules
            .iter()
            .zip(0..system.rules.len())
            .rev()
            .collect();
        let mut last = (0, 0, 0);
        let mut number = |i: usize| match line(i).filter(|_| is_plain) {
            None => (i + 1).to_string(),
            // The column tells apart the rules of one line.
            Some(own) if [line(i.wrapping_sub(1)), line(i + 1)].contains(&Some(own)) => {
                let start = system.spans[i].start;
                // Counting on from the rule before keeps a very long line cheap.
                let (from, before) = match last {
                    (line, from, before) if line == own && from <= start => (from, before),
                    _ => (lines.span(text, own).start, 0),
                };
                let column = before + text[from..start].chars().count();
                last = (own, start, column);
                format!("{}:{}", own + 1, column + 1)
            }
            Some(own) => (own + 1).to_string(),
        };
        let rules = question.trs.rules().iter();
        let numbers: Vec<String> = rules.map(|rule| number(firsts[rule])).collect();
        Self {
            noun: if is_plain { "line" } else { "rule" },
            width: numbers.iter().map(String::len).max().unwrap_or(0),
            numbers,
        }
    }

    /// `rule` is an index into the rules of the question.
    pub fn number(&self, rule: usize) -> &str {
        &self.numbers[rule]
    }

    /// For a column, so all labels have one width.
    pub fn label(&self, rule: usize) -> String {
        format!("{} {:<2$}", self.noun, self.number(rule), self.width)
    }

    /// For a sentence.
    pub fn name(&self, rule: usize) -> String {
        match self.noun {
            "line" => format!("the rule in line {}", self.number(rule)),
            noun => format!("{noun} {}", self.number(rule)),
        }
    }
}

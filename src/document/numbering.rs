//! What a rule is called: by the number that stands beside it in the explorer's list of rules, or by its line.
//!
//! That list shows a plain file as it is written, with line numbers, and the other formats rule by
//! rule. A rule keeps its number when others are switched off or repeated.

use crate::input::{LineIndex, Syntax, System};
use crate::problem::Question;
use crate::text::{count, join};
use crate::trs::{Map, OrderedMap, OrderedSet, Rule};

#[derive(Clone)]
pub struct Numbering {
    /// "line" or "rule".
    pub noun: &'static str,
    /// The number of each rule, and its line, counted from 1.
    numbers: OrderedMap<Rule, (String, usize)>,
    /// The length of the longest number.
    pub width: usize,
}

fn is_plain(system: &System) -> bool {
    matches!(system.syntax, Syntax::Trs | Syntax::Srs)
}

impl Numbering {
    /// More rules than this are counted instead of named.
    pub const MAX_NAMED: usize = 12;

    /// `system` was read from `text`, and `question` has some of its rules.
    pub fn new(system: &System, text: &str, question: &Question) -> Self {
        Self::build(system, text, question.trs.rules(), is_plain(system))
    }

    /// For all rules of `system`.
    pub fn as_listed(system: &System, text: &str) -> Self {
        Self::build(system, text, &system.rules, is_plain(system))
    }

    /// For a reader who has the file, and not the explorer's list.
    pub fn by_line(system: &System, text: &str) -> Self {
        Self::build(system, text, &system.rules, true)
    }

    fn build<'a>(
        system: &System,
        text: &str,
        rules: impl IntoIterator<Item = &'a Rule>,
        is_by_line: bool,
    ) -> Self {
        let lines = LineIndex::new(text);
        let line = |i: usize| Some(lines.line_of(system.spans.get(i)?.start));
        // Of the copies of a rule, the first gives the number.
        let firsts: Map<&Rule, usize> = system
            .rules
            .iter()
            .zip(0..system.rules.len())
            .rev()
            .collect();
        let mut last = (0, 0, 0);
        let mut number = |i: usize| match line(i).filter(|_| is_by_line) {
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
        let mut numbers = OrderedMap::default();
        for rule in rules {
            let i = firsts[rule];
            let entry = numbers.entry(rule.clone());
            entry.or_insert_with(|| (number(i), line(i).unwrap_or(0) + 1));
        }
        Self {
            noun: if is_by_line { "line" } else { "rule" },
            width: numbers.values().map(|it| it.0.len()).max().unwrap_or(0),
            numbers,
        }
    }

    /// `rule` is an index into the rules of the question.
    pub fn number(&self, rule: usize) -> &str {
        &self.numbers[rule].0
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

    /// The line on which `rule` starts, counted from 1.
    pub fn line(&self, rule: &Rule) -> Option<usize> {
        Some(self.numbers.get(rule)?.1)
    }

    /// The number alone, which takes at most `width` columns.
    pub fn number_of(&self, rule: &Rule) -> Option<&str> {
        Some(&self.numbers.get(rule)?.0)
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// Such as "line 7". `None` for a rule that the file does not have.
    pub fn of(&self, rule: &Rule) -> Option<String> {
        Some(format!("{} {}", self.noun, self.numbers.get(rule)?.0))
    }

    /// Such as "lines 3, 5 and 7", in the order of the file, or "40 rules".
    pub fn of_all<'a>(&self, rules: impl IntoIterator<Item = &'a Rule>) -> String {
        let index = |rule| self.numbers.get_index_of::<Rule>(rule);
        let mut indices: OrderedSet<usize> = rules.into_iter().filter_map(index).collect();
        indices.sort_unstable();
        let numbers = Vec::from_iter(indices.iter().map(|&i| self.number(i)));
        match &numbers[..] {
            [only] => format!("{} {only}", self.noun),
            [first @ .., last] if numbers.len() <= Self::MAX_NAMED => {
                format!("{}s {} and {last}", self.noun, join(first, ", "))
            }
            _ => count(numbers.len(), "rule"),
        }
    }
}

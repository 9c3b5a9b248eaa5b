//! Draws two rewrite sequences from one peak: side by side if their terms fit, and else one below the other.

use super::Board;
use crate::document::{Phrase, phrase};
use crate::trs::{RewriteStep, Sequence, Term};
use crate::tui::list::Item;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

/// The steps in the middle of a longer sequence are counted instead of drawn.
const MAX_STEPS: usize = 60;
/// Between the two columns.
const GAP: usize = 4;

/// One side of a fork.
pub struct Branch<'a> {
    /// The step from the peak, and those after it.
    pub steps: Vec<&'a RewriteStep>,
    /// What is known of its last term, such as "normal form".
    pub ending: Option<(&'static str, Style)>,
}

impl<'a> Branch<'a> {
    pub fn new(first: Option<&'a RewriteStep>, rest: &'a Sequence) -> Self {
        Self {
            steps: first.into_iter().chain(&rest.steps).collect(),
            ending: None,
        }
    }
}

/// How a term was reached, and the term with the step that is taken from it.
type Stage<'a> = (Phrase, &'a Term, Option<&'a RewriteStep>);

impl Board<'_> {
    fn stages<'s>(self, branch: &Branch<'s>) -> Vec<Stage<'s>> {
        let (steps, numbering) = (&branch.steps, self.view.parsed().map(|it| it.numbering()));
        let stage = |i: usize| {
            let (step, next) = (steps[i], steps.get(i + 1).copied());
            let how = match numbering.and_then(|it| it.of(&step.rule)) {
                _ if i >= MAX_STEPS => format!("{} more steps", i + 1 - MAX_STEPS).into(),
                Some(line) => line.into(),
                None => phrase![&step.rule],
            };
            (how, &step.result, next)
        };
        let shown = (0..steps.len()).filter(|&i| i < MAX_STEPS || i + 1 == steps.len());
        shown.map(stage).collect()
    }

    fn with_redex(self, term: &Term, next: Option<&RewriteStep>) -> super::Flow {
        let (board, mut flow) = (
            next.map_or(self, |it| self.matching(&it.rule.lhs)),
            self.flow(),
        );
        board.put_term(
            &mut flow,
            term,
            Style::new(),
            next.map(|it| &it.position[..]),
        );
        flow
    }

    pub fn fork(self, peak: &Term, branches: &[Branch; 2], width: usize) -> Item {
        let peak = self.with_redex(peak, branches[0].steps.first().copied());
        let columns = branches.each_ref().map(|branch| self.column(branch));
        let widths = columns
            .each_ref()
            .map(|it| it.iter().map(Line::width).max().unwrap_or(0));
        let whole = (widths[0] + GAP + widths[1]).max(peak.width());
        if whole >= width {
            return self.stacked(peak, branches, width);
        }
        let gap = (width - widths[0] - widths[1])
            .min(2 * GAP)
            .max(whole - widths[0] - widths[1]);
        let margin = (width - widths[0] - gap - widths[1]) / 2;
        let starts = [margin, margin + widths[0] + gap];
        // The stems hang below the first character of each column.
        let start = (starts[0] + starts[1])
            .saturating_sub(peak.width())
            .div_ceil(2);
        let start = start.min(width - peak.width());
        let middle = (start + peak.width() / 2).clamp(starts[0] + 1, starts[1] - 1);
        let rule = |from: usize, to: usize| "─".repeat(to - from - 1);
        let yoke = format!(
            "{:margin$}╭{}┴{}╮",
            "",
            rule(margin, middle),
            rule(middle, starts[1])
        );
        let mut lines = peak.indented(start, start, width);
        lines.push(Line::styled(yoke, self.view.theme.dim));
        for y in 0..columns[0].len().max(columns[1].len()) {
            let mut line = Line::default();
            for (column, start) in columns.iter().zip(starts) {
                line.push_span(" ".repeat(start.saturating_sub(line.width())));
                line.extend(column.get(y).cloned().unwrap_or_default());
            }
            lines.push(line);
        }
        lines
    }

    fn column(self, branch: &Branch) -> Item {
        const UNWRAPPED: usize = 100_000;
        let (dim, mut lines) = (self.view.theme.dim, Item::new());
        for (how, term, next) in self.stages(branch) {
            lines.extend(
                self.phrase(&phrase!["↓ ", how], dim)
                    .indented(0, 0, UNWRAPPED),
            );
            lines.extend(self.with_redex(term, next).indented(0, 0, UNWRAPPED));
        }
        lines.extend(
            branch
                .ending
                .map(|(words, style)| Span::styled(words, style).into()),
        );
        lines
    }

    fn stacked(self, peak: super::Flow, branches: &[Branch; 2], width: usize) -> Item {
        let (dim, mut lines) = (self.view.theme.dim, peak.indented(0, 2, width));
        for (branch, [corner, stem]) in branches.iter().zip([["├", "│"], ["╰", " "]]) {
            let hang = || Line::from(Span::styled(format!("{stem}      "), dim));
            for (i, (how, term, next)) in self.stages(branch).into_iter().enumerate() {
                let lead = if i == 0 {
                    format!("{corner}─-> ")
                } else {
                    format!("{stem} -> ")
                };
                let mut flow = self.with_redex(term, next);
                flow.put("   ", dim);
                flow.group(|flow| self.put_phrase(flow, &phrase!["by ", how], dim));
                lines.extend(flow.wrap(Span::styled(lead, dim).into(), hang(), width));
            }
            let ending = |(words, style)| {
                Span::styled(format!("{stem}    "), dim) + Span::styled(words, style)
            };
            lines.extend(branch.ending.map(ending));
        }
        lines
    }
}

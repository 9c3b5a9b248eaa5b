//! A loop to step through. It takes the place of the pairs and the usable rules.

use crate::document::{Move, Notation, Phrase, Sign, Witness, phrase};
use crate::trs::{RewriteStep, matching};
use crate::tui::board::Board;
use crate::tui::list::Content;
use crate::tui::pane::Pane;
use crate::tui::view::View;
use ratatui::style::Style;
use ratatui::text::Span;

fn move_of<'a>(view: View<'a>, step: &RewriteStep) -> Move<'a> {
    view.question()
        .map_or(Move::Rule, |input| Move::of(step, input))
}

/// Each term with its redex, and the last with the instance of the first.
pub fn steps<'a>(view: View<'a>, witness: &Witness<'a>, width: usize) -> Content<'a> {
    let (found, again) = (witness.round, witness.position);
    let noun = if witness.repeats { "Loop" } else { "One round" };
    let (theme, cursor, last) = (view.theme, view.cursor(Pane::Pairs), found.steps.len());
    let title = if cursor < last {
        format!("{noun} ─ step {} of {last}", cursor + 1)
    } else {
        format!("{noun} ─ ready for the next round")
    };
    let sign = move |i: usize| move_of(view, &found.steps[i]).sign(&found.steps[i]);
    let width_of_signs = if found
        .steps
        .iter()
        .any(|step| step.rule.is_weak() && move_of(view, step) == Move::Rule)
    {
        3
    } else {
        2
    };
    Content::new(title, last + 1, move |i| {
        let lead = Span::styled(if i == cursor { "▶ " } else { "  " }, theme.marked)
            + Span::styled(
                format!("{:<width_of_signs$} ", i.checked_sub(1).map_or("", sign)),
                theme.dim,
            );
        let (pattern, focus) = match found.steps.get(i) {
            Some(step) => (&step.rule.lhs, &step.position[..]),
            None => (&found.start, again),
        };
        let board = Board::new(view).matching(pattern, focus);
        let mut flow = board.flow();
        board.put_term(&mut flow, found.term(i), Style::new(), Some(focus));
        flow.wrap(lead, " ".repeat(7).into(), width)
    })
}

pub fn current_step<'a>(view: View<'a>, witness: &Witness, width: usize) -> Content<'a> {
    let (found, index, board) = (witness.round, view.cursor(Pane::Pairs), Board::new(view));
    let Some(step) = found.steps.get(index) else {
        return Content::of_lines(
            "This step",
            board.prose(witness.reason.clone(), 0, Style::new(), width),
        );
    };
    // In a word, the redex is the letters of the left side, whatever follows them.
    let redex = match view.notation() {
        Notation::Terms => found.term(index).at(&step.position).unwrap_or(&found.start),
        Notation::Words | Notation::OpenWords => &step.rule.lhs,
    };
    let sigma = matching(&step.rule.lhs, redex).unwrap_or_default();
    let mut place = board.phrase(&redex.into(), view.theme.redex);
    board.put_phrase(
        &mut place,
        &phrase!["  at ", Phrase::position(&step.position)],
        Style::new(),
    );
    let (name, how) = match move_of(view, step) {
        Move::Rule => ("rule   ", phrase![&step.rule]),
        Move::Equation => (
            "theory ",
            phrase![&step.rule.lhs, Sign::Equal, &step.rule.rhs],
        ),
        Move::Descent(rule) => (
            "rule   ",
            phrase![rule, ", whose condition evaluates ", &step.rule.rhs],
        ),
    };
    let facts = [
        (name, board.phrase(&how, view.theme.marked)),
        ("redex  ", place),
        (
            "with   ",
            board.phrase(&Phrase::bindings(&sigma), Style::new()),
        ),
    ];
    let facts = facts.iter().filter(|(_, fact)| fact.width() > 0);
    let lines =
        facts.flat_map(|(name, fact)| fact.wrap((*name).into(), " ".repeat(9).into(), width));
    Content::of_lines("This step", lines.collect())
}

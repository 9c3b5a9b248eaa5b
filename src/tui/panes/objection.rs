//! An order that does not work: why, its parameters, and each rule under it.

use crate::document::{Objection, Standing};
use crate::tui::board::{Board, beside};
use crate::tui::list::{Content, Part};
use crate::tui::view::View;
use ratatui::style::Style;
use ratatui::text::Span;

pub fn order<'a>(view: View<'a>, objection: &'a Objection, width: usize) -> Content<'a> {
    let board = Board::new(view);
    let mut parts = Vec::from_iter(Part::of_lines(board.prose(
        objection.sentence.clone(),
        0,
        view.theme.warning,
        width,
    )));
    parts.extend(board.parameters(&objection.order.parameters, width));
    Content::of_parts(
        Some(objection.order.title)
            .filter(|title| !title.is_empty())
            .unwrap_or("No order"),
        parts,
    )
}

pub fn rules<'a>(view: View<'a>, objection: &'a Objection, width: usize) -> Content<'a> {
    let (board, theme, all) = (Board::new(view), view.theme, &objection.assessments);
    let title = format!(
        "Rules ─ {} of {} decrease",
        all.iter().filter(|each| each.standing.holds()).count(),
        all.len()
    );
    Content::new(title, all.len(), move |i| {
        let each = &all[i];
        let (sign, style) = match each.standing {
            Standing::Holds => ("✓ ", theme.proved),
            Standing::Fails(_) => ("✗ ", theme.failed),
            Standing::Undecided(_) => ("? ", theme.warning),
        };
        let rule = board.rule(
            Span::styled(sign, style).into(),
            &each.rule,
            Style::new(),
            width,
        );
        let mut item = beside(rule, &board.phrase(&each.comparison, Style::new()), width);
        item.extend(
            each.standing
                .reason()
                .iter()
                .flat_map(|why| board.prose(why.clone(), 6, theme.conflict, width)),
        );
        item
    })
}

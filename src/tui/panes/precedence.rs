//! The order of the selected step or, where there is none, the nearest miss.

use crate::document::{Block, Description, particulars, phrase};
use crate::explanation::{Conflict, Member, MissInWords};
use crate::export::RowKind;
use crate::tui::board::Board;
use crate::tui::list::{Content, Item, Part};
use crate::tui::view::View;
use ratatui::style::Style;

/// The order, what it achieves, and where it breaks.
pub fn near_miss(board: Board, miss: &MissInWords, width: usize) -> Item {
    let order = board.brief().parameters(&miss.parameters, width);
    let sentences = [&miss.gives, &miss.breaks]
        .map(|sentence| board.phrase(sentence, Style::new()).indented(0, 2, width));
    order
        .iter()
        .flat_map(Part::item)
        .chain(sentences.concat())
        .collect()
}

/// Names what stands beside a precedence.
fn title(description: &Description) -> String {
    let has_precedence = matches!(description.parameters[..], [Block::Precedence { .. }, ..]);
    let companion = description
        .parameters
        .iter()
        .rev()
        .find_map(|block| match block {
            Block::Interpretation(_) => Some(" and weights"),
            Block::Filtering { needed, .. } if !needed.is_empty() => Some(" and filtering"),
            _ => None,
        });
    format!(
        "{}{}",
        description.title,
        companion.filter(|_| has_precedence).unwrap_or_default()
    )
}

pub fn content(view: View<'_>, width: usize) -> Content<'_> {
    let (theme, board, description) = (
        view.theme,
        Board::new(view),
        &view.state.selection.description,
    );
    let mut parts = Vec::new();
    for pin in &view.state.settings.lpo.pins {
        let in_conflict = view
            .conflict()
            .is_some_and(|conflict| conflict.members.contains(&Member::Pin(pin.clone())));
        let (mark, style) = if in_conflict {
            ("! ", theme.conflict)
        } else {
            ("", theme.warning)
        };
        parts.extend(Part::of_lines(board.prose(
            format!("{mark}pinned: {pin}"),
            0,
            style,
            width,
        )));
    }
    let mut lines = Item::new();
    let title = if view.step().is_some() && view.state.selection.is_pending {
        lines.extend(board.prose("Working it out…", 0, theme.dim, width));
        "This step".into()
    } else if view.step().is_some() {
        parts.extend(board.parameters(&description.parameters, width));
        lines.extend(
            description
                .rationale
                .into_iter()
                .flat_map(|why| board.prose(why, 0, theme.dim, width)),
        );
        let is_system = view
            .selected()
            .is_some_and(|(_, row)| row.kind == RowKind::System);
        let more = view.question().filter(|_| is_system).and_then(particulars);
        lines.extend(
            more.into_iter()
                .flat_map(|it| board.prose(it, 0, Style::new(), width)),
        );
        title(description)
    } else if let Some(explained) = view.explanation() {
        let remedy = explained
            .alternatives
            .iter()
            .find(|each| each.succeeds == Ok(true));
        lines.extend(
            remedy
                .iter()
                .flat_map(|each| board.prose(each.sentence(), 0, theme.warning, width)),
        );
        let miss = view.conflict().and_then(Conflict::miss_in_words);
        lines.extend(match &miss {
            Some(miss) => near_miss(board, miss, width),
            None => board.prose("No order was found.", 0, theme.dim, width),
        });
        let in_vain = explained
            .alternatives
            .last()
            .filter(|each| each.succeeds != Ok(true));
        lines.extend(
            in_vain
                .iter()
                .flat_map(|each| board.prose(each.sentence(), 0, theme.dim, width)),
        );
        miss.map_or("Precedence", |_| "Precedence ─ nearest miss")
            .into()
    } else if let Some(found) = view.witness() {
        let cause = found.cause.map(|cause| phrase![cause, " "]);
        lines.extend(board.prose(phrase![cause, found.reason], 0, Style::new(), width));
        lines.extend(
            board
                .parameters(&found.parameters, width)
                .iter()
                .flat_map(Part::item),
        );
        "Why it never ends".into()
    } else {
        let text = match view.state.settings.script.is_manual {
            true => "No step has been made here. o lists the techniques.",
            false => "No step has been found here.",
        };
        lines.extend(board.prose(text, 0, theme.dim, width));
        "Precedence".into()
    };
    parts.extend(Part::of_lines(lines));
    Content::of_parts(title, parts)
}

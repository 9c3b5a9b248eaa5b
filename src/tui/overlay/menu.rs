//! A menu of techniques, or of ways to transform a pair with what each gives.

use crate::tui::board::Board;
use crate::tui::list::Content;
use crate::tui::state::Menu;
use crate::tui::view::View;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

/// Remarks start in one column, unless a name is longer than this.
const MAX_NAME: usize = 40;

pub fn content<'a>(view: View<'a>, menu: &'a Menu, width: usize) -> Content<'a> {
    let (board, theme) = (Board::new(view), view.theme);
    let names = menu
        .choices
        .iter()
        .map(|choice| board.phrase(&choice.name, Style::new()).width());
    let column = names.max().unwrap_or(0).min(MAX_NAME).min(width * 3 / 8) + 2;
    let item = move |i: usize| {
        let choice = &menu.choices[i];
        let (mark, style) = match choice.request {
            _ if i == menu.cursor && choice.request.is_some() => ("▶ ", Style::new()),
            Some(_) => ("  ", Style::new()),
            None => ("× ", theme.dim),
        };
        let mut flow = board.phrase(&choice.name, style);
        let gap = " ".repeat(column.saturating_sub(flow.width()).max(2));
        flow.put(&gap, style);
        flow.put(&choice.remark, theme.dim);
        let mut lines = flow.wrap(
            Span::styled(mark, style).into(),
            Line::from(" ".repeat(column + 2)),
            width,
        );
        lines.extend(
            choice
                .preview
                .iter()
                .flat_map(|pair| board.rule("      ".into(), pair, theme.marked, width)),
        );
        lines
    };
    let heading = menu.pair.iter().flat_map(|pair| {
        board.rule(
            Span::styled(view.label(pair), theme.dim).into(),
            pair,
            theme.title,
            width,
        )
    });
    Content {
        heading: heading.collect(),
        ..Content::new(
            format!(
                "{} ─ {} of {}",
                menu.title,
                menu.cursor + 1,
                menu.choices.len()
            ),
            menu.choices.len(),
            item,
        )
    }
}

//! A menu of techniques, or of ways to transform a pair with what each gives.

use crate::tui::board::Board;
use crate::tui::list::Content;
use crate::tui::state::{Choice, Menu};
use crate::tui::view::View;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

/// Remarks start in one column, unless a name is longer than this.
const MAX_NAME: usize = 40;

pub fn content<'a>(view: View<'a>, menu: &'a Menu, width: usize) -> Content<'a> {
    let (board, theme) = (Board::new(view), view.theme);
    let width_of_name = |choice: &Choice| board.phrase(&choice.name, Style::new()).width();
    let names = menu.choices.iter().map(width_of_name);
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
        let hang = Line::from(" ".repeat(column + 2));
        let mut lines = flow.wrap(Span::styled(mark, style).into(), hang, width);
        for pair in &choice.preview {
            lines.extend(board.rule("      ".into(), pair, theme.marked, width));
        }
        lines
    };
    let heading = menu.pair.iter().flat_map(|pair| {
        let label = Span::styled(view.label(pair), theme.dim);
        board.rule(label.into(), pair, theme.title, width)
    });
    let len = menu.choices.len();
    let title = format!("{} ─ {} of {len}", menu.title, menu.cursor + 1);
    Content {
        heading: heading.collect(),
        ..Content::new(title, len, item)
    }
}

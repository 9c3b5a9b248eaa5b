//! The table of what was tried on a problem. It takes the place of the precedence.

use super::sign::sign;
use crate::budget::Stop;
use crate::document::Phrase;
use crate::export::{Row, wording};
use crate::proof::{Attempt, Outcome, ROOT};
use crate::techniques::Failure;
use crate::text::{count, duration};
use crate::tui::analysis::Analysis;
use crate::tui::board::Board;
use crate::tui::list::{Content, Item};
use crate::tui::view::View;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

const OUTCOME: usize = 15;
const TIME: usize = 7;

/// The problem of a row, in a few words.
pub fn subject(analysis: &Analysis, row: &Row) -> String {
    match analysis.proof().nodes[row.node].problem.dp() {
        Some(_) => format!("SCC {}", row.scc),
        None if row.node == ROOT => "the whole system".into(),
        None => format!(
            "the system of {}",
            count(
                analysis.proof().nodes[row.node].problem.trs().rules().len(),
                "rule"
            )
        ),
    }
}

/// Like the wording of the exports, but it knows whether the search goes on.
pub fn outcome(analysis: &Analysis, attempt: &Attempt) -> Phrase {
    match attempt.outcome {
        Outcome::Stopped(Stop::OutOfWork) if !analysis.is_finished => "waits its turn".into(),
        _ => wording::outcome(attempt),
    }
}

pub fn content<'a>(view: View<'a>, analysis: &'a Analysis, row: &Row, width: usize) -> Content<'a> {
    let (tried, board, theme) = (view.tried(), Board::new(view), view.theme);
    let labels: Vec<_> = tried
        .iter()
        .map(|attempt| {
            (
                wording::name(attempt),
                attempt.technique.parameters().unwrap_or_default(),
            )
        })
        .collect();
    let room = width.saturating_sub(2 + OUTCOME + 1 + TIME);
    let longest = |column: fn(&(String, String)) -> &String| {
        labels
            .iter()
            .map(|label| column(label).chars().count() + 1)
            .max()
            .unwrap_or(0)
    };
    let parameters = longest(|label| &label.1).max(11);
    let technique = longest(|label| &label.0)
        .max(10)
        .min(room.saturating_sub(parameters).max(22));
    // In a narrow pane, the parameters go below the name.
    let is_narrow = technique + parameters > room;
    let widths = match is_narrow {
        true => [room + 4, 0, OUTCOME - 3],
        false => [technique, parameters, OUTCOME + 1],
    };
    let table_row =
        move |mark: Span<'static>, cells: [Phrase; 3], time: String, styles: [Style; 3]| {
            let (mut item, mut left): (Item, usize) = (vec![mark + Span::raw(" ")], 2);
            for ((cell, width), style) in cells
                .iter()
                .zip(widths)
                .zip(styles)
                .filter(|((_, width), _)| *width > 0)
            {
                let lines = board.phrase(cell, style).indented(0, 1, width - 1);
                item.resize(item.len().max(lines.len()), Line::default());
                for (line, part) in item.iter_mut().zip(lines) {
                    line.push_span(" ".repeat(left.saturating_sub(line.width())));
                    line.extend(part.spans);
                }
                left += width;
            }
            let gap = left.saturating_sub(item[0].width());
            item[0].push_span(Span::styled(format!("{:gap$}{time:>TIME$}", ""), theme.dim));
            if is_narrow && board.phrase(&cells[1], styles[1]).width() > 0 {
                item.extend(board.prose(cells[1].clone(), 4, styles[1], width));
            }
            item
        };
    let names = ["technique", "parameters", "outcome"].map(Phrase::from);
    let heading = table_row(" ".into(), names, "time".into(), [theme.dim; 3]);
    let title = format!(
        "Tried on {} ─ {}",
        subject(analysis, row),
        count(tried.len(), "attempt")
    );
    let item = move |i: usize| {
        let (attempt, (name, parameters)) = (tried[i], labels[i].clone());
        let outcome = match attempt.outcome {
            Outcome::Failed(Failure::Refused(why)) => why.into(),
            Outcome::Applied(..) if analysis.is_finished => "led to no proof".into(),
            Outcome::Applied(..) => "applied".into(),
            _ => outcome(analysis, attempt),
        };
        let mark = match attempt.outcome {
            Outcome::Applied(..) => Span::styled("▸", theme.marked),
            Outcome::Stopped(Stop::OutOfWork) if !analysis.is_finished => {
                Span::styled("○", theme.running)
            }
            _ => sign(attempt.state(&analysis.outline.states), theme),
        };
        let cells = [name.into(), parameters.into(), outcome];
        table_row(
            mark,
            cells,
            duration(attempt.time),
            [Style::new(), theme.dim, Style::new()],
        )
    };
    Content {
        heading,
        ..Content::new(title, view.tried().len(), item)
    }
}

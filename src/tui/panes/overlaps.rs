//! The critical pairs of the rules, those that do not join first.

use super::{Board, Content, Hint, Pane, Place, Reaction, Room, Rows, Rule, View};
use crate::document::{Phrase, Sign, phrase};
use crate::inspection::{Fate, Overlap};
use crate::text::count;
use crate::tui::theme::Theme;
use ratatui::style::Style;
use ratatui::text::Span;

const TITLE: &str = "Critical pairs";
/// A pair that needs more lines is cut off. The fork shows all of it.
const MAX_LINES: usize = 2;

pub const HINTS: &[Hint] = &[
    (4, "↑↓", "move"),
    (1, "Enter", "rewrite the peak"),
    (1, "e", "edit"),
    (2, "o", "more"),
    (3, "Tab", "pane"),
    (1, "Esc", "proof"),
    (5, "/", "search"),
    (5, "z", "zoom"),
];

pub fn sign(fate: Fate, theme: &Theme) -> Span<'static> {
    match fate {
        Fate::Apart | Fate::Ambiguous => Span::styled("✗", theme.failed),
        Fate::Undecided => Span::styled("◷", theme.warning),
        Fate::Untried => Span::styled("○", theme.dim),
        Fate::Joins => Span::styled("✓", theme.proved),
    }
}

/// The terms that matter most, and a remark. Apart from prose, words are shown without their final variable.
fn gist(overlap: &Overlap) -> (Phrase, String) {
    let ([left, right], peak) = (overlap.ends(), (&overlap.pair.peak).into());
    match (overlap.fate, overlap.steps()) {
        _ if overlap.fate <= Fate::Ambiguous => {
            (phrase![left, Sign::Unequal, right], String::new())
        }
        (Fate::Joins, 0) => (peak, "equal sides".into()),
        (Fate::Joins, n) => (peak, format!("joins in {}", count(n, "step"))),
        (Fate::Undecided, _) => (peak, "gave up".into()),
        _ => (peak, String::new()),
    }
}

pub struct Overlaps;

impl<'a> Pane<'a> for Overlaps {
    fn content(&self, view: View<'a>, width: usize) -> Content<'a> {
        let (board, theme) = (Board::new(view), view.theme);
        let note = |text: String| Content::of_lines(TITLE, board.prose(text, 0, theme.dim, width));
        let Some((inspection, parsed)) = view.inspection().zip(view.parsed()) else {
            return note(
                view.fault()
                    .map_or("Looking for overlaps…", |_| "The rules cannot be read.")
                    .into(),
            );
        };
        let listing = match &inspection.listing {
            Ok(listing) if listing.overlaps.is_empty() => return note(listing.summary()),
            Ok(listing) => listing,
            Err(refusal) => return note(format!("None are listed: {refusal}.")),
        };
        let numbering = parsed.numbering();
        let digits = numbering.width();
        let item = move |i: usize| {
            let overlap = &listing.overlaps[i];
            let [inner, outer] = overlap
                .rules()
                .map(|it| numbering.number_of(it).unwrap_or("?"));
            let is_selected = i == view.cursor(Place::Overlaps);
            let lead = Span::styled(if is_selected { "▶" } else { " " }, theme.marked)
                + sign(overlap.fate, theme)
                + Span::styled(
                    format!(" {inner:>digits$} in {outer:<digits$}  "),
                    theme.dim,
                );
            let hang = " ".repeat(lead.width());
            let (terms, remark) = gist(overlap);
            let mut flow = board.flow();
            flow.group(|flow| board.put_phrase(flow, &terms, Style::new()));
            flow.put("  ", Style::new());
            flow.group(|flow| flow.put(&remark, theme.dim));
            let mut lines = flow.wrap(lead, hang.into(), width.saturating_sub(2));
            if lines.len() > MAX_LINES {
                lines.truncate(MAX_LINES);
                lines[MAX_LINES - 1].push_span(Span::styled(" …", theme.dim));
            }
            lines
        };
        let stale = view.fault().map_or("", |_| " (stale)");
        let title = format!("{TITLE}{stale} ─ {}", listing.tally());
        Content::new(title, listing.overlaps.len(), item)
    }

    fn subject(&self, view: View<'a>) -> Option<&'a Rule> {
        Some(view.overlap()?.rules()[1])
    }

    fn enter(&self, _: View<'a>) -> Reaction {
        Reaction::RewritePeak
    }

    fn hints(&self, _: View<'a>) -> Vec<Hint> {
        HINTS.to_vec()
    }

    fn room(&self, _: View<'a>, rows: Rows) -> Room {
        Room::new(rows.whole.min(rows.column / 4), 2)
    }

    /// The fork follows the cursor, so it stays marked without the focus.
    fn draw(&self, view: View<'a>, surface: &mut super::Surface) {
        let has_cursor = view.overlap().is_some();
        surface.look.bar = surface
            .look
            .bar
            .or(Some(view.theme.selection_unfocused))
            .filter(|_| has_cursor);
        surface.draw_list();
    }
}

//! Text as a terminal shows it. A cell holds a grapheme: a character with its combining marks.

use super::glyphs;
use crate::text::printable_char;
use ratatui::buffer::CellWidth;
use unicode_segmentation::UnicodeSegmentation;

/// Invisible combining marks, with which two different names would look the same.
fn is_blank_mark(c: char) -> bool {
    matches!(c, '\u{34f}' | '\u{180b}'..='\u{180f}' | '\u{fe00}'..='\u{fe0f}' | '\u{e0000}'..='\u{e0fff}')
}

/// `text` with a stand-in for whatever the terminal would hide or act on.
pub fn visible(text: &str, ascii: bool) -> String {
    let text = if ascii {
        glyphs::spelt_out(text)
    } else {
        text.into()
    };
    let shown = |c| {
        if is_blank_mark(c) {
            char::REPLACEMENT_CHARACTER
        } else {
            printable_char(c)
        }
    };
    text.chars().map(shown).collect()
}

/// Each grapheme of a visible text, with its offset and its width. Every width is positive: a
/// combining mark without a base character gets a cell of its own.
pub fn graphemes(visible: &str) -> impl Iterator<Item = (usize, &str, usize)> {
    visible
        .grapheme_indices(true)
        .map(|(offset, grapheme)| (offset, grapheme, usize::from(grapheme.cell_width().max(1))))
}

/// The offset of each grapheme of `text`, with the number of columns that it will take.
fn widths(text: &str, ascii: bool) -> impl Iterator<Item = (usize, usize)> {
    // On screen these texts follow a space, which is the base character of a leading combining
    // mark.
    let width = move |grapheme: &str| match grapheme.len() {
        1 => 1,
        _ => {
            graphemes(&visible(&format!(" {grapheme}"), ascii))
                .map(|(.., width)| width)
                .sum::<usize>()
                - 1
        }
    };
    text.grapheme_indices(true)
        .map(move |(offset, grapheme)| (offset, width(grapheme)))
}

pub fn columns(text: &str, ascii: bool) -> usize {
    if text.is_ascii() {
        return text.len();
    }
    widths(text, ascii).map(|(_, width)| width).sum()
}

/// The offset of the grapheme that covers `column`, or else the end of the text.
pub fn offset_at(text: &str, column: usize, ascii: bool) -> usize {
    let mut end = 0;
    let covering = widths(text, ascii).find(|(_, width)| {
        end += width;
        end > column
    });
    covering.map_or(text.len(), |(offset, _)| offset)
}

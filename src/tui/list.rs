//! A scrolling list that builds only the items on screen. Panes and overlays are such lists.

use super::cells;
use super::keymap::Motion;
use super::theme::Theme;
use crate::trs::Map;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier, Style};
use ratatui::text::Line;
use std::cell::RefCell;
use unicode_width::UnicodeWidthStr;

/// The columns that one key scrolls sideways.
const SIDEWAYS: usize = 12;

/// One entry of a list, of one or more lines. The cursor bar covers only the first.
pub type Item = Vec<Line<'static>>;

/// An item that is built only when it is needed.
pub struct Part<'a>(Box<dyn Fn() -> Item + 'a>);

impl<'a> Part<'a> {
    pub fn new(item: impl Fn() -> Item + 'a) -> Self {
        Self(Box::new(item))
    }

    /// A part for each line.
    pub fn of_lines(lines: Item) -> impl Iterator<Item = Self> {
        lines
            .into_iter()
            .map(|line| Self::new(move || vec![line.clone()]))
    }

    pub fn item(&self) -> Item {
        self.0()
    }
}

pub struct Content<'a> {
    pub title: String,
    /// Lines above the items, which do not scroll.
    pub heading: Item,
    pub len: usize,
    pub item: Box<dyn Fn(usize) -> Item + 'a>,
    /// Columns on the left that do not scroll.
    pub gutter: usize,
    /// The items form one text, which is copied whole and searched as it is wrapped on screen.
    pub is_text: bool,
}

impl<'a> Content<'a> {
    /// Measuring, scrolling and drawing ask for the same items, so each is built once.
    pub fn new(title: impl Into<String>, len: usize, item: impl Fn(usize) -> Item + 'a) -> Self {
        let built: RefCell<Map<usize, Item>> = RefCell::default();
        let item = move |i| {
            built
                .borrow_mut()
                .entry(i)
                .or_insert_with(|| item(i))
                .clone()
        };
        Self {
            title: title.into(),
            heading: Vec::new(),
            len,
            item: Box::new(item),
            gutter: 0,
            is_text: false,
        }
    }

    pub fn of_lines(title: impl Into<String>, lines: Vec<Line<'static>>) -> Self {
        Self::new(title, lines.len(), move |i| vec![lines[i].clone()])
    }

    /// The lines that it takes, up to `most`. Only items from around `top` are built for that.
    pub fn height(&self, top: usize, most: usize) -> usize {
        if self.len >= most {
            return most;
        }
        let mut height = self.heading.len();
        for i in 0..self.len {
            height += (self.item)((top + i) % self.len).len();
            if height >= most {
                return most;
            }
        }
        height
    }

    pub fn height_of(&self, index: usize) -> usize {
        let last = self.len.checked_sub(1);
        last.map_or(0, |last| (self.item)(index.min(last)).len())
    }

    pub fn text(&self, index: usize) -> String {
        let plain = |line: &Line| {
            line.to_string()
                .chars()
                .skip(self.gutter)
                .collect::<String>()
                .trim()
                .to_owned()
        };
        crate::text::join((self.item)(index).iter().map(plain), "\n")
    }
}

/// Which part of a list is on screen, and where.
#[derive(Clone, Default)]
pub struct Viewport {
    pub top: usize,
    pub left: usize,
    pub area: Rect,
    /// The item on each row, as last drawn.
    pub rows: Vec<usize>,
    /// Whether the last drawing cut a line short on the right.
    pub overflows: bool,
    /// Whether it left lines out at the bottom.
    pub has_more: bool,
}

#[derive(Clone, Copy)]
pub struct Look<'a> {
    pub theme: &'a Theme,
    /// The style of the row under the cursor.
    pub bar: Option<Style>,
    pub search: &'a str,
    pub ascii: bool,
}

impl<'a> Look<'a> {
    /// For text with no cursor bar and no search in it.
    pub fn plain(theme: &'a Theme, ascii: bool) -> Self {
        Self {
            theme,
            bar: None,
            search: "",
            ascii,
        }
    }
}

/// All indices after `start`, or before it, wrapping around, and `start` itself last.
pub fn around(start: usize, len: usize, forward: bool) -> impl Iterator<Item = usize> {
    (1..=len).map(move |n| (if forward { start + n } else { start + len - n }) % len)
}

/// Prose, broken to fit.
pub fn wrapped(text: &str, indent: usize, width: usize, style: Style) -> Item {
    let margin = " ".repeat(indent);
    let options = textwrap::Options::new(width.max(indent + 8))
        .initial_indent(&margin)
        .subsequent_indent(&margin);
    textwrap::wrap(
        text,
        options.word_splitter(textwrap::WordSplitter::NoHyphenation),
    )
    .into_iter()
    .map(|line| Line::styled(line.into_owned(), style))
    .collect()
}

impl Viewport {
    /// Where `motion` takes the cursor in a list of `len` items. Sideways motions scroll instead.
    pub fn travel(&mut self, cursor: usize, motion: Motion, len: usize) -> usize {
        let shown = self.rows.first().zip(self.rows.last());
        let page = shown.map_or(1, |(first, last)| (last - first).max(1));
        let (cursor, left) = match motion {
            Motion::Up => (cursor.saturating_sub(1), self.left),
            Motion::Down => (cursor + 1, self.left),
            Motion::PageUp => (cursor.saturating_sub(page), self.left),
            Motion::PageDown => (cursor + page, self.left),
            Motion::First => (0, 0),
            Motion::Last => (len, 0),
            Motion::Left => (cursor, self.left.saturating_sub(SIDEWAYS)),
            Motion::Right => (cursor, self.left + SIDEWAYS * usize::from(self.overflows)),
        };
        self.left = left;
        cursor.min(len.saturating_sub(1))
    }

    /// Scrolls as little as it takes to show `cursor`.
    pub fn draw(
        &mut self,
        content: &Content,
        cursor: usize,
        area: Rect,
        look: &Look,
        buffer: &mut Buffer,
    ) {
        let heading = content.heading.len().min(usize::from(area.height / 2));
        for (line, row) in content.heading[..heading].iter().zip(area.rows()) {
            paint(line, 0, 0, row, look, buffer);
        }
        let area = Rect {
            y: area.y + heading as u16,
            height: area.height - heading as u16,
            ..area
        };
        let height = usize::from(area.height);
        (self.area, self.overflows) = (area, false);
        self.rows.clear();
        let cursor = cursor.min(content.len.saturating_sub(1));
        // The first item from which the ones up to `last` still fit.
        let fitting = |last: usize| {
            let mut used = 0;
            let above = (0..=last).rev().take_while(|&i| {
                used += (content.item)(i).len();
                used <= height
            });
            above.last().unwrap_or(last)
        };
        if content.len > 0 {
            self.top = self.top.min(cursor);
            if content.len - self.top < height {
                self.top = self.top.min(fitting(content.len - 1));
            }
            self.top = self.top.max(fitting(cursor));
        }
        let mut lines = (self.top..content.len).flat_map(|i| {
            (content.item)(i)
                .into_iter()
                .enumerate()
                .map(move |(n, line)| (i, n, line))
        });
        for ((index, n, line), row) in lines.by_ref().take(height).zip(area.rows()) {
            self.rows.push(index);
            self.overflows |= paint(&line, content.gutter, self.left, row, look, buffer);
            if let Some(style) = look.bar.filter(|_| index == cursor && n == 0) {
                bar(row, style, look.theme, buffer);
            }
        }
        self.has_more = lines.next().is_some();
    }
}

/// Draws the cursor bar over a row. In reverse video each text colour would become a different
/// background, so colours and bold are removed. Text that had its own background is underlined
/// instead.
pub fn bar(row: Rect, style: Style, theme: &Theme, buffer: &mut Buffer) {
    let plain = theme.text.patch(style);
    let is_reversed = plain.add_modifier.contains(Modifier::REVERSED);
    for position in row.intersection(buffer.area).positions() {
        let cell = &mut buffer[position];
        let stood_out = cell.modifier.contains(Modifier::REVERSED)
            || cell.bg != theme.text.bg.unwrap_or(Color::Reset);
        if is_reversed || stood_out {
            cell.fg = plain.fg.unwrap_or(Color::Reset);
            cell.modifier -= Modifier::BOLD | Modifier::REVERSED;
        }
        cell.modifier -= Modifier::DIM;
        cell.modifier.set(
            Modifier::UNDERLINED,
            stood_out || cell.modifier.contains(Modifier::UNDERLINED),
        );
        cell.bg = plain.bg.unwrap_or(Color::Reset);
        cell.set_style(style);
    }
}

/// All text is drawn by this function, which replaces control characters and highlights matches.
/// Returns whether the line was cut short.
pub fn paint(
    line: &Line,
    gutter: usize,
    left: usize,
    row: Rect,
    look: &Look,
    buffer: &mut Buffer,
) -> bool {
    // A mark may be in another span than its letter, so graphemes are found in the whole line.
    let (mut whole, mut styles) = (String::new(), Vec::new());
    for span in &line.spans {
        whole.push_str(&cells::visible(&span.content, look.ascii));
        styles.push((whole.len(), line.style.patch(span.style)));
    }
    let needle = look.search.to_ascii_lowercase();
    let matches: Vec<usize> = whole
        .to_ascii_lowercase()
        .match_indices(&needle)
        .take_while(|_| !needle.is_empty())
        .map(|(i, _)| i)
        .collect();
    let (mut column, width) = (0, usize::from(row.width));
    for (offset, grapheme, cells) in cells::graphemes(&whole) {
        let start = column;
        column += cells;
        let Some(x) = (if start < gutter {
            Some(start)
        } else {
            start.checked_sub(left).filter(|&x| x >= gutter)
        }) else {
            continue;
        };
        if x + cells > width {
            buffer
                .cell_mut((row.right().saturating_sub(1), row.y))
                .filter(|_| width > 0)
                .map(|cell| cell.set_char('›').set_style(look.theme.dim));
            return true;
        }
        let mut style = styles[styles.partition_point(|&(end, _)| end <= offset)].1;
        let next_match = matches.get(matches.partition_point(|at| at + needle.len() <= offset));
        if next_match.is_some_and(|&at| at < offset + grapheme.len()) {
            style = style.patch(look.theme.found);
        }
        if row.height > 0 {
            let base = if grapheme.width() == 0 { "◌" } else { "" };
            buffer.set_stringn(
                row.x + x as u16,
                row.y,
                [base, grapheme].concat(),
                cells,
                style,
            );
        }
    }
    false
}

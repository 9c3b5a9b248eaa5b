//! What the screens share: a header, boxes, a status line, and keys or a prompt.

use super::editor::Field;
use super::list::{Look, paint};
use super::theme::Theme;
use super::{cells, glyphs};
use ratatui::Frame;
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Widget};

/// A key and what it does. Where room is short, those of the highest rank are left out.
pub type Hint = (u8, &'static str, &'static str);

/// Leaves out the least important parts until the rest fits.
pub fn fitted(mut parts: Vec<(u8, Line<'static>)>, width: usize) -> Line<'static> {
    while parts.len() > 1 && parts.iter().map(|(_, part)| part.width()).sum::<usize>() > width {
        let least = parts
            .iter()
            .enumerate()
            .max_by_key(|(_, (rank, _))| *rank)
            .map_or(0, |(i, _)| i);
        parts.remove(least);
    }
    parts.into_iter().flat_map(|(_, part)| part.spans).collect()
}

pub fn hint_line<'a>(
    hints: impl IntoIterator<Item = &'a Hint>,
    theme: &Theme,
    width: usize,
) -> Line<'static> {
    let part = |&(rank, key, what): &Hint| {
        (
            rank,
            Span::styled(format!(" {key}"), theme.key) + Span::raw(format!(" {what} ")),
        )
    };
    fitted(hints.into_iter().map(part).collect(), width)
}

/// Draws a frame, thicker if it has the focus, and returns the style for labels on it.
pub fn outline(theme: &Theme, is_focused: bool, area: Rect, buffer: &mut Buffer) -> Style {
    let (kind, border, heading) = match is_focused {
        true => (BorderType::Thick, theme.focus, theme.focus),
        false => (
            BorderType::Rounded,
            theme.border,
            theme.text.patch(theme.title),
        ),
    };
    let block = Block::bordered().border_type(kind).border_style(border);
    block.render(area, buffer);
    heading.remove_modifier(theme.border.add_modifier - heading.add_modifier)
}

pub struct Page<'a, 'f> {
    pub frame: &'a mut Frame<'f>,
    pub look: Look<'a>,
    pub body: Rect,
    bars: [Rect; 3],
}

impl<'a, 'f> Page<'a, 'f> {
    pub fn new(frame: &'a mut Frame<'f>, theme: &'a Theme, ascii: bool) -> Self {
        let whole = frame.area();
        let bar = Length(u16::from(whole.height >= 4));
        let [header, body, status, footer] =
            Layout::vertical([bar, Fill(1), bar, Length(1)]).areas(whole);
        frame.buffer_mut().set_style(whole, theme.text);
        let look = Look {
            theme,
            bar: None,
            search: "",
            ascii,
        };
        Self {
            frame,
            look,
            body,
            bars: [header, status, footer],
        }
    }

    fn put(&mut self, line: &Line, left: usize, row: Rect) {
        if !row.is_empty() {
            paint(line, 0, left, row, &self.look, self.frame.buffer_mut());
        }
    }

    pub fn lines(&mut self, lines: &[Line], area: Rect) {
        for (line, row) in lines.iter().zip(area.rows()) {
            self.put(line, 0, row);
        }
    }

    /// Where room is short, the parts of the highest rank are left out.
    pub fn header(&mut self, parts: impl IntoIterator<Item = (u8, String, Style)>) {
        let padded = |(rank, text, style)| (rank, Span::styled(format!(" {text} "), style).into());
        let line = fitted(
            parts.into_iter().map(padded).collect(),
            self.bars[0].width.into(),
        );
        self.put(&line, 0, self.bars[0]);
    }

    /// Draws a frame with its title, and returns the room inside.
    pub fn boxed(&mut self, title: &str, is_focused: bool, area: Rect) -> Rect {
        let heading = outline(self.look.theme, is_focused, area, self.frame.buffer_mut());
        self.lines(
            &[Line::styled(format!(" {title} "), heading)],
            area.inner(Margin::new(1, 0)),
        );
        area.inner(Margin::new(1, 1))
    }

    /// Says on the lower edge of the box around `inner` how much did not fit.
    pub fn more(&mut self, hidden: usize, inner: Rect) {
        if hidden > 0 && !inner.is_empty() {
            let label = Line::styled(format!(" ↓ {hidden} more "), self.look.theme.title);
            self.put(
                &label,
                0,
                Rect {
                    y: inner.bottom(),
                    height: 1,
                    ..inner
                },
            );
        }
    }

    pub fn status(&mut self, text: &str, style: Style) {
        self.put(&Line::styled(format!(" {text}"), style), 0, self.bars[1]);
    }

    pub fn hints(&mut self, hints: &[Hint]) {
        let line = hint_line(hints, self.look.theme, self.bars[2].width.into());
        self.put(&line, 0, self.bars[2]);
    }

    /// A line of input in the footer, with the bytes of `fault` marked.
    pub fn prompt(&mut self, label: &str, field: &Field, fault: Option<&crate::input::Span>) {
        let (theme, text, row) = (self.look.theme, field.text(), self.bars[2]);
        let (marked, style) = match fault {
            Some(fault) => (fault.clone(), theme.failed.underlined()),
            None => (field.selection().unwrap_or_default(), theme.selection),
        };
        let line = Line::from(vec![
            Span::styled(label, theme.key),
            text[..marked.start].into(),
            Span::styled(&text[marked.clone()], style),
            text[marked.end..].into(),
        ]);
        let column = label.len() + cells::columns(field.before_caret(), self.look.ascii);
        let left = (column + 2).saturating_sub(row.width.into());
        self.put(&line, left, row);
        if !row.is_empty() {
            self.frame
                .set_cursor_position((row.x + column.saturating_sub(left) as u16, row.y));
        }
    }
}

impl Drop for Page<'_, '_> {
    fn drop(&mut self) {
        if self.look.ascii {
            glyphs::restrict_to_ascii(self.frame.buffer_mut());
        }
    }
}

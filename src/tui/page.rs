//! What all three screens are drawn with: a header, boxes, a status line, and keys or a prompt.

use super::editor::Field;
use super::list::{Content, Look, Viewport, paint};
use super::{cells, glyphs};
use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Widget};

/// A key and what it does. Where room is short, those of the highest rank are left out.
pub type Hint = (u8, &'static str, &'static str);

/// The parts of a line, each with a rank. Where room is short, the highest ranks are left out.
pub type Ranked = Vec<(u8, Line<'static>)>;

fn fitted(mut parts: Ranked, width: usize) -> Line<'static> {
    while parts.len() > 1 && parts.iter().map(|(_, part)| part.width()).sum::<usize>() > width {
        let least = (0..parts.len()).max_by_key(|&i| parts[i].0);
        parts.remove(least.unwrap_or(0));
    }
    parts.into_iter().flat_map(|(_, part)| part.spans).collect()
}

/// One frame of the terminal. Dropping it places the caret, and applies `--ascii`.
pub struct Page<'a, 'f> {
    pub frame: &'a mut Frame<'f>,
    pub look: Look<'a>,
    pub body: Rect,
    pub caret: Option<Position>,
    header: Rect,
    status: Rect,
    footer: Rect,
}

impl<'a, 'f> Page<'a, 'f> {
    /// On a very low terminal, only the footer stays beside the body.
    pub fn new(frame: &'a mut Frame<'f>, look: Look<'a>) -> Self {
        let has_room = frame.area().height >= 4;
        Self::with_bars(frame, look, [has_room, has_room, true])
    }

    /// `bars` says whether the header, the status line and the footer get a row.
    pub fn with_bars(frame: &'a mut Frame<'f>, look: Look<'a>, bars: [bool; 3]) -> Self {
        let (whole, bars) = (frame.area(), bars.map(|is_shown| Length(is_shown.into())));
        let [header, body, status, footer] =
            Layout::vertical([bars[0], Fill(1), bars[1], bars[2]]).areas(whole);
        frame.buffer_mut().set_style(whole, look.theme.text);
        Self {
            frame,
            look,
            body,
            caret: None,
            header,
            status,
            footer,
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
        let parts = parts.into_iter().map(padded).collect();
        self.put(&fitted(parts, self.header.width.into()), 0, self.header);
    }

    /// Draws a frame with its title, and returns the room inside.
    pub fn boxed(&mut self, title: &str, is_focused: bool, area: Rect) -> Rect {
        self.border(title, false, is_focused, area);
        area.inner(Margin::new(1, 1))
    }

    /// The focused frame is thicker, so that the focus also shows without colour.
    pub fn border(&mut self, title: &str, has_more: bool, is_focused: bool, area: Rect) {
        let theme = self.look.theme;
        let (kind, border, label) = match is_focused {
            true => (BorderType::Thick, theme.focus, theme.focus),
            false => (
                BorderType::Rounded,
                theme.border,
                theme.text.patch(theme.title),
            ),
        };
        let block = Block::bordered().border_type(kind).border_style(border);
        block.render(area, self.frame.buffer_mut());
        let label = label.remove_modifier(theme.border.add_modifier - label.add_modifier);
        let mut edges = area.inner(Margin::new(1, 0)).rows();
        let (top, bottom) = (edges.next(), edges.next_back().filter(|_| has_more));
        for (text, row) in [(format!(" {title} "), top), (" ↓ more ".into(), bottom)] {
            self.put(&Line::styled(text, label), 0, row.unwrap_or_default());
        }
    }

    /// Draws a list with a cursor bar inside a box, and says how many items are left below.
    pub fn list(&mut self, list: &Content, cursor: usize, viewport: &mut Viewport, inner: Rect) {
        let mut look = self.look;
        look.bar = Some(look.theme.selection);
        viewport.draw(list, cursor, inner, &look, self.frame.buffer_mut());
        let last = viewport.rows.last();
        self.more(last.map_or(0, |last| list.len - last - 1), inner);
    }

    /// Says on the lower edge of the box around `inner` how much did not fit.
    pub fn more(&mut self, hidden: usize, inner: Rect) {
        if hidden > 0 && !inner.is_empty() {
            let label = Line::styled(format!(" ↓ {hidden} more "), self.look.theme.title);
            self.put(
                &label,
                0,
                Rect::new(inner.x, inner.bottom(), inner.width, 1),
            );
        }
    }

    pub fn status(&mut self, text: &str, style: Style) {
        self.put(&Line::styled(format!(" {text}"), style), 0, self.status);
    }

    pub fn ranked_status(&mut self, parts: Ranked) {
        self.put(&fitted(parts, self.status.width.into()), 0, self.status);
    }

    pub fn hints(&mut self, hints: &[Hint]) {
        let part = |&(rank, key, what): &Hint| {
            let key = Span::styled(format!(" {key}"), self.look.theme.key);
            (rank, key + Span::raw(format!(" {what} ")))
        };
        let parts = hints.iter().map(part).collect();
        self.put(&fitted(parts, self.footer.width.into()), 0, self.footer);
    }

    /// A line of input in the footer, with the bytes of `fault` marked.
    pub fn prompt(&mut self, label: &str, field: &Field, fault: Option<&crate::input::Span>) {
        let (theme, text, row) = (self.look.theme, field.text(), self.footer);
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
        let x = row.x + column.saturating_sub(left) as u16;
        self.caret = (!row.is_empty()).then_some(Position::new(x, row.y));
    }
}

impl Drop for Page<'_, '_> {
    fn drop(&mut self) {
        if let Some(caret) = self.caret {
            self.frame.set_cursor_position(caret);
        }
        if self.look.ascii {
            glyphs::restrict_to_ascii(self.frame.buffer_mut());
        }
    }
}

//! Places the panes, and draws what surrounds them.

mod bars;
mod layout;
mod outlook;

use super::list::{self, Content, Look, Viewport, wrapped};
use super::pane::{Pane, PerPane};
use super::state::Topic;
use super::view::View;
use super::{glyphs, overlay, panes};
use ratatui::Frame;
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Widget};

/// Where a frame put each list. The next frame scrolls on from there.
pub struct Drawn {
    pub panes: PerPane<Viewport>,
    pub overlay: Viewport,
}

pub fn draw(view: View, frame: &mut Frame) -> Drawn {
    let whole = frame.area();
    let bar = u16::from(whole.height >= 6);
    let [header, body, status, footer] =
        Layout::vertical([Length(1), Fill(1), Length(bar), Length(bar)]).areas(whole);
    let buffer = frame.buffer_mut();
    buffer.set_style(whole, view.theme.text);
    let mut caret = None;
    let mut panes = view.state.viewports.clone();
    let placed = layout::place(view, body);
    for pane in Pane::ALL {
        match placed.iter().find(|shown| shown.pane == pane) {
            Some(shown) => caret = caret.or(draw_pane(view, shown, &mut panes[pane], buffer)),
            None => panes[pane].area = Rect::ZERO,
        }
    }
    let overlay = draw_overlay(view, body, buffer).unwrap_or_default();
    caret = bars::draw(view, [header, status, footer], buffer).or(caret);
    draw_dialog(view, body, buffer);
    if view.state.ascii {
        glyphs::restrict_to_ascii(buffer);
    }
    if let Some(position) =
        caret.filter(|_| view.state.overlay.is_none() && view.state.dialog.is_none())
    {
        frame.set_cursor_position(position);
    }
    Drawn { panes, overlay }
}

/// A title loses its last remarks until it fits.
fn shortened(mut title: &str, width: usize, ascii: bool) -> &str {
    while super::cells::columns(title, ascii) > width
        && let Some(end) = ["; ", ", ", " ─ "]
            .iter()
            .filter_map(|mark| title.rfind(mark))
            .max()
    {
        title = &title[..end];
    }
    title
}

/// The focused frame is thicker, so that focus does not rest on colour.
fn frame_with(
    view: View,
    title: &str,
    more: bool,
    is_focused: bool,
    area: Rect,
    buffer: &mut Buffer,
) {
    let heading = super::page::outline(view.theme, is_focused, area, buffer);
    let mut edges = area.inner(Margin::new(1, 0)).rows();
    let mut label = |row: Option<Rect>, text: String| {
        let Some(row) = row else { return };
        let line = Line::styled(text, heading);
        list::paint(&line, 0, 0, row, &view.look(), buffer);
    };
    let title = shortened(title, area.width.saturating_sub(4).into(), view.state.ascii);
    label(edges.next(), format!(" {title} "));
    label(edges.next_back().filter(|_| more), " ↓ more ".into());
}

fn draw_pane(
    view: View,
    placed: &layout::Placed,
    viewport: &mut Viewport,
    buffer: &mut Buffer,
) -> Option<(u16, u16)> {
    let (pane, area, content) = (placed.pane, placed.area, &placed.content);
    let inner = area.inner(Margin::new(1, 1));
    let is_focused = view.state.focus == pane;
    let (mut cursor, mut caret) = (view.position(pane), None);
    if pane == Pane::Rules {
        (viewport.left, caret) = panes::rules::scroll(view, inner.width.into());
    }
    if pane == Pane::Usable
        && !is_focused
        && let Some(first) = view.first_rule_in_conflict()
    {
        (cursor, viewport.top) = (first, first);
    }
    let bar = match pane {
        _ if caret.is_some() => None,
        _ if is_focused => Some(view.theme.selection),
        Pane::Proof => Some(view.theme.selection_unfocused),
        _ => None,
    };
    let look = Look {
        bar,
        search: if is_focused { &view.state.search } else { "" },
        ..view.look()
    };
    let is_drawn = pane == Pane::Graph && panes::graph::draw(view, viewport, inner, &look, buffer);
    if !is_drawn {
        viewport.draw(content, cursor, inner, &look, buffer);
    }
    let more = !is_drawn && viewport.has_more;
    frame_with(
        view,
        &format!("{} {}", pane as usize + 1, content.title),
        more,
        is_focused && view.state.overlay.is_none(),
        area,
        buffer,
    );
    let row = viewport.rows.iter().position(|&index| index == cursor);
    caret
        .zip(row)
        .map(|(x, y)| (inner.x + x, inner.y + y as u16))
}

/// Draws `content` in a frame as high as it needs, in the middle of `body`.
fn popup(
    view: View,
    content: &Content,
    cursor: Option<usize>,
    viewport: &mut Viewport,
    width: u16,
    body: Rect,
    buffer: &mut Buffer,
) {
    // What unfolds has all the height from the start, so that its rows stay in place.
    let height = cursor.map_or(content.len.min(1000) as u16 + 2, |_| body.height);
    let area = body.centered(Length(width + 4), Length(height));
    Clear.render(area, buffer);
    buffer.set_style(area, view.theme.text);
    let look = Look {
        bar: cursor.map(|_| view.theme.selection),
        ..view.look()
    };
    let inner = area.inner(Margin::new(2, 1));
    viewport.draw(
        content,
        cursor.unwrap_or(viewport.top),
        inner,
        &look,
        buffer,
    );
    frame_with(view, &content.title, viewport.has_more, true, area, buffer);
}

fn draw_overlay(view: View, body: Rect, buffer: &mut Buffer) -> Option<Viewport> {
    let overlay = view.state.overlay.as_ref()?;
    let (mut viewport, width) = (
        overlay.viewport.clone(),
        body.width.saturating_sub(4).min(132),
    );
    let content = overlay::content(view, overlay, width.into());
    let cursor = match &overlay.topic {
        Topic::Formula(formula) => Some(formula.cursor),
        Topic::Menu(menu) => Some(menu.cursor),
        _ => None,
    };
    popup(view, &content, cursor, &mut viewport, width, body, buffer);
    Some(viewport)
}

fn draw_dialog(view: View, body: Rect, buffer: &mut Buffer) {
    let Some((text, keys)) = view.state.dialog.as_ref().map(|dialog| dialog.wording()) else {
        return;
    };
    let width = body.width.saturating_sub(4).min(52);
    let mut lines = wrapped(&text, 0, width.into(), view.theme.title);
    lines.extend(keys.into_iter().map(|(key, what)| {
        Line::from(vec![
            Span::styled(format!("{key:>4}  "), view.theme.key),
            what.into(),
        ])
    }));
    popup(
        view,
        &Content::of_lines("?", lines),
        None,
        &mut Viewport::default(),
        width,
        body,
        buffer,
    );
}

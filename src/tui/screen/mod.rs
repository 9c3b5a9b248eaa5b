//! Places the panes, and draws what surrounds them.

mod bars;

use super::app::{App, Mode};
use super::list::{self, Content, Look, wrapped};
use super::panes::{self, Pane};
use super::{glyphs, overlay};
use ratatui::Frame;
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length, Percentage};
use ratatui::layout::{Layout, Margin, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Clear, Widget};

pub fn draw(app: &mut App, frame: &mut Frame) {
    let whole = frame.area();
    let bar = u16::from(whole.height >= 6);
    let [header, body, status, footer] =
        Layout::vertical([Length(1), Fill(1), Length(bar), Length(bar)]).areas(whole);
    let buffer = frame.buffer_mut();
    buffer.set_style(whole, app.theme.text);
    let mut cursor = None;
    let placed = place(app, body);
    for pane in Pane::ALL {
        match placed.iter().find(|(shown, _)| *shown == pane) {
            Some(&(_, area)) => cursor = cursor.or(draw_pane(app, pane, area, buffer)),
            None => app.view_mut(pane).area = Rect::ZERO,
        }
    }
    draw_overlay(app, body, buffer);
    cursor = bars::draw(app, [header, status, footer], buffer).or(cursor);
    draw_question(app, body, buffer);
    if app.ascii {
        glyphs::restrict_to_ascii(buffer);
    }
    if let Some(position) = cursor.filter(|_| app.overlay.is_none() && app.question.is_none()) {
        frame.set_cursor_position(position);
    }
}

fn place(app: &App, body: Rect) -> Vec<(Pane, Rect)> {
    if app.zoomed || body.width < 64 || body.height < 12 {
        return vec![(app.focus, body)];
    }
    let share = if matches!(app.mode, Mode::Editing) {
        52
    } else {
        42
    };
    let [left, right] = Layout::horizontal([Percentage(share), Fill(1)]).areas(body);
    let rows = app
        .analysis
        .as_ref()
        .map_or(0, |analysis| analysis.outline.rows.len());
    let [proof, rules] = Layout::vertical([
        Length((rows + 2).clamp(usize::from(body.height / 4), usize::from(body.height / 2)) as u16),
        Fill(1),
    ])
    .areas(left);
    let mut placed = vec![(Pane::Proof, proof), (Pane::Rules, rules)];
    if body.width < 100 || body.height < 30 {
        let [pairs, companion] = Layout::vertical([Fill(1), Fill(1)]).areas(right);
        placed.extend([(Pane::Pairs, pairs), (app.companion, companion)]);
    } else {
        let [graph, pairs, usable, bottom] =
            Layout::vertical([Fill(10), Fill(9), Fill(7), Fill(11)]).areas(right);
        let [precedence, encoding] = Layout::horizontal([Fill(1), Length(32)]).areas(bottom);
        placed.extend([
            (Pane::Graph, graph),
            (Pane::Pairs, pairs),
            (Pane::Usable, usable),
            (Pane::Precedence, precedence),
            (Pane::Encoding, encoding),
        ]);
    }
    placed
}

fn look(app: &App) -> Look<'_> {
    Look {
        theme: &app.theme,
        selection: None,
        search: "",
        ascii: app.ascii,
    }
}

/// The focused frame is thicker, so that focus does not rest on colour.
fn frame_with(
    app: &App,
    title: &str,
    more: bool,
    is_focused: bool,
    area: Rect,
    buffer: &mut Buffer,
) {
    let theme = &app.theme;
    let (kind, border, heading) = if is_focused {
        (BorderType::Thick, theme.focus, theme.focus)
    } else {
        (BorderType::Rounded, theme.border, theme.title)
    };
    Block::bordered()
        .border_type(kind)
        .border_style(border)
        .render(area, buffer);
    let mut edges = area.inner(Margin::new(1, 0)).rows();
    let mut label = |row: Option<Rect>, text: String| {
        let Some(row) = row else { return };
        let line = Line::styled(
            text,
            heading.remove_modifier(theme.border.add_modifier - heading.add_modifier),
        );
        list::paint(&line, 0, 0, row, &look(app), buffer);
    };
    label(edges.next(), format!(" {title} "));
    label(edges.next_back().filter(|_| more), " ↓ more ".into());
}

fn draw_pane(app: &mut App, pane: Pane, area: Rect, buffer: &mut Buffer) -> Option<(u16, u16)> {
    let inner = area.inner(Margin::new(1, 1));
    let is_focused = app.focus == pane;
    let caret = (pane == Pane::Rules)
        .then(|| panes::rules::follow_caret(app, inner))
        .flatten();
    let mut view = app.view(pane).clone();
    if pane == Pane::Usable
        && !is_focused
        && let Some(first) = app.first_rule_in_conflict()
    {
        (view.cursor, view.top) = (first, first);
    }
    let content = panes::content(app, pane, inner.width.into());
    let selection = match pane {
        _ if caret.is_some() => None,
        _ if is_focused => Some(app.theme.selection),
        Pane::Proof => Some(app.theme.selection_unfocused),
        _ => None,
    };
    let look = Look {
        selection,
        search: if is_focused { &app.search } else { "" },
        ..look(app)
    };
    let is_drawn = pane == Pane::Graph && panes::graph::draw(app, &mut view, inner, &look, buffer);
    if !is_drawn {
        view.draw(&content, inner, &look, buffer);
    }
    let more = view.rows.last().is_some_and(|&last| last + 1 < content.len);
    frame_with(
        app,
        &format!("{} {}", pane as usize + 1, content.title),
        more,
        is_focused && app.overlay.is_none(),
        area,
        buffer,
    );
    let row = view.rows.iter().position(|&index| index == view.cursor);
    drop(content);
    *app.view_mut(pane) = view;
    caret
        .zip(row)
        .map(|(x, y)| (inner.x + x, inner.y + y as u16))
}

/// Draws `content` in a frame as high as it needs, in the middle of `body`.
fn popup(
    app: &App,
    content: &Content,
    view: &mut list::Viewport,
    width: u16,
    body: Rect,
    buffer: &mut Buffer,
) {
    let area = body.centered(Length(width + 4), Length(content.len.min(1000) as u16 + 2));
    Clear.render(area, buffer);
    buffer.set_style(area, app.theme.text);
    view.draw(content, area.inner(Margin::new(2, 1)), &look(app), buffer);
    frame_with(
        app,
        &content.title,
        view.rows.last().is_some_and(|&last| last + 1 < content.len),
        true,
        area,
        buffer,
    );
}

fn draw_overlay(app: &mut App, body: Rect, buffer: &mut Buffer) {
    let Some(mut overlay) = app.overlay.take() else {
        return;
    };
    let width = body.width.saturating_sub(4).min(132);
    popup(
        app,
        &overlay::content(app, &overlay.topic, width.into()),
        &mut overlay.view,
        width,
        body,
        buffer,
    );
    app.overlay = Some(overlay);
}

fn draw_question(app: &App, body: Rect, buffer: &mut Buffer) {
    let Some((text, keys)) = app.question.as_ref().map(|question| question.wording()) else {
        return;
    };
    let width = body.width.saturating_sub(4).min(52);
    let mut lines = wrapped(&text, 0, width.into(), app.theme.title);
    lines.extend(keys.into_iter().map(|(key, what)| {
        Line::from(vec![
            Span::styled(format!("{key:>4}  "), app.theme.key),
            what.into(),
        ])
    }));
    popup(
        app,
        &Content::of_lines("?", lines),
        &mut list::Viewport::default(),
        width,
        body,
        buffer,
    );
}

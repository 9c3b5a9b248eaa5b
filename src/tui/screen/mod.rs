//! Draws the explorer: the panes in their places, the bars, and an overlay or dialog on top.

mod bars;
mod layout;
mod outlook;

use super::list::{Content, Viewport, wrapped};
use super::page::Page;
use super::panes::Surface;
use super::place::{PerPlace, Place};
use super::state::Topic;
use super::view::View;
use super::{cells, overlay};
use ratatui::Frame;
use ratatui::layout::Constraint::Length;
use ratatui::layout::{Margin, Rect};
use ratatui::text::Span;
use ratatui::widgets::Clear;

/// Where a frame put each list. The next frame scrolls on from there.
pub struct Drawn {
    pub panes: PerPlace<Viewport>,
    pub overlay: Viewport,
}

pub fn draw(view: View, frame: &mut Frame) -> Drawn {
    // On a very low terminal, only the header with the verdict stays beside the panes.
    let has_room = frame.area().height >= 6;
    let page = &mut Page::with_bars(frame, view.look(), [true, has_room, has_room]);
    let mut panes = view.state.viewports.clone();
    for place in Place::ALL {
        panes[place].area = Rect::ZERO;
    }
    for placed in layout::arrange(view, page.body) {
        draw_pane(view, &placed, &mut panes[placed.place], page);
    }
    let overlay = draw_overlay(view, page).unwrap_or_default();
    bars::draw(view, page);
    draw_dialog(view, page);
    if view.state.overlay.is_some() || view.state.dialog.is_some() {
        page.caret = None;
    }
    Drawn { panes, overlay }
}

/// `title` without as many of its last remarks as it takes to fit on the frame of `area`.
fn shortened(mut title: &str, area: Rect, ascii: bool) -> &str {
    let last_remark = |title: &str| {
        ["; ", ", ", " ─ "]
            .map(|it| title.rfind(it))
            .into_iter()
            .max()?
    };
    while cells::columns(title, ascii) > area.width.saturating_sub(4).into()
        && let Some(end) = last_remark(title)
    {
        title = &title[..end];
    }
    title
}

fn draw_pane<'a>(
    view: View<'a>,
    placed: &layout::Placed<'a>,
    viewport: &mut Viewport,
    page: &mut Page,
) {
    let (place, area) = (placed.place, placed.area);
    let (mut cursor, mut look) = (view.position(place), page.look);
    let is_focused = view.state.focus == place;
    if is_focused {
        (look.bar, look.search) = (Some(view.theme.selection), &view.state.search);
    } else if let Some(item) = placed.pane.item_of_interest(view) {
        (cursor, viewport.top) = (item, item);
    }
    let mut surface = Surface {
        content: &placed.content,
        cursor,
        viewport,
        area: area.inner(Margin::new(1, 1)),
        look,
        buffer: page.frame.buffer_mut(),
        caret: &mut page.caret,
    };
    placed.pane.draw(view, &mut surface);
    let title = format!("{} {}", place.number(), placed.content.title);
    let is_on_top = is_focused && view.state.overlay.is_none();
    let title = shortened(&title, area, look.ascii);
    page.border(title, viewport.has_more, is_on_top, area);
}

/// Draws `content` in a frame as high as it needs, in the middle of the page.
fn popup(
    content: &Content,
    cursor: Option<usize>,
    may_grow: bool,
    viewport: &mut Viewport,
    width: u16,
    page: &mut Page,
) {
    // A list that may unfold gets all the height at once, so that its rows stay put.
    let height = match may_grow {
        true => page.body.height,
        false => content.height(0, 1000) as u16 + 2,
    };
    let area = page.body.centered(Length(width + 4), Length(height));
    page.frame.render_widget(Clear, area);
    let (buffer, mut look) = (page.frame.buffer_mut(), page.look);
    buffer.set_style(area, look.theme.text);
    look.bar = cursor.map(|_| look.theme.selection);
    let (cursor, inner) = (
        cursor.unwrap_or(viewport.top),
        area.inner(Margin::new(2, 1)),
    );
    viewport.draw(content, cursor, inner, &look, buffer);
    let title = shortened(&content.title, area, look.ascii);
    page.border(title, viewport.has_more, true, area);
}

fn draw_overlay(view: View, page: &mut Page) -> Option<Viewport> {
    let overlay = view.state.overlay.as_ref()?;
    let mut viewport = overlay.viewport.clone();
    let width = page.body.width.saturating_sub(4).min(132);
    let content = overlay::content(view, overlay, width.into());
    let cursor = match &overlay.topic {
        Topic::Formula(formula) => Some(formula.cursor),
        Topic::Menu(menu) => Some(menu.cursor),
        _ => None,
    };
    let is_fixed = matches!(&overlay.topic, Topic::Menu(menu) if !menu.has_steps());
    popup(
        &content,
        cursor,
        cursor.is_some() && !is_fixed,
        &mut viewport,
        width,
        page,
    );
    Some(viewport)
}

fn draw_dialog(view: View, page: &mut Page) {
    let Some((text, keys)) = view.state.dialog.as_ref().map(|dialog| dialog.wording()) else {
        return;
    };
    let width = page.body.width.saturating_sub(4).min(52);
    let mut lines = wrapped(&text, 0, width.into(), view.theme.title);
    for (key, what) in keys {
        lines.push(Span::styled(format!("{key:>4}  "), view.theme.key) + Span::raw(what));
    }
    let content = Content::of_lines("?", lines);
    popup(&content, None, false, &mut Viewport::default(), width, page);
}

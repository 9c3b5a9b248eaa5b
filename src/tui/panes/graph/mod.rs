//! The dependency graph as a picture: an overview of its SCCs, and the inside of one.

mod canvas;
mod memo;
mod scene;

use super::reaction::explain;
use super::{Content, Hint, Pane, Place, Reaction, Room, Rows, Rule, Surface, View};
use crate::export::picture::{Picture, Size, Split};
use crate::text::count;
use crate::tui::analysis::Analysis;
use crate::tui::list::{Look, Viewport, around, paint};
use crate::tui::state::ShownGraph;
use memo::Request;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;
use scene::Scene;
use std::rc::Rc;
use std::sync::Arc;

/// The pane never asks for more rows than this, though it makes use of them.
const MOST_WANTED: usize = 18;

fn parts(view: View<'_>) -> Option<(&Arc<Analysis>, &ShownGraph, Split<'_>)> {
    let analysis = view.state.analysis.as_ref()?;
    let shown = view.state.selection.graph.as_ref()?;
    Some((analysis, shown, Split::of(analysis.proof(), shown.node)?))
}

pub struct Graph;

impl<'a> Pane<'a> for Graph {
    /// The picture is drawn instead of these items. The cursor and the search go through them.
    fn content(&self, view: View<'a>, _: usize) -> Content<'a> {
        let Some((analysis, shown, split)) = parts(view) else {
            let text = Line::styled("This row has no dependency graph.", view.theme.dim);
            return Content::of_lines("Graph", vec![text]);
        };
        let whole = scene::outermost(analysis.proof(), split).0;
        let (pairs, sccs) = (whole.pairs.len(), whole.sccs().len());
        let title = format!("Graph ─ {}, {}", count(pairs, "pair"), count(sccs, "SCC"));
        Content::new(title, shown.order.len(), move |i| {
            vec![analysis.labelled(&split.pairs[shown.order[i].0]).into()]
        })
    }

    fn subject(&self, view: View<'a>) -> Option<&'a Rule> {
        let shown = view.state.selection.graph.as_ref()?;
        shown.pair(view.analysis()?, view.cursor(Place::Graph))
    }

    fn enter(&self, view: View<'a>) -> Reaction {
        match self.subject(view) {
            Some(pair) => Reaction::GoToPair(pair.clone()),
            None => explain(view, None),
        }
    }

    /// Goes to the next pair along an arrow, or against one. Repeating the key goes round a cycle.
    fn sideways(&self, view: View<'a>, is_right: bool) -> Option<Reaction> {
        let ((_, shown, split), cursor) = (parts(view)?, view.cursor(Place::Graph));
        let here = shown.order.get(cursor)?.0;
        let next = around(cursor, shown.order.len(), is_right).find(|&i| match is_right {
            true => split.graph.has_edge(here, shown.order[i].0),
            false => split.graph.has_edge(shown.order[i].0, here),
        });
        Some(Reaction::MoveTo(next.unwrap_or(cursor)))
    }

    fn hints(&self, _: View<'a>) -> Vec<Hint> {
        vec![
            (3, "↑↓", "next pair"),
            (1, "←→", "follow an arrow"),
            (2, "Enter", "go to its step"),
            (2, "Tab", "pane"),
            (4, "z", "zoom"),
        ]
    }

    /// Beside a conflict the graph asks for little, since the other panes need the room.
    fn room(&self, view: View<'a>, rows: Rows) -> Room {
        let most = view.failure().map_or(10, |_| 0);
        Room::new(rows.selected.max(rows.whole.min(most)), 3)
    }

    fn draw(&self, view: View<'a>, surface: &mut Surface) {
        if !draw(
            view,
            surface.viewport,
            surface.area,
            &surface.look,
            surface.buffer,
        ) {
            surface.draw_list();
        }
    }

    /// The rows that the picture wants, and the fewest that are of use. Both are 0 without a graph.
    fn picture_height(&self, view: View<'a>, width: usize) -> Option<(usize, usize)> {
        let picture = picture(view, Size::new(width, MOST_WANTED), true);
        let wanted = picture.map_or(0, |picture| picture.size.height);
        Some((wanted, wanted.min(scene::LEAST_INSIDE)))
    }

    /// The pair that is written nearest to the cell.
    fn item_in_picture(&self, view: View<'a>, column: usize, row: usize) -> Option<usize> {
        let (analysis, shown, split) = parts(view)?;
        let picture = picture(view, size(view.viewport(Place::Graph).area), false)?;
        let runs = picture.texts.iter().filter(|it| !it.1.pairs.is_empty());
        let (_, run) = runs.min_by_key(|((x, y), run)| {
            // The names of a pair follow its number, so a distance to the right counts for less.
            let across = (4 * x.saturating_sub(column)).max(column.saturating_sub(x + run.width));
            (row.abs_diff(*y), across)
        })?;
        let number = Some(run.pairs[0]);
        let mut pairs = shown.order.iter().map(|&(i, _)| &split.pairs[i]);
        pairs.position(|pair| analysis.number(pair) == number)
    }
}

/// The pair that is selected here or in Pairs, as an index into `ShownGraph::order`.
fn cursor(view: View, shown: &ShownGraph, split: Split) -> Option<usize> {
    match view.state.focus {
        Place::Graph => Some(view.cursor(Place::Graph)).filter(|&i| i < shown.order.len()),
        Place::Pairs if shown.selected.is_some() => {
            // An SCC lists its pairs in the order in which the graph has them.
            let place = shown.first_selected + view.cursor(Place::Pairs);
            (super::subject(view)? == &split.pairs[shown.order.get(place)?.0]).then_some(place)
        }
        _ => None,
    }
}

pub(in crate::tui) fn picture(view: View, room: Size, is_modest: bool) -> Option<Rc<Picture>> {
    let ((analysis, shown, split), (_, row)) = (parts(view)?, view.selected()?);
    let members = view.conflict().map_or(&[][..], |it| &it.members).iter();
    let conflict = members.filter_map(|member| analysis.number(member.rule()?));
    // The height that the pane asks for must not change with every move of the cursor.
    let first = Some(shown.first_selected).filter(|_| is_modest);
    let request = Request {
        moment: (row.node, row.attempt),
        room,
        cursor: cursor(view, shown, split).map(|place| first.unwrap_or(place)),
        conflict: conflict.collect(),
        is_focused: view.state.focus == Place::Graph,
        is_modest,
        ascii: view.state.ascii,
    };
    let scene = Scene {
        analysis,
        row,
        shown,
        split,
        request: &request,
    };
    Some(memo::picture(analysis, &request, |models| {
        scene.picture(models)
    }))
}

fn size(area: Rect) -> Size {
    Size::new(area.width.into(), area.height.into())
}

/// False if there is no graph.
pub fn draw(
    view: View,
    viewport: &mut Viewport,
    area: Rect,
    look: &Look,
    buffer: &mut Buffer,
) -> bool {
    let Some((picture, (analysis, shown, split))) =
        picture(view, size(area), false).zip(parts(view))
    else {
        return false;
    };
    (viewport.area, viewport.left, viewport.has_more) = (area, 0, false);
    viewport.rows.clear();
    let selected = cursor(view, shown, split).and_then(|place| shown.pair(analysis, place));
    let lines = canvas::lines(&picture, selected.and_then(|it| analysis.number(it)), look);
    for (line, row) in lines.iter().zip(area.rows()) {
        paint(line, 0, 0, row, look, buffer);
    }
    true
}

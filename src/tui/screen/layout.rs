//! Chooses the places that fit on the screen, and gives each pane the room that it asks for.

use crate::document::Change;
use crate::tui::list::Content;
use crate::tui::panes::{self, Pane, Room, Rows};
use crate::tui::place::Place::{self, *};
use crate::tui::view::View;
use ratatui::layout::Rect;

/// The rows, and the columns, that a pane's frame takes.
const FRAME: usize = 2;
/// Below this width most rows of the proof would wrap.
const PROOF_WIDTH: usize = 46;
/// The graph of a proof with more pairs than this can use more rows than its column has to spare.
const FEW_PAIRS: usize = 8;
/// The fewest rows that are worth moving a pane to the left column for.
const WORTH_MOVING: usize = 7;

pub struct Placed<'a> {
    pub place: Place,
    pub pane: Box<dyn Pane<'a> + 'a>,
    pub content: Content<'a>,
    pub area: Rect,
    /// The height that shows all of the pane.
    wants: usize,
}

/// A pane's `Room` with its frame and the focus taken into account.
struct Claim {
    needs: usize,
    /// The height that shows all of the pane.
    wants: usize,
    weight: usize,
}

pub fn arrange(view: View<'_>, body: Rect) -> Vec<Placed<'_>> {
    let focus = view.state.focus;
    if view.state.zoomed || body.width < 64 || body.height < 12 {
        return column(view, &[focus], body);
    }
    let (mut left, mut right) = (body, body);
    left.width = left_width(view, body.width.into()) as u16;
    (right.x, right.width) = (left.right(), body.width - left.width);
    if view.shows_overlaps() {
        let on_the_left: &[Place] = if view.findings().is_empty() {
            &[Rules]
        } else {
            &[Rules, Context]
        };
        let on_the_right: &[Place] = if view.overlap().is_none() {
            &[Overlaps]
        } else {
            &[Overlaps, Reason]
        };
        let mut placed = column(view, on_the_left, left);
        placed.extend(column(view, on_the_right, right));
        return placed;
    }
    // A step on the rules themselves has no pairs and no graph to give room to.
    let is_about_rules =
        view.listed_pairs().is_empty() && !matches!(focus, Graph | Pairs | Encoding);
    let asked = is_about_rules.then(|| panes::at(view, Reason).column(view));
    let has_new_rules = matches!(view.change(), Some(Change::Rules(_)));
    let is_about_confluence = is_about_rules && view.is_about_confluence();
    let is_small = body.width < 100 || body.height < 30;
    let on_the_right: &[Place] = match asked.flatten() {
        Some(places) => places,
        None if is_about_confluence && has_new_rules => &[Reason, Context],
        None if is_about_confluence && focus != Context => panes::beside_criterion(view),
        None if !is_small => &[Graph, Pairs, Context, Reason],
        None if has_new_rules && focus == Proof => &[Context, Reason],
        None => &[Pairs, view.companion()],
    };
    let on_the_left: &[Place] = match is_small || is_about_confluence {
        true => &[Proof, Rules],
        false => &[Proof, Rules, Encoding],
    };
    let mut placed = column(view, on_the_left, left);
    if on_the_right.contains(&Graph) && !is_small && has_rows_for_graph(view, &placed) {
        placed = column(view, &[Proof, Rules, Context, Encoding], left);
        let places = with_ways(view, &[Graph, Pairs, Reason], is_small);
        placed.extend(column(view, &places, right));
    } else {
        let places = with_ways(view, on_the_right, is_small);
        placed.extend(column(view, &places, right));
    }
    placed
}

fn has_large_graph(view: View) -> bool {
    view.analysis()
        .is_some_and(|it| it.outline.pairs.len() > FEW_PAIRS)
}

/// Whether the left column has rows that Rules does not need, and a large graph could use. The usable
/// rules then move there. This does not depend on the selected row, so they stay while the cursor moves.
fn has_rows_for_graph(view: View, left: &[Placed]) -> bool {
    let height: usize = left.iter().map(|it| usize::from(it.area.height)).sum();
    let wanted: usize = left.iter().map(|it| it.wants).sum();
    has_large_graph(view) && wanted + WORTH_MOVING <= height
}

/// The ways out go on top of a column. A small screen gives them the place of its last pane, and only if the
/// user has asked for them or an edit has broken the proof.
fn with_ways(view: View, places: &[Place], is_small: bool) -> Vec<Place> {
    let is_wanted = view.state.since.is_some() || view.narrowed().is_some();
    match view.state.focus {
        _ if view.blame().is_none() => places.to_vec(),
        _ if !is_small => [&[Ways], places].concat(),
        Ways => vec![Ways, places[0]],
        Proof | Rules if is_wanted => vec![Ways, places[0]],
        _ => places.to_vec(),
    }
}

fn left_width(view: View, whole: usize) -> usize {
    let share = |percent: usize| whole * percent / 100;
    let natural = PROOF_WIDTH.max(view.parsed().map_or(0, |parsed| parsed.widest_rule) + 9);
    match view.state.focus {
        // The width is fixed while editing, so that the text does not move under the caret.
        _ if view.editor().is_some() => share(55),
        Rules if !view.shows_overlaps() => natural.clamp(share(45), share(62)),
        _ if view.shows_overlaps() => natural.clamp(share(25), share(40)),
        Proof | Encoding | Ways | Overlaps => {
            natural.clamp(share(30), share(if whole < 100 { 45 } else { 41 }))
        }
        Rules | Graph | Pairs | Context | Reason => natural.clamp(share(25), share(35)),
    }
}

fn column<'a>(view: View<'a>, places: &[Place], area: Rect) -> Vec<Placed<'a>> {
    let width = usize::from(area.width).saturating_sub(FRAME);
    let fill = |&place: &Place| {
        let pane = panes::at(view, place);
        let content = pane.content(view, width);
        Placed {
            place,
            pane,
            content,
            area,
            wants: 0,
        }
    };
    let mut column: Vec<Placed> = places.iter().map(fill).collect();
    let claims: Vec<Claim> = column.iter().map(|it| claim(view, it, width)).collect();
    // A large graph shows more detail in rows that it has not asked for.
    let fills = |&place: &Place| {
        matches!(place, Rules | Overlaps)
            || place == Graph && has_large_graph(view)
            || place == Reason && view.fork().is_some()
    };
    let filler = places.iter().position(fills);
    let heights = share(&claims, area.height.into(), filler);
    let mut y = area.y;
    for ((placed, height), claim) in column.iter_mut().zip(heights).zip(claims) {
        placed.wants = claim.wants;
        (placed.area.y, placed.area.height) = (y, height as u16);
        y = placed.area.bottom();
    }
    column
}

/// `placed` still has the area of its whole column.
fn claim<'a>(view: View<'a>, placed: &Placed<'a>, width: usize) -> Claim {
    let (place, content, column) = (placed.place, &placed.content, placed.area.height.into());
    let (whole, selected) = placed.pane.picture_height(view, width).unwrap_or_else(|| {
        let whole = content.height(view.viewport(place).top, column);
        (whole, content.height_of(view.position(place)))
    });
    let rows = Rows {
        whole,
        selected,
        column,
    };
    let Room { needs, weight } = placed.pane.room(view, rows);
    let wants = FRAME + whole.max(needs);
    let (needs, weight) = match view.state.focus == place {
        true => (FRAME + needs.max(selected).max(whole.min(column / 2)), 8),
        false => (FRAME + needs, weight),
    };
    Claim {
        needs,
        wants,
        weight,
    }
}

/// Hands out `total` rows one by one: first what is needed, then what is wanted. What is left goes
/// to the pane at `filler`, or else to all.
fn share(claims: &[Claim], total: usize, filler: Option<usize>) -> Vec<usize> {
    let mut heights = vec![0; claims.len()];
    for _ in 0..total {
        let turn = |&i: &usize| {
            let (claim, height) = (&claims[i], heights[i]);
            let weighted = 1000 * height / claim.weight.max(1);
            match height {
                _ if height <= FRAME => (0, height),
                _ if height < claim.needs => (1, weighted),
                _ if height < claim.wants => (if claim.weight > 0 { 2 } else { 3 }, weighted),
                _ => (if filler == Some(i) { 4 } else { 5 }, height - claim.wants),
            }
        };
        let next = (0..claims.len()).min_by_key(turn).unwrap_or(0);
        heights[next] += 1;
    }
    heights
}

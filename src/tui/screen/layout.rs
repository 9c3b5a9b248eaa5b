//! Gives each pane the room that its content asks for, and the focused one more.

use crate::document::Change;
use crate::tui::list::Content;
use crate::tui::pane::Pane;
use crate::tui::panes;
use crate::tui::view::View;
use ratatui::layout::Rect;

const FRAME: usize = 2;
/// Below this width most rows of the proof would wrap.
const PROOF_WIDTH: usize = 46;

pub struct Placed<'a> {
    pub pane: Pane,
    pub area: Rect,
    pub content: Content<'a>,
}

/// Heights of one pane, with its frame.
struct Claim {
    /// What it is of little use without.
    needs: usize,
    /// What shows all of it.
    wants: usize,
    /// Its share of the rows that several want.
    weight: usize,
}

pub fn place(view: View<'_>, body: Rect) -> Vec<Placed<'_>> {
    use Pane::*;
    if view.state.zoomed || body.width < 64 || body.height < 12 {
        return column(view, &[view.state.focus], body);
    }
    let width = left_width(view, body.width.into()) as u16;
    let left = Rect { width, ..body };
    let right = Rect {
        x: left.right(),
        width: body.width - width,
        ..body
    };
    // A step on the rules themselves has no pairs and no graph to give room to.
    let of_rules: Option<&[Pane]> = match view.step().map(|step| step.change()) {
        _ if !view.listed_pairs().is_empty()
            || matches!(view.state.focus, Graph | Pairs | Encoding) =>
        {
            None
        }
        _ if view.objection().is_some() => Some(&[Usable, Precedence]),
        Some(Change::None)
            if view.state.focus != Usable
                && !view.state.selection.description.parameters.is_empty() =>
        {
            Some(&[Precedence])
        }
        Some(Change::Removal(_) | Change::Rules(_)) => Some(&[Usable, Precedence]),
        _ => None,
    };
    let has_new_rules = view
        .step()
        .is_some_and(|step| matches!(step.change(), Change::Rules(_)));
    let columns: [&[Pane]; 2] = match body.width < 100 || body.height < 30 {
        true if let Some(right) = of_rules => [&[Proof, Rules], right],
        false if let Some(right) = of_rules => [&[Proof, Rules, Encoding], right],

        true if has_new_rules && view.state.focus == Proof => {
            [&[Proof, Rules], &[Usable, Precedence]]
        }
        true => [&[Proof, Rules], &[Pairs, view.companion()]],
        false => [
            &[Proof, Rules, Encoding],
            &[Graph, Pairs, Usable, Precedence],
        ],
    };
    let mut placed = column(view, columns[0], left);
    placed.extend(column(view, columns[1], right));
    placed
}

fn left_width(view: View, whole: usize) -> usize {
    let share = |percent: usize| whole * percent / 100;
    let rules = view
        .state
        .parsed
        .as_ref()
        .map_or(0, |parsed| parsed.widest_rule)
        + 9;
    let natural = rules.max(PROOF_WIDTH);
    match view.state.focus {
        // The text must not move under the caret as it grows.
        _ if view.editor().is_some() => share(55),
        Pane::Rules => natural.clamp(share(45), share(62)),
        Pane::Proof | Pane::Encoding => {
            natural.clamp(share(30), share(if whole < 100 { 45 } else { 41 }))
        }
        Pane::Graph | Pane::Pairs | Pane::Usable | Pane::Precedence => {
            natural.clamp(share(25), share(35))
        }
    }
}

fn column<'a>(view: View<'a>, stack: &[Pane], area: Rect) -> Vec<Placed<'a>> {
    let (width, height) = (
        usize::from(area.width).saturating_sub(FRAME),
        usize::from(area.height),
    );
    let contents: Vec<Content> = stack
        .iter()
        .map(|&pane| panes::content(view, pane, width))
        .collect();
    let claims = stack
        .iter()
        .zip(&contents)
        .map(|(&pane, content)| claim(view, pane, content, width, height));
    let heights = share(
        &claims.collect::<Vec<_>>(),
        height,
        stack.iter().position(|&pane| pane == Pane::Rules),
    );
    let mut y = area.y;
    let place = |((&pane, content), height): ((&Pane, Content<'a>), usize)| {
        let area = Rect {
            y,
            height: height as u16,
            ..area
        };
        y = area.bottom();
        Placed {
            pane,
            area,
            content,
        }
    };
    stack.iter().zip(contents).zip(heights).map(place).collect()
}

fn claim(view: View, pane: Pane, content: &Content, width: usize, most: usize) -> Claim {
    let (wants, selected) = match pane {
        Pane::Graph => panes::graph::wanted_size(view, width),
        _ => (
            content.height(view.viewport(pane).top, most),
            content.height_of(view.position(pane)),
        ),
    };
    let in_conflict = view.failure().is_some();
    let (needs, weight) = match pane {
        Pane::Proof => (wants.min(most / 2).max(most / 6), 3),
        Pane::Rules => (4, 3),
        Pane::Graph => (
            if in_conflict {
                selected
            } else {
                selected.max(wants.min(10))
            },
            3,
        ),
        Pane::Pairs => (selected, 3),
        Pane::Usable => (1, 2),
        Pane::Precedence if in_conflict || !view.tried().is_empty() => (wants.min(most / 2), 3),
        Pane::Precedence => (wants.min(5), 3),
        Pane::Encoding => (wants.min(3), 0),
    };
    let is_focused = view.state.focus == pane;
    Claim {
        needs: FRAME
            + if is_focused {
                needs.max(selected).max(wants.min(most / 2))
            } else {
                needs
            },
        wants: FRAME + wants.max(needs),
        weight: if is_focused { 8 } else { weight },
    }
}

/// Deals `total` rows out one by one: first what is needed, then what is wanted. What is left goes
/// to the pane at `filler`, or else to all.
fn share(claims: &[Claim], total: usize, filler: Option<usize>) -> Vec<usize> {
    let mut heights = vec![0; claims.len()];
    for _ in 0..total {
        let urgency = |&i: &usize| {
            let (
                Claim {
                    needs,
                    wants,
                    weight,
                },
                height,
            ) = (&claims[i], heights[i]);
            let behind = 1000 * height / weight.max(&1);
            match height {
                _ if height <= FRAME => (0, height),
                _ if height < *needs => (1, behind),
                _ if height < *wants => (if *weight > 0 { 2 } else { 3 }, behind),
                _ => (if filler == Some(i) { 4 } else { 5 }, height - wants),
            }
        };
        let next = (0..claims.len()).min_by_key(urgency).unwrap_or(0);
        heights[next] += 1;
    }
    heights
}

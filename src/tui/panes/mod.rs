//! One file per pane. Each turns the view into a list; only the graph also draws by itself.

pub mod attempts;
mod encoding;
pub mod graph;
mod looping;
pub mod objection;
mod pairs;
pub mod precedence;
mod proof;
pub mod rules;
mod sign;
mod usable;

use super::list::Content;
use super::pane::Pane;
use super::view::View;
use ratatui::text::Line;

pub fn content(view: View<'_>, pane: Pane, width: usize) -> Content<'_> {
    let content = view
        .selected()
        .and_then(|(analysis, row)| match (pane, view.witness()) {
            (Pane::Rules, _) => None,
            (Pane::Proof, _) => Some(proof::content(view, analysis, width)),
            (Pane::Graph, _) => graph::content(view, analysis).or_else(|| {
                let text = Line::styled("This row has no dependency graph.", view.theme.dim);
                Some(Content::of_lines("Graph", vec![text]))
            }),
            (Pane::Pairs, Some(found)) => Some(looping::steps(view, &found, width)),
            (Pane::Usable, Some(found)) => Some(looping::current_step(view, &found, width)),
            (Pane::Usable, None) if let Some(objection) = view.objection() => {
                Some(objection::rules(view, objection, width))
            }
            (Pane::Precedence, None) if let Some(objection) = view.objection() => {
                Some(objection::order(view, objection, width))
            }
            (Pane::Pairs, None) => Some(pairs::content(view, analysis, row, width)),
            (Pane::Usable, None) => Some(usable::content(view, analysis, row, width)),
            (Pane::Precedence, _) if !view.tried().is_empty() => {
                Some(attempts::content(view, analysis, row, width))
            }
            (Pane::Precedence, _) => Some(precedence::content(view, width)),
            (Pane::Encoding, _) => Some(encoding::content(view, analysis, row, width)),
        });
    content.unwrap_or_else(|| {
        if pane == Pane::Rules {
            rules::content(view, width)
        } else {
            Content::of_lines(pane.name(), Vec::new())
        }
    })
}

//! One file per pane. Each turns the state into a list; only the graph also draws by itself.

mod diagram;
mod encoding;
pub mod graph;
mod looping;
mod pairs;
mod precedence;
mod proof;
pub mod rules;
mod terms;
mod usable;

use super::app::App;
use super::list::Content;
use super::theme::Theme;
use crate::proof::State;
use ratatui::text::Span;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pane {
    Proof,
    Rules,
    Graph,
    Pairs,
    Usable,
    Precedence,
    Encoding,
}

impl Pane {
    pub const ALL: [Pane; 7] = [
        Pane::Proof,
        Pane::Rules,
        Pane::Graph,
        Pane::Pairs,
        Pane::Usable,
        Pane::Precedence,
        Pane::Encoding,
    ];

    pub fn name(self) -> &'static str {
        [
            "Proof",
            "Rules",
            "Graph",
            "Pairs",
            "Usable rules",
            "Precedence",
            "Encoding",
        ][self as usize]
    }
}

pub fn content(app: &App, pane: Pane, width: usize) -> Content<'_> {
    let content = app
        .selected()
        .and_then(|(analysis, row)| match (pane, app.looping()) {
            (Pane::Rules, _) => None,
            (Pane::Proof, _) => Some(proof::content(app, analysis)),
            (Pane::Graph, _) => graph::content(app, analysis),
            (Pane::Pairs, Some(found)) => Some(looping::steps(app, found, width)),
            (Pane::Usable, Some(found)) => Some(looping::current_step(app, found, width)),
            (Pane::Pairs, None) => Some(pairs::content(app, analysis, row, width)),
            (Pane::Usable, None) => Some(usable::content(app, analysis, row, width)),
            (Pane::Precedence, _) => Some(precedence::content(app, analysis, row, width)),
            (Pane::Encoding, _) => Some(encoding::content(app, analysis, row)),
        });
    content.unwrap_or_else(|| {
        if pane == Pane::Rules {
            rules::content(app, width)
        } else {
            Content::of_lines(pane.name(), Vec::new())
        }
    })
}

fn sign(state: State, theme: &Theme) -> Span<'static> {
    let (sign, style) = match state {
        State::Proved => ("✓", theme.proved),
        State::Failed => ("✗", theme.failed),
        State::Loops => ("↺", theme.failed),
        State::OutOfTime => ("◷", theme.warning),
        State::Running => ("●", theme.running),
        State::Open => ("○", theme.dim),
    };
    Span::styled(sign, style)
}

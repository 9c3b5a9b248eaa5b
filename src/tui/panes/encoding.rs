//! The size and cost of the SAT search, for the selected step and in total.

use super::{Content, Hint, Pane, Reaction, Room, Rows, View};
use crate::sat::Statistics;
use crate::text::duration;
use crate::tui::analysis::Analysis;
use ratatui::text::Line;

/// `n` in at most six columns.
fn number(n: usize) -> String {
    match n {
        0..1_000_000 => n.to_string(),
        _ => format!("{:.1}M", n as f64 / 1e6),
    }
}

pub struct Encoding<'a>(pub &'a Analysis);

impl<'a> Pane<'a> for Encoding<'a> {
    fn content(&self, view: View<'a>, width: usize) -> Content<'a> {
        let (step, total) = (
            view.attempt().and_then(|it| it.statistics),
            self.0.statistics,
        );
        let column = width.saturating_sub(15).clamp(8, 16);
        let dim = |text: String| Line::styled(text, view.theme.dim);
        let line = |name: &str, value: &dyn Fn(&Statistics) -> String| {
            let own = step.as_ref().map_or("-".into(), value);
            Line::from(format!(
                "{name:<column$.column$}{own:>7} {:>7}",
                value(&total)
            ))
        };
        let mut lines = vec![
            line("variables", &|s| number(s.variable_count())),
            line("clauses", &|s| number(s.clauses)),
            line("literals", &|s| number(s.literals)),
            line("circuit nodes", &|s| number(s.nodes)),
            line("shared", &|s| number(s.shared)),
            line("solver calls", &|s| number(s.calls)),
            line("encoding", &|s| duration(s.encoding)),
            line("solving", &|s| duration(s.solving)),
            dim("variables by kind".into()),
        ];
        for (i, (kind, used)) in total.variables_by_kind().enumerate() {
            lines.extend(
                (used > 0).then(|| line(&format!("  {kind}"), &|s| number(s.variables[i]))),
            );
        }
        if let Some(step) = step.filter(|step| step.reused > 0) {
            lines.push(dim(format!("reuses {} clauses", number(step.reused))));
        }
        let is_cached = view.attempt().is_some_and(|attempt| attempt.cached);
        let own = if is_cached { "cached" } else { "step" };
        let mut heading = vec![dim(format!("{:column$}{own:>7}   total", ""))];
        if total.calls == 0 {
            (heading, lines) = (Vec::new(), vec![dim("No SAT call so far.".into())]);
        }
        let title = match view.encoded().map(|rule| self.0.outline.label(rule)) {
            Some(label) if label.is_empty() => "Encoding ─ Enter: formula of the rule".into(),
            Some(label) => format!("Encoding ─ Enter: formula of {label}"),
            None => "Encoding".into(),
        };
        Content {
            heading,
            is_text: true,
            ..Content::of_lines(title, lines)
        }
    }

    fn enter(&self, _: View<'a>) -> Reaction {
        Reaction::OpenFormula
    }

    fn hints(&self, _: View<'a>) -> Vec<Hint> {
        vec![
            (3, "↑↓", "move"),
            (1, "Enter", "formula of the selected pair or rule"),
            (2, "Tab", "pane"),
        ]
    }

    fn room(&self, _: View<'a>, rows: Rows) -> Room {
        Room::new(rows.whole.min(3), 0)
    }
}

//! The size and cost of the SAT search, for the selected step and in total.

use crate::export::Row;
use crate::sat::Statistics;
use crate::text::duration;
use crate::tui::analysis::Analysis;
use crate::tui::list::Content;
use crate::tui::view::View;
use ratatui::text::Line;

/// Fits six columns.
fn number(n: usize) -> String {
    match n {
        0..1_000_000 => n.to_string(),
        _ => format!("{:.1}M", n as f64 / 1e6),
    }
}

pub fn content<'a>(view: View<'a>, analysis: &'a Analysis, row: &Row, width: usize) -> Content<'a> {
    let attempt = row.attempt(analysis.proof());
    let (step, total) = (
        attempt.and_then(|attempt| attempt.statistics),
        analysis.statistics,
    );
    let column = width.saturating_sub(15).clamp(8, 16);
    let line = |name: &str, value: &dyn Fn(&Statistics) -> String| {
        Line::from(format!(
            "{:<column$}{:>7} {:>7}",
            &name[..name.len().min(column)],
            step.as_ref().map_or("-".into(), value),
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
        Line::styled("variables by kind", view.theme.dim),
    ];
    let kinds = total
        .variables_by_kind()
        .enumerate()
        .filter(|(_, (_, n))| *n > 0);
    lines.extend(
        kinds.map(|(i, (kind, _))| line(&format!("  {kind}"), &|s| number(s.variables[i]))),
    );
    lines.extend(step.filter(|step| step.reused > 0).map(|step| {
        Line::styled(
            format!("reuses {} clauses", number(step.reused)),
            view.theme.dim,
        )
    }));
    let own = if attempt.is_some_and(|attempt| attempt.cached) {
        "cached"
    } else {
        "step"
    };
    let title = match view.encoded().map(|rule| analysis.outline.label(rule)) {
        Some(label) if label.is_empty() => "Encoding ─ Enter: formula of the rule".into(),
        Some(label) => format!("Encoding ─ Enter: formula of {label}"),
        None => "Encoding".into(),
    };
    if total.calls == 0 {
        return Content::of_lines(
            title,
            vec![Line::styled("No SAT call so far.", view.theme.dim)],
        );
    }
    Content {
        heading: vec![Line::styled(
            format!("{:column$}{own:>7}   total", ""),
            view.theme.dim,
        )],
        ..Content::of_lines(title, lines)
    }
}

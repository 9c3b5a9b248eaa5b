//! One line on how the search is going or, once it has ended, on what remains and what to try.

use crate::export::{Row, wording};
use crate::problem::QuestionKind;
use crate::proof::{Outcome, Verdict};
use crate::prover::Strategy;
use crate::text::{count, join_some};
use crate::tui::analysis::Analysis;
use crate::tui::view::{NOTICEABLE, View};
use ratatui::text::{Line, Span};

const GAUGE: usize = 10;

/// Parts of a line, each with a rank. Those of the highest rank go first when room is short.
pub type Ranked = Vec<(u8, Line<'static>)>;

pub fn progress(view: View) -> Ranked {
    let (theme, (start, limit)) = (view.theme, view.state.search_time);
    let spent = start.elapsed().min(limit);
    if spent < NOTICEABLE {
        return Vec::new();
    }
    let filled = (GAUGE as f64 * spent.div_duration_f64(limit)).ceil() as usize;
    let gauge = Span::styled(format!(" {}", "━".repeat(filled)), theme.running)
        + Span::styled("─".repeat(GAUGE.saturating_sub(filled)), theme.dim);
    let time = format!(" {:.1} of {} s", spent.as_secs_f64(), limit.as_secs_f64());
    let mut parts = vec![(3, gauge), (0, time.into())];
    let Some(analysis) = view
        .state
        .analysis
        .as_ref()
        .filter(|_| !view.state.is_outdated)
    else {
        return parts;
    };
    parts.push((
        2,
        format!(", {}", count(analysis.attempts, "attempt")).into(),
    ));
    let running = analysis.outline.rows.iter().find_map(|row| {
        let mut attempts = analysis.proof().nodes[row.node].attempts.iter();
        Some((
            row,
            attempts.find(|attempt| matches!(attempt.outcome, Outcome::Running))?,
        ))
    });
    parts.extend(running.map(|(row, attempt)| {
        let subject = crate::tui::panes::attempts::subject(analysis, row);
        (
            1,
            format!("; trying {} on {subject}", wording::name(attempt)).into(),
        )
    }));
    parts
}

fn remains(analysis: &Analysis, open: &[usize]) -> String {
    let rows = &analysis.outline.rows;
    let pairs = |row: &Row| analysis.pairs(row.node);
    match *open {
        [] => "the whole system".into(),
        [only] if pairs(&rows[only]).len() <= 4 => format!(
            "{} of {}",
            analysis.outline.labels(pairs(&rows[only])),
            join_some(analysis.heads[only].iter(), 2)
        ),
        _ => {
            let left = open.iter().map(|&i| pairs(&rows[i]).len()).sum();
            let place = match *open {
                [only] => format!("SCC {}", rows[only].scc),
                _ => count(open.len(), "SCC"),
            };
            format!("{} in {place}", count(left, "pair"))
        }
    }
}

pub fn advice(view: View) -> Ranked {
    let analysis = view.state.analysis.as_deref();
    if let Some(lack) = analysis.and_then(|it| it.lack_of_certificate.as_ref()) {
        return vec![(1, Span::styled(format!(" {lack}"), view.theme.dim).into())];
    }
    let Some(analysis) = analysis.filter(|it| it.conclusion.verdict == Verdict::Maybe) else {
        return Vec::new();
    };
    let theme = view.theme;
    let open = format!(" Open: {}.", remains(analysis, &analysis.open));
    let hint = |key: &str, what: &str| {
        Span::styled(format!("  {key}"), theme.key) + Span::raw(format!(" {what}"))
    };
    let input = analysis.proof().input();
    let is_paper = analysis.settings.strategy == Strategy::Lpo;
    let is_manual = analysis.settings.script.is_manual;
    let hints = [
        (2, view.failure().is_some(), "Enter", "shows why"),
        (
            1,
            view.assumptions().is_some() || analysis.conclusion.pins.is_some(),
            "P",
            "drops the assumptions",
        ),
        (1, is_paper && !is_manual, "a", "tries all techniques"),
        (
            1,
            analysis.settings.direct,
            "d",
            "goes back to dependency pairs",
        ),
        (
            if is_manual { 0 } else { 2 },
            true,
            "o",
            "applies a technique",
        ),
        (2, is_manual, "M", "lets the search go on"),
        (3, analysis.conclusion.out_of_time, "+", "gives more time"),
        (
            4,
            matches!(input.kind(), QuestionKind::Full | QuestionKind::Finiteness)
                && !input.is_innermost(),
            "i",
            "tries innermost",
        ),
        (5, true, "e", "edits the rules"),
    ];
    let hints = hints.into_iter().filter(|(_, applies, ..)| *applies);
    let hints = hints.map(|(rank, _, key, what)| (rank, hint(key, what)));
    [(0, Span::styled(open, theme.warning).into())]
        .into_iter()
        .chain(hints)
        .collect()
}

//! One line on how the search is going or, once it has ended, on what remains and what to try.

use crate::export::{Row, wording};
use crate::problem::{Goal, QuestionKind};
use crate::proof::{Outcome, Verdict};
use crate::prover::Strategy;
use crate::text::count;
use crate::tui::analysis::Analysis;
use crate::tui::page::Ranked;
use crate::tui::panes::attempts::subject;
use crate::tui::view::{NOTICEABLE, View};
use ratatui::text::Span;

const GAUGE: usize = 10;

pub fn outlook(view: View) -> Ranked {
    if view.shows_overlaps() {
        return about_overlaps(view);
    }
    let blame = blame(view);
    if view.is_proving() {
        return [progress(view), blame].concat();
    }
    let change = Some(&view.state.last_change).filter(|change| !change.is_empty());
    let mut parts = Vec::from_iter(change.map(|change| (0, format!(" {change} ").into())));
    parts.extend(blame);
    if view.editor().is_none() {
        parts.extend(advice(view));
    }
    parts.extend(about_program(view));
    parts
}

/// What the critical pairs say about confluence. That they join is not enough without termination.
fn about_overlaps(view: View) -> Ranked {
    let Some(listing) = view.current_listing() else {
        return Vec::new();
    };
    let has_proof = view.termination_proof().is_some()
        || view.state.goal.includes_confluence()
            && view
                .analysis()
                .is_some_and(|it| it.conclusion.verdict != Verdict::Maybe);
    let text = match view.inspection().is_some_and(|it| it.is_finished) {
        false => "Searching longer where no common reduct has been found…",
        true if listing.headline().is_some() => "The rules are not confluent.",
        true if view.state.inspected.is_convergent => {
            "The rules terminate and all pairs join, so each term has one normal form."
        }
        true if listing.all_join() && !has_proof => match view.state.goal {
            Goal::Termination => {
                "Without termination, this does not settle confluence; o asks about that."
            }
            _ => "Without termination, this does not settle confluence.",
        },
        true => "",
    };
    vec![(0, format!(" {text}").into())]
}

/// Many systems that are only read have partial functions on purpose, so this waits until the user has edited.
fn about_program(view: View) -> Ranked {
    let findings = view.findings().iter();
    let missing = findings.filter(|it| it.is_missing_case()).count();
    let text = match (missing, view.findings().len() - missing) {
        _ if view.state.editor.is_none() || view.termination_proof().is_none() => {
            return Vec::new();
        }
        (0, 0) => return Vec::new(),
        (_, 0) => format!("{} that no rule covers", count(missing, "case")),
        (_, 1) => "a rule that never fires first".into(),
        (_, dead) => format!("{dead} rules that never fire first"),
    };
    vec![(
        6,
        Span::styled(format!(" Pane 9 shows {text}."), view.theme.dim).into(),
    )]
}

/// A small screen may have no room for the pane that says more.
fn blame(view: View) -> Ranked {
    let is_wide = view.narrowed().is_none();
    let Some((blame, parsed)) = view.blame().zip(view.parsed()).filter(|_| is_wide) else {
        return Vec::new();
    };
    let rules = match blame.rules.len() {
        0..=4 => parsed.numbering().of_all(&blame.rules),
        n => count(n, "rule"),
    };
    let text = match view.repairs().len() {
        0 => format!("  To blame: {rules}. "),
        n => format!("  To blame: {rules}; {} out. ", count(n, "way")),
    };
    vec![(1, Span::styled(text, view.theme.warning).into())]
}

fn progress(view: View) -> Ranked {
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
    let Some(analysis) = view.analysis().filter(|_| !view.state.is_outdated) else {
        return parts;
    };
    let attempts = count(analysis.attempts, "attempt");
    parts.push((2, format!(", {attempts}").into()));
    parts.extend(analysis.outline.rows.iter().find_map(|row| {
        let mut attempts = analysis.proof().nodes[row.node].attempts.iter();
        let running = attempts.find(|attempt| matches!(attempt.outcome, Outcome::Running))?;
        let (name, subject) = (wording::name(running), subject(analysis, row));
        Some((1, format!("; trying {name} on {subject}").into()))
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
            analysis.head_names(only, 2)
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

fn advice(view: View) -> Ranked {
    let analysis = view.analysis();
    if let Some(lack) = analysis.and_then(|it| it.lack_of_certificate.as_ref()) {
        return vec![(1, Span::styled(format!(" {lack}"), view.theme.dim).into())];
    }
    let Some(analysis) = analysis.filter(|it| it.conclusion.verdict == Verdict::Maybe) else {
        return Vec::new();
    };
    let (input, settings) = (analysis.proof().input(), &analysis.settings);
    let is_manual = settings.script.is_manual;
    let is_lpo_only = settings.strategy == Strategy::Lpo && !is_manual;
    let has_rules_off = view.assumptions().is_some() && view.narrowed().is_none();
    let has_assumptions = has_rules_off || analysis.conclusion.pins.is_some();
    let can_be_innermost = matches!(input.kind(), QuestionKind::Full | QuestionKind::Finiteness)
        && !input.is_innermost()
        && !input.goal().includes_confluence();
    let hints = [
        (2, view.failure().is_some(), "Enter", "shows why"),
        (1, has_assumptions, "P", "drops the assumptions"),
        (1, is_lpo_only, "a", "tries all techniques"),
        (1, settings.direct, "d", "goes back to dependency pairs"),
        (2 * u8::from(!is_manual), true, "o", "applies a technique"),
        (2, is_manual, "M", "lets the search go on"),
        (3, analysis.conclusion.out_of_time, "+", "gives more time"),
        (4, can_be_innermost, "i", "tries innermost"),
        (5, true, "e", "edits the rules"),
    ];
    let open = format!(" Open: {}.", remains(analysis, &analysis.open));
    let mut parts = vec![(0, Span::styled(open, view.theme.warning).into())];
    for (rank, _, key, what) in hints.into_iter().filter(|(_, applies, ..)| *applies) {
        let key = Span::styled(format!("  {key}"), view.theme.key);
        parts.push((rank, key + Span::raw(format!(" {what}"))));
    }
    parts
}

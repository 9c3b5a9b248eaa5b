//! The header with the verdict, the status line, and the footer with keys or a prompt.

use super::outlook;
use crate::export::wording;
use crate::input::Diagnostic;
use crate::orders::{Encoding, PrecedenceKind, UsableRules};
use crate::problem::{Goal, QuestionKind};
use crate::proof::{Technique, Verdict};
use crate::prover::Own;
use crate::prover::{PinReport, Strategy};
use crate::text::{clipped, count, duration, join};
use crate::tui::analysis::Analysis;
use crate::tui::editor::candidate_line;
use crate::tui::page::{Hint, Page};
use crate::tui::prompt::{Prompt, Purpose};
use crate::tui::state::InputMode;
use crate::tui::view::View;
use crate::tui::{overlay, panes};
use ratatui::style::Style;

const EDITOR_HINTS: &[Hint] = &[
    (0, "Ctrl-S", "save"),
    (0, "Esc", "stop editing"),
    (1, "Ctrl-Z", "undo"),
    (5, "Ctrl-Y", "redo"),
    (2, "Tab", "complete"),
    (4, "Ctrl-F", "find"),
    (3, "F1", "help"),
];

pub fn draw(view: View, page: &mut Page) {
    page.header(header(view));
    match message(view) {
        Some((text, style)) => page.status(&text, style),
        None => page.ranked_status(outlook::outlook(view)),
    }
    let InputMode::Prompting(prompt) = &view.state.mode else {
        return page.hints(&hints(view));
    };
    let label = match prompt.purpose {
        Purpose::Search => " Search: ",
        Purpose::Find => " Find: ",
        Purpose::Pin => " Pin: ",
        Purpose::Own(Own::Order) => " Your order: ",
        Purpose::Own(Own::Lemma) => " Your lemma: ",
        Purpose::Export(_) => " Write to: ",
    };
    page.prompt(label, &prompt.field, None);
}

fn header(view: View) -> Vec<(u8, String, Style)> {
    let (theme, file, settings) = (view.theme, view.file(), &view.state.settings);
    let mut parts = Vec::new();
    let mut part = |rank: u8, text: &str, style: Style| parts.push((rank, text.into(), style));
    part(3, &clipped(file.name(), 36), theme.title);
    match &file.path {
        _ if file.is_dirty => part(2, "● unsaved", theme.warning),
        _ if view.state.has_unsaved_steps => part(2, "● unsaved steps", theme.warning),
        _ if file.is_new => part(2, "not on disk", theme.dim),
        Some(_) => part(9, "watching", theme.dim),
        None => {}
    }
    let finished = view.analysis().filter(|_| !view.is_proving());
    let verdict = finished.map(|analysis| analysis.conclusion.verdict);
    let said = finished.map(Analysis::verdict_in_words).unwrap_or_default();
    let (word, style) = match (verdict, view.fault()) {
        (Some(_), Some(_)) => (format!("stale: {said}"), theme.dim),
        (None, Some(_)) if view.analysis().is_some() => ("stale".into(), theme.dim),
        (None, Some(_)) => ("no proof".into(), theme.dim),
        (None, None) => ("proving…".into(), theme.running),
        (Some(Verdict::Yes), _) => (said, theme.proved),
        (Some(Verdict::No), _) => (said, theme.failed),
        (Some(_), _) => (said, theme.warning),
    };
    if view.narrowed().is_some() {
        part(0, &word, style.reversed());
        part(0, "blamed rules only", theme.warning);
    } else if let Some(what) = view.assumptions() {
        part(0, &format!("{word} (hypothetical)"), style.reversed());
        part(4, &format!("if {}", clipped(what, 40)), theme.warning);
    } else {
        part(0, &word, style.reversed());
    }
    if let Some((since, parsed)) = view.state.since.as_ref().zip(view.current()) {
        part(1, &since.in_words(parsed.numbering()), theme.warning);
    }
    if let Some(analysis) = finished
        && let Some(report) = &analysis.conclusion.pins
    {
        let style = match report {
            PinReport::Held => theme.proved,
            _ => theme.failed,
        };
        part(1, &wording::pins_in_brief(report, &analysis.outline), style);
    }
    let script = &settings.script;
    if script.is_manual {
        part(1, "manual", theme.warning);
    }
    if let Some(analysis) = finished.filter(|_| !script.requests.is_empty()) {
        let steps = count(script.requests.len(), "step");
        let text = match script.unplaced(analysis.proof()) {
            0 => format!("{steps} of yours"),
            n => format!("{steps} of yours, {n} matching no problem"),
        };
        part(4, &text, theme.marked);
    }
    if let Some(analysis) = view.analysis() {
        for word in wording::question_words(analysis.proof().input()) {
            part(1, word, theme.warning);
        }
        part(6, &summary(analysis, verdict), Style::new());
        if let Some((words, style)) = convergence(view).filter(|_| verdict.is_some()) {
            part(3, &words, style);
        }
        if verdict.is_some() && analysis.lack_of_certificate.is_some() {
            part(4, "no certificate", theme.warning);
        }
        let input = analysis.proof().input();
        if (input.goal(), input.kind()) == (Goal::Termination, QuestionKind::Full) {
            part(8, "full termination", theme.dim);
        }
        part(9, &duration(analysis.conclusion.time), theme.dim);
    }
    for (rank, words) in about_lpo(view) {
        part(rank, &words, theme.running);
    }
    match (settings.direct, settings.strategy, &settings.techniques) {
        _ if script.is_manual => {}
        (true, Strategy::Lpo, _) => part(2, "one LPO for all rules", theme.running),
        (true, ..) => part(2, "one order for all rules", theme.running),
        (_, Strategy::Lpo, _) => part(7, "LPO only", theme.running),
        (.., Some(chosen)) => part(7, &format!("only {}", join(chosen, ", ")), theme.running),
        (.., None) => part(7, "all techniques", theme.running),
    }
    parts
}

/// What the critical pairs add to a proof of termination.
fn convergence(view: View) -> Option<(String, Style)> {
    view.termination_proof()
        .filter(|_| view.fault().is_none())?;
    match view.state.inspected.is_convergent {
        true => Some(("convergent".into(), view.theme.proved)),
        false => Some((view.current_listing()?.headline()?, view.theme.warning)),
    }
}

/// The switches of the LPO while it is in view. Elsewhere only those that the user has changed.
fn about_lpo(view: View) -> Vec<(u8, String)> {
    let (settings, lpo) = (&view.state.settings, &view.state.settings.lpo);
    let technique = view.attempt().map(|attempt| attempt.technique);
    let is_paper =
        technique == Some(Technique::LPO) || settings.strategy == Strategy::Lpo && !settings.direct;
    let is_in_view = is_paper || settings.direct;
    let switches = [
        (is_in_view || lpo.precedence != PrecedenceKind::Quasi).then(|| lpo.order()),
        (lpo.usable_rules == UsableRules::Classic).then_some("classic usable rules"),
        (lpo.encoding == Encoding::Binary).then_some("binary"),
    ];
    let switches = Some(join(switches.iter().flatten(), ", ")).filter(|it| !it.is_empty());
    let theorem = is_paper.then(|| (7, lpo.theorem().into()));
    switches
        .map(|it| (5, it))
        .into_iter()
        .chain(theorem)
        .collect()
}

/// How far the proof has come. `verdict` is `None` while the search goes on.
fn summary(analysis: &Analysis, verdict: Option<Verdict>) -> String {
    let (proved, all) = analysis.outline.tally();
    let tally = format!("{proved} of {} proved", count(all, "SCC"));
    let end = match analysis.is_stopped {
        true => "stopped",
        false => "out of time",
    };
    let has_fork = analysis
        .proof()
        .disproof()
        .is_some_and(|it| it.fork().is_some());
    // The SCCs of a proof of confluence are those of some termination problem in it.
    let all = if analysis.proof().input().goal().includes_confluence() {
        0
    } else {
        all
    };
    match verdict {
        Some(Verdict::No) if has_fork => "fork found, checked".into(),
        Some(Verdict::No) => "infinite sequence found, checked".into(),
        Some(Verdict::Yes) if all == 0 => "checked".into(),
        Some(Verdict::Maybe) if all == 0 && !analysis.conclusion.out_of_time => {
            "nothing proved".into()
        }
        Some(Verdict::Yes) if proved < all => "proved on the whole system, checked".into(),
        Some(Verdict::Yes) => format!("{tally}, checked"),
        _ if all == 0 && analysis.conclusion.out_of_time => end.into(),
        _ if analysis.conclusion.out_of_time => format!("{tally}, {end}"),
        _ if all == 0 => "searching".into(),
        _ => tally,
    }
}

fn prompt_hint(view: View, prompt: &Prompt) -> (String, Style) {
    const PINS: &str =
        "f > g,  pi(f) = [1,2],  [f](x,y) = 2x + y,  w(f) = 1.  Tab completes; pin again to unpin";
    const LEMMAS: &str = "Such as  mod(x,y) < y if y > 0  or  max(xs) in xs if xs > 0, about sizes";
    const ORDERS: &str =
        "Such as  [f#](x,y) = x, [s](x) = x + 1  or  f > g.  The solver adds the rest";
    match (&prompt.error, prompt.purpose) {
        (Some(error), _) => (format!("✗ {error}"), view.theme.failed),
        (_, Purpose::Pin) if prompt.text().is_empty() => (PINS.into(), view.theme.dim),
        (_, Purpose::Own(Own::Order)) if prompt.text().is_empty() => {
            (ORDERS.into(), view.theme.dim)
        }
        (_, Purpose::Own(Own::Lemma)) if prompt.text().is_empty() => {
            (LEMMAS.into(), view.theme.dim)
        }
        _ => (candidate_line(&prompt.candidates()), view.theme.dim),
    }
}

/// The most urgent thing that the status line has to say, if there is one.
fn message(view: View) -> Option<(String, Style)> {
    let (theme, file) = (view.theme, view.file());
    let located = |fault: &Diagnostic| fault.located(&file.lines, &file.text);
    let error = |text: &str| (format!("✗ {text}"), theme.failed);
    let warning = |text: &str| (format!("! {text}"), theme.warning);
    Some(match (&view.state.mode, &view.state.notice, view.fault()) {
        _ if let Some(what) = view.preparing() => (format!("{what}… Esc cancels"), theme.running),
        (InputMode::Prompting(prompt), ..) => prompt_hint(view, prompt),
        (_, Some(Ok(notice)), _) => (notice.clone(), Style::new()),
        (_, Some(Err(notice)), _) => error(notice),
        _ if file.awaits_choice => {
            let key = view.editor().map_or("Ctrl-S", |_| "Esc");
            warning(&format!(
                "The file changed on disk. Press {key} to choose which version stays"
            ))
        }
        _ if let Some(why) = file.rescue.failure() => {
            warning(&format!("A crash would lose the unsaved text: {why}"))
        }
        (.., Some(fault)) if file.fault.as_ref() == Some(fault) => error(&fault.summary()),
        (.., Some(fault)) => error(&located(fault)),
        _ if let Some(why) = view.analysis().and_then(|it| it.conclusion.rejection) => {
            error(&format!("The checker did not accept the result: {why}"))
        }
        _ if let Some(why) = &view.state.script_fault => error(why),
        _ => warning(&located(view.warning()?)),
    })
}

fn hints(view: View) -> Vec<Hint> {
    let state = view.state;
    if let Some(overlay) = &state.overlay {
        return overlay::hints(&overlay.topic);
    }
    if view.editor().is_some() {
        let fix = view.fix().map(|_| (0, "Ctrl-T", "fix"));
        return [fix.as_slice(), EDITOR_HINTS].concat();
    }
    let has_steps = !state.settings.script.requests.is_empty();
    let occasional = [
        view.fix().map(|_| (0, "f", "fix")),
        view.blame()
            .filter(|_| !view.shows_overlaps())
            .map(|_| match view.narrowed() {
                Some(_) => (1, "w", "all rules"),
                None => (1, "w", "blame"),
            }),
        view.current_listing()
            .filter(|it| !view.shows_overlaps() && it.headline().is_some())
            .map(|_| (2, "9", "critical pairs")),
        has_steps.then_some((2, "Backspace", "take back")),
        state.has_unsaved_steps.then_some((2, "Ctrl-S", "save")),
        view.is_proving().then_some((3, "S", "stop")),
        state.came_from_list.then_some((1, "L", "list")),
    ];
    let mut hints = Vec::from_iter(occasional.into_iter().flatten());
    hints.extend(panes::at(view, state.focus).hints(view));
    hints.extend([(0, "?", "help"), (0, "q", "quit")]);
    hints
}

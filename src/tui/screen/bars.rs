//! The header with the verdict, the status line, and the footer with keys or a prompt.

use super::outlook;
use crate::export::wording;
use crate::orders::Encoding;
use crate::problem::QuestionKind;
use crate::proof::Verdict;
use crate::prover::{PinReport, Strategy};
use crate::text::{count, duration, join};
use crate::tui::cells;
use crate::tui::editor::candidate_line;
use crate::tui::list::paint;
use crate::tui::page::{Hint, fitted, hint_line};
use crate::tui::pane::Pane;
use crate::tui::prompt::{Prompt, Purpose};
use crate::tui::state::{InputMode, Topic, has_children};
use crate::tui::view::View;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

/// Returns where the prompt's caret is.
pub fn draw(
    view: View,
    [top, middle, bottom]: [Rect; 3],
    buffer: &mut Buffer,
) -> Option<(u16, u16)> {
    let mut put = |line: Line, left, row: Rect| {
        !row.is_empty() && paint(&line, 0, left, row, &view.look(), buffer)
    };
    put(header(view, top.width.into()), 0, top);
    put(status(view, middle.width.into()), 0, middle);
    let InputMode::Prompting(prompt) = &view.state.mode else {
        put(keys(view, bottom.width.into()), 0, bottom);
        return None;
    };
    let label = match prompt.purpose {
        Purpose::Search => " Search: ",
        Purpose::Find => " Find: ",
        Purpose::Pin => " Pin: ",
        Purpose::Export(_) => " Write to: ",
    };
    let column = label.len() + cells::columns(prompt.field.before_caret(), view.state.ascii);
    let left = (column + 2).saturating_sub(bottom.width.into());
    put(
        Line::from(vec![
            Span::styled(label, view.theme.key),
            prompt.text().into(),
        ]),
        left,
        bottom,
    );
    Some((bottom.x + column.saturating_sub(left) as u16, bottom.y))
}

fn header(view: View, width: usize) -> Line<'static> {
    let theme = view.theme;
    let mut parts = Vec::new();
    let mut part = |rank: u8, text: &str, style: Style| {
        parts.push((rank, Span::styled(format!(" {text} "), style).into()))
    };
    part(
        3,
        &crate::text::clipped(view.state.file.name(), 36),
        theme.title,
    );
    match (view.state.file.is_dirty, &view.state.file.path) {
        (true, _) => part(2, "● unsaved", theme.warning),
        _ if view.state.file.is_new => part(2, "not on disk", theme.dim),
        (_, Some(_)) => part(8, "watching", theme.dim),
        _ => {}
    }
    let analysis = view.state.analysis.as_ref();
    let verdict = analysis
        .filter(|_| !view.is_proving())
        .map(|analysis| analysis.conclusion.verdict);
    let (word, style) = match verdict {
        Some(verdict) if view.fault().is_some() => (format!("stale: {verdict}"), theme.dim),
        _ if view.fault().is_some() => (
            if analysis.is_some() {
                "stale"
            } else {
                "no proof"
            }
            .into(),
            theme.dim,
        ),
        None => ("proving…".into(), theme.running),
        Some(verdict @ Verdict::Yes) => (verdict.to_string(), theme.proved),
        Some(verdict @ Verdict::No) => (verdict.to_string(), theme.failed),
        Some(verdict) => (verdict.to_string(), theme.warning),
    };
    let assumptions = view.assumptions();
    part(
        0,
        &format!(
            "{word}{}",
            if assumptions.is_some() {
                " (hypothetical)"
            } else {
                ""
            }
        ),
        style.reversed(),
    );
    assumptions.inspect(|what| {
        part(
            4,
            &format!("if {}", crate::text::clipped(what, 40)),
            theme.warning,
        )
    });
    if let Some((analysis, report)) = analysis
        .filter(|_| verdict.is_some())
        .and_then(|it| Some((it, it.conclusion.pins.as_ref()?)))
    {
        let style = if matches!(report, PinReport::Held) {
            theme.proved
        } else {
            theme.failed
        };
        part(1, &wording::pins_in_brief(report, &analysis.outline), style);
    }
    let settings = &view.state.settings;
    if settings.script.is_manual {
        part(1, "manual", theme.warning);
    }
    if let Some(analysis) =
        analysis.filter(|_| verdict.is_some() && !settings.script.requests.is_empty())
    {
        let waiting = Some(settings.script.unplaced(analysis.proof())).filter(|&n| n > 0);
        let waiting = waiting.map_or(String::new(), |n| format!(", {n} without a place"));
        part(
            4,
            &format!(
                "{} of yours{waiting}",
                count(settings.script.requests.len(), "step")
            ),
            theme.marked,
        );
    }
    let input = analysis.map(|analysis| analysis.proof().input());
    for word in input.into_iter().flat_map(|it| wording::question_words(it)) {
        part(1, word, theme.warning);
    }
    if let Some(analysis) = analysis {
        let (proved, all) = analysis.outline.tally();
        let tally = format!("{proved} of {} proved", count(all, "SCC"));
        let end = if analysis.is_stopped {
            "stopped"
        } else {
            "out of time"
        };
        let summary = match verdict {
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
        };
        part(6, &summary, Style::new());
        if verdict.is_some() && analysis.lack_of_certificate.is_some() {
            part(4, "no certificate", theme.warning);
        }
        if analysis.proof().input().kind() == QuestionKind::Full {
            part(8, "full termination", theme.dim);
        }
        part(9, &duration(analysis.conclusion.time), theme.dim);
    }
    let strategy = match (settings.direct, settings.strategy, &settings.techniques) {
        (true, Strategy::Lpo, _) => "one LPO for all rules".into(),
        (true, ..) => "one order for all rules".into(),
        (_, Strategy::Lpo, _) => "LPO only".into(),
        (.., Some(chosen)) => format!("only {}", join(chosen, ", ")),
        (.., None) => "all techniques".into(),
    };
    let encoding = if view.state.settings.lpo.encoding == Encoding::Binary {
        ", binary"
    } else {
        ""
    };
    part(
        5,
        &format!("{}{encoding}", view.state.settings.lpo.describe()),
        theme.running,
    );
    if !settings.script.is_manual {
        part(
            if settings.direct { 2 } else { 7 },
            &strategy,
            theme.running,
        );
    }
    fitted(parts, width)
}

fn prompt_hint(view: View, prompt: &Prompt) -> (String, Style) {
    match (&prompt.error, prompt.purpose) {
        (Some(error), _) => (format!("✗ {error}"), view.theme.failed),
        (_, Purpose::Pin) if prompt.text().is_empty() => (
            "f > g,  pi(f) = [1,2],  [f](x,y) = 2x + y,  w(f) = 1.  Tab completes; pin again to unpin"
                .into(),
            view.theme.dim,
        ),
        _ => (
            candidate_line(&prompt.candidates()),
            view.theme.dim,
        ),
    }
}

fn status(view: View, width: usize) -> Line<'static> {
    let theme = view.theme;
    let located = |fault: &crate::input::Diagnostic| {
        let (line, column) = view
            .state
            .file
            .lines
            .locate(&view.state.file.text, fault.span.start);
        format!("{}:{}: {}", line + 1, column + 1, fault.summary())
    };
    let rejection = view
        .state
        .analysis
        .as_ref()
        .and_then(|analysis| analysis.conclusion.rejection);
    let warning = view.warning();
    let (text, style) = match (
        &view.state.mode,
        &view.state.notice,
        view.fault(),
        rejection,
        warning,
    ) {
        _ if let Some(what) = view.preparing() => (format!("{what}… Esc cancels"), theme.running),
        (InputMode::Prompting(prompt), ..) => prompt_hint(view, prompt),
        (_, Some(Ok(notice)), ..) => (notice.clone(), Style::new()),
        (_, Some(Err(notice)), ..) => (format!("✗ {notice}"), theme.failed),
        (mode, ..) if view.state.file.awaits_choice => {
            let key = if matches!(mode, InputMode::Editing) {
                "Esc"
            } else {
                "Ctrl-S"
            };
            (
                format!("! The file changed on disk. Press {key} to choose which version stays"),
                theme.warning,
            )
        }
        _ if let Some(why) = view.state.file.rescue.failure() => (
            format!("! A crash would lose the unsaved text: {why}"),
            theme.warning,
        ),
        (_, _, Some(fault), ..) if view.state.file.fault.as_ref() == Some(fault) => {
            (format!("✗ {}", fault.summary()), theme.failed)
        }
        (_, _, Some(fault), ..) => (format!("✗ {}", located(fault)), theme.failed),
        (.., Some(why), _) => (
            format!("✗ The checker did not accept the result: {why}"),
            theme.failed,
        ),
        (.., Some(warning)) => (format!("! {}", located(warning)), theme.warning),
        _ if view.is_proving() => return fitted(outlook::progress(view), width),
        _ => {
            let change = Some(&view.state.last_change).filter(|change| !change.is_empty());
            let mut parts = Vec::from_iter(change.map(|change| (0, format!(" {change} ").into())));
            parts.extend(
                outlook::advice(view)
                    .into_iter()
                    .filter(|_| view.editor().is_none()),
            );
            return fitted(parts, width);
        }
    };
    Line::styled(format!(" {text}"), style)
}

fn keys(view: View, width: usize) -> Line<'static> {
    let hints: &[Hint] = match (&view.state.mode, view.state.focus) {
        _ if view
            .state
            .overlay
            .as_ref()
            .is_some_and(|it| matches!(it.topic, Topic::Formula(_))) =>
        {
            &[
                (2, "↑↓", "move"),
                (1, "→ Enter", "unfold"),
                (1, "←", "fold"),
                (3, "y", "copy"),
                (0, "Esc", "close"),
            ]
        }
        _ if view
            .state
            .overlay
            .as_ref()
            .is_some_and(|it| matches!(it.topic, Topic::Menu(_))) =>
        {
            &[
                (1, "↑↓", "choose"),
                (0, "Enter", "apply"),
                (0, "Esc", "cancel"),
            ]
        }
        _ if view.state.overlay.is_some() => {
            &[(1, "↑↓", "scroll"), (2, "y", "copy"), (0, "Esc", "close")]
        }
        (InputMode::Editing, _) => &[
            (0, "Ctrl-S", "save"),
            (0, "Esc", "stop editing"),
            (1, "Ctrl-Z", "undo"),
            (5, "Ctrl-Y", "redo"),
            (2, "Tab", "complete"),
            (4, "Ctrl-F", "find"),
            (3, "F1", "help"),
        ],
        (_, Pane::Rules) => &[
            (4, "↑↓", "move"),
            (2, "Tab", "pane"),
            (1, "e", "edit"),
            (3, "E", "$EDITOR"),
            (1, "Space", "rule off/on"),
            (5, "/", "search"),
            (0, "?", "help"),
            (0, "q", "quit"),
        ],
        (_, Pane::Graph) => &[
            (3, "↑↓", "next pair"),
            (1, "←→", "follow an arrow"),
            (2, "Enter", "go to its step"),
            (2, "Tab", "pane"),
            (4, "z", "zoom"),
            (0, "?", "help"),
            (0, "q", "quit"),
        ],
        (_, Pane::Proof) if !view.tried().is_empty() => &[
            (3, "↑↓", "move"),
            (1, "Enter", "table of attempts"),
            (1, "←→", "fold or unfold their branches"),
            (2, "Tab", "pane"),
            (0, "?", "help"),
            (0, "q", "quit"),
        ],
        (_, Pane::Precedence) if !view.tried().is_empty() => &[
            (3, "↑↓", "move"),
            (1, "Enter", "details"),
            (1, "+", "more time"),
            (2, "o", "apply"),
            (2, "Esc", "back"),
            (4, "z", "zoom"),
            (0, "?", "help"),
            (0, "q", "quit"),
        ],
        (_, Pane::Encoding) => &[
            (3, "↑↓", "move"),
            (1, "Enter", "formula of the selected pair or rule"),
            (2, "Tab", "pane"),
            (0, "?", "help"),
            (0, "q", "quit"),
        ],
        (_, Pane::Pairs) if view.witness().is_some() => &[
            (1, "↑↓", "step through the loop"),
            (2, "Space", "rule off"),
            (2, "Tab", "pane"),
            (3, "z", "zoom"),
            (0, "?", "help"),
            (0, "q", "quit"),
        ],
        _ => &[
            (6, "↑↓", "move"),
            (2, "Tab", "pane"),
            (3, "n", "next failure"),
            (1, "Enter", "why"),
            (1, "e", "edit"),
            (2, "o", "apply"),
            (4, "p", "pin"),
            (5, "s t a", "switches"),
            (7, "/", "search"),
            (8, "z", "zoom"),
            (6, "R", "rewrite"),
            (0, "?", "help"),
            (0, "q", "quit"),
        ],
    };
    let occasional = match &view.state.mode {
        _ if view.state.overlay.is_some() => vec![],
        InputMode::Editing => vec![view.fix().map(|_| (0, "Ctrl-T", "fix"))],
        _ => vec![
            view.fix().map(|_| (0, "f", "fix")),
            view.selected()
                .filter(|(it, _)| {
                    view.state.focus == Pane::Proof
                        && view.tried().is_empty()
                        && has_children(&it.outline.rows, view.cursor(Pane::Proof))
                })
                .map(|_| (5, "←→", "fold")),
            (view.state.focus == Pane::Pairs && view.witness().is_none()).then_some((
                1,
                "O",
                "transform pair",
            )),
            (!view.state.settings.script.requests.is_empty()).then_some((
                2,
                "Backspace",
                "take back",
            )),
            view.is_proving().then_some((3, "S", "stop")),
            view.state.came_from_list.then_some((1, "L", "list")),
        ],
    };
    hint_line(occasional.iter().flatten().chain(hints), view.theme, width)
}

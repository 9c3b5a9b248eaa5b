//! The highlighted source, with marks for the rules behind the selection.

use super::Pane;
use crate::input::{Diagnostic, Kind, Span as Bytes, Syntax};
use crate::text::printable_char;
use crate::trs::Rule;
use crate::tui::app::{App, Mode};
use crate::tui::editor::{self, Editor};
use crate::tui::highlight::{Names, State};
use crate::tui::list::{Content, Item, wrapped};
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthChar;

/// How far above a line to look for the start of a comment that it may be in.
const LOOK_BACK: usize = 60;

fn editor(app: &App) -> Option<&Editor> {
    app.editor
        .as_ref()
        .filter(|_| matches!(app.mode, Mode::Editing))
}

fn gutter(app: &App) -> usize {
    app.file.lines.count().to_string().len() + 2
}

/// While editing, scrolls to the caret and returns its column on screen.
pub fn follow_caret(app: &mut App, area: Rect) -> Option<u16> {
    let (line, column) = editor(app)?.cursor();
    let x: usize = app
        .file
        .line(line)
        .chars()
        .take(column)
        .map(|c| printable_char(c).width().unwrap_or(0))
        .sum();
    let gutter = gutter(app);
    let room = usize::from(area.width).saturating_sub(gutter + 2);
    let view = app.view_mut(Pane::Rules);
    view.cursor = line;
    view.left = if x <= room {
        0
    } else {
        view.left.clamp(x - room, x)
    };
    Some((gutter + x - view.left).min(usize::from(area.width).saturating_sub(1)) as u16)
}

pub fn content(app: &App, width: usize) -> Content<'_> {
    let file = &app.file;
    let is_editing = editor(app).is_some();
    let lines = file.lines.count() - usize::from(!is_editing && file.text.ends_with('\n'));
    let start = app.highlighter.start(Syntax::of_text(&file.text));
    let source = Source {
        app,
        width,
        start,
        accents: accents(app),
        subject: app.subject().filter(|_| app.focus != Pane::Rules),
    };
    let title = if is_editing {
        "Rules (editing)"
    } else {
        "Rules"
    };
    Content {
        gutter: gutter(app),
        ..Content::new(title, lines, move |line| source.item(line))
    }
}

fn diagnostics(app: &App) -> impl Iterator<Item = &Diagnostic> {
    let warnings = app
        .current()
        .into_iter()
        .flat_map(|parsed| parsed.system.warnings.iter().take(100));
    app.syntax_error
        .iter()
        .filter(|_| app.file.fault.is_none() || app.file.is_dirty)
        .chain(warnings)
}

fn style_of(app: &App, diagnostic: &Diagnostic) -> Style {
    if diagnostic.kind == Kind::Warning {
        app.theme.warning
    } else {
        app.theme.failed
    }
}

/// Ranges of the whole text that stand out from their syntax.
fn accents(app: &App) -> Vec<(Bytes, Style)> {
    let theme = &app.theme;
    let mut accents: Vec<_> = diagnostics(app)
        .map(|fault| (fault.span.clone(), style_of(app, fault).underlined()))
        .collect();
    let Some(editor) = editor(app) else {
        return accents;
    };
    match editor::brackets(&app.file.text, app.offset_of(editor.cursor())) {
        Some((at, Some(partner))) => {
            accents.extend([at, partner].map(|i| (i..i + 1, theme.redex.not_dim())))
        }
        Some((at, None)) => accents.push((at..at + 1, theme.failed.not_dim())),
        None => {}
    }
    accents.extend(
        editor
            .selection()
            .map(|(from, to)| (app.offset_of(from)..app.offset_of(to), theme.selection)),
    );
    accents
}

struct Source<'a> {
    app: &'a App,
    width: usize,
    start: State,
    accents: Vec<(Bytes, Style)>,
    subject: Option<&'a Rule>,
}

impl Source<'_> {
    /// The strongest mark that `rule` deserves, weakest last.
    fn mark(&self, rule: &Rule) -> Option<(u8, &'static str, Style)> {
        let (app, theme) = (self.app, &self.app.theme);
        if app.rules_off.contains(rule) {
            return Some((0, "×", theme.warning));
        }
        let analysis = app.analysis.as_ref()?;
        let is = |other: &Rule| analysis.origin(other) == rule;
        let in_conflict = app.conflict().is_some_and(|conflict| {
            conflict
                .members
                .iter()
                .filter_map(|member| member.rule())
                .any(is)
        });
        let usable = app
            .reduction()
            .map(|reduction| &reduction.usable)
            .or(app.selection.usable.as_ref());
        match app.looping() {
            _ if in_conflict => Some((1, "!", theme.conflict)),
            _ if self.subject.is_some_and(is) => Some((2, "▶", theme.marked)),
            Some(found) => found
                .steps
                .iter()
                .any(|step| step.rule == *rule)
                .then_some((3, "▌", theme.marked)),
            None if app.selection.origins.contains(rule) => Some((3, "▌", theme.marked)),
            None => usable?.contains(rule).then_some((4, "│", theme.marked)),
        }
    }

    fn syntax(&self, line: usize, text: &str) -> Vec<(Bytes, Style)> {
        let (app, none) = (self.app, Names::default());
        let names = app.parsed.as_ref().map_or(&none, |parsed| &parsed.names);
        let opener = (line.saturating_sub(LOOK_BACK)..line)
            .rev()
            .find(|&i| app.file.line(i).starts_with('('));
        let comment = opener.filter(|&i| {
            app.file
                .line(i)
                .get(..8)
                .is_some_and(|head| head.eq_ignore_ascii_case("(COMMENT"))
        });
        let mut state = self.start.clone();
        for above in comment.unwrap_or(line)..line {
            app.highlighter
                .line(&mut state, app.file.line(above), names, &app.theme);
        }
        app.highlighter.line(&mut state, text, names, &app.theme)
    }

    fn item(&self, line: usize) -> Item {
        let (app, theme) = (self.app, &self.app.theme);
        let range = app.file.lines.span(&app.file.text, line);
        let rules = app
            .current()
            .map_or(&[][..], |parsed| parsed.rules_in(range.clone()));
        let mark = rules
            .iter()
            .take(200)
            .filter_map(|rule| self.mark(rule))
            .min_by_key(|mark| mark.0);
        let (rank, sign, style) = mark.unwrap_or((u8::MAX, " ", Style::new()));
        let gutter = gutter(app);
        let mut shown = Span::styled(sign, style)
            + Span::styled(
                format!("{:>1$} ", line + 1, gutter - 2),
                if rank < 4 { style } else { theme.dim },
            );

        let text = app.file.line(line);
        let visible = app.view(Pane::Rules).left + self.width;
        let text = &text[..text
            .char_indices()
            .nth(visible)
            .map_or(text.len(), |(i, _)| i)];
        let mut styles = vec![Style::new(); text.len()];
        let within = |span: &Bytes| {
            span.start.saturating_sub(range.start).min(text.len())
                ..span.end.saturating_sub(range.start).min(text.len())
        };
        let whole_rules =
            rules
                .iter()
                .take(200)
                .filter(|_| rank <= 1)
                .filter_map(|rule| match self.mark(rule)?.0 {
                    0 => Some((
                        within(app.current()?.span_of(rule)?),
                        theme.dim.crossed_out(),
                    )),
                    1 => Some((within(app.current()?.span_of(rule)?), theme.conflict)),
                    _ => None,
                });
        let accents = self
            .accents
            .iter()
            .map(|(span, style)| (within(span), *style));
        for (span, style) in self
            .syntax(line, text)
            .into_iter()
            .chain(whole_rules)
            .chain(accents)
        {
            styles[span]
                .iter_mut()
                .for_each(|below| *below = below.patch(style));
        }
        let mut from = 0;
        for run in styles.chunk_by(|a, b| a == b) {
            let to = text.ceil_char_boundary(from + run.len()).max(from);
            shown.push_span(Span::styled(
                text[text.ceil_char_boundary(from)..to].to_owned(),
                run[0],
            ));
            from += run.len();
        }

        let here = diagnostics(app)
            .filter(|fault| app.file.lines.line_of(fault.span.start) == line)
            .take(3);
        let notes = here.flat_map(|fault| {
            wrapped(
                &format!("▲ {}", fault.summary()),
                gutter,
                self.width,
                style_of(app, fault),
            )
        });
        // Notes stay in view when the text scrolls sideways.
        let left = app.view(Pane::Rules).left;
        [shown]
            .into_iter()
            .chain(
                notes.map(|note| Line::styled(format!("{}{note}", " ".repeat(left)), note.style)),
            )
            .collect()
    }
}

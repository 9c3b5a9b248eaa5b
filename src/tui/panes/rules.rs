//! The highlighted source, or the rules of a format for programs in the common notation, with marks
//! for the rules behind the selection.

use crate::input::{Diagnostic, Kind, Span as Bytes, Syntax};
use crate::trs::Rule;
use crate::tui::board::Board;
use crate::tui::flow::Flow;
use crate::tui::highlight::{NameKinds, Scopes};
use crate::tui::list::{Content, Item, wrapped};
use crate::tui::pane::Pane;
use crate::tui::view::View;
use crate::tui::{cells, editor};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

/// How far above a line to look for the start of a comment that it may be in.
const LOOK_BACK: usize = 60;
/// Outside the editor, a line wraps for so many columns. Enter shows a longer rule whole.
const MAX_WRAPPED: usize = 600;

fn gutter(view: View) -> usize {
    view.state.file.lines.count().to_string().len() + 2
}

/// How far the text is scrolled sideways and, while editing, the caret's column in the pane, which
/// the text follows.
pub fn scroll(view: View, width: usize) -> (usize, Option<u16>) {
    let left = view.viewport(Pane::Rules).left;
    let Some(editor) = view.editor() else {
        return (left, None);
    };
    let x = cells::columns(editor.field.before_caret(), view.state.ascii);
    let gutter = gutter(view);
    let room = width.saturating_sub(gutter + 2);
    let left = if x <= room {
        0
    } else {
        left.clamp(x - room, x)
    };
    (
        left,
        Some((gutter + x - left).min(width.saturating_sub(1)) as u16),
    )
}

pub fn content(view: View<'_>, width: usize) -> Content<'_> {
    let file = &view.state.file;
    let is_editing = view.editor().is_some();
    let lines = file.lines.count() - usize::from(!is_editing && file.text.ends_with('\n'));
    let start = view.state.highlighter.start(Syntax::of_text(&file.text));
    let listing = Listing {
        view,
        width,
        left: scroll(view, width).0,
        start,
        accents: accents(view),
        subject: view.subject().filter(|_| view.state.focus != Pane::Rules),
    };
    if let Some(parsed) = view.listed_rules() {
        let rules = &parsed.system.rules;
        let digits = rules.len().to_string().len();
        let item = move |i: usize| {
            let mark = listing.mark(&rules[i]);
            let style = match mark {
                Some((0, ..)) => view.theme.dim.crossed_out(),
                Some((1, ..)) => view.theme.conflict,
                _ => Style::new(),
            };
            let lead = listing.margin(mark, i, digits);
            Board::new(view)
                .about(&parsed.frame)
                .coloured()
                .rule(lead, &rules[i], style, width)
        };
        let title = format!("Rules ─ {}; v shows the source", rules.len());
        let input = view.state.analysis.as_ref().map(|it| it.proof().input());
        return Content {
            heading: Board::new(view).key(input.unwrap_or(&parsed.frame), width),
            gutter: digits + 2,
            ..Content::new(title, rules.len(), item)
        };
    }
    let title = match () {
        _ if is_editing => "Rules (editing)",
        _ if view.has_two_forms() && view.fault().is_none() => "Rules ─ source; v shows the rules",
        _ => "Rules",
    };
    Content {
        gutter: gutter(view),
        ..Content::new(title, lines, move |line| listing.item(line))
    }
}

fn diagnostics(view: View<'_>) -> impl Iterator<Item = &Diagnostic> {
    let warnings = view
        .current()
        .into_iter()
        .flat_map(|parsed| parsed.system.warnings.iter().take(100));
    view.state
        .syntax_error
        .iter()
        .filter(|_| view.state.file.fault.is_none() || view.state.file.is_dirty)
        .chain(warnings)
}

fn style_of(view: View, diagnostic: &Diagnostic) -> Style {
    if diagnostic.kind == Kind::Warning {
        view.theme.warning
    } else {
        view.theme.failed
    }
}

/// Ranges of the whole text that stand out from their syntax.
fn accents(view: View) -> Vec<(Bytes, Style)> {
    let theme = view.theme;
    let mut accents: Vec<_> = diagnostics(view)
        .map(|fault| (fault.span.clone(), style_of(view, fault).underlined()))
        .collect();
    let Some(editor) = view.editor() else {
        return accents;
    };
    match editor::brackets(&view.state.file.text, editor.field.caret()) {
        Some((at, Some(partner))) => {
            accents.extend([at, partner].map(|i| (i..i + 1, theme.redex.not_dim())))
        }
        Some((at, None)) => accents.push((at..at + 1, theme.failed.not_dim())),
        None => {}
    }
    accents.extend(editor.field.selection().map(|span| (span, theme.selection)));
    accents
}

struct Listing<'a> {
    view: View<'a>,
    width: usize,
    left: usize,
    start: Scopes,
    accents: Vec<(Bytes, Style)>,
    subject: Option<&'a Rule>,
}

impl Listing<'_> {
    /// The strongest mark that `rule` deserves, weakest last.
    fn mark(&self, rule: &Rule) -> Option<(u8, &'static str, Style)> {
        let (view, theme) = (self.view, self.view.theme);
        if view.state.rules_off.contains(rule) {
            return Some((0, "×", theme.warning));
        }
        let analysis = view.state.analysis.as_ref()?;
        let is = |other: &Rule| analysis.origin(other) == rule;
        let in_conflict = view
            .objection()
            .is_some_and(|objection| objection.conflict.iter().any(is))
            || view.conflict().is_some_and(|conflict| {
                conflict
                    .members
                    .iter()
                    .filter_map(|member| member.rule())
                    .any(is)
            });
        let usable = view.removal().map(|reduction| reduction.usable).or(view
            .state
            .selection
            .usable
            .as_ref());
        match view.witness() {
            _ if in_conflict => Some((1, "!", theme.conflict)),
            _ if self.subject.is_some_and(is) => Some((2, "▶", theme.marked)),
            Some(found) => found
                .round
                .steps
                .iter()
                .any(|step| step.rule == *rule)
                .then_some((3, "▌", theme.marked)),
            None if view.state.selection.origins.contains(rule) => Some((3, "▌", theme.marked)),
            // Between the pairs of a relative system, weak rules count as plain ones.
            None => (usable?.contains(rule) || rule.is_weak() && usable?.contains(&rule.plain()))
                .then_some((4, "│", theme.marked)),
        }
    }

    /// The mark and the number before a line or rule.
    fn margin(
        &self,
        mark: Option<(u8, &'static str, Style)>,
        index: usize,
        digits: usize,
    ) -> Line<'static> {
        let (rank, sign, style) = mark.unwrap_or((u8::MAX, " ", Style::new()));
        let number = format!("{:>digits$} ", index + 1);
        Span::styled(sign, style)
            + Span::styled(number, if rank < 4 { style } else { self.view.theme.dim })
    }

    fn syntax(&self, line: usize, text: &str) -> Vec<(Bytes, Style)> {
        let (view, none) = (self.view, NameKinds::default());
        let names = view
            .state
            .parsed
            .as_ref()
            .map_or(&none, |parsed| &parsed.names);
        let opener = (line.saturating_sub(LOOK_BACK)..line)
            .rev()
            .find(|&i| view.state.file.line(i).starts_with('('));
        let comment = opener.filter(|&i| {
            view.state
                .file
                .line(i)
                .get(..8)
                .is_some_and(|head| head.eq_ignore_ascii_case("(COMMENT"))
        });
        let mut state = self.start.clone();
        for above in comment.unwrap_or(line)..line {
            view.state
                .highlighter
                .line(&mut state, view.state.file.line(above), names, view.theme);
        }
        view.state
            .highlighter
            .line(&mut state, text, names, view.theme)
    }

    fn item(&self, line: usize) -> Item {
        let (view, theme) = (self.view, self.view.theme);
        let range = view.state.file.lines.span(&view.state.file.text, line);
        let rules = view
            .current()
            .map_or(&[][..], |parsed| parsed.rules_in(range.clone()));
        let mark = rules
            .iter()
            .take(200)
            .filter_map(|rule| self.mark(rule))
            .min_by_key(|mark| mark.0);
        let (rank, gutter) = (mark.map_or(u8::MAX, |mark| mark.0), gutter(view));
        let margin = self.margin(mark, line, gutter - 2);
        let mut shown = Line::default();

        let (whole, is_editing) = (view.state.file.line(line), view.editor().is_some());
        let visible = if is_editing {
            self.left + self.width
        } else {
            MAX_WRAPPED
        };
        let text = &whole[..cells::offset_at(whole, visible, view.state.ascii)];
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
                        within(view.current()?.span_of(rule)?),
                        theme.dim.crossed_out(),
                    )),
                    1 => Some((within(view.current()?.span_of(rule)?), theme.conflict)),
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

        let shown = if is_editing {
            vec![margin.into_iter().chain(shown).collect()]
        } else {
            shown.extend((text.len() < whole.len()).then(|| Span::styled("…", theme.dim)));
            let indent = (text.len() - text.trim_start().len()).min(8);
            let hang = " ".repeat(gutter + indent + 2).into();
            Flow::of(&shown, view.state.ascii).wrap(margin, hang, self.width)
        };

        let here = diagnostics(view)
            .filter(|fault| view.state.file.lines.line_of(fault.span.start) == line)
            .take(3);
        let notes = here.flat_map(|fault| {
            wrapped(
                &format!("▲ {}", fault.summary()),
                gutter,
                self.width,
                style_of(view, fault),
            )
        });
        // Notes stay in view when the text scrolls sideways.
        shown
            .into_iter()
            .chain(
                notes.map(|note| {
                    Line::styled(format!("{}{note}", " ".repeat(self.left)), note.style)
                }),
            )
            .collect()
    }
}

//! The highlighted source or, for an ARI or XTC file, its rules in the common notation. Marks show
//! which rules the selection comes from.

use super::reaction::{explain, explain_rule};
use super::{Board, Content, Hint, Item, Pane, Place, Reaction, Room, Rows, Rule, Surface, View};
use crate::input::{Diagnostic, Kind, Span as Bytes, Syntax};
use crate::trs::{OrderedMap, OrderedSet, Set};
use crate::tui::analysis::Parsed;
use crate::tui::flow::Flow;
use crate::tui::highlight::{NameKinds, Scopes};
use crate::tui::list::wrapped;
use crate::tui::state::Topic;
use crate::tui::{cells, editor};
use ratatui::layout::Position;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

/// How many lines above a line to look for the start of a comment that it may be in.
const LOOK_BACK: usize = 60;
/// Outside the editor, a line is cut off after this many columns. Enter shows a longer rule whole.
const MAX_WRAPPED: usize = 600;

pub struct Rules;

impl<'a> Pane<'a> for Rules {
    fn content(&self, view: View<'a>, width: usize) -> Content<'a> {
        let (file, board) = (view.file(), Board::new(view));
        let listing = Listing {
            view,
            width,
            left: scroll(view, width).0,
            start: view.state.highlighter.start(
                Syntax::of_text(&file.text),
                view.parsed().is_none_or(|it| it.system.is_sheet),
            ),
            accents: accents(view),
            subject: super::subject(view).filter(|_| view.state.focus != Place::Rules),
            used: view
                .attempt()
                .and_then(|it| Some(it.disproof()?.rules(view.question()?))),
            blamed: view.blame().iter().flat_map(|it| &it.rules).collect(),
        };
        if let Some((narrowed, parsed)) = view.narrowed().zip(view.parsed()) {
            return listing.narrowed(narrowed, parsed);
        }
        if let Some(parsed) = view.listed_rules() {
            let rules = &parsed.system.rules;
            let digits = rules.len().to_string().len();
            let item = move |i: usize| {
                let mark = listing.mark(&rules[i]);
                let lead = listing.margin(mark, i, digits);
                let style = listing.style_of_rule(mark).unwrap_or_default();
                let board = board.about(&parsed.frame).coloured();
                listing.noting_new(board.rule(lead, &rules[i], style, width), &rules[i..=i])
            };
            let title = format!("Rules ─ {}; v shows the source", rules.len());
            let input = view.analysis().map(|it| it.proof().input());
            return Content {
                heading: board.key(input.unwrap_or(&parsed.frame), width),
                gutter: digits + 2,
                ..Content::new(title, rules.len(), item)
            };
        }
        let is_editing = view.editor().is_some();
        let lines = file.lines.count() - usize::from(!is_editing && file.text.ends_with('\n'));
        let title = match view.has_two_forms() && view.fault().is_none() {
            _ if is_editing => "Rules (editing)",
            true => "Rules ─ source; v shows the rules",
            false => "Rules",
        };
        // The notes of the last text that could be read stay, so that the lines do not jump during an edit.
        let notes = view.parsed().into_iter().flat_map(|it| &it.system.notes);
        let notes = notes.flat_map(|note| wrapped(&note.message, 1, width, view.theme.dim));
        Content {
            heading: notes.collect(),
            gutter: gutter(view),
            ..Content::new(title, lines, move |line| listing.item(line))
        }
    }

    fn subject(&self, view: View<'a>) -> Option<&'a Rule> {
        if let Some(narrowed) = view.narrowed() {
            return Some(narrowed.get_index(view.position(Place::Rules))?.0);
        }
        if let Some(parsed) = view.listed_rules() {
            return parsed.system.rules.get(view.state.rule_cursor);
        }
        let line = view.file().span(view.cursor(Place::Rules));
        view.current()?.rules_in(line).first()
    }

    /// A rule that the selected order does not orient itself is explained through its pairs.
    fn enter(&self, view: View<'a>) -> Reaction {
        if view.shows_overlaps() {
            return Reaction::Focus(Place::Overlaps);
        }
        let Some(rule) = self.subject(view) else {
            return explain(view, None);
        };
        if let Some((analysis, removal)) = view.analysis().zip(view.removal())
            && !removal.usable.contains(rule)
        {
            let comes_from_rule = |pair: &&Rule| analysis.origin(pair) == rule;
            let pairs = Vec::from_iter(view.listed_pairs().iter().filter(comes_from_rule).cloned());
            if !pairs.is_empty() {
                return Reaction::Open(Topic::Derivations(pairs));
            }
        }
        explain_rule(view, rule)
    }

    fn hints(&self, _: View<'a>) -> Vec<Hint> {
        vec![
            (4, "↑↓", "move"),
            (2, "Tab", "pane"),
            (1, "e", "edit"),
            (3, "E", "$EDITOR"),
            (1, "Space", "rule off/on"),
            (5, "/", "search"),
        ]
    }

    fn room(&self, _: View<'a>, _: Rows) -> Room {
        Room::new(4, 3)
    }

    /// While the text is edited, the caret takes the place of the cursor bar.
    fn draw(&self, view: View<'a>, surface: &mut Surface) {
        let (area, (left, caret)) = (surface.area, scroll(view, surface.area.width.into()));
        surface.viewport.left = left;
        surface.look.bar.take_if(|_| caret.is_some());
        surface.draw_list();
        let mut rows = surface.viewport.rows.iter();
        let caret = caret.zip(rows.position(|&line| line == surface.cursor));
        *surface.caret = caret.map(|(x, y)| Position::new(area.x + x, area.y + y as u16));
    }
}

fn gutter(view: View) -> usize {
    view.file().lines.count().to_string().len() + 2
}

/// How far the text is scrolled sideways and, while editing, the caret's column in the pane. The
/// text scrolls so that the caret stays in view.
fn scroll(view: View, width: usize) -> (usize, Option<u16>) {
    let left = view.viewport(Place::Rules).left;
    let Some(editor) = view.editor() else {
        return (left, None);
    };
    let x = cells::columns(editor.field.before_caret(), view.state.ascii);
    let room = width.saturating_sub(gutter(view) + 2);
    let left = if x > room { left.clamp(x - room, x) } else { 0 };
    let caret = (gutter(view) + x - left).min(width.saturating_sub(1));
    (left, Some(caret as u16))
}

/// The syntax error and the warnings, each with its style.
fn diagnostics(view: View<'_>) -> impl Iterator<Item = (&Diagnostic, Style)> {
    let is_about_text = view.file().fault.is_none() || view.file().is_dirty;
    let error = view.state.syntax_error.as_ref().filter(|_| is_about_text);
    let warnings = view.warnings();
    let all = error.into_iter().chain(warnings.take(100));
    all.map(move |diagnostic| match diagnostic.kind {
        Kind::Warning => (diagnostic, view.theme.warning),
        _ => (diagnostic, view.theme.failed),
    })
}

/// Ranges of the text with a style on top of their syntax: faults, brackets and the selection.
fn accents(view: View) -> Vec<(Bytes, Style)> {
    let theme = view.theme;
    let faults = diagnostics(view).map(|(fault, style)| (fault.span.clone(), style.underlined()));
    let mut accents = Vec::from_iter(faults);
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

/// What a rule has to do with the selection. A line with several rules gets the first of their marks.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mark {
    SwitchedOff,
    InConflict,
    Selected,
    Blamed,
    /// It gives a pair of the selected SCC, or a step of the selected loop.
    Origin,
    Usable,
}

/// What all lines of one frame share.
struct Listing<'a> {
    view: View<'a>,
    width: usize,
    left: usize,
    start: Scopes,
    accents: Vec<(Bytes, Style)>,
    subject: Option<&'a Rule>,
    /// The rules of the selected loop or fork.
    used: Option<OrderedSet<&'a Rule>>,
    blamed: Set<&'a Rule>,
}

impl<'a> Listing<'a> {
    /// The blamed rules alone, each under the number that the whole list gives it.
    fn narrowed(self, rules: &'a OrderedMap<Rule, usize>, parsed: &'a Parsed) -> Content<'a> {
        let (view, all) = (self.view, &parsed.system.rules);
        let number = move |i: usize| match view.has_two_forms() {
            true => i,
            false => view.file().lines.line_of(parsed.system.spans[i].start),
        };
        let last = rules.last().map_or(0, |(_, &i)| number(i));
        let digits = (last + 1).to_string().len();
        let title = format!("Rules ─ {} of {}; w shows all", rules.len(), all.len());
        let board = Board::new(view).about(&parsed.frame).coloured();
        let item = move |position: usize| {
            let i = rules[position];
            let mark = self.mark(&all[i]);
            let lead = self.margin(mark, number(i), digits);
            let style = self.style_of_rule(mark).unwrap_or_default();
            self.noting_new(board.rule(lead, &all[i], style, self.width), &all[i..=i])
        };
        Content {
            gutter: digits + 2,
            ..Content::new(title, rules.len(), item)
        }
    }

    /// Says after `item` if one of its rules is new since the last YES.
    fn noting_new(&self, mut item: Item, rules: &[Rule]) -> Item {
        const NOTE: &str = "  new";
        let is_new = rules.iter().take(200).any(|rule| self.view.is_new(rule));
        let note = Span::styled(NOTE, self.view.theme.warning);
        let has_room = |line: &Line| line.width() + NOTE.len() <= self.width;
        match item.last_mut() {
            _ if !is_new => {}
            Some(last) if has_room(last) => last.push_span(note),
            // In the editor, each line of the text takes one row.
            _ if self.view.editor().is_some() => {}
            _ => item.push(Span::raw(" ".repeat(self.width.saturating_sub(NOTE.len()))) + note),
        }
        item
    }

    fn mark(&self, rule: &Rule) -> Option<Mark> {
        let (view, selection) = (self.view, &self.view.state.selection);
        if view.state.rules_off.contains(rule) {
            return Some(Mark::SwitchedOff);
        }
        if view.shows_overlaps() {
            let is_in_pair = view.overlap().is_some_and(|it| it.rules().contains(&rule));
            return match view.state.focus {
                Place::Context => (self.subject == Some(rule)).then_some(Mark::Selected),
                _ => is_in_pair.then_some(Mark::Selected),
            };
        }
        let analysis = view.analysis()?;
        let is = |other: &Rule| analysis.origin(other) == rule;
        let members = view.conflict().into_iter().flat_map(|it| &it.members);
        let objected = view.objection().into_iter().flat_map(|it| &it.conflict);
        let mut in_conflict = objected.chain(members.filter_map(|member| member.rule()));
        let usable = view.removal().map(|removal| removal.usable);
        let usable = usable.or(selection.usable.as_ref());
        // The conflict of one pair is about the LPO alone. It goes before the blame only where the user
        // looks at it, or where all rules in view are blamed.
        let shows_conflict = self.blamed.is_empty()
            || view.narrowed().is_some()
            || !matches!(view.state.focus, Place::Proof | Place::Rules | Place::Ways);
        let is_selected = self.subject.is_some_and(is);
        match &self.used {
            _ if shows_conflict && in_conflict.any(is) => Some(Mark::InConflict),
            _ if is_selected && (view.state.focus != Place::Proof || self.blamed.is_empty()) => {
                Some(Mark::Selected)
            }
            _ if self.blamed.contains(rule) => Some(Mark::Blamed),
            Some(used) if used.contains(rule) => Some(Mark::Origin),
            Some(_) => None,
            None if selection.origins.contains(rule) => Some(Mark::Origin),
            // The DP problem of a relative system holds its weak rules as plain ones.
            None => (usable?.contains(rule) || rule.is_weak() && usable?.contains(&rule.plain()))
                .then_some(Mark::Usable),
        }
    }

    /// The mark and the number before a line or rule.
    fn margin(&self, mark: Option<Mark>, index: usize, digits: usize) -> Line<'static> {
        let theme = self.view.theme;
        let (sign, style, of_number) = match mark {
            Some(Mark::SwitchedOff) => ("×", theme.warning, theme.warning),
            Some(Mark::InConflict) => ("!", theme.conflict, theme.conflict),
            Some(Mark::Selected) => ("▶", theme.marked, theme.marked),
            Some(Mark::Blamed) => ("✗", theme.failed, theme.failed),
            Some(Mark::Origin) => ("▌", theme.marked, theme.marked),
            Some(Mark::Usable) => ("│", theme.marked, theme.dim),
            None => (" ", Style::new(), theme.dim),
        };
        Span::styled(sign, style) + Span::styled(format!("{:>digits$} ", index + 1), of_number)
    }

    /// Some marks also change the text of the rule.
    fn style_of_rule(&self, mark: Option<Mark>) -> Option<Style> {
        match mark? {
            Mark::SwitchedOff => Some(self.view.theme.dim.crossed_out()),
            Mark::InConflict => Some(self.view.theme.conflict),
            Mark::Selected | Mark::Blamed | Mark::Origin | Mark::Usable => None,
        }
    }

    fn syntax(&self, line: usize, text: &str) -> Vec<(Bytes, Style)> {
        let (view, file, none) = (self.view, self.view.file(), NameKinds::default());
        let names = view.parsed().map_or(&none, |parsed| &parsed.names);
        let opener =
            (line.saturating_sub(LOOK_BACK)..line).rfind(|&i| file.line(i).starts_with('('));
        let comment = opener.filter(|&i| {
            let head = file.line(i).get(..8).unwrap_or_default();
            head.eq_ignore_ascii_case("(COMMENT")
        });
        let (mut state, highlighter) = (self.start.clone(), &view.state.highlighter);
        for above in comment.unwrap_or(line)..line {
            highlighter.line(&mut state, file.line(above), names, view.theme);
        }
        highlighter.line(&mut state, text, names, view.theme)
    }

    /// `text`, which is the start of `line`, with its syntax, `marked` rules and accents.
    fn styled(&self, line: usize, text: &str, marked: &[(&Rule, Option<Mark>)]) -> Line<'static> {
        let start = self.view.file().span(line).start;
        let offset = |byte: usize| byte.saturating_sub(start).min(text.len());
        let rules = marked.iter().filter_map(|&(rule, mark)| {
            let style = self.style_of_rule(mark)?;
            Some((self.view.current()?.span_of(rule)?.clone(), style))
        });
        let ignored = self.view.current().map_or(&[][..], |it| &it.system.ignored);
        let ignored = ignored[ignored.partition_point(|span| span.end <= start)..].iter();
        let ignored = ignored.take_while(|span| span.start < start + text.len());
        let ignored = ignored.map(|span| {
            (
                span.clone(),
                Style::reset().patch(self.view.theme.scope("comment")),
            )
        });
        let accents = ignored.chain(rules).chain(self.accents.iter().cloned());
        let accents = accents.map(|(span, style)| (offset(span.start)..offset(span.end), style));
        let mut styles = vec![Style::new(); text.len()];
        for (span, style) in self.syntax(line, text).into_iter().chain(accents) {
            for below in &mut styles[span] {
                *below = below.patch(style);
            }
        }
        let mut end = 0;
        let spans = styles.chunk_by(|a, b| a == b).map(|run| {
            let range = text.ceil_char_boundary(end)..text.ceil_char_boundary(end + run.len());
            end += run.len();
            Span::styled(text[range].to_owned(), run[0])
        });
        spans.collect()
    }

    fn item(&self, line: usize) -> Item {
        let (view, file, gutter) = (self.view, self.view.file(), gutter(self.view));
        let rules = view.current().map(|it| it.rules_in(file.span(line)));
        let rules = rules.unwrap_or_default();
        let marked = Vec::from_iter(rules.iter().take(200).map(|rule| (rule, self.mark(rule))));
        let mark = marked.iter().filter_map(|(_, mark)| *mark).min();
        let margin = self.margin(mark, line, gutter - 2);

        let whole = file.line(line);
        let columns = view
            .editor()
            .map_or(MAX_WRAPPED, |_| self.left + self.width);
        let text = &whole[..cells::offset_at(whole, columns, view.state.ascii)];
        let mut shown = self.styled(line, text, &marked);
        let item = if view.editor().is_some() {
            vec![margin.into_iter().chain(shown).collect()]
        } else {
            shown.extend((text.len() < whole.len()).then(|| Span::styled("…", view.theme.dim)));
            let indent = (text.len() - text.trim_start().len()).min(8);
            let hang = " ".repeat(gutter + indent + 2).into();
            Flow::of(&shown, view.state.ascii).wrap(margin, hang, self.width)
        };
        let mut item = self.noting_new(item, rules);

        let here = diagnostics(view).filter(|it| file.lines.line_of(it.0.span.start) == line);
        for (fault, style) in here.take(3) {
            for note in wrapped(&format!("▲ {}", fault.summary()), gutter, self.width, style) {
                // The indentation keeps the note in view when the text scrolls sideways.
                item.push(Line::styled(
                    format!("{}{note}", " ".repeat(self.left)),
                    style,
                ));
            }
        }
        item
    }
}

//! Mathematics as on a board: terms, phrases and the parameters of orders, set to a width.

mod expr;
mod parameters;
mod precedence;

use super::flow::Flow;
use super::list::Item;
use super::view::View;
use crate::document::{Effect, Expr, Inline, Notation, Phrase, Sign, legend, particulars};
use crate::export::plain;
use crate::problem::Question;
use crate::techniques::Step;
use crate::text::clipped;
use crate::trs::{Relation, ReplacementMap, Rule, Term};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

/// A term with more symbols, or a name with more bytes, is huge. Panes cut it short.
const HUGE: usize = 160;
/// Shared subterms can make a term larger than any memory, so even a whole one ends here.
const WHOLE: usize = 200_000;
/// On a wider pane, a note would stand too far from its rule.
const NOTE_COLUMN: usize = 100;

#[derive(Clone, Copy)]
pub struct Board<'a> {
    view: View<'a>,
    notation: Notation,
    /// Arguments that it ignores are dimmed.
    step: Option<&'a dyn Step>,
    /// Arguments that it freezes are underlined.
    frozen: Option<&'a ReplacementMap>,
    /// Variables and constants have the colours of the source.
    is_coloured: bool,
    /// Precedences are chains, which take fewer rows than diagrams.
    is_brief: bool,
    /// The letter of a word at which its highlight ends.
    focus_end: usize,
    limit: usize,
}

impl<'a> Board<'a> {
    pub fn new(view: View<'a>) -> Self {
        Self {
            view,
            notation: view.notation(),
            step: None,
            frozen: view
                .question()
                .and_then(|it| it.replacement_map())
                .map(|map| &**map),
            is_coloured: false,
            is_brief: false,
            focus_end: usize::MAX,
            limit: HUGE,
        }
    }

    /// For terms of another question than that of the selected row.
    pub fn about(self, question: &'a Question) -> Self {
        Self {
            frozen: question.replacement_map().map(|map| &**map),
            ..self
        }
    }

    pub fn dimming(self, step: Option<&'a dyn Step>) -> Self {
        Self { step, ..self }
    }

    pub fn coloured(self) -> Self {
        Self {
            is_coloured: true,
            ..self
        }
    }

    pub fn brief(self) -> Self {
        Self {
            is_brief: true,
            ..self
        }
    }

    /// In a word, only the letters that `pattern` matches at `position` are highlighted.
    pub fn matching(self, pattern: &Term, position: &[usize]) -> Self {
        Self {
            focus_end: position.len() + pattern.size() - 1,
            ..self
        }
    }

    pub fn whole(self) -> Self {
        Self {
            limit: WHOLE,
            ..self
        }
    }

    pub fn flow(self) -> Flow {
        Flow::new(self.view.state.ascii)
    }

    fn scoped(self, scope: &str, style: Style) -> Style {
        match self.is_coloured {
            true => self.view.theme.scope(scope).patch(style),
            false => style,
        }
    }

    /// `focus` is the position of a subterm to highlight.
    pub fn put_term(self, flow: &mut Flow, term: &Term, style: Style, focus: Option<&[usize]>) {
        let mut room = self.limit;
        self.subterm(
            flow,
            term,
            style,
            focus,
            self.notation.is_word(term),
            &mut room,
        );
    }

    fn subterm(
        self,
        flow: &mut Flow,
        term: &Term,
        style: Style,
        focus: Option<&[usize]>,
        is_word: bool,
        room: &mut usize,
    ) {
        let theme = self.view.theme;
        let style = if focus == Some(&[]) {
            theme.redex
        } else {
            style
        };
        let is_past_focus = is_word && self.limit - *room >= self.focus_end;
        let style = if is_past_focus { Style::new() } else { style };
        let hides = |term: &Term| is_word && self.notation == Notation::Words && term.is_var();
        if *room == 0 {
            flow.put("…", theme.dim);
            return;
        }
        *room -= 1;
        let (name, scope) = match term {
            _ if hides(term) => ("ε".into(), "constant"),
            Term::Var(x) => (clipped(x, self.limit), "variable"),
            Term::App(app) if app.args.is_empty() => (clipped(app.symbol, self.limit), "constant"),
            Term::App(app) => (clipped(app.symbol, self.limit), "entity.name.function"),
        };
        flow.put(&name, self.scoped(scope, style));
        let (Some(f), args @ [first, ..]) = (term.root(), term.args()) else {
            return;
        };
        if hides(first) {
            return;
        }
        let punctuation = self.scoped("punctuation", style);
        for (i, arg) in args.iter().enumerate() {
            let is_last = *room == 0;
            flow.put(
                if is_word {
                    " "
                } else if i == 0 {
                    "("
                } else {
                    ","
                },
                punctuation,
            );
            let is_dropped = self.step.is_some_and(|step| step.ignores(f, i));
            let style = if is_dropped { theme.dim } else { style };
            let is_frozen = self.frozen.is_some_and(|map| !map.is_active(f, i));
            let style = if is_frozen { style.underlined() } else { style };
            let focus = focus.and_then(|focus| focus.strip_prefix(&[i]));
            self.subterm(flow, arg, style, focus, is_word, room);
            if is_last {
                break;
            }
        }
        flow.put(if is_word { "" } else { ")" }, punctuation);
    }

    fn put_rule(self, flow: &mut Flow, rule: &Rule, style: Style) {
        let this = Self {
            notation: self.notation.for_rules(),
            ..self
        };
        this.put_term(flow, &rule.lhs, style, None);
        let operator =
            |flow: &mut Flow, sign: &str| flow.put(sign, self.scoped("keyword.operator", style));
        operator(flow, &format!(" {} ", rule.arrow()));
        this.put_term(flow, &rule.rhs, style, None);
        for (i, condition) in rule.conditions().iter().enumerate() {
            operator(flow, if i == 0 { " | " } else { ", " });
            this.put_term(flow, &condition.left, style, None);
            operator(flow, &format!(" {} ", condition.arrow()));
            this.put_term(flow, &condition.right, style, None);
        }
    }

    /// A rule after `lead`, with further lines indented past that.
    pub fn rule(self, lead: Line<'static>, rule: &Rule, style: Style, width: usize) -> Item {
        let mut flow = self.flow();
        self.put_rule(&mut flow, rule, style);
        let hang = " ".repeat(lead.width() + 2);
        flow.wrap(lead, hang.into(), width)
    }

    pub fn put_phrase(self, flow: &mut Flow, phrase: &Phrase, style: Style) {
        let this = Self {
            notation: self.notation.within(phrase),
            ..self
        };
        let (theme, rows) = (self.view.theme, self.rows_of(phrase));
        let is_sentence = phrase.0.iter().any(|it| matches!(it, Inline::Words(_)));
        for inline in &phrase.0 {
            match inline {
                Inline::Words(words) => flow.put(words, style),
                Inline::Symbol(f) => flow.put(&clipped(f, self.limit), style),
                Inline::Rule(rule) => flow.group(|flow| this.put_rule(flow, rule, style)),
                Inline::Labels(pairs) => {
                    let analysis = self.view.state.analysis.as_ref();
                    let labels = analysis.map(|analysis| analysis.outline.labels(pairs));
                    flow.put(&labels.unwrap_or_default(), style);
                }
                Inline::Math(expr) => flow.group(|flow| this.put_expr(flow, expr, style, &rows)),
                Inline::Sign(sign) => {
                    let style = match sign {
                        _ if style != Style::new() => style,
                        Sign::Order(Relation::Strict) => theme.proved,
                        Sign::Order(Relation::Unrelated) => theme.failed,
                        Sign::Order(Relation::Weak) | Sign::Superterm => theme.marked,
                        _ => style,
                    };
                    let put =
                        |flow: &mut Flow| flow.put(&format!(" {} ", plain::sign(*sign)), style);
                    // In a sentence, a comparison is one word.
                    if is_sentence {
                        flow.group(put)
                    } else {
                        put(flow)
                    }
                }
                Inline::Position(position) => {
                    flow.put(
                        &clipped(self.notation.position(position), self.limit),
                        style,
                    );
                }
            }
        }
    }

    pub fn phrase(self, phrase: &Phrase, style: Style) -> Flow {
        let mut flow = self.flow();
        self.put_phrase(&mut flow, phrase, style);
        flow
    }

    /// A paragraph.
    pub fn prose(
        self,
        phrase: impl Into<Phrase>,
        indent: usize,
        style: Style,
        width: usize,
    ) -> Item {
        self.phrase(&phrase.into(), style)
            .indented(indent, indent, width)
    }

    /// How to read the rules of a question, where they do not say it all.
    pub fn key(self, question: &Question, width: usize) -> Item {
        let text = match question.replacement_map() {
            Some(_) => Some("Underlined arguments are frozen.".into()),
            None => particulars(question).or(legend(question).map(Phrase::from)),
        };
        text.map(|text| self.prose(text, 0, self.view.theme.dim, width))
            .unwrap_or_default()
    }

    /// What a step makes of a rule, and whether it removes the rule.
    pub fn note(self, effect: &Effect) -> Flow {
        let mut flow = Self::new(self.view).phrase(&effect.note, Style::new());
        if effect.is_removed {
            flow.put("  removed", self.view.theme.proved);
        }
        flow
    }
}

/// `note` flush right on the last line of `item` if there is room, and below it otherwise.
pub fn beside(mut item: Item, note: &Flow, width: usize) -> Item {
    let mut lines = note.indented(6, 8, width);
    let used = item.last().map_or(0, Line::width) + note.width();
    match (item.last_mut(), &mut lines[..]) {
        _ if note.width() == 0 => {}
        (Some(last), [only]) if used + 3 <= width => {
            only.spans[0] =
                Span::raw(" ".repeat((width.min(NOTE_COLUMN) - 1).saturating_sub(used).max(2)));
            last.extend(std::mem::take(&mut only.spans));
        }
        _ => item.extend(lines),
    }
    item
}

/// The expressions of a phrase.
fn expressions(phrase: &Phrase) -> impl Iterator<Item = &Expr> {
    phrase.0.iter().filter_map(|inline| match inline {
        Inline::Math(expr) => Some(expr),
        _ => None,
    })
}

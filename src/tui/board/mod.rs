//! Draws terms, phrases and the parameters of orders as styled lines of a given width.

mod fork;
mod parameters;
mod precedence;
mod tokens;

pub use fork::Branch;

use super::flow::Flow;
use super::list::Item;
use super::view::View;
use crate::document::{Effect, Expr, Inline, Notation, Phrase, legend, particulars};
use crate::problem::Question;
use crate::techniques::Step;
use crate::trs::{ReplacementMap, Rule, Term};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use tokens::LineLayout;

/// Panes cut a term short after this many symbols, and a name after this many bytes.
const HUGE: usize = 160;
/// The limit for a term that is shown whole. Shared subterms can make one larger than any memory.
const WHOLE: usize = 200_000;
/// On a wider pane, a note would stand too far from its rule.
const NOTE_COLUMN: usize = 100;

#[derive(Clone, Copy)]
pub struct Board<'a> {
    view: View<'a>,
    notation: Notation,
    /// The arguments that this step ignores are dimmed.
    step: Option<&'a dyn Step>,
    /// The arguments that this map freezes are underlined.
    frozen: Option<&'a ReplacementMap>,
    /// Variables and constants have the colours of the source.
    is_coloured: bool,
    /// Precedences are chains, which take fewer rows than diagrams.
    is_brief: bool,
    /// How many letters of a word are highlighted.
    focused_letters: usize,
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
            focused_letters: usize::MAX,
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

    /// In a word, only the letters that `pattern` matches are highlighted.
    pub fn matching(self, pattern: &Term) -> Self {
        Self {
            focused_letters: pattern.size() - 1,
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

    /// `focus` is the position of a subterm to highlight.
    pub fn put_term(self, flow: &mut Flow, term: &Term, style: Style, focus: Option<&[usize]>) {
        let term = Inline::Math(match focus {
            Some(position) => Expr::Marked(term.clone(), position.to_vec(), self.focused_letters),
            None => Expr::Term(term.clone()),
        });
        self.put_tokens(flow, &self.tokens(&term), style, &LineLayout::default());
    }

    /// A rule after `lead`, with further lines indented past that.
    pub fn rule(self, lead: Line<'static>, rule: &Rule, style: Style, width: usize) -> Item {
        let (mut flow, rule) = (self.flow(), Inline::Rule(rule.clone()));
        self.put_tokens(
            &mut flow,
            &self.tokens(&rule),
            style,
            &LineLayout::default(),
        );
        let hang = " ".repeat(lead.width() + 2);
        flow.wrap(lead, hang.into(), width)
    }

    pub fn put_phrase(mut self, flow: &mut Flow, phrase: &Phrase, style: Style) {
        self.notation = self.notation.within(phrase);
        let parts = Vec::from_iter(phrase.0.iter().map(|inline| self.tokens(inline)));
        let layout = self.layout(parts.iter().flatten());
        let is_sentence = phrase.0.iter().any(|it| matches!(it, Inline::Words(_)));
        for (inline, tokens) in phrase.0.iter().zip(&parts) {
            let put = |flow: &mut Flow| self.put_tokens(flow, tokens, style, &layout);
            match inline {
                Inline::Rule(_) | Inline::Math(_) => flow.group(put),
                // A sentence breaks between words sooner than within a comparison.
                Inline::Sign(_) if is_sentence => flow.group(put),
                _ => put(flow),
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

    /// What a reader must know beside the rules of a question, such as its theory.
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

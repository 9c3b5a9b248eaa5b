//! The usable rules: oriented, made unusable by the filtering, or part of a conflict.

use super::reaction::{explain, explain_rule};
use super::{Board, Content, Pane, Place, Reaction, Room, Rows, Rule, View, beside};
use crate::document::{Block, phrase};
use crate::explanation::{Member, calls_in_words};
use crate::problem::Problem;
use crate::text::{count, join_some};
use crate::trs::OrderedSet;
use crate::tui::list::wrapped;
use ratatui::style::Style;
use ratatui::text::Span;

pub struct Usable;

impl<'a> Pane<'a> for Usable {
    fn content(&self, view: View<'a>, width: usize) -> Content<'a> {
        let (theme, board, selection) = (view.theme, Board::new(view), &view.state.selection);
        let note = |text| Content::of_lines("Usable rules", wrapped(text, 0, width, theme.dim));
        let rules = match &selection.usable {
            Some(rules) if rules.is_empty() => {
                return note("None: the pairs call no defined symbol.");
            }
            Some(rules) => rules,
            None if selection.is_pending => return note("Working them out…"),
            None if is_system(view) => {
                return note("Select an SCC to see the rules that its pairs call.");
            }
            None => return note("Finding them took too long."),
        };
        let removal = view.removal();
        let needed = removal.map_or(rules.len(), |removal| removal.usable.len());
        Content::new(title(view, rules, needed), rules.len(), move |i| {
            let rule = &rules[i];
            let show = |lead: &'static str, step, style| {
                let lead = Span::styled(lead, style).into();
                board.dimming(step).rule(lead, rule, style, width)
            };
            let (shown, note) = match (removal, view.member(rule)) {
                (Some(_), _) if i < needed => {
                    let effect = view.step().and_then(|step| step.effect(rule));
                    let note = board.note(&effect.unwrap_or_default());
                    (show("", view.step(), Style::new()), note)
                }
                (Some(_), _) => {
                    let note = board.phrase(&"not usable".into(), theme.dim);
                    (show("", None, theme.dim), note)
                }
                (_, Some(Member::Rule(_, callers))) => {
                    let chain = phrase!["usable: ", calls_in_words(rule, callers)];
                    let note = board.phrase(&chain, Style::new());
                    (show("! ", None, theme.conflict), note)
                }
                _ => return show(view.failure().map_or("", |_| "  "), None, Style::new()),
            };
            beside(shown, &note, width)
        })
    }

    fn subject(&self, view: View<'a>) -> Option<&'a Rule> {
        let usable = view.state.selection.usable.as_ref()?;
        usable.get_index(view.cursor(Place::Context))
    }

    fn enter(&self, view: View<'a>) -> Reaction {
        match self.subject(view) {
            Some(rule) if view.member(rule).is_none() => explain_rule(view, rule),
            subject => explain(view, subject),
        }
    }

    fn room(&self, _: View<'a>, _: Rows) -> Room {
        Room::new(1, 2)
    }

    /// The first rule of the selected conflict.
    fn item_of_interest(&self, view: View<'a>) -> Option<usize> {
        let usable = view.state.selection.usable.as_ref()?;
        let mut members = view.conflict()?.members.iter();
        members.find_map(|member| usable.get_index_of(member.rule()?))
    }
}

fn is_system(view: View) -> bool {
    matches!(view.problem(), Some(Problem::System(_)))
}

/// The step has to orient only the first `needed` of the `rules`.
fn title(view: View, rules: &OrderedSet<Rule>, needed: usize) -> String {
    let (selection, all) = (&view.state.selection, rules.len());
    let removed = view.removal().map_or(0, |it| it.removed.len());
    match all - needed {
        _ if is_system(view) && view.children() == Some(&[]) => {
            format!("Rules ─ all {needed} decrease")
        }
        _ if is_system(view) => format!("Rules ─ {removed} of {needed} removed"),
        0 if selection.has_fixed_rules => format!("Usable rules ─ {all}, whatever the filtering"),
        0 => format!("Usable rules ─ {all}"),
        dropped => {
            let mut blocks = selection.description.parameters.iter();
            let is_filtered = blocks.any(|block| matches!(block, Block::Filtering { .. }));
            let is_order = view.step().is_none_or(|step| step.order().is_some());
            let cause = if is_filtered {
                "π"
            } else if is_order {
                "the order"
            } else {
                "the measure"
            };
            let roots = rules.iter().skip(needed).filter_map(|rule| rule.lhs.root());
            let roots = join_some(OrderedSet::from_iter(roots).iter(), 3);
            let dropped = count(dropped, "rule");
            format!("Usable rules ─ {needed} of {all}; {cause} drops {dropped} of {roots}")
        }
    }
}

//! The pairs of the selected problem, each with what becomes of it.

use super::pane::USUAL_HINTS;
use super::{Board, Content, Hint, Item, Pane, Place, Room, Rows, Rule, View, beside};
use crate::document::{Change, Effect, Phrase, phrase};
use crate::explanation::{Finding, Member};
use crate::text::count;
use ratatui::style::Style;
use ratatui::text::Span;

/// The sentence on a conflict names at most this many members. A larger conflict is listed below it.
const NAMED: usize = 4;
/// What replaces a pair is cut off after this many lines. Enter shows all of it.
const MAX_LINES: usize = 30;

pub struct Pairs;

impl<'a> Pane<'a> for Pairs {
    fn content(&self, view: View<'a>, width: usize) -> Content<'a> {
        let pairs = view.listed_pairs();
        if pairs.is_empty() {
            let text = match view.change() {
                Some(Change::Pairs(_)) => "None: no right side calls a defined symbol.",
                _ => "None here: this row is about the rules themselves.",
            };
            let text = Board::new(view).prose(text, 0, view.theme.dim, width);
            return Content::of_lines("Pairs", text);
        }
        let title = format!("Pairs ─ {}", summary(view, pairs));
        Content::new(title, pairs.len(), move |i| {
            let effect = view.step().and_then(|step| step.effect(&pairs[i]));
            match view.explanation() {
                Some(explained) if effect.is_none() => {
                    with_finding(view, i, explained.findings.get(i), width)
                }
                _ => with_effect(view, &pairs[i], &effect, width),
            }
        })
    }

    fn subject(&self, view: View<'a>) -> Option<&'a Rule> {
        view.listed_pairs().get(view.cursor(Place::Pairs))
    }

    fn hints(&self, _: View<'a>) -> Vec<Hint> {
        [&[(1, "O", "transform pair")], USUAL_HINTS].concat()
    }

    fn room(&self, _: View<'a>, rows: Rows) -> Room {
        Room::new(rows.selected, 3)
    }
}

fn summary(view: View, pairs: &[Rule]) -> String {
    let (all, cases) = (pairs.len(), view.children().map_or(0, <[_]>::len));
    match view.change() {
        Some(Change::Removal(_)) if cases > 1 => format!("{cases} cases follow"),
        Some(Change::Removal(removal)) => {
            let removed = pairs.iter().filter(|pair| removal.removed.contains(*pair));
            format!("{} of {all} removed", removed.count())
        }
        Some(Change::Replacements(_)) => "what replaces each".into(),
        _ if view.failure().is_some() => "why none can be removed".into(),
        _ if view.question().is_some_and(|it| it.is_innermost()) => format!("{all}, innermost"),
        _ => match pairs.iter().filter(|pair| pair.is_weak()).count() {
            0 => count(all, "pair"),
            weak => format!("{}, {weak} weak", count(all, "pair")),
        },
    }
}

fn labelled(view: View, lead: Span<'static>, pair: &Rule, width: usize) -> Item {
    let style = view
        .member(pair)
        .map_or(Style::new(), |_| view.theme.conflict);
    let lead = lead + Span::styled(view.label(pair), view.theme.dim);
    let board = Board::new(view).dimming(view.step());
    board.rule(lead, pair, style, width)
}

/// A pair with what the step says about it, and below it the pairs that replace it.
fn with_effect(view: View, pair: &Rule, effect: &Option<Effect>, width: usize) -> Item {
    let board = Board::new(view);
    let (mut item, mut pending) = (Item::new(), vec![(0, pair, effect)]);
    while let Some((depth, pair, effect)) = pending.pop() {
        if item.len() > MAX_LINES {
            item.extend(board.prose("… Enter shows the others", 2, view.theme.dim, width));
            break;
        }
        let shown = labelled(view, " ".repeat(2 * depth).into(), pair, width);
        let Some(effect) = effect else {
            item.extend(shown);
            continue;
        };
        item.extend(beside(shown, &board.note(effect), width));
        let successors = effect.successors.iter().rev();
        pending.extend(successors.map(|(new, effect)| (depth + 1, new, effect)));
    }
    item
}

/// A pair of a problem on which the LPO has failed. The selected one also says why it stays.
fn with_finding(view: View, index: usize, finding: Option<&Finding>, width: usize) -> Item {
    let (pair, board, theme) = (&view.listed_pairs()[index], Board::new(view), view.theme);
    let is_selected = index == view.cursor(Place::Pairs);
    let mark = match view.member(pair) {
        Some(_) => Span::styled("! ", theme.conflict),
        None => Span::styled(if is_selected { "▶ " } else { "  " }, theme.marked),
    };
    let mut item = labelled(view, mark, pair, width);
    let sentence = match finding {
        _ if !is_selected => return item,
        Some(finding) => finding.sentence(pair),
        None if view.state.explaining.is_some() => "Looking for its conflict…".into(),
        None => "Time ran out before this pair was examined.".into(),
    };
    item.extend(board.prose(sentence, 4, Style::new(), width));
    if let Some(conflict) = view.conflict().filter(|it| it.members.len() > NAMED) {
        let name = |member: &Member| match member {
            Member::Pair(pair) => Phrase::label(pair),
            Member::Rule(..) | Member::Pin(_) => member.in_full(),
        };
        let members = conflict.members.iter().take(MAX_LINES).map(name);
        let members = phrase!["! ", Phrase::join(members, ",  ")];
        item.extend(board.phrase(&members, theme.conflict).indented(4, 6, width));
    }
    item
}

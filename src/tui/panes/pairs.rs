//! The pairs of the selected problem, each with what becomes of it.

use crate::document::{Change, Phrase, phrase};
use crate::explanation::{Finding, Member};
use crate::export::Row;
use crate::text::count;
use crate::trs::Rule;
use crate::tui::analysis::Analysis;
use crate::tui::board::{Board, beside};
use crate::tui::list::{Content, Item};
use crate::tui::pane::Pane;
use crate::tui::view::View;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

/// The sentence on a conflict names no more members than this.
const NAMED: usize = 4;
/// A pair that is replaced by more than fill so many lines shows the others under Enter.
const MAX_LINES: usize = 30;

pub fn content<'a>(view: View<'a>, analysis: &'a Analysis, row: &Row, width: usize) -> Content<'a> {
    let (pairs, theme, cursor) = (view.listed_pairs(), view.theme, view.cursor(Pane::Pairs));
    let board = Board::new(view);
    let line = move |prefix: Line<'static>, pair: &Rule| {
        let style = if view.member(pair).is_some() {
            theme.conflict
        } else {
            Style::new()
        };
        let label = prefix + Span::styled(view.label(pair), theme.dim);
        board.dimming(view.step()).rule(label, pair, style, width)
    };
    if pairs.is_empty() {
        let text = match view.step().map(|step| step.change()) {
            Some(Change::Pairs(_)) => "None: no right side calls a defined symbol.",
            _ => "None here: this row is about the rules themselves.",
        };
        return Content::of_lines("Pairs", board.prose(text, 0, theme.dim, width));
    }
    let cases = row
        .attempt(analysis.proof())
        .and_then(|it| it.applied())
        .map_or(0, |(_, children)| children.len());
    let title = match view.removal() {
        Some(_) if cases > 1 => format!("Pairs ─ {cases} cases follow"),
        Some(reduction) => format!(
            "Pairs ─ {} of {} removed",
            pairs
                .iter()
                .filter(|pair| reduction.removed.contains(*pair))
                .count(),
            pairs.len()
        ),
        None if view
            .step()
            .is_some_and(|step| matches!(step.change(), Change::Replacements(_))) =>
        {
            "Pairs ─ what replaces each".into()
        }
        None if view.failure().is_some() => "Pairs ─ why none can be removed".into(),
        None if analysis.proof().nodes[row.node]
            .problem
            .question()
            .is_innermost() =>
        {
            format!("Pairs ─ {}, innermost", pairs.len())
        }
        None => match pairs.iter().filter(|pair| pair.is_weak()).count() {
            0 => format!("Pairs ─ {}", count(pairs.len(), "pair")),
            weak => format!("Pairs ─ {}, {weak} weak", count(pairs.len(), "pair")),
        },
    };
    Content::new(title, pairs.len(), move |i| {
        let pair = &pairs[i];
        match (
            view.step().and_then(|step| step.effect(pair)),
            view.explanation(),
        ) {
            (effect @ Some(_), _) => {
                let (mut item, mut pending) = (Item::new(), vec![(0, pair, &effect)]);
                while let Some((depth, pair, effect)) = pending.pop() {
                    if item.len() > MAX_LINES {
                        item.extend(board.prose("… Enter shows the others", 2, theme.dim, width));
                        break;
                    }
                    let shown = line(" ".repeat(2 * depth).into(), pair);
                    let Some(effect) = effect else {
                        item.extend(shown);
                        continue;
                    };
                    item.extend(beside(shown, &board.note(effect), width));
                    pending.extend(
                        effect
                            .successors
                            .iter()
                            .rev()
                            .map(|(new, effect)| (depth + 1, new, effect)),
                    );
                }
                item
            }
            (_, Some(explained)) => {
                let mark = match view.member(pair) {
                    Some(_) => Span::styled("! ", theme.conflict),
                    None => Span::styled(if i == cursor { "▶ " } else { "  " }, theme.marked),
                };
                let sentence = match explained.findings.get(i) {
                    _ if i != cursor => None,
                    Some(finding) => Some(finding.sentence(pair)),
                    None if view.state.explaining.is_some() => {
                        Some("Looking for its conflict…".into())
                    }
                    None => Some("Time ran out before this pair's turn.".into()),
                };
                let mut item = line(mark.into(), pair);
                item.extend(
                    sentence
                        .into_iter()
                        .flat_map(|text| board.prose(text, 4, Style::new(), width)),
                );
                if let Some(Finding::Conflict(conflict)) =
                    explained.findings.get(i).filter(|_| i == cursor)
                    && conflict.members.len() > NAMED
                {
                    let members =
                        conflict
                            .members
                            .iter()
                            .take(MAX_LINES)
                            .map(|member| match member {
                                Member::Pair(pair) => Phrase::label(pair),
                                Member::Rule(..) | Member::Pin(_) => member.in_full(),
                            });
                    let members = phrase!["! ", Phrase::join(members, ",  ")];
                    item.extend(board.phrase(&members, theme.conflict).indented(4, 6, width));
                }
                item
            }
            _ => line(Line::default(), pair),
        }
    })
}

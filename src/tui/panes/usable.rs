//! The usable rules: oriented, made unusable by the filtering, or part of a conflict.

use crate::document::{Block, Change, phrase};
use crate::explanation::{Member, calls_in_words};
use crate::export::Row;
use crate::problem::Problem;
use crate::text::{count, join_some};
use crate::trs::{OrderedSet, Rule};
use crate::tui::analysis::Analysis;
use crate::tui::board::{Board, beside};
use crate::tui::list::{Content, wrapped};
use crate::tui::view::View;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

pub fn content<'a>(view: View<'a>, analysis: &'a Analysis, row: &Row, width: usize) -> Content<'a> {
    let theme = view.theme;
    let board = Board::new(view);
    let show = move |lead: &'static str, rule: &Rule, step, style| {
        board
            .dimming(step)
            .rule(Span::styled(lead, style).into(), rule, style, width)
    };
    let is_system = matches!(analysis.proof().nodes[row.node].problem, Problem::System(_));
    let note = |text: &str| Content::of_lines("Usable rules", wrapped(text, 0, width, theme.dim));
    let (rules, reduction) = match (
        view.step().map(|step| step.change()),
        &view.state.selection.usable,
    ) {
        (Some(Change::Rules(rules)), _) => {
            let child = row
                .attempt(analysis.proof())
                .and_then(|it| it.applied()?.1.first());
            let question = analysis.proof().nodes[child.copied().unwrap_or(row.node)]
                .problem
                .question();
            let item = move |i: usize| {
                board
                    .about(question)
                    .rule(Line::default(), &rules[i], Style::new(), width)
            };
            return Content {
                heading: board.key(question, width),
                ..Content::new(
                    format!("Resulting rules ─ {}", rules.len()),
                    rules.len(),
                    item,
                )
            };
        }
        (_, Some(rules)) if rules.is_empty() => {
            return note("None: the pairs call no defined symbol.");
        }
        (_, Some(rules)) => (rules, view.removal()),
        _ if view.state.selection.is_pending => return note("Working them out…"),
        _ if is_system => {
            return note("Select an SCC to see the rules that its pairs call.");
        }
        _ => return note("Finding them took too long."),
    };
    let needed = reduction.map_or(rules.len(), |reduction| reduction.usable.len());
    let dropped: OrderedSet<_> = rules
        .iter()
        .skip(needed)
        .filter_map(|rule| rule.lhs.root())
        .collect();
    let parameters = &view.state.selection.description.parameters;
    let is_filtered = parameters
        .iter()
        .any(|block| matches!(block, Block::Filtering { .. }));
    let cause = if is_filtered { "π" } else { "the order" };
    let title = match rules.len() - needed {
        _ if is_system
            && row
                .attempt(analysis.proof())
                .and_then(|it| it.applied())
                .is_some_and(|(_, left)| left.is_empty()) =>
        {
            format!("Rules ─ all {needed} decrease")
        }
        _ if is_system => {
            format!(
                "Rules ─ {} of {needed} removed",
                reduction.map_or(0, |it| it.removed.len())
            )
        }
        0 if view.state.selection.has_fixed_rules => {
            format!("Usable rules ─ {needed}, whatever the filtering")
        }
        0 => format!("Usable rules ─ {needed}"),
        n => format!(
            "Usable rules ─ {needed} of {}; {cause} drops {} of {}",
            rules.len(),
            count(n, "rule"),
            join_some(dropped.iter(), 3)
        ),
    };
    Content::new(title, rules.len(), move |i| {
        let rule: &Rule = &rules[i];
        match (reduction, view.member(rule)) {
            (Some(_), _) if i < needed => {
                let effect = view.step().and_then(|step| step.effect(rule));
                let note = board.note(&effect.unwrap_or_default());
                beside(show("", rule, view.step(), Style::new()), &note, width)
            }
            (Some(_), _) => {
                let note = board.phrase(&"not usable".into(), theme.dim);
                beside(show("", rule, None, theme.dim), &note, width)
            }
            (_, Some(Member::Rule(_, callers))) => {
                let chain = phrase!["usable: ", calls_in_words(rule, callers)];
                beside(
                    show("! ", rule, None, theme.conflict),
                    &board.phrase(&chain, Style::new()),
                    width,
                )
            }
            _ => show(
                if view.failure().is_some() { "  " } else { "" },
                rule,
                None,
                Style::new(),
            ),
        }
    })
}

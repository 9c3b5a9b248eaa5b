//! The tree of SCCs and steps.

use super::attempts::{outcome, subject};
use super::pane::USUAL_HINTS;
use super::reaction::explain;
use super::sign::sign;
use super::{Board, Content, Hint, Pane, Place, Reaction, Room, Rows, Surface, View};
use crate::document::{Change, Phrase, phrase};
use crate::export::{Row, RowKind, wording};
use crate::proof::{Attempt, Outcome, State};
use crate::text::count;
use crate::tui::analysis::Analysis;
use crate::tui::state::{Topic, can_fold, has_children};
use ratatui::style::Style;
use ratatui::text::Span;

/// Deeper rows are indented no further.
const MAX_DEPTH: usize = 6;

pub struct Proof<'a>(pub &'a Analysis);

impl<'a> Pane<'a> for Proof<'a> {
    fn content(&self, view: View<'a>, width: usize) -> Content<'a> {
        let analysis = self.0;
        let (rows, tree, theme) = (&analysis.outline.rows, &view.state.tree, view.theme);
        let has_fork = analysis
            .proof()
            .disproof()
            .is_some_and(|it| it.fork().is_some());
        let title = view.fault().map_or("Proof", |_| "Proof (stale)");
        Content::new(title, tree.visible.len(), move |position| {
            let (i, board) = (tree.visible[position], Board::new(view));
            let (row, (name, detail)) = (&rows[i], words(analysis, i));
            let is_folded = tree.is_folded(row);
            let mark = match row.kind {
                RowKind::Others if analysis.proof().nodes[row.node].attempts.is_empty() => {
                    sign(State::Open, theme)
                }
                RowKind::Others if is_folded => Span::styled("▸", theme.marked),
                RowKind::Others => Span::styled("▾", theme.marked),
                RowKind::Scc
                    if analysis.is_decided()
                        && row.step.is_none()
                        && matches!(row.state, State::Failed | State::OutOfTime) =>
                {
                    sign(State::Open, theme)
                }
                RowKind::Step if row.is_aside && row.starts_folded && analysis.is_decided() => {
                    sign(State::Open, theme)
                }
                _ if row.state == State::Loops && has_fork => Span::styled("≠", theme.failed),
                _ => sign(row.state, theme),
            };
            let mut flow = board.flow();
            flow.put(&name, Style::new());
            if is_folded && row.kind != RowKind::Others && can_fold(rows, i) {
                flow.put(" ▸", theme.marked);
            }
            flow.put("  ", Style::new());
            flow.group(|flow| board.put_phrase(flow, &detail, theme.dim));
            if is_folded && row.repetitions > 0 {
                flow.put(", ", theme.dim);
                let times = format!("here and at {}", count(row.repetitions, "later step"));
                flow.group(|flow| flow.put(&times, theme.dim));
            }
            if let Some(stranded) = analysis.stranded[i]
                .as_ref()
                .filter(|_| !(row.is_aside && is_folded))
            {
                let (gap, verb) = match rows[i].kind {
                    _ if detail.0.is_empty() => ("", ""),
                    RowKind::System => ("; ", ""),
                    _ => (", ", "leaves "),
                };
                flow.put(gap, theme.dim);
                flow.group(|flow| flow.put(&format!("{verb}{stranded}"), theme.dim));
            }
            let branches = branches(rows, i);
            let is_unfolded = !is_folded && has_children(rows, i);
            let stem = if is_unfolded { '│' } else { ' ' };
            let below = format!("{}{stem}   ", branches.replace('├', "│").replace('└', " "));
            let lead = Span::styled(branches, theme.dim) + mark + Span::raw(" ");
            flow.wrap(lead, Span::styled(below, theme.dim).into(), width)
        })
    }

    fn enter(&self, view: View<'a>) -> Reaction {
        match view.failure() {
            Some(_) => Reaction::Open(Topic::Failure(None)),
            None if !view.tried().is_empty() => Reaction::Focus(Place::Reason),
            None => explain(view, None),
        }
    }

    fn sideways(&self, _: View<'a>, is_right: bool) -> Option<Reaction> {
        Some(Reaction::Fold(!is_right))
    }

    fn hints(&self, view: View<'a>) -> Vec<Hint> {
        match can_fold(&self.0.outline.rows, view.cursor(Place::Proof)) {
            _ if !view.tried().is_empty() => vec![
                (3, "↑↓", "move"),
                (1, "Enter", "table of attempts"),
                (1, "←→", "fold or unfold their branches"),
                (2, "Tab", "pane"),
            ],
            true => [&[(5, "←→", "fold")], USUAL_HINTS].concat(),
            false => USUAL_HINTS.to_vec(),
        }
    }

    fn room(&self, _: View<'a>, rows: Rows) -> Room {
        Room::new(rows.whole.clamp(rows.column / 6, rows.column / 2), 3)
    }

    /// All other panes show the selected row, so it stays marked without the focus.
    fn draw(&self, view: View<'a>, surface: &mut Surface) {
        surface
            .look
            .bar
            .get_or_insert(view.theme.selection_unfocused);
        surface.draw_list();
    }
}

/// The lines that join row `i` to its parent, and those that pass it.
fn branches(rows: &[Row], i: usize) -> String {
    let depth = rows[i].depth;
    let goes_on = |level: usize| {
        let next = rows[i + 1..].iter().find(|row| row.depth <= level);
        next.is_some_and(|row| row.depth == level)
    };
    let branch = |level| match (level == depth, goes_on(level)) {
        (true, true) => "├ ",
        (true, false) => "└ ",
        (false, true) => "│ ",
        (false, false) => "  ",
    };
    (depth.saturating_sub(MAX_DEPTH) + 1..=depth)
        .map(branch)
        .collect()
}

/// The name of row `i`, and the remark beside it.
fn words(analysis: &Analysis, i: usize) -> (String, Phrase) {
    let (proof, outline) = (analysis.proof(), &analysis.outline);
    let row = &outline.rows[i];
    let (node, attempt) = (&proof.nodes[row.node], row.attempt(proof));
    match (row.kind, attempt) {
        (RowKind::System, _) => {
            let mut counts = vec![count(node.problem.trs().proper_rules().count(), "rule")];
            if let Some((step, children)) = attempt.and_then(Attempt::applied)
                && let Change::Pairs(pairs) = step.change()
            {
                counts.push(count(pairs.len(), "pair"));
                let mut attempts = proof.nodes[children[0]].attempts.iter();
                let split = attempts.find_map(Attempt::applied);
                counts.extend(split.map(|(_, sccs)| count(sccs.len(), "SCC")));
            }
            if proof.input().goal().includes_confluence() {
                counts[0] = format!("{} of {}", node.problem.question().property(), counts[0]);
            }
            let pins = analysis.conclusion.pins.as_ref().filter(|_| i == 0);
            let pins = pins.map(|report| wording::pins_in_brief(report, outline));
            (counts.join(", "), pins.into())
        }
        (RowKind::Scc, _) => {
            let left = analysis.left_of(i);
            let detail = match attempt.filter(|_| row.step.is_some()) {
                Some(attempt) => {
                    let joint = if attempt.has_result() { " " } else { ": " };
                    phrase![wording::name(attempt), joint, outcome(analysis, attempt)]
                }
                None if row.state == State::Proved => Phrase::default(),
                None if row.state == State::Loops => wording::state(row.state).into(),
                None if analysis.is_decided() => "not needed".into(),
                None if left.is_empty() => "open".into(),
                None => phrase!["open: ", left],
            };
            let heads = analysis.head_names(i, 8);
            (format!("SCC {}  {heads}", row.scc), detail)
        }
        (RowKind::Step, Some(attempt)) if row.is_aside && row.starts_folded => {
            let detail = if analysis.is_decided() {
                "not needed"
            } else {
                "another branch"
            };
            (wording::name(attempt), detail.into())
        }
        (RowKind::Step, Some(attempt)) => (wording::name(attempt), outcome(analysis, attempt)),
        (RowKind::Others, _) if node.attempts.is_empty() => (
            "what is left".into(),
            outline.labels(node.problem.pairs()).into(),
        ),
        (RowKind::Others | RowKind::Step, _) => {
            let others = outline.others(proof, row.node);
            let mut attempts = others.iter().map(|&i| &node.attempts[i]);
            let detail = match attempts.find(|attempt| matches!(attempt.outcome, Outcome::Running))
            {
                Some(running) => format!("trying {}", wording::name(running)).into(),
                None if node.problem.dp().is_none() => {
                    format!("on {}", subject(analysis, row)).into()
                }
                None => Phrase::default(),
            };
            (count(others.len(), "other attempt"), detail)
        }
    }
}

//! What the selected row of the proof means for the other panes.

use super::{App, Mode};
use crate::budget::Budget;
use crate::dp::{Calls, Precision};
use crate::export::Row;
use crate::proof::{Loop, NodeId, Problem, Reduction, Step};
use crate::prover::{Conflict, Explanation, Finding, Member};
use crate::trs::{OrderedSet, Rule, Set};
use crate::tui::analysis::Analysis;
use crate::tui::panes::{Pane, graph};
use std::time::Duration;

/// In a large system, usable rules that take longer to find are not listed.
const USABLE_TIME: Duration = Duration::from_millis(8);
/// More pairs than this mark nothing in the source.
const MARK_LIMIT: usize = 5_000;

/// Worked out once per selection, not once per frame.
#[derive(Default)]
pub struct Selection {
    /// The node, the attempt, and whether that has applied.
    key: Option<(NodeId, Option<usize>, bool)>,
    pub parameters: Vec<String>,
    /// The usable rules whatever the filtering, those that the step needs first.
    pub usable: Option<OrderedSet<Rule>>,
    /// The rules behind the selected pairs.
    pub origins: Set<Rule>,
    /// The pairs of the graph shown, in the order in which they are drawn.
    pub graph: Option<graph::Shown>,
}

impl Selection {
    fn new(analysis: &Analysis, row: &Row) -> Self {
        let problem = &analysis.proof().nodes[row.node].problem;
        let reduction = row.step(analysis.proof()).and_then(Step::reduction);
        let limit = if problem.pairs().len() < 100 && problem.rewriting().trs.rules().len() < 500 {
            Duration::MAX
        } else {
            USABLE_TIME
        };
        let mut usable = reduction.map(|reduction| reduction.usable.clone());
        if let Problem::Scc(dp) = problem
            && let Ok(calls) = Calls::new(
                &dp.rewriting,
                &dp.pairs,
                Precision::Root,
                &Budget::new(limit),
            )
        {
            let mut indices: Vec<usize> = calls.of_rules.into_keys().collect();
            indices.sort_unstable();
            usable
                .get_or_insert_default()
                .extend(indices.into_iter().map(|i| dp.trs().rules()[i].clone()));
        }
        let pairs = Some(problem.pairs())
            .filter(|pairs| pairs.len() <= MARK_LIMIT)
            .unwrap_or_default();
        Self {
            key: None,
            parameters: reduction
                .map(|reduction| reduction.parameters(problem.pairs()))
                .unwrap_or_default(),
            usable,
            origins: pairs
                .iter()
                .map(|pair| analysis.origin(pair).clone())
                .collect(),
            graph: None,
        }
    }
}

impl App {
    pub fn selected(&self) -> Option<(&Analysis, &Row)> {
        let analysis = self.analysis.as_deref()?;
        Some((
            analysis,
            analysis.outline.rows.get(self.view(Pane::Proof).cursor)?,
        ))
    }

    pub fn step(&self) -> Option<&Step> {
        self.selected()
            .and_then(|(analysis, row)| row.step(analysis.proof()))
    }

    pub fn reduction(&self) -> Option<&Reduction> {
        self.step()?.reduction()
    }

    pub fn looping(&self) -> Option<&Loop> {
        if let Step::Loop(found) = self.step()? {
            Some(found)
        } else {
            None
        }
    }

    /// The selected DP problem, if the row shows the paper's processor giving up on it.
    pub fn failure(&self) -> Option<NodeId> {
        let (analysis, row) = self.selected()?;
        let attempt = row.attempt(analysis.proof())?;
        attempt.is_lpo_failure().then_some(row.node)
    }

    pub fn explanation(&self) -> Option<&Explanation> {
        self.explanations.get(&self.failure()?)
    }

    /// The conflict of the pair under the cursor of Pairs.
    pub fn conflict(&self) -> Option<&Conflict> {
        match self
            .explanation()?
            .findings
            .get(self.view(Pane::Pairs).cursor)?
        {
            Finding::Conflict(conflict) => Some(conflict),
            _ => None,
        }
    }

    pub fn member(&self, rule: &Rule) -> Option<&Member> {
        self.conflict()?
            .members
            .iter()
            .find(|member| member.rule() == Some(rule))
    }

    /// Its index among the usable rules.
    pub fn first_rule_in_conflict(&self) -> Option<usize> {
        let usable = self.selection.usable.as_ref()?;
        self.conflict()?
            .members
            .iter()
            .find_map(|member| usable.get_index_of(member.rule()?))
    }

    /// The pairs that the Pairs pane lists.
    pub fn listed_pairs(&self) -> &[Rule] {
        let Some((analysis, row)) = self.selected() else {
            return &[];
        };
        match row
            .attempt(analysis.proof())
            .and_then(|attempt| attempt.applied())
        {
            Some((Step::DependencyPairs { .. }, [child])) => analysis.pairs(*child),
            _ => analysis.pairs(row.node),
        }
    }

    /// The pair or rule under the cursor of the focused pane.
    pub fn subject(&self) -> Option<&Rule> {
        let cursor = |pane| self.view(pane).cursor;
        match (self.focus, self.looping()) {
            (Pane::Rules, _) => self
                .current()?
                .rules_in(self.file.lines.span(
                    &self.file.text,
                    cursor(Pane::Rules).min(self.file.lines.count() - 1),
                ))
                .first(),
            (Pane::Graph, _) => self
                .selection
                .graph
                .as_ref()?
                .pair(self.analysis.as_deref()?, cursor(Pane::Graph)),
            (_, Some(found)) => found.steps.get(cursor(Pane::Pairs)).map(|step| &step.rule),
            (Pane::Pairs, _) => self.listed_pairs().get(cursor(Pane::Pairs)),
            (Pane::Usable, _) => self
                .selection
                .usable
                .as_ref()?
                .get_index(cursor(Pane::Usable)),
            _ => None,
        }
    }

    pub(super) fn select_row(&mut self, index: usize) {
        self.view_mut(Pane::Proof).cursor = index;
        self.bookmark = self
            .analysis
            .as_ref()
            .and_then(|analysis| analysis.bookmark(index));
        let before = self.selection.key;
        self.follow_selection();
        if self.selection.key != before {
            for pane in [Pane::Pairs, Pane::Usable, Pane::Precedence, Pane::Encoding] {
                let view = self.view_mut(pane);
                (view.cursor, view.left) = (0, 0);
            }
        }
    }

    pub(super) fn follow_selection(&mut self) {
        let Some((analysis, row)) = self.selected() else {
            return;
        };
        let key = Some((row.node, row.attempt, row.step(analysis.proof()).is_some()));
        let is_new = key != self.selection.key;
        let graph =
            (is_new || self.selection.graph.is_none()).then(|| graph::Shown::new(analysis, row));
        if is_new {
            self.selection = Selection {
                key,
                ..Selection::new(analysis, row)
            };
        }
        if let Some(graph) = graph {
            self.view_mut(Pane::Graph).cursor =
                graph.as_ref().map_or(0, |graph| graph.first_selected);
            self.selection.graph = graph;
        }
        if is_new {
            self.reveal_marks();
        }
        self.start_explaining();
    }

    fn start_explaining(&mut self) {
        let Some(node) = self
            .failure()
            .filter(|node| !self.is_outdated && !self.explanations.contains_key(node))
        else {
            return;
        };
        self.stop_explaining();
        let Some(analysis) = &self.analysis else {
            return;
        };
        let Some(problem) = analysis.proof().nodes[node].problem.dp() else {
            return;
        };
        self.background
            .explain(problem.clone(), analysis.settings.lpo.clone());
        self.explanations.insert(node, Explanation::default());
        self.explaining = Some(node);
    }

    pub(super) fn stop_explaining(&mut self) {
        self.background.explaining.cancel();
        self.explaining
            .take()
            .and_then(|node| self.explanations.remove(&node));
    }

    /// Scrolls the source to the rule behind whatever is selected elsewhere.
    pub(super) fn reveal_marks(&mut self) {
        let Some((analysis, row)) = self.selected().filter(|_| self.focus != Pane::Rules) else {
            return;
        };
        let rule = self
            .subject()
            .or(analysis.pairs(row.node).first())
            .map(|rule| analysis.origin(rule));
        if let Some(span) = rule.and_then(|rule| self.current()?.span_of(rule)) {
            self.show_in_source(span.start);
        }
    }

    pub(super) fn show_in_source(&mut self, offset: usize) {
        if !matches!(self.mode, Mode::Editing) {
            let line = self.file.lines.line_of(offset);
            let view = self.view_mut(Pane::Rules);
            if !view.rows.contains(&line) {
                view.top = line.saturating_sub(2);
            }
            view.cursor = line;
        }
    }
}

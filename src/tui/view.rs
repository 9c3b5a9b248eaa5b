//! A read-only view of the state: what is selected, and what follows from that. Whatever draws gets
//! this and nothing else.

use super::analysis::{Analysis, Parsed};
use super::editor::Editor;
use super::list::{Look, Viewport};
use super::pane::Pane;
use super::prompt::Purpose;
use super::state::{InputMode, UiState};
use super::theme::Theme;
use crate::document::{Change, Notation, Objection, Removal, Witness};
use crate::explanation::{Conflict, Explanation, Finding, Member};
use crate::export::{Row, RowKind};
use crate::input::{Diagnostic, Edit, Syntax};
use crate::problem::Question;
use crate::proof::ROOT;
use crate::proof::{Attempt, NodeId, Technique};
use crate::prover::PinReport;
use crate::techniques::Step;
use crate::text::count;
use crate::trs::Rule;
use std::sync::Arc;
use std::time::Duration;

/// Shorter work would only make the status line flicker.
pub const NOTICEABLE: Duration = Duration::from_millis(200);

#[derive(Clone, Copy)]
pub struct View<'a> {
    pub state: &'a UiState,
    pub theme: &'a Theme,
}

impl<'a> View<'a> {
    pub fn of(state: &'a UiState) -> Self {
        Self {
            state,
            theme: &state.theme,
        }
    }

    pub fn cursor(self, pane: Pane) -> usize {
        self.state.cursors[pane]
    }

    /// The index of the selected item in the pane's list. Its cursor counts hidden ones too.
    pub fn position(self, pane: Pane) -> usize {
        let cursor = self.cursor(pane);
        match pane {
            Pane::Proof => self.state.tree.visible.partition_point(|&i| i < cursor),
            Pane::Rules if self.listed_rules().is_some() => self.state.rule_cursor,
            _ => cursor,
        }
    }

    /// The reading whose rules stand in the place of the source, if that is one for programs.
    pub fn listed_rules(self) -> Option<&'a Parsed> {
        let is_wanted =
            !self.state.shows_source && self.editor().is_none() && self.fault().is_none();
        let parsed = self.state.parsed.as_deref().filter(|_| is_wanted)?;
        Some(parsed).filter(|_| self.has_two_forms())
    }

    pub fn has_two_forms(self) -> bool {
        let system = self.state.parsed.as_ref().map(|parsed| &parsed.system);
        system.is_some_and(|it| {
            matches!(it.syntax, Syntax::Ari | Syntax::Xtc) && !it.rules.is_empty()
        })
    }

    pub fn notation(self) -> Notation {
        self.state
            .parsed
            .as_ref()
            .map(|parsed| parsed.notation)
            .unwrap_or_default()
    }

    /// The number of a pair with a blank after it, and nothing for a rule.
    pub fn label(self, rule: &Rule) -> String {
        let number = self
            .state
            .analysis
            .as_ref()
            .map(|it| it.outline.label(rule));
        number
            .filter(|it| !it.is_empty())
            .map(|it| it + " ")
            .unwrap_or_default()
    }

    /// Of the panes that share one place on a small screen, the one to show.
    pub fn companion(self) -> Pane {
        match self.state.focus == Pane::Proof && !self.tried().is_empty() {
            true => Pane::Precedence,
            false => self.state.companion,
        }
    }

    /// The rows of the table of attempts, which shows while their row in Proof is selected.
    pub fn tried(self) -> Vec<&'a Attempt> {
        let Some((analysis, row)) = self
            .selected()
            .filter(|(_, row)| row.kind == RowKind::Others)
        else {
            return Vec::new();
        };
        let attempts = &analysis.proof().nodes[row.node].attempts;
        let papers = attempts
            .iter()
            .filter(|attempt| attempt.technique == Technique::LPO);
        let others = analysis.outline.others(analysis.proof(), row.node);
        papers
            .chain(others.into_iter().map(|i| &attempts[i]))
            .collect()
    }

    pub fn attempt_in_table(self) -> Option<&'a Attempt> {
        self.tried().get(self.cursor(Pane::Precedence)).copied()
    }

    /// The pair or usable rule whose formula Encoding opens.
    pub fn encoded(self) -> Option<&'a Rule> {
        let (analysis, row) = self.selected().filter(|_| self.witness().is_none())?;
        let problem = &analysis.proof().nodes[row.node].problem;
        Technique::LPO
            .admits(problem, analysis.proof().input())
            .ok()?;
        let usable = self
            .state
            .selection
            .usable
            .as_ref()
            .filter(|_| self.state.last_list == Pane::Usable);
        let rule = usable.and_then(|rules| rules.get_index(self.cursor(Pane::Usable)));
        rule.or(self.listed_pairs().get(self.cursor(Pane::Pairs)))
    }

    pub fn viewport(self, pane: Pane) -> &'a Viewport {
        &self.state.viewports[pane]
    }

    /// For text with no cursor bar and no search in it.
    pub fn look(self) -> Look<'a> {
        Look {
            theme: self.theme,
            bar: None,
            search: "",
            ascii: self.state.ascii,
        }
    }

    /// Why the proof on screen is not about the file as it is.
    pub fn fault(self) -> Option<&'a Diagnostic> {
        self.state
            .file
            .fault
            .as_ref()
            .filter(|_| !self.state.file.is_dirty)
            .or(self.state.syntax_error.as_ref())
    }

    /// The reading of exactly the text on screen, whose spans can therefore be trusted.
    pub fn current(self) -> Option<&'a Parsed> {
        self.state
            .parsed
            .as_deref()
            .filter(|parsed| Arc::ptr_eq(&parsed.text, &self.state.file.text))
    }

    /// The warning to show: one on the line under the cursor of Rules, or else the first.
    pub fn warning(self) -> Option<&'a Diagnostic> {
        let warnings = &self.current()?.system.warnings;
        let is_here = |warning: &&Diagnostic| {
            self.state.focus == Pane::Rules
                && self.state.file.lines.line_of(warning.span.start) == self.cursor(Pane::Rules)
        };
        warnings.iter().find(is_here).or(warnings.first())
    }

    /// The edit that the error or warning on the status line proposes.
    pub fn fix(self) -> Option<&'a Edit> {
        self.fault().or(self.warning())?.fix.as_deref()
    }

    pub fn is_proving(self) -> bool {
        self.state.is_outdated
            || self
                .state
                .analysis
                .as_ref()
                .is_some_and(|analysis| !analysis.is_finished)
    }

    /// What the next keys are waiting for, once that has taken long enough to tell.
    pub fn preparing(self) -> Option<&'static str> {
        let (what, since) = self.state.preparing?;
        (since.elapsed() >= NOTICEABLE).then_some(what)
    }

    /// What makes the verdict hypothetical, if anything does. Pins do not: they only narrow the search.
    pub fn assumptions(self) -> Option<String> {
        let rules = self
            .state
            .parsed
            .iter()
            .filter(|_| !self.state.rules_off.is_empty())
            .flat_map(|parsed| &parsed.system.rules);
        let off = rules
            .filter(|rule| self.state.rules_off.contains(*rule))
            .count();
        (off > 0).then(|| format!("{} off", count(off, "rule")))
    }

    /// The editor, while it is open. It stays so under its own prompt.
    pub fn editor(self) -> Option<&'a Editor> {
        self.state
            .editor
            .as_ref()
            .filter(|_| match &self.state.mode {
                InputMode::Exploring => false,
                InputMode::Editing => true,
                InputMode::Prompting(prompt) => prompt.purpose == Purpose::Find,
            })
    }

    pub fn selected(self) -> Option<(&'a Analysis, &'a Row)> {
        let analysis = self.state.analysis.as_deref()?;
        Some((
            analysis,
            &analysis.outline.rows[*analysis.shown.get(self.cursor(Pane::Proof))?],
        ))
    }

    /// The row of the problem that a key acts on. A heading, and a row where a step of the user's
    /// stands already, mean the open problem below them. `None` if such a step has left none open
    /// anywhere.
    pub fn target(self) -> Option<&'a Row> {
        let (analysis, row) = self.selected()?;
        let (proof, outline) = (analysis.proof(), &analysis.outline);
        let is_users = |attempt: &Attempt| attempt.request.is_some() && attempt.has_result();
        let is_taken = proof.nodes[row.node].attempts.iter().any(is_users);
        let lies_below = |node: NodeId| {
            std::iter::successors(Some(node), |&id| proof.nodes[id].parent).any(|id| id == row.node)
        };
        let is_open =
            |other: &&Row| !other.is_aside && proof.decisive(other.node, &outline.states).is_none();
        let mut open = outline.rows.iter().filter(is_open);
        match open.clone().find(|other| lies_below(other.node)) {
            Some(below) if is_taken || row.kind == RowKind::Scc => Some(below),
            None if is_taken => open.next(),
            _ => Some(row),
        }
    }

    /// What the selected row is about. A disproof is about the input, wherever it was found.
    pub fn question(self) -> Option<&'a Question> {
        let (analysis, row) = self.selected()?;
        let node = row.disproof(analysis.proof()).map_or(row.node, |_| ROOT);
        Some(analysis.proof().nodes[node].problem.question())
    }

    pub fn step(self) -> Option<&'a dyn Step> {
        self.selected()
            .and_then(|(analysis, row)| row.step(analysis.proof()))
    }

    pub fn removal(self) -> Option<Removal<'a>> {
        self.step()?.change().removal()
    }

    pub fn witness(self) -> Option<Witness<'a>> {
        let (analysis, row) = self.selected()?;
        Some(row.disproof(analysis.proof())?.witness())
    }

    /// The selected DP problem, if the row shows the paper's processor giving up on it.
    pub fn failure(self) -> Option<NodeId> {
        let (analysis, row) = self.selected()?;
        let attempt = row.attempt(analysis.proof())?;
        attempt.is_lpo_failure().then_some(row.node)
    }

    /// The attempt of the selected row, if it has no result.
    pub fn failed_attempt(self) -> Option<&'a Attempt> {
        let (analysis, row) = self.selected()?;
        row.attempt(analysis.proof()).filter(|it| !it.has_result())
    }

    /// Why the selected attempt found no order or, on the system's row, why the pins are no LPO for it.
    pub fn objection(self) -> Option<&'a Objection> {
        let (analysis, row) = self.selected()?;
        match (&analysis.conclusion.pins, row.kind) {
            (Some(PinReport::Irrelevant(objection)), RowKind::System) if row.node == ROOT => {
                Some(objection)
            }
            _ => row.attempt(analysis.proof())?.objection.as_deref(),
        }
    }

    pub fn explanation(self) -> Option<&'a Explanation> {
        self.state.explanations.get(&self.failure()?)
    }

    /// The conflict of the pair under the cursor of Pairs.
    pub fn conflict(self) -> Option<&'a Conflict> {
        match self.explanation()?.findings.get(self.cursor(Pane::Pairs))? {
            Finding::Conflict(conflict) => Some(conflict),
            _ => None,
        }
    }

    pub fn member(self, rule: &Rule) -> Option<&'a Member> {
        self.conflict()?
            .members
            .iter()
            .find(|member| member.rule() == Some(rule))
    }

    /// Its index among the usable rules.
    pub fn first_rule_in_conflict(self) -> Option<usize> {
        let usable = self.state.selection.usable.as_ref()?;
        self.conflict()?
            .members
            .iter()
            .find_map(|member| usable.get_index_of(member.rule()?))
    }

    /// The pairs that the Pairs pane lists.
    pub fn listed_pairs(self) -> &'a [Rule] {
        let Some((analysis, row)) = self.selected() else {
            return &[];
        };
        match row
            .attempt(analysis.proof())
            .and_then(|attempt| attempt.applied())
        {
            Some((step, [child])) if matches!(step.change(), Change::Pairs(_)) => {
                analysis.pairs(*child)
            }
            _ => analysis.pairs(row.node),
        }
    }

    /// The pair or rule under the cursor of the focused pane.
    pub fn subject(self) -> Option<&'a Rule> {
        match (self.state.focus, self.witness()) {
            (Pane::Rules, _) if self.listed_rules().is_some() => self
                .listed_rules()?
                .system
                .rules
                .get(self.state.rule_cursor),
            (Pane::Rules, _) => self
                .current()?
                .rules_in(
                    self.state.file.lines.span(
                        &self.state.file.text,
                        self.cursor(Pane::Rules)
                            .min(self.state.file.lines.count() - 1),
                    ),
                )
                .first(),
            (Pane::Graph, _) => self
                .state
                .selection
                .graph
                .as_ref()?
                .pair(self.state.analysis.as_deref()?, self.cursor(Pane::Graph)),
            (_, Some(found)) => found
                .round
                .steps
                .get(self.cursor(Pane::Pairs))
                .map(|step| &step.rule),
            (Pane::Usable, _) if let Some(objection) = self.objection() => objection
                .assessments
                .get(self.cursor(Pane::Usable))
                .map(|each| &each.rule),
            (Pane::Pairs, _) => self.listed_pairs().get(self.cursor(Pane::Pairs)),
            (Pane::Usable, _)
                if let Some(Change::Rules(rules)) = self.step().map(|it| it.change()) =>
            {
                rules.get(self.cursor(Pane::Usable))
            }
            (Pane::Usable, _) => self
                .state
                .selection
                .usable
                .as_ref()?
                .get_index(self.cursor(Pane::Usable)),
            _ => None,
        }
    }
}

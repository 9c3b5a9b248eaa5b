//! A read-only view of the state: what is selected, and what follows from that. Code that draws
//! gets only this, so it cannot change the state.

use super::analysis::{Analysis, Parsed};
use super::editor::Editor;
use super::file::File;
use super::list::{Look, Viewport};
use super::place::Place;
use super::prompt::Purpose;
use super::state::{InputMode, UiState};
use super::theme::Theme;
use crate::diagnosis::{Blame, Repair};
use crate::document::{Change, Fork, Notation, Objection, Removal, Witness};
use crate::explanation::{Conflict, Explanation, Finding, Member};
use crate::export::{Row, RowKind};
use crate::input::{Diagnostic, Syntax};
use crate::inspection::{self, Inspection, Listing, Overlap};
use crate::problem::{Goal, Problem, Question, QuestionKind};
use crate::proof::{Attempt, NodeId, ROOT, Technique, Verdict};
use crate::prover::PinReport;
use crate::techniques::Step;
use crate::text::count;
use crate::trs::{OrderedMap, Rule, Term};
use std::sync::Arc;
use std::time::Duration;

/// The status line reports work only once it has taken this long, since it would flicker otherwise.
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

    pub fn file(self) -> &'a File {
        &self.state.file
    }

    /// The last text that could be read.
    pub fn parsed(self) -> Option<&'a Parsed> {
        self.state.parsed.as_deref()
    }

    pub fn analysis(self) -> Option<&'a Analysis> {
        self.state.analysis.as_deref()
    }

    pub fn cursor(self, place: Place) -> usize {
        self.state.cursors[place]
    }

    /// The index of the selected item in the pane's list. It differs from the cursor in Proof,
    /// whose cursor also counts folded rows, and in Rules, whose cursor is always a line of the
    /// source.
    pub fn position(self, place: Place) -> usize {
        let cursor = self.cursor(place);
        match place {
            Place::Proof => self.state.tree.visible.partition_point(|&i| i < cursor),
            Place::Rules if let Some(narrowed) = self.narrowed() => {
                let before = narrowed.partition_point(|_, &i| i < self.state.rule_cursor);
                before.min(narrowed.len().saturating_sub(1))
            }
            Place::Rules if self.listed_rules().is_some() => self.state.rule_cursor,
            _ => cursor,
        }
    }

    /// The parsed file, if Rules lists its rules instead of its source, which is in another notation.
    pub fn listed_rules(self) -> Option<&'a Parsed> {
        let is_wanted =
            !self.state.shows_source && self.editor().is_none() && self.fault().is_none();
        self.parsed().filter(|_| is_wanted && self.has_two_forms())
    }

    /// The blamed rules with their indices in the file, if Rules lists only those.
    pub fn narrowed(self) -> Option<&'a OrderedMap<Rule, usize>> {
        self.state.narrowed.as_ref()
    }

    /// Whether the items of Rules are the lines of the text, and not rules.
    pub fn shows_lines(self) -> bool {
        self.narrowed().is_none() && self.listed_rules().is_none()
    }

    pub fn blame(self) -> Option<&'a Blame> {
        self.state.diagnosis.as_ref()?.blame.as_ref()
    }

    pub fn repairs(self) -> &'a [Repair] {
        self.state.diagnosis.as_ref().map_or(&[], |it| &it.repairs)
    }

    /// Whether the view of the critical pairs stands in place of the proof.
    pub fn shows_overlaps(self) -> bool {
        self.state.inspected.is_shown
    }

    pub fn inspection(self) -> Option<&'a Inspection> {
        self.state.inspected.inspection.as_deref()
    }

    /// The critical pairs, if they are those of the rules that are being proved.
    pub fn current_listing(self) -> Option<&'a Listing> {
        let current = self
            .inspection()
            .filter(|_| self.state.inspected.is_current);
        current?.listing.as_ref().ok()
    }

    pub fn overlaps(self) -> &'a [Overlap] {
        self.inspection().map_or(&[], Inspection::overlaps)
    }

    /// The selected critical pair, while their view is shown.
    pub fn overlap(self) -> Option<&'a Overlap> {
        let selected = self.overlaps().get(self.cursor(Place::Overlaps));
        selected.filter(|_| self.shows_overlaps())
    }

    pub fn findings(self) -> &'a [inspection::Finding] {
        self.inspection().map_or(&[], |it| &it.findings)
    }

    /// The peak of the critical pair or fork on screen.
    pub fn peak(self) -> Option<&'a Term> {
        match self.shows_overlaps() {
            true => Some(&self.overlap()?.pair.peak),
            false => Some(self.fork()?.peak()),
        }
    }

    /// Whether `rule` is new since the last YES.
    pub fn is_new(self, rule: &Rule) -> bool {
        let since = self.state.since.as_ref();
        since.is_some_and(|since| since.new.contains(rule))
    }

    /// The rule that most likely broke the proof: a new one that is blamed, or else any that is either.
    pub fn culprit(self) -> Option<&'a Rule> {
        let blamed = self.blame().map_or(&[][..], |it| &it.rules);
        let new = self.state.since.as_ref().and_then(|it| it.new.first());
        let both = blamed.iter().find(|rule| self.is_new(rule));
        both.or(blamed.first()).or(new)
    }

    /// Whether the question leaves `rule` out.
    pub fn is_off(self, rule: &Rule) -> bool {
        self.state.rules_off.contains(rule)
            || self.narrowed().is_some_and(|it| !it.contains_key(rule))
    }

    /// Whether Rules can show the file both as it is written and as a list of rules.
    pub fn has_two_forms(self) -> bool {
        let system = self.parsed().map(|parsed| &parsed.system);
        system.is_some_and(|it| {
            (matches!(it.syntax, Syntax::Ari | Syntax::Xtc) || self.state.shown.is_some())
                && !it.rules.is_empty()
        })
    }

    pub fn notation(self) -> Notation {
        self.parsed().map(|it| it.notation).unwrap_or_default()
    }

    /// The number of a pair with a blank after it, and nothing for a rule.
    pub fn label(self, rule: &Rule) -> String {
        match self.analysis().map(|it| it.outline.label(rule)) {
            Some(number) if !number.is_empty() => number + " ",
            _ => String::new(),
        }
    }

    /// The place to show below Pairs on a small screen, which has room for only one.
    pub fn companion(self) -> Place {
        match self.state.focus == Place::Proof && !self.tried().is_empty() {
            true => Place::Reason,
            false => self.state.companion,
        }
    }

    /// The rows of the table of attempts, which shows while their row in Proof is selected.
    pub fn tried(self) -> Vec<&'a Attempt> {
        let Some((analysis, row)) = self.selected().filter(|it| it.1.kind == RowKind::Others)
        else {
            return Vec::new();
        };
        let attempts = &analysis.proof().nodes[row.node].attempts;
        let of_lpo = attempts.iter().filter(|it| it.technique == Technique::LPO);
        let others = analysis.outline.others(analysis.proof(), row.node);
        of_lpo.chain(others.iter().map(|&i| &attempts[i])).collect()
    }

    pub fn attempt_in_table(self) -> Option<&'a Attempt> {
        self.tried().get(self.cursor(Place::Reason)).copied()
    }

    /// The pair or usable rule whose formula Encoding opens.
    pub fn encoded(self) -> Option<&'a Rule> {
        let problem = self.problem().filter(|_| self.witness().is_none())?;
        let input = self.analysis()?.proof().input();
        Technique::LPO.admits(problem, input).ok()?;
        let usable = self.state.selection.usable.as_ref();
        let usable = usable.filter(|_| self.state.last_list == Place::Context);
        let rule = usable.and_then(|rules| rules.get_index(self.cursor(Place::Context)));
        rule.or(self.listed_pairs().get(self.cursor(Place::Pairs)))
    }

    pub fn viewport(self, place: Place) -> &'a Viewport {
        &self.state.viewports[place]
    }

    pub fn look(self) -> Look<'a> {
        Look::plain(self.theme, self.state.ascii)
    }

    /// Why the proof on screen is not about the file as it is.
    pub fn fault(self) -> Option<&'a Diagnostic> {
        let on_disk = self.file().fault.as_ref().filter(|_| !self.file().is_dirty);
        on_disk.or(self.state.syntax_error.as_ref())
    }

    /// The parsed file, if it was parsed from the very text on screen. Only then are its spans
    /// valid.
    pub fn current(self) -> Option<&'a Parsed> {
        self.parsed()
            .filter(|parsed| Arc::ptr_eq(&parsed.text, &self.file().text))
    }

    /// The warnings about the text on screen. In manual mode none gives a verdict away.
    pub fn warnings(self) -> impl Iterator<Item = &'a Diagnostic> + Clone {
        let may_give_answers = !self.state.settings.script.is_manual;
        let current = self.current().into_iter();
        current.flat_map(move |it| it.warnings(may_give_answers))
    }

    /// The warning to show: one on the line under the cursor of Rules, or else the first.
    pub fn warning(self) -> Option<&'a Diagnostic> {
        let mut warnings = self.warnings();
        let is_here = |warning: &&Diagnostic| {
            self.state.focus == Place::Rules
                && self.state.file.lines.line_of(warning.span.start) == self.cursor(Place::Rules)
        };
        warnings.clone().find(is_here).or(warnings.next())
    }

    /// The error or warning on the status line if it proposes a fix, or without one the first note.
    pub fn fix(self) -> Option<&'a Diagnostic> {
        let note = || self.current()?.system.notes.first();
        self.fault()
            .or(self.warning())
            .or_else(note)
            .filter(|it| !it.fix.is_empty())
    }

    pub fn is_proving(self) -> bool {
        self.state.is_outdated || self.analysis().is_some_and(|it| !it.is_finished)
    }

    /// The finished analysis, if the search has shown that every rewrite sequence ends and that was the question.
    pub fn termination_proof(self) -> Option<&'a Arc<Analysis>> {
        self.state.analysis.as_ref().filter(|it| {
            let input = it.proof().input();
            (input.goal(), input.kind()) == (Goal::Termination, QuestionKind::Full)
                && it.conclusion.verdict == Verdict::Yes
                && !it.settings.script.is_manual
                && !self.is_proving()
        })
    }

    /// The work that the next keys are waiting for, once it has taken long enough to be reported.
    pub fn preparing(self) -> Option<&'static str> {
        let (what, since) = self.state.preparing?;
        (since.elapsed() >= NOTICEABLE).then_some(what)
    }

    /// What makes the verdict hypothetical, if anything does. Pins do not: they only narrow the search.
    pub fn assumptions(self) -> Option<String> {
        (!self.state.rules_off.is_empty() || self.narrowed().is_some()).then_some(())?;
        let rules = self.parsed()?.system.rules.iter();
        let off = rules.filter(|rule| self.is_off(rule)).count();
        (off > 0).then(|| format!("{} off", count(off, "rule")))
    }

    /// The rules of the last readable text that are not switched off.
    pub fn rules_on(self) -> impl Iterator<Item = &'a Rule> {
        let rules = self.parsed().into_iter().flat_map(|it| &it.system.rules);
        rules.filter(move |rule| !self.is_off(rule))
    }

    /// The editor, while it is open. It counts as open while its Find prompt is shown.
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
        let analysis = self.analysis()?;
        let index = *analysis.shown.get(self.cursor(Place::Proof))?;
        Some((analysis, &analysis.outline.rows[index]))
    }

    pub fn problem(self) -> Option<&'a Problem> {
        let (analysis, row) = self.selected()?;
        Some(&analysis.proof().nodes[row.node].problem)
    }

    pub fn attempt(self) -> Option<&'a Attempt> {
        let (analysis, row) = self.selected()?;
        row.attempt(analysis.proof())
    }

    /// The problems that the selected step leaves.
    pub fn children(self) -> Option<&'a [NodeId]> {
        Some(self.attempt()?.applied()?.1)
    }

    /// The row of the problem that a key acts on. If the selected row is an SCC's heading, or the
    /// user has already made a step on it, that is the first open problem below it. `None` if such
    /// a step has left no open problem anywhere.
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

    /// The question of the selected row. For a disproof it is the input's, wherever that was found.
    pub fn question(self) -> Option<&'a Question> {
        let (analysis, row) = self.selected()?;
        let node = row.disproof(analysis.proof()).map_or(row.node, |_| ROOT);
        Some(analysis.proof().nodes[node].problem.question())
    }

    pub fn step(self) -> Option<&'a dyn Step> {
        Some(self.attempt()?.applied()?.0)
    }

    pub fn change(self) -> Option<Change<'a>> {
        Some(self.step()?.change())
    }

    pub fn removal(self) -> Option<Removal<'a>> {
        self.change()?.removal()
    }

    pub fn witness(self) -> Option<Witness<'a>> {
        self.attempt()?.disproof()?.witness()
    }

    pub fn fork(self) -> Option<Fork<'a>> {
        self.attempt()?.disproof()?.fork()
    }

    /// Whether the selected row asks about confluence, and so has no dependency pairs and no order.
    pub fn is_about_confluence(self) -> bool {
        let goal = self.problem().map(|it| it.question().goal());
        goal.is_some_and(|it| it.includes_confluence()) && self.witness().is_none()
    }

    /// The selected DP problem, if the selected row is a failed search for an LPO.
    pub fn failure(self) -> Option<NodeId> {
        let (_, row) = self.selected()?;
        self.attempt()?.is_lpo_failure().then_some(row.node)
    }

    /// The attempt of the selected row, if it has no result.
    pub fn failed_attempt(self) -> Option<&'a Attempt> {
        self.attempt().filter(|it| !it.has_result())
    }

    /// Why the selected attempt found no order or, on the first row, why no LPO with the user's
    /// pins orients the whole system.
    pub fn objection(self) -> Option<&'a Objection> {
        let (analysis, row) = self.selected()?;
        match (&analysis.conclusion.pins, row.kind) {
            (Some(PinReport::Irrelevant(objection)), RowKind::System) if row.node == ROOT => {
                Some(objection)
            }
            _ => self.attempt()?.objection.as_deref(),
        }
    }

    pub fn explanation(self) -> Option<&'a Explanation> {
        self.state.explanations.get(&self.failure()?)
    }

    /// The conflict of the pair under the cursor of Pairs.
    pub fn conflict(self) -> Option<&'a Conflict> {
        match self
            .explanation()?
            .findings
            .get(self.cursor(Place::Pairs))?
        {
            Finding::Conflict(conflict) => Some(conflict),
            _ => None,
        }
    }

    /// `rule` as a member of the selected conflict.
    pub fn member(self, rule: &Rule) -> Option<&'a Member> {
        let mut members = self.conflict()?.members.iter();
        members.find(|member| member.rule() == Some(rule))
    }

    /// The pairs that the Pairs pane lists.
    pub fn listed_pairs(self) -> &'a [Rule] {
        let Some((analysis, row)) = self.selected() else {
            return &[];
        };
        match self.children() {
            Some([child]) if matches!(self.change(), Some(Change::Pairs(_))) => {
                analysis.pairs(*child)
            }
            _ => analysis.pairs(row.node),
        }
    }
}

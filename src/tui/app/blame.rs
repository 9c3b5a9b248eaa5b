//! Starts the search for the rules to blame, narrows the view to them, and applies a way out.

use super::App;
use crate::diagnosis::{self, Case, Known, Since};
use crate::document::Printer;
use crate::problem::{Goal, Question, RewriteStrategy};
use crate::proof::Verdict;
use crate::prover::Settings;
use crate::trs::{OrderedMap, Rule, Set};
use crate::tui::analysis::{Analysis, Bookmark};
use crate::tui::diagnosis::{Diagnosis, Progress};
use crate::tui::place::Place;
use crate::tui::view::NOTICEABLE;
use std::sync::Arc;
use std::time::Duration;

/// A search without an answer may go on until the time limit, so the diagnosis starts beside it after this
/// time. Nearly all answers come sooner, and have the processor to themselves.
const PATIENCE: Duration = Duration::from_secs(1);

/// While the user types, the diagnosis waits this long. A rule that is half typed then neither moves the panes
/// nor holds up the next key.
const TYPING_PAUSE: Duration = Duration::from_millis(200);

/// What a verdict depends on beside the text. The user's steps and the time limit are left out, since they do
/// not change what is to blame.
#[derive(PartialEq)]
struct Asked {
    settings: Settings,
    goal: Option<Goal>,
    strategy: RewriteStrategy,
    rules_off: Set<Rule>,
}

#[derive(Default)]
pub struct Blaming {
    /// The last question that got YES with all its rules on.
    last_yes: Option<(Arc<Question>, Asked)>,
    /// What the diagnosis is about.
    asked: Option<Asked>,
    /// The user has selected a row of the proof since the rules last changed.
    pub has_chosen_row: bool,
    /// The diagnosis started from a disproof.
    has_disproof: bool,
    /// The finished proof about all rules, while the view is narrowed.
    wide: Option<Arc<Analysis>>,
}

impl App {
    fn asked(&self) -> Asked {
        let mut settings = self.state.settings.clone();
        settings.script.requests.clear();
        Asked {
            settings,
            goal: self.view().parsed().map(|it| it.system.goal),
            strategy: self.state.strategy,
            rules_off: self.state.rules_off.clone(),
        }
    }

    fn is_asked_alike(&self) -> bool {
        let asked = self.blaming.asked.as_ref();
        asked.is_some_and(|asked| *asked == self.asked())
    }

    /// Drops the diagnosis. Returns whether the view was narrowed, in which case all rules must be proved again.
    pub(super) fn forget_diagnosis(&mut self) -> bool {
        self.background.diagnosing.cancel();
        (self.state.diagnosis, self.state.cursors[Place::Ways]) = (None, 0);
        (self.blaming.asked, self.blaming.wide) = (None, None);
        if self.state.focus == Place::Ways {
            self.state.focus = Place::Proof;
        }
        let was_narrowed = self.state.narrowed.take().is_some();
        self.last_finished.take_if(|_| was_narrowed);
        was_narrowed
    }

    /// Before a new search. In the narrowed view, the user may try other settings on the blamed rules.
    pub(super) fn review_diagnosis(&mut self) {
        let has_same_strategy = |asked: &Asked| asked.strategy == self.state.strategy;
        match self.state.narrowed {
            Some(_) if self.blaming.asked.as_ref().is_some_and(has_same_strategy) => {}
            None if self.is_asked_alike() => {}
            _ => {
                self.forget_diagnosis();
                self.state.since = None;
            }
        }
    }

    /// Follows the search: notes a YES, and otherwise says what has changed and starts the diagnosis.
    pub(super) fn follow_verdict(&mut self) {
        let state = &self.state;
        let is_current = !state.is_outdated && state.narrowed.is_none();
        let Some(analysis) = state.analysis.clone().filter(|_| is_current) else {
            return;
        };
        let (input, elapsed) = (analysis.proof().input(), state.search_time.0.elapsed());
        if analysis.conclusion.verdict == Verdict::Yes {
            if self.view().assumptions().is_none() {
                let rules = input.trs.rules().len();
                let proved = (input.clone(), self.asked());
                let older = self.blaming.last_yes.replace(proved);
                self.background.discard(rules, older);
            }
            self.forget_diagnosis();
            self.state.since = None;
            return;
        }
        if self.is_reading {
            return;
        }
        self.note_changes(&analysis);
        let disproof = diagnosis::disproof_of(&analysis.conclusion);
        let has_loop = self.view().blame().is_some_and(|it| it.disproof.is_some());
        let is_due = match &self.state.diagnosis {
            _ if analysis.is_stopped || self.state.settings.script.is_manual => false,
            // Rules can be confluent although a part of them is not, so an open question blames none by itself.
            None if disproof.is_none() && input.goal() == Goal::Confluence => false,
            Some(_) => disproof.is_some() && !has_loop && !self.blaming.has_disproof,
            None => analysis.is_finished || elapsed >= PATIENCE,
        };
        if is_due {
            let proved = self.last_yes();
            self.diagnose(Known { disproof, proved });
        }
    }

    /// Finds what has changed since the last YES, once `analysis` has failed or has taken a while.
    fn note_changes(&mut self, analysis: &Analysis) {
        let is_late = analysis.is_finished || self.state.search_time.0.elapsed() >= NOTICEABLE;
        let has_failed = is_late && analysis.conclusion.verdict != Verdict::Yes;
        if has_failed && self.state.since.is_none() && self.view().assumptions().is_none() {
            let (proved, now) = (self.last_yes(), analysis.proof().input());
            self.state.since = proved.and_then(|proved| Since::new(&proved, now));
        }
    }

    /// The row that the cursor of Proof should look for in `analysis`. After an edit has broken the proof, the
    /// failure goes before a row that the user chose earlier. That row is selected again with the next YES.
    pub(super) fn wanted_row(&mut self, analysis: &Analysis) -> Option<Bookmark> {
        self.note_changes(analysis);
        let is_broken = self.state.since.is_some() && analysis.conclusion.verdict != Verdict::Yes;
        let is_kept = !is_broken || self.blaming.has_chosen_row;
        self.bookmark.clone().filter(|_| is_kept)
    }

    /// One long attempt sends no progress, so the clock must start the diagnosis.
    pub(super) fn follow_slow_search(&mut self) {
        if self.view().is_proving() && self.state.diagnosis.is_none() {
            self.follow_verdict();
        }
    }

    pub(super) fn stop_diagnosis(&mut self) {
        if self
            .state
            .diagnosis
            .as_ref()
            .is_some_and(|it| it.is_complete.is_none())
        {
            self.background.diagnosing.stop();
            self.tell("Stopped; r starts again");
        }
    }

    /// A YES under other settings says nothing about what an edit has done.
    fn last_yes(&self) -> Option<Arc<Question>> {
        let ((question, then), now) = (self.blaming.last_yes.as_ref()?, self.asked());
        (then.settings == now.settings && (then.goal, then.strategy) == (now.goal, now.strategy))
            .then(|| question.clone())
    }

    fn diagnose(&mut self, known: Known) {
        let is_current = self.view().current().is_some() && self.view().fault().is_none();
        let Some(parsed) = self.state.parsed.clone().filter(|_| is_current) else {
            return;
        };
        self.forget_diagnosis();
        self.blaming.asked = Some(self.asked());
        let Asked {
            settings,
            strategy,
            rules_off,
            ..
        } = self.asked();
        let reading = self.reading();
        let ask = move || Case {
            text: parsed.text.clone(),
            reading,
            system: parsed.system.clone(),
            strategy,
            rules_off,
        };
        let recent = self.state.since.iter().flat_map(|it| &it.new).cloned();
        self.blaming.has_disproof = known.disproof.is_some();
        let pause = self
            .view()
            .editor()
            .map_or(Duration::ZERO, |_| TYPING_PAUSE);
        self.background
            .diagnose(pause, ask, settings, known, recent.collect());
        self.state.diagnosis = Some(Diagnosis::default());
    }

    pub(super) fn on_diagnosed(&mut self, progress: Progress) {
        let is_blame = matches!(progress, Progress::Blamed(_) | Progress::Cleared);
        let Some(diagnosis) = &mut self.state.diagnosis else {
            return;
        };
        diagnosis.record(progress);
        if !is_blame {
            return;
        }
        if self.view().blame().is_none() && self.state.focus == Place::Ways {
            self.focus_on(Place::Proof);
        }
        match (&self.state.narrowed, self.blamed_rules()) {
            (None, _) => self.lead_with_culprit(),
            (Some(_), None) => self.widen(),
            (Some(old), Some(new)) if *old != new => self.narrow_to(new),
            _ => {}
        }
    }

    /// Scrolls Rules to the rule that most likely broke the proof, and selects its pair, unless the user is
    /// moving about in those panes.
    pub(super) fn lead_with_culprit(&mut self) {
        let view = self.view();
        let Some(rule) = view.culprit().filter(|_| view.state.focus == Place::Proof) else {
            return;
        };
        let is_its_pair = |pair| view.analysis().is_some_and(|it| it.origin(pair) == rule);
        let pair = view.listed_pairs().iter().position(is_its_pair);
        let pair = pair.filter(|_| view.is_new(rule) && view.failure().is_some());
        let start = view.current().and_then(|it| Some(it.span_of(rule)?.start));
        self.state.cursors[Place::Pairs] = pair.unwrap_or(self.state.cursors[Place::Pairs]);
        if let Some(start) = start {
            self.show_in_source(start);
        }
    }

    /// Each with the index of its first copy, in the order of the file.
    fn blamed_rules(&self) -> Option<OrderedMap<Rule, usize>> {
        let mut blamed: Set<&Rule> = self.view().blame()?.rules.iter().collect();
        let rules = self.view().parsed()?.system.rules.iter().zip(0..);
        let firsts = rules.filter(|(rule, _)| blamed.remove(rule));
        Some(firsts.map(|(rule, i)| (rule.clone(), i)).collect())
    }

    /// Whether confluence is open, and the user has not yet asked for fewer rules on which it stays open.
    fn awaits_request(&self) -> bool {
        let (state, view) = (&self.state, self.view());
        let is_open = view
            .analysis()
            .is_some_and(|it| it.conclusion.verdict == Verdict::Maybe);
        is_open
            && state.goal == Goal::Confluence
            && state.diagnosis.is_none()
            && !state.settings.script.is_manual
    }

    /// Why no rules are blamed.
    pub(super) fn lack_of_blame(&self) -> &'static str {
        let view = self.view();
        let verdict = view.analysis().map(|it| it.conclusion.verdict);
        match self.state.diagnosis.as_ref().map(|it| it.is_complete) {
            _ if view.fault().is_some() => "No rule is blamed while the text has an error",
            _ if self.state.settings.script.is_manual => "No rule is blamed in manual mode",
            _ if self.awaits_request() => {
                "No fork was found; w looks for fewer rules without an answer"
            }
            Some(Some(true)) => "No rule is to blame: another search gives YES for these rules",
            Some(Some(false)) => "The search for the rules to blame did not finish; r starts again",
            None if !view.is_proving() && verdict == Some(Verdict::Yes) => {
                "The proof holds, so no rule is to blame"
            }
            None if !view.is_proving() => "The search was stopped; r starts again",
            _ => "Still looking for the rules to blame",
        }
    }

    pub(super) fn toggle_narrowing(&mut self) {
        if self.state.narrowed.is_some() {
            return self.widen();
        }
        let Some(rules) = self.blamed_rules() else {
            if self.awaits_request() {
                self.diagnose(Known::default());
            }
            return self.tell(self.lack_of_blame());
        };
        let is_finished = !self.view().is_proving();
        self.blaming.wide = self.state.analysis.clone().filter(|_| is_finished);
        self.narrow_to(rules);
        self.focus_on(Place::Ways);
    }

    fn narrow_to(&mut self, rules: OrderedMap<Rule, usize>) {
        self.state.narrowed = Some(rules);
        self.state.viewports[Place::Rules].top = 0;
        (self.bookmark, self.last_finished) = (None, None);
        self.prove();
    }

    /// Goes back to all rules. Their proof is searched for again only if the user has changed something.
    pub(super) fn widen(&mut self) {
        if self.state.narrowed.take().is_none() {
            return;
        }
        (self.bookmark, self.last_finished) = (None, None);
        self.focus_on(Place::Proof);
        let is_valid = |it: &Arc<Analysis>| it.settings == self.state.settings;
        let wide = self.blaming.wide.clone().filter(is_valid);
        self.blaming.wide = None;
        match wide.filter(|_| self.is_asked_alike()) {
            Some(wide) => {
                self.background.proving.cancel();
                self.stop_explaining();
                self.forget_inspection();
                self.state.is_outdated = true;
                self.on_analysed(wide);
            }
            None => self.prove(),
        }
    }

    /// The editor shows the whole text, from the blamed rule that was selected.
    pub(super) fn leave_narrowing_at_rule(&mut self) {
        let view = self.view();
        let selected = view
            .narrowed()
            .and_then(|it| it.get_index(view.position(Place::Rules)));
        let span = selected.and_then(|(_, &i)| view.current()?.system.spans.get(i));
        if let Some(start) = span.map(|span| span.start) {
            self.widen();
            self.show_in_source(start);
        }
    }

    /// Makes the way out with this index, as one edit.
    pub(super) fn repair(&mut self, index: usize) {
        let view = self.view();
        let (Some(repair), Some(parsed)) = (view.repairs().get(index), view.current()) else {
            return self.tell("There is no way out to apply");
        };
        let action = Printer::new(parsed.notation).say(&repair.action(parsed.numbering()));
        let (text, old) = (repair.text.clone(), parsed.text.bytes());
        let same = old.zip(text.bytes()).take_while(|(a, b)| a == b).count();
        self.widen();
        self.ensure_editor();
        self.edit(|editor| {
            editor.adopt(&text);
            editor.field.jump(text.floor_char_boundary(same));
        });
        self.follow_source();
        self.tell(format!("Done: {action}; u undoes it"));
    }
}

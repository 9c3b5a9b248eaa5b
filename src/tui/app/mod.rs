//! What keys, the disk and the background do to the explorer's state.

mod blame;
mod editing;
mod errands;
mod evidence;
mod exporting;
mod formula;
mod goal;
mod input;
mod inspecting;
mod menu;
mod navigation;
mod own;
mod saving;
mod script;
mod selection;
mod steering;
mod what_if;

use super::analysis::{Analysis, Bookmark, Parsed};
use super::background::Background;
use super::file::{File, Rescue};
use super::highlight::Highlighter;
use super::launch::Launch;
use super::message::Message;
use super::place::Place;
use super::state::{InputMode, Overlay, Selection, Topic, Tree, UiState};
use super::theme::Theme;
use super::view::View;
use super::{changes, screen};
use crate::input::{Diagnostic, Reading, Syntax};
use crate::problem::{Question, RewriteStrategy};
use crate::trs::{Map, Set};
use blame::Blaming;
use errands::Errands;
use ratatui::Frame;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::Instant;

/// What only the terminal, or another screen, can do.
#[derive(Debug, PartialEq)]
pub enum Effect {
    Quit,
    /// Closes the file, and shows the list of files.
    List,
    /// Opens the rewriting screen over the explorer.
    Rewrite,
    Suspend,
    Mouse(bool),
    Copy(String),
    OpenEditor(PathBuf, usize),
}

pub struct App {
    pub state: UiState,
    pub is_reading: bool,
    /// The critical pairs, or whether they make the rules convergent, are being worked out.
    pub is_inspecting: bool,
    background: Background,
    errands: Errands,
    keeping: script::Keeping,
    typing: own::Typing,
    blaming: Blaming,
    /// Counts the changes of the selected row, so that details computed for an earlier row are
    /// discarded.
    selections: usize,
    /// Ctrl-S was pressed during a save.
    saves_again: bool,
    ignore_goal: bool,
    /// Pins from the command line. They can be parsed only once the system's symbols are known.
    unresolved_pins: Vec<String>,
    /// The line from the command line. It is selected after the first proof, which moves the
    /// cursors.
    first_line: Option<usize>,
    last_finished: Option<Arc<Analysis>>,
    /// The row that the user last chose.
    bookmark: Option<Bookmark>,
    mouse: bool,
    effects: Vec<Effect>,
}

impl App {
    pub fn new(launch: Launch, theme: Theme, messages: Sender<Message>) -> Self {
        let keeping = script::Keeping::new(launch.script_path());
        let file = File::open(launch.path, launch.piped);
        let notice = file.greeting().map(Ok);
        for rescue in [&file.rescue, keeping.rescue()] {
            let wake = messages.clone();
            rescue.keep_draft(move || drop(wake.send(Message::Wake)));
        }
        let state = UiState {
            file,
            came_from_list: false,
            editor: None,
            parsed: None,
            syntax_error: None,
            settings: launch.settings,
            strategy: launch.strategy,
            goal: launch.goal,
            rules_off: Set::default(),
            has_unsaved_steps: false,
            script_fault: None,
            analysis: None,
            is_outdated: false,
            search_time: (Instant::now(), launch.timeout),
            tree: Tree::default(),
            shows_source: false,
            shown: launch.shown,
            rule_cursor: 0,
            last_list: Place::Pairs,
            explanations: Map::default(),
            explaining: None,
            since: None,
            diagnosis: None,
            narrowed: None,
            inspected: Default::default(),
            selection: Selection::default(),
            cursors: Default::default(),
            viewports: Default::default(),
            focus: Place::Proof,
            companion: Place::Reason,
            zoomed: false,
            mode: InputMode::Exploring,
            dialog: None,
            export: Default::default(),
            overlay: None,
            search: String::new(),
            preparing: None,
            notice,
            last_change: String::new(),
            theme,
            highlighter: Highlighter::new(),
            ascii: launch.ascii,
        };
        let mut app = Self {
            state,
            is_reading: false,
            is_inspecting: false,
            background: Background::new(messages, launch.timeout),
            errands: Errands::default(),
            keeping,
            typing: Default::default(),
            blaming: Blaming::default(),
            selections: 0,
            saves_again: false,
            ignore_goal: launch.ignore_goal,
            unresolved_pins: launch.pins,
            first_line: launch.line,
            last_finished: None,
            bookmark: None,
            mouse: launch.mouse,
            effects: Vec::new(),
        };
        app.read();
        app.offer_leftover();
        app
    }

    /// Those of the text and of the script.
    pub fn rescues(&self) -> [Rescue; 2] {
        [&self.state.file.rescue, self.keeping.rescue()].map(Rescue::clone)
    }

    pub fn view(&self) -> View<'_> {
        View::of(&self.state)
    }

    /// Shows `text` on the status line until the next key.
    fn tell(&mut self, text: impl Into<String>) {
        self.state.notice = Some(Ok(text.into()));
    }

    /// Shows `why` on the status line as an error, until the next key.
    fn refuse(&mut self, why: impl Into<String>) {
        self.state.notice = Some(Err(why.into()));
    }

    fn open(&mut self, topic: Topic) {
        self.state.overlay = Some(Overlay::new(topic));
    }

    /// Draws a frame, and remembers where things went for the mouse and for scrolling.
    pub fn draw(&mut self, frame: &mut Frame) {
        let drawn = screen::draw(self.view(), frame);
        self.state.viewports = drawn.panes;
        if let Some(overlay) = &mut self.state.overlay {
            overlay.viewport = drawn.overlay;
        }
    }

    pub fn handle(&mut self, message: Message) -> Vec<Effect> {
        if let Some(overlay) = &self.state.overlay
            && !matches!(message, Message::Input(_) | Message::Tick)
        {
            overlay.lines.take();
        }
        let (work, state) = (&self.background, &mut self.state);
        let explanation = state
            .explaining
            .and_then(|it| state.explanations.get_mut(&it));
        match (message, explanation) {
            (Message::Input(batch), _) => self.input(batch),
            (Message::Disk, _) => self.reload(),
            (Message::Wake, _) => self.collect_errands(),
            (Message::Parsed(n, result), _) if n == work.reading.generation => {
                self.on_parsed(result)
            }
            (Message::Analysed(n, analysis), _) if n == work.proving.generation => {
                self.on_analysed(analysis)
            }
            (Message::Found(n, finding), Some(explanation)) if n == work.explaining.generation => {
                explanation.findings.push(finding)
            }
            (Message::Explained(n, others), Some(explanation))
                if n == work.explaining.generation =>
            {
                explanation.alternatives = others;
                state.explaining = None;
            }
            (Message::Diagnosed(n, progress), _) if n == work.diagnosing.generation => {
                self.on_diagnosed(progress)
            }
            (Message::Inspected(n, inspection), _) if n == work.inspecting.generation => {
                self.on_inspected(inspection)
            }
            (Message::Converged(n, holds), _) if n == work.converging.generation => {
                (state.inspected.is_convergent, self.is_inspecting) = (holds, false)
            }
            (Message::Tick, _) => self.follow_slow_search(),
            _ => {}
        }
        std::mem::take(&mut self.effects)
    }

    fn reading(&self) -> Reading {
        Reading {
            hint: self.state.file.path.as_deref().and_then(Syntax::of_path),
            ignore_goal: self.ignore_goal,
            goal: self.state.goal,
        }
    }

    fn read(&mut self) {
        self.is_reading = true;
        // Each way out is a whole text, so none outlasts an edit.
        if self.forget_diagnosis() {
            self.prove();
        }
        let (file, reading) = (&self.state.file, self.reading());
        self.background.read(
            file.text.clone(),
            reading,
            file.encoding_is_guessed(),
            self.state.shown,
        );
    }

    fn on_parsed(&mut self, result: Result<Box<Parsed>, Diagnostic>) {
        self.is_reading = false;
        self.clamp_cursor(Place::Rules);
        let strategy = self.state.strategy;
        let result = result.and_then(|parsed| match parsed.system.admit(strategy) {
            Ok(()) => Ok(parsed),
            Err(fault) => {
                let is_outermost = strategy == RewriteStrategy::Outermost;
                let key = if is_outermost { 'I' } else { 'i' };
                Err(fault.help(format!("{key} goes back to the file's own strategy")))
            }
        });
        self.state.syntax_error = result.as_ref().err().cloned();
        let parsed = match result {
            Ok(parsed) => parsed,
            Err(fault) => {
                self.first_line = None;
                return self.show_in_source(fault.span.start);
            }
        };
        // The proof carries the notation, so a new one needs a new proof, which the cache makes quick.
        let asks_the_same = |old: &Parsed| {
            old.system.rules == parsed.system.rules
                && old.frame == parsed.frame
                && old.notation == parsed.notation
        };
        let is_same = self.state.parsed.as_deref().is_some_and(asks_the_same);
        let rules = parsed.system.rules.len();
        self.state.rule_cursor = self.state.rule_cursor.min(rules.saturating_sub(1));
        self.background
            .discard(rules, self.state.parsed.replace(parsed.into()));
        self.resolve_pins();
        if self.state.settings.direct
            && let Err(why) = self.admit(&self.state.settings)
        {
            self.state.settings.direct = false;
            self.refuse(format!("No direct proof: {why}"));
        }
        if !self.follow_rules() && is_same {
            self.state.last_change = "The rules are unchanged".into();
            self.reveal_marks();
            self.follow_verdict();
        } else {
            (self.state.since, self.blaming.has_chosen_row) = (None, false);
            self.prove();
        }
    }

    /// The result is called off the interface's thread, because indexing many rules takes a while.
    fn ask(&self) -> Option<impl FnOnce() -> Arc<Question> + Send + use<>> {
        let (parsed, strategy) = (self.state.parsed.clone()?, self.state.strategy);
        // After a change of goal, the text is first read again.
        (parsed.system.goal.name() == self.state.goal.name() || !self.is_reading).then_some(())?;
        let rules: Vec<_> = self.view().rules_on().cloned().collect();
        Some(move || parsed.system.question_about(rules, strategy))
    }

    fn prove(&mut self) {
        self.note_unsaved_steps();
        self.review_diagnosis();
        let Some(ask) = self.ask() else { return };
        self.background.prove(ask, self.state.settings.clone());
        self.forget_inspection();
        self.state.is_outdated = true;
        self.state.search_time = (Instant::now(), self.background.timeout);
        self.stop_explaining();
    }

    fn on_analysed(&mut self, analysis: Arc<Analysis>) {
        if std::mem::take(&mut self.state.is_outdated) {
            self.state.explanations.clear();
            self.state.selection = Selection::default();
            self.state.tree = Tree::default();
            // A formula holds the model of the proof that it was opened in.
            self.state.overlay.take_if(|overlay| match &overlay.topic {
                Topic::Menu(menu) => menu.has_steps(),
                topic => matches!(topic, Topic::Formula(_) | Topic::Evidence(_)),
            });
        }
        let mut before = None;
        if analysis.is_finished {
            let goal = |it: &Analysis| it.proof().input().goal().name();
            before = self.last_finished.replace(analysis.clone());
            before.take_if(|before| goal(before) != goal(&analysis));
            self.state.last_change = before
                .as_ref()
                .map(|before| changes::describe(before, &analysis))
                .unwrap_or_default();
            // A notice takes the whole status line, so the changed verdict is appended to it.
            let verdict = analysis.conclusion.verdict;
            if let Some(Ok(notice) | Err(notice)) = &mut self.state.notice
                && before
                    .as_ref()
                    .is_some_and(|it| it.conclusion.verdict != verdict)
            {
                *notice = format!("{notice}. {}", self.state.last_change);
            }
        }
        self.check_script(&analysis);
        let wanted = self.wanted_row(&analysis);
        let index = match &wanted {
            Some(mark) => analysis.find(mark),
            None => analysis.most_interesting(),
        };
        self.state.cursors[Place::Proof] = index;
        self.state.tree.reveal(&analysis.outline.rows, index);
        let rules = analysis.proof().input().trs.rules().len();
        self.background
            .discard(rules, (before, self.state.analysis.replace(analysis)));
        self.follow_selection();
        self.clamp_cursor(Place::Pairs);
        self.clamp_cursor(Place::Context);
        self.clamp_cursor(Place::Reason);
        if let Some(line) = self.first_line.take() {
            self.go_to_line(line);
        }
        self.follow_verdict();
        self.follow_termination();
        if wanted.is_none() {
            self.lead_with_culprit();
        }
    }
}

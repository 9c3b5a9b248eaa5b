//! The explorer's state, and what events from the disk and the background do to it.

mod editing;
mod exporting;
mod input;
mod navigation;
mod selection;
mod what_if;

pub use selection::Selection;

use super::analysis::{Analysis, Bookmark, Parsed};
use super::background::Background;
use super::editor::Editor;
use super::file::File;
use super::highlight::Highlighter;
use super::list::Viewport;
use super::overlay::Overlay;
use super::panes::Pane;
use super::prompt::Prompt;
use super::theme::Theme;
use super::{Launch, changes};
use crate::input::{Diagnostic, Syntax};
use crate::proof::NodeId;
use crate::prover::{Alternative, Explanation, Finding, Settings};
use crate::trs::{Map, Rule, Set};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::Sender;

/// Numbers are generations.
pub enum Event {
    Input(Vec<crossterm::event::Event>),
    Disk,
    Parsed(usize, Result<Box<Parsed>, Diagnostic>),
    Analysed(usize, Arc<Analysis>),
    Found(usize, Finding),
    Explained(usize, Vec<Alternative>),
    Done(Result<String, String>),
}

/// What only the terminal can do.
#[derive(Debug, PartialEq)]
pub enum Effect {
    Quit,
    Suspend,
    Mouse(bool),
    Copy(String),
    OpenEditor(PathBuf, usize),
}

pub enum Mode {
    Exploring,
    Editing,
    Prompting(Box<Prompt>),
}

/// A question that takes one key to answer, whatever the mode.
pub enum Question {
    Quit,
    Conflict,
    Format,
    Overwrite(crate::export::Format, PathBuf),
}

pub struct App {
    pub file: File,
    pub editor: Option<Editor>,
    /// The last text that could be read, and why the current one cannot.
    pub parsed: Option<Box<Parsed>>,
    pub syntax_error: Option<Diagnostic>,

    pub settings: Settings,
    pub innermost: bool,
    pub rules_off: Set<Rule>,
    /// From the command line, waiting for a system to refer to.
    unresolved_pins: Vec<String>,

    pub background: Background,
    pub analysis: Option<Arc<Analysis>>,
    /// The analysis belongs to an older question than the one being proved.
    pub is_outdated: bool,
    pub is_reading: bool,
    last_finished: Option<Arc<Analysis>>,
    pub explanations: Map<NodeId, Explanation>,
    pub explaining: Option<NodeId>,

    pub selection: Selection,
    /// The row that the user last chose.
    bookmark: Option<Bookmark>,
    pub views: [Viewport; 7],
    pub focus: Pane,
    /// Of the panes that share one place on a small screen, the one shown.
    pub companion: Pane,
    pub zoomed: bool,
    pub mode: Mode,
    pub question: Option<Question>,
    pub overlay: Option<Overlay>,
    pub search: String,
    /// Shown until the next key.
    pub notice: Option<Result<String, String>>,
    pub last_change: String,

    pub theme: Theme,
    pub highlighter: Highlighter,
    pub ascii: bool,
    pub mouse: bool,
    effects: Vec<Effect>,
}

impl App {
    pub fn new(launch: Launch, theme: Theme, events: Sender<Event>) -> Self {
        let file = File::open(launch.path, launch.piped);
        let notice = file.rescue.existing().map(|path| {
            Ok(format!(
                "Text from an earlier run was kept in {}",
                path.display()
            ))
        });
        let mut app = Self {
            file,
            editor: None,
            parsed: None,
            syntax_error: None,
            settings: launch.settings,
            innermost: launch.innermost,
            rules_off: Set::default(),
            unresolved_pins: launch.pins,
            background: Background::new(events, launch.timeout),
            analysis: None,
            is_outdated: false,
            is_reading: false,
            last_finished: None,
            explanations: Map::default(),
            explaining: None,
            selection: Selection::default(),
            bookmark: None,
            views: Default::default(),
            focus: Pane::Proof,
            companion: Pane::Precedence,
            zoomed: false,
            mode: Mode::Exploring,
            question: None,
            overlay: None,
            search: String::new(),
            notice,
            last_change: String::new(),
            theme,
            highlighter: Highlighter::new(),
            ascii: launch.ascii,
            mouse: launch.mouse,
            effects: Vec::new(),
        };
        app.read();
        app
    }

    pub fn handle(&mut self, event: Event) -> Vec<Effect> {
        let Background {
            reading,
            proving,
            explaining,
            ..
        } = &self.background;
        let explanation = self
            .explaining
            .and_then(|node| self.explanations.get_mut(&node));
        match (event, explanation) {
            (Event::Input(batch), _) => self.input(batch),
            (Event::Disk, _) => drop(self.reload()),
            (Event::Done(result), _) => self.notice = Some(result),
            (Event::Parsed(generation, result), _) if generation == reading.generation => {
                self.on_parsed(result)
            }
            (Event::Analysed(generation, analysis), _) if generation == proving.generation => {
                self.on_analysed(analysis)
            }
            (Event::Found(generation, finding), Some(explanation))
                if generation == explaining.generation =>
            {
                explanation.findings.push(finding)
            }
            (Event::Explained(generation, alternatives), Some(explanation))
                if generation == explaining.generation =>
            {
                explanation.alternatives = alternatives;
                self.explaining = None;
            }
            _ => {}
        }
        std::mem::take(&mut self.effects)
    }

    /// Why the proof on screen is not about the file as it is.
    pub fn fault(&self) -> Option<&Diagnostic> {
        self.file
            .fault
            .as_ref()
            .filter(|_| !self.file.is_dirty)
            .or(self.syntax_error.as_ref())
    }

    /// The reading of exactly the text on screen, whose spans can therefore be trusted.
    pub fn current(&self) -> Option<&Parsed> {
        self.parsed
            .as_deref()
            .filter(|parsed| Arc::ptr_eq(&parsed.text, &self.file.text))
    }

    pub fn is_proving(&self) -> bool {
        self.is_outdated
            || self
                .analysis
                .as_ref()
                .is_some_and(|analysis| !analysis.is_finished)
    }

    pub fn view(&self, pane: Pane) -> &Viewport {
        &self.views[pane as usize]
    }

    pub fn view_mut(&mut self, pane: Pane) -> &mut Viewport {
        &mut self.views[pane as usize]
    }

    fn read(&mut self) {
        self.is_reading = true;
        let hint = self.file.path.as_deref().and_then(Syntax::of_path);
        self.background.read(
            self.file.text.clone(),
            hint,
            self.file.encoding_is_guessed(),
        );
    }

    fn on_parsed(&mut self, result: Result<Box<Parsed>, Diagnostic>) {
        self.is_reading = false;
        self.syntax_error = result.as_ref().err().cloned();
        let parsed = match result {
            Ok(parsed) => parsed,
            Err(fault) => return self.show_in_source(fault.span.start),
        };
        let asks_the_same = |old: &Parsed| {
            old.system.rules == parsed.system.rules
                && old.system.innermost == parsed.system.innermost
        };
        let is_same = self.parsed.as_deref().is_some_and(asks_the_same);
        self.parsed = Some(parsed);
        self.resolve_pins();
        if is_same {
            self.last_change = "The rules are unchanged".into();
            self.reveal_marks();
        } else {
            self.prove();
        }
    }

    fn prove(&mut self) {
        let Some(parsed) = &self.parsed else { return };
        let rules = parsed
            .system
            .rules
            .iter()
            .filter(|rule| !self.rules_off.contains(*rule))
            .cloned()
            .collect();
        self.background.prove(
            rules,
            self.innermost || parsed.system.innermost,
            self.settings.clone(),
        );
        self.is_outdated = true;
        self.stop_explaining();
    }

    fn on_analysed(&mut self, analysis: Arc<Analysis>) {
        if std::mem::take(&mut self.is_outdated) {
            self.explanations.clear();
            self.selection = Selection::default();
        }
        if analysis.is_finished {
            let before = self.last_finished.replace(analysis.clone());
            self.last_change = before
                .map(|before| changes::describe(&before, &analysis))
                .unwrap_or_default();
        }
        self.view_mut(Pane::Proof).cursor = self
            .bookmark
            .as_ref()
            .map_or_else(|| analysis.most_interesting(), |mark| analysis.find(mark));
        self.analysis = Some(analysis);
        self.follow_selection();
    }
}

//! The rewriting screen: type a term, and take steps by choice or by strategy. It lies over the
//! explorer, reads the explorer's rules and proof, and hands it the loops that the user finds.

mod descent;
mod draw;
mod measure;
mod session;
mod task;

use super::analysis::Analysis;
use super::keymap::{self, Action, Motion, Stroke};
use super::list::Viewport;
use super::message::Message;
use super::prompt::{Prompt, Purpose};
use super::view::View;
use crate::document::Notation;
use crate::document::Numbering;
use crate::export::article::Rewritten;
use crate::input::{Diagnostic, Vocabulary};
use crate::problem::Question;
use crate::prover;
use crate::rewriting::{DEFAULT_STEPS, MAX_SIZE, RedexSelector};
use crate::text::clipped;
use crate::trs::Term;
use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseEventKind};
use measure::Measuring;
use session::Session;
use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};
use task::{Command, Task};

/// Most steps take less than this, and are then shown in the very next frame.
const PATIENCE: Duration = Duration::from_millis(3);

pub enum Request {
    Close,
    Quit,
    Suspend,
    Copy(String),
    Export(Rewritten),
}

/// The rules that the explorer is asking about.
struct Rules {
    /// The text that they were read from.
    text: Arc<str>,
    question: Arc<Question>,
    vocabulary: Vocabulary,
    notation: Notation,
    numbering: Numbering,
}

impl Rules {
    fn of(view: View) -> Option<Self> {
        let (parsed, rules) = (view.parsed()?, view.rules_on().cloned());
        let question = parsed.system.question_about(rules, view.state.strategy);
        Some(Self {
            text: parsed.text.clone(),
            numbering: Numbering::new(&parsed.system, &parsed.text, &question),
            question,
            vocabulary: Vocabulary::of(&parsed.system),
            notation: parsed.notation,
        })
    }
}

pub struct Rewriting {
    rules: Rules,
    /// While a term is being typed, with what is wrong with it.
    prompt: Option<(Prompt, Option<Diagnostic>)>,
    /// The text of the session's first term.
    typed: String,
    session: Option<Session>,
    /// The loop that was last handed to the explorer.
    handed: Option<prover::Request>,
    /// The strategy of a run: the one last used.
    selector: RedexSelector,
    /// The steps that a run may still take.
    running: Option<usize>,
    /// Works on a copy of the session, which then replaces it.
    task: Option<Task>,
    /// What keys have asked for since the task began.
    waiting: VecDeque<Command>,
    measuring: Option<Measuring>,
    /// Shown until the next key.
    notice: Option<String>,
    /// The measure has the room of the steps, for a rule with many calls.
    is_zoomed: bool,
    viewport: Viewport,
    messages: Sender<Message>,
}

impl Rewriting {
    /// Starts from the peak on screen, if there is one. Otherwise it goes on with `earlier`, or proposes the start
    /// of the selected loop, or the left side of the selected rule.
    pub fn open(view: View, earlier: Option<Self>, messages: Sender<Message>) -> Option<Self> {
        let rules = Rules::of(view)?;
        let peak = view.peak();
        let goes_on = |earlier: &Self| {
            let start = earlier.session.as_ref().map(|it| it.term(0));
            start.is_some() && (peak.is_none() || peak == start)
        };
        if let Some(mut earlier) = earlier.filter(goes_on) {
            earlier.adopt(rules);
            earlier.advance(view);
            return Some(earlier);
        }
        let looping = view.witness().map(|witness| witness.round.start.clone());
        let proposal = peak
            .cloned()
            .or(looping)
            .or_else(|| Some(super::panes::subject(view)?.lhs.unmarked()));
        let proposal = proposal.filter(|term| term.size() <= MAX_SIZE);
        let start = proposal.clone().filter(|_| peak.is_some());
        let proposal = proposal.map(|term| rules.notation.term(&term).to_string());
        let mut screen = Self {
            selector: RedexSelector::for_question(&rules.question),
            rules,
            prompt: None,
            typed: proposal.unwrap_or_default(),
            session: None,
            handed: None,
            running: None,
            task: None,
            waiting: VecDeque::new(),
            measuring: None,
            notice: None,
            is_zoomed: false,
            viewport: Viewport::default(),
            messages,
        };
        match start {
            Some(peak) => screen.session = Some(Session::new(screen.rules.question.clone(), peak)),
            None => screen.ask(),
        }
        Some(screen)
    }

    /// If the rules have changed, the steps so far may be invalid, so rewriting starts again from
    /// the first term.
    fn adopt(&mut self, rules: Rules) {
        let has_changed = rules.question != self.rules.question;
        self.rules = rules;
        if has_changed && self.session.take().is_some() {
            (self.running, self.measuring) = (None, None);
            self.abandon();
            self.selector = RedexSelector::for_question(&self.rules.question);
            if let Err(fault) = self.begin(&self.typed.clone()) {
                self.ask();
                self.prompt
                    .iter_mut()
                    .for_each(|(_, slot)| *slot = Some(fault.clone()));
            }
            self.notice = Some("The rules have changed, so the steps start again".into());
        }
    }

    /// Adopts changed rules from the explorer, continues a run, and starts measuring the current
    /// step.
    pub fn advance(&mut self, view: View) {
        let is_new = |text| !Arc::ptr_eq(text, &self.rules.text);
        if view.parsed().is_some_and(|parsed| is_new(&parsed.text))
            && let Some(rules) = Rules::of(view)
        {
            self.adopt(rules);
        }
        self.work();
        let session = self.session.as_ref().filter(|_| self.running.is_none());
        let subject = session.zip(self.analysis(view));
        self.measuring = subject.and_then(|(session, analysis)| {
            Measuring::of(session, analysis, self.measuring.take(), &self.messages)
        });
    }

    /// The loop among the steps, once only, so that the user can take it back.
    pub fn new_loop(&mut self) -> Option<prover::Request> {
        let found = self.session.as_ref()?.disproof.as_ref();
        let new = found.filter(|&it| self.handed.as_ref() != Some(it))?;
        Some(self.handed.insert(new.clone()).clone())
    }

    /// Whether a `Wake` is to come.
    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.task.is_some()
            || self
                .measuring
                .as_ref()
                .is_some_and(|measuring| measuring.traces().is_none())
    }

    /// The finished search for a proof, if it is about these very rules.
    fn analysis<'a>(&self, view: View<'a>) -> Option<&'a Arc<Analysis>> {
        let analysis = view.state.analysis.as_ref().filter(|_| !view.is_proving());
        analysis.filter(|analysis| *analysis.proof().input() == self.rules.question)
    }

    fn ask(&mut self) {
        let symbols = self.rules.vocabulary.symbols();
        let words = symbols.map(|f| f.to_string()).collect();
        let mut prompt = Prompt::new(Purpose::Search, &self.typed, words);
        // Typing replaces the old term, and an arrow key keeps it.
        prompt.field.jump(0);
        prompt.field.go(keymap::Reach::TextEnd, true, true);
        self.prompt = Some((prompt, None));
    }

    fn begin(&mut self, text: &str) -> Result<(), Diagnostic> {
        let (term, warnings) = self.rules.vocabulary.read(text, MAX_SIZE)?;
        self.abandon();
        self.session = Some(Session::new(self.rules.question.clone(), term));
        self.notice = warnings.first().map(Diagnostic::summary);
        self.typed = text.into();
        Ok(())
    }

    fn abandon(&mut self) {
        self.task = None;
        self.waiting.clear();
    }

    /// Collects the outcome of the task, and starts the next one.
    fn work(&mut self) {
        let start = Instant::now();
        let mut patience = Duration::ZERO;
        loop {
            if let Some(task) = &self.task {
                let Some(outcome) = task.outcome(patience) else {
                    return;
                };
                if task.is_run {
                    self.running = outcome.left;
                }
                self.notice = outcome.notice.or(self.notice.take());
                (self.session, self.task) = (Some(outcome.session), None);
            }
            let run = self.running.map(|left| Command::Run(self.selector, left));
            let Some(session) = &self.session else { return };
            let next = match session.redex_count {
                None => Some(Command::Travel(Motion::First)),
                Some(_) => self.waiting.pop_front().or(run),
            };
            let Some(command) = next else { return };
            self.task = Some(Task::start(session.clone(), command, &self.messages));
            patience = PATIENCE.saturating_sub(start.elapsed());
        }
    }

    pub fn input(&mut self, event: &Event) -> Option<Request> {
        let request = self.react(event);
        match request {
            // No work continues while the screen is closed. The steps stay as they were last shown.
            Some(Request::Close | Request::Quit | Request::Export(_)) => self.abandon(),
            _ => self.work(),
        }
        request
    }

    fn react(&mut self, event: &Event) -> Option<Request> {
        match (event, &mut self.prompt) {
            (Event::Key(key), _) if key.kind != KeyEventKind::Release => return self.key(*key),
            (Event::Paste(text), Some((prompt, fault))) => {
                *fault = None;
                prompt.paste(text);
            }
            (Event::Mouse(mouse), None) if mouse.kind == MouseEventKind::ScrollUp => {
                self.travel(Motion::Left)
            }
            (Event::Mouse(mouse), None) if mouse.kind == MouseEventKind::ScrollDown => {
                self.travel(Motion::Right)
            }
            _ => {}
        }
        None
    }

    fn key(&mut self, key: KeyEvent) -> Option<Request> {
        self.notice = None;
        let action = keymap::action(keymap::EXPLORER, key);
        if self.running.take().is_some() {
            self.task.take_if(|task| task.is_run);
            self.notice = Some("Stopped. Press n to go on".into());
            return None;
        }
        if self.prompt.is_some() {
            return self.in_prompt(keymap::stroke(key), action);
        }
        // A quick key after Esc arrives as one key with Alt.
        if key.modifiers.contains(KeyModifiers::ALT) {
            return Some(Request::Close);
        }
        let is_plain = !key.modifiers.contains(KeyModifiers::CONTROL);
        match (keymap::latin(key).code, action) {
            (KeyCode::Enter | KeyCode::Char(' '), _) => self.step(None),
            (KeyCode::Char('i'), _) if is_plain => self.step(Some(RedexSelector::Innermost)),
            (KeyCode::Char('o'), _) if is_plain => self.step(Some(RedexSelector::Outermost)),
            (KeyCode::Char('I'), _) => self.run(RedexSelector::Innermost),
            (KeyCode::Char('O'), _) => self.run(RedexSelector::Outermost),
            (KeyCode::Char('n'), _) if is_plain => self.run(self.selector),
            (KeyCode::Char('t' | 'e'), _) if is_plain => self.ask(),
            (KeyCode::Backspace, _) | (_, Some(Action::Undo)) => self.travel(Motion::Left),
            (_, Some(Action::Move(motion))) => self.travel(motion),
            (_, Some(Action::Zoom)) => self.is_zoomed = !self.is_zoomed,
            (_, Some(Action::Copy)) => {
                let session = self.session.as_ref()?;
                let text = self.spelt(session.term(session.at));
                self.notice = Some(format!("Copied {}", clipped(&text, 60)));
                return Some(Request::Copy(text));
            }
            (_, Some(Action::Export)) => {
                return Some(Request::Export(self.session.as_ref()?.rewritten()));
            }
            (_, Some(Action::Suspend)) => return Some(Request::Suspend),
            (_, Some(Action::Quit)) if !is_plain => return Some(Request::Quit),
            (_, Some(Action::Back | Action::Quit | Action::Rewrite)) => {
                return Some(Request::Close);
            }
            _ => {}
        }
        None
    }

    fn spelt(&self, term: &Term) -> String {
        self.rules.notation.term(term).to_string()
    }

    fn in_prompt(&mut self, stroke: Option<Stroke>, action: Option<Action>) -> Option<Request> {
        let (mut prompt, mut fault) = self.prompt.take()?;
        match (stroke, action) {
            (Some(Stroke::Enter), _) => {
                let found = self.begin(prompt.text()).err()?;
                prompt.field.jump(found.span.start);
                fault = Some(found);
            }
            (Some(stroke), _) => {
                fault = None;
                prompt.stroke(stroke);
            }
            (_, Some(Action::Back | Action::Quit)) => {
                return self.session.is_none().then_some(Request::Close);
            }
            _ => {}
        }
        self.prompt = Some((prompt, fault));
        None
    }

    /// Contracts the redex that `selector` takes, or else the selected one.
    fn step(&mut self, selector: Option<RedexSelector>) {
        self.selector = selector.unwrap_or(self.selector);
        self.waiting.push_back(Command::Step(selector));
    }

    fn run(&mut self, selector: RedexSelector) {
        (self.selector, self.running) = (selector, Some(DEFAULT_STEPS));
    }

    fn travel(&mut self, motion: Motion) {
        self.waiting.push_back(Command::Travel(motion));
    }
}

//! Which screen is in front: the list of files, the explorer, or the rewriting screen over it.

use super::app::{App, Effect};
use super::file::{self, RescueSlot, Watching, WorkingFolder};
use super::launch::{Launch, Listing};
use super::message::Message;
use super::rewriting::{Request, Rewriting};
use super::start::{Choice, Start};
use super::state::InputMode;
use super::theme::Theme;
use crossterm::event::Event;
use ratatui::Frame;
use std::path::PathBuf;
use std::sync::mpsc::Sender;

/// All that belongs to the open file, and ends with it.
struct Open {
    app: App,
    /// Kept while it is closed, so that its steps are there on coming back.
    rewriting: Option<Rewriting>,
    is_rewriting: bool,
    _watching: Vec<Watching>,
}

pub struct Screens {
    pub rescue: RescueSlot,
    start: Start,
    open: Option<Open>,
    /// What each file that is opened starts from.
    launch: Launch,
    theme: Theme,
    folder: WorkingFolder,
    messages: Sender<Message>,
}

impl Screens {
    pub fn new(
        mut launch: Launch,
        listing: Listing,
        theme: Theme,
        messages: Sender<Message>,
    ) -> Self {
        let first = launch.clone();
        // The file, its script, its line and its pins are for the first file only.
        (launch.path, launch.piped, launch.script) = (None, None, None);
        let has_file = first.path.is_some() || first.piped.is_some();
        if has_file {
            (launch.pins, launch.line) = (Vec::new(), None);
        }
        let mut screens = Self {
            rescue: RescueSlot::default(),
            start: Start::new(listing, launch.timeout, messages.clone()),
            open: None,
            launch,
            theme,
            folder: WorkingFolder::current(),
            messages,
        };
        match has_file {
            true => screens.explore(first, false),
            false => screens.start.resume(None),
        }
        screens
    }

    fn explore(&mut self, launch: Launch, came_from_list: bool) {
        // Watching starts before the first read, so that no save can fall between the two.
        let watch = |path: PathBuf| file::watch(&path, self.folder.clone(), self.messages.clone());
        let paths = [launch.path.clone(), launch.script_path()];
        let watching = paths.into_iter().flatten().map(watch).collect();
        let mut app = App::new(launch, self.theme.clone(), self.messages.clone());
        app.state.came_from_list = came_from_list;
        self.rescue.set(app.rescues());
        self.open = Some(Open {
            app,
            rewriting: None,
            is_rewriting: false,
            _watching: watching,
        });
    }

    pub fn draw(&mut self, frame: &mut Frame) {
        match &mut self.open {
            None => self.start.draw(frame, &self.theme, self.launch.ascii),
            Some(open) => match &mut open.rewriting {
                Some(screen) if open.is_rewriting => screen.draw(open.app.view(), frame),
                _ => open.app.draw(frame),
            },
        }
    }

    pub fn back_from_editor(&mut self, result: Result<(), String>) {
        if let Some(open) = &mut self.open {
            open.app.back_from_editor(result);
        }
    }

    /// Returns what only the terminal can do.
    pub fn handle(&mut self, message: Message) -> Vec<Effect> {
        self.folder.reenter();
        let mut effects = Vec::new();
        let batch = match message {
            Message::Input(batch) => batch,
            other => {
                let asked = self.open.as_mut().map(|open| open.app.handle(other));
                self.apply(asked.unwrap_or_default(), &mut effects);
                let held = self.open.as_mut().map(|open| open.app.released_keys());
                held.unwrap_or_default()
            }
        };
        let mut rest = &batch[..];
        while !rest.is_empty() {
            rest = &rest[self.input(rest, &mut effects)..];
        }
        match &mut self.open {
            None => self.start.advance(),
            Some(Open {
                app,
                rewriting: Some(screen),
                is_rewriting,
                ..
            }) => {
                if *is_rewriting {
                    screen.advance(app.view());
                }
                screen
                    .new_loop()
                    .into_iter()
                    .for_each(|request| app.adopt_loop(request));
            }
            Some(_) => {}
        }
        effects
    }

    /// Gives events to the screen in front, and returns how many. Those after a change of screen
    /// are for the new one.
    fn input(&mut self, events: &[Event], effects: &mut Vec<Effect>) -> usize {
        let Some(open) = &mut self.open else {
            match self.start.input(&events[0]) {
                Some(Choice::Open(path, text)) => {
                    let mut launch = self.launch.clone();
                    (launch.path, launch.piped) = (Some(path), text.map(Vec::from));
                    self.explore(launch, true);
                }
                Some(Choice::Suspend) => effects.push(Effect::Suspend),
                Some(Choice::Quit) => effects.push(Effect::Quit),
                None => {}
            }
            return 1;
        };
        if let Some(screen) = open.rewriting.as_mut().filter(|_| open.is_rewriting) {
            match screen.input(&events[0]) {
                Some(Request::Close) => open.is_rewriting = false,
                // The explorer asks about unsaved text first.
                Some(Request::Quit) => {
                    open.is_rewriting = false;
                    return 0;
                }
                Some(Request::Export(steps)) => {
                    open.is_rewriting = false;
                    open.app.export_steps(steps);
                }
                Some(Request::Suspend) => effects.push(Effect::Suspend),
                Some(Request::Copy(text)) => effects.push(Effect::Copy(text)),
                None => {}
            }
            return 1;
        }
        // The editor and the prompts need the whole batch, to tell a paste from typing.
        let is_exploring = matches!(open.app.state.mode, InputMode::Exploring);
        let taken = if is_exploring { 1 } else { events.len() };
        let asked = open.app.handle(Message::Input(events[..taken].to_vec()));
        self.apply(asked, effects);
        taken
    }

    /// Changes the screen as the explorer has `asked`, and passes the rest on to `effects`.
    fn apply(&mut self, asked: Vec<Effect>, effects: &mut Vec<Effect>) {
        for effect in asked {
            match (effect, &mut self.open) {
                (Effect::Rewrite, Some(open)) => {
                    open.rewriting = Rewriting::open(
                        open.app.view(),
                        open.rewriting.take(),
                        self.messages.clone(),
                    );
                    open.is_rewriting = true;
                }
                (Effect::List, Some(open)) => {
                    self.start.resume(open.app.state.file.path.as_deref());
                    self.rescue.set(None);
                    self.open = None;
                }
                (Effect::Mouse(on), _) => {
                    self.launch.mouse = on;
                    effects.push(Effect::Mouse(on));
                }
                (effect, _) => effects.push(effect),
            }
        }
    }
}

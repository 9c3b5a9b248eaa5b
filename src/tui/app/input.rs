//! Routes keys, pastes and the mouse to whatever is on top: a question, an overlay, a prompt,
//! the editor or the panes.

use super::{App, Effect, Mode, Question};
use crate::tui::keymap::{self, Action, Motion};
use crate::tui::overlay::{Overlay, Topic};
use crate::tui::panes::Pane;
use crate::tui::prompt::{Prompt, Purpose};
use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::{Margin, Position};

impl App {
    pub(super) fn input(&mut self, batch: Vec<Event>) {
        for event in batch {
            match (event, &mut self.mode) {
                (Event::Key(key), _) if key.kind != KeyEventKind::Release => self.key(key),
                _ if self.question.is_some() => {}
                (Event::Mouse(mouse), _) => self.mouse(mouse),
                (Event::Paste(text), Mode::Prompting(prompt)) => prompt.paste(&text),
                (Event::Paste(text), Mode::Editing) => self.edit(|editor| editor.paste(&text)),
                _ => {}
            }
        }
    }

    fn key(&mut self, key: KeyEvent) {
        // A quick key after Esc arrives as one key with Alt.
        if key.modifiers.contains(KeyModifiers::ALT) && !matches!(self.mode, Mode::Editing) {
            self.key(KeyCode::Esc.into());
            return self.key(KeyEvent::new(key.code, key.modifiers - KeyModifiers::ALT));
        }
        self.notice = None;
        let action = keymap::action(keymap::EXPLORER, key);
        if let Some(question) = self.question.take() {
            return self.answer(question, key);
        }
        match (&mut self.mode, action) {
            (_, Some(action)) if self.overlay.is_some() => self.in_overlay(action, key),
            _ if self.overlay.is_some() => {}
            (Mode::Exploring, Some(action)) => self.act(action),
            (Mode::Exploring, None) => {}
            (Mode::Editing, _) => self.in_editor(key),
            (Mode::Prompting(_), Some(Action::Details)) => self.submit(),
            (Mode::Prompting(_), Some(Action::Back | Action::Quit))
                if key != KeyCode::Char('q').into() =>
            {
                self.mode = Mode::Exploring
            }
            (Mode::Prompting(prompt), _) => prompt.key(key),
        }
    }

    fn in_overlay(&mut self, action: Action, key: KeyEvent) {
        match action {
            Action::Move(_) | Action::Copy | Action::Suspend => self.act(action),
            Action::Quit if key.modifiers.contains(KeyModifiers::CONTROL) => self.act(action),
            Action::Back | Action::Details | Action::Help | Action::Quit => self.overlay = None,
            _ => {
                self.overlay = None;
                if matches!(self.mode, Mode::Exploring) {
                    self.act(action);
                }
            }
        }
    }

    pub(super) fn act(&mut self, action: Action) {
        match action {
            Action::Move(motion) => self.travel(self.focus, motion),
            Action::CyclePane(forward) => {
                self.focus_on(Pane::ALL[(self.focus as usize + if forward { 1 } else { 6 }) % 7])
            }
            Action::Focus(pane) => self.focus_on(pane),
            Action::Failure(forward) => self.next_failure(forward),
            Action::Search => {
                self.mode = Mode::Prompting(Box::new(Prompt::new(Purpose::Search, "", Vec::new())))
            }
            Action::SearchAgain(forward) => self.search_again(forward),
            Action::Zoom => self.zoomed = !self.zoomed,
            Action::Details => self.details(),
            Action::Back => self.back(),
            Action::TogglePrecedence
            | Action::ToggleUsableRules
            | Action::ToggleStrategy
            | Action::ToggleEncoding
            | Action::ToggleInnermost => self.toggle(action),
            Action::Pin => self.ask_for_pin(),
            Action::ToggleRule => self.toggle_rule(),
            Action::ClearAssumptions => self.clear_assumptions(),
            Action::Edit => self.start_editing(),
            Action::EditOutside => self.edit_outside(),
            Action::Save => drop(self.save()),
            Action::Undo => self.edit(|editor| editor.undo()),
            Action::Redo => self.edit(|editor| editor.redo()),
            Action::MatchBracket => self.match_bracket(),
            Action::Rerun => {
                self.background.cache = Default::default();
                self.reload();
                self.prove();
            }
            Action::Copy => self.copy(),
            Action::Export => self.ask_for_format(),
            Action::ToggleMouse => {
                self.mouse = !self.mouse;
                self.notice = Some(Ok(if self.mouse {
                    "The mouse is on"
                } else {
                    "The mouse is left to the terminal"
                }
                .into()));
                self.effects.push(Effect::Mouse(self.mouse));
            }
            Action::Suspend => self.effects.push(Effect::Suspend),
            Action::Help => self.overlay = Some(Overlay::new(Topic::Help)),
            Action::Quit if self.file.is_dirty => self.question = Some(Question::Quit),
            Action::Quit => self.effects.push(Effect::Quit),
        }
    }

    fn answer(&mut self, question: Question, key: KeyEvent) {
        let letter = key
            .code
            .as_char()
            .filter(|_| !key.modifiers.contains(KeyModifiers::CONTROL));
        match (question, letter) {
            (Question::Quit, Some('s')) => {
                let saved = self.save();
                self.effects.extend(saved.then_some(Effect::Quit));
            }
            (Question::Quit, Some('d')) => self.effects.push(Effect::Quit),
            (Question::Conflict, Some('t')) => self.take_theirs(),
            (Question::Conflict, _) if letter == Some('k') || key.code == KeyCode::Esc => {
                self.notice = Some(Ok(
                    "Keeping your text. Saving will put the other version in a recovery file"
                        .into(),
                ));
            }
            (Question::Conflict, _) => self.question = Some(Question::Conflict),
            (Question::Format, Some(letter)) => self.ask_for_path(letter),
            (Question::Overwrite(format, path), Some('y')) => self.export(format, path),
            _ => {}
        }
    }

    fn submit(&mut self) {
        let Mode::Prompting(mut prompt) = std::mem::replace(&mut self.mode, Mode::Exploring) else {
            return;
        };
        let text = prompt.text().to_owned();
        let result = match prompt.purpose {
            Purpose::Search => {
                if !text.is_empty() {
                    self.search = text;
                }
                return self.search_again(true);
            }
            _ if text.trim().is_empty() => Ok(()),
            Purpose::Pin => self.pin(&text),
            Purpose::Export(format) => self.export_to(format, text.trim()),
        };
        if let Err(why) = result {
            prompt.error = Some(why);
            self.mode = Mode::Prompting(prompt);
        }
    }

    fn mouse(
        &mut self,
        MouseEvent {
            kind, column, row, ..
        }: MouseEvent,
    ) {
        let at = Position::new(column, row);
        let under = Pane::ALL.into_iter().find(|&pane| {
            !self.view(pane).area.is_empty()
                && self.view(pane).area.outer(Margin::new(1, 1)).contains(at)
        });
        let Some(pane) = under.filter(|&pane| {
            matches!(self.mode, Mode::Exploring) || pane == Pane::Rules || self.overlay.is_some()
        }) else {
            return;
        };
        match kind {
            MouseEventKind::ScrollUp => self.travel(pane, Motion::Up),
            MouseEventKind::ScrollDown => self.travel(pane, Motion::Down),
            MouseEventKind::ScrollLeft => self.travel(pane, Motion::Left),
            MouseEventKind::ScrollRight => self.travel(pane, Motion::Right),
            MouseEventKind::Down(MouseButton::Left) if self.overlay.take().is_none() => {
                self.click(pane, at)
            }
            _ => {}
        }
    }
}

//! Routes keys, pastes and the mouse to whatever is on top: a dialog, an overlay, a prompt,
//! the editor or the panes.

use super::{App, Effect};
use crate::tui::keymap::{self, Action, Motion, Stroke};
use crate::tui::place::Place;
use crate::tui::prompt::{Prompt, Purpose};
use crate::tui::state::{Dialog, Exit, InputMode, Topic};
use crate::tui::terminal::PASTE_LENGTH;
use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::{Margin, Position};

/// The character that a key puts into a text.
fn character(event: &Event) -> Option<char> {
    let key = event.as_key_press_event()?;
    match keymap::stroke(key)? {
        Stroke::Type(c) => Some(c),
        Stroke::Enter if key.code == KeyCode::Enter => Some('\r'),
        Stroke::Enter => Some('\n'),
        Stroke::Tab(true) => Some('\t'),
        _ => None,
    }
}

impl App {
    pub(super) fn input(&mut self, batch: Vec<Event>) {
        let mut rest = &batch[..];
        // A dialog that opens when typing ends is not drawn until the batch is handled, so the
        // remaining keys of the batch must not answer it.
        let mut dialog_is_unseen = false;
        while let Some(event) = rest.first()
            && !self.holds(rest)
        {
            let was_typing = !matches!(self.state.mode, InputMode::Exploring);
            if matches!(self.state.mode, InputMode::Editing) && self.state.overlay.is_none() {
                let text: String = rest.iter().map_while(character).collect();
                // A Tab at the end asks for completion, and is not part of a paste.
                let text = text.trim_end_matches('\t');
                let length = text.chars().count();
                if length >= PASTE_LENGTH {
                    self.paste(text);
                    rest = &rest[length..];
                    continue;
                }
                if length > 1 || dialog_is_unseen {
                    self.state.dialog = None;
                }
            }
            match event {
                _ if dialog_is_unseen && self.state.dialog.is_some() => {}
                Event::Key(key) if key.kind != KeyEventKind::Release => self.key(*key),
                Event::Paste(text) => self.paste(text),
                Event::Mouse(mouse) if self.state.dialog.is_none() => self.mouse(*mouse),
                _ => {}
            }
            dialog_is_unseen |= was_typing && self.state.dialog.is_some();
            rest = &rest[1..];
        }
    }

    fn paste(&mut self, text: &str) {
        match &mut self.state.mode {
            InputMode::Exploring => {}
            InputMode::Prompting(prompt) => prompt.paste(text),
            InputMode::Editing => {
                (self.state.dialog, self.state.overlay, self.state.notice) = (None, None, None);
                self.edit(|editor| editor.paste(text))
            }
        }
    }

    fn key(&mut self, key: KeyEvent) {
        let stroke = keymap::stroke(key);
        let alt_has_meaning = match self.state.mode {
            InputMode::Exploring => false,
            InputMode::Editing => true,
            InputMode::Prompting(_) => stroke.is_some(),
        };
        // A terminal sends Esc and a quick second key as that key with Alt. Outside a text, that is
        // the only meaning of Alt.
        if key.modifiers.contains(KeyModifiers::ALT) && !alt_has_meaning {
            self.key(KeyCode::Esc.into());
            return self.key(KeyEvent::new(key.code, key.modifiers - KeyModifiers::ALT));
        }
        self.state.notice = None;
        let action = keymap::action(keymap::EXPLORER, key);
        if let Some(dialog) = self.state.dialog.take()
            && self.answer(dialog, key)
        {
            return;
        }
        if self.in_menu(key) {
            return;
        }
        match (&mut self.state.mode, action, stroke) {
            (_, Some(action), _) if self.state.overlay.is_some() => self.in_overlay(action, key),
            _ if self.state.overlay.is_some() => {}
            (InputMode::Exploring, Some(action), _) => self.act(action),
            (InputMode::Exploring, None, _) => self.state.notice = keymap::layout_hint(key).map(Ok),
            (InputMode::Editing, ..) => self.in_editor(key),
            (InputMode::Prompting(_), _, Some(Stroke::Enter)) => self.submit(),
            (InputMode::Prompting(prompt), _, Some(stroke)) => prompt.stroke(stroke),
            (InputMode::Prompting(_), Some(Action::Back | Action::Quit), _) => {
                drop(self.close_prompt())
            }
            _ => {}
        }
    }

    fn in_overlay(&mut self, action: Action, key: KeyEvent) {
        match action {
            Action::Details if self.formula().is_some() => self.toggle_in_formula(),
            Action::Move(_) | Action::Copy | Action::Suspend => self.act(action),
            Action::Quit if key.modifiers.contains(KeyModifiers::CONTROL) => self.act(action),
            Action::Back | Action::Details | Action::Help | Action::Quit => {
                self.state.overlay = None
            }
            _ => {
                self.state.overlay = None;
                if matches!(self.state.mode, InputMode::Exploring) {
                    self.act(action);
                }
            }
        }
    }

    pub(super) fn act(&mut self, action: Action) {
        match action {
            Action::Move(motion) => self.travel(self.state.focus, motion),
            Action::CyclePane(forward) => {
                let mut next = self.state.focus.neighbour(forward);
                while !self.can_cycle_to(next) {
                    next = next.neighbour(forward);
                }
                self.focus_on(next)
            }
            Action::Focus(Place::Ways) if self.view().blame().is_none() => {
                self.tell(self.lack_of_blame())
            }
            Action::Focus(place) => {
                self.note_list(place);
                self.focus_on(place)
            }
            Action::Failure(forward) => {
                if self.view().shows_overlaps() {
                    self.focus_on(Place::Proof);
                }
                self.next_failure(forward)
            }
            Action::Search => self.ask_for(Purpose::Search),
            Action::Find => self.ask_for(Purpose::Find),
            Action::SearchAgain(forward) if self.view().editor().is_some() => self.find(forward),
            Action::SearchAgain(forward) => self.search_again(forward),
            Action::Zoom => self.state.zoomed = !self.state.zoomed,
            Action::ToggleSource => self.toggle_source(),
            Action::ToggleNotation => self.toggle_notation(),
            Action::Details => self.enter(),
            Action::Back => self.back(),
            Action::TogglePrecedence
            | Action::ToggleUsableRules
            | Action::ToggleStrategy
            | Action::ToggleEncoding
            | Action::ToggleInnermost
            | Action::ToggleOutermost => self.toggle(action),
            Action::ToggleDirect => self.toggle_direct(),
            Action::Apply => self.offer_techniques(),
            Action::TransformPair => self.offer_transformations(),
            Action::MoreTime => self.more_time(),
            Action::Stop => {
                self.stop();
                self.stop_diagnosis()
            }
            Action::ToggleManual => self.toggle_manual(),
            Action::TakeBack => self.take_back(),
            Action::Pin => self.ask_for_pin(),
            Action::ToggleRule => self.toggle_rule(),
            Action::Narrow => self.toggle_narrowing(),
            Action::ClearAssumptions => self.clear_assumptions(),
            Action::Edit => {
                self.leave_narrowing_at_rule();
                self.start_editing()
            }
            Action::EditOutside => self.edit_outside(),
            Action::Save => drop(self.save()),
            Action::Undo => self.undo(),
            Action::Redo => self.redo(),
            Action::MatchBracket => self.match_bracket(),
            Action::Fix => self.fix(),
            Action::Rewrite if self.view().current().is_none() => {
                self.refuse("Rewriting needs rules that can be read")
            }
            Action::Rewrite => self.effects.push(Effect::Rewrite),
            Action::List => self.leave(Exit::List),
            Action::Rerun => {
                self.background.cache = Default::default();
                self.forget_diagnosis();
                self.reload();
                self.prove();
            }
            Action::Copy => self.copy(),
            Action::Export => self.ask_for_format(),
            Action::ToggleMouse => {
                self.mouse = !self.mouse;
                self.tell(match self.mouse {
                    true => "The mouse is on",
                    false => "The mouse is off, so the terminal can select text",
                });
                self.effects.push(Effect::Mouse(self.mouse));
            }
            Action::Suspend => self.effects.push(Effect::Suspend),
            Action::Help => self.open(Topic::Help),
            Action::Quit => self.leave(Exit::Quit),
        }
    }

    /// Returns false if the key does not answer the dialog and should have its usual effect. The
    /// dialog closes in either case.
    fn answer(&mut self, dialog: Dialog, key: KeyEvent) -> bool {
        let letter = keymap::latin(key).code.as_char().filter(|_| {
            !key.modifiers
                .intersects(KeyModifiers::CONTROL | KeyModifiers::ALT)
        });
        let is_escape = key.code == KeyCode::Esc;
        match (dialog, letter) {
            (Dialog::Unsaved(exit, _), Some('s')) => {
                if self.save() {
                    self.leave(exit);
                }
            }
            (Dialog::Unsaved(exit, _), Some('d')) => self.effects.push(exit.into()),
            (Dialog::Writing(exit), Some('d')) => self.leave_without_writes(exit),
            (Dialog::Recover(leftover), _) if matches!(letter, Some('r' | 'D')) || is_escape => {
                self.answer_recovery(leftover, letter)
            }
            (Dialog::Writing(_) | Dialog::Recover(_), _) if !is_escape => return false,
            (Dialog::Conflict, Some('t')) => self.take_theirs(),
            (Dialog::Conflict, _) if letter == Some('k') || is_escape => self.keep_ours(),
            (Dialog::Conflict, _) => return false,
            (Dialog::Format(export), Some(letter)) => self.choose_format(export, letter),
            (Dialog::Overwrite(format, path), Some('y')) => self.export(format, path),
            _ => return is_escape || matches!(self.state.mode, InputMode::Exploring),
        }
        true
    }

    fn ask_for(&mut self, purpose: Purpose) {
        self.state.mode = InputMode::Prompting(Box::new(Prompt::new(purpose, "", Vec::new())))
    }

    fn close_prompt(&mut self) -> Option<Box<Prompt>> {
        let before = if self.view().editor().is_some() {
            InputMode::Editing
        } else {
            InputMode::Exploring
        };
        match std::mem::replace(&mut self.state.mode, before) {
            InputMode::Prompting(prompt) => Some(prompt),
            _ => None,
        }
    }

    fn submit(&mut self) {
        let Some(mut prompt) = self.close_prompt() else {
            return;
        };
        let text = prompt.text().to_owned();
        let result = match prompt.purpose {
            Purpose::Search | Purpose::Find => {
                if !text.is_empty() {
                    self.state.search = text;
                }
                return self.act(Action::SearchAgain(true));
            }
            _ if text.trim().is_empty() => Ok(()),
            Purpose::Pin => return self.pin(prompt),
            Purpose::Own(own) => return self.apply_own(own, prompt),
            Purpose::Export(format) => self.export_to(format, text.trim()),
        };
        if let Err(why) = result {
            prompt.error = Some(why);
            self.state.mode = InputMode::Prompting(prompt);
        }
    }

    fn mouse(&mut self, mouse: MouseEvent) {
        let at = Position::new(mouse.column, mouse.row);
        let under = Place::ALL.into_iter().find(|&place| {
            let area = self.state.viewports[place].area;
            !area.is_empty() && area.outer(Margin::new(1, 1)).contains(at)
        });
        // While text is typed, the mouse must not take the focus from Rules.
        let is_free =
            matches!(self.state.mode, InputMode::Exploring) || self.state.overlay.is_some();
        let Some(place) = under.filter(|&place| is_free || place == Place::Rules) else {
            return;
        };
        match mouse.kind {
            MouseEventKind::ScrollUp => self.travel(place, Motion::Up),
            MouseEventKind::ScrollDown => self.travel(place, Motion::Down),
            MouseEventKind::ScrollLeft => self.travel(place, Motion::Left),
            MouseEventKind::ScrollRight => self.travel(place, Motion::Right),
            MouseEventKind::Down(MouseButton::Left) if self.state.overlay.take().is_none() => {
                self.click(place, at)
            }
            _ => {}
        }
    }
}

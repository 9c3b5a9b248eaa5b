//! Editing, saving, and changes from outside.

use super::{App, Effect};
use crate::tui::editor::{self, Completion, Editor};
use crate::tui::file::Reload;
use crate::tui::keymap::{self, Action, Stroke};
use crate::tui::pane::Pane;
use crate::tui::state::{Dialog, InputMode};
use crossterm::event::KeyEvent;

impl App {
    pub(super) fn start_editing(&mut self) {
        let file = &self.state.file;
        if file.fault.is_some() && file.text.is_empty() {
            return self.state.notice = Some(Err("There is no text to edit".into()));
        }
        let line = self.state.cursors[Pane::Rules].min(file.lines.count() - 1);
        let last_caret = self
            .state
            .editor
            .as_ref()
            .map(|editor| editor.field.caret());
        let fault = self
            .state
            .syntax_error
            .as_ref()
            .map(|fault| fault.span.start);
        let after_indent =
            file.lines.span(&file.text, line).end - file.line(line).trim_start().len();
        let mut places = last_caret.into_iter().chain(fault);
        let caret = places.find(|&offset| file.lines.line_of(offset) == line);
        self.state
            .editor
            .get_or_insert_with(|| Editor::new(&file.text));
        self.edit(|editor| editor.field.jump(caret.unwrap_or(after_indent)));
        (self.state.mode, self.state.focus) = (InputMode::Editing, Pane::Rules);
    }

    /// The editor stays, so that its history does.
    pub(super) fn stop_editing(&mut self) {
        self.state.mode = InputMode::Exploring;
        self.state.viewports[Pane::Rules].left = 0;
        self.follow_source();
        self.ask_about_conflict();
    }

    pub(super) fn in_editor(&mut self, key: KeyEvent) {
        let Some(editor) = &mut self.state.editor else {
            return;
        };
        let (round, is_selecting) = (editor.completion.take(), editor.field.selection().is_some());
        let taken = match (keymap::action(keymap::EDITOR, key), keymap::stroke(key)) {
            (Some(Action::Quit), _) if is_selecting => self.edit(|editor| editor.field.copy()),
            (Some(action), _) => return self.act(action),
            (_, Some(Stroke::Cut)) => self.edit(|editor| editor.field.cut()),
            (_, Some(Stroke::Tab(forward))) => return self.tab(round, forward),
            (_, Some(stroke)) => return self.edit(|editor| editor.stroke(stroke)),
            (None, None) => None,
        };
        self.effects.extend(taken.map(Effect::Copy));
    }

    /// Every use of the editor comes through here, and its text is compared afterwards. So what is
    /// shown, proved and saved cannot differ from what it holds.
    pub(super) fn edit<T: Default>(&mut self, change: impl FnOnce(&mut Editor) -> T) -> T {
        let (Some(editor), file) = (&mut self.state.editor, &mut self.state.file) else {
            return T::default();
        };
        editor.completion = None;
        let result = change(editor);
        let has_changed = *editor.field.text() != *file.text;
        if has_changed {
            file.set_text(editor.field.text().into());
        }
        self.state.cursors[Pane::Rules] = file.lines.line_of(editor.field.caret());
        if has_changed {
            self.read();
        }
        result
    }

    fn tab(&mut self, round: Option<Completion>, forward: bool) {
        let mut names = Vec::new();
        if let Some(parsed) = &self.state.parsed {
            names.extend(parsed.system.signature.iter().map(|f| f.name()));
            names.extend(&parsed.names.variables);
        }
        names.sort_unstable();
        names.dedup();
        self.state.notice = self.edit(|editor| {
            editor.tab(round, &names, forward);
            Some(Ok(match &editor.completion.as_ref()?.candidates[..] {
                [] => "No symbol starts like that".into(),
                candidates => crate::tui::editor::candidate_line(candidates),
            }))
        });
    }

    pub(super) fn undo(&mut self) {
        if !self.edit(|editor| editor.field.undo()) {
            self.state.notice = Some(Ok("Nothing to undo".into()));
        }
    }

    pub(super) fn redo(&mut self) {
        if !self.edit(|editor| editor.field.redo()) {
            self.state.notice = Some(Ok("Nothing to redo".into()));
        }
    }

    pub(super) fn fix(&mut self) {
        // Until the text has been read again, the last error's spans are about an older one.
        let Some(fix) = self.view().fix().filter(|_| !self.is_reading).cloned() else {
            return self.state.notice = Some(Ok("No warning proposes a fix".into()));
        };
        let text = &self.state.file.text;
        self.state.editor.get_or_insert_with(|| Editor::new(text));
        let done = self.edit(|editor| editor.apply(&fix));
        let undo = self.view().editor().map_or("u", |_| "Ctrl-Z");
        self.state.notice = Some(Ok(format!("{done}; {undo} undoes it")));
    }

    pub(super) fn find(&mut self, forward: bool) {
        let needle = self.state.search.clone();
        if needle.is_empty() {
            self.state.notice = Some(Ok("Press Ctrl-F to find".into()));
        } else if !self.edit(|editor| editor.find(&needle, forward)) {
            self.state.notice = Some(Err(format!("No match for `{needle}`")));
        }
    }

    pub(super) fn match_bracket(&mut self) {
        self.edit(|Editor { field, .. }| {
            if let Some((_, Some(partner))) = editor::brackets(field.text(), field.caret()) {
                field.jump(partner);
            }
        });
    }

    pub(super) fn reload(&mut self) {
        match self.state.file.reload() {
            Reload::Unchanged => {}
            Reload::Changed => self.text_was_replaced(),
            Reload::Conflict => self.ask_about_conflict(),
        }
    }

    /// Not while text is being typed, whose next letter would answer. The status line tells then.
    fn ask_about_conflict(&mut self) {
        if self.state.file.awaits_choice && matches!(self.state.mode, InputMode::Exploring) {
            self.state.dialog = Some(Dialog::Conflict);
        }
    }

    fn text_was_replaced(&mut self) {
        let (text, cursor) = (
            self.state.file.text.clone(),
            self.state.cursors[Pane::Rules],
        );
        self.edit(|editor| editor.adopt(&text));
        if self.view().editor().is_none() {
            self.state.cursors[Pane::Rules] = cursor;
        }
        self.read();
    }

    pub(super) fn keep_ours(&mut self) {
        self.state.file.awaits_choice = false;
        self.state.notice = Some(Ok(
            "Keeping your text. Saving will put the other version in a recovery file".into(),
        ));
    }

    pub(super) fn take_theirs(&mut self) {
        let kept = self.state.file.take_theirs();
        if kept.is_ok() {
            self.text_was_replaced();
        }
        self.state.notice = Some(kept.map(|path| format!("Your text is in {}", path.display())));
    }

    /// Whether the text is now on disk.
    pub(super) fn save(&mut self) -> bool {
        // The watcher may not have reported a change yet.
        self.reload();
        if self.state.file.awaits_choice {
            self.ask_about_conflict();
            if self.state.dialog.is_none() {
                self.state.notice = Some(Err(
                    "Not saved: the file changed on disk. Press Esc to choose which version stays"
                        .into(),
                ));
            }
            return false;
        }
        if self.state.file.is_saved() {
            self.state.notice = Some(Ok("Nothing to save".into()));
            return true;
        }
        let saved = self.state.file.save();
        self.state.notice = Some(match &saved {
            Ok(None) => Ok(format!("Saved {}", self.state.file.name())),
            Ok(Some(theirs)) => Ok(format!(
                "Saved. The other version is in {}",
                theirs.display()
            )),
            Err(why) => Err(format!("Not saved: {why}. Your text is still here")),
        });
        saved.is_ok()
    }

    pub(super) fn edit_outside(&mut self) {
        match &self.state.file.path {
            None => {
                self.state.notice = Some(Err("The text came from a pipe, so it has no file".into()))
            }
            Some(_) if self.state.file.is_dirty || self.state.file.is_new => {
                self.state.notice = Some(Err(
                    "Save with Ctrl-S first, or the editor will not see your changes".into(),
                ))
            }
            Some(path) => self.effects.push(Effect::OpenEditor(
                path.clone(),
                self.state.cursors[Pane::Rules] + 1,
            )),
        }
    }

    pub fn back_from_editor(&mut self, result: Result<(), String>) {
        self.state.notice = result.err().map(Err);
        self.reload();
    }
}

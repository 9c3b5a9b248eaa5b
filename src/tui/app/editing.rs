//! Editing, saving, and changes from outside.

use super::{App, Effect, Mode, Question};
use crate::tui::editor::{self, Editor, Place};
use crate::tui::file::Reload;
use crate::tui::keymap::{self, Action};
use crate::tui::panes::Pane;
use crossterm::event::KeyEvent;

impl App {
    pub(super) fn start_editing(&mut self) {
        if self.file.fault.is_some() && self.file.text.is_empty() {
            return self.notice = Some(Err("There is no text to edit".into()));
        }
        let line = self
            .view(Pane::Rules)
            .cursor
            .min(self.file.lines.count() - 1);
        let indent = self
            .file
            .line(line)
            .chars()
            .take_while(|c| c.is_whitespace())
            .count();
        let fault = self
            .syntax_error
            .as_ref()
            .map(|fault| self.file.lines.locate(&self.file.text, fault.span.start));
        let editor = self
            .editor
            .get_or_insert_with(|| Editor::new(&self.file.text));
        if editor.cursor().0 != line {
            editor.jump(
                fault
                    .filter(|place| place.0 == line)
                    .unwrap_or((line, indent)),
            );
        }
        (self.mode, self.focus) = (Mode::Editing, Pane::Rules);
    }

    pub(super) fn in_editor(&mut self, key: KeyEvent) {
        let selecting = self
            .editor
            .as_mut()
            .filter(|editor| editor.selection().is_some());
        match (keymap::action(keymap::EDITOR, key), selecting) {
            (Some(Action::Quit), Some(editor)) => self.effects.push(Effect::Copy(editor.copy())),
            (Some(action), _) => self.act(action),
            (None, _) => self.edit(|editor| editor.key(key)),
        }
    }

    /// `change` says whether it changed the text.
    pub(super) fn edit(&mut self, change: impl FnOnce(&mut Editor) -> bool) {
        let Some(editor) = &mut self.editor else {
            return;
        };
        let text = change(editor).then(|| editor.text());
        self.views[Pane::Rules as usize].cursor = editor.cursor().0;
        if let Some(text) = text {
            self.file.set_text(text.into());
            self.read();
        }
    }

    pub fn offset_of(&self, (line, column): Place) -> usize {
        let span = self.file.lines.span(&self.file.text, line);
        self.file
            .line(line)
            .char_indices()
            .nth(column)
            .map_or(span.end, |(i, _)| span.start + i)
    }

    pub(super) fn match_bracket(&mut self) {
        let cursor = self
            .editor
            .as_ref()
            .map(|editor| self.offset_of(editor.cursor()));
        if let Some((_, Some(partner))) =
            cursor.and_then(|cursor| editor::brackets(&self.file.text, cursor))
        {
            let place = self.file.lines.locate(&self.file.text, partner);
            self.editor.iter_mut().for_each(|editor| editor.jump(place));
        }
    }

    /// False if the user now has a question to answer.
    pub(super) fn reload(&mut self) -> bool {
        match self.file.reload() {
            Reload::Unchanged => {}
            Reload::Changed => self.text_was_replaced(),
            Reload::Conflict => self.question = Some(Question::Conflict),
        }
        !matches!(self.question, Some(Question::Conflict))
    }

    fn text_was_replaced(&mut self) {
        let cursor = self
            .editor
            .take()
            .filter(|_| matches!(self.mode, Mode::Editing))
            .map(|editor| editor.cursor());
        if let Some(cursor) = cursor {
            self.editor
                .insert(Editor::new(&self.file.text))
                .jump(cursor);
        }
        self.read();
    }

    pub(super) fn take_theirs(&mut self) {
        let kept = self.file.take_theirs();
        if kept.is_ok() {
            self.text_was_replaced();
        }
        self.notice = Some(kept.map(|path| format!("Your text is in {}", path.display())));
    }

    /// Whether the text is now on disk.
    pub(super) fn save(&mut self) -> bool {
        // The watcher may not have reported a change yet.
        if !self.reload() {
            return false;
        }
        if !self.file.is_dirty && self.file.fault.is_none() {
            self.notice = Some(Ok("Nothing to save".into()));
            return true;
        }
        let saved = self.file.save();
        self.notice = Some(match &saved {
            Ok(None) => Ok(format!("Saved {}", self.file.name())),
            Ok(Some(theirs)) => Ok(format!(
                "Saved. The other version is in {}",
                theirs.display()
            )),
            Err(why) => Err(format!("Not saved: {why}. Your text is still here")),
        });
        saved.is_ok()
    }

    pub(super) fn edit_outside(&mut self) {
        match &self.file.path {
            None => self.notice = Some(Err("The text came from a pipe, so it has no file".into())),
            Some(_) if self.file.is_dirty => {
                self.notice = Some(Err(
                    "Save with Ctrl-S first, or the editor will not see your changes".into(),
                ))
            }
            Some(path) => self.effects.push(Effect::OpenEditor(
                path.clone(),
                self.view(Pane::Rules).cursor + 1,
            )),
        }
    }

    pub fn back_from_editor(&mut self, result: Result<(), String>) {
        self.notice = result.err().map(Err);
        self.reload();
    }
}

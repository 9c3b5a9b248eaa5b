//! Editing the text in the Rules pane.

use super::{App, Effect};
use crate::tui::editor::{self, Completion, Editor};
use crate::tui::keymap::{self, Action, Stroke};
use crate::tui::place::Place;
use crate::tui::state::InputMode;
use crossterm::event::KeyEvent;

impl App {
    pub(super) fn start_editing(&mut self) {
        let file = &self.state.file;
        if file.fault.is_some() && file.text.is_empty() {
            return self.refuse("There is no text to edit");
        }
        let line = self.state.cursors[Place::Rules].min(file.last_line());
        let last_caret = self.state.editor.as_ref().map(|it| it.field.caret());
        let fault = self.state.syntax_error.as_ref().map(|it| it.span.start);
        let after_indent = file.span(line).end - file.line(line).trim_start().len();
        let mut places = last_caret.into_iter().chain(fault);
        let caret = places.find(|&offset| file.lines.line_of(offset) == line);
        self.ensure_editor();
        self.edit(|editor| editor.field.jump(caret.unwrap_or(after_indent)));
        (self.state.mode, self.state.focus) = (InputMode::Editing, Place::Rules);
    }

    /// Creates the editor without showing it, so that a change to the text can be undone.
    pub(super) fn ensure_editor(&mut self) {
        let text = &self.state.file.text;
        self.state.editor.get_or_insert_with(|| Editor::new(text));
    }

    /// The editor is kept, so that its edits can still be undone.
    pub(super) fn stop_editing(&mut self) {
        self.state.mode = InputMode::Exploring;
        self.state.viewports[Place::Rules].left = 0;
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

    /// Every use of the editor goes through this function, which then copies a changed text to the
    /// file. So the text that is shown, proved and saved is always the editor's.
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
        self.state.cursors[Place::Rules] = file.lines.line_of(editor.field.caret());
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
            self.tell("Nothing to undo");
        }
    }

    pub(super) fn redo(&mut self) {
        if !self.edit(|editor| editor.field.redo()) {
            self.tell("Nothing to redo");
        }
    }

    pub(super) fn fix(&mut self) {
        // Until the text has been read again, the last error's spans are about an older one.
        let Some(diagnostic) = self.view().fix().filter(|_| !self.is_reading) else {
            return self.tell("No warning proposes a fix");
        };
        let fix = diagnostic.fix_of_kind(self.view().warnings());
        self.ensure_editor();
        let done = self.edit(|editor| editor.apply(&fix));
        let undo = self.view().editor().map_or("u", |_| "Ctrl-Z");
        self.tell(format!("{done}; {undo} undoes it"));
    }

    pub(super) fn find(&mut self, forward: bool) {
        let needle = self.state.search.clone();
        if needle.is_empty() {
            self.tell("Press Ctrl-F to find");
        } else if !self.edit(|editor| editor.find(&needle, forward)) {
            self.refuse(format!("No match for `{needle}`"));
        }
    }

    pub(super) fn match_bracket(&mut self) {
        self.edit(|Editor { field, .. }| {
            if let Some((_, Some(partner))) = editor::brackets(field.text(), field.caret()) {
                field.jump(partner);
            }
        });
    }
}

//! Saving, changes from outside, and text that an earlier run has left.

use super::{App, Effect};

use crate::tui::file::{Contents, Leftover, Reload};
use crate::tui::place::Place;
use crate::tui::state::{Dialog, InputMode};

impl App {
    pub(super) fn reload(&mut self) {
        let fault = self.state.file.fault.clone();
        let reload = self.state.file.reload();
        // A notice such as "Saved" is no longer true, and would hide what has happened since.
        if reload != Reload::Unchanged || fault != self.state.file.fault {
            self.state.notice = None;
        }
        match reload {
            Reload::Unchanged => {}
            Reload::Changed => self.text_was_replaced(),
            Reload::Conflict => self.ask_about_conflict(),
        }
        if self.load_script() {
            self.prove_steered();
        }
    }

    /// The dialog does not open while text is typed, since the next letter would answer it. The
    /// status line shows the conflict instead.
    pub(super) fn ask_about_conflict(&mut self) {
        if self.state.file.awaits_choice && matches!(self.state.mode, InputMode::Exploring) {
            self.state.dialog = Some(Dialog::Conflict);
        }
    }

    fn text_was_replaced(&mut self) {
        let text = self.state.file.text.clone();
        let cursor = self.state.cursors[Place::Rules];
        self.edit(|editor| editor.adopt(&text));
        if self.view().editor().is_none() {
            self.state.cursors[Place::Rules] = cursor;
        }
        self.read();
    }

    pub(super) fn keep_ours(&mut self) {
        self.state.file.awaits_choice = false;
        self.tell("Keeping your text. Saving will put the other version in a recovery file");
    }

    pub(super) fn take_theirs(&mut self) {
        let rescue = self.state.file.rescue.clone();
        let keep = move || rescue.set_aside();
        self.prepare("Writing your text to a recovery file", keep, |app, kept| {
            if kept.is_ok() {
                app.state.file.take_theirs();
                app.text_was_replaced();
            }
            let place = |path: std::path::PathBuf| format!("Your text is in {}", path.display());
            app.state.notice = kept.map(|path| path.map(place)).transpose();
        });
    }

    /// Whether the text and the script are on disk, or on their way there.
    pub(super) fn save(&mut self) -> bool {
        if self.state.file.is_saving {
            self.saves_again = true;
            return true;
        }
        // The watcher may not have reported a change yet.
        self.reload();
        if self.state.file.awaits_choice {
            self.ask_about_conflict();
            if self.state.dialog.is_none() {
                self.refuse(
                    "Not saved: the file changed on disk. Press Esc to choose which version stays",
                );
            }
            return false;
        }
        if self.state.file.is_saved() {
            let notice = self
                .save_script(None)
                .unwrap_or(Ok("Nothing to save".into()));
            return self.state.notice.insert(notice).is_ok();
        }
        let refusal = |why| format!("Not saved: {why}. Your text is still here");
        let work = match self.state.file.start_saving() {
            Ok(work) => work,
            Err(why) => {
                self.refuse(refusal(why));
                return false;
            }
        };
        self.tell("Saving…");
        self.write(work, move |app, outcome| {
            let saved = app.state.file.finish_saving(outcome);
            let notice = match saved.map_err(refusal) {
                Ok(None) => {
                    let name = app.state.file.name();
                    app.save_script(Some(name.clone()))
                        .unwrap_or(Ok(format!("Saved {name}")))
                }
                Ok(Some(theirs)) => {
                    let other = format!("The other version is in {}", theirs.display());
                    let name = format!("{} ({other})", app.state.file.name());
                    app.save_script(Some(name))
                        .unwrap_or(Ok(format!("Saved. {other}")))
                }
                Err(why) => Err(why),
            };
            app.follow_up_save(notice)
        });
        true
    }

    /// Handles changes on disk and a second Ctrl-S that came during a save, and returns the notice
    /// that is then true.
    fn follow_up_save(&mut self, notice: Result<String, String>) -> Result<String, String> {
        let saves_again = std::mem::take(&mut self.saves_again);
        self.state.notice = Some(notice.clone());
        self.reload();
        notice.as_ref().map_err(String::clone)?;
        if saves_again && self.state.file.is_dirty {
            self.save();
        }
        let overtaken = || Err("The file changed on disk right after it was saved".into());
        self.state.notice.take().unwrap_or_else(overtaken)
    }

    /// Asks about the newest text that an earlier run has left, if any is still to be asked about.
    pub(super) fn offer_leftover(&mut self) {
        self.state.dialog = self.state.file.leftovers.pop().map(Dialog::Recover);
    }

    pub(super) fn answer_recovery(&mut self, leftover: Leftover, letter: Option<char>) {
        let path = leftover.path.display().to_string();
        match letter {
            Some('r') if leftover.contents == Contents::Script => {
                return self.restore_steps(leftover);
            }
            Some('r') => {
                let text = leftover.unsaved.text.clone();
                self.ensure_editor();
                self.state.file.restore(leftover);
                self.edit(|editor| editor.adopt(&text));
                self.tell("Restored; Ctrl-S saves it, and u undoes it");
                let leftovers = &mut self.state.file.leftovers;
                leftovers.retain(|it| it.contents == Contents::Script);
            }
            Some('D') => self.write(
                move || leftover.remove(),
                move |_, removed| match removed {
                    Ok(()) => Ok(format!("Deleted {path}")),
                    Err(error) => Err(format!("Cannot delete {path}: {error}")),
                },
            ),
            _ => self.tell(format!("The text stays in {path}")),
        }
        self.offer_leftover();
    }

    pub(super) fn edit_outside(&mut self) {
        let file = &self.state.file;
        let why = match &file.path {
            None => "The text came from a pipe, so it has no file",
            Some(_) if file.is_saving => "The file is still being saved",
            Some(_) if file.is_dirty || file.is_new => {
                "Save with Ctrl-S first, or the editor will not see your changes"
            }
            Some(path) => {
                let line = self.state.cursors[Place::Rules] + 1;
                return self.effects.push(Effect::OpenEditor(path.clone(), line));
            }
        };
        self.refuse(why);
    }

    pub fn back_from_editor(&mut self, result: Result<(), String>) {
        self.reload();
        self.state.notice = result.err().map(Err);
    }
}

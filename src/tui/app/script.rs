//! Loads and saves the user's pins, steps and switches.

use super::App;
use crate::orders::Pin;
use crate::prover::{Request, Saved, Switches};
use crate::tui::analysis::Analysis;
use crate::tui::file::{Leftover, Rescue, ScriptFile};
use std::path::PathBuf;

pub struct Keeping {
    file: ScriptFile,
    /// The comments of the script, and its entries that do not fit the rules.
    rest: Saved,
    /// What the command line has set. `None` until the rules have been read, and the script after them.
    launched: Option<Switches>,
    /// The steps and pins when the script was last loaded or saved, and the script that the explorer had then.
    steps: (Vec<Request>, Vec<Pin>),
    text: String,
    /// Whether that script is on disk.
    is_written: bool,
    /// The steps that no longer work are still to be reported.
    is_unchecked: bool,
    saves_again: bool,
}

impl Keeping {
    pub fn new(path: Option<PathBuf>) -> Self {
        Self {
            file: ScriptFile::new(path),
            rest: Saved::default(),
            launched: None,
            steps: Default::default(),
            text: String::new(),
            is_written: false,
            is_unchecked: false,
            saves_again: false,
        }
    }

    pub fn rescue(&self) -> &Rescue {
        &self.file.rescue
    }

    pub fn drop_assumptions(&mut self) {
        self.rest.drop_assumptions();
    }
}

impl App {
    fn switches(&self) -> Switches {
        let state = &self.state;
        Switches {
            settings: state.settings.clone(),
            goal: state.goal,
            strategy: state.strategy,
            rules_off: state.rules_off.clone(),
        }
    }

    fn steps(&self) -> (Vec<Request>, Vec<Pin>) {
        let settings = &self.state.settings;
        (settings.script.requests.clone(), settings.lpo.pins.clone())
    }

    /// Switches alone are quickly set again, so they do not count.
    pub(super) fn note_unsaved_steps(&mut self) {
        self.state.has_unsaved_steps =
            self.keeping.launched.is_some() && self.steps() != self.keeping.steps;
        let is_unsaved = self.state.has_unsaved_steps;
        let text = is_unsaved.then(|| self.keeping.rest.text(&self.switches()));
        self.keeping.file.hold(text);
    }

    /// Applies what the script still holds to `switches`, and returns what does not fit the rules.
    fn apply_script(&mut self, mut switches: Switches) -> Vec<(usize, String)> {
        let Some(parsed) = self.state.parsed.clone() else {
            return Vec::new();
        };
        let findings = self.keeping.rest.apply(&parsed.system, &mut switches);
        let state = &mut self.state;
        (state.settings, state.strategy, state.rules_off) =
            (switches.settings, switches.strategy, switches.rules_off);
        self.set_goal(switches.goal);
        if !self.state.has_unsaved_steps {
            self.keeping.steps = self.steps();
        }
        findings
    }

    /// After the rules have been read: loads the script the first time, and later applies those of its entries
    /// that an edit has made fit. Returns whether that has changed anything.
    pub(super) fn follow_rules(&mut self) -> bool {
        let before = self.switches();
        if self.keeping.launched.is_none() {
            self.keeping.text = self.keeping.rest.text(&before);
            (self.keeping.steps, self.keeping.launched) = (self.steps(), Some(before));
            let has_loaded = self.load_script();
            self.queue_leftovers();
            return has_loaded;
        }
        self.apply_script(before.clone());
        self.switches() != before
    }

    /// Takes over the script on disk if it has changed, unless that would drop unsaved steps. Returns whether it did.
    pub(super) fn load_script(&mut self) -> bool {
        let Some((launched, parsed)) = self.keeping.launched.clone().zip(self.state.parsed.clone())
        else {
            return false;
        };
        let Some(news) = self.keeping.file.news() else {
            return false;
        };
        let read = news.and_then(|text| {
            text.map(|text| Saved::read(&text, &parsed.system))
                .transpose()
        });
        let (file, name) = (&self.keeping.file, self.keeping.file.name());
        self.state.script_fault = match &read {
            Err(fault) => Some(file.locate(fault)),
            Ok(Some(_)) if self.state.has_unsaved_steps => Some(format!(
                "{name} changed on disk; Ctrl-S saves your steps beside it"
            )),
            Ok(_) => None,
        };
        (self.keeping.file.is_foreign, self.keeping.is_written) =
            (self.state.script_fault.is_some(), false);
        let Some(saved) = read
            .ok()
            .flatten()
            .filter(|_| !self.keeping.file.is_foreign)
        else {
            return false;
        };
        self.keeping.rest = saved;
        let findings = self.apply_script(launched);
        self.keeping.text = self.keeping.rest.text(&self.switches());
        (self.keeping.is_written, self.keeping.is_unchecked) = (true, findings.is_empty());
        self.tell(format!("Loaded {name}"));
        self.report(&findings);
        true
    }

    /// Steps that an earlier run has left can only be read with the rules, so they are offered after those.
    fn queue_leftovers(&mut self) {
        let mut leftovers = self.keeping.file.rescue.leftovers();
        leftovers.retain(|it| *it.unsaved.text != self.keeping.text);
        self.state.file.leftovers.splice(..0, leftovers);
        if self.state.dialog.is_none() && self.view().editor().is_none() {
            self.offer_leftover();
        }
    }

    /// Takes over the steps of an earlier run, as unsaved ones.
    pub(super) fn restore_steps(&mut self, leftover: Leftover) {
        let Some((launched, parsed)) = self.keeping.launched.clone().zip(self.state.parsed.clone())
        else {
            return;
        };
        self.keeping.rest = match Saved::read(&leftover.unsaved.text, &parsed.system) {
            Ok(saved) => saved,
            Err(fault) => {
                let path = leftover.path.display();
                return self.refuse(format!("{path} is left as it is: {}", fault.message));
            }
        };
        self.state.has_unsaved_steps = true;
        self.apply_script(launched);
        self.keeping.file.is_foreign |= leftover.is_overtaken;
        self.keeping.file.restored = Some(leftover);
        self.tell("Restored; Ctrl-S saves the steps");
        self.prove_steered();
    }

    fn report(&mut self, findings: &[(usize, String)]) {
        if let [(line, what), others @ ..] = findings {
            let more = (!others.is_empty()).then(|| format!(" ({} more)", others.len()));
            self.refuse(format!(
                "{}:{line}: {what}{}",
                self.keeping.file.name(),
                more.unwrap_or_default()
            ));
        }
    }

    /// Says which steps of a script that was just loaded no longer work. They stay in it.
    pub(super) fn check_script(&mut self, analysis: &Analysis) {
        if analysis.is_finished
            && std::mem::take(&mut self.keeping.is_unchecked)
            && !self.state.has_unsaved_steps
        {
            self.report(&analysis.settings.script.findings(analysis.proof()));
        }
    }

    /// Starts to save the script if there is something to save, and returns what the status line says then.
    /// `saved` names the file of rules if that was just saved. What only the command line has set is then left out.
    pub(super) fn save_script(&mut self, saved: Option<String>) -> Option<Result<String, String>> {
        self.keeping.launched.as_ref()?;
        if self.keeping.file.is_saving {
            self.keeping.saves_again = true;
            return Some(Ok("Saving…".into()));
        }
        let (text, steps) = (self.keeping.rest.text(&self.switches()), self.steps());
        let is_empty = text == Saved::default().text(&Switches::default());
        if text == self.keeping.text && (self.keeping.is_written || is_empty || saved.is_some()) {
            self.keeping.steps = steps;
            self.note_unsaved_steps();
            return None;
        }
        let refusal = |why| format!("Your steps are not saved: {why}");
        let work = match self.keeping.file.start_saving(&text) {
            Ok(work) => work,
            Err(why) => return Some(Err(refusal(why))),
        };
        self.write(work, move |app, written| {
            let saves_again = std::mem::take(&mut app.keeping.saves_again);
            let elsewhere = app.keeping.file.finish_saving(written).map_err(refusal)?;
            (app.keeping.text, app.keeping.steps, app.keeping.is_written) = (text, steps, true);
            app.note_unsaved_steps();
            if let Some(notice) = saves_again.then(|| app.save_script(None)).flatten() {
                return notice;
            }
            let names =
                crate::text::join(saved.into_iter().chain([app.keeping.file.name()]), " and ");
            // An error keeps the explorer open, so that the user reads where the steps went.
            elsewhere.map_or(Ok(format!("Saved {names}")), Err)
        });
        Some(Ok("Saving…".into()))
    }
}

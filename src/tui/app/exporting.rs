//! Writing the proof on screen, or the steps of the rewriting screen, to a file.

use super::App;
use crate::budget::Budget;
use crate::document::Numbering;
use crate::export::article::Rewritten;
use crate::export::{Format, Provenance};
use crate::publish::{self, Publication, Target};
use crate::trs::Rule;
use crate::tui::prompt::{Prompt, Purpose};
use crate::tui::state::{Dialog, Export, InputMode};
use crate::tui::{file, panes};
use std::path::{Path, PathBuf};
use std::sync::Arc;

impl App {
    /// Says so if the proof on screen is about another text, or other rules switched off.
    fn can_export(&mut self) -> bool {
        let is_current = self.state.analysis.is_some()
            && self.view().fault().is_none()
            && !self.state.is_outdated;
        if !is_current {
            self.state.notice = Some(Err("There is no proof of the current text to export".into()));
        }
        is_current
    }

    pub(super) fn ask_for_format(&mut self) {
        if self.can_export() {
            self.state.export.steps = None;
            self.state.dialog = Some(Dialog::Format(self.state.export.clone()));
        }
    }

    pub fn export_steps(&mut self, steps: Rewritten) {
        let steps = Some(Arc::new(steps));
        self.state.dialog = Some(Dialog::Format(Export {
            steps,
            ..self.state.export
        }));
    }

    pub(super) fn choose_format(&mut self, mut export: Export, letter: char) {
        if letter == 'a' && export.steps.is_none() {
            export.has_appendix = !export.has_appendix;
            self.state.dialog = Some(Dialog::Format(export));
            return;
        }
        let Some((format, .., extension)) = export
            .formats()
            .find(|(_, key, ..)| key.starts_with(letter))
        else {
            return;
        };
        let content = match format {
            _ if export.steps.is_some() => "steps",
            Format::Pairs => "pairs",
            Format::Beamer => "slide",
            _ => "proof",
        };
        let input = self
            .state
            .file
            .path
            .as_deref()
            .unwrap_or(Path::new("stdin"));
        let path = input.with_extension(format!("{content}.{extension}"));
        self.state.export = export;
        self.state.mode = InputMode::Prompting(Box::new(Prompt::new(
            Purpose::Export(format),
            &path.to_string_lossy(),
            Vec::new(),
        )));
    }

    pub(super) fn export_to(&mut self, format: Format, path: &str) -> Result<(), String> {
        let at_home = path
            .strip_prefix("~/")
            .zip(std::env::home_dir())
            .map(|(rest, home)| home.join(rest));
        let path = at_home.unwrap_or(path.into());
        match path.canonicalize() {
            Ok(real)
                if self
                    .state
                    .file
                    .path
                    .as_ref()
                    .is_some_and(|input| input.canonicalize().is_ok_and(|input| input == real)) =>
            {
                return Err("that is the input file".into());
            }
            Ok(_) => self.state.dialog = Some(Dialog::Overwrite(format, path)),
            Err(_) => self.export(format, path),
        }
        Ok(())
    }

    fn rules_off(&self) -> Vec<Rule> {
        let rules = self
            .state
            .parsed
            .iter()
            .flat_map(|parsed| &parsed.system.rules);
        rules
            .filter(|rule| self.view().is_off(rule))
            .cloned()
            .collect()
    }

    /// The result is called off the interface's thread, since it reads the whole text.
    fn provenance(&self) -> impl FnOnce() -> Provenance + Send + use<> {
        let (parsed, path) = (self.state.parsed.clone(), self.state.file.path.clone());
        let may_give_answers = !self.state.settings.script.is_manual;
        move || {
            let own = parsed
                .map(|it| Provenance::new(&it.system, &it.text, it.warnings(may_give_answers)));
            own.unwrap_or_default().in_file(&path.unwrap_or_default())
        }
    }

    /// `remark` follows the path in the notice.
    fn write_export(
        &mut self,
        path: PathBuf,
        remark: String,
        document: impl FnOnce() -> Result<String, String> + Send + 'static,
    ) {
        let caveat = self
            .view()
            .assumptions()
            .map_or(String::new(), |what| format!(" (hypothetical: {what})"));
        let work = move || {
            let written = document().and_then(|document| {
                file::export(&path, document.as_bytes())
                    .map_err(|error| format!("{}: {error}", path.display()))
            });
            written
                .map(|()| format!("Wrote {}{remark}{caveat}", path.display()))
                .map_err(|why| format!("Not exported: {why}"))
        };
        self.write(work, |_, notice| notice);
    }

    pub(super) fn export(&mut self, format: Format, path: PathBuf) {
        let (rules_off, provenance) = (self.rules_off(), self.provenance());
        if let Some(steps) = self.state.export.steps.take() {
            let document = move || {
                Ok(publish::rewriting(
                    &steps,
                    &provenance(),
                    &rules_off,
                    format,
                ))
            };
            return self.write_export(path, String::new(), document);
        }
        // The file may have changed while the prompt was open.
        if !self.can_export() {
            return;
        }
        let Some((analysis, (shown, row))) =
            self.state.analysis.clone().zip(self.view().selected())
        else {
            return;
        };
        let target = self.view().target().unwrap_or(row);
        let technique = row.attempt(shown.proof()).map(|attempt| attempt.technique);
        let chosen = match format {
            Format::Pairs => Target::Node(target.node, None),
            _ => Target::Node(row.node, technique),
        };
        let subject = match format {
            Format::Pairs => format!(" ({})", panes::attempts::subject(shown, target)),
            _ => String::new(),
        };
        let has_none = analysis.lack_of_certificate.is_some();
        self.state.notice = Some(Ok(match format {
            Format::Cpf | Format::Cpf2 if has_none => {
                "Searching for a proof that has a certificate…".into()
            }
            _ => format!("Writing {}…", path.display()),
        }));
        let (parsed, has_appendix) = (self.state.parsed.clone(), self.state.export.has_appendix);
        self.write_export(path, subject, move || {
            let has_disproof = analysis.proof().disproof().is_some();
            let parsed = parsed.filter(|_| has_disproof);
            let lines = parsed.map(|it| Numbering::by_line(&it.system, &it.text));
            let publication = Publication {
                conclusion: &analysis.conclusion,
                settings: &analysis.settings,
                rules_off: &rules_off,
                lines: lines.as_ref(),
                provenance: &provenance(),
                has_appendix,
                is_simplified: true,
                budget: &Budget::unlimited(),
            };
            publication.proof(format, chosen)
        });
    }
}

//! Writing the proof on screen to a file.

use super::{App, Mode, Question};
use crate::export::{self, Format};
use crate::tui::prompt::{Prompt, Purpose};
use std::path::{Path, PathBuf};

/// Key, name and file extension.
const FORMATS: [(Format, &str, &str, &str); 6] = [
    (Format::Text, "t", "text", "txt"),
    (Format::Json, "j", "JSON", "json"),
    (Format::Cpf, "c", "CPF 3", "cpf"),
    (Format::Cpf2, "2", "CPF 2", "cpf2"),
    (Format::Dot, "g", "graph (DOT)", "dot"),
    (Format::Dimacs, "d", "this step's DIMACS", "cnf"),
];

impl Question {
    /// What is asked, and the keys that answer it.
    pub fn wording(&self) -> (String, Vec<(&'static str, &'static str)>) {
        let (text, keys) = match self {
            Question::Quit => (
                "There are unsaved edits.".into(),
                vec![("s", "save and quit"), ("d", "discard them and quit")],
            ),
            Question::Overwrite(_, path) => (
                format!("{} exists.", path.display()),
                vec![("y", "overwrite")],
            ),
            Question::Format => (
                "Export as".into(),
                FORMATS.map(|(_, key, name, _)| (key, name)).to_vec(),
            ),
            Question::Conflict => {
                let text = "The file changed on disk under your unsaved edits. The version that loses goes to a recovery file.";
                return (
                    text.into(),
                    vec![("k", "keep my text"), ("t", "take the file's")],
                );
            }
        };
        (text, [keys, vec![("Esc", "cancel")]].concat())
    }
}

impl App {
    pub(super) fn ask_for_format(&mut self) {
        match &self.analysis {
            Some(_) if self.fault().is_none() && !self.is_outdated => {
                self.question = Some(Question::Format)
            }
            _ => self.notice = Some(Err("There is no proof of the current text to export".into())),
        }
    }

    pub(super) fn ask_for_path(&mut self, letter: char) {
        let Some(&(format, .., extension)) =
            FORMATS.iter().find(|(_, key, ..)| key.starts_with(letter))
        else {
            return;
        };
        let path = self
            .file
            .path
            .as_deref()
            .unwrap_or(Path::new("stdin"))
            .with_extension(format!("proof.{extension}"));
        self.mode = Mode::Prompting(Box::new(Prompt::new(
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
                    .file
                    .path
                    .as_ref()
                    .is_some_and(|input| input.canonicalize().is_ok_and(|input| input == real)) =>
            {
                return Err("that is the input file".into());
            }
            Ok(_) => self.question = Some(Question::Overwrite(format, path)),
            Err(_) => self.export(format, path),
        }
        Ok(())
    }

    pub(super) fn export(&mut self, format: Format, path: PathBuf) {
        let Some((analysis, (shown, row))) = self.analysis.clone().zip(self.selected()) else {
            return;
        };
        let call = row
            .attempt(shown.proof())
            .map(|attempt| (row.node, attempt.technique));
        let caveat = self
            .assumptions()
            .map_or(String::new(), |what| format!(" (hypothetical: {what})"));
        self.background.errand(move || {
            let (conclusion, settings) = (&analysis.conclusion, &analysis.settings);
            let document =
                match format {
                    Format::Dimacs => call.ok_or("this row is no SAT call".into()).and_then(
                        |(node, technique)| export::dimacs(conclusion, settings, node, technique),
                    ),
                    _ => export::render(conclusion, settings, format, None),
                };
            let written = document.and_then(|document| {
                std::fs::write(&path, document)
                    .map_err(|error| format!("{}: {error}", path.display()))
            });
            written
                .map(|()| format!("Wrote {}{caveat}", path.display()))
                .map_err(|why| format!("Not exported: {why}"))
        });
    }
}

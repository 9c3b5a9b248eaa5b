//! What the explorer asks the user, and the keys that answer.

use crate::export::Format;
use crate::export::article::Rewritten;
use crate::publish;
use crate::tui::file::{Contents, Leftover};
use std::path::PathBuf;
use std::sync::Arc;

/// Where the user goes on closing the file.
#[derive(Clone, Copy)]
pub enum Exit {
    Quit,
    List,
}

/// A question to the user, which one key answers.
pub enum Dialog {
    /// With what is unsaved.
    Unsaved(Exit, &'static str),
    /// The file will be closed as soon as a save or an export has ended.
    Writing(Exit),
    Recover(Leftover),
    Conflict,
    Format(Export),
    Overwrite(Format, PathBuf),
}

/// What the next export writes.
#[derive(Clone, Default)]
pub struct Export {
    /// The steps of the rewriting screen, in place of the proof.
    pub steps: Option<Arc<Rewritten>>,
    pub has_appendix: bool,
}

impl Export {
    pub fn formats(
        &self,
    ) -> impl Iterator<Item = (Format, &'static str, &'static str, &'static str)> {
        FORMATS
            .into_iter()
            .filter(|it| self.steps.is_none() || publish::is_article(it.0))
    }
}

/// Key, name and file extension.
const FORMATS: [(Format, &str, &str, &str); 10] = [
    (Format::Text, "t", "text", "txt"),
    (Format::Html, "h", "HTML", "html"),
    (Format::Latex, "l", "LaTeX", "tex"),
    (Format::Beamer, "s", "slide", "tex"),
    (Format::Json, "j", "JSON", "json"),
    (Format::Cpf, "c", "CPF 3", "cpf"),
    (Format::Cpf2, "2", "CPF 2", "cpf2"),
    (Format::Dot, "g", "graph (DOT)", "dot"),
    (Format::Pairs, "p", "this DP problem", "trs"),
    (Format::Dimacs, "d", "this step's DIMACS", "cnf"),
];

impl Dialog {
    /// What is asked, and the keys that answer it.
    pub fn wording(&self) -> (String, Vec<(&'static str, &'static str)>) {
        let (text, keys) = match self {
            Dialog::Unsaved(Exit::Quit, what) => (
                format!("There are unsaved {what}."),
                vec![("s", "save and quit"), ("d", "discard them and quit")],
            ),
            Dialog::Unsaved(Exit::List, what) => (
                format!("There are unsaved {what}."),
                vec![
                    ("s", "save and go to the list"),
                    ("d", "discard them and go to the list"),
                ],
            ),
            Dialog::Writing(exit) => (
                "Waiting for a save or an export to end.".into(),
                vec![match exit {
                    Exit::Quit => ("d", "quit without waiting"),
                    Exit::List => ("d", "go to the list without waiting"),
                }],
            ),
            Dialog::Recover(leftover) if leftover.contents == Contents::Script => {
                let caveat = match leftover.is_overtaken {
                    true => "\nThe script has changed since. Saving will leave it as it is.",
                    false => "",
                };
                let path = leftover.path.display();
                return (
                    format!("Steps from an earlier run were kept in {path}.{caveat}"),
                    vec![
                        ("r", "restore them"),
                        ("D", "delete them"),
                        ("Esc", "leave them there"),
                    ],
                );
            }
            Dialog::Recover(leftover) => {
                let caveat = match leftover.is_overtaken {
                    true => {
                        "\nThe file has changed since. Saving over it will put that version in a recovery file."
                    }
                    false => "",
                };
                let path = leftover.path.display();
                return (
                    format!("Text from an earlier run was kept in {path}.{caveat}"),
                    vec![
                        ("r", "restore it"),
                        ("D", "delete it"),
                        ("Esc", "leave it there"),
                    ],
                );
            }
            Dialog::Overwrite(_, path) => (
                format!("{} exists.", path.display()),
                vec![("y", "overwrite")],
            ),
            Dialog::Format(export) => {
                let (text, switch) = match (&export.steps, export.has_appendix) {
                    (Some(_), _) => ("Export the steps as", None),
                    (None, false) => ("Export as", Some(("a", "add the failed attempts"))),
                    (None, true) => (
                        "Export with the failed attempts as",
                        Some(("a", "leave them out")),
                    ),
                };
                let formats = export.formats().map(|(_, key, name, _)| (key, name));
                (text.into(), formats.chain(switch).collect())
            }
            Dialog::Conflict => {
                let text = "The file changed on disk under your unsaved edits. The version that you do not keep goes to a recovery file.";
                return (
                    text.into(),
                    vec![("k", "keep my text"), ("t", "take the file's")],
                );
            }
        };
        (text, [keys, vec![("Esc", "cancel")]].concat())
    }
}

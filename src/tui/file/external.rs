//! The user's own editor.

use crate::system::programs::{shell_command, was_not_found};
use std::ffi::OsString;
use std::path::Path;

/// How an editor is told the line.
#[derive(Clone, Copy)]
enum LineSyntax {
    /// `+3 FILE`
    Plus,
    /// `FILE:3`
    Colon,
    /// `--goto FILE:3`
    Goto,
    /// `--line 3 FILE`
    Option,
    /// `FILE`
    Unknown,
}

/// Programs, their line syntax, and the spellings of the option without which they return before
/// the file is closed. Any other program is taken to be like vi.
#[rustfmt::skip]
const EDITORS: &[(&str, LineSyntax, &[&str])] = &[
    ("code code-insiders code-oss codium vscodium cursor windsurf com.visualstudio.code", LineSyntax::Goto, &["--wait", "-w"]),
    ("subl sublime_text zed zeditor atom pulsar", LineSyntax::Colon, &["--wait", "-w"]),
    ("idea idea64 clion goland phpstorm pycharm rider rubymine rustrover webstorm mate", LineSyntax::Option, &["--wait", "-w"]),
    ("gedit bbedit", LineSyntax::Plus, &["--wait", "-w"]),
    ("gvim mvim", LineSyntax::Plus, &["-f", "--nofork"]),
    ("gnome-text-editor", LineSyntax::Plus, &["--standalone", "-s"]),
    ("kate", LineSyntax::Option, &["--block", "-b"]),
    ("geany", LineSyntax::Option, &["--new-instance", "-i"]),
    ("mousepad", LineSyntax::Option, &["--disable-server"]),
    ("kwrite", LineSyntax::Option, &[]),
    ("hx helix", LineSyntax::Colon, &[]),
    ("open", LineSyntax::Unknown, &["-W", "--wait-apps"]),
    ("notepad xdg-open", LineSyntax::Unknown, &[]),
];

/// What to add to the command line `editor`.
fn arguments(editor: &str, path: OsString, line: usize) -> Vec<OsString> {
    let words = shell_words::split(editor).unwrap_or_default();
    // The program may come after `env` or `flatpak run`.
    let known = words.iter().find_map(|word| {
        let name = word.rsplit('/').next()?.to_lowercase();
        let name = [".exe", ".cmd", ".sh"]
            .iter()
            .find_map(|ending| name.strip_suffix(ending))
            .unwrap_or(&name);
        EDITORS
            .iter()
            .find(|(names, ..)| names.split(' ').any(|known| known == name))
    });
    let &(_, syntax, waits) = known.unwrap_or(&("vi", LineSyntax::Plus, &[]));
    let wait = waits
        .first()
        .filter(|_| !words.iter().any(|word| waits.contains(&word.as_str())));
    let mut located = path.clone();
    located.push(format!(":{line}"));
    let place = match syntax {
        LineSyntax::Plus => vec![format!("+{line}").into(), path],
        LineSyntax::Colon => vec![located],
        LineSyntax::Goto => vec!["--goto".into(), located],
        LineSyntax::Option => vec!["--line".into(), line.to_string().into(), path],
        LineSyntax::Unknown => vec![path],
    };
    wait.map(OsString::from).into_iter().chain(place).collect()
}

/// `line` counts from 1.
pub fn open_editor(path: &Path, line: usize) -> Result<(), String> {
    let chosen = ["VISUAL", "EDITOR"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|value| !value.trim().is_empty());
    let editor = chosen.unwrap_or("vi".into());
    let path = std::path::absolute(path)
        .map_err(|error| error.to_string())?
        .into_os_string();
    // The variable may hold options, as git allows.
    let arguments = arguments(&editor, path, line);
    match shell_command(&editor).args(arguments).status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) if was_not_found(status) => {
            Err(format!("`{editor}` was not found; set $VISUAL or $EDITOR"))
        }
        Ok(status) => Err(format!("`{editor}` ended with {status}")),
        Err(error) => Err(format!("cannot start `{editor}`: {error}")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_editor_gets_its_own_line_syntax_and_is_made_to_wait() {
        for (editor, expected) in [
            ("nano", "+3 /a"),
            ("code", "--wait --goto /a:3"),
            ("code -w", "--goto /a:3"),
            ("env A=1 '/opt/Sublime Text/subl'", "--wait /a:3"),
            ("/opt/idea/bin/idea.sh", "--wait --line 3 /a"),
            ("kate", "--block --line 3 /a"),
            ("gvim", "-f +3 /a"),
            ("hx", "/a:3"),
            ("open -t", "-W /a"),
        ] {
            assert_eq!(
                arguments(editor, "/a".into(), 3).join(" ".as_ref()),
                expected
            );
        }
    }
}

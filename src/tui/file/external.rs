//! The user's own editor.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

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
    let mut located = path.clone();
    located.push(format!(":{line}"));
    let program = editor
        .split_whitespace()
        .next()
        .and_then(|program| program.rsplit('/').next());
    let args: Vec<OsString> = match program {
        Some("code" | "codium") => vec!["--goto".into(), located],
        Some("subl" | "zed" | "hx") => vec![located],
        _ => vec![format!("+{line}").into(), path],
    };
    // The variable may hold options, as git allows. The path never passes through the shell.
    match Command::new("sh")
        .arg("-c")
        .arg(format!("{editor} \"$@\""))
        .arg("sh")
        .args(args)
        .status()
    {
        Ok(status) if status.success() => Ok(()),
        Ok(status) if status.code() == Some(127) => {
            Err(format!("`{editor}` was not found; set $VISUAL or $EDITOR"))
        }
        Ok(status) => Err(format!("`{editor}` ended with {status}")),
        Err(error) => Err(format!("cannot start `{editor}`: {error}")),
    }
}

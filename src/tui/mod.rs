//! The explorer. `app` holds the state and reacts to events, `screen` and `panes` draw it.

mod analysis;
mod app;
mod background;
mod changes;
mod editor;
mod file;
mod glyphs;
mod highlight;
mod keymap;
mod list;
mod overlay;
mod panes;
mod prompt;
mod screen;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;

use crate::prover::Settings;
use app::{App, Effect, Event};
use std::path::PathBuf;
use std::sync::mpsc;
use std::time::Duration;
use terminal::Terminal;

pub struct Launch {
    /// `None` for input from a pipe, which is `piped`.
    pub path: Option<PathBuf>,
    pub piped: Option<Vec<u8>>,
    pub settings: Settings,
    pub innermost: bool,
    pub timeout: Duration,
    pub pins: Vec<String>,
    pub theme: Option<String>,
    pub ascii: bool,
    pub mouse: bool,
}

pub fn run(mut launch: Launch) -> anyhow::Result<()> {
    let no_colour = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let theme = theme::Theme::load(launch.theme.as_deref().unwrap_or(if no_colour {
        "colourless"
    } else {
        "terminal"
    }))?;
    launch.ascii |= !glyphs::locale_has_unicode();
    let (sender, events) = mpsc::channel();
    // Watching starts before the first read, so that no save can fall between the two.
    if let Some(path) = &launch.path {
        file::watch(path, sender.clone());
    }
    let mut app = App::new(launch, theme, sender.clone());
    let mut terminal = Terminal::open(sender, app.file.rescue.clone(), app.mouse)?;
    loop {
        terminal.draw(&mut app)?;
        for event in [events.recv()?]
            .into_iter()
            .chain(events.try_iter().take(64))
        {
            let is_input = matches!(event, Event::Input(_));
            for effect in app.handle(event) {
                match effect {
                    Effect::Quit => {
                        app.file.rescue.dismiss();
                        return Ok(());
                    }
                    Effect::Suspend => terminal.suspend()?,
                    Effect::Mouse(on) => terminal.set_mouse(on)?,
                    Effect::Copy(text) => terminal.copy(&text)?,
                    Effect::OpenEditor(path, line) => {
                        app.back_from_editor(terminal.outside(|| file::open_editor(&path, line))?)
                    }
                }
            }
            if is_input {
                terminal.read_on();
            }
        }
    }
}

//! The real terminal: reading its keys, drawing on it, and handing it to another program.

mod ending;
mod keys;
mod ownership;

pub use keys::PASTE_LENGTH;

use super::file::RescueSlot;
use super::message::Message;
use crate::system::signals::Signal;
use crate::system::suspending::{self, is_in_background};
use anyhow::Context;
use crossterm::terminal::{Clear, ClearType};
use crossterm::{clipboard::CopyToClipboard, execute, queue};
use ending::{abandon, end_by};
use ownership::{enter, is_owned, leave};
use ratatui::backend::CrosstermBackend;
use ratatui::layout::Rect;
use ratatui::{Frame, TerminalOptions, Viewport};
use std::io::{self, BufWriter, Stdout, stdout};
use std::sync::mpsc::{self, Sender};
use std::thread;

type Renderer = ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>;

pub struct Terminal {
    renderer: Renderer,
    mouse: bool,
    rescue: RescueSlot,
    read_on: Sender<()>,
}

/// Serial lines and some containers report 0×0. The environment may know better.
fn area() -> Rect {
    let (columns, rows) = crossterm::terminal::size().unwrap_or_default();
    let known = |reported: u16, variable: &str, usual: u16| {
        let declared = || {
            std::env::var(variable)
                .ok()?
                .parse()
                .ok()
                .filter(|n| (1..=1000).contains(n))
        };
        Some(reported)
            .filter(|&n| n > 0)
            .or_else(declared)
            .unwrap_or(usual)
    };
    Rect::new(
        0,
        0,
        known(columns, "COLUMNS", 80),
        known(rows, "LINES", 24),
    )
}

/// A new renderer, which clears the screen and draws its first frame in full.
fn renderer(area: Rect) -> io::Result<Renderer> {
    let mut out = BufWriter::with_capacity(1 << 16, stdout());
    queue!(out, Clear(ClearType::All))?;
    let viewport = Viewport::Fixed(area);
    ratatui::Terminal::with_options(CrosstermBackend::new(out), TerminalOptions { viewport })
}

impl Terminal {
    pub fn open(
        messages: Sender<Message>,
        rescue: RescueSlot,
        mouse: bool,
    ) -> anyhow::Result<Self> {
        // Under NO_COLOR crossterm drops bold and reverse too; the theme leaves out colours
        // instead.
        crossterm::style::force_color_output(true);
        ending::guard(&rescue, messages.clone())?;
        let renderer = enter(mouse)
            .and_then(|()| renderer(area()))
            .inspect_err(|_| leave())
            .context("cannot use the terminal; `lpo-tui prove` needs none")?;
        let (read_on, permission) = mpsc::channel();
        let on_error = rescue.clone();
        // The reader waits after each batch, so that it takes no keys from an outside editor.
        thread::spawn(move || {
            let next = || keys::read_batch().unwrap_or_else(|_| end_by(Signal::HANG_UP, &on_error));
            while messages.send(Message::Input(next())).is_ok() && permission.recv().is_ok() {}
        });
        Ok(Self {
            renderer,
            mouse,
            rescue,
            read_on,
        })
    }

    pub fn read_on(&self) {
        let _ = self.read_on.send(());
    }

    /// Draws nothing while the shell has the terminal.
    pub fn draw(&mut self, render: impl FnOnce(&mut Frame)) -> io::Result<()> {
        let (_lock, area) = (stdout().lock(), area());
        if !is_owned() || is_in_background() {
            return Ok(());
        }
        if area != self.renderer.get_frame().area() {
            self.renderer = renderer(area)?;
        }
        self.renderer.draw(render).map(drop)
    }

    /// Takes the terminal again, in whatever state another program has left it.
    pub fn take_back(&mut self) -> io::Result<()> {
        if !is_in_background() {
            enter(self.mouse)?;
            self.renderer = renderer(area())?;
        }
        Ok(())
    }

    /// Hands the terminal to `work`.
    pub fn outside<T>(&mut self, work: impl FnOnce() -> T) -> io::Result<T> {
        leave();
        let result = work();
        self.take_back().map(|()| result)
    }

    pub fn suspend(&self) -> io::Result<()> {
        suspending::suspend(leave)
    }

    pub fn set_mouse(&mut self, on: bool) -> io::Result<()> {
        self.mouse = on;
        ownership::set_mouse(on)
    }

    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        execute!(stdout(), CopyToClipboard::to_clipboard_from(text))
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        // What the renderer still holds must not land on the shell's screen. And ratatui would
        // complain, and panic, if it found the terminal gone.
        if self.renderer.show_cursor().is_err() {
            end_by(Signal::HANG_UP, &self.rescue);
        }
        drop(abandon(&self.rescue));
    }
}

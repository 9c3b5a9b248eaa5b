//! Drives the real state with keys, waits on its messages, and reads the screen.

use super::Launch;
use crate::problem::RewriteStrategy;
mod blame;
mod editing;
mod evidence;
mod files;
mod graph;
mod keys;
mod kinds;
mod notation;
mod overlaps;
mod recovery;
mod rewriting;
mod starting;
mod steering;
mod steps;
mod terminal;
mod views;

use super::analysis::Analysis;
use super::app::{App, Effect};
use super::message::Message;
use super::theme::Theme;
use crate::prover::{Settings, Strategy};
use crate::testing::{DIV, PREDECESSOR, TOYAMA};
use crossterm::event::{
    Event as Input, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use insta::assert_snapshot;
use ratatui::backend::TestBackend;
use std::path::PathBuf;
use std::sync::{Arc, mpsc};
use std::time::Duration;

const PATIENCE: Duration = Duration::from_secs(120);

struct Explorer {
    app: App,
    messages: mpsc::Receiver<Message>,
    effects: Vec<Effect>,
    size: (u16, u16),
    /// Otherwise the results of the diagnosis are dropped, so that a test need not wait for them.
    awaits_diagnosis: bool,
    folder: tempfile::TempDir,
}

impl Explorer {
    fn open(text: impl AsRef<[u8]>, strategy: Strategy, size: (u16, u16)) -> Self {
        Self::with(
            text,
            Settings {
                strategy,
                ..Settings::default()
            },
            size,
        )
    }

    /// With only these techniques, so that the screen does not depend on the order of the plan.
    fn by(text: &str, techniques: &[&'static str], size: (u16, u16)) -> Self {
        Self::with(
            text,
            Settings {
                techniques: Some(techniques.to_vec()),
                ..Settings::default()
            },
            size,
        )
    }

    fn with(text: impl AsRef<[u8]>, settings: Settings, size: (u16, u16)) -> Self {
        Self::among(text, settings, size, |_| {})
    }

    /// `beside` fills the folder before the file is opened.
    fn among(
        text: impl AsRef<[u8]>,
        settings: Settings,
        size: (u16, u16),
        beside: impl FnOnce(&std::path::Path),
    ) -> Self {
        let (folder, (sender, messages)) = (tempfile::tempdir().unwrap(), mpsc::channel());
        let path = folder.path().join("rules.trs");
        std::fs::write(&path, text).unwrap();
        beside(folder.path());
        let settings = Settings {
            threads: Some(1),
            ..settings
        };
        let launch = Launch {
            path: Some(path),
            piped: None,
            line: None,
            settings,
            strategy: RewriteStrategy::Full,
            ignore_goal: false,
            goal: Default::default(),
            shown: None,
            timeout: PATIENCE,
            pins: Vec::new(),
            script: None,
            theme: None,
            ascii: false,
            mouse: true,
        };
        let mut explorer = Self {
            app: App::new(launch, Theme::load("terminal").unwrap(), sender),
            messages,
            effects: Vec::new(),
            size,
            awaits_diagnosis: false,
            folder,
        };
        explorer.settle();
        explorer
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn settle(&mut self) {
        while self.app.is_reading
            || self.app.view().is_proving()
            || self.app.state.explaining.is_some()
            || self.app.has_errands()
            || self.app.is_inspecting
            || self.awaits_diagnosis && self.is_diagnosing()
        {
            match self.messages.recv_timeout(PATIENCE).unwrap() {
                Message::Diagnosed(..) if !self.awaits_diagnosis => {}
                Message::Analysed(_, analysis) if !analysis.is_finished => {}
                Message::Analysed(generation, analysis) => drop(
                    self.app
                        .handle(Message::Analysed(generation, timeless(&analysis))),
                ),
                event => self.effects.extend(self.app.handle(event)),
            }
            let held = self.app.released_keys();
            self.effects.extend(self.app.handle(Message::Input(held)));
        }
        self.screen();
    }

    fn send(&mut self, event: Message) -> &mut Self {
        self.effects.extend(self.app.handle(event));
        self.settle();
        self
    }

    /// One key at a time, as they are typed.
    fn keys(&mut self, keys: &str) -> &mut Self {
        for key in parse_keys(keys) {
            self.send(Message::Input(vec![key]));
        }
        self
    }

    /// All keys before the next frame.
    fn burst(&mut self, keys: &str) -> &mut Self {
        self.send(Message::Input(parse_keys(keys)))
    }

    fn save_outside(&mut self, text: &str) -> &mut Self {
        std::fs::write(self.path("rules.trs"), text).unwrap();
        self.send(Message::Disk)
    }

    fn screen(&mut self) -> String {
        contents(self.size, |frame| self.app.draw(frame))
    }

    #[track_caller]
    fn hides(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(!screen.contains(text), "`{text}` in\n{screen}");
        self
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.contains(text), "no `{text}` in\n{screen}");
        self
    }
}

impl Drop for Explorer {
    /// Once the folder is gone, a draft would go to the user's own folder for state.
    fn drop(&mut self) {
        for rescue in self.app.rescues() {
            rescue.hold(None);
            let _ = rescue.set_aside();
        }
    }
}

fn contents(size: (u16, u16), draw: impl FnOnce(&mut ratatui::Frame)) -> String {
    let mut terminal = ratatui::Terminal::new(TestBackend::new(size.0, size.1)).unwrap();
    terminal.draw(draw).unwrap();
    let rows = terminal
        .backend()
        .buffer()
        .content
        .chunks(size.0.max(1).into());
    crate::text::join(
        rows.map(|row| {
            row.iter()
                .map(|cell| cell.symbol())
                .collect::<String>()
                .trim_end()
                .to_owned()
        }),
        "\n",
    )
}

/// Characters, and names such as `<Enter>`, `<C-s>`, `<A-b>` or `<S-Down>`.
fn parse_keys(mut keys: &str) -> Vec<Input> {
    use KeyCode::*;
    let mut parsed = Vec::new();
    while let Some(c) = keys.chars().next() {
        let (name, rest) = if c == '<' {
            keys[1..].split_once('>').unwrap()
        } else {
            keys.split_at(c.len_utf8())
        };
        let (modifiers, name) = match name.split_at_checked(2) {
            Some(("C-", name)) => (KeyModifiers::CONTROL, name),
            Some(("A-", name)) => (KeyModifiers::ALT, name),
            Some(("S-", name)) => (KeyModifiers::SHIFT, name),
            _ => (KeyModifiers::NONE, name),
        };
        let named = [
            Enter,
            Esc,
            Tab,
            BackTab,
            Backspace,
            Delete,
            Home,
            End,
            Up,
            Down,
            Left,
            Right,
            F(2),
            F(3),
        ];
        let code = named.into_iter().find(|code| format!("{code:?}") == name);
        parsed.push(Input::Key(KeyEvent::new(
            code.unwrap_or_else(|| Char(name.parse().unwrap())),
            modifiers,
        )));
        keys = rest;
    }
    parsed
}

fn timeless(analysis: &Analysis) -> Arc<Analysis> {
    let mut conclusion = analysis.conclusion.clone();
    conclusion.time = Duration::ZERO;
    for attempt in conclusion
        .proof
        .nodes
        .iter_mut()
        .flat_map(|node| &mut node.attempts)
    {
        attempt.time = Duration::ZERO;
        if let Some(statistics) = &mut attempt.statistics {
            (statistics.encoding, statistics.solving) = (Duration::ZERO, Duration::ZERO);
        }
    }
    Arc::new(Analysis::new(conclusion, analysis.settings.clone(), true))
}

fn lpo(text: &str) -> Explorer {
    Explorer::open(text, Strategy::Lpo, (120, 40))
}

#[test]
fn screens() {
    assert_snapshot!("proof", lpo(DIV).screen());
    assert_snapshot!(
        "derivation",
        Explorer::open(DIV, Strategy::Lpo, (80, 24))
            .keys("4j<Enter>")
            .screen()
    );
    assert_snapshot!("failure", lpo(PREDECESSOR).screen());
    assert_snapshot!(
        "interpretation",
        Explorer::by(PREDECESSOR, &["polynomial"], (80, 24)).screen()
    );
    assert_snapshot!(
        "loop",
        Explorer::by(TOYAMA, &["loop"], (80, 24))
            .keys("<Enter>j")
            .screen()
    );
    assert_snapshot!("help", lpo(DIV).keys("?").screen());
    assert_snapshot!("tiny", Explorer::open(DIV, Strategy::Lpo, (24, 6)).screen());
    assert_snapshot!(
        "broken_at_launch",
        Explorer::open("(VAR x)\n(RULES f(x) -> )", Strategy::Lpo, (64, 16)).screen()
    );
}

#[test]
fn every_size_draws_in_every_state_and_ascii_stays_ascii() {
    for text in [DIV, PREDECESSOR, TOYAMA, "(RULES 漢(\u{1b}", "(RULES )", ""] {
        let mut explorer = Explorer::open(text, Strategy::Auto, (80, 24));
        explorer.app.state.ascii = true;
        for keys in [
            "n",
            "<Enter>",
            "<Esc>7<Enter>jl",
            "<Esc>3l",
            "z",
            "?",
            "<Esc>o/mat<Right><Down>",
            "<Esc><Esc>oG<Enter>G",
            "<Esc>p<Tab>",
            "<Esc>x",
            "<Esc>4Gy",
            "e(",
            "<Esc>q",
        ] {
            explorer.keys(keys);
            for size in [
                (0, 0),
                (1, 1),
                (2, 9),
                (9, 2),
                (5, 6),
                (64, 15),
                (100, 33),
                (250, 70),
            ] {
                explorer.size = size;
                assert!(
                    explorer
                        .screen()
                        .chars()
                        .all(|c| c == '\n' || c == ' ' || c.is_ascii_graphic())
                );
            }
        }
    }
}

#[test]
fn a_derivation_uses_no_comparison_that_is_not_shown() {
    let mut explorer = lpo("(VAR x) (RULES f(s(x)) -> f(x))");
    explorer
        .keys("ps > f#<Enter>ppi(f#) = [1]<Enter>")
        .shows("No comparison is needed");
    explorer
        .keys("<Enter>")
        .shows("f#(s(x)) ≻ f#(x)   lexicographic");
}

#[test]
fn switches_redo_the_proof() {
    lpo(include_str!("../../../examples/needs-quasi.trs"))
        .keys("s")
        .shows("YES → MAYBE; broken: SCC")
        .shows("With quasi-LPO")
        .keys("s")
        .shows("fixed");
    lpo(include_str!("../../../examples/needs-theorem-12.trs"))
        .keys("t")
        .shows("MAYBE")
        .keys("a")
        .shows("MAYBE → YES");
    lpo(TOYAMA).keys("ai").shows(" YES  innermost");
}

#[test]
fn pins_and_switched_off_rules_show_beside_the_verdict() {
    let mut explorer = lpo(DIV);
    explorer
        .keys("ppi(mi<Tab><Tab>) = []<Enter>")
        .shows("MAYBE  the pinned order failed on SCC 1")
        .keys("n")
        .shows("under the pin pi(minus#)");
    explorer
        .keys("P")
        .shows(" YES  3 of 3")
        .keys("pdiv > minsu<Enter>")
        .shows("did you mean `minus`?");
    let mut explorer = lpo(PREDECESSOR);
    explorer
        .keys("5 ")
        .shows("YES (hypothetical)  if 1 rule off")
        .shows("×6");
    assert!(!explorer.app.state.file.is_dirty);
}

#[test]
fn a_syntax_error_keeps_the_last_proof_and_a_reload_keeps_the_selection() {
    let mut explorer = lpo(DIV);
    explorer
        .keys("k")
        .save_outside(&DIV.replace("-> true", "true"))
        .shows("stale: YES")
        .shows("▲ expected `->`, found `true`")
        .shows("(2) ge#");
    explorer
        .save_outside(&DIV.replace("(RULES", "(RULES new(s(x)) -> new(x)"))
        .shows("new: SCC 1 (new#)")
        .shows("(3) ge#(s(x),s(y))");
}

#[test]
fn search_scrolling_the_graph_and_the_mouse_move_the_selection() {
    let mut explorer = lpo(DIV);
    explorer
        .keys("/ge#<Enter>")
        .shows("(2) ge#")
        .keys("/nothing<Enter>")
        .shows("No match for `nothing` in Proof");
    explorer.keys("G3lh<Enter>y");
    assert_eq!(
        explorer.effects.pop(),
        Some(Effect::Copy("div#(x,y) -> if#(ge(x,y),x,y)".into()))
    );
    explorer.keys("2gllllll").shows("Argument Filterings");
    let click = MouseEvent {
        kind: MouseEventKind::Down(MouseButton::Left),
        column: 9,
        row: 3,
        modifiers: KeyModifiers::NONE,
    };
    explorer
        .send(Message::Input(vec![Input::Mouse(click)]))
        .shows("(1) minus#(s(x),s(y))");
}

#[test]
fn combining_marks_show_wherever_a_name_does() {
    let mut explorer = lpo("(VAR y) (RULES\ng̃(s(y)) -> g̃(h̃(y))\nh̃(y) -> y\n)");
    explorer
        .shows("2 g̃(s(y)) -> g̃(h̃(y))")
        .shows("SCC 1  g̃#")
        .shows("(1) g̃#(s(y)) -> g̃#(h̃(y))")
        .shows("│h̃(y) -> y");
    explorer
        .keys("<Enter>")
        .shows("┃ h̃(y) -> y")
        .keys("<Esc>pg̃")
        .shows("Pin: g̃");
    // Marks take no room, so they do not shorten what is shown of a line.
    let name = "a\u{303}\u{323}".repeat(15);
    lpo(&format!("(RULES\n{name} -> end)")).shows(&format!("2 {name} -> end)"));
    lpo("(RULES\na -> a\u{fe00})").shows("2 a -> a\u{fffd})");
}

/// The modules of `tui`. Each may name only those before it.
const LAYERS: &str = "theme glyphs cells flow place keymap list highlight editor prompt page analysis changes diagnosis \
    message launch file background terminal state view board panes overlay screen start rewriting app screens";

#[test]
fn imports_run_one_way() {
    let layers: Vec<&str> = LAYERS.split_whitespace().collect();
    let root = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("src/tui");
    for entry in walkdir::WalkDir::new(&root) {
        let path = entry.unwrap().into_path();
        let top = path.strip_prefix(&root).unwrap().iter().next();
        let module = top.map_or("mod", |top| top.to_str().unwrap().trim_end_matches(".rs"));
        if path.extension() != Some("rs".as_ref()) || ["mod", "tests"].contains(&module) {
            continue;
        }
        let own = layers.iter().position(|layer| *layer == module);
        let later = &layers[own.unwrap_or_else(|| panic!("`{module}` is in no layer")) + 1..];
        let mut text = std::fs::read_to_string(&path).unwrap();
        if path.parent() == Some(&root) || path.ends_with("mod.rs") {
            text = text.replace("super::", "tui::");
        }
        for import in text.split("tui::").skip(1) {
            let is_group = import.starts_with('{');
            let names = import
                .split(if is_group { &[';'][..] } else { &[';', ':'] })
                .next()
                .unwrap();
            for name in names.split(|c: char| !c.is_alphanumeric()) {
                assert!(
                    !later.contains(&name),
                    "{} imports `{name}`",
                    path.display()
                );
            }
        }
    }
}

//! The help: the keys to start with, the signs, and then every key.

use crate::text::join;
use crate::tui::flow::{Flow, side_by_side};
use crate::tui::keymap::{self, Action, Binding, Motion};
use crate::tui::list::{Item, wrapped};
use crate::tui::view::View;
use ratatui::text::{Line, Span};

/// The columns for the keys of an entry.
const KEYS: usize = 15;
/// From this width on, there are two columns.
const WIDE: usize = 110;

/// Each action is shown with the first key that the keymap has for it.
#[rustfmt::skip]
const FIRST_STEPS: [(&[Action], &str); 12] = [
    (&[Action::Move(Motion::Up), Action::Move(Motion::Down)], "select a row; the other panes follow"),
    (&[Action::CyclePane(true)], "go to the next pane"),
    (&[Action::Details], "show why the row holds or fails"),
    (&[Action::Back], "go back"),
    (&[Action::Failure(true)], "go to the next failure"),
    (&[Action::Narrow], "show the rules to blame, and ways out"),
    (&[Action::Apply], "apply a technique yourself"),
    (&[Action::Edit], "edit; the proof follows each key"),
    (&[Action::ToggleRule], "switch the selected rule off or on"),
    (&[Action::Undo], "undo an edit"),
    (&[Action::Save], "save"),
    (&[Action::Quit], "quit"),
];

const SIGNS: &str = "Signs: ✓ proved, ✗ failed, ◷ gave up or out of time, ● running, ↺ loops, ≠ forks, ○ open, ▸ folded. In Rules: ▶ selected, ✗ to blame, ▌ gives a pair of this SCC, │ usable, ! in the conflict, × switched off.";
const SOURCE: &str = "Theorems and definitions have their numbers from Codish, Schneider-Kamp, Lagoon, Thiemann and Giesl, \"SAT Solving for Argument Filterings\".";

fn first_key(action: &Action) -> Option<&'static str> {
    let bindings = keymap::EXPLORER.iter().flat_map(|(_, bindings)| *bindings);
    let mut keys = bindings.flat_map(|binding| binding.0);
    keys.find(|(_, bound)| bound == action).map(|(key, _)| *key)
}

pub fn lines(view: View, width: usize) -> Item {
    let (theme, ascii) = (view.theme, view.state.ascii);
    let column = if width >= WIDE {
        (width - 4) / 2
    } else {
        width
    };
    let entry = |keys: &str, what: &'static str| {
        let lead = Span::styled(format!("{keys:<0$} ", KEYS - 1), theme.key).into();
        Flow::of(&what.into(), ascii).wrap(lead, " ".repeat(KEYS).into(), column)
    };
    let columns = |items: &[Item]| {
        let (left, right) = items.split_at(items.len() / 2);
        let padded = |mut line: Line<'static>| {
            line.push_span(" ".repeat(column.saturating_sub(line.width())));
            line
        };
        let left = left.concat().into_iter().map(padded).collect();
        match width >= WIDE {
            true => side_by_side([left, right.concat()], width, ascii),
            false => items.concat(),
        }
    };
    let group = |title: &'static str, entries: Item| {
        let title = vec![Line::styled(title, theme.title)];
        [title, entries, vec![Line::default()]].concat()
    };
    let first = FIRST_STEPS
        .map(|(actions, what)| entry(&join(actions.iter().filter_map(first_key), " "), what));
    let mut groups = Vec::new();
    for (title, bindings) in keymap::EXPLORER.iter().chain(keymap::EDITOR) {
        let entries = bindings.iter().flat_map(|Binding(keys, what)| {
            entry(&join(keys.iter().map(|(key, _)| key), " "), what)
        });
        groups.push(group(title, entries.collect()));
    }
    let line_keys = keymap::LINE_KEYS.iter().flat_map(|it| entry(it.0, it.1));
    groups.push(group("In the editor and in prompts", line_keys.collect()));
    [
        group("To start with", columns(&first)),
        wrapped(SIGNS, 0, width, theme.dim),
        vec![Line::default()],
        columns(&groups),
        wrapped(SOURCE, 0, width, theme.dim),
    ]
    .concat()
}

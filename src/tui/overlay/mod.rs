//! What opens over the panes: help, reasons and the formula.

mod formula;
mod menu;
mod reasons;

use super::flow::{Flow, side_by_side};
use super::keymap;
use super::list::{Content, Item, wrapped};
use super::panes::objection;
use super::state::{Overlay, Topic};
use super::view::View;
use crate::text::join;
use ratatui::text::{Line, Span};
use std::rc::Rc;

pub fn content<'a>(view: View<'a>, overlay: &'a Overlay, width: usize) -> Content<'a> {
    let of_lines = |title: &str, set: &dyn Fn() -> Option<Item>| {
        let mut kept = overlay.lines.borrow_mut();
        kept.take_if(|(known, _)| *known != width);
        let set = || set().unwrap_or_else(|| vec!["The proof has changed.".into()]);
        let lines = kept
            .get_or_insert_with(|| (width, Rc::new(set())))
            .1
            .clone();
        Content::new(title, lines.len(), move |i| vec![lines[i].clone()])
    };
    match &overlay.topic {
        Topic::Help => of_lines("Keys", &|| Some(help(view, width))),
        Topic::Derivations(rules) => of_lines("Why it decreases", &|| {
            reasons::derivations(view, rules, width)
        }),
        Topic::Failure(only) => of_lines("Why the LPO fails", &|| {
            reasons::failure(view, *only, width)
        }),
        Topic::Objection => of_lines("Why the order fails", &|| objection(view, width)),
        Topic::Attempt => of_lines("This attempt", &|| reasons::attempt(view, width)),
        Topic::WholeRule(rule) => {
            of_lines("In full", &|| Some(reasons::whole_rule(view, rule, width)))
        }
        Topic::WholeTerm => of_lines("In full", &|| reasons::whole_term(view, width)),
        Topic::Menu(menu) => menu::content(view, menu, width),
        Topic::Formula(formula) => formula::content(view, formula, width),
    }
}

/// What the two panes of an objection show, one below the other.
fn objection(view: View, width: usize) -> Option<Item> {
    const MAX_ITEMS: usize = 200;
    let parts =
        [objection::order, objection::rules].map(|pane| Some(pane(view, view.objection()?, width)));
    let mut lines = Item::new();
    for part in parts {
        let part = part?;
        lines.extend((0..part.len.min(MAX_ITEMS)).flat_map(&part.item));
        lines.push(Line::default());
    }
    Some(lines)
}

fn help(view: View, width: usize) -> Item {
    const KEYS: usize = 15;
    let (theme, ascii) = (view.theme, view.state.ascii);
    let has_two_columns = width >= 110;
    let column = if has_two_columns {
        (width - 4) / 2
    } else {
        width
    };
    let entry = |keys: &str, what: &'static str| {
        let lead = Span::styled(format!("{keys:<0$} ", KEYS - 1), theme.key).into();
        Flow::of(&what.into(), ascii).wrap(lead, " ".repeat(KEYS).into(), column)
    };
    let group = |title: &'static str, entries: Item| {
        [
            vec![Line::styled(title, theme.title)],
            entries,
            vec![Line::default()],
        ]
        .concat()
    };
    let bound = keymap::EXPLORER
        .iter()
        .chain(keymap::EDITOR)
        .map(|(title, bindings)| {
            let entry = |binding: &keymap::Binding| {
                entry(&join(binding.0.iter().map(|(key, _)| key), " "), binding.1)
            };
            group(title, bindings.iter().flat_map(entry).collect())
        });
    let line_keys = keymap::LINE_KEYS
        .iter()
        .flat_map(|(keys, what)| entry(keys, what));
    let groups: Vec<Item> = bound
        .chain([group("In the editor and in prompts", line_keys.collect())])
        .collect();
    let (left, right) = groups.split_at(3);
    let mut lines = match has_two_columns {
        true => side_by_side([left.concat(), right.concat()], width, ascii),
        false => groups.concat(),
    };
    let legend = "Signs: ✓ proved, ✗ failed, ◷ gave up or out of time, ● running, ↺ loops, ○ open, ▸ folded. In Rules: ▶ selected, ▌ gives a pair of this SCC, │ usable, ! in the conflict, × switched off.";
    lines.extend(wrapped(legend, 0, width, theme.dim));
    lines
}

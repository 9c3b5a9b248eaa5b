//! What opens over the panes: help, reasons, evidence, menus and the formula.

mod evidence;
mod formula;
mod help;
mod menu;
mod reasons;

use super::board::Board;
use super::list::{Content, Item};
use super::page::Hint;
use super::panes::{Assessments, FailedOrder, Pane};
use super::state::{Overlay, Topic};
use super::view::View;
use ratatui::text::Line;
use std::rc::Rc;

pub fn content<'a>(view: View<'a>, overlay: &'a Overlay, width: usize) -> Content<'a> {
    let of_lines = |title: &str, set: &dyn Fn() -> Option<Item>| {
        let mut kept = overlay.lines.borrow_mut();
        kept.take_if(|(known, _)| *known != width);
        let set = || set().unwrap_or_else(|| vec!["The proof has changed.".into()]);
        let (_, lines) = kept.get_or_insert_with(|| (width, Rc::new(set()))).clone();
        Content::new(title, lines.len(), move |i| vec![lines[i].clone()])
    };
    match &overlay.topic {
        Topic::Help => of_lines("Keys", &|| Some(help::lines(view, width))),
        Topic::Derivations(rules) => of_lines("Why it decreases", &|| {
            reasons::derivations(view, rules, width)
        }),
        Topic::Failure(only) => of_lines("Why the LPO fails", &|| {
            reasons::failure(view, *only, width)
        }),
        Topic::Objection if view.is_about_confluence() => {
            of_lines("Why the criterion fails", &|| {
                let sentence = view.objection()?.sentence.clone();
                let why = Board::new(view).prose(sentence, 0, view.theme.warning, width);
                Some([why, vec![Line::default()], reasons::attempt(view, width)?].concat())
            })
        }
        Topic::Objection => of_lines("Why the order fails", &|| objection(view, width)),
        Topic::Attempt => of_lines("This attempt", &|| reasons::attempt(view, width)),
        Topic::WholeRule(rule) => {
            of_lines("In full", &|| Some(reasons::whole_rule(view, rule, width)))
        }
        Topic::WholeTerm => of_lines("In full", &|| reasons::whole_term(view, width)),
        Topic::Evidence(unfolded) => of_lines(&unfolded.title, &|| {
            Some(evidence::lines(view, unfolded, width))
        }),
        Topic::Menu(menu) => menu::content(view, menu, width),
        Topic::Formula(formula) => formula::content(view, formula, width),
    }
}

pub fn hints(topic: &Topic) -> Vec<Hint> {
    match topic {
        Topic::Formula(_) => vec![
            (2, "↑↓", "move"),
            (1, "→ Enter", "unfold"),
            (1, "←", "fold"),
            (3, "y", "copy"),
            (0, "Esc", "close"),
        ],
        Topic::Menu(menu) => menu::hints(menu),
        _ => vec![(1, "↑↓", "scroll"), (2, "y", "copy"), (0, "Esc", "close")],
    }
}

/// What the two panes of an objection show, one below the other.
fn objection(view: View, width: usize) -> Option<Item> {
    const MAX_ITEMS: usize = 200;
    let (objection, mut lines) = (view.objection()?, Item::new());
    for pane in [
        &FailedOrder(objection) as &dyn Pane,
        &Assessments(objection),
    ] {
        let part = pane.content(view, width);
        lines.push(Line::styled(part.title.clone(), view.theme.marked));
        lines.extend((0..part.len.min(MAX_ITEMS)).flat_map(&part.item));
        lines.push(Line::default());
    }
    Some(lines)
}

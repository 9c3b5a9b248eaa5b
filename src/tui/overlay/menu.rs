//! A menu of techniques with their parameters, or of ways to transform a pair with what each gives.

use super::evidence;
use crate::document::Phrase;
use crate::prover::Own;
use crate::text::{count, join};
use crate::tui::board::Board;
use crate::tui::list::{Content, Item};
use crate::tui::page::Hint;
use crate::tui::state::{Choice, Menu, MenuRow, Tuning};
use crate::tui::view::View;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

/// Remarks start in this column, or further left in a narrow menu.
const REMARK_COLUMN: usize = 42;

fn name(choice: &Choice) -> Phrase {
    match choice {
        Choice::Own(Own::Order) => "your own order…".into(),
        Choice::Own(Own::Lemma) => "your own lemma…".into(),
        Choice::Technique(tuning) => tuning.chosen.label().into(),
        Choice::Refused { technique, .. } => technique.name().into(),
        Choice::Transformation(offer) => offer.how.clone(),
        Choice::Errand(errand) => errand.words().0.into(),
    }
}

/// The chosen parameters, and what became of them or of the presets on this problem.
fn remark(menu: &Menu, tuning: &Tuning) -> String {
    let presets = tuning.presets.iter();
    let tried = presets.filter(|&&it| menu.tried(it).is_some()).count();
    let history = match menu.tried(tuning.chosen) {
        Some(earlier) => Some(format!("tried: {}", earlier.outcome)),
        None if tried == 0 => None,
        None => Some(format!("{} tried", count(tried, "other setting"))),
    };
    join([tuning.chosen.parameters(), history].iter().flatten(), "; ")
}

fn fold_sign(menu: &Menu, row: MenuRow) -> &'static str {
    if menu.is_unfolded(row) { "▾" } else { "▸" }
}

fn choice_row(view: View, menu: &Menu, index: usize, width: usize) -> Item {
    let (board, theme, row) = (Board::new(view), view.theme, MenuRow::Choice(index));
    let choice = &menu.choices[index];
    let (applies, remark) = match choice {
        Choice::Own(Own::Order) => (true, "an interpretation, a precedence or weights".into()),
        Choice::Own(Own::Lemma) => (true, "a fact about what a function computes".into()),
        Choice::Errand(errand) => (true, errand.words().1.into()),
        Choice::Technique(tuning) => (!menu.is_spent(tuning.chosen), remark(menu, tuning)),
        Choice::Refused { why, .. } => (false, (*why).into()),
        Choice::Transformation(offer) => match offer.by.len() {
            0 => (true, "gives no pair, so this one is removed".into()),
            n => (true, format!("gives {}", count(n, "pair"))),
        },
    };
    let (mark, style) = match applies {
        true if menu.selected() == Some(row) => ("▶ ", Style::new()),
        true => ("  ", Style::new()),
        false => ("× ", theme.dim),
    };
    let mut flow = board.phrase(&name(choice), style);
    if choice.can_unfold() {
        flow.put(&format!(" {}", fold_sign(menu, row)), theme.marked);
    }
    let column = REMARK_COLUMN.min(width * 3 / 8);
    flow.put(
        &" ".repeat(column.saturating_sub(flow.width()).max(2)),
        style,
    );
    flow.put(&remark, theme.dim);
    let hang = Line::from(" ".repeat(column + 2));
    let mut lines = flow.wrap(Span::styled(mark, style).into(), hang, width);
    match choice {
        Choice::Transformation(offer) => {
            let shown = |pair| board.rule("      ".into(), pair, theme.marked, width);
            lines.extend(offer.by.iter().flat_map(shown));
        }
        Choice::Refused { evidence, .. } if menu.is_unfolded(row) => {
            lines.extend(evidence::passages(view, evidence, 4, width));
        }
        _ => {}
    }
    lines
}

fn setting_row(view: View, is_selected: bool, name: &str, value: String, remark: String) -> Item {
    let (theme, mark) = (view.theme, if is_selected { "▶" } else { " " });
    vec![Line::from(vec![
        format!("{mark}     {name:<22}").into(),
        Span::styled(format!("{:<12}", format!("‹ {value} ›")), theme.marked),
        Span::styled(remark, theme.dim),
    ])]
}

pub fn content<'a>(view: View<'a>, menu: &'a Menu, width: usize) -> Content<'a> {
    let (board, theme) = (Board::new(view), view.theme);
    let refused = menu.choices.iter().filter(|it| it.is_refused()).count();
    let item = move |i: usize| match menu.rows[i] {
        MenuRow::Choice(index) => choice_row(view, menu, index, width),
        MenuRow::Preset(index) if let Choice::Technique(it) = &menu.choices[index] => {
            let value = format!("{} of {}", it.preset + 1, it.presets.len());
            let is_edited = it.chosen != it.presets[it.preset];
            let remark = if is_edited { "edited" } else { "" };
            setting_row(view, i == menu.cursor, "preset", value, remark.into())
        }
        MenuRow::Parameter(index, k) if let Choice::Technique(it) = &menu.choices[index] => {
            let number = it.chosen.numbers().swap_remove(k);
            let range = format!("{} to {}", number.range.start(), number.range.end());
            let value = number.value.to_string();
            setting_row(view, i == menu.cursor, number.name, value, range)
        }
        row => {
            let sign = Span::styled(format!("{} ", fold_sign(menu, row)), theme.marked);
            let verb = if refused == 1 { "does" } else { "do" };
            vec![sign + Span::raw(format!("{} {verb} not apply", count(refused, "technique")))]
        }
    };
    let mut heading = Vec::from_iter(menu.pair.iter().flat_map(|pair| {
        let label = Span::styled(view.label(pair), theme.dim);
        board.rule(label.into(), pair, theme.title, width)
    }));
    heading.extend(menu.filter.iter().map(|filter| {
        let none = menu.rows.is_empty().then_some("  no such technique");
        Line::from(vec![
            Span::styled("Filter: ", theme.key),
            filter.clone().into(),
            Span::styled("_", theme.key),
            Span::styled(none.unwrap_or_default(), theme.dim),
        ])
    }));
    let noun = menu.pair.as_ref().map_or("technique", |_| "way");
    let listed = menu
        .choices
        .iter()
        .filter(|it| !matches!(it, Choice::Own(_) | Choice::Errand(_)));
    let offered = count(listed.count() - refused, noun);
    let title = match menu.has_steps() {
        true => format!("{} ─ {offered}", menu.title),
        false => menu.title.clone(),
    };
    Content {
        heading,
        ..Content::new(title, menu.rows.len(), item)
    }
}

pub fn hints(menu: &Menu) -> Vec<Hint> {
    let apply = (0, "Enter", "apply");
    let mut hints = vec![(2, "↑↓", "choose")];
    hints.extend_from_slice(&match menu.selected() {
        Some(MenuRow::Preset(_)) => vec![apply, (1, "←→", "change")],
        Some(MenuRow::Parameter(..)) => vec![apply, (1, "←→ 0-9", "change")],
        Some(MenuRow::Choice(i)) => match &menu.choices[i] {
            Choice::Own(_) => vec![(0, "Enter", "type it")],
            Choice::Errand(_) => vec![(0, "Enter", "do it")],
            choice if choice.is_refused() && choice.can_unfold() => vec![(0, "Enter", "why")],
            choice if choice.is_refused() => Vec::new(),
            choice if choice.can_unfold() => vec![apply, (1, "←→", "parameters")],
            _ => vec![apply],
        },
        Some(MenuRow::Refusals) => vec![(0, "Enter", "fold or unfold")],
        None => Vec::new(),
    });
    match menu.filter {
        Some(_) => hints.push((0, "Esc", "clear the filter")),
        None if menu.pair.is_some() => hints.push((0, "Esc", "cancel")),
        None => hints.extend([(1, "/", "filter"), (0, "Esc", "cancel")]),
    }
    hints
}

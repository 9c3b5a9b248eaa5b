//! The graph's pictures, as they reach the screen.

use super::{Explorer, Strategy};
use crate::export::picture::{Run, Size};
use crate::testing::{DIV, seeded};
use crate::text::join;
use crate::tui::list::Viewport;
use crate::tui::panes::{Pane, graph};
use crate::tui::place::Place;
use insta::assert_snapshot;
use proptest::prelude::*;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use std::collections::BTreeSet;

/// The LPO removes the outer loop of the first SCC, and fails on the inner one.
const STAGES: &str = "(VAR x y) (RULES
    outer(x) -> inner(x,count(x))
    inner(x,s(y)) -> step(x,p(s(y)))
    step(x,y) -> inner(x,y)
    inner(s(x),0) -> outer(x)
    count(s(x)) -> count(x)
    p(s(x)) -> x)";

fn pane(explorer: &Explorer, width: u16, height: u16) -> Vec<String> {
    let (area, view) = (Rect::new(0, 0, width, height), explorer.app.view());
    let mut buffer = Buffer::empty(area);
    assert!(graph::draw(
        view,
        &mut Viewport::default(),
        area,
        &view.look(),
        &mut buffer
    ));
    let rows = buffer.content.chunks(width.into());
    rows.map(|row| {
        join(row.iter().map(|cell| cell.symbol()), "")
            .trim_end()
            .to_owned()
    })
    .collect()
}

fn shown(explorer: &Explorer, width: u16, height: u16) -> String {
    format!(
        "{width}x{height}\n{}\n",
        pane(explorer, width, height).join("\n").trim_end()
    )
}

fn open(text: &str) -> Explorer {
    Explorer::open(text, Strategy::Lpo, (120, 40))
}

#[test]
fn the_overview_gives_up_detail_until_it_fits() {
    let mut explorer = open(DIV);
    explorer.keys("1g");
    let sizes = [(76, 10), (50, 8), (44, 3), (44, 1), (12, 1)];
    assert_snapshot!(join(
        sizes.map(|(width, height)| shown(&explorer, width, height)),
        "\n"
    ));
}

#[test]
fn an_scc_falls_apart_from_step_to_step() {
    let mut explorer = open(STAGES);
    explorer.keys("1g");
    let mut pictures: Vec<String> = Vec::new();
    for _ in 0..8 {
        pictures.push(shown(explorer.keys("j"), 76, 9));
    }
    pictures.dedup();
    assert_snapshot!(pictures.join("\n"));
}

#[test]
fn the_selected_pair_has_bold_arrows_and_is_spelt_out() {
    assert_snapshot!(shown(open(STAGES).keys("1g3j"), 76, 18));
}

#[test]
fn a_dense_scc_is_grouped_by_function() {
    let rule = |i: usize| format!("f{}(s(x),c{i}) -> f{}(x,g(x))", i % 6, i / 6);
    let mut explorer = open(&format!(
        "(VAR x y) (RULES g(x) -> x {})",
        join((0..36).map(rule), " ")
    ));
    explorer.keys("3jj");
    let sizes = [(90, 22), (44, 8)];
    assert_snapshot!(join(
        sizes.map(|(width, height)| shown(&explorer, width, height)),
        "\n"
    ));
}

#[test]
fn the_wanted_height_is_used_and_a_click_finds_its_pair() {
    let mut explorer = open(STAGES);
    explorer.keys("1g3z");
    let (wanted, least) = graph::Graph
        .picture_height(explorer.app.view(), 70)
        .unwrap();
    assert!(least <= wanted && !pane(&explorer, 70, wanted as u16)[wanted - 1].is_empty());
    let (view, area) = (
        explorer.app.view(),
        explorer.app.view().viewport(Place::Graph).area,
    );
    let rows = pane(&explorer, area.width, area.height);
    let (y, row) = rows
        .iter()
        .enumerate()
        .find(|(_, row)| row.contains("step#→inner#"))
        .unwrap();
    let x = row.split("step#→inner#").next().unwrap().chars().count();
    let place = graph::Graph.item_in_picture(view, x, y).unwrap();
    let pair = view
        .state
        .selection
        .graph
        .as_ref()
        .unwrap()
        .pair(view.selected().unwrap().0, place);
    assert_eq!(pair.unwrap().to_string(), "step#(x,y) -> inner#(x,y)");
}

#[test]
fn each_scc_is_shown_or_counted_on_every_page_of_the_list() {
    let rule = |i: usize| format!("f{i}(s(x)) -> c(f{i}(x),f{}(x))", i + 1);
    let mut explorer = open(&format!("(VAR x) (RULES {})", join((0..9).map(rule), " ")));
    explorer.keys("1g");
    for _ in 0..9 {
        let rows = shown(explorer.keys("j"), 64, 6);
        let counted = rows.split(" SCCs").next().unwrap().rsplit(' ').next();
        let counted: usize = counted.unwrap().parse().expect(&rows);
        let named = rows.matches("[SCC").count() + rows.matches("⟦SCC").count();
        assert_eq!(named + counted, 9, "{rows}");
    }
}

/// Whether the text names exactly the pairs that it stands for, or gives their number.
fn is_truthful(run: &Run) -> bool {
    let digits = run.text.split(|c: char| !c.is_ascii_digit());
    let numbers: Vec<usize> = digits.filter_map(|word| word.parse().ok()).collect();
    match run.text.starts_with('(') {
        true => run.pairs == Vec::from_iter(numbers[0]..=numbers[numbers.len() - 1]),
        false => numbers[0] == run.pairs.len(),
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn every_pair_is_shown_or_counted(
        functions in 1..60usize,
        calls in prop::collection::vec((0..60usize, 0..60usize, 0..6usize), 1..90),
        looks in prop::collection::vec((10..150u16, 1..40u16, "[jjl13g]{1,4}"), 12),
    ) {
        let rule = |&(from, to, kind): &(usize, usize, usize)| {
            let (left, right) = [("s(x)", "x"), ("x", "x"), ("a", "b"), ("b", "x"), ("s(x)", "a"), ("s(s(x))", "s(x)")][kind];
            let right = if left.contains('x') { right } else { &right.replace('x', "a") };
            // Half of the calls stay near, so that there are many SCCs.
            let to = if to % 2 == 0 { from + to % 4 / 2 } else { to };
            format!("f{}({left}) -> f{}({right})", from % functions, to % functions)
        };
        let mut explorer = open(&format!("(VAR x) (RULES {})", join(calls.iter().map(rule), "\n")));
        for (width, height, keys) in looks {
            explorer.keys(&keys);
            let (rows, view) = (pane(&explorer, width, height), explorer.app.view());
            let room = Size::new(width.into(), height.into());
            let picture = graph::picture(view, room, false).unwrap();
            let screen = format!("{room:?}\n{}", rows.join("\n"));
            prop_assert!(picture.fits(room), "{screen}");
            let mut covered = BTreeSet::new();
            for ((x, y), run) in picture.texts.iter().filter(|(_, run)| !run.pairs.is_empty()) {
                let there: String = rows[*y].chars().skip(*x).take(run.width).collect();
                prop_assert!(there == run.text && is_truthful(run), "{run:?} in {screen}");
                covered.extend(run.pairs.iter().copied());
            }
            let pairs = view.selected().unwrap().0.outline.pairs.len();
            prop_assert_eq!(covered, BTreeSet::from_iter(1..=pairs), "{}", screen);
        }
    }
}

//! Opens the menus of techniques and of transformations, and handles their keys.

use super::App;
use super::steering::NOT_CURRENT;
use crate::document::Evidence;
use crate::export::wording;
use crate::orders::Pins;
use crate::problem::{Goal, QuestionKind};
use crate::proof::{Attempt, NodeId, Outcome, Technique};
use crate::prover::{self, Offer, Own, Request};
use crate::trs::{OrderedMap, Rule};
use crate::tui::analysis::Analysis;
use crate::tui::keymap::{self, Action, Motion, Reach, Stroke};
use crate::tui::place::Place;
use crate::tui::state::{Choice, Errand, Menu, Topic, Tried, Tuning};
use crate::tui::view::View;
use crossterm::event::{KeyCode, KeyEvent};
use std::sync::Arc;

/// The problem that a new step is for.
struct Target {
    analysis: Arc<Analysis>,
    node: NodeId,
    name: String,
    /// The pair under the cursor of Pairs.
    pair: Option<Rule>,
    errands: Vec<Choice>,
}

fn target(view: View) -> Result<Target, &'static str> {
    let is_current = !view.state.is_outdated && view.fault().is_none();
    let analysis = view.state.analysis.clone().filter(|_| is_current);
    let analysis = analysis.ok_or(NOT_CURRENT)?;
    let row = view
        .target()
        .ok_or("Nothing is left open; Backspace takes your last step back")?;
    Ok(Target {
        node: row.node,
        name: crate::tui::panes::attempts::subject(&analysis, row),
        pair: view.listed_pairs().get(view.cursor(Place::Pairs)).cloned(),
        errands: errands(view),
        analysis,
    })
}

/// The rows that are no steps.
fn errands(view: View) -> Vec<Choice> {
    let about_pairs = match view.shows_overlaps() {
        true => view.peak().map(|_| Errand::RewritePeak),
        false => Some(Errand::ShowOverlaps),
    };
    let is_admitted = |goal: Goal| {
        let system = view
            .parsed()
            .map(|it| &it.system)
            .filter(|_| goal.includes_confluence());
        system.is_none_or(|it| it.admit_for(goal, view.state.strategy).is_ok())
    };
    let goals = [Goal::Termination, Goal::Confluence, Goal::Convergence].into_iter();
    let others = goals.filter(|&goal| goal != view.state.goal && is_admitted(goal));
    let about_pairs = about_pairs.filter(|_| is_admitted(Goal::Confluence));
    about_pairs
        .into_iter()
        .chain(others.map(Errand::Ask))
        .map(Choice::Errand)
        .collect()
}

/// Searches that differ in nothing that a user can see or set do the same on any one problem.
fn looks_alike(a: Technique, b: Technique) -> bool {
    (a.label(), a.parameters(), a.numbers()) == (b.label(), b.parameters(), b.numbers())
}

fn techniques(target: Target) -> Result<Menu, &'static str> {
    let (analysis, node, name) = (target.analysis, target.node, target.name);
    let proof = analysis.proof();
    let mut offers = prover::offers(proof, node, Pins(&analysis.settings.lpo.pins));
    // A technique counts as refused only if all its presets are.
    offers.sort_by_key(|offer| offer.refusal.is_some());
    let mut choices: OrderedMap<&str, Choice> = OrderedMap::default();
    for (key, own) in [("own order", Own::Order), ("own lemma", Own::Lemma)] {
        choices.extend(Request::takes(own, proof, node).then_some((key, Choice::Own(own))));
    }
    for Offer { technique, refusal } in offers {
        let choice = choices.entry(technique.name()).or_insert_with(|| {
            let Some(why) = refusal else {
                return Choice::Technique(Tuning::new(vec![technique]));
            };
            let evidence = technique.evidence_against(&proof.nodes[node].problem, proof.input());
            Choice::Refused {
                technique,
                why,
                evidence: evidence.map(Evidence::passages).unwrap_or_default(),
            }
        });
        if let (Choice::Technique(Tuning { presets, .. }), None) = (choice, refusal)
            && !presets.iter().any(|&it| looks_alike(it, technique))
        {
            presets.push(technique);
        }
    }
    let tried = |attempt: &Attempt| Tried {
        technique: attempt.technique,
        outcome: analysis.outline.say(&wording::outcome(attempt)),
        has_failed: matches!(attempt.outcome, Outcome::Failed(_)),
        is_users: attempt.request.is_some(),
    };
    let mut choices = Vec::from_iter(choices.into_values());
    let refused = choices
        .iter()
        .position(Choice::is_refused)
        .unwrap_or(choices.len());
    choices.splice(refused..refused, target.errands);
    Ok(Menu::new(
        format!("Apply to {name}"),
        Some(Request::new(Technique::LPO, proof, node)),
        choices,
        proof.nodes[node].attempts.iter().map(tried).collect(),
    ))
}

fn transformations(target: Target) -> Result<Menu, &'static str> {
    let (analysis, node, name) = (target.analysis, target.node, target.name);
    let (own, listed) = (analysis.pairs(node), target.pair.as_ref());
    let pair = match listed.filter(|pair| own.contains(pair)) {
        Some(pair) => pair,
        None if own.len() == 1 => &own[0],
        None => return Err("Select an open SCC in Proof, and one of its pairs in Pairs"),
    };
    let offers = prover::pair_offers(analysis.proof(), node, pair);
    let Some(first) = offers.first() else {
        return Err(
            match analysis.proof().nodes[node].problem.question().kind() {
                QuestionKind::Full => {
                    "No transformation was found that changes this pair; more are sound after a switch to innermost"
                }
                _ => "No transformation was found that is sound here and changes this pair",
            },
        );
    };
    let (title, request) = (format!("Transform a pair of {name}"), first.request.clone());
    let choices = offers
        .into_iter()
        .map(Box::new)
        .map(Choice::Transformation)
        .collect();
    let mut menu = Menu::new(title, Some(request), choices, Vec::new());
    menu.pair = Some(pair.clone());
    Ok(menu)
}

impl App {
    fn menu(&mut self) -> Option<&mut Menu> {
        match &mut self.state.overlay.as_mut()?.topic {
            Topic::Menu(menu) => Some(menu),
            _ => None,
        }
    }

    fn open_menu(&mut self, make: fn(Target) -> Result<Menu, &'static str>) {
        let target = match target(self.view()) {
            Ok(target) => target,
            Err(why) => return self.refuse(why),
        };
        self.typing.target = Some((target.analysis.clone(), target.node));
        let (work, generation) = (move || make(target), self.background.proving.generation);
        self.prepare("Finding the steps that apply", work, move |app, menu| {
            // The file may have changed meanwhile.
            let is_current = generation == app.background.proving.generation;
            match menu.and_then(|menu| is_current.then_some(menu).ok_or(NOT_CURRENT)) {
                Ok(menu) => app.open(Topic::Menu(menu.into())),
                Err(why) => app.refuse(why),
            }
        });
    }

    pub(super) fn offer_techniques(&mut self) {
        let view = self.view();
        let title = match target(view) {
            _ if view.shows_overlaps() => "Critical pairs",
            Ok(_) => return self.open_menu(techniques),
            Err(why) => why,
        };
        match errands(view) {
            none if none.is_empty() => self.refuse(title),
            rows => self.open(Topic::Menu(
                Menu::new(title.into(), None, rows, Vec::new()).into(),
            )),
        }
    }

    fn run_errand(&mut self, errand: Errand) {
        self.state.overlay = None;
        match errand {
            Errand::ShowOverlaps => self.focus_on(Place::Overlaps),
            Errand::RewritePeak => self.rewrite_peak(),
            Errand::Ask(goal) => self.ask_about(goal),
        }
    }

    pub(super) fn offer_transformations(&mut self) {
        self.open_menu(transformations)
    }

    /// Returns false if no menu is open, or if the key does what it does in every overlay.
    pub(super) fn in_menu(&mut self, key: KeyEvent) -> bool {
        let Some(menu) = self.menu() else {
            return false;
        };
        let stroke = keymap::stroke(key);
        if let Some(Stroke::Type(digit @ '0'..='9')) = stroke
            && menu.type_digit(digit as i32 - '0' as i32)
        {
            return true;
        }
        menu.end_number();
        let action = keymap::action(keymap::EXPLORER, key);
        match (menu.filter.clone(), stroke, action) {
            (Some(text), Some(Stroke::Type(c)), _) => menu.set_filter(Some(format!("{text}{c}"))),
            (Some(mut text), Some(Stroke::Delete(Reach::Grapheme, false)), _) => {
                menu.set_filter(text.pop().map(|_| text))
            }
            (Some(_), Some(Stroke::Delete(_, false)), _) => menu.set_filter(Some(String::new())),
            (Some(_), ..) if key.code == KeyCode::Esc => menu.set_filter(None),
            (None, _, Some(Action::Search)) if menu.pair.is_none() => {
                menu.set_filter(Some(String::new()))
            }
            (.., Some(Action::Move(Motion::Left))) => menu.sideways(false),
            (.., Some(Action::Move(Motion::Right))) => menu.sideways(true),
            (.., Some(Action::Details)) if let Some(errand) = menu.errand() => {
                self.run_errand(errand)
            }
            (.., Some(Action::Details)) if let Some(own) = menu.selected_own() => {
                self.ask_for_own(own)
            }
            (.., Some(Action::Details)) => match menu.enter() {
                Ok(Some(request)) => self.apply(request),
                Ok(None) => {}
                Err(why) => self.refuse(why),
            },
            _ => return false,
        }
        true
    }
}

//! Steps that the user applies, and the keys that stop or extend the search.

use super::App;
use crate::budget::Stop;
use crate::export::wording;
use crate::orders::Pins;
use crate::problem::QuestionKind;
use crate::proof::{Attempt, NodeId, Outcome};
use crate::prover::{self, Offer, Request};
use crate::text::{count, join};
use crate::trs::{Rule, Set};
use crate::tui::analysis::Analysis;
use crate::tui::place::Place;
use crate::tui::state::{Choice, Menu, Topic};
use crate::tui::view::View;
use std::sync::Arc;

const NOT_CURRENT: &str = "There is no proof of the current text to work on yet";

/// The problem that a new step is for.
struct Target {
    analysis: Arc<Analysis>,
    node: NodeId,
    name: String,
    /// The pair under the cursor of Pairs.
    pair: Option<Rule>,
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
        analysis,
    })
}

fn techniques(target: Target) -> Result<Menu, &'static str> {
    let (analysis, node, name) = (target.analysis, target.node, target.name);
    let proof = analysis.proof();
    let (attempts, pins) = (
        &proof.nodes[node].attempts,
        Pins(&analysis.settings.lpo.pins),
    );
    let mut offers = Vec::from_iter(prover::offers(proof, node, pins));
    // A technique that does not apply is listed once, at the end, unless a variant of it applies.
    let applicable = offers.iter().filter(|offer| offer.refusal.is_none());
    let order: Vec<&str> = applicable.map(|offer| offer.technique.name()).collect();
    let mut named: Set<&str> = order.iter().copied().collect();
    offers.retain(|offer| offer.refusal.is_none() || named.insert(offer.technique.name()));
    // The variants of a technique stand together, where the plan has the first of them.
    let position = |name| order.iter().position(|first| *first == name);
    offers.sort_by_key(|offer| position(offer.technique.name()).unwrap_or(usize::MAX));
    let mut shared: Option<Request> = None;
    let choice = |Offer { technique, refusal }| {
        let earlier = attempts.iter().rfind(|it| it.technique == technique);
        let tried = earlier.map(|it| analysis.outline.say(&wording::outcome(it)));
        let remarks = [
            technique.parameters(),
            tried.map(|it| format!("tried: {it}")),
        ];
        let (name, remark) = match refusal {
            Some(why) => (technique.name().into(), why.into()),
            None => (
                technique.label().into(),
                join(remarks.iter().flatten(), "; "),
            ),
        };
        // The same search on the same problem would only add a row that says the same.
        let is_spent = earlier
            .is_some_and(|it| it.request.is_some() && matches!(it.outcome, Outcome::Failed(_)));
        let request = (refusal.is_none() && !is_spent).then(|| {
            let mut request = shared
                .get_or_insert_with(|| Request::new(technique, proof, node))
                .clone();
            request.technique = technique;
            request
        });
        Choice {
            name,
            remark,
            preview: Vec::new(),
            request,
        }
    };
    let choices: Vec<Choice> = offers.into_iter().map(choice).collect();
    let is_promising = |request: &Request| {
        let has_failed = |it: &Attempt| {
            it.technique == request.technique && matches!(it.outcome, Outcome::Failed(_))
        };
        !attempts.iter().any(has_failed)
    };
    Ok(Menu {
        title: format!("Apply to {name}"),
        pair: None,
        cursor: choices
            .iter()
            .position(|choice| choice.request.as_ref().is_some_and(is_promising))
            .unwrap_or(0),
        choices,
    })
}

fn transformations(target: Target) -> Result<Menu, &'static str> {
    let (analysis, node, name) = (target.analysis, target.node, target.name);
    let (own, listed) = (analysis.pairs(node), target.pair.as_ref());
    let pair = match listed.filter(|pair| own.contains(pair)) {
        Some(pair) => pair,
        None if own.len() == 1 => &own[0],
        None => return Err("Select an open SCC in Proof, and one of its pairs in Pairs"),
    };
    let choice = |offer: prover::PairOffer| Choice {
        name: offer.how,
        remark: match offer.by.len() {
            0 => "gives no pair, so this one is removed".into(),
            n => format!("gives {}", count(n, "pair")),
        },
        preview: offer.by,
        request: Some(offer.request),
    };
    let choices: Vec<Choice> = prover::pair_offers(analysis.proof(), node, pair)
        .into_iter()
        .map(choice)
        .collect();
    if choices.is_empty() {
        return Err(
            match analysis.proof().nodes[node].problem.question().kind() {
                QuestionKind::Full => {
                    "No transformation was found that changes this pair; more are sound after a switch to innermost"
                }
                _ => "No transformation was found that is sound here and changes this pair",
            },
        );
    }
    Ok(Menu {
        title: format!("Transform a pair of {name}"),
        pair: Some(pair.clone()),
        choices,
        cursor: 0,
    })
}

impl App {
    pub(super) fn menu(&mut self) -> Option<&mut Menu> {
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
        let (work, generation) = (move || make(target), self.background.proving.generation);
        self.prepare("Finding the steps that apply", work, move |app, menu| {
            // The file may have changed meanwhile.
            let is_current = generation == app.background.proving.generation;
            match menu.and_then(|menu| is_current.then_some(menu).ok_or(NOT_CURRENT)) {
                Ok(menu) => app.open(Topic::Menu(menu)),
                Err(why) => app.refuse(why),
            }
        });
    }

    pub(super) fn offer_techniques(&mut self) {
        self.open_menu(techniques)
    }

    pub(super) fn offer_transformations(&mut self) {
        self.open_menu(transformations)
    }

    pub(super) fn choose(&mut self) {
        let Some(choice) = self.menu().and_then(|menu| menu.choices.get(menu.cursor)) else {
            return;
        };
        match choice.request.clone() {
            Some(request) => {
                self.state.overlay = None;
                self.state.settings.script.requests.push(request);
                self.prove_steered();
            }
            None => {
                let why = format!("Cannot be applied: {}", choice.remark);
                self.refuse(why)
            }
        }
    }

    /// Proves again, and lets the cursor go to the user's latest step.
    fn prove_steered(&mut self) {
        self.bookmark = None;
        self.prove();
    }

    pub(super) fn take_back(&mut self) {
        let Some(request) = self.state.settings.script.requests.pop() else {
            return self.refuse("You have made no step to take back");
        };
        self.tell(format!("Took back: {}", request.technique.label()));
        self.prove_steered();
    }

    pub(super) fn toggle_manual(&mut self) {
        self.state.settings.script.is_manual ^= true;
        self.prove_steered();
    }

    pub(super) fn toggle_direct(&mut self) {
        let settings = prover::Settings {
            direct: !self.state.settings.direct,
            ..self.state.settings.clone()
        };
        match self.admit(&settings) {
            Ok(()) => {
                self.state.settings = settings;
                self.prove_steered();
            }
            Err(why) => self.refuse(format!("No direct proof: {why}")),
        }
    }

    pub(super) fn stop(&mut self) {
        let was_proving = self.view().is_proving();
        self.background.proving.stop();
        self.tell(match was_proving {
            true => "Stopped; r starts again",
            false => "No search is running",
        });
    }

    pub(super) fn more_time(&mut self) {
        let view = self.view();
        let Some((analysis, row)) = view.selected().filter(|_| !view.state.is_outdated) else {
            return self.refuse(NOT_CURRENT);
        };
        let attempt = match view.state.focus {
            Place::Reason => view.attempt_in_table().or(view.attempt()),
            _ => view.attempt().filter(|_| row.step.is_some()),
        };
        let stopped = attempt.filter(|attempt| {
            matches!(
                attempt.outcome,
                Outcome::Stopped(Stop::OutOfWork | Stop::OutOfTime) | Outcome::Running
            )
        });
        let needs_longer_limit = stopped
            .is_none_or(|attempt| matches!(attempt.outcome, Outcome::Stopped(Stop::OutOfTime)));
        if stopped.is_none()
            && (view.state.focus == Place::Reason
                || analysis.is_finished && !analysis.conclusion.out_of_time)
        {
            return self.refuse("That search has finished, so more time would not help");
        }
        let request = stopped.map(|attempt| {
            (
                attempt.request,
                Request::new(attempt.technique, analysis.proof(), row.node),
            )
        });
        let requests = &mut self.state.settings.script.requests;
        match request {
            Some((Some(i), _)) => requests[i].give_more_time(),
            Some((None, request)) => requests.push(request),
            None => {}
        }
        if needs_longer_limit {
            self.background.timeout = self.background.timeout.saturating_mul(2);
            let seconds = self.background.timeout.as_secs_f64();
            self.tell(format!("The time limit is now {seconds} s"));
        }
        self.prove_steered();
    }
}

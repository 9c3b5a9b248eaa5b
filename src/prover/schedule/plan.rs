//! The rows that one run may use, as its goal and its settings say.

use super::confluence::{FOR_CONFLUENCE, FOR_CONVERGENCE, is_textbook};
use super::rows::{self, DIRECT, DIRECT_ON_REQUEST, FOR_PAIRS, FOR_SCCS, FOR_SYSTEMS, ON_REQUEST};
use super::{Features, Row};
use crate::orders::polynomial::PolynomialShape;
use crate::orders::{Pin, Pins, Template};
use crate::problem::{Goal, Problem, Question};
use crate::proof::Technique;
use crate::prover::{Settings, Strategy};
use crate::techniques::{Nature, direct};
use crate::trs::OrderedMap;

/// The searches for one order for the whole system that can obey every pin.
fn obeying(pins: Pins, on_request: bool) -> Vec<Row> {
    let has_product = |pin: &Pin| matches!(pin, Pin::Function(_, it) if it.degree() > 1);
    // The family of a search names its result, so it must hold the pinned functions.
    let widened = |&template: &Template| match template {
        Template::Polynomial(shape) if pins.0.iter().any(has_product) => {
            Template::Polynomial(PolynomialShape {
                products: true,
                ..shape
            })
        }
        _ => template,
    };
    let templates = match pins.vectors() {
        Some(_) => Vec::from_iter(pins.template(true)),
        None => {
            let all = DIRECT
                .iter()
                .chain(DIRECT_ON_REQUEST.iter().filter(|_| on_request));
            let obeys = |template: &&Template| pins.0.iter().all(|pin| template.heeds(pin));
            all.filter(obeys).map(widened).collect()
        }
    };
    templates.into_iter().zip(0..).map(rows::direct).collect()
}

pub fn direct_rows(settings: &Settings) -> Vec<Row> {
    let mut rows = obeying(Pins(&settings.lpo.pins), settings.techniques.is_some());
    let lpo = Technique::Direct(direct::Search(Template::LPO));
    rows.retain(|row| {
        settings.allows(row.technique)
            && (settings.strategy == Strategy::Auto || row.technique == lpo)
    });
    rows
}

pub struct Plan {
    for_systems: Vec<Row>,
    for_given_pairs: Vec<Row>,
    for_sccs: Vec<Row>,
    /// Empty unless the input asks for them.
    for_confluence: Vec<Row>,
    for_convergence: Vec<Row>,
    /// Only what a certificate has a form for.
    is_certified: bool,
}

impl Plan {
    pub fn new(settings: &Settings, input: &Question) -> Self {
        let pins = Pins(&settings.lpo.pins);
        let on_request = if settings.techniques.is_some() {
            ON_REQUEST
        } else {
            &[]
        };
        let mut plan = match settings.strategy {
            Strategy::Lpo => Self::of(&[rows::PAPER_FOR_SYSTEMS], &[rows::PAPER_FOR_SCCS], pins),
            Strategy::Auto => Self::of(&[FOR_SYSTEMS], &[FOR_SCCS, on_request], pins),
        };
        if settings.direct {
            // An order that is pinned in full is evaluated, which every search would do alike.
            let is_complete = !pins.0.is_empty()
                && input
                    .trs
                    .signature()
                    .iter()
                    .all(|&f| pins.fix_function_of(f));
            plan.for_systems = vec![rows::VARIABLE_CONDITION];
            let searches = direct_rows(settings).into_iter();
            plan.for_systems
                .extend(searches.take(if is_complete { 1 } else { usize::MAX }));
        }
        let is_allowed = |row: &Row| !settings.script.is_manual && settings.allows(row.technique);
        plan.is_certified = settings.certified;
        plan.for_systems.retain(is_allowed);
        plan.for_given_pairs.retain(is_allowed);
        plan.for_sccs.retain(is_allowed);
        if input.goal().includes_confluence() {
            let is_chosen = |row: &&Row| {
                is_allowed(row) && (settings.strategy == Strategy::Auto || is_textbook(row))
            };
            plan.for_confluence = FOR_CONFLUENCE.iter().filter(is_chosen).copied().collect();
            plan.for_convergence = FOR_CONVERGENCE.iter().filter(is_chosen).copied().collect();
        }
        for row in plan.for_systems.iter_mut().chain(&mut plan.for_sccs) {
            if settings.favoured.contains(&row.technique) {
                row.favour();
            }
        }
        plan
    }

    /// Every row, for a user to choose from.
    pub fn menu(pins: Pins) -> Self {
        let for_systems = [FOR_SYSTEMS, &obeying(pins, true)];
        Self {
            for_confluence: FOR_CONFLUENCE.into(),
            for_convergence: FOR_CONVERGENCE.into(),
            ..Self::of(&for_systems, &[FOR_SCCS, ON_REQUEST], pins)
        }
    }

    fn of(for_systems: &[&[Row]], for_sccs: &[&[Row]], pins: Pins) -> Self {
        // The user's own order goes before the paper's.
        let pinned = pins.template(false).map(rows::pinned);
        Self {
            for_systems: for_systems.concat(),
            for_given_pairs: vec![rows::GIVEN_PAIRS],
            for_sccs: pinned.into_iter().chain(for_sccs.concat()).collect(),
            for_confluence: Vec::new(),
            for_convergence: Vec::new(),
            is_certified: false,
        }
    }

    pub fn rows(&self, problem: &Problem) -> &[Row] {
        match problem {
            Problem::System(question) => match question.goal() {
                Goal::Termination => &self.for_systems,
                Goal::Finiteness => &self.for_given_pairs,
                Goal::Confluence => &self.for_confluence,
                Goal::Convergence => &self.for_convergence,
            },
            Problem::Pairs(_) => FOR_PAIRS,
            Problem::Scc(_) => &self.for_sccs,
        }
    }

    pub fn techniques(&self) -> impl Iterator<Item = Technique> {
        let others = self.for_given_pairs.iter().chain(FOR_PAIRS);
        let others = others
            .chain(&self.for_confluence)
            .chain(&self.for_convergence);
        self.for_termination()
            .chain(others)
            .map(|row| row.technique)
    }

    pub fn for_termination(&self) -> impl Iterator<Item = &Row> {
        self.for_sccs.iter().chain(&self.for_systems)
    }

    /// Whether `row` may be tried on `problem` in a proof about `input`. A routine step is tried even out of
    /// its scope, because its refusal tells the reader why the proof stops.
    pub fn allows(
        &self,
        row: &Row,
        problem: &Problem,
        features: &Features,
        input: &Question,
    ) -> bool {
        let (technique, is_routine) = (row.technique, row.technique.nature() == Nature::Routine);
        row.is_for(problem, features)
            && (is_routine || technique.admits(problem, input).is_ok())
            && (!self.is_certified
                || is_routine && !features.is_system
                || technique.is_certifiable(problem, input))
    }
}

/// The words that `--techniques` takes, each with what it stands for.
pub fn keywords() -> OrderedMap<&'static str, &'static str> {
    let rows = [FOR_SCCS, ON_REQUEST, FOR_SYSTEMS, FOR_CONFLUENCE]
        .into_iter()
        .flatten();
    rows.filter_map(|row| row.technique.descriptor().keyword)
        .collect()
}

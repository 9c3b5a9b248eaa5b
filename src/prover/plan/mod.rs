//! What to try on a problem. `rows` has the tables, and this file chooses from them as the settings say.

mod rows;

use super::turn::{SLICE_GROWTH, Turn};
use super::{Settings, Strategy};
use crate::budget::{Budget, MILLISECOND, Work};
use crate::orders::matrix::Semiring::Natural;
use crate::orders::polynomial::PolynomialShape as Shape;
use crate::orders::{Pin, Pins, Template};
use crate::problem::{Precision, Problem, Question, QuestionKind};
use crate::proof::Technique;
use crate::techniques::{direct, given_pairs, pinned};
use crate::trs::{OrderedMap, Rule, Term};
use rows::*;

/// On strings, the next dimension is a better bet than more time for the same.
const GROWTH_ON_STRINGS: u32 = 10;

/// In symbols of the pairs and their usable rules.
pub const LARGE_PROBLEM: usize = 400;

/// What finding the size of one problem may cost.
const MEASURING: Work = 8 * MILLISECOND;

#[derive(Clone, Copy)]
pub struct Entry {
    pub turn: Turn,
    /// Its turn on a problem about strings, where other searches pay.
    pub on_strings: Turn,
    /// Its rank on an innermost problem, where the orders have mostly had their chance before the switch.
    innermost_rank: u32,
    /// Its rank on a large problem, where small formulas pay.
    large_rank: u32,
    /// How often the technique may apply along one branch of the proof, if there is a limit.
    pub at_most: Option<usize>,
    /// Fits the rank to a problem.
    pub rerank: fn(u32, &Problem) -> u32,
    /// Whether the row is meant for a problem of this shape.
    pub is_for: fn(&Problem) -> bool,
}

/// The first slice is given as the work of so many milliseconds.
const fn entry(technique: Technique, rank: u32, milliseconds: f64) -> Entry {
    let slice = (milliseconds * MILLISECOND as f64) as Work;
    let turn = Turn {
        technique,
        rank,
        slice,
        growth: SLICE_GROWTH,
        request: None,
    };
    Entry {
        turn,
        on_strings: turn,
        innermost_rank: rank,
        large_rank: rank,
        at_most: None,
        rerank: |rank, _| rank,
        is_for: |_| true,
    }
}

/// Goes first, and runs to its end.
const fn routine(technique: Technique) -> Entry {
    entry(technique, 0, f64::INFINITY)
}

impl Entry {
    /// The turn on a problem about terms, whose pairs and usable rules have so many `symbols`.
    pub fn on_terms(&self, problem: &Problem, symbols: usize) -> Turn {
        let rank = match symbols {
            LARGE_PROBLEM.. => self.large_rank,
            _ if problem.question().is_innermost() => self.innermost_rank,
            _ => self.turn.rank,
        };
        Turn { rank, ..self.turn }
    }

    const fn at_most(self, times: usize) -> Self {
        Self {
            at_most: Some(times),
            ..self
        }
    }

    const fn innermost(self, innermost_rank: u32) -> Self {
        Self {
            innermost_rank,
            ..self
        }
    }

    const fn large(self, large_rank: u32) -> Self {
        Self { large_rank, ..self }
    }

    const fn on_strings(self, rank: u32, milliseconds: f64) -> Self {
        Self {
            on_strings: entry(self.turn.technique, rank, milliseconds)
                .growth(GROWTH_ON_STRINGS)
                .turn,
            ..self
        }
    }

    /// It is high where a search that does not succeed at once seldom does.
    const fn growth(mut self, growth: u32) -> Self {
        (self.turn.growth, self.on_strings.growth) = (growth, growth);
        self
    }

    /// On strings it can do little that a cheaper row cannot.
    const fn for_terms(mut self) -> Self {
        self.on_strings.rank = 2_000 + self.turn.rank;
        self
    }

    const fn when(self, is_for: fn(&Problem) -> bool) -> Self {
        Self { is_for, ..self }
    }

    const fn ranked_by(self, rerank: fn(u32, &Problem) -> u32) -> Self {
        Self { rerank, ..self }
    }
}

pub fn is_strings(problem: &Problem) -> bool {
    let mut sides = problem.pairs().iter().flat_map(Rule::terms);
    problem.trs().is_strings() && sides.all(Term::is_unary)
}

/// The number of symbols in the pairs.
pub fn size(problem: &Problem) -> usize {
    problem.pairs().iter().map(Rule::size).sum()
}

/// Planning holds up every worker, so where the usable rules take long to find, all rules count.
pub fn size_with_usable_rules(problem: &Problem) -> usize {
    let (rules, budget) = (problem.trs().rules(), Budget::unlimited().turn(MEASURING));
    let usable = match problem.dp().map(|dp| dp.calls(Precision::Root, &budget)) {
        None => 0,
        Some(Ok(calls)) => calls.of_rules.keys().map(|&i| rules[i].size()).sum(),
        Some(Err(_)) => problem.trs().size(),
    };
    size(problem) + usable
}

/// The family of orders in which the solver completes pinned numbers.
fn pinned_template(pins: Pins) -> Option<Template> {
    match pins.dimension() {
        Some(dimension) => Some(matrix(Natural, dimension, (0, 2), 8)),
        None if pins.fix_weights() => Some(KBO),
        None => pins
            .interpretation()
            .map(|_| Template::Polynomial(Shape::linear(3, (0, 3), 16))),
    }
}

/// The searches for one order for the whole system that can obey every pin.
fn obeying(pins: Pins, on_request: bool) -> Vec<Entry> {
    let obeys = |entry: &Entry| matches!(entry.turn.technique, Technique::Direct(direct::Search(template)) if pins.0.iter().all(|pin| template.heeds(pin)));
    // The family of a search names its result, so it must hold the pinned functions.
    let has_product =
        |pin: &Pin| matches!(pin, Pin::Polynomial(_, function) if function.degree() > 1);
    let widened = |entry: Entry| match entry.turn.technique {
        Technique::Direct(direct::Search(Template::Polynomial(shape)))
            if pins.0.iter().any(has_product) =>
        {
            direct(
                Template::Polynomial(Shape {
                    products: true,
                    ..shape
                }),
                entry.turn.rank,
            )
        }
        _ => entry,
    };
    match pinned_template(pins).filter(|_| pins.dimension().is_some()) {
        Some(template) => vec![direct(template, 0)],
        None => DIRECT
            .iter()
            .chain(DIRECT_ON_REQUEST.iter().filter(|_| on_request))
            .copied()
            .filter(obeys)
            .map(widened)
            .collect(),
    }
}

pub fn direct_entries(settings: &Settings) -> Vec<Entry> {
    let mut entries = obeying(Pins(&settings.lpo.pins), settings.techniques.is_some());
    let is_lpo = |entry: &Entry| entry.turn.technique == DIRECT[0].turn.technique;
    entries.retain(|entry| {
        settings.allows(entry.turn.technique)
            && (settings.strategy == Strategy::Auto || is_lpo(entry))
    });
    entries
}

/// The rows that one run may use.
pub struct Plan {
    for_systems: Vec<Entry>,
    for_sccs: Vec<Entry>,
    /// Only what a certificate has a form for.
    pub is_certified: bool,
}

impl Plan {
    pub fn new(settings: &Settings, input: &Question) -> Self {
        let pins = Pins(&settings.lpo.pins);
        let mut plan = match settings.strategy {
            Strategy::Lpo => Self::of(PAPER_FOR_SYSTEMS, PAPER_FOR_SCCS, pins, input),
            Strategy::Auto if settings.techniques.is_some() => {
                Self::of(FOR_SYSTEMS, &[FOR_SCCS, ON_REQUEST].concat(), pins, input)
            }
            Strategy::Auto => Self::of(FOR_SYSTEMS, FOR_SCCS, pins, input),
        };
        if settings.direct {
            let mut entries = direct_entries(settings);
            // An order that is pinned in full is evaluated, which every search would do alike.
            if input
                .trs
                .signature()
                .iter()
                .all(|&f| pins.fix_function_of(f))
                && !pins.0.is_empty()
            {
                entries.truncate(1);
            }
            plan.for_systems = [vec![VARIABLE_CONDITION], entries].concat();
        }
        let is_allowed =
            |entry: &Entry| !settings.script.is_manual && settings.allows(entry.turn.technique);
        plan.is_certified = settings.certified;
        plan.for_systems.retain(is_allowed);
        plan.for_sccs.retain(is_allowed);
        plan
    }

    /// Every row, for a user to choose from.
    pub fn menu(pins: Pins, input: &Question) -> Self {
        let for_systems = [FOR_SYSTEMS, &obeying(pins, true)].concat();
        Self::of(&for_systems, &[FOR_SCCS, ON_REQUEST].concat(), pins, input)
    }

    fn of(for_systems: &[Entry], for_sccs: &[Entry], pins: Pins, input: &Question) -> Self {
        // The user's own order goes before the paper's.
        let pinned = pinned_template(pins)
            .map(|template| entry(Technique::Pinned(pinned::Search(template)), 0, 1000.0));
        Self {
            for_systems: match input.kind() {
                QuestionKind::Finiteness => {
                    vec![routine(Technique::GivenPairs(given_pairs::Search))]
                }
                _ => for_systems.to_vec(),
            },
            for_sccs: [pinned.as_slice(), for_sccs].concat(),
            is_certified: false,
        }
    }

    pub fn entries(&self, problem: &Problem) -> &[Entry] {
        match problem {
            Problem::System(_) => &self.for_systems,
            Problem::Pairs(_) => FOR_PAIRS,
            Problem::Scc(_) => &self.for_sccs,
        }
    }

    pub fn all(&self) -> impl Iterator<Item = &Entry> {
        self.for_sccs.iter().chain(&self.for_systems)
    }
}

/// The words that `--techniques` takes, each with what it stands for.
pub fn keywords() -> OrderedMap<&'static str, &'static str> {
    let entries = [FOR_SCCS, ON_REQUEST, FOR_SYSTEMS].into_iter().flatten();
    entries
        .filter_map(|entry| entry.turn.technique.descriptor().keyword)
        .collect()
}

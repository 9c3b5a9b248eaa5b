//! The steps that the user has asked for. They are kept as requests, not as results, so that after an
//! edit each is searched for and checked again, wherever it still applies. A request names symbols and
//! pairs by their text, so it can also be kept while the rules lack them.

mod findings;
mod saved;
mod spelling;
mod steps;
#[cfg(test)]
mod tests;

pub use saved::{MAX_SCRIPT_BYTES, Saved, Switches};

use super::schedule::Plan;
use crate::budget::{Budget, MILLISECOND, Work};
use crate::orders::{Names, Pin, Pins, Slip, Template, escaped};
use crate::problem::{Goal, Problem, Question, QuestionKind};
use crate::proof::{NodeId, Proof, Technique};
use crate::techniques::lemmas::{self, Counting, Stated};
use crate::techniques::transformation::Transformation;
use crate::techniques::{Choice, own_loop, pinned};
use crate::trs::{OrderedSet, Rule, Set, Symbol, Term};
use spelling::spell_rule;
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Script {
    /// Nothing is applied but the requests, and the graph that splits what they leave.
    pub is_manual: bool,
    /// In the order in which they were made.
    pub requests: Vec<Request>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    pub technique: Technique,
    pub(super) work: Work,
    content: Content,
    place: Place,
    /// The line of the file that it was read from, counted from 1, and the comments that go with it there.
    line: usize,
    comments: Vec<String>,
}

/// The kinds of argument that the user can type as a step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Own {
    Order,
    Lemma,
}

/// What the user gives beside the technique.
#[derive(Clone, Debug, PartialEq)]
enum Content {
    Nothing,
    /// A pair, as `spell_rule` writes it, and what is done to it.
    Transformation(String, Transformation),
    /// The pins of an order for this step alone. They are read on the problem, since a step above may have made
    /// its symbols.
    Order(Vec<String>),
    Loop(Vec<Term>),
    /// The text of each lemma, which is also read on the problem.
    Lemmas(Vec<String>),
}

/// Says which problem a request is for, in a way that outlasts edits of the rules.
#[derive(Clone, Debug, PartialEq)]
enum Place {
    /// The system with this goal, and with this many problems of the goal right above it. So the steps of a
    /// termination proof also apply where a proof of confluence needs that.
    System(Goal, usize),
    /// An SCC with one of these tuple symbols, and none of their pairs that were only in other SCCs, such as
    /// those that a step above has removed. So a pair that was edited, or is new, does not count against it.
    Scc {
        heads: OrderedSet<String>,
        elsewhere: Arc<OrderedSet<String>>,
        kind: Option<QuestionKind>,
    },
}

/// Enough for nearly every search that ever succeeds, and short enough to wait for.
const FIRST_WORK: Work = 2_000 * MILLISECOND;
const MORE_TIME: Work = 4;
/// The work limit for testing whether terms form a loop, which happens after a key.
const LOOP_WORK: Work = 200 * MILLISECOND;

fn heads(problem: &Problem) -> impl Iterator<Item = Symbol> {
    problem.pairs().iter().filter_map(|pair| pair.lhs.root())
}

fn spelt_alike<'a>(rules: impl IntoIterator<Item = &'a Rule>, text: &str) -> Option<Rule> {
    rules.into_iter().find(|it| spell_rule(it) == text).cloned()
}

/// A node and those above it.
fn lineage(proof: &Proof, node: NodeId) -> impl Iterator<Item = NodeId> {
    std::iter::successors(Some(node), |&above| proof.nodes[above].parent)
}

impl Place {
    const ROOT: Self = Self::System(Goal::Termination, 0);

    fn of_system(proof: &Proof, node: NodeId) -> Self {
        let goal = |id: NodeId| match proof.nodes[id].problem.question().goal() {
            Goal::Finiteness => Goal::Termination,
            goal => goal,
        };
        let alike = lineage(proof, node).take_while(|&id| goal(id) == goal(node));
        Self::System(goal(node), alike.count() - 1)
    }
}

/// The symbols that an order on a node can name: its own, and those of the user's rules.
pub fn vocabulary(proof: &Proof, node: NodeId) -> Vec<Symbol> {
    let problem = &proof.nodes[node].problem;
    let own = problem
        .pairs()
        .iter()
        .flat_map(Rule::symbols)
        .chain(problem.trs().signature().iter().copied());
    let all: OrderedSet<Symbol> = own.chain(Pin::vocabulary(&proof.input().trs)).collect();
    all.into_iter().collect()
}

/// Every technique that a request can name, with each choice of parameters that the plan has.
fn presets(pins: Pins) -> OrderedSet<Technique> {
    let plans = [Plan::menu(Pins(&[])), Plan::menu(pins)];
    plans.iter().flat_map(Plan::techniques).collect()
}

/// A request as it applies to one problem.
pub struct Resolved {
    pub technique: Technique,
    /// The pins that take the place of the user's others in this step.
    pub pins: Option<Vec<Pin>>,
    pub choice: Option<Choice>,
}

impl Request {
    fn at(place: Place, technique: Technique, content: Content) -> Self {
        Self {
            technique,
            work: FIRST_WORK,
            content,
            place,
            line: 0,
            comments: Vec::new(),
        }
    }

    pub fn new(technique: Technique, proof: &Proof, node: NodeId) -> Self {
        let problem = &proof.nodes[node].problem;
        let Some(dp) = problem.dp() else {
            return Self::at(Place::of_system(proof, node), technique, Content::Nothing);
        };
        let (own, heads): (Set<&Rule>, OrderedSet<Symbol>) =
            (dp.pairs.iter().collect(), heads(problem).collect());
        // The request replaces what lies below its node.
        let others = (0..proof.nodes.len())
            .filter(|&other| other < node || !lineage(proof, other).any(|it| it == node));
        let sccs = others
            .map(|other| &proof.nodes[other].problem)
            .filter(|it| matches!(it, Problem::Scc(_)));
        let all: OrderedSet<&Rule> = sccs.flat_map(Problem::pairs).collect();
        let is_rival = |pair: &&Rule| {
            !own.contains(pair) && pair.lhs.root().is_some_and(|f| heads.contains(&f))
        };
        let mut elsewhere: OrderedSet<String> =
            all.into_iter().filter(is_rival).map(spell_rule).collect();
        dp.pairs
            .iter()
            .for_each(|pair| _ = elsewhere.shift_remove(&spell_rule(pair)));
        let place = Place::Scc {
            heads: heads.iter().map(|f| f.name().into()).collect(),
            elsewhere: Arc::new(elsewhere),
            kind: Some(dp.question.kind()),
        };
        Self::at(place, technique, Content::Nothing)
    }

    /// The request for the order that `text` pins, as a step on one problem. Polynomials range over the numbers
    /// from `least`, unless the text states a domain.
    pub fn of_order(text: &str, least: u32, proof: &Proof, node: NodeId) -> Result<Self, String> {
        let mut pins = Pin::parse(text, &vocabulary(proof, node))?;
        if least > 0 && Pins(&pins).lack_domain() {
            pins.push(Pin::Domain(least));
        }
        Pins(&pins).admit_as_one()?;
        let technique = Self::technique_for(&pins).ok_or("it holds no order")?;
        technique.admits(&proof.nodes[node].problem, proof.input())?;
        let request = Self {
            content: Content::Order(pins.iter().map(|pin| pin.spelt(escaped)).collect()),
            ..Self::new(technique, proof, node)
        };
        // The step reads its pins from that text, and must not go without one.
        match request
            .pins(proof, node)
            .and_then(|(_, mut slips)| slips.pop())
        {
            Some(slip) => Err(format!("multiplied out, {}", slip.why)),
            None => Ok(request),
        }
    }

    /// The request for a measure that rests on the lemmas in `text`, and on what others it needs.
    pub fn of_lemmas(text: &str, proof: &Proof, node: NodeId) -> Result<Self, String> {
        let (problem, lines) = (&proof.nodes[node].problem, Stated::lines(text));
        Self::OWN_LEMMA.admits(problem, proof.input())?;
        lines.first().ok_or("it holds no lemma")?;
        lines
            .iter()
            .try_for_each(|line| Stated::parse(line, problem.trs()).map(drop))?;
        Ok(Self {
            content: Content::Lemmas(lines.into_iter().map(String::from).collect()),
            ..Self::new(Self::OWN_LEMMA, proof, node)
        })
    }

    /// Whether an argument of this kind can be a step on the problem of `node`.
    pub fn takes(own: Own, proof: &Proof, node: NodeId) -> bool {
        let technique = match own {
            Own::Order => Self::OWN_ORDER,
            Own::Lemma => Self::OWN_LEMMA,
        };
        technique
            .admits(&proof.nodes[node].problem, proof.input())
            .is_ok()
    }

    fn technique_for(pins: &[Pin]) -> Option<Technique> {
        let template = Pins(pins).template(true).filter(|_| !pins.is_empty())?;
        Some(Technique::Pinned(pinned::Search(template)))
    }

    /// The request for the loop through `terms`, if they form one for `question`.
    pub fn of_loop(terms: Vec<Term>, question: &Question, budget: &Budget) -> Option<Self> {
        own_loop::through(&terms, question, &budget.turn(LOOP_WORK)).ok()?;
        Some(Self::at(Place::ROOT, Self::OWN_LOOP, Content::Loop(terms)))
    }

    const OWN_LEMMA: Technique = Technique::Lemmas(lemmas::Search(Counting::Nodes));
    const OWN_LOOP: Technique = Technique::OwnLoop(own_loop::Search);
    /// Stands for an order whose pins have not been read yet.
    pub const OWN_ORDER: Technique = Technique::Pinned(pinned::Search(Template::LPO));

    pub(super) fn transforming(&self, pair: &Rule, how: Transformation) -> Self {
        Self {
            content: Content::Transformation(spell_rule(pair), how),
            ..self.clone()
        }
    }

    pub fn label(&self) -> String {
        match self.content {
            Content::Order(_) => "your own order".into(),
            Content::Loop(_) => "your own loop".into(),
            Content::Lemmas(_) => "your own lemma".into(),
            Content::Nothing | Content::Transformation(..) => self.technique.label(),
        }
    }

    /// Its own order or lemmas, as text that can be read again.
    pub fn typed(&self, own: Own) -> Option<String> {
        match (&self.content, own) {
            (Content::Order(lines), Own::Order) => Some(lines.join(", ")),
            (Content::Lemmas(lines), Own::Lemma) => Some(lines.join("; ")),
            _ => None,
        }
    }

    /// The pins of its own order on a node, and why some of them mean nothing there.
    pub fn pins(&self, proof: &Proof, node: NodeId) -> Option<(Vec<Pin>, Vec<Slip>)> {
        let Content::Order(lines) = &self.content else {
            return None;
        };
        let symbols = vocabulary(proof, node);
        let (names, mut pins, mut slips) = (Names::new(&symbols), Vec::new(), Vec::new());
        for line in lines {
            names
                .pins(line)
                .map_or_else(|slip| slips.push(slip), |more| pins.extend(more));
        }
        Some((pins, slips))
    }

    pub fn give_more_time(&mut self) {
        self.work = self.work.saturating_mul(MORE_TIME);
    }

    /// `None` unless the request is for the problem of `node`.
    pub(super) fn on(&self, proof: &Proof, node: NodeId) -> Option<Resolved> {
        let problem = &proof.nodes[node].problem;
        let is_here = match (&self.place, problem) {
            (Place::System(..), Problem::System(_)) => self.place == Place::of_system(proof, node),
            (
                Place::Scc {
                    heads: wanted,
                    elsewhere,
                    kind,
                },
                Problem::Scc(dp),
            ) => {
                kind.is_none_or(|kind| dp.question.kind() == kind)
                    && heads(problem).any(|f| wanted.contains(f.name()))
                    && (elsewhere.is_empty()
                        || !dp
                            .pairs
                            .iter()
                            .any(|pair| elsewhere.contains(&spell_rule(pair))))
            }
            _ => false,
        };
        is_here.then_some(())?;
        let choice = match &self.content {
            Content::Transformation(pair, how) => {
                let how = match how {
                    Transformation::Rewriting(position, rule) => Transformation::Rewriting(
                        position.clone(),
                        spelt_alike(problem.rules(), &spell_rule(rule))?,
                    ),
                    _ => how.clone(),
                };
                Some(Choice::Transformation(
                    spelt_alike(problem.pairs(), pair)?,
                    how,
                ))
            }
            Content::Loop(terms) => Some(Choice::Terms(terms.clone())),
            Content::Lemmas(lines) => Some(Choice::Lemmas(lines.clone())),
            Content::Nothing | Content::Order(_) => None,
        };
        let pins = self.pins(proof, node).map(|(pins, _)| pins);
        let technique = pins.as_deref().and_then(Self::technique_for);
        let technique = technique.unwrap_or_else(|| self.variant_for(problem, proof.input()));
        Some(Resolved {
            technique,
            pins,
            choice,
        })
    }

    /// Searches that a user cannot tell apart may differ in the problems that they take.
    fn variant_for(&self, problem: &Problem, input: &Question) -> Technique {
        let looks = |it: Technique| (it.label(), it.parameters(), it.numbers());
        let fits = |it: &Technique| it.admits(problem, input).is_ok();
        let alike = || {
            presets(Pins(&[]))
                .into_iter()
                .filter(|&it| looks(it) == looks(self.technique))
                .find(fits)
        };
        Some(self.technique)
            .filter(fits)
            .or_else(alike)
            .unwrap_or(self.technique)
    }
}

impl Script {
    /// The requests for which `proof` has no problem.
    pub fn unplaced(&self, proof: &Proof) -> usize {
        let placed: Set<usize> = proof
            .attempts()
            .filter_map(|attempt| attempt.request)
            .collect();
        self.requests.len().saturating_sub(placed.len())
    }
}

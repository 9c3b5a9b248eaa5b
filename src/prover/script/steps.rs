//! One step in a script: a line `step NAME`, and below it a line for each detail.

use super::spelling::{Speller, read_rule, read_term, spell_rule};
use super::{Content, FIRST_WORK, Place, Request};
use crate::budget::{MILLISECOND, Work};
use crate::orders::{escaped, unescaped};
use crate::problem::Goal;
use crate::problem::QuestionKind::{
    self, ContextSensitive, Equational, Finiteness, Full, Innermost, Relative,
};
use crate::proof::Technique;
use crate::techniques::lemmas::Stated;
use crate::techniques::transformation::{self, Transformation};
use crate::text::{clipped, join};
use crate::trs::{OrderedSet, Position};
use std::sync::Arc;

const OWN_ORDER: &str = "own order";
const OWN_LEMMA: &str = "own lemma";
/// The kinds of question that a DP problem can have.
const KINDS: [QuestionKind; 6] = [
    Full,
    Innermost,
    Finiteness,
    ContextSensitive,
    Relative,
    Equational,
];

/// Tells the presets of one technique apart.
fn variant(technique: Technique) -> String {
    join(
        [technique.label()]
            .into_iter()
            .chain(technique.parameters()),
        ": ",
    )
}

/// `preset` with the numbers of `like`.
fn tuned(preset: Technique, like: Technique) -> Technique {
    let numbers = like.numbers().into_iter().enumerate();
    numbers.fold(preset, |tuned, (i, number)| {
        tuned.with_number(i, number.value)
    })
}

fn spell_position(position: &[usize]) -> String {
    match position {
        [] => "the root".into(),
        _ => join(position.iter().map(|i| i + 1), "."),
    }
}

fn read_position(text: &str) -> Result<Position, String> {
    let index = |digits: &str| digits.parse::<usize>().ok()?.checked_sub(1);
    match text.trim() {
        "the root" => Ok(Vec::new()),
        text => text
            .split('.')
            .map(index)
            .collect::<Option<_>>()
            .ok_or("a position is `the root`, or such as `1.2`".into()),
    }
}

fn read_transformation(text: &str) -> Result<Transformation, String> {
    let rewriting = text
        .strip_prefix("rewriting at ")
        .and_then(|it| it.split_once(" with "));
    Ok(match (text, text.strip_prefix("narrowing at "), rewriting) {
        ("instantiation", ..) => Transformation::Instantiation,
        ("forward instantiation", ..) => Transformation::ForwardInstantiation,
        (_, Some(position), _) => Transformation::Narrowing(read_position(position)?),
        (.., Some((position, rule))) => Transformation::Rewriting(read_position(position)?, read_rule(rule)?),
        _ => return Err("expected `narrowing at 1.2`, `rewriting at 1 with RULE`, `instantiation` or `forward instantiation`".into()),
    })
}

impl Request {
    /// These names never change.
    pub(super) fn name(&self) -> &'static str {
        match self.content {
            Content::Order(_) => OWN_ORDER,
            Content::Lemmas(_) => OWN_LEMMA,
            _ => self.technique.name(),
        }
    }

    /// The lines below `step NAME`.
    pub(super) fn details(&self, presets: &OrderedSet<Technique>) -> Vec<String> {
        let mut lines = Vec::new();
        match &self.place {
            Place::System(goal, depth) => {
                lines.extend(
                    goal.includes_confluence()
                        .then(|| format!("for {}", goal.name())),
                );
                lines.extend((*depth > 0).then(|| format!("depth {depth}")));
            }
            Place::Scc {
                heads,
                elsewhere,
                kind,
            } => {
                lines.push(format!(
                    "on {}",
                    join(heads.iter().map(|name| escaped(name)), " ")
                ));
                lines.extend(
                    kind.filter(|&kind| kind != Full)
                        .map(|kind| format!("kind {}", kind.keyword())),
                );
                lines.extend(elsewhere.iter().map(|pair| format!("without {pair}")));
            }
        }
        match &self.content {
            Content::Order(parts) | Content::Lemmas(parts) => {
                lines.extend(parts.iter().map(|part| format!("with {part}")))
            }
            Content::Loop(terms) => {
                let mut speller = Speller::default();
                lines.extend(
                    terms
                        .iter()
                        .map(|term| format!("term {}", speller.term(term))),
                );
            }
            Content::Transformation(pair, how) => {
                let place = match how {
                    Transformation::Narrowing(at) => format!(" at {}", spell_position(at)),
                    Transformation::Rewriting(at, rule) => {
                        format!(" at {} with {}", spell_position(at), spell_rule(rule))
                    }
                    Transformation::Instantiation | Transformation::ForwardInstantiation => {
                        String::new()
                    }
                };
                lines.extend([format!("pair {pair}"), format!("by {}{place}", how.name())]);
            }
            Content::Nothing => {
                let (own, mut namesakes) = (
                    self.technique,
                    presets
                        .iter()
                        .filter(|it| it.name() == self.technique.name()),
                );
                let first = namesakes.clone().next();
                let preset = namesakes.find(|&&it| tuned(it, own) == own);
                let differs = |preset: &&Technique| {
                    first.is_some_and(|&first| variant(first) != variant(**preset))
                };
                lines.extend(
                    preset
                        .filter(differs)
                        .map(|&it| format!("variant {}", variant(it))),
                );
                lines.extend(
                    own.numbers()
                        .iter()
                        .map(|it| format!("set {} = {}", it.name, it.value)),
                );
            }
        }
        lines
            .extend((self.work != FIRST_WORK).then(|| format!("work {}", self.work / MILLISECOND)));
        lines
    }
}

/// A step whose details are being read.
pub struct Draft<'a> {
    pub request: Request,
    presets: &'a OrderedSet<Technique>,
    heads: OrderedSet<String>,
    elsewhere: OrderedSet<String>,
    kind: Option<QuestionKind>,
    pair: Option<String>,
    how: Option<Transformation>,
}

impl<'a> Draft<'a> {
    pub const DETAILS: [&'static str; 12] = [
        "for", "on", "without", "kind", "depth", "with", "term", "pair", "by", "variant", "set",
        "work",
    ];

    pub fn new(name: &str, presets: &'a OrderedSet<Technique>) -> Result<Self, String> {
        let (technique, content) = match presets.iter().find(|it| it.name() == name) {
            Some(&technique) => (technique, Content::Nothing),
            None if name == OWN_ORDER => (Request::OWN_ORDER, Content::Order(Vec::new())),
            None if name == OWN_LEMMA => (Request::OWN_LEMMA, Content::Lemmas(Vec::new())),
            None if name == Request::OWN_ORDER.name() => (Request::OWN_ORDER, Content::Nothing),
            None if name == Request::OWN_LOOP.name() => {
                (Request::OWN_LOOP, Content::Loop(Vec::new()))
            }
            None => {
                let names = presets.iter().map(Technique::name).chain([
                    OWN_ORDER,
                    OWN_LEMMA,
                    Request::OWN_LOOP.name(),
                ]);
                let name = clipped(name, 40);
                let near = names
                    .min_by_key(|it| strsim::damerau_levenshtein(it, &name))
                    .unwrap_or_default();
                return Err(format!(
                    "there is no step `{name}`; the closest name is `{near}`"
                ));
            }
        };
        Ok(Self {
            request: Request::at(Place::ROOT, technique, content),
            presets,
            heads: OrderedSet::default(),
            elsewhere: OrderedSet::default(),
            kind: None,
            pair: None,
            how: None,
        })
    }

    pub fn add(&mut self, word: &str, value: &str) -> Result<(), String> {
        let request = &mut self.request;
        let number = || {
            value
                .parse::<usize>()
                .ok()
                .filter(|&n| n < usize::MAX)
                .ok_or(format!("`{word}` takes a whole number"))
        };
        let transforms = request.technique == Technique::Transformation(transformation::Search);
        match (word, &mut request.content) {
            ("on", _) => self.heads.extend(
                value
                    .split_whitespace()
                    .map(|it| unescaped(&it.replace('♯', "#"))),
            ),
            ("without", _) => drop(self.elsewhere.insert(spell_rule(&read_rule(value)?))),
            ("kind", _) => {
                let all = || {
                    format!(
                        "a kind is one of: {}",
                        join(KINDS.map(QuestionKind::keyword), ", ")
                    )
                };
                self.kind = Some(
                    KINDS
                        .into_iter()
                        .find(|it| it.keyword() == value)
                        .ok_or_else(all)?,
                );
            }
            ("depth", _) if let Place::System(_, depth) = &mut request.place => *depth = number()?,
            ("for", _) if let Place::System(goal, _) = &mut request.place => {
                let all = [Goal::Termination, Goal::Confluence, Goal::Convergence];
                let named = all.into_iter().find(|it| it.name() == value);
                *goal = named.ok_or("a step is for termination, confluence or convergence")?;
            }
            ("work", _) => request.work = (number()? as Work).saturating_mul(MILLISECOND),
            ("with", Content::Order(pins)) => pins.push(value.into()),
            ("with", Content::Lemmas(lemmas)) => {
                lemmas.extend(Stated::lines(value).into_iter().map(String::from))
            }
            ("term", Content::Loop(terms)) => terms.push(read_term(value)?),
            ("pair", _) if transforms => self.pair = Some(spell_rule(&read_rule(value)?)),
            ("by", _) if transforms => self.how = Some(read_transformation(value)?),
            // The presets may change between releases, so an unknown one is no error.
            ("variant", Content::Nothing) => {
                let namesakes = self
                    .presets
                    .iter()
                    .filter(|it| it.name() == request.technique.name());
                let likeness = |it: &&Technique| {
                    variant(**it)
                        .chars()
                        .zip(value.chars())
                        .take_while(|(a, b)| a == b)
                        .count()
                };
                request.technique = *namesakes
                    .rev()
                    .max_by_key(likeness)
                    .unwrap_or(&request.technique);
            }
            ("set", Content::Nothing) => {
                let (name, value) = value.rsplit_once('=').ok_or("write `set NAME = NUMBER`")?;
                let value = value
                    .trim()
                    .parse()
                    .map_err(|_| "expected a whole number after `=`")?;
                let index = request
                    .technique
                    .numbers()
                    .iter()
                    .position(|it| it.name == name.trim());
                // The numbers of a pinned order depend on pins that may no longer apply.
                match index {
                    Some(i) => request.technique = request.technique.with_number(i, value),
                    None if matches!(
                        request.technique,
                        Technique::Pinned(_) | Technique::Direct(_)
                    ) => {}
                    None => {
                        return Err(format!(
                            "`{}` has no number `{}`",
                            request.name(),
                            clipped(name.trim(), 40)
                        ));
                    }
                }
            }
            _ => return Err(format!("a step `{}` has no line `{word}`", request.name())),
        }
        Ok(())
    }

    pub fn finish(self) -> Result<Request, &'static str> {
        let Self {
            mut request,
            heads,
            elsewhere,
            kind,
            pair,
            how,
            ..
        } = self;
        match (pair, how, &request.content) {
            (Some(pair), Some(how), _) => request.content = Content::Transformation(pair, how),
            (Some(_), None, _) | (None, Some(_), _) => {
                return Err("a transformation needs both a line `pair` and a line `by`");
            }
            (.., Content::Order(pins)) if pins.is_empty() => {
                return Err("an order needs a line `with`");
            }
            (.., Content::Lemmas(lemmas)) if lemmas.is_empty() => {
                return Err("a lemma needs a line `with`");
            }
            (.., Content::Loop(terms)) if terms.len() < 2 => {
                return Err("a loop needs at least two lines `term`");
            }
            _ => {}
        }
        match (heads.is_empty(), &request.place) {
            (true, _) if kind.is_some() || !elsewhere.is_empty() => {
                return Err("a step on an SCC needs a line `on`");
            }
            (true, _) => {}
            (false, Place::System(Goal::Termination, 0)) => {
                request.place = Place::Scc {
                    heads,
                    elsewhere: Arc::new(elsewhere),
                    kind,
                }
            }
            (false, _) => return Err("a step is either `on` an SCC or at the `depth` of a system"),
        }
        Ok(request)
    }
}

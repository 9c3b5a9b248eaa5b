//! What a step, a failed search or a disproof reports. Exports and panes read these types, so they
//! need to know no technique.

use super::{Block, Judgement, Phrase, Sign, phrase};
use crate::problem::{Component, Graph, Question};
use crate::trs::{OrderedMap, OrderedSet, RewriteStep, Rule, Sequence};

/// What a step does to its problem.
pub enum Change<'a> {
    /// Pairs and rules stay as they are, or nothing is left.
    None,
    /// Turns a system into pairs, each with the index of its rule.
    Pairs(&'a OrderedMap<Rule, usize>),
    /// Splits pairs into the components of their graph.
    Split(&'a Graph, &'a [Component]),
    Removal(Removal<'a>),
    /// Replaces pairs, one after the other.
    Replacements(Vec<Replaced<'a>>),
    /// Replaces the system by these rules.
    Rules(&'a [Rule]),
}

#[derive(Clone, Copy)]
pub struct Removal<'a> {
    /// Pairs, and perhaps rules.
    pub removed: &'a OrderedSet<Rule>,
    /// The rules that the order had to orient.
    pub usable: &'a OrderedSet<Rule>,
}

impl<'a> Change<'a> {
    pub fn removing(removed: &'a OrderedSet<Rule>, usable: &'a OrderedSet<Rule>) -> Self {
        Self::Removal(Removal { removed, usable })
    }

    pub fn removal(&self) -> Option<Removal<'a>> {
        match *self {
            Change::Removal(removal) => Some(removal),
            _ => None,
        }
    }
}

pub struct Replaced<'a> {
    pub pair: &'a Rule,
    pub how: &'static str,
    pub by: &'a [Rule],
}

/// What a reader needs to know about a step as a whole.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Description {
    /// Names what the parameters are, such as "Precedence".
    pub title: &'static str,
    pub parameters: Vec<Block>,
    /// Why the step is sound, unless its parameters make that plain.
    pub rationale: Option<&'static str>,
}

impl Description {
    /// The paragraphs that open the parameters, and the rest. A rationale may refer to the former.
    pub fn split(&self) -> (&[Block], &[Block]) {
        let prose = self
            .parameters
            .iter()
            .take_while(|block| matches!(block, Block::Prose(_)));
        self.parameters.split_at(prose.count())
    }

    /// For a step that has no parameters.
    pub fn of_rationale(rationale: &'static str) -> Self {
        Self::titled("Why it is sound", rationale)
    }

    pub fn titled(title: &'static str, rationale: &'static str) -> Self {
        Self {
            title,
            parameters: Vec::new(),
            rationale: Some(rationale),
        }
    }

    pub fn with(mut self, parameters: impl IntoIterator<Item = Block>) -> Self {
        self.parameters.extend(parameters);
        self
    }
}

/// What a step makes of one pair or rule.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Effect {
    /// Why it is kept or removed, such as the values of both sides.
    pub note: Phrase,
    pub is_removed: bool,
    /// The pairs that replace it, each with its own effect if the same step changes it further.
    pub successors: Vec<(Rule, Option<Effect>)>,
}

impl Effect {
    pub fn new(note: Phrase, is_removed: bool) -> Self {
        Self {
            note,
            is_removed,
            successors: Vec::new(),
        }
    }

    pub fn replacement(note: impl Into<Phrase>, successors: Vec<(Rule, Option<Effect>)>) -> Self {
        Self {
            successors,
            ..Self::new(note.into(), false)
        }
    }
}

impl Judgement {
    pub fn new(depth: usize, claim: impl Into<Phrase>, reason: impl Into<Phrase>) -> Self {
        Self {
            depth,
            claim: claim.into(),
            reason: reason.into(),
        }
    }
}

/// Why no order of some kind exists, or why the user's own does not work.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Objection {
    pub sentence: Phrase,
    /// Rules that cannot all decrease, or that the user's order breaks.
    pub conflict: Vec<Rule>,
    /// Whether the rules could all decrease without the user's pins.
    pub blames_pins: bool,
    /// The user's order, or one under which a maximal set of rules decreases.
    pub order: Description,
    /// Each rule under that order.
    pub assessments: Vec<Assessment>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Assessment {
    pub rule: Rule,
    /// The values of both sides.
    pub comparison: Phrase,
    pub standing: Standing,
}

/// Whether a rule decreases under an order.
#[derive(Clone, Debug, PartialEq)]
pub enum Standing {
    Holds,
    /// Perhaps with the reason, or with values for which the rule does not decrease.
    Fails(Option<Phrase>),
    /// Neither was shown, for this reason.
    Undecided(&'static str),
}

impl Standing {
    pub fn holds(&self) -> bool {
        *self == Self::Holds
    }

    pub fn fails(&self) -> bool {
        matches!(self, Self::Fails(_))
    }

    pub fn word(&self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Fails(_) => "fails",
            Self::Undecided(_) => "undecided",
        }
    }

    pub fn reason(&self) -> Option<Phrase> {
        match self {
            Self::Holds => None,
            Self::Fails(why) => why.clone(),
            Self::Undecided(why) => Some((*why).into()),
        }
    }
}

/// The kinds of step in an infinite sequence.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Move<'a> {
    /// By a rule of the input, strict or weak.
    Rule,
    /// To an equal term, by an equation of the theory.
    Equation,
    /// From a term that this rule matches to the term that one of its conditions must evaluate.
    Descent(&'a Rule),
}

impl<'a> Move<'a> {
    pub fn of(step: &RewriteStep, input: &'a Question) -> Self {
        let rules = input.trs.rules();
        let depth = step.rule.conditions().len();
        let is_source = |rule: &&Rule| input.descent(rule, depth).as_ref() == Some(&step.rule);
        match () {
            _ if rules.contains(&step.rule) => Self::Rule,
            _ if input.theory().is_some() => Self::Equation,
            _ => rules
                .iter()
                .find(is_source)
                .map_or(Self::Rule, Self::Descent),
        }
    }

    /// The rule of the input that the step applies, or whose condition it enters.
    pub fn rule(self, step: &'a RewriteStep) -> Option<&'a Rule> {
        match self {
            Self::Rule => Some(&step.rule),
            Self::Descent(rule) => Some(rule),
            Self::Equation => None,
        }
    }

    /// The sign that is written before the result of the step.
    pub fn sign(self, step: &RewriteStep) -> &'static str {
        match self {
            Self::Rule => step.rule.arrow(),
            Self::Equation => "=",
            Self::Descent(_) => "|",
        }
    }

    /// Such as "by a -> b at the root".
    pub fn in_words(self, step: &RewriteStep) -> Phrase {
        let Rule { lhs, rhs, .. } = &step.rule;
        let how = match self {
            Self::Rule => phrase!["by ", &step.rule],
            Self::Equation => phrase!["by the equation ", lhs, Sign::Equal, rhs],
            Self::Descent(rule) => phrase!["into a condition of ", rule],
        };
        phrase![how, " at ", Phrase::position(&step.position)]
    }
}

/// One round of an infinite rewrite sequence.
pub struct Witness<'a> {
    pub round: &'a Sequence,
    /// Where in the last term the next round starts.
    pub position: &'a [usize],
    /// Whether the next round starts from an instance of this round's start.
    pub repeats: bool,
    /// What a reader should know before the steps, such as which call calls itself.
    pub cause: Option<Phrase>,
    /// Why the rounds never end.
    pub reason: Phrase,
    /// What the reason refers to, such as an automaton.
    pub parameters: Vec<Block>,
}

impl<'a> Witness<'a> {
    /// The rules of `input` that the steps use, each once, in the order of their first use.
    pub fn rules(&self, input: &'a Question) -> OrderedSet<&'a Rule> {
        let steps = self.round.steps.iter();
        let rules = steps.filter_map(|step| Move::of(step, input).rule(step));
        rules.collect()
    }
}

//! Two rewrite sequences from one term: a critical pair with what follows it, or a counterexample to confluence.

use super::{Block, Judgement, Move, Phrase, Sign, phrase};
use crate::trs::{CriticalPair, OrderedSet, RewriteStep, Rule, Sequence, Term};

/// How the ends of a fork are shown to have no common reduct.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separation {
    NormalForms,
    /// They differ in a part that no step can change.
    Caps,
    Automata,
}

impl Separation {
    /// These names appear in JSON, and never change.
    pub fn name(self) -> &'static str {
        match self {
            Self::NormalForms => "normal forms",
            Self::Caps => "tcap",
            Self::Automata => "tree automata",
        }
    }
}

/// Two sequences from one term whose ends have no common reduct.
pub struct Fork<'a> {
    pub sides: &'a [Sequence; 2],
    pub separation: Separation,
    /// Why the ends cannot be joined.
    pub reason: Phrase,
    /// What the reason refers to, such as automata.
    pub parameters: Vec<Block>,
}

impl<'a> Fork<'a> {
    pub fn peak(&self) -> &'a Term {
        &self.sides[0].start
    }

    pub fn ends(&self) -> [&'a Term; 2] {
        self.sides.each_ref().map(Sequence::end)
    }

    /// The rules that the steps use, each once, in the order of their first use.
    pub fn rules(&self) -> OrderedSet<&'a Rule> {
        self.sides.iter().flat_map(Sequence::rules).collect()
    }
}

impl Judgement {
    /// The result of a step, with its rule and position.
    pub fn step(depth: usize, step: &RewriteStep) -> Self {
        let claim = phrase![Sign::Rewrites, &step.result];
        Self::new(depth, claim, Move::Rule.in_words(step))
    }

    /// The peak with `outcome` beside it, and below it each of its two steps with what `follows` that.
    pub fn fork(pair: &CriticalPair, outcome: Phrase, follows: [Vec<Self>; 2]) -> Vec<Self> {
        let mut lines = vec![Self::new(0, &pair.peak, outcome)];
        for (first, later) in pair.steps.iter().zip(follows) {
            lines.push(Self::step(1, first));
            lines.extend(later);
        }
        lines
    }

    /// A critical pair with the steps from each side to a common reduct.
    pub fn joined(pair: &CriticalPair, paths: &[Sequence; 2]) -> Vec<Self> {
        let steps = |path: &Sequence| path.steps.iter().map(|it| Self::step(2, it)).collect();
        let outcome = phrase!["both sides reach ", paths[0].end()];
        Self::fork(pair, outcome, paths.each_ref().map(steps))
    }
}

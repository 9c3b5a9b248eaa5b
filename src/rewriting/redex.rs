//! Where rules apply in a term, and which place a strategy takes.

use crate::problem::{Question, QuestionKind};
use crate::trs::{Position, Rule, Term, Trs, matching};

/// A place in a term, with a rule that applies there.
#[derive(Clone, Debug, PartialEq)]
pub struct Redex {
    pub position: Position,
    /// The index of the rule.
    pub rule: usize,
    /// No redex lies below it.
    pub is_innermost: bool,
    /// No redex lies above it.
    pub is_outermost: bool,
}

/// A reduction strategy. Each takes the leftmost of its redexes, and the first rule that applies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RedexSelector {
    Innermost,
    Outermost,
}

fn rules_for<'a>(trs: &'a Trs, term: &'a Term) -> impl Iterator<Item = usize> + 'a {
    trs.candidates(term)
        .filter(move |&i| matching(&trs.rules()[i].lhs, term).is_some())
}

/// Every subterm in pre-order, which has each one's own subterms directly after it.
struct Survey<'a> {
    trs: &'a Trs,
    root: &'a Term,
    /// The subterms that are redexes, with their numbers in pre-order.
    found: Vec<(usize, &'a Term)>,
}

impl<'a> Survey<'a> {
    fn of(trs: &'a Trs, root: &'a Term) -> Self {
        let is_redex = |(_, term): &(usize, &Term)| rules_for(trs, term).next().is_some();
        let found = root.subterms().enumerate().filter(is_redex).collect();
        Self { trs, root, found }
    }

    fn is_innermost(&self, i: usize) -> bool {
        let (number, term) = self.found[i];
        self.found
            .get(i + 1)
            .is_none_or(|(next, _)| *next >= number + term.size())
    }

    fn position(&self, mut number: usize) -> Position {
        let (mut term, mut position) = (self.root, Vec::new());
        while number > 0 {
            number -= 1;
            for (i, arg) in term.args().iter().enumerate() {
                if number < arg.size() {
                    position.push(i);
                    term = arg;
                    break;
                }
                number -= arg.size();
            }
        }
        position
    }

    fn redexes(&self, i: usize) -> impl Iterator<Item = Redex> {
        let (number, term) = self.found[i];
        let is_outermost = self.found[..i]
            .iter()
            .all(|(n, above)| n + above.size() <= number);
        rules_for(self.trs, term).map(move |rule| Redex {
            position: self.position(number),
            rule,
            is_innermost: self.is_innermost(i),
            is_outermost,
        })
    }
}

impl Redex {
    /// The first `most` redexes from the left, and how many there are in all.
    pub fn list(trs: &Trs, term: &Term, most: usize) -> (Vec<Self>, usize) {
        let survey = Survey::of(trs, term);
        let listed = (0..survey.found.len()).flat_map(|i| survey.redexes(i));
        let all = survey
            .found
            .iter()
            .flat_map(|(_, term)| rules_for(trs, term));
        (listed.take(most).collect(), all.count())
    }

    pub fn rule<'a>(&self, question: &'a Question) -> &'a Rule {
        &question.trs.rules()[self.rule]
    }

    /// Whether contracting it is a step of the relation that the question is about.
    pub fn is_allowed(&self, question: &Question) -> bool {
        match question.kind() {
            QuestionKind::Outermost => self.is_outermost,
            QuestionKind::Full
            | QuestionKind::ContextSensitive
            | QuestionKind::Relative
            | QuestionKind::Equational
            | QuestionKind::Conditional
            | QuestionKind::Mixed => true,
            QuestionKind::Innermost => self.is_innermost,
            QuestionKind::Finiteness => self.is_innermost || !question.is_innermost(),
        }
    }
}

impl RedexSelector {
    pub fn name(self) -> &'static str {
        match self {
            Self::Innermost => "innermost",
            Self::Outermost => "outermost",
        }
    }

    /// `None` if the term is a normal form.
    pub fn choose(self, trs: &Trs, term: &Term) -> Option<Redex> {
        let survey = Survey::of(trs, term);
        let chosen = (0..survey.found.len()).find(|&i| match self {
            Self::Innermost => survey.is_innermost(i),
            Self::Outermost => true,
        })?;
        survey.redexes(chosen).next()
    }
}

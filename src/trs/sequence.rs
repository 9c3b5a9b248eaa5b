//! Rewrite steps and sequences of them, as evidence that can be replayed.

use super::{Position, Rule, Subst, Term, Trs};

/// A larger term could neither be checked nor shown in reasonable time.
pub const MAX_TERM_SIZE: usize = 100_000;

#[derive(Clone, Debug, PartialEq)]
pub struct RewriteStep {
    pub position: Position,
    pub rule: Rule,
    pub result: Term,
}

impl RewriteStep {
    pub fn new(term: &Term, position: Position, rule: &Rule) -> Option<Self> {
        Some(Self {
            result: rule.rewrite(term, &position)?,
            position,
            rule: rule.clone(),
        })
    }

    pub fn instance(&self, sigma: &Subst) -> Self {
        Self {
            result: sigma.apply(&self.result),
            ..self.clone()
        }
    }

    /// Whether this is a step of `trs` from `term`.
    pub fn follows(&self, term: &Term, trs: &Trs) -> bool {
        let Self {
            position,
            rule,
            result,
        } = self;

        term.at(position)
            .zip(result.at(position))
            .is_some_and(|(redex, contractum)| {
                trs.rules().contains(rule)
                    && rule.generalises(&Rule::new(redex.clone(), contractum.clone()))
                    && term.replace(position, contractum.clone()) == *result
            })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sequence {
    pub start: Term,
    pub steps: Vec<RewriteStep>,
}

impl Sequence {
    pub fn new(start: Term) -> Self {
        Self {
            start,
            steps: Vec::new(),
        }
    }

    /// The term before step `i`, or after the last.
    pub fn term(&self, i: usize) -> &Term {
        i.checked_sub(1)
            .map_or(&self.start, |before| &self.steps[before].result)
    }

    pub fn end(&self) -> &Term {
        self.term(self.steps.len())
    }

    /// Takes one more step. `None` if the rule does not apply, or the result has `limit` symbols or more.
    pub fn extend(&mut self, position: Position, rule: &Rule, limit: usize) -> Option<()> {
        let step = RewriteStep::new(self.end(), position, rule)?;
        (step.result.size() < limit).then(|| self.steps.push(step))
    }

    pub fn instance(&self, sigma: &Subst) -> Self {
        Self {
            start: sigma.apply(&self.start),
            steps: self.steps.iter().map(|it| it.instance(sigma)).collect(),
        }
    }

    /// The same rules at the same positions from another term, if they apply there.
    pub fn replayed_from(&self, start: Term) -> Option<Self> {
        let mut other = Self::new(start);
        for step in &self.steps {
            other.extend(step.position.clone(), &step.rule, MAX_TERM_SIZE)?;
        }
        Some(other)
    }

    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.steps.iter().map(|step| &step.rule)
    }

    /// Drops the steps that two sequences with one end take after they have met.
    pub fn until_they_meet(mut paths: [Self; 2]) -> [Self; 2] {
        let before_last = |path: &Self| Some(path.term(path.steps.len().checked_sub(1)?).clone());
        while before_last(&paths[0]).is_some_and(|it| Some(it) == before_last(&paths[1])) {
            paths.iter_mut().for_each(|path| _ = path.steps.pop());
        }
        paths
    }

    pub fn redexes(&self) -> impl Iterator<Item = &Term> {
        let steps = self.steps.iter().enumerate();
        steps.filter_map(|(i, step)| self.term(i).at(&step.position))
    }

    /// Like `follows`, but there may be no step.
    pub fn is_derivation(&self, trs: &Trs) -> bool {
        self.steps.is_empty() || self.follows(trs)
    }

    /// Whether this is a non-empty rewrite sequence of `trs`, with no term larger than `MAX_TERM_SIZE`.
    pub fn follows(&self, trs: &Trs) -> bool {
        let mut steps = self.steps.iter().enumerate();
        !self.steps.is_empty()
            && (0..=self.steps.len()).all(|i| self.term(i).size() <= MAX_TERM_SIZE)
            && steps.all(|(i, step)| step.follows(self.term(i), trs))
    }
}

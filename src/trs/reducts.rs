//! The terms that a term rewrites to, found breadth first, and its innermost normal form.

use super::{OrderedMap, Position, RewriteStep, Sequence, Term, Trs};
use crate::budget::{Budget, NODE_BYTES, NODE_VISIT, Stop, afford};

/// Normalising gives up at a term of this size.
const MAX_NORMALISED_SIZE: usize = 10_000;
/// A reduct is left out if it exceeds the first term by this many symbols.
const MAX_GROWTH: usize = 500;

/// How far a search through reducts goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reach {
    pub steps: usize,
    pub terms: usize,
}

/// One step from some term: its position, the index of its rule, and its result.
pub type Successor = (Position, usize, Term);

struct Source {
    before: usize,
    position: Position,
    rule: usize,
    steps: usize,
}

/// Reducts of one term, the nearest first. The term itself has index 0.
pub struct Reducts<'a> {
    trs: &'a Trs,
    reach: Reach,
    found: OrderedMap<Term, Source>,
    /// The terms before this index have been rewritten in every way.
    expanded: usize,
    max_size: usize,
    nodes: usize,
    has_lost_some: bool,
}

impl<'a> Reducts<'a> {
    /// Only `term` itself, until the search is advanced.
    pub fn new(term: &Term, trs: &'a Trs, reach: Reach) -> Self {
        let source = Source {
            before: 0,
            position: Position::new(),
            rule: 0,
            steps: 0,
        };
        Self {
            trs,
            reach,
            found: OrderedMap::from_iter([(term.clone(), source)]),
            expanded: 0,
            max_size: term.size().saturating_add(MAX_GROWTH),
            nodes: 0,
            // Steps are found by the root of a left side, and bind only its variables.
            has_lost_some: trs.violation().is_some() || trs.has_weak_rules(),
        }
    }

    /// All reducts within `reach`.
    pub fn of(term: &Term, trs: &'a Trs, reach: Reach, budget: &Budget) -> Result<Self, Stop> {
        let mut reducts = Self::new(term, trs, reach);
        while reducts.advance(budget)? {}
        Ok(reducts)
    }

    fn can_advance(&self) -> bool {
        let next = self.found.get_index(self.expanded);
        next.is_some_and(|(_, source)| source.steps < self.reach.steps)
            && self.len() < self.reach.terms
    }

    /// Rewrites the next term in every way. False if there is none within reach.
    pub fn advance(&mut self, budget: &Budget) -> Result<bool, Stop> {
        if !self.can_advance() {
            return Ok(false);
        }
        let (before, steps) = (self.expanded, self.steps_to(self.expanded) + 1);
        for (position, rule, result) in self.trs.successors(self.term(before), budget)? {
            if result.size() > self.max_size {
                self.has_lost_some = true;
            } else if !self.found.contains_key(&result) {
                self.nodes += 2 + position.len() + self.trs.rules()[rule].rhs.size();
                let source = Source {
                    before,
                    position,
                    rule,
                    steps,
                };
                self.found.insert(result, source);
            }
        }
        afford(self.nodes, 2 * NODE_BYTES)?;
        self.expanded += 1;
        Ok(true)
    }

    /// Advances until `test` gives a result for a reduct, and returns that with the steps to the reduct.
    pub fn find<T>(
        mut self,
        budget: &Budget,
        mut test: impl FnMut(&Term) -> Result<Option<T>, Stop>,
    ) -> Result<Option<(Sequence, T)>, Stop> {
        for index in 0.. {
            while index == self.len() {
                if !self.advance(budget)? {
                    return Ok(None);
                }
            }
            if let Some(result) = test(self.term(index))? {
                return Ok(Some((self.path_to(index), result)));
            }
        }
        Ok(None)
    }

    /// Advances both searches in turn until they share a term, and returns the steps of each to it.
    pub fn meet(mut both: [Self; 2], budget: &Budget) -> Result<Option<[Sequence; 2]>, Stop> {
        let mut compared = [0, 0];
        loop {
            for side in 0..2 {
                let (own, other) = (&both[side], &both[1 - side]);
                let mut new = compared[side]..own.len();
                if let Some(common) = new.find(|&i| other.index_of(own.term(i)).is_some()) {
                    let path = |it: &Self| Some(it.path_to(it.index_of(own.term(common))?));
                    return Ok(path(&both[0]).zip(path(&both[1])).map(Into::into));
                }
                compared[side] = own.len();
            }
            let behind = usize::from(both[1].expanded < both[0].expanded);
            if !both[behind].advance(budget)? && !both[1 - behind].advance(budget)? {
                return Ok(None);
            }
        }
    }

    /// Whether these are all reducts of the term.
    pub fn is_complete(&self) -> bool {
        !self.has_lost_some && self.expanded == self.len()
    }

    pub fn len(&self) -> usize {
        self.found.len()
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.found.keys()
    }

    pub fn term(&self, index: usize) -> &Term {
        self.found
            .get_index(index)
            .expect("a reduct was found there")
            .0
    }

    pub fn index_of(&self, term: &Term) -> Option<usize> {
        self.found.get_index_of(term)
    }

    pub fn steps_to(&self, index: usize) -> usize {
        self.found[index].steps
    }

    pub fn path_to(&self, mut index: usize) -> Sequence {
        let mut steps = Vec::with_capacity(self.steps_to(index));
        while index > 0 {
            let source = &self.found[index];
            steps.push(RewriteStep {
                position: source.position.clone(),
                rule: self.trs.rules()[source.rule].clone(),
                result: self.term(index).clone(),
            });
            index = source.before;
        }
        steps.reverse();
        let start = self.term(0).clone();
        Sequence { start, steps }
    }
}

impl Trs {
    /// Every step from `term` by a rule whose left side is no variable.
    pub fn successors(&self, term: &Term, budget: &Budget) -> Result<Vec<Successor>, Stop> {
        let (mut all, mut tried, mut nodes) = (Vec::new(), 0, 0);
        budget.spend(term.size(), NODE_VISIT / 2)?;
        term.try_visit(&mut |position, part| {
            for &i in part.root().map_or(&[][..], |f| self.rules_of(f)) {
                let rule = &self.rules()[i];
                tried += 1;
                if rule.lhs.size() <= part.size()
                    && let Some(contractum) = rule.rewrite(part, &[])
                {
                    let built = 2 + position.len() + rule.rhs.size();
                    nodes += built;
                    afford(nodes, NODE_BYTES)?;
                    budget.spend(built, 2 * NODE_VISIT)?;
                    all.push((position.to_vec(), i, term.replace(position, contractum)));
                }
            }
            Ok(())
        })?;
        budget.spend(tried, NODE_VISIT)?;
        Ok(all)
    }

    /// The steps from each of two terms to a common reduct, if one is within `reach` of both.
    pub fn join(
        &self,
        terms: [&Term; 2],
        reach: Reach,
        budget: &Budget,
    ) -> Result<Option<[Sequence; 2]>, Stop> {
        Reducts::meet(terms.map(|term| Reducts::new(term, self, reach)), budget)
    }

    /// The leftmost innermost steps to a normal form. `None` if they are more than `most`, or a term gets
    /// too large.
    pub fn normalise(
        &self,
        term: &Term,
        most: usize,
        budget: &Budget,
    ) -> Result<Option<Sequence>, Stop> {
        let (mut sequence, mut nodes) = (Sequence::new(term.clone()), 0);
        for _ in 0..=most {
            budget.spend(sequence.end().size(), 2 * NODE_VISIT)?;
            let Some((position, rule)) = self.innermost_redex(sequence.end()) else {
                return Ok(Some(sequence));
            };
            nodes += 2 + position.len() + rule.rhs.size();
            afford(nodes, 2 * NODE_BYTES)?;
            if sequence
                .extend(position, rule, MAX_NORMALISED_SIZE)
                .is_none()
            {
                break;
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{rules, term};

    #[test]
    fn reducts_are_complete_only_if_no_limit_was_reached() {
        let trs = Trs::new(rules("a -> b  b -> c  c -> a  d -> s(d)"));
        let found = |text, steps, terms| {
            let reach = Reach { steps, terms };
            let all = Reducts::of(&term(text), &trs, reach, &Budget::unlimited()).unwrap();
            (all.len(), all.is_complete())
        };
        assert_eq!(found("a", 9, 9), (3, true));
        assert_eq!(found("a", 2, 9), (3, false));
        assert_eq!(found("a", 9, 2), (2, false));
        assert_eq!(found("d", 9_999, 9_999), (MAX_GROWTH + 1, false));
    }

    #[test]
    fn normalising_gives_up_at_its_limits() {
        let trs = Trs::new(rules("d(0) -> a  d(s(x)) -> e(d(x))  e(x) -> p(x,x)"));
        let size = |depth: usize, most| {
            let start = term(&format!("d({}0{})", "s(".repeat(depth), ")".repeat(depth)));
            let steps = trs.normalise(&start, most, &Budget::unlimited()).unwrap();
            steps.map(|it| it.end().size())
        };
        assert_eq!(
            [size(3, 7), size(3, 6), size(60, 999)],
            [Some(15), None, None]
        );
    }
}

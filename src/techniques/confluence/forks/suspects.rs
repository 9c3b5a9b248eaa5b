//! The terms that forks are searched from, and the forks whose ends were not seen to join.

use super::super::joins::Pairs;
use super::grounded;
use crate::budget::{Budget, NODE_BYTES, NODE_VISIT, Stop, afford};
use crate::trs::{Bank, OrderedMap, Reach, Reducts, Rule, Sequence, Set, Subst, Term, Trs};

/// The reducts of a peak that are narrowed to get further peaks.
const NARROWED: Reach = Reach { steps: 3, terms: 8 };
/// A derived peak is at most this much larger than the one that it comes from.
const MAX_GROWTH: usize = 60;

/// Terms with named variables, as many as are asked for: the peaks of the critical pairs and the left sides,
/// and then terms that are derived from earlier ones.
pub struct Peaks<'a> {
    trs: &'a Trs,
    /// By the variant whose variables are numbered.
    known: OrderedMap<Term, Term>,
    /// The peaks before this index have been derived from.
    used: usize,
    nodes: usize,
}

impl<'a> Peaks<'a> {
    pub fn new(trs: &'a Trs, budget: &Budget) -> Result<Self, Stop> {
        let mut peaks = Self {
            trs,
            known: OrderedMap::default(),
            used: 0,
            nodes: 0,
        };
        let pairs = Pairs::Unordered.of(trs, budget)?.into_iter();
        let left_sides = trs.rules().iter().map(|rule| rule.lhs.clone());
        let mut first = Vec::from_iter(pairs.map(|pair| pair.peak));
        first.sort_by_key(Term::size);
        for peak in first.into_iter().chain(left_sides) {
            peaks.add(&peak, budget)?;
        }
        Ok(peaks)
    }

    pub fn len(&self) -> usize {
        self.known.len()
    }

    fn add(&mut self, peak: &Term, budget: &Budget) -> Result<(), Stop> {
        budget.spend(peak.size() + self.trs.signature().len(), 4 * NODE_VISIT)?;
        self.nodes += peak.size();
        afford(self.nodes, 2 * NODE_BYTES)?;
        let key = Rule::new(peak.clone(), peak.clone()).numbered(Bank::Subject);
        let named = || self.trs.name_vars(peak.vars()).apply(peak);
        self.known.entry(key.lhs).or_insert_with(named);
        Ok(())
    }

    pub fn get(&mut self, index: usize, budget: &Budget) -> Result<Option<Term>, Stop> {
        while index >= self.len() && self.used < self.len() {
            let peak = self.known[self.used].clone();
            self.used += 1;
            let mut derived = self.derived(&peak, budget)?;
            derived.retain(|it| it.size() <= peak.size() + MAX_GROWTH);
            derived.sort_by_key(Term::size);
            derived.iter().try_for_each(|it| self.add(it, budget))?;
        }
        Ok(self.known.get_index(index).map(|(_, peak)| peak.clone()))
    }

    fn derived(&self, peak: &Term, budget: &Budget) -> Result<Vec<Term>, Stop> {
        let (trs, mut derived) = (self.trs, Vec::new());
        let partners = || (0..trs.rules().len()).map(|i| trs.partner(i));
        let mut note = |term: Term| {
            derived.push(term);
            afford(derived.len() * peak.size(), NODE_BYTES)?;
            budget.spend(peak.size(), 2 * NODE_VISIT)
        };
        // Instances in which a reduct has a further redex.
        for reduct in Reducts::of(peak, trs, NARROWED, budget)?.terms() {
            budget.spend(reduct.size(), 8 * NODE_VISIT)?;
            for part in reduct
                .subterms()
                .filter(|it| !it.is_var() && !it.is_ground())
            {
                trs.unifiers(part)
                    .try_for_each(|(_, sigma)| note(sigma.apply(peak)))?;
            }
        }
        // A redex below a repeated variable can make its occurrences differ.
        let mut seen = Set::default();
        for x in peak.vars().filter(|&x| !seen.insert(x)) {
            let instance = |rule: &Rule| Subst::from_iter([(x, rule.lhs.clone())]).apply(peak);
            partners().map(instance).try_for_each(&mut note)?;
        }
        // Terms that rewrite to an instance of the peak, by a step that makes a part of it.
        peak.try_visit(&mut |position, part| {
            budget.spend(trs.rules().len(), NODE_VISIT)?;
            for rule in partners().filter(|rule| !part.is_var() && !rule.rhs.is_var()) {
                if let Some(sigma) = crate::trs::unify(part, &rule.rhs) {
                    note(sigma.apply(&peak.replace(position, rule.lhs.clone())))?;
                }
            }
            Ok(())
        })?;
        Ok(derived)
    }
}

/// Two of the reducts of `grounded(peak)`, as sequences from the last term that they share, with the
/// variables of `peak`.
pub fn sides(peak: &Term, reducts: &Reducts, ends: [usize; 2]) -> Option<[Sequence; 2]> {
    let [left, right] = ends.map(|end| reducts.path_to(end).replayed_from(peak.clone()));
    let mut sides = [left?, right?];
    let steps = sides[0].steps.iter().zip(&sides[1].steps);
    let shared = steps.take_while(|(one, other)| one == other).count();
    for side in &mut sides {
        side.start = side.term(shared).clone();
        side.steps.drain(..shared);
    }
    Some(sides)
}

/// The forks from `peak` whose ends do not join within `reach`. They end at the nearest `ends` reducts, and at
/// the smallest of some further ones, which tend to have few reducts themselves.
pub fn unjoined(
    peak: &Term,
    trs: &Trs,
    ends: usize,
    reach: Reach,
    budget: &Budget,
) -> Result<Vec<[Sequence; 2]>, Stop> {
    let terms = ends * ends / 2;
    let reducts = Reducts::of(&grounded(peak), trs, Reach { terms, ..reach }, budget)?;
    let mut chosen = Vec::from_iter(1..reducts.len());
    let nearest = ends.min(chosen.len());
    chosen[nearest..].sort_by_key(|&i| reducts.term(i).size());
    chosen.truncate(ends + ends / 2);
    let later = chosen
        .iter()
        .map(|&i| Reducts::of(reducts.term(i), trs, reach, budget));
    let later: Vec<Reducts> = later.collect::<Result<_, _>>()?;
    let mut forks = Vec::new();
    for (j, right) in later.iter().enumerate() {
        for (i, left) in later[..j].iter().enumerate() {
            budget.spend(left.len(), NODE_VISIT / 4)?;
            if left.terms().all(|term| right.index_of(term).is_none()) {
                let fork = sides(peak, &reducts, [chosen[i], chosen[j]]);
                forks.extend(fork.filter(|sides| sides.iter().all(|it| !it.steps.is_empty())));
            }
        }
    }
    Ok(forks)
}

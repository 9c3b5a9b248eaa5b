//! A best-first search through edits, for rules that meet one criterion. The fewer rules and critical pairs
//! stand in its way, the sooner a system is edited further.

use super::super::evident_loop::EvidentLoop;
use super::super::joins::Pairs;
use super::super::setback::{Setback, reported};
use super::super::{Linearity, closedness, closing_system, rule_labelling};
use super::{Edit, Redundancy, SCOPE, candidates, sweeps};
use crate::budget::{Budget, NODE_VISIT, Stop, afford};
use crate::problem::Problem;
use crate::techniques::{Descriptor, Environment, Found, NOT_FOUND, Nature, Processor, ensure};
use crate::trs::{Bank, CriticalPair, Map, OrderedSet, Rule, Set, Term, Trs};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const MAX_EDITS: usize = 24;
const MAX_SYSTEMS: usize = 20_000;
/// The edits of a system are for so many of its smallest defects.
const DEFECTS_TRIED: usize = 2;
/// A defect weighs as much as so many edits. A rule that the criterion does not allow weighs more than a pair,
/// since it must go whatever else is done.
const PAIR_WEIGHT: usize = 2;
const RULE_WEIGHT: usize = 6;
const NORMALISING_STEPS: usize = 40;
const LABELLING: rule_labelling::Search = rule_labelling::Search(4);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Search {
    /// Only removes, as many rules as it can.
    Removal,
    /// Only adds, each rule with the arguments of commutative symbols exchanged on its left.
    Variants,
    ForKnuthBendix,
    ForClosedness(closedness::Kind),
    ForClosingSystem,
    ForLabelling,
}

/// What keeps a criterion from applying.
#[derive(Default)]
struct Defects {
    /// Of each list, one rule must go.
    rules: Vec<Vec<Rule>>,
    pairs: Vec<CriticalPair>,
}

impl Defects {
    fn weight(&self) -> usize {
        RULE_WEIGHT * self.rules.len() + PAIR_WEIGHT * self.pairs.len()
    }
}

struct Candidate {
    rules: Vec<Rule>,
    /// The index of the candidate that it was made of, and how.
    origin: Option<(usize, Edit)>,
    edits: usize,
    defects: Defects,
}

struct Explorer<'a> {
    aim: Search,
    budget: &'a Budget,
    candidates: Vec<Candidate>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    variants: OrderedSet<Rule>,
    /// Systems as sorted indices of `variants`.
    seen: Set<Vec<usize>>,
    /// For the sides of a pair, and whether it is an overlay, some rules that close it.
    closed: Map<(Term, Term, bool), Vec<Rule>>,
    size: usize,
}

impl Explorer<'_> {
    fn is_closed(
        &mut self,
        kind: closedness::Kind,
        pair: &CriticalPair,
        trs: &Trs,
    ) -> Result<bool, Stop> {
        let [inner, outer] = pair.sides().map(Term::clone);
        let key = (inner, outer, pair.is_overlay());
        let has_all = |rules: &Vec<Rule>| rules.iter().all(|rule| trs.rules().contains(rule));
        if self.closed.get(&key).is_some_and(has_all) {
            return Ok(true);
        }
        let Some(joins) = kind.close(pair, trs, self.budget)? else {
            return Ok(false);
        };
        let rules = joins
            .iter()
            .flat_map(|join| &join.paths)
            .flat_map(|path| path.rules());
        self.size += pair.peak.size() * 2;
        self.closed.insert(key, rules.cloned().collect());
        Ok(true)
    }

    fn defects(&mut self, trs: &Trs) -> Result<Defects, Stop> {
        let (budget, mut defects) = (self.budget, Defects::default());
        let linearity = match self.aim {
            Search::Removal | Search::Variants | Search::ForKnuthBendix => None,
            Search::ForClosedness(kind) => Some(kind.linearity()),
            Search::ForClosingSystem | Search::ForLabelling => Some(Linearity::Left),
        };
        let is_unfit = |rule: &&Rule| linearity.is_some_and(|it| !it.allows(rule));
        defects.rules.extend(
            trs.rules()
                .iter()
                .filter(is_unfit)
                .map(|it| vec![it.clone()]),
        );
        // The pairs of a rule that must go are no concern yet.
        let mut rest = Trs::new(trs.rules().iter().filter(|it| !is_unfit(it)).cloned());
        loop {
            let found = match self.aim {
                Search::ForKnuthBendix => EvidentLoop::find(&rest, |_| true, budget)?,
                Search::ForLabelling => rule_labelling::Search::obstacle(&rest, budget)?,
                _ => None,
            };
            let Some(found) = found else { break };
            rest = Trs::new(
                rest.rules()
                    .iter()
                    .filter(|it| **it != found.rules[0])
                    .cloned(),
            );
            defects.rules.push(found.rules);
        }
        match self.aim {
            Search::Removal | Search::Variants => {}
            Search::ForKnuthBendix => {
                for pair in Pairs::Unordered.of(&rest, budget)? {
                    let ends = pair
                        .sides()
                        .map(|it| rest.normalise(it, NORMALISING_STEPS, budget));
                    let [left, right] = ends;
                    if left?
                        .zip(right?)
                        .is_none_or(|(left, right)| left.end() != right.end())
                    {
                        defects.pairs.push(pair);
                    }
                }
            }
            Search::ForClosedness(kind) => {
                for pair in kind.pairs().of(&rest, budget)? {
                    if !self.is_closed(kind, &pair, &rest)? {
                        defects.pairs.push(pair);
                    }
                }
            }
            Search::ForClosingSystem => {
                let open = closing_system::choose(&rest, budget)?.err();
                defects
                    .rules
                    .extend(open.as_ref().filter(|it| it.is_empty()).map(|_| Vec::new()));
                defects.pairs = open.unwrap_or_default();
            }
            Search::ForLabelling => {
                defects.pairs = LABELLING.label(&rest, budget)?.err().unwrap_or_default()
            }
        }
        defects.pairs.sort_by_key(|pair| pair.peak.size());
        Ok(defects)
    }

    /// Queues a system unless it is known, and says whether it has no defect.
    fn offer(&mut self, rules: Vec<Rule>, origin: Option<(usize, Edit)>) -> Result<bool, Stop> {
        let size: usize = rules.iter().map(Rule::size).sum();
        self.budget.spend(size, 12 * NODE_VISIT)?;
        let index = |rule: &Rule| self.variants.insert_full(rule.numbered(Bank::Subject)).0;
        let mut key = Vec::from_iter(rules.iter().map(index));
        key.sort_unstable();
        if !self.seen.insert(key) {
            return Ok(false);
        }
        self.size += size;
        afford(self.size, 200)?;
        let mut defects = self.defects(&Trs::new(rules.iter().cloned()))?;
        let edits = origin
            .as_ref()
            .map_or(0, |(i, _)| self.candidates[*i].edits + 1);
        let weight = defects.weight();
        defects.pairs.truncate(DEFECTS_TRIED);
        defects.pairs.shrink_to_fit();
        if edits < MAX_EDITS {
            self.queue
                .push(Reverse((weight + edits, self.candidates.len())));
        }
        self.candidates.push(Candidate {
            rules,
            origin,
            edits,
            defects,
        });
        Ok(weight == 0)
    }

    /// Removals first, since they give fewer critical pairs.
    fn edits_of(&self, candidate: &Candidate) -> Result<Vec<Edit>, Stop> {
        let (trs, budget) = (Trs::new(candidate.rules.iter().cloned()), self.budget);
        let Defects { rules, pairs } = &candidate.defects;
        let of_pairs = pairs.iter().flat_map(|pair| &pair.steps).map(|it| &it.rule);
        let unfit = rules.iter().take(DEFECTS_TRIED).flatten();
        let (involved, mut edits) = (OrderedSet::from_iter(unfit.chain(of_pairs)), Vec::new());
        for rule in &involved {
            edits.extend(candidates::removal(rule, &trs, budget)?);
        }
        for pair in pairs {
            edits.extend(candidates::for_pair(pair, &trs, budget)?);
        }
        for rule in involved {
            edits.extend(candidates::for_rule(rule, &trs, budget)?);
        }
        Ok(edits)
    }

    fn search(mut self, trs: &Trs) -> Result<Redundancy, Setback> {
        let is_met = self.offer(trs.rules().iter().cloned().collect(), None)?;
        ensure(!is_met, "the criterion needs no change of the rules")?;
        while let Some(Reverse((_, index))) = self.queue.pop()
            && self.candidates.len() < MAX_SYSTEMS
        {
            for edit in self.edits_of(&self.candidates[index])? {
                let rules = edit.applied_to(&self.candidates[index].rules);
                if self.offer(rules.clone(), Some((index, edit)))? {
                    let origin = |index: usize| self.candidates[index].origin.as_ref();
                    let last = origin(self.candidates.len() - 1);
                    let back = std::iter::successors(last, |(before, _)| origin(*before));
                    let mut edits = Vec::from_iter(back.map(|(_, edit)| edit.clone()));
                    edits.reverse();
                    return Ok(Redundancy {
                        edits,
                        result: rules,
                    });
                }
            }
        }
        Err(NOT_FOUND.into())
    }
}

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        let meaning = "For confluence: adding and removing rules that follow from the others";
        Descriptor::new("redundant rules", Nature::Speculative, SCOPE)
            .keyword("redundant-rules", meaning)
    }

    fn parameters(&self) -> Option<String> {
        Some(match self {
            Self::Removal => "removal".into(),
            Self::Variants => "variants".into(),
            Self::ForKnuthBendix => "for Knuth-Bendix".into(),
            Self::ForClosedness(kind) => {
                format!("for {}", closedness::Search(*kind).descriptor().name)
            }
            Self::ForClosingSystem => "for a closing system".into(),
            Self::ForLabelling => "for rule labelling".into(),
        })
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        let (trs, budget) = (problem.trs(), environment.budget);
        let (candidates, queue, variants, seen, closed, size) = Default::default();
        let explorer = Explorer {
            aim: *self,
            budget,
            candidates,
            queue,
            variants,
            seen,
            closed,
            size,
        };
        let found = match self {
            Self::Removal => sweeps::fewest(trs, budget),
            Self::Variants => sweeps::with_variants(trs, budget),
            _ => explorer.search(trs),
        };
        reported(found, environment)
    }
}

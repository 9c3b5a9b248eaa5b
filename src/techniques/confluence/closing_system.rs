//! Critical-pair-closing systems (Oyamaguchi and Hirokawa 2014): left-linear rules are confluent if a
//! terminating subset of them joins all critical pairs, and does so from the result of a step below the root in
//! one parallel step.
//!
//! The subset is then confluent itself, and the parallel steps of all rules are decreasing when the steps of the
//! subset are labelled by their source. The step leaves the termination of the subset.

use super::closedness::{is_parallel, simultaneous};
use super::evident_loop::EvidentLoop;
use super::joins::{Join, Pairs};
use super::setback::{Setback, reported};
use super::{Linearity, SCOPE};
use crate::budget::{Budget, Stop};
use crate::cpf::{Below, Cpf, Xml};
use crate::document::{Change, Description, Evidence, Phrase};
use crate::problem::{Problem, Scope};
use crate::techniques::{
    Certify, Check, Checked, Describe, Descriptor, Environment, Found, Miss, NOT_FOUND, Nature,
    Processor, Rejection, ensure, system,
};
use crate::text::count;
use crate::trs::{CriticalPair, OrderedSet, Reach, Reducts, Rule, Set, Term, Trs};

const REACH: Reach = Reach {
    steps: 7,
    terms: 150,
};
/// The subsets that are tried, each with one rule of a loop less than an earlier one.
const MAX_SUBSETS: usize = 40;

#[derive(Clone, Debug)]
pub struct ClosingSystem {
    pub(super) rules: Vec<Rule>,
    pub(super) joins: Vec<Join>,
}

impl Check for ClosingSystem {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, _: &Problem) -> Result<Vec<Problem>, Rejection> {
        Ok(vec![system(self.rules.iter().cloned())])
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Checked {
        let (trs, subset) = (problem.trs(), Trs::new(self.rules.iter().cloned()));
        Linearity::Left.of(trs.rules())?;
        let is_subset = self.rules.iter().all(|rule| trs.rules().contains(rule));
        ensure(is_subset, "a closing rule is no rule of the system")?;
        let pairs = Pairs::Unordered.for_check(trs, budget)?;
        Join::verify(&self.joins, &pairs, &subset, budget)?;
        let has_shape = |join: &Join| join.pair.is_overlay() || is_parallel(&join.paths[0]);
        ensure(
            self.joins.iter().all(has_shape),
            "a critical pair takes more steps than the criterion allows",
        )
    }
}

impl Certify for ClosingSystem {
    fn certify(&self, _: &Problem, cpf: &mut Cpf, below: &Below) {
        cpf.element("criticalPairClosingSystem", |cpf| {
            cpf.rules("trs", &self.rules);
            below(cpf, 0);
            cpf.leaf(
                cpf.renamed("nrSteps", "joinAutoBfs"),
                Join::longest(&self.joins),
            );
        });
    }
}

impl Describe for ClosingSystem {
    fn change(&self) -> Change<'_> {
        Change::Rules(&self.rules)
    }

    fn summary(&self) -> Phrase {
        format!(
            "all critical pairs join by {}",
            count(self.rules.len(), "rule")
        )
        .into()
    }

    fn description(&self, _: &Problem) -> Description {
        Description::of_rationale(
            "No variable occurs twice on a left side. Some of the rules join all critical pairs, with one parallel step after a step below the root. If these rules terminate, all are confluent (Oyamaguchi, Hirokawa).",
        )
    }

    fn evidence<'a>(&'a self, problem: &'a Problem) -> Option<Evidence<'a>> {
        let how = "the steps that join the results";
        Join::evidence(&self.joins, problem.trs(), how)
    }
}

fn close(pair: &CriticalPair, allowed: &Trs, budget: &Budget) -> Result<Option<Join>, Stop> {
    let [inner, outer] = pair.sides();
    let paths = if pair.is_overlay() {
        allowed.join([inner, outer], REACH, budget)?
    } else {
        let closes = |to: &Term| simultaneous(allowed, [inner, to], false, budget);
        let found = Reducts::new(outer, allowed, REACH).find(budget, closes)?;
        found.map(|(second, first)| [first, second])
    };
    let pair = pair.clone();
    Ok(paths.map(|paths| Join { pair, paths }))
}

/// A subset with no evident loop, or the pairs that the last subset tried leaves open. The rules must be left-linear.
pub(super) fn choose(
    trs: &Trs,
    budget: &Budget,
) -> Result<Result<ClosingSystem, Vec<CriticalPair>>, Stop> {
    let (pairs, mut first) = (Pairs::Unordered.of(trs, budget)?, Vec::new());
    for rule in trs.rules() {
        let loops = EvidentLoop::find(&Trs::new([rule.clone()]), |_| true, budget)?;
        first.extend(loops.is_none().then_some(rule));
    }
    let (mut subsets, mut fewest) = (OrderedSet::from_iter([first]), None);
    for index in 0..MAX_SUBSETS {
        let Some(subset) = subsets.get_index(index).cloned() else {
            break;
        };
        let allowed = Trs::new(subset.iter().copied().cloned());
        let (mut joins, mut open) = (Vec::new(), Vec::new());
        for pair in &pairs {
            match close(pair, &allowed, budget)? {
                Some(join) => joins.push(join),
                None => open.push(pair.clone()),
            }
        }
        if !open.is_empty() {
            fewest = fewest.into_iter().chain([open]).min_by_key(Vec::len);
            continue;
        }
        let paths = joins.iter().flat_map(|join| &join.paths);
        let used: Set<&Rule> = paths.flat_map(|path| path.rules()).collect();
        let rules = Vec::from_iter(trs.rules().iter().filter(|it| used.contains(it)).cloned());
        let Some(found) = EvidentLoop::find(&Trs::new(rules.clone()), |_| true, budget)? else {
            return Ok(Ok(ClosingSystem { rules, joins }));
        };
        let without = |rule| Vec::from_iter(subset.iter().copied().filter(|&it| it != rule));
        subsets.extend(found.rules.iter().map(without));
    }
    Ok(Err(fewest.unwrap_or_default()))
}

fn find(trs: &Trs, budget: &Budget) -> Result<ClosingSystem, Setback> {
    Linearity::Left.require(trs)?;
    let what = "No rules without a loop were found that close this pair, together with the others.";
    let found = choose(trs, budget)?.map_err(|open| match open.first() {
        Some(pair) => Setback::unclosed(pair, trs, what),
        None => NOT_FOUND.into(),
    })?;
    let is_proper = found.rules.len() < trs.rules().len();
    ensure(is_proper, "the joins use all rules, as Knuth-Bendix does")?;
    Ok(found)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search;

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        let meaning =
            "For confluence: a terminating subset of the rules that closes all critical pairs";
        Descriptor::new("critical-pair-closing system", Nature::Speculative, SCOPE)
            .keyword("closing-system", meaning)
            .prominent(true)
    }

    fn precondition(&self, problem: &Problem, _: &Budget) -> Result<(), Miss> {
        Ok(Linearity::Left.of(problem.rules())?)
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        reported(find(problem.trs(), environment.budget), environment)
    }
}

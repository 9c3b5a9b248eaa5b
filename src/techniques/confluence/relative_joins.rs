//! Klein and Hirokawa's criterion (2012), which needs no linearity. Let R and S not overlap each other even with
//! their repeated variables made distinct. If S is confluent and R terminates relative to S, then R ∪ S is
//! confluent exactly if the critical pairs of R modulo S join.
//!
//! No step of S changes the symbols that a left side of R matches. So two parts of left sides that clash do not
//! unify modulo S, and where they have a most general unifier, it is also one modulo S. The step asks that one
//! of the two holds everywhere, and the ordinary critical pairs are then enough.

use super::evident_loop::EvidentLoop;
use super::joins::{Join, Pairs};
use super::setback::{Setback, reported};
use super::{SCOPE, clash};
use crate::budget::{Budget, NODE_VISIT, Stop, afford};
use crate::document::{Description, Evidence, Phrase};
use crate::problem::{Problem, Scope};
use crate::techniques::{
    Check, Checked, Describe, Descriptor, Environment, Found, Nature, Processor, Rejection,
    UNFINISHED, Uncertified, ensure, system,
};
use crate::text::count;
use crate::trs::{OrderedSet, Reach, Rule, Trs, unify};
use petgraph::unionfind::UnionFind;

const REACH: Reach = Reach {
    steps: 10,
    terms: 400,
};

#[derive(Clone, Debug)]
pub struct RelativeJoins {
    /// S. The other rules are R.
    pub(super) confluent: OrderedSet<Rule>,
    pub(super) joins: Vec<Join>,
}

/// Two rules, by index, that overlap once their repeated variables are made distinct.
struct Overlap {
    rules: [usize; 2],
    /// Whether they also overlap there as they are.
    unifies: bool,
}

fn overlaps(trs: &Trs, budget: &Budget) -> Result<Vec<Overlap>, Stop> {
    let mut all = Vec::new();
    for (j, outer) in trs.rules().iter().enumerate() {
        for part in outer.lhs.subterms().filter(|part| !part.is_var()) {
            for i in trs.candidates(part) {
                budget.spend(part.size(), NODE_VISIT)?;
                afford(all.len(), 2 * size_of::<Overlap>())?;
                let inner = &trs.partner(i).lhs;
                all.extend((!clash(part, inner)).then(|| Overlap {
                    rules: [i, j],
                    unifies: unify(part, inner).is_some(),
                }));
            }
        }
    }
    Ok(all)
}

fn others(trs: &Trs, confluent: &OrderedSet<Rule>) -> Trs {
    Trs::new(
        trs.rules()
            .iter()
            .filter(|it| !confluent.contains(*it))
            .cloned(),
    )
}

impl Check for RelativeJoins {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection> {
        let rules = || problem.rules().iter().cloned();
        let is_in_s = |rule: &Rule| self.confluent.contains(rule);
        Ok(vec![
            Problem::System(problem.question().with_rules(rules().filter(is_in_s))),
            system(rules().map(|rule| rule.clone().weak_if(is_in_s(&rule)))),
        ])
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Checked {
        let trs = problem.trs();
        for Overlap { rules, unifies } in overlaps(trs, budget).map_err(|_| UNFINISHED)? {
            let [inner, outer] = rules.map(|i| self.confluent.contains(&trs.rules()[i]));
            ensure(inner == outer, "the two sets of rules overlap")?;
            ensure(
                inner || unifies,
                "two rules may overlap only modulo the others",
            )?;
        }
        let pairs = Pairs::Unordered.for_check(&others(trs, &self.confluent), budget)?;
        Join::verify(&self.joins, &pairs, trs, budget)
    }
}

impl Uncertified for RelativeJoins {}

impl Describe for RelativeJoins {
    fn summary(&self) -> Phrase {
        format!("sets {} apart", count(self.confluent.len(), "rule")).into()
    }

    fn description(&self, _: &Problem) -> Description {
        Description::of_rationale(
            "The rules that are set apart do not overlap the others, even with repeated variables made distinct, and the critical pairs of the others join. So all rules are confluent if the former are, and the others terminate relative to them (Klein, Hirokawa).",
        )
    }

    fn evidence<'a>(&'a self, problem: &'a Problem) -> Option<Evidence<'a>> {
        let how = "the steps that join the results";
        Join::evidence(&self.joins, problem.trs(), how)
    }
}

/// R gets the groups of overlapping rules that can be there. If some of those are not left-linear, it gets
/// only these, since the criteria for S cover the others.
fn find(trs: &Trs, budget: &Budget) -> Result<RelativeJoins, Setback> {
    let (all, overlaps) = (trs.rules(), overlaps(trs, budget)?);
    let mut groups = UnionFind::new(all.len());
    overlaps
        .iter()
        .for_each(|it| _ = groups.union(it.rules[0], it.rules[1]));
    let (group, mut is_in_s) = (groups.into_labeling(), vec![false; all.len()]);
    for overlap in overlaps.iter().filter(|it| !it.unifies) {
        is_in_s[group[overlap.rules[0]]] = true;
    }
    let mut is_left_linear = vec![true; all.len()];
    for (i, rule) in all.iter().enumerate() {
        budget.spend(1, NODE_VISIT)?;
        is_left_linear[group[i]] &= rule.lhs.is_linear();
        is_in_s[group[i]] |= EvidentLoop::starting_with(rule, trs, budget)?.is_some();
    }
    let has_other = group.iter().any(|&it| !is_in_s[it] && !is_left_linear[it]);
    let is_apart = |&(_, &it): &(&Rule, &usize)| is_in_s[it] || has_other && is_left_linear[it];
    let confluent = all.iter().zip(&group).filter(is_apart);
    let confluent: OrderedSet<Rule> = confluent.map(|(rule, _)| rule.clone()).collect();
    ensure(!confluent.is_empty(), "no rule needs to be set apart")?;
    ensure(
        confluent.len() < all.len(),
        "every rule overlaps one that must be set apart",
    )?;
    let mut joins = Vec::new();
    for pair in Pairs::Unordered.of(&others(trs, &confluent), budget)? {
        let paths = trs.join(pair.sides(), REACH, budget)?;
        let paths = paths.ok_or_else(|| Setback::unclosed(&pair, trs, "No join was found."))?;
        joins.push(Join { pair, paths });
    }
    Ok(RelativeJoins { confluent, joins })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search;

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        let meaning = "For confluence: joinable critical pairs of rules that terminate relative to confluent ones";
        Descriptor::new("Klein-Hirokawa", Nature::Speculative, SCOPE)
            .keyword("klein-hirokawa", meaning)
            .certified(false)
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        reported(find(problem.trs(), environment.budget), environment)
    }
}

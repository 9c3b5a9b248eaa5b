//! Why the paper's processor fails on a DP problem.
//!
//! Every pair of the SCC makes rules usable, as in the processor. Dropping a member of a conflict
//! only lifts the demand that it decreases.

use crate::budget::{Budget, Stop};
use crate::dp::{Caller, DpProblem};
use crate::orders::{Comparer, Obstacle, Order, PathOrder};
use crate::processors::{Constraints, LpoOptions, Mode, Pin, PrecedenceKind, UsableRules};
use crate::proof::{Problem, Template};
use crate::sat::{Bit, Role};
use crate::trs::{OrderedMap, Rule};

#[derive(Clone, Debug, PartialEq)]
pub enum Member {
    Pair(Rule),
    /// With the calls that make it usable: a pair, then rules, each calling the next.
    Rule(Rule, Vec<Rule>),
    Pin(Pin),
}

impl Member {
    pub fn rule(&self) -> Option<&Rule> {
        match self {
            Member::Pair(rule) | Member::Rule(rule, _) => Some(rule),
            Member::Pin(_) => None,
        }
    }
}

/// An order that makes the pair decrease strictly and satisfies all members but one.
#[derive(Clone, Debug)]
pub struct NearMiss {
    pub order: PathOrder,
    pub broken: Member,
    /// Where a broken rule or pair fails, in filtered terms.
    pub obstacle: Option<(Rule, Obstacle)>,
}

/// Members that cannot all hold while `pair` decreases strictly. With none, it cannot even alone.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub pair: Rule,
    pub members: Vec<Member>,
    /// False if time ran out before every member was shown to be needed.
    pub minimal: bool,
    pub near_miss: Option<NearMiss>,
}

#[derive(Clone, Debug)]
pub enum Finding {
    Conflict(Box<Conflict>),
    /// The pair can be removed after all: the search had only run out of time.
    Removable,
    Stopped(Stop),
}

/// Whether a stronger configuration removes a pair.
#[derive(Clone, Debug)]
pub struct Alternative {
    pub options: LpoOptions,
    pub succeeds: Result<bool, Stop>,
}

impl Alternative {
    /// Tries each switch that is off, and both together.
    fn all(problem: &DpProblem, options: &LpoOptions, budget: &Budget) -> Vec<Self> {
        let quasi = LpoOptions {
            precedence: PrecedenceKind::Quasi,
            ..options.clone()
        };
        let filtered = LpoOptions {
            usable_rules: UsableRules::Filtered,
            ..options.clone()
        };
        let both = LpoOptions {
            precedence: PrecedenceKind::Quasi,
            ..filtered.clone()
        };
        let stronger: crate::trs::OrderedSet<LpoOptions> = [quasi, filtered, both]
            .into_iter()
            .filter(|other| other != options)
            .collect();
        let succeeds =
            |options: &LpoOptions| Explainer::new(problem, options, budget)?.can_remove_any();
        stronger
            .into_iter()
            .map(|options| Self {
                succeeds: succeeds(&options),
                options,
            })
            .collect()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Explanation {
    /// For the first pairs, as far as time allowed.
    pub findings: Vec<Finding>,
    pub alternatives: Vec<Alternative>,
}

impl Explanation {
    /// `progress` gets each finding as it is made.
    pub fn new(
        problem: &DpProblem,
        options: &LpoOptions,
        budget: &Budget,
        progress: &dyn Fn(&Finding),
    ) -> Self {
        let mut findings = Vec::new();
        let mut explainer =
            Explainer::new(problem, options, &budget.slice(budget.remaining() * 3 / 4));
        while findings.len() < problem.pairs.len()
            && !matches!(findings.last(), Some(Finding::Stopped(_)))
        {
            let finding = explainer.as_mut().map_or_else(
                |stop| Finding::Stopped(*stop),
                |explainer| explainer.explain(findings.len()),
            );
            progress(&finding);
            findings.push(finding);
        }
        Self {
            findings,
            alternatives: Alternative::all(problem, options, budget),
        }
    }
}

#[derive(Clone, Copy)]
enum Candidate {
    Pair(usize),
    Rule(usize),
    Pin(usize),
}

struct Explainer {
    constraints: Constraints,
    pins: Vec<Pin>,
    /// By selector. Pairs come first, so that shrinking drops them first.
    candidates: OrderedMap<Bit, Candidate>,
}

impl Explainer {
    fn new(problem: &DpProblem, options: &LpoOptions, budget: &Budget) -> Result<Self, Stop> {
        let mut constraints = Constraints::new(
            &Problem::Scc(problem.clone()),
            Template::Lpo,
            Mode::Selectable,
            options,
            budget,
        )?;
        let mut candidates = OrderedMap::default();
        for (i, pair) in problem.pairs.iter().enumerate() {
            let (selector, weak) = (
                constraints.formula.variable(Role::Selector),
                constraints.decreases(pair, false),
            );
            constraints.formula.require_any([!selector, weak]);
            constraints.formula.require(constraints.omega[i]);
            candidates.insert(selector, Candidate::Pair(i));
        }
        candidates.extend(
            constraints
                .rule_selectors
                .iter()
                .rev()
                .map(|(&i, &selector)| (selector, Candidate::Rule(i))),
        );
        candidates.extend(
            constraints
                .pin_selectors
                .iter()
                .enumerate()
                .map(|(i, &selector)| (selector, Candidate::Pin(i))),
        );
        Ok(Self {
            constraints,
            pins: options.pins.clone(),
            candidates,
        })
    }

    fn can_remove_any(&mut self) -> Result<bool, Stop> {
        let strict: Vec<Bit> = self
            .constraints
            .subjects
            .clone()
            .iter()
            .map(|pair| self.constraints.decreases(pair, true))
            .collect();
        self.constraints.formula.require_any(strict);
        self.constraints
            .solve(&self.candidates.keys().copied().collect::<Vec<_>>())
    }

    /// The conflict of the pair with this index.
    fn explain(&mut self, index: usize) -> Finding {
        let pair = self.constraints.subjects[index].clone();
        let strict = self.constraints.decreases(&pair, true);
        let others = self
            .candidates
            .iter()
            .filter(|(_, candidate)| !matches!(candidate, Candidate::Pair(i) if *i == index));
        let mut undecided: Vec<Bit> = others.map(|(&selector, _)| selector).collect();
        match self.refute(strict, &[], &mut undecided) {
            Err(stop) => return Finding::Stopped(stop),
            Ok(false) => return Finding::Removable,
            Ok(true) => {}
        }
        let (mut needed, mut near_miss) = (Vec::new(), None);
        while !undecided.is_empty() {
            let mut rest = undecided[1..].to_vec();
            match self.refute(strict, &needed, &mut rest) {
                Err(_) => break,
                Ok(true) => {}
                Ok(false) => {
                    needed.push(undecided[0]);
                    // The last miss was found among the fewest other constraints.
                    near_miss = self.near_miss(index, undecided[0]).or(near_miss);
                }
            }
            undecided = rest;
        }
        let minimal = undecided.is_empty();
        needed.extend(undecided);
        let mut members: Vec<Candidate> = needed
            .iter()
            .map(|selector| self.candidates[selector])
            .collect();
        members.sort_by_key(|member| match *member {
            Candidate::Pair(i) => (0, i),
            Candidate::Rule(i) => (1, i),
            Candidate::Pin(i) => (2, i),
        });
        let members = members
            .into_iter()
            .map(|member| self.member(index, member))
            .collect();
        Finding::Conflict(Box::new(Conflict {
            pair,
            members,
            minimal,
            near_miss,
        }))
    }

    /// Whether the selectors contradict `strict`. If so, `optional` shrinks to the solver's core.
    fn refute(
        &mut self,
        strict: Bit,
        needed: &[Bit],
        optional: &mut Vec<Bit>,
    ) -> Result<bool, Stop> {
        if self
            .constraints
            .solve(&[&[strict], needed, optional].concat())?
        {
            return Ok(false);
        }
        let core = self.constraints.formula.failed_core(optional);
        optional.retain(|selector| core.contains(selector));
        Ok(true)
    }

    fn pairs_from(&self, first: usize) -> Vec<usize> {
        [first]
            .into_iter()
            .chain((0..self.constraints.subjects.len()).filter(|&i| i != first))
            .collect()
    }

    fn member(&self, pair: usize, candidate: Candidate) -> Member {
        let Constraints {
            subjects,
            calls,
            problem,
            ..
        } = &self.constraints;
        let rules = problem.rewriting().trs.rules();
        match candidate {
            Candidate::Pair(i) => Member::Pair(subjects[i].clone()),
            Candidate::Pin(i) => Member::Pin(self.pins[i].clone()),
            Candidate::Rule(i) => {
                let callers = calls.usable(self.pairs_from(pair), |_, _| true);
                let above = |caller: &Caller| {
                    if let Caller::Rule(i) = caller {
                        callers.get(i).copied()
                    } else {
                        None
                    }
                };
                let written = |caller| match caller {
                    Caller::Pair(i) => subjects[i].clone(),
                    Caller::Rule(i) => rules[i].clone(),
                };
                let mut chain: Vec<Rule> = std::iter::successors(callers.get(&i).copied(), above)
                    .map(written)
                    .collect();
                chain.reverse();
                Member::Rule(rules[i].clone(), chain)
            }
        }
    }

    fn near_miss(&self, pair: usize, dropped: Bit) -> Option<NearMiss> {
        let Order::Path(order) = self.constraints.decode_all() else {
            return None;
        };
        let broken = self.member(pair, self.candidates[&dropped]);
        let filtered = broken.rule().map(|rule| rule.map(|side| order.view(side)));
        let obstacle = filtered.map(|rule| Comparer::new(&order).obstacle(&rule.lhs, &rule.rhs));
        Some(NearMiss {
            order,
            broken,
            obstacle,
        })
    }
}

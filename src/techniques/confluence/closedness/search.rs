//! Closes each critical pair on its own.

use super::super::joins::Join;
use super::super::setback::{Setback, reported};
use super::{Closed, Kind, SCOPE};
use crate::budget::{Budget, NODE_VISIT, Stop};
use crate::problem::Problem;
use crate::techniques::{Descriptor, Environment, Found, Miss, Nature, Processor};
use crate::trs::{CriticalPair, MAX_TERM_SIZE, Position, Reach, Reducts, Rule, Sequence};
use crate::trs::{Term, Trs, matching};

/// For the side that may take any number of steps. A certifier searches as deep for every pair.
const REACH: Reach = Reach {
    steps: 7,
    terms: 300,
};

/// Finds redexes of one term whose contraction gives another.
struct Simultaneous<'a> {
    trs: &'a Trs,
    may_nest: bool,
    budget: &'a Budget,
    /// Inner ones first, so that each is still at its position when its turn comes.
    redexes: Vec<(Position, &'a Rule)>,
}

impl Simultaneous<'_> {
    /// Adds the redexes in `from`, which is at `at`, unless no choice of them gives `to`.
    fn reaches(&mut self, from: &Term, to: &Term, at: &[usize]) -> Result<bool, Stop> {
        let Some(root) = from.root().filter(|_| from != to) else {
            return Ok(from == to);
        };
        let (trs, before) = (self.trs, self.redexes.len());
        let work = 1 + at.len() / 8 + trs.rules_of(root).len();
        self.budget.spend(work, 2 * NODE_VISIT)?;
        if to.root() == Some(root) {
            let arguments = from.args().iter().zip(to.args()).enumerate();
            if self.all(arguments.map(|(i, (from, to))| (from, to, [at, &[i]].concat())))? {
                return Ok(true);
            }
        }
        for rule in trs.rules_of(root).iter().map(|&i| &trs.rules()[i]) {
            self.redexes.truncate(before);
            let Some((old, new)) = matching(&rule.lhs, from).zip(matching(&rule.rhs, to)) else {
                continue;
            };
            let changed = rule.rhs.var_set().into_iter().filter_map(|x| {
                let (from, to) = old.get(x).zip(new.get(x)).filter(|(from, to)| from != to)?;
                Some((
                    from,
                    to,
                    [at, &rule.lhs.position_of(&Term::Var(x))?].concat(),
                ))
            });
            let changed = Vec::from_iter(changed);
            if changed.is_empty() || self.may_nest && self.all(changed.into_iter())? {
                self.redexes.push((at.to_vec(), rule));
                return Ok(true);
            }
        }
        self.redexes.truncate(before);
        Ok(false)
    }

    fn all<'t>(
        &mut self,
        parts: impl Iterator<Item = (&'t Term, &'t Term, Position)>,
    ) -> Result<bool, Stop> {
        for (from, to, at) in parts {
            if !self.reaches(from, to, &at)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// A parallel step between two terms as a sequence or, with `may_nest`, a multistep of left-linear rules.
pub fn simultaneous(
    trs: &Trs,
    [from, to]: [&Term; 2],
    may_nest: bool,
    budget: &Budget,
) -> Result<Option<Sequence>, Stop> {
    let mut search = Simultaneous {
        trs,
        may_nest,
        budget,
        redexes: Vec::new(),
    };
    let (is_found, mut path) = (search.reaches(from, to, &[])?, Sequence::new(from.clone()));
    let mut redexes = search.redexes.into_iter();
    let is_replayed =
        is_found && redexes.all(|(at, rule)| path.extend(at, rule, MAX_TERM_SIZE).is_some());
    Ok(is_replayed.then_some(path))
}

impl Kind {
    /// The joins of one pair, if they are within reach.
    pub(in super::super) fn close(
        self,
        pair: &CriticalPair,
        trs: &Trs,
        budget: &Budget,
    ) -> Result<Option<Vec<Join>>, Stop> {
        let [inner, outer] = pair.sides();
        let join = |paths| Join {
            pair: pair.clone(),
            paths,
        };
        if self == Self::Strong {
            let one_step = Reach { steps: 1, ..REACH };
            let mut joins = Vec::new();
            for [first, second] in [[one_step, REACH], [REACH, one_step]] {
                let both = [
                    Reducts::new(inner, trs, first),
                    Reducts::new(outer, trs, second),
                ];
                let Some(paths) = Reducts::meet(both, budget)? else {
                    return Ok(None);
                };
                joins.push(join(paths));
            }
            return Ok(Some(joins));
        }
        let is_free = self == Self::Parallel && pair.is_overlay();
        let steps = if is_free { REACH.steps } else { 0 };
        let closes = |to: &Term| simultaneous(trs, [inner, to], self == Self::Development, budget);
        let found = Reducts::new(outer, trs, Reach { steps, ..REACH }).find(budget, closes)?;
        Ok(found.map(|(second, first)| vec![join([first, second])]))
    }

    fn find(self, trs: &Trs, budget: &Budget) -> Result<Closed, Setback> {
        self.linearity().require(trs)?;
        let what = match self {
            Self::Strong => {
                "For one of these, no join was found in which it takes at most one step."
            }
            Self::Parallel => "No parallel step from the first was found that closes them.",
            Self::Development => "No multistep takes the first to the second.",
        };
        let mut joins = Vec::new();
        for pair in self.pairs().of(trs, budget)? {
            let closed = self.close(&pair, trs, budget)?;
            joins.extend(closed.ok_or_else(|| Setback::unclosed(&pair, trs, what))?);
        }
        Ok(Closed { kind: self, joins })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Search(pub Kind);

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        let name = match self.0 {
            Kind::Strong => "strong closedness",
            Kind::Parallel => "parallel closedness",
            Kind::Development => "development closedness",
        };
        Descriptor::new(name, Nature::Simplifying, SCOPE)
            .keyword(
                "closedness",
                "For confluence: strong, parallel and development closedness",
            )
            .prominent(true)
    }

    fn precondition(&self, problem: &Problem, _: &Budget) -> Result<(), Miss> {
        Ok(self.0.linearity().of(problem.rules())?)
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        reported(self.0.find(problem.trs(), environment.budget), environment)
    }
}

//! Knuth and Bendix's criterion (1970): terminating rules are confluent if their critical pairs join.
//!
//! Joinable critical pairs give local confluence, and with termination that gives confluence (Newman 1942).
//! The step leaves the termination of the same rules, so it also proves convergence.

use super::evident_loop::EvidentLoop;
use super::joins::{Join, Pairs, admit, tally};
use super::setback::{Setback, reported};
use crate::budget::Budget;
use crate::cpf::{Below, Cpf, Xml};
use crate::document::{Description, Evidence, Phrase, phrase};
use crate::problem::{Goal, Problem, Scope};
use crate::techniques::{
    Certify, Check, Checked, Describe, Descriptor, Environment, Found, Nature, Processor, Rejection,
};
use crate::trs::{CriticalPair, Sequence, Trs, visit_critical_pairs};

const SCOPE: Scope = super::SCOPE.for_goals(&[Goal::Confluence, Goal::Convergence]);

/// The most steps to the normal form of one side.
pub(super) const MAX_STEPS: usize = 100_000;

#[derive(Clone, Debug)]
pub struct Joinable(pub(super) Vec<Join>);

impl Check for Joinable {
    const SCOPE: Scope = SCOPE;

    fn subproblems(&self, problem: &Problem) -> Result<Vec<Problem>, Rejection> {
        let termination = problem.question().with_goal(Goal::Termination);
        Ok(vec![Problem::System(termination)])
    }

    fn check(&self, problem: &Problem, budget: &Budget) -> Checked {
        let trs = problem.trs();
        Join::verify(&self.0, &Pairs::Listed.for_check(trs, budget)?, trs, budget)
    }
}

/// The element for convergent rules, whose termination `below` proves as its first subproblem. Every strategy
/// finds the same normal forms then, so the certifier needs no joining steps.
pub fn certify_convergent(cpf: &mut Cpf, below: &Below) {
    let joining = cpf.renamed("joinableCriticalPairsAuto", "joinAutoNF");
    let data = |cpf: &mut Cpf| cpf.element("wcrProof", |cpf| cpf.empty(joining));
    cpf.step("wcrAndSN", data, below);
}

impl Certify for Joinable {
    fn certify(&self, _: &Problem, cpf: &mut Cpf, below: &Below) {
        certify_convergent(cpf, below);
    }
}

impl Describe for Joinable {
    fn summary(&self) -> Phrase {
        match self.0.len() {
            0 => "there is no critical pair".into(),
            pairs => tally(pairs, "joins", "join").into(),
        }
    }

    fn description(&self, _: &Problem) -> Description {
        Description::of_rationale(
            "Every critical pair joins, so the rules are locally confluent. If they also terminate, they are confluent by Newman's lemma.",
        )
    }

    fn evidence<'a>(&'a self, problem: &'a Problem) -> Option<Evidence<'a>> {
        let how = "the steps that join the results";
        Join::evidence(&self.0, problem.trs(), how)
    }
}

fn join(pair: CriticalPair, trs: &Trs, budget: &Budget) -> Result<Join, Setback> {
    let mut paths = pair.sides().map(|side| Sequence::new(side.clone()));
    for path in paths.iter_mut().filter(|_| !pair.is_trivial()) {
        let gave_up =
            "The search for their normal forms gave up at its limit. They may still join.";
        *path = trs
            .normalise(&path.start, MAX_STEPS, budget)?
            .ok_or_else(|| Setback::unclosed(&pair, trs, gave_up))?;
    }
    if paths[0].end() == paths[1].end() {
        let paths = Sequence::until_they_meet(paths);
        return Ok(Join { pair, paths });
    }
    let Join { pair, paths } = Join { pair, paths }.named(trs);
    let [left, right] = paths.each_ref().map(Sequence::end);
    let what = phrase!["These have the normal forms ", left, " and ", right, "."];
    let refusal = "a term has two normal forms";
    Err(Setback::of_named_pair(refusal, &pair, what))
}

impl Joinable {
    /// Normalises both sides of each critical pair.
    pub(super) fn find(trs: &Trs, budget: &Budget) -> Result<Self, Setback> {
        if let Some(found) = EvidentLoop::find(trs, |_| true, budget)? {
            return Err(found.setback("the rules do not terminate"));
        }
        let mut joins = Vec::new();
        visit_critical_pairs::<Setback>(trs, budget, |pair| {
            admit(&pair)?;
            joins.push(join(pair, trs, budget)?);
            Ok(())
        })?;
        Ok(Self(joins))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Search {
    /// The rules may be confluent without terminating, so the other criteria go on.
    ForConfluence,
    ForConvergence,
}

impl Processor for Search {
    fn descriptor(&self) -> Descriptor {
        let (nature, goals): (_, &[_]) = match self {
            Self::ForConfluence => (Nature::Speculative, &[Goal::Confluence]),
            Self::ForConvergence => (Nature::Simplifying, &[Goal::Convergence]),
        };
        Descriptor::new("Knuth-Bendix", nature, SCOPE.for_goals(goals)).prominent(true)
    }

    fn parameters(&self) -> Option<String> {
        (*self == Self::ForConvergence).then(|| "for convergence".into())
    }

    fn search(&self, problem: &Problem, environment: &mut Environment) -> Found {
        let found = Joinable::find(problem.trs(), environment.budget);
        reported(found, environment)
    }
}

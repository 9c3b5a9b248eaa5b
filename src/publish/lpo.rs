//! The searches behind what a document says about the LPO: that none orients the rules, or that one needs ties.
//! Neither is claimed on the word of one run of the solver.

use crate::budget::{Budget, MILLISECOND, Work};
use crate::document::Block;
use crate::export::{NoLpo, Report};
use crate::orders::path::refutation;
use crate::orders::{Encoding, LpoOptions, PrecedenceKind};
use crate::problem::Problem;
use crate::proof::{ROOT, Technique};
use crate::techniques::{Discovery, Environment, Failure, Found, Miss, Session};
use crate::trs::Rule;

/// For more rules or pairs than this, a document makes no such claim.
const MAX_RULES: usize = 30;
/// For each search.
const WORK: Work = 100 * MILLISECOND;
/// The most steps whose ties are looked into.
const MAX_STEPS: usize = 8;

/// The result of a search, and the conflict that a fresh solver has confirmed if there is no order.
fn search(
    report: &Report,
    technique: Technique,
    problem: &Problem,
    options: &LpoOptions,
    budget: &Budget,
) -> (Found, Option<Vec<Rule>>) {
    let mut environment = Environment {
        input: report.proof.input(),
        options,
        budget: &budget.turn(WORK),
        session: &mut Session::default(),
        choice: None,
        notes: Default::default(),
    };
    let found = technique.attempt(problem, &mut environment);
    let objection = environment
        .notes
        .objection
        .filter(|_| is_impossible(&found));
    (found, objection.map(|it| it.conflict.clone()))
}

fn is_impossible(found: &Found) -> bool {
    matches!(found, Err(Miss::Failed(Failure::NoneExists(_))))
}

fn options(precedence: PrecedenceKind) -> LpoOptions {
    LpoOptions {
        precedence,
        ..LpoOptions::default()
    }
}

/// Why no LPO with a strict precedence orients all rules of the input, whatever the pins, if none does.
pub fn absence(report: &Report, budget: &Budget) -> Option<NoLpo> {
    let problem =
        Some(&report.proof.nodes[ROOT].problem).filter(|it| it.rules().len() <= MAX_RULES)?;
    let conflict = search(
        report,
        Technique::DIRECT_LPO,
        problem,
        &options(PrecedenceKind::Strict),
        budget,
    )
    .1?;
    let argue = |rules: Vec<&Rule>| refutation(rules, &budget.turn(WORK)).ok().flatten();
    let argument =
        argue(conflict.iter().collect()).or_else(|| argue(problem.rules().iter().collect()));
    let ties_help = match search(
        report,
        Technique::DIRECT_LPO,
        problem,
        &options(PrecedenceKind::Quasi),
        budget,
    ) {
        (Ok(Discovery::Step(step)), _) => step.verify(problem, budget).ok().map(|()| true),
        (_, conflict) => conflict.map(|_| false),
    };
    Some(NoLpo {
        conflict,
        argument: argument.unwrap_or_default(),
        ties_help,
    })
}

/// The numbers of the steps on DP problems whose LPO has ties, and where none without ties removes a pair.
pub fn steps_that_need_ties(report: &Report, budget: &Budget) -> Vec<usize> {
    let (proof, own) = (report.proof, &report.settings.lpo);
    let tied = report.outline.rows.iter().filter_map(|row| {
        let problem =
            Some(&proof.nodes[row.node].problem).filter(|it| it.pairs().len() <= MAX_RULES)?;
        let attempt = row
            .attempt(proof)
            .filter(|it| it.technique == Technique::LPO)?;
        let is_small = proof.input().trs.rules().len() <= MAX_RULES;
        let is_tied = is_small
            && attempt
                .applied()?
                .0
                .description(problem)
                .parameters
                .iter()
                .any(Block::has_ties);
        Some((row.step.filter(|_| is_tied)?, problem))
    });
    let needs_ties = |(_, problem): &(usize, &Problem)| {
        [Encoding::Lazy, Encoding::Binary]
            .into_iter()
            .all(|encoding| {
                let strict = LpoOptions {
                    encoding,
                    usable_rules: own.usable_rules,
                    ..options(PrecedenceKind::Strict)
                };
                is_impossible(&search(report, Technique::LPO, problem, &strict, budget).0)
            })
    };
    tied.take(MAX_STEPS)
        .filter(needs_ties)
        .map(|(step, _)| step)
        .collect()
}

//! What the end of an attempt does to the proof, and to the turns that are left.

use super::{Agenda, Job, Report};
use crate::budget::{Stop, Work};
use crate::problem::Problem;
use crate::proof::{Attempt, Node, NodeId, Outcome, ROOT};
use crate::prover::plan::{self, LARGE_PROBLEM};
use crate::prover::turn::PARALLEL_RANK;
use crate::techniques::{Discovery, Miss, Nature, Step};
use std::sync::Arc;

/// A speculative step on an innermost DP problem seldom loses a proof, so its result gets most of the
/// work: the ranks of the searches for a proof of the original are multiplied by this.
const DEMOTION: u32 = 2;

/// Speculation keeps making problems whose turns have low ranks. Whatever the ranks say, the searches for a
/// disproof get one unit of work for this many that went into proofs.
const PROOF_SHARE: Work = 5;

impl Job {
    /// Orders the jobs on one problem as a single worker would take them.
    fn place(&self) -> (u32, usize) {
        (self.turn.rank, self.attempt)
    }
}

impl Agenda {
    /// What is found by looking ahead waits for the cheaper turns, so that the paper's processor has the
    /// first word on a small problem, whatever the number of workers. On a large one the first result wins.
    fn must_wait(&self, job: &Job) -> bool {
        let precedes = |other: &Job| {
            other.node == job.node && other.turn.rank < PARALLEL_RANK && other.place() < job.place()
        };
        job.problem.dp().is_some()
            && self.running.iter().any(precedes)
            && plan::size_with_usable_rules(&job.problem) < LARGE_PROBLEM
    }

    pub fn finish(&mut self, job: Job, report: Report) {
        self.running
            .retain(|other| (other.node, other.attempt) != (job.node, job.attempt));
        self.held.push((job, report));
        self.held.sort_by_key(|(job, _)| job.place());
        for (job, report) in std::mem::take(&mut self.held) {
            if report.found.is_ok() && self.must_wait(&job) {
                self.held.push((job, report));
            } else {
                self.record(job, report);
            }
        }
    }

    fn record(&mut self, job: Job, report: Report) {
        let Job {
            node,
            attempt,
            turn,
            ..
        } = job;
        self.credit = match turn.technique.nature() {
            Nature::Disproving => self.credit.saturating_sub(job.budget.spent()),
            _ => self.credit.saturating_add(job.budget.spent() / PROOF_SHARE),
        };
        let outcome = match report.found {
            Err(Miss::Failed(failure)) => {
                if job.problem.dp().is_some() && !job.problem.trs().is_strings() {
                    self.progress[node].lineage.note_failure(turn.technique);
                }
                Outcome::Failed(failure)
            }
            _ if !self.matters(node) => Outcome::Abandoned,
            Ok((Discovery::Step(step), problems)) => self.adopt(&job, step, problems),
            Ok((Discovery::Disproof(disproof), _)) => {
                self.is_decided = true;
                Outcome::Disproved(disproof)
            }
            Err(Miss::Stopped(stop)) => {
                let progress = &mut self.progress[node];
                if job.budget.spent() > 0 {
                    progress.lineage.note_slow(turn.technique);
                }
                let retry = turn.retry().filter(|_| stop == Stop::OutOfWork);
                progress.turns.extend(retry);
                retry.inspect(|retry| self.note_disproof(node, retry));
                Outcome::Stopped(stop)
            }
        };
        let entry = &mut self.proof.nodes[node].attempts[attempt];
        *entry = Attempt {
            outcome,
            statistics: report.notes.statistics,
            objection: report.notes.objection,
            time: entry.time + report.time,
            cached: report.cached,
            ..*entry
        };
        self.running
            .iter()
            .filter(|other| self.is_decided || !self.matters(other.node))
            .for_each(|other| other.budget.cancel());
        if self.progress[node].closed_by.is_none() && !self.progress[node].solved {
            self.plan_rest(node);
            self.offer(node);
        } else {
            self.progress[node].turns = Vec::new();
        }
        self.version += 1;
    }

    fn adopt(&mut self, job: &Job, step: Arc<dyn Step>, problems: Vec<Problem>) -> Outcome {
        let progress = &mut self.progress[job.node];
        progress.unsolved[job.attempt] = problems.len();
        match (job.turn.technique.nature(), job.problem.dp()) {
            // The user's step stands, even if it leads nowhere.
            _ if job.turn.request.is_some() => progress.closed_by = Some(job.attempt),
            (Nature::Speculative, Some(dp)) if dp.question.is_innermost() => {
                let proving = progress
                    .turns
                    .iter_mut()
                    .filter(|turn| turn.technique.nature() != Nature::Disproving);
                proving.for_each(|turn| turn.rank = turn.rank.saturating_mul(DEMOTION));
            }
            (Nature::Speculative, _) | (Nature::Routine | Nature::Disproving, None) => {}
            // The simpler system gets the turns instead. Branches that have got far go on.
            (Nature::Simplifying, None) if job.turn.rank < PARALLEL_RANK => {
                progress.closed_by = Some(job.attempt)
            }
            (Nature::Simplifying, None) => progress.turns.clear(),
            (_, Some(_)) => progress.closed_by = Some(job.attempt),
        }
        if problems.is_empty() {
            self.solve(job.node);
        }
        let first = self.proof.nodes.len();
        for problem in problems {
            let lineage =
                self.progress[job.node]
                    .lineage
                    .after(job.turn, &job.problem, &problem, &self.plan);
            self.proof.nodes.push(Node {
                problem,
                parent: Some(job.node),
                attempts: Vec::new(),
            });
            self.open(lineage, job.attempt);
        }
        Outcome::Applied(step, (first..self.proof.nodes.len()).collect())
    }

    fn solve(&mut self, mut id: NodeId) {
        loop {
            self.progress[id].solved = true;
            self.is_decided |= id == ROOT;
            let (Some(parent), attempt) = (self.proof.nodes[id].parent, self.progress[id].made_by)
            else {
                return;
            };
            let unsolved = &mut self.progress[parent].unsolved[attempt];
            *unsolved -= 1;
            if *unsolved > 0 {
                return;
            }
            id = parent;
        }
    }
}

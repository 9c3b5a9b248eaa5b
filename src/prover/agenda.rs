//! The growing proof, and the choice of what a free worker does next.

use super::lineage::Lineage;
use super::plan::{self, Entry, Plan};
use super::turn::{PARALLEL_RANK, Turn};
use super::{Request, Script, Settings};
use crate::budget::{Budget, Stop, Work};
use crate::problem::Problem;
use crate::proof::{Attempt, Node, NodeId, Outcome, Proof, ROOT};

use crate::techniques::{Discovery, Nature, Notes, Step};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;
use std::time::Duration;

/// A speculative step on an innermost DP problem seldom loses a proof, so its result gets most of the
/// work: the ranks of the searches for a proof of the original are multiplied by this.
const DEMOTION: u32 = 2;

/// Speculation keeps making problems whose turns have low ranks. Whatever the ranks say, the searches for a
/// disproof get one unit of work for this many that went into proofs.
const PROOF_SHARE: Work = 5;

/// From so many symbols in the pairs and their usable rules on, the first step to be found wins.
const RACE_SIZE: usize = 150;

struct Progress {
    lineage: Lineage,
    /// The index of the parent's attempt that made this node.
    made_by: usize,
    /// Best last.
    turns: Vec<Turn>,
    /// Most SCCs need only the paper's processor, so the other turns are worked out after it.
    is_planned: bool,
    is_offered: bool,
    /// The attempt that replaced this problem by easier ones.
    closed_by: Option<usize>,
    solved: bool,
    /// For each attempt, how many of its children are unsolved.
    unsolved: Vec<usize>,
}

#[derive(Clone)]
pub struct Job {
    node: NodeId,
    attempt: usize,
    pub turn: Turn,
    pub problem: Problem,
    pub budget: Budget,
}

impl Job {
    /// Orders the jobs on one problem as a single worker would take them.
    fn place(&self) -> (u32, usize) {
        (self.turn.rank, self.attempt)
    }
}

pub struct Report {
    /// With the problems that a step leaves.
    pub found: Result<Option<(Discovery, Vec<Problem>)>, Stop>,
    pub notes: Notes,
    pub time: Duration,
    pub cached: bool,
}

pub struct Agenda {
    pub proof: Proof,
    progress: Vec<Progress>,
    /// Nodes by the rank of their best turn. Among equals the newest goes first.
    offers: BinaryHeap<(Reverse<u32>, NodeId)>,
    /// The turns of searches for a disproof, by rank, with their nodes and slices. Some have been taken.
    disproofs: BinaryHeap<(Reverse<u32>, NodeId, Work)>,
    /// What those may spend out of turn.
    credit: Work,

    running: Vec<Job>,
    /// Results that wait for a cheaper turn on the same problem to end.
    held: Vec<(Job, Report)>,
    plan: Plan,
    script: Script,
    has_pins: bool,
    pub budget: Budget,
    is_decided: bool,
    /// Counts changes to the proof.
    pub version: usize,
}

impl Agenda {
    pub fn new(problem: Problem, settings: &Settings, budget: Budget) -> Self {
        let plan = Plan::new(settings, problem.question());
        let (progress, offers, disproofs, running, held) = Default::default();
        let mut agenda = Self {
            proof: Proof::new(problem),
            progress,
            offers,
            disproofs,
            credit: 0,
            running,
            held,
            plan,
            script: settings.script.clone(),
            has_pins: !settings.lpo.pins.is_empty(),
            budget,
            is_decided: false,
            version: 0,
        };
        agenda.open(Lineage::default(), 0);
        agenda
    }

    pub fn is_finished(&self) -> bool {
        self.is_decided
            || self.offers.is_empty() && self.running.is_empty()
            || self.budget.check().is_err()
    }

    pub fn has_offers(&self) -> bool {
        !self.offers.is_empty() || self.running.iter().any(|job| self.can_look_past(job))
    }

    /// What the user has asked for or pinned is tried alone.
    fn can_look_past(&self, job: &Job) -> bool {
        matches!(job.problem, Problem::Scc(_)) && job.turn.request.is_none() && !self.has_pins
    }

    /// Plans the newest node.
    fn open(&mut self, lineage: Lineage, made_by: usize) {
        let id = self.progress.len();
        let problem = &self.proof.nodes[id].problem;
        let is_planned = !matches!(problem, Problem::Scc(_));
        let wanted: fn(&Entry) -> bool = if is_planned {
            |_| true
        } else {
            |entry| entry.turn.rank == 0
        };
        let mut turns = lineage.turns(problem, self.proof.input(), &self.plan, wanted);
        let is_due = |&(i, request): &(usize, &Request)| {
            !lineage.requests.contains(&i) && request.is_for(&self.proof, id)
        };
        let requested = self.script.requests.iter().enumerate().filter(is_due);
        let turn = |(i, request): (usize, &Request)| Turn {
            technique: request.technique,
            rank: 0,
            slice: request.slice,
            growth: 1,
            request: Some(i),
        };
        turns.splice(..0, requested.map(turn));
        turns.reverse();
        turns.iter().for_each(|turn| self.note_disproof(id, turn));
        self.progress.push(Progress {
            lineage,
            made_by,
            turns,
            is_planned,
            is_offered: false,
            closed_by: None,
            solved: false,
            unsolved: Vec::new(),
        });
        if self.progress[id].turns.is_empty() {
            self.plan_rest(id);
        }
        self.offer(id);
    }

    fn plan_rest(&mut self, id: NodeId) {
        let progress = &mut self.progress[id];
        if !std::mem::replace(&mut progress.is_planned, true) {
            let (problem, input) = (&self.proof.nodes[id].problem, self.proof.input());
            let turns = progress
                .lineage
                .turns(problem, input, &self.plan, |entry| entry.turn.rank > 0);
            progress.turns.splice(..0, turns.iter().rev().copied());
            turns.iter().for_each(|turn| self.note_disproof(id, turn));
        }
    }

    fn offer(&mut self, id: NodeId) {
        let progress = &mut self.progress[id];
        progress.turns.sort_by_key(|turn| Reverse(turn.rank));
        if let Some(turn) = progress.turns.last().filter(|_| !progress.is_offered) {
            progress.is_offered = true;
            self.offers.push((Reverse(turn.rank), id));
        }
    }

    fn note_disproof(&mut self, id: NodeId, turn: &Turn) {
        if turn.technique.nature() == Nature::Disproving && turn.rank > 0 {
            self.disproofs.push((Reverse(turn.rank), id, turn.slice));
        }
    }

    /// The best search for a disproof, once there is credit for it.
    fn overdue(&mut self) -> Option<(NodeId, Turn)> {
        loop {
            let &(Reverse(rank), id, slice) =
                self.disproofs.peek().filter(|best| best.2 <= self.credit)?;
            self.disproofs.pop();
            let is_meant = |turn: &Turn| {
                (turn.rank, turn.slice, turn.technique.nature())
                    == (rank, slice, Nature::Disproving)
            };
            if let Some(i) = self.progress[id]
                .turns
                .iter()
                .position(is_meant)
                .filter(|_| self.matters(id))
            {
                return Some((id, self.progress[id].turns.remove(i)));
            }
        }
    }

    /// Whether more work on this node can still help.
    fn matters(&self, mut id: NodeId) -> bool {
        let mut through = None;
        loop {
            let progress = &self.progress[id];
            if progress.solved || progress.closed_by.is_some() && progress.closed_by != through {
                return false;
            }
            let Some(parent) = self.proof.nodes[id].parent else {
                return true;
            };
            (id, through) = (parent, Some(progress.made_by));
        }
    }

    /// Gives a worker that would otherwise be idle the next turn on a problem that another has in hand.
    fn look_ahead(&mut self) {
        let best = self.offers.peek().map_or(u32::MAX, |offer| offer.0.0);
        let is_free = |job: &&Job| {
            self.can_look_past(job)
                && job.turn.rank < best.min(PARALLEL_RANK)
                && self.held.iter().all(|(held, _)| held.node != job.node)
        };
        let nodes: Vec<NodeId> = self
            .running
            .iter()
            .filter(is_free)
            .map(|job| job.node)
            .collect();
        for node in nodes {
            self.plan_rest(node);
            self.offer(node);
        }
    }

    pub fn next(&mut self) -> Option<Job> {
        self.look_ahead();
        let (node, turn) = loop {
            let &(Reverse(rank), id) = self.offers.peek()?;
            if let Some(overdue) = (rank >= PARALLEL_RANK).then(|| self.overdue()).flatten() {
                break overdue;
            }
            // A spare worker must not overtake the paper's processor with a second system.
            let is_detour = rank > 0 && self.proof.nodes[id].problem.dp().is_none();
            if is_detour
                && self
                    .running
                    .iter()
                    .any(|job| job.turn.rank < rank.min(PARALLEL_RANK))
            {
                return None;
            }
            self.offers.pop();
            self.progress[id].is_offered = false;
            if let Some(turn) = self.progress[id].turns.pop().filter(|_| self.matters(id)) {
                break (id, turn);
            }
        };
        self.progress[node].lineage.requests.extend(turn.request);
        let attempts = &mut self.proof.nodes[node].attempts;
        // A retry takes the place of the attempt that ran out of time.
        let attempt = attempts
            .iter()
            .position(|attempt| {
                (attempt.technique, attempt.request) == (turn.technique, turn.request)
            })
            .unwrap_or_else(|| {
                // Most nodes get one attempt, and an attempt is large.
                attempts.reserve_exact(usize::from(attempts.is_empty()));
                attempts.push(Attempt {
                    request: turn.request,
                    ..Attempt::new(turn.technique, Outcome::Running)
                });
                self.progress[node].unsolved.push(0);
                attempts.len() - 1
            });
        attempts[attempt].outcome = Outcome::Running;
        let problem = self.proof.nodes[node].problem.clone();
        self.running.push(Job {
            node,
            attempt,
            turn,
            problem,
            budget: self.budget.turn(turn.slice),
        });
        if turn.rank >= PARALLEL_RANK {
            self.offer(node);
        }
        self.version += 1;
        self.running.last().cloned()
    }

    /// What is found by looking ahead waits for the cheaper turns, so that the paper's processor has the
    /// first word on a small problem, and its proof does not change from run to run.
    fn must_wait(&self, job: &Job) -> bool {
        let precedes = |other: &Job| {
            other.node == job.node && other.turn.rank < PARALLEL_RANK && other.place() < job.place()
        };
        job.problem.dp().is_some()
            && self.running.iter().any(precedes)
            && plan::size_with_usable_rules(&job.problem) < RACE_SIZE
    }

    pub fn finish(&mut self, job: Job, report: Report) {
        self.running
            .retain(|other| (other.node, other.attempt) != (job.node, job.attempt));
        self.held.push((job, report));
        self.held.sort_by_key(|(job, _)| job.place());
        for (job, report) in std::mem::take(&mut self.held) {
            if matches!(report.found, Ok(Some(_))) && self.must_wait(&job) {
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
            Ok(None) => {
                if job.problem.dp().is_some() && !job.problem.trs().is_strings() {
                    self.progress[node].lineage.note_failure(turn.technique);
                }
                Outcome::Failed
            }
            _ if !self.matters(node) => Outcome::Abandoned,
            Ok(Some((Discovery::Step(step), problems))) => self.adopt(&job, step, problems),
            Ok(Some((Discovery::Disproof(disproof), _))) => {
                self.is_decided = true;
                Outcome::Disproved(disproof)
            }
            Err(stop) => {
                let progress = &mut self.progress[node];
                progress.lineage.note_slow(turn.technique);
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

    /// The proof as it stands, with nothing left running.
    pub fn conclude(&mut self) -> Proof {
        self.budget.cancel();
        // A job that is still running will want its node when it ends.
        let mut proof = match self.running.is_empty() {
            true => Proof {
                nodes: std::mem::take(&mut self.proof.nodes),
            },
            false => self.proof.clone(),
        };
        let unfinished = if self.is_decided {
            Outcome::Abandoned
        } else {
            Outcome::Stopped(Stop::OutOfTime)
        };
        let held = self.held.iter().map(|(job, _)| job);
        for Job { node, attempt, .. } in self.running.iter().chain(held) {
            proof.nodes[*node].attempts[*attempt].outcome = unfinished.clone();
        }
        proof
    }
}

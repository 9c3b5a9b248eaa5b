//! The growing proof, with the turns that each of its problems has left.

mod choice;
mod results;

use super::lineage::Lineage;
use super::plan::{Entry, Plan};
use super::turn::Turn;
use super::{Request, Script, Settings};
use crate::budget::{Budget, Stop, Work};
use crate::problem::Problem;
use crate::proof::{NodeId, Outcome, Proof};
use crate::techniques::{Discovery, Miss, Nature, Notes};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::time::Duration;

type Offer = (Reverse<u32>, NodeId);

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

pub struct Report {
    /// With the problems that a step leaves.
    pub found: Result<(Discovery, Vec<Problem>), Miss>,
    pub notes: Notes,
    pub time: Duration,
    pub cached: bool,
}

pub struct Agenda {
    pub proof: Proof,
    progress: Vec<Progress>,
    /// Nodes by the rank of their best turn. Among equals the newest goes first.
    offers: BinaryHeap<Offer>,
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
        // A graph may leave thousands of SCCs, and the caller needs the agenda to keep the deadline.
        if self.progress[id].turns.is_empty() && self.budget.check().is_ok() {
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

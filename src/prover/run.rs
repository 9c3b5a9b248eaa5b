//! Runs the agenda on worker threads. The calling thread only waits, so that it can always keep the deadline.
//! On a small system it runs the short turns itself, because they take less time than starting a thread.

use super::agenda::{Agenda, Job, Report};
use super::cache::Cache;
use super::{PinReport, Settings, Strategy};
use crate::budget::{Budget, MILLISECOND, Work};
use crate::orders::LpoOptions;
use crate::problem::{Goal, Problem, Question, QuestionKind, RewriteStrategy};
use crate::proof::{self, Proof, Verdict};
use crate::stack;
use crate::system::memory;
use crate::techniques::{Discovery, Environment, Miss, Notes, Rejection, Session};
use crate::trs::Rule;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, Once, PoisonError};
use std::time::{Duration, Instant};

/// A second worker starts after this time. Most proofs are found sooner.
const ALONE: Duration = Duration::from_micros(1_200);
/// The longest turn of a rank above 0 that the calling thread runs itself.
const BRIEF: Work = 40 * MILLISECOND;
/// In term nodes. On a smaller system, every search looks at its budget often enough to keep the deadline.
const SMALL_SYSTEM: usize = 1_500;
const PROGRESS_INTERVAL: Duration = Duration::from_millis(40);
/// In term nodes. Copying and drawing the proof of a larger system takes time from the search, so its
/// progress is shown a quarter as often.
const HUGE_SYSTEM: usize = 20_000;
/// The checker may run this long after the deadline.
const CHECKING_GRACE: Duration = Duration::from_millis(250);
/// Each worker may hold a formula of some hundred MiB.
const DEFAULT_MAX_THREADS: usize = 4;

#[derive(Clone)]
pub struct Conclusion {
    pub proof: Proof,
    /// YES and NO come from the checker.
    pub verdict: Verdict,
    /// Why the checker did not accept what the search took for an answer.
    pub rejection: Option<Rejection>,
    /// Whether the pins held, if there are any.
    pub pins: Option<PinReport>,
    pub out_of_time: bool,
    /// The work of the turns that have ended.
    pub work: Work,
    pub time: Duration,
    /// The time that the search was given.
    pub limit: Duration,
}

impl Conclusion {
    /// For a system that could not even be read in time.
    pub fn unread(time: Duration, goal: Goal, strategy: RewriteStrategy) -> Self {
        let proof = Proof::new(Problem::System(Question::new([], strategy).with_goal(goal)));
        Self {
            proof,
            verdict: Verdict::Maybe,
            rejection: None,
            pins: None,
            out_of_time: true,
            work: 0,
            time,
            limit: time,
        }
    }
}

struct Shared {
    agenda: Mutex<Agenda>,
    work_offered: Condvar,
    /// The workers that wait for it. Waking nobody would still cost a system call.
    idle: AtomicUsize,
    finished: Condvar,
    workers_started: Once,
    input: Arc<Question>,
    settings: Settings,
    cache: Cache,
    /// The cache outlasts this run.
    is_kept: bool,
}

/// `progress` gets the unfinished proof now and then.
pub fn prove(
    input: Arc<Question>,
    settings: &Settings,
    cache: Option<&Cache>,
    budget: &Budget,
    progress: Option<&dyn Fn(Proof)>,
) -> Conclusion {
    let (start, limit) = (Instant::now(), budget.remaining());
    cache.inspect(|cache| cache.start_run());
    let agenda = Mutex::new(Agenda::new(
        Problem::System(input.clone()),
        settings,
        budget.part(),
    ));
    let (work_offered, idle, finished) = Default::default();
    let shared = Arc::new(Shared {
        agenda,
        work_offered,
        idle,
        finished,
        workers_started: Once::new(),
        input,
        settings: settings.clone(),
        cache: cache.cloned().unwrap_or_default(),
        is_kept: cache.is_some(),
    });
    let is_small = progress.is_none() && shared.input.trs.size() < SMALL_SYSTEM;
    let take = |job: &Job, has_offers: bool| {
        let size = job.features.size_of_rules + job.features.size_of_pairs;
        if has_offers {
            shared.start_workers_after(ALONE.saturating_sub(start.elapsed()), job);
        }
        let is_brief = job.turn.work <= BRIEF && size < SMALL_SYSTEM;
        settings.strategy == Strategy::Lpo || job.turn.rank == 0 || is_brief
    };
    let left = if is_small {
        shared.work(None, &take)
    } else {
        None
    };
    if left.is_some() || !is_small {
        let first = left.clone();
        if !shared.spawn(|shared| shared.work_on(first)) {
            shared.work_on(left);
        }
        let alone = ALONE.saturating_sub(start.elapsed());
        if !shared.wait(shared.agenda(), alone).is_finished() {
            shared.start_workers();
        }
    }
    let mut agenda = shared.agenda();
    let is_huge = shared.input.trs.size() >= HUGE_SYSTEM;
    let (interval, mut shown) = (PROGRESS_INTERVAL * if is_huge { 4 } else { 1 }, 0);
    while !agenda.is_finished() {
        agenda = shared.wait(agenda, interval);
        if let Some(progress) =
            progress.filter(|_| !agenda.is_finished() && agenda.version != shown)
        {
            shown = agenda.version;
            let proof = agenda.proof.clone();
            drop(agenda);
            progress(proof);
            agenda = shared.agenda();
        }
    }
    let out_of_time = budget.check().is_err() || agenda.is_out_of_work();
    let (work, proof) = (agenda.spent, agenda.conclude());
    drop(agenda);
    shared.work_offered.notify_all();
    let checked = proof::check(
        &proof,
        || threads(settings),
        &budget.extended(CHECKING_GRACE),
    );
    Conclusion {
        pins: PinReport::new(&proof, settings, &budget.extended(CHECKING_GRACE)),
        proof,
        verdict: checked.unwrap_or(Verdict::Maybe),
        rejection: checked.err(),
        out_of_time,
        work,
        time: start.elapsed(),
        limit,
    }
}

fn threads(settings: &Settings) -> usize {
    let cores = || {
        std::thread::available_parallelism()
            .map_or(1, usize::from)
            .min(DEFAULT_MAX_THREADS)
    };
    settings
        .threads
        .unwrap_or_else(cores)
        .min(memory::affordable_threads())
}

impl Shared {
    /// Runs `work` on a new thread, unless the system refuses one.
    fn spawn(self: &Arc<Self>, work: impl FnOnce(&Arc<Self>) + Send + 'static) -> bool {
        let (shared, sizes) = (self.clone(), self.input.trs.rules().iter().map(Rule::size));
        stack::spawn_worker(sizes.max().unwrap_or(0), move || work(&shared))
    }

    /// Starts all workers but the first. Fewer only take longer, so a refused thread is no error.
    fn start_workers(self: &Arc<Self>) {
        // Counting the cores reads several files, so the second worker does it.
        let second = |shared: &Arc<Self>| {
            let threads = threads(&shared.settings);
            if threads > 1 {
                let _ = (2..threads).all(|_| shared.spawn(|shared| shared.work_on(None)));
                shared.work_on(None);
            }
        };
        self.workers_started.call_once(|| {
            if self.settings.threads != Some(1) {
                self.spawn(second);
            }
        });
    }

    /// Starts the other workers once `job` has run for about `delay`. The calling thread runs `job` and cannot
    /// watch the clock, so an alarm on the budget of the job does it.
    fn start_workers_after(self: &Arc<Self>, delay: Duration, job: &Job) {
        if delay.is_zero() {
            return self.start_workers();
        }
        // The agenda holds the job, so a strong reference would keep both alive.
        let shared = Arc::downgrade(self);
        let start = move || shared.upgrade().iter().for_each(Self::start_workers);
        let due = delay.as_micros() as Work * MILLISECOND / 1_000;
        job.budget.set_alarm(due, start);
    }

    fn work_on(&self, first: Option<Job>) {
        self.work(first, &|_, _| true);
    }

    fn agenda(&self) -> MutexGuard<'_, Agenda> {
        self.agenda.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait<'a>(&self, agenda: MutexGuard<'a, Agenda>, most: Duration) -> MutexGuard<'a, Agenda> {
        let limit = most.min(agenda.budget.remaining());
        self.finished
            .wait_timeout_while(agenda, limit, |agenda| !agenda.is_finished())
            .unwrap_or_else(PoisonError::into_inner)
            .0
    }

    /// Does `first`, and then jobs from the agenda until it is finished, or `take` declines one,
    /// which is returned. `take` also learns whether there is work for others.
    fn work(&self, mut first: Option<Job>, take: &dyn Fn(&Job, bool) -> bool) -> Option<Job> {
        let mut session = Session::default();
        let mut agenda = self.agenda();
        while !agenda.is_finished() {
            // A worker finishes one job and takes the next under one lock. So it gets what its own step has
            // left, for which its session may hold a solver.
            let Some(job) = first.take().or_else(|| agenda.next()) else {
                if !agenda.is_finished() {
                    let limit = agenda.budget.remaining();
                    self.idle.fetch_add(1, Ordering::Relaxed);
                    (agenda, _) = self
                        .work_offered
                        .wait_timeout(agenda, limit)
                        .unwrap_or_else(PoisonError::into_inner);
                    self.idle.fetch_sub(1, Ordering::Relaxed);
                }
                continue;
            };
            let has_offers = agenda.has_offers();
            drop(agenda);
            if has_offers && self.idle.load(Ordering::Relaxed) > 0 {
                self.work_offered.notify_one();
            }
            if !take(&job, has_offers) {
                return Some(job);
            }
            let report = self.attempt(&job, &mut session);
            agenda = self.agenda();
            agenda.finish(job, report);
        }
        drop(agenda);
        self.finished.notify_one();
        self.work_offered.notify_all();
        None
    }

    fn attempt(&self, job: &Job, session: &mut Session) -> Report {
        let start = Instant::now();
        let own_pins = job
            .request
            .as_ref()
            .and_then(|request| request.pins.clone());
        let own = own_pins.map(|pins| LpoOptions {
            pins,
            ..self.settings.lpo.clone()
        });
        let options = own.as_ref().unwrap_or(&self.settings.lpo);
        let (technique, budget) = (job.turn.technique, &job.budget);
        let key = || {
            let is_plain = job.problem.dp().is_some_and(|dp| {
                dp.minimal
                    && matches!(
                        dp.question.kind(),
                        QuestionKind::Full | QuestionKind::Innermost
                    )
            });
            Some((
                technique,
                is_plain.then(|| technique.inputs(&job.problem, options, budget))??,
            ))
        };
        // Within one run only failures come up again, and most runs have none.
        let is_worth_asking = self.is_kept || self.cache.has_entries();
        let known_key = is_worth_asking.then(key).flatten();
        let remembered = known_key.as_ref().and_then(|key| self.cache.get(key));
        let cached = remembered.is_some();
        let (found, notes) = remembered.unwrap_or_else(|| {
            let mut environment = Environment {
                input: &self.input,
                options,
                budget,
                session,
                choice: job.request.as_ref().and_then(|it| it.choice.as_ref()),
                notes: Notes::default(),
            };
            let found = technique.attempt(&job.problem, &mut environment);
            let notes = environment.notes;
            let is_worth_keeping = match found {
                Ok(_) => self.is_kept && !notes.is_shared,
                Err(miss) => matches!(miss, Miss::Failed(_)),
            };
            if is_worth_keeping && let Some(key) = known_key.or_else(key) {
                self.cache.insert(key, (found.clone(), notes.clone()));
            }
            (found, notes)
        });
        let with_problems = |discovery: Discovery| {
            let problems = match &discovery {
                Discovery::Step(step) => step.leaves(&job.problem)?,
                Discovery::Disproof(_) => Vec::new(),
            };
            Ok((discovery, problems))
        };
        let found = found.and_then(with_problems);
        Report {
            found,
            notes,
            time: start.elapsed(),
            cached,
        }
    }
}

//! Reading, proving, explaining, diagnosing and inspecting, off the interface's thread. Each kind of work has a generation
//! number: starting it again cancels the older run, and makes its messages stale.

use super::analysis::{Analysis, Parsed};
use super::diagnosis::Progress;
use super::message::Message;
use crate::budget::Budget;
use crate::diagnosis::{self, Blame, Case, Known, Trials};
use crate::explanation::Explanation;
use crate::input::{self, Reading, Shown};
use crate::inspection::{self, Inspection};
use crate::orders::LpoOptions;
use crate::problem::{DpProblem, Question, RewriteStrategy};
use crate::proof::Verdict;
use crate::prover::{self, Cache, Conclusion, Settings};
use crate::publish::{self, Effort};
use crate::readings::{self, Difference};
use crate::trs::Rule;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(250);
/// A thread that waits looks this often whether it has been cancelled, so that it is soon free again.
const WAKE_INTERVAL: Duration = Duration::from_millis(5);
const MANY_RULES: usize = 500;
const EXPLANATION_TIME: Duration = Duration::from_secs(20);

/// One kind of background work, of which at most one run is current.
#[derive(Default)]
pub struct Track {
    pub generation: usize,
    budget: Option<Budget>,
    /// The work was cut short, but what it has found is still wanted.
    is_stopped: Arc<AtomicBool>,
}

impl Track {
    pub fn cancel(&mut self) {
        // Numbers are never used twice, so that a file that was closed cannot answer for the next.
        static NEXT: AtomicUsize = AtomicUsize::new(1);
        self.generation = NEXT.fetch_add(1, Ordering::Relaxed);
        self.budget.take().inspect(Budget::cancel);
        self.is_stopped.store(false, Ordering::SeqCst);
    }

    pub fn stop(&self) {
        self.is_stopped.store(true, Ordering::SeqCst);
        self.budget.as_ref().inspect(|budget| budget.cancel());
    }

    fn start(
        &mut self,
        limit: Duration,
        messages: &Sender<Message>,
        work: impl FnOnce(usize, &Budget, &dyn Fn(Message)) + Send + 'static,
    ) {
        self.cancel();
        let (generation, messages) = (self.generation, messages.clone());
        let budget = self.budget.insert(Budget::new(limit)).clone();
        crate::stack::spawn(move || {
            work(generation, &budget, &|message| drop(messages.send(message)))
        });
    }
}

impl Drop for Track {
    fn drop(&mut self) {
        self.cancel();
    }
}

pub struct Background {
    messages: Sender<Message>,
    pub timeout: Duration,
    pub cache: Cache,
    pub reading: Track,
    pub proving: Track,
    pub explaining: Track,
    pub diagnosing: Track,
    pub inspecting: Track,
    pub converging: Track,
}

impl Background {
    pub fn new(messages: Sender<Message>, timeout: Duration) -> Self {
        let (cache, reading, proving, explaining, diagnosing, inspecting, converging) =
            Default::default();
        Self {
            messages,
            timeout,
            cache,
            reading,
            proving,
            explaining,
            diagnosing,
            inspecting,
            converging,
        }
    }

    pub fn read(
        &mut self,
        text: Arc<str>,
        reading: Reading,
        encoding_is_guessed: bool,
        shown: Option<Shown>,
    ) {
        self.reading.start(
            self.timeout,
            &self.messages,
            move |generation, budget, send| {
                let system = input::parse(&text, reading, budget)
                    .map(|system| system.noting_guess(&text, encoding_is_guessed).shown(shown));
                let parsed = system.map(|system| Box::new(Parsed::new(text, system)));
                let doubted = parsed
                    .as_ref()
                    .ok()
                    .filter(|it| !it.system.doubts.is_empty());
                let doubted = doubted.map(|it| (it.system.clone(), it.doubtful.clone()));
                send(Message::Parsed(generation, parsed));
                if let Some((system, doubtful)) = doubted {
                    let others = readings::differences(&system, RewriteStrategy::Full, budget);
                    let warnings = [Difference::warning_without_answer, Difference::warning]
                        .map(|warning| others.iter().map(warning).collect());
                    if !budget.is_cancelled() && doubtful.set(warnings).is_ok() {
                        send(Message::Wake);
                    }
                }
            },
        );
    }

    pub fn prove(
        &mut self,
        ask: impl FnOnce() -> Arc<Question> + Send + 'static,
        settings: Settings,
    ) {
        let is_stopped = self.proving.is_stopped.clone();
        let (cache, ticks) = (self.cache.clone(), self.messages.clone());
        self.proving.start(
            self.timeout,
            &self.messages,
            move |generation, budget, send| {
                crate::system::lower_thread_priority();
                let start = Instant::now();
                let _clock = tick(ticks);
                let report = |conclusion, is_finished| {
                    if !budget.is_cancelled() || is_stopped.load(Ordering::SeqCst) {
                        let mut analysis = Analysis::new(conclusion, settings.clone(), is_finished);
                        analysis.is_stopped = budget.is_cancelled();
                        send(Message::Analysed(generation, Arc::new(analysis)));
                    }
                };
                let progress = |proof| {
                    let so_far = Conclusion {
                        proof,
                        verdict: Verdict::Maybe,
                        rejection: None,
                        pins: None,
                        out_of_time: false,
                        work: 0,
                        time: start.elapsed(),
                        limit: Duration::ZERO,
                    };
                    report(so_far, false)
                };
                let end = prover::prove(ask(), &settings, Some(&cache), budget, Some(&progress));
                // The search may have used up its time.
                let simpler =
                    publish::simplified(&end, &settings, Effort::Thorough, &Budget::unlimited());
                report(simpler.unwrap_or(end), true);
            },
        );
    }

    pub fn explain(&mut self, problem: DpProblem, options: LpoOptions) {
        self.explaining.start(
            EXPLANATION_TIME,
            &self.messages,
            move |generation, budget, send| {
                let explanation = Explanation::new(&problem, &options, budget, &|finding| {
                    send(Message::Found(generation, finding.clone()))
                });
                send(Message::Explained(generation, explanation.alternatives));
            },
        );
    }

    /// Finds the rules to blame, and then the ways out. Changes to the `recent` rules are tried first.
    /// The search starts after `pause`.
    pub fn diagnose(
        &mut self,
        pause: Duration,
        ask: impl FnOnce() -> Case + Send + 'static,
        settings: Settings,
        known: Known,
        recent: Vec<Rule>,
    ) {
        self.diagnosing.start(
            self.timeout,
            &self.messages,
            move |generation, budget, send| {
                crate::system::lower_thread_priority();
                let waiting = budget.slice(pause);
                while waiting.check().is_ok() {
                    std::thread::sleep(WAKE_INTERVAL);
                }
                let tell = |progress| send(Message::Diagnosed(generation, progress));
                let (case, effort) = (ask(), diagnosis::DEFAULT_EFFORT);
                // The search for the rules to blame must leave time for the ways out.
                let first_half = budget.slice(budget.remaining() / 2);
                let trials = Trials::new(&settings, effort, &first_half);
                let mut report = |blame: &Blame| tell(Progress::Blamed(blame.clone()));
                let blamed = diagnosis::blame(&case, &known, &trials, &mut report);
                let Ok(Some(blame)) = blamed else {
                    tell(Progress::Cleared);
                    return tell(Progress::Ended(blamed.is_ok()));
                };
                report(&blame);
                let trials = Trials::new(&settings, effort, budget);
                let ending = diagnosis::repairs(&case, &blame, &recent, &trials, &mut |repair| {
                    tell(Progress::Repaired(repair));
                    true
                });
                tell(Progress::Ended(ending.is_ok()));
            },
        );
    }

    /// Lists the critical pairs, and what is to be said about a program.
    pub fn inspect(
        &mut self,
        ask: impl FnOnce() -> Arc<Question> + Send + 'static,
        seeks_joins: bool,
    ) {
        self.inspecting.start(
            self.timeout,
            &self.messages,
            move |generation, budget, send| {
                crate::system::lower_thread_priority();
                let tell = |it: Inspection| send(Message::Inspected(generation, Arc::new(it)));
                let inspection =
                    inspection::inspect(&ask(), seeks_joins, budget, &|it| tell(it.clone()));
                if !budget.is_cancelled() {
                    tell(inspection);
                }
            },
        );
    }

    /// `termination` has the verdict YES.
    pub fn converge(&mut self, termination: Arc<Analysis>) {
        self.converging.start(
            self.timeout,
            &self.messages,
            move |generation, budget, send| {
                crate::system::lower_thread_priority();
                send(Message::Converged(
                    generation,
                    inspection::is_convergent(termination.proof(), budget),
                ));
            },
        );
    }

    /// Drops a value, on another thread if the system is large, since that can take longer than a
    /// frame.
    pub fn discard(&self, rules: usize, rubbish: impl Send + 'static) {
        if rules > MANY_RULES {
            crate::stack::spawn(move || drop(rubbish));
        }
    }

    /// Runs work that no newer run cancels, and then sends `Wake`.
    pub fn errand(&self, work: impl FnOnce() + Send + 'static) {
        let messages = self.messages.clone();
        crate::stack::spawn(move || {
            let _clock = tick(messages.clone());
            work();
            let _ = messages.send(Message::Wake);
        });
    }
}

/// Sends `Tick`s until the result is dropped.
fn tick(messages: Sender<Message>) -> Sender<()> {
    let (running, ended) = mpsc::channel();
    let _ = std::thread::Builder::new().spawn(move || {
        while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout)
            && messages.send(Message::Tick).is_ok()
        {}
    });
    running
}

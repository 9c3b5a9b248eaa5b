//! Reading, proving and explaining, off the interface's thread. Each kind of work has a generation
//! number: starting it again cancels the older run, and makes its events stale.

use super::analysis::{Analysis, Parsed};
use super::app::Event;
use crate::budget::Budget;
use crate::dp::{DpProblem, Rewriting};
use crate::input::{self, Syntax};
use crate::processors::LpoOptions;
use crate::proof::Verdict;
use crate::prover::{self, Cache, Conclusion, Explanation, Settings};
use crate::trs::Rule;
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

const EXPLANATION_TIME: Duration = Duration::from_secs(20);

#[derive(Default)]
pub struct Lane {
    pub generation: usize,
    budget: Option<Budget>,
}

impl Lane {
    pub fn cancel(&mut self) {
        self.generation += 1;
        self.budget.take().inspect(Budget::cancel);
    }

    fn start(
        &mut self,
        limit: Duration,
        events: &Sender<Event>,
        work: impl FnOnce(usize, &Budget, &dyn Fn(Event)) + Send + 'static,
    ) {
        self.cancel();
        let (generation, budget, events) = (
            self.generation,
            self.budget.insert(Budget::new(limit)).clone(),
            events.clone(),
        );
        crate::stack::spawn(move || work(generation, &budget, &|event| drop(events.send(event))));
    }
}

impl Drop for Lane {
    fn drop(&mut self) {
        self.cancel();
    }
}

pub struct Background {
    events: Sender<Event>,
    pub timeout: Duration,
    pub cache: Cache,
    pub reading: Lane,
    pub proving: Lane,
    pub explaining: Lane,
}

impl Background {
    pub fn new(events: Sender<Event>, timeout: Duration) -> Self {
        let (cache, reading, proving, explaining) = Default::default();
        Self {
            events,
            timeout,
            cache,
            reading,
            proving,
            explaining,
        }
    }

    pub fn read(&mut self, text: Arc<str>, hint: Option<Syntax>, encoding_is_guessed: bool) {
        self.reading.start(
            self.timeout,
            &self.events,
            move |generation, budget, send| {
                let system = input::parse(&text, hint, budget)
                    .map(|system| system.noting_guess(&text, encoding_is_guessed));
                send(Event::Parsed(
                    generation,
                    system.map(|system| Box::new(Parsed::new(text, system))),
                ));
            },
        );
    }

    pub fn prove(&mut self, rules: Vec<Rule>, innermost: bool, settings: Settings) {
        let cache = self.cache.clone();
        self.proving.start(
            self.timeout,
            &self.events,
            move |generation, budget, send| {
                let start = Instant::now();
                let report = |conclusion, is_finished| {
                    if !budget.is_cancelled() {
                        send(Event::Analysed(
                            generation,
                            Arc::new(Analysis::new(conclusion, settings.clone(), is_finished)),
                        ));
                    }
                };
                let progress = |proof| {
                    report(
                        Conclusion {
                            proof,
                            verdict: Verdict::Maybe,
                            rejection: None,
                            out_of_time: false,
                            time: start.elapsed(),
                        },
                        false,
                    )
                };
                report(
                    prover::prove(
                        Rewriting::of(rules, innermost),
                        &settings,
                        Some(&cache),
                        budget,
                        Some(&progress),
                    ),
                    true,
                );
            },
        );
    }

    pub fn explain(&mut self, problem: DpProblem, options: LpoOptions) {
        self.explaining.start(
            EXPLANATION_TIME,
            &self.events,
            move |generation, budget, send| {
                let explanation = Explanation::new(&problem, &options, budget, &|finding| {
                    send(Event::Found(generation, finding.clone()))
                });
                send(Event::Explained(generation, explanation.alternatives));
            },
        );
    }

    /// For work that cannot go stale, and ends in a message.
    pub fn errand(&self, work: impl FnOnce() -> Result<String, String> + Send + 'static) {
        let events = self.events.clone();
        crate::stack::spawn(move || drop(events.send(Event::Done(work()))));
    }
}

//! Results of order searches, kept across edits.

use crate::budget::Budget;
use crate::dp::{Calls, Precision};
use crate::processors::LpoOptions;
use crate::proof::{Problem, Statistics, Step, Technique};
use crate::trs::{Map, Rule};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// An entry survives this many runs that do not use it, so that undo finds it still there.
const LIFETIME: usize = 16;

/// All that an order search depends on.
#[derive(PartialEq, Eq, Hash)]
pub struct Key {
    technique: Technique,
    options: Option<LpoOptions>,
    pairs: Arc<[Rule]>,
    /// The paper's usable rules. Every sharper estimate is computed from these alone.
    rules: Vec<Rule>,
    /// An innermost strategy depends on all left sides.
    strategy: Option<Vec<Rule>>,
}

impl Key {
    pub fn new(
        technique: Technique,
        problem: &Problem,
        options: &LpoOptions,
        budget: &Budget,
    ) -> Option<Self> {
        let dp = problem.dp().filter(|_| {
            matches!(
                technique,
                Technique::ReductionPair(_) | Technique::RuleRemoval(_)
            )
        })?;
        let calls = Calls::new(&dp.rewriting, &dp.pairs, Precision::Root, budget).ok()?;
        let is_lpo = technique == Technique::LPO;
        Some(Self {
            technique,
            options: is_lpo.then(|| options.clone()),
            pairs: dp.pairs.clone(),
            rules: calls
                .of_rules
                .keys()
                .map(|&i| dp.trs().rules()[i].clone())
                .collect(),
            strategy: dp
                .rewriting
                .q
                .as_ref()
                .filter(|_| !is_lpo)
                .map(|q| q.rules().iter().cloned().collect()),
        })
    }
}

/// A step, or the knowledge that there is none. Running out of time is not remembered.
pub type Answer = (Option<Arc<Step>>, Option<Statistics>);

#[derive(Default)]
struct Entries {
    run: usize,
    answers: Map<Key, (Answer, usize)>,
}

/// The checker replays cached steps like any others, so a stale entry cannot cause a wrong YES.
#[derive(Clone, Default)]
pub struct Cache(Arc<Mutex<Entries>>);

impl Cache {
    fn entries(&self) -> MutexGuard<'_, Entries> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn start_run(&self) {
        let Entries { run, answers } = &mut *self.entries();
        *run += 1;
        answers.retain(|_, (_, used)| *run - *used <= LIFETIME);
    }

    pub(super) fn get(&self, key: &Key) -> Option<Answer> {
        let Entries { run, answers } = &mut *self.entries();
        let (answer, used) = answers.get_mut(key)?;
        *used = *run;
        Some(answer.clone())
    }

    pub(super) fn insert(&self, key: Key, answer: Answer) {
        let Entries { run, answers } = &mut *self.entries();
        answers.insert(key, (answer, *run));
    }
}

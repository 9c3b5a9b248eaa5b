//! Results of searches, kept across edits, and across the branches of one proof.

use crate::proof::Technique;
use crate::techniques::{Found, Inputs, Notes};
use crate::trs::Map;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// An entry survives this many runs that do not use it, so that undo finds it still there.
const LIFETIME: usize = 16;

pub type Key = (Technique, Inputs);

/// The end of a search. Giving up is not remembered.
pub type Memo = (Found, Notes);

#[derive(Default)]
struct Entries {
    run: usize,
    memos: Map<Key, (Memo, usize)>,
}

/// The checker replays cached steps like any others, so a stale entry cannot cause a wrong YES.
#[derive(Clone, Default)]
pub struct Cache(Arc<Mutex<Entries>>);

impl Cache {
    fn entries(&self) -> MutexGuard<'_, Entries> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn start_run(&self) {
        let Entries { run, memos } = &mut *self.entries();
        *run += 1;
        memos.retain(|_, (_, used)| *run - *used <= LIFETIME);
    }

    pub(super) fn has_entries(&self) -> bool {
        !self.entries().memos.is_empty()
    }

    pub(super) fn get(&self, key: &Key) -> Option<Memo> {
        let Entries { run, memos } = &mut *self.entries();
        let (memo, used) = memos.get_mut(key)?;
        *used = *run;
        Some(memo.clone())
    }

    pub(super) fn insert(&self, key: Key, memo: Memo) {
        let Entries { run, memos } = &mut *self.entries();
        memos.insert(key, (memo, *run));
    }
}

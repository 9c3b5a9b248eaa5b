//! Recovery files, for text that would otherwise be lost.
//!
//! While there are unsaved edits, a thread keeps them in one such file, the draft. The draft goes
//! when the edits are saved or discarded, and stays however else the process ends. Its explorer holds
//! a lock on it, so that a second explorer of the same file can tell it from one that was left behind.

use super::places::Places;
use super::save;
use crate::input::{self, Source};
use crate::system::files::{Version, create_private_file, open_regular};
use crate::system::saving::sync_folder;
use crate::text::printable;
use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread;
use std::time::{Duration, SystemTime};

/// The least time between two versions of the draft.
const PAUSE: Duration = Duration::from_millis(200);
/// A draft that could not be written is tried again after this long.
const RETRY: Duration = Duration::from_secs(2);

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Clone)]
pub struct Unsaved {
    pub text: Arc<str>,
    /// When the edits began. It becomes the draft's time of modification, so a file that has
    /// changed later holds something that the draft may lack.
    pub since: SystemTime,
}

struct Draft {
    path: PathBuf,
    /// Holds the lock.
    _file: File,
    text: Arc<str>,
}

/// A recovery file that no running explorer is writing.
pub struct Leftover {
    pub contents: Contents,
    pub path: PathBuf,
    pub unsaved: Unsaved,
    /// The file itself has changed since these edits began.
    pub is_overtaken: bool,
    version: Version,
}

/// What the recovery files of a `Rescue` hold.
#[derive(Clone, Copy, PartialEq)]
pub enum Contents {
    Rules,
    Script,
}

struct Shared {
    contents: Contents,
    places: Places,
    /// The interface takes this lock and that of `failure`, so neither is held during a write.
    unsaved: Mutex<Option<Unsaved>>,
    failure: Mutex<Option<String>>,
    draft: Mutex<Option<Draft>>,
    wake: OnceLock<SyncSender<()>>,
}

/// Shared with the thread that writes the draft, the panic hook and the signal threads.
#[derive(Clone)]
pub struct Rescue(Arc<Shared>);

/// The `Rescue`s of the open file, and those of closed files whose drafts are still to be removed,
/// for the terminal's signal handlers, which outlive any one file.
#[derive(Clone, Default)]
pub struct RescueSlot(Arc<Mutex<Vec<Rescue>>>);

impl RescueSlot {
    /// Discards the unsaved text of the file that was open before.
    pub fn set(&self, rescues: impl IntoIterator<Item = Rescue>) {
        let mut all = lock(&self.0);
        all.iter().for_each(|old| old.hold(None));
        all.retain(|old| old.is_kept() != Some(false));
        all.extend(rescues);
    }

    /// The last write of the process. Returns what to tell the user, if there was unsaved text.
    pub fn write_unsaved(&self) -> Option<String> {
        let all = lock(&self.0);
        let notes: Vec<String> = all.iter().filter_map(Rescue::write_unsaved).collect();
        save::end_writing();
        (!notes.is_empty()).then(|| notes.join("\n"))
    }

    /// As `Rescue::is_kept`, for all together.
    pub fn is_kept(&self) -> Option<bool> {
        let all = self.0.try_lock().ok()?;
        all.iter()
            .try_fold(false, |any, it| Some(it.is_kept()? || any))
    }
}

/// Creates a private file, and locks it where the file system has locks.
fn create(path: &Path) -> io::Result<File> {
    let file = create_private_file(path)?;
    let _ = file.try_lock();
    Ok(file)
}

/// Where the next version of a recovery file is written.
fn partial(path: &Path) -> PathBuf {
    path.with_added_extension("part")
}

/// Whatever happens meanwhile, `path` holds either its old contents or all of the new.
fn replace(path: &Path, bytes: &[u8], since: SystemTime) -> io::Result<File> {
    let partial = partial(path);
    let _ = fs::remove_file(&partial);
    let mut file = create(&partial)?;
    let written = file.write_all(bytes).and_then(|()| {
        let _ = file.set_modified(since);
        file.sync_all()?;
        fs::rename(&partial, path)
    });
    written.inspect_err(|_| drop(fs::remove_file(&partial)))?;
    Ok(file)
}

impl Leftover {
    fn read(contents: Contents, path: PathBuf, original: Option<SystemTime>) -> Option<Self> {
        let file = open_regular(&path).ok()?;
        let is_in_use = matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock));
        let metadata = file.metadata().ok().filter(|_| !is_in_use)?;
        let version = Version::of(&metadata);
        // A draft is also unlocked when its explorer has just replaced it by a newer one.
        let now = Version::of(&fs::symlink_metadata(&path).ok()?);
        let bytes = input::read_bytes(now.is_of_same_file(version).then_some(file)?).ok()?;
        let text = Source::decode(&bytes).map_or_else(
            |_| String::from_utf8_lossy(&bytes).into(),
            |source| source.text.into(),
        );
        let since = metadata.modified().ok()?;
        Some(Self {
            contents,
            path,
            unsaved: Unsaved { text, since },
            is_overtaken: original.is_some_and(|time| time > since),
            version,
        })
    }

    /// Another explorer may have removed it too, and given its name to a new draft. That one stays.
    pub fn remove(&self) -> io::Result<()> {
        if fs::symlink_metadata(&self.path).is_ok_and(|now| Version::of(&now) == self.version) {
            let _ = fs::remove_file(partial(&self.path));
            fs::remove_file(&self.path)?;
        }
        Ok(())
    }
}

impl Rescue {
    pub fn new(places: Places) -> Self {
        Self::of(Contents::Rules, places)
    }

    pub(super) fn of(contents: Contents, places: Places) -> Self {
        Self(Arc::new(Shared {
            contents,
            places,
            unsaved: Mutex::default(),
            failure: Mutex::default(),
            draft: Mutex::default(),
            wake: OnceLock::new(),
        }))
    }

    /// Starts the thread that writes the draft. It calls `report` when `failure` has changed.
    pub fn keep_draft(&self, report: impl Fn() + Send + 'static) {
        let (wake, woken) = mpsc::sync_channel(1);
        let _ = self.0.wake.set(wake);
        let shared = Arc::downgrade(&self.0);
        let write = move || {
            let mut patience = Duration::MAX;
            while woken.recv_timeout(patience) != Err(RecvTimeoutError::Disconnected)
                && let Some(rescue) = shared.upgrade().map(Self)
            {
                let failure = rescue.update(&mut lock(&rescue.0.draft)).err();
                patience = failure.as_ref().map_or(Duration::MAX, |_| RETRY);
                if std::mem::replace(&mut *lock(&rescue.0.failure), failure.clone()) != failure {
                    report();
                }
                drop(rescue);
                thread::sleep(PAUSE);
            }
        };
        if let Err(error) = thread::Builder::new().spawn(write) {
            *lock(&self.0.failure) = Some(format!("cannot start a thread: {error}"));
        }
    }

    /// Sets the text that the draft should hold, or none. Never waits for the disk.
    pub fn hold(&self, unsaved: Option<Unsaved>) {
        *lock(&self.0.unsaved) = unsaved;
        self.0.wake.get().inspect(|wake| _ = wake.try_send(()));
    }

    /// Why the draft is not up to date, if it could not be written.
    pub fn failure(&self) -> Option<String> {
        lock(&self.0.failure).clone()
    }

    /// Whether there is a draft, or `None` until the disk agrees with what is held. This neither
    /// waits nor allocates.
    fn is_kept(&self) -> Option<bool> {
        let (draft, unsaved) = (
            self.0.draft.try_lock().ok()?,
            self.0.unsaved.try_lock().ok()?,
        );
        match (&*draft, &*unsaved) {
            (None, None) => Some(false),
            (Some(draft), Some(unsaved)) => Arc::ptr_eq(&draft.text, &unsaved.text).then_some(true),
            _ => None,
        }
    }

    /// What earlier runs have left, the newest last. An empty file is a write that failed.
    pub fn leftovers(&self) -> Vec<Leftover> {
        let places = &self.0.places;
        let original = places.original().metadata().ok();
        let original = original.map(|it| Version::of(&it).changed);
        let mut found: Vec<Leftover> = places
            .existing()
            .filter_map(|path| Leftover::read(self.0.contents, path, original))
            .filter(|leftover| !leftover.unsaved.text.is_empty())
            .collect();
        found.sort_by_key(|leftover| leftover.version.changed);
        found
    }

    /// A new recovery file in the first place that takes all of it. Never over another file.
    fn write_new(&self, bytes: &[u8], since: SystemTime) -> Result<(PathBuf, File), String> {
        let written = self.0.places.first_free(|path| {
            let _name_is_taken = create(path)?;
            let file = replace(path, bytes, since).inspect_err(|_| drop(fs::remove_file(path)))?;
            let _ = path.parent().map(sync_folder);
            Ok(file)
        });
        written.map_err(|error| format!("cannot write a recovery file: {error}"))
    }

    /// Writes a recovery file for a version that is not the one on screen. The caller holds
    /// `save::writing`.
    pub(super) fn write(&self, bytes: &[u8]) -> Result<PathBuf, String> {
        // The save that follows must count as later, even by the coarse clock of a file system.
        let (path, _) = self.write_new(bytes, SystemTime::now() - Duration::from_secs(2))?;
        Ok(path)
    }

    /// Makes the draft agree with what is held. If that fails, the older draft stays.
    fn update(&self, draft: &mut Option<Draft>) -> Result<(), String> {
        let Some(Unsaved { text, since }) = lock(&self.0.unsaved).clone() else {
            draft.take().inspect(|old| _ = fs::remove_file(&old.path));
            return Ok(());
        };
        if draft
            .as_ref()
            .is_some_and(|it| Arc::ptr_eq(&it.text, &text))
        {
            return Ok(());
        }
        let _writing = save::writing().map_err(|error| error.to_string())?;
        let in_place = draft.as_ref().and_then(|old| {
            let file = replace(&old.path, text.as_bytes(), since).ok()?;
            Some((old.path.clone(), file))
        });
        let (path, _file) = in_place.map_or_else(|| self.write_new(text.as_bytes(), since), Ok)?;
        let moved = draft.as_ref().filter(|old| old.path != path);
        moved.inspect(|old| _ = fs::remove_file(&old.path));
        *draft = Some(Draft { path, _file, text });
        Ok(())
    }

    /// Removes the draft at once, unless it holds more than the `text` that has been saved.
    pub(super) fn note_saved(&self, text: &Arc<str>) {
        lock(&self.0.unsaved).take_if(|unsaved| Arc::ptr_eq(&unsaved.text, text));
        let _ = self.update(&mut lock(&self.0.draft));
    }

    /// Leaves the unsaved text, if there is any, in a recovery file that is no longer the draft.
    pub fn set_aside(&self) -> Result<Option<PathBuf>, String> {
        let mut draft = lock(&self.0.draft);
        self.update(&mut draft)?;
        let Some(Draft { path, text, .. }) = draft.take() else {
            return Ok(None);
        };
        lock(&self.0.unsaved).take_if(|unsaved| Arc::ptr_eq(&unsaved.text, &text));
        Ok(Some(path))
    }

    fn write_unsaved(&self) -> Option<String> {
        let what = match self.0.contents {
            Contents::Rules => "text",
            Contents::Script => "script",
        };
        Some(match self.set_aside().transpose()? {
            Ok(path) => format!(
                "The unsaved {what} is in {}",
                printable(&path.to_string_lossy())
            ),
            Err(why) => {
                let text = lock(&self.0.unsaved).take()?.text;
                let lines = crate::text::join(text.lines().map(printable), "\n");
                format!("{why}. The unsaved {what} was:\n{lines}")
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn holding(places: Places, text: &str) -> Rescue {
        let rescue = Rescue::new(places);
        rescue.hold(Some(Unsaved {
            text: text.into(),
            since: SystemTime::now(),
        }));
        rescue
    }

    fn flush(rescue: &Rescue) -> Result<(), String> {
        rescue.update(&mut lock(&rescue.0.draft))
    }

    fn offered(places: Places) -> Vec<String> {
        let leftovers = Rescue::new(places).leftovers();
        let mut texts = Vec::from_iter(leftovers.iter().map(|it| it.unsaved.text.to_string()));
        texts.sort();
        texts
    }

    #[test]
    fn two_explorers_keep_a_draft_each_and_neither_is_offered_while_it_runs() {
        let folder = tempfile::tempdir().unwrap();
        let places = || Places::new(folder.path().join("a.trs"), Vec::new());
        let [first, second] = ["first", "second"].map(|text| holding(places(), text));
        assert_eq!([flush(&first), flush(&second)], [Ok(()), Ok(())]);
        assert_eq!(offered(places()), [""; 0]);
        first.hold(None);
        flush(&first).unwrap();
        // A process that another test is starting may share the lock for a moment.
        lock(&second.0.draft)
            .take()
            .unwrap()
            ._file
            .unlock()
            .unwrap();
        assert_eq!(offered(places()), ["second"]);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }

    #[test]
    fn a_folder_that_takes_no_file_has_its_draft_elsewhere_under_its_own_path() {
        let folder = tempfile::tempdir().unwrap();
        let places =
            |name| Places::new(folder.path().join(name), vec![folder.path().join("state")]);
        let rescue = holding(places("gone/a.trs"), "text");
        flush(&rescue).unwrap();
        lock(&rescue.0.draft)
            .take()
            .unwrap()
            ._file
            .unlock()
            .unwrap();
        assert_eq!(offered(places("gone/a.trs")), ["text"]);
        assert_eq!(offered(places("other/a.trs")), [""; 0]);
    }

    #[test]
    fn a_leftover_whose_name_has_gone_to_a_new_draft_is_not_removed() {
        let folder = tempfile::tempdir().unwrap();
        let places = || Places::new(folder.path().join("a.trs"), Vec::new());
        let path = folder.path().join("a.trs.recovered");
        fs::write(&path, "old").unwrap();
        let leftover = Rescue::new(places()).leftovers().pop().unwrap();
        fs::rename(&path, folder.path().join("moved")).unwrap();
        flush(&holding(places(), "new")).unwrap();
        leftover.remove().unwrap();
        assert_eq!(fs::read_to_string(path).unwrap(), "new");
    }
}

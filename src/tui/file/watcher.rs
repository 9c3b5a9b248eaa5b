//! Reports when the file may have changed. The receiver compares the contents to know whether it
//! did.

use super::folder::WorkingFolder;
use crate::system::files::Version;
use crate::system::saving::link_chain;
use crate::tui::message::Message;
use notify::{Config, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

/// Long enough for truncate-then-write to count as one save.
const QUIET: Duration = Duration::from_millis(10);
const MAX_DELAY: Duration = Duration::from_millis(200);
/// Network and container mounts accept a watch and then report nothing.
const POLL_INTERVAL: Duration = Duration::from_millis(500);

struct Watch {
    path: PathBuf,
    chain: Vec<PathBuf>,
    folders: Vec<PathBuf>,
    watcher: Option<RecommendedWatcher>,
    notices: Receiver<notify::Result<notify::Event>>,
    /// Keeps the channel open where there is no watcher.
    _sender: Sender<notify::Result<notify::Event>>,
    version: Option<Version>,
}

/// The watch ends soon after this is dropped.
pub struct Watching {
    _alive: Arc<()>,
}

pub fn watch(path: &Path, folder: WorkingFolder, messages: Sender<Message>) -> Watching {
    let alive = Arc::new(());
    let wanted = Arc::downgrade(&alive);
    let (sender, notices) = mpsc::channel();
    // With access messages, reading the file would count as changing it.
    let watcher = RecommendedWatcher::new(
        sender.clone(),
        Config::default().with_event_kinds(EventKindMask::CORE),
    )
    .ok();
    let mut watch = Watch {
        path: path.into(),
        chain: Vec::new(),
        folders: Vec::new(),
        watcher,
        notices,
        _sender: sender,
        version: None,
    };
    watch.aim();
    std::thread::spawn(move || {
        while wanted.strong_count() > 0 {
            while !watch.hears(POLL_INTERVAL) {
                if wanted.strong_count() == 0 {
                    return;
                }
                folder.reenter();
                if watch.version != version(&watch.path) {
                    break;
                }
            }
            let start = Instant::now();
            while watch.hears(QUIET) && start.elapsed() < MAX_DELAY {}
            watch.aim();
            if messages.send(Message::Disk).is_err() {
                return;
            }
        }
    });
    Watching { _alive: alive }
}

fn version(path: &Path) -> Option<Version> {
    path.metadata().ok().as_ref().map(Version::of)
}

impl Watch {
    /// Watches the folder of the file and of each link to it. A watch on the file itself would end
    /// when an editor saves by renaming.
    fn aim(&mut self) {
        self.chain = link_chain(&self.path);
        let folders: Vec<PathBuf> = self
            .chain
            .iter()
            .filter_map(|path| path.parent()?.canonicalize().ok())
            .collect();
        if let Some(watcher) = &mut self.watcher {
            self.folders
                .iter()
                .filter(|old| !folders.contains(old))
                .for_each(|old| drop(watcher.unwatch(old)));
            // Where this fails, polling takes over.
            folders
                .iter()
                .for_each(|folder| drop(watcher.watch(folder, RecursiveMode::NonRecursive)));
        }
        (self.folders, self.version) = (folders, version(&self.path));
    }

    /// Whether a notice about the file arrives within `limit`.
    fn hears(&self, limit: Duration) -> bool {
        let deadline = Instant::now() + limit;
        let is_ours = |path: &PathBuf| {
            self.chain
                .iter()
                .any(|ours| ours.file_name() == path.file_name())
        };
        let mut notices = std::iter::from_fn(|| {
            self.notices
                .recv_timeout(deadline.checked_duration_since(Instant::now())?)
                .ok()
        });
        notices.any(|notice| {
            notice.is_ok_and(|notice| notice.need_rescan() || notice.paths.iter().any(is_ours))
        })
    }
}

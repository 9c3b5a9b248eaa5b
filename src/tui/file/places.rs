//! Where the recovery files of a file may be: beside it or, if its folder takes none, under its
//! whole path in a folder of the user's own.

use std::fs::{self, DirBuilder};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{DirBuilderExt, MetadataExt};
use std::path::{Component, Path, PathBuf};

/// Removed files leave gaps in the numbers, so this many names are looked at in any case.
const ALWAYS_TRIED: usize = 32;
const MAX_NAMES: usize = 10_000;

pub struct Places {
    original: PathBuf,
    spare_folders: Vec<PathBuf>,
}

/// `FILE.recovered`, `FILE.recovered.2`, …
fn names(file: PathBuf) -> impl Iterator<Item = PathBuf> {
    (1..=MAX_NAMES).map(move |n| {
        file.with_added_extension(if n == 1 {
            "recovered".into()
        } else {
            format!("recovered.{n}")
        })
    })
}

/// Anyone can make a folder among the temporary files.
fn is_own(folder: &Path) -> bool {
    let user = rustix::process::geteuid().as_raw();
    fs::symlink_metadata(folder).is_ok_and(|it| it.is_dir() && it.uid() == user)
}

impl Places {
    pub fn new(original: PathBuf, spare_folders: Vec<PathBuf>) -> Self {
        Self {
            original,
            spare_folders,
        }
    }

    /// The folder for state comes before that for temporary files, which a restart may empty.
    pub fn usual(original: PathBuf) -> Self {
        let state = std::env::var_os("XDG_STATE_HOME").map(PathBuf::from);
        let state = state
            .filter(|folder| folder.is_absolute())
            .or_else(|| Some(std::env::home_dir()?.join(".local/state")));
        let user = rustix::process::geteuid().as_raw();
        let temporary = std::env::temp_dir().join(format!("lpo-tui-{user}"));
        let state = state.map(|folder| folder.join("lpo-tui"));
        Self::new(original, state.into_iter().chain([temporary]).collect())
    }

    pub fn original(&self) -> &Path {
        &self.original
    }

    fn under(&self, spare: &Path) -> PathBuf {
        let whole = std::path::absolute(&self.original).unwrap_or_else(|_| self.original.clone());
        let folder = whole.parent().unwrap_or(&whole);
        let folder = folder.canonicalize().unwrap_or_else(|_| folder.into());
        let parts = folder.components();
        let parts: PathBuf = parts
            .filter(|it| matches!(it, Component::Normal(_)))
            .collect();
        let name = whole.file_name().unwrap_or("rules".as_ref());
        spare.join(parts).join(name)
    }

    pub fn existing(&self) -> impl Iterator<Item = PathBuf> {
        let spare = self.spare_folders.iter().filter(|folder| is_own(folder));
        let spare = spare.map(|folder| self.under(folder));
        [self.original.clone()]
            .into_iter()
            .chain(spare)
            .flat_map(|file| {
                names(file)
                    .map(|path| path.exists().then_some(path))
                    .enumerate()
                    .take_while(|(index, path)| *index < ALWAYS_TRIED || path.is_some())
                    .filter_map(|(_, path)| path)
            })
    }

    /// Calls `create` on one name after another. A name that exists leads to the next, and any
    /// other error to the next place. The error is that of the file's own folder.
    pub fn first_free<T>(
        &self,
        create: impl Fn(&Path) -> io::Result<T>,
    ) -> io::Result<(PathBuf, T)> {
        let beside = |file: PathBuf| {
            names(file)
                .map(|path| create(&path).map(|made| (path, made)))
                .find(
                    |made| !matches!(made, Err(error) if error.kind() == ErrorKind::AlreadyExists),
                )
                .unwrap_or(Err(ErrorKind::AlreadyExists.into()))
        };
        let make = |folder: &Path| DirBuilder::new().recursive(true).mode(0o700).create(folder);
        let under = |spare: &PathBuf| {
            make(spare).ok().filter(|()| is_own(spare))?;
            let file = self.under(spare);
            make(file.parent()?).and_then(|()| beside(file)).ok()
        };
        beside(self.original.clone())
            .or_else(|error| self.spare_folders.iter().find_map(under).ok_or(error))
    }
}

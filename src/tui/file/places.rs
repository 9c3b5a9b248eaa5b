//! Where the recovery files of a file may be: beside it or, if its folder takes none, under its
//! whole path in a folder of the user's own.

use crate::system::files::{create_private_folder, is_own_folder, state_folders};
use std::io::{self, ErrorKind};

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

impl Places {
    pub fn new(original: PathBuf, spare_folders: Vec<PathBuf>) -> Self {
        Self {
            original,
            spare_folders,
        }
    }

    pub fn usual(original: PathBuf) -> Self {
        Self::new(original, state_folders("lpo-tui"))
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
        // Anyone can make a folder among the temporary files.
        let spare = self.spare_folders.iter().filter(|it| is_own_folder(it));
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

        let under = |spare: &PathBuf| {
            create_private_folder(spare).ok()?;
            let file = is_own_folder(spare).then(|| self.under(spare))?;
            create_private_folder(file.parent()?).ok()?;
            beside(file).ok()
        };
        beside(self.original.clone())
            .or_else(|error| self.spare_folders.iter().find_map(under).ok_or(error))
    }
}

//! Saves so that a reader, or a crash, meets either the old file or the new.

use std::fs;
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

/// `path`, then each link's target in turn. The last need not exist.
pub fn link_chain(path: &Path) -> Vec<PathBuf> {
    const MAX_LINKS: usize = 40;
    let first = std::path::absolute(path).unwrap_or_else(|_| path.into());
    std::iter::successors(Some(first), |link| {
        Some(link.parent()?.join(fs::read_link(link).ok()?))
    })
    .take(MAX_LINKS)
    .collect()
}

pub fn atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = link_chain(path).pop().unwrap_or_else(|| path.into());
    let old = fs::metadata(&target).ok();
    if let Some(old) = &old {
        // Renaming would get around the file's own protection.
        if old.permissions().readonly() {
            return Err(io::Error::new(
                io::ErrorKind::PermissionDenied,
                "the file is read-only",
            ));
        }
        fs::OpenOptions::new().write(true).open(&target)?;
    }
    let mut builder = tempfile::Builder::new();
    builder.permissions(fs::Permissions::from_mode(if old.is_some() {
        0o600
    } else {
        0o666
    }));
    let mut new = builder.tempfile_in(target.parent().unwrap_or(Path::new(".")))?;
    new.write_all(bytes)?;
    if let Some(old) = old {
        // Only a privileged user can give a file away, and others need not.
        let _ = std::os::unix::fs::fchown(new.as_file(), None, Some(old.gid()));
        let _ = std::os::unix::fs::fchown(new.as_file(), Some(old.uid()), None);
        new.as_file().set_permissions(old.permissions())?;
    }
    new.as_file().sync_all()?;
    new.persist(&target)
        .map(drop)
        .map_err(|failure| failure.error)
}

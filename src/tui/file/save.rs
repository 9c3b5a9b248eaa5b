//! Writes files, and keeps the process from ending in the middle of a write.

use super::rescue::Rescue;
use crate::system::saving::replace_file;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::sync::{PoisonError, RwLock, RwLockReadGuard};

/// Whether the process is ending. Whoever writes a file holds this for reading.
static IS_ENDING: RwLock<bool> = RwLock::new(false);

/// While the result lives, neither a signal nor quitting ends the process, so no temporary file
/// and no half of a file stays behind. A thread must not hold two.
pub fn writing() -> io::Result<RwLockReadGuard<'static, bool>> {
    let is_ending = IS_ENDING.read().unwrap_or_else(PoisonError::into_inner);
    match *is_ending {
        true => Err(io::Error::other("the explorer is ending")),
        false => Ok(is_ending),
    }
}

/// Waits for the writes that have begun, and lets no other begin.
pub fn end_writing() {
    *IS_ENDING.write().unwrap_or_else(PoisonError::into_inner) = true;
}

/// An export that fails leaves the older one as it was. It may also go to a pipe or a device.
pub fn export(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return fs::write(path, bytes);
    }
    let _writing = writing()?;
    write(path, bytes, None)
}

/// The caller holds `writing`.
pub fn write(path: &Path, bytes: &[u8], rescue: Option<&Rescue>) -> io::Result<()> {
    replace_file(path, bytes, |old| overwrite(old, bytes, rescue))
}

/// Writing in place is not atomic, so a recovery file holds the new contents until they are on disk.
fn overwrite(mut file: File, bytes: &[u8], rescue: Option<&Rescue>) -> io::Result<()> {
    let spare = rescue.map(|rescue| rescue.write(bytes));
    let spare = spare.transpose().map_err(io::Error::other)?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()?;
    spare.map_or(Ok(()), fs::remove_file)
}

#[cfg(test)]
mod tests {
    use super::super::places::Places;
    use super::*;

    #[test]
    fn overwriting_leaves_no_old_tail_and_no_spare_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.trs");
        fs::write(&path, "a longer text").unwrap();
        let file = File::options().write(true).open(&path).unwrap();
        let rescue = Rescue::new(Places::new(path.clone(), Vec::new()));
        overwrite(file, b"short", Some(&rescue)).unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"short");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}

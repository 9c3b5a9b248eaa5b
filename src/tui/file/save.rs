//! Saves so that a reader, or a crash, meets either the old file or the new, and so that exactly the
//! same people have access afterwards.

use super::rescue::Rescue;
use rustix::fs::{Mode, OFlags};
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};
use std::sync::{PoisonError, RwLock, RwLockReadGuard};
use tempfile::NamedTempFile;
use xattr::FileExt;

/// These vouch for the old contents, and the system makes them anew.
const SIGNATURES: [&str; 2] = ["security.ima", "security.evm"];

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

fn not_regular() -> io::Error {
    io::Error::other("it is not a regular file")
}

/// Opens a file for reading. Opening a pipe, or reading a device, could block for ever.
pub fn open_regular(path: &Path) -> io::Result<File> {
    let flags = OFlags::RDONLY | OFlags::NONBLOCK | OFlags::NOCTTY | OFlags::CLOEXEC;
    let file = File::from(rustix::fs::open(path, flags, Mode::empty())?);
    match file.metadata()?.is_file() {
        true => Ok(file),
        false => Err(not_regular()),
    }
}

/// An export that fails leaves the older one as it was. It may also go to a pipe or a device.
pub fn export(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return fs::write(path, bytes);
    }
    let _writing = writing()?;
    write(path, bytes, None)
}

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

/// The caller holds `writing`.
pub fn write(path: &Path, bytes: &[u8], rescue: Option<&Rescue>) -> io::Result<()> {
    let target = link_chain(path).pop().unwrap_or_else(|| path.into());
    let folder = target.parent().unwrap_or(Path::new("."));
    let Ok(metadata) = fs::metadata(&target) else {
        return install(staged(folder, 0o666, bytes)?, &target, folder);
    };
    if !metadata.is_file() {
        return Err(not_regular());
    }
    // Renaming would get around the file's own protection.
    if metadata.permissions().readonly() {
        return Err(io::Error::new(
            ErrorKind::PermissionDenied,
            "the file is read-only",
        ));
    }
    let old = File::options().write(true).open(&target)?;
    match staged(folder, 0o600, bytes) {
        Ok(new) if copy_access(&old, new.as_file()).is_ok() => install(new, &target, folder),
        // A full disk would spoil the file itself just the same.
        Err(error) if error.kind() != ErrorKind::PermissionDenied => Err(error),
        _ => overwrite(old, bytes, rescue),
    }
}

fn staged(folder: &Path, mode: u32, bytes: &[u8]) -> io::Result<NamedTempFile> {
    let mut new = tempfile::Builder::new()
        .permissions(fs::Permissions::from_mode(mode))
        .tempfile_in(folder)
        // The user has never heard of the temporary name that these errors hold.
        .map_err(|error| io::Error::from(error.kind()))?;
    new.as_file_mut().write_all(bytes).map(|()| new)
}

/// The extended attributes, among which Linux keeps the ACL.
fn attributes(file: &File) -> io::Result<BTreeMap<OsString, Vec<u8>>> {
    let names = match file.list_xattr() {
        Err(error) if error.kind() == ErrorKind::Unsupported => return Ok(BTreeMap::new()),
        names => names?,
    };
    names
        .filter(|name| !SIGNATURES.iter().any(|signature| name == signature))
        .map(|name| {
            file.get_xattr(&name)
                .map(|value| (name, value.unwrap_or_default()))
        })
        .collect()
}

fn copy_access(old: &File, new: &File) -> io::Result<()> {
    let metadata = old.metadata()?;
    fchown(new, Some(metadata.uid()), Some(metadata.gid()))?;
    // A new file inherits its folder's default ACL, which the old one may not have had.
    let (wanted, inherited) = (attributes(old)?, attributes(new)?);
    for name in inherited.keys().filter(|name| !wanted.contains_key(*name)) {
        new.remove_xattr(name)?;
    }
    for (name, value) in wanted
        .iter()
        .filter(|(name, value)| inherited.get(*name) != Some(value))
    {
        new.set_xattr(name, value)?;
    }
    // The mode comes last, because the other steps change it.
    new.set_permissions(metadata.permissions())
}

fn install(new: NamedTempFile, target: &Path, folder: &Path) -> io::Result<()> {
    new.as_file().sync_all()?;
    new.persist(target).map_err(|failure| failure.error)?;
    sync_folder(folder)
}

/// A new name survives a crash only once its folder is on disk. Not every folder can be opened, and
/// not every file system can sync one.
pub fn sync_folder(folder: &Path) -> io::Result<()> {
    use ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    match File::open(Path::new(".").join(folder)).and_then(|folder| folder.sync_all()) {
        Err(error) if matches!(error.kind(), InvalidInput | PermissionDenied | Unsupported) => {
            Ok(())
        }
        result => result,
    }
}

/// For a file that we may write but cannot make a twin of, such as a colleague's. This is not
/// atomic, so a recovery file holds the new contents until they are on disk.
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

    const ACL: &str = "system.posix_acl_access";

    /// As Linux stores it: the owner and user 4242 may read and write, and no one else anything.
    fn acl() -> Vec<u8> {
        let entries = [
            (1u16, 6u16, u32::MAX),
            (2, 6, 4242),
            (4, 0, u32::MAX),
            (16, 6, u32::MAX),
            (32, 0, u32::MAX),
        ];
        let entry = |(tag, rights, id): (u16, u16, u32)| {
            [
                &tag.to_le_bytes()[..],
                &rights.to_le_bytes(),
                &id.to_le_bytes(),
            ]
            .concat()
        };
        [2u32.to_le_bytes().to_vec(), entries.map(entry).concat()].concat()
    }

    fn access(path: &Path) -> impl PartialEq + std::fmt::Debug + use<> {
        let metadata = path.metadata().unwrap();
        (
            metadata.uid(),
            metadata.gid(),
            metadata.mode(),
            attributes(&File::open(path).unwrap()).unwrap(),
        )
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn saving_neither_drops_an_acl_or_attribute_nor_inherits_one() {
        let folder = tempfile::tempdir().unwrap();
        let [guarded, plain] = ["guarded", "plain"].map(|name| folder.path().join(name));
        for path in [&guarded, &plain] {
            fs::write(path, "old").unwrap();
            // Only root can give a file away.
            let _ = std::os::unix::fs::chown(path, Some(4243), Some(4244));
        }
        xattr::set(&guarded, ACL, &acl()).unwrap();
        xattr::set(&guarded, "user.origin", b"lecture 3").unwrap();
        for default in [None, Some(acl())] {
            default
                .inspect(|acl| xattr::set(folder.path(), "system.posix_acl_default", acl).unwrap());
            for path in [&guarded, &plain] {
                let before = access(path);
                write(path, b"new", None).unwrap();
                assert_eq!(
                    (access(path), fs::read(path).unwrap()),
                    (before, b"new".into())
                );
            }
        }
        assert_eq!(xattr::get(&guarded, ACL).unwrap(), Some(acl()));
    }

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

//! Replaces a file so that a reader, or a crash, meets either the old contents or the new, and so
//! that exactly the same people have access afterwards.

use super::files::not_regular;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;
use xattr::FileExt;

/// These attributes sign the old contents, so they are not copied. The system computes new ones.
const SIGNATURES: [&str; 2] = ["security.ima", "security.evm"];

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

/// Writes `bytes` to a new file, and renames that to `path` or to the file that `path` links to.
/// Where no new file can get the old one's owner and permissions, as for a colleague's file, this
/// calls `write_in_place` with the old file instead.
pub fn replace_file(
    path: &Path,
    bytes: &[u8],
    write_in_place: impl FnOnce(File) -> io::Result<()>,
) -> io::Result<()> {
    let target = link_chain(path).pop().unwrap_or_else(|| path.into());
    let folder = target.parent().unwrap_or(Path::new("."));
    let Ok(metadata) = fs::metadata(&target) else {
        return install(staged(folder, 0o666, bytes)?, &target, folder);
    };
    if !metadata.is_file() {
        return Err(not_regular());
    }
    // Renaming would succeed even though the file is protected against writing.
    if metadata.permissions().readonly() {
        return Err(io::Error::new(
            ErrorKind::PermissionDenied,
            "the file is read-only",
        ));
    }
    let old = File::options().write(true).open(&target)?;
    match staged(folder, 0o600, bytes) {
        Ok(new) if copy_access(&old, new.as_file()).is_ok() => install(new, &target, folder),
        // On a full disk, writing in place would fail too, and destroy the old contents.
        Err(error) if error.kind() != ErrorKind::PermissionDenied => Err(error),
        _ => write_in_place(old),
    }
}

fn staged(folder: &Path, mode: u32, bytes: &[u8]) -> io::Result<NamedTempFile> {
    let mut new = tempfile::Builder::new()
        .permissions(fs::Permissions::from_mode(mode))
        .tempfile_in(folder)
        // These errors name the temporary file, which means nothing to the user.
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

#[cfg(test)]
mod tests {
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
                replace_file(path, b"new", |mut old| old.write_all(b"new")).unwrap();
                assert_eq!(
                    (access(path), fs::read(path).unwrap()),
                    (before, b"new".into())
                );
            }
        }
        assert_eq!(xattr::get(&guarded, ACL).unwrap(), Some(acl()));
    }
}

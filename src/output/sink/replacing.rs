//! Replaces regular files safely. Each new file is written as a temporary file in the same folder, and all get their
//! final names once all are complete.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::temporary::{HiddenName, TemporaryFile};

/// A complete file that does not have its final name yet. Dropping this value removes the file.
pub struct Staged {
    temporary: TemporaryFile,
    final_path: PathBuf,
}

/// Checks whether an existing file can be replaced, without changing it.
pub fn check_replaceable(file: &Path) -> io::Result<()> {
    // Removing a file as a folder always fails, but Linux checks the permission first, so the error shows whether the
    // name could be removed.
    if cfg!(target_os = "linux")
        && fs::remove_dir(file).is_err_and(|error| error.kind() == io::ErrorKind::PermissionDenied)
    {
        return Err(io::Error::other(
            "it cannot be replaced: it is another user's or immutable, or its folder is read-only",
        ));
    }
    if HiddenName::of(file).is_err_and(|error| error.kind() == io::ErrorKind::CrossesDevices) {
        return Err(io::Error::other("it cannot be replaced, as it is a mount point; mount its folder instead"));
    }
    Ok(())
}

pub fn stage(final_path: &Path, write: impl FnOnce(&mut fs::File) -> io::Result<()>) -> io::Result<Staged> {
    let mut temporary = TemporaryFile::beside(final_path)?;
    write(&mut temporary.file)?;
    if let Ok(earlier) = fs::metadata(final_path) {
        temporary.file.set_permissions(earlier.permissions())?;
        // After a power cut, an unsynced rename can leave neither the old content nor the new.
        temporary.file.sync_data()?;
    }
    Ok(Staged { temporary, final_path: final_path.into() })
}

/// Gives the files their final names. If one rename fails, the earlier files are restored, so that the results of two
/// runs are never left mixed.
pub fn commit(files: Vec<Staged>, no_overwrite: bool) -> Result<(), (PathBuf, io::Error)> {
    let mut replaced = Vec::new();
    for Staged { temporary, final_path } in files {
        let earlier = HiddenName::of(&final_path);
        if let Err(error) = temporary.close(&final_path).and_then(|name| name.rename(&final_path, no_overwrite)) {
            replaced.into_iter().for_each(put_back);
            return Err((final_path, error));
        }
        replaced.push((final_path, earlier));
    }
    Ok(())
}

/// Restores the earlier file. On a file system without hard links there is no copy of it, so the new file stays.
fn put_back((final_path, earlier): (PathBuf, io::Result<HiddenName>)) {
    match earlier {
        Ok(earlier) => drop(earlier.rename(&final_path, false)),
        Err(error) if error.kind() == io::ErrorKind::NotFound => drop(fs::remove_file(final_path)),
        Err(_) => {}
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_failed_rename_puts_the_earlier_files_back() {
        let folder = tempfile::tempdir().unwrap();
        let final_paths = ["old", "absent", "blocked"].map(|name| folder.path().join(name));
        fs::write(&final_paths[0], "earlier").unwrap();
        let files =
            final_paths.iter().map(|final_path| stage(final_path, |file| file.write_all(b"later")).unwrap()).collect();
        fs::create_dir(&final_paths[2]).unwrap();
        assert_eq!(commit(files, false).unwrap_err().0, final_paths[2]);
        assert_eq!(fs::read_to_string(&final_paths[0]).unwrap(), "earlier");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}

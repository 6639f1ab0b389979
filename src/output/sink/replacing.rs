//! Replaces regular files safely. Each new file is written under a temporary name in the same folder, and all are
//! renamed once all are complete.

use std::path::{Path, PathBuf};
use std::{fs, io};

use tempfile::{Builder, NamedTempFile, TempPath};

use super::target::folder_of;

/// A complete file that still has its temporary name. Dropping this value removes the file.
pub struct Staged {
    temporary: TempPath,
    final_path: PathBuf,
}

fn temporary_names() -> Builder<'static, 'static> {
    let mut builder = Builder::new();
    builder.prefix(".infomap-").suffix(".part");
    builder
}

pub fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    let mut builder = temporary_names();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    builder.tempfile_in(folder_of(path))
}

/// Makes a hard link to a file under a temporary name, which is removed when it is dropped.
fn second_name(path: &Path) -> io::Result<TempPath> {
    Ok(temporary_names().make_in(folder_of(path), |name| fs::hard_link(path, name))?.into_temp_path())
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
    if second_name(file).is_err_and(|error| error.kind() == io::ErrorKind::CrossesDevices) {
        return Err(io::Error::other("it cannot be replaced, as it is a mount point; mount its folder instead"));
    }
    Ok(())
}

pub fn stage(final_path: &Path, write: impl FnOnce(&mut fs::File) -> io::Result<()>) -> io::Result<Staged> {
    let mut file = temporary_beside(final_path)?;
    write(file.as_file_mut())?;
    if let Ok(earlier) = fs::metadata(final_path) {
        file.as_file().set_permissions(earlier.permissions())?;
        // After a power cut, an unsynced rename can leave neither the old content nor the new.
        file.as_file().sync_data()?;
    }
    Ok(Staged { temporary: file.into_temp_path(), final_path: final_path.into() })
}

/// Gives the files their final names. If one rename fails, the earlier files are restored, so that the results of two
/// runs are never left mixed.
pub fn commit(files: Vec<Staged>, no_overwrite: bool) -> Result<(), (PathBuf, io::Error)> {
    let mut replaced = Vec::new();
    for Staged { temporary, final_path } in files {
        let earlier = second_name(&final_path);
        let renamed =
            if no_overwrite { temporary.persist_noclobber(&final_path) } else { temporary.persist(&final_path) };
        if let Err(failure) = renamed {
            replaced.into_iter().for_each(put_back);
            return Err((final_path, failure.error));
        }
        replaced.push((final_path, earlier));
    }
    Ok(())
}

/// Restores the earlier file. On a file system without hard links there is no copy of it, so the new file stays.
fn put_back((final_path, earlier): (PathBuf, io::Result<TempPath>)) {
    match earlier {
        Ok(earlier) => drop(earlier.persist(final_path)),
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

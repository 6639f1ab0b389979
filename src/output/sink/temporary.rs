//! Files that are still being written. They must not be left behind, however the process ends.
//!
//! Where Linux allows it, such a file has no name until it is complete, so it vanishes even if the process is killed.
//! Elsewhere it has a hidden name. Those names are listed, so that a process that must exit at once can remove them.

use std::ffi::CString;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{fs, io, thread};

use tempfile::{Builder, TempPath};

use super::target::folder_of;

static HIDDEN_NAMES: Mutex<Vec<CString>> = Mutex::new(Vec::new());
/// How long an exiting process waits for the list. The wait must end, because the exiting thread may itself hold it.
const PATIENCE_MILLISECONDS: u32 = 100;

fn hidden_names() -> MutexGuard<'static, Vec<CString>> {
    HIDDEN_NAMES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes all temporary files, and blocks any thread that would make another. The process must exit afterwards. On Unix
/// this allocates nothing, so it can be called from a signal handler or when memory has run out.
pub fn remove_temporary_files() {
    for _ in 0..PATIENCE_MILLISECONDS {
        if let Ok(names) = HIDDEN_NAMES.try_lock() {
            for name in names.iter() {
                #[cfg(unix)]
                let _ = rustix::fs::unlink(name.as_c_str());
                #[cfg(not(unix))]
                let _ = fs::remove_file(&*name.to_string_lossy());
            }
            return std::mem::forget(names);
        }
        thread::sleep(Duration::from_millis(1));
    }
}

/// An entry in the list of hidden names, for as long as this value lives.
struct Listed(CString);

impl Drop for Listed {
    fn drop(&mut self) {
        hidden_names().retain(|name| *name != self.0);
    }
}

/// A hidden name of a file. Dropping this value removes the name.
pub struct HiddenName {
    path: TempPath,
    _listed: Listed,
}

impl HiddenName {
    /// Chooses a free name in the folder of `neighbour`, and calls `create` to make a file of that name.
    fn beside<T>(neighbour: &Path, create: impl FnMut(&Path) -> io::Result<T>) -> io::Result<(T, Self)> {
        let mut names = hidden_names();
        let made = Builder::new().prefix(".infomap-").suffix(".part").make_in(folder_of(neighbour), create)?;
        let (created, path) = made.into_parts();
        let name = CString::new(path.as_os_str().as_encoded_bytes())?;
        names.push(name.clone());
        Ok((created, Self { path, _listed: Listed(name) }))
    }

    /// Makes a hard link to an existing file.
    pub fn of(file: &Path) -> io::Result<Self> {
        Ok(Self::beside(file, |name| fs::hard_link(file, name))?.1)
    }

    pub fn rename(self, final_path: &Path, no_overwrite: bool) -> io::Result<()> {
        Ok(if no_overwrite { self.path.persist_noclobber(final_path) } else { self.path.persist(final_path) }?)
    }
}

/// An open file that disappears when it is dropped.
pub struct TemporaryFile {
    pub file: fs::File,
    name: Option<HiddenName>,
}

impl TemporaryFile {
    pub fn beside(neighbour: &Path) -> io::Result<Self> {
        #[cfg(target_os = "linux")]
        if let Some(file) = unnamed::create(folder_of(neighbour)) {
            return Ok(Self { file, name: None });
        }
        Self::named_beside(neighbour)
    }

    fn named_beside(neighbour: &Path) -> io::Result<Self> {
        let (file, name) = HiddenName::beside(neighbour, |name| fs::File::create_new(name))?;
        Ok(Self { file, name: Some(name) })
    }

    /// Closes the file, and keeps it under a hidden name.
    pub fn close(self, neighbour: &Path) -> io::Result<HiddenName> {
        #[cfg(target_os = "linux")]
        if self.name.is_none() {
            return Ok(HiddenName::beside(neighbour, |name| unnamed::link(&self.file, name))?.1);
        }
        self.name.ok_or_else(|| io::Error::other(format!("the new {} has no name", neighbour.display())))
    }
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};
    use std::{fs, io};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    fn path_of(file: &fs::File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }

    /// Returns `None` if the file system has no unnamed files, as NFS does not, or if the file could not get a name.
    pub fn create(folder: &Path) -> Option<fs::File> {
        let file = rustix::fs::open(folder, OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC, Mode::from(0o666))
            .ok()?
            .into();
        path_of(&file).exists().then_some(file)
    }

    pub fn link(file: &fs::File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, path_of(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(test)]
mod tests {
    use std::process::{self, Command};

    use super::*;

    /// The removal affects the whole process, so this test starts itself as a second one.
    #[test]
    fn hidden_names_are_removed_before_a_sudden_exit() {
        if let Some(folder) = std::env::var_os("FOLDER_OF_SUDDEN_EXIT") {
            let _open = TemporaryFile::named_beside(&Path::new(&folder).join("map")).unwrap();
            let files = fs::read_dir(folder).unwrap().count();
            remove_temporary_files();
            process::exit(10 + files as i32);
        }
        let folder = tempfile::tempdir().unwrap();
        let mut second = Command::new(std::env::current_exe().unwrap());
        second.arg("hidden_names_are_removed_before_a_sudden_exit").env("FOLDER_OF_SUDDEN_EXIT", folder.path());
        assert_eq!(second.output().unwrap().status.code(), Some(11));
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
    }
}

//! Where a result goes. A [`Target`] is what the user named, and an [`Endpoint`] is where its symbolic links lead.

#![allow(unsafe_code)]

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::message::{Message, file};

/// The most symbolic links to follow, which is the same limit as in Linux.
const MAX_LINKS: usize = 40;
const STDOUT: i32 = 1;

#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    Stdout,
    Path(PathBuf),
}

#[derive(Debug, PartialEq)]
pub enum Endpoint {
    /// A regular file, which may not exist yet. The file is replaced, and any symbolic link to it is kept.
    File(PathBuf),
    /// A file that this process has open, such as `/dev/stderr`.
    Descriptor(i32),
    /// A device, a named pipe, or a file that another process has open.
    Device(PathBuf),
}

impl Target {
    /// The path `-` means standard output.
    pub fn new(path: &Path) -> Self {
        if path == Path::new("-") { Self::Stdout } else { Self::Path(path.into()) }
    }

    pub fn is_stdout(&self) -> bool {
        self.endpoint() == Endpoint::Descriptor(STDOUT)
    }

    /// The regular file that writing to this target would replace.
    pub fn existing_file(&self) -> Option<PathBuf> {
        match self.endpoint() {
            Endpoint::File(path) if path.is_file() => Some(path),
            _ => None,
        }
    }

    /// The name of the target, in a form that can follow "cannot write".
    pub(super) fn name(&self) -> Message {
        match self {
            Self::Stdout => "to standard output".into(),
            Self::Path(path) => file(path.display()),
        }
    }

    pub(super) fn endpoint(&self) -> Endpoint {
        let Self::Path(path) = self else { return Endpoint::Descriptor(STDOUT) };
        let mut links_left = MAX_LINKS;
        let path = followed(path, &mut links_left);
        let is_own = [Path::new("/dev"), &Path::new("/proc").join(std::process::id().to_string())]
            .iter()
            .any(|folder| path.starts_with(folder));
        match descriptor(&path) {
            Some(number) if is_own => Endpoint::Descriptor(number),
            Some(_) => Endpoint::Device(path),
            None if fs::metadata(&path).is_ok_and(|found| !found.is_file() && !found.is_dir()) => {
                Endpoint::Device(path)
            }
            None => Endpoint::File(path),
        }
    }
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Resolves symbolic links. Unlike `fs::canonicalize`, this also follows a link to a file that does not exist yet, and
/// it stops at a file descriptor.
fn followed(path: &Path, links_left: &mut usize) -> PathBuf {
    let Some(name) = path.file_name() else { return fs::canonicalize(path).unwrap_or_else(|_| path.into()) };
    let folder = fs::canonicalize(folder_of(path)).unwrap_or_else(|_| followed(folder_of(path), links_left));
    let path = folder.join(name);
    match fs::read_link(&path) {
        Ok(next) if *links_left > 0 && descriptor(&path).is_none() => {
            *links_left -= 1;
            followed(&folder.join(next), links_left)
        }
        _ => path,
    }
}

fn descriptor(path: &Path) -> Option<i32> {
    let folder = path.parent()?;
    let lists_descriptors = folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd");
    path.file_name()?.to_str()?.parse().ok().filter(|&number| lists_descriptors && number >= 0)
}

/// Duplicates a descriptor. The copy shares the position in the file, which opening the path again would not.
#[cfg(unix)]
pub fn duplicate(descriptor: i32) -> io::Result<fs::File> {
    if descriptor > 2 {
        fs::metadata(format!("/dev/fd/{descriptor}"))?;
    }
    // SAFETY: the descriptor is a standard one or has just been seen to be open, and is borrowed only to duplicate it.
    let borrowed = unsafe { std::os::fd::BorrowedFd::borrow_raw(descriptor) };
    Ok(borrowed.try_clone_to_owned()?.into())
}

/// Outside Unix, standard output is the only descriptor that a target can name.
#[cfg(not(unix))]
pub fn duplicate(_descriptor: i32) -> io::Result<io::Stdout> {
    Ok(io::stdout())
}

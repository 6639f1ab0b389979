//! Puts results on disk without ever losing one: each is written beside its target, and renamed when whole.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::{Builder, NamedTempFile, TempPath};

use crate::error::{Error, Result};

const BUFFER_BYTES: usize = 1 << 16;

#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    Stdout,
    Path(PathBuf),
}

impl Target {
    /// `-` is standard output.
    pub fn new(path: &Path) -> Self {
        if path == Path::new("-") { Self::Stdout } else { Self::Path(path.into()) }
    }
}

/// What may be written over.
#[derive(Clone, Debug, Default)]
pub struct Destination {
    pub inputs: Vec<PathBuf>,
    pub no_overwrite: bool,
}

/// A whole file that has not yet taken its target's place. Dropping it removes it.
#[must_use]
pub struct Staged(Option<(TempPath, PathBuf)>);

fn failure(path: &Path) -> impl Fn(io::Error) -> Error {
    move |error| Error::Output(path.display().to_string(), error)
}

/// A device or a pipe, such as `/dev/stdout`, which is written to and not replaced.
fn is_stream(path: &Path) -> bool {
    path.starts_with("/dev/fd")
        || path == Path::new("/dev/stdout")
        || fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// Follows links, so that a link is kept and the file behind it replaced.
fn resolved(path: &Path) -> PathBuf {
    let in_real_folder = || Some(fs::canonicalize(folder_of(path)).ok()?.join(path.file_name()?));
    fs::canonicalize(path).ok().or_else(in_real_folder).unwrap_or_else(|| path.into())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    let mut builder = Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    builder.prefix(".infomap-").suffix(".part").tempfile_in(folder_of(path))
}

impl Destination {
    /// Creates the folders, and finds out now, before any long search, whether the files can be written.
    pub fn prepare<'a>(&self, targets: impl IntoIterator<Item = &'a Target>) -> Result<()> {
        let inputs: Vec<PathBuf> = self.inputs.iter().map(|input| resolved(input)).collect();
        let (mut taken, mut writable) = (std::collections::HashSet::new(), PathBuf::new());
        for target in targets {
            let Target::Path(path) = target else { continue };
            if is_stream(path) {
                continue;
            }
            let refuse = |problem: &str| Err(failure(path)(io::Error::other(problem)));
            if folder_of(path).is_file() {
                return refuse("its folder is a file; the last argument must be the output folder");
            }
            fs::create_dir_all(folder_of(path)).map_err(failure(folder_of(path)))?;
            let real = resolved(path);
            match fs::metadata(path) {
                _ if inputs.contains(&real) => {
                    return refuse("it is an input of this run; choose another folder or --out-name");
                }
                _ if !taken.insert(real.clone()) => return refuse("two results of this run have that name"),
                Ok(found) if found.is_dir() => return refuse("it is a folder"),
                Ok(_) if self.no_overwrite => return refuse("it exists, and --no-overwrite is given"),
                Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(failure(path)(error)),
                _ => {}
            }
            if folder_of(&real) != writable {
                temporary_beside(&real).map_err(failure(path))?;
                writable = folder_of(&real).into();
            }
        }
        Ok(())
    }

    pub fn stage(&self, target: &Target, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Staged> {
        let buffered = |out: &mut dyn Write| {
            let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
            write(&mut out).and_then(|()| out.flush())
        };
        let path = match target {
            Target::Stdout => {
                return buffered(&mut io::stdout())
                    .map(|()| Staged(None))
                    .map_err(failure(Path::new("to standard output")));
            }
            Target::Path(path) => path,
        };
        let stage = || {
            if is_stream(path) {
                return buffered(&mut fs::File::options().append(true).open(path)?).map(|()| Staged(None));
            }
            let real = resolved(path);
            let mut file = temporary_beside(&real)?;
            buffered(file.as_file_mut())?;
            if let Ok(earlier) = fs::metadata(&real) {
                file.as_file().set_permissions(earlier.permissions())?;
                // After a power cut, an unsynced rename can leave neither the old content nor the new.
                file.as_file().sync_data()?;
            }
            Ok(Staged(Some((file.into_temp_path(), real))))
        };
        stage().map_err(failure(path))
    }

    /// Renames files only once all are whole, so that those of two runs are not left mixed.
    pub fn commit(&self, staged: Vec<Staged>) -> Result<()> {
        for (temporary, path) in staged.into_iter().filter_map(|staged| staged.0) {
            let renamed = if self.no_overwrite { temporary.persist_noclobber(&path) } else { temporary.persist(&path) };
            renamed.map_err(|error| failure(&path)(error.error))?;
        }
        Ok(())
    }
}

//! [`Destination`]: checks before a search that its results can be written, and writes them after it.

use std::collections::HashSet;
use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::replacing::{check_replaceable, commit, stage, temporary_beside};
use super::target::{Endpoint, Target, duplicate, folder_of};
use crate::error::{Error, Result};
use crate::options::option;

const BUFFER_BYTES: usize = 1 << 16;

/// The rules for which existing files may be replaced.
#[derive(Clone, Debug, Default)]
pub struct Destination {
    pub inputs: Vec<PathBuf>,
    pub no_overwrite: bool,
}

fn failure(target: &Target) -> impl Fn(io::Error) -> Error {
    move |error| Error::Output(target.name(), error)
}

fn would_replace(problem: String) -> io::Error {
    io::Error::new(io::ErrorKind::AlreadyExists, problem)
}

impl Destination {
    /// Creates the folders, and finds out now, before any long search, whether the files can be written.
    pub fn prepare<'a>(&self, targets: impl IntoIterator<Item = &'a Target>) -> Result<()> {
        let inputs: Vec<PathBuf> = self.inputs.iter().filter_map(|input| fs::canonicalize(input).ok()).collect();
        let (mut taken, mut writable) = (HashSet::new(), PathBuf::new());
        for target in targets {
            let checked = match target.endpoint() {
                Endpoint::Descriptor(number) => duplicate(number).and_then(|mut open| open.write(&[])).map(drop),
                Endpoint::Device(_) => Ok(()),
                Endpoint::File(path) if inputs.contains(&path) => Err(would_replace(format!(
                    "it is an input of this run; choose another folder or another {}",
                    option::out_name
                ))),
                Endpoint::File(path) if !taken.insert(path.clone()) => {
                    Err(io::Error::other("two results of this run have that name"))
                }
                Endpoint::File(path) => self.prepare_file(&path, &mut writable),
            };
            checked.map_err(failure(target))?;
        }
        Ok(())
    }

    /// `writable` remembers the last folder that was found to be writable, so that it is not tested again.
    fn prepare_file(&self, path: &Path, writable: &mut PathBuf) -> io::Result<()> {
        let refuse = |problem: &str| Err(io::Error::other(problem));
        let folder = folder_of(path);
        if folder.is_file() {
            return refuse("its folder is a file; the last argument must be the output folder");
        }
        if folder != writable {
            fs::create_dir_all(folder)?;
            temporary_beside(path)?;
            *writable = folder.into();
        }
        match fs::metadata(path) {
            Ok(found) if found.is_dir() => refuse("it is a folder"),
            Ok(_) if self.no_overwrite => {
                Err(would_replace(format!("it exists, and {} is given", option::no_overwrite)))
            }
            Ok(_) => check_replaceable(path),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
            Err(error) => Err(error),
        }
    }

    /// Writes each target, by calling `write` with the value that is paired with it.
    ///
    /// Either all regular files are replaced or none is. They are written first, because a pipe may block. Pipes are
    /// written even if a file has failed.
    pub fn write<T: Sync>(
        &self,
        results: &[(Target, T)],
        write: impl Fn(&T, &mut dyn Write) -> io::Result<()> + Sync,
    ) -> Result<()> {
        let buffered = |value: &T, out: &mut dyn Write| {
            let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
            write(value, &mut out).and_then(|()| out.flush())
        };
        let (mut files, mut descriptors, mut devices) = (Vec::new(), Vec::new(), Vec::new());
        for (target, value) in results {
            match target.endpoint() {
                Endpoint::File(path) => files.push((target, value, path)),
                Endpoint::Descriptor(number) => descriptors.push((target, value, number)),
                Endpoint::Device(path) => devices.push((target, value, path)),
            }
        }
        let staged = files
            .into_par_iter()
            .map(|(target, value, path)| stage(&path, |file| buffered(value, file)).map_err(failure(target)));
        let mut outcomes = vec![staged.collect::<Result<_>>().and_then(|staged| {
            commit(staged, self.no_overwrite).map_err(|(path, error)| failure(&Target::Path(path))(error))
        })];
        // Descriptors are written in turn, because two may lead to the same file. Named pipes are written in parallel,
        // because one program may be reading two at once.
        outcomes.extend(descriptors.into_iter().map(|(target, value, number)| {
            streamed(target, duplicate(number).and_then(|mut open| buffered(value, &mut open)))
        }));
        outcomes.par_extend(devices.into_par_iter().map(|(target, value, path)| {
            streamed(
                target,
                fs::File::options().append(true).open(path).and_then(|mut open| buffered(value, &mut open)),
            )
        }));
        outcomes.into_iter().collect()
    }
}

/// A closed pipe is not an error, because its reader has then seen all that it wants.
fn streamed(target: &Target, written: io::Result<()>) -> Result<()> {
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(failure(target)(error)),
        _ => Ok(()),
    }
}

//! [`Destination`]: checks before a search that its results can be written, and writes them after it.

use std::collections::HashSet;
use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use same_file::is_same_file;

use super::ownership::{Holding, has_own_extension};
use super::replacing::{check_replaceable, commit, stage};
use super::target::{Endpoint, Target, duplicate, folder_of};
use super::temporary::TemporaryFile;
use crate::error::{Error, ErrorKind, Result};
use crate::message::{Message, message};
use crate::options::option;

const BUFFER_BYTES: usize = 1 << 16;

/// The rules for which existing files may be replaced.
#[derive(Clone, Debug, Default)]
pub struct Destination {
    /// The full paths of all files that the results were made from. None of them is ever replaced.
    pub inputs: Vec<PathBuf>,
    pub no_overwrite: bool,
    /// The Pajek files of the paper's Infomap show no sign of their origin, so its dialect replaces any `.net` file.
    pub replaces_pajek: bool,
}

fn failure(target: &Target) -> impl Fn(io::Error) -> Error {
    move |error| Error::of_output(target.name(), error)
}

fn would_replace(target: &Target, problem: impl Into<Message>) -> Error {
    Error::of_kind(ErrorKind::OutputExists, message!("cannot write {}: {}", target.name(), problem.into()))
}

impl Destination {
    pub fn guarding(inputs: Vec<PathBuf>) -> Self {
        Self { inputs, ..Self::default() }
    }

    /// Creates the folders, and finds out now, before any long search, whether the files can be written.
    pub fn prepare<'a>(&self, targets: impl IntoIterator<Item = &'a Target>) -> Result<()> {
        // Comparing two files opens them, which would block on a named pipe.
        let inputs = Vec::from_iter(self.inputs.iter().filter(|input| input.is_file()));
        let is_input =
            |path: &Path| path.is_file() && inputs.iter().any(|input| is_same_file(input, path).unwrap_or(false));
        let (mut taken, mut writable) = (HashSet::new(), PathBuf::new());
        for target in targets {
            // A path such as `new/../data` leads nowhere until its folders exist.
            if let Endpoint::File(path) = target.endpoint() {
                prepare_folder(&path, &mut writable).map_err(failure(target))?;
            }
            let checked = match target.endpoint() {
                Endpoint::Descriptor(number) => duplicate(number).and_then(|mut open| open.write(&[])).map(drop),
                Endpoint::Device(_) => Ok(()),
                Endpoint::File(path) if is_input(&path) => {
                    let problem = "it is an input of this run; choose another folder or another name";
                    return Err(would_replace(target, problem));
                }
                Endpoint::File(path) if !taken.insert(path.clone()) => {
                    Err(io::Error::other("two results of this run have that name"))
                }
                Endpoint::File(path) if self.no_overwrite && path.exists() && !path.is_dir() => {
                    return Err(would_replace(target, message!("it exists, and {} is given", option::no_overwrite)));
                }
                Endpoint::File(path) if path.is_file() && self.is_users_own(&path) => {
                    let problem = "it exists, and Infomap did not write it; move it away, or choose another name";
                    return Err(would_replace(target, problem));
                }
                Endpoint::File(path) => check_file(&path),
            };
            checked.map_err(failure(target))?;
        }
        Ok(())
    }

    fn is_users_own(&self, file: &Path) -> bool {
        let is_pajek = self.replaces_pajek && file.extension().is_some_and(|extension| extension == "net");
        !has_own_extension(file) && !is_pajek && Holding::of(file) == Holding::Other
    }

    /// Does the same as [`Self::prepare`], and also refuses to write the `reports` over anything but earlier reports.
    /// If the name after a flag is forgotten, the shell puts the first of the input files in its place.
    pub fn prepare_with_reports(&self, results: &[Target], reports: &[Target]) -> Result<()> {
        self.prepare(results.iter().chain(reports))?;
        let is_data = |file: PathBuf| matches!(Holding::of(&file), Holding::Result | Holding::Other);
        let holds_data = |report: &&Target| report.existing_file().is_some_and(is_data);
        let problem = "it holds a network or a map, which a report must not replace; give the report a name of its own";
        reports.iter().find(holds_data).map_or(Ok(()), |report| Err(would_replace(report, problem)))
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

fn check_file(path: &Path) -> io::Result<()> {
    match fs::metadata(path) {
        Ok(found) if found.is_dir() => Err(io::Error::other("it is a folder")),
        Ok(_) => check_replaceable(path),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        Err(error) => Err(error),
    }
}

/// Creates the folder of a file. `writable` remembers the last folder that was found to be writable, so that it is not
/// tested again.
fn prepare_folder(file: &Path, writable: &mut PathBuf) -> io::Result<()> {
    let folder = folder_of(file);
    if folder.is_file() {
        return Err(io::Error::other("its folder is a file; the last argument must be the output folder"));
    }
    if folder != writable {
        fs::create_dir_all(folder)?;
        TemporaryFile::beside(file)?;
        *writable = folder.into();
    }
    Ok(())
}

/// A closed pipe is not an error, because its reader has then seen all that it wants.
fn streamed(target: &Target, written: io::Result<()>) -> Result<()> {
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(failure(target)(error)),
        _ => Ok(()),
    }
}

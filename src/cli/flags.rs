//! [`Flags`]: all the options of the command, for a program that brings its own network.

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;

use super::request::Request;
use super::settings::Settings;
use super::{job, parse};
use crate::api::{Map, Monitor, Network};
use crate::error::Result;
use crate::message::Spelling;
use crate::options::{OptionValue, Options};
use crate::output::WriteOptions;
use crate::run::Observer;
use crate::warning::Warning;

/// The options of the `infomap` command, including those that name files to write and threads to use.
///
/// ```
/// let flags = infomap::Flags::parse(["-2", "--markov-time", "0.5"])?;
/// assert_eq!(flags.options().markov_time, Some(0.5));
/// # Ok::<(), infomap::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Flags(Settings);

/// Collects [`Flags`] from named values and from command-line words. A later setting overrides an earlier one.
///
/// ```
/// use infomap::{Flags, Spelling};
///
/// let flags = Flags::builder(Spelling::Keyword).words(["-N", "5"])?.set("num_trials", 10)?.build()?;
/// assert_eq!(flags.options().trials, 10);
/// # Ok::<(), infomap::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FlagsBuilder(Request);

impl FlagsBuilder {
    /// Adds arguments of the command. They may include an output folder, but no network.
    ///
    /// # Errors
    ///
    /// [`InvalidOptions`](crate::ErrorKind::InvalidOptions) if the options are wrong.
    pub fn words(mut self, words: impl IntoIterator<Item = impl Into<OsString>>) -> Result<Self> {
        let words: Vec<OsString> = words.into_iter().map(Into::into).collect();
        // An error in the words is about flags that the user typed, whatever the spelling of other messages.
        parse::add_words(&mut self.0, &words).map_err(|error| error.spelt(Spelling::Flag))?;
        Ok(self)
    }

    /// Sets any option of the command by its keyword, as [`Options::set`] does for the options that affect the map.
    ///
    /// # Errors
    ///
    /// [`UnknownOption`](crate::ErrorKind::UnknownOption) if no option has this keyword, and
    /// [`InvalidOptions`](crate::ErrorKind::InvalidOptions) if the value cannot be parsed.
    pub fn set(mut self, name: &str, value: impl Into<OptionValue>) -> Result<Self> {
        let value = value.into();
        self.0.set(name, &value).map_err(|error| error.spelt(self.0.options.spelling))?;
        let flag = format!("--{}", name.replace('_', "-"));
        self.0.words.push(if value.as_bool() == Some(true) { flag } else { format!("{flag}={value}") });
        Ok(self)
    }

    /// Names the folder that the map is written to.
    pub fn output_folder(mut self, folder: impl Into<PathBuf>) -> Self {
        let folder = folder.into();
        self.0.words.push(folder.display().to_string());
        self.0.paths.push(folder);
        self
    }

    /// Checks the options against their ranges and against each other.
    ///
    /// # Errors
    ///
    /// [`InvalidOptions`](crate::ErrorKind::InvalidOptions) if the options are wrong.
    pub fn build(self) -> Result<Flags> {
        let spelling = self.0.options.spelling;
        Settings::resolve_without_network(self.0).map(Flags).map_err(|error| error.spelt(spelling))
    }
}

impl Flags {
    /// Parses the command's arguments, without the program's name and without any network. The output folder is
    /// optional.
    ///
    /// # Errors
    ///
    /// [`InvalidOptions`](crate::ErrorKind::InvalidOptions) if the options are wrong.
    pub fn parse(words: impl IntoIterator<Item = impl Into<OsString>>) -> Result<Self> {
        Self::builder(Spelling::Flag).words(words)?.build()
    }

    /// Starts from the default options. Errors and warnings will mention options in the given spelling.
    pub fn builder(spelling: Spelling) -> FlagsBuilder {
        let mut request = Request::default();
        request.options.spelling = spelling;
        request.words.push("infomap".into());
        FlagsBuilder(request)
    }

    /// The options for reading and clustering.
    pub fn options(&self) -> &Options {
        &self.0.options
    }

    /// Gives access to what flags cannot express, such as a starting map that is not in a file.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.0.options
    }

    /// The options that decide which rows the files of a map list.
    pub fn write_options(&self) -> WriteOptions {
        self.0.output.write_options
    }

    /// Runs `work` in a new rayon pool, with as many threads as `--num-threads` or the environment asks for and the
    /// system allows. Unlike rayon's global pool, this also works in a forked process.
    ///
    /// # Errors
    ///
    /// The errors of `work`, or [`InvalidOptions`](crate::ErrorKind::InvalidOptions) if no thread can be started.
    pub fn on_threads<T: Send>(&self, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        self.0.threads.install(work)
    }

    /// Does what the command would do with this network, on the threads of the current rayon pool. It clusters the
    /// network, writes the files that the flags ask for, and prints to `summary` unless the flags include `--silent`.
    ///
    /// Without an output folder, no map is written. The files are named `no-name`, unless `--out-name` is given.
    ///
    /// # Errors
    ///
    /// The errors of [`cluster_with`](crate::cluster_with), and
    /// [`OutputFailed`](crate::ErrorKind::OutputFailed) if a file cannot be written.
    pub fn cluster(&self, network: &Network, monitor: &Monitor, summary: &mut dyn Write) -> Result<Map> {
        let mut settings = self.0.clone();
        settings.output.destination.inputs = network.input_files(&settings.options);
        let listener = monitor.observer(settings.options.spelling);
        let mut run = || {
            let mut input = network.input(&settings.options)?;
            input.wants_fingerprints = settings.output.wants_fingerprints();
            let mut done = job::run(&settings, input, &listener)?;
            done.note_on_outdated_files().inspect(|note| listener.warn(Warning::of_run(note)));
            done.sum_up(&settings, &listener, summary).map(|()| done)
        };
        let done = run().map_err(|error| error.spelt(settings.options.spelling))?;
        let inputs = settings.output.destination.inputs;
        Ok(Map::new(done.study.run, done.found, done.findings, done.info, listener.into_warnings(), inputs))
    }
}

//! [`Flags`]: all the options of the command, for a program that does what the command does.

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;

use super::parameters::parameters;
use super::report::inspection::inspect;
use super::request::Request;
use super::settings::Settings;
use super::{job, parse};
use crate::api::{Map, Monitor, Network};
use crate::error::Result;
use crate::message::Spelling;
use crate::options::{OptionValue, Options};
use crate::output::WriteOptions;
use crate::run::{Input, Observer};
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
        let id = self.0.set(name, &value).map_err(|error| error.spelt(self.0.options.spelling))?;
        let flag = format!("--{}", id.flag_name());
        match value.as_bool() {
            Some(true) if id.is_switch => self.0.words.push(flag),
            Some(false) if id.is_switch => self.0.words.retain(|word| *word != flag),
            Some(answer) => self.0.words.push(format!("{flag}={}", if answer { "yes" } else { "no" })),
            None => self.0.words.push(format!("{flag}={value}")),
        }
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
        self.build_for([])
    }

    /// Does the same as [`build`](Self::build), and names the network files that [`Flags::inspect`] and
    /// [`Flags::cluster_files`] read.
    ///
    /// # Errors
    ///
    /// The errors of [`build`](Self::build).
    pub fn build_for(mut self, networks: impl IntoIterator<Item = PathBuf>) -> Result<Flags> {
        let networks = Vec::from_iter(networks);
        self.0.words.splice(1..1, networks.iter().map(|network| network.display().to_string()));
        let spelling = self.0.options.spelling;
        Settings::resolve_for(self.0, networks).map(Flags).map_err(|error| error.spelt(spelling))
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

    /// The declarations of all options, as `--print-json-parameters` prints them.
    pub fn declarations() -> String {
        parameters().to_string()
    }

    /// The arguments that say the same to the command, starting with any network files.
    pub fn arguments(&self) -> &[String] {
        &self.0.words[1..]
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
        let input = network.input(&settings.options).map_err(|error| error.spelt(settings.options.spelling))?;
        run(&settings, Input { wants_fingerprints: settings.output.wants_fingerprints(), ..input }, monitor, summary)
    }

    /// Does the same as [`cluster`](Self::cluster) with the files of [`FlagsBuilder::build_for`].
    ///
    /// # Errors
    ///
    /// The errors of [`cluster`](Self::cluster) and of [`Network::read`].
    pub fn cluster_files(&self, monitor: &Monitor, summary: &mut dyn Write) -> Result<Map> {
        run(&self.0, self.0.input(), monitor, summary)
    }

    /// Describes how the files of [`FlagsBuilder::build_for`] are read, in the lines that `infomap inspect` prints.
    /// Each line has a label, which is empty if it continues the line before it.
    ///
    /// # Errors
    ///
    /// The errors of [`Network::read`], and those of building the network.
    pub fn inspect(&self) -> Result<Vec<(&'static str, String)>> {
        inspect(&self.0).map_err(|error| error.spelt(self.0.options.spelling))
    }

    /// The name and the content of each file that the command would write for this map. A file is made only when the
    /// iterator reaches it, and fails as [`Map::write`] does.
    pub fn files(&self, map: &Map) -> impl Iterator<Item = Result<(String, Vec<u8>)>> {
        let output = &self.0.output;
        output.files(map.run()).into_iter().map(move |file| {
            let mut content = Vec::new();
            map.write_file(map.checked(file)?, &output.write_options, &mut content)?;
            Ok((format!("{}{}", output.name.display(), file.suffix()), content))
        })
    }
}

fn run(settings: &Settings, input: Input, monitor: &Monitor, summary: &mut dyn Write) -> Result<Map> {
    let listener = monitor.observer(settings.options.spelling);
    let done = job::run(settings, input, &listener).and_then(|mut done| {
        done.note_on_outdated_files().inspect(|note| listener.warn(Warning::of_run(note)));
        done.sum_up(settings, &listener, summary).map(|()| done)
    });
    let done = done.map_err(|error| error.spelt(settings.options.spelling))?;
    let inputs = settings.output.destination.inputs.clone();
    Ok(Map::new(done.study.run, done.found, done.findings, done.info, listener.into_warnings(), inputs))
}

//! [`Flags`]: the command's flags, for a program that brings its own network.

use std::ffi::OsString;
use std::io::Write;

use clap::error::ErrorKind;

use super::compat::aliases::Dialect;
use super::settings::Settings;
use super::{args, job};
use crate::api::{Map, Monitor, Network};
use crate::error::{Error, Result};
use crate::output::WriteOptions;
use crate::run::Options;

const ONLY_IN_A_SHELL: &str = "--help, --version, --man and --completion work only for the command itself";

/// The flags of the `infomap` command, for a program that takes them from its user.
///
/// ```
/// let flags = infomap::Flags::parse(["-2", "--markov-time", "0.5"])?;
/// assert_eq!(flags.options().markov_time, Some(0.5));
/// # Ok::<(), infomap::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Flags(Settings);

impl Flags {
    /// Reads the command's arguments, less the program's name and the networks. The output folder is optional.
    ///
    /// # Errors
    ///
    /// [`Error::Options`], with the command's message.
    pub fn parse(words: impl IntoIterator<Item = impl Into<OsString>>) -> Result<Self> {
        let mut line = vec![OsString::from("infomap")];
        line.extend(words.into_iter().map(Into::into));
        let args = args::parse(&line, Dialect::Current).map_err(problem)?;
        let about = &args.about;
        if about.help || about.short_help > 0 || about.man || about.completion.is_some() {
            return Err(Error::Options(ONLY_IN_A_SHELL.into()));
        }
        Settings::resolve_without_network(args, &line).map(Self)
    }

    /// What the flags say of reading and clustering.
    pub fn options(&self) -> &Options {
        &self.0.options
    }

    /// For what flags cannot say, such as a starting map that is not in a file.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.0.options
    }

    /// What the flags say of the rows in files.
    pub fn write_options(&self) -> WriteOptions {
        self.0.output.write_options
    }

    /// Does `work` in a new rayon pool, of the size that `--num-threads` or the environment asks for, if it can be had.
    /// Unlike rayon's global pool, this works after a `fork`.
    ///
    /// # Errors
    ///
    /// Those of `work`, or [`Error::Options`] if no thread can be started.
    pub fn on_threads<T: Send>(&self, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        self.0.threads.install(work)
    }

    /// Does what the command would do with this network, on the threads of the current rayon pool: clusters it,
    /// writes the files that the flags ask for, and unless they say `--silent` writes to `summary`.
    /// Without an output folder, no map is written. Files are named `no-name`, unless `--out-name` is given.
    ///
    /// # Errors
    ///
    /// As for [`cluster_with`](crate::cluster_with), and [`Error::Output`] if a file cannot be written.
    pub fn cluster(&self, network: &Network, monitor: &Monitor, summary: &mut dyn Write) -> Result<Map> {
        let mut settings = self.0.clone();
        settings.options.keep_link_order = true;
        settings.output.destination.inputs.extend_from_slice(network.files());
        let mut input = network.input(&settings.options)?;
        input.wants_fingerprints = settings.output.shard.is_some();
        let listener = monitor.observer();
        let mut done = job::run(&settings, input, &listener)?;
        done.sum_up(&settings, summary)?;
        Ok(Map::new(done.run, done.found, done.findings, done.info, listener.into_warnings()))
    }
}

/// Clap's message, without its advice on usage, which is for a shell.
fn problem(error: clap::Error) -> Error {
    if error.kind() == ErrorKind::DisplayVersion {
        return Error::Options(ONLY_IN_A_SHELL.into());
    }
    let text = error.to_string();
    let is_advice = |line: &&str| line.starts_with("Usage:") || line.starts_with("For more information");
    let lines = text.trim_start_matches("error: ").lines().take_while(|line| !is_advice(line)).map(str::trim);
    let lines: Vec<&str> = lines.filter(|line| !line.is_empty() && !line.starts_with("tip: to pass")).collect();
    Error::Options(lines.join("\n"))
}

//! The compiled part of the R package. Each function copies its arguments out of R and starts a [`Job`], which
//! `R/jobs.R` then waits for. The R code has already given the arguments their types.

mod job;
mod request;
mod results;
mod source;
mod values;

use std::path::PathBuf;

use extendr_api::prelude::*;
use infomap::{ErrorKind, Format, Map, Partition, Table};

use job::Job;
use request::{Request, Settings};
use values::{Value, field};

#[extendr]
fn start_run(request: List) -> Result<ExternalPtr<Job>, Error> {
    let Request { input, settings } = Request::of(&request)?;
    Job::start(settings, move |flags, monitor| {
        let mut summary = Vec::new();
        let map = flags.cluster(&input.read(flags.options(), monitor)?, monitor, &mut summary)?;
        Ok(results::of_run(&map, &summary))
    })
}

#[extendr]
fn start_scan(request: List, option: String, values: Vec<f64>) -> Result<ExternalPtr<Job>, Error> {
    let Request { input, settings } = Request::of(&request)?;
    Job::start(settings.clone(), move |flags, monitor| {
        let point = |&value: &f64| Ok((value, settings.flags(Some((&option, value)))?.options().clone()));
        let points = values.iter().map(point).collect::<Result<Vec<_>, infomap::Error>>()?;
        let network = input.read(flags.options(), monitor)?;
        results::of_scan(&infomap::scan(&network, &option.replace('_', "-"), &points, monitor)?)
    })
}

enum Compared {
    Stored(String, Vec<u8>),
    Table(Table),
    File(String),
}

/// Each of the `maps` is a stored map under its title, a table of groups, or the path of a file. A negative `level`
/// means the bottom.
#[extendr]
fn start_comparison(maps: List, level: i32, settings: List) -> Result<ExternalPtr<Job>, Error> {
    let copied = |(title, map): (&str, Robj)| match map.as_raw_slice() {
        Some(stored) => Ok(Compared::Stored(title.into(), stored.into())),
        None if map.is_list() => source::table_of_columns(&map.try_into()?).map(Compared::Table),
        None => String::try_from(map).map(Compared::File),
    };
    let maps = maps.iter().map(copied).collect::<Result<Vec<_>, _>>()?;
    Job::start(Settings::of(&settings)?, move |flags, _| {
        let partition = |map: &Compared| match map {
            Compared::Stored(title, stored) => Ok(Map::from_bytes(stored)?.partition(title)),
            Compared::Table(table) => table.partition(),
            Compared::File(path) => Partition::read(path),
        };
        let partitions = maps.iter().map(|map| Ok(partition(map)?.matched_by(flags.options().match_nodes)));
        let partitions = partitions.collect::<Result<Vec<_>, infomap::Error>>()?;
        results::of_comparison(&infomap::compare(&partitions, usize::try_from(level).ok())?)
    })
}

/// Writes a stored map to the file at `path`, or returns the text if there is no path.
#[extendr]
fn start_writing(
    map: List,
    format: String,
    path: Option<String>,
    states: bool,
    level: i32,
) -> Result<ExternalPtr<Job>, Error> {
    let stored = field::<Raw>(&map, "bytes")?.as_slice().to_vec();
    Job::start(Settings::of(&field(&map, "settings")?)?, move |flags, _| {
        let problem = format!("{format:?} is not a format; ?write_infomap lists them");
        let format = Format::named(&format).ok_or_else(|| infomap::Error::new(ErrorKind::InvalidOptions, problem))?;
        let (map, mut options, mut text) = (Map::from_bytes(&stored)?, flags.write_options(), Vec::new());
        (options.state_level, options.clu_level) = (states, usize::try_from(level).ok());
        match path {
            Some(path) => map.save(format, &options, path)?,
            None => map.write(format, &options, &mut text)?,
        }
        Ok(Value::text_of(&text))
    })
}

#[extendr]
fn start_saving_page(html: String, path: String, inputs: Vec<String>) -> Result<ExternalPtr<Job>, Error> {
    let inputs: Vec<PathBuf> = inputs.into_iter().map(PathBuf::from).collect();
    Job::start(Settings::default(), move |_, _| {
        infomap::save_report(html.as_bytes(), path, &inputs).map(|()| Value::Null)
    })
}

#[extendr]
fn next_message(job: ExternalPtr<Job>) -> Result<Robj, Error> {
    Ok(job.try_addr()?.next_message().into())
}

#[extendr]
fn cancel_job(job: ExternalPtr<Job>) -> Result<(), Error> {
    job.try_addr().map(Job::cancel)
}

extendr_module! {
    mod infomaprs;
    fn start_run;
    fn start_scan;
    fn start_comparison;
    fn start_writing;
    fn start_saving_page;
    fn next_message;
    fn cancel_job;
}

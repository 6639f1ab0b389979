//! Comparisons and scans. Each is returned to Python as a list of rows and a [`Page`].

use std::path::PathBuf;

use infomap::{Options, Partition};
use pyo3::prelude::*;

use crate::background::in_background;
use crate::errors::warn;
use crate::flags::Flags;
use crate::map::Map;
use crate::table::Table;

type PairRow = (String, String, f64, f64, f64, usize);
type ScanRow = (f64, f64, f64, usize, f64, Option<f64>);
/// The rows of a scan, their gains on held-out links, the page, and any consensus.
pub type Scanned<M> = (Vec<ScanRow>, Vec<Option<f64>>, Page, Option<M>);
/// An HTML page, and the files that were read to make it.
type Page = (String, Vec<PathBuf>);

#[derive(FromPyObject)]
pub enum Compared<'py> {
    Titled(String, Bound<'py, Map>),
    Table(Bound<'py, Table>),
    File(PathBuf),
}

enum Source {
    Titled(String, infomap::Map),
    Table(infomap::Table),
    File(PathBuf),
}

#[pyfunction]
pub fn compare(py: Python, flags: &Flags, maps: Vec<Compared>, level: i64) -> PyResult<(Vec<PairRow>, Page)> {
    let source = |map| match map {
        Compared::Titled(title, map) => Source::Titled(title, map.get().inner().clone()),
        Compared::Table(table) => Source::Table(table.get().0.clone()),
        Compared::File(path) => Source::File(path),
    };
    let sources: Vec<Source> = maps.into_iter().map(source).collect();
    let (rows, page, warnings) = in_background(py, &flags.flags, move |flags, _| {
        let partition = |source: &Source| match source {
            Source::Titled(title, map) => Ok(map.partition(title)),
            Source::Table(table) => table.partition(),
            Source::File(path) => Partition::read(path),
        };
        let partitions = sources.iter().map(|source| Ok(partition(source)?.matched_by(flags.options().match_nodes)));
        let partitions = partitions.collect::<Result<Vec<_>, infomap::Error>>()?;
        let comparison = infomap::compare(&partitions, usize::try_from(level).ok())?;
        let mut page = Vec::new();
        comparison.write_html(&mut page)?;
        let rows = comparison
            .pairs()
            .iter()
            .cloned()
            .map(|pair| (pair.a, pair.b, pair.ami, pair.nmi, pair.distance, pair.unmatched));
        let page = (String::from_utf8_lossy(&page).into(), comparison.input_files().to_vec());
        Ok((rows.collect(), page, comparison.warnings().to_vec()))
    })?;
    warnings.iter().try_for_each(|warning| warn(py, warning))?;
    Ok((rows, page))
}

pub fn scan(
    network: &infomap::Network,
    option: &str,
    points: &[(f64, Options)],
    monitor: &infomap::Monitor,
) -> Result<Scanned<infomap::Map>, infomap::Error> {
    let scan = infomap::scan(network, option, points, monitor)?;
    let mut page = Vec::new();
    scan.write_html("Scan", &mut page)?;
    let rows = scan.rows().iter().map(|row| {
        (
            row.value,
            row.codelength,
            row.one_level_codelength,
            row.top_modules,
            row.module_perplexity,
            row.distance_to_previous,
        )
    });
    let gains = scan.rows().iter().map(|row| row.held_out_gain);
    let page = (String::from_utf8_lossy(&page).into(), scan.input_files().to_vec());
    Ok((rows.collect(), gains.collect(), page, scan.consensus().cloned()))
}

#[pyfunction]
pub fn save_page(py: Python, flags: &Flags, page: Page, path: PathBuf) -> PyResult<()> {
    let (html, inputs) = page;
    in_background(py, &flags.flags, move |_, _| infomap::save_report(html.as_bytes(), path, &inputs))
}

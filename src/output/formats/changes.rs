//! `_changes.csv`: the nodes that an update has added, removed or moved.

use std::io::{self, Write};

use super::csv::text_cell;
use crate::map::Change;
use crate::output::{Report, joined};

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let network = &report.flow.network;
    let is_used = [network.has_layers(), network.sides().is_some(), network.has_given_states()];
    let further = |cells: [String; 3]| {
        String::from_iter(cells.iter().zip(is_used).filter(|it| it.1).map(|it| format!(",{}", it.0)))
    };
    writeln!(out, "name,change,from,to{}", further(["layer", "side", "state_id"].map(String::from)))?;
    for Change { name, kind, from, to, layer, side, state } in report.map.changes.iter().flat_map(|it| &it.nodes) {
        let [from, to] = [from, to].map(|path| joined(path.iter().copied(), ":"));
        let cells = [layer.as_deref().map(text_cell), side.as_deref().map(text_cell), state.map(|id| id.to_string())];
        writeln!(
            out,
            "{},{},{from},{to}{}",
            text_cell(name),
            kind.name(),
            further(cells.map(Option::unwrap_or_default))
        )?;
    }
    Ok(())
}

//! Gives the benchmarks, fuzz targets and property tests access to single stages. This is not a stable interface.

use std::io::Cursor;
use std::sync::Arc;

use crate::cancellation::Cancellation;
use crate::codelength::Objective;
use crate::diagnostics::Diagnostics;
use crate::error::Result;
use crate::flow::{FlowGraph, FlowOptions};
use crate::input::{Bytes, Opened, SheetChoice, read_groups, read_network};
use crate::map::Map;
use crate::network::{AssemblyOptions, Network, assemble};
use crate::options::{FlowModel, InputFormat, Options, option};
use crate::run::StartOptions;
use crate::search::{SearchOptions, search};

#[cfg(test)]
mod tests;

pub struct Parsed(pub(crate) Arc<Network>);
pub struct Flow(pub(crate) FlowGraph);

pub fn parse(bytes: &[u8]) -> Result<Parsed> {
    parse_as(bytes, &Options::default())
}

fn opened(bytes: &[u8]) -> Result<Opened> {
    let sheet = SheetChoice { wanted: None, option: option::sheet, taken: None };
    Opened::of_bytes("input", Bytes::new(Cursor::new(bytes.to_vec())), None, sheet)
}

fn parse_as(bytes: &[u8], options: &Options) -> Result<Parsed> {
    let mut diagnostics = Diagnostics::default();
    let contents = read_network(&mut opened(bytes)?, options, &Cancellation::default(), &mut diagnostics)?;
    let options = Options { max_expansion: Some(1_000_000), multilayer_relax_limit_up: Some(5), ..Options::default() };
    let options = AssemblyOptions { keep_link_order: true, ..options.for_assembly() };
    assemble(vec![contents.raw], None, &options, &mut diagnostics).map(|network| Parsed(network.into()))
}

impl Parsed {
    pub fn directed_flow(&self) -> Result<Flow> {
        FlowGraph::new(self.0.clone(), &FlowOptions { model: Some(FlowModel::Directed), ..FlowOptions::default() })
            .map(Flow)
    }
}

impl Flow {
    fn codelength(&self, options: &SearchOptions) -> f64 {
        let objective = Objective::default();
        let outcome = search(&self.0, &objective, options, |_, _| ()).expect("nothing interrupts the search");
        Map::new(&self.0, &objective, &outcome.tree, None).codelength
    }

    pub fn search(&self) -> f64 {
        self.codelength(&SearchOptions::default())
    }

    /// Runs a search that consists of only one level of node moves.
    pub fn move_nodes(&self) -> f64 {
        let options =
            Options { two_level: true, core_level_limit: Some(1), tune_iteration_limit: Some(1), ..Options::default() };
        self.codelength(&options.for_search())
    }
}

/// Reads arbitrary bytes as a network, and clusters it if it is small. The two further bytes select the options.
pub fn exercise_network(bytes: &[u8], [format, flags]: [u8; 2]) {
    use InputFormat::*;
    let formats = [
        Multilayer,
        Memory,
        Bipartite,
        Paths,
        LinkList,
        Matrix,
        MatrixMarket,
        AdjacencyList,
        Sif,
        Lgl,
        Graphml,
        Gexf,
        Gml,
        NodeLink,
        Metis,
        Vectors,
    ];
    let is_set = |bit: u8| flags >> bit & 1 == 1;
    let mut options = Options {
        input_format: formats.get(usize::from(format % 32)).copied(),
        header: [None, None, Some(true), Some(false)][usize::from(format / 64)],
        comment: is_set(0).then(String::new),
        quotes: is_set(1).then_some(false),
        node_names: is_set(4),
        weight_threshold: is_set(5).then_some(0.5),
        skip_missing: is_set(6),
        ..Options::default()
    };
    if is_set(2) {
        options.set("columns", "time=1,weight=4").expect("the roles are valid");
    }
    if is_set(3) {
        options.set("time_window", if is_set(4) { "1mo" } else { "60s" }).expect("the length is valid");
    }
    let Ok(Parsed(network)) = parse_as(bytes, &options) else { return };
    let model = is_set(7).then_some(FlowModel::Directed);
    if network.state_count() < 200
        && let Ok(flow) = FlowGraph::new(network, &FlowOptions { model, ..FlowOptions::default() })
    {
        assert!(Flow(flow).search().is_finite());
    }
}

/// Reads any bytes as a starting map and as metadata for a small multilayer network.
pub fn exercise_map(bytes: &[u8], choice: u8) {
    let parsed = parse(b"*Intra\n1 1 2\n1 2 3\n2 3 4\n2 4 1\n").expect("the network is valid");
    let flow = parsed.directed_flow().expect("the network has a flow");
    let Ok(rows) = opened(bytes).and_then(read_groups) else {
        return;
    };
    let _ = rows.categories(&flow.0, &mut Diagnostics::default());
    let options =
        StartOptions { two_level: choice & 1 == 1, assign_to_neighbours: choice & 2 == 2, ..StartOptions::default() };
    if let Ok(tree) = rows.tree(&flow.0, options, &mut Diagnostics::default()) {
        let given = Map::new(&flow.0, &Objective::default(), &tree, None).codelength;
        assert!(flow.codelength(&SearchOptions { start: Some(tree), ..SearchOptions::default() }) <= given + 1e-9);
    }
}

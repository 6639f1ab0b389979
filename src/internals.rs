//! Single stages for the benchmarks, fuzz targets and property tests. Not a stable interface.

use std::io::Cursor;
use std::sync::Arc;

use crate::error::Result;
use crate::flow::{FlowGraph, FlowOptions, Model};
use crate::input::{Assignments, Blocks, Format, ReadOptions, StartOptions, read_network};
use crate::map::{Map, Objective};
use crate::network::{AssemblyOptions, LayerOptions, Network, Remarks, assemble};
use crate::search::{Depth, Limits, SearchOptions, search};

#[cfg(test)]
mod tests;

pub struct Parsed(pub(crate) Arc<Network>);
pub struct Flow(pub(crate) FlowGraph);

pub fn parse(bytes: &[u8]) -> Result<Parsed> {
    parse_as(bytes, None)
}

fn blocks_of(bytes: &[u8]) -> Result<Blocks> {
    Blocks::new("input".into(), Box::new(Cursor::new(bytes.to_vec())), 0, None)
}

fn parse_as(bytes: &[u8], format: Option<Format>) -> Result<Parsed> {
    let mut remarks = Remarks::default();
    let contents =
        read_network(&mut blocks_of(bytes)?, &ReadOptions { format, ..ReadOptions::default() }, &mut remarks)?;
    let layers = LayerOptions { max_expansion: 1_000_000, ..LayerOptions::default() };
    let options = AssemblyOptions { keep_link_order: true, layers, ..AssemblyOptions::default() };
    assemble(vec![contents.draft], &options, &mut remarks).map(|network| Parsed(network.into()))
}

impl Parsed {
    pub fn directed_flow(&self) -> Result<Flow> {
        FlowGraph::new(self.0.clone(), &FlowOptions { model: Some(Model::Directed), ..FlowOptions::default() })
            .map(Flow)
    }
}

impl Flow {
    fn codelength(&self, options: &SearchOptions) -> f64 {
        let objective = Objective::default();
        let outcome = search(&self.0, &objective, options, |_, _| ()).expect("nothing interrupts the search");
        Map::new(&self.0, &objective, &outcome.tree).codelength
    }

    pub fn search(&self) -> f64 {
        self.codelength(&SearchOptions::default())
    }

    /// A search that is nothing but one level of node moves.
    pub fn move_nodes(&self) -> f64 {
        let limits = Limits { levels: 1, iterations: 1, ..Limits::default() };
        self.codelength(&SearchOptions { depth: Depth::TwoLevel, limits, ..SearchOptions::default() })
    }
}

/// Reads any bytes as a network, in the format that `choice` picks, and clusters it if it is small.
pub fn exercise_network(bytes: &[u8], choice: u8) {
    let formats = [Format::Multilayer, Format::Memory, Format::Bipartite, Format::Paths];
    let Ok(Parsed(network)) = parse_as(bytes, formats.get(usize::from(choice % 8)).copied()) else { return };
    let model = [None, Some(Model::Directed)][usize::from(choice / 8 % 2)];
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
    let Ok(rows) = blocks_of(bytes).and_then(|mut blocks| Assignments::read(&blocks.next_block()?)) else {
        return;
    };
    let _ = rows.categories(&parsed.0, &mut Remarks::default());
    let options = StartOptions { two_level: choice & 1 == 1, assign_to_neighbours: choice & 2 == 2 };
    if let Ok(tree) = rows.tree(&parsed.0, options, &mut Remarks::default()) {
        let given = Map::new(&flow.0, &Objective::default(), &tree).codelength;
        assert!(flow.codelength(&SearchOptions { start: Some(tree), ..SearchOptions::default() }) <= given + 1e-9);
    }
}

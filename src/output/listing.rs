//! [`Listing`]: the rows of a map, either physical nodes or states, in the order in which every map format writes them.

use std::borrow::Cow;
use std::io::{self, Write};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::number::SixDigits;
use super::{Report, RunInfo, VERSION};
use crate::csr::Csr;
use crate::map::{Leaf, Map};
use crate::network::Network;
use crate::options::FlowModel;
use crate::prefetch::prefetch;
use crate::raw::LayerIds;
use crate::syntax::{LAYER_IS_CALLED, LAYER_STANDS_FOR, OVERLAP_COMMENT, STARTS_SIDE, on_one_line};

/// A module is named after this many of its largest nodes.
pub const NAMES_IN_LABEL: usize = 3;
const ROWS_PER_TASK: usize = 2048;
/// The rows are formatted in waves, so that the text of a whole file is never in memory.
const TASKS_PER_THREAD_AND_WAVE: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Level {
    /// A row for each physical node in each module that holds it.
    Physical,
    State,
    /// A row for each node in its home module, in a map to which overlap was added.
    Partition,
}

pub struct Listing<'a> {
    pub report: &'a Report<'a>,
    pub network: &'a Network,
    pub map: &'a Map,
    pub level: Level,
    pub leaves: &'a Csr<Leaf>,
    pub hides_features: bool,
}

pub struct Entry<'a> {
    pub module: usize,
    /// The module's path, with a separator after each rank.
    pub prefix: &'a str,
    /// The position of the leaf in its module, counted from 1.
    pub rank: usize,
    pub leaf: Leaf,
}

/// Calls `row` for each of the `leaves` of a map, in parallel, and writes the results in order. `prepare` sees each
/// leaf a little earlier, so that it can prefetch what `row` will read.
pub fn write_entries(
    map: &Map,
    leaves: &Csr<Leaf>,
    separator: char,
    out: &mut dyn Write,
    prepare: impl Fn(&Leaf) + Sync,
    row: impl Fn(&mut Vec<u8>, Entry) -> io::Result<()> + Sync,
) -> io::Result<()> {
    let all = leaves.items();
    // A task may begin in the middle of a module, so that a giant module is shared among the threads too.
    let format = |&first: &usize| {
        let (mut text, mut start, end) = (Vec::new(), first, all.len().min(first + ROWS_PER_TASK));
        all[start..end].iter().for_each(&prepare);
        while start < end {
            let module = leaves.row_of(start);
            let (span, prefix) = (leaves.span(module), prefix(map, module, separator));
            for (&leaf, rank) in all[start..span.end.min(end)].iter().zip(start - span.start + 1..) {
                row(&mut text, Entry { module, prefix: &prefix, rank, leaf })?;
            }
            start = span.end;
        }
        Ok(text)
    };
    let firsts: Vec<usize> = (0..all.len()).step_by(ROWS_PER_TASK).collect();
    let mut write = |texts: Vec<io::Result<Vec<u8>>>| texts.into_iter().try_for_each(|text| out.write_all(&text?));
    let mut texts = Vec::new();
    for wave in firsts.chunks(TASKS_PER_THREAD_AND_WAVE * rayon::current_num_threads()) {
        // Other threads format this wave while this one writes the wave before it.
        let earlier = std::mem::take(&mut texts);
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| texts = wave.par_iter().map(format).collect());
            write(earlier)
        })?;
    }
    write(texts)
}

pub fn prefix(map: &Map, module: usize, separator: char) -> String {
    map.path(module).iter().map(|rank| format!("{rank}{separator}")).collect()
}

/// Writes the two lines that start every text file: the version, and the command line.
pub fn write_origin(run: &RunInfo, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "# v{VERSION}\n# {}", on_one_line(&format!("{} {}", run.program, run.arguments)))
}

/// Scripts find these values by line number, so no line may be added or moved.
pub fn write_map_header(run: &RunInfo, map: &Map, model: FlowModel, out: &mut dyn Write) -> io::Result<()> {
    write_origin(run, out)?;
    writeln!(out, "# started at {}\n# completed in {} s{}", run.started, SixDigits(run.seconds), run.remark())?;
    writeln!(out, "# partitioned into {} levels with {} top modules", map.levels(), map.top_modules())?;
    writeln!(out, "# codelength {} bits", SixDigits(map.codelength))?;
    writeln!(out, "# relative codelength savings {}%", SixDigits(100.0 * map.penalized_savings()))?;
    writeln!(out, "# flow model {}", model.name())
}

impl<'a> Listing<'a> {
    pub fn new(report: &'a Report<'a>, level: Level) -> Self {
        let map = if level == Level::Physical { report.map } else { report.map.partition() };
        let leaves = if level == Level::State { &map.states } else { map.nodes() };
        let hides_features = report.options.hide_bipartite_nodes;
        Self { report, network: &report.flow.network, map, level, leaves, hides_features }
    }

    pub fn node(&self, leaf: Leaf) -> usize {
        if self.level == Level::State { self.network.node_of(leaf.index as usize) } else { leaf.index as usize }
    }

    pub fn node_id(&self, leaf: Leaf) -> u64 {
        self.network.nodes.ids[self.node(leaf)]
    }

    pub fn state_id(&self, leaf: Leaf) -> Option<u64> {
        (self.level == Level::State).then(|| self.network.state_identities().ids[leaf.index as usize])
    }

    pub fn layer_id(&self, leaf: Leaf) -> Option<u64> {
        self.network.layer_of(leaf.index as usize).filter(|_| self.level == Level::State)
    }

    pub fn has_layers(&self) -> bool {
        self.level == Level::State && self.network.has_layers()
    }

    /// The node's name, or the history of a state that was built from paths.
    pub fn name(&self, leaf: Leaf) -> Cow<'a, str> {
        let index = leaf.index as usize;
        if self.level == Level::State { self.network.state_label(index) } else { self.network.nodes.label(index) }
    }

    /// Does the same as [`Self::name`], but gives a node the name that the input has for it.
    pub fn key(&self, leaf: Leaf) -> Cow<'a, str> {
        let has_history = self.level == Level::State && self.network.has_histories();
        if has_history { self.name(leaf) } else { self.network.key_of(self.node(leaf)) }
    }

    pub fn is_shown(&self, leaf: Leaf) -> bool {
        !(self.hides_features && self.network.is_feature(self.node(leaf)))
    }

    /// Calls `visit` with each module below the root, and with the physical nodes that are shown in it or in its
    /// submodules, in order of decreasing flow. The modules come level by level.
    pub fn for_each_module(&self, mut visit: impl FnMut(usize, &[Leaf])) {
        let (map, mut members) = (self.map, Vec::new());
        for level in 1..map.levels() {
            let (numbers, nodes_in) = (map.positions_at(level), map.nodes_at(level));
            for module in (0..numbers.len()).filter(|&module| map.depth[module] as usize == level) {
                members.clear();
                members.extend(nodes_in.row(numbers[module] as usize - 1).iter().filter(|&&leaf| self.is_shown(leaf)));
                visit(module, &members);
            }
        }
    }

    pub fn write_header(&self, out: &mut dyn Write) -> io::Result<()> {
        write_map_header(self.report.run, self.map, self.report.flow.model, out)?;
        if self.network.states.is_some() {
            writeln!(out, "# higher order\n# {} level", if self.level == Level::State { "state" } else { "physical" })?;
        }
        if self.map.has_added_overlap() {
            writeln!(out, "{OVERLAP_COMMENT}\n# the codelength is that of the partition, without the overlap")?;
        }
        Ok(())
    }

    /// Writes the comments without which the rows could not be matched with another network: the names of the layers,
    /// and the sides if the names do not tell them apart.
    pub fn write_legend(&self, out: &mut dyn Write) -> io::Result<()> {
        let Network { naming, nodes, .. } = self.network;
        let verb = if naming.layers.ids == LayerIds::Given { LAYER_IS_CALLED } else { LAYER_STANDS_FOR };
        for (id, name) in naming.layers.by_id.iter().filter(|_| self.has_layers()) {
            writeln!(out, "# layer {id} {verb} \"{}\"", on_one_line(name))?;
        }
        let Some(sides) = naming.sides.as_ref().filter(|_| naming.numbered_by_name) else { return Ok(()) };
        let mut seen = FxHashSet::default();
        if !(0..nodes.ids.len()).all(|node| seen.insert(self.network.key_of(node))) {
            for run in nodes.ids.chunk_by(|&a, &b| sides.of(a) == sides.of(b)) {
                writeln!(out, "# id {} {STARTS_SIDE} \"{}\"", run[0], on_one_line(sides.heading_of(run[0])))?;
            }
        }
        Ok(())
    }

    /// Calls `row` for each leaf that is shown, and writes the results in order. The rows are formatted in parallel.
    pub fn write_rows(
        &self,
        separator: char,
        out: &mut dyn Write,
        row: impl Fn(&mut Vec<u8>, Entry) -> io::Result<()> + Sync,
    ) -> io::Result<()> {
        let prepare = |leaf: &Leaf| {
            if self.level != Level::State {
                prefetch(&self.network.nodes.ids[leaf.index as usize]);
            }
        };
        let shown_row =
            |text: &mut Vec<u8>, entry: Entry| if self.is_shown(entry.leaf) { row(text, entry) } else { Ok(()) };
        write_entries(self.map, self.leaves, separator, out, prepare, shown_row)
    }
}

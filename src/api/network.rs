//! [`Network`]: the nodes and links that a program has added or read, before any option is applied to them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde_json::Value;

use super::monitor::Monitor;
use super::table::Table;
use crate::diagnostics::Diagnostics;
use crate::error::{Error, Result};
use crate::input::{Contents, Opened, full_path, read_network, read_node_table};
use crate::links::Row;
use crate::message::{Message, OptionId, message};
use crate::options::Options;
use crate::raw::RawNetwork;
use crate::run::{Input, Source};

/// A network that is read from files or built link by link. Ids can be any numbers, and need not be consecutive.
///
/// A network holds one of three things: ordinary links, links in and between layers, or paths. Ordinary links join
/// states if [`add_state`](Self::add_state) has declared any. Adding to a network never fails, and
/// [`cluster`](crate::cluster) reports any problem with it.
#[derive(Clone, Debug, Default)]
pub struct Network {
    contents: Contents,
    /// The names given by [`Self::set_name`]. They replace the declared names, but do not add nodes.
    names: BTreeMap<u64, String>,
    further_layers: Vec<Network>,
    node_table: Option<Table>,
    files: Vec<PathBuf>,
    /// The options that files and tables were read with, among those that matter only for reading.
    read_with: Vec<(OptionId, Value)>,
    diagnostics: Diagnostics,
    /// The first declaration that contradicted an earlier one.
    fault: Option<Message>,
}

impl Network {
    /// An empty network.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether the network has no node, state, link or path.
    pub fn is_empty(&self) -> bool {
        self.contents.raw.is_empty() && self.further_layers.iter().all(Self::is_empty)
    }

    /// Adds the content of a file in any of the command's formats, on the threads of the current rayon pool. The path
    /// `-` means standard input. Nodes that the file knows only by name are matched by name to those already in the
    /// network.
    ///
    /// Only the options that describe the file are used here: `input_format`, `sheet`, `encoding`, `separator`,
    /// `header`, `comment`, `quotes`, `columns`, `time_window`, `max_gap`, `time_format`, `node_names`, `split`,
    /// `decimal_mark`, `weighted_paths` and `match_nodes`. In addition, `skip_missing` allows missing weights, and
    /// `weight_threshold`, `knn` and `density` allow negative ones. The cells of a matrix that are below the threshold
    /// are dropped at once.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is malformed, or contradicts the network. The network is then unchanged.
    pub fn read(&mut self, path: impl AsRef<Path>, options: &Options) -> Result<()> {
        self.read_with(path, options, &Monitor::default())
    }

    /// Does the same as [`read`](Self::read), with a [`Monitor`] that can cancel it.
    ///
    /// # Errors
    ///
    /// The errors of [`read`](Self::read), and [`Cancelled`](crate::ErrorKind::Cancelled).
    pub fn read_with(&mut self, path: impl AsRef<Path>, options: &Options, monitor: &Monitor) -> Result<()> {
        self.add_contents(|| Opened::new(path.as_ref(), options), false, options, monitor)?;
        self.files.push(full_path(path.as_ref()));
        Ok(())
    }

    /// Does the same as [`read_with`](Self::read_with) for a table in memory.
    ///
    /// # Errors
    ///
    /// The errors of [`read_with`](Self::read_with).
    pub fn read_table(&mut self, table: &Table, options: &Options, monitor: &Monitor) -> Result<()> {
        self.add_contents(|| Ok(table.open()), table.counts_from_zero, options, monitor)
    }

    /// Gives the nodes their names and attributes, as the option `node_table` does with a file. The table is read by
    /// each run, and `None` removes it.
    pub fn set_node_table(&mut self, table: Option<Table>) {
        self.node_table = table;
    }

    fn add_contents(
        &mut self,
        open: impl FnOnce() -> Result<Opened>,
        from_zero: bool,
        options: &Options,
        monitor: &Monitor,
    ) -> Result<()> {
        let added = options.check().and_then(|()| self.read_opened(open()?, from_zero, options, monitor));
        added.map_err(|error| error.spelt(options.spelling))
    }

    fn read_opened(&mut self, mut opened: Opened, from_zero: bool, options: &Options, monitor: &Monitor) -> Result<()> {
        let mut diagnostics = self.diagnostics.clone();
        let Contents { mut raw, start, metadata } =
            read_network(&mut opened, options, monitor.cancellation(), &mut diagnostics)?;
        if from_zero && raw.numbered_by_row {
            raw.renumber_nodes(|id| id - 1, raw.sides.as_ref().and_then(|sides| Some(sides.start()? - 1)));
        }
        let own = &mut self.contents;
        if own.raw.is_empty() {
            raw.chosen_ids = std::mem::take(&mut own.raw.chosen_ids);
            raw.first_feature = raw.first_feature.or(own.raw.first_feature);
            raw.directed_by_default |= own.raw.directed_by_default;
        } else {
            raw = named(&own.raw, &self.names).joined(raw, options.match_nodes)?;
        }
        *own = Contents { raw, start: own.start.take().or(start), metadata: own.metadata.take().or(metadata) };
        self.diagnostics = diagnostics;
        self.read_with.extend(options.only_for_reading());
        Ok(())
    }

    /// Declares a node, and gives it a name unless `name` is empty. Nodes that have links need not be declared.
    pub fn add_node(&mut self, id: u64, name: &str) {
        let declared = self.contents.raw.nodes.declare(id, name, None);
        self.note(declared);
    }

    /// Names or renames a node, without adding it to the network.
    pub fn set_name(&mut self, id: u64, name: &str) {
        self.names.insert(id, name.into());
    }

    /// Declares a node, and gives it a weight, for `to_nodes` and `use_node_weights_as_flow`.
    pub fn set_node_weight(&mut self, id: u64, weight: f64) {
        let nodes = &mut self.contents.raw.nodes;
        let (index, _) = nodes.ids.insert_full(id);
        nodes.set_weight(index, weight);
    }

    /// Declares a state of a physical node.
    pub fn add_state(&mut self, state: u64, node: u64) {
        self.add_named_state(state, node, "");
    }

    /// Does the same as [`add_state`](Self::add_state), and gives the state a name of its own.
    pub fn add_named_state(&mut self, state: u64, node: u64, name: &str) {
        let declared = self.contents.raw.declare_state(state, node, name, None);
        self.note(declared);
    }

    /// Adds a link. The weights of repeated links add up.
    #[inline]
    pub fn add_link(&mut self, source: u64, target: u64, weight: f64) {
        let row = Row { ids: [source, target], weight };
        match self.contents.raw.links.last_mut() {
            Some(chunk) => chunk.push(row),
            None => self.contents.raw.links.push([row].into_iter().collect()),
        }
    }

    /// Removes the links of [`add_link`](Self::add_link) for whose source and target `should_remove` returns true, and
    /// returns their number. Their nodes stay in the network.
    pub fn remove_links(&mut self, mut should_remove: impl FnMut(u64, u64) -> bool) -> usize {
        let raw = &mut self.contents.raw;
        let mut removed = Vec::new();
        for chunk in &mut raw.links {
            let (gone, kept): (Vec<_>, Vec<_>) = chunk.rows().partition(|row| should_remove(row.ids[0], row.ids[1]));
            *chunk = kept.into_iter().collect();
            removed.extend(gone);
        }
        if !raw.has_states() {
            raw.nodes.ids.extend(removed.iter().flat_map(|row| row.ids));
        }
        removed.len()
    }

    /// Adds a link within a layer. Layers are coupled by the relax rate, unless links between them are given.
    pub fn add_intra_link(&mut self, layer: u64, source: u64, target: u64, weight: f64) {
        self.contents.raw.intra.push(Row { ids: [layer, source, target], weight });
    }

    /// Lets a walker at `node` switch layers, and then follow one of the node's links there.
    pub fn add_inter_link(&mut self, source_layer: u64, node: u64, target_layer: u64, weight: f64) {
        self.contents.raw.inter.push(Row { ids: [source_layer, node, target_layer], weight });
    }

    /// Adds a link from one `(layer, node)` to another.
    pub fn add_multilayer_link(&mut self, source: (u64, u64), target: (u64, u64), weight: f64) {
        self.contents.raw.multilayer.push(Row { ids: [source.0, source.1, target.0, target.1], weight });
    }

    /// Chooses the id of a node's state in a layer. By default, states are numbered by layer and then by node. The
    /// option `matchable_multilayer_ids` takes precedence over this.
    pub fn set_state_id(&mut self, layer: u64, node: u64, id: u64) {
        self.contents.raw.chosen_ids.insert((layer, node), id);
    }

    /// Adds a path of nodes that was taken `weight` times. Its states remember `markov_order` nodes.
    pub fn add_path(&mut self, nodes: impl IntoIterator<Item = u64>, weight: f64) {
        self.contents.raw.paths.push(nodes, weight);
        self.contents.raw.directed_by_default = true;
    }

    /// Makes `layer`, a network of links or of paths, the next layer of this one, as the command does with
    /// several files. This network's own content is layer 1.
    pub fn add_layer(&mut self, mut layer: Self) {
        self.files.append(&mut layer.files);
        let further = std::mem::take(&mut layer.further_layers);
        self.further_layers.push(layer);
        self.further_layers.extend(further);
    }

    /// Makes the links directed, unless the options name a flow model.
    pub fn set_directed(&mut self) {
        self.contents.raw.directed_by_default = true;
    }

    /// In a bipartite network, the id from which nodes are features.
    pub fn bipartite_start_id(&self) -> Option<u64> {
        self.contents.raw.first_feature
    }

    /// Makes the network bipartite, with the nodes from this id up as features. `None` makes it an ordinary network
    /// again.
    pub fn set_bipartite_start_id(&mut self, id: Option<u64>) {
        (self.contents.raw.first_feature, self.contents.raw.sides) = (id, None);
    }

    /// Gives a node an attribute, which is carried to the outputs. As in a GraphML file, the attribute `bipartite` or
    /// `type` gives the two sides of the network, if each node is `0` or `1` there, or `false` or `true`, and each link
    /// joins the two.
    pub fn set_attribute(&mut self, id: u64, name: &str, value: &str) {
        Arc::make_mut(&mut self.contents.raw.attributes).set(id, name, value);
    }

    /// Names a layer in the outputs. The layers of [`add_layer`](Self::add_layer) have the ids from 1 up.
    pub fn set_layer_name(&mut self, layer: u64, name: &str) {
        self.contents.raw.layer_names.by_id.insert(layer, name.into());
    }

    /// The name of a node, if it has one.
    pub fn name(&self, id: u64) -> Option<&str> {
        let nodes = &self.contents.raw.nodes;
        let given = self.names.get(&id).map(String::as_str).filter(|name| !name.is_empty());
        given.or_else(|| nodes.names.get(nodes.ids.get_index_of(&id)?))
    }

    /// The id and name of each named node.
    pub fn names(&self) -> impl Iterator<Item = (u64, &str)> {
        let declared = &self.contents.raw.nodes.ids;
        let ids = declared.iter().chain(self.names.keys().filter(|id| !declared.contains(*id)));
        ids.filter_map(|&id| Some((id, self.name(id)?)))
    }

    fn note(&mut self, declared: Result<usize, Message>) {
        if let Err(fault) = declared {
            self.fault.get_or_insert(fault);
        }
    }

    /// The full paths of the files that a run reads if it has this network and these options.
    pub(crate) fn input_files(&self, options: &Options) -> Vec<PathBuf> {
        self.files.iter().cloned().chain(options.input_files().map(|path| full_path(path))).collect()
    }

    /// Checks the network, and returns a copy that a run can consume.
    pub(crate) fn input(&self, options: &Options) -> Result<Input> {
        // The caller may later write the network out.
        let mut input = Input { keeps_link_order: true, ..Input::default() };
        for (layer, number) in [self].into_iter().chain(&self.further_layers).zip(1..) {
            let Contents { raw, start, metadata } = &layer.contents;
            let mut raw = named(raw, &layer.names);
            let fault = layer
                .fault
                .clone()
                .map_or_else(|| raw.check(options.lowest_weight().is_some(), options.skip_missing), Err);
            if self.further_layers.is_empty() {
                fault.map_err(Error::of_input)?;
            } else {
                fault.map_err(|fault| Error::of_input(message!("layer {}: {}", number, fault)))?;
                if raw.source == UNNAMED {
                    raw.source = format!("layer {number}");
                }
            }
            let contents = Contents { raw, start: start.clone(), metadata: metadata.clone() };
            input.networks.push(Source::Built(contents.into()));
            input.diagnostics.reading.extend_from_slice(&layer.diagnostics.reading);
            input.diagnostics.inferences.extend_from_slice(&layer.diagnostics.inferences);
            input.diagnostics.warnings.extend_from_slice(&layer.diagnostics.warnings);
        }
        let node_table = self.node_table.as_ref().map(|table| read_node_table(table.open()));
        input.node_table = node_table.transpose()?.map(Arc::new);
        for (id, _) in options.only_for_reading().filter(|setting| !self.read_with.contains(setting)) {
            input.diagnostics.reports.push(message!("{} has no effect, because no file or table was read with it", id));
        }
        Ok(input)
    }
}

/// What messages call a network that is not from a file.
const UNNAMED: &str = "the network";

/// Returns a copy of `raw` in which the nodes have these `names`. Names of nodes that are not in the network are
/// ignored.
fn named(raw: &RawNetwork, names: &BTreeMap<u64, String>) -> RawNetwork {
    let mut copy = raw.clone();
    if copy.source.is_empty() {
        copy.source = UNNAMED.into();
    }
    let undeclared: FxHashSet<u64> = names.keys().copied().filter(|id| !raw.nodes.ids.contains(id)).collect();
    if !undeclared.is_empty() {
        let linked = raw.link_ends().filter(|_| !raw.has_states());
        copy.nodes.ids.extend(linked.chain(raw.higher_order_node_ids()).filter(|id| undeclared.contains(id)));
    }
    for (id, name) in names {
        if let Some(index) = copy.nodes.ids.get_index_of(id) {
            copy.nodes.names.set(index, name);
        }
    }
    copy
}

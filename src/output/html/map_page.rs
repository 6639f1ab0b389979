//! The data for the HTML page that draws a map. The page itself is in `assets/`.
//!
//! So that the page opens quickly for a network of any size, it holds only the largest modules and the largest nodes of
//! each, and gives a count of the rest.

use std::io;

use indexmap::IndexSet;
use serde::Serialize;
use serde_json::json;

use super::alluvial::Diagram;
use super::colourings::colourings;
use super::drawn_links::{self, Band};
use super::layer_columns::layer_columns;
use super::neighbours::{Neighbours, neighbours};
use super::page::Page;
use crate::csr::Csr;
use crate::map::{Leaf, Map, Statistics};
use crate::output::VERSION;
use crate::output::listing::{Listing, NAMES_IN_LABEL};
use crate::output::module_links::{ChildLink, ModuleLinks};
use crate::output::number::SixDigits;
use crate::output::presentation::{Namer, Positions};

const MAX_MODULES: usize = 12_000;
/// If there are more leaves than this, each module keeps a few, plus a part of this number in proportion to its flow.
const MAX_LEAVES: usize = 60_000;
/// If the nodes have positions, the page also holds this many of the largest leaves.
const MAX_PLACED: usize = 200_000;
/// The most children that are drawn in one module.
const MAX_DRAWN: usize = 48;
/// After this many children, those with at most a `SPECK` of their parent's flow are listed but not drawn.
const ALWAYS_DRAWN: usize = 12;
const SPECK: f64 = 0.002;
/// The most modules that a search on the page lists for one node.
const MAX_MEMBERSHIPS: usize = 400;

/// Nodes and modules refer to each other by their indices in the page's lists.
#[derive(Serialize, Default)]
#[serde(rename_all = "camelCase")]
struct PageModule {
    parent: usize,
    /// The number in the module's path.
    number: u32,
    flow: f32,
    node_count: usize,
    child_count: usize,
    /// The largest nodes, and the values of an attribute that name the module in their place.
    label: Vec<usize>,
    values: Vec<String>,
    neighbours: Neighbours,
    leaves: Vec<(usize, f32)>,
    /// How many of the first children are drawn, the links that are drawn between them, and how many links they have.
    drawn_count: usize,
    links: Vec<Band>,
    link_count: usize,
}

/// An id (as text, since it may not fit a JavaScript number), a name, the flow, and the flow in each module.
#[derive(Serialize)]
struct PageNode(String, String, f32, Vec<(usize, f32)>);

/// The page's modules, each with the ids of the nodes that it lists.
pub fn drawn(listing: &Listing) -> Vec<(u32, Vec<u64>)> {
    let ids = |module| kept_leaves(listing, module).map(|leaf| listing.node_id(leaf)).collect();
    largest_modules(listing.map).into_iter().map(|module| (module as u32, ids(module))).collect()
}

/// Builds the page of a map, without the cores that a bootstrap adds.
pub fn page(listing: &Listing) -> io::Result<String> {
    let (map, report) = (listing.map, listing.report);
    let kept = largest_modules(map);
    let mut nodes = IndexSet::new();
    let modules = page_modules(listing, &kept, &mut nodes);
    if report.presentation.positions.is_some() {
        nodes.extend(largest_nodes(listing));
    }
    let ids = nodes.iter().map(|&node| listing.network.nodes.ids[node as usize]);
    let (columns, layers) = layer_columns(report);
    let data = json!({
        "title": report.run.title,
        "version": VERSION,
        "codelength": SixDigits(map.unpenalized()[0]).to_string(),
        "oneLevelCodelength": SixDigits(map.unpenalized()[1]).to_string(),
        "savings": SixDigits(map.savings()).to_string(),
        "validation": report.validation,
        "levels": map.levels(),
        "flowModel": report.flow.model.name(),
        "directed": report.flow.is_directed(),
        "higherOrder": listing.network.states.is_some(),
        "addedOverlap": map.has_added_overlap(),
        "layers": layers,
        "alluvial": (layers > 1).then(|| Diagram::of_layers(&columns)),
        "positions": Positions::new(listing.network, report.presentation, ids),
        "labelledBy": report.presentation.label_by.and_then(|index| listing.network.attributes.names().nth(index)),
        "statistics": Statistics::new(report.flow, map),
    });
    Page::MAP.with(&(data, modules, page_nodes(listing, &kept, &nodes), colourings(listing, &kept, &nodes)))
}

/// The modules with the most flow, in the order of the map. A parent has at least its child's flow and comes before it,
/// so it is always kept too.
fn largest_modules(map: &Map) -> IndexSet<usize> {
    let mut modules: Vec<usize> = (0..map.modules.len()).collect();
    modules.sort_by(|&a, &b| map.modules[b].flow.total_cmp(&map.modules[a].flow));
    modules.truncate(MAX_MODULES);
    modules.sort_unstable();
    modules.into_iter().collect()
}

/// The nodes that the view of positions shows.
fn largest_nodes(listing: &Listing) -> impl Iterator<Item = u32> {
    let mut leaves = Vec::from_iter(listing.leaves.items().iter().copied().filter(|&leaf| listing.is_shown(leaf)));
    leaves.sort_by(|a, b| b.flow.total_cmp(&a.flow));
    leaves.into_iter().take(MAX_PLACED).map(|leaf| leaf.index)
}

/// How many of a module's children the page has room for.
fn room(listing: &Listing, module: usize) -> usize {
    if listing.leaves.items().len() <= MAX_LEAVES || listing.leaves.row(module).is_empty() {
        return usize::MAX;
    }
    NAMES_IN_LABEL + (listing.map.modules[module].flow * MAX_LEAVES as f64) as usize
}

fn kept_leaves(listing: &Listing, module: usize) -> impl Iterator<Item = Leaf> {
    listing.leaves.row(module).iter().copied().filter(|&leaf| listing.is_shown(leaf)).take(room(listing, module))
}

fn page_modules(listing: &Listing, kept: &IndexSet<usize>, nodes: &mut IndexSet<u32>) -> Vec<PageModule> {
    let map = listing.map;
    let links = ModuleLinks::new(listing);
    let shown = |leaf: &&Leaf| listing.is_shown(**leaf);
    let describe = |(&module, neighbours): (&usize, Neighbours)| {
        let ranks = drawn_ranks(listing, kept, module);
        let place = |rank: u32| ranks.binary_search(&rank).ok().map(|place| place as u32);
        let among_drawn = links.among_first(module, ranks.last().copied().unwrap_or(0));
        let by_place =
            among_drawn.filter_map(|link| Some(ChildLink { from: place(link.from)?, to: place(link.to)?, ..link }));
        let (bands, link_count) = drawn_links::choose(by_place, ranks.len(), listing.report.flow.is_directed());
        PageModule {
            parent: kept.get_index_of(&(map.tree.parent[module] as usize)).unwrap_or(0),
            number: map.number(module),
            flow: map.modules[module].flow as f32,
            child_count: map.submodules.row(module).len() + listing.leaves.row(module).iter().filter(shown).count(),
            leaves: kept_leaves(listing, module)
                .map(|leaf| (nodes.insert_full(leaf.index).0, leaf.flow as f32))
                .collect(),
            drawn_count: ranks.len(),
            links: bands,
            link_count,
            neighbours,
            ..PageModule::default()
        }
    };
    let mut modules: Vec<PageModule> =
        kept.iter().zip(neighbours(listing.report.flow, map, kept)).map(describe).collect();
    let namer = Namer::new(listing.network, listing.report.presentation);
    listing.for_each_module(|module, members| {
        if let Some(index) = kept.get_index_of(&module) {
            modules[index].node_count = members.len();
            let ids = members.iter().map(|&leaf| listing.node_id(leaf));
            modules[index].values = namer.as_ref().map_or(Vec::new(), |namer| namer.values_of(ids));
            modules[index].label =
                members.iter().take(NAMES_IN_LABEL).map(|leaf| nodes.insert_full(leaf.index).0).collect();
        }
    });
    modules[0].node_count = listing.network.nodes.ids.len();
    modules
}

/// The ranks of the children of a module that are drawn.
fn drawn_ranks(listing: &Listing, kept: &IndexSet<usize>, module: usize) -> Vec<u32> {
    let map = listing.map;
    let submodules =
        map.submodules.row(module).iter().map(|&child| child as usize).filter(|child| kept.contains(child));
    let leaves = listing.leaves.row(module).iter().zip(1..).filter(|(leaf, _)| listing.is_shown(**leaf));
    let children = submodules
        .map(|child| (map.rank[child], map.modules[child].flow))
        .chain(leaves.take(room(listing, module)).map(|(leaf, rank)| (rank, leaf.flow)));
    let is_visible =
        |&(place, (_, flow)): &(usize, (u32, f64))| place < ALWAYS_DRAWN || flow > SPECK * map.modules[module].flow;
    children.take(MAX_DRAWN).enumerate().take_while(is_visible).map(|(_, (rank, _))| rank).collect()
}

/// Lists each node of the page with its flow in every module, including modules in which it is too small to be drawn.
fn page_nodes(listing: &Listing, kept: &IndexSet<usize>, nodes: &IndexSet<u32>) -> Vec<PageNode> {
    let tree = &listing.map.tree;
    let membership = |(module, leaf): (u32, &Leaf)| {
        let node = nodes.get_index_of(&leaf.index)?;
        let holder = tree.path_up(module).find_map(|module| kept.get_index_of(&(module as usize)));
        Some((node as u32, (holder.unwrap_or(0), leaf.flow)))
    };
    let mut memberships = Csr::group(nodes.len(), || listing.leaves.entries().filter_map(membership));
    memberships.merge_repeats(|&(module, _)| module, |sum, (_, flow)| sum.1 += flow);
    let physical = &listing.network.nodes;
    let describe = |(&node, modules): (&u32, &[(usize, f64)])| {
        let mut largest: Vec<_> = modules.iter().map(|&(module, flow)| (module, flow as f32)).collect();
        largest.sort_by(|a, b| b.1.total_cmp(&a.1));
        largest.truncate(MAX_MEMBERSHIPS);
        let flow: f64 = modules.iter().map(|&(_, flow)| flow).sum();
        PageNode(physical.ids[node as usize].to_string(), physical.label(node as usize).into(), flow as f32, largest)
    };
    nodes.iter().zip(memberships.iter()).map(describe).collect()
}

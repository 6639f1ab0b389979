//! Tunes the map of an earlier network.
//!
//! Many maps have nearly the same codelength, above all on their upper levels, and a search from scratch would wander
//! among them. So every step here starts from the present modules, and no level is added above them. A change on an
//! upper level gives new paths to many nodes, and is made only if it saves enough to overcome the context's `inertia`.

use crate::search::algorithm::aggregation::aggregate_repeatedly;
use crate::search::algorithm::multilevel::solve;
use crate::search::algorithm::node_moves::move_across;
use crate::search::algorithm::two_level::{from_singletons, tune};
use crate::search::config::{NEGLIGIBLE, SearchConfig};
use crate::search::context::SearchContext;
use crate::search::model::graph::Graph;
use crate::search::model::groups::Groups;
use crate::search::model::hierarchy::Hierarchy;
use crate::search::model::partition::Partition;
use crate::search::options::Kept;
use crate::search::problem::Problem;
use crate::search::seed::Seed;
use crate::tree::Tree;

impl Problem<'_> {
    pub(super) fn updated(&self, kept: &Kept, mut seed: Seed) -> Hierarchy {
        let (graph, config) = (&self.graph, self.context.config);
        let inner = &SearchContext { inertia: config.update_inertia, ..self.context };
        let mut best = Hierarchy::measure(graph, inner, kept.tree.at_most(config.max_depth));
        if kept.least_saving.is_infinite() {
            return best;
        }
        let least_bits = NEGLIGIBLE + kept.least_saving * self.codelength(&best);
        let mut try_step = |step: &dyn Fn(Hierarchy, Seed) -> Hierarchy| {
            let changed = self.unwrapped(step(best.clone(), seed.next()));
            let pays = self.cost(&changed) < self.cost(&best) - least_bits;
            if pays {
                best = changed;
            }
            pays
        };
        let tuning = |map, seed| tune_modules(graph, &self.at_top(inner), map, seed);
        let division = |map: Hierarchy, seed| {
            let (chosen, context) = (most_changed(graph, &map.tree, kept, config), &self.context);
            let divide = if self.allows_supermodules() { add_levels_below } else { split_modules };
            divide(graph, context, map, &chosen, seed)
        };
        try_step(&tuning);
        if try_step(&division) {
            try_step(&tuning);
        }
        try_step(&|map, seed| {
            if map.tree.has_supermodules() { tune_upper_levels(graph, inner, map, seed) } else { map }
        });
        self.settle_isolated(best)
    }
}

fn bottom_modules(tree: &Tree) -> Vec<u32> {
    tree.has_submodules().into_iter().zip(0..).skip(1).filter(|(has, _)| !has).map(|(_, module)| module).collect()
}

/// The bottom modules that are worth searching for parts. On a large network that would take as long as a new search,
/// so only those are chosen whose flows have changed most, and more of them the more the whole network has changed.
fn most_changed(graph: &Graph, tree: &Tree, kept: &Kept, config: &SearchConfig) -> Vec<u32> {
    let mut sums = vec![[0.0, f64::MIN_POSITIVE]; tree.module_count()];
    for ((&home, &change), node) in tree.home.iter().zip(&kept.flow_changes).zip(&graph.nodes) {
        let [changed, flow] = &mut sums[home as usize];
        (*changed, *flow) = (*changed + f64::from(change), *flow + node.flow);
    }
    let (mut modules, fraction) = (bottom_modules(tree), |&it: &u32| sums[it as usize][0] / sums[it as usize][1]);
    let affordable = config.update_work as f64 / graph.sweep_work(config) as f64;
    let mut flow_left = affordable + sums.iter().map(|sum| sum[0]).sum::<f64>();
    modules.sort_by(|a, b| fraction(b).total_cmp(&fraction(a)));
    modules.retain(|&module| {
        let is_within = flow_left > 0.0;
        flow_left -= sums[module as usize][1];
        is_within
    });
    modules
}

/// Searches some bottom modules for submodules. Those take the place of a module if it no longer pays.
fn add_levels_below(graph: &Graph, context: &SearchContext, map: Hierarchy, chosen: &[u32], seed: Seed) -> Hierarchy {
    let was_parent = map.tree.has_submodules();
    map.rework(graph, context, chosen, |module, inside, context, known| {
        solve(inside, context, known, 1, seed.child(module))
    })
    .dissolve_among(graph, context, |module| was_parent.get(module) == Some(&false))
}

/// Replaces some bottom modules by their parts, if those cost less.
fn split_modules(graph: &Graph, context: &SearchContext, map: Hierarchy, chosen: &[u32], seed: Seed) -> Hierarchy {
    let groups = Groups::new(&map.tree.home, map.tree.module_count());
    let inner = &SearchContext { reporter: None, runs_beside_others: true, ..*context };
    let splits = groups.solve_each(chosen.len(), |index| {
        let (module, mut seed) = (chosen[index] as usize, seed.child(index));
        let inside = groups.inside(graph, module, map.exit_as_siblings(module));
        let parts = tune(&inside, inner, from_singletons(&inside, inner, seed.next()), seed);
        let saving = Partition::measure(&inside, inner, vec![0; inside.len()], 1).cost - parts.cost;
        let crossing: f64 = parts.modules.iter().map(|part| part.enter + part.exit).sum();
        (parts.len() > 1 && saving > NEGLIGIBLE + context.inertia * crossing).then_some(parts)
    });
    let mut tree = map.tree.clone();
    for (module, parts) in chosen.iter().zip(splits).filter_map(|(&module, parts)| Some((module as usize, parts?))) {
        let members = groups.members.row(module).iter().map(|&node| node as usize);
        tree.graft(tree.parent[module], members, &Tree::two_level(&parts.module_of, parts.len()));
    }
    if tree.module_count() == map.tree.module_count() { map } else { Hierarchy::measure(graph, context, tree.pruned()) }
}

/// Moves nodes, and then merges bottom modules.
fn tune_modules(graph: &Graph, context: &SearchContext, mut map: Hierarchy, mut seed: Seed) -> Hierarchy {
    if !map.tree.has_supermodules() {
        return map.rework_modules(graph, context, |modules| aggregate_repeatedly(graph, context, modules, seed));
    }
    map = move_across(graph, context, map, seed.next());
    for _ in 0..context.config.max_repair_rounds {
        let bottom = bottom_modules(&map.tree);
        let places = map.tree.holders(&bottom);
        let place = |&home: &u32| places[home as usize].expect("nodes are in bottom modules") as u32;
        let unit_of = Vec::from_iter(map.tree.home.iter().map(place));
        let coarse = graph.aggregate(&unit_of, bottom.iter().map(|&it| map.codebooks[it as usize].rates()).collect());
        map.tree.home = bottom;
        map = move_across(&coarse, context, map, seed.next());
        map.tree.home = unit_of.iter().map(|&unit| map.tree.home[unit as usize]).collect();
        if context.config.has_stalled(coarse.len(), bottom_modules(&map.tree).len()) {
            break;
        }
    }
    map
}

/// Treats the bottom modules as nodes, splits their parents and moves them. Then does the same one level up.
fn tune_upper_levels(graph: &Graph, context: &SearchContext, map: Hierarchy, mut seed: Seed) -> Hierarchy {
    map.rework_above(graph, context, |coarse, _, known| {
        let split = split_modules(coarse, context, known.clone(), &bottom_modules(&known.tree), seed.next());
        let config = &SearchConfig { move_noise: context.inertia, ..*context.config };
        let moved = move_across(coarse, &SearchContext { config, ..*context }, known.cheaper(split), seed.next());
        if coarse.len() < graph.len() { tune_upper_levels(coarse, context, moved, seed) } else { moved }
    })
}

//! Removes levels from a hierarchy at the least cost, by dynamic programming.
//!
//! A module either holds all its nodes directly, or takes as its children the modules that are some number of levels
//! below it. Each of those children makes the same choice with one level less to spend.

use crate::csr::Csr;
use crate::search::context::SearchContext;
use crate::search::model::codebook::Codebook;
use crate::search::model::graph::Graph;
use crate::search::model::hierarchy::Hierarchy;
use crate::tree::{ROOT, Tree};

/// The cheapest inside of a module.
#[derive(Clone, Copy)]
struct Cut {
    /// The cost of the module and of everything in it.
    cost: f64,
    /// How many levels below the module its children are taken from, or 0 if it holds its nodes directly.
    reach: usize,
}

/// Returns the cheapest such hierarchy with at most `max_depth` levels of modules.
pub fn prune(
    graph: &Graph,
    context: &SearchContext,
    hierarchy: Hierarchy,
    max_depth: usize,
    may_change_top: bool,
) -> Hierarchy {
    let Hierarchy { tree, codebooks, .. } = &hierarchy;
    if !tree.has_supermodules() {
        return hierarchy;
    }
    let submodules = tree.submodules();
    let budget = max_depth.min(tree.depths().into_iter().max().unwrap_or(0) as usize);
    // `cuts[k]` has the best cut of each module that may have `k` levels of modules below it.
    let mut cuts = vec![without_submodules(graph, context, &hierarchy)];
    for levels in 0..budget {
        let best_cut = |module: usize| {
            let (mut best, mut children) = (cuts[0][module], submodules.row(module).to_vec());
            for reach in (1..).take_while(|&reach| reach == 1 || module != ROOT as usize || may_change_top) {
                let entered = children.iter().map(|&child| codebooks[child as usize].enter).sum();
                let own = Codebook { children: entered, ..codebooks[module] }.term() + context.module_cost;
                let cost = children.iter().fold(own, |cost, &child| cost + cuts[levels][child as usize].cost);
                if !children.is_empty() && cost < best.cost {
                    best = Cut { cost, reach };
                }
                let Some(deeper) = one_level_down(&submodules, &children) else { break };
                children = deeper;
            }
            best
        };
        cuts.push((0..codebooks.len()).map(best_cut).collect());
    }
    let pruned = cut_tree(tree, &cuts);
    if pruned.module_count() == tree.module_count() { hierarchy } else { Hierarchy::measure(graph, context, pruned) }
}

/// The cut of each module if it holds its nodes directly. The root may not do so.
fn without_submodules(
    graph: &Graph,
    context: &SearchContext,
    Hierarchy { tree, codebooks, .. }: &Hierarchy,
) -> Vec<Cut> {
    let below =
        || tree.home.iter().zip(0..).flat_map(|(&home, node)| tree.path_up(home).map(move |above| (above, node)));
    let members = Csr::group(codebooks.len(), below);
    let cut = |(members, codebook): (&[u32], &Codebook)| {
        let flow = members.iter().map(|&node| graph.nodes[node as usize].flow).sum();
        let term = Codebook { children: flow, ..*codebook }.term();
        Cut { cost: term + context.module_cost - graph.shared_codeword_savings(members), reach: 0 }
    };
    let mut cuts: Vec<Cut> = members.iter().zip(codebooks).map(cut).collect();
    cuts[ROOT as usize].cost = f64::INFINITY;
    cuts
}

/// Replaces each module that has submodules by those. Returns `None` if there is no such module.
fn one_level_down(submodules: &Csr<u32>, modules: &[u32]) -> Option<Vec<u32>> {
    let mut deeper = Vec::new();
    for module in modules {
        let inside = submodules.row(*module as usize);
        deeper.extend(if inside.is_empty() { std::slice::from_ref(module) } else { inside });
    }
    (deeper != modules).then_some(deeper)
}

fn cut_tree(tree: &Tree, cuts: &[Vec<Cut>]) -> Tree {
    let (mut pruned, has_submodules, budget) = (Tree::flat(0), tree.has_submodules(), cuts.len() - 1);
    // For each old module: the new module that takes its contents, the levels that this may have below it, and what
    // remains of its reach.
    let mut places = vec![(ROOT, budget, cuts[budget][ROOT as usize].reach); tree.module_count()];
    for (module, parent) in tree.descending() {
        places[module] = match places[parent] {
            (holder, levels, 0) => (holder, levels, 0),
            (holder, levels, reach) if reach > 1 && has_submodules[module] => (holder, levels, reach - 1),
            (holder, levels, _) => (pruned.add_module(holder), levels - 1, cuts[levels - 1][module].reach),
        };
    }
    pruned.home = tree.home.iter().map(|&home| places[home as usize].0).collect();
    pruned
}

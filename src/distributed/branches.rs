//! Solves the branches of the tree that are small enough for one process.
//!
//! A branch is a module that fits in one process while its parent does not. Each branch is sent whole to one process,
//! which solves it with the ordinary search. The largest branches are assigned first, to balance the load.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use bytemuck::{Pod, Zeroable};

use super::graph::DistributedGraph;
use super::tree::{Contents, DistributedTree};
use crate::network::Numbering;
use crate::search::partial::{Graph, Hierarchy, Rates, SearchContext, solve_all_levels};
use crate::search::{DEFAULT_CONFIG, Seed};
use crate::tree::{ROOT, Tree};

/// A node on its way to the process that will solve its branch.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Member {
    rates: Rates,
    number: u32,
    home: u32,
}

/// Returns the tree with the solved branches.
pub fn solve_branches(graph: &DistributedGraph, spread: &DistributedTree, seed: Seed) -> Tree {
    let (world, mut tree, contents) = (graph.world, spread.tree(), spread.contents());
    let fits = |module: usize| module != ROOT as usize && contents[module].size() <= graph.room;
    let is_branch = |&(module, parent): &(usize, usize)| {
        fits(module) && !fits(parent) && contents[module].nodes >= DEFAULT_CONFIG.distributed.min_nodes_to_split
    };
    let branches: Vec<u32> = tree.descending().filter(is_branch).map(|(module, _)| module as u32).collect();
    let (solvers, branch_of) = (deal_out(&branches, &contents, world.size), tree.holders(&branches));
    let (members, own_graph) = send_to_solvers(graph, &tree.home, &branch_of, &solvers);

    // The branches that this process solves become the top modules of a local tree.
    let known = Tree { home: members.iter().map(|member| member.home).collect(), parent: tree.parent.clone() };
    let (known, old_numbers) = known.without(|module| branch_of[module].is_none());
    let (context, tops) = (SearchContext::default(), known.top_modules());
    let solve = |top: usize, inside: &Graph, _: &SearchContext, known| {
        solve_all_levels(inside, known, seed.child(old_numbers[top] as usize))
    };
    let solved = Hierarchy::measure(&own_graph, &context, known).rework(&own_graph, &context, &tops, solve).tree;

    let added = world.each(solved.module_count() - 1 - tops.len());
    let first_added = tree.module_count() + added[..world.rank].iter().sum::<usize>();
    let (mut numbers, mut parents, mut tops) = (vec![ROOT], Vec::new(), tops.into_iter());
    for (_, parent) in solved.descending() {
        if parent == ROOT as usize {
            numbers.push(old_numbers[tops.next().expect("the top modules stay") as usize]);
        } else {
            numbers.push((first_added + parents.len()) as u32);
            parents.push(numbers[parent]);
        }
    }
    tree.parent.extend(world.gather(&parents).items());
    let homes = members
        .iter()
        .zip(&solved.home)
        .map(|(member, &home)| (world.owner(member.number), [member.number, numbers[home as usize]]));
    world.stream(homes, |[node, home]| tree.home[world.local_index(node)] = home);
    tree
}

/// Assigns each branch to a process. The largest branch goes first, and each goes to the process with the least work so
/// far.
fn deal_out(branches: &[u32], contents: &[Contents], processes: usize) -> Vec<usize> {
    let size = |branch: usize| contents[branches[branch] as usize].size();
    let mut order: Vec<usize> = (0..branches.len()).collect();
    order.sort_by_key(|&branch| Reverse(size(branch)));
    let mut loads: BinaryHeap<_> = (0..processes).map(|process| Reverse((0, process))).collect();
    let mut solvers = vec![0; branches.len()];
    for branch in order {
        let Reverse((load, process)) = loads.pop().expect("there is a process");
        solvers[branch] = process;
        loads.push(Reverse((load + size(branch), process)));
    }
    solvers
}

/// Returns the nodes of this process's branches, and a graph of them with the edges within each branch.
fn send_to_solvers(
    graph: &DistributedGraph,
    homes: &[u32],
    branch_of: &[Option<usize>],
    solvers: &[usize],
) -> (Vec<Member>, Graph) {
    let world = graph.world;
    let member = |(local_index, &home): (usize, &u32)| {
        Some((
            solvers[branch_of[home as usize]?],
            Member { rates: graph.nodes[local_index], number: world.number(local_index), home },
        ))
    };
    let members = world.route(homes.iter().enumerate().filter_map(member)).into_items();

    let (numbers, homes) = (graph.edges.ends(&graph.edges.numbers()), graph.edges.ends(homes));
    let within = graph.edges.halves(&numbers).zip(graph.edges.halves(&homes)).filter_map(|(half, between)| {
        let branch =
            branch_of[between.from as usize].filter(|&branch| branch_of[between.to as usize] == Some(branch))?;
        Some((solvers[branch], graph.to_send(half)?))
    });
    let mut edges = Vec::new();
    world.stream(within, |edge| edges.push(edge));
    drop((numbers, homes));
    // The members have arrived in the order of their numbers.
    let indices = Numbering::new(members.iter().map(|member| member.number.into()).collect(), &[]);
    let nodes = members.iter().map(|member| member.rates).collect();
    (members, graph.assemble(nodes, edges, move |number| indices.index(number.into())))
}

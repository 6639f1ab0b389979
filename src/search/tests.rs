//! Seeded properties of the search, each checked against the exact evaluator.

use std::fmt::Write;

use rand::RngExt;

use super::algorithm::tuning::coarse_tune;
use super::algorithm::two_level::from_singletons;
use super::config::{DEFAULT_CONFIG, SearchConfig};
use super::context::SearchContext;
use super::heuristics::subclusters::Subclusters;
use super::kernel::flat::FlatMoves;
use super::kernel::mover::{Mover, Recheck};
use super::kernel::nested::NestedMoves;
use super::kernel::scratch::with_scratch;
use super::model::graph::Graph;
use super::model::hierarchy::Hierarchy;
use super::model::partition::Partition;
use super::options::{Depth, Limits, SearchOptions};
use super::problem::Problem;
use super::progress::{Progress, Reporter, Step};
use super::seed::{Random, Seed};
use super::trials::search;
use crate::codelength::{Metadata, Objective, evaluate};
use crate::flow::{FlowGraph, FlowOptions};
use crate::internals::parse;
use crate::options::FlowModel;
use crate::tree::{ROOT, Tree};

/// The tolerance allows for edge weights being rounded to single precision.
const TOLERANCE: f64 = 2e-6;

/// Runs `check` on random networks with and without shared physical nodes, under several flow models and objectives.
fn for_each_problem(
    cases: u64,
    sizes: std::ops::RangeInclusive<usize>,
    check: impl Fn(&FlowGraph, &Objective, &mut Random),
) {
    for case in 0..cases {
        let mut rng = Seed(case).rng();
        let count = rng.random_range(sizes.clone());
        let nodes = if case % 2 == 0 { count } else { rng.random_range(2..=count) };
        let mut text: String =
            (0..count).fold("*States\n".into(), |text, state| text + &format!("{state} {}\n", state % nodes));
        text.push_str("*Links\n");
        for source in (0..count).flat_map(|state| [state; 2]).filter(|state| state % 11 != 10) {
            let target = (source
                + if rng.random_bool(0.9) { rng.random_range(0..4) } else { rng.random_range(0..count) })
                % count;
            writeln!(text, "{source} {target} {}", rng.random_range(0.1f64..2.0).powi(3)).unwrap();
        }
        let network = parse(text.as_bytes()).unwrap().0;
        let options = FlowOptions {
            model: Some(
                [FlowModel::Undirected, FlowModel::Directed, FlowModel::Directed, FlowModel::Rawdir]
                    [rng.random_range(0..4)],
            ),
            record_teleportation: rng.random_bool(0.3),
            regularization: rng.random_bool(0.2).then_some(0.5),
            ..FlowOptions::default()
        };
        let category = (0..count).map(|_| rng.random_range(0..3)).collect();
        let objective = Objective {
            metadata: rng.random_bool(0.2).then_some(Metadata {
                category,
                labels: Vec::new(),
                rate: 0.4,
                unweighted: case % 3 == 0,
            }),
            entropy_correction: rng.random_bool(0.2).then_some(0.5),
            preferred_modules: None,
        };
        check(&FlowGraph::new(network, &options).unwrap(), &objective, &mut rng);
    }
}

fn context_of(flow: &FlowGraph, objective: &Objective) -> SearchContext<'static> {
    SearchContext { module_cost: objective.cost_per_word(flow), ..SearchContext::default() }
}

/// Makes every proposed move, checks its predicted saving against the exact one, and returns the number of moves.
fn check_moves<M: Mover>(mover: &mut M, exact: impl Fn(&[u32]) -> f64) -> usize {
    let mut moves = 0;
    for node in (0..3).flat_map(|_| 0..mover.graph().len() as u32).collect::<Vec<_>>() {
        let before = exact(mover.module_of());
        let Some(chosen) = with_scratch(|scratch| mover.propose(node, node, scratch)) else { continue };
        let chosen = match with_scratch(|scratch| mover.recheck(chosen, &[], scratch)) {
            Recheck::Scored(Some(rechecked)) => rechecked,
            _ => chosen,
        };
        let predicted = with_scratch(|scratch| mover.apply(chosen, scratch));
        let saved = before - exact(mover.module_of());
        assert!((predicted - saved).abs() < TOLERANCE, "predicted {predicted}, saved {saved}");
        moves += 1;
    }
    moves
}

#[test]
fn flow_sums_to_one() {
    for_each_problem(200, 3..=60, |flow, _, _| {
        let links: f64 = flow
            .links()
            .entries()
            .map(|(source, link)| flow.link_flow(source as usize, link) * flow.directions(source as usize, link))
            .sum();
        let teleported: f64 = flow.rank_one_flows.items().iter().map(|part| part.sent).sum();
        assert!((flow.state_flow.iter().sum::<f64>() - 1.0).abs() < 1e-12 && (links + teleported - 1.0).abs() < 1e-12);
    });
}

#[test]
fn a_flat_move_changes_the_codelength_as_predicted() {
    for_each_problem(200, 10..=60, |flow, objective, _| {
        let (graph, context) = (Graph::new(flow, objective), context_of(flow, objective));
        let mut moves = FlatMoves::new(&graph, context, Partition::singletons(&graph, &context));
        let exact =
            |module_of: &[u32]| evaluate(flow, objective, &Tree::two_level(module_of, 2 * graph.len()).pruned()).length;
        assert!(check_moves(&mut moves, exact) > 0);
    });
}

#[test]
fn a_nested_move_changes_the_codelength_as_predicted() {
    for_each_problem(200, 20..=60, |flow, objective, rng| {
        let (graph, context) = (Graph::new(flow, objective), context_of(flow, objective));
        let parent = vec![ROOT, ROOT, ROOT, ROOT, 1, 1, 2, 2, 7, 7];
        let tree =
            Tree { home: (0..graph.len()).map(|_| [3, 4, 5, 6, 8, 9][rng.random_range(0..6)]).collect(), parent }
                .pruned();
        let mut moves = NestedMoves::new(&graph, context, Hierarchy::measure(&graph, &context, tree.clone()));
        let exact =
            |home: &[u32]| evaluate(flow, objective, &Tree { home: home.to_vec(), ..tree.clone() }.pruned()).length;
        assert!(check_moves(&mut moves, exact) > 0);
    });
}

/// A later trial, and the first trial after it has been crossed with that one and kicked.
fn later_and_improved(problem: &Problem) -> (Hierarchy, Hierarchy) {
    let later = problem.later_trial(1).unwrap();
    let crossed = problem.cross(problem.full_trial(0).unwrap(), later.clone(), Seed(1));
    (later, problem.kick(crossed, 2, Seed(2)))
}

#[test]
fn the_cost_that_the_search_tracks_is_the_trees_codelength() {
    for_each_problem(150, 20..=600, |flow, objective, _| {
        let options = SearchOptions::default();
        let problem = Problem::new(flow, objective, &options);
        let (found, improved) = later_and_improved(&problem);
        let (graph, context) = (Graph::new(flow, objective), context_of(flow, objective));
        let flat = Hierarchy::flat(&graph, &context);
        let constant = evaluate(flow, objective, &flat.tree).length - flat.cost;
        for hierarchy in [&found, &improved] {
            // The search also charges for a single module, although that needs no codeword.
            let lone = if hierarchy.tree.module_count() == 2 { context.module_cost } else { 0.0 };
            let exact = evaluate(flow, objective, &hierarchy.tree).length + lone;
            assert!(
                (hierarchy.cost + constant - exact).abs() < 10.0 * TOLERANCE,
                "tracked {}, exact {exact}",
                hierarchy.cost + constant
            );
            let has_submodules = hierarchy.tree.has_submodules();
            assert!(hierarchy.tree.home.iter().all(|&home| !has_submodules[home as usize]));
        }
        assert!(improved.cost <= found.cost + 1e-9);
    });
}

fn shortest_partition(flow: &FlowGraph, objective: &Objective, module_of: &mut Vec<u32>, count: u32) -> f64 {
    if module_of.len() == flow.state_flow.len() {
        return evaluate(flow, objective, &Tree::two_level(module_of, count as usize)).length;
    }
    let with_next_in = |module: u32| {
        module_of.push(module);
        let shortest = shortest_partition(flow, objective, module_of, count.max(module + 1));
        module_of.pop();
        shortest
    };
    (0..=count).map(with_next_in).fold(f64::INFINITY, f64::min)
}

#[test]
fn twenty_trials_find_the_optimum_of_small_networks() {
    for_each_problem(300, 3..=8, |flow, _, _| {
        let objective = &Objective::default();
        let options = SearchOptions { trials: 0..20, depth: Depth::TwoLevel, ..SearchOptions::default() };
        let found = evaluate(flow, objective, &search(flow, objective, &options, |_, _| ()).unwrap().tree).length;
        let optimum = shortest_partition(flow, objective, &mut Vec::new(), 0);
        assert!(found < optimum + TOLERANCE, "found {found}, optimum {optimum}");
    });
}

#[test]
fn tuning_needs_a_saving_even_where_the_codelength_rounds_below_zero() {
    assert!(SearchContext::default().min_saving(-2e-7) > 0.0);
}

#[test]
fn the_search_ends_even_if_every_move_seems_to_save() {
    let config = SearchConfig { move_noise: -1.0, min_sweep_gain: 0.0, max_depth: 3, ..DEFAULT_CONFIG };
    for_each_problem(20, 10..=30, |flow, objective, _| {
        for depth in [Depth::TwoLevel, Depth::Full] {
            let options = SearchOptions { config, depth, ..SearchOptions::default() };
            assert!(search(flow, objective, &options, |_, _| ()).unwrap().tree.is_valid(flow.state_flow.len()));
        }
    });
}

#[test]
fn one_trial_nearly_always_finds_the_optimum_of_small_networks() {
    let misses = std::cell::Cell::new(0);
    for_each_problem(300, 3..=8, |flow, objective, _| {
        let options = SearchOptions { depth: Depth::TwoLevel, ..SearchOptions::default() };
        let found = evaluate(flow, objective, &search(flow, objective, &options, |_, _| ()).unwrap().tree).length;
        if found > shortest_partition(flow, objective, &mut Vec::new(), 0) + TOLERANCE {
            misses.set(misses.get() + 1);
        }
    });
    assert!(misses.get() <= 3, "{} misses", misses.get());
}

/// Builds a ring of 30 cliques inside a wrapper, beside a ring of 6 cliques whose links have `weight`. Returns the
/// number of top modules that are reported.
fn top_modules_beside_a_wrapper(weight: f64) -> usize {
    let mut text = String::from("0 120 0.01\n");
    for clique in 0..36 {
        let (next, weight) = if clique < 30 { ((clique + 1) % 30, 1.0) } else { (30 + (clique + 1) % 6, weight) };
        writeln!(text, "{} {} {weight}", 4 * clique, 4 * next + 1).unwrap();
        for [a, b] in [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]] {
            writeln!(text, "{} {}", 4 * clique + a, 4 * clique + b).unwrap();
        }
    }
    let network = parse(text.as_bytes()).unwrap().0;
    let flow = FlowGraph::new(network, &FlowOptions::default()).unwrap();
    let (objective, options) = (Objective::default(), SearchOptions::default());
    let parent = [ROOT, ROOT].into_iter().chain([1; 30]).chain([ROOT; 6]).collect();
    let tree = Tree { home: (0..144).map(|node| 2 + node / 4).collect(), parent };
    let wrapped = Hierarchy::measure(&Graph::new(&flow, &objective), &SearchContext::default(), tree);
    let problem = Problem::unabsorbed(&flow, &objective, &options);
    let (tree, tracked) = problem.tracked(&problem.unwrapped(wrapped));
    assert!((tracked - evaluate(&flow, &objective, &tree).length).abs() < TOLERANCE);
    tree.top_modules().len()
}

#[test]
fn a_wrapper_stays_only_if_it_saves_much_and_has_larger_modules_beside_it() {
    assert_eq!(top_modules_beside_a_wrapper(0.05), 36);
    assert_eq!(top_modules_beside_a_wrapper(1.5), 7);
}

#[test]
fn modules_that_lie_spread_out_beside_a_wrapper_become_the_supermodule() {
    assert_eq!(top_modules_beside_a_wrapper(1.0), 31);
}

#[test]
fn a_large_trial_reports_its_steps_and_how_far_each_has_come() {
    let ring = (0..400_000).fold(String::new(), |text, node| text + &format!("{node} {}\n", (node + 1) % 400_000));
    let flow = FlowGraph::new(parse(ring.as_bytes()).unwrap().0, &FlowOptions::default()).unwrap();
    let (sender, heard) = std::sync::mpsc::channel();
    let reporter = Reporter(std::sync::Arc::new(move |progress| sender.send(progress).unwrap()));
    let limits = Limits { iterations: 1, ..Limits::default() };
    let options = SearchOptions { reporter: Some(reporter), limits, ..SearchOptions::default() };
    search(&flow, &Objective::default(), &options, |_, _| ()).unwrap();
    let heard: Vec<Progress> = heard.try_iter().collect();
    let steps = heard.iter().copied().filter(|progress| matches!(progress, Progress::Began(_)));
    assert!(steps.eq([Step::Modules, Step::Supermodules, Step::Submodules, Step::Repair].map(Progress::Began)));
    assert!(heard.contains(&Progress::Moving { nodes: 400_000, sweep: 0, done: 0.5 }));
    assert!(heard.contains(&Progress::Solving { done: 1.0 }));
}

#[test]
fn the_number_of_trials_and_starts_at_once_changes_no_map() {
    let threads = rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap();
    for_each_problem(5, 200..=300, |flow, objective, _| {
        let outcomes = [4, 2, 1].map(|at_once| {
            let options =
                SearchOptions { trials: 0..6, at_once, has_room_for_starts: at_once > 2, ..SearchOptions::default() };
            threads.install(|| search(flow, objective, &options, |_, _| ()).unwrap())
        });
        assert!(outcomes.iter().all(|outcome| outcome.tree == outcomes[0].tree));
    });
}

#[test]
fn subclusters_cost_the_same_whether_their_edges_are_stored_or_looked_up() {
    for_each_problem(60, 40..=200, |flow, objective, _| {
        let (graph, context) = (Graph::new(flow, objective), context_of(flow, objective));
        let modules = from_singletons(&graph, &context, Seed(1));
        let mut subclusters = Subclusters::split(&graph, &context, &modules.module_of, modules.len(), Seed(2));
        subclusters.graph.edges = graph.edges.between(&subclusters.subcluster_of, subclusters.graph.len());
        let start = Partition { module_of: subclusters.module_of, ..modules };
        let moved = coarse_tune(&subclusters.graph, &context, start, Seed(3)).spread_to(subclusters.subcluster_of);
        let measured = Partition::measure(&graph, &context, moved.module_of.clone(), moved.len());
        assert!((moved.cost - measured.cost).abs() < TOLERANCE, "tracked {}, measured {}", moved.cost, measured.cost);
    });
}

/// Turns on absorption, parallel batches and looked-up edges, which otherwise start only on large graphs.
fn with_all_shortcuts() -> SearchOptions {
    let config = SearchConfig {
        min_absorbed_fraction: 0.0,
        min_work_to_batch_beside_others: 0,
        min_work_to_batch: 64,
        batch_work_per_batch: 8,
        batch_run_bits: 1,
        min_edges_to_look_up: 0,
        ..DEFAULT_CONFIG
    };
    SearchOptions { config, ..SearchOptions::default() }
}

/// Runs and combines two trials with all shortcuts, and compares the tracked codelengths with the exact ones. Returns
/// the improved tree, and the number of nodes that were absorbed.
fn check_trial_with_shortcuts(flow: &FlowGraph, objective: &Objective) -> (Tree, usize) {
    let (sender, heard) = std::sync::mpsc::channel();
    let reporter = Reporter(std::sync::Arc::new(move |progress| sender.send(progress).unwrap()));
    let options = SearchOptions { reporter: Some(reporter), ..with_all_shortcuts() };
    let problem = Problem::new(flow, objective, &options);
    let (found, improved) = later_and_improved(&problem);
    // Only a sweep that runs in batches reports how far it has come.
    assert!(heard.try_iter().any(|progress| matches!(progress, Progress::Moving { .. })));

    let flat = Hierarchy::flat(&Graph::new(flow, objective), &problem.context);
    let constant = evaluate(flow, objective, &flat.tree).length - Graph::new(flow, objective).codelength(flat.cost);
    for hierarchy in [&found, &improved] {
        let (tree, tracked) = problem.tracked(hierarchy);
        let lone = if tree.module_count() == 2 { problem.context.module_cost } else { 0.0 };
        let exact = evaluate(flow, objective, &tree).length + lone;
        assert!((tracked + constant - exact).abs() < 10.0 * TOLERANCE, "tracked {}, exact {exact}", tracked + constant);
    }
    assert!(improved.cost <= found.cost + 1e-9);
    (problem.tracked(&improved).0, flow.state_flow.len() - improved.tree.home.len())
}

#[test]
fn batches_keep_the_tracked_cost_exact() {
    for_each_problem(150, 40..=600, |flow, objective, _| {
        check_trial_with_shortcuts(flow, objective);
    });
}

/// In a lattice, many different modules have exactly the same rates, so a module can change and still look untouched.
#[test]
fn batches_keep_the_tracked_cost_exact_on_a_lattice() {
    for side in 12..40 {
        let mut text = String::new();
        for node in 0..side * side {
            writeln!(text, "{node} {}", node - node % side + (node + 1) % side).unwrap();
            writeln!(text, "{node} {}", (node + side) % (side * side)).unwrap();
        }
        let flow = FlowGraph::new(parse(text.as_bytes()).unwrap().0, &FlowOptions::default()).unwrap();
        check_trial_with_shortcuts(&flow, &Objective::default());
    }
}

#[test]
fn batches_give_the_same_tree_on_any_number_of_threads() {
    let pools = [1, 3].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    for_each_problem(20, 100..=400, |flow, objective, _| {
        let [one, three] = pools.each_ref().map(|pool| pool.install(|| check_trial_with_shortcuts(flow, objective).0));
        assert_eq!(one, three);
    });
}

#[test]
fn absorption_keeps_the_tracked_cost_exact() {
    for case in 0..60 {
        let mut rng = Seed(case).rng();
        let (count, mut text) = (rng.random_range(40..300), String::new());
        let (leaves, cliques) = (count / 4, count / 10);
        for source in (0..count).flat_map(|node| [node; 3]) {
            let reach = if rng.random_bool(0.9) { 5 } else { count };
            writeln!(text, "{source} {} {}", (source + rng.random_range(1..reach)) % count, rng.random_range(1..4))
                .unwrap();
        }
        for leaf in count..count + leaves {
            writeln!(text, "{leaf} {} {}", rng.random_range(0..count), rng.random_range(1..4)).unwrap();
        }
        // The three members of each clique are twins, because they all link to the same node outside it.
        for a in (count + leaves..).step_by(3).take(cliques) {
            let (b, c, host) = (a + 1, a + 2, rng.random_range(0..count));
            for (source, target) in [(a, b), (a, c), (b, c), (a, host), (b, host), (c, host)] {
                writeln!(text, "{source} {target}").unwrap();
            }
        }
        let flow = FlowGraph::new(parse(text.as_bytes()).unwrap().0, &FlowOptions::default()).unwrap();
        let objective = Objective { entropy_correction: (case % 3 == 0).then_some(0.5), ..Objective::default() };
        let (_, absorbed) = check_trial_with_shortcuts(&flow, &objective);
        // The random part of the network can have a few leaves of its own.
        let neighbours = flow.links().unpacked().both_ways();
        let own_leaves = (0..count).filter(|&node| neighbours.row(node).len() == 1).count();
        assert_eq!(absorbed, own_leaves + leaves + 2 * cliques);
    }
}

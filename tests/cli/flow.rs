//! Flow models and input filters, against values worked out from their definitions.

use crate::generate::nested;
use crate::scratch::{Scratch, TRIANGLES, assert_all_close, assert_close, codebook, fractions};

const WEIGHTED: &str =
    "*Vertices\n1 \"a\" 1\n2 \"b\" 2\n3 \"c\" 3\n4 \"d\" 4\n*Arcs\n1 2 1\n2 1 2\n2 3 1\n3 4 3\n4 3 1\n";
const MATRIX: [[f64; 4]; 4] = [[0., 1., 0., 0.], [2., 0., 1., 0.], [0., 0., 0., 3.], [0., 0., 1., 0.]];
const BIPARTITE: &str = "*Bipartite 4\n1 4 1\n2 4 2\n2 5 1\n3 5 3\n5 1 1\n4 3 2\n";

fn step(flow: [f64; 4], matrix: [[f64; 4]; 4]) -> [f64; 4] {
    std::array::from_fn(|to| (0..4).map(|from| flow[from] * fractions(matrix[from])[to]).sum())
}

fn stationary(matrix: [[f64; 4]; 4], teleportation: f64, targets: [f64; 4]) -> [f64; 4] {
    let next = |flow| {
        std::array::from_fn(|node| {
            (1.0 - teleportation) * step(flow, matrix)[node] + teleportation * fractions(targets)[node]
        })
    };
    (0..2000).fold([0.25; 4], |flow, _| next(flow))
}

/// The codelength of the modules {1, 2} and {3, 4}.
fn split_bits(flags: &str) -> f64 {
    Scratch::with(WEIGHTED).and("split", "1 1\n2 1\n3 2\n4 2\n").bits(&format!("-c split --no-infomap {flags}"))
}

fn symmetric_split(flows: [f64; 4], crossing: f64) -> f64 {
    codebook(&[crossing; 2]) + codebook(&[flows[0], flows[1], crossing]) + codebook(&[flows[2], flows[3], crossing])
}

#[test]
fn undirected_flow_is_strength_with_a_self_link_counted_once() {
    assert_all_close(&Scratch::with("1 2\n2 1 2\n1 1\n1 3\n").flows(""), &fractions([5., 3., 1.]));
    for flags in ["-u", "-f undirected"] {
        assert_all_close(
            &Scratch::with("*States\n1 1\n2 2\n*Links\n1 2\n").flows(&format!("-i sparse {flags}")),
            &[0.5, 0.5],
        );
    }
}

#[test]
fn directed_flow_teleports_as_asked() {
    let scratch = Scratch::with(WEIGHTED);
    let (out_strength, in_strength, weights) = ([1., 3., 3., 1.], [2., 1., 2., 3.], [1., 2., 3., 4.]);
    let unrecorded = |rate, targets| step(stationary(MATRIX, rate, targets), MATRIX);
    assert_all_close(&scratch.flows("-d"), &unrecorded(0.15, out_strength));
    assert_all_close(&scratch.flows("-f directed -p 0.4"), &unrecorded(0.4, out_strength));
    assert_all_close(&scratch.flows("-d --to-nodes"), &unrecorded(0.15, weights));
    assert_all_close(&scratch.flows("-d -e"), &stationary(MATRIX, 0.15, in_strength));
    assert_all_close(&scratch.flows("-d -e --to-nodes"), &stationary(MATRIX, 0.15, weights));
}

#[test]
fn raw_models_take_the_weights_as_flow() {
    for flags in ["-f rawdir", "-f undirdir", "-f outdirdir", "-w", "--rawdir", "--outdirdir"] {
        assert_all_close(&Scratch::with(WEIGHTED).flows(flags), &fractions([2., 1., 2., 3.]));
    }
}

#[test]
fn the_older_undirdir_steps_once_from_the_undirected_flow() {
    for flags in ["-t", "--undirdir"] {
        assert_all_close(&Scratch::with(WEIGHTED).flows(flags), &step(fractions([3., 4., 5., 4.]), MATRIX));
    }
    // The flow on a node without out-links takes no step.
    assert_all_close(&Scratch::with("1 2 1\n2 3 3\n").flows("-t"), &[0.0, 0.2, 0.8]);
}

#[test]
fn node_weights_can_be_the_flow() {
    let flows = fractions([1., 2., 3., 4.]);
    assert_close(split_bits("--use-node-weights-as-flow"), symmetric_split(flows, 1.0 / 16.0));
    assert_close(split_bits("-f precomputed"), codebook(&[0.1, 0.2, 1.0]) + codebook(&[0.3, 0.4]));
    Scratch::with(TRIANGLES).fails("net out -f precomputed", 2, "1 has none");
}

#[test]
fn the_iteration_can_be_limited_and_warns_when_it_has_not_converged() {
    let scratch = Scratch::with(WEIGHTED);
    let iterations = |flags: &str| scratch.summary(&format!("-d {flags}"))["flow"]["iterations"].as_u64().unwrap();
    assert_eq!(iterations("--max-flow-iterations 3"), 3);
    assert!(iterations("--flow-tolerance 1e-3") < iterations(""));
    assert_eq!(iterations("--flow-tolerance 1e-3 --min-flow-iterations 77"), 77);
    scratch.warns("-d --max-flow-iterations 3", "did not converge");
    scratch.fails("net out -d --max-flow-iterations 3 --strict", 2, "did not converge");
    assert_eq!(scratch.ok("net out -d").stderr, "");
}

#[test]
fn markov_time_scales_the_flow_between_modules() {
    assert_close(split_bits("--markov-time 2"), symmetric_split(fractions([3., 4., 5., 4.]), 2.0 / 16.0));
    assert_eq!(Scratch::with(TRIANGLES).modules("--markov-time 5").len(), 1);
}

#[test]
fn variable_markov_time_stretches_sparse_parts() {
    let flows = step(stationary(MATRIX, 0.15, [1., 3., 3., 1.]), MATRIX);
    let crossing = stationary(MATRIX, 0.15, [1., 3., 3., 1.])[1] / 3.0;
    let bits = |time: f64| codebook(&[flows[0], flows[1], time * crossing]) + codebook(&[flows[2], flows[3]]);
    let densest = 10.0 * flows[2];
    assert_close(split_bits("-d --variable-markov-time"), bits(densest.log2()));
    assert_close(split_bits("-d --variable-markov-time --variable-markov-min-scale 1.5"), bits(densest.log2() / 1.5));
    assert_close(split_bits("-d --variable-markov-time --variable-markov-damping 0"), bits(densest));
    let half_damped = 2.0 * (densest.sqrt() - 1.0) * (0.25 + 0.75 / std::f64::consts::LN_2) + 0.25;
    assert_close(split_bits("-d --variable-markov-time --variable-markov-damping 0.5"), bits(half_damped));
}

#[test]
fn undirected_variable_markov_time_does_not_depend_on_link_order() {
    let links = "1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n4 5\n5 6\n6 7\n7 8\n8 9\n9 0\n";
    let reversed: String = links.lines().rev().map(|line| line.chars().rev().collect::<String>() + "\n").collect();
    let bits = |links: &str, flags| Scratch::with(links).bits(&format!("-N 10 {flags}"));
    assert_close(bits(links, "--variable-markov-time"), bits(&reversed, "--variable-markov-time"));
    assert!(bits(links, "--variable-markov-time") > bits(links, ""));
}

#[test]
fn regularization_walks_on_the_prior_too() {
    let (mean_out, mean_in) = ([1.0, 1.5, 3.0, 1.0], [2.0, 1.0, 1.0, 3.0]);
    let with_prior = |factor: f64| {
        std::array::from_fn(|from| {
            std::array::from_fn(|to| MATRIX[from][to] + factor * mean_out[from] * mean_in[to] / 1.6)
        })
    };
    let flows = |factor| stationary(with_prior(factor), 0.0, [1.0; 4]);
    let scratch = Scratch::with(WEIGHTED);
    assert_all_close(&scratch.flows("-d --regularized"), &flows(4f64.ln() / 4.0));
    assert_all_close(&scratch.flows("-d --regularized --regularization-strength 0.3"), &flows(0.3 * 4f64.ln() / 4.0));
    let mut without_self_links: [[f64; 4]; 4] = with_prior(4f64.ln() / 3.0);
    (0..4).for_each(|node| without_self_links[node][node] = 0.0);
    assert_all_close(
        &scratch.flows("-d --regularized --no-self-links"),
        &stationary(without_self_links, 0.0, [1.0; 4]),
    );
    let states =
        Scratch::with(format!("*States\n1 1\n2 2\n3 3\n4 4\n*Links\n{}", WEIGHTED.split("*Arcs\n").nth(1).unwrap()));
    assert_all_close(&states.flows("-d --regularized"), &flows(4f64.ln() / 64.0));
    let prior = 4f64.ln() / 4.0 * 11.5 / (8.0 / 3.0);
    assert_all_close(
        &scratch.flows("--regularized"),
        &fractions([3. + 3. * prior, 4. + 2. * prior, 5. + 2.5 * prior, 4. + 4. * prior]),
    );
}

#[test]
fn bipartite_flow_is_on_the_ordinary_nodes() {
    let scratch = Scratch::with(BIPARTITE);
    assert_all_close(&scratch.flows(""), &[0.2, 0.3, 0.5, 0.0, 0.0]);
    assert_all_close(&scratch.flows("--skip-adjust-bipartite-flow"), &fractions([2., 3., 5., 5., 5.]));
    assert_all_close(&scratch.flows("--hide-bipartite-nodes"), &[0.2, 0.3, 0.5]);
    // Node 1 leads to 3, 3 to 1, and 2 to 3 twice as often as to 1. Teleportation goes 1 : 3 : 3.
    let two_steps = [[0., 0., 1., 0.], [1., 0., 2., 0.], [1., 0., 0., 0.], [1., 0., 0., 0.]];
    let flows = step(stationary(two_steps, 0.15, [1., 3., 3., 0.]), two_steps);
    assert_all_close(&scratch.flows("-d --bipartite-teleportation")[..3], &flows[..3]);
}

#[test]
fn filters_drop_input_rows() {
    let scratch = Scratch::with("1 1 2\n1 2 0.5\n2 3 1\n3 9 4\n");
    assert_eq!(scratch.links("--weight-threshold 1"), [(1, 1, 2.0), (2, 3, 1.0), (3, 9, 4.0)]);
    assert_eq!(scratch.links("--no-self-links"), [(1, 2, 0.5), (2, 3, 1.0), (3, 9, 4.0)]);
    assert_eq!(scratch.links("--node-limit 3"), [(1, 1, 2.0), (1, 2, 0.5), (2, 3, 1.0)]);
    assert_eq!(Scratch::with(WEIGHTED).flows("--node-limit 2"), [0.5, 0.5]);
    assert_eq!(Scratch::with("1 2 -1\n2 3 1\n").links("--weight-threshold 0"), [(2, 3, 1.0)]);
}

#[test]
fn an_option_without_effect_is_named() {
    Scratch::with(TRIANGLES).warns("-e", "--recorded-teleportation has no effect without --directed");
    Scratch::with(TRIANGLES).warns("--multilayer-relax-rate 0.3", "no effect without layers");
}

#[test]
fn a_large_directed_flow_is_that_of_the_plain_power_iteration() {
    // With self-links, and nodes that have no way out.
    let network = nested(6000, 3, 0.02, 1) + "5 7000\n6 7001 4\n7001 7001\n";
    let scratch = Scratch::with(network);
    for flags in ["-d", "-d -e --to-nodes", "-d -p 0.02", "-d --regularized"] {
        let [quick, plain] =
            ["", "--max-flow-iterations 5000"].map(|cap| scratch.summary(&format!("{flags} {cap} --no-infomap")));
        let [one_level, iterations] = ["/one_level_codelength", "/flow/iterations"]
            .map(|key| [&quick, &plain].map(|run| run.pointer(key).unwrap().as_f64().unwrap()));
        assert!(
            (one_level[0] - one_level[1]).abs() < 1e-11 && iterations[0] < iterations[1],
            "{flags}: {quick} {plain}"
        );
    }
}

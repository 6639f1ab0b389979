//! The public Rust interface.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use infomap::{ErrorKind, Spelling, cluster, cluster_with};
use infomap::{Event, Flags, FlowModel, Format, Groups, Map, Monitor, Network, Options, WriteOptions};

use crate::scratch::{Scratch, TRIANGLES, assert_close, example};

fn read(scratch: &Scratch, names: &[&str]) -> Network {
    let mut network = Network::new();
    for name in names {
        network.read(scratch.path(name), &Options::default()).unwrap();
    }
    network
}

fn triangles() -> Network {
    read(&Scratch::with(TRIANGLES), &["net"])
}

/// The lines of a map in a format, without the comments.
fn lines(map: &Map, format: Format, state_level: bool) -> Vec<String> {
    let (mut options, mut text) = (WriteOptions::default(), Vec::new());
    options.state_level = state_level;
    map.write(format, &options, &mut text).unwrap();
    String::from_utf8(text).unwrap().lines().filter(|line| !line.starts_with('#')).map(String::from).collect()
}

#[track_caller]
fn assert_same_as_file(network: &Network, content: &str) {
    let scratch = Scratch::with(content);
    scratch.ok("net out -o states");
    let map = cluster(network, &Options::default()).unwrap();
    assert_eq!(lines(&map, Format::States, false), scratch.lines("out/net_states.net"));
    assert_eq!(lines(&map, Format::Tree, false), scratch.lines("out/net.tree"));
}

#[track_caller]
fn assert_refused(network: &Network, options: &Options, wanted: &str) {
    let message = cluster(network, options).unwrap_err().to_string();
    assert!(message.contains(wanted), "{message:?} lacks {wanted:?}");
}

#[test]
fn states_give_overlapping_modules() {
    let mut network = Network::new();
    network.add_node(1, "i");
    [1, 2, 3, 1, 4, 5].into_iter().zip(1..).for_each(|(node, state)| network.add_state(state, node));
    for line in example("fig3c.net").lines().skip_while(|line| !line.starts_with("#source")).skip(1) {
        let cells: Vec<f64> = line.split(' ').map(|cell| cell.parse().unwrap()).collect();
        network.add_link(cells[0] as u64, cells[1] as u64, cells[2]);
    }
    let mut options = Options::default();
    options.directed = true;
    let map = cluster(&network, &options).unwrap();
    assert_close(map.codelength(), 2.01141);
    let modules: Vec<Vec<_>> =
        map.modules().map(|module| module.nodes().map(|node| (node.id, node.name)).collect()).collect();
    assert_eq!(modules, [[(1, Some("i")), (2, None), (3, None)], [(1, Some("i")), (4, None), (5, None)]]);
    map.modules().for_each(|module| assert_close(module.flow(), 0.5));
}

#[test]
fn a_bad_network_is_an_error() {
    let message = |network: &Network| match cluster(network, &Options::default()) {
        Err(error) if error.kind() == ErrorKind::InvalidInput => error.to_string(),
        other => panic!("{other:?}"),
    };
    let mut network = Network::new();
    assert!(message(&network).contains("no nodes or links"));
    network.add_state(1, 1);
    network.add_link(1, 2, 1.0);
    assert!(message(&network).contains("state 2 is not declared"));
    network.add_link(1, 1, f64::NAN);
    assert!(message(&network).contains("the weight NaN"));
}

#[test]
fn what_a_reader_would_refuse_is_refused_when_built() {
    let refused = |wanted: &str, build: fn(&mut Network)| {
        let mut network = Network::new();
        build(&mut network);
        assert_refused(&network, &Options::default(), wanted);
    };
    refused("--weight-threshold 0", |network| network.add_intra_link(1, 1, 2, -1.0));
    refused("layer 1 to itself", |network| network.add_inter_link(1, 5, 1, 1.0));
    refused("path number 1 has the weight inf", |network| network.add_path([1, 2, 3], f64::INFINITY));
    refused("node 1 has the weight -1", |network| network.set_node_weight(1, -1.0));
    refused("already has the name", |network| ["a", "b"].iter().for_each(|name| network.add_node(1, name)));
    refused("cannot be mixed", |network| {
        network.add_link(1, 2, 1.0);
        network.add_multilayer_link((1, 1), (2, 2), 1.0);
    });
    refused("unlike the link from 1 to 2", |network| {
        network.add_link(1, 2, 1.0);
        network.set_bipartite_start_id(Some(3));
    });
    let mut options = Options::default();
    options.markov_time = Some(f64::NAN);
    assert_refused(&triangles(), &options, "--markov-time");
}

#[test]
fn every_format_is_what_the_command_writes() {
    let scratch = Scratch::with(example("fig3a.net"));
    scratch.ok("net out -o tree,ftree,clu,newick,csv,network,states,flow --expanded");
    let map = cluster(&read(&scratch, &["net"]), &Options::default()).unwrap();
    for (format, state_level, suffix) in [
        (Format::Tree, false, ".tree"),
        (Format::Ftree, true, "_states.ftree"),
        (Format::Clu, true, "_states.clu"),
        (Format::Newick, false, ".nwk"),
        (Format::Csv, false, ".csv"),
        (Format::Network, false, "_states_as_physical.net"),
        (Format::States, false, "_states.net"),
        (Format::Flow, false, "_states_as_physical_flow.net"),
        (Format::ExpandedTree, false, "_expanded.tree"),
        (Format::ExpandedClu, false, "_expanded.clu"),
        (Format::Multilayer, false, "_multilayer.net"),
    ] {
        assert_eq!(lines(&map, format, state_level), scratch.lines(&format!("out/net{suffix}")), "{suffix}");
    }
    map.save(Format::Json, &WriteOptions::default(), scratch.path("new/map.json")).unwrap();
    assert!(scratch.read("new/map.json").contains(&format!("\"codelength\":{}", map.codelength())));
    assert_eq!(
        map.write(Format::Lumps, &WriteOptions::default(), Vec::new()).unwrap_err().kind(),
        ErrorKind::InvalidOptions
    );
}

#[test]
fn built_layers_paths_and_bipartite_networks_equal_their_files() {
    let mut layers = Network::new();
    layers.add_intra_link(1, 1, 2, 1.0);
    layers.add_intra_link(2, 2, 3, 2.0);
    layers.add_inter_link(1, 2, 2, 0.5);
    layers.set_name(2, "two");
    layers.set_name(9, "absent");
    assert_same_as_file(&layers, "*Vertices\n2 \"two\"\n*Intra\n1 1 2\n2 2 3 2\n*Inter\n1 2 2 0.5\n");

    let mut paths = Network::new();
    paths.add_path([1, 2, 3, 1, 2], 2.0);
    paths.add_path([4, 2, 5, 4], 1.0);
    assert_same_as_file(&paths, "*Paths\n1 2 3 1 2 2\n4 2 5 4 1\n");

    let mut bipartite = Network::new();
    bipartite.set_bipartite_start_id(Some(3));
    [(3, 1), (2, 3), (2, 4)].into_iter().for_each(|(source, target)| bipartite.add_link(source, target, 1.0));
    assert_same_as_file(&bipartite, "*Bipartite 3\n3 1\n2 3\n2 4\n");
}

#[test]
fn chosen_state_ids_change_no_flow() {
    // With 150 layers, the relaxed links stay factored.
    for layers in [3, 150] {
        let mut network = Network::new();
        for (layer, node) in (0..layers).flat_map(|layer| (0..50).map(move |node| (layer, node))) {
            network.add_intra_link(layer, node, (node + 1 + layer % 7) % 50, 1.0 + node as f64);
        }
        let mut options = Options::default();
        options.no_infomap = true;
        let plain = cluster(&network, &options).unwrap();
        let chosen = |layer: u64, node: u64| 100_000 - 1000 * node - layer;
        for state in plain.root().states().filter(|state| state.node > 0) {
            network.set_state_id(state.layer.unwrap(), state.node, chosen(state.layer.unwrap(), state.node));
        }
        let exits: HashMap<_, _> = plain.root().states().map(|it| ((it.layer, it.node), it.exit_flow())).collect();
        for state in cluster(&network, &options).unwrap().root().states() {
            assert!(if state.node > 0 {
                state.id == chosen(state.layer.unwrap(), state.node)
            } else {
                state.id > 99_000
            });
            assert!((state.exit_flow() - exits[&(state.layer, state.node)]).abs() < 1e-12);
        }
        network.set_state_id(0, 0, chosen(0, 1));
        assert_refused(&network, &options, "two states have the id 99000");
    }
}

#[test]
fn files_add_up_or_become_layers() {
    let scratch = Scratch::with("a b\nb c\n").and("more", "c d\nb a\n").and("numbered", TRIANGLES);
    let mut network = read(&scratch, &["net", "more"]);
    assert_same_as_file(&network, "a b\nb c\nc d\nb a\n");
    assert!(network.read(scratch.path("numbered"), &Options::default()).is_err());
    assert_same_as_file(&network, "a b\nb c\nc d\nb a\n");

    let mut layers = read(&scratch, &["net"]);
    layers.add_layer(read(&scratch, &["more"]));
    scratch.ok("net more out");
    let map = cluster(&layers, &Options::default()).unwrap();
    assert_eq!(lines(&map, Format::Tree, true), scratch.lines("out/net_states.tree"));
}

#[test]
fn a_removed_link_leaves_its_nodes() {
    let mut network = triangles();
    network.add_link(6, 7, 1.0);
    assert_eq!(network.remove_links(|_, target| target == 7), 1);
    assert_same_as_file(&network, &format!("*Vertices 7\n*Links\n{TRIANGLES}"));
}

#[test]
fn listed_groups_equal_their_files() {
    let scratch = Scratch::with(TRIANGLES).and("parity", "1 1\n2 0\n3 1\n4 0\n5 1\n6 0\n");
    let parity = Groups::Listed((1..=6).map(|node| (node, node % 2)).collect());
    let mut options = Options::default();
    options.no_infomap = true;
    options.cluster_data = Some(parity.clone());
    assert_close(cluster(&triangles(), &options).unwrap().codelength(), scratch.bits("--no-infomap -c parity"));
    options.cluster_data = None;
    options.meta_data = Some(parity);
    assert_close(
        cluster(&triangles(), &options).unwrap().codelength(),
        scratch.bits("--no-infomap --meta-data parity"),
    );
}

#[test]
fn flows_of_modules_states_and_links_agree() {
    let mut options = Options::default();
    options.flow_model = Some(FlowModel::Undirected);
    let map = cluster(&triangles(), &options).unwrap();
    let module = map.modules().next().unwrap();
    assert_close(module.exit_flow(), 1.0 / 14.0);
    assert_close(module.enter_flow(), 1.0 / 14.0);
    let hub = module.states().next().unwrap();
    assert_eq!((hub.id, hub.node, hub.layer), (3, 3, None));
    assert_close(hub.exit_flow(), 3.0 / 14.0);
    assert_close(map.root().codelength() + 2.0 * module.codelength(), map.codelength());
    assert_eq!(map.links().count() as u64, map.statistics().links);
    map.links().for_each(|link| assert_close(link.flow, 1.0 / 7.0));
}

#[test]
fn a_monitor_hears_a_series_of_replicates_from_its_start() {
    let mut options = Options::default();
    options.bootstrap = 3;
    let heard = Arc::new(Mutex::new(Vec::new()));
    let log = heard.clone();
    let monitor = Monitor::new(move |event| {
        if let Event::Repeat { finished, count, .. } = event {
            log.lock().unwrap().push((finished, count));
        }
    });
    cluster_with(&triangles(), &options, &monitor).unwrap();
    assert_eq!(*heard.lock().unwrap(), [(0, 3), (1, 3), (2, 3), (3, 3)]);
}

#[test]
fn a_monitor_hears_each_step_and_cancels() {
    let mut options = Options::default();
    options.trials = 1_000_000;
    options.to_nodes = true;
    let (heard, remote) = (Arc::new(Mutex::new(Vec::new())), Arc::new(OnceLock::<Monitor>::new()));
    let (log, canceller) = (heard.clone(), remote.clone());
    let monitor = Monitor::new(move |event| {
        log.lock().unwrap().push(format!("{event:?}"));
        if matches!(event, Event::Trial { .. }) {
            canceller.get().unwrap().cancel();
        }
    });
    remote.set(monitor.clone()).unwrap();
    let map = cluster_with(&triangles(), &options, &monitor).unwrap();
    assert!((1..1000).contains(&map.trial_codelengths().count()));
    assert!(map.warnings()[0].to_string().starts_with("--to-nodes has no effect"));
    let (steps, heard): (Vec<_>, Vec<_>) = heard.lock().unwrap().drain(..).partition(|event| event.starts_with("Step"));
    for (event, start) in heard.iter().zip(["Building", "Warning", "Flow", "Search", "Trial"]) {
        assert!(event.starts_with(start), "{heard:?}");
    }
    assert_eq!(steps[..3], ["reading", "computing flow", "searching"].map(|name| format!("Step {{ name: {name:?} }}")));
    assert_eq!(cluster_with(&triangles(), &options, &monitor).unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn flags_do_what_the_command_does() {
    let scratch = Scratch::with(TRIANGLES);
    scratch.ok("net out -d -N3 --clu");
    let flags = Flags::parse(["-d", "-N3", "--clu", "--threads=1", scratch.path("own").to_str().unwrap()]).unwrap();
    let mut summary = Vec::new();
    flags.on_threads(|| flags.cluster(&triangles(), &Monitor::default(), &mut summary)).unwrap();
    assert_eq!(scratch.listing("own"), ["no-name.clu"]);
    assert_eq!(scratch.lines("own/no-name.clu"), scratch.lines("out/net.clu"));
    assert!(String::from_utf8(summary).unwrap().contains("from 3 trials"));

    for (word, wanted) in [("--two-levle", "--two-level"), ("-N0", "from 1 up"), ("--help", "only"), ("-V", "only")] {
        let message = Flags::parse([word]).unwrap_err().to_string();
        assert!(message.contains(wanted) && !message.contains("Usage"), "{message}");
    }
}

#[test]
fn flags_never_write_over_the_file_that_was_read() {
    let scratch = Scratch::with("").and("no-name.net", TRIANGLES);
    let flags = Flags::parse(["-o", "network", scratch.path(".").to_str().unwrap()]).unwrap();
    let result = flags.cluster(&read(&scratch, &["no-name.net"]), &Monitor::default(), &mut Vec::new());
    assert_eq!(result.unwrap_err().kind(), ErrorKind::OutputExists);
    assert_eq!(scratch.read("no-name.net"), TRIANGLES);
}

#[test]
fn public_types_cross_threads_and_unwinding() {
    fn check<T: Clone + std::fmt::Debug + Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe>(value: T) {
        assert!(!format!("{value:?}").is_empty());
    }
    check(triangles());
    check(Options::default());
    check(cluster(&triangles(), &Options::default()).unwrap());
}

#[test]
fn a_node_leads_to_each_of_its_modules() {
    let mut options = Options::default();
    options.directed = true;
    let map = cluster(&read(&Scratch::with(example("fig3c.net")), &["net"]), &options).unwrap();
    let paths = |node| map.modules_of(node).map(|(module, _)| module.path()).collect::<Vec<_>>();
    assert_eq!(
        [paths(1), paths(2), paths(5), paths(99)],
        [vec![vec![1], vec![2]], vec![vec![1]], vec![vec![2]], vec![]]
    );
    map.modules_of(1).for_each(|(_, flow)| assert_close(flow, 1.0 / 6.0));
}

#[test]
fn options_are_set_by_name_and_errors_have_kinds() {
    let mut options = Options::default();
    options.set("markov_order", "auto").unwrap();
    options.set("num_trials", 3).unwrap();
    assert_eq!((options.is_auto("markov_order"), options.trials), (true, 3));
    let before = options.clone();
    assert_eq!(options.set("markov_tim", 2).unwrap_err().kind(), ErrorKind::UnknownOption);
    assert_eq!(options.set("markov_time", -2).unwrap_err().kind(), ErrorKind::InvalidOptions);
    assert_eq!(options, before);

    let scratch = Scratch::with(TRIANGLES).and("no-name.tree", "earlier");
    let missing = Network::new().read(scratch.path("missing"), &options).unwrap_err();
    assert_eq!(missing.kind(), ErrorKind::InvalidInput);
    let flags = Flags::builder(Spelling::Keyword).set("no_overwrite", true).unwrap().output_folder(scratch.path(""));
    let kept = flags.build().unwrap().cluster(&triangles(), &Monitor::default(), &mut Vec::new()).unwrap_err();
    assert_eq!(kept.kind(), ErrorKind::OutputExists);
    assert!(kept.to_string().ends_with("no_overwrite=True is given"));
}

#[test]
fn messages_spell_options_as_the_caller_does() {
    let mut options = Options::default();
    options.to_nodes = true;
    for (spelling, start) in [(Spelling::Flag, "--to-nodes has no"), (Spelling::Keyword, "to_nodes=True has no")] {
        options.spelling = spelling;
        assert!(cluster(&triangles(), &options).unwrap().warnings()[0].to_string().starts_with(start));
    }
    options.markov_order = Some(2);
    assert_refused(&triangles(), &options, "markov_order= needs paths");
}

#[test]
fn a_map_survives_being_stored_as_bytes() {
    let (network, options) = (read(&Scratch::with(example("fig3a.net")), &["net"]), Options::default());
    let map = cluster(&network, &options).unwrap();
    let bytes = map.to_bytes();
    let copy = Map::from_bytes(&bytes).unwrap();
    assert_eq!(copy.codelength(), map.codelength());
    assert_eq!(lines(&copy, Format::Ftree, true), lines(&map, Format::Ftree, true));
    assert_eq!(Map::from_bytes(&bytes[..bytes.len() / 2]).unwrap_err().kind(), ErrorKind::InvalidInput);
}

#[test]
fn a_cancelled_monitor_stops_the_reading() {
    let (scratch, monitor, mut network) = (Scratch::with(TRIANGLES), Monitor::default(), Network::new());
    monitor.cancel();
    let outcome = network.read_with(scratch.path("net"), &Options::default(), &monitor);
    assert!(outcome.unwrap_err().kind() == ErrorKind::Cancelled && network.is_empty());
}

#[test]
fn a_time_limit_and_convergence_need_no_number_of_trials() {
    let trials = |set: fn(&mut Options)| {
        let mut options = Options::default();
        set(&mut options);
        cluster(&triangles(), &options).unwrap().trial_codelengths().count()
    };
    assert_eq!(trials(|_| {}), 1);
    assert_eq!(trials(|options| options.converge = true), 11);
    assert_eq!(trials(|options| (options.converge, options.trials) = (true, 1)), 1);
    // Convergence ends this search, so that the test does not depend on the clock.
    assert_eq!(trials(|options| (options.time_limit, options.converge) = (Some(1e6), true)), 11);
    assert_eq!(trials(|options| (options.time_limit, options.trials) = (Some(1e6), 3)), 3);
    let monitor = Monitor::new(|event| {
        if let Event::Search { trials, .. } = event {
            assert_eq!(trials, u32::MAX);
        }
    });
    let mut options = Options::default();
    options.time_limit = Some(0.0);
    cluster_with(&triangles(), &options, &monitor).unwrap();
}

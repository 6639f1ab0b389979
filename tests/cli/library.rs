//! The public Rust interface.

use infomap::{Error, Network, Options, cluster};

use crate::scratch::{assert_close, example};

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
        Err(Error::Input(message)) => message,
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

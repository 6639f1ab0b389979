//! Builds a small network link by link, clusters it, and prints its modules.
//!
//! Run it with `cargo run --example cluster_links`.

use infomap::{Module, Network, Options, cluster};

fn main() -> Result<(), infomap::Error> {
    // Two triangles of friends, with one weak tie between them.
    let mut network = Network::new();
    for (id, name) in (1..).zip(["Ada", "Ben", "Cleo", "Dan", "Eve", "Finn"]) {
        network.add_node(id, name);
    }
    for (source, target) in [(1, 2), (2, 3), (3, 1), (4, 5), (5, 6), (6, 4)] {
        network.add_link(source, target, 1.0);
    }
    network.add_link(3, 4, 0.5);

    let mut options = Options::default();
    options.trials = 10;
    let map = cluster(&network, &options)?;

    println!(
        "The map takes {:.3} bits per step, against {:.3} without modules.",
        map.codelength(),
        map.one_level_codelength()
    );
    map.modules().for_each(print_module);
    Ok(())
}

/// A module holds either submodules or nodes, so one of the two loops is empty.
fn print_module(module: Module) {
    let path: Vec<String> = module.path().iter().map(u32::to_string).collect();
    println!("Module {} has {:.0}% of the flow:", path.join(":"), 100.0 * module.flow());
    for node in module.nodes() {
        println!("  {}", node.name.unwrap_or("unnamed"));
    }
    module.submodules().for_each(print_module);
}

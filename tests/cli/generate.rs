//! Seeded networks with known structure.

use std::collections::BTreeSet;
use std::fmt::Write;

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Groups of 10 within groups of 100. Of the links, `noise` leave the group, and a fifth of those the larger one.
pub fn nested(nodes: u32, links_per_node: u32, noise: f64, seed: u64) -> String {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut text = String::new();
    for source in (0..nodes).flat_map(|node| std::iter::repeat_n(node, links_per_node as usize)) {
        let draw: f64 = rng.random();
        let size = if draw > noise {
            10
        } else if draw > noise / 5.0 {
            100.min(nodes)
        } else {
            nodes
        };
        writeln!(text, "{source} {}", source / size * size + rng.random_range(0..size)).unwrap();
    }
    text
}

/// Like [`nested`], as `*Intra` rows spread over layers.
pub fn layered(nodes: u32, layers: u32, seed: u64) -> String {
    let rows = (1..=layers).flat_map(|layer| {
        nested(nodes, 2, 0.1, seed + u64::from(layer))
            .lines()
            .map(|link| format!("{layer} {link}\n"))
            .collect::<Vec<_>>()
    });
    rows.fold("*Intra\n".into(), |text: String, row| text + &row)
}

/// A second-order network in which each of 96 nodes is in `memberships` groups of 32, and a walker
/// mostly stays in the group that it came by. Returns the network, and its groups as a `.clu` file.
pub fn overlapping(memberships: usize, steps: usize, seed: u64) -> (String, String) {
    const NODES: usize = 96;
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut groups_of = vec![Vec::new(); NODES * NODES];
    for round in 0..memberships {
        let mut order: Vec<usize> = (0..NODES).collect();
        order.shuffle(&mut rng);
        for (part, members) in order.chunks(32).enumerate() {
            let pairs = members
                .iter()
                .flat_map(|&from| members.iter().filter(move |&&at| at != from).map(move |&at| from * NODES + at));
            pairs.for_each(|state| groups_of[state].push(round * 3 + part));
        }
    }
    let states: Vec<(usize, usize)> =
        groups_of.iter().enumerate().filter_map(|(state, groups)| Some((state, *groups.choose(&mut rng)?))).collect();
    let mut leaving = vec![Vec::new(); NODES];
    states.iter().for_each(|&state| leaving[state.0 / NODES].push(state));
    let (mut network, mut groups) = (String::from("*States\n"), String::new());
    for (state, group) in &states {
        writeln!(network, "{state} {}", state % NODES).unwrap();
        writeln!(groups, "{state} {group}").unwrap();
    }
    network.push_str("*Links\n");
    for _ in 0..steps {
        let &(state, group) = states.choose(&mut rng).unwrap();
        let stays = rng.random_bool(0.9);
        let options: Vec<_> = leaving[state % NODES].iter().filter(|next| !stays || next.1 == group).collect();
        options.choose(&mut rng).inspect(|next| writeln!(network, "{state} {}", next.0).unwrap());
    }
    (network, groups)
}

/// Random walks of names on a ring, which tend to turn back.
pub fn itineraries(count: usize, seed: u64) -> String {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut walk = |_| {
        let mut path = vec![rng.random_range(0..12)];
        for step in 0..5 {
            let onward = (path[step] + rng.random_range(1..4)) % 12;
            path.push(if step > 0 && rng.random_bool(0.5) { path[step - 1] } else { onward });
        }
        path.iter().map(|node| format!("n{node}")).collect::<Vec<_>>().join(",") + "\n"
    };
    (0..count).map(&mut walk).collect()
}

/// Layers over time, in which each of 150 nodes is in one of ten groups, and one in twenty changes group at
/// each step. Returns the `*Intra` rows, and the groups as a `.clu` file of states.
pub fn drifting(layers: usize, noise: f64, seed: u64) -> (String, String) {
    const NODES: usize = 150;
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut group: Vec<usize> = (0..NODES).map(|node| node % 10).collect();
    let mut network = String::from("*Intra\n");
    let mut groups = String::from("# state_id module flow node_id layer_id\n");
    for layer in 1..=layers {
        for group in &mut group {
            if rng.random_bool(0.05) {
                *group = rng.random_range(0..10);
            }
        }
        for node in 0..NODES {
            writeln!(groups, "{} {} 0 {node} {layer}", (layer - 1) * NODES + node, group[node]).unwrap();
            for _ in 0..3 {
                let anywhere = rng.random_bool(noise);
                let fits = |&other: &usize| other != node && (anywhere || group[other] == group[node]);
                let others: Vec<usize> = (0..NODES).filter(fits).collect();
                writeln!(network, "{layer} {node} {}", others.choose(&mut rng).unwrap_or(&node)).unwrap();
            }
        }
    }
    (network, groups)
}

/// Species seen in the cells of a grid, around the middle of ranges of very different sizes.
pub fn species_ranges(side: u32, species: u32, seed: u64) -> String {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut text = format!("*Bipartite {}\n", side * side);
    for feature in side * side..side * side + species {
        let radius = rng.random::<f64>().powf(-1.0 / 1.5).min(f64::from(side) / 5.0);
        let middle = [0; 2].map(|_| rng.random_range(0.0..f64::from(side)));
        let mut cells = BTreeSet::new();
        for _ in 0..3 + (3.0 * radius * radius) as usize {
            let mut bell = || (0..3).map(|_| rng.random_range(-1.0..1.0)).sum::<f64>();
            let [x, y] = middle.map(|middle| middle + radius * bell());
            if [x, y].iter().all(|at| (0.0..f64::from(side)).contains(at)) {
                cells.insert(x as u32 * side + y as u32);
            }
        }
        for cell in cells {
            writeln!(text, "{cell} {feature}").unwrap();
        }
    }
    text
}

/// One large, sparse group, and many small ones. Returns the network, and its groups as a `.clu` file.
pub fn uneven_groups(seed: u64) -> (String, String) {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let (large, nodes) = (1000, 5000);
    let (mut network, mut groups) = (String::new(), String::new());
    for node in 0..nodes {
        let group = if node < large { 0..large } else { node / 25 * 25..node / 25 * 25 + 25 };
        writeln!(groups, "{node} {}", group.start).unwrap();
        for _ in 0..5 {
            let range = if rng.random_bool(0.25) { 0..nodes } else { group.clone() };
            writeln!(network, "{node} {}", rng.random_range(range)).unwrap();
        }
    }
    (network, groups)
}

/// Round trips, half of them through hubs, between places of very different sizes, as paths of names.
pub fn round_trips(places: u32, count: usize, seed: u64) -> String {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut text = String::new();
    for _ in 0..count {
        let mut place = |most: u32| f64::from(most).powf(rng.random()) as u32;
        let [home, hub, goal, other_hub] = [places, places / 10, places, places / 10].map(&mut place);
        let back = if rng.random_bool(0.95) { hub } else { other_hub };
        let mut path = if rng.random_bool(0.5) { vec![home, goal, home] } else { vec![home, hub, goal, back, home] };
        path.dedup();
        writeln!(text, "{}", path.iter().map(|node| format!("n{node}")).collect::<Vec<_>>().join(",")).unwrap();
    }
    text
}

/// Round trips between 150 towns, always by one of five hubs, as a second-order network. Returns the network, and the
/// hub of each state as a `.clu` file.
pub fn trips_by_hubs(seed: u64) -> (String, String) {
    const HUBS: u32 = 5;
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let (mut states, mut links) = (BTreeSet::new(), String::new());
    for _ in 0..20_000 {
        let [home, goal] = [0; 2].map(|_| HUBS + 150_f64.powf(rng.random::<f64>().powf(0.7)) as u32);
        let [hub, other_hub] = [0; 2].map(|_| (f64::from(HUBS) * rng.random::<f64>().powf(1.5)) as u32);
        let path = [home, hub, goal, if rng.random_bool(0.6) { hub } else { other_hub }, home];
        let legs: Vec<u32> = path.windows(2).map(|leg| 1000 * leg[0] + leg[1]).collect();
        legs.windows(2).for_each(|step| writeln!(links, "{} {}", step[0], step[1]).unwrap());
        states.extend(legs);
    }
    let listed: String = states.iter().map(|state| format!("{state} {}\n", state % 1000)).collect();
    let hubs = states.iter().map(|state| format!("{state} {}\n", (state / 1000).min(state % 1000))).collect();
    (format!("*States\n{listed}*Links\n{links}"), hubs)
}

/// Six years of sparse trade, in which a few traders are active in every year and most only now and then.
pub fn yearly_trade(seed: u64) -> String {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut text = String::from("*Intra\n");
    for year in (1..=6).flat_map(|year| [year; 1000]) {
        let [seller, buyer] = [0; 2].map(|_| 1000_f64.powf(rng.random::<f64>().sqrt()) as u32);
        if seller != buyer {
            writeln!(text, "{year} {seller} {buyer}").unwrap();
        }
    }
    text
}

/// Distinct links among `nodes` nodes. For each group size, every node has about that mean degree within its group of
/// that size. A single group of all nodes is a random graph.
pub fn planted(nodes: u32, degree_by_size: &[(u32, f64)], seed: u64) -> Vec<[u32; 2]> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut links = std::collections::BTreeSet::new();
    for &(size, degree) in degree_by_size {
        for _ in 0..(f64::from(nodes) * degree / 2.0) as usize {
            let source = rng.random_range(0..nodes);
            let target = source / size * size + rng.random_range(0..size);
            links.extend((source != target).then_some([source.min(target), source.max(target)]));
        }
    }
    links.into_iter().collect()
}

pub fn link_list(links: &[[u32; 2]]) -> String {
    links.iter().map(|[source, target]| format!("{source} {target}\n")).collect()
}

/// Paths of eight among 120 places, each of which stays in one of eight overlapping groups of 25.
pub fn paths_in_overlapping_groups(count: usize, seed: u64) -> String {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut places: Vec<u32> = (0..120).collect();
    let groups: Vec<Vec<u32>> = (0..8).map(|_| places.partial_shuffle(&mut rng, 25).0.to_vec()).collect();
    let mut path = |number: usize| {
        (0..8).map(|_| format!("{} ", groups[number % 8].choose(&mut rng).unwrap())).collect::<String>()
    };
    (0..count).fold("*Paths\n".into(), |text: String, number| text + &path(number) + "1\n")
}

/// Walks of eight nodes without memory on undirected links.
pub fn random_walks(links: &[[u32; 2]], count: usize, seed: u64) -> String {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut text = String::from("*Paths\n");
    for _ in 0..count {
        let mut node = links.choose(&mut rng).unwrap()[0];
        for _ in 0..8 {
            write!(text, "{node} ").unwrap();
            let ways: Vec<_> = links.iter().filter(|link| link.contains(&node)).collect();
            node = ways.choose(&mut rng).unwrap().iter().sum::<u32>() - node;
        }
        text += "1\n";
    }
    text
}

/// Cliques with these names and sizes, each linked to the next in a ring. Their nodes are called a0, a1 and so on.
pub fn ring_of_cliques(cliques: &[(char, usize)]) -> String {
    let mut text = String::from("source,target\n");
    for (index, &(name, size)) in cliques.iter().enumerate() {
        text.extend((0..size).flat_map(|a| (0..a).map(move |b| format!("{name}{a},{name}{b}\n"))));
        writeln!(text, "{name}0,{}1", cliques[(index + 1) % cliques.len()].0).unwrap();
    }
    text
}

/// A link list without the nodes whose id is a multiple of `step`.
pub fn without_every(step: u64, links: &str) -> String {
    let is_kept = |line: &&str| line.split(' ').take(2).all(|id| id.parse::<u64>().unwrap() % step > 0);
    links.lines().filter(is_kept).map(|line| format!("{line}\n")).collect()
}

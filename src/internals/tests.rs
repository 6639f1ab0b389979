//! Seeded properties of reading and writing.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::network::Identities;
use crate::options::Format;
use crate::output::{File, Report, RunInfo, WriteOptions};
use crate::tree::Tree;

const SAMPLES: [&str; 22] = [
    ",a,b,c\na,0,2,NA\nb,2,0,0.5\nc,0,0.5,0\n",
    "0 1 0 0\n1 0 1 1\n0 1 0 0\n0 1 0 0\n",
    "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 0.5\n3 3 1\n",
    "%%MatrixMarket matrix array real general\n2 1\n1\n2\n",
    "1 2 3 4\n2 3 4\n3 4\n4\n",
    "# a\nb 2\n# b\nc\n",
    "time,from,to\n2024-03-01T00:30:00,#a,b\n2024-03-02,b,#a\n",
    "<graphml><key id='w' attr.name='weight'/><graph><edge source='a' target='&#98;'><data \
     key='w'>2</data></edge></graph></graphml>",
    "<gexf><graph><nodes><node id='1' label='a'/></nodes><edges><edge source='1' target='2' \
     weight='2'/></edges></graph></gexf>",
    "graph [ node [ id 1 label \"a\" ] edge [ source 1 target 2 value 3 ] ]",
    include_str!("../../examples/fig3a.net"),
    include_str!("../../examples/fig3b.net"),
    include_str!("../../examples/fig3c.net"),
    "*Vertices 3 1\n1 a 0.1 0.2\n*Matrix\n1 2\n*Edgeslist\n1 2 3\n*Partition\n*Vertices 3\n1\n",
    "*Bipartite 3\n1 3\n2 4 2\n",
    "*Paths\n1 2 3 4 1\n2 3 1 5\n",
    "Title;;\nfrom;to;weight;layer\n\"a;b\";c;1,5;x\nc;d;2;y\n",
    "1 2 {'weight': 2}\n2 3 {}\n",
    "% bip\n1,1,2\n2,1,3\n",
    r#"{"format":"infomap-network","version":"1.0","nodes":[{"id":1,"path":[1,1]}],"edges":[{"source":1,"target":2}]}"#,
    "# state level\n1:1:1 0.5 \"a\" 0 1 1\n1:2:1 0.5 \"b\" 1 2 1\n2:1 0 \"c\" 3 3 2\n*Links\n",
    "# node_id module flow\n1 1 0.5\n2 2\n",
];
const TOKENS: [&str; 26] = [
    "&#246;",
    "&",
    "\n",
    "\r",
    " ",
    "\t",
    ",",
    ";",
    "\"",
    "*",
    "#",
    "%",
    ":",
    "{",
    "-",
    "0",
    "7",
    "1e308",
    "1e-299",
    "nan",
    "é",
    "\u{A0}",
    "18446744073709551615",
    "\n*States\n",
    "\n*Inter\n",
    "\n*Matrix\n",
];

#[test]
fn any_bytes_give_a_network_or_an_error() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut accepted = 0;
    for _ in 0..20_000 {
        let mut bytes = SAMPLES.choose(&mut rng).unwrap().as_bytes().to_vec();
        for _ in 0..rng.random_range(1..5) {
            let start = rng.random_range(0..=bytes.len());
            let end = (start + [0, 0, 1, 3, 30, 300][rng.random_range(0..6)]).min(bytes.len());
            let insert = if rng.random_bool(0.1) {
                vec![rng.random()]
            } else {
                TOKENS.choose(&mut rng).unwrap().as_bytes().to_vec()
            };
            bytes.splice(start..end, insert);
        }
        exercise_network(&bytes, [rng.random(), rng.random::<u8>() & rng.random::<u8>()]);
        exercise_map(&bytes, rng.random());
        match parse(&bytes) {
            Ok(_) => accepted += 1,
            Err(error) => assert!(error.to_string().starts_with("input:"), "{error}"),
        }
    }
    assert!(accepted > 1000, "only {accepted} inputs got past the readers");
}

fn described(identities: &Identities) -> Vec<(u64, String, f64)> {
    let describe =
        |(index, &id): (usize, &u64)| (id, identities.label(index).into(), identities.weight(index).unwrap_or(1.0));
    identities.ids.iter().enumerate().map(describe).collect()
}

#[test]
fn a_written_network_reads_back_the_same() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for case in 0..500 {
        let ids: Vec<u64> =
            (0..6).map(|position| rng.random::<u64>() >> rng.random_range(3..64) << 3 | position).collect();
        let mut named = |id: &u64| {
            let name: String = (0..rng.random_range(0..6)).map(|_| *TOKENS.choose(&mut rng).unwrap()).collect();
            serde_json::json!({"id": id, "node": id % 3, "name": name, "weight": rng.random::<f64>()})
        };
        let declared: Vec<_> = ids.iter().map(&mut named).collect();
        let mut edge = |_| serde_json::json!({"source": ids.choose(&mut rng), "target": ids.choose(&mut rng), "weight": 10f64.powf(rng.random_range(-30.0..30.0))});
        let (kind, list, format) =
            [("standard", "nodes", Format::Network), ("state", "states", Format::States)][case % 2];
        let source = serde_json::json!({"format": "infomap-network", "version": "1.0", "type": kind, list: declared, "edges": (0..12).map(&mut edge).collect::<Vec<_>>()});
        let before = parse(source.to_string().as_bytes()).unwrap();
        let flow = before.directed_flow().unwrap().0;
        let map = Map::new(&flow, &Objective::default(), &Tree::flat(ids.len()), None);
        let report = Report {
            flow: &flow,
            map: &map,
            run: &RunInfo::default(),
            lumping: None,
            support: None,
            validation: None,
            metadata: None,
            presentation: Default::default(),
            options: WriteOptions::default(),
        };
        let mut written = Vec::new();
        File::physical(format).write(&report, &mut written).unwrap();
        let (before, after) = (&before.0, parse(&written).unwrap().0);
        assert_eq!(after.links, before.links);
        assert_eq!(described(after.state_identities()), described(before.state_identities()));
        assert!(
            (0..ids.len())
                .all(|state| after.nodes.ids[after.node_of(state)] == before.nodes.ids[before.node_of(state)])
        );
    }
}

//! `-c`, with and without a search.

use crate::generate::{itineraries, layered, nested};
use crate::scratch::{Scratch, TRIANGLES, assert_close, example};

#[test]
fn every_written_tree_reads_back_to_its_codelength() {
    for (network, flags, name) in [
        (nested(400, 4, 0.1, 1), "", "net"),
        (nested(400, 4, 0.1, 2), "-d -e", "net"),
        (nested(300, 3, 0.2, 3), "--regularized --regularization-strength 0.1 --entropy-corrected", "net"),
        (layered(200, 3, 4), "-d", "net_states"),
        (itineraries(300, 5), "-i paths --markov-order 3", "net_states"),
        (itineraries(300, 6), "-i paths --max-states 30", "net_states"),
        (TRIANGLES.into(), "--no-infomap", "net"),
    ] {
        let scratch = Scratch::with(network);
        let bits = scratch.bits(&format!("{flags} -o tree,ftree"));
        let rows = scratch.rows(&format!("out/{name}.tree"));
        for format in ["ftree", "tree"] {
            assert!((scratch.run_back(flags, &format!("{name}.{format}")) - bits).abs() < 1e-12, "{flags}");
            assert_eq!(scratch.rows(&format!("out/back{}.tree", &name[3..])), rows);
        }
        let bits = scratch.bits(&format!("{flags} -2 --clu"));
        assert_close(scratch.run_back(flags, &format!("{name}.clu")), bits);
    }
}

impl Scratch {
    fn run_back(&self, flags: &str, file: &str) -> f64 {
        self.bits(&format!("{flags} -c out/{file} --no-infomap --out-name back"))
    }
}

#[test]
fn a_physical_map_works_unless_it_overlaps() {
    let scratch = Scratch::with(example("fig3c.net"))
        .and("whole", "1:1 0 \"\" 1\n1:2 0 \"\" 2\n1:3 0 \"\" 3\n2:1 0 \"\" 4\n2:2 0 \"\" 5\n");
    assert_eq!(scratch.modules("-d -c whole --no-infomap"), [vec![1, 2, 3], vec![4, 5]]);
    scratch.ok("net out -d --tree --clu");
    scratch.fails("net again -d -c out/net.tree", 2, "use the _states file");
    scratch.fails("net again -d -c out/net.clu", 2, "use the _states file");
}

#[test]
fn a_ragged_tree_keeps_its_shape() {
    let ragged = "1:1:1 0 \"\" 1\n1:1:2 0 \"\" 2\n1:2:1 0 \"\" 3\n2:1 0 \"\" 4\n2:2 0 \"\" 5\n2:3 0 \"\" 6\n";
    let scratch = Scratch::with(TRIANGLES).and("ragged", ragged).and("mixed", ragged.replace("1:2:1", "1:2"));
    let depths: Vec<usize> = scratch.tree("-c ragged --no-infomap").iter().map(|row| row.path.len()).collect();
    assert_eq!(depths, [3, 3, 3, 2, 2, 2]);
    scratch.fails("net out -c mixed", 2, "mixed:3: the row's module holds both");
    assert_eq!(scratch.modules("-c mixed -2 --no-infomap"), [[1, 2, 3], [4, 5, 6]]);
}

#[test]
fn unlisted_nodes_stand_alone_or_join_a_neighbour() {
    let scratch = Scratch::with(TRIANGLES).and("part", "1 7\n6 8\n");
    assert_eq!(scratch.modules("-c part --no-infomap").len(), 6);
    scratch.warns("-c part --no-infomap", "4 nodes of the network are not listed");
    let modules = scratch.modules("-c part --no-infomap --assign-to-neighbouring-module");
    assert!(modules.len() == 2 && modules[0].starts_with(&[1, 2, 3]), "{modules:?}");
}

#[test]
fn a_pajek_partition_is_a_starting_map() {
    let scratch = Scratch::with(TRIANGLES).and("start", "*Vertices 6\n1\n1\n2\n2\n3\n3\n");
    assert_eq!(scratch.modules("-c start --no-infomap"), [[1, 2], [3, 4], [5, 6]]);
}

#[test]
fn a_search_moves_single_nodes_out_of_the_given_modules() {
    let scratch = Scratch::with(TRIANGLES).and("start", "1 1\n2 1\n3 1\n4 1\n5 2\n6 2\n");
    for flags in ["", "-2", "-2 -T 1"] {
        assert_eq!(scratch.modules(&format!("-c start {flags}")), [[1, 2, 3], [4, 5, 6]]);
    }
}

#[test]
fn a_search_never_ends_worse_than_its_start() {
    let scratch = Scratch::with(nested(1000, 3, 0.3, 1));
    let best = scratch.bits("-N 10 --out-name best");
    for flags in ["", "-FFF", "-M 1 -L 1 -T 1", "-s 2"] {
        assert!(scratch.bits(&format!("-c out/best.tree {flags}")) <= best + 1e-12, "{flags}");
    }
}

#[test]
fn trees_may_be_deep_up_to_the_limit() {
    let deep = |levels: usize| {
        (1..=6).map(|node| format!("{}{}:1 0 \"\" {node}\n", "1:".repeat(levels - 2), node / 4 + 1)).collect::<String>()
    };
    let scratch = Scratch::with(TRIANGLES).and("deep", deep(1000)).and("deeper", deep(1001));
    assert_eq!(scratch.summary("-c deep --no-infomap -o tree,ftree,newick,json,html")["levels"], 1000);
    assert_eq!(scratch.summary("-c deep")["levels"], 2);
    scratch.fails("net out -c deeper", 2, "the limit is 1000");
}

#[test]
fn a_search_from_a_deep_tree_ends_shallow_and_no_longer() {
    // Each pair of nodes branches off one level below the last.
    let row = |node: usize| format!("{}2:1 0 \"\" {node}\n", "1:".repeat(node / 2));
    let scratch = Scratch::with(nested(1990, 3, 0.3, 1)).and("deep", (0..1990).map(row).collect::<String>());
    let (given, found) = (scratch.summary("-c deep --no-infomap"), scratch.summary("-c deep"));
    assert_eq!(given["levels"], 996);
    assert!(found["levels"].as_u64() < Some(10) && found["codelength"].as_f64() < given["codelength"].as_f64());
}

#[test]
fn a_map_or_metadata_may_name_its_nodes_and_have_a_header() {
    let links = "ash,New York\nNew York,elm\nelm,ash\nelm,fir\nfir,oak\noak,yew\nyew,fir\n";
    let codelength = |groups: &str, flags: &str| {
        let scratch = Scratch::with(links).and("groups", groups);
        assert_eq!(scratch.ok(&format!("net out {flags} groups")).stderr, "", "{groups}");
        scratch.summary(&format!("{flags} groups"))["codelength"].as_f64().unwrap()
    };
    for groups in [
        "yew,b\nash,a\nNew York,a\nelm,b\nfir,b\noak,c\n",
        "tree;kind\nyew;b\nash;a\nNew York;a\nelm;b\nfir;b\noak;c\n",
        "size,group,name\n1,b,yew\n1,a,ash\n1,a,New York\n1,b,elm\n1,b,fir\n1,c,oak\n",
        "\"x\"\n\"yew\" 2\n\"ash\" 1\n\"New York\" 1\n\"elm\" 2\n\"fir\" 2\n\"oak\" 3\n",
    ] {
        for flags in ["--no-infomap -c", "--meta-data"] {
            for with_ids in [
                "1 1\n2 1\n3 2\n4 2\n5 3\n6 2\n",
                "id,module\n1,1\n2,1\n3,2\n4,2\n5,3\n6,2\n",
                "1,North A\n2,North A\n3,North B\n4,North B\n5,North C\n6,North B\n",
            ] {
                let by_id = codelength(with_ids, &format!("--match-nodes id {flags}"));
                assert!((codelength(groups, flags) - by_id).abs() < 1e-9, "{groups}");
            }
        }
    }
    let with = |groups: &str| Scratch::with(links).and("groups", groups);
    with("name,group\nash,1\nbirch,2\n").warns("-c groups", "1 rows name nodes that are not in the network");
    with("name,group\nash,1\nash,2\n").fails("net out -c groups", 2, "groups: node ash is in several modules");
    with("tree,height,age\nash,1,2\n").fails("net out -c groups", 2, "groups: expected two columns");
}

//! Places that only start paths, or lie only on short ones, and so have no state at order 2.

use crate::scratch::Scratch;
use crate::two_mode::table;

/// `Gate` leads mostly to the first ring, `Exit` follows the second in one short path, and `Far` and `Away` reach
/// neither.
const PATHS: &str = "Gate,a,b,c,a,b\nGate,a,b,c,a\nGate,x,y,z,x,y\nb,c,a,b,c\ny,z,x,y,z\nz,Exit\nFar,Away\n";
const RUN: &str = "net -i paths --markov-order 2";

#[test]
fn a_place_without_a_state_is_listed_where_most_of_its_paths_lead() {
    let scratch = Scratch::with(PATHS).and("later", PATHS);
    for flags in ["", "--lump-states", "later", "--regularized --regularization-strength 0.001"] {
        let rows = table(&scratch, &format!("{RUN} {flags} --seed 1"), "nodes", &["module", "name"]);
        assert_eq!(rows.join(" "), "1/Gate 1/a 1/b 1/c 2/Exit 2/x 2/y 2/z 3/Far 4/Away", "{flags}");
        assert!(scratch.read("out/map_nodes.csv").contains("\"Gate\",0,1"));
        std::fs::remove_dir_all(scratch.path("out")).unwrap();
    }
    let summary = scratch.summary("-i paths --markov-order 2");
    assert_eq!([&summary["nodes_without_states"], &summary["statistics"]["physical_nodes"]], [4, 6]);
    assert_eq!([&summary["nodes_without_links"], &summary["top_modules"]], [0, 4]);
    assert!(scratch.ok(&format!("{RUN} -0")).stdout.contains("without a state, and so without flow: 4"));
}

#[test]
fn every_format_of_nodes_has_such_a_place_and_reads_back() {
    let scratch = Scratch::with(PATHS);
    scratch.ok(&format!("{RUN} old -o tree,ftree,clu,csv,json,newick,modules,graphml,html,states --map --bootstrap 3"));
    for ending in [".tree", ".ftree", ".clu", ".csv", ".json", "_modules.csv", ".graphml", ".html", ".map"] {
        assert!(scratch.read(&format!("old/net{ending}")).contains("Away"), "{ending}");
    }
    assert!(!scratch.read("old/net_states.ftree").contains("Away"));
    for map in ["net.tree", "net.clu", "net_states.tree"] {
        let flags = format!("-i paths --markov-order 2 -c old/{map} --no-infomap --strict");
        assert_eq!(scratch.bits(&flags), scratch.bits("-i paths --markov-order 2"));
    }
}

//! Files that a release wrote must open in every later one. Add a folder per format version, and never edit one.

use crate::scratch::{Scratch, assert_close, example, project_file};

#[test]
fn files_of_every_release_still_open() {
    let releases: Vec<_> =
        std::fs::read_dir(project_file("tests/data/released")).unwrap().map(Result::unwrap).collect();
    assert!(!releases.is_empty());
    for release in releases {
        let file = |name: &str| std::fs::read(release.path().join(name)).unwrap();
        for map in ["fig3a_states.tree", "fig3a_states.ftree", "fig3a_states.clu", "fig3a_expanded.tree"] {
            let scratch = Scratch::with(example("fig3a.net")).and("map", file(map));
            assert_close(scratch.bits("--multilayer-relax-rate 0.4 -c map --no-infomap"), 2.01141);
        }
        let scratch = Scratch::with(file("fig3a_states.net")).and("share", file("share.json"));
        assert_close(scratch.bits("-d"), 2.01141);
        scratch.ok("merge share merged");
        assert_eq!(scratch.read("merged/fig3a_states.tree").as_bytes(), file("fig3a_states.tree"));
        if release.file_name() != "1.0.0" {
            let scratch = scratch.and("assessed", file("bootstrap_share.json")).and("cores", file("fig3a.stree"));
            scratch.ok("merge assessed merged");
            assert_eq!(scratch.lines("merged/fig3a.stree"), scratch.lines("cores"));
            assert!(scratch.ok("compare cores merged/fig3a_states.tree").stdout.ends_with(",1,1,0\n"));
        }
    }
}

/// A folder with everything that a release wrote, and the networks of named nodes that it wrote them for.
fn stored_by(release: &str) -> Scratch {
    let files = std::fs::read_dir(project_file("tests/data/released").join(release)).unwrap().map(Result::unwrap);
    files.fold(Scratch::with(""), |scratch, file| {
        scratch.and(file.file_name().to_str().unwrap(), std::fs::read(file.path()).unwrap())
    })
}

#[test]
fn maps_of_named_nodes_still_open() {
    let stored = stored_by("1.2.0");
    let towns = stored.read("towns.csv");
    let scratch = stored.and("net", towns);
    let of_towns = ["towns.tree", "towns.ftree", "towns.clu", "towns.stree", "towns_nodes.csv"];
    let with_overlap =
        ["overlapping.tree", "overlapping.clu", "overlapping_partition.tree", "overlapping_partition.clu"];
    for map in of_towns.into_iter().chain(with_overlap) {
        assert_close(scratch.bits(&format!("-c {map} --no-infomap --strict")), 2.86276);
    }
    scratch.ok("merge towns_share.json merged");
    for file in of_towns {
        assert_eq!(scratch.lines(&format!("merged/{file}")), scratch.lines(file), "{file}");
    }
    scratch.ok("net described --node-table towns_nodes.csv -c towns.tree --no-infomap -o nodes");
    for heading in ["name", "country"] {
        assert_eq!(scratch.column("described/net_nodes.csv", heading), scratch.column("towns_nodes.csv", heading));
    }
}

#[test]
fn states_of_named_paths_still_open() {
    let stored = stored_by("1.2.0");
    let (paths, states) = (stored.read("trips.ngram"), stored.read("trips_states.net"));
    assert_close(Scratch::with(states).bits("-d"), 0.99981);
    let scratch = stored.and("net", paths);
    for map in ["trips_states.tree", "trips_states.clu"] {
        assert_close(scratch.bits(&format!("-i paths -c {map} --no-infomap")), 0.99981);
    }
}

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

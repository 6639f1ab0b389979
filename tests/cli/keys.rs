//! Starting maps, metadata and compared maps are matched by the user's keys, whatever the order of the input.

use crate::generate::nested;
use crate::scratch::{Scratch, TRIANGLES, assert_close};

const OLD: &str = "source,target\na,b\nb,c\nc,a\nx,y\ny,z\nz,x\nc,x\n";
const NEW: &str = "source,target\nc,x\na,b\ny,z\nb,c\nc,a\nx,y\nz,x\n";
/// What release 1.2.0 wrote for the first of those.
const WITHOUT_NAMES: &str =
    "# node_id module flow\n3 1 0.214286\n1 1 0.142857\n2 1 0.142857\n4 2 0.214286\n5 2 0.142857\n6 2 0.142857\n";

/// The same table with its rows in another order.
fn shuffled(table: &str, header_rows: usize) -> String {
    let mut rows = Vec::from_iter(table.lines().map(|row| format!("{row}\n")).zip(0usize..));
    rows[header_rows..].sort_by_key(|&(_, place)| (place % 3, usize::MAX - place));
    rows.into_iter().map(|(row, _)| row).collect()
}

/// Requires that each of these `maps` of `old` is the same map of `net`, both as a starting map and when compared.
#[track_caller]
fn carry_over(old: &str, new: &str, flags: &str, maps: &[&str]) {
    let scratch = Scratch::with(new).and("old", old);
    let formats = if maps.contains(&"old_layers.csv") { "tree,ftree,clu,layers" } else { "tree,ftree,clu,nodes" };
    scratch.ok(&format!("old . {flags} -o {formats} --expanded --summary-json summary"));
    let bits = serde_json::from_str::<serde_json::Value>(&scratch.read("summary")).unwrap()["codelength"].as_f64();
    for map in maps {
        let given = format!("{flags} -c {map} --no-infomap");
        assert_eq!(scratch.ok(&format!("net out {given} -o tree,clu")).stderr, "", "{map}");
        assert_close(scratch.bits(&given), bits.unwrap());
        for format in ["tree", "clu"] {
            let own = format!("out/net{}.{format}", if maps[0].contains("states") { "_states" } else { "" });
            let run = scratch.ok(&format!("compare {map} {own}"));
            assert!(run.stdout.contains(",1,1,") && run.stderr.is_empty(), "{map} {own}: {}{}", run.stdout, run.stderr);
        }
    }
}

#[test]
fn named_nodes_are_matched_by_name() {
    let maps = ["old.tree", "old.ftree", "old.clu", "old_nodes.csv"];
    carry_over(OLD, NEW, "", &maps);
    let awkward = |table: &str| {
        let names = [("a", "@ann"), ("b", "'=b"), ("x", "\"say \"\"x\"\", 1 2\""), ("y", "Home > y"), ("z", "-5")];
        let cell = |cell| names.iter().find(|name| name.0 == cell).map_or(cell, |name| name.1);
        String::from_iter(table.lines().map(|row| Vec::from_iter(row.split(',').map(cell)).join(",") + "\n"))
    };
    carry_over(&awkward(OLD), &awkward(NEW), "", &maps);
    let numbers = "6 4\n4 2\n2 6\n5 1\n1 3\n3 5\n2 5\n";
    carry_over(numbers, &shuffled(numbers, 0), "--node-names", &maps);
}

#[test]
fn a_table_of_nodes_has_the_whole_hierarchy() {
    let named = |line: &str| Vec::from_iter(line.split(' ').take(2).map(|id| format!("n{id}"))).join(",") + "\n";
    // The separate triangle is a branch that ends higher up than the others.
    let table =
        format!("source,target\n{}p,q\nq,r\nr,p\n", String::from_iter(nested(400, 4, 0.1, 1).lines().map(named)));
    let depths = Vec::from_iter(Scratch::with(&table).tree("").iter().map(|row| row.path.len()));
    assert!(depths.contains(&2) && depths.contains(&3));
    carry_over(&table, &shuffled(&table, 1), "", &["old_nodes.csv"]);
}

#[test]
fn states_are_matched_by_their_nodes_and_their_layers() {
    let rows =
        |layer: &str, table: &str| String::from_iter(table.lines().skip(1).map(|row| format!("{row},{layer}\n")));
    let other = "\na,x\nx,y\ny,a\nb,c\nc,z\nz,b\nb,z\n";
    let maps = ["old_states.tree", "old_states.ftree", "old_states.clu", "old_layers.csv"];
    let [rail, air] = [rows("rail", OLD), rows("air", other)];
    let flags = "--multilayer-relax-rate 0.05";
    carry_over(
        &format!("source,target,layer\n{rail}{air}"),
        &format!("source,target,layer\n{air}{rail}"),
        flags,
        &maps,
    );

    let scratch = Scratch::with(other).and("rail", OLD).and("air", format!("source,target{other}"));
    scratch.ok(&format!("rail air . --out-name old {flags}"));
    scratch.ok(&format!("air rail . --out-name new {flags} -c old_states.tree --no-infomap --strict"));
    assert_eq!(scratch.read("new.tree").lines().nth(5), scratch.read("old.tree").lines().nth(5));
}

#[test]
fn windows_are_matched_by_their_starts() {
    let events = "source,target,time\na,b,2021-03-04\nb,c,2021-03-09\na,c,2021-05-20\nc,d,2021-05-21\n";
    let scratch = Scratch::with(format!("{events}e,f,2021-01-02\n")).and("old", events);
    scratch.ok("old . --time-window 1mo");
    scratch.warns("--time-window 1mo -c old_states.tree --no-infomap", "2 nodes of the network are not listed");
}

#[test]
fn states_with_memory_are_matched_by_their_histories() {
    let trips = "a,hub,b,hub,a,hub,b\nb,hub,a,hub,b,hub,a\nx,hub,y,hub,x,hub,y\ny,hub,x,hub,y,hub,x\n";
    let maps = ["old_states.tree", "old_states.clu", "old_expanded.tree"];
    carry_over(trips, &shuffled(trips, 0), "-i paths --markov-order 2", &maps);
    carry_over(trips, &shuffled(trips, 0), "-i paths --markov-order 3", &maps[..2]);
}

#[test]
fn a_name_on_both_sides_is_two_nodes() {
    let named = "town,person\nAda,Bo\nAda,Cy\nYork,Bo\nYork,Cy\nRye,Ada\nRye,Di\nEly,Ada\nEly,Di\nEly,Cy\n";
    let numbered = "town,person\n1,3\n1,4\n2,3\n2,4\n3,1\n3,2\n4,1\n4,2\n4,4\n";
    let maps = ["old.tree", "old.clu", "old_nodes.csv"];
    for table in [named, numbered] {
        for columns in ["town,person", "person,town"] {
            let flags = format!("-i bipartite --columns {columns} --skip-adjust-bipartite-flow");
            carry_over(table, &shuffled(table, 1), &flags, &maps);
        }
    }
    let flags = "net out -i bipartite --columns town,person -c groups";
    Scratch::with(named).and("groups", "name,group\nAda,1\nBo,2\n").fails(flags, 2, "\"Ada\" stands for more than one");
    let scratch = Scratch::with(numbered).and("groups", "person,group\n1,a\n2,a\n3,a\n4,a\n");
    let modules = scratch.modules("-i bipartite --columns town,person -c groups --no-infomap");
    assert!(modules.contains(&vec![5, 6, 7, 8]), "{modules:?}");
}

#[test]
fn only_a_clu_file_of_named_nodes_has_names() {
    let last_row = |network: &str| Scratch::with(network).ok("net - --clu").stdout.lines().last().unwrap().to_owned();
    assert_eq!(last_row("source,target\na,New York\n"), "2 1 0.5 \"New York\"");
    assert_eq!(last_row("*Vertices 2\n1 a\n2 b\n*Edges\n1 2\n"), "2 1 0.5");
}

#[test]
fn made_up_ids_are_used_only_if_the_flows_or_the_user_confirm_them() {
    let scratch =
        Scratch::with(OLD).and("new", NEW).and("stored", WITHOUT_NAMES).and("bare", "1 1\n2 1\n3 1\n4 2\n5 2\n6 2\n");
    let bits = scratch.bits("");
    for flags in ["-c stored", "-c stored --match-nodes id", "-c bare --match-nodes id"] {
        assert_close(scratch.bits(&format!("{flags} --no-infomap --strict")), bits);
    }
    for arguments in ["new again -c stored", "new again --meta-data stored", "net again -c bare"] {
        scratch.fails(arguments, 2, "--match-nodes id");
    }
    scratch.ok("new out -o tree,clu");
    assert!(scratch.ok("compare stored out/net.tree").stdout.ends_with(",1,1,0\n"));
    let scratch = scratch
        .and("renumbered", WITHOUT_NAMES.replace("\n3 1", "\n0 1").replace("\n1 1", "\n3 1").replace("\n0 1", "\n1 1"));
    for other in ["out/new.tree", "out/new.clu", "renumbered"] {
        scratch.fails(&format!("compare stored {other}"), 2, "--match-nodes id");
        scratch.ok(&format!("compare stored {other} --match-nodes id"));
    }
    // In a ring, all flows are the same.
    let ring =
        Scratch::with("source,target\na,b\nb,c\nc,d\nd,a\n").and("stored", "1 1 0.25\n2 1 0.25\n3 2 0.25\n4 2 0.25\n");
    ring.fails("net out -c stored", 2, "--match-nodes id");
}

#[test]
fn a_pajek_file_may_be_renumbered_or_relabelled() {
    let pajek = |names: &str, links: &str| {
        let vertices = String::from_iter(names.chars().zip(1..).map(|(name, id)| format!("{id} {name}\n")));
        format!("*Vertices 6\n{vertices}*Edges\n{links}")
    };
    let (old, renumbered) = (pajek("abcxyz", TRIANGLES), pajek("axbycz", "1 3\n3 5\n5 1\n5 2\n2 4\n4 6\n6 2\n"));
    let scratch = Scratch::with(renumbered).and("old", &old);
    scratch.ok("old .");
    assert_eq!(scratch.modules("-c old.tree --no-infomap --strict"), [[1, 3, 5], [2, 4, 6]]);
    let relabelled = Scratch::with(pajek("pqqrsz", TRIANGLES)).and("old", old);
    relabelled.ok("old .");
    assert_eq!(relabelled.modules("-c old.tree --no-infomap --strict"), [[1, 2, 3], [4, 5, 6]]);
}

#[test]
fn a_map_fits_its_network_with_and_without_a_node_table() {
    let scratch = Scratch::with(NEW).and("old", OLD).and("nodes", "code,name\na,Ann\nb,Bo\nc,Cy\nx,Xi\ny,Yo\nz,Zed\n");
    scratch.ok("old plain");
    scratch.ok("old named --node-table nodes -o tree,clu");
    let bits = scratch.bits("");
    for flags in ["plain/old.tree --node-table nodes", "named/old.tree --node-table nodes", "named/old.clu"] {
        assert_close(scratch.bits(&format!("--no-infomap --strict -c {flags}")), bits);
    }
}

#[test]
fn metadata_by_name_also_fits_the_networks_of_the_analyses() {
    let scratch =
        Scratch::with(NEW).and("kinds", "name,type\na,1\nb,1\nc,1\nx,2\ny,2\nz,2\n").and("stored", WITHOUT_NAMES);
    let summary = scratch.summary("--meta-data kinds --validate --bootstrap 3 --markov-time auto");
    assert!(
        summary["validation"]["chance_savings"].is_number() && summary["bootstrap"]["replicates"] == 3,
        "{summary}"
    );
    assert_eq!(scratch.and("net", OLD).summary("--meta-data stored --bootstrap 3")["bootstrap"]["replicates"], 3);
}

#[test]
fn a_table_of_groups_can_be_compared() {
    let scratch = Scratch::with(OLD);
    scratch.ok("net .");
    for groups in [
        "name,group\nz,e\na,w\nb,w\nc,w\nx,e\ny,e\n",
        "who;where\nZ;e\nA;w\nB;w\nC;w\nX;e\nY;e\n",
        "z e\na w\nb w\nc w\nx e\ny e\n",
    ] {
        std::fs::write(scratch.path("groups"), groups).unwrap();
        for maps in ["net.tree groups", "groups net.tree"] {
            let run = scratch.ok(&format!("compare {maps}"));
            assert!(
                run.stdout.ends_with(",1,1,0\n") && run.stderr.is_empty(),
                "{groups}: {}{}",
                run.stdout,
                run.stderr
            );
        }
    }
}

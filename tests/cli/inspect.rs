//! `infomap inspect`.

use crate::scratch::Scratch;

#[test]
fn it_shows_the_reading_the_first_links_and_the_counts() {
    let scratch = Scratch::with("From,To,Weight\na,b,2\nb,c,0.5\na,b,1\n");
    let run = scratch.ok("inspect net -d");
    let expected = r#"File        net
Read as     comma-separated table with header, columns source=From target=To weight=Weight, nodes by name, UTF-8
Rows        3, starting with
            "a" → "b" with weight 2
            "b" → "c" with weight 0.5
            "a" → "b" with weight 1
Network     3 nodes, 2 links, directed flow
Inferred    nothing
"#;
    assert_eq!((&*run.stdout, &*run.stderr), (expected, ""));
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 1);
}

#[test]
fn it_shows_inferences_and_layers_and_fails_as_a_run_would() {
    let scratch = Scratch::with("from,to,amount\na,b,2\n").and("more", "b c\n").and("bad", "1 2 -1\n");
    let shown = scratch.ok("inspect net more").stdout;
    for part in ["File        more", "3 physical nodes, 4 states", r#"column "amount" holds the weights"#] {
        assert!(shown.contains(part), "{shown}");
    }
    scratch.fails("inspect net --strict", 2, "--strict makes this an error");
    scratch.fails("inspect bad", 2, "bad:1:");
    scratch.fails("inspect", 1, "expected a network file");
    assert!(scratch.ok("inspect -h").stdout.contains("infomap inspect [OPTIONS] NETWORK..."));
}

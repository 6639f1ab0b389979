//! What can go wrong on a cluster: limits on memory, threads and files.

use std::time::Duration;

use crate::generate::nested;
use crate::scratch::Scratch;

#[test]
fn merge_fails_cleanly_past_a_file_size_limit() {
    let scratch = Scratch::with(nested(2000, 2, 0.1, 1));
    scratch.ok("net -0 --trial-results share");
    let run = scratch.shell("ulimit -c 0 -f 10; infomap merge share out");
    assert!(run.code == Some(3) && run.stderr.contains("cannot write out/net.tree"), "{}", run.stderr);
    assert_eq!(scratch.listing("out"), [""; 0]);
}

#[test]
fn as_many_threads_start_as_an_address_limit_allows() {
    let scratch = Scratch::with(nested(2000, 2, 0.1, 1));
    let rows = scratch.tree("-N 4");
    for limit in ["-v 2000000", "-v 300000", "-d 300000"] {
        let run = scratch.shell(&format!("ulimit {limit}; infomap net limited -N 4 --num-threads 64"));
        assert!(run.code == Some(0) && run.stderr.contains("of 64 threads"), "{limit}: {}", run.stderr);
        assert_eq!(scratch.rows("limited/net.tree"), rows);
    }
}

#[test]
fn repeated_runs_on_layers_are_planned_by_their_coupled_links() {
    // Coupling makes 1.2 million links from these 6,000 rows.
    let row = |row: u32| format!("{} {} {}\n", row / 60, row % 60, (row + 1 + row / 60 % 5) % 60);
    let scratch = Scratch::with(format!("*Intra\n{}", String::from_iter((0..6000).map(row))));
    for arguments in [
        "net out --bootstrap 8 --resample seeds",
        "net out -N 8",
        "scan net out --vary multilayer-relax-limit=0,200,201,202,203,204,205,206 --no-infomap",
    ] {
        let run = scratch.shell(&format!("ulimit -c 0 -v 512000; infomap {arguments} -2 --num-threads 6"));
        assert!(
            run.code == Some(0) && run.stderr.contains("more might not fit in memory"),
            "{arguments}: {}",
            run.stderr
        );
    }
}

#[test]
fn rare_attributes_take_memory_by_their_number() {
    let nodes = Vec::from_iter((0..30_000).map(|id| format!(r#"{{"id": {id}, "tag{}": "y"}}"#, id / 10)));
    let scratch =
        Scratch::with(format!(r#"{{"nodes": [{}], "links": [{{"source": 0, "target": 1}}]}}"#, nodes.join(",")));
    let run = scratch.shell("ulimit -c 0 -v 600000; infomap net out --num-threads 1 --no-infomap");
    assert_eq!(run.code, Some(0), "{}", run.stderr);
}

#[test]
fn running_out_of_memory_is_an_error() {
    let scratch = Scratch::with("*Vertices 9000000\n*Edges\n1 2\n");
    let run = scratch.shell("ulimit -c 0 -v 200000; infomap net out --silent");
    assert!(run.code == Some(4) && run.stderr.starts_with("error: out of memory; allow more"), "{}", run.stderr);
}

#[test]
fn a_run_that_dies_while_it_writes_leaves_no_file() {
    let layers = String::from_iter((1..=7000).map(|layer| format!("{layer} 1 2\n")));
    let scratch = Scratch::with(format!("*Intra\n{layers}"));
    let mut child = scratch.command("net out --no-infomap -o network").spawn().unwrap();
    let bytes_written = || {
        let counts = std::fs::read_to_string(format!("/proc/{}/io", child.id())).unwrap();
        counts.lines().find_map(|line| line.strip_prefix("wchar: ")?.parse::<u64>().ok()).unwrap()
    };
    while bytes_written() < 1 << 20 {
        std::thread::sleep(Duration::from_millis(10));
    }
    child.kill().unwrap();
    assert_eq!((child.wait().unwrap().code(), scratch.listing("out")), (None, vec![]));
}

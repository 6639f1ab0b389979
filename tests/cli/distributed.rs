//! `--distributed`, under Open MPI's `mpirun` on this machine alone.

use std::fmt::Write;
use std::process::{Command, Stdio};
use std::time::Duration;

use serde_json::Value;

use crate::generate::nested;
use crate::scratch::{BINARY, Run, Scratch, TRIANGLES};

const LOCAL: &str = "--allow-run-as-root --oversubscribe --mca btl self,vader --mca oob_tcp_if_include lo";
/// The time limit makes a job that hangs fail its test.
const TIMED_OUT: i32 = 124;

fn job(scratch: &Scratch, processes: usize, arguments: &str) -> Command {
    let mut command = Command::new("timeout");
    command.args(["600", "mpirun"]).args(LOCAL.split(' ')).args(["-n", &processes.to_string()]);
    command.args([BINARY, "--distributed"]).args(arguments.split_whitespace()).current_dir(&scratch.0);
    command
}

fn run(scratch: &Scratch, processes: usize, arguments: &str) -> Run {
    job(scratch, processes, arguments).output().unwrap().into()
}

#[track_caller]
fn summary(scratch: &Scratch, processes: usize, arguments: &str) -> Value {
    let run = run(scratch, processes, &format!("{arguments} --summary-json -"));
    assert_eq!(run.code, Some(0), "{arguments}: {}", run.stderr);
    serde_json::from_str(&run.stdout).unwrap()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// Clusters `net`, and has an ordinary run score and list the same tree. Returns the summary.
#[track_caller]
fn checked(scratch: &Scratch, processes: usize, flags: &str) -> Value {
    let flags = format!("{flags} -o tree,clu --clu-level 2");
    let found = summary(scratch, processes, &format!("net spread {flags}"));
    let scored = scratch.summary(&format!("{flags} -c spread/net.tree --no-infomap"));
    let statistics = found["statistics"].as_object().unwrap().keys().map(|key| format!("/statistics/{key}"));
    for key in statistics.chain(["/codelength", "/one_level_codelength", "/top_modules", "/levels"].map(String::from)) {
        let [found, scored] = [&found, &scored].map(|summary| number(summary.pointer(&key).unwrap()));
        assert!((found - scored).abs() < 1e-9, "{key} on {processes} with {flags}: {found} for {scored}");
    }
    for file in ["net.tree", "net.clu"] {
        // The first lines have the command and the times, and the savings may be rounding noise.
        let [found, scored] = ["spread", "out"].map(|folder| {
            let text = scratch.read(&format!("{folder}/{file}"));
            text.lines().skip(4).filter(|line| !line.contains("savings")).collect::<Vec<_>>().join("\n")
        });
        assert!(found == scored, "{file} on {processes} with {flags}:\n{found:.600}\n{scored:.600}");
    }
    found
}

#[track_caller]
fn assert_as_short(scratch: &Scratch, found: &Value, flags: &str) {
    let (found, ordinary) = (number(&found["codelength"]), scratch.bits(flags));
    assert!(found < 1.01 * ordinary, "{flags}: {found} against {ordinary}");
}

/// Generates links with repeats, self-links, weights of zero, nodes without out-links, and ids beyond 32 bits.
fn awkward() -> String {
    let mut text = String::from("# source target weight\n");
    for (line, row) in nested(1000, 6, 0.25, 2).lines().zip(0..) {
        let ids: Vec<u64> = line.split(' ').map(|id| id.parse().unwrap()).collect();
        if !ids[0].is_multiple_of(37) {
            writeln!(text, "{}\t{} {}\r", ids[0] << 30, ids[1] << 30, f64::from(row % 11) * 0.37).unwrap();
        }
    }
    text
}

#[test]
fn any_number_of_processes_finds_a_short_code_and_states_it_exactly() {
    let scratch = Scratch::with(nested(2000, 6, 0.2, 1));
    for processes in [1, 2, 3, 8] {
        let found = checked(&scratch, processes, "");
        assert_as_short(&scratch, &found, "");
        assert_eq!(found["top_modules"], 20);
        assert!(number(&found["distributed"]["largest_share"]) < 1.2 / processes as f64);
    }
}

#[test]
fn every_option_in_scope_is_followed() {
    let scratch = Scratch::with(awkward());
    for (processes, flags) in
        [(2, "-d"), (3, "-d -2 -p 0.3 --markov-time 1.5"), (3, "-2 --markov-time 0.8"), (8, "-d --seed 5")]
    {
        let found = checked(&scratch, processes, flags);
        assert_as_short(&scratch, &found, flags);
        assert_eq!(found["levels"] == 2, flags.contains("-2"));
    }
    assert_eq!(checked(&scratch, 2, "-d --markov-time 1e12")["top_modules"], 1);
    // The network must be noisy, or several trials could find the same best map.
    let found = checked(&Scratch::with(nested(1000, 5, 0.4, 3)), 2, "-N 3");
    let trials: Vec<f64> = found["trial_codelengths"].as_array().unwrap().iter().map(number).collect();
    assert!(trials.len() == 3 && trials[0] != trials[1], "{trials:?}");
    assert_eq!(number(&found["codelength"]), trials.into_iter().fold(f64::INFINITY, f64::min));
}

#[test]
fn the_same_seed_gives_the_same_rows_on_any_threads_and_from_parts() {
    let text = nested(1000, 5, 0.4, 3);
    let cut = text[..text.len() / 5].rfind('\n').unwrap();
    let scratch = Scratch::with(&text).and("first", &text[..cut]).and("empty", "").and("last", &text[cut + 1..]);
    let rows = |arguments: &str| {
        summary(&scratch, 3, &format!("{arguments} out --out-name net"));
        scratch.lines("out/net.tree")
    };
    let first = rows("net --num-threads 1");
    assert_eq!(rows("net --num-threads 3"), first);
    assert_eq!(rows("first empty last"), first);
    assert_ne!(rows("net --seed 2"), first);
}

#[test]
fn there_may_be_more_processes_than_nodes() {
    let scratch = Scratch::with(TRIANGLES);
    assert_eq!(checked(&scratch, 8, "")["top_modules"], 2);
    for (text, flags) in [("1 2", "-d"), ("7 7\n", ""), ("1 1\n2 2\n3 3 2\n", "-d"), ("1 2\n3 4\n", "-2")] {
        let scratch = Scratch::with(text);
        assert_eq!(checked(&scratch, 5, flags)["top_modules"], scratch.summary(flags)["top_modules"]);
    }
}

#[test]
fn hubs_overload_no_process_and_find_their_modules() {
    let mut stars = String::from("0 1\n");
    for leaf in 2..4000 {
        writeln!(stars, "{} {leaf}", leaf % 2).unwrap();
    }
    let scratch = Scratch::with(stars);
    let found = checked(&scratch, 8, "");
    assert!(number(&found["distributed"]["largest_share"]) < 0.16);
    assert_eq!(found["top_modules"], 2);

    let mut text = nested(1000, 5, 0.2, 4);
    for node in 0..1000 {
        writeln!(text, "5000 {node}\n{node} {}", 5001 + node / 400).unwrap();
    }
    let scratch = Scratch::with(text);
    assert_as_short(&scratch, &checked(&scratch, 3, "-d"), "-d");
}

#[track_caller]
fn assert_fails(scratch: &Scratch, processes: usize, arguments: &str, code: i32, message: &str) {
    let run = run(scratch, processes, arguments);
    assert_eq!(run.code, Some(code), "{arguments}: {}", run.stderr);
    assert!(run.stderr.matches("error: ").count() == 1 && run.stderr.contains(message), "{}", run.stderr);
}

#[test]
fn a_bad_row_on_any_process_ends_all_at_its_line() {
    let rows = |count: usize| "1 2\n".repeat(count);
    let scratch = Scratch::with(TRIANGLES).and("bad", rows(700) + "3 x\n" + &rows(250) + "4\n" + &rows(50));
    summary(&scratch, 2, "net out");
    let earlier = scratch.read("out/net.tree");
    assert_fails(&scratch, 8, "net bad out", 2, "bad:701: \"x\" is not an id\n    3 x\n");
    assert_fails(&scratch, 2, "net absent out", 2, "cannot read absent");
    assert_eq!((scratch.listing("out"), scratch.read("out/net.tree")), (vec!["net.tree".into()], earlier));
}

#[test]
fn an_empty_weight_cell_is_refused_where_a_process_sees_no_weight() {
    let (weighted, empty) = ("1\t2\t3\n", "2\t3\t\n");
    assert_fails(&Scratch::with(weighted.to_owned() + empty), 8, "net out", 2, "net:2: the weight is missing");
    let parts = Scratch::with(empty.repeat(2)).and("last", weighted);
    assert_fails(&parts, 3, "net last out", 2, "net:1: the weight is missing");
}

#[test]
fn what_is_no_numbered_link_list_is_refused() {
    for (text, message) in [
        ("1 2\n2 3 -1\n", "net:2: the weight -1 is negative\n"),
        ("1\t2\t3\n2\t3\t\n10\t20\t30\n", "net:2: the weight is missing"),
        ("1\t2\t#DIV/0!\n2\t3\t1\n", "net:1: the weight is missing"),
        ("1 2 1 1999\n", "net:1: the row has more than three columns"),
        ("1 2\n007 2\n", "net:2: the id 007 starts with a zero"),
        ("1,2\n", "note: --distributed reads only rows of"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n", "not Matrix Market"),
        ("% bip unweighted\n1 1\n", "bipartite"),
        ("# nothing\n", "no nodes or links found"),
        ("1 2 0\n", "every link has weight zero"),
    ] {
        assert_fails(&Scratch::with(text), 2, "net out", 2, message);
    }
    let scratch = Scratch::with(TRIANGLES);
    scratch.shell("gzip -k net");
    assert_fails(&scratch, 2, "net.gz out", 2, "a file in gzip");
    assert_fails(&scratch, 2, "- out", 2, "needs a regular file");
}

#[test]
fn other_options_are_refused_by_name() {
    let scratch = Scratch::with(TRIANGLES);
    for (flags, name) in
        [("-e", "--recorded-teleportation"), ("--map", "--map"), ("-o html", "--output"), ("-f rawdir", "--flow-model")]
    {
        assert_fails(&scratch, 2, &format!("net out {flags}"), 1, name);
    }
    scratch.fails("scan net out --distributed --vary seed=1,2", 1, "--distributed does not work with");
}

#[test]
fn the_direction_of_a_konect_file_is_followed() {
    let scratch = Scratch::with(format!("% asym unweighted\n{TRIANGLES}"));
    let [declared, overridden] = ["", "-u"].map(|flags| number(&checked(&scratch, 2, flags)["codelength"]));
    assert_ne!(declared, overridden);
}

#[test]
fn an_idle_option_gets_one_warning() {
    let run = run(&Scratch::with(TRIANGLES), 3, "net out -p 0.3 --clu-level 2");
    assert_eq!((run.code, run.stderr.matches("warning: ").count()), (Some(0), 2), "{}", run.stderr);
    assert!(
        run.stderr.contains("--teleportation-probability has no effect without --directed")
            && run.stderr.contains("--clu-level has no effect")
    );
}

#[test]
fn a_failed_write_ends_all_processes() {
    let scratch = Scratch::with(nested(2000, 3, 0.2, 1));
    assert_fails(&scratch, 3, "net net", 3, "its folder is a file");
    scratch.shell("mkdir out; ln -s /dev/full out/net.tree");
    assert_fails(&scratch, 3, "net out -2", 3, "No space left");
}

#[test]
fn a_killed_process_ends_the_job_without_a_result() {
    let scratch = Scratch::with(nested(2000, 6, 0.2, 1));
    let folder = scratch.path("out").display().to_string();
    let mut job = job(&scratch, 3, &format!("net {folder} -N 100000"));
    let mut job = job.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while !scratch.path("out").exists() && job.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(50));
    }
    let ours = format!("^{BINARY} .*{folder}");
    assert!(Command::new("pkill").args(["-KILL", "--newest", "--full", &ours]).status().unwrap().success());
    assert!(!matches!(job.wait().unwrap().code(), Some(0 | TIMED_OUT)));
    assert!(scratch.listing("out").is_empty());
}

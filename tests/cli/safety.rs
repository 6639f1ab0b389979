//! Pipelines, signals and failing disks: results are never lost.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::generate::nested;
use crate::scratch::{Run, Scratch, TRIANGLES, example};

#[test]
fn input_and_output_can_be_pipes() {
    let scratch = Scratch::with(TRIANGLES).and("states", example("fig3c.net"));
    scratch.ok("net out -o csv");
    for script in ["infomap - - -o csv < net", "gzip -c net | infomap - - -o csv", "infomap <(cat net) - -o csv"] {
        let run = scratch.shell(script);
        assert_eq!(
            (run.code, run.stdout, run.stderr),
            (Some(0), scratch.read("out/net.csv"), String::new()),
            "{script}"
        );
    }
    scratch.shell("infomap - piped < net");
    assert_eq!(scratch.listing("piped"), ["stdin.tree"]);
    assert!(scratch.ok("states - -d").stdout.contains("# physical level"));
    assert!(scratch.ok("states - -d --state-level").stdout.contains("# state level"));
    scratch.fails("net - -o tree,clu", 1, "only one format");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let run = Scratch::with(nested(20_000, 1, 0.1, 1)).shell("infomap net - --no-infomap | head -c 3");
    assert_eq!((run.code, run.stdout.as_str(), run.stderr.as_str()), (Some(0), "# v", ""));
}

#[test]
fn file_names_need_not_be_utf8() {
    let scratch = Scratch::with("");
    let name = |bytes: &[u8]| scratch.0.path().join(OsStr::from_bytes(bytes));
    std::fs::write(name(b"caf\xE9.net"), TRIANGLES).unwrap();
    assert!(scratch.command("").args([name(b"caf\xE9.net"), name(b"\xFF")]).output().unwrap().status.success());
    assert!(name(b"\xFF/caf\xE9.tree").exists());
}

#[test]
fn an_unwritable_folder_is_found_before_the_search() {
    let scratch = Scratch::with(TRIANGLES).and("file", "");
    for folder in ["file", "file/below", "/proc"] {
        scratch.fails(&format!("net {folder} -N 4000000000"), 3, "cannot write");
    }
}

#[test]
fn a_full_disk_leaves_earlier_results_whole() {
    let scratch = Scratch::with(nested(2000, 2, 0.1, 1));
    scratch.ok("net out -o clu,ftree");
    let earlier = [scratch.read("out/net.clu"), scratch.read("out/net.ftree")];
    // Room for the .clu file, but not for the .ftree.
    let run = scratch.shell("ulimit -f 60; infomap net out -o clu,ftree -s 2");
    assert_eq!(run.code, Some(3), "{}", run.stderr);
    assert_eq!([scratch.read("out/net.clu"), scratch.read("out/net.ftree")], earlier);
    assert_eq!(scratch.listing("out"), ["net.clu", "net.ftree"]);
    assert_eq!(scratch.shell("infomap net - > /dev/full").code, Some(3));
}

#[test]
fn nothing_is_written_over_an_input_or_against_no_overwrite() {
    let scratch = Scratch::with("").and("a.net", TRIANGLES).and("a.csv", TRIANGLES);
    scratch.ok("a.net .");
    let tree = scratch.read("a.tree");
    scratch.shell("ln -s . alias");
    for arguments in ["a.net . -o network", "a.csv alias -o csv", "a.net . -c a.tree", "a.net -0 --summary-json a.net"]
    {
        scratch.fails(arguments, 3, "it is an input");
    }
    assert_eq!(scratch.shell("infomap - . -o csv --out-name a < a.csv").code, Some(3));
    scratch.fails("a.net . -2 --no-overwrite", 3, "--no-overwrite");
    assert_eq!([scratch.read("a.net"), scratch.read("a.csv"), scratch.read("a.tree")], [TRIANGLES, TRIANGLES, &tree]);
}

#[test]
fn a_signal_keeps_the_best_finished_trial() {
    for signal in ["-INT", "-TERM"] {
        let scratch = Scratch::with(nested(2000, 2, 0.3, 1));
        let arguments = "net out -N 20000 --print-all-trials --trial-results share";
        let mut child = scratch.command(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        while !scratch.path("out/net_trial_3.tree").exists() {
            assert!(child.try_wait().unwrap().is_none());
            std::thread::sleep(Duration::from_millis(10));
        }
        Command::new("bash").args(["-c", &format!("kill {signal} {}", child.id())]).status().unwrap();
        let run: Run = child.wait_with_output().unwrap().into();
        assert_eq!(run.code, Some(130));
        assert!(run.stderr.contains("of 20000 trials; the best so far is kept"), "{}", run.stderr);
        assert_eq!(scratch.rows("out/net.tree").len(), 2000);
        scratch.fails("merge share merged", 2, "share: the share was cut off by an interrupt");
    }
}

//! Pipelines and failing disks: results are never lost.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::generate::nested;
use crate::scratch::{BINARY, Run, Scratch, TRIANGLES, example};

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
fn a_closed_pipe_loses_no_other_file() {
    let scratch = Scratch::with(nested(20_000, 1, 0.1, 1));
    let run = scratch.shell("infomap net - -FFF --summary-json summary --trial-results share | head -c 3");
    assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""));
    assert!(scratch.read("summary").contains("codelength") && scratch.read("share").ends_with("}\n"));
    let run = scratch
        .shell("mkdir out; mkfifo out/net.clu; head -1 out/net.clu & infomap net out -o tree,clu,csv --no-infomap");
    assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""));
    assert_eq!([scratch.rows("out/net.tree").len(), scratch.lines("out/net.csv").len()], [20_000, 20_001]);
}

#[test]
fn open_files_are_written_where_they_stand() {
    let scratch = Scratch::with(TRIANGLES);
    scratch.shell("ln -s /dev/stderr link");
    for path in ["/dev/stderr", "/dev/stdout", "/dev/fd/3", "/proc/self/fd/3", "link"] {
        scratch
            .shell(&format!("(echo before; infomap net -0 --silent --summary-json {path}; echo after) >log 2>&1 3>&1"));
        let lines = scratch.lines("log");
        assert!(lines.len() == 3 && lines[0] == "before" && lines[1].starts_with('{') && lines[2] == "after", "{path}");
    }
    scratch.shell("echo before >log; exec 3>>log; (infomap net -0 --silent --summary-json /proc/$$/fd/3); true");
    assert!(scratch.read("log").starts_with("before\n{"));
    scratch.shell("infomap net out --summary-json /dev/stdout >summary");
    assert_eq!(scratch.lines("summary").len(), 1);
    for (path, rest) in [("/dev/fd/77", ""), ("/dev/stdin", "<net")] {
        assert_eq!(scratch.shell(&format!("infomap net -0 -N 4000000000 --summary-json {path} {rest}")).code, Some(3));
    }
}

#[test]
fn dangling_links_are_followed_and_kept() {
    let scratch = Scratch::with(TRIANGLES);
    scratch
        .shell("mkdir out; ln -s ../first out/net.tree; ln -s second first; ln -s real/below folder; ln -s loop loop");
    scratch.ok("net out");
    scratch.ok("net folder");
    assert!(scratch.path("out/net.tree").is_symlink() && scratch.path("first").is_symlink());
    assert_eq!(scratch.rows("second"), scratch.rows("real/below/net.tree"));
    scratch.fails("net loop", 3, "cannot write");
    scratch.fails("net -0 --summary-json loop", 3, "symbolic links");
}

/// Only root can give a file to another user, so this has nothing to try for others.
#[test]
fn a_file_that_cannot_be_replaced_is_found_before_the_search() {
    let scratch = Scratch::with(TRIANGLES);
    if scratch.shell("id -u").stdout != "0\n" {
        return;
    }
    scratch.ok("net out -o tree,clu");
    let earlier = scratch.read("out/net.tree");
    scratch.shell(&format!("cp '{BINARY}' binary; chmod -R a+rX .; chmod 1777 out; chown 65534 out/net.tree"));
    let mut command = Command::new(scratch.path("binary"));
    command.args(["net", "out", "-o", "tree,clu", "-N", "4000000000"]).current_dir(&scratch.0).uid(65534);
    let run: Run = command.output().unwrap().into();
    assert!(run.code == Some(3) && run.stderr.contains("net.clu: it cannot be replaced"), "{}", run.stderr);
    assert_eq!((scratch.read("out/net.tree"), scratch.listing("out").len()), (earlier, 2));
}

#[test]
fn a_missing_layer_is_not_taken_for_the_folder_in_silence() {
    let scratch = Scratch::with("").and("a.net", TRIANGLES);
    scratch.fails("a.net typo.net -0", 2, "cannot read typo.net");
    scratch.fails("a.net typo.net", 1, "typo.net does not exist, and looks like a network file");
    assert!(scratch.ok("a.net typo -0").stderr.contains("does not exist, and is taken for the output folder"));
    for arguments in ["a.net unused/ -0", "a.net . -0", "a.net out/a.net", "a.net typo.net/"] {
        assert_eq!(scratch.ok(arguments).stderr, "");
    }
}

//! Ctrl-C and other signals: what is kept, what is said, and how the process ends.

#![allow(unsafe_code)]

use std::fs::File;
use std::io::Write;
use std::os::fd::FromRawFd;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, Stdio};
use std::ptr::{null, null_mut};
use std::thread::sleep;
use std::time::Duration;

use libc::{SIG_DFL, SIG_IGN, SIGINT, SIGTERM};

use crate::generate::nested;
use crate::scratch::{Run, Scratch, TRIANGLES};

/// A search that would run for long, and that writes a file for each trial to show how far it has come.
const LONG_SEARCH: &str = "net out -N 20000 --print-all-trials";

/// The tests may themselves have been started with SIGINT ignored, so each command gets its own setting.
fn command(scratch: &Scratch, arguments: &str, on_sigint: libc::sighandler_t) -> Command {
    let mut command = scratch.command(arguments);
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    // SAFETY: `signal` may be called between `fork` and `exec`.
    unsafe {
        command.pre_exec(move || {
            libc::signal(SIGINT, on_sigint);
            Ok(())
        })
    };
    command
}

fn wait_for(scratch: &Scratch, file: &str, child: &mut Child) {
    while !scratch.path(file).exists() {
        assert!(child.try_wait().unwrap().is_none());
        sleep(Duration::from_millis(10));
    }
}

fn send(signal: i32, child: &Child) {
    // SAFETY: the child has not been waited for, so the id is still its own.
    assert_eq!(unsafe { libc::kill(child.id() as i32, signal) }, 0);
}

/// Runs the long search with further flags, and sends a signal once some trials have finished.
fn interrupted_search(scratch: &Scratch, flags: &str, signal: i32) -> Run {
    let mut child = command(scratch, &format!("{LONG_SEARCH} {flags}"), SIG_DFL).spawn().unwrap();
    wait_for(scratch, "out/net_trial_3.tree", &mut child);
    send(signal, &child);
    child.wait_with_output().unwrap().into()
}

#[test]
fn a_signal_keeps_the_best_finished_trial() {
    for signal in [SIGINT, SIGTERM] {
        let scratch = Scratch::with(nested(2000, 2, 0.3, 1));
        let run = interrupted_search(&scratch, "--trial-results share", signal);
        assert_eq!(run.code, Some(130));
        assert!(run.stderr.contains("of 20000 trials; the best map so far is kept"), "{}", run.stderr);
        assert_eq!(scratch.rows("out/net.tree").len(), 2000);
        scratch.fails("merge share merged", 2, "share: the share was cut off by an interrupt");
    }
}

#[test]
fn an_interrupted_run_says_so_in_its_files_and_names_those_that_it_left() {
    let scratch = Scratch::with(nested(2000, 2, 0.3, 1));
    let flags = "-o tree,clu,json --bootstrap 2 --trial-results share --summary-json summary --silent";
    scratch.ok(&format!("net out {flags}"));
    let (whole_tree, left) = (scratch.read("out/net.tree"), ["share", "out/net.stree", "out/net_support.csv"]);
    assert!(!whole_tree.contains("interrupted"));
    let before = left.map(|name| scratch.read(name));
    let run = interrupted_search(&scratch, flags, SIGINT);
    for name in ["out/net.tree", "out/net.clu", "out/net.json", "summary"] {
        assert!(scratch.read(name).contains("of 20000 trials, and after 0 of 2 replicates"), "{name}");
    }
    assert_eq!(scratch.read("out/net.tree").lines().count(), whole_tree.lines().count());
    assert_eq!(left.map(|name| scratch.read(name)), before);
    for name in left {
        assert!(
            run.stderr.split_once("were not replaced").is_some_and(|(_, files)| files.contains(name)),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn the_plot_of_an_interrupted_scan_says_so() {
    let scratch = Scratch::with(nested(2000, 2, 0.3, 1));
    // Each try waits longer for a value to finish.
    let has_kept = |milliseconds| {
        let child = command(&scratch, "scan net out --vary seed=1..10000/10000", SIG_DFL).spawn().unwrap();
        sleep(Duration::from_millis(milliseconds));
        send(SIGTERM, &child);
        child.wait_with_output().unwrap();
        scratch.path("out/net_scan.html").exists()
    };
    assert!([1500, 6000, 30_000].into_iter().any(has_kept));
    assert!(scratch.read("out/net_scan.html").contains("of 10000 values)"));
}

#[test]
fn a_second_signal_ends_a_blocked_write() {
    for second in [SIGTERM, SIGINT] {
        let scratch = Scratch::with(TRIANGLES);
        scratch.shell("mkfifo unread");
        let mut child = command(&scratch, "net out --silent --summary-json unread", SIG_DFL).spawn().unwrap();
        wait_for(&scratch, "out/net.tree", &mut child);
        send(SIGTERM, &child);
        sleep(Duration::from_millis(500));
        assert!(child.try_wait().unwrap().is_none());
        send(second, &child);
        assert_eq!(child.wait().unwrap().code(), Some(130));
    }
}

#[test]
fn after_ctrl_c_at_a_terminal_the_map_is_saved_and_the_process_dies_by_the_signal() {
    let scratch = Scratch::with(nested(2000, 2, 0.3, 1));
    let (mut keyboard, mut terminal) = (0, 0);
    // SAFETY: the call opens two descriptors, and nothing else owns them.
    let (mut keyboard, terminal) = unsafe {
        assert_eq!(
            libc::openpty(
                &mut keyboard,
                &mut terminal,
                null_mut(),
                null::<libc::termios>() as _,
                null::<libc::winsize>() as _
            ),
            0
        );
        (File::from_raw_fd(keyboard), File::from_raw_fd(terminal))
    };
    let mut command = command(&scratch, LONG_SEARCH, SIG_DFL);
    // SAFETY: both calls may be made between `fork` and `exec`. They make standard input the controlling terminal.
    unsafe {
        command.stdin(terminal).pre_exec(|| {
            libc::setsid();
            libc::ioctl(0, libc::TIOCSCTTY as _, 0);
            Ok(())
        })
    };
    let mut child = command.spawn().unwrap();
    wait_for(&scratch, "out/net_trial_3.tree", &mut child);
    keyboard.write_all(b"\x03").unwrap();
    assert_eq!(child.wait_with_output().unwrap().status.signal(), Some(SIGINT));
    assert_eq!(scratch.rows("out/net.tree").len(), 2000);
}

#[test]
fn an_ignored_sigint_stays_ignored() {
    let scratch = Scratch::with("");
    scratch.shell("mkfifo pipe");
    let child = command(&scratch, "pipe out", SIG_IGN).spawn().unwrap();
    // Opening the pipe waits until the command reads, which is after it has set up its handlers.
    let mut pipe = File::create(scratch.path("pipe")).unwrap();
    send(SIGINT, &child);
    pipe.write_all(TRIANGLES.as_bytes()).unwrap();
    drop(pipe);
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(0));
}

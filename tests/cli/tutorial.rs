//! Runs the commands of `docs/tutorial.md`, and checks the output that it shows.

use std::fs;

use crate::scratch::{Scratch, project_file};

/// Whether a printed line is the one that is shown, in which `…` stands for any text.
fn matches(printed: &str, shown: &str) -> bool {
    let Some((start, rest)) = shown.split_once('…') else { return printed == shown };
    printed
        .strip_prefix(start)
        .is_some_and(|tail| (0..=tail.len()).filter_map(|at| tail.get(at..)).any(|tail| matches(tail, rest)))
}

#[test]
fn the_commands_print_what_the_tutorial_shows() {
    let scratch = Scratch::with("");
    for file in fs::read_dir(project_file("examples/tutorial"))
        .unwrap()
        .map(Result::unwrap)
        .filter(|file| file.path().is_file())
    {
        fs::copy(file.path(), scratch.0.path().join(file.file_name())).unwrap();
    }
    let tutorial = fs::read_to_string(project_file("docs/tutorial.md")).unwrap();
    let blocks = tutorial.split("```console").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    let examples: Vec<&str> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    assert!(examples.len() > 10);
    for example in examples {
        let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
        let run = scratch.shell(command);
        assert_eq!((run.code, &*run.stderr), (Some(0), ""), "{command}");
        let mut printed = run.stdout.lines();
        for line in shown.lines().filter(|&line| line != "…") {
            assert!(
                printed.any(|printed| matches(printed, line)),
                "{command} does not print {line:?}:\n{}",
                run.stdout
            );
        }
    }
    for page in ["ferries", "visits", "correlations"] {
        assert!(scratch.path(&format!("out/{page}.html")).exists());
    }
}

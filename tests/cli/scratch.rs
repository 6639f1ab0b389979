//! A scratch folder to run the binary in, and readers for what it writes.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_infomap");

/// Two triangles and a link between them.
pub const TRIANGLES: &str = "1 2\n2 3\n3 1\n3 4\n4 5\n5 6\n6 4\n";

pub fn project_file(path: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn example(name: &str) -> String {
    fs::read_to_string(project_file("examples").join(name)).unwrap()
}

/// One of the small networks on which the results of other Infomaps are known.
pub fn model(name: &str) -> String {
    fs::read_to_string(project_file("tests/data/models").join(name)).unwrap()
}

pub struct Scratch(pub TempDir);

pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        let is_placeholder = |char| ('\u{FDD0}'..='\u{FDD3}').contains(&char);
        assert!(
            !stdout.contains(is_placeholder) && !stderr.contains(is_placeholder),
            "an option is not spelt: {stderr}"
        );
        Self { code: output.status.code(), stdout, stderr }
    }
}

#[derive(Debug, PartialEq, Clone)]
pub struct Row {
    pub path: Vec<u32>,
    pub flow: f64,
    pub name: String,
    pub ids: Vec<u64>,
}

impl Scratch {
    /// A folder that holds `net`.
    pub fn with(network: impl AsRef<[u8]>) -> Self {
        Self(TempDir::new().unwrap()).and("net", network)
    }

    pub fn and(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn listing(&self, folder: &str) -> Vec<String> {
        let mut names: Vec<_> = fs::read_dir(self.path(folder))
            .unwrap()
            .map(|file| file.unwrap().file_name().to_string_lossy().into())
            .collect();
        names.sort();
        names
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(BINARY);
        command.args(arguments.split_whitespace()).current_dir(&self.0);
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.command(arguments).output().unwrap().into()
    }

    /// Runs a bash script in which `infomap` is the binary.
    pub fn shell(&self, script: &str) -> Run {
        let script = format!("set -o pipefail; infomap() {{ '{BINARY}' \"$@\"; }}; {script}");
        Command::new("bash").args(["-c", &script]).current_dir(&self.0).output().unwrap().into()
    }

    #[track_caller]
    pub fn ok(&self, arguments: &str) -> Run {
        let run = self.run(arguments);
        assert_eq!(run.code, Some(0), "infomap {arguments}: {}", run.stderr);
        run
    }

    #[track_caller]
    pub fn fails(&self, arguments: &str, code: i32, message: &str) {
        let run = self.run(arguments);
        assert_eq!(run.code, Some(code), "infomap {arguments}: {}", run.stderr);
        assert!(run.stderr.contains(message), "{:?} lacks {message:?}", run.stderr);
    }

    #[track_caller]
    pub fn warns(&self, flags: &str, message: &str) {
        let run = self.ok(&format!("net out {flags}"));
        assert!(run.stderr.contains(message), "{:?} lacks {message:?}", run.stderr);
    }

    /// Clusters `net` into `out`, and returns the summary.
    #[track_caller]
    pub fn summary(&self, flags: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("net out --summary-json - {flags}")).stdout).unwrap()
    }

    #[track_caller]
    pub fn bits(&self, flags: &str) -> f64 {
        self.summary(flags)["codelength"].as_f64().unwrap()
    }

    /// A file's lines without the comments.
    pub fn lines(&self, name: &str) -> Vec<String> {
        self.read(name).lines().filter(|line| !line.starts_with('#')).map(String::from).collect()
    }

    /// The cells of one column of a CSV file.
    pub fn column(&self, name: &str, heading: &str) -> Vec<String> {
        let mut reader = csv::Reader::from_path(self.path(name)).unwrap();
        let place = reader.headers().unwrap().iter().position(|found| found == heading).unwrap();
        reader.records().map(|row| row.unwrap()[place].into()).collect()
    }

    pub fn rows(&self, name: &str) -> Vec<Row> {
        let parse = |line: &String| {
            let (open, close) = (line.find('"').unwrap(), line.rfind('"').unwrap());
            let (path, flow) = line[..open].trim().split_once(' ').unwrap();
            Row {
                path: path.split(':').map(|rank| rank.parse().unwrap()).collect(),
                flow: flow.parse().unwrap(),
                name: line[open + 1..close].into(),
                ids: line[close + 1..].split_whitespace().map(|id| id.parse().unwrap()).collect(),
            }
        };
        self.lines(name).iter().take_while(|line| !line.starts_with('*')).map(parse).collect()
    }

    /// The path of each node's bottom module in a tree, by the name of the node.
    pub fn paths(&self, name: &str) -> BTreeMap<String, Vec<u32>> {
        self.rows(name).into_iter().map(|row| (row.name, row.path[..row.path.len() - 1].into())).collect()
    }

    /// The rows of the physical tree for `net`.
    #[track_caller]
    pub fn tree(&self, flags: &str) -> Vec<Row> {
        self.ok(&format!("net out {flags}"));
        self.rows("out/net.tree")
    }

    /// Each physical node's flow, in order of id.
    #[track_caller]
    pub fn flows(&self, flags: &str) -> Vec<f64> {
        let mut flows = BTreeMap::new();
        self.tree(flags).iter().for_each(|row| *flows.entry(row.ids[0]).or_insert(0.0) += row.flow);
        flows.into_values().collect()
    }

    /// The node ids in each top module, sorted.
    #[track_caller]
    pub fn modules(&self, flags: &str) -> Vec<Vec<u64>> {
        let mut modules: BTreeMap<u32, BTreeSet<u64>> = BTreeMap::new();
        self.tree(flags).iter().for_each(|row| modules.entry(row.path[0]).or_default().extend([row.ids[0]]));
        modules.into_values().map(Vec::from_iter).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// The links of an exported network, as source, target and weight.
    pub fn exported_links(&self, name: &str) -> Vec<(u64, u64, f64)> {
        let lines = self.lines(name);
        let start = lines.iter().rposition(|line| line.starts_with('*')).unwrap();
        let parse = |line: &String| {
            let cells: Vec<&str> = line.split(' ').collect();
            (cells[0].parse().unwrap(), cells[1].parse().unwrap(), cells[2].parse().unwrap())
        };
        lines[start + 1..].iter().map(parse).collect()
    }

    /// The links that `net` is read as.
    #[track_caller]
    pub fn links(&self, flags: &str) -> Vec<(u64, u64, f64)> {
        self.ok(&format!("net out -o states --no-infomap {flags}"));
        self.exported_links("out/net_states.net")
    }

    /// The links of a first-order network as sorted `source>target:weight`, by name, and what was warned of.
    #[track_caller]
    pub fn reading(&self, arguments: &str) -> (String, String) {
        let run = self.ok(&format!("{arguments} out --out-name read -o tree,states --no-infomap"));
        let names: BTreeMap<u64, String> =
            self.rows("out/read.tree").into_iter().map(|row| (row.ids[0], row.name)).collect();
        let spell = |(source, target, weight)| format!("{}>{}:{weight}", names[&source], names[&target]);
        let mut links: Vec<String> = self.exported_links("out/read_states.net").into_iter().map(spell).collect();
        links.sort();
        (links.join(" "), run.stderr)
    }

    /// Requires these links, as [`Self::reading`] spells them, and no warning.
    #[track_caller]
    pub fn reads_quietly(&self, arguments: &str, links: &str) {
        assert_eq!(self.reading(arguments), (links.into(), String::new()), "{}", self.read("net"));
    }
}

/// Asserts that two numbers agree to the six digits that files have.
#[track_caller]
pub fn assert_close(found: f64, wanted: f64) {
    assert!((found - wanted).abs() <= 1e-5 * wanted.abs() + 1e-9, "found {found}, wanted {wanted}");
}

#[track_caller]
pub fn assert_all_close(found: &[f64], wanted: &[f64]) {
    assert_eq!(found.len(), wanted.len(), "found {found:?}, wanted {wanted:?}");
    found.iter().zip(wanted).for_each(|(&found, &wanted)| assert_close(found, wanted));
}

pub fn fractions<const N: usize>(weights: [f64; N]) -> [f64; N] {
    weights.map(|weight| weight / weights.iter().sum::<f64>())
}

/// A codebook's use rate times its entropy.
pub fn codebook(rates: &[f64]) -> f64 {
    let total: f64 = rates.iter().sum();
    rates.iter().filter(|&&rate| rate > 0.0).map(|rate| -rate * (rate / total).log2()).sum()
}

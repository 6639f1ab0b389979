//! Random networks with awkward names, in every format and punctuation. Each must read back the same, or stop with a
//! message whose flags lead to that.

mod writers;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use infomap::{Flags, Network, cluster};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const PLAIN: [&str; 12] = ["ash", "birch", "cedar", "elm", "fir", "Umeå", "Köln", "oak", "yew", "Łódź", "pine", "box"];
const STARTS: [&str; 10] = ["#", "%", "*", "\"", "'", "{", "[", "<", "-", "&#65;"];
const INSIDES: [&str; 12] = [" ", ",", ", ", ";", "|", "\"", "{}", "#", " #", ":", "&", "\t"];

pub struct Graph {
    names: Vec<String>,
    /// The sorted links, each from a lower index in `names` to a higher one. Every node has a link.
    links: Vec<(usize, usize, f64)>,
    is_weighted: bool,
}

/// Links between sorted pairs of names.
type Links = BTreeMap<[String; 2], f64>;

impl Graph {
    fn random(rng: &mut ChaCha8Rng) -> Self {
        let count = rng.random_range(4..12);
        let (style, awkwardness) = (rng.random_range(0..6), [0.0, 0.15, 0.5][rng.random_range(0..3)]);
        let mut name = |place: usize| match style {
            0 => (place + 1).to_string(),
            1 => format!("{:05}", 1001 + 7 * place),
            _ => {
                let start = if rng.random_bool(awkwardness) { STARTS.choose(rng).unwrap() } else { "" };
                let end = if rng.random_bool(awkwardness) {
                    format!("{}x", INSIDES.choose(rng).unwrap())
                } else {
                    String::new()
                };
                format!("{start}{}{end}", PLAIN[place])
            }
        };
        let names = (0..count).map(&mut name).collect();
        let mut pairs: BTreeSet<_> = (1..count).map(|node| (rng.random_range(0..node), node)).collect();
        pairs.extend(
            (0..2 * count).map(|_| (rng.random_range(0..count), rng.random_range(0..count))).filter(|(a, b)| a < b),
        );
        let (is_weighted, scale) = (rng.random_bool(0.6), [1.0, 0.25][rng.random_range(0..2)]);
        let mut weight = || if is_weighted { scale * f64::from(rng.random_range(1..30)) } else { 1.0 };
        Self { names, links: pairs.into_iter().map(|(a, b)| (a, b, weight())).collect(), is_weighted }
    }

    fn named_links(&self) -> Links {
        self.links.iter().map(|&(a, b, weight)| (pair(&self.names[a], &self.names[b]), weight)).collect()
    }
}

fn pair(a: &str, b: &str) -> [String; 2] {
    [a.min(b).into(), a.max(b).into()]
}

/// The links, if the file can be read, and all messages.
fn read(path: &Path, words: &[String]) -> (Option<Links>, String) {
    let attempt = || {
        let mut flags = Flags::parse(words)?;
        flags.options_mut().no_infomap = true;
        let mut network = Network::new();
        network.read(path, flags.options())?;
        let map = cluster(&network, flags.options())?;
        let name = |id: u64| network.name(id).map_or_else(|| id.to_string(), String::from);
        let links = map.links().map(|link| (pair(&name(link.source), &name(link.target)), link.weight)).collect();
        Ok::<_, infomap::Error>((
            Some(links),
            Vec::from_iter(map.warnings().iter().map(ToString::to_string)).join("\n"),
        ))
    };
    attempt().unwrap_or_else(|error| (None, error.to_string()))
}

/// Each flag that a message names, with its value.
fn advised(message: &str) -> BTreeSet<Vec<String>> {
    let words: Vec<&str> =
        message.split_whitespace().map(|word| word.trim_end_matches([',', ';']).trim_matches('\'')).collect();
    let flag = |place: usize| match words[place] {
        "--node-names" | "--skip-missing" | "--weighted-paths" => Some(vec![words[place].into()]),
        "--input-format" | "--separator" | "--header" | "--comment" | "--quotes" | "--columns" | "--decimal-mark"
        | "--encoding" => Some(words.get(place..place + 2)?.iter().map(|&word| word.into()).collect()),
        _ => None,
    };
    (0..words.len()).filter_map(flag).collect()
}

/// Whether following the advice of at most `steps` messages in turn gives the links.
fn leads_to(wanted: &Links, path: &Path, words: &[String], steps: usize) -> bool {
    let (links, message) = read(path, words);
    let follow =
        |flag: Vec<String>| !words.contains(&flag[0]) && leads_to(wanted, path, &[words, &flag].concat(), steps - 1);
    links.as_ref() == Some(wanted) || steps > 0 && advised(&message).into_iter().any(follow)
}

#[test]
fn a_network_reads_back_or_a_message_names_the_flag() {
    let cases: u64 = std::env::var("ROUND_TRIPS").map_or(4000, |count| count.parse().unwrap());
    let folder = tempfile::tempdir().unwrap();
    let (mut failures, mut quiet) = (Vec::new(), 0);
    for seed in 0..cases {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let (graph, file) = loop {
            let graph = Graph::random(&mut rng);
            if let Some(file) = writers::ALL[seed as usize % writers::ALL.len()](&graph, &mut rng) {
                break (graph, file);
            }
        };
        let needs_extension = ["ngram", "adjlist", "sif", "lgl"].contains(&file.extension);
        let name = if rng.random_bool(0.3) && !needs_extension { "net" } else { &format!("net.{}", file.extension) };
        let path = folder.path().join(name);
        std::fs::write(&path, writers::encoded(&file.text, &mut rng)).unwrap();
        let (wanted, words) = (graph.named_links(), Vec::from_iter(file.flags.split_whitespace().map(String::from)));
        let (links, message) = read(&path, &words);
        quiet += u64::from(links.as_ref() == Some(&wanted) && message.is_empty());
        if links.is_some_and(|links| links != wanted) || !leads_to(&wanted, &path, &words, 3) {
            failures.push(format!("seed {seed}, {name}:\n{}{message}", file.text));
        }
    }
    failures.sort_by_key(String::len);
    assert!(
        failures.is_empty(),
        "{} failures, such as\n{}",
        failures.len(),
        failures[..failures.len().min(12)].join("\n\n")
    );
    assert!(10 * quiet > 8 * cases, "only {quiet} files were read rightly without a word");
}

//! Writes a graph as other programs would. A writer gives `None` where its format cannot hold the graph.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_chacha::ChaCha8Rng;
use serde_json::json;

use super::Graph;

pub struct File {
    pub text: String,
    pub extension: &'static str,
    /// The flags that a user of this format would give in any case.
    pub flags: &'static str,
}

type Writer = fn(&Graph, &mut ChaCha8Rng) -> Option<File>;

/// Tables have the most punctuations, so they are chosen most often.
pub const ALL: [Writer; 16] = [
    table,
    table,
    table,
    table,
    networkx,
    matrix,
    matrix,
    market,
    adjacency_list,
    sif,
    lgl,
    paths,
    pajek,
    json,
    xml,
    gml,
];

fn file(text: String, extension: &'static str) -> Option<File> {
    Some(File { text, extension, flags: "" })
}

pub fn encoded(text: &str, rng: &mut ChaCha8Rng) -> Vec<u8> {
    let text = text.replace('\n', ["\n", "\n", "\r\n", "\r"].choose(rng).unwrap());
    let bytes = match rng.random_range(0..6) {
        0 => format!("\u{FEFF}{text}").into_bytes(),
        1 => format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => text.into_bytes(),
    };
    if rng.random_bool(0.9) {
        return bytes;
    }
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(&bytes).unwrap();
    packer.finish().unwrap()
}

#[derive(Clone, Copy, PartialEq)]
enum Quoting {
    AsNeeded,
    AllNames,
    Never,
}

struct Punctuation {
    separator: char,
    quoting: Quoting,
    extension: &'static str,
}

impl Punctuation {
    fn random(graph: &Graph, rng: &mut ChaCha8Rng) -> Option<Self> {
        let &(separator, extension) =
            [(',', "csv"), (';', "csv"), ('\t', "tsv"), (' ', "txt"), ('|', "txt")].choose(rng)?;
        let quoting = *[Quoting::AsNeeded, Quoting::AllNames, Quoting::Never].choose(rng)?;
        let punctuation = Self { separator, quoting, extension };
        (quoting != Quoting::Never || !graph.names.iter().any(|name| punctuation.splits(name))).then_some(punctuation)
    }

    fn splits(&self, name: &str) -> bool {
        name.contains(self.separator) || self.separator == ' ' && name.contains('\t')
    }

    fn name(&self, name: &str) -> String {
        let is_needed = self.quoting == Quoting::AsNeeded && (self.splits(name) || name.contains('"'));
        if is_needed || self.quoting == Quoting::AllNames {
            format!("\"{}\"", name.replace('"', "\"\""))
        } else {
            name.into()
        }
    }

    fn number(&self, number: f64) -> String {
        number.to_string().replace('.', if self.separator == ';' { "," } else { "." })
    }

    fn row(&self, cells: impl IntoIterator<Item = String>) -> String {
        Vec::from_iter(cells).join(&self.separator.to_string()) + "\n"
    }
}

/// Lists the links in a random order, and each in a random direction.
fn shuffled(graph: &Graph, rng: &mut ChaCha8Rng) -> Vec<(String, String, f64)> {
    let name = |place: usize| graph.names[place].clone();
    let mut turned =
        |&(a, b, weight)| if rng.random() { (name(a), name(b), weight) } else { (name(b), name(a), weight) };
    let mut links: Vec<_> = graph.links.iter().map(&mut turned).collect();
    links.shuffle(rng);
    links
}

fn has_blanks(graph: &Graph) -> bool {
    graph.names.iter().any(|name| name.contains(char::is_whitespace))
}

fn is_numbered(graph: &Graph) -> bool {
    graph.names[0] == "1"
}

fn neighbours(graph: &Graph, node: usize) -> impl Iterator<Item = (&str, f64)> {
    graph.links.iter().filter(move |link| link.0 == node).map(|link| (graph.names[link.1].as_str(), link.2))
}

fn table(graph: &Graph, rng: &mut ChaCha8Rng) -> Option<File> {
    let punctuation = Punctuation::random(graph, rng)?;
    let width = 2 + usize::from(graph.is_weighted);
    let headers = [
        ["source", "target", "weight"],
        ["From", "To", "count"],
        ["gene_a", "gene_b", "score"],
        ["#node1", "node2", "weight"],
    ];
    let header = headers.choose(rng).filter(|_| rng.random_bool(0.6));
    let has_index = header.is_some_and(|header| header[0] == "source") && punctuation.separator != ' ' && rng.random();
    let mut text = String::new();
    if let Some(header) = header {
        let names = header[..width].iter().map(|name| punctuation.name(name));
        text += &punctuation.row(has_index.then(|| punctuation.name("")).into_iter().chain(names));
    }
    for (index, (a, b, weight)) in shuffled(graph, rng).into_iter().enumerate() {
        let cells = [punctuation.name(&a), punctuation.name(&b), punctuation.number(weight)].into_iter().take(width);
        text += &punctuation.row(has_index.then(|| index.to_string()).into_iter().chain(cells));
    }
    file(text, punctuation.extension)
}

fn networkx(graph: &Graph, rng: &mut ChaCha8Rng) -> Option<File> {
    let data =
        |weight: f64| if graph.is_weighted { format!("{{'weight': {weight}, 'note': 'a, b'}}") } else { "{}".into() };
    let rows = shuffled(graph, rng).into_iter().map(|(a, b, weight)| format!("{a} {b} {}\n", data(weight)));
    file(rows.collect(), "edgelist").filter(|_| !has_blanks(graph))
}

fn weight_between(graph: &Graph, a: usize, b: usize) -> f64 {
    graph.links.iter().find(|link| (link.0, link.1) == (a.min(b), a.max(b))).map_or(0.0, |link| link.2)
}

fn matrix(graph: &Graph, rng: &mut ChaCha8Rng) -> Option<File> {
    let punctuation = Punctuation::random(graph, rng)?;
    let (has_header, has_labels) = if is_numbered(graph) {
        (false, false)
    } else {
        *[(true, true), (true, true), (true, false), (false, true)].choose(rng)?
    };
    // By NumPy's custom, a mark before such a header makes it a comment, and is no part of the first name.
    if has_header && !has_labels && graph.names[0].starts_with(['#', '%']) {
        return None;
    }
    let mut text = String::new();
    if has_header {
        let corner = (has_labels && punctuation.separator != ' ' && rng.random_bool(0.8))
            .then(|| punctuation.name(["", "", "name"].choose(rng).unwrap()));
        text += &punctuation.row(corner.into_iter().chain(graph.names.iter().map(|name| punctuation.name(name))));
    }
    for (row, name) in graph.names.iter().enumerate() {
        let values = (0..graph.names.len()).map(|column| punctuation.number(weight_between(graph, row, column)));
        text += &punctuation.row(has_labels.then(|| punctuation.name(name)).into_iter().chain(values));
    }
    file(text, punctuation.extension)
}

fn market(graph: &Graph, rng: &mut ChaCha8Rng) -> Option<File> {
    let (size, marks) = (graph.names.len(), ["%", "%%"].choose(rng)?);
    let text = if rng.random() {
        let entries =
            String::from_iter(graph.links.iter().map(|(a, b, weight)| format!("{} {} {weight:e}\n", b + 1, a + 1)));
        format!(
            "{marks}MatrixMarket matrix coordinate real symmetric\n%\n{size} {size} {}\n{entries}",
            graph.links.len()
        )
    } else {
        let values =
            String::from_iter((0..size * size).map(|at| format!("{}\n", weight_between(graph, at % size, at / size))));
        format!("{marks}MatrixMarket matrix array real general\n{size} {size}\n{values}")
    };
    file(text, "mtx").filter(|_| is_numbered(graph))
}

fn adjacency_list(graph: &Graph, rng: &mut ChaCha8Rng) -> Option<File> {
    let punctuation = Punctuation::random(graph, rng).filter(|_| !graph.is_weighted)?;
    let row = |node: usize| {
        let names = [graph.names[node].as_str()].into_iter().chain(neighbours(graph, node).map(|(name, _)| name));
        punctuation.row(names.map(|name| punctuation.name(name)))
    };
    file((0..graph.names.len()).map(row).collect(), "adjlist")
}

fn sif(graph: &Graph, rng: &mut ChaCha8Rng) -> Option<File> {
    let gap = if has_blanks(graph) || rng.random() { '\t' } else { ' ' };
    let rows = shuffled(graph, rng).into_iter().map(|(a, b, _)| format!("{a}{gap}pp{gap}{b}\n"));
    file(rows.collect(), "sif").filter(|_| !graph.is_weighted && !graph.names.iter().any(|name| name.contains('\t')))
}

fn lgl(graph: &Graph, _: &mut ChaCha8Rng) -> Option<File> {
    let mut text = String::new();
    for (node, name) in graph.names.iter().enumerate().filter(|&(node, _)| neighbours(graph, node).next().is_some()) {
        text += &format!("# {name}\n");
        for (other, weight) in neighbours(graph, node) {
            text += &if graph.is_weighted { format!("{other} {weight}\n") } else { format!("{other}\n") };
        }
    }
    file(text, "lgl").filter(|_| !has_blanks(graph))
}

/// Writes the graph as walks that together take each link once.
fn paths(graph: &Graph, rng: &mut ChaCha8Rng) -> Option<File> {
    let punctuation =
        Punctuation::random(graph, rng).filter(|punctuation| !graph.is_weighted && punctuation.separator != '|')?;
    let (mut links, mut text) = (shuffled(graph, rng), String::new());
    while let Some((a, b, _)) = links.pop() {
        let mut path = vec![a, b];
        while let Some(place) = links.iter().position(|link| Some(&link.0) == path.last()) {
            path.push(links.swap_remove(place).1);
        }
        text += &punctuation.row(path.iter().map(|name| punctuation.name(name)));
    }
    Some(File { text, extension: "ngram", flags: "--markov-order 1" })
}

/// Escapes all but the plainest characters, as in `&#246;`.
fn with_codes(name: &str) -> String {
    let is_plain = |char: char| char.is_ascii_graphic() && !"\"&<".contains(char) || char == ' ';
    name.chars().map(|char| if is_plain(char) { char.to_string() } else { format!("&#{};", u32::from(char)) }).collect()
}

fn pajek(graph: &Graph, rng: &mut ChaCha8Rng) -> Option<File> {
    let (quotes_all, coordinates) = (rng.random(), ["", " 0.1 0.9 0.5", " 0.0 0.0 ellipse"].choose(rng)?);
    let mut text = format!("*Vertices {}\n", graph.names.len());
    for (name, id) in graph.names.iter().zip(1..) {
        let quote = if quotes_all || name.contains(' ') { "\"" } else { "" };
        text += &format!("{id} {quote}{}{quote}{coordinates}\n", with_codes(name));
    }
    text += "*Edges\n";
    text.extend(graph.links.iter().map(|(a, b, weight)| format!("{} {} {weight}\n", a + 1, b + 1)));
    file(text, "net")
}

fn json(graph: &Graph, _: &mut ChaCha8Rng) -> Option<File> {
    let nodes = Vec::from_iter(graph.names.iter().zip(0..).map(|(name, id)| json!({"id": id, "name": name})));
    let edges = Vec::from_iter(
        graph.links.iter().map(|&(a, b, weight)| json!({"source": a as f64, "target": b, "weight": weight})),
    );
    file(json!({"format": "infomap-network", "version": "1.0", "nodes": nodes, "edges": edges}).to_string(), "json")
}

fn xml(graph: &Graph, rng: &mut ChaCha8Rng) -> Option<File> {
    let (is_gexf, names_are_ids): (bool, bool) = (rng.random(), rng.random());
    let id = |node: usize| if names_are_ids { with_codes(&graph.names[node]) } else { format!("n{node}") };
    let (mut nodes, mut edges) = (String::new(), String::new());
    for (node, name) in graph.names.iter().map(|name| with_codes(name)).enumerate() {
        nodes += &match (is_gexf, names_are_ids) {
            (_, true) => format!("<node id=\"{name}\"/>\n"),
            (true, _) => format!("<node id=\"{}\" label=\"{name}\"/>\n", id(node)),
            (false, _) => format!("<node id=\"{}\"><data key=\"n\">{name}</data></node>\n", id(node)),
        };
    }
    for &(a, b, weight) in &graph.links {
        let rest = if is_gexf {
            format!(" weight=\"{weight}\"/>")
        } else {
            format!("><data key=\"w\">{weight}</data></edge>")
        };
        edges += &format!("<edge source=\"{}\" target=\"{}\"{rest}\n", id(a), id(b));
    }
    if is_gexf {
        return file(format!("<gexf>\n<graph>\n<nodes>{nodes}</nodes><edges>{edges}</edges></graph></gexf>\n"), "gexf");
    }
    let keys = "<key id=\"n\" for=\"node\" attr.name=\"name\"/><key id=\"w\" for=\"edge\" attr.name=\"weight\"/>";
    file(format!("<?xml version=\"1.0\"?>\n<graphml>{keys}<graph>\n{nodes}{edges}</graph></graphml>\n"), "graphml")
}

fn gml(graph: &Graph, _: &mut ChaCha8Rng) -> Option<File> {
    let mut text = "graph [\n".to_owned();
    text.extend(
        graph.names.iter().zip(0..).map(|(name, id)| format!("node [ id {id} label \"{}\" ]\n", with_codes(name))),
    );
    text.extend(
        graph.links.iter().map(|(a, b, weight)| format!("edge [\nsource {a}\ntarget {b}\nweight {weight}\n]\n")),
    );
    file(text + "]\n", "gml")
}

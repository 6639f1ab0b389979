//! Parsers for the values of flags.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::flow::Model;
use crate::network::MatchNodes;
use crate::run::Resample;
use crate::{input, output};

/// One of `choices`, each a name followed by its other spellings.
fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [(&'static [&'static str], T)],
) -> impl TypedValueParser<Value = T> {
    let values = choices.iter().map(|(names, _)| PossibleValue::new(names[0]).aliases(&names[1..]));
    let chosen = |name: String| {
        choices.iter().find(|(names, _)| names.contains(&name.as_str())).expect("clap has checked the name").1
    };
    PossibleValuesParser::new(values).map(chosen)
}

pub fn input_format() -> impl TypedValueParser<Value = input::Format> {
    use input::Format::*;
    one_of(&[
        (&["pajek"], Pajek),
        (&["link-list", "csv", "tsv"], LinkList),
        (&["multilayer", "multiplex"], Multilayer),
        (&["memory", "3gram"], Memory),
        (&["sparse", "states"], Sparse),
        (&["bipartite"], Bipartite),
        (&["paths"], Paths),
        (&["json"], Json),
        (&["matrix"], Matrix),
        (&["adjacency-list", "adjlist"], AdjacencyList),
        (&["sif"], Sif),
        (&["lgl"], Lgl),
        (&["graphml"], Graphml),
        (&["gexf"], Gexf),
        (&["gml"], Gml),
        (&["matrix-market", "mtx"], MatrixMarket),
    ])
}

pub fn output_format() -> impl TypedValueParser<Value = output::Format> {
    use output::Format::*;
    one_of(&[
        (&["tree"], Tree),
        (&["ftree"], Ftree),
        (&["clu"], Clu),
        (&["newick"], Newick),
        (&["json"], Json),
        (&["csv"], Csv),
        (&["html"], Html),
        (&["graphml"], Graphml),
        (&["network"], Network),
        (&["states"], States),
        (&["flow"], Flow),
        (&["stree"], Stree),
        (&["support"], Support),
    ])
}

pub fn flow_model() -> impl TypedValueParser<Value = Model> {
    use Model::*;
    one_of(&[
        (&["undirected"], Undirected),
        (&["directed"], Directed),
        (&["undirdir"], Undirdir),
        (&["outdirdir"], Outdirdir),
        (&["rawdir"], Rawdir),
        (&["precomputed"], Precomputed),
    ])
}

pub fn match_nodes() -> impl TypedValueParser<Value = MatchNodes> {
    one_of(&[(&["id"], MatchNodes::Id), (&["name"], MatchNodes::Name)])
}

pub fn resample() -> impl TypedValueParser<Value = Resample> {
    one_of(&[(&["paths"], Resample::Paths), (&["links"], Resample::Links), (&["seeds"], Resample::Seeds)])
}

pub fn is_comma() -> impl TypedValueParser<Value = bool> {
    one_of(&[(&["point"], false), (&["comma"], true)])
}

pub fn is_yes() -> impl TypedValueParser<Value = bool> {
    one_of(&[(&["yes"], true), (&["no"], false)])
}

pub fn separator(text: &str) -> Result<char, String> {
    match text {
        "space" => Ok(' '),
        "tab" | "\\t" => Ok('\t'),
        "comma" => Ok(','),
        "semicolon" => Ok(';'),
        "bar" => Ok('|'),
        _ => text.parse().map_err(|_| "expected space, tab, comma, semicolon, bar or one character".into()),
    }
}

/// `auto` is 0.
pub fn threads(text: &str) -> Result<usize, String> {
    if text == "auto" {
        return Ok(0);
    }
    let threads = text.parse().ok().filter(|threads| (1..=4096).contains(threads));
    threads.ok_or("expected `auto` or a whole number from 1 to 4096".into())
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Count {
    Auto,
    Given(usize),
}

impl Count {
    pub fn given(self) -> Option<usize> {
        if let Self::Given(count) = self { Some(count) } else { None }
    }
}

pub fn count_or_auto(text: &str) -> Result<Count, String> {
    if text == "auto" {
        return Ok(Count::Auto);
    }
    text.parse().map(Count::Given).map_err(|_| "expected `auto` or a whole number".into())
}

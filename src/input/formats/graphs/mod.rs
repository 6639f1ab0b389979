//! The formats in which nodes and links have attributes. Each reader fills a [`Graph`], which then decides which
//! attributes are the names and the weights.

pub mod gexf;
pub mod gml;
pub mod graphml;
pub mod xml;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use crate::input::decode::text::{Location, ParseError, excerpt};
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::input::roles::Role;
use crate::input::values::names::{LabelledLinks, WEIGHT_NAMES, is_weight_name, key, may_name_weights};
use crate::input::values::numbers::is_missing;
use crate::network::{RawNetwork, Row};
use crate::options::option;
use crate::syntax::number;

/// The attributes that may name a node.
const NAMES: [&str; 3] = ["name", "label", "shared name"];
/// A message lists at most this many attributes.
const MAX_LISTED: usize = 20;

/// An attribute of links.
#[derive(Default)]
struct Attribute {
    has_words: bool,
    /// The remaining fields are filled only for an attribute that may be chosen as the weight.
    default: Option<f64>,
    values: Vec<(usize, f64)>,
    fault: Option<ParseError>,
}

pub struct Graph<'o> {
    options: &'o ReadOptions,
    links: LabelledLinks,
    /// For each attribute in `NAMES`, the nodes that have it, by index, and their values.
    names: [Vec<(usize, String)>; 3],
    attributes: IndexMap<String, Attribute>,
    has_directed: bool,
    has_undirected: bool,
    pub graphs: usize,
}

impl<'o> Graph<'o> {
    pub fn new(options: &'o ReadOptions) -> Self {
        Self {
            options,
            links: LabelledLinks::default(),
            names: Default::default(),
            attributes: IndexMap::new(),
            has_directed: false,
            has_undirected: false,
            graphs: 0,
        }
    }

    /// Adds a node, and returns its index.
    pub fn add_node(&mut self, id: &str) -> usize {
        self.links.labels.id(id) as usize - 1
    }

    pub fn describe_node(&mut self, node: usize, attribute: &str, value: &str) {
        if let Some(kind) =
            NAMES.iter().position(|name| name.eq_ignore_ascii_case(attribute)).filter(|_| !value.is_empty())
        {
            self.names[kind].push((node, value.into()));
        }
    }

    /// Adds a link, and returns its index.
    pub fn add_link(&mut self, source: &str, target: &str, is_directed: Option<bool>) -> usize {
        self.has_directed |= is_directed == Some(true);
        self.has_undirected |= is_directed == Some(false);
        self.links.add(source, target, 1.0);
        self.links.rows.len() - 1
    }

    /// Records an attribute of a link. If `link` is `None`, the value is the default for that attribute.
    pub fn describe_link(&mut self, link: Option<usize>, name: &str, value: &str, line: usize) {
        let may_be_chosen =
            self.wanted().map_or_else(|| is_weight_name(name), |wanted| wanted.eq_ignore_ascii_case(name));
        let known = self.attributes.get_index_of(name);
        let known = known.unwrap_or_else(|| self.attributes.insert_full(name.into(), Attribute::default()).0);
        let (attribute, value) = (&mut self.attributes[known], value.trim());
        attribute.has_words |= number(value).is_none() && !is_missing(value);
        if !may_be_chosen {
            return;
        }
        match (self.options.weights.parse(value), link) {
            (Ok(weight), Some(link)) => attribute.values.push((link, weight)),
            (Ok(weight), None) => attribute.default = Some(weight),
            (Err(problem), _) => _ = attribute.fault.get_or_insert(Location::line(line).fault(problem)),
        }
    }

    fn wanted(&self) -> Option<&'o str> {
        self.options.columns.get(Role::Weight)
    }

    /// `name_attribute` is the attribute that the format itself uses for names. It is preferred if several attributes
    /// do equally well.
    pub fn finish(
        mut self,
        format: &str,
        name_attribute: &str,
        reading: &mut Reading,
    ) -> Result<RawNetwork, ParseError> {
        reading.description.push(format.into());
        if self.graphs > 1 {
            reading.warnings.push(format!("the file has {} graphs; the first is used", self.graphs));
        }
        if !self.options.columns.are_only(Role::Weight) {
            return Err(ParseError::whole(format!("for {format}, {} takes only weight=ATTRIBUTE", option::columns)));
        }
        self.weigh(reading)?;
        let mut raw = self.links.into_raw_network(self.options.node_names);
        // An attribute that many nodes share is a category, and not a name.
        let variety = |kind: usize| FxHashSet::from_iter(self.names[kind].iter().map(|name| &name.1)).len();
        let best = (0..NAMES.len()).rev().max_by_key(|&kind| (variety(kind), NAMES[kind] == name_attribute));
        if let Some(kind) = best.filter(|&kind| 2 * variety(kind) > self.names[kind].len()) {
            reading.description.push(format!("names from {:?}", NAMES[kind]));
            for (node, name) in &self.names[kind] {
                raw.nodes.names.set(*node, name);
            }
        }
        raw.says_directed = self.has_directed.then(|| "directed edges".into());
        raw.says_undirected = self.has_undirected.then(|| "undirected edges".into());
        Ok(raw)
    }

    fn weigh(&mut self, reading: &mut Reading) -> Result<(), ParseError> {
        let numeric = self.attributes.iter().filter(|(name, attribute)| !attribute.has_words && may_name_weights(name));
        let numeric: Vec<String> = numeric.take(MAX_LISTED).map(|(name, _)| excerpt(name, 40)).collect();
        let index = match self.wanted() {
            Some("") => return Ok(()),
            Some(wanted) => {
                let without_case = || self.attributes.keys().position(|name| name.eq_ignore_ascii_case(wanted));
                let unknown = || {
                    ParseError::whole(format!(
                        "{} names {wanted:?}, which no link has; the numeric attributes are: {}",
                        option::columns,
                        numeric.join(", ")
                    ))
                };
                Some(self.attributes.get_index_of(wanted).or_else(without_case).ok_or_else(unknown)?)
            }
            None => WEIGHT_NAMES.iter().find_map(|known| {
                self.attributes
                    .iter()
                    .position(|(name, attribute)| key(name) == *known && (*known == "weight" || !attribute.has_words))
            }),
        };
        let Some((name, attribute)) = index.and_then(|index| self.attributes.swap_remove_index(index)) else {
            if !numeric.is_empty() {
                reading.warnings.push(format!(
                    "links are read without weights; use {} to take them from any of {}, or {} to confirm \
                     that there are none",
                    option::columns.with("weight=NAME"),
                    numeric.join(", "),
                    option::columns.with("weight=")
                ));
            }
            return Ok(());
        };
        if let Some(fault) = attribute.fault {
            return Err(fault);
        }
        reading.description.push(format!("weights from {name:?}"));
        let mut weights = vec![attribute.default.unwrap_or(1.0); self.links.rows.len()];
        for &(link, weight) in attribute.values.iter().rev() {
            weights[link] = weight;
        }
        self.links.rows = self.links.rows.rows().zip(weights).map(|(row, weight)| Row { weight, ..row }).collect();
        if attribute.values.windows(2).any(|pair| pair[0].0 == pair[1].0 && pair[0].1 != pair[1].1) {
            reading.warnings.push(
                "some links have several weights, for example one for each time; the first weight of each link is used"
                    .into(),
            );
        }
        Ok(())
    }
}

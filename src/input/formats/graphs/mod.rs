//! The formats in which nodes and links have attributes. Each reader fills a [`Graph`], which then decides which
//! attributes are the names and the weights.

pub mod gexf;
pub mod gml;
pub mod graphml;
mod node_attributes;
pub mod node_link;
pub mod xml;

use indexmap::IndexMap;

use crate::input::decode::text::{Location, ParseError};
use crate::input::options::ReadOptions;
use crate::input::reading::{Reading, Setting};
use crate::input::values::names::{LabelledLinks, WEIGHT_NAMES, is_weight_name, key, may_name_weights};
use crate::input::values::numbers::is_missing_name;
use crate::links::Row;
use crate::message::{Message, message};
use crate::options::{Role, option};
use crate::raw::RawNetwork;
use crate::syntax::{excerpt, is_missing, number};
use node_attributes::NodeAttributes;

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
    /// Whether the file declares each node, by index. Nodes past the end are not declared.
    is_declared: Vec<bool>,
    pub node_attributes: NodeAttributes,
    attributes: IndexMap<String, Attribute>,
    has_directed: bool,
    has_undirected: bool,
    /// The index of the link that was added last, or `None` if that link was dropped.
    last_link: Option<usize>,
    links_without_end: usize,
    /// Whether the format says that a link without a weight has the weight 1.
    weights_are_optional: bool,
    pub graphs: usize,
}

impl<'o> Graph<'o> {
    pub fn new(options: &'o ReadOptions) -> Self {
        Self {
            options,
            links: LabelledLinks::default(),
            is_declared: Vec::new(),
            node_attributes: NodeAttributes::default(),
            attributes: IndexMap::new(),
            has_directed: false,
            has_undirected: false,
            last_link: None,
            links_without_end: 0,
            weights_are_optional: false,
            graphs: 0,
        }
    }

    /// Adds a node, and returns its index.
    pub fn add_node(&mut self, id: &str) -> usize {
        let node = self.links.labels.id(id) as usize - 1;
        self.is_declared.resize(self.is_declared.len().max(node + 1), false);
        self.is_declared[node] = true;
        node
    }

    /// Adds a link, whose attributes may follow. An end is `None` if the file leaves it out.
    pub fn add_link(&mut self, ends: [Option<&str>; 2], is_directed: Option<bool>) -> Result<(), Message> {
        self.has_directed |= is_directed == Some(true);
        self.has_undirected |= is_directed == Some(false);
        let may_be_missing = |end: &str| end.is_empty() || is_missing_name(end) && !self.options.node_names;
        let is_present =
            |end: &&str| !self.options.weights.skip_missing || !may_be_missing(end) || self.links.labels.contains(end);
        self.last_link = None;
        match ends.map(|end| end.filter(is_present)) {
            [Some(source), Some(target)] => {
                self.last_link = Some(self.links.rows.len());
                self.links.add(source, target, 1.0);
            }
            [source, _] => {
                self.options.weights.missing(if source.is_none() {
                    "the source of the edge"
                } else {
                    "the target of the edge"
                })?;
                self.links_without_end += 1;
            }
        }
        Ok(())
    }

    /// Records an attribute of the link that was added last.
    pub fn describe_link(&mut self, name: &str, value: &str, location: Location) {
        if self.last_link.is_some() {
            self.add_value(self.last_link, name, value, location);
        }
    }

    /// Records the value that an attribute has on the links that do not mention it.
    pub fn set_default(&mut self, name: &str, value: &str, location: Location) {
        self.add_value(None, name, value, location);
    }

    fn add_value(&mut self, link: Option<usize>, name: &str, value: &str, location: Location) {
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
            (Err(problem), _) => _ = attribute.fault.get_or_insert(location.fault(problem)),
        }
    }

    fn wanted(&self) -> Option<&'o str> {
        self.options.columns.get(Role::Weight)
    }

    /// `name_attribute` is the attribute that the format itself uses for names.
    pub fn finish(
        mut self,
        format: &str,
        name_attribute: &str,
        reading: &mut Reading,
    ) -> Result<RawNetwork, ParseError> {
        reading.description.push(format.into());
        if self.graphs > 1 {
            reading.warnings.push(format!("the file has {} graphs; the first is used", self.graphs).into());
        }
        if !self.options.columns.are_only(Role::Weight) {
            return Err(ParseError::whole(message!("for {}, {} takes only weight=ATTRIBUTE", format, option::columns)));
        }
        if !self.is_declared.is_empty() {
            let undeclared =
                self.links.labels.names().filter(|&(id, _)| self.is_declared.get(id as usize - 1) != Some(&true));
            reading.warn_of_undeclared(undeclared.map(|(_, label)| label));
        }
        self.weigh(reading)?;
        let mut raw = self.links.into_raw_network(self.options.node_names);
        self.node_attributes.apply(name_attribute, &mut raw, reading);
        raw.missing_cells = self.links_without_end;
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
                    ParseError::whole(message!(
                        "{} names {}, which no link has; the numeric attributes are: {}",
                        option::columns,
                        format!("{wanted:?}"),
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
            for name in &numeric {
                reading.offer(format!("take the weights from {name:?}"), weight_from(name));
            }
            if !numeric.is_empty() {
                reading.assume("the links have no weights", weight_from(""));
            }
            return Ok(());
        };
        if let Some(fault) = attribute.fault {
            return Err(fault);
        }
        reading.description.push(format!("weights from {name:?}"));
        let unweighted = self.links.rows.len() - attribute.values.chunk_by(|a, b| a.0 == b.0).count();
        let are_missing = unweighted > 0 && attribute.default.is_none() && !self.weights_are_optional;
        let skips = are_missing && self.options.weights.skip_missing;
        if are_missing && !skips && self.wanted().is_none() {
            reading.offer("drop those links", option::skip_missing.turned_on());
            let statement = format!("a link without {name:?} has the weight 1; this applies to {unweighted} of them");
            reading.assume(statement, weight_from(&name));
        }
        let mut weights = vec![if skips { f64::NAN } else { attribute.default.unwrap_or(1.0) }; self.links.rows.len()];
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

fn weight_from(attribute: &str) -> Setting {
    option::columns.set_to(format!("weight={attribute}"))
}

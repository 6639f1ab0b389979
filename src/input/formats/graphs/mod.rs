//! The formats in which nodes and links have attributes. Each reader fills a [`Graph`], which then decides which
//! attributes are the names and the weights.

pub mod gml;
mod node_attributes;
pub mod node_link;
pub mod xml;
pub mod xml_graph;

use indexmap::IndexMap;

use crate::input::plan::{MAX_LISTED, WEIGHTS, choose_weights, names_label, names_weight};
use crate::input::values::{LabelledLinks, WeightRules, is_missing_name, key};
use crate::input::{ParseError, Parsed, Reading, quoted, stop};
use crate::links::Row;
use crate::message::{Message, message};
use crate::options::{Options, Role, option};
use crate::raw::RawNetwork;
use crate::syntax::{is_missing, number};
pub use node_attributes::NodeAttributes;

/// An attribute of links.
#[derive(Default)]
struct Attribute {
    has_words: bool,
    /// The remaining fields are filled only for an attribute that may be chosen as the weight.
    default: Option<f64>,
    values: Vec<(usize, f64)>,
    fault: Option<ParseError>,
}

#[derive(Default)]
pub struct Graph {
    /// The options that matter here. `wanted` is the attribute that the user has chosen as the weight.
    rules: WeightRules,
    node_names: bool,
    wanted: Option<String>,
    links: LabelledLinks,
    /// Whether the file declares each node, by index. Nodes past the end are not declared.
    is_declared: Vec<bool>,
    node_attributes: NodeAttributes,
    attributes: IndexMap<String, Attribute>,
    /// Whether the file declares each link to be directed.
    are_directed: Vec<bool>,
    /// The index of the link that was added last, or `None` if that link was dropped.
    last_link: Option<usize>,
    links_without_end: usize,
    /// Whether the format says that a link without a weight has the weight 1.
    weights_are_optional: bool,
    graphs: usize,
}

impl Graph {
    pub fn new(options: &Options) -> Self {
        let wanted = options.columns.get(Role::Weight).map(String::from);
        Self { rules: options.weight_rules(), node_names: options.node_names, wanted, ..Self::default() }
    }

    /// Adds a node, and returns its index.
    pub fn add_node(&mut self, id: &str) -> usize {
        let node = self.links.labels.id(id) as usize - 1;
        self.is_declared.resize(self.is_declared.len().max(node + 1), false);
        self.is_declared[node] = true;
        node
    }

    /// Adds a link, whose attributes may follow. An end is `None` if the file leaves it out.
    pub fn add_link(&mut self, ends: [Option<&str>; 2], is_directed: bool) -> Result<(), Message> {
        let may_be_missing = |end: &str| end.is_empty() || is_missing_name(end) && !self.node_names;
        let counts = |end: &&str| !self.rules.skip_missing || !may_be_missing(end) || self.links.labels.contains(end);
        let ends = ends.map(|end| end.filter(counts));
        self.last_link = ends[0].and(ends[1]).map(|_| self.links.rows.len());
        if let [Some(source), Some(target)] = ends {
            self.links.add(source, target, 1.0);
            self.are_directed.push(is_directed);
        } else {
            self.rules.missing(if ends[0].is_none() { "the source of the edge" } else { "the target of the edge" })?;
            self.links_without_end += 1;
        }
        Ok(())
    }

    /// Records an attribute of the link that was added last.
    pub fn describe_link(&mut self, name: &str, value: &str, line: Option<usize>) {
        if self.last_link.is_some() {
            self.add_value(self.last_link, name, value, line);
        }
    }

    /// Without a `link`, the value is that of all links that do not mention the attribute.
    fn add_value(&mut self, link: Option<usize>, name: &str, value: &str, line: Option<usize>) {
        let may_be_chosen = self.wanted.as_ref().map_or_else(|| names_weight(name), |it| it.eq_ignore_ascii_case(name));
        let known = self.attributes.get_index_of(name);
        let known = known.unwrap_or_else(|| self.attributes.insert_full(name.into(), Attribute::default()).0);
        let (attribute, value) = (&mut self.attributes[known], value.trim());
        attribute.has_words |= number(value).is_none() && !is_missing(value);
        match (may_be_chosen.then(|| self.rules.parse(value)), link) {
            (Some(Ok(weight)), Some(link)) => attribute.values.push((link, weight)),
            (Some(Ok(weight)), None) => attribute.default = Some(weight),
            (Some(Err(problem)), _) => _ = attribute.fault.get_or_insert_with(|| ParseError::at(line, problem)),
            (None, _) => {}
        }
    }

    /// `name_attribute` is the attribute that the format itself uses for names.
    pub fn finish(mut self, format: &str, name_attribute: &str, reading: &mut Reading) -> Parsed<RawNetwork> {
        reading.description.push(format.into());
        let is_undeclared = |&(id, _): &(u64, &str)| self.is_declared.get(id as usize - 1) != Some(&true);
        let undeclared = self.links.labels.names().find(is_undeclared).filter(|_| !self.is_declared.is_empty());
        if self.graphs > 1 {
            return stop(format!("the file has {} graphs; save the one to cluster by itself", self.graphs));
        } else if !reading.options.columns.are_only(Role::Weight) {
            return stop(message!("for {}, {} takes only weight=ATTRIBUTE", format, option::columns));
        } else if let Some((_, end)) = undeclared {
            return stop(format!("a link has the end {}, which is not in the list of nodes", quoted(end)));
        } else if let Some((name, attribute)) = self.choose()?.and_then(|at| self.attributes.swap_remove_index(at)) {
            reading.description.push(format!("weights from {name:?}"));
            self.weigh(&name, attribute)?;
        }
        let mut raw = self.links.into_raw_network(self.node_names);
        self.node_attributes.apply(name_attribute, &mut raw, reading);
        raw.declare_directions(&self.are_directed);
        Ok(RawNetwork { missing_cells: self.links_without_end, ..raw })
    }

    /// The index of the attribute that holds the weights, if there are any.
    fn choose(&self) -> Parsed<Option<usize>> {
        let numeric = self.attributes.iter().filter(|(name, attribute)| !attribute.has_words && !names_label(name));
        let numeric = Vec::from_iter(numeric.take(MAX_LISTED).map(|(name, _)| quoted(name))).join(", ");
        let is_known = |name, it: &Attribute, known| key(name) == known && (known == "weight" || !it.has_words);
        let find = |known: &&'static str| self.attributes.iter().position(|(name, it)| is_known(name, it, *known));
        match (self.wanted.as_deref(), WEIGHTS.iter().find_map(find)) {
            (None, None) if !numeric.is_empty() => choose_weights(format!("the links have numbers under {numeric}")),
            (None, found) => Ok(found),
            (Some(""), _) => Ok(None),
            (Some(wanted), _) => {
                let without_case = || self.attributes.keys().position(|name| name.eq_ignore_ascii_case(wanted));
                let unknown = format!("no link has the attribute {wanted:?}; the numeric attributes are: {numeric}");
                Ok(Some(self.attributes.get_index_of(wanted).or_else(without_case).ok_or(unknown)?))
            }
        }
    }

    fn weigh(&mut self, name: &str, Attribute { default, values, fault, .. }: Attribute) -> Parsed<()> {
        let unweighted = self.links.rows.len() - values.chunk_by(|a, b| a.0 == b.0).count();
        let are_missing = unweighted > 0 && default.is_none() && !self.weights_are_optional;
        let (skips, named) = (are_missing && self.rules.skip_missing, option::columns.with(format!("weight={name}")));
        if let Some(fault) = fault {
            return Err(fault);
        } else if self.wanted.is_none() && are_missing && !skips {
            let remedy = message!("{} drops them, and {} gives them the weight 1", option::skip_missing, named);
            return stop(message!("{} links have no {}; {}", unweighted, quoted(name), remedy));
        } else if self.wanted.is_none() && values.windows(2).any(|it| it[0].0 == it[1].0 && it[0].1 != it[1].1) {
            return stop(message!("some links have several weights, as for each time; {} takes the first", named));
        }
        let mut weights = vec![if skips { f64::NAN } else { default.unwrap_or(1.0) }; self.links.rows.len()];
        values.into_iter().rev().for_each(|(link, weight)| weights[link] = weight);
        self.links.rows = self.links.rows.rows().zip(weights).map(|(row, weight)| Row { weight, ..row }).collect();
        Ok(())
    }
}

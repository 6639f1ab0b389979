//! [`Cast`]: which columns of a table of links or events have which roles.

use super::{
    Column, Table, Weights, check_positions, directed_pairs, ends, find_times, holds_weights, is_contact_list,
    named_pairs, weights,
};
use crate::input::values::key;
use crate::input::{Parsed, Reading, stop};
use crate::message::message;
use crate::options::{InputFormat, Role, option};

pub struct Cast<'t> {
    table: &'t Table<'t>,
    pub nodes: Vec<&'t Column>,
    pub layers: Vec<&'t Column>,
    pub times: Vec<&'t Column>,
    pub path: Option<&'t Column>,
    pub weights: Option<Weights>,
    aside: Vec<&'t Column>,
}

impl<'t> Cast<'t> {
    /// The places of the columns are `stated` if the file's format or the user says that it is a list of links.
    pub fn new(table: &'t Table, is_stated: bool, reading: &mut Reading) -> Parsed<Self> {
        let mut cast = Self {
            table,
            nodes: table.given(&[Role::Source, Role::Target, Role::Node])?,
            layers: table.given(&[Role::Layer, Role::SourceLayer, Role::TargetLayer])?,
            times: table.given(&[Role::Time])?,
            path: table.given(&[Role::Path])?.pop(),
            weights: Weights::given(table)?,
            aside: table.given(&[Role::Attribute])?,
        };
        let given = &table.options.columns;
        if given.get(Role::Time).is_none() && (table.options.time_window.is_some() || cast.path.is_some()) {
            let free = cast.free();
            let is_first = !table.has_header && cast.nodes.is_empty() && is_contact_list(&free);
            cast.times = if is_first { vec![free[0]] } else { find_times(table, &free, reading)? };
        }
        let is_by_position = cast.nodes.is_empty() && cast.find_nodes(is_stated, reading)?;
        // A list such as `origin,dest` says that there is no weight.
        if cast.path.is_none() && given.get(Role::Weight).is_none() && (given.is_empty() || given.are_named) {
            let column = match cast.free().first() {
                _ if !is_by_position => weights::by_header(&cast.free(), reading)?,
                Some(next) if is_stated => Some(next.index),
                Some(next) => holds_weights(next).then(|| weights::checked(next)).transpose()?,
                // Later rows may have a weight, although the first ones have none.
                None => Some(table.columns.len()).filter(|_| !table.has_header),
            };
            cast.weights = column.map(|column| Weights::new(column, false, table));
        }
        Ok(cast)
    }

    /// The columns that have values, and could still get a role.
    pub fn free(&self) -> Vec<&'t Column> {
        let taken = [&self.nodes[..], &self.layers, &self.times, &self.aside, self.path.as_slice()].concat();
        let taken = Vec::from_iter(taken.iter().map(|it| it.index).chain(self.weights.iter().map(|it| it.column)));
        let counts = |column: &Column| !column.is_blank() || !self.table.has_header && column.index < 2;
        let is_free = |it: &&Column| counts(it) && !self.table.is_index(it) && !taken.contains(&it.index);
        self.table.columns.iter().filter(is_free).collect()
    }

    /// Finds the nodes and any layers, and returns whether they are known only by their places.
    fn find_nodes(&mut self, is_stated: bool, reading: &mut Reading) -> Parsed<bool> {
        let (table, given) = (self.table, &self.table.options.columns);
        if self.layers.is_empty() && given.get(Role::Layer).is_none() {
            let is_layer = |heading: String| heading.contains("layer") && !heading.contains("player");
            let pair = named_pairs(&self.free()).into_iter().find(|[first, _]| is_layer(key(&first.heading)));
            let single = self.free().into_iter().find(|column| column.is_called(&["layer", "layerid"]));
            self.layers = pair.map_or_else(|| Vec::from_iter(single), Vec::from);
        }
        let (free, format) = (self.free(), table.options.input_format.filter(|_| self.layers.is_empty()));
        if table.has_own_headings() && !matches!(format, Some(InputFormat::Memory | InputFormat::Multilayer)) {
            self.nodes = ends::by_header(table, &free, reading)?.into();
            return Ok(false);
        } else if format == Some(InputFormat::Multilayer) && directed_pairs(&table.headings()).contains(&[0, 1]) {
            return stop(message!(
                "no heading says which column has the layers; name it with {}",
                option::columns.with("layer=NAME")
            ));
        } else if !is_stated {
            // Whoever has said which column is the weight knows about the others.
            let checked = if given.has(Role::Weight) && !is_contact_list(&free) { 2 } else { usize::MAX };
            check_positions(table, &free[..checked.min(free.len())], reading)?;
        }
        (self.layers, self.nodes) = match (format, &free[..]) {
            (Some(InputFormat::Multilayer), &[from, source, to, target, _, ..]) => {
                // There are usually fewer layers than nodes, and most links stay within one.
                if from.variety() > source.variety() && from.agreement(to) < source.agreement(target) {
                    let roles = option::columns.with("source=1,source-layer=2,target=3,target-layer=4,weight=5");
                    return stop(message!("each node seems to stand before its layer; for that, give {}", roles));
                }
                (vec![from, to], vec![source, target])
            }
            (Some(InputFormat::Multilayer), &[layer, source, target, ..]) => (vec![layer], vec![source, target]),
            (Some(InputFormat::Memory), &[from, through, to, ..]) => (Vec::new(), vec![from, through, to]),
            (Some(InputFormat::Multilayer | InputFormat::Memory), _) => return stop("this format needs three columns"),
            (_, &[source, target, ..]) => (self.layers.clone(), vec![source, target]),
            _ => return stop(message!("the rows have too few cells; name the separator with {}", option::separator)),
        };
        Ok(true)
    }
}

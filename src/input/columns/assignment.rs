//! [`Columns`]: which column of a table has which role, and on what grounds.

use super::sample::ColumnSample;
use crate::input::reading::Setting;
use crate::message::Message;
use crate::options::{Role, Roles, option};

/// The reason why a column has its role, or why no column has it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Grounds {
    /// The user said so.
    Given,
    /// The header has a known name for the role.
    Name,
    /// The column stands where the role usually does.
    #[default]
    Position,
    /// The values suggest the role.
    Values,
}

#[derive(Clone, Debug, Default)]
pub struct Columns {
    /// The columns of the source and the target, of the three nodes of a 3gram, or of the one node of an event.
    pub nodes: Vec<usize>,
    pub node_grounds: Grounds,
    /// This is empty, or holds the column of the link's layer, or those of the source's layer and the target's layer.
    pub layers: Vec<usize>,
    /// In an event log, the column that says which path an event belongs to.
    pub path: Option<usize>,
    pub time: Option<usize>,
    pub time_grounds: Grounds,
    pub weight: Option<usize>,
    pub weight_grounds: Grounds,
    /// The key of the weight, if the user has chosen one from a column of NetworkX dictionaries.
    pub weight_key: Option<String>,
}

impl Columns {
    /// The roles that the user has given.
    pub fn given(roles: &Roles, table: &ColumnSample) -> Result<Self, Message> {
        let indices = |wanted: &[Role]| {
            let found: Result<Vec<_>, Message> =
                wanted.iter().map(|&role| roles.column_index(role, &table.names)).collect();
            found.map(|found| found.into_iter().flatten().flatten().collect::<Vec<usize>>())
        };
        let grounds = |role| if roles.get(role).is_some() { Grounds::Given } else { Grounds::default() };
        let mut columns = Self {
            nodes: indices(&[Role::Source, Role::Target, Role::Node])?,
            path: indices(&[Role::Path])?.pop(),
            node_grounds: grounds(Role::Source),
            layers: indices(&[Role::Layer, Role::SourceLayer, Role::TargetLayer])?,
            time: indices(&[Role::Time])?.pop(),
            time_grounds: grounds(Role::Time),
            weight_grounds: grounds(Role::Weight),
            ..Self::default()
        };
        match indices(&[Role::Weight]) {
            Ok(mut found) => columns.weight = found.pop(),
            Err(unknown) => {
                let key = roles.get(Role::Weight).unwrap_or_default();
                let has_key = |column: &usize| table.numeric_keys(*column).contains(&key);
                columns.weight = Some((0..table.width()).find(has_key).ok_or(unknown)?);
                columns.weight_key = Some(key.into());
            }
        }
        Ok(columns)
    }

    pub fn uses(&self, column: usize) -> bool {
        self.nodes.contains(&column)
            || self.layers.contains(&column)
            || [self.weight, self.time, self.path].contains(&Some(column))
    }

    /// The columns that have values but no role, other than row numbers.
    pub fn unused(&self, table: &ColumnSample) -> Vec<usize> {
        let columns = table.first_data_column()..table.width();
        columns.filter(|&column| !self.uses(column) && table.variety(column) > 0).collect()
    }

    /// The setting with which a user asks for exactly these roles.
    pub fn setting(&self, table: &ColumnSample) -> Setting {
        let is_plain = |column: usize| {
            let name = table.name(column);
            let needs_no_quotes = name.chars().all(|char| char.is_alphanumeric() || "_.-".contains(char));
            let is_unique = table.names.iter().filter(|&&other| other == name).count() == 1;
            name.starts_with(char::is_alphanumeric) && needs_no_quotes && is_unique
        };
        // Names and numbers are not mixed, because a name can be a number too.
        let used = (0..table.width()).filter(|&column| self.uses(column));
        let has_plain_names = used.chain(self.nodes.iter().chain(&self.layers).copied()).all(is_plain);
        let spell = |column: usize| if has_plain_names { table.name(column).into() } else { (column + 1).to_string() };
        if let Some(path) = self.path {
            let (path, time, node) = (spell(path), self.time.map(spell).unwrap_or_default(), spell(self.nodes[0]));
            return option::columns.set_to(format!("path={path},time={time},node={node}"));
        }
        let weight = self.weight_key.clone().or(self.weight.filter(|&column| table.variety(column) > 0).map(spell));
        let mut roles: Vec<(&str, String)> = match self.nodes[..] {
            [source, target] => vec![("source", spell(source)), ("target", spell(target))],
            _ => Vec::new(),
        };
        if !roles.is_empty() && self.layers.is_empty() && self.time.is_none() {
            let by_position: Vec<String> = roles.into_iter().map(|(_, column)| column).chain(weight).collect();
            return option::columns.set_to(by_position.join(","));
        }
        match self.layers[..] {
            [layer] => roles.push(("layer", spell(layer))),
            [from, to] => roles.extend([("source-layer", spell(from)), ("target-layer", spell(to))]),
            _ => {}
        }
        roles.extend(self.time.map(|time| ("time", spell(time))));
        roles.push(("weight", weight.unwrap_or_default()));
        let named: Vec<String> = roles.into_iter().map(|(role, column)| format!("{role}={column}")).collect();
        option::columns.set_to(named.join(","))
    }
}

//! Gives the columns of a table their roles. The user's options come first, then the names in the header, and then the
//! positions.

use super::ambiguities::Ambiguities;
use super::column_roles::Columns;
use super::sample::{Line, column, could_be_weight, is_numeric, share};
use super::unnamed_columns;
use super::vocabulary::{LAYER_PAIRS, LAYERS, TIMES, are_paired_names, find_endpoint_columns};
use crate::input::decode::text::excerpt;
use crate::input::options::ReadOptions;
use crate::input::roles::{Role, Roles};
use crate::input::table::cells::Cells;
use crate::input::values::names::{WEIGHT_NAMES, is_weight_name, key, may_name_weights};
use crate::input::values::numbers::{is_missing, looks_numeric};
use crate::options::{InputFormat, option};

/// A message lists at most this many columns.
const MAX_LISTED: usize = 20;

impl Columns {
    pub fn choose(
        header: Option<&Cells>,
        rows: &[Line],
        options: &ReadOptions,
        ambiguities: &mut Ambiguities,
    ) -> Result<Self, String> {
        let header = header.cloned().unwrap_or_default();
        let mut columns = Self::given(&options.columns, &header)?;
        let keys: Vec<String> = header.iter().map(|name| key(name)).collect();
        if options.time_window.is_some() && columns.time.is_none() {
            columns.time = TIMES
                .iter()
                .find_map(|name| keys.iter().position(|key| key == name).filter(|&index| !columns.uses(index)));
        }
        if !columns.nodes.is_empty() {
            let unused = (0..header.len()).find(|&index| is_weight_name(&header[index]) && !columns.uses(index));
            if let Some(index) = unused.filter(|_| options.columns.are_named && !columns.weight_is_given) {
                let name = spelt(&header, index);
                ambiguities.warn(format!(
                    "links are read without weights; add weight={name} to {} to use that column, or add \
                     weight= to confirm that there are none",
                    option::columns
                ));
            }
            return Ok(columns);
        }
        let find = |name: &&str| keys.iter().position(|key| key == name).filter(|&index| !columns.uses(index));
        let layer_pair = LAYER_PAIRS.iter().find_map(|(from, to)| Some(vec![find(from)?, find(to)?]));
        let layers = layer_pair.unwrap_or_else(|| LAYERS.iter().find_map(find).into_iter().collect());
        let weight = WEIGHT_NAMES.iter().find_map(find);
        let index_columns = usize::from(keys.len() > 2 && ["", "unnamed0"].contains(&keys[0].as_str()));
        if header.iter().all(|name| name.is_empty() || looks_numeric(name))
            || options.format == Some(InputFormat::Memory)
            || options.format == Some(InputFormat::Multilayer) && layers.is_empty()
        {
            unnamed_columns::assign(&mut columns, index_columns, rows, options, ambiguities);
            return Ok(columns);
        }
        if columns.layers.is_empty() && options.columns.get(Role::Layer).is_none() {
            columns.layers = layers;
        }
        if !columns.weight_is_given {
            columns.weight = weight;
        }
        columns.find_nodes(&header, index_columns, rows)?;
        if columns.nodes.iter().map(|&index| &keys[index]).eq(["id", "label"]) {
            ambiguities.warn(
                "the columns are read as source and target, but look like a table of nodes; give the table of links",
            );
        }
        if columns.weight.is_none() && !columns.weight_is_given {
            columns.guess_weight(&header, rows, ambiguities)?;
        }
        Ok(columns)
    }

    fn given(roles: &Roles, header: &Cells) -> Result<Self, String> {
        let indices = |wanted: &[Role]| {
            let found: Result<Vec<_>, String> = wanted.iter().map(|&role| roles.column_index(role, header)).collect();
            found.map(|found| found.into_iter().flatten().flatten().collect())
        };
        let weight = roles.column_index(Role::Weight, header)?;
        Ok(Self {
            nodes: indices(&[Role::Source, Role::Target])?,
            layers: indices(&[Role::Layer, Role::SourceLayer, Role::TargetLayer])?,
            time: roles.column_index(Role::Time, header)?.flatten(),
            weight: weight.flatten(),
            weight_is_given: weight.is_some(),
        })
    }

    fn find_nodes(&mut self, header: &Cells, first: usize, rows: &[Line]) -> Result<(), String> {
        if let Some(ends) = find_endpoint_columns(header, true) {
            self.nodes = ends.into();
            return Ok(());
        }
        let mut unclaimed: Vec<usize> = (first..header.len()).filter(|&index| !self.uses(index)).collect();
        let is_wide = header.len() > first + self.layers.len() + 3;
        let has_third =
            |name: &str| header.iter().any(|other| other.strip_suffix('3').is_some_and(|stem| name.starts_with(stem)));
        let twins = unclaimed
            .windows(2)
            .find(|pair| are_paired_names(&header[pair[0]], &header[pair[1]]) && !has_third(&header[pair[0]]));
        if let Some(twins) = twins.filter(|twins| {
            twins[0] == unclaimed[0] || !is_wide && is_numeric(rows, unclaimed[0]) && !is_numeric(rows, twins[0])
        }) {
            self.nodes = twins.into();
            return Ok(());
        }
        // The first column may be something else than a node, as in `time,caller,callee`.
        if unclaimed.len() > 2
            && !may_name_weights(&header[unclaimed[0]])
            && unnamed_columns::ends_come_second(rows, unclaimed[0])
        {
            unclaimed.remove(0);
        }
        let [source, target, ..] = unclaimed[..] else {
            return Err(format!("the header has no source and target columns; name them with {}", option::columns));
        };
        self.nodes = vec![source, target];
        if is_wide {
            let all: Vec<usize> = (first..header.len()).collect();
            self.nodes.clear();
            let weights = self.weight.map_or_else(|| self.possible_weights(header, rows), |weight| vec![weight]);
            let weights = if weights.is_empty() {
                String::new()
            } else {
                format!(", where {} could be the weight", listed(header, &weights))
            };
            return Err(format!(
                "the header does not say which columns are the source and target; give {} from {}{weights}",
                option::columns.with("SOURCE,TARGET[,WEIGHT]"),
                listed(header, &all)
            ));
        }
        Ok(())
    }

    fn possible_weights(&self, header: &Cells, rows: &[Line]) -> Vec<usize> {
        let holds_weights = |index: usize| {
            let is_leading_time = self.nodes.first().is_some_and(|&source| index < source)
                && TIMES.contains(&key(&header[index]).as_str());
            !is_leading_time && share(column(rows, index).filter(|cell| !is_missing(cell)), could_be_weight) >= 0.5
        };
        (0..header.len())
            .filter(|&index| !self.uses(index) && may_name_weights(&header[index]) && holds_weights(index))
            .collect()
    }

    fn guess_weight(&mut self, header: &Cells, rows: &[Line], ambiguities: &mut Ambiguities) -> Result<(), String> {
        match self.possible_weights(header, rows)[..] {
            [] => {}
            [only] => {
                let (name, spelt) = (excerpt(&header[only], 40), spelt(header, only));
                ambiguities.warn(format!(
                    "the column {name:?} is read as the weight; {} confirms that, and {} ignores the column",
                    option::columns.with(format!("weight={spelt}")),
                    option::columns.with("weight=")
                ));
                self.weight = Some(only);
            }
            ref several => {
                return Err(format!(
                    "any of {} could be the weight; choose with {}, or {} for none",
                    listed(header, several),
                    option::columns.with("weight=NAME"),
                    option::columns.with("weight=")
                ));
            }
        }
        Ok(())
    }
}

/// How the user can refer to a column in the option `columns`: by its name if that needs no quoting in a shell, and
/// otherwise by its number.
fn spelt(header: &Cells, index: usize) -> String {
    let name = &header[index];
    let is_plain = name.starts_with(char::is_alphabetic)
        && name.chars().all(|char| char.is_alphanumeric() || "_.-".contains(char));
    if is_plain && name.len() <= 40 && !header[..index].contains(name) {
        name.to_string()
    } else {
        (index + 1).to_string()
    }
}

fn listed(header: &Cells, indices: &[usize]) -> String {
    let describe = |&index: &usize| match spelt(header, index) {
        name if name == header[index] => name,
        number => format!("{number} ({:?})", excerpt(&header[index], 40)),
    };
    let names: Vec<String> = indices.iter().take(MAX_LISTED).map(describe).collect();
    names.join(", ") + if indices.len() > MAX_LISTED { ", …" } else { "" }
}

//! Gives a table's columns their roles: as the user says, as the header says, or by place.

use super::ambiguities::Doubts;
use super::column_roles::Columns;
use super::sample::{Line, column, could_be_weight, is_numeric, share};
use super::unnamed_columns;
use super::vocabulary::{LAYER_PAIRS, LAYERS, TIMES, are_twins, find_ends};
use crate::input::decode::text::excerpt;
use crate::input::options::{Format, ReadOptions};
use crate::input::roles::{Role, Roles};
use crate::input::table::cells::Cells;
use crate::input::values::names::{WEIGHT_NAMES, is_weight_name, key, may_name_weights};
use crate::input::values::numbers::{is_missing, looks_numeric};

/// Advice lists no more columns than this.
const MOST_LISTED: usize = 20;

impl Columns {
    pub fn choose(
        header: Option<&Cells>,
        rows: &[Line],
        options: &ReadOptions,
        doubts: &mut Doubts,
    ) -> Result<Self, String> {
        let header = header.cloned().unwrap_or_default();
        let mut columns = Self::given(&options.columns, &header)?;
        let keys: Vec<String> = header.iter().map(|name| key(name)).collect();
        if options.time_window.is_some() && columns.time.is_none() {
            columns.time = TIMES
                .iter()
                .find_map(|name| keys.iter().position(|key| key == name).filter(|&place| !columns.uses(place)));
        }
        if !columns.nodes.is_empty() {
            let unused = (0..header.len()).find(|&place| is_weight_name(&header[place]) && !columns.uses(place));
            if let Some(place) = unused.filter(|_| options.columns.are_spelt && !columns.weight_is_given) {
                let name = spelt(&header, place);
                doubts.warn(format!(
                    "links are read without weights; add weight={name} to --columns, or weight= for none"
                ));
            }
            return Ok(columns);
        }
        let find = |name: &&str| keys.iter().position(|key| key == name).filter(|&place| !columns.uses(place));
        let layer_pair = LAYER_PAIRS.iter().find_map(|(from, to)| Some(vec![find(from)?, find(to)?]));
        let layers = layer_pair.unwrap_or_else(|| LAYERS.iter().find_map(find).into_iter().collect());
        let weight = WEIGHT_NAMES.iter().find_map(find);
        let index_columns = usize::from(keys.len() > 2 && ["", "unnamed0"].contains(&keys[0].as_str()));
        if header.iter().all(|name| name.is_empty() || looks_numeric(name))
            || options.format == Some(Format::Memory)
            || options.format == Some(Format::Multilayer) && layers.is_empty()
        {
            unnamed_columns::assign(&mut columns, index_columns, rows, options, doubts);
            return Ok(columns);
        }
        if columns.layers.is_empty() && options.columns.get(Role::Layer).is_none() {
            columns.layers = layers;
        }
        if !columns.weight_is_given {
            columns.weight = weight;
        }
        columns.find_nodes(&header, index_columns, rows)?;
        if columns.nodes.iter().map(|&place| &keys[place]).eq(["id", "label"]) {
            doubts.warn(
                "the columns are read as source and target, but look like a table of nodes; give the table of links",
            );
        }
        if columns.weight.is_none() && !columns.weight_is_given {
            columns.guess_weight(&header, rows, doubts)?;
        }
        Ok(columns)
    }

    fn given(roles: &Roles, header: &Cells) -> Result<Self, String> {
        let places = |wanted: &[Role]| {
            let found: Result<Vec<_>, String> = wanted.iter().map(|&role| roles.place(role, header)).collect();
            found.map(|found| found.into_iter().flatten().flatten().collect())
        };
        let weight = roles.place(Role::Weight, header)?;
        Ok(Self {
            nodes: places(&[Role::Source, Role::Target])?,
            layers: places(&[Role::Layer, Role::SourceLayer, Role::TargetLayer])?,
            time: roles.place(Role::Time, header)?.flatten(),
            weight: weight.flatten(),
            weight_is_given: weight.is_some(),
        })
    }

    fn find_nodes(&mut self, header: &Cells, first: usize, rows: &[Line]) -> Result<(), String> {
        if let Some(ends) = find_ends(header, true) {
            self.nodes = ends.into();
            return Ok(());
        }
        let mut unclaimed: Vec<usize> = (first..header.len()).filter(|&place| !self.uses(place)).collect();
        let is_wide = header.len() > first + self.layers.len() + 3;
        let has_third =
            |name: &str| header.iter().any(|other| other.strip_suffix('3').is_some_and(|stem| name.starts_with(stem)));
        let twins = unclaimed
            .windows(2)
            .find(|pair| are_twins(&header[pair[0]], &header[pair[1]]) && !has_third(&header[pair[0]]));
        if let Some(twins) = twins.filter(|twins| {
            twins[0] == unclaimed[0] || !is_wide && is_numeric(rows, unclaimed[0]) && !is_numeric(rows, twins[0])
        }) {
            self.nodes = twins.into();
            return Ok(());
        }
        // As in `time,caller,callee`.
        if unclaimed.len() > 2
            && !may_name_weights(&header[unclaimed[0]])
            && unnamed_columns::ends_come_second(rows, unclaimed[0])
        {
            unclaimed.remove(0);
        }
        let [source, target, ..] = unclaimed[..] else {
            return Err("the header has no source and target columns; --columns names them".into());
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
                "the header does not say which columns are the source and target; give --columns SOURCE,TARGET[,WEIGHT] from {}{weights}",
                listed(header, &all)
            ));
        }
        Ok(())
    }

    fn possible_weights(&self, header: &Cells, rows: &[Line]) -> Vec<usize> {
        let holds_weights = |place: usize| {
            let is_leading_time = self.nodes.first().is_some_and(|&source| place < source)
                && TIMES.contains(&key(&header[place]).as_str());
            !is_leading_time && share(column(rows, place).filter(|cell| !is_missing(cell)), could_be_weight) >= 0.5
        };
        (0..header.len())
            .filter(|&place| !self.uses(place) && may_name_weights(&header[place]) && holds_weights(place))
            .collect()
    }

    fn guess_weight(&mut self, header: &Cells, rows: &[Line], doubts: &mut Doubts) -> Result<(), String> {
        match self.possible_weights(header, rows)[..] {
            [] => {}
            [only] => {
                let (name, spelt) = (excerpt(&header[only], 40), spelt(header, only));
                doubts.warn(format!(
                    "the column {name:?} is read as the weight; --columns weight={spelt} says so, and --columns weight= ignores it"
                ));
                self.weight = Some(only);
            }
            ref several => {
                return Err(format!(
                    "any of {} could be the weight; choose with --columns weight=NAME, or --columns weight= for none",
                    listed(header, several)
                ));
            }
        }
        Ok(())
    }
}

/// A column as it can be typed after `--columns`: its name if a shell leaves that alone, or else its number.
fn spelt(header: &Cells, place: usize) -> String {
    let name = &header[place];
    let is_plain = name.starts_with(char::is_alphabetic)
        && name.chars().all(|char| char.is_alphanumeric() || "_.-".contains(char));
    if is_plain && name.len() <= 40 && !header[..place].contains(name) {
        name.to_string()
    } else {
        (place + 1).to_string()
    }
}

fn listed(header: &Cells, places: &[usize]) -> String {
    let describe = |&place: &usize| match spelt(header, place) {
        name if name == header[place] => name,
        number => format!("{number} ({:?})", excerpt(&header[place], 40)),
    };
    let names: Vec<String> = places.iter().take(MOST_LISTED).map(describe).collect();
    names.join(", ") + if places.len() > MOST_LISTED { ", …" } else { "" }
}

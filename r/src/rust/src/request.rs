//! [`Request`]: the network and the options of a run, as `R/request.R` has collected them.

use extendr_api::prelude::*;
use infomap::{Flags, Groups, Map, Monitor, Network, OptionValue, Options, Spelling, Table};

use crate::source::{Source, table_of_columns};
use crate::values::field;

pub struct Request {
    pub input: Input,
    pub settings: Settings,
}

impl Request {
    pub fn of(request: &List) -> Result<Self, Error> {
        let layers: List = field(request, "layers")?;
        let layers = layers.values().map(|layer| Source::of(&layer.try_into()?)).collect::<Result<_, _>>()?;
        let node_table = field::<Nullable<List>>(request, "node_table")?.into_option();
        let layer_names = field(request, "layer_names")?;
        let input = Input { layers, layer_names, node_table: node_table.as_ref().map(table_of_columns).transpose()? };
        Ok(Self { input, settings: Settings::of(&field(request, "settings")?)? })
    }
}

pub struct Input {
    layers: Vec<Source>,
    layer_names: Vec<String>,
    node_table: Option<Table>,
}

impl Input {
    pub fn read(self, options: &Options, monitor: &Monitor) -> Result<Network, infomap::Error> {
        let mut layers = self.layers.into_iter().map(|layer| layer.read(options, monitor));
        let mut network = layers.next().transpose()?.unwrap_or_default();
        for layer in layers {
            network.add_layer(layer?);
        }
        for (layer, name) in (1..).zip(&self.layer_names).filter(|(_, name)| !name.is_empty()) {
            network.set_layer_name(layer, name);
        }
        network.set_node_table(self.node_table);
        Ok(network)
    }
}

/// Options in the order in which they apply, so that a later one overrides an earlier one.
#[derive(Clone, Default)]
pub struct Settings(Vec<Setting>);

#[derive(Clone)]
enum Setting {
    Words(Vec<String>),
    OutputFolder(String),
    Option(String, OptionValue),
    /// The value of `cluster_data`, `update` or `meta_data`, as a vector or as the stored map of a result.
    Groups(String, Groups),
    Map(String, Vec<u8>),
}

impl Settings {
    pub fn of(settings: &List) -> Result<Self, Error> {
        let setting = |(name, value): (&str, Robj)| -> Result<Setting, Error> {
            Ok(match (name, value.rtype()) {
                ("args", _) => Setting::Words(value.try_into()?),
                ("out_dir", _) => Setting::OutputFolder(value.try_into()?),
                (_, Rtype::List) => Setting::Groups(name.into(), groups(&value.try_into()?)?),
                (_, Rtype::Raw) => Setting::Map(name.into(), Raw::try_from(value)?.as_slice().into()),
                (_, Rtype::Logicals) => Setting::Option(name.into(), bool::try_from(value)?.into()),
                (_, Rtype::Strings) => Setting::Option(name.into(), String::try_from(value)?.into()),
                _ => Setting::Option(name.into(), f64::try_from(value)?.into()),
            })
        };
        settings.iter().map(setting).collect::<Result<_, _>>().map(Self)
    }

    /// The flags of these settings, in which a scan may have `varied` one option.
    pub fn flags(&self, varied: Option<(&str, f64)>) -> Result<Flags, infomap::Error> {
        let mut builder =
            self.0.iter().try_fold(Flags::builder(Spelling::RArgument), |builder, setting| match setting {
                Setting::Words(words) => builder.words(words),
                Setting::OutputFolder(folder) => Ok(builder.output_folder(folder)),
                Setting::Option(name, value) => builder.set(name, value.clone()),
                Setting::Groups(name, _) | Setting::Map(name, _) => builder.set(name, "(given in R)"),
            })?;
        if let Some((option, value)) = varied {
            builder = builder.set(option, value)?;
        }
        let mut flags = builder.build()?;
        for setting in &self.0 {
            let (name, groups) = match setting {
                Setting::Groups(name, groups) => (name, groups.clone()),
                Setting::Map(name, bytes) => (name, flags.on_threads(|| Ok(Map::from_bytes(bytes)?.to_groups()))?),
                _ => continue,
            };
            let Options { cluster_data, update, meta_data, .. } = flags.options_mut();
            *match name.as_str() {
                "update" => update,
                "meta_data" => meta_data,
                _ => cluster_data,
            } = Some(groups);
        }
        Ok(flags)
    }
}

/// An empty text is a missing group.
fn groups(vector: &List) -> Result<Groups, Error> {
    let (names, groups): (Vec<String>, Vec<String>) = (field(vector, "names")?, field(vector, "groups")?);
    let groups = groups.into_iter().map(|group| Some(group).filter(|group| !group.is_empty()));
    Ok(match names[..] {
        [] => Groups::InOrder(groups.collect()),
        _ => Groups::Named(names.into_iter().zip(groups).filter_map(|(name, group)| Some((name, group?))).collect()),
    })
}

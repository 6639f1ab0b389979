//! [`Request`]: the network and the options of a run, as `R/request.R` has collected them.

use extendr_api::prelude::*;
use infomap::{Flags, FlagsBuilder, Monitor, Network, OptionValue, Options, Spelling, Table};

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
        let input = Input { layers, node_table: node_table.as_ref().map(table_of_columns).transpose()? };
        Ok(Self { input, settings: Settings::of(&field(request, "settings")?)? })
    }
}

pub struct Input {
    layers: Vec<Source>,
    node_table: Option<Table>,
}

impl Input {
    pub fn read(self, options: &Options, monitor: &Monitor) -> Result<Network, infomap::Error> {
        let mut layers = self.layers.into_iter().map(|layer| layer.read(options, monitor));
        let mut network = layers.next().transpose()?.unwrap_or_default();
        for layer in layers {
            network.add_layer(layer?);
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
}

impl Settings {
    pub fn of(settings: &List) -> Result<Self, Error> {
        let setting = |(name, value): (&str, Robj)| -> Result<Setting, Error> {
            Ok(match (name, value.rtype()) {
                ("args", _) => Setting::Words(value.try_into()?),
                ("out_dir", _) => Setting::OutputFolder(value.try_into()?),
                (_, Rtype::Logicals) => Setting::Option(name.into(), bool::try_from(value)?.into()),
                (_, Rtype::Strings) => Setting::Option(name.into(), String::try_from(value)?.into()),
                _ => Setting::Option(name.into(), f64::try_from(value)?.into()),
            })
        };
        settings.iter().map(setting).collect::<Result<_, _>>().map(Self)
    }

    pub fn builder(&self) -> Result<FlagsBuilder, infomap::Error> {
        self.0.iter().try_fold(Flags::builder(Spelling::RArgument), |builder, setting| match setting {
            Setting::Words(words) => builder.words(words),
            Setting::OutputFolder(folder) => Ok(builder.output_folder(folder)),
            Setting::Option(name, value) => builder.set(name, value.clone()),
        })
    }
}

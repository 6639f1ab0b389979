//! [`Roles`]: the value of the option `columns`, with which the user assigns roles to the columns of a table.

use crate::error::Error;
use crate::message::{Message, OptionId, message};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Source,
    Target,
    Weight,
    Layer,
    SourceLayer,
    TargetLayer,
    Time,
    /// In an event log, the column that tells the paths apart.
    Path,
    /// The visited node of an event, or the label of a row in a matrix or among vectors.
    Node,
    /// A column that is set aside.
    Attribute,
}

/// The declarations use this file, so it names the option by itself.
const COLUMNS: OptionId = OptionId { name: "columns", is_switch: false };
/// The value of the option `columns` that messages show for an event log.
pub const EVENT_LOG_EXAMPLE: &str = "path=user,time=when,node=place";

const NAMES: [(&str, Role); 10] = [
    ("source", Role::Source),
    ("target", Role::Target),
    ("weight", Role::Weight),
    ("layer", Role::Layer),
    ("source-layer", Role::SourceLayer),
    ("target-layer", Role::TargetLayer),
    ("time", Role::Time),
    ("path", Role::Path),
    ("node", Role::Node),
    ("attribute", Role::Attribute),
];
/// This many of the first roles can also be given by their position in the list, without naming them.
const BY_POSITION: usize = 4;

/// Which columns of a table have which roles. It is the value of [`Options::columns`](crate::Options::columns).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Roles {
    /// The list as it was given, for the record of a run.
    pub(super) items: Vec<String>,
    /// The column for each role, as a name or a number from 1. An empty string means that no column has the role.
    columns: Vec<(Role, String)>,
    /// Whether any role was named, as in `weight=3`, rather than given by position.
    pub(crate) are_named: bool,
}

impl Roles {
    /// Takes the items of the option's list, such as `["origin", "dest"]` or `["weight=seats"]`.
    ///
    /// # Errors
    ///
    /// If the roles are unknown, repeated or incomplete.
    pub fn new(items: impl IntoIterator<Item = impl Into<String>>) -> Result<Self, Error> {
        Self::parse(&Vec::from_iter(items.into_iter().map(Into::into))).map_err(Error::of_options)
    }

    fn parse(items: &[String]) -> Result<Self, Message> {
        let mut roles = Self { items: items.into(), ..Self::default() };
        for (index, item) in items.iter().enumerate() {
            let spelt = item.split_once('=').and_then(|(name, column)| {
                Some((NAMES.iter().find(|known| known.0 == name.trim().replace('_', "-"))?, column))
            });
            roles.are_named |= spelt.is_some();
            let by_position = || Some((NAMES[..BY_POSITION].get(index)?, item.as_str())).filter(|_| items.len() > 1);
            let Some((&(name, role), column)) = spelt.or_else(by_position) else {
                let known: Vec<String> = Self::all().map(|name| format!("{name}=")).collect();
                return Err(message!(
                    "{} takes SOURCE,TARGET[,WEIGHT[,LAYER]], or the roles {}",
                    COLUMNS,
                    known.join(", ")
                ));
            };
            if roles.get(role).is_some() && ![Role::Time, Role::Attribute].contains(&role) {
                return Err(message!("{} gives the {} twice", COLUMNS, name));
            }
            roles.columns.push((role, column.trim().into()));
        }
        let has = |role| roles.has(role);
        let is_role_of_links = |role| ![Role::Path, Role::Time, Role::Node, Role::Attribute].contains(&role);
        let has_roles_of_links = NAMES.iter().any(|&(_, role)| is_role_of_links(role) && has(role));
        let is_log = has(Role::Path) || roles.get(Role::Node).is_some() && (has(Role::Time) || has_roles_of_links);
        if is_log && (!has(Role::Path) || !has(Role::Node) || has_roles_of_links) {
            return Err(message!(
                "an event log needs the roles path and node, and may also have time but no other role, as in {}",
                COLUMNS.with(EVENT_LOG_EXAMPLE)
            ));
        }
        if has(Role::Source) != has(Role::Target) || !items.is_empty() && !roles.are_named && !has(Role::Source) {
            return Err(message!("{} needs both a source and a target", COLUMNS));
        }
        if has(Role::SourceLayer) != has(Role::TargetLayer) || has(Role::SourceLayer) && has(Role::Layer) {
            return Err(message!("{} takes either a layer, or both source-layer and target-layer", COLUMNS));
        }
        Ok(roles)
    }

    /// The names of all roles.
    pub(crate) fn all() -> impl Iterator<Item = &'static str> {
        NAMES.iter().map(|role| role.0)
    }

    /// Whether no column has been given a role.
    pub fn is_empty(&self) -> bool {
        self.columns.is_empty()
    }

    pub(crate) fn are_only(&self, role: Role) -> bool {
        self.columns.iter().all(|given| given.0 == role)
    }

    /// Whether the roles can only be those of a matrix, or of vectors.
    pub(crate) fn are_for_grid(&self) -> bool {
        self.get(Role::Node).is_some() && !self.has(Role::Path)
    }

    /// Whether the user has given this role to a column.
    pub(crate) fn has(&self, role: Role) -> bool {
        self.get(role).is_some_and(|column| !column.is_empty())
    }

    pub(crate) fn get(&self, role: Role) -> Option<&str> {
        self.columns.iter().find(|given| given.0 == role).map(|given| given.1.as_str())
    }

    fn given(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|given| given.1.as_str()).filter(|column| !column.is_empty())
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.given().filter(|column| column.parse::<usize>().is_err())
    }

    pub(crate) fn has_names(&self) -> bool {
        self.names().next().is_some()
    }

    pub(crate) fn are_named_in(&self, header: &[impl AsRef<str>]) -> bool {
        self.names().all(|name| index_in(header, name).is_some())
    }

    /// Finds the columns that the user gave this role.
    pub(crate) fn indices(&self, role: Role, header: &[impl AsRef<str>]) -> Result<Vec<usize>, Message> {
        // A header may consist of numbers too. Given numbers are taken as names only if all given columns occur in the
        // header.
        let numbers_are_names = self.given().all(|column| index_in(header, column).is_some());
        let find = |(_, column): &(Role, String)| {
            let index = match column.parse::<usize>() {
                Ok(number) if !numbers_are_names => number.checked_sub(1),
                _ => index_in(header, column),
            };
            index.ok_or_else(|| message!("{} names {}, which is not in the header", COLUMNS, format!("{column:?}")))
        };
        self.columns.iter().filter(|given| given.0 == role && !given.1.is_empty()).map(find).collect()
    }
}

fn index_in(header: &[impl AsRef<str>], name: &str) -> Option<usize> {
    let without_case = || header.iter().position(|cell| cell.as_ref().to_lowercase() == name.to_lowercase());
    header.iter().position(|cell| cell.as_ref() == name).or_else(without_case)
}

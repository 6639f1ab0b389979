//! The macro that declares a struct of options, and the [`Declaration`] that it records for each field.

use super::choices::Format;
use super::kinds::Syntax;
use super::roles::Roles;
use super::value::OptionValue;
use crate::error::Error;
use crate::message::OptionId;

/// Everything that the fronts need to know about an option.
pub struct Declaration {
    pub id: OptionId,
    /// The heading under which the help lists the option.
    pub section: &'static str,
    /// The lines of the field's doc comment. The first paragraph is the help text, and any others are for Rust only.
    pub documentation: &'static [&'static str],
    /// The default, as it is written in the declaration.
    pub default: Option<&'static str>,
    pub syntax: Syntax,
    pub relations: Relations,
}

impl Declaration {
    /// Whether the help shows the option. Those that exist only for the scripts of other programs work all the same.
    pub fn is_in_help(&self) -> bool {
        !["Older spellings", "Tuning knobs of the C++ search"].contains(&self.section)
    }
}

/// The optional parts of a declaration. Each method here can follow the kind in [`declare_options`].
#[derive(Default)]
pub struct Relations {
    pub letter: Option<char>,
    pub is_common: bool,
    pub may_be_auto: bool,
    pub needs_system: bool,
    pub requirement: Option<OptionId>,
    pub conflicts: Vec<OptionId>,
}

impl Relations {
    /// Gives the option a one-letter flag.
    pub fn short(self, letter: char) -> Self {
        Self { letter: Some(letter), ..self }
    }

    /// Lists the option in the short help too.
    pub fn common(self) -> Self {
        Self { is_common: true, ..self }
    }

    /// Lets the value be `auto`, which leaves the choice to the run.
    pub fn or_auto(self) -> Self {
        Self { may_be_auto: true, ..self }
    }

    /// Marks an option that is about a disk, a terminal, threads or a subcommand, and so is refused in WebAssembly.
    pub fn needs_system(self) -> Self {
        Self { needs_system: true, ..self }
    }

    /// Makes a run warn if this option is given without the other one.
    pub fn requires(self, other: OptionId) -> Self {
        Self { requirement: Some(other), ..self }
    }

    /// Makes the command refuse this option together with any of the others.
    pub fn excludes(self, others: &[OptionId]) -> Self {
        Self { conflicts: others.into(), ..self }
    }
}

/// A declaration, and functions that reach its field in the struct `S`.
pub struct Entry<S> {
    pub declaration: Declaration,
    /// Fails if the value cannot be parsed, with the [`fault`](super::kinds::Kind::fault) if there is one.
    pub set: fn(&mut S, &OptionValue) -> Result<(), Option<Error>>,
    pub clear: fn(&mut S),
    pub out_of_range: fn(&S) -> Option<String>,
    pub is_set: fn(&S) -> bool,
    /// The value that applies, which is null if the option is neither set nor has a fixed default.
    pub json: fn(&S) -> serde_json::Value,
}

/// The type of an option's field.
pub trait Field: Default + PartialEq {
    type Value;
    const IS_SWITCH: bool = false;

    fn store(&mut self, value: Self::Value);
    fn value(&self) -> Option<&Self::Value>;

    /// What the field starts as, if the option has this default.
    fn initial(default: Self::Value) -> Self {
        let mut field = Self::default();
        field.store(default);
        field
    }
}

impl<T: PartialEq> Field for Option<T> {
    type Value = T;

    fn store(&mut self, value: T) {
        *self = Some(value);
    }

    fn value(&self) -> Option<&T> {
        self.as_ref()
    }

    /// The field stays empty, so that a run can tell whether the user gave the option.
    fn initial(_default: T) -> Self {
        None
    }
}

/// Formats add up, so `-o tree -o clu` writes both.
impl Field for Vec<Format> {
    type Value = Self;

    fn store(&mut self, formats: Self) {
        self.extend(formats);
    }

    fn value(&self) -> Option<&Self> {
        Some(self)
    }
}

/// The field starts as 0, which means that the user has not given the option.
impl Field for u32 {
    type Value = Self;

    fn store(&mut self, value: Self) {
        *self = value;
    }

    fn value(&self) -> Option<&Self> {
        Some(self)
    }

    fn initial(_default: Self) -> Self {
        0
    }
}

macro_rules! plain_fields {
    ($($type:ty: $is_switch:literal),*) => {$(
        impl Field for $type {
            type Value = Self;
            const IS_SWITCH: bool = $is_switch;

            fn store(&mut self, value: Self) {
                *self = value;
            }

            fn value(&self) -> Option<&Self> {
                Some(self)
            }
        }
    )*};
}

plain_fields!(bool: true, u8: false, u64: false, Roles: false);

/// Expands to the first of its expressions, which lets an optional part of a declaration override a fallback.
macro_rules! first_of {
    ($first:expr $(, $rest:expr)*) => {
        $first
    };
}

/// Declares a struct of options. A field is written as
///
/// ```text
/// /// The help text.
/// field: Type = default => kind, relation(arguments), ...;
/// ```
///
/// The default and the relations are optional. `field as keyword` gives the option another name than its field.
/// Besides the struct, this defines the modules `ids` and `defaults`, with one constant for each field, and the
/// function `declared_entries`.
macro_rules! declare_options {
    (
        $(#[$attribute:meta])*
        pub struct $name:ident {
            $(section $section:literal {$(
                $(#[doc = $doc:literal])*
                $field:ident $(as $keyword:ident)?: $type:ty $(= $default:literal)?
                    => $kind:expr $(, $relation:ident($($argument:expr),*))*;
            )*})*
            undeclared {$(
                $(#[$other_attribute:meta])*
                $other_visibility:vis $other:ident: $other_type:ty,
            )*}
        }
    ) => {
        $(#[$attribute])*
        pub struct $name {
            $($(
                $(#[doc = $doc])*
                $(#[doc = concat!("\n\nThe default is ", stringify!($default), ".")])?
                pub $field: $type,
            )*)*
            $($(#[$other_attribute])* $other_visibility $other: $other_type,)*
        }

        impl Default for $name {
            fn default() -> Self {
                Self {
                    $($($field: first_of!($(<$type as Field>::initial($default),)? Default::default()),)*)*
                    $($other: Default::default(),)*
                }
            }
        }

        #[allow(non_upper_case_globals)]
        pub mod ids {
            use super::*;

            $($(pub const $field: OptionId = OptionId {
                name: first_of!($(stringify!($keyword),)? stringify!($field)),
                is_switch: <$type as Field>::IS_SWITCH,
            };)*)*
        }

        // No stage needs the default of a field that already starts with it.
        #[allow(non_upper_case_globals, dead_code)]
        pub mod defaults {
            use super::*;

            $($($(pub const $field: <$type as Field>::Value = $default;)?)*)*
        }

        pub fn declared_entries() -> Vec<Entry<$name>> {
            vec![$($(Entry {
                declaration: Declaration {
                    id: ids::$field,
                    section: $section,
                    documentation: &[$($doc),*],
                    default: first_of!($(Some(stringify!($default)),)? None),
                    syntax: Kind::<<$type as Field>::Value>::syntax(&$kind),
                    relations: Relations::default()$(.$relation($($argument),*))*,
                },
                set: |options: &mut $name, value| {
                    let fault = || Kind::<<$type as Field>::Value>::fault(&$kind, value);
                    options.$field.store($kind.parse(value).ok_or_else(fault)?);
                    Ok(())
                },
                clear: |options| options.$field = Default::default(),
                out_of_range: |options| $kind.out_of_range(options.$field.value()?),
                is_set: |options| options.$field != <$type>::default(),
                json: |options| {
                    let value = options.$field.value()$(.or(Some(&$default)))?;
                    value.map(|value| $kind.json(value)).into()
                },
            },)*)*]
        }
    };
}

pub(super) use {declare_options, first_of};

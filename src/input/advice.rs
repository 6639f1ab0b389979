//! Turns the assumptions of a [`Reading`] into one warning, with advice that has been tried.
//!
//! Before a setting is suggested, the first lines of the file are read again under it. An alternative is shown only if
//! it gives other links that make a sensible network. The confirmation is left out if it is seen to change the links.

use std::io::Cursor;

use encoding_rs::UTF_8;

use super::decode::blocks::Blocks;
use super::detect;
use super::plausibility::{Oddity, oddity};
use super::reading::{Alternative, Excerpt, Reading, Setting, override_with};
use crate::fingerprint::fingerprint;
use crate::message::{Message, message};
use crate::options::{Options, option};
use crate::raw::RawNetwork;

/// A message offers at most this many alternatives, and names at most this many unused columns.
const MAX_ALTERNATIVES: usize = 3;
const MAX_COLUMNS: usize = 6;

pub struct Adviser<'a> {
    pub reading: &'a Reading,
    pub file_name: &'a str,
    pub options: &'a Options,
}

/// The result of reading the first lines of the file again.
struct Trial {
    network: Option<RawNetwork>,
    reading: Reading,
}

impl Trial {
    fn fingerprint(&self) -> Option<u64> {
        self.network.as_ref().map(fingerprint)
    }

    fn first_link(&self) -> Option<String> {
        self.network.as_ref()?.described_rows().next()
    }

    fn oddity(&self) -> Option<Oddity> {
        self.network.as_ref().and_then(oddity)
    }
}

impl Adviser<'_> {
    /// The warning for a file that was read as `network`, or `None` if nothing was assumed.
    pub fn warning(&self, network: &RawNetwork) -> Option<Message> {
        if self.reading.assumptions.is_empty() {
            return None;
        }
        let mut headline = match (network.described_rows().next(), network.described_item()) {
            (Some(link), _) => format!("the first link is read as {link}"),
            (_, Some(item)) => format!("the first item is read as {item}"),
            _ => "the file is read as a network without links".into(),
        };
        match &self.reading.unused_columns[..] {
            [] => {}
            [only] => headline += &format!(", and column {only} is not used"),
            several => {
                let shown = several[..several.len().min(MAX_COLUMNS)].join(", ");
                let more = if several.len() > MAX_COLUMNS { ", …" } else { "" };
                headline += &format!(", and the columns {shown}{more} are not used");
            }
        }
        let lines = [vec![headline.into()], self.assumed(), self.advice(true)];
        Some(Message::join(lines.concat(), "\n    "))
    }

    /// The notes for a file that could not be read.
    pub fn notes(&self) -> Vec<Message> {
        [self.reading.warnings.clone(), self.assumed(), self.advice(false)].concat()
    }

    fn assumed(&self) -> Vec<Message> {
        self.reading.assumptions.iter().map(|statement| message!("it is assumed that {}", statement)).collect()
    }

    fn advice(&self, was_read: bool) -> Vec<Message> {
        let Reading { confirmation, alternatives, excerpt, .. } = self.reading;
        let present = excerpt.as_ref().map(|excerpt| (excerpt, self.trial(excerpt, &[])));
        let gives_same_links = |(excerpt, present): &(&Excerpt, Trial)| {
            // The start of a matrix or of a METIS file is read in another way than the whole, so it proves nothing.
            !excerpt.is_whole_file || self.trial(excerpt, confirmation).fingerprint() == present.fingerprint()
        };
        let can_confirm = was_read && !confirmation.is_empty() && present.as_ref().is_none_or(gives_same_links);
        let mut lines = Vec::from_iter(can_confirm.then(|| sentence("confirm this reading", confirmation)));
        let mut seen = Vec::new();
        let working = alternatives.iter().filter(|alternative| alternative.settings != *confirmation);
        let working = working.filter_map(|alternative| match &present {
            Some((excerpt, present)) => self.tried(alternative, excerpt, present, &mut seen),
            // The readers of self-describing formats offer only what they know to work.
            None => Some(sentence(&alternative.purpose, &alternative.settings)),
        });
        lines.extend(working.take(MAX_ALTERNATIVES));
        lines.extend_from_slice(&self.reading.hints);
        lines
    }

    /// The advice for an alternative, if it gives a sensible network that no earlier alternative in `seen` gives.
    fn tried(
        &self,
        alternative: &Alternative,
        excerpt: &Excerpt,
        present: &Trial,
        seen: &mut Vec<u64>,
    ) -> Option<Message> {
        let (mut settings, trial) = self.trial_with_columns(excerpt, &alternative.settings);
        let network = trial.fingerprint()?;
        let is_as_present = Some(network) == present.fingerprint();
        let is_new = if is_as_present { !excerpt.is_whole_file } else { !seen.contains(&network) };
        // An oddity that the present reading has too is in the data, and does not speak against the alternative.
        let has_vectors = trial.network.as_ref().is_some_and(|network| network.vectors.is_some());
        let is_sensible = (trial.first_link().is_some() || has_vectors)
            && (trial.oddity().is_none() || trial.oddity() == present.oddity());
        if !is_new || !is_sensible {
            return None;
        }
        seen.push(network);
        // The advice shows the first link, so it may as well confirm the columns that gave it.
        if let Some(columns) = trial.reading.confirmation.iter().find(|setting| setting.option == option::columns) {
            override_with(&mut settings, columns.clone());
        }
        let first_link = trial.first_link().filter(|link| Some(link) != present.first_link().as_ref());
        let result = first_link.map(|link| format!(" (the first link is then {link})")).unwrap_or_default();
        Some(sentence(&alternative.purpose, &settings).followed_by(result))
    }

    /// Another separator or format can give other columns. If the usual roles fail for those, other roles are tried.
    fn trial_with_columns(&self, excerpt: &Excerpt, settings: &[Setting]) -> (Vec<Setting>, Trial) {
        let trial = self.trial(excerpt, settings);
        let roles = trial.reading.alternatives.iter().filter_map(|alternative| alternative.settings.last());
        let with_roles = |roles: &Setting| {
            let settings = [settings, std::slice::from_ref(roles)].concat();
            let trial = self.trial(excerpt, &settings);
            trial.network.is_some().then_some((settings, trial))
        };
        let needs_roles = trial.network.is_none() && settings.iter().all(|given| given.option != option::columns);
        let mended = roles.filter(|setting| needs_roles && setting.option == option::columns).find_map(with_roles);
        mended.unwrap_or((settings.to_vec(), trial))
    }

    fn trial(&self, excerpt: &Excerpt, settings: &[Setting]) -> Trial {
        let mut reading = Reading::default();
        let mut read = || {
            let mut options = self.options.clone();
            for Setting { option, value } in settings {
                match value {
                    Some(value) => options.set(option.name, value.as_str()).ok()?,
                    None => options.set(option.name, true).ok()?,
                }
            }
            let bytes = Box::new(Cursor::new(excerpt.text.clone()));
            let mut blocks = Blocks::new(self.file_name.into(), bytes, Some(UTF_8)).ok()?;
            detect::read(&mut blocks, &options.for_reading(), &mut reading).ok()
        };
        Trial { network: read().map(|contents| contents.raw), reading }
    }
}

fn sentence(purpose: &str, settings: &[Setting]) -> Message {
    message!("to {}, give {}", purpose, Message::join(settings.iter().map(Setting::to_message), " "))
}

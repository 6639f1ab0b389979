//! [`Index`]: looks up the keys of one list in another, by id or by name.

use std::borrow::Cow;
use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::by_id::ById;
use super::list::{Key, Keys, PREFIXED_FEATURE};
use crate::message::{Message, message};
use crate::options::option;
use crate::syntax::{excerpt, plain_spelling};

/// For each key of a list, the index of the key that it stands for in another.
pub type Found = Vec<Option<usize>>;
/// The index of the first key with each text, and of the last.
type ByText<'a> = FxHashMap<Cow<'a, str>, [usize; 2]>;

pub struct Index<'a> {
    pub keys: &'a Keys,
    by_id: ById,
    by_name: OnceCell<ByText<'a>>,
    by_spelling: OnceCell<ByText<'a>>,
}

impl<'a> Index<'a> {
    pub fn new(keys: &'a Keys) -> Self {
        let mut by_id = ById::for_count(keys.len());
        keys.ids().iter().zip(0..).for_each(|(id, index)| id.iter().for_each(|&id| by_id.set(id, index)));
        Self { keys, by_id, by_name: OnceCell::new(), by_spelling: OnceCell::new() }
    }

    pub fn with_id(&self, id: u64) -> Option<usize> {
        let as_feature = || (id.checked_sub(PREFIXED_FEATURE)?).checked_add(self.keys.feature_shift?);
        self.by_id.get(id).or_else(|| self.by_id.get(as_feature()?)).map(|index| index as usize)
    }

    /// The first and the last key that have this name. If none has exactly that, another spelling of it counts.
    pub fn with_name(&self, name: &str) -> Option<[usize; 2]> {
        let exact = self.by_name.get_or_init(|| self.by_text(|text| text)).get(name);
        let respelt = || self.by_spelling.get_or_init(|| self.by_text(|text| plain_spelling(&text).into()));
        exact.or_else(|| respelt().get(&*plain_spelling(name))).copied()
    }

    /// A second name counts only if it is nothing's first name.
    fn by_text(&self, spell: impl Fn(Cow<'a, str>) -> Cow<'a, str>) -> ByText<'a> {
        let collected = |text: &dyn Fn(usize) -> Cow<'a, str>| {
            let mut all = ByText::default();
            for (index, text) in (0..self.keys.len()).map(|index| (index, text(index))).filter(|it| !it.1.is_empty()) {
                all.entry(spell(text)).or_insert([index; 2])[1] = index;
            }
            all
        };
        let mut all = collected(&|index| self.keys.label(index));
        collected(&|index| self.keys.get(index).other_name.into()).into_iter().for_each(|(text, ends)| {
            all.entry(text).or_insert(ends);
        });
        all
    }

    /// If both lists only count the same number of rows, one from 0 and the other from 1, they are the same rows.
    pub fn by_ids(&self, theirs: &Keys) -> Found {
        let firsts =
            theirs.first_of_count().zip(self.keys.first_of_count()).filter(|_| theirs.len() == self.keys.len());
        let (their_first, own_first) = firsts.unwrap_or_default();
        theirs.ids().iter().map(|&id| self.with_id(id? - their_first + own_first)).collect()
    }

    /// Where several keys of either list have one name, their sides or else their ids tell them apart. Also returns
    /// the problem if that fails for some name.
    pub fn by_names(&self, theirs: &Keys) -> (Found, Option<Message>) {
        let (mut unclear, mut claims) = (None, vec![None; self.keys.len()]);
        let mut is_tied = vec![false; self.keys.len()];
        let sides = FxHashSet::from_iter(self.keys.iter().map(|key| key.side).filter(|side| !side.is_empty()));
        // A column that is called `side` for another reason may have any number of values.
        let sides = Vec::from_iter(sides.into_iter().take(2));
        for (index, key) in theirs.iter().enumerate() {
            let label = theirs.label(index);
            let Some(ends) = self.with_name(&label).or_else(|| self.with_name(key.other_name)) else { continue };
            let Some(own) = self.one_of(ends, key, &label) else {
                unclear.get_or_insert(index);
                continue;
            };
            let other = self.keys.get(own);
            if !is_same_side(key, other) && sides.iter().any(|side| side.eq_ignore_ascii_case(key.side)) {
                continue;
            }
            let fit = (self.keys.label(own) == label, is_same_side(key, other), key.id.is_some() && key.id == other.id);
            match claims[own] {
                Some((best, _)) if best >= fit => is_tied[own] |= best == fit,
                _ => (claims[own], is_tied[own]) = (Some((fit, index)), false),
            }
        }
        let mut found = vec![None; theirs.len()];
        for (own, (_, index)) in claims.into_iter().enumerate().filter_map(|(own, claim)| Some((own, claim?))) {
            found[index] = Some(own);
            unclear = unclear.or(is_tied[own].then_some(index));
        }
        let problem = |index: usize| {
            let (name, by_id) = (format!("{:?}", excerpt(&theirs.label(index), 40)), option::match_nodes.with("id"));
            message!("{} stands for more than one node; give the side in a column side, or {} for ids", name, by_id)
        };
        (found, unclear.map(problem))
    }

    /// Chooses among the keys that have this `label`, of which these are the first and the last.
    fn one_of(&self, ends: [usize; 2], key: Key, label: &str) -> Option<usize> {
        let with_id = key.id.and_then(|id| self.with_id(id)).filter(|&own| self.keys.label(own) == label);
        match ends.map(|own| is_same_side(key, self.keys.get(own))) {
            _ if ends[0] == ends[1] => Some(ends[0]),
            [true, false] => Some(ends[0]),
            [false, true] => Some(ends[1]),
            // An id that is also the name says nothing more.
            _ => with_id.filter(|_| !key.name.is_empty()),
        }
    }
}

fn is_same_side(a: Key, b: Key) -> bool {
    !a.side.is_empty() && a.side.eq_ignore_ascii_case(b.side)
}

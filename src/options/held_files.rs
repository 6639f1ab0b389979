//! [`HeldFiles`]: files that a program holds in memory, and that stand in for those on disk.

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;

#[derive(Clone, Default, PartialEq)]
pub struct HeldFiles(pub BTreeMap<PathBuf, bytes::Bytes>);

impl fmt::Debug for HeldFiles {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_set().entries(self.0.keys()).finish()
    }
}

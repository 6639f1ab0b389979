//! Fingerprints, which tell whether runs on different machines had the same network and the same options.

use serde::Serialize;
use xxhash_rust::xxh3::Xxh3;

/// A hash of the value's serialized form. It is only comparable within one version of the program.
pub fn fingerprint(value: &impl Serialize) -> u64 {
    let mut hasher = Xxh3::new();
    serde_json::to_writer(&mut hasher, value).expect("the value has no map with keys that JSON forbids");
    hasher.digest()
}

pub fn hexadecimal(fingerprint: u64) -> String {
    format!("{fingerprint:016x}")
}

pub fn hexadecimal_fingerprint(value: &impl Serialize) -> String {
    hexadecimal(fingerprint(value))
}

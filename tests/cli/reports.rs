//! The manifest, the fingerprint of the options, the memory report and the list of parameters.

use serde_json::{Value, json};

use crate::scratch::{Scratch, TRIANGLES};

fn printed(scratch: &Scratch, arguments: &str) -> Value {
    serde_json::from_str(&scratch.ok(arguments).stdout).unwrap()
}

#[test]
fn the_manifest_names_the_options_the_inputs_and_the_outputs() {
    let scratch = Scratch::with(TRIANGLES).and("copy", TRIANGLES).and("other", "1 2\n2 3\n").and("start", "1 1\n2 1\n");
    let manifest = printed(&scratch, "net out --manifest-json - -N 3 -f directed -c start --tree --clu");
    assert_eq!(manifest["num_trials"], 3);
    let config = ["flow_model", "markov_time", "two_level", "knn"].map(|name| manifest["config"][name].clone());
    assert_eq!(config, [json!("directed"), json!(1.0), json!(false), Value::Null]);
    assert_eq!((&manifest["input"]["path"], &manifest["input"]["size"]), (&json!("net"), &json!(TRIANGLES.len())));
    assert_eq!(manifest["cluster_data"]["hash"].as_str().unwrap().len(), 16);
    assert!(manifest["meta_data"].is_null());
    assert_eq!(
        manifest["outputs"],
        json!([{"key": "tree", "path": "out/net.tree"}, {"key": "clu", "path": "out/net.clu"}])
    );
    let hash = |name: &str| printed(&scratch, &format!("{name} out --manifest-json -"))["input"]["hash"].clone();
    assert_eq!(hash("copy"), manifest["input"]["hash"]);
    assert_ne!(hash("other"), manifest["input"]["hash"]);
    let piped: Value =
        serde_json::from_str(&scratch.shell("cat net | infomap - out --manifest-json -").stdout).unwrap();
    assert_eq!(piped["input"]["hash"], manifest["input"]["hash"]);
    scratch.fails("net out --manifest-json copy", 3, "Infomap did not write it");
}

#[test]
fn the_fingerprint_follows_the_options_that_affect_the_map() {
    let scratch = Scratch::with(TRIANGLES);
    let fingerprint = |flags: &str| scratch.ok(&format!("net out --print-config-fingerprint {flags}")).stdout;
    let usual = fingerprint("");
    for same in ["--markov-time 1", "--clu --threads 1", "-N 5 --trial-offset 5"] {
        assert_eq!(fingerprint(same), usual, "{same}");
    }
    for other in ["--markov-time 2", "--markov-time auto", "-s 2", "-c a.clu", "--with-memory", "--dialect 2017"] {
        assert_ne!(fingerprint(other), usual, "{other}");
    }
    assert_eq!(fingerprint("-c a.clu"), fingerprint("-c elsewhere/a.clu"));
    assert_eq!(scratch.listing("."), ["net"]);
    let manifest = printed(&scratch, "net out --manifest-json - --markov-time auto");
    assert_eq!(manifest["config_fingerprint"], fingerprint("--markov-time auto").trim());
}

#[test]
#[cfg(target_os = "linux")]
fn the_memory_report_divides_the_peak_by_the_counts() {
    let memory = &printed(&Scratch::with(TRIANGLES), "net out --memory-report --timing-json -")["memory"];
    let [peak, per_node, per_link] =
        ["rss_peak_mb", "bytes_per_node", "bytes_per_link"].map(|key| memory[key].as_f64().unwrap());
    assert!(peak > 1.0);
    crate::scratch::assert_all_close(&[6.0 * per_node, 7.0 * per_link], &[peak * 1024.0 * 1024.0; 2]);
}

#[test]
fn the_list_of_parameters_describes_each_kind_of_option() {
    let list = printed(&Scratch::with(""), "--print-json-parameters");
    let describe = |long: &str| {
        let parameter = list["parameters"].as_array().unwrap().iter().find(|one| one["long"] == long).unwrap();
        Value::from_iter(["short", "required", "incremental", "default", "longType"].map(|key| parameter[key].clone()))
    };
    assert_eq!(describe("--seed"), json!(["-s", true, false, "123", "integer"]));
    assert_eq!(describe("--markov-time"), json!(["", true, false, "1", "number"]));
    assert_eq!(describe("--verbose"), json!(["-v", false, true, false, null]));
}

//! Layers keep their names in the outputs.

use serde_json::Value;

use crate::scratch::{Scratch, TRIANGLES, assert_close};
use crate::two_mode::table;

const KINDS: &str = "source,target,layer\na,b,Ships\nb,c,Ships\na,c,<Artillery>\n";

fn layers(scratch: &Scratch, arguments: &str) -> Vec<String> {
    let mut names = table(scratch, arguments, "layers", &["layer"]);
    names.dedup();
    names
}

#[test]
fn the_values_of_a_column_reach_every_output() {
    let scratch = Scratch::with(KINDS).and("nodes", "name,layer\na,deep\nb,thin\nc,thin\n");
    let rows = table(&scratch, "net --node-table nodes", "layers", &["layer", "name", "input_layer"]);
    assert_eq!(rows, ["<Artillery>/a/deep", "<Artillery>/c/thin", "Ships/a/deep", "Ships/b/thin", "Ships/c/thin"]);
    assert_close(scratch.column("out/map_layers.csv", "flow").iter().map(|it| it.parse::<f64>().unwrap()).sum(), 1.0);
    scratch.ok("net . -o json,html");
    let json: Value = serde_json::from_str(&scratch.read("net_states.json")).unwrap();
    assert_eq!(json["layers"].to_string(), r#"[{"id":1,"name":"Ships"},{"id":2,"name":"<Artillery>"}]"#);
    assert!(json["nodes"].as_array().unwrap().iter().all(|it| (it["layer"] == "Ships") == (it["layerId"] == 1)));
    assert!(scratch.read("net.html").contains(r#""title":"\u003cArtillery>""#));
}

#[test]
fn a_window_is_named_after_its_start() {
    for (times, window, wanted) in [
        (["2021-03-04", "2021-05-20"], "1mo", ["2021-03-01", "2021-05-01"]),
        (["2021-03-04", "2023-05-20"], "1y", ["2021-01-01", "2023-01-01"]),
        (["2021-03-04", "2021-03-09"], "1w", ["2021-03-01", "2021-03-08"]),
        (["2021-03-04 09:10", "2021-03-05 00:20"], "6h", ["2021-03-04 06:00:00", "2021-03-05 00:00:00"]),
        (["1614816000", "1614992400"], "1d", ["2021-03-04", "2021-03-06"]),
        (["09:10", "11:50"], "30min", ["09:00:00", "11:30:00"]),
        (["-0.1", "1992.7"], "2.5", ["'-2.5", "1992.5"]),
    ] {
        let scratch = Scratch::with(format!("source,target,time\na,b,{}\nb,c,{}\n", times[0], times[1]));
        assert_eq!(layers(&scratch, &format!("net --time-window {window}")), wanted);
    }
}

#[test]
fn a_file_gives_its_name_without_the_extension() {
    let scratch = Scratch::with(TRIANGLES).and("rail.txt", TRIANGLES);
    scratch.shell("cp net air.txt; gzip air.txt; mkdir old; cp rail.txt old");
    assert_eq!(layers(&scratch, "rail.txt air.txt.gz"), ["air", "rail"]);
    assert_eq!(layers(&scratch, "rail.txt old/rail.txt"), ["old/rail", "rail"]);
}

#[test]
fn states_with_memory_are_listed_by_their_nodes() {
    let event = |at: usize| format!("u,{},{}\n", at + at / 6 * 10, ["a", "b", "c", "b"][at % 4]);
    let scratch = Scratch::with(format!("user,time,place\n{}", String::from_iter((0..12).map(event))));
    let flags = "net --columns path=user,node=place --time-window 12 --markov-order 2 --no-infomap";
    assert_eq!(table(&scratch, flags, "layers", &["layer", "name"]), ["0/a", "0/b", "0/c", "12/a", "12/b", "12/c"]);
    Scratch::with(TRIANGLES).fails("net out -o layers", 1, "needs a network with layers");
}

//! Files that a program holds in memory.

use std::collections::BTreeMap;
use std::fs;

use infomap::{Flags, FlagsBuilder, Format, Groups, Monitor, Network, Options, Spelling, WriteOptions, cluster};

use crate::scratch::{Scratch, example, project_file};

fn table_of_nodes(name: &str, options: &Options) -> Result<String, String> {
    let (mut network, mut text) = (Network::new(), Vec::new());
    let map = network.read(name, options).and_then(|()| cluster(&network, options));
    let written = map.and_then(|map| map.write(Format::Nodes, &WriteOptions::default(), &mut text));
    written.map(|()| String::from_utf8(text).unwrap()).map_err(|error| error.to_string().replace(name, ""))
}

#[test]
fn held_content_is_read_as_the_file_is_in_every_format() {
    let files = ["binary", "everyday", "refused"].map(|kind| fs::read_dir(project_file(&format!("tests/data/{kind}"))));
    let mut maps = 0;
    for file in files.into_iter().flatten().flatten().map(|entry| entry.unwrap().path()) {
        let (name, mut options) = (format!("nowhere/{}", file.file_name().unwrap().display()), Options::default());
        options.hold_file(&name, fs::read(&file).unwrap());
        let found = table_of_nodes(&name, &options);
        assert_eq!(found, table_of_nodes(file.to_str().unwrap(), &Options::default()), "{name}");
        maps += usize::from(found.is_ok());
    }
    assert!(maps > 30, "{maps}");
}

#[test]
fn the_files_that_options_name_can_be_held() {
    let mut options = Options::default();
    options.hold_file("links", "from,to\na,b\nb,c\nc,d\n".into());
    options.hold_file("nodes", "name,colour\na,red\nb,red\nc,blue\nd,teal\n".into());
    options.hold_file("groups", "name,group\na,1\nb,1\nc,1\nd,2\n".into());
    (options.node_table, options.no_infomap) = (Some("nodes".into()), true);
    options.cluster_data = Some(Groups::File("groups".into()));
    let table = table_of_nodes("links", &options).unwrap();
    let alone = Vec::from_iter(table.lines().filter(|row| row.split(',').nth(3) == Some("2")));
    assert!(matches!(alone[..], [row] if row.contains("teal")), "{table}");
}

#[test]
fn an_error_gives_the_columns_in_a_form_that_settles_the_reading() {
    let mut options = Options::default();
    options.hold_file("table", "from,to,\"a,b\",x,x\np,q,1,2,3\nq,r,4,5,6\n".into());
    let error = Network::new().read("table", &options).unwrap_err();
    let references = Vec::from_iter(error.columns().iter().map(|column| column.reference.as_str()));
    assert_eq!(references, ["from", "to", "3", "4", "5"]);
    assert_eq!((&*error.columns()[2].heading, &error.columns()[2].values[..]), ("a,b", &["1".into(), "4".into()][..]));
    options.set("columns", "source=from,target=to,weight=5").unwrap();
    let mut network = Network::new();
    network.read("table", &options).unwrap();
    assert_eq!(Vec::from_iter(cluster(&network, &options).unwrap().links().map(|link| link.weight)), [3.0, 6.0]);
}

#[test]
fn flags_give_the_files_of_the_command_and_the_arguments_for_them() {
    let set = |builder: FlagsBuilder, (name, value)| builder.set(name, value).unwrap();
    let switches = [("two_level", true), ("directed", true), ("two_level", false), ("quotes", false)];
    let builder = switches.into_iter().fold(Flags::builder(Spelling::Keyword), set).set("output", "tree,clu").unwrap();
    let mut flags = builder.build_for(["net".into()]).unwrap();
    assert_eq!(flags.arguments(), ["net", "--directed", "--quotes=no", "--output=tree,clu"]);
    flags.options_mut().hold_file("net", example("fig3a.net").into());
    assert_eq!(flags.inspect().unwrap()[0], ("File", "net".into()));

    let scratch = Scratch::with(example("fig3a.net"));
    scratch.ok(&format!("{} out/", flags.arguments().join(" ")));
    let map = flags.cluster_files(&Monitor::default(), &mut Vec::new()).unwrap();
    let files = BTreeMap::from_iter(flags.files(&map).map(Result::unwrap));
    assert_eq!(Vec::from_iter(files.keys().cloned()), scratch.listing("out"));
    for (name, content) in files {
        let rows = str::from_utf8(&content).unwrap().lines().filter(|line| !line.starts_with('#'));
        assert_eq!(Vec::from_iter(rows), scratch.lines(&format!("out/{name}")));
    }
}

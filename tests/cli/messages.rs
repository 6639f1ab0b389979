//! The parts of errors and warnings that a program can ask for.

use infomap::{ErrorKind, Format, Groups, Network, Options, Spelling, WarningKind, WriteOptions, cluster};

use crate::scratch::{Scratch, TRIANGLES};

#[test]
fn an_error_has_its_file_its_line_and_its_options() {
    let scratch = Scratch::with("1 2 1\n2 3 1\n3 1 -1\n");
    let error = Network::new().read(scratch.path("net"), &Options::default()).unwrap_err();
    assert_eq!(
        (error.kind(), error.file(), error.line()),
        (ErrorKind::InvalidInput, scratch.path("net").to_str(), Some(3))
    );
    assert_eq!(error.options(), ["weight_threshold", "knn", "columns"]);
    assert!(error.to_string().contains("net:3: the weight -1 is negative; --weight-threshold 0 drops"), "{error}");
    assert!(error.spelt(Spelling::Keyword).to_string().contains("; weight_threshold=0 drops"));
}

#[test]
fn an_error_in_a_starting_map_is_about_that_file() {
    let scratch = Scratch::with(TRIANGLES).and("start.clu", "1 1\n2 1\n1 2\n");
    let (mut network, mut options) = (Network::new(), Options::default());
    network.read(scratch.path("net"), &options).unwrap();
    options.cluster_data = Some(Groups::File(scratch.path("start.clu")));
    let error = cluster(&network, &options).unwrap_err();
    assert_eq!((error.file(), error.line()), (scratch.path("start.clu").to_str(), Some(3)));
}

#[test]
fn an_error_in_a_built_network_is_about_no_file() {
    let mut network = Network::new();
    network.add_link(1, 2, 1.0);
    network.set_bipartite_start_id(Some(5));
    let error = cluster(&network, &Options::default()).unwrap_err();
    assert_eq!((error.kind(), error.file()), (ErrorKind::InvalidInput, None));
}

#[test]
fn a_warning_has_a_kind_and_keeps_its_parts_as_an_error() {
    let scratch = Scratch::with("*Arcs\n1 2\n2 3\n3 1\n");
    let (path, mut network, mut options) = (scratch.path("net"), Network::new(), Options::default());
    network.read(&path, &options).unwrap();
    options.to_nodes = true;
    let map = cluster(&network, &options).unwrap();
    let parts =
        Vec::from_iter(map.warnings().iter().map(|warning| (warning.kind(), warning.file(), warning.options())));
    let idle = (WarningKind::Options, None, vec!["to_nodes", "directed", "regularized"]);
    assert_eq!(parts, [(WarningKind::Input, path.to_str(), vec!["directed"]), idle]);
    options.strict = true;
    let error = cluster(&network, &options).unwrap_err();
    assert_eq!((error.file(), error.options()), (path.to_str(), vec!["directed", "strict"]));
}

#[test]
fn a_failure_to_write_keeps_what_the_system_reported() {
    let mut network = Network::new();
    network.add_link(1, 2, 1.0);
    let map = cluster(&network, &Options::default()).unwrap();
    let error = map.write(Format::Tree, &WriteOptions::default(), &mut [0_u8; 4][..]).unwrap_err();
    let cause = error.io_error().unwrap();
    assert_eq!((error.kind(), cause.kind()), (ErrorKind::OutputFailed, std::io::ErrorKind::WriteZero));
    assert_eq!(error.to_string(), format!("cannot write the map: {cause}"));
}

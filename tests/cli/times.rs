//! Links with times: contact lists, and windows as layers.

use crate::ambiguities::stops_until;
use crate::scratch::Scratch;

#[test]
fn windows_are_layers_and_empty_ones_keep_their_number() {
    let wanted = Scratch::with("*Intra\n1 1 2\n1 2 3\n2 1 3\n4 1 4\n").links("--multilayer-relax-limit 1");
    for (window, times) in [
        ("1d", ["2024-02-28T23:00:00", "2024-02-28 00:30", "2024-02-29", "2024-03-01T23:30:00-02:00"]),
        ("6h", ["2024-03-01T11:59:59Z", "2024-03-01T06:00:00Z", "2024-03-01T12:00:00.5Z", "2024-03-02T00:00:00Z"]),
        ("1w", ["2024-03-03", "2024-02-26", "2024-03-04", "2024/03/24"]),
        ("1mo", ["2023-12-31", "2023-12", "2024-01-01", "2024-03-31"]),
        ("1y", ["2020-12-31", "2020-01-01", "2021-06-01", "2023-01-01"]),
        ("1d", ["1709251200", "1709337599", "1709337600", "1709510400"]),
        ("0.1", ["0.29", "0.2", "0.3", "0.5"]),
        (
            "0.1s",
            ["2024-03-01 12:00:00.2", "2024-03-01 12:00:00.299", "2024-03-01 12:00:00.3", "2024-03-01 12:00:00.5"],
        ),
        ("0.1s", ["1709294400.1", "1709294400.199999", "1709294400.2", "1709294400.4"]),
        ("0.001", ["1709294400.007", "1709294400.0079", "1709294400.008", "1709294400.01"]),
        ("1000", ["1709294400000000", "1709294400000999", "1709294400001000", "1709294400003999"]),
        ("1.1h", ["2024-03-01T03:18:00", "2024-03-01T04:23:59", "2024-03-01T04:24:00", "2024-03-01T06:36:00"]),
        ("1d", ["20211231", "20211231", "20220101", "20220103"]),
        ("1mo", ["20211231", "20211201", "20220101", "20220331"]),
        ("10", ["-1", "-10", "0", "29"]),
    ] {
        let rows = format!("{},1,2\n{},2,3\n{},1,3\n{},1,4\n", times[0], times[1], times[2], times[3]);
        let flags = format!("--multilayer-relax-limit 1 --time-window {window}");
        assert_eq!(Scratch::with(format!("time,from,to\n{rows}")).links(&flags), wanted, "{times:?}");
        assert_eq!(Scratch::with(rows).links(&format!("{flags} --columns time=1")), wanted, "{times:?}");
    }
}

#[test]
fn bad_times_and_windows_are_named() {
    let dated = Scratch::with("date,from,to\n2024-03-01,a,b\n3/2/2024,b,c\n");
    dated.fails("net out --time-window 1d", 2, "--time-format");
    dated.fails("net out --time-window 1M", 1, "for --time-window: expected");
    dated.reads_quietly("net", "a>b:1 b>c:1");
    Scratch::with("date,from,to\n2024-03-01,a,b\n").fails("net out --time-window 7", 2, "--time-window needs one");
    Scratch::with("t,i,j\n1709251200000,1,2\n").fails("net out --time-window 1d", 2, "too large to be seconds");
    let mistyped = Scratch::with("date,from,to\n20210227,a,b\n20210228,b,c\n20210229,c,a\n");
    mistyped.fails("net out --time-window 1d", 2, r#"but "20210229" is not"#);
    mistyped.fails("net out --time-window 7", 2, "net:4: the times are read as dates");
    Scratch::with("a,b\n").fails("net out --time-window 1d", 2, "--columns time=COLUMN");
    Scratch::with("year,from,to\n2005,1,2\n2010,2,3\n").fails(
        "net out --time-window 1y",
        2,
        "give it as a bare number",
    );
}

#[test]
fn a_column_of_times_is_not_taken_for_nodes_or_weights_in_silence() {
    let ring = |row: fn(u32, u32, u32) -> String| {
        String::from_iter((0..7).map(|step| row(20 * step, 101 + step, 101 + (step + 1) % 7)))
    };
    let links = "101>102:1 102>103:1 103>104:1 104>105:1 105>106:1 106>107:1 107>101:1";
    let contacts = ring(|time, a, b| format!("{time} {a} {b}\n"));
    let no_ends = "do not look like the two ends of links";
    stops_until(&contacts, no_ends, "--columns time=1", links);
    assert_eq!(Scratch::with(&contacts).summary("--time-window 1min")["statistics"]["states"], 10);
    stops_until(&ring(|time, a, b| format!("{time} {a} {b} 1A 1B\n")), no_ends, "--columns 2,3", links);
    stops_until(&ring(|time, a, b| format!("{time} {a} {b} 1\n")), no_ends, "--columns 2,3,4", links);
    let stamped = ring(|time, a, b| format!("{a} {b} {}\n", 1_200_000_000 + time));
    stops_until(&stamped, "looks like times", "--columns 1,2", links);
    Scratch::with(ring(|_, a, b| format!("{a},{b},2024-03-01\n"))).reads_quietly("net", links);
}

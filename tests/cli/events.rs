//! Event logs, which are turned into paths.

use crate::scratch::Scratch;

const COLUMNS: &str = "--columns path=user,time=when,node=place";
/// Ann goes a, b, c, and on the next day d, a. Bo goes c, b, d, and the last two have the same time.
const LOG: &str = "user,when,place
ann,2024-03-02 08:00,d
bo,2024-03-01 10:00,b
ann,2024-03-01 09:30,b
ann,2024-03-02 08:10,a
bo,2024-03-01 10:00,d
ann,2024-03-01 09:00,a
bo,2024-03-01 07:00,c
ann,2024-03-01 11:00,c
";

fn steps(log: &str, flags: &str) -> String {
    let (links, warnings) = Scratch::with(log).reading(&format!("net --markov-order 1 {flags}"));
    assert_eq!(warnings, "");
    links
}

#[test]
fn events_are_sorted_by_time_and_ties_keep_their_order() {
    let wanted = "a>b:1 b>c:1 b>d:1 c>b:1 c>d:1 d>a:1";
    assert_eq!(steps(LOG, COLUMNS), wanted);
    assert_eq!(steps(LOG, "--columns path=user,node=place"), wanted);
    assert_eq!(steps(LOG.split_once('\n').unwrap().1, "--columns path=1,time=2,node=3 --separator comma"), wanted);
}

#[test]
fn only_a_pause_that_is_longer_than_the_gap_ends_a_path() {
    assert_eq!(steps(LOG, &format!("{COLUMNS} --max-gap 3h")), "a>b:1 b>c:1 b>d:1 c>b:1 d>a:1");
    assert_eq!(steps(LOG, &format!("{COLUMNS} --max-gap 179min")), "a>b:1 b>c:1 b>d:1 d>a:1");
    assert_eq!(steps("user,when,place\n1,0.7,a\n1,0.8,b\n1,1,c\n", &format!("{COLUMNS} --max-gap 0.1")), "a>b:1");
    Scratch::with("user,when,place\n1,45352.4,a\n1,45352.5,b\n1,45354,c\n").fails(
        &format!("net out {COLUMNS} --max-gap 6h"),
        2,
        "give it as a bare number",
    );
    let days = "user,when,place\n1,20240229,a\n1,20240301,b\n1,20240303,c\n";
    assert_eq!(steps(days, &format!("{COLUMNS} --max-gap 1d")), "a>b:1");
}

#[test]
fn a_log_gives_the_states_of_its_paths() {
    let scratch = Scratch::with(LOG).and("paths.ngram", "a,b,c,d,a\nc,b,d\n");
    let states = |arguments: &str| {
        scratch.ok(&format!("{arguments} out --out-name read --markov-order 2"));
        let mut names = Vec::from_iter(scratch.rows("out/read_states.tree").into_iter().map(|row| row.name));
        names.sort();
        names
    };
    assert_eq!(states(&format!("net {COLUMNS}")), states("paths.ngram"));
}

#[test]
fn time_windows_are_layers_and_empty_ones_keep_their_numbers() {
    let scratch = Scratch::with(LOG.replace("03-02", "03-04"));
    scratch.ok(&format!("net out {COLUMNS} --time-window 1d --markov-order 1"));
    let mut states =
        Vec::from_iter(scratch.rows("out/net_states.tree").iter().map(|row| format!("{}{}", row.ids[2], row.name)));
    states.sort();
    assert_eq!(states, ["1a", "1b", "1c", "1d", "4a", "4d"]);
}

#[test]
fn the_analyses_keep_the_paths_in_their_windows() {
    // Walkers stay within groups of eight nodes, and the groups change from the first day to the second.
    let event = |row: u64| {
        let (walker, noise) = (row / 10, xxhash_rust::xxh3::xxh3_64(&row.to_le_bytes()) % 8);
        let (day, group) = (walker % 2, walker / 2 % 8);
        format!("{walker},{},{}\n", 100 * day + row % 10, if day == 0 { 8 * group + noise } else { group + 8 * noise })
    };
    let scratch = Scratch::with(format!("user,when,place\n{}", String::from_iter((0..8000).map(event))));
    let flags = "--time-window 100 --multilayer-relax-rate 0.05 --validate --bootstrap 5 -2";
    let summary = scratch.ok(&format!("net out {COLUMNS} {flags}")).stdout;
    assert!(summary.contains("16 top modules") && summary.contains("beats chance"), "{summary}");
    assert!(scratch.column("out/net_support.csv", "in_core").iter().all(|is_in_core| is_in_core == "1"));
}

#[test]
fn a_log_without_its_flags_leads_to_them() {
    Scratch::with(LOG).fails("net out", 2, &format!("for a log of events, give {COLUMNS}"));
    let wide = "event,at,page,session_id,browser\n1,2024-03-01,a,x,p\n2,2024-03-02,b,x,p\n3,2024-03-03,a,x,p\n";
    Scratch::with(wide).fails("net out", 2, COLUMNS);
    Scratch::with(LOG).fails("net out --max-gap 1h", 1, COLUMNS);
}

#[test]
fn the_order_of_the_file_must_be_asked_for_if_a_column_could_be_the_time() {
    let log = "user,step,place\n1,2,b\n1,1,a\n1,3,c\n";
    Scratch::with(log).fails("net out --columns path=user,node=place", 2, r#"the times are in column "step""#);
    assert_eq!(steps(log, "--columns path=user,time=,node=place"), "a>c:1 b>a:1");
}

#[test]
fn bad_logs_are_refused_with_their_cause() {
    let fails =
        |log: &str, flags: &str, code, message| Scratch::with(log).fails(&format!("net out {flags}"), code, message);
    fails(LOG, "--columns path=user,time=when", 1, "needs the roles path and node");
    fails(LOG, &format!("{COLUMNS},weight=3"), 1, "no other role");
    fails(LOG, &format!("{COLUMNS} --max-gap 6"), 2, "the times have a unit, so --max-gap needs one");
    fails(LOG, &format!("{COLUMNS} --max-gap soon"), 1, "for --max-gap");
    fails(LOG, "--columns path=user,time=,node=place --max-gap 1h", 2, "needs a column of times");
    fails(&format!("{LOG}bo,noon,a\n"), COLUMNS, 2, "net:10: the times are read as dates");
    fails(&format!("{LOG},2024-03-01,a\n"), COLUMNS, 2, "net:10: the value in column 1 is missing");
    fails(&format!("{LOG}NA,2024-03-01,a\n"), COLUMNS, 2, "if \"NA\" is a name");
    Scratch::with(format!("{LOG}bo,,a\n")).warns(&format!("{COLUMNS} --skip-missing"), "missing value: 1");
}

#[test]
fn times_are_exact_in_every_spelling_that_the_column_settles() {
    let log = |times: [&str; 3]| format!("user;when;place\nu;{};c\nu;{};a\nu;{};b\n", times[2], times[0], times[1]);
    for (times, flags) in [
        (["1709283600000000001", "1709283600000000002", "1709283600000000003"], ""),
        (["2024-03-01T09:00:00.000000001", "2024-03-01T09:00:00.000000002", "2024-03-01T09:00:00.000000003"], ""),
        (["15/02/2024", "01/03/2024", "02/03/2024"], ""),
        (["2/15/2024 11:00 PM", "3/1/2024 12:10 AM", "3/1/2024 12:05 PM"], ""),
        (["2024-03-01 09:30:00 +0100", "2024-03-01 09:00:00Z", "2024-03-01T04:10:00-05:00"], ""),
        (["9 Feb 2024", "10 Feb 2024", "1 Mar 2024"], ""),
        (["9:30", "10:00", "10:00:01"], ""),
        (["02/01/2024", "01/02/2024", "01/03/2024"], "--time-format %d/%m/%Y"),
        (["31.12.99", "01.01.00", "02.01.00"], "--time-format %d.%m.%y"),
    ] {
        assert_eq!(steps(&log(times), &format!("{COLUMNS} {flags}")), "a>b:1 b>c:1", "{times:?}");
        if !flags.is_empty() {
            Scratch::with(log(times)).fails(&format!("net out {COLUMNS}"), 2, "--time-format");
        }
    }
    let two_columns = "user,day,hour,place\nu,2024-03-02,8:00,c\nu,2024-03-01,10:00,b\nu,2024-03-01,9:00,a\n";
    Scratch::with(two_columns).fails("net out --columns path=user,node=place", 2, "time=DATE,time=HOUR");
    assert_eq!(steps(two_columns, "--columns path=user,time=day,time=hour,node=place"), "a>b:1 b>c:1");
}

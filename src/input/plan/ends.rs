//! Which two columns of a table hold the sources and the targets of links, if the user has not said so.

use super::{Column, Table, directed_pairs, letter_pairs, names_label, names_weight, numbered_pairs};
use crate::input::values::{Kind, key};
use crate::input::{ParseError, Parsed, Reading};
use crate::message::{Message, message};
use crate::options::{EVENT_LOG_EXAMPLE, option};
use crate::raw::NODE_HEADINGS;

type Ends<'t> = [&'t Column; 2];

/// Pairs of columns are compared among this many.
const MAX_COLUMNS: usize = 40;
const LINKS: &str = "SOURCE,TARGET[,WEIGHT]";

/// The pairs among the `free` columns whose headings belong together.
pub fn named_pairs<'t>(free: &[&'t Column]) -> Vec<Ends<'t>> {
    let headings = Vec::from_iter(free.iter().map(|column| &column.heading));
    // Numbers such as `score1` and `score2` are no ends, unless they come first.
    let could_be_end = |at: usize| at == 0 || !free[at].kind.is_number() || key(headings[at]).contains("layer");
    let numbered = numbered_pairs(&headings).into_iter().filter(|pair| could_be_end(pair[0]) || pair[1] == 0);
    let pairs = directed_pairs(&headings).into_iter().chain(numbered).chain(letter_pairs(&headings));
    pairs.map(|pair| pair.map(|at| free[at])).collect()
}

/// Whether the header names two ends. In a wide table of numbers, two headings can form such a pair by chance.
pub fn are_named(table: &Table) -> bool {
    let has_words = table.columns.iter().skip(1).any(|column| column.kind == Kind::Word);
    let is_narrow = table.columns.len() < 7 && !directed_pairs(&table.headings()).is_empty();
    is_narrow || has_words && !named_pairs(&Vec::from_iter(&table.columns)).is_empty()
}

fn could_be_nodes(column: &Column) -> bool {
    matches!(column.kind, Kind::Word | Kind::Whole) && !column.is_time() && !names_weight(&column.heading)
}

/// Finds the ends among the `free` columns of a table with a header.
pub fn by_header<'t>(table: &Table, free: &[&'t Column], reading: &mut Reading) -> Parsed<Ends<'t>> {
    let is_plain = |[a, b]: &Ends| a.is_called(&["source", "from"]) && b.is_called(&["target", "to"]);
    let shares_values = |[a, b]: &Ends| a.common(b) > 0;
    let mut named = named_pairs(free);
    named.retain(|ends| ends.iter().all(|end| could_be_nodes(end) || is_plain(ends) && end.kind != Kind::Time));
    named.sort_by_key(|ends| (!is_plain(ends), !shares_values(ends)));
    // Any columns of small numbers have values in common, so those count only under headings such as `user_id`.
    let nodes = free.iter().copied().take(MAX_COLUMNS).filter(|column| could_be_nodes(column));
    let nodes = Vec::from_iter(nodes.filter(|column| column.kind == Kind::Word || names_label(&column.heading)));
    let pairs = nodes.iter().enumerate().flat_map(|(at, &a)| nodes[at + 1..].iter().map(move |&b| [a, b]));
    // Two kinds of thing may have one value in common, as the colours of hair and eyes do.
    let has_many = |[a, b]: &Ends| a.common(b) > 1 && a.variety().max(b.variety()) > 2;
    let by_values = Vec::from_iter(pairs.filter(|[a, b]| a.pairs_with(b)).filter(has_many));
    let spell = |[a, b]: Ends| format!("{} and {}", a.label(), b.label());
    if let Some(&ends) = named.first() {
        // Another pair is no rival if it has as many values, as the names of nodes do beside their ids.
        let sizes = |[a, b]: Ends| (a.variety().min(b.variety()), a.variety().max(b.variety()));
        let others = named.into_iter().filter(shares_values);
        let mut others = others.chain(by_values.into_iter().filter(|[a, _]| a.kind == Kind::Word));
        let is_sure = is_plain(&ends) && shares_values(&ends);
        let Some(rival) = others.find(|&other| !is_sure && sizes(other) != sizes(ends)) else { return Ok(ends) };
        return unclear(format!("the ends could be the columns {}, or {}", spell(ends), spell(rival)), table);
    }
    // Two kinds of named thing need not share values, but each of them recurs, and the table holds little else.
    let recurs = |end: &Column| end.kind == Kind::Word && !end.is_distinct();
    let is_stated = |it: &Column| (table.options.input_format.is_some() || it.heading.is_empty()) && could_be_nodes(it);
    let ends = match (&by_values[..], free) {
        (&[[a, b]], _) if a.kind == Kind::Word && b.kind == Kind::Word => [a, b],
        (_, &[a, b] | &[a, b, _]) if is_stated(a) && is_stated(b) => [a, b],
        ([], &[a, b]) if recurs(a) && recurs(b) => [a, b],
        ([], &[a, b, third]) if recurs(a) && recurs(b) && third.could_be_weights() => [a, b],
        _ => return unclear("the header does not say which columns hold the sources and the targets", table),
    };
    reading.infer(format!("the columns {} hold the sources and the targets", spell(ends)), option::columns.with(LINKS));
    Ok(ends)
}

/// Checks that the `free` columns of a table without a header can only be a source, a target and perhaps a weight.
pub fn check_positions(table: &Table, free: &[&Column], reading: &mut Reading) -> Parsed<()> {
    let [source, target, ref rest @ ..] = free[..] else { return Ok(()) };
    let is_alike = source.kind.is_number() == target.kind.is_number() && source.holds_times() == target.holds_times();
    if source.common(target) == 0 && !is_alike || source.kind == Kind::Time || is_contact_list(free) {
        return unclear("the first two columns do not look like the two ends of links", table);
    }
    let is_note = |column: &&Column| !column.holds_amounts() && column.common(source) + column.common(target) == 0;
    let notes = &rest[usize::from(rest.first().is_some_and(|third| holds_weights(third)))..];
    if let Some(first) = notes.first() {
        if !notes.iter().all(is_note) || source.common(target) == 0 {
            return unclear("the table has more columns than a source, a target and a weight, and no header", table);
        }
        reading.infer(format!("column {} is not used", first.label()), option::columns.with(LINKS));
    }
    Ok(())
}

/// Whether the column after the ends is meant as their weights. A few stray words there are errors to report.
pub fn holds_weights(third: &Column) -> bool {
    let is_sparse = 2 * third.values().count() < third.cells.len();
    is_sparse || third.holds_amounts() || !matches!(third.kind, Kind::Word | Kind::Time)
}

/// Whether the rows have the form `time source target`, as lists of contacts do.
pub fn is_contact_list(free: &[&Column]) -> bool {
    let [time, source, target, ..] = free[..] else { return false };
    // A few small weights can equal the targets by chance.
    let has_many_common = source.common(target) >= if target.kind.is_number() { 5 } else { 2 };
    let are_ends = has_many_common && source.pairs_with(target) && source.agreement(target) == 0.0;
    are_ends && (time.rises() || time.holds_times()) && source.overlap(target) > 4.0 * time.overlap(source)
}

/// Stops for a table that could be read in several ways, and shows the flags for each of them.
pub fn unclear<T>(problem: impl Into<Message>, table: &Table) -> Parsed<T> {
    let columns = Vec::from_iter(table.columns.iter().filter(|column| !table.is_index(column)));
    let numeric = columns.iter().filter(|column| column.kind.is_number()).count();
    let (is_grid, has_times) = (numeric > 1 && 2 * numeric > columns.len(), columns.iter().any(|it| it.is_time()));
    let lists_nodes = columns.first().is_some_and(|first| first.is_distinct() && first.is_called(&NODE_HEADINGS));
    let (format, is_bare) = (|name| option::input_format.with(name), !table.has_own_headings());
    let ways = [
        (true, "for a list of links, name columns by their headings or numbers, as in", option::columns.with(LINKS)),
        (numeric > 1, "if its sources and its targets are numbered separately, also give", format("bipartite")),
        (has_times && columns.len() > 2, "for a log of events, give", option::columns.with(EVENT_LOG_EXAMPLE)),
        (is_grid, "for a matrix, give", format("matrix")),
        (is_grid, "for the coordinates of items, give", format("vectors")),
        (lists_nodes, "for a table of nodes, give the file of links and", option::node_table.with("FILE")),
        (is_bare, "for adjacency-list, paths, multilayer, sif, lgl or metis, name that format with", format("NAME")),
    ];
    let notes = ways.into_iter().filter(|way| way.0).map(|(_, purpose, flag)| message!("{} {}", purpose, flag));
    Err(ParseError::at(None, problem).with_notes(notes))
}

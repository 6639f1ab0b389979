//! Decides whether a line that starts with `#` or `%` is a comment, or a row whose first name is a hashtag.

use rustc_hash::FxHashSet;

use super::layout::Layout;
use super::sample::{Line, Sample};
use crate::input::decode::body::Body;
use crate::input::decode::text::ParseError;
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::input::table::cells::{Cells, Punctuation, Separator, filled};
use crate::message::Message;
use crate::options::option;
use crate::syntax::excerpt;

/// The doubtful lines, which were read as comments but could be data, or the other way round. The first example and the
/// count are kept for the assumption.
#[derive(Default)]
pub struct CommentCounts {
    dropped: Option<(String, usize)>,
    kept: Option<(String, usize)>,
}

impl CommentCounts {
    fn drop_doubtful(&mut self, line: &str) {
        self.dropped.get_or_insert_with(|| (excerpt(line.trim(), 60), 0)).1 += 1;
    }

    fn keep_doubtful(&mut self, line: &str) {
        self.kept.get_or_insert_with(|| (excerpt(line.trim(), 60), 0)).1 += 1;
    }

    pub fn record(&self, options: &ReadOptions, reading: &mut Reading) {
        let lines = |(line, count): &(String, usize)| match count {
            1 => format!("the line {line:?} is"),
            _ => format!("{count} lines, such as {line:?}, are"),
        };
        if let Some(dropped) = &self.dropped {
            reading.offer("read such lines as data", option::comment.set_to("none"));
            reading.assume(format!("{} commented out", lines(dropped)), option::comment.set_to("#%"));
        }
        if let Some(kept) = self.kept.as_ref().filter(|_| !options.node_names) {
            reading.offer("skip such lines", option::comment.set_to("#%"));
            reading.assume(format!("{} data, and not commented out", lines(kept)), option::node_names.turned_on());
        }
    }
}

/// Judges the lines that start like comments in a table of links.
pub struct CommentJudge<'l> {
    layout: &'l Layout<'l>,
    /// The nodes in those rows of the sample that do not start like comments.
    known: FxHashSet<&'l str>,
    are_given: bool,
    tags_are_names: bool,
    is_sure: bool,
    pub tally: CommentCounts,
}

impl<'l> CommentJudge<'l> {
    pub fn new(sample: &Sample, layout: &'l Layout<'l>, options: &ReadOptions) -> Self {
        let punctuation = &layout.punctuation;
        let known = layout
            .rows
            .iter()
            .flat_map(|row| layout.columns.nodes.iter().copied().map(|index| row.cell(index)))
            .collect();
        let are_given = options.comment.is_some();
        let mut comments =
            Self { layout, known, are_given, tags_are_names: false, is_sure: false, tally: CommentCounts::default() };
        if !layout.named_nodes {
            return comments;
        }
        let data_start = sample.body.len() - layout.data.len();
        let tagged: Vec<&Line> = sample
            .comment_like
            .iter()
            .filter(|line| line.start >= data_start && punctuation.is_tag(line.cell(0)) && comments.fits(&line.cells))
            .collect();
        let is_leading = |line: &Line| line.start < layout.rows[0].start;
        let has_tagged_target = |line: &Line| {
            layout.columns.nodes.iter().copied().any(|index| index > 0 && punctuation.is_tag(line.cell(index)))
        };
        let is_commented_out = |line: &Line| {
            comments
                .known
                .contains(line.cell(0).trim_start_matches(|char| punctuation.starts_like_comment(&String::from(char))))
        };
        let is_supported = |line: &Line| comments.names_a_node(&line.cells) || comments.has_weight(&line.cells);
        // Files with a header or with a real separator are written by programs, which rarely put comments below the
        // top.
        let is_strict = layout.header.is_some() || punctuation.separator != Separator::Blanks;
        (comments.tags_are_names, comments.is_sure) =
            if layout.rows.iter().chain(tagged.iter().copied()).any(has_tagged_target) {
                (true, true)
            } else if tagged.iter().any(|line| is_commented_out(line)) {
                (is_strict && !tagged.iter().any(|line| is_leading(line)), false)
            } else if is_strict {
                (tagged.iter().all(|line| !is_leading(line) || is_supported(line)), true)
            } else {
                (tagged.iter().any(|line| comments.names_a_node(&line.cells)), false)
            };
        comments
    }

    fn fits(&self, cells: &Cells) -> bool {
        self.layout.has_width_of_rows(cells) && self.layout.has_values_of_rows(cells)
    }

    fn names_a_node(&self, cells: &Cells) -> bool {
        self.layout
            .columns
            .nodes
            .iter()
            .copied()
            .any(|index| cells.get(index).is_some_and(|cell| self.known.contains(&**cell)))
    }

    fn has_weight(&self, cells: &Cells) -> bool {
        self.layout.columns.weight.and_then(|index| cells.get(index)).is_some_and(|cell| !cell.is_empty())
    }

    /// Whether a line that starts like a comment is data. `is_leading` says that it comes before all other rows.
    pub fn is_row(&mut self, line: &str, is_leading: bool) -> bool {
        let (layout, punctuation) = (self.layout, &self.layout.punctuation);
        let cells = punctuation.split(line).unwrap_or_default();
        if self.are_given || !layout.has_width_of_rows(&cells) {
            return false;
        }
        let (is_tag, fits) = (punctuation.is_tag(&cells[0]), self.fits(&cells));
        // If the other hashtag lines are rows, then one with a bad weight is an error to report, and not a comment.
        let is_faulty_row = self.is_sure && !is_leading && punctuation.separator != Separator::Blanks;
        if fits && self.known.contains(&*cells[0]) {
            return true;
        }
        if is_tag && self.tags_are_names && (fits || is_faulty_row) {
            if !self.is_sure {
                self.tally.keep_doubtful(line);
            }
            return true;
        }
        if fits && (is_tag || self.names_a_node(&cells)) {
            self.tally.drop_doubtful(line);
        }
        false
    }
}

/// Calls `read` with the cells of each row of a file whose rows are lists of nodes. `first_target` is the index of the
/// cell that holds a row's second node.
pub fn for_each_list(
    body: &mut Body,
    sample: &Sample,
    first_target: usize,
    options: &ReadOptions,
    reading: &mut Reading,
    mut read: impl FnMut(Cells) -> Result<(), Message> + Send,
) -> Result<(), ParseError> {
    let mut skips_header = options.header == Some(true);
    let (punctuation, mut tally) = (sample.punctuation, CommentCounts::default());
    let known: FxHashSet<&str> = sample.rows.iter().flat_map(|row| &row.cells).map(|cell| &**cell).collect();
    let tags_are_names = options.comment.is_none() && has_tags_for_names(sample, first_target);
    let cutting = Punctuation { comments_from: [1, 1], ..punctuation };
    body.read_each_line(|line| {
        let mut cells = punctuation.split(line);
        if punctuation.starts_like_comment(line) {
            let names = cells.as_deref().unwrap_or_default();
            let has_cells = punctuation.separator != Separator::Blanks && names.len() > 1;
            let is_list =
                has_cells || tags_are_names && names.len() > 1 || names.iter().any(|name| known.contains(&**name));
            if options.comment.is_some() || !punctuation.is_tag(line) || !is_list {
                return Ok(());
            }
            if !(tags_are_names || has_cells && is_percent_encoded(line)) {
                tally.drop_doubtful(line);
                return Ok(());
            }
        } else if !tags_are_names
            && cells.iter().flatten().any(|cell| punctuation.is_tag(cell))
            && cutting.split(line) != cells
        {
            tally.drop_doubtful(line);
            cells = cutting.split(line);
        }
        let mut cells = cells?;
        cells.truncate(filled(&cells));
        if cells.is_empty() || std::mem::take(&mut skips_header) {
            return Ok(());
        }
        if cells.iter().any(|cell| cell.is_empty()) { Err("a node name is missing".into()) } else { read(cells) }
    })?;
    tally.record(options, reading);
    Ok(())
}

/// Whether the names include hashtags, as shown by a hashtag in a position where a trailing comment would be unlikely.
fn has_tags_for_names(sample: &Sample, first_target: usize) -> bool {
    let mut seen: FxHashSet<&str> = sample.comment_like.iter().map(|line| line.cell(0)).collect();
    let has_cells = sample.punctuation.separator != Separator::Blanks;
    sample.rows.iter().any(|row| {
        let mut tags = (1..row.cells.len()).filter(|&index| sample.punctuation.is_tag(row.cell(index)));
        tags.any(|index| {
            let starts_rows = |name: &str| sample.rows.iter().any(|row| row.cell(0) == name);
            has_cells || index <= first_target || !seen.insert(row.cell(index)) || starts_rows(row.cell(index + 1))
        })
    })
}

/// Whether a name starts with a percent-encoded byte, as titles of web pages such as `%C3%85land` do.
fn is_percent_encoded(name: &str) -> bool {
    matches!(name.as_bytes(), [b'%', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit())
}

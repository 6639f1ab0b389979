//! How words, comments and names are written in files. Readers and writers share these rules, so that they agree.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::message::Message;

const VERTEX_ATTRIBUTES: &str = "ellipse box diamond triangle cross empty house man woman s_size x_fact \
 y_fact phi r q ic bc bw lc la lr lphi fos font url sh";
const LINK_ATTRIBUTES: &str = "w c p s a ap l lp lr lphi lc la fos font h1 h2 a1 k1 a2 k2";

/// This comment under a `*Multilayer` heading marks the rows as directed. The format has no heading for that, and other
/// programs skip comments.
pub const DIRECTED_LAYERS: &str = "# layer node layer node weight (directed)";

/// Separates the nodes in the name of a state that was built from paths, as in `Lyon > Paris`.
pub const HISTORY_ARROW: &str = " > ";

/// The line in the header of a map which says that overlap was added to it.
pub const OVERLAP_COMMENT: &str = "# overlapping modules";
/// What the name of a file has before its extension, if it holds such a map without the overlap.
pub const PARTITION_INFIX: &str = "_partition";

/// The header of a map may have lines such as `# layer 1 stands for "Ships"`, if the id of a layer was made up, or
/// `# layer 1 is called "rail"`, if it was not. A line such as `# id 4 starts the side "species"` gives the sides.
pub const LAYER_STANDS_FOR: &str = "stands for";
pub const LAYER_IS_CALLED: &str = "is called";
pub const STARTS_SIDE: &str = "starts the side";
/// The paths of an updated tree do not show the numbers that its modules have on a whole level. Its header lists them
/// in the order of the paths, as in `# numbers on level 2: 1 2 7 4`.
pub const NUMBERS_ON_LEVEL: &str = "# numbers on level ";

/// Whether a text needs a `'` before it in a table. A spreadsheet would run it as a formula, even in quotes, or it
/// would lose a `'` of its own when it is read back.
pub fn needs_guard(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@'])
}

/// A text without the `'` that Infomap has put before it in a table.
pub fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(text)
}

/// Whether a word is one of Pajek's drawing attributes, or starts a list of time intervals with `[`.
fn is_attribute(known: &str, word: &str) -> bool {
    word.starts_with('[') || known.split(' ').any(|attribute| attribute.eq_ignore_ascii_case(word))
}

pub fn is_link_attribute(word: &str) -> bool {
    is_attribute(LINK_ATTRIBUTES, word)
}

pub fn is_comment(line: &str) -> bool {
    line.starts_with(['#', '%'])
}

/// The words of a line, up to any comment.
pub fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    line.split_whitespace().take_while(|word| !is_comment(word))
}

/// Parses a word as a finite number.
pub fn number(word: &str) -> Option<f64> {
    fast_float2::parse(word).ok().filter(|number: &f64| number.is_finite())
}

/// Whether a word is a number with leading zeros, as postal codes and census tracts often are.
pub fn is_zero_padded(word: &str) -> bool {
    word.len() > 1 && word.starts_with('0') && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether a word is one of the ways in which R, pandas, spreadsheets and databases write a missing value.
pub fn is_missing(word: &str) -> bool {
    const SPELLINGS: [&str; 10] = ["", "NA", "N/A", "<NA>", "NaN", "-NaN", "null", "None", "\\N", "missing"];
    SPELLINGS.iter().any(|spelling| spelling.eq_ignore_ascii_case(word)) || is_spreadsheet_error(word)
}

/// Whether a word is what a spreadsheet shows for a formula that has failed.
pub fn is_spreadsheet_error(word: &str) -> bool {
    matches!(word, "#N/A" | "#REF!" | "#VALUE!" | "#DIV/0!" | "#NAME?" | "#NUM!" | "#NULL!" | "#SPILL!" | "#CALC!")
}

/// A name without its case, the blanks around it, a final full stop, and the forms of its letters. Names that differ
/// only in those are spellings of one name.
pub fn plain_spelling(name: &str) -> String {
    let stem = name.trim().trim_end_matches('.');
    if stem.is_ascii() { stem.to_lowercase() } else { String::from_iter(stem.nfkc()).to_lowercase() }
}

pub fn first_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}

fn ends_label(word: &str) -> bool {
    number(word).is_some() || is_comment(word) || is_attribute(VERTEX_ATTRIBUTES, word)
}

/// Splits a Pajek label from the rest of its line. A label ends where numbers or attributes begin, so it may contain
/// quotes and spaces.
pub fn label(text: &str) -> Result<(Cow<'_, str>, &str), Message> {
    // An unquoted label may itself start with a quoted word, as `"Weird"Al` does.
    let word = first_word(text).0;
    let goes_on = word.matches('"').count() == 2
        && word.ends_with(char::is_alphabetic)
        && !word.starts_with("\"\"")
        && text.matches('"').count() == 2;
    let Some(quoted) = text.strip_prefix('"').filter(|_| !goes_on) else {
        // `#tag` is a label, and a lone `#` starts a comment.
        let belongs = |&(index, word): &(usize, &str)| {
            if index == 0 { word.len() > 1 || !is_comment(word) } else { !ends_label(word) }
        };
        let kept = text.split_whitespace().enumerate().take_while(belongs);
        let end = kept.last().map_or(0, |(_, word)| word.as_ptr().addr() - text.as_ptr().addr() + word.len());
        return Ok((unescape(&text[..end]), &text[end..]));
    };
    let closes = |&at: &usize| {
        let rest = &quoted[at + 1..];
        rest.starts_with(char::is_whitespace) && ends_label(first_word(rest.trim_start()).0)
    };
    // A quote that opens a phrase inside the label is paired with the next quote, so neither of them ends the label.
    let unpaired = quoted.match_indices('"').map(|(at, _)| at).step_by(2).find(closes);
    let end = unpaired.or(quoted.rfind('"')).ok_or("the name has no closing quote")?;
    Ok((unescape(&quoted[..end]), &quoted[end + 1..]))
}

/// Whether a name would be cut short at one of its own quotes if it were read back as a quoted label.
fn label_needs_escaping(name: &str) -> bool {
    name.contains('"') && label(&format!("\"{name}\" 1")).is_ok_and(|(_, rest)| rest != " 1")
}

/// If the text starts with a character code such as `&#246;` or `&#xF6;`, returns the character and the length of the
/// code.
fn entity(text: &str) -> Option<(char, usize)> {
    let code = text.strip_prefix("&#")?;
    let (digits, radix) = code.strip_prefix(['x', 'X']).map_or((code, 10), |digits| (digits, 16));
    let len = digits.find(|char: char| !char.is_digit(radix)).filter(|&len| digits[len..].starts_with(';'))?;
    let char = char::from_u32(u32::from_str_radix(&digits[..len], radix).ok()?)?;
    Some((char, text.len() - digits.len() + len + 1))
}

/// Replaces the character codes in a name.
pub fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('&') {
        return text.into();
    }
    let (mut replaced, mut rest) = (String::new(), text);
    while let Some(at) = rest.find('&') {
        let (char, len) = entity(&rest[at..]).unwrap_or(('&', 1));
        replaced.push_str(&rest[..at]);
        replaced.push(char);
        rest = &rest[at + len..];
    }
    (replaced + rest).into()
}

/// Escapes a name so that it fits on one line, using Pajek's character codes such as `&#10;`. Two further characters
/// are escaped, because a zero byte would mark the file as binary, and a byte-order mark would be dropped on reading.
pub fn on_one_line(name: &str) -> Cow<'_, str> {
    const SPELT_OUT: [char; 4] = ['\n', '\r', '\0', '\u{FEFF}'];
    if !name.contains(|char| char == '&' || SPELT_OUT.contains(&char)) {
        return name.into();
    }
    let mut escaped = String::new();
    for (at, char) in name.char_indices() {
        if SPELT_OUT.contains(&char) || entity(&name[at..]).is_some() {
            escaped += &format!("&#{};", u32::from(char));
        } else {
            escaped.push(char);
        }
    }
    escaped.into()
}

/// Puts a name in quotes in such a way that [`label`] reads it back unchanged.
pub fn quoted(name: &str) -> String {
    let name = on_one_line(name);
    format!("\"{}\"", if label_needs_escaping(&name) { name.replace('"', "&#34;").into() } else { name })
}

/// Returns the start of a text, with control characters replaced so that it is safe to show in a terminal.
pub fn excerpt(text: &str, chars: usize) -> String {
    let visible = |char: char| if char.is_control() && char != '\t' { '\u{FFFD}' } else { char };
    let mut shown: String = text.chars().take(chars).map(visible).collect();
    shown.extend(text.chars().nth(chars).map(|_| '…'));
    shown
}

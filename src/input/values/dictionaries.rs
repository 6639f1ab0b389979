//! Reads the Python dictionaries of attributes that NetworkX writes after each link, such as `{'weight': 2}`.

/// The keys that hold the weight, unless the user chooses another.
pub const WEIGHT_KEYS: [&str; 2] = ["weight", "Weight"];

/// Whether a text is a whole dictionary.
pub fn is_dictionary(text: &str) -> bool {
    text.starts_with('{') && text.ends_with('}')
}

/// The keys and values of a dictionary, without their quotes. NumPy 2 writes a number as `np.float64(1.5)`, of which
/// only the number is returned.
pub fn entries(dictionary: &str) -> impl Iterator<Item = (&str, &str)> {
    const WRAPPING: [char; 5] = [' ', '{', ')', '\'', '"'];
    dictionary.split([',', '}']).filter_map(|entry| {
        let (key, value) = entry.rsplit_once(':')?;
        let key = key.rsplit('{').next().unwrap_or(key);
        Some((key.trim_matches(WRAPPING), value.rsplit('(').next().unwrap_or(value).trim_matches(WRAPPING)))
    })
}

/// The length of a dictionary up to its closing brace, or up to the end of the line if it is not closed.
pub fn len(text: &str) -> usize {
    let (mut depth, mut open_quote) = (0, None);
    for (at, char) in text.char_indices() {
        match (open_quote, char) {
            (_, '\n') => return at,
            (None, '\'' | '"') => open_quote = Some(char),
            (None, '{') => depth += 1,
            (None, '}') if depth == 1 => return at + 1,
            (None, '}') => depth -= 1,
            (Some(quote), _) if char == quote && !text[..at].ends_with('\\') => open_quote = None,
            _ => {}
        }
    }
    text.len()
}

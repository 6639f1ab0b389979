//! Reads LGL, in which a line `# node` is followed by one line `neighbour [weight]` for each link of that node.

use crate::input::values::LabelledLinks;
use crate::input::{Parsed, Reading, Text, parse_each};
use crate::raw::RawNetwork;
use crate::syntax::first_word;

pub fn read(text: &mut Text, reading: &mut Reading) -> Parsed<RawNetwork> {
    let (mut links, mut source, rules) = (LabelledLinks::default(), None, reading.options.weight_rules());
    let mut read_line = |line: &str| {
        match first_word(line.trim()) {
            ("", _) => {}
            ("#", name) if !name.is_empty() => _ = links.labels.id(source.insert(name.to_owned())),
            (target, weight) => {
                let source = source.as_ref().ok_or("expected `# node` before its neighbours")?;
                links.add(source, target, if weight.is_empty() { 1.0 } else { rules.parse(weight)? });
            }
        }
        Ok(())
    };
    text.read_lines(|lines| parse_each(lines.each(), &mut read_line))?;
    reading.description.push("LGL".into());
    Ok(links.into_raw_network(reading.options.node_names))
}

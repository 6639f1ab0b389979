//! Puts the library's results in the forms that the package shows.

use infomap::{Error, Event, Flags, Map, Module, TableColumn};
use serde::Serialize;
use serde_json::{Value, json};

/// The largest whole number that a number in JavaScript holds exactly.
const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;

pub fn error(error: &Error) -> Value {
    let column = |TableColumn { heading, reference, values, .. }: &TableColumn| json!({"heading": heading, "reference": reference, "values": values});
    json!({
        "message": error.to_string(),
        "kind": error.kind(),
        "file": error.file(),
        "line": error.line(),
        "options": error.options(),
        "columns": Vec::from_iter(error.columns().iter().map(column)),
    })
}

pub fn progress(event: Event) -> Option<Value> {
    Some(match event {
        Event::Step { name, .. } => json!({"step": name}),
        Event::Pass { done, .. } => json!({"done": done}),
        Event::Repeat { finished, count, .. } => json!({"done": finished as f64 / count.max(1) as f64}),
        Event::Trial { number, .. } => json!({"trials": number + 1}),
        _ => return None,
    })
}

/// The command for a POSIX shell. There is none if a value holds a null character.
pub fn command_line(flags: &Flags) -> Option<String> {
    let (network, options) = flags.arguments().split_first()?;
    let option = |word: &String| match word.split_once('=') {
        Some((flag, value)) => Some(format!("{flag}={}", shlex::try_quote(value).ok()?)),
        None => Some(word.clone()),
    };
    let start = format!("infomap {} out/", shlex::try_quote(network).ok()?);
    Some([Some(start)].into_iter().chain(options.iter().map(option)).collect::<Option<Vec<_>>>()?.join(" "))
}

#[derive(Serialize)]
struct Row<'a> {
    path: Vec<u32>,
    flow: f64,
    name: Option<&'a str>,
    /// An id that a number cannot hold is sent as text.
    id: Value,
}

/// The physical nodes in the order of a `.tree` file, as JSON.
pub fn rows(map: &Map) -> String {
    fn collect<'a>(module: Module<'a>, rows: &mut Vec<Row<'a>>) {
        let path = module.path();
        rows.extend(module.nodes().map(|node| Row {
            path: path.clone(),
            flow: node.flow,
            name: node.name,
            id: if node.id > MAX_SAFE_INTEGER { node.id.to_string().into() } else { node.id.into() },
        }));
        module.submodules().for_each(|submodule| collect(submodule, rows));
    }
    let mut rows = Vec::new();
    collect(map.root(), &mut rows);
    serde_json::to_string(&rows).expect("rows have only plain values")
}

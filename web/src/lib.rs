//! The calls that JavaScript makes. Each instance of this module serves one [`Job`], and is then dropped whole.
//!
//! Requests and answers are JSON, whose types `package/engine.ts` repeats. Only the content of files is passed apart.

mod answers;
mod request;

use std::collections::BTreeMap;

use infomap::{Error, Flags, Monitor, Network};
use js_sys::Function;
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;

use request::Request;

/// The declarations of all options, as JSON.
#[wasm_bindgen]
pub fn declarations() -> String {
    Flags::declarations()
}

#[wasm_bindgen]
pub struct Job {
    /// A function of JavaScript that takes the kind of a piece of news, its content, and perhaps a name.
    listener: Function,
    files: BTreeMap<String, Vec<u8>>,
}

#[wasm_bindgen]
impl Job {
    #[wasm_bindgen(constructor)]
    pub fn new(listener: Function) -> Self {
        // A panic ends the instance, so this is the only way to learn its cause.
        let told = listener.clone();
        std::panic::set_hook(Box::new(move |panic| tell(&told, "panic", &panic.to_string(), "")));
        Self { listener, files: BTreeMap::new() }
    }

    pub fn hold(&mut self, name: String, content: Vec<u8>) {
        self.files.insert(name, content);
    }

    pub fn inspect(self, request: &str) -> String {
        answer(Request::parse(request).flags(self.files).and_then(|flags| flags.inspect()).map(|lines| json!(lines)))
    }

    /// Passes the progress and the output files to the listener, and returns the rest.
    pub fn run(self, request: &str) -> String {
        answer(self.cluster(&Request::parse(request)))
    }

    fn cluster(self, request: &Request) -> Result<Value, Error> {
        let (flags, listener, mut summary) = (request.flags(self.files)?, self.listener.clone(), Vec::new());
        let monitor = Monitor::new(move |event| {
            answers::progress(event).inspect(|progress| tell(&listener, "progress", &progress.to_string(), ""));
        });
        let map = match request.table() {
            Some(table) => {
                let mut network = Network::new();
                network.read_table(&table, flags.options(), &monitor)?;
                flags.cluster(&network, &monitor, &mut summary)?
            }
            None => flags.cluster_files(&monitor, &mut summary)?,
        };
        for file in flags.files(&map) {
            let (name, content) = file?;
            tell(&self.listener, "file", &String::from_utf8_lossy(&content), &name);
        }
        if request.wants_rows {
            tell(&self.listener, "rows", &answers::rows(&map), "");
        }
        Ok(json!({
            "summary": String::from_utf8_lossy(&summary),
            "warnings": Vec::from_iter(map.warnings().iter().map(ToString::to_string)),
            "codelength": map.codelength(),
            "oneLevelCodelength": map.one_level_codelength(),
            "modulesByLevel": map.modules_by_level(),
            "command": request.network.as_ref().and_then(|_| answers::command_line(&flags)),
        }))
    }
}

fn tell(listener: &Function, kind: &str, content: &str, name: &str) {
    if let Err(thrown) = listener.call3(&JsValue::NULL, &kind.into(), &content.into(), &name.into()) {
        wasm_bindgen::throw_val(thrown);
    }
}

fn answer(outcome: Result<Value, Error>) -> String {
    outcome.map_or_else(|error| json!({"error": answers::error(&error)}), |value| json!({"value": value})).to_string()
}

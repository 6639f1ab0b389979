//! usage: bindings WASM_FILE OUT_DIR

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, input, folder] = &Vec::from_iter(std::env::args())[..] else {
        return Err("usage: bindings WASM_FILE OUT_DIR".into());
    };
    let mut bindings = wasm_bindgen_cli_support::Bindgen::new();
    bindings.input_path(input).out_name("infomap").no_modules(true)?.remove_name_section(true).typescript(false);
    Ok(bindings.generate(folder)?)
}
